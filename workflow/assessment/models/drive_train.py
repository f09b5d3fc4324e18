"""A gearbox from its input shaft to the valve: ratio, efficiency, input torque and handwheel. Solves nothing."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import StrEnum
from functools import partial
from typing import TYPE_CHECKING, Literal

from ....catalog.records import GearRecord, ModelRecord, StageRecord
from ....catalog.type_tests import TypeTestRecord
from ...errors import InputError
from ...mechanics.spiroid.geometry.gear import Flank

if TYPE_CHECKING:
    from ....catalog.exchange.resolving import ResolvedModel
    from .results import ModelRating

RIM_PULL_LIMIT_N = 360.0
RIM_PULL_LIMIT_RANGE_N = (10.0, 5000.0)
HANDWHEEL_DIAMETERS_MM = (100, 125, 160, 200, 250, 315, 400, 500, 630, 800, 1000)  # the R10 series
LEAST_ADVANTAGE = 1e-9  # a record may hold a figure such as 1e-320, by which nothing can be divided
Source = Literal["mesh", "gearbox", "catalog", "bench"]  # gearbox: the mesh with its bearings and seals


class Basis(StrEnum):
    DECLARED = "declared"
    CALCULATED = "calculated"
    ESTIMATED = "estimated"  # calculated from guessed geometry
    MEASURED = "measured"


@dataclass(frozen=True)
class Value:
    value: float
    basis: Basis


@dataclass(frozen=True)
class Efficiency(Value):
    source: Source
    input_losses_unknown: bool = False


@dataclass(frozen=True)
class Stage:
    name: str | None
    kind: str  # spiroid, planetary, cylindrical or ball
    ratio: Value | None


@dataclass(frozen=True)
class Stroke:
    """In each direction the input torque and the pull follow from the lowest efficiency that is known."""

    flank: Flank
    efficiencies: tuple[Efficiency, ...]  # of the whole train, at most one from each source
    efficiency: Efficiency | None  # None too where a declared advantage takes its place
    mesh_only: bool  # `efficiency` leaves out bearings and seals, so the real torque and pull can be higher
    mechanical_advantage: Value | None
    input_torque_nm: Value | None
    rim_pull_n: Value | None
    self_locking: bool | None  # calculated with the rating's friction
    # From rest, where bearings or seals are given: the calculated efficiency, or `efficiency` if that is lower.
    breakaway_efficiency: Efficiency | None = None
    breakaway_input_torque_nm: Value | None = None
    breakaway_rim_pull_n: Value | None = None


@dataclass(frozen=True)
class DriveTrain:
    stages: tuple[Stage, ...]  # from the input to the output
    ratio: Value | None
    travel_deg: float  # 90 for a quarter-turn family, otherwise one turn of the output
    input_turns: Value | None  # over that travel
    output_torque_nm: float | None
    opening: Stroke
    closing: Stroke
    handwheel_diameter_mm: Value | None  # the model's, else the tested one, else the smallest standard one that serves
    handwheel_needed_mm: Value | None  # for the limit on the rim pull
    rim_pull_limit_n: float
    rim_pull_exceeded: bool | None
    input_losses_unknown: bool  # the input stage counts as lossless, so the real torque and pull are higher


def require_rim_pull_limit(limit_n: float) -> None:
    low, high = RIM_PULL_LIMIT_RANGE_N
    if not low <= limit_n <= high:
        raise InputError(
            "the limit on the rim pull must be from {low:g} to {high:g} N, not {limit_n:g}",
            low=low,
            high=high,
            limit_n=limit_n,
        )


def drive_train(
    model: "ResolvedModel",
    rating: "ModelRating | None" = None,
    tests: Sequence[TypeTestRecord] = (),
    *,
    input_rating: "ModelRating | None" = None,
    torque_nm: float | None = None,
    rim_pull_limit_n: float = RIM_PULL_LIMIT_N,
    with_declared: bool = False,
) -> DriveTrain:
    """Work out the drive at `torque_nm`, or the declared maximum. `input_rating` is that of a spiroid input stage.

    `with_declared` counts the declared advantage, input torque and turns too; the audit must not, as it checks them.
    """
    require_rim_pull_limit(rim_pull_limit_n)
    record = model.record
    stages, ratio = stages_and_ratio(model)
    travel_deg = 90.0 if model.family and model.family.motion == "quarter-turn" else 360.0
    torque_nm = record.max_torque_nm if torque_nm is None else torque_nm

    known = {flank: tuple(_efficiencies(model, rating, input_rating, tests, flank, torque_nm)) for flank in Flank}
    lowest = {flank: min(known[flank], key=lambda found: found.value, default=None) for flank in Flank}
    advantage = {flank: _scaled(lowest[flank], ratio.value if ratio else None) for flank in Flank}
    turns = _scaled(ratio, travel_deg / 360)
    if with_declared and turns is None and record.handwheel_turns and travel_deg == 90:
        turns = Value(record.handwheel_turns, Basis.DECLARED)
    if with_declared and (declared := _declared_advantage(record, ratio)):
        for flank, found in advantage.items():
            if found is None or declared.value < found.value:
                advantage[flank], lowest[flank] = declared, None
    input_nm = {flank: _input_torque(torque_nm, advantage[flank]) for flank in Flank}
    hardest_nm = max(filter(None, input_nm.values()), key=lambda torque: torque.value, default=None)
    needed_mm = _scaled(hardest_nm, 2000 / rim_pull_limit_n)
    wheel_mm = _handwheel(record.handwheel_diameter_mm, tests, needed_mm)

    def stroke(flank: Flank) -> Stroke:
        efficiency = lowest[flank]
        starting = next(_with_bearings(model, rating, input_rating, flank, "breakaway", torque_nm), None)
        starting = starting and min(starting, *known[flank], key=lambda found: found.value)
        start_nm = _input_torque(torque_nm, _scaled(starting, ratio.value if ratio else None))
        start_nm = start_nm and max(start_nm, input_nm[flank] or start_nm, key=lambda torque: torque.value)
        is_partial = rating is not None and not all(each.complete for each in rating.gearbox_efficiency)
        return Stroke(
            flank=flank,
            efficiencies=known[flank],
            efficiency=efficiency,
            mesh_only=efficiency is not None
            and efficiency.source in (("mesh", "gearbox") if is_partial else ("mesh",)),
            mechanical_advantage=advantage[flank],
            input_torque_nm=input_nm[flank],
            rim_pull_n=_scaled(input_nm[flank], 2000 / wheel_mm.value if wheel_mm else None),
            self_locking=_self_locking(model, rating, input_rating, flank),
            breakaway_efficiency=starting,
            breakaway_input_torque_nm=start_nm,
            breakaway_rim_pull_n=_scaled(start_nm, 2000 / wheel_mm.value if wheel_mm else None),
        )

    return DriveTrain(
        stages=stages,
        ratio=ratio,
        travel_deg=travel_deg,
        input_turns=turns,
        output_torque_nm=torque_nm,
        opening=stroke(Flank.RIGHT),
        closing=stroke(Flank.LEFT),
        handwheel_diameter_mm=wheel_mm,
        handwheel_needed_mm=needed_mm,
        rim_pull_limit_n=rim_pull_limit_n,
        rim_pull_exceeded=needed_mm.value > wheel_mm.value if needed_mm and wheel_mm else None,
        input_losses_unknown=any(found.input_losses_unknown for found in lowest.values() if found),
    )


def stages_and_ratio(model: "ResolvedModel") -> tuple[tuple[Stage, ...], Value | None]:
    """Return the stages from the input on, and the ratio of them all."""
    stages = tuple(_stage(stage) for stage in (model.input_stage, model.record.gear) if stage is not None)
    if len(stages) == 1 and stages[0].ratio:
        return stages, stages[0].ratio
    return stages, _ratio([stage.ratio.value if stage.ratio else None for stage in stages], model.record.overall_ratio)


def measured_efficiencies(test: TypeTestRecord, flank: Flank) -> tuple[float, ...]:
    """Return a flank's running and static readings together."""
    return (*getattr(test, f"efficiency_{flank}_running"), *getattr(test, f"efficiency_{flank}_static"))


def _result_basis(source: Value) -> Basis:
    return Basis.ESTIMATED if source.basis is Basis.ESTIMATED else Basis.CALCULATED


def _scaled(source: Value | None, factor: float | None) -> Value | None:
    return Value(source.value * factor, _result_basis(source)) if source and factor else None


def _input_torque(torque_nm: float | None, advantage: Value | None) -> Value | None:
    if not torque_nm or not advantage or advantage.value < LEAST_ADVANTAGE:
        return None
    return Value(torque_nm / advantage.value, _result_basis(advantage))


def _declared_advantage(record: ModelRecord, ratio: Value | None) -> Value | None:
    """Return the lower of the declared one and that of the declared input torque. One above the ratio is a misprint."""
    found = [Value(record.mechanical_advantage, Basis.DECLARED)] if record.mechanical_advantage else []
    if record.input_torque_nm and record.max_torque_nm:
        found.append(Value(record.max_torque_nm / record.input_torque_nm, Basis.CALCULATED))
    possible = (each for each in found if ratio is None or each.value <= ratio.value)
    return min(possible, key=lambda each: each.value, default=None)


def _ratio(factors: Sequence[float | None], declared: float | None) -> Value | None:
    """What the teeth give comes first: a declared ratio may be rounded, or wrong."""
    product = math.prod(factor or 0 for factor in factors)
    if product and product != declared:
        return Value(product, Basis.CALCULATED)
    return Value(declared, Basis.DECLARED) if declared else None


def _stage(stage: GearRecord | StageRecord) -> Stage:
    if isinstance(stage, StageRecord):
        # A negative ratio only reverses the input.
        return Stage(stage.name, stage.kind, Value(abs(stage.ratio), Basis.CALCULATED))
    counted = stage.wheel_teeth / stage.worm_starts if stage.wheel_teeth and stage.worm_starts else None
    return Stage(stage.name, "spiroid", _ratio([counted], stage.ratio))


def _input_efficiency(model: "ResolvedModel", input_rating: "ModelRating | None") -> float | None:
    if isinstance(model.input_stage, StageRecord):
        return model.input_stage.efficiency
    # Which of its flanks opens the valve depends on the assembly, so the worse one counts.
    return min(mesh.efficiency for mesh in input_rating.efficiency) if input_rating else None


def _of_train(
    model: "ResolvedModel",
    input_rating: "ModelRating | None",
    value: float,
    basis: Basis,
    source: Source,
    *,
    whole: bool,
) -> Iterator[Efficiency]:
    """A figure that was found without the input stage is multiplied by that stage's."""
    if whole or model.input_stage is None:
        yield Efficiency(value, basis, source)
    elif first := _input_efficiency(model, input_rating):
        yield Efficiency(first * value, _result_basis(Value(value, basis)), source)
    elif isinstance(model.input_stage, StageRecord):
        # Such a stage loses little. A spiroid one loses too much for the figure to be of any use.
        yield Efficiency(value, basis, source, input_losses_unknown=True)


def _with_bearings(
    model: "ResolvedModel",
    rating: "ModelRating | None",
    input_rating: "ModelRating | None",
    flank: Flank,
    motion: str,
    torque_nm: float | None,
) -> Iterator[Efficiency]:
    for each in rating.gearbox_efficiency if rating else ():
        if rating and (each.flank, each.motion) == (flank, motion):
            value = each.efficiency_at(torque_nm) if torque_nm else each.efficiency
            basis = Basis.ESTIMATED if rating.estimated else Basis.CALCULATED
            yield from _of_train(model, input_rating, value, basis, "gearbox", whole=False)


def _efficiencies(
    model: "ResolvedModel",
    rating: "ModelRating | None",
    input_rating: "ModelRating | None",
    tests: Sequence[TypeTestRecord],
    flank: Flank,
    torque_nm: float | None,
) -> Iterator[Efficiency]:
    record, of_train = model.record, partial(_of_train, model, input_rating)
    if rating:
        mesh = next(mesh.efficiency for mesh in rating.efficiency if mesh.flank == flank)
        yield from of_train(mesh, Basis.ESTIMATED if rating.estimated else Basis.CALCULATED, "mesh", whole=False)
    yield from _with_bearings(model, rating, input_rating, flank, "running", torque_nm)
    if record.efficiency:
        declared_as_two_stage = isinstance(model.input_stage, GearRecord) and record.overall_ratio is not None
        yield from of_train(record.efficiency, Basis.DECLARED, "catalog", whole=declared_as_two_stage)
    on_bench = [
        found
        for test in tests
        for reading in measured_efficiencies(test, flank)
        for found in of_train(reading, Basis.MEASURED, "bench", whole=len(test.ratio) > 1)
    ]
    yield from sorted(on_bench, key=lambda found: found.value)[:1]


def _self_locking(
    model: "ResolvedModel", rating: "ModelRating | None", input_rating: "ModelRating | None", flank: Flank
) -> bool | None:
    if input_rating and all(mesh.self_locking for mesh in input_rating.efficiency):
        return True
    if rating is None:
        return None
    locks = next(mesh.self_locking for mesh in rating.efficiency if mesh.flank == flank)
    # An input stage may hold what the output stage does not.
    return locks if locks or model.input_stage is None else None


def _handwheel(declared_mm: float | None, tests: Sequence[TypeTestRecord], needed_mm: Value | None) -> Value | None:
    if given_mm := next(filter(None, (declared_mm, *(test.handwheel_diameter_mm for test in tests))), None):
        return Value(given_mm, Basis.DECLARED)
    if needed_mm is None:
        return None
    fitting = (size for size in HANDWHEEL_DIAMETERS_MM if size >= needed_mm.value)
    return Value(float(next(fitting, HANDWHEEL_DIAMETERS_MM[-1])), needed_mm.basis)
