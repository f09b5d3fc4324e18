"""From the records of a model's parts to the frozen inputs of their checks."""

import math
from dataclasses import fields, replace
from typing import TYPE_CHECKING, Any, TypeVar

from ....catalog.notation.bolts import read_thread, strengths_mpa
from ....catalog.parts import BearingRecord, BoltsRecord, KeyRecord, PartRecord, PartsRecord, SealRecord, SplineRecord
from ....catalog.records import GearRecord, StageRecord
from ...mechanics.parts.model import (
    Bearing,
    BearingKind,
    Bolts,
    InputStage,
    Key,
    Parts,
    Seal,
    ShaftStep,
    Spline,
    Thrust,
)
from ...mechanics.spiroid.geometry.gear import Member
from ...rounding import significant

if TYPE_CHECKING:
    from ...mechanics.stages.cylindrical.capacity import Capacity

Part = TypeVar("Part", ShaftStep, Bearing, Key, Spline, Bolts)
ENUMERATIONS = {"member": Member, "kind": BearingKind, "thrust": Thrust}


def parts_of(record: PartsRecord | None) -> Parts | None:
    """Freeze the parts, or return None if there are none. Notes stay behind, so they make no rating stale."""
    if record is None:
        return None

    def seat(joint: KeyRecord | SplineRecord) -> str | None:
        step = record.step_named(joint.step)
        return step.name if step else None

    parts = Parts(
        shaft=tuple(_frozen(ShaftStep, each, is_input=bool(each.input)) for each in record.shaft),
        bearings=tuple(bearing_of(each) for member in Member for each in record.bearings_of(member)),
        keys=tuple(
            _frozen(Key, each, step=seat(each), shaft_diameter_mm=record.seat_diameter_mm(each)) for each in record.keys
        ),
        splines=tuple(_frozen(Spline, each, step=seat(each)) for each in record.splines),
        bolts=tuple(bolts_of(each) for each in record.bolts),
        seals=tuple(_seal(each) for each in record.seals),
        stem_bearings=tuple(
            bearing_of(each.model_copy(update={"member": "wheel"})) for each in record.bearings_of("stem")
        ),
    )
    return None if parts == Parts() else parts


def with_input_stage(parts: Parts | None, stage: GearRecord | StageRecord | None) -> Parts | None:
    """A stage whose strength is not known is listed only beside other parts."""
    if stage is None:
        return parts

    if (found := stage_capacity(stage)) is None:
        return parts and replace(parts, input_stage=InputStage(stage.name or ""))
    # Rounded, so that the last bits of another machine make no rating stale.
    lasting_nm, peak_nm = (significant(limit.torque_nm, 6) for limit in (found.limit, found.peak_limit))
    rated = InputStage(stage.name or "", lasting_nm, peak_nm, found.speed_rpm, found.life_h)
    return replace(parts or Parts(), input_stage=rated)


def bearing_of(record: BearingRecord) -> Bearing:
    inferred = None if record.construction else record.designated_construction
    return _frozen(
        Bearing, record, construction=record.construction or inferred, construction_is_inferred=bool(inferred)
    )


def bolts_of(record: BoltsRecord) -> Bolts:
    thread = read_thread(record.thread)
    return _frozen(
        Bolts,
        record,
        diameter_mm=thread.diameter_mm,
        pitch_mm=thread.pitch_mm,
        stress_area_mm2=significant(
            thread.stress_area_mm2, 6
        ),  # so that another machine's last bits make nothing stale
        yield_strength_mpa=strengths_mpa(record.property_class, thread)[0],
    )


def _seal(record: SealRecord) -> Seal:
    torques_nm = record.friction_torque_nm, record.breakaway_torque_nm
    return Seal(record.name, Member(record.member), record.kind, record.diameter_mm, *torques_nm)


def _frozen(kind: type[Part], record: PartRecord, **own: object) -> Part:
    """The fields have the record's names; one that is not given keeps its default."""
    given: dict[str, Any] = {field.name: getattr(record, field.name, None) for field in fields(kind)} | own
    known = {name: value for name, value in given.items() if value is not None}
    known.update({name: ENUMERATIONS[name](known[name]) for name in ENUMERATIONS.keys() & known.keys()})
    return kind(**known)


SAME_RATIO = 0.005


def stage_capacity(stage: GearRecord | StageRecord | None) -> "Capacity | None":
    """Return what a stage carries at its output, which drives the worm, less its declared losses.

    None where no method gives a strength, as for a planetary or a ball stage, or the design is not that of the record.
    """
    if not isinstance(stage, StageRecord) or stage.kind != "cylindrical" or stage.design.get("passed") is not True:
        return None
    from ...mechanics.stages.cylindrical.capacity import saved_capacity

    found = saved_capacity(stage.design)
    if found is None or not math.isclose(found.ratio, abs(stage.ratio), rel_tol=SAME_RATIO):
        return None
    lasting, peak = (
        replace(limit, torque_nm=limit.torque_nm * (stage.efficiency or 1)) for limit in (found.limit, found.peak_limit)
    )
    return replace(found, limit=lasting, peak_limit=peak)
