"""Screening: how near one flank is to each of its limits, zone by zone, on cells that are not refined.

Searches and comparisons go by these utilisations. They give no verdict: what a search finds is then assessed.
A zone's utilisation changes smoothly with the relief, where the largest over the whole flank jumps from edge to edge.
Each is scaled to grow about as the torque does, and is 1 at its limit.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache, lru_cache

import numpy as np

from ..arrays import Floats, Indices
from ..spiroid.geometry.gear import Errors, Flank, Gear, Geometry, Member, Relief
from ..spiroid.loading.grid import DENSITIES, flank_cells
from ..spiroid.loading.loads import Loading, PhaseLoad
from ..spiroid.loading.mesh import Mesh
from ..spiroid.loading.phases import phases_to_solve
from ..spiroid.loading.refinement import Refined, refine, worth_refining
from ..spiroid.loading.root_stress import allowable_stress_mpa, section_stresses
from ..spiroid.loading.run_in import MAX_PASSES, RunIn, run_in
from ..spiroid.loading.settings import Grid, Settings
from ..spiroid.rating.duty import Duty
from ..spiroid.rating.estimates import gear_estimates
from ..spiroid.rating.torque_search import lowest_limit
from ..spiroid.strength.breakage import breakage, is_ductile

ZONES = 3  # along the tooth, and up it
WP_GROWTH = 2.5  # near its limit, w_p of a relieved flank grows as about this power of the torque
SAFE_PASSES = 0.7 * MAX_PASSES  # a run-in that needs more is about to creep
PASSES_GROWTH = 7.0
CRUSHED_UTILISATION = 2.5
CONTACT_UTILISATIONS = ZONES**2 + 1  # of one case at one torque; those of bending follow them
NEAR_SHARE = 0.8  # of the limit on w_p, from where a search refines it
COARSE = Settings(Grid.COARSE)
KEPT_MESHES = 18
CLOSE = 0.02  # to its limit, from where a utilisation is extrapolated


@dataclass(frozen=True)
class ScreenedLimit:
    torque_nm: float
    governed_by: str  # contact or bending
    flank: Flank
    error_case: str


@dataclass(frozen=True)
class Screening:
    """Finds the running torque at which the largest utilisation is 1: a rough allowable torque, to compare gears."""

    wp_limit_um: float
    start_nm: float | None = None
    same_worm: Geometry | None = None  # a gear with the worm of those that are compared, whose thread is solved already

    def of_flank(self, gear: Gear, flank: Flank, error_cases: Sequence[Errors]) -> ScreenedLimit:
        """Return the rough allowable torque of one flank, in the worst of the error cases."""
        latest: dict[Loading, Floats] = {}

        @cache
        def largest(loading: Loading, torque_nm: float) -> float:
            latest[loading] = case_utilisations(loading, Duty(torque_nm, None, self.wp_limit_um), 1.0)
            return float(latest[loading].max())

        loadings = self._loadings(gear, flank, error_cases)
        start_nm = self.start_nm or gear_estimates(gear.geometry).goldfarb_nm
        torque_nm, worst = lowest_limit(loadings, largest, start_nm, 1.0, CLOSE)
        governed_by = "contact" if latest[worst].argmax() < CONTACT_UTILISATIONS else "bending"
        return ScreenedLimit(torque_nm, governed_by, flank, worst.errors.name)

    def holds(self, gear: Gear, flank: Flank, error_cases: Sequence[Errors], torque_nm: float) -> bool:
        """Return whether the flank's rough allowable torque is at least this, which needs no search."""
        duty, loadings = Duty(torque_nm, None, self.wp_limit_um), self._loadings(gear, flank, error_cases)
        return all(case_utilisations(loading, duty, 1.0).max() <= 1 for loading in loadings)

    def _loadings(self, gear: Gear, flank: Flank, error_cases: Sequence[Errors]) -> list[Loading]:
        return [loading_of(gear, flank, errors, COARSE, self.same_worm) for errors in error_cases]

    def of_gear(self, gear: Gear, error_cases: Sequence[Errors]) -> ScreenedLimit:
        """Return the rough allowable torque of the weaker flank, in the worst of the error cases."""
        return min((self.of_flank(gear, flank, error_cases) for flank in Flank), key=lambda each: each.torque_nm)


def screened_wp_um(gear: Gear, flank: Flank, errors: Errors, torque_nm: float, limit_um: float) -> float:
    """Return w_p after run-in at this torque, as the coarse cells read it."""
    return run_in(loading_of(gear, flank, errors, COARSE), torque_nm, None, limit_um).wp_um


def loading_of(
    gear: Gear, flank: Flank, errors: Errors, settings: Settings, same_worm: Geometry | None = None
) -> Loading:
    """Return the flank's `Loading`, on a mesh that is kept for the next relief."""
    return Loading(gear, flank, errors, settings, _mesh(_bare(gear), flank, errors, settings.grid, same_worm))


def prepared_mesh(gear: Gear, flank: Flank, errors: Errors, same_worm: Geometry | None) -> Mesh:
    """Return the kept mesh of a `Screening`, with the gaps and the compliance that its first load would ask for."""
    mesh = _mesh(_bare(gear), flank, errors, COARSE.grid, same_worm)
    mesh.gaps(phases_to_solve(gear, flank, COARSE))
    mesh.matrix.cover(slice(0, mesh.size))
    return mesh


def _bare(gear: Gear) -> Gear:
    return replace(gear, right_relief=Relief(), left_relief=Relief(), unconfirmed_reliefs=(), shaft=None)


def flank_utilisations(
    gear: Gear, flank: Flank, error_cases: Sequence[Errors], duty: Duty, settings: Settings, wp_share: float = 1.0
) -> Floats:
    """Return the `case_utilisations` of all the error cases, end to end."""
    return np.concatenate(
        [case_utilisations(loading_of(gear, flank, errors, settings), duty, wp_share) for errors in error_cases]
    )


def least_utilisation(gear: Gear, flank: Flank, duty: Duty) -> float:
    """Return a lower bound on the largest `flank_utilisations`, from the breakage torque: no contact is solved."""
    if not duty.peak_torque_nm or not any(is_ductile(gear, member) for member in Member):
        return 0.0
    return min(duty.peak_torque_nm / breakage(gear, flank).permitted_peak_nm, CRUSHED_UTILISATION)


@lru_cache(maxsize=KEPT_MESHES)
def _mesh(gear: Gear, flank: Flank, errors: Errors, grid: Grid, same_worm: Geometry | None) -> Mesh:
    return Mesh(gear, flank, errors, flank_cells(gear, flank, errors, DENSITIES[grid]), same_worm)


def forget_meshes() -> None:
    """Free the meshes that screening has kept."""
    _mesh.cache_clear()


def case_utilisations(loading: Loading, duty: Duty, wp_share: float, *, refined: bool = False) -> Floats:
    """Return the utilisations of contact at each torque of the duty and then those of bending, zone by zone.

    Only `wp_share` of the limits on w_p may be used. A crushed flank has `CRUSHED_UTILISATION` throughout. If
    `refined`, w_p near its limit is solved again on finer cells, as the checks do it.
    """
    assert duty.max_torque_nm is not None
    levels = [
        (None, duty.wp_limit_um),
        *([(duty.peak_torque_nm, duty.peak_wp_limit_um)] if duty.peak_torque_nm else []),
    ]
    values, first_passes = [], []
    for peak_nm, limit_um in levels:
        run = run_in(loading, duty.max_torque_nm, peak_nm, limit_um)
        first_passes.append(run.first_pass)
        deepest = Refined(loading, run)
        if refined and run.wp_um > NEAR_SHARE * limit_um and worth_refining(loading, run, limit_um):
            deepest = refine(loading, run, duty.max_torque_nm, peak_nm, limit_um)
        if deepest.run.crushed:
            return np.full(
                len(levels) * CONTACT_UTILISATIONS + len(Member) * (ZONES + len(levels) - 1), CRUSHED_UTILISATION
            )
        values.append(_contact_utilisations(deepest.loading.mesh, deepest.run, wp_share * limit_um))
    for member in Member:
        values.append(_bending_utilisations(loading.mesh, member, first_passes[0]))
        if duty.peak_torque_nm:
            values.append(_peak_utilisation(loading, member, duty.peak_torque_nm, first_passes[1]))
    return np.concatenate(values)


def _contact_utilisations(mesh: Mesh, run: RunIn, limit_um: float) -> Floats:
    cells, edges, depth_mm = mesh.cells, mesh.outline, run.imprint_mm
    bottom, top = edges.edges_z_at(cells.along_mm)
    zones = ZONES * _zone(cells.along_mm / edges.length_mm) + _zone((cells.z_mm - bottom) / (top - bottom + 1e-9))
    utilisation = _zone_maxima(zones, depth_mm, ZONES**2) / max(depth_mm.max(), 1e-300) * run.wp_um / limit_um
    # Straight below the limit, where a power would make a cliff of the onset of yield.
    values = np.where(utilisation < 1, 1 + (utilisation - 1) / WP_GROWTH, utilisation ** (1 / WP_GROWTH))
    return np.append(values, (len(run.history_um) / SAFE_PASSES) ** (1 / PASSES_GROWTH))


def _bending_utilisations(mesh: Mesh, member: Member, first_pass: list[PhaseLoad]) -> Floats:
    stress_mpa, along_mm = section_stresses(mesh, member, first_pass)
    zones = _zone(along_mm / mesh.outline.length_mm)
    return _zone_maxima(zones, stress_mpa, ZONES) / allowable_stress_mpa(mesh.gear, member)


def _peak_utilisation(loading: Loading, member: Member, peak_nm: float, first_pass: list[PhaseLoad]) -> Floats:
    if is_ductile(loading.gear, member):
        return np.array([peak_nm / breakage(loading.gear, loading.flank).permitted_peak_nm])
    return np.array([_bending_utilisations(loading.mesh, member, first_pass).max()])


def _zone(share: Floats) -> Indices:
    return np.asarray(np.clip(share * ZONES, 0, ZONES - 1).astype(np.intp))


def _zone_maxima(zones: Indices, values: Floats, count: int) -> Floats:
    maxima = np.zeros(count)
    np.maximum.at(maxima, zones, values)
    return maxima
