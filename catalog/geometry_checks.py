"""Figures that no spiroid gear can have. Each check is silent while a figure that it needs is unknown."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from ..templates.messages import Message
from .records import GearRecord

# Bounds of practice, set wide: published gears have 33° to 41° between the flanks, and no flank above 30°.
LEAST_THREAD_ANGLE_DEG = 10.0
LARGEST_PROFILE_ANGLE_DEG = 60.0
WIDEST_CHAMFER_MODULES = 0.5  # Those of both sides have then met at the tip.
_ANGLES = ("right_profile_angle_deg", "left_profile_angle_deg")


@dataclass(frozen=True)
class Impossibility:
    fields: tuple[str, ...]
    cause: Message


def teeth_against_starts(gear: GearRecord) -> Impossibility | None:
    teeth, starts = gear.wheel_teeth, gear.worm_starts
    if teeth is None or starts is None or teeth > starts:
        return None
    cause = Message(
        "the wheel needs more teeth ({z2}) than the worm has starts ({z1}); are they swapped?", z2=teeth, z1=starts
    )
    return Impossibility(("wheel_teeth", "worm_starts"), cause)


def wheel_face(gear: GearRecord) -> Impossibility | None:
    outer, inner = gear.wheel_outer_diameter_mm, gear.wheel_inner_diameter_mm
    if outer is None or inner is None or outer > inner:
        return None
    cause = Message(
        "the wheel's outer diameter ({outer:g} mm) must exceed its inner diameter ({inner:g} mm)",
        outer=outer,
        inner=inner,
    )
    return Impossibility(("wheel_outer_diameter_mm", "wheel_inner_diameter_mm"), cause)


def worm_crosses_the_face(gear: GearRecord) -> Impossibility | None:
    field = "wheel_inner_diameter_mm" if gear.wheel_inner_diameter_mm else "wheel_outer_diameter_mm"
    diameter, distance = getattr(gear, field), gear.center_distance_mm
    if diameter is None or distance is None or diameter / 2 > distance:
        return None
    radius = Message("inner radius") if gear.wheel_inner_diameter_mm else Message("outer radius")
    cause = Message(
        "the wheel's {radius} ({r:g} mm) must exceed the centre distance ({a:g} mm)",
        radius=radius,
        r=diameter / 2,
        a=distance,
    )
    return Impossibility((field, "center_distance_mm"), cause)


def worm_against_wheel(gear: GearRecord) -> Impossibility | None:
    worm, wheel = gear.worm_tip_diameter_mm, gear.wheel_outer_diameter_mm
    if worm is None or wheel is None or worm < wheel:
        return None
    cause = Message(
        "the worm ({worm:g} mm) must be smaller than the wheel on whose face it runs ({wheel:g} mm)",
        worm=worm,
        wheel=wheel,
    )
    return Impossibility(("worm_tip_diameter_mm", "wheel_outer_diameter_mm"), cause)


def worm_core(gear: GearRecord) -> Impossibility | None:
    tip, module = gear.worm_tip_diameter_mm, gear.axial_module_mm
    # With unknown coefficients, take a thread shallower than any real one.
    depth_in_modules = (gear.addendum_coefficient or 0.5) + (gear.dedendum_coefficient or 0.5)
    if tip is None or module is None or tip > 2 * depth_in_modules * module:
        return None
    cause = Message("a thread of module {module:g} mm leaves no core in a worm of {tip:g} mm", module=module, tip=tip)
    return Impossibility(("axial_module_mm", "worm_tip_diameter_mm"), cause)


def root_clearance(gear: GearRecord) -> Impossibility | None:
    addendum, dedendum = gear.addendum_coefficient, gear.dedendum_coefficient
    if addendum is None or dedendum is None or dedendum >= addendum:
        return None
    cause = Message(
        "the dedendum ({hf:g}) is below the addendum ({ha:g}), so the tips would hit the roots",
        hf=dedendum,
        ha=addendum,
    )
    return Impossibility(("addendum_coefficient", "dedendum_coefficient"), cause)


def profile_angles(gear: GearRecord) -> Impossibility | None:
    right, left = gear.right_profile_angle_deg, gear.left_profile_angle_deg
    if (steepest := max(right or 0, left or 0)) > LARGEST_PROFILE_ANGLE_DEG:
        cause = Message(
            "a profile angle of {angle:g}° is above {most:g}°", angle=steepest, most=LARGEST_PROFILE_ANGLE_DEG
        )
        return Impossibility(_ANGLES, cause)
    if right is None or left is None or right + left >= LEAST_THREAD_ANGLE_DEG:
        return None
    cause = Message(
        "profile angles of {right:g}° and {left:g}° are impossible: together they must be at least {least:g}°",
        right=right,
        left=left,
        least=LEAST_THREAD_ANGLE_DEG,
    )
    return Impossibility(_ANGLES, cause)


def pointed_thread(gear: GearRecord) -> Impossibility | None:
    right, left, addendum = gear.right_profile_angle_deg, gear.left_profile_angle_deg, gear.addendum_coefficient
    if right is None or left is None or addendum is None:
        return None
    # The thread is π/2 modules thick at the pitch line, and each flank takes addendum·tan(angle) of that.
    if addendum * (math.tan(math.radians(right)) + math.tan(math.radians(left))) < math.pi / 2:
        return None
    cause = Message(
        "with angles of {right:g}° and {left:g}° and an addendum of {ha:g}, the thread comes to a point",
        right=right,
        left=left,
        ha=addendum,
    )
    return Impossibility((*_ANGLES, "addendum_coefficient"), cause)


def chamfer_against_tooth(gear: GearRecord) -> Impossibility | None:
    chamfer, module = gear.end_chamfer_mm, gear.axial_module_mm
    if chamfer is None or module is None or chamfer <= WIDEST_CHAMFER_MODULES * module:
        return None
    cause = Message(
        "a chamfer of {chamfer:g} mm is too wide for teeth of module {module:g} mm, which take at most {most:g} mm",
        chamfer=chamfer,
        module=module,
        most=WIDEST_CHAMFER_MODULES * module,
    )
    return Impossibility(("end_chamfer_mm", "axial_module_mm"), cause)


CHECKS: tuple[Callable[[GearRecord], Impossibility | None], ...] = (
    teeth_against_starts,
    wheel_face,
    worm_crosses_the_face,
    worm_against_wheel,
    worm_core,
    root_clearance,
    profile_angles,
    pointed_thread,
    chamfer_against_tooth,
)


def impossible_geometry(gear: GearRecord) -> list[Impossibility]:
    return [found for check in CHECKS if (found := check(gear))]
