"""`size`: the smallest wheel that passes the checks at a torque and a ratio."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

from ....catalog.exchange.model_file import write_model_file
from ....catalog.exchange.resolving import ResolvedModel, resolve_record
from ....catalog.kinds import FAMILY, MATERIAL
from ....catalog.names import name_key
from ....catalog.notation.prose import Origin
from ....catalog.records import GearRecord, ModelRecord
from ....catalog.store.catalog import Catalog, open_catalog
from ....catalog.validation import validated
from ....templates.messages import Message, Note, note
from ...assessment.checks import Check
from ...assessment.models.inputs import DEFAULT_MATERIAL, given_errors, material_of, rating_inputs
from ...assessment.models.measured_errors import error_sources, with_typical
from ...assessment.models.results import ModelRating
from ...assessment.verdict import Verdict
from ...errors import InputError
from ...mechanics.design.completion import EXACT_SHARE, tooth_counts
from ...mechanics.design.effort import Effort, Search, effort_of
from ...mechanics.design.proportions import PartialGeometry, ratio_of
from ...mechanics.design.sizing.limits import drawing_diameters_mm
from ...mechanics.design.sizing.search import first_diameter_mm, search_sizes
from ...mechanics.design.sizing.space import SizeSpace, size_space
from ...mechanics.spiroid.geometry.gear import Errors, Flank, Geometry, ProductionErrors, Relief
from ...mechanics.spiroid.loading.settings import Grid, Settings, choice
from ...mechanics.spiroid.rating.assumptions import RatedFlank
from ...mechanics.spiroid.rating.duty import DEFAULT_WP_LIMIT_UM, MANUAL_WP_LIMIT_UM, Duty
from ...mechanics.spiroid.rating.load_case import require_duty
from ...mechanics.tolerances.tolerance import Tolerance, ordered
from ...presenting.output import require_ending
from ...running.long_run import Runner
from ...running.ratings.estimate import part_geometry, published_geometries
from ...running.ratings.rate import solve_check, solve_rating
from ...running.versions import solver_version
from ..records import error_records, hob_record, relief_record, tolerances_record
from ..reserves import SizeStep, ToleranceCost, tolerance_costs, torque_by_diameter
from ..stock import Stock, read_stock, stock_assumptions, stock_hob
from .choice import CheckedSize, choose_size
from .request import SizeRequest
from .shaft_proposal import ShaftProposal, propose_shaft, shaft_warnings
from .stock_size import sized_for_stock

NEIGHBOURS_EACH_SIDE = 3


@dataclass(frozen=True)
class FamilyRow:
    designation: str
    new: bool
    max_torque_nm: float  # declared; for the new size, asked for
    ratio: float | None
    center_distance_mm: float | None
    wheel_outer_diameter_mm: float
    torque_density_nm_per_dm3: float  # the torque over the cube of the wheel's diameter


def family_rows(new: ModelRecord, models: Sequence[ModelRecord]) -> tuple[FamilyRow, ...]:
    """Place the new size between its neighbours in torque, among all models if it has no family."""
    others = [model for model in models if new.family in (None, model.family)]
    rows = sorted(
        (
            FamilyRow(
                model.designation,
                model is new,
                torque_nm,
                ratio_of(part_geometry(model.gear)),
                model.gear.center_distance_mm,
                outer_mm,
                torque_nm / (outer_mm / 100) ** 3,
            )
            for model in (*others, new)
            if (torque_nm := model.max_torque_nm) and (outer_mm := model.gear.wheel_outer_diameter_mm)
        ),
        key=lambda row: row.max_torque_nm,
    )
    place = next(index for index, row in enumerate(rows) if row.new)
    return tuple(rows[max(place - NEIGHBOURS_EACH_SIDE, 0) : place + NEIGHBOURS_EACH_SIDE + 1])


def density_over_neighbours(rows: Sequence[FamilyRow]) -> float:
    """Return the new size's torque density over the highest of the others, or 0 if there are none."""
    new, built = ([row.torque_density_nm_per_dm3 for row in rows if row.new is wanted] for wanted in (True, False))
    return new[0] / max(built) if built else 0.0


UNUSUAL_DENSITY = 1.15


@dataclass(frozen=True)
class Design:
    geometry: Geometry
    right_relief: Relief
    left_relief: Relief
    passed: bool
    grid: Grid
    tightest_check: Check


@dataclass(frozen=True)
class Sizing:
    """The checks are those of `design`. If it has not passed, nothing does, and it is the nearest miss."""

    passed: bool
    verdict: Verdict | None
    rated_torque_nm: float | None  # None for a nearest miss
    rated_by: str | None
    rated_margin: float | None
    not_rated: tuple[str, ...]
    max_torque_nm: float | None
    peak_torque_nm: float | None
    wp_limit_um: float
    checks: tuple[Check, ...]
    flanks: tuple[RatedFlank, ...]
    error_cases: tuple[Errors, ...]
    assumptions: tuple[Note, ...]
    warnings: tuple[Note, ...]
    designation: str
    design: Design
    next_smaller: Design | None  # the same proportions one step down
    runners_up: tuple[Design, ...]
    held_by: str | None  # the fixed value or limit that keeps a passing wheel from being smaller
    blocked_by: str | None  # the one that keeps a failing wheel from being larger
    estimated_needed_diameter_mm: float | None  # without that limit
    family: tuple[FamilyRow, ...]
    model: ModelRecord | None  # what the file holds
    path: Path | None  # None if no file was written
    solver_version: str
    shaft: ShaftProposal | None = None  # None if nothing passes
    tolerance_costs: tuple[ToleranceCost, ...] = ()  # the costliest first
    by_diameter: tuple[SizeStep, ...] = ()


def size(
    request: SizeRequest,
    *,
    output: Path | None = None,
    errors_um: Mapping[str, float] | None = None,
    tolerances: Sequence[Tolerance] = (),
    stock: Path | str | None = None,
    search: str | Effort = Search.NORMAL,
    grid: str = Grid.FINE,
    runner: Runner | None = None,
    db: Path | None = None,
) -> Sizing:
    """The smallest wheel that passes the checks at the torques and ratio of the `request`.

    `errors_um`, in µm, such as {"lead": 120}, or the shop's `tolerances` replace the errors scaled from measured gears.
    Errors count with either sign. `search` is quick, normal or thorough, and `grid` is that of the final checks. The
    model file `output` is written only if a gear passes. With `stock`, a list of hobs, the gear is fitted to one of
    them. `runner` says where the work runs.

    Returns the `design` (geometry in mm, relief in µm) with its `checks`, `verdict` and `rated_torque_nm`, the
    `next_smaller` size, the `runners_up` and a proposed `shaft` with the static ratings, in N, that its bearings need.
    `tolerance_costs` and `by_diameter` estimate what a tighter tolerance or a larger wheel would gain.

    >>> request = api.SizeRequest(torque_nm=1000, ratio=46, outer_diameter_mm=175)
    >>> result = api.size(request, errors_um={"lead": 40}, search="quick", grid="coarse")
    >>> result.passed, result.design.geometry.wheel_teeth
    (True, 46)
    """
    effort = effort_of(search)
    confirming_grid, run = choice(Grid, grid), (runner or Runner()).map
    if output:
        require_ending(output, [".toml"])
    blank, models, duty, spaces, listed, assumed = sizing_task(request, errors_um, tolerances, stock, db)
    # Before a hob, the free relief only gives the proportions.
    best, *others = choose_size(
        search_sizes(spaces, duty, effort, run), duty, Grid.COARSE if listed else confirming_grid, run
    )
    tool = None
    if listed and best.found.passes:
        hobs = [stock_hob(each, best.gear.geometry) for each in listed.hobs]
        index, best = sized_for_stock(best, hobs, request.limits, duty, effort, confirming_grid, run)
        others, tool = [], listed.hobs[index]
        assumed += [note("worm_fitted", name=str(tool.name)), *stock_assumptions(tool)]

    record = _sized_record(blank.record, best, tool.name if tool else None, "given" if errors_um else "scaled")
    # The assessment is that of the file as `rate` will read it, which takes the normal grid unasked.
    settings = Settings(Grid.COARSE if best.grid is Grid.COARSE else Grid.NORMAL if best.found.passes else best.grid)
    inputs = replace(rating_inputs(replace(blank, record=record)), settings=settings)
    rating = run(solve_rating if best.found.passes else solve_check, {0: (record.designation, inputs)})[0]
    rated = rating if isinstance(rating, ModelRating) else None
    passed = best.found.passes and rating.verdict is Verdict.PASSES
    shaft = run(propose_shaft, {0: (inputs,)})[0] if passed else None
    if shaft and output:
        heading = f"Made by `spiroid size`: it passes every check on the {best.grid} grid, solver {solver_version()}."
        write_model_file(record, output, comments=[heading])
    family = family_rows(record, models) if passed else ()
    least, most = best.candidate.space.bounds
    at_least = best.outer_mm == drawing_diameters_mm(least, most)[0]
    bands_at = best.candidate.space.bands
    rated_nm = rated.rated_torque_nm if rated and passed else None
    said = ("relief_given", "errors_not_own", *(each.key for each in assumed))
    return Sizing(
        passed=passed,
        verdict=rating.verdict,
        rated_torque_nm=rated.rated_torque_nm if rated else None,
        rated_by=rated.rated_by if rated else None,
        rated_margin=rated.rated_margin if rated else None,
        not_rated=rating.not_rated,
        max_torque_nm=record.max_torque_nm,
        peak_torque_nm=record.peak_torque_nm,
        wp_limit_um=duty.wp_limit_um,
        checks=rating.checks if request.margin and passed else best.found.mesh,
        flanks=rating.flanks,
        error_cases=rating.error_cases,
        assumptions=(
            *assumed,
            *_assumptions(request, best),
            *([note("shaft_proposed")] if shaft else ()),
            *(each for each in rating.assumptions if each.key not in said),
        ),
        warnings=(
            *(listed.warnings if listed else ()),
            *_warnings(request, best, family),
            *(shaft_warnings(shaft) if shaft else ()),
            *rating.warnings,
        ),
        designation=record.designation,
        design=_design(best),
        next_smaller=_design(best.smaller) if best.smaller else None,
        runners_up=tuple(_design(other) for other in others),
        held_by=least.cause if passed and at_least else None,
        blocked_by=None if passed else "stock" if tool else most.cause,
        estimated_needed_diameter_mm=None if passed or tool else max(best.candidate.needed_mm, best.outer_mm + 1),
        family=family,
        model=record if passed else None,
        path=output if passed else None,
        solver_version=solver_version(),
        shaft=shaft,
        tolerance_costs=tolerance_costs(best.gear, bands_at(best.outer_mm), duty, run) if passed else (),
        by_diameter=torque_by_diameter(best.gear, bands_at, duty, rated_nm, run) if rated_nm else (),
    )


class SizingTask(NamedTuple):
    blank: ResolvedModel
    models: list[ModelRecord]  # of the catalog
    duty: Duty  # with the margin
    spaces: list[SizeSpace]  # one for each count of starts and teeth
    stock: Stock | None
    assumed: list[Note]


def sizing_task(
    request: SizeRequest,
    errors_um: Mapping[str, float] | None,
    tolerances: Sequence[Tolerance],
    stock: Path | str | None,
    db: Path | None,
) -> SizingTask:
    """Read what a request refers to, and refuse what contradicts itself."""
    if stock and request.limits.fixed != PartialGeometry():
        raise InputError(
            "with a stock list the hob sets the gear's dimensions: give limits, and fix none but the starts"
        )
    if errors_um and tolerances:
        raise InputError("give errors or tolerances, not both: an error counts with either sign, as a tolerance does")
    listed = read_stock(Path(stock)) if stock else None
    with open_catalog(db) as catalog:
        models = catalog.models()
        blank = blank_model(catalog, request, models)
    duty, assumed = duty_of(request, blank)
    production = [ProductionErrors(given_errors(errors_um, None))] if errors_um else []
    if not (errors_um or tolerances):
        sources = with_typical(error_sources(models, blank.record.family, first_diameter_mm(duty)))
        production = [source.production for source in sources]
        assumed += [source.note for source in sources]
    material = material_of(blank.wheel_material)
    spaces = [
        size_space(counts, request.limits, published_geometries(), material, production, ordered(tolerances))
        for counts in _tooth_counts(request, listed)
    ]
    assumed += [note("margin", percent=100 * request.margin)] if request.margin else []
    return SizingTask(blank, models, duty.scaled(1 + request.margin), spaces, listed, assumed)


def blank_model(catalog: Catalog, request: SizeRequest, models: Sequence[ModelRecord]) -> ResolvedModel:
    """Return the new model without its gear. A designation that is made up here is none that the catalog has."""
    family = catalog.record(FAMILY, request.family).name if request.family is not None else None
    material = catalog.record(MATERIAL, request.material).name if request.material is not None else None
    designation, taken = f"{family or 'NEW'}-{request.torque_nm:.0f}", {name_key(each.designation) for each in models}
    while name_key(designation) in taken:
        designation += "-new"
    fields = {
        "designation": designation if request.designation is None else request.designation,
        "family": family,
        "max_torque_nm": request.torque_nm,
        "peak_torque_nm": request.peak_nm,
        "wp_limit_um": request.wp_limit_um,
        "source": "spiroid size",
        "gear": {
            "material": material
            or next((m.name for m in catalog.records(MATERIAL) if m.name == DEFAULT_MATERIAL), None)
        },
    }
    # A test of the gearbox that had this designation before says nothing of a gear that is yet to be designed.
    return replace(resolve_record(catalog, validated(ModelRecord, fields, Message("the new size"))), tests=())


def duty_of(request: SizeRequest, blank: ResolvedModel) -> tuple[Duty, list[Note]]:
    family = blank.family
    assumed = [] if request.peak_torque_nm else [note("peak_assumed")]
    assumed += [] if request.material else [note("material_assumed", name=DEFAULT_MATERIAL)]
    limit_um = request.wp_limit_um or (family.wp_limit_um if family else None)
    if limit_um is None:
        limit_um = MANUAL_WP_LIMIT_UM if family and family.drive == "manual" else DEFAULT_WP_LIMIT_UM
        assumed.append(note("wp_limit_default", limit_um=limit_um))
    duty = Duty(request.torque_nm, request.peak_nm, limit_um)
    require_duty(duty)
    return duty, assumed


def _tooth_counts(request: SizeRequest, listed: Stock | None) -> list[tuple[int, int]]:
    """Return the counts of starts and teeth that a hob in stock can cut or, if there are none, all that fit."""
    possible = tooth_counts(request.ratio, request.starts)
    in_stock = {hob.starts for hob in listed.hobs} if listed else {None}
    return [counts for counts in possible if in_stock & {None, counts[0]}] or possible


def _sized_record(blank: ModelRecord, sized: CheckedSize, hob_name: str | None, origin: Origin) -> ModelRecord:
    gear, hob = sized.gear, sized.gear.geometry.hob
    return blank.replace(
        gear=GearRecord(
            **vars(replace(gear.geometry, hob=None)),
            material=blank.gear.material,
            right=None if hob else relief_record(gear, Flank.RIGHT),
            left=None if hob else relief_record(gear, Flank.LEFT),
            errors=error_records(sized.error_cases, origin, "used in sizing"),
            tolerances=tolerances_record(sized.candidate.space.tolerances),
        ).replace(hob=hob and hob_record(gear.geometry, hob, hob_name))
    )


def _design(sized: CheckedSize) -> Design:
    gear = sized.gear
    return Design(
        gear.geometry,
        gear.relief(Flank.RIGHT),
        gear.relief(Flank.LEFT),
        sized.found.passes,
        sized.grid,
        sized.tightest,
    )


def _assumptions(request: SizeRequest, sized: CheckedSize) -> Iterator[Note]:
    yield note("proportions")
    if sized.error_cases:
        yield note("either_sign")
    if request.bore_mm and (hub_mm := request.limits.hub_diameter_mm):
        yield note("hub", hub_mm=hub_mm, bore_mm=request.bore_mm)
    yield note("local_search")


def _warnings(request: SizeRequest, sized: CheckedSize, family: Sequence[FamilyRow]) -> Iterator[Note]:
    if sized.found.passes:
        yield note("relief_must_be_made")
    yield from size_warnings(request, sized.gear.geometry, family)


def size_warnings(request: SizeRequest, geometry: Geometry, family: Sequence[FamilyRow]) -> Iterator[Note]:
    if abs(geometry.ratio / request.ratio - 1) > EXACT_SHARE:
        counts = {"teeth": geometry.wheel_teeth, "starts": geometry.worm_starts}
        yield note("ratio_differs", actual=geometry.ratio, asked=request.ratio, **counts)
    if (times := density_over_neighbours(family)) > UNUSUAL_DENSITY:
        yield note("denser_than_built", times=times)
