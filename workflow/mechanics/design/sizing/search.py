"""Search shape and relief for the smallest wheel: Sobol points, then a local search, all on the coarse grid."""

import math
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...arrays import Floats
from ...errors import MechanicsError
from ...spiroid.geometry.feasibility import require_feasible
from ...spiroid.geometry.gear import NOMINAL, Errors, Flank, Gear, Relief
from ...spiroid.loading.settings import Grid, Settings
from ...spiroid.rating.duty import Duty
from ...spiroid.rating.estimates import empirical_estimates
from ..effort import Effort, RunBatch
from ..minimax import Utilisations, improve, sobol_points
from ..screening import flank_utilisations, least_utilisation
from .space import RELIEF, SHAPE, SizeSpace, require_whole_tips

FIRST_RELIEF = 0.5  # 0.02 modules all round
WP_SHARE = 0.8  # of its limits: rounding and a finer grid move w_p at an edge far more than they move a stress
RELIEF_RADIUS, SHAPE_RADIUS = 0.12, 0.5
LEAST_GAIN = 0.003  # of the diameter, in two steps, which probe both ways: about one step of a drawing's diameters
SLACK_SHARE = 0.85  # of the governing flank's utilisation: one step seldom makes a flank below this govern

Screen = Callable[[Gear, Flank, tuple[Errors, ...], Duty], Floats | str]


@dataclass(frozen=True)
class Candidate:
    space: SizeSpace
    point: tuple[float, ...]
    needed_mm: float  # about the diameter at which it would just pass, were there no bounds
    slack_flank: Flank | None = None

    @property
    def outer_mm(self) -> float:
        least, most = self.space.bounds
        return round(min(max(self.needed_mm, least.diameter_mm), most.diameter_mm), 3)

    @property
    def torque_share(self) -> float:
        """About the share of the torques that it carries within the bounds: torque goes as the cube of the size."""
        return (self.outer_mm / self.needed_mm) ** 3

    def resized(self, point: Floats, utilisations: Utilisations) -> "Candidate":
        """Return the candidate at `point`, with the diameter at which these utilisations would just reach 1."""
        by_flank = zip(Flank, utilisations.by_flank, strict=True)
        slack = next((flank for flank, values in by_flank if values.max() < SLACK_SHARE * utilisations.largest), None)
        return Candidate(self.space, tuple(point.tolist()), self.needed_mm * utilisations.overload ** (1 / 3), slack)


def first_diameter_mm(duty: Duty) -> float:
    """Return the wheel's diameter by Goldfarb's T = 0.00045·de2³, which assumes a peak of twice the maximum torque."""
    torque_nm = max(duty.max_torque_nm or 0, (duty.peak_torque_nm or 0) / 2)
    return math.cbrt(torque_nm / empirical_estimates(1, 1, 1, 1).goldfarb_nm)


def search_sizes(spaces: Sequence[SizeSpace], duty: Duty, effort: Effort, run: RunBatch) -> list[Candidate]:
    """Return the smallest candidate that carries `duty`, then the runners-up. Each space has one choice of teeth."""
    search = _Search(duty, run, effort.exhaustive)
    shapes = [(space, space.typical_point) for space in spaces]
    for index, point in enumerate(sobol_points(SHAPE, effort.sobol_points)):
        space = spaces[index % len(spaces)]
        shapes.append((space, np.where(space.free, point, space.typical_point)))
    shapes = list({(space, tuple(shape)): (space, shape) for space, shape in shapes}.values())

    def with_relief_of(model: Candidate, chosen: Sequence[tuple[SizeSpace, Floats]]) -> list[Candidate]:
        return [Candidate(space, (*shape.tolist(), *model.point[SHAPE:]), model.needed_mm) for space, shape in chosen]

    # Relief matters more than shape, so shapes are compared under a relief that has had a first tuning.
    start = Candidate(spaces[0], (0.0,) * SHAPE + (FIRST_RELIEF,) * RELIEF, first_diameter_mm(duty))
    if usual := search.ranked(with_relief_of(start, shapes[:1]), 1):
        start = search.refined(usual[0], effort.steps // 3, 0.0)
    ranked = search.ranked(with_relief_of(start, shapes), 1 + effort.runners_up)
    if not ranked:
        raise MechanicsError(
            "no gear has these fixed values and limits: {cause}", cause=search.causes.most_common(1)[0][0]
        )
    best = search.refined(ranked[0], effort.steps, SHAPE_RADIUS)
    return [best, *ranked[1:]]


def _coarse_utilisations(gear: Gear, flank: Flank, built: tuple[Errors, ...], duty: Duty) -> Floats | str:
    """Return one flank's utilisations on the coarse grid. If the gear cannot be made, return the cause."""
    try:
        require_feasible(gear, *built)
        require_whole_tips(gear.geometry)
        return flank_utilisations(gear, flank, (NOMINAL, *built), duty, Settings(Grid.COARSE), WP_SHARE)
    except MechanicsError as error:
        return str(error)


def _least_utilisations(gear: Gear, flank: Flank, built: tuple[Errors, ...], duty: Duty) -> Floats | str:
    """Return a lower bound on the largest of the `_coarse_utilisations`, for a fifth of the work."""
    try:
        require_feasible(gear, *built)
        require_whole_tips(gear.geometry)
        return np.array([least_utilisation(gear, flank, duty)])
    except MechanicsError as error:
        return str(error)


class _Search:
    def __init__(self, duty: Duty, run: RunBatch, exhaustive: bool) -> None:
        self.duty, self.run, self.exhaustive = duty, run, exhaustive
        self.causes: Counter[str] = Counter()

    def ranked(self, candidates: Sequence[Candidate], count: int) -> list[Candidate]:
        """Return the smallest `count` that can be made. One whose lower bound is larger than they are is not solved."""
        least = self._resized(candidates, _least_utilisations)
        waiting = sorted(least, key=lambda each: least[each].needed_mm)
        best: list[Candidate] = []
        while waiting:
            best += self._resized(waiting[:count], _coarse_utilisations).values()
            best = sorted(best, key=lambda each: each.needed_mm)[:count]
            to_beat_mm = best[-1].needed_mm if len(best) == count else math.inf
            waiting = [each for each in waiting[count:] if least[each].needed_mm < to_beat_mm]
        return best

    def refined(self, candidate: Candidate, steps: int, shape_radius: float) -> Candidate:
        """Return the candidate after a local search. Each step resizes it, to compare gears near their limits."""
        radius = np.concatenate([shape_radius * candidate.space.free, np.full(RELIEF, RELIEF_RADIUS)])
        needed_mm = [candidate.needed_mm]
        for turn in range(steps):

            def evaluate(points: Sequence[Floats], base: Candidate = candidate) -> list[Utilisations | None]:
                # A probe of a proportion needs a whole new gear, so a slack flank is taken to stay as it is.
                slack = base.slack_flank if tuple(points[0]) == base.point and not self.exhaustive else None
                return self._utilisations(
                    [replace(base, point=tuple(each.tolist())) for each in points], as_first=slack
                )

            step = improve(evaluate, np.array(candidate.point), radius, turn)
            if step is None:
                break
            (best, shrink), before = step, np.array(candidate.point[:SHAPE])
            candidate, radius = candidate.resized(best.point, best.utilisations), radius * shrink
            needed_mm.append(candidate.needed_mm)
            if self.exhaustive:
                continue
            if turn > 0 and abs(needed_mm[-1] / needed_mm[-3] - 1) < LEAST_GAIN:
                break
            # A proportion that has stayed at the end of its range is left.
            radius[:SHAPE][np.isin(before, (0, 1)) & (best.point[:SHAPE] == before)] = 0
        return candidate

    def _resized(self, candidates: Sequence[Candidate], screen: Screen) -> dict[Candidate, Candidate]:
        found = zip(candidates, self._utilisations(candidates, screen), strict=True)
        return {each: each.resized(np.array(each.point), utilisations) for each, utilisations in found if utilisations}

    def _utilisations(
        self, candidates: Sequence[Candidate], screen: Screen = _coarse_utilisations, as_first: Flank | None = None
    ) -> list[Utilisations | None]:
        """Return each candidate's utilisations. Those of another shape take the flank `as_first` from the first."""
        tasks: dict[tuple[int, Flank], tuple[Gear, Flank, tuple[Errors, ...], Duty]] = {}
        for index, candidate in enumerate(candidates):
            space, outer_mm = candidate.space, candidate.outer_mm
            try:
                gear = space.gear(outer_mm, np.array(candidate.point), rounded=False)
            except MechanicsError as error:
                self.causes[str(error)] += 1
                continue
            duty = self.duty.scaled(candidate.torque_share)
            for flank in Flank:
                # Without the other flank's relief, so that a change to that one leaves this task the same.
                tasks[index, flank] = gear.with_relief(flank.other, Relief()), flank, space.bands(outer_mm).worst, duty
            if as_first and (0, as_first) in tasks and candidate.point[:SHAPE] != candidates[0].point[:SHAPE]:
                tasks[index, as_first] = tasks[0, as_first]
        distinct = self.run(screen, {arguments: arguments for arguments in tasks.values()})
        self.causes.update(found for found in distinct.values() if isinstance(found, str))
        values = {key: found for key, arguments in tasks.items() if not isinstance(found := distinct[arguments], str)}
        return [
            Utilisations(np.array([values[index, flank] for flank in Flank]))
            if all((index, flank) in values for flank in Flank)
            else None
            for index in range(len(candidates))
        ]
