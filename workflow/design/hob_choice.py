"""`hob`: the hob and the machine's settings with which a gear carries most."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from ...catalog.exchange.resolving import ResolvedModel
from ...catalog.files import HeadedFile
from ...catalog.records import HobRecord, ModelRecord
from ...templates.messages import Note, note
from ..assessment.cautions import reservations
from ..assessment.gearbox import allowable_limits
from ..assessment.models.results import ModelRating
from ..mechanics.cutting.choosing import HobTrial, designed_hobs, recovered_hobs, stock_trials
from ..mechanics.cutting.fitting import EVERYTHING
from ..mechanics.cutting.hob_search import (
    DESIGN_DIAMETER_SHARES,
    LOST_SHARE,
    HobTask,
    SettingTolerance,
    rough_torque_nm,
    setting_tolerance,
)
from ..mechanics.design.effort import Effort, RunBatch, Search, effort_of
from ..mechanics.errors import MechanicsError
from ..mechanics.spiroid.geometry.feasibility import require_feasible
from ..mechanics.spiroid.geometry.gear import NOMINAL, Gear, Hob, MeasuredFlank
from ..mechanics.spiroid.geometry.hobbing import added_backlash_mm
from ..mechanics.spiroid.loading.settings import Grid
from ..mechanics.spiroid.rating.duty import Duty
from ..mechanics.tolerances.tolerance import Tolerance
from ..presenting.output import require_ending
from ..running.long_run import Runner
from ..running.ratings.measured_flank import with_measured
from ..running.ratings.rate import RatedModel, RatingOptions, solve_rating
from .optimizing import (
    bands_of,
    costs_of,
    default_transmission_limit_um,
    rated_torque_lost,
    relief_before,
    search_inputs,
    searched_cases,
    with_best_relief,
    with_worst_signs,
)
from .records import hob_record, optimized_record, renamed, write_optimized
from .reserves import ToleranceCost
from .stock import Stock, read_stock, stock_assumptions, stock_hob

RIVAL_SHARE = 0.92  # of the best rough torque: such a hob is rated in full as well
GOOD_RECOVERY_UM = 3
LEAST_GAIN = 0.02  # by free relief, below which a share of it says nothing


@dataclass(frozen=True)
class Candidate:
    hob: HobRecord  # with its best settings
    rough_torque_nm: float | None  # on the coarse grid, for ranking
    misfit_um: float | None  # against the measured flanks
    refused_because: str | None


@dataclass(frozen=True, kw_only=True)
class HobChoice:
    """If no hob can cut the gear, only the `candidates` and `before_nm` are known."""

    designation: str
    passed: bool = False  # a hob cuts the gear, and no check fails with it
    hob: HobRecord | None = None
    rating: ModelRating | None = None
    before_nm: float  # the allowable torque of the model as it is, with the errors of the search
    free_relief_nm: float | None = None  # and with the relief that `optimize` finds
    gain_share: float | None = None  # of the gain from the first to the second; below 0 if the hob loses
    added_backlash_mm: float | None = None
    misfit_um: float | None = None
    tolerances: tuple[SettingTolerance, ...] = ()
    candidates: tuple[Candidate, ...]  # the best first
    grid: Grid
    model: ModelRecord | None = None  # what the file holds
    path: Path | None = None  # None if no file was written
    assumptions: tuple[Note, ...] = ()
    warnings: tuple[Note, ...] = ()
    gear: Gear | None = field(default=None, metadata={"json": False})
    source: ResolvedModel = field(metadata={"json": False})
    tolerance_costs: tuple[ToleranceCost, ...] = ()  # of the gear's errors, the costliest first


def hob(
    model: str | Path,
    *,
    stock: Path | str | None = None,
    measured: Mapping[str, HeadedFile] | None = None,
    output: Path | None = None,
    designation: str | None = None,
    wp_limit_um: float | None = None,
    nominal: bool = False,
    errors_um: Mapping[str, float] | None = None,
    tolerances: Sequence[Tolerance] = (),
    scaled_errors: bool = False,
    keep_signs: bool = False,
    search: str | Effort = Search.NORMAL,
    grid: str = Grid.NORMAL,
    runner: Runner | None = None,
    db: Path | None = None,
) -> HobChoice:
    """The hob of the `stock` list, and its settings, that give a model its highest allowable torque.

    Without a list a hob is designed. With `measured`, such as {"right": "points.csv"}, they are those that cut the
    measured flanks. `wp_limit_um` and `errors_um`, in µm, and the other options are those of `optimize`.

    Returns the `hob` with its settings in mm and degrees, their `tolerances`, and the `rating` of what it cuts.

    >>> from pathlib import Path
    >>> _ = Path("hobs.csv").write_text("Hob,Module,Pitch diameter\\nH1,5,40\\n")
    >>> result = api.hob("RZAM-S-500", stock="hobs.csv", grid="coarse")
    >>> result.passed, "pitch is too far" in result.candidates[0].refused_because
    (False, True)
    """
    effort = effort_of(search)
    run, listed = (runner or Runner()).map, read_stock(Path(stock)) if stock else None
    if output:
        require_ending(output, [".toml"])
    options = RatingOptions(wp_limit_um=wp_limit_um, nominal=nominal, errors_um=errors_um, grid=grid)
    keep_signs = keep_signs or bool(measured)  # A wheel that was made has the errors that it has.
    source, given = search_inputs(
        model, options, tolerances=tolerances, scaled_errors=scaled_errors, keep_signs=keep_signs, db=db
    )
    name, record = source.record.designation, renamed(source.record, designation)
    inputs = replace(given, gear=replace(given.gear, geometry=replace(given.gear.geometry, hob=None)))
    geometry = inputs.gear.geometry
    require_feasible(inputs.gear, *inputs.error_cases)
    # A hob that cannot cut the gear is a reason to look for another, not to refuse.
    given = given if _can_be_cut(given.gear) else inputs
    flanks, cautions = with_measured(given.gear, measured) if measured else (given.gear, ())

    before = run(solve_rating, {0: (name, run(with_worst_signs, {0: (given,)})[0])})[0]
    task = HobTask(inputs.gear, searched_cases(inputs), Duty(before.allowable_torque_nm, None, inputs.duty.wp_limit_um))
    tried = _tried(task, listed, flanks.measured, effort, run)
    order = sorted(range(len(tried)), key=lambda index: _rank(tried[index]))
    names = [each.name for each in listed.hobs] if listed else [None] * len(tried)
    usable = [index for index in order if not tried[index].refused_because]
    rivals = [at for at in usable[:3] if (tried[at].torque_nm or -1) >= RIVAL_SHARE * (tried[usable[0]].torque_nm or 0)]
    cut = {index: replace(inputs, gear=task.cut_by(tried[index].hob)) for index in rivals or usable[:1]}
    rated = run(with_worst_signs, {index: (each,) for index, each in cut.items()})
    ratings = run(solve_rating, {index: (name, each) for index, each in rated.items()})
    order.sort(key=lambda index: _merit(ratings.get(index)), reverse=True)
    found = HobChoice(
        designation=name,
        before_nm=before.allowable_torque_nm,
        candidates=tuple(
            Candidate(hob_record(geometry, tried[at].hob, names[at]), *list(vars(tried[at]).values())[1:])
            for at in order
        ),
        grid=inputs.settings.grid,
        warnings=(*(listed.warnings if listed else ()), *cautions),
        source=source,
    )
    if not usable:
        return found

    best, gear, rating = tried[order[0]], cut[order[0]].gear, ratings[order[0]]
    free = with_best_relief(inputs, default_transmission_limit_um(inputs), effort, run)
    relieved = run(with_worst_signs, {0: (replace(inputs, gear=free),)})[0]
    free_nm = max(run(allowable_limits, {0: (relieved,)})[0].allowable_torque_nm, found.before_nm)
    gains = free_nm > (1 + LEAST_GAIN) * found.before_nm
    record = optimized_record(record, gear, replace(rated[order[0]], gear=given.gear), wp_limit_um, "hob")
    record = record.replace(gear=record.gear.replace(hob=found.candidates[0].hob, right=None, left=None))
    if output:
        write_optimized(record, output, model, found.before_nm, rating, "hob")
    return replace(
        found,
        passed=rating.passed is not False,
        hob=record.gear.hob,
        rating=rating,
        free_relief_nm=free_nm,
        gain_share=(rating.allowable_torque_nm - found.before_nm) / (free_nm - found.before_nm) if gains else None,
        added_backlash_mm=added_backlash_mm(gear.geometry),
        misfit_um=best.misfit_um,
        tolerances=_tolerances(task, best.hob, rating.allowable_torque_nm, run),
        model=record,
        path=output,
        assumptions=(*_assumptions(source, listed, order[0], measured=bool(measured)), *rating.assumptions),
        warnings=(*found.warnings, *_warnings(before, rating, best, flanks.measured, keep_signs), *rating.warnings),
        gear=gear,
        tolerance_costs=costs_of(cut[order[0]], rating, run),
    )


def hob_settings(rated: RatedModel, run: RunBatch) -> HobChoice:
    """Return the hob that a rated model has, with how closely each setting must be held, for its setting sheet."""
    inputs, rating, record = rated.inputs, rated.rating, rated.model.record
    geometry, allowable_nm = inputs.gear.geometry, rating.allowable_torque_nm
    assert geometry.hob
    bare = replace(inputs.gear, geometry=replace(geometry, hob=None))
    task = HobTask(bare, (NOMINAL, *bands_of(inputs).worst), Duty(allowable_nm, None, inputs.duty.wp_limit_um))
    return HobChoice(
        designation=record.designation,
        passed=rating.passed is not False,
        hob=record.gear.hob,
        rating=rating,
        before_nm=allowable_nm,
        added_backlash_mm=added_backlash_mm(geometry),
        tolerances=_tolerances(task, geometry.hob, allowable_nm, run),
        candidates=(),
        grid=inputs.settings.grid,
        model=record,
        assumptions=(note("holding", percent=100 * LOST_SHARE), *rating.assumptions),
        warnings=reservations(rating.warnings),
        gear=inputs.gear,
        source=rated.model,
    )


def _can_be_cut(gear: Gear) -> bool:
    try:
        require_feasible(gear)
    except MechanicsError:
        return False
    return True


def _tried(
    task: HobTask, listed: Stock | None, measured: Sequence[MeasuredFlank] | None, effort: Effort, run: RunBatch
) -> list[HobTrial]:
    hobs = [stock_hob(each, task.gear.geometry) for each in listed.hobs] if listed else None
    if measured:
        return list(recovered_hobs(task.gear.geometry, measured, hobs))
    return stock_trials(task, hobs, effort, run) if hobs else designed_hobs(task, effort, run)


def _merit(rating: ModelRating | None) -> tuple[bool, float]:
    """Rank a hob by its rating. One whose wheel the worm runs into comes after any whose wheel it clears."""
    if rating is None:
        return False, 0
    clears = all(check.passed for check in rating.checks if not check.criterion.depends_on_torque)
    return clears, rating.allowable_torque_nm


def _rank(tried: HobTrial) -> tuple[bool, float]:
    return bool(tried.refused_because), tried.misfit_um or -(tried.torque_nm or 0)


def _tolerances(task: HobTask, chosen: Hob, allowable_nm: float, run: RunBatch) -> tuple[SettingTolerance, ...]:
    torque_nm = run(rough_torque_nm, {0: (task, chosen, allowable_nm)})[0]
    holds = run(setting_tolerance, {key: (task, chosen, key, torque_nm) for key in EVERYTHING}) if torque_nm else {}
    return tuple(replace(hold, key=hold.key.replace("offset", "distance")) for hold in holds.values())


def _assumptions(source: ResolvedModel, listed: Stock | None, index: int, *, measured: bool) -> Iterator[Note]:
    if source.record.gear.right or source.record.gear.left:
        yield note("depths_dropped")
    if listed:
        yield from stock_assumptions(listed.hobs[index])
    elif not measured:
        yield note("hob_designed", least=DESIGN_DIAMETER_SHARES[0], most=DESIGN_DIAMETER_SHARES[1])
    if not measured:
        yield note("hob_search")
    yield note("holding", percent=100 * LOST_SHARE)


def _warnings(
    before: ModelRating, after: ModelRating, best: HobTrial, measured: Sequence[MeasuredFlank] | None, keep_signs: bool
) -> Iterator[Note]:
    if measured:
        if len(measured) == 1:
            yield note("one_flank_recovered", flank=measured[0].flank.value)
        if best.misfit_um and best.misfit_um > GOOD_RECOVERY_UM:
            yield note("poor_recovery", misfit_um=best.misfit_um)
        return
    if after.allowable_torque_nm < before.allowable_torque_nm:
        yield note("hob_carries_less")
    else:
        yield from rated_torque_lost(before, after)
    yield from relief_before(before)
    if len(after.error_cases) == 1:
        yield note("hob_without_errors")
    elif keep_signs:
        yield note("hob_suits_errors")
