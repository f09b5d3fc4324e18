"""`size --whole`: the smallest gearbox, with its hob and all its parts, that the assessment passes."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from ....catalog.exchange.model_file import write_model_file
from ....catalog.exchange.resolving import ResolvedModel
from ....catalog.kinds import FLANGE
from ....catalog.records import FlangeRecord, GearRecord, ModelRecord
from ....catalog.store.catalog import open_catalog
from ....catalog.validation import validated
from ....templates.messages import Message, Note, note
from ...assessment.gearbox import Gearbox
from ...assessment.life import LIFE
from ...assessment.life_tests import LifeTest
from ...assessment.models.inputs import rating_inputs
from ...assessment.models.results import ModelRating
from ...assessment.rated_torque import TorqueLimit
from ...assessment.task import RatingInputs
from ...assessment.verdict import Verdict
from ...errors import InputError
from ...mechanics.cutting.hob_search import DESIGN_DIAMETER_SHARES
from ...mechanics.design.effort import Effort, Search, effort_of
from ...mechanics.design.sizing.limits import Bound
from ...mechanics.design.sizing.space import SizeSpace
from ...mechanics.errors import require_within
from ...mechanics.parts.model import Bolts
from ...mechanics.spiroid.geometry.gear import Gear
from ...mechanics.spiroid.loading.settings import Grid, Settings, choice
from ...mechanics.tolerances.tolerance import Tolerance
from ...presenting.output import require_ending
from ...running.long_run import Runner
from ...running.ratings.rate import RatedModel, solve_rating
from ...running.versions import solver_version
from ..records import hob_record, parts_record, tolerances_record
from ..reserves import SizeStep, ToleranceCost, tolerance_costs, torque_by_diameter
from ..sizing.request import SizeRequest
from ..sizing.service import FamilyRow, SizingTask, family_rows, size_warnings, sizing_task
from ..stock import StockHob, stock_assumptions
from .bearing_list import BearingList, read_bearings
from .joints import JOINT_YIELD_MPA, flange_joint, least_bore_mm
from .search import GearboxSearch, aimed_mm, first_search, with_stock_hob
from .supports import LINING_MPA, RESERVE, NoBearing, with_needed_pressures
from .trial import Brief, Built, Loaded, Trial, built

THICKEST_WORM = 0.9  # of the centre distance: a shaft may need more than the published gears of a high ratio have
MOST_PART_TURNS = 0.5
ATTEMPTS, GROWTH = 4, 0.015  # The wheel grows by more in each.


@dataclass(frozen=True, kw_only=True)
class WholeSizing:
    """If nothing passes, only what blocks is known, and the wheel of the nearest miss."""

    designation: str
    passed: bool = False  # every check holds, and at most a test is missing for the verdict
    verdict: Verdict | None = None
    missing_test: LifeTest | None = None
    rated_torque_nm: float | None = None  # once any missing test is passed
    rated_by: str | None = None
    rated_margin: float | None = None
    wheel_outer_diameter_mm: float
    bore_mm: float | None = None
    held_by: str | None = None  # the fixed value, limit or list that keeps a passing wheel from being smaller
    blocked_by: str | None = None  # the one that keeps a failing wheel from being larger; `checks` if none does
    blocked_because: Note | None = None  # what a list lacks
    unmet: tuple[str, ...] = ()  # the checks and parts that the nearest miss fails
    estimated_needed_diameter_mm: float | None = None  # without that limit
    tolerances: tuple[Tolerance, ...] = ()
    tolerances_assumed: bool = False
    tolerance_costs: tuple[ToleranceCost, ...] = ()  # the costliest first
    by_diameter: tuple[SizeStep, ...] = ()
    family: tuple[FamilyRow, ...] = ()
    rating: ModelRating | None = None  # as `rate` gives it for the file
    model: ModelRecord | None = None  # what the file holds
    path: Path | None = None  # None if no file was written
    assumptions: tuple[Note, ...] = ()  # of the design; the rating has its own
    warnings: tuple[Note, ...] = ()
    solver_version: str = field(default_factory=solver_version)
    rated: RatedModel | None = field(default=None, repr=False, metadata={"json": False})

    @property
    def heading(self) -> str:
        """The first line of the model file."""
        return f"Made by `spiroid size --whole`, solver {self.solver_version}."


def size_gearbox(
    request: SizeRequest,
    *,
    thrust_n: float | None = None,
    life_cycles: int | None = None,
    stem_turns: float | None = None,
    flange: str | None = None,
    tolerances: Sequence[Tolerance] = (),
    errors_um: Mapping[str, float] | None = None,
    stock: Path | str | None = None,
    bearings: Path | str | None = None,
    output: Path | None = None,
    search: str | Effort = Search.NORMAL,
    grid: str = Grid.NORMAL,
    runner: Runner | None = None,
    db: Path | None = None,
) -> WholeSizing:
    """The smallest whole gearbox that passes at the `request`: gear, hob, shaft, bearings, keys and bolts.

    `thrust_n` is that of the stem in N, `life_cycles` the life to declare, and `stem_turns` those of one stroke.
    `flange` names a row of the flange table; without it the smallest that holds is taken. `tolerances`, in µm, are the
    shop's, and `errors_um` gives them as sizes of either sign; without both, typical ones are assumed. `stock` and
    `bearings` are lists to choose from. `output`, `search`, `grid` and `runner` are those of `size`.

    Returns the `model` with its `rating` and `verdict`, and any `missing_test`; or else what it is `blocked_by`.

    >>> api.size_gearbox(api.SizeRequest(torque_nm=2000, ratio=46, bore_mm=20), thrust_n=50_000)
    Traceback (most recent call last):
    spiroid.workflow.errors.InputError: no key or spline in a bore of 20 mm passes on a peak of 4000 N·m: it takes ...
    """
    effort, run, settings = effort_of(search), (runner or Runner()).map, Settings(choice(Grid, grid))
    if output:
        require_ending(output, [".toml"])
    listed = read_bearings(Path(bearings)) if bearings else BearingList((), ())
    asked = thrust_n, life_cycles, stem_turns, flange, tolerances, errors_um, stock
    task, row, bolts = gearbox_task(request, *asked, db=db)
    blank = task.blank
    shared = task.duty, thrust_n or 0, request.bore_mm, bolts, listed.bearings
    found, trial = first_search([Brief(_with_thick_worms(each), *shared) for each in task.spaces], run, settings.grid)
    trial, tool = found.refined(trial, effort.steps // 2 if task.stock else effort.steps - effort.steps // 3), None
    result = WholeSizing(
        designation=blank.record.designation,
        wheel_outer_diameter_mm=found.drawn(trial.outer_mm),
        warnings=(*(task.stock.warnings if task.stock else ()), *listed.warnings),
    )
    if task.stock:
        if not (chosen := with_stock_hob(found, trial, task.stock, effort)):
            return replace(result, blocked_by="stock", blocked_because=_needed_hob(built(found.brief, trial).gear))
        found, trial, tool = chosen
    try:
        final = _assessed(found, trial, blank, tool, settings)
    except NoBearing as error:
        return replace(result, blocked_by="bearings", blocked_because=note("blocked_by_list", cause=str(error)))

    outer_mm, made = final.trial.outer_mm, final.made
    result = replace(result, wheel_outer_diameter_mm=outer_mm, unmet=final.unmet)
    if not final.rated and outer_mm < found.drawn(math.inf):
        return replace(result, blocked_by="checks")
    if not final.rated:
        needed_mm = max(aimed_mm([(final.trial, final.loaded)], most_growth=3), outer_mm + 1)
        return replace(result, blocked_by=_cause(found.most, found.brief), estimated_needed_diameter_mm=needed_mm)

    model, inputs, rating = final.rated.model, final.rated.inputs, final.rated.rating
    limit, bands = _limit(rating), found.brief.bands(outer_mm)
    family, is_assumed = family_rows(model.record, task.models), not (tolerances or errors_um)
    result = replace(
        result,
        passed=True,
        verdict=rating.verdict,
        missing_test=rating.life.test if rating.life and not rating.life.is_covered else None,
        rated_torque_nm=limit.torque_nm,
        rated_by=limit.by,
        rated_margin=limit.torque_nm / request.torque_nm - 1,
        bore_mm=made.bore_mm,
        held_by=_cause(found.least, found.brief) if outer_mm == found.drawn(0) else None,
        tolerances=bands.tolerances,
        tolerances_assumed=is_assumed,
        tolerance_costs=tolerance_costs(inputs.gear, bands, task.duty, run),
        by_diameter=torque_by_diameter(inputs.gear, found.brief.bands, task.duty, limit.torque_nm, run),
        family=family,
        rating=rating,
        model=model.record,
        path=output,
        assumptions=(*task.assumed, *_assumptions(made, tool, is_assumed=is_assumed, flange=row)),
        warnings=(*result.warnings, *size_warnings(request, made.gear.geometry, family), *rating.warnings),
        rated=final.rated,
    )
    if output:
        write_model_file(model.record, output, comments=[result.heading])
    return result


def gearbox_task(
    request: SizeRequest,
    thrust_n: float | None = None,
    life_cycles: int | None = None,
    stem_turns: float | None = None,
    flange: str | None = None,
    tolerances: Sequence[Tolerance] = (),
    errors_um: Mapping[str, float] | None = None,
    stock: Path | str | None = None,
    *,
    db: Path | None = None,
) -> tuple[SizingTask, FlangeRecord | None, Bolts | None]:
    """Return the task with its flange and the bolts of that, or refuse the request. Nothing is searched yet."""
    least_mm = least_bore_mm((1 + request.margin) * request.peak_nm, request.bore_mm)
    task = sizing_task(replace(request, bore_mm=least_mm), errors_um, tolerances, stock, db)
    record, motion = _declared(task.blank, thrust_n, life_cycles, stem_turns)
    with open_catalog(db) as catalog:
        row, bolts = flange_joint(flange, catalog.records(FLANGE), motion, task.duty, thrust_n or 0)
    return task._replace(blank=replace(task.blank, record=record.replace(flange=row and row.name))), row, bolts


def _declared(
    blank: ResolvedModel, thrust_n: float | None, life_cycles: int | None, stem_turns: float | None
) -> tuple[ModelRecord, str | None]:
    """Return the new model with its thrust and life, and its kind of motion if that is known."""
    motion = blank.family.motion if blank.family else None
    if stem_turns is not None:
        require_within(Message("the stem's turns"), stem_turns, 0.01, 1000)
        if motion == "quarter-turn" and stem_turns > MOST_PART_TURNS:
            said = {"family": blank.record.family, "turns": stem_turns}
            raise InputError("{family} is a quarter-turn family, so its stem cannot make {turns:g} turns", **said)
        motion = motion or ("multi-turn" if stem_turns > MOST_PART_TURNS else None)
    if thrust_n is not None:
        require_within(Message("the thrust"), thrust_n, 1, 1e8, " N")
    declared = {
        "max_thrust_n": thrust_n,
        "life_cycles": life_cycles,
        "output_travel_deg": stem_turns and 360 * stem_turns,
        "source": "spiroid size --whole",
    }
    return validated(ModelRecord, vars(blank.record) | declared, Message("the new size")), motion


@dataclass(frozen=True)
class _Final:
    trial: Trial
    loaded: Loaded
    made: Built
    rated: RatedModel | None  # None if a check is not met
    unmet: tuple[str, ...]


def _assessed(
    search: GearboxSearch, trial: Trial, blank: ResolvedModel, tool: StockHob | None, settings: Settings
) -> _Final:
    """Finish the design and put its model through the assessment. If that finds a worse case, let the wheel grow."""
    brief, run = search.brief, search.run
    for attempt in range(1, ATTEMPTS + 1):
        trial, loaded = search.finished(trial)
        made = built(brief, trial)
        made = replace(made, parts=with_needed_pressures(made.parts, loaded.loads))
        model = replace(blank, record=_record(blank.record, made, brief.bands(trial.outer_mm).tolerances, tool))
        inputs = replace(rating_inputs(model), settings=settings)
        checks = {0: (replace(inputs, duty=brief.duty, life=None),)}
        # A rating that fails is slow, so a doubtful design is only checked at first.
        if search.holds(loaded) or not run(unmet_checks, checks)[0]:
            rating = run(solve_rating, {0: (model.record.designation, inputs)})[0]
            if _limit(rating).torque_nm >= (brief.duty.max_torque_nm or 0) and set(rating.missing_inputs) <= {LIFE}:
                return _Final(trial, loaded, made, RatedModel(model, inputs, rating), ())
        if attempt == ATTEMPTS or trial.outer_mm == search.drawn(math.inf):
            break
        search.least = Bound(search.drawn(max(trial.outer_mm * (1 + GROWTH * attempt), trial.outer_mm + 1)), "checks")
    return _Final(trial, loaded, made, None, run(unmet_checks, checks)[0])


def _limit(rating: ModelRating) -> TorqueLimit:
    """Return what sets the rated torque once any missing test is passed."""
    return next(each for each in rating.torque_limits if each.by != LIFE)


def unmet_checks(inputs: RatingInputs) -> tuple[str, ...]:
    return Gearbox(inputs).checks().unmet


def _needed_hob(gear: Gear) -> Note:
    hob = gear.geometry.hob
    assert hob
    return note("blocked_by_stock", starts=hob.starts, module_mm=hob.axial_module_mm, diameter_mm=hob.pitch_diameter_mm)


def _with_thick_worms(space: SizeSpace) -> SizeSpace:
    return replace(space, high=replace(space.high, worm_per_center=max(space.high.worm_per_center, THICKEST_WORM)))


def _record(blank: ModelRecord, made: Built, tolerances: Sequence[Tolerance], tool: StockHob | None) -> ModelRecord:
    geometry = made.gear.geometry
    assert geometry.hob
    pair = GearRecord(**vars(replace(geometry, hob=None)), material=blank.gear.material)
    hob = hob_record(geometry, geometry.hob, tool.name if tool else None)
    return blank.replace(
        gear=pair.replace(hob=hob, tolerances=tolerances_record(tolerances)), parts=parts_record(made.parts)
    )


def _cause(bound: Bound, brief: Brief) -> str | None:
    return "stock" if brief.hob and bound.cause == "module" else None if bound.cause == "checks" else bound.cause


def _assumptions(
    made: Built, tool: StockHob | None, *, is_assumed: bool, flange: FlangeRecord | None
) -> Iterator[Note]:
    if is_assumed:
        yield note("tolerances_typical")
    yield note("whole_proportions", worm=THICKEST_WORM)
    if tool:
        yield note("worm_fitted", name=str(tool.name))
        yield from stock_assumptions(tool)
    else:
        yield note("hob_designed", least=DESIGN_DIAMETER_SHARES[0], most=DESIGN_DIAMETER_SHARES[1])
    yield note("whole_layout", bore_mm=made.bore_mm)
    if any(not getattr(each, "designation", None) for each in made.parts.bearings):
        yield note("usual_bearings", percent=100 * (RESERVE - 1), lining_mpa=LINING_MPA)
    yield note("whole_joints", yield_mpa=JOINT_YIELD_MPA)
    if flange and not flange.checked:
        yield note("flange_table")
    yield note("local_search")
