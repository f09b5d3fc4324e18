"""Round the candidates as on a drawing, put them through the real checks, and choose the smallest that passes."""

import math
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import count

import numpy as np

from ...assessment.checks import Check
from ...assessment.error_cases import own_cases
from ...assessment.gearbox import Gearbox, GearboxChecks
from ...assessment.task import RatingInputs
from ...mechanics.design.effort import RunBatch
from ...mechanics.design.screening import CRUSHED_UTILISATION, WP_GROWTH
from ...mechanics.design.sizing.limits import drawing_diameters_mm
from ...mechanics.design.sizing.search import Candidate
from ...mechanics.design.sizing.space import require_whole_tips
from ...mechanics.errors import MechanicsError
from ...mechanics.spiroid.geometry.feasibility import require_feasible
from ...mechanics.spiroid.geometry.gear import Errors, Gear
from ...mechanics.spiroid.loading.settings import Grid, Settings
from ...mechanics.spiroid.rating.duty import Duty
from ...mechanics.tolerances.bands import other_signs

SINGLE_STEPS, CASES_AT_ONCE = 4, 3


@dataclass(frozen=True)
class CheckedSize:
    candidate: Candidate
    gear: Gear
    error_cases: tuple[Errors, ...]
    found: GearboxChecks
    grid: Grid
    smaller: "CheckedSize | None" = None  # the same proportions one step down, which fail

    @property
    def outer_mm(self) -> float:
        return self.gear.geometry.wheel_outer_diameter_mm

    @property
    def tightest(self) -> Check:
        return max(self.found.mesh, key=lambda check: (not check.passed, _load(check)))


def choose_size(candidates: Sequence[Candidate], duty: Duty, grid: Grid, run: RunBatch) -> list[CheckedSize]:
    """Return the chosen size and then the runners-up. If the first fails, nothing passes and it is the nearest miss.

    The choice passes on `grid`; if that is the fine one, on the normal one too, which is what `rate` uses unasked.
    """
    grids = (Grid.NORMAL, grid) if grid is Grid.FINE else (grid,)
    tasks = {index: (each, each.needed_mm, duty, grids[:1]) for index, each in enumerate(candidates)}
    found = run(first_passing, tasks).values()
    sizes = sorted((size for size in found if isinstance(size, CheckedSize)), key=_rank)
    if not sizes:
        raise MechanicsError("no gear has these fixed values and limits: {cause}", cause=next(iter(found)))
    confirmed: list[Candidate] = []
    while sizes[0].found.passes and sizes[0].candidate not in confirmed:
        confirmed.append(sizes[0].candidate)
        sizes = sorted([_confirmed(sizes[0], duty, grids, run), *sizes[1:]], key=_rank)
    distinct = {size.gear: size for size in reversed(sizes[1:]) if size.found.passes and size.gear != sizes[0].gear}
    return [sizes[0], *sorted(distinct.values(), key=_rank)]


def checked_size(candidate: Candidate, outer_mm: float, duty: Duty, grids: Sequence[Grid]) -> CheckedSize | str:
    """Check the candidate at this diameter. If no such gear can be made, return the cause instead."""
    space = candidate.space
    try:
        gear = space.gear(outer_mm, np.array(candidate.point), rounded=True)
        return checked_gear(candidate, gear, duty, grids)
    except MechanicsError as error:
        return str(error)


def checked_gear(candidate: Candidate, gear: Gear, duty: Duty, grids: Sequence[Grid]) -> CheckedSize:
    """Check a gear on each grid in turn, until one fails.

    It has the candidate's errors, which include the typical ones unless the user gave their own, and their worst signs.
    """
    space, outer_mm = candidate.space, gear.geometry.wheel_outer_diameter_mm
    require_feasible(gear)
    require_whole_tips(gear.geometry)
    errors = space.error_cases(outer_mm)
    scaled = [each.errors.name for each in space.production if each.measured_at_mm]
    reversed_signs = other_signs(errors)
    errors, assumed = (*errors, *reversed_signs), (*scaled, *(each.name for each in reversed_signs))
    for grid in grids:
        inputs = RatingInputs(gear, errors, duty, Settings(grid), assumed_cases=assumed, tolerances=space.tolerances)
        found = _in_batches(inputs) if grid is Grid.FINE and (errors or space.tolerances) else Gearbox(inputs).checks()
        if not found.passes:
            break
    return CheckedSize(candidate, gear, errors, found, grid)


def _in_batches(inputs: RatingInputs) -> GearboxChecks:
    """Return the checks of the mesh from a few error cases at a time, since fine cells take much memory."""
    cases, worst = own_cases(inputs), dict[str, Check]()
    for first in range(0, len(cases), CASES_AT_ONCE):
        found = Gearbox(inputs, built=cases[first : first + CASES_AT_ONCE]).checks()
        worst |= {x.name: x for x in found.mesh if x.utilisation >= worst.get(x.name, x).utilisation}
    return replace(found, mesh=tuple(worst.values()))


def first_passing(
    candidate: Candidate, from_mm: float, duty: Duty, grids: Sequence[Grid], known_mm: float | None = None
) -> CheckedSize | str:
    """Search upward from a diameter for a size that passes. If none does, return the largest that can be made.

    `known_mm` has passed on the first grid already.
    Root stress tells how far to go. w_p does not, since it jumps with the rounding, so it gets single steps at first.
    """
    diameters = drawing_diameters_mm(*candidate.space.bounds)
    index, failed = min(bisect_left(diameters, from_mm), len(diameters) - 1), None
    for attempt in count():
        size = checked_size(candidate, diameters[index], duty, grids[1:] if diameters[index] == known_mm else grids)
        wanted_mm = 0.0
        if isinstance(size, CheckedSize):
            if size.found.passes:
                return replace(size, smaller=failed if failed and failed.outer_mm == diameters[index - 1] else None)
            stress = max(_load(check) for check in size.found.mesh if check.criterion.is_bending)
            failed, wanted_mm = size, size.outer_mm * stress ** (1 / 3)
        if index == len(diameters) - 1:
            break
        stride = 2 ** max(attempt + 1 - SINGLE_STEPS, 0)
        index = min(max(bisect_left(diameters, wanted_mm) - 1, index + stride), len(diameters) - 1)
    return failed or size


def _confirmed(size: CheckedSize, duty: Duty, grids: tuple[Grid, ...], run: RunBatch) -> CheckedSize:
    """Step down while the first grid passes, then up until all do."""
    candidate = size.candidate
    below = [each for each in drawing_diameters_mm(*candidate.space.bounds) if each < size.outer_mm]
    while below and size.smaller is None:
        smaller = run(checked_size, {0: (candidate, below.pop(), duty, grids[:1])})[0]
        if isinstance(smaller, str):
            break
        size = smaller if smaller.found.passes else replace(size, smaller=smaller)
    if len(grids) == 1:
        return size
    final = run(first_passing, {0: (candidate, size.outer_mm, duty, grids, size.outer_mm)})[0]
    if isinstance(final, str):
        raise MechanicsError(final)
    return replace(final, smaller=size.smaller) if final.outer_mm == size.outer_mm else final


def _load(check: Check) -> float:
    """Estimate the torque over the one at which the check would just pass."""
    if check.value is None:
        return CRUSHED_UTILISATION
    if not check.limit or not check.criterion.depends_on_torque:  # a collision, which no size cures by degrees
        return 0.0 if check.passed else 1.0
    return float((check.value / check.limit) ** (1 / WP_GROWTH if check.is_contact else 1))


def _rank(size: CheckedSize) -> tuple[float, float, float]:
    if size.found.passes:
        return size.outer_mm, _load(size.tightest), 0
    return math.inf, _load(size.tightest), size.candidate.needed_mm
