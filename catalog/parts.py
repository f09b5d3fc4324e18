"""The parts around a model's gear pair, as its drawing gives them. An unknown value is None.

The wheel turns about z. The worm's axis is parallel to x through y = a, z = 0, and the wheel lies below it. So x is
measured along the worm from the point nearest to the wheel's axis, and is positive toward the mesh; z is measured
along the wheel's axis from the worm's, and is negative toward the wheel.
"""

import re
from typing import Annotated, Any, Literal, TypeVar

from pydantic import AfterValidator, BeforeValidator, field_validator

from ..templates.messages import Message, Refusal
from .fields import optional, required
from .names import name_key, natural_order
from .notation.bolts import read_class, read_thread
from .values import Angle, Name, NonNegative, Number, OptionalName, OptionalText, Positive, PositiveCount, Record, Share

MOST_IN_TABLE = 100
# Series of needle bearings. A machined NK has a stroke, as in NK 25/20; without one it may be the Soviet drawn cup НК.
_NEEDLE_SERIES = {
    "drawn_cup": r"\b(?:(?:HK|BK|HN|TL?AM?|BH?AM?|[SB]CE)[ -]?\d|94[0-3]/\d)",
    "machined": r"\b(?:NKI?[ -]?\d+/\d|TAFI?[ -]?\d|R?NA[ -]?(?:48|49|69)|40[27]4\d{3}(?!\d))",
}
_AS_LATIN = str.maketrans("АВЕКМНСТ", "ABEKMHCT")  # By their looks, not their sounds.


def _word(value: Any) -> Any:
    """`Thrust ball` and `thrust-ball` are `thrust_ball`."""
    return re.sub(r"[\s-]+", "_", value.strip().lower()) if isinstance(value, str) else value


def _at_least_one(value: float) -> float:
    if value < 1:
        raise Refusal("must be at least 1, not {value:g}", value=value)
    return value


Factor = Annotated[Number, AfterValidator(_at_least_one)]
Member = Annotated[Literal["worm", "wheel"], BeforeValidator(_word)]
# The way in which the member pushes when the part holds it: along x for the worm, along z for the wheel.
Thrust = Annotated[Literal["positive", "negative", "both"], BeforeValidator(_word)]
BearingKind = Literal[
    "ball",
    "angular_ball",
    "roller",
    "needle",
    "tapered_roller",
    "thrust_ball",
    "thrust_roller",
    "thrust_needle",
    "bush",
    "thrust_ring",
]
Lining = Literal["steel", "cast_iron", "bronze", "ptfe", "polymer"]


class PartRecord(Record):
    name: Name  # Unique among the parts of its table.


class ShaftStepRecord(PartRecord):
    """A length of the worm shaft with one diameter. The threaded length is a step too."""

    name: Name = required("Name", "name [step], step [shaft], stage [shaft]")
    from_x_mm: Number = required("Start along x", "from [x], start [x], от [x]")
    to_x_mm: Number = required("End along x", "end [x]")
    diameter_mm: Positive = required("Diameter", "diameter [outer d]")  # In the thread, the root diameter.
    bore_mm: Positive | None = optional("Bore", "bore [diameter], inner diameter")  # None: solid.
    fillet_radius_mm: Positive | None = optional("Fillet radius", "fillet [radius]")  # At shoulders with thicker steps.
    # None: that of the worm's material.
    yield_strength_mpa: Positive | None = optional("Yield strength", "yield [strength limit stress]")
    input: bool | None = optional("Driven step")  # The input torque enters in the middle of this step.
    note: OptionalText = optional("Note")

    @property
    def length_mm(self) -> float:
        return self.to_x_mm - self.from_x_mm


class BearingRecord(PartRecord):
    """A rolling bearing, a plain bush or a thrust ring. One of the `stem` holds nothing but the valve's thrust."""

    name: Name = required("Name", "name [bearing bearings], bearings")
    member: Annotated[Literal["worm", "wheel", "stem"], BeforeValidator(_word)] = required("Member", "shaft")
    kind: Annotated[BearingKind, BeforeValidator(_word)] = required("Kind", "type [bearing bearings]")
    position_mm: Number = required("Position", "position [x z]")  # Of its middle: x on the worm, z on the wheel.
    bore_mm: Positive = required("Bore", "bore [diameter d], inner diameter [d]")
    outer_diameter_mm: Positive | None = optional("Outer diameter", "outer diameter [d], od")  # A thrust ring needs it.
    width_mm: Positive | None = optional("Width", "width [b]")  # A bush needs it.
    # None: it floats. `both` on a one-way kind stands for a pair, of which one works.
    thrust: Thrust | None = optional("Thrust held")
    designation: OptionalName = optional("Designation")
    # Only a needle bearing has one.
    construction: Annotated[Literal["drawn_cup", "machined"], BeforeValidator(_word)] | None = optional(
        "Construction", added=True
    )
    # C0; the axial one of a thrust bearing. None: it is not checked.
    static_rating_n: Positive | None = optional("Static rating", "static rated [load c0], c0")
    contact_angle_deg: Angle | None = optional("Contact angle")
    static_radial_factor: Positive | None = optional("Static radial factor")  # X0
    static_axial_factor: Positive | None = optional("Static axial factor")  # Y0
    required_safety: Positive | None = optional("Required safety factor", added=True)  # The least C0/P0.
    # What steel slides on, in a plain bearing.
    lining: Annotated[Lining, BeforeValidator(_word)] | None = optional("Lining")
    # Of a plain bearing.
    allowable_pressure_mpa: Positive | None = optional("Allowable pressure", "allowable давление")
    radial_stiffness_n_per_um: Positive | None = optional("Radial stiffness")
    clearance_um: NonNegative | None = optional("Clearance")  # Radial, on the diameter.
    allowable_tilt_mrad: Positive | None = optional("Allowable tilt", added=True)  # Of the worm's shaft.
    friction: Share | None = optional("Friction coefficient", "friction coefficient")  # Running. None: the handbook's.
    breakaway_friction: Share | None = optional("Friction coefficient at break-away")
    # Its rating or allowable pressure is what the design needs, and no maker's figure.
    unconfirmed: bool | None = optional("To be confirmed", added=True)
    note: OptionalText = optional("Note")

    @property
    def is_plain(self) -> bool:
        return self.kind in ("bush", "thrust_ring")

    @property
    def kind_label(self) -> Message:
        label = self.kind.replace("_", " ") + ("" if self.is_plain else " bearing")
        return Message(label)

    @property
    def is_radial(self) -> bool:
        """Whether it carries radial load."""
        return not self.kind.startswith("thrust")

    @property
    def designated_construction(self) -> str | None:
        """The construction of a needle bearing, if its designation leaves no doubt about it."""
        text = (self.designation or "").upper().translate(_AS_LATIN)
        found = [construction for construction, series in _NEEDLE_SERIES.items() if re.search(series, text)]
        return found[0] if self.kind == "needle" and len(found) == 1 else None

    def holds(self, direction: Literal["positive", "negative"]) -> bool:
        return self.thrust in (direction, "both")


class SealRecord(PartRecord):
    name: Name = required("Name", "name [seal]")
    member: Member = required("Member", "shaft")
    kind: Annotated[Literal["lip", "o_ring"], BeforeValidator(_word)] = required("Kind", "type [seal]")
    diameter_mm: Positive = required("Diameter")  # That on which it slides.
    friction_torque_nm: NonNegative | None = optional("Friction torque")  # Running. None: the handbook's.
    breakaway_torque_nm: NonNegative | None = optional("Friction torque at break-away")
    note: OptionalText = optional("Note")


class _HubJoint(PartRecord):
    """A joint of shaft and hub, which carries the whole torque of its member."""

    member: Member = required("Member", "shaft")
    length_mm: Positive = required("Length", "length [l left]")
    step: OptionalName = optional("Shaft step")  # The step of the worm shaft that is its seat.
    seat_length_mm: Positive | None = optional("Seat length")  # None: that of the step.
    yield_strength_mpa: Positive | None = optional("Yield strength")  # Of the weakest of shaft, hub and key.
    allowable_pressure_mpa: Positive | None = optional("Allowable pressure")
    allowable_shear_mpa: Positive | None = optional("Allowable shear stress")


class KeyRecord(_HubJoint):
    """A parallel key, or several alike around one seat. `length_mm` includes rounded ends."""

    name: Name = required("Name", "name [key]")
    width_mm: Positive = required("Width", "width [b], b")
    height_mm: Positive = required("Height", "tallness [h]")
    shaft_diameter_mm: Positive | None = optional("Shaft diameter")  # None: that of the step.
    shaft_depth_mm: Positive | None = optional("Keyway depth", "depth [shaft keyway паза]")  # t1, in the shaft.
    ends: Annotated[Literal["rounded", "square"], BeforeValidator(_word)] | None = optional("Shape of the ends")
    count: PositiveCount | None = optional("Number of keys")  # None: one.
    note: OptionalText = optional("Note")


class SplineRecord(_HubJoint):
    """A straight-sided or involute spline. The diameters bound the height over which the flanks touch."""

    name: Name = required("Name", "name [spline]")
    teeth: PositiveCount = required("Number of teeth", "teeth [number z], z")
    outer_diameter_mm: Positive = required("Outer diameter")
    inner_diameter_mm: Positive = required("Inner diameter")
    tooth_thickness_mm: Positive | None = optional("Tooth thickness")
    load_share: Share | None = optional("Share of the teeth that carries")
    note: OptionalText = optional("Note")


class BoltsRecord(PartRecord):
    """A bolted joint: a `cover` holds the worm's thrust, and a `flange` passes the output torque to the valve."""

    name: Name = required("Name", "name, bolts")
    joint: Annotated[Literal["cover", "flange"], BeforeValidator(_word)] = required(
        "Joint", "type [joint], kind [joint]"
    )
    count: PositiveCount = required("Number of bolts", "number [bolts]")
    thread: Annotated[Name, AfterValidator(lambda text: read_thread(text).name)] = required("Thread")
    property_class: Annotated[str, BeforeValidator(read_class)] = required(
        "Property class", "class [field strength прочности]"
    )
    thrust: Thrust | None = optional("Thrust held")  # By a cover. None: both ways.
    # A flange needs it.
    circle_diameter_mm: Positive | None = optional("Bolt circle diameter", "circle [bolts diameter]")
    # Give this or the tightening torque.
    preload_n: NonNegative | None = optional("Preload of a bolt", "preload [pull]")
    tightening_torque_nm: Positive | None = optional("Tightening torque", "preload torque")
    tightening_factor: Factor | None = optional("Tightening factor", added=True)  # Largest over least preload.
    # The least, there and under the head.
    thread_friction: Share | None = optional("Friction in the thread", added=True)
    load_factor: Share | None = optional("Load factor")  # The share of an outer pull that reaches the bolts.
    friction: Share | None = optional("Friction coefficient")  # Between the clamped faces.
    required_safety: Factor | None = optional("Required safety factor", added=True)  # Of a flange, against slip.
    fitted: bool | None = optional("Fitted bolts")  # The shanks of a flange's bolts carry the torque in shear.
    note: OptionalText = optional("Note")


P = TypeVar("P", bound=PartRecord)


class PartsRecord(Record):
    """Every table is optional. Their order is fixed, so that equal parts compare equal however they were listed."""

    shaft: tuple[ShaftStepRecord, ...] = optional("Shaft step", default=())  # Along x.
    bearings: tuple[BearingRecord, ...] = optional("Bearing", default=())
    seals: tuple[SealRecord, ...] = optional("Seal", default=())
    keys: tuple[KeyRecord, ...] = optional("Parallel key", default=())
    splines: tuple[SplineRecord, ...] = optional("Spline", default=())
    bolts: tuple[BoltsRecord, ...] = optional("Bolted joint", default=())

    @field_validator("*")
    @classmethod
    def _distinct_and_ordered(cls, parts: tuple[P, ...]) -> tuple[P, ...]:
        if len(parts) > MOST_IN_TABLE:
            raise Refusal(
                "has {count} entries, over the limit of {most_in_table}", count=len(parts), most_in_table=MOST_IN_TABLE
            )
        seen = set()
        for part in parts:
            if name_key(part.name) in seen:
                raise Refusal("two have the name {name!r}", name=part.name)
            seen.add(name_key(part.name))
        return tuple(
            sorted(parts, key=lambda part: (getattr(part, "from_x_mm", 0), natural_order(part.name), part.name))
        )

    @property
    def unconfirmed_bearings(self) -> list[str]:
        """The names of the bearings whose figures are no maker's."""
        return [bearing.name for bearing in self.bearings if bearing.unconfirmed]

    def bearings_of(self, member: str) -> tuple[BearingRecord, ...]:
        """Return the member's bearings in their order along its axis."""
        own = (bearing for bearing in self.bearings if bearing.member == member)
        return tuple(sorted(own, key=lambda bearing: bearing.position_mm))

    def step_named(self, name: str | None) -> ShaftStepRecord | None:
        return next((step for step in self.shaft if name and name_key(step.name) == name_key(name)), None)

    def input_step(self) -> ShaftStepRecord | None:
        return next((step for step in self.shaft if step.input), None)

    def seat_diameter_mm(self, key: KeyRecord) -> float | None:
        step = self.step_named(key.step)
        return key.shaft_diameter_mm or (step.diameter_mm if step else None)


TABLES: dict[str, type[PartRecord]] = {
    "shaft": ShaftStepRecord,
    "bearings": BearingRecord,
    "seals": SealRecord,
    "keys": KeyRecord,
    "splines": SplineRecord,
    "bolts": BoltsRecord,
}


def part_path(part: PartRecord) -> tuple[str, str, str]:
    """Return the path by which `show`, `set` and the history know the part, such as parts.bearings.A."""
    return "parts", next(table for table, kind in TABLES.items() if isinstance(part, kind)), part.name
