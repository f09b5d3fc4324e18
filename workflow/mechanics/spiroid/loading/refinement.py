"""Solves again with smaller cells: where w_p is largest, and under a load so light that few cells carry it."""

from dataclasses import dataclass, replace

import numpy as np

from ...arrays import Flags
from ...errors import MechanicsError
from .grid import DENSITIES, Density, FlankCells, Focus, flank_cells
from .loads import Loading, PhaseLoad
from .mesh import Mesh
from .place import Place, cell_place
from .run_in import RunIn, run_in
from .settings import Grid

STEPS = (Density(0.36, 0.33, 2.0, 12.0), Density(0.26, 0.25, 1.25, 17.0), Density(0.19, 0.2, 0.85, 24.0))
STEPS_OF = {Grid.COARSE: (), Grid.NORMAL: STEPS, Grid.FINE: STEPS[1:]}
STILL_SHARE = 0.025  # of w_p, which is about 2% of the torque
DEEP_SHARE = 0.6  # of the deepest: the cells and phases that are refined
MOST_ADDED_CELLS = 2500
# The first grid can read w_p a quarter too low, so a flank with this share of another's, or of its limit, may reach it.
CRITICAL_SHARE = 0.65
UNDERCUT_SHARE = 0.5  # in its place on the edge of an undercut, where the first grid has read 40% too low
FAR_OVER_LIMIT = 1.6


@dataclass(frozen=True, eq=False)
class Refined:
    loading: Loading
    run: RunIn
    change: float | None = None  # in the last step, as a share of w_p; None if none was taken
    steps: int = 0

    @property
    def stands_still(self) -> bool:
        return self.change is not None and self.change <= STILL_SHARE


def critical_share(place: Place) -> float:
    """Return the least share of its refined w_p that the first grid may read at this place."""
    return UNDERCUT_SHARE if place.heightwise == "undercut" else CRITICAL_SHARE


def worth_refining(loading: Loading, run: RunIn, limit_um: float) -> bool:
    """Return whether the grid has finer steps, and w_p of `run` is near enough to its limit for them to matter."""
    least = critical_share(cell_place(loading.mesh, run.cell))
    return bool(STEPS_OF[loading.settings.grid]) and least <= run.wp_um / limit_um <= FAR_OVER_LIMIT


def refine(loading: Loading, run: RunIn, torque_nm: float, peak_torque_nm: float | None, limit_um: float) -> Refined:
    """Return `run` solved again on ever finer cells. If w_p does not stand still, the larger of the last two holds."""
    gear, flank, errors, settings = loading.gear, loading.flank, loading.errors, loading.settings
    found, before, places = Refined(loading, run), Refined(loading, run), []
    for step, density in enumerate(STEPS_OF[settings.grid], start=1):
        if found.stands_still or found.run.crushed or found.run.wp_um == 0:
            break
        deep = found.run.imprint_mm >= DEEP_SHARE * found.run.wp_um / 1000
        places.append(found.loading.mesh.cells[deep])
        every = FlankCells(*np.hstack([list(vars(place).values()) for place in places]))
        try:
            cells = flank_cells(gear, flank, errors, DENSITIES[settings.grid], Focus(every, density))
        except MechanicsError:
            break  # too many cells
        if cells.z_mm.size > loading.mesh.size + MOST_ADDED_CELLS:
            break
        phases = loading.phases if settings.phases else _closer_phases(found.run, deep)
        finer = Loading(gear, flank, errors, settings, Mesh(gear, flank, errors, cells), phases)
        again = run_in(finer, torque_nm, peak_torque_nm, limit_um)
        finer.release()  # A check refines many cases, and seldom solves one again.
        before, found = found, Refined(finer, again, _change(found.run, again), step)
    if found.stands_still or found.run.wp_um >= before.run.wp_um:
        return found
    return Refined(before.loading, before.run, found.change, found.steps)


def _change(before: RunIn, after: RunIn) -> float:
    """Return the relative change of w_p, as that of the first pass plus that of run-in, lest the two cancel."""
    if after.crushed:
        return 1.0
    whole_um, first_um = after.wp_um - before.wp_um, after.history_um[0] - before.history_um[0]
    return min((abs(first_um) + abs(whole_um - first_um)) / before.wp_um, 1.0)


def _closer_phases(run: RunIn, deep: Flags) -> tuple[float, ...]:
    """Return the run's phases, with one more on either side of each that presses the `deep` cells in."""
    phases = np.array([load.phase for load in run.first_pass])
    pressed = np.array(
        [max(float((tooth.plastic_mm * deep[tooth.part]).max()) for tooth in load.teeth) for load in run.first_pass]
    )
    pressing = pressed >= DEEP_SHARE * pressed.max()
    between = (phases + np.append(phases[1:], phases[0] + 1)) / 2 % 1
    return tuple(sorted([*phases.tolist(), *between[pressing | np.roll(pressing, -1)].tolist()]))


CELLS_ACROSS = 3.5
CELLS_IN_PATCH = 20
MAX_SPLITS = 12
MAX_SPLIT_CELLS = 2200


def is_resolved(mesh: Mesh, load: PhaseLoad) -> bool:
    """Return whether the most loaded patch of a phase has enough cells, or yields, which fixes its pressure."""
    tooth = max(load.teeth, key=lambda tooth: tooth.force_n.sum())
    loaded = tooth.force_n > 0
    rows_spanned = np.ptp(mesh.cells.z_mm[tooth.part][loaded]) / mesh.cells.height_mm[tooth.part][loaded].mean() + 1
    return bool(tooth.plastic_mm.any() or loaded.sum() >= max(CELLS_IN_PATCH, CELLS_ACROSS * rows_spanned))


def resolved(loading: Loading, load: PhaseLoad, torque_nm: float, elastic: bool) -> tuple[Loading, PhaseLoad]:
    """Return the loading and the phase's solution on cells that are small enough, as far as the limits allow."""
    for _ in range(MAX_SPLITS):
        if is_resolved(loading.mesh, load):
            break
        chosen = _near_contact(loading, load)
        if 4 * chosen.sum() > MAX_SPLIT_CELLS:
            break
        mesh = Mesh(loading.gear, loading.flank, loading.errors, loading.mesh.cells.quartered(chosen))
        finer = Loading(loading.gear, loading.flank, loading.errors, replace(loading.settings, phases=1), mesh)
        finer_load = finer.solve(load.phase, torque_nm, elastic=elastic)
        if finer_load is None:
            break
        loading, load = finer, finer_load
    return loading, load


def _near_contact(loading: Loading, load: PhaseLoad) -> Flags:
    """The loaded cells, those that only miss because the gap dips between cell centres, and their neighbours."""
    mesh, cells = loading.mesh, loading.mesh.cells
    gap_mm = mesh.least_gap_mm(load.phase) + loading.relief_mm
    dip_mm = cells.width_mm**2 / (8 * mesh.points.reduced_radius_mm)
    # Inside a Hertz contact the rigid overlap is at least half the approach, and outside it less.
    seeds = gap_mm - dip_mm < (load.lag_rad - load.approach_rad / 2) * mesh.points.arm_mm
    for tooth in load.teeth:
        seeds[tooth.part] |= tooth.force_n > 0
    beside = np.abs(cells.along_mm[:, None] - cells.along_mm[seeds]) < 0.6 * (
        cells.width_mm[:, None] + cells.width_mm[seeds]
    )
    level = np.abs(cells.z_mm[:, None] - cells.z_mm[seeds]) < 0.6 * (cells.height_mm[:, None] + cells.height_mm[seeds])
    return np.asarray((beside & level).any(axis=1))
