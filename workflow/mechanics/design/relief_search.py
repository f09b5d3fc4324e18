"""One flank's relief: as a point in the unit cube, its transmission error, and the search for the best."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache, partial

import numpy as np

from ..arrays import Floats
from ..spiroid.geometry.gear import Errors, Flank, Gear, Relief
from ..spiroid.geometry.modification import relief_depths_um, relief_mm
from ..spiroid.geometry.outline import outline
from ..spiroid.loading.grid import DENSITIES, FlankCells, flank_cells
from ..spiroid.loading.mesh import Mesh
from ..spiroid.loading.settings import Grid, Settings
from ..spiroid.rating.duty import Duty
from .effort import Effort, RunBatch
from .minimax import Utilisations, best_trial, improve, sobol_points
from .screening import flank_utilisations

PLACES = 4
DEEPEST_MODULES = 0.08  # twice the deepest that the published work tried
SOBOL_BOX = (0.15, 0.75)  # of the cube: 0.002 to 0.045 modules
FIRST_RADIUS, POLISH_RADIUS = 0.2, 0.06
SPARE_UM = 0.5  # of the transmission error, for the rounding of the depths
PHASES = 60  # the curve has a corner where one tooth hands over to the next


def _relief_point(gear: Gear, flank: Flank) -> Floats:
    """Return the flank's relief as a point in the unit cube: the root of each depth, as the first µm matter most."""
    return np.sqrt([min(depth / _deepest_um(gear), 1) for depth in relief_depths_um(gear, flank)[:PLACES]])


def relieved(gear: Gear, flank: Flank, point: Floats, decimals: int = 3) -> Gear:
    """Return the gear with the relief `point` on one flank. A fifth coordinate sets that of the undercut edge."""
    depths_um = [*(_deepest_um(gear) * point**2).tolist(), relief_depths_um(gear, flank)[-1]]
    return gear.with_relief(flank, Relief(*(round(depth, decimals) for depth in depths_um[: PLACES + 1])))


def _deepest_um(gear: Gear) -> float:
    return 1000 * DEEPEST_MODULES * gear.geometry.axial_module_mm


@dataclass(frozen=True)
class ReliefTask:
    gear: Gear
    flank: Flank
    error_cases: tuple[Errors, ...]  # with the nominal gear
    wp_limit_um: float
    transmission_limit_um: float


def best_relief(task: ReliefTask, start_nm: float, effort: Effort, run: RunBatch) -> Relief:
    """Return the relief, in whole µm, with which the task's flank carries most.

    Reliefs are compared at a trial torque, which begins at `start_nm` and follows the allowable torque of the best.
    """

    def evaluate(torque_nm: float, grid: Grid, points: Sequence[Floats]) -> list[Utilisations | None]:
        tasks = {index: (task, tuple(point.tolist()), torque_nm, grid) for index, point in enumerate(points)}
        return list(run(_relief_utilisations, tasks).values())

    low, high = SOBOL_BOX
    points = [_relief_point(task.gear, task.flank), np.zeros(PLACES)]
    points += [low + (high - low) * point for point in sobol_points(PLACES, effort.sobol_points // 2)]
    best = best_trial(points, evaluate(start_nm, Grid.COARSE, points))
    assert best
    torque_nm = start_nm
    for grid, steps, radius in (
        (Grid.COARSE, effort.steps, FIRST_RADIUS),
        (Grid.NORMAL, effort.polish_steps, POLISH_RADIUS),
    ):
        for turn in range(steps):
            torque_nm /= best.utilisations.overload
            step = improve(partial(evaluate, torque_nm, grid), best.point, np.full(PLACES, radius), turn)
            assert step
            best, radius = step[0], radius * step[1]
    return _within_limit(task, best.point)


def _relief_utilisations(task: ReliefTask, point: tuple[float, ...], torque_nm: float, grid: Grid) -> Utilisations:
    """Return the utilisations with the relief `point`, and the excess of its transmission error."""
    gear = relieved(task.gear, task.flank, np.array(point))
    values = flank_utilisations(
        gear, task.flank, task.error_cases, Duty(torque_nm, None, task.wp_limit_um), Settings(grid)
    )
    error_um = transmission_error_um(gear, task.flank, task.error_cases)
    return Utilisations(values[None, :], ((error_um + SPARE_UM) / task.transmission_limit_um - 1,))


def _within_limit(task: ReliefTask, point: Floats) -> Relief:
    """Return the relief rounded, and made shallower if that brings its transmission error within the limit."""
    gears = [relieved(task.gear, task.flank, share * point, 0) for share in np.linspace(1, 0, 101)]
    within = (
        gear
        for gear in gears
        if transmission_error_um(gear, task.flank, task.error_cases) <= task.transmission_limit_um
    )
    return next(within, gears[0]).relief(task.flank)


def transmission_error_um(gear: Gear, flank: Flank, error_cases: Sequence[Errors]) -> float:
    """Return the range of the wheel's lag over one pitch, as an arc at its mean radius, in the worst error case."""
    geometry, bare = gear.geometry, replace(gear, right_relief=Relief(), left_relief=Relief())
    ranges_rad = []
    for errors in error_cases:
        cells, arm_mm, gap_mm = _nearest_gaps(bare, flank, errors)
        relief = relief_mm(gear, flank, outline(geometry, flank), cells.along_mm, cells.z_mm)
        ranges_rad.append(float(np.ptp(((gap_mm + relief) / arm_mm).min(axis=1))))
    return 1000 * max(ranges_rad) * (geometry.toe_radius_mm + geometry.heel_radius_mm) / 2


@lru_cache(maxsize=18)
def _nearest_gaps(gear: Gear, flank: Flank, errors: Errors) -> tuple[FlankCells, Floats, Floats]:
    """Return cells, their arms and their least gaps in each phase. No contact is solved, so they can be fine."""
    mesh = Mesh(gear, flank, errors, flank_cells(gear, flank, errors, DENSITIES[Grid.FINE]))
    return mesh.cells, mesh.points.arm_mm, np.array([mesh.least_gap_mm(step / PHASES) for step in range(PHASES)])
