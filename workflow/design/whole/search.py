"""The search for the smallest whole gearbox: shape and hob are improved together, and then the wheel is resized.

It screens on coarse cells. From time to time the flanks are solved as the checks solve them,
and every later screening is corrected by what that shows.
"""

import math
from bisect import bisect_left
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...mechanics.arrays import Floats
from ...mechanics.cutting.fitting import GROUND
from ...mechanics.design.effort import Effort, RunBatch
from ...mechanics.design.minimax import Utilisations, improve, sobol_points
from ...mechanics.design.proportions import PartialGeometry
from ...mechanics.design.screening import CRUSHED_UTILISATION
from ...mechanics.design.sizing.limits import Bound, drawing_diameters_mm
from ...mechanics.design.sizing.search import first_diameter_mm
from ...mechanics.design.sizing.space import SHAPE
from ...mechanics.errors import MechanicsError
from ...mechanics.spiroid.loading.settings import Grid
from ..stock import Stock, StockHob, stock_hob
from .supports import NoBearing, supported
from .trial import FIRST_HOB, SPARE_EXCESS, Brief, Loaded, Trial, built, corrected, corrections, loaded

AIM, CLOSE = 0.986, 0.012  # of the largest utilisation
SHAPE_RADIUS, HOB_RADIUS = 0.4, np.array([0.25, 0.25, 0.08, 0.08, 0.08, 0.08])
FIRST_POWER = 2.5  # of the diameter, by which a utilisation is taken to fall until two sizes have been tried
MOST_GROWTH = 1.3  # in one step
LEAST_GAIN = 0.01  # of the diameter, in two steps
RESIZINGS, FINISHING_ROUNDS = 4, 4
FINISHING_SHARE = 0.25  # of the radius for the hob
MOST_FOR_BEARINGS = 1.4  # by which the wheel may grow until the list has bearings for it
FIRST_SHARE = 1.2  # of the wheel by rule of thumb
OTHER_SHAPES = 4  # that are tried if the typical one cannot be made
SMALLEST_HOB = 0.93  # of the module that a new hob would have
MOST_HOBS, HOPEFUL_HOBS = 24, 2


class GearboxSearch:
    def __init__(self, brief: Brief, run: RunBatch, grid: Grid) -> None:
        self.brief, self.run, self.grid = brief, run, grid
        self.least, self.most = brief.space.bounds
        self.factors: Floats | float = 1.0
        self.causes: Counter[str] = Counter()

    def screened(self, trials: Sequence[Trial]) -> list[Loaded | None]:
        """Return each trial's corrected utilisations and its loads; None for one that cannot be made."""
        found = self.run(loaded, {at: (self.brief, each, None) for at, each in enumerate(trials)}).values()
        self.causes.update(each for each in found if isinstance(each, str))
        return [None if isinstance(each, str) else corrected(each, self.factors) for each in found]

    def solved(self, trial: Trial) -> Loaded | None:
        """Solve the trial as the checks would, and correct the screening by what it has missed."""
        real, rough = (self.run(loaded, {0: (self.brief, trial, grid)})[0] for grid in (self.grid, None))
        if isinstance(real, str) or isinstance(rough, str):
            self.causes[real if isinstance(real, str) else str(rough)] += 1
            return None
        if max(real.utilisations.largest, rough.utilisations.largest) < CRUSHED_UTILISATION:
            self.factors = corrections(real.utilisations, rough.utilisations)
        return real

    def resized(self, trial: Trial) -> tuple[Trial, Loaded] | None:
        """Return the trial at the diameter, within the bounds, at which its largest utilisation is about `AIM`."""
        tried: list[tuple[Trial, Loaded]] = []
        outer_mm = trial.outer_mm
        for _ in range(RESIZINGS):
            trial = trial.at(self.drawn(outer_mm) if trial.loads else self._bounded(outer_mm))
            if any(trial.outer_mm == each.outer_mm for each, _ in tried):
                break
            if found := self.screened([trial])[0]:
                tried.append((trial, found))
                if abs(found.utilisations.largest - AIM) < CLOSE:
                    break
                outer_mm = aimed_mm(tried[-2:])
            else:
                outer_mm = (outer_mm + tried[-1][0].outer_mm) / 2 if tried else MOST_GROWTH * outer_mm
        return min(tried, key=lambda each: abs(each[1].utilisations.largest - AIM), default=None)

    def improved(self, trial: Trial, radius: Floats, turn: int) -> tuple[Trial, Floats]:
        """Take one step at the trial's diameter. Return the better trial and the next radius."""

        def evaluate(points: Sequence[Floats]) -> list[Utilisations | None]:
            found = self.screened([replace(trial, point=tuple(each.tolist())) for each in points])
            return [each.utilisations if each else None for each in found]

        if not (step := improve(evaluate, np.array(trial.point), radius, turn)):
            return trial, radius
        return replace(trial, point=tuple(step[0].point.tolist())), radius * step[1]

    def refined(self, trial: Trial, steps: int) -> Trial:
        """Improve shape and hob for at most so many steps, each at the size that just holds."""
        radius, sizes_mm = self._radius(1, 1), [trial.outer_mm]
        for turn in range(steps):
            if turn == steps // 2:
                self.solved(trial)
            before = np.array(trial.point[:SHAPE])
            trial, radius = self.improved(trial, radius, turn)
            trial = (self.resized(trial) or (trial,))[0]
            sizes_mm.append(trial.outer_mm)
            is_free = self.least.diameter_mm < trial.outer_mm < self.most.diameter_mm
            if is_free and turn >= 2 and 0 <= sizes_mm[-3] / sizes_mm[-1] - 1 < LEAST_GAIN:
                break
            # A proportion that has stayed at the end of its range is left.
            radius[:SHAPE][np.isin(before, (0, 1)) & (trial.point[:SHAPE] == before)] = 0
        return trial

    def finished(self, trial: Trial) -> tuple[Trial, Loaded]:
        """Return the smallest gearbox of this shape that holds, as on a drawing; if none does, the nearest miss."""
        if not (found := self.solved(trial)):
            raise _no_gearbox(self.causes)
        trial = self._with_listed_bearings(replace(trial, loads=found.loads).at(self.drawn(trial.outer_mm)))
        tried: dict[float, tuple[Trial, Loaded]] = {}
        for turn in range(FINISHING_ROUNDS):
            # Rounding and the chosen bearings have moved the load, so the hob is set anew first.
            trial = self.improved(trial, self._radius(0, FINISHING_SHARE), turn)[0]
            if not (sized := self._holding(trial)):
                break
            trial = sized
            if (trial.outer_mm in tried and self.holds(tried[trial.outer_mm][1])) or not (found := self.solved(trial)):
                break
            tried[trial.outer_mm] = trial, found
            # Only the hob is still free, so another round would not mend a side condition.
            largest = found.utilisations.largest
            is_at_bound = trial.outer_mm == self.drawn(0 if largest <= AIM + CLOSE else math.inf)
            if is_at_bound or AIM - 2 * CLOSE < largest <= AIM + CLOSE:
                break
        if not tried:
            raise _no_gearbox(self.causes)
        held = [each for _, each in sorted(tried.items()) if self.holds(each[1])]
        return held[0] if held else min(tried.values(), key=lambda each: each[1].utilisations.merit)

    def holds(self, found: Loaded, spare: float = 0.0) -> bool:
        return found.utilisations.largest <= AIM + CLOSE + spare and max(found.utilisations.excesses) <= SPARE_EXCESS

    def _holding(self, trial: Trial) -> Trial | None:
        """Return the trial at about the least diameter that holds by screening, with parts chosen for its loads."""
        if not (sized := self.resized(trial)):
            return None
        trial, found = sized
        for _ in range(RESIZINGS):
            trial = replace(trial, loads=found.loads)
            found = self.screened([trial])[0] or found
            larger = trial.at(self.drawn(max(trial.outer_mm + 0.5, aimed_mm([(trial, found)]))))
            if (
                found.utilisations.largest <= AIM + CLOSE
                or larger.outer_mm == trial.outer_mm
                or not (next_found := self.screened([larger])[0])
            ):
                break
            trial, found = larger, next_found
        return trial

    def _with_listed_bearings(self, trial: Trial) -> Trial:
        """Return the trial at the least diameter for which the list has bearings. Refuse if there is none."""
        brief, first, refusal = self.brief, self.drawn(trial.outer_mm), None
        for outer_mm in drawing_diameters_mm(self.least, self.most) if brief.bearings else ():
            if first <= outer_mm <= MOST_FOR_BEARINGS * first:
                try:
                    geometry = brief.space.geometry(outer_mm, np.array(trial.point), rounded=True)
                    supported(geometry, 0, brief.thrust_n, trial.at(outer_mm).loads, brief.bearings)
                except NoBearing as error:
                    refusal = refusal or error
                    continue
                self.least = Bound(outer_mm, "bearings") if refusal else self.least
                return trial.at(outer_mm)
        if refusal:
            raise refusal
        return trial

    def _radius(self, of_shape: float, of_hob: float) -> Floats:
        radius: Floats = np.concatenate([of_shape * SHAPE_RADIUS * self.brief.space.free, of_hob * HOB_RADIUS])
        radius[SHAPE] *= self.brief.hob is None  # A hob in stock has its diameter.
        return radius

    def drawn(self, outer_mm: float) -> float:
        """Return the next diameter of a drawing, within the bounds."""
        diameters_mm = drawing_diameters_mm(self.least, self.most)
        return diameters_mm[min(bisect_left(diameters_mm, outer_mm - 0.25), len(diameters_mm) - 1)]

    def _bounded(self, outer_mm: float) -> float:
        return round(min(max(outer_mm, self.least.diameter_mm), self.most.diameter_mm), 3)


def aimed_mm(tried: Sequence[tuple[Trial, Loaded]], most_growth: float = MOST_GROWTH) -> float:
    """Return the diameter at which every utilisation would be at most `AIM`. Each goes as a power of its own."""
    sizes_mm = [trial.outer_mm for trial, _ in tried]
    logs = [np.log(np.maximum(found.utilisations.by_flank, 0.01) / AIM) for _, found in tried]
    power: Floats | float = FIRST_POWER
    if len(tried) > 1:
        power = np.clip((logs[0] - logs[1]) / math.log(sizes_mm[1] / sizes_mm[0]), 0.8, 6)
    most = math.log(most_growth)
    return sizes_mm[-1] * math.exp(float(np.clip((logs[-1] / power).max(), -most, most)))


def first_search(briefs: Sequence[Brief], run: RunBatch, grid: Grid) -> tuple[GearboxSearch, Trial]:
    """Return the search of the counts of teeth whose typical gear is smallest, and that gear."""
    searches, starts = [GearboxSearch(brief, run, grid) for brief in briefs], []
    for search in searches:
        space, first_mm = search.brief.space, FIRST_SHARE * first_diameter_mm(search.brief.duty)
        shapes = (np.where(space.free, each, space.typical_point) for each in sobol_points(SHAPE, OTHER_SHAPES))
        sized = (
            search.resized(Trial(first_mm, (*each.tolist(), *FIRST_HOB))) for each in (space.typical_point, *shapes)
        )
        if found := next(filter(None, sized), None):
            starts.append((search, *found))
    if not starts:
        raise _no_gearbox(sum((each.causes for each in searches), Counter()))
    return min(starts, key=lambda each: aimed_mm([each[1:]]))[:2]


def _no_gearbox(causes: Counter[str]) -> MechanicsError:
    return MechanicsError("no gear has these fixed values and limits: {cause}", cause=causes.most_common(1)[0][0])


def with_stock_hob(
    free: GearboxSearch, trial: Trial, stock: Stock, effort: Effort
) -> tuple[GearboxSearch, Trial, StockHob] | None:
    """Return the search with the finest hob in stock whose gear holds. `trial` is the gearbox for a new hob."""
    geometry, space = built(free.brief, trial).gear.geometry, free.brief.space
    hobs = ((stock_hob(each, geometry), each) for each in stock.hobs)
    suited = [
        (hob, tool)
        for hob, tool in hobs
        if hob.starts == geometry.worm_starts and hob.axial_module_mm >= SMALLEST_HOB * geometry.axial_module_mm
    ]
    starts = []
    for hob, tool in sorted(suited, key=lambda each: each[0].axial_module_mm)[:MOST_HOBS]:
        fixed = PartialGeometry(**{key: getattr(hob, key) for key in GROUND})
        brief = replace(free.brief, space=replace(space, limits=replace(space.limits, fixed=fixed)), hob=hob)
        search, scale = GearboxSearch(brief, free.run, free.grid), hob.axial_module_mm / geometry.axial_module_mm
        if sized := search.resized(trial.at(scale * trial.outer_mm)):
            starts.append((search, *sized, tool))
            if search.holds(sized[1]):
                break
    # The finer hobs are overloaded as they start. The two that are least so may still hold with another shape.
    overloaded = sorted((each for each in starts if not each[0].holds(each[2])), key=lambda x: x[2].utilisations.merit)
    hopeful = sorted(overloaded[:HOPEFUL_HOBS], key=lambda each: each[1].outer_mm)
    for search, start, _, tool in (*hopeful, *(each for each in starts if each[0].holds(each[2]))):
        best = search.refined(start, (effort.steps + 1) // 2)
        if (found := search.solved(best)) and search.holds(found, spare=0.04):
            return search, best, tool
    return None
