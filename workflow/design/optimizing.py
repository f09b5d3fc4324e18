"""`optimize`: the relief that gives a model its highest allowable torque, and the ratings before and after."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice
from pathlib import Path

from ...catalog.exchange.resolving import ResolvedModel, resolve_model
from ...catalog.records import ModelRecord
from ...catalog.store.catalog import open_catalog
from ...templates.messages import Note, note
from ..assessment.error_cases import fitting_errors, own_cases, worst_first
from ..assessment.gearbox import allowable_limits
from ..assessment.models.inputs import rating_inputs, with_errors
from ..assessment.models.measured_errors import error_sources, with_typical
from ..assessment.models.results import ModelRating
from ..assessment.task import RatingInputs
from ..errors import InputError
from ..mechanics.design.effort import Effort, RunBatch, Search, effort_of
from ..mechanics.design.relief_search import ReliefTask, best_relief, transmission_error_um
from ..mechanics.errors import require_within
from ..mechanics.spiroid.geometry.feasibility import require_feasible
from ..mechanics.spiroid.geometry.gear import NOMINAL, Errors, Flank, Gear
from ..mechanics.spiroid.loading.settings import Grid, Settings
from ..mechanics.spiroid.rating.duty import Duty
from ..mechanics.spiroid.rating.load_case import require_duty
from ..mechanics.tolerances.bands import ErrorBands, other_signs
from ..mechanics.tolerances.tolerance import Tolerance, ordered
from ..presenting.output import require_ending
from ..rounding import significant
from ..running.long_run import Runner
from ..running.ratings.rate import RatingOptions, solve_rating, with_options
from .records import optimized_record, renamed, write_optimized
from .reserves import ToleranceCost, tolerance_costs

DEFAULT_TRANSMISSION_MODULES = 0.01
GOVERNING_CASES = 4  # for w_p and for root stress, on each flank
TRANSMISSION_RANGE_UM = (1.0, 5000.0)


@dataclass(frozen=True)
class State:
    rating: ModelRating  # its `flanks` hold the relief
    transmission_error_um: dict[Flank, float]
    gear: Gear = field(metadata={"json": False})


@dataclass(frozen=True)
class Optimization:
    designation: str
    passed: bool  # the transmission error is within its limit, and no check fails after
    gain: float  # the allowable torque after, over that before
    contact_gain: float
    bending_gain: float
    grid: Grid  # of both ratings
    transmission_error_limit_um: float
    before: State
    after: State
    model: ModelRecord | None  # what the file holds; None if the limit on transmission error is not met
    path: Path | None  # None if no file was written
    assumptions: tuple[Note, ...]  # with those of the rating after
    warnings: tuple[Note, ...]
    source: ResolvedModel = field(metadata={"json": False})
    tolerance_costs: tuple[ToleranceCost, ...] = ()  # the costliest first

    @property
    def capped_by_bending(self) -> bool:
        return self.after.rating.governed_by == "bending" and round(self.contact_gain, 2) > round(self.gain, 2)


def optimize(
    model: str | Path,
    *,
    output: Path | None = None,
    designation: str | None = None,
    max_transmission_error_um: float | None = None,
    wp_limit_um: float | None = None,
    nominal: bool = False,
    errors_um: Mapping[str, float] | None = None,
    tolerances: Sequence[Tolerance] = (),
    scaled_errors: bool = False,
    keep_signs: bool = False,
    search: str | Effort = Search.NORMAL,
    grid: str = Grid.FINE,
    runner: Runner | None = None,
    db: Path | None = None,
) -> Optimization:
    """The relief that gives a model its highest allowable torque within `max_transmission_error_um`, in µm.

    The errors are the model's own, or else typical ones, unless `nominal`, `errors_um` (µm), `tolerances` or
    `scaled_errors` says otherwise. They count with either sign, unless `keep_signs`. `wp_limit_um` (µm) is that of
    `rate`; `search`, `grid` and `runner` are those of `size`. `output` is a model file for the result, under the new
    `designation` if one is given.

    Returns the ratings `before` and `after`, with the relief in µm in their `flanks`, and the `gain`: the ratio of
    their allowable torques. `tolerance_costs` estimates what halving each error would gain.

    >>> result = api.optimize("RZAM-S-500", nominal=True, search="quick", grid="coarse")
    >>> result.gain >= 1, max(result.after.transmission_error_um.values()) <= result.transmission_error_limit_um
    (True, True)
    """
    effort = effort_of(search)
    run = (runner or Runner()).map
    if max_transmission_error_um is not None:
        require_within("max_transmission_error_um", max_transmission_error_um, *TRANSMISSION_RANGE_UM)
    if output:
        require_ending(output, [".toml"])
    options = RatingOptions(wp_limit_um=wp_limit_um, nominal=nominal, errors_um=errors_um, grid=grid)
    source, inputs = search_inputs(
        model, options, tolerances=tolerances, scaled_errors=scaled_errors, keep_signs=keep_signs, db=db
    )
    name, record = source.record.designation, renamed(source.record, designation)
    require_feasible(inputs.gear, *inputs.error_cases)

    error_before_um = _transmission_errors_um(inputs)
    limit_um = max_transmission_error_um or default_transmission_limit_um(inputs)
    gear = with_best_relief(inputs, limit_um, effort, run)

    found = replace(inputs, gear=gear)
    rated = run(with_worst_signs, {"after": (found,), "before": (inputs,)})
    ratings = run(solve_rating, {stage: (name, each) for stage, each in rated.items()})
    before = State(ratings["before"], error_before_um, inputs.gear)
    after = State(ratings["after"], _transmission_errors_um(found), gear)
    no_gain = after.rating.allowable_torque_nm <= before.rating.allowable_torque_nm
    if _within(before, limit_um) and (no_gain or not _within(after, limit_um)):
        after = before
    within = _within(after, limit_um)
    record = optimized_record(
        record, after.gear, replace(rated["before" if after is before else "after"], gear=inputs.gear), wp_limit_um
    )
    if within and output:
        write_optimized(record, output, model, before.rating.allowable_torque_nm, after.rating)
    return Optimization(
        designation=name,
        passed=within and after.rating.passed is not False,
        gain=after.rating.allowable_torque_nm / before.rating.allowable_torque_nm,
        contact_gain=after.rating.contact_limit_nm / before.rating.contact_limit_nm,
        bending_gain=after.rating.bending_limit_nm / before.rating.bending_limit_nm,
        grid=inputs.settings.grid,
        transmission_error_limit_um=limit_um,
        before=before,
        after=after,
        model=record if within else None,
        path=output if within else None,
        assumptions=tuple(_assumptions(after, limit_um if max_transmission_error_um is None else None)),
        warnings=(*_warnings(before, after, limit_um), *after.rating.warnings),
        source=source,
        tolerance_costs=costs_of(replace(inputs, gear=after.gear), after.rating, run),
    )


def search_inputs(
    model: str | Path,
    options: RatingOptions,
    *,
    tolerances: Sequence[Tolerance],
    scaled_errors: bool,
    keep_signs: bool,
    db: Path | None,
) -> tuple[ResolvedModel, RatingInputs]:
    """Return the model, and its inputs with the errors under which its relief is sought.

    Their worst signs are added as assumed cases. For a gear without errors, those of the typical errors are.
    """
    if sum(map(bool, (scaled_errors, tolerances, options.get("nominal") or options.get("errors_um")))) > 1:
        raise InputError("scaled errors or tolerances take the place of all others: ask for one kind")
    with open_catalog(db) as catalog:
        source = resolve_model(catalog, model)
        models = catalog.models() if scaled_errors else []
    inputs = with_options(rating_inputs(source), **options)
    inputs = _with_scaled_errors(inputs, source, models) if scaled_errors else inputs
    inputs = with_errors(inputs, {}, ordered(tolerances)) if tolerances else inputs
    require_duty(inputs.duty)
    cases = inputs.error_cases
    if not bands_of(inputs).worst and not options.get("nominal"):
        cases = fitting_errors(inputs.gear, inputs.typical_errors, ())
    if keep_signs or not (reversed_signs := other_signs(cases)):
        return source, inputs
    return source, replace(
        inputs,
        error_cases=(*inputs.error_cases, *reversed_signs),
        assumed_cases=(*inputs.assumed_cases, *(each.name for each in reversed_signs)),
        assumptions=(*inputs.assumptions, note("either_sign")),
    )


def bands_of(inputs: RatingInputs) -> ErrorBands:
    return ErrorBands.of(inputs.error_cases, inputs.tolerances)


def searched_cases(inputs: RatingInputs) -> tuple[Errors, ...]:
    """Return the exact gear and its error cases, without those that lie between others with either sign."""
    if any(each.key == "either_sign" for each in inputs.assumptions):
        return NOMINAL, *bands_of(inputs).worst
    return own_cases(inputs)


def with_worst_signs(inputs: RatingInputs) -> RatingInputs:
    """Return the inputs with only those of the reversed signs that govern this gear, since each case takes memory."""
    worst = bands_of(inputs).worst
    signs = [each for each in inputs.error_cases if each.name in inputs.assumed_cases and each in worst]
    if len(signs) <= GOVERNING_CASES:
        return inputs
    idle = set(signs) - set(islice(worst_first(inputs.gear, signs, inputs.duty.wp_limit_um), GOVERNING_CASES))
    return replace(inputs, error_cases=tuple(each for each in inputs.error_cases if each not in idle))


def costs_of(inputs: RatingInputs, rating: ModelRating, run: RunBatch) -> tuple[ToleranceCost, ...]:
    """Return what halving each error would add to the allowable torque."""
    duty = Duty(rating.allowable_torque_nm, None, inputs.duty.wp_limit_um)
    return tolerance_costs(inputs.gear, bands_of(inputs), duty, run)


def with_best_relief(inputs: RatingInputs, transmission_limit_um: float, effort: Effort, run: RunBatch) -> Gear:
    cases, gear = searched_cases(inputs), inputs.gear
    rough = run(allowable_limits, {0: (replace(inputs, settings=Settings(Grid.COARSE)),)})[0]
    start_nm = math.sqrt(rough.contact_limit_nm * rough.bending_limit_nm)
    for flank in Flank:
        task = ReliefTask(inputs.gear, flank, cases, inputs.duty.wp_limit_um, transmission_limit_um)
        gear = gear.with_relief(flank, best_relief(task, start_nm, effort, run))
    return gear


def _with_scaled_errors(inputs: RatingInputs, source: ResolvedModel, models: list[ModelRecord]) -> RatingInputs:
    outer_mm = inputs.gear.geometry.wheel_outer_diameter_mm
    sources = with_typical(error_sources(models, source.family.name if source.family else None, outer_mm))
    inputs = with_errors(inputs, {each.production.at(outer_mm): "scaled" for each in sources})
    kept = (each for each in inputs.assumptions if each.key != "errors_not_own")
    return replace(inputs, assumptions=(*kept, *(each.note for each in sources)))


def _transmission_errors_um(inputs: RatingInputs) -> dict[Flank, float]:
    return {flank: transmission_error_um(inputs.gear, flank, searched_cases(inputs)) for flank in Flank}


def default_transmission_limit_um(inputs: RatingInputs) -> float:
    """Return the usual limit on transmission error, but never less than what the gear has already."""
    usual_um = 1000 * DEFAULT_TRANSMISSION_MODULES * inputs.gear.geometry.axial_module_mm
    return float(math.ceil(max(usual_um, *_transmission_errors_um(inputs).values())))


def rated_torque_lost(before: ModelRating, after: ModelRating) -> Iterator[Note]:
    old_nm, new_nm = (significant(each.rated_torque_nm or 0, down=True) for each in (before, after))
    if new_nm < old_nm:
        yield note("rated_torque_lost", before_nm=old_nm, after_nm=new_nm)


def relief_before(before: ModelRating) -> Iterator[Note]:
    """Warn of a gain over a relief that no real gear is known to have."""
    if any(facts.relief_assumed for facts in before.flanks):
        yield note("before_is_assumed")
    if any(facts.relief_unconfirmed for facts in before.flanks):
        yield note("before_is_variant")


def _within(state: State, limit_um: float) -> bool:
    return max(state.transmission_error_um.values()) <= limit_um


def _assumptions(after: State, default_limit_um: float | None) -> Iterator[Note]:
    yield note("transmission_error")
    if default_limit_um is not None:
        yield note("transmission_limit_default", limit_um=default_limit_um)
    for facts in after.rating.flanks:
        if facts.undercut_share > 0:
            yield note("undercut_kept", flank=facts.flank.value, depth_um=round(facts.undercut_relief_um))
    yield note("local_search")
    yield from (each for each in after.rating.assumptions if each.key != "relief_given")


def _warnings(before: State, after: State, limit_um: float) -> Iterator[Note]:
    for flank, error_um in after.transmission_error_um.items():
        if error_um > limit_um:
            yield note("transmission_over_limit", flank=flank.value, limit_um=limit_um, reached_um=error_um)
    if after is before:
        yield note("relief_kept")
        return
    unmet = {check.name for check in before.rating.checks if not check.passed}
    if any(not check.passed and check.name not in unmet for check in after.rating.checks):
        yield note("check_lost")
    yield from rated_torque_lost(before.rating, after.rating)
    yield from relief_before(before.rating)
    yield note("relief_must_be_made" if len(after.rating.error_cases) > 1 else "optimized_without_errors")
    yield note("only_the_mesh")
