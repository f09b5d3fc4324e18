"""The settings, or the whole hob, with which a gear carries most, and how tightly they must be held.

Candidates share the conjugate gear's cells and bending model and differ in relief alone, which makes them quick.
What is found must be confirmed on the gear that the hob really cuts.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ..arrays import Floats
from ..design.minimax import Utilisations, improve
from ..design.screening import case_utilisations, loading_of
from ..errors import MechanicsError
from ..spiroid.geometry.gear import Errors, Flank, Gear, Hob, Relief
from ..spiroid.geometry.hob_limits import (
    DEEPEST_RELIEF_MODULES,
    MOST_BACKLASH_MODULES,
    MOST_RUBBING_MODULES,
    require_hob,
)
from ..spiroid.geometry.hobbing import INTERFERENCE_LIMIT_UM, rubbing_beside
from ..spiroid.loading.settings import Grid, Settings
from ..spiroid.rating.duty import Duty
from .fitting import HobVariables, conjugate_targets, deeper_mm, fitted_hob, slopes_um

NO_RELIEF = Relief(0, 0, 0, 0, 0)
REACH_MODULES = 0.02  # from the middle of the search's cube to its face, as the rms change of the relief
FIRST_RADIUS = 0.15
DESIGN_DIAMETER_SHARES = (0.7, 1.4)  # of the worm's: a designed hob stays a tool that can be made and held
RUBBING_SHARE = 0.7  # of the interference that fails: the search may end a little past its aim
HOPELESS_SHARE = 0.5  # of the relief that is refused, on average over a flank
TORQUE_STEPS, TORQUE_TOLERANCE = 8, 0.005
RANKING_STEPS = 2
LOST_SHARE = 0.05  # of the allowable torque
FIRST_STEP_MODULES = 0.001  # as the rms change of the relief
TRIALS = 6


@dataclass(frozen=True)
class HobTask:
    gear: Gear  # without a hob; its relief plays no part
    error_cases: tuple[Errors, ...]  # with the nominal gear
    duty: Duty  # a first guess of the torque; a peak is scaled with it

    def cut_by(self, hob: Hob) -> Gear:
        """Return the gear as this hob cuts it, with no other relief."""
        geometry = replace(self.gear.geometry, hob=hob)
        return replace(
            self.gear, geometry=geometry, right_relief=Relief(), left_relief=Relief(), unconfirmed_reliefs=()
        )


@dataclass(frozen=True)
class RankedHob:
    hob: Hob
    torque_nm: float  # rough, for ranking


def _hob_utilisations(task: HobTask, hob: Hob, torque_nm: float) -> Utilisations | None:
    """Return the utilisations at this torque with the hob's relief; None if the hob cannot cut the gear."""
    hobbed = replace(task.gear.geometry, hob=hob)
    try:
        require_hob(hobbed)
    except MechanicsError:
        return None
    bare, module_mm = replace(task.gear, right_relief=NO_RELIEF, left_relief=NO_RELIEF), hobbed.axial_module_mm
    assert task.duty.max_torque_nm
    duty, rows, backlash_mm, rubbing_um = task.duty.scaled(torque_nm / task.duty.max_torque_nm), [], 0.0, 0.0
    for flank in Flank:
        loadings = [loading_of(bare, flank, errors, Settings(Grid.COARSE)) for errors in task.error_cases]
        depths_mm = [deeper_mm(hobbed, flank, loading.mesh.points) for loading in loadings]
        nearest_mm = float(depths_mm[0].min())
        if np.median(depths_mm[0]) - nearest_mm > HOPELESS_SHARE * DEEPEST_RELIEF_MODULES * module_mm:
            return None
        for loading, depth_mm in zip(loadings, depths_mm, strict=True):
            loading.relief_mm = (depth_mm - nearest_mm) / loading.mesh.points.level_per_mm
        rows.append(np.concatenate([case_utilisations(loading, duty, 1.0) for loading in loadings]))
        backlash_mm += nearest_mm
        rubbing_um = max(rubbing_um, rubbing_beside(hobbed, flank, loadings[0].mesh.outline, nearest_mm).depth_um)
    return Utilisations(np.array(rows), cut_excesses(backlash_mm, rubbing_um, module_mm))


def cut_excesses(backlash_mm: float, rubbing_um: float, module_mm: float) -> tuple[float, float]:
    """Return how far a cut is past what a search allows: in the backlash that it adds, and in the worm's rubbing."""
    return (
        abs(backlash_mm) / (0.9 * MOST_BACKLASH_MODULES * module_mm) - 1,
        (rubbing_um - RUBBING_SHARE * INTERFERENCE_LIMIT_UM) / (1000 * MOST_RUBBING_MODULES * module_mm),
    )


def rough_torque_nm(task: HobTask, hob: Hob, start_nm: float, steps: int = TORQUE_STEPS) -> float:
    """Return the torque at which the largest utilisation is 1, from `start_nm`; 0 if the hob cannot cut the gear."""
    torque_nm = start_nm
    for _ in range(steps):
        if (utilisations := _hob_utilisations(task, hob, torque_nm)) is None:
            return 0.0
        torque_nm /= utilisations.overload
        if abs(utilisations.largest - 1) < TORQUE_TOLERANCE:
            break
    return torque_nm


def nearest_cut(task: HobTask, start: Hob, keys: tuple[str, ...]) -> RankedHob:
    """Return the hob with the values `keys` that cut most like the conjugate flank, and its rough torque.

    Such a flank carries about half of the task's first guess.
    """
    assert task.duty.max_torque_nm
    hob = fitted_hob(HobVariables(task.gear.geometry, start, keys), conjugate_targets(task.gear.geometry))
    return RankedHob(hob, rough_torque_nm(task, hob, task.duty.max_torque_nm / 2, RANKING_STEPS))


def best_cut(task: HobTask, start: RankedHob, keys: tuple[str, ...], steps: int) -> RankedHob:
    """Search the values `keys` for the hob that carries most. They nearly cancel, so it uses their principal axes."""
    if not start.torque_nm:
        return start
    variables = HobVariables(task.gear.geometry, start.hob, keys)
    slopes = slopes_um(variables, np.zeros(len(keys)), conjugate_targets(task.gear.geometry))
    _, sizes_um, axes = np.linalg.svd(slopes / np.sqrt(len(slopes)), full_matrices=False)
    reach_um = 1000 * REACH_MODULES * task.gear.geometry.axial_module_mm
    axes *= reach_um / np.maximum(sizes_um, reach_um / 3)[:, None]

    shares = DESIGN_DIAMETER_SHARES if "pitch_diameter_mm" in keys else (0, np.inf)
    least_mm, most_mm = (2 * share * task.gear.geometry.worm_pitch_radius_mm for share in shares)

    def hob_at(point: Floats) -> Hob:
        return variables.hob((2 * point - 1) @ axes, rounded=True)

    def evaluate(torque_nm: float, points: Sequence[Floats]) -> list[Utilisations | None]:
        hobs = map(hob_at, points)
        return [
            _hob_utilisations(task, hob, torque_nm) if least_mm <= hob.pitch_diameter_mm <= most_mm else None
            for hob in hobs
        ]

    point, radius, torque_nm = np.full(len(keys), 0.5), FIRST_RADIUS, start.torque_nm
    for turn in range(steps):
        step = improve(partial(evaluate, torque_nm), point, np.full(point.size, radius), turn)
        assert step
        point, radius, torque_nm = step[0].point, radius * step[1], torque_nm / step[0].utilisations.overload
    return RankedHob(hob_at(point), rough_torque_nm(task, hob_at(point), torque_nm, RANKING_STEPS))


@dataclass(frozen=True)
class SettingTolerance:
    """How far one value alone may lie below and above its setting, in its own unit, before the torque falls."""

    key: str
    below: float
    above: float


def setting_tolerance(task: HobTask, hob: Hob, key: str, torque_nm: float) -> SettingTolerance:
    """Return the largest deviations of the value `key` that were seen to cost under `LOST_SHARE` of `torque_nm`."""
    variables = HobVariables(task.gear.geometry, hob, (key,))
    per_span_um = float(np.sqrt(np.mean(slopes_um(variables, np.zeros(1), conjugate_targets(task.gear.geometry)) ** 2)))
    first = min(1000 * FIRST_STEP_MODULES * task.gear.geometry.axial_module_mm / max(per_span_um, 1e-9), 1)

    def holds(deviation: float) -> bool:
        moved = replace(hob, **{key: getattr(hob, key) + deviation})
        utilisations = _hob_utilisations(task, moved, (1 - LOST_SHARE) * torque_nm)
        return utilisations is not None and utilisations.largest <= 1

    def bound(way: int) -> float:
        low, high, size = 0.0, np.inf, first * float(variables.spans[0])
        for _ in range(TRIALS):
            low, high = (size, high) if holds(way * size) else (low, size)
            size = 2.5 * low if high == np.inf else high / 2.5 if low == 0 else (low + high) / 2
        return low

    return SettingTolerance(key, bound(-1), bound(1))
