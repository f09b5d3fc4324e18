"""Parts that no gearbox can have. A check against the gear pair is silent while a figure that it needs is unknown."""

import math
from collections.abc import Iterator
from itertools import pairwise

from ..templates.messages import Message, joined
from .geometry_checks import Impossibility
from .names import did_you_mean
from .notation.bolts import read_thread, strengths_mpa
from .parts import (
    BearingRecord,
    BoltsRecord,
    KeyRecord,
    PartRecord,
    PartsRecord,
    ShaftStepRecord,
    SplineRecord,
    part_path,
)
from .records import GearRecord

Found = Iterator[Impossibility]
ROUNDING_MM = 0.051  # Figures that are rounded to a tenth may disagree by this much.
ROOT_ROUNDING_MM = 0.5  # A drawing may give the root diameter in whole millimetres.
_ROLLING_KEYS = (
    "static_rating_n",
    "contact_angle_deg",
    "static_radial_factor",
    "static_axial_factor",
    "required_safety",
)
_PLAIN_KEYS = ("lining", "allowable_pressure_mpa")
_SHAFT, _BEARINGS = ("parts.shaft",), ("parts.bearings",)
_NO_THRUST_BEARING = {
    "worm": Message(
        "the worm has no thrust bearing with thrust = {wanted}, though its two flanks push it opposite ways"
    ),
    "wheel": Message(
        "the wheel has no thrust bearing with thrust = {wanted}, though the mesh pushes it away from the worm"
    ),
}


def _fault(template: str, part: PartRecord, keys: str, /, **figures: object) -> Impossibility:
    """Blame the part's `keys`, which are separated by spaces. The template may name its fields and the `figures`."""
    fields = tuple(".".join((*part_path(part), key)) for key in keys.split())
    return Impossibility(fields, Message(template, **dict(part) | figures))


def _overlap_mm(first: tuple[float, float], second: tuple[float, float]) -> float:
    return min(first[1], second[1]) - max(first[0], second[0])


def _extent_mm(part: ShaftStepRecord | BearingRecord) -> tuple[float, float]:
    if isinstance(part, ShaftStepRecord):
        return part.from_x_mm, part.to_x_mm
    half = (part.width_mm or 0) / 2
    return part.position_mm - half, part.position_mm + half


def _between(extent: tuple[float, float]) -> Message:
    return Message("from x = {start:g} to {end:g} mm", start=round(extent[0], 1), end=round(extent[1], 1))


def _sized(step: ShaftStepRecord, size_mm: float) -> Message:
    return Message("{name!r} ({size:g} mm)", name=step.name, size=size_mm)


def mesh_span_mm(gear: GearRecord) -> tuple[float, float] | None:
    """Return the x at which the worm's axis passes over the wheel's toe and heel."""
    distance, inner, outer = gear.center_distance_mm, gear.wheel_inner_diameter_mm, gear.wheel_outer_diameter_mm
    if distance is None or inner is None or outer is None or not 2 * distance < inner < outer:
        return None
    return math.sqrt(inner**2 / 4 - distance**2), math.sqrt(outer**2 / 4 - distance**2)


def _steps(shaft: tuple[ShaftStepRecord, ...]) -> Found:
    for step in shaft:
        if step.length_mm <= 0:
            yield _fault("must be above from_x_mm ({from_x_mm:g}), not {to_x_mm:g}", step, "to_x_mm")
        if step.bore_mm and step.bore_mm >= step.diameter_mm:
            yield _fault("must be below the diameter ({diameter_mm:g} mm), not {bore_mm:g}", step, "bore_mm")
    for before, step in pairwise(shaft):
        if before.length_mm > 0 and not math.isclose(step.from_x_mm, before.to_x_mm, abs_tol=1e-6):
            misses = Message("leaves a gap after") if step.from_x_mm > before.to_x_mm else Message("overlaps")
            other = Message("the step {name!r}, which ends at {end:g} mm", name=before.name, end=before.to_x_mm)
            yield _fault("{from_x_mm:g} mm {misses} {other}", step, "from_x_mm", misses=misses, other=other)
    driven = [step for step in shaft if step.input]
    if shaft and not driven:
        yield Impossibility(_SHAFT, Message("no step has input = true, which says where the input torque enters"))
    for step in driven[1:]:
        yield _fault("the torque already enters at the step {other!r}", step, "input", other=driven[0].name)


def _shaft_in_mesh(shaft: tuple[ShaftStepRecord, ...], gear: GearRecord) -> Found:
    if not shaft or not (mesh := mesh_span_mm(gear)):
        return
    span = _between(mesh)
    if shaft[0].from_x_mm > mesh[0] + ROUNDING_MM:
        yield _fault("the shaft must reach over the mesh, which lies {span}", shaft[0], "from_x_mm", span=span)
    if shaft[-1].to_x_mm < mesh[1] - ROUNDING_MM:
        yield _fault("the shaft must reach over the mesh, which lies {span}", shaft[-1], "to_x_mm", span=span)
    tip, module = gear.worm_tip_diameter_mm, gear.axial_module_mm
    addendum, dedendum = gear.addendum_coefficient, gear.dedendum_coefficient
    root = tip - 2 * module * (addendum + dedendum) if tip and module and addendum and dedendum else math.inf
    for step in shaft:
        if _overlap_mm(_extent_mm(step), mesh) <= ROUNDING_MM:
            continue
        if step.diameter_mm > root + ROOT_ROUNDING_MM:
            yield _fault(
                "the step lies in the mesh, {span}, where it has the thread's root diameter of {root:.1f} mm, "
                "not {diameter_mm:g}",
                step,
                "diameter_mm",
                span=span,
                root=root,
            )
        if step.input:
            yield _fault("the torque cannot enter in the mesh, which lies {span}", step, "input", span=span)


def impossible_bearing(bearing: BearingRecord) -> Found:
    kind = bearing.kind_label
    needed = {"width_mm": bearing.kind == "bush", "outer_diameter_mm": bearing.kind == "thrust_ring"}
    for key, is_needed in (needed | {"thrust": not bearing.is_radial or bearing.member == "stem"}).items():
        if is_needed and getattr(bearing, key) is None:
            yield _fault("is required of a {kind}", bearing, key, kind=kind)
    if bearing.thrust and bearing.kind in ("needle", "roller", "bush"):
        yield _fault(
            "a {kind} holds no thrust; give a collar as a thrust_ring of its own", bearing, "thrust", kind=kind
        )
    for key in _ROLLING_KEYS if bearing.is_plain else _PLAIN_KEYS:
        if getattr(bearing, key) is not None:
            others = Message("rolling bearings") if bearing.is_plain else Message("plain bearings")
            yield _fault("is for {others}, not a {kind}", bearing, key, others=others, kind=kind)
    if bearing.construction and bearing.kind != "needle":
        yield _fault("is for radial needle bearings, not a {kind}", bearing, "construction", kind=kind)
    if bearing.construction == "machined" and bearing.designated_construction == "drawn_cup":
        yield _fault("{designation} is a drawn cup, not a machined one", bearing, "construction designation")
    if bearing.allowable_tilt_mrad and not (bearing.member == "worm" and bearing.is_radial):
        yield _fault("is for the worm's radial bearings; no other tilt is calculated", bearing, "allowable_tilt_mrad")
    if bearing.outer_diameter_mm and bearing.outer_diameter_mm <= bearing.bore_mm:
        yield _fault("must be above the bore ({bore_mm:g} mm), not {outer_diameter_mm:g}", bearing, "outer_diameter_mm")


def _bearing_on_shaft(bearing: BearingRecord, shaft: tuple[ShaftStepRecord, ...]) -> Found:
    whole, (start, end) = (shaft[0].from_x_mm, shaft[-1].to_x_mm), _extent_mm(bearing)
    spans = {"span": _between(whole), "own": _between((start, end))}
    if not whole[0] <= bearing.position_mm <= whole[1]:
        yield _fault("{position_mm:g} mm is off the shaft, which runs {span}", bearing, "position_mm", **spans)
        return
    if bearing.is_radial and (start < whole[0] - ROUNDING_MM or end > whole[1] + ROUNDING_MM):
        yield _fault(
            "the bearing, {own}, overhangs the shaft, which runs {span}", bearing, "position_mm width_mm", **spans
        )
    under = [step for step in shaft if _overlap_mm(_extent_mm(step), (start, end)) > ROUNDING_MM]
    # Without a width, one that stands at a shoulder sits on the thinner step.
    at_middle = [step for step in shaft if step.from_x_mm <= bearing.position_mm <= step.to_x_mm]
    for step in under or sorted(at_middle, key=lambda step: step.diameter_mm)[:1]:
        if step.diameter_mm > bearing.bore_mm + ROUNDING_MM:
            seat = Message(
                "{name!r}, {d:g} mm {span}", name=step.name, d=step.diameter_mm, span=_between(_extent_mm(step))
            )
            yield _fault(
                "a bore of {bore_mm:g} mm does not go over the step {seat}", bearing, "bore_mm position_mm", seat=seat
            )


def _supports(parts: PartsRecord, member: str) -> Found:
    """Check that the bearings, if any are given, hold the member in place."""
    bearings = parts.bearings_of(member)
    if not bearings and not (member == "worm" and parts.shaft):
        return
    radial = [bearing for bearing in bearings if bearing.is_radial]
    if member == "worm" and len(radial) < 2:
        count = len(radial) or Message("none")
        yield Impossibility(
            _BEARINGS, Message("the worm needs two radial bearings or bushes, and has {count}", count=count)
        )
    if member == "wheel" and not radial:
        yield Impossibility(_BEARINGS, Message("the wheel needs a radial bearing or bush, and has none"))
    if member == "worm" and len(radial) > 2 and not parts.shaft:
        yield Impossibility(_SHAFT, Message("is required to share the load among more than two radial bearings"))
    pushes = ("positive", "negative") if member == "worm" else ("negative",)
    if free := [way for way in pushes if not any(bearing.thrust in (way, "both") for bearing in bearings)]:
        wanted = joined(" or ", map(repr, ["both"] if len(free) == 2 else [*free, "both"]))
        yield Impossibility(_BEARINGS, Message(_NO_THRUST_BEARING[member], wanted=wanted))
    for first, second in pairwise(radial):
        needed_mm = ((first.width_mm or 0) + (second.width_mm or 0)) / 2 - ROUNDING_MM
        if second.position_mm - first.position_mm <= max(needed_mm, 0):
            yield _fault("the bearing {other!r} is in that place", second, "position_mm", other=first.name)


def _worm_bearings(parts: PartsRecord, gear: GearRecord, *, has_shaft: bool) -> Found:
    mesh = mesh_span_mm(gear)
    for bearing in parts.bearings_of("worm"):
        if mesh and mesh[0] < bearing.position_mm < mesh[1]:
            span = _between(mesh)
            yield _fault("{position_mm:g} mm is in the mesh, which lies {span}", bearing, "position_mm", span=span)
        elif has_shaft:
            yield from _bearing_on_shaft(bearing, parts.shaft)


def _seat(joint: KeyRecord | SplineRecord, parts: PartsRecord) -> Found:
    step = parts.step_named(joint.step)
    if joint.step and joint.member == "wheel":
        yield _fault("the steps are the worm's; on the wheel, give seat_length_mm", joint, "step")
        return
    if joint.step and not step:
        near = did_you_mean(joint.step, (step.name for step in parts.shaft))
        yield _fault("the shaft has no step {step!r}{near}", joint, "step", near=near)
    if step and joint.seat_length_mm and joint.seat_length_mm > step.length_mm + ROUNDING_MM:
        seat = _sized(step, step.length_mm)
        yield _fault("{seat_length_mm:g} mm is longer than the step {seat}", joint, "seat_length_mm", seat=seat)
    seat_mm = joint.seat_length_mm or (step.length_mm if step else math.inf)
    if joint.length_mm > seat_mm + ROUNDING_MM:
        yield _fault("{length_mm:g} mm is longer than its seat ({seat:g} mm)", joint, "length_mm", seat=seat_mm)


def _key(key: KeyRecord, parts: PartsRecord) -> Found:
    step, diameter = parts.step_named(key.step), parts.seat_diameter_mm(key)
    if key.ends != "square" and key.length_mm <= key.width_mm:
        yield _fault(
            "rounded ends take up {width_mm:g} mm, which leaves nothing of {length_mm:g} mm to carry", key, "length_mm"
        )
    if key.shaft_depth_mm and key.shaft_depth_mm >= key.height_mm:
        yield _fault(
            "a keyway {shaft_depth_mm:g} mm deep leaves nothing of the key ({height_mm:g} mm) in the hub",
            key,
            "shaft_depth_mm",
        )
    if diameter is None:
        if not key.step:
            yield _fault("is required of a key that names no step", key, "shaft_diameter_mm")
        return
    if step and abs(diameter - step.diameter_mm) > ROUNDING_MM:
        sizes = {"seat": step.name, "own": step.diameter_mm, "given": diameter}
        yield _fault("the step {seat!r} has {own:g} mm, not {given:g}", key, "shaft_diameter_mm", **sizes)
    if key.width_mm >= diameter:
        yield _fault("must be below the shaft's diameter ({d:g} mm), not {width_mm:g}", key, "width_mm", d=diameter)
    elif (key.count or 1) * math.asin(key.width_mm / diameter) >= math.pi:
        yield _fault("{count} keys do not fit around a shaft of {d:g} mm", key, "count", d=diameter)
    wall = (diameter - ((step.bore_mm or 0) if step else 0)) / 2
    if (key.shaft_depth_mm or key.height_mm / 2) >= wall > 0:
        field = "shaft_depth_mm" if key.shaft_depth_mm else "height_mm"
        yield _fault("the keyway would cut through the {wall:g} mm of shaft under it", key, field, wall=wall)


def _spline(spline: SplineRecord, parts: PartsRecord) -> Found:
    outer, inner = spline.outer_diameter_mm, spline.inner_diameter_mm
    if outer <= inner:
        yield _fault(
            "must be above the inner diameter ({inner_diameter_mm:g} mm), not {outer_diameter_mm:g}",
            spline,
            "outer_diameter_mm",
        )
    pitch = math.pi * (outer + inner) / 2 / spline.teeth
    if spline.tooth_thickness_mm and spline.tooth_thickness_mm >= pitch:
        yield _fault(
            "must be below the pitch ({pitch:.3g} mm), not {tooth_thickness_mm:g}",
            spline,
            "tooth_thickness_mm",
            pitch=pitch,
        )
    if (step := parts.step_named(spline.step)) and step.diameter_mm > outer + ROUNDING_MM:
        seat = _sized(step, step.diameter_mm)
        yield _fault("{outer_diameter_mm:g} mm lies inside the step {seat}", spline, "outer_diameter_mm", seat=seat)


def _bolts(bolts: BoltsRecord) -> Found:
    circle, thread = bolts.circle_diameter_mm, read_thread(bolts.thread)
    if bolts.joint == "flange" and not circle:
        yield _fault("is required of a flange", bolts, "circle_diameter_mm")
    if bolts.joint == "flange" and bolts.thrust:
        yield _fault("is for a cover, not a flange", bolts, "thrust")
    if bolts.joint == "cover" and bolts.fitted:
        yield _fault("is for a flange; a cover's bolts are pulled", bolts, "fitted")
    if bolts.required_safety and (bolts.joint == "cover" or bolts.fitted):
        yield _fault("is against slip, and so for a flange whose bolts are not fitted", bolts, "required_safety")
    if circle and bolts.count > 1 and circle * math.sin(math.pi / bolts.count) <= thread.diameter_mm:
        yield _fault(
            "{count} bolts {thread} do not fit on a circle of {circle_diameter_mm:g} mm",
            bolts,
            "count circle_diameter_mm",
        )
    if bolts.preload_n is not None and bolts.tightening_torque_nm:
        yield _fault("give only one of them", bolts, "preload_n tightening_torque_nm")
    try:
        breaking_n = thread.stress_area_mm2 * strengths_mpa(bolts.property_class, thread)[1]
    except ValueError as error:
        yield _fault("{cause}", bolts, "property_class thread", cause=error)
        return
    if (bolts.preload_n or 0) >= breaking_n:
        yield _fault(
            "a bolt {thread} of class {property_class} breaks at {force:.0f} N; give the preload of one bolt",
            bolts,
            "preload_n",
            force=breaking_n,
        )


def impossible_parts(parts: PartsRecord | None, gear: GearRecord) -> list[Impossibility]:
    """List what is impossible about the parts, each with the keys to blame as `show` prints them."""
    if parts is None:
        return []
    found = list(_steps(parts.shaft))
    # Nothing is held against a shaft whose own figures are wrong: one slip would show as many.
    has_shaft = bool(parts.shaft) and not found
    found += _shaft_in_mesh(parts.shaft, gear) if has_shaft else ()
    for bearing in parts.bearings:
        found += impossible_bearing(bearing)
    found += [*_worm_bearings(parts, gear, has_shaft=has_shaft), *_supports(parts, "worm"), *_supports(parts, "wheel")]
    for key in parts.keys:
        found += [*_seat(key, parts), *_key(key, parts)]
    for spline in parts.splines:
        found += [*_seat(spline, parts), *_spline(spline, parts)]
    for bolts in parts.bolts:
        found += _bolts(bolts)
    return found
