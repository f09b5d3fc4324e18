"""The catalog's records: frozen, validated, and free of the database. An unknown value is None."""

import json
from collections.abc import Mapping
from typing import Any, Literal, Self

from pydantic import JsonValue, ValidationInfo, field_validator, model_validator

from ..templates.messages import Refusal
from .fields import optional, required
from .load_cycles import LoadCycle, Stretches, StretchTorques, cycle_of, require_temperatures
from .names import name_key
from .notation.prose import Origin, origin_in, stated_word
from .parts import PartsRecord
from .values import (
    Angle,
    Celsius,
    Count,
    Date,
    Name,
    NonNegative,
    Number,
    OptionalName,
    OptionalText,
    PoissonRatio,
    Positive,
    PositiveCount,
    Share,
    Text,
    Tolerance,
)
from .values import Record as Record

GEOMETRY_KEYS = (
    "center_distance_mm",
    "axial_module_mm",
    "worm_starts",
    "wheel_teeth",
    "worm_tip_diameter_mm",
    "wheel_outer_diameter_mm",
    "wheel_inner_diameter_mm",
    "addendum_coefficient",
    "dedendum_coefficient",
    "right_profile_angle_deg",
    "left_profile_angle_deg",
)

# The label and the headings of each quantity that several kinds of record have.
CENTER_DISTANCE = "Centre distance", "center distance [a aw w], center [a aw], a [w], aw"
AXIAL_MODULE = "Axial module", "module [axial worm m mx], m, mx"
WORM_TIP_DIAMETER = "Worm tip diameter", "worm diameter [tip outer starts da1], worm od, da1"
RATIO = "Ratio", "ratio [number u i], u, i"
MAX_TORQUE = "Maximum torque", "torque max [output shaft claimed t m tmax], tmax [torque], t max, m max"
EFFICIENCY = "Efficiency", "efficiency [loaded mechanical overall]"
MASS = "Mass", "mass [overall m]"
HANDWHEEL_DIAMETER = "Handwheel diameter", "handwheel [diameter]"
MAX_THRUST = "Maximum stem thrust", "thrust [max stem axial rated allowable output], axial pull [max stem allowable]"
_OF_A_DUTY = "max rated output shaft operation drive duty"


class FamilyRecord(Record):
    name: Name = required("Name", "name [family]")
    name_ru: OptionalName = optional("Russian name")
    motion: Literal["quarter-turn", "multi-turn"] | None = optional("Kind of motion")
    drive: Literal["motor", "manual"] | None = optional("Drive")
    wp_limit_um: Positive | None = optional("Limit on w_p", "wp allowable")
    description: OptionalText = optional("Description")


class MaterialRecord(Record):
    name: Name = required("Name", "name [material], grade [material], field")
    yield_strength_mpa: Positive | None = optional("Yield strength", "yield [strength limit stress σт σy], σт, σy")
    elastic_modulus_mpa: Positive | None = optional("Elastic modulus", "modulus [elastic module e], e")
    poisson_ratio: PoissonRatio | None = optional("Poisson's ratio", "poisson [ratio coefficient ν μ], ν")
    hardness_hrc: Positive | None = optional("Hardness", "hardness [hrc], hrc", unit="HRC")
    allowable_bending_mpa: Positive | None = optional("Allowable root stress", "allowable bending [stress]")
    # At the steel's real hardness.
    proof_stress_mpa: Positive | None = optional("Proof stress", "proof [stress strength yield limit]", added=True)
    source: OptionalText = optional("Source")


class ReliefRecord(Record):
    """Depths of the parabolic relief of one flank."""

    toe_relief_um: NonNegative | None = optional("Toe relief")
    heel_relief_um: NonNegative | None = optional("Heel relief")
    root_relief_um: NonNegative | None = optional("Root relief")
    tip_relief_um: NonNegative | None = optional("Tip relief")
    undercut_relief_um: NonNegative | None = optional("Undercut edge relief")
    # The depths are a published variant, not confirmed for production.
    unconfirmed_variant: bool | None = optional("Unconfirmed variant", added=True)

    def depths_um(self) -> dict[str, float]:
        """The depths that are known, by key."""
        return {key: depth for key, depth in self.__dict__.items() if key.endswith("_um") and depth is not None}


class ToolRecord(Record):
    """A hob. What is unknown is as on the worm."""

    name: OptionalName = optional("Name")
    axial_module_mm: Positive | None = optional("Axial module")
    starts: PositiveCount | None = optional("Starts")
    pitch_diameter_mm: Positive | None = optional("Pitch diameter")
    right_profile_angle_deg: Angle | None = optional("Right profile angle")
    left_profile_angle_deg: Angle | None = optional("Left profile angle")


class HobRecord(ToolRecord):
    """The hob that cuts a wheel, and the machine's settings."""

    center_distance_mm: Positive | None = optional("Centre distance")
    tilt_deg: Number | None = optional("Tilt")


class ErrorCaseRecord(Record):
    """One set of manufacturing and assembly errors of a gear pair."""

    name: Name = required("Name", "name [error case], case [error]")
    center_distance_um: Number | None = optional("Centre distance error", "center distance [error]")
    shaft_angle_um: Number | None = optional("Shaft angle error", "shaft angle [error], center angle [error]")
    lead_um: Number | None = optional("Lead error", "lead [error line worm starts]")
    profile_um: Number | None = optional("Profile error", "profile [error worm starts]")
    wheel_axial_um: Number | None = optional("Wheel axial error", "wheel axial [error position]")
    facet_height_um: NonNegative | None = optional("Facet height")
    facet_count: Count | None = optional("Number of facets")
    source: OptionalText = optional("Source")
    note: OptionalText = optional("Note")
    # It comes last, after the texts that it may be read from.
    origin: Origin = optional("Origin", added=True, validate_default=True)

    @field_validator("origin", mode="before")
    @classmethod
    def _stated_or_read(cls, origin: object, info: ValidationInfo) -> object:
        words = map(info.data.get, ("name", "note", "source"))
        return origin_in(*words) if origin in (None, "") else stated_word(origin)

    def outdated_by(self, changes: Mapping[str, Any]) -> tuple[str, ...]:
        return ("origin",) if self.origin == origin_in(self.name, self.note, self.source) else ()


class TolerancesRecord(Record):
    """The limits of a gear pair's errors, as on its drawing."""

    center_distance_um: Tolerance | None = optional("Centre distance tolerance")
    shaft_angle_um: Tolerance | None = optional("Shaft angle tolerance", "tolerances center angle")
    lead_um: Tolerance | None = optional("Lead tolerance", "tolerances lead [line worm starts]")
    profile_um: Tolerance | None = optional("Profile tolerance", "tolerances profile [worm starts]")
    wheel_axial_um: Tolerance | None = optional("Wheel axial tolerance", "tolerances wheel axial [position]")

    def limits_um(self) -> dict[str, tuple[float, float]]:
        """The lower and the upper limit of each error that has a tolerance, by its kind, such as `lead`."""
        return {
            key.removesuffix("_um"): given if isinstance(given, tuple) else (0.0 - given, given)
            for key, given in self
            if given is not None
        }


class GearRecord(Record):
    """A spiroid worm and wheel. In a model file the name may be left out."""

    name: OptionalName = optional("Name", "name, pair [name]")
    center_distance_mm: Positive | None = optional(*CENTER_DISTANCE)
    axial_module_mm: Positive | None = optional(*AXIAL_MODULE)
    worm_starts: PositiveCount | None = optional("Worm starts", "starts [worm number z1], z1")
    wheel_teeth: PositiveCount | None = optional("Wheel teeth", "teeth [wheel number z2], z2")
    worm_tip_diameter_mm: Positive | None = optional(*WORM_TIP_DIAMETER)
    wheel_outer_diameter_mm: Positive | None = optional(
        "Wheel outer diameter", "wheel outer diameter [de2 dae2], wheel od, de2, dae2", guessed="wheel diameter"
    )
    wheel_inner_diameter_mm: Positive | None = optional(
        "Wheel inner diameter", "inner diameter [wheel di2], wheel id, di2"
    )
    addendum_coefficient: Positive | None = optional(
        "Addendum coefficient", "addendum coefficient [teeth starts ha], addendum, ha"
    )
    dedendum_coefficient: Positive | None = optional(
        "Dedendum coefficient", "dedendum coefficient [teeth starts hf], dedendum, hf"
    )
    right_profile_angle_deg: Angle | None = optional(
        "Right profile angle", "right angle [profile axial worm starts αr], αr"
    )
    left_profile_angle_deg: Angle | None = optional(
        "Left profile angle", "left angle [profile axial worm starts αl], αl"
    )
    ratio: Positive | None = optional(*RATIO)  # As declared, which need not be teeth over starts.
    hob_tip_radius_mm: NonNegative | None = optional("Hob tip radius")
    material: OptionalName = optional("Material", "material [wheel pair grade], material worm wheel")
    worm_material: OptionalName = optional("Worm material")  # None: the same as `material`.
    right: ReliefRecord | None = optional("Right flank")
    left: ReliefRecord | None = optional("Left flank")
    errors: tuple[ErrorCaseRecord, ...] = optional("Error case", default=())
    source: OptionalText = optional("Source")
    note: OptionalText = optional("Note")
    hob: HobRecord | None = optional("Hob", added=True)
    tolerances: TolerancesRecord | None = optional("Tolerance", added=True)
    end_chamfer_mm: NonNegative | None = optional("Chamfer of the teeth's ends", added=True)

    @field_validator("tolerances")
    @classmethod
    def _no_empty_tolerances(cls, tolerances: TolerancesRecord | None) -> TolerancesRecord | None:
        return tolerances if tolerances and tolerances.limits_um() else None

    @field_validator("hob")
    @classmethod
    def _no_empty_hob(cls, hob: HobRecord | None) -> HobRecord | None:
        """An empty table is a hob like the worm. It gets a value, or a sheet could not tell it from none."""
        return HobRecord(tilt_deg=0) if hob == HobRecord() else hob

    @field_validator("right", "left")
    @classmethod
    def _no_empty_relief(cls, relief: ReliefRecord | None) -> ReliefRecord | None:
        return relief if relief and relief.depths_um() else None

    @field_validator("errors")
    @classmethod
    def _distinct_names(cls, cases: tuple[ErrorCaseRecord, ...]) -> tuple[ErrorCaseRecord, ...]:
        if len({name_key(case.name) for case in cases}) < len(cases):
            raise Refusal("two error cases have the same name")
        return tuple(sorted(cases, key=lambda case: name_key(case.name)))

    def missing_geometry(self) -> list[str]:
        """The keys that a rating needs and that are unknown."""
        return [key for key in GEOMETRY_KEYS if getattr(self, key) is None]

    def unconfirmed_flanks(self) -> tuple[str, ...]:
        """The flanks whose relief is a published variant that is not confirmed for production."""
        reliefs = {"right": self.right, "left": self.left}
        return tuple(flank for flank, relief in reliefs.items() if relief and relief.unconfirmed_variant)

    def is_reference(self) -> bool:
        """Whether this is only a name, which stands for the catalog's pair of that name."""
        return self.name is not None and self == GearRecord(name=self.name)


class StageRecord(Record):
    """A saved stage that is not spiroid. `design` belongs to the calculation of its kind."""

    name: Name = required("Name", "name")
    kind: Literal["planetary", "cylindrical", "ball"] = required("Kind")
    ratio: Number = required(*RATIO)
    efficiency: Share | None = optional(*EFFICIENCY)
    design: dict[str, JsonValue] = optional("Design data", default_factory=dict)

    @field_validator("ratio")
    @classmethod
    def _turns(cls, ratio: float) -> float:
        if ratio == 0:
            raise Refusal("must not be zero")
        return ratio

    @field_validator("design", mode="before")
    @classmethod
    def _from_json_text(cls, design: object) -> object:
        """Sheets and TOML, which has no null, carry the design as JSON text."""
        return json.loads(design) if isinstance(design, str) else design

    @field_validator("design")
    @classmethod
    def _finite(cls, design: dict[str, JsonValue]) -> dict[str, JsonValue]:
        json.dumps(design, allow_nan=False)
        return design


class _ModelFields(Record):
    """The figures are the maker's own. The input torque and the rim pull are those at the maximum torque."""

    designation: Name = required(
        "Designation",
        "designation [model type name field], model [type name field number], type [field number], name [field], "
        "field, gearbox, grade",
    )
    type_name: OptionalName = optional("Type", added=True)  # A maker's table prints it beside the model.
    family: OptionalName = optional("Family")
    generation: PositiveCount | None = optional("Generation")
    drawing: OptionalName = optional("Drawing", "drawing number")
    base_model: OptionalName = optional("Base model", "base [model type designation]")
    # Where a maker gives several, this is the one for a motor and for continuous duty.
    max_torque_nm: Positive | None = optional(
        MAX_TORQUE[0],
        f"{MAX_TORQUE[1]}, torque continuous [motorized {_OF_A_DUTY}], torque motorized [{_OF_A_DUTY}], "
        + ", ".join(f"torque motor {word} [continuous {_OF_A_DUTY}]" for word in ("output", "operation", "drive")),
        guessed="torque [rated output shaft t m]",
    )
    manual_torque_nm: Positive | None = optional(
        "Maximum torque with manual drive", f"torque manual [{_OF_A_DUTY}], torque output handwheel [max]", added=True
    )
    intermittent_torque_nm: Positive | None = optional(
        "Maximum torque in intermittent duty", f"torque intermittent [motor motorized {_OF_A_DUTY}]", added=True
    )
    peak_torque_nm: Positive | None = optional(
        "Peak torque", "torque peak [output shaft claimed t m tpeak], tpeak [torque], t peak, m peak"
    )
    mass_kg: Positive | None = optional(*MASS)
    efficiency: Share | None = optional(*EFFICIENCY)
    published_wp_um: NonNegative | None = optional("Published w_p")
    wp_limit_um: Positive | None = optional("Limit on w_p", "wp limit, wp allowable")  # It overrides the family's.
    overall_ratio: Positive | None = optional("Overall ratio", "overall ratio [number]")
    # The output torque over the input torque.
    mechanical_advantage: Positive | None = optional(
        "Mechanical advantage",
        "advantage [mechanical ma torque coefficient pull loaded], ma, torque coefficient, torque ratio, "
        "power ratio [number]",
        guessed="coefficient",
        added=True,
    )
    input_torque_nm: Positive | None = optional(
        "Input torque", "input torque [max rated shaft loaded handwheel t m], handwheel torque [max loaded]", added=True
    )
    handwheel_diameter_mm: Positive | None = optional(*HANDWHEEL_DIAMETER)
    # For the whole travel.
    handwheel_turns: Positive | None = optional(
        "Handwheel turns",
        "turns [handwheel number input shaft quarter close closing opening full travel lead stroke overall]",
        added=True,
    )
    rim_pull_n: Positive | None = optional(
        "Rim pull",
        "pull rim [handwheel manual max loaded], pull handwheel [manual max loaded input], "
        "pull manual [max loaded input]",
        added=True,
    )
    # One or several, as in F10/F12; the flange table may lack them.
    flange: OptionalName = optional("Flange", "flange [valve mounting output base designation type standard]")
    input_stage: OptionalName = optional("Input stage")  # The name of a gear pair or of a saved stage.
    max_thrust_n: Positive | None = optional(*MAX_THRUST, added=True)  # Of the stem, either way.
    life_cycles: PositiveCount | None = optional(
        "Life in cycles", "life [cycles rated claimed number], cycles [number]", added=True
    )
    output_travel_deg: Positive | None = optional("Output travel", added=True)  # Of one stroke of the load cycle.
    # From the closed position. A stroke that is not given is like the other.
    opening_stretches_deg: Stretches = optional("Stretches of the opening stroke", default=(), added=True)
    opening_torques_nm: StretchTorques = optional("Torques of the opening stroke", default=(), added=True)
    closing_stretches_deg: Stretches = optional("Stretches of the closing stroke", default=(), added=True)
    closing_torques_nm: StretchTorques = optional("Torques of the closing stroke", default=(), added=True)
    ambient_min_c: Celsius | None = optional("Lowest ambient temperature", added=True)
    ambient_max_c: Celsius | None = optional("Highest ambient temperature", added=True)
    input_flange: OptionalName = optional("Input flange", "input flange [mounting standard]", added=True)
    input_shaft: OptionalName = optional("Input shaft", added=True)  # In words, such as `⌀20 with a key`.
    ingress_protection: OptionalName = optional(
        "Ingress protection", "ip [rated class], protection [class]", added=True
    )
    standards: OptionalName = optional("Declared standards", "standards", added=True)
    # A PNG, JPEG or SVG file, by its path from the catalog's folder.
    installation_drawing: OptionalName = optional("Installation drawing", added=True)
    source: OptionalText = optional("Source")
    note: OptionalText = optional("Note")
    parts: PartsRecord | None = optional("Parts")  # None: only the mesh is known.

    @field_validator("parts")
    @classmethod
    def _no_empty_parts(cls, parts: PartsRecord | None) -> PartsRecord | None:
        return None if parts is None or parts == PartsRecord() else parts

    @property
    def cycle(self) -> LoadCycle | None:
        return cycle_of(self)

    @model_validator(mode="after")
    def _possible_duty(self) -> Self:
        require_temperatures(self.ambient_min_c, self.ambient_max_c)
        if (cycle := self.cycle) and self.max_torque_nm and cycle.torque_nm > self.max_torque_nm * (1 + 1e-6):
            key = "opening_torques_nm" if cycle.torque_nm in self.opening_torques_nm else "closing_torques_nm"
            said = {"key": key, "torque_nm": cycle.torque_nm, "max_nm": self.max_torque_nm}
            raise Refusal("{key} reach {torque_nm:g} N·m, above max_torque_nm, {max_nm:g} N·m", **said)
        return self


class ModelRecord(_ModelFields):
    """A gearbox, with the gear pair of its output stage."""

    gear: GearRecord = optional("Gear pair", default_factory=GearRecord)


class ModelEntry(_ModelFields):
    """A model as it is stored and exported: it names its gear pair, since models share them."""

    gear_pair: Name = required("Gear pair", "pair [name]")

    def with_gear(self, gear: GearRecord) -> ModelRecord:
        fields = {key: value for key, value in self.__dict__.items() if key != "gear_pair"}
        return ModelRecord.model_validate({**fields, "gear": gear})


class FlangeRecord(Record):
    """A mounting flange between a gearbox and its valve. One named like `ISO 5210 F14` is for multi-turn valves."""

    name: Name = required("Name", "flange [type designation name], name, type, designation")
    max_torque_nm: Positive | None = optional(
        "Maximum torque", "torque [max flange], torque max [output shaft claimed t m tmax], tmax [torque], t max, m max"
    )
    bolt_circle_mm: Positive | None = optional("Bolt circle diameter", "circle [bolts diameter pitch]")
    bolts: PositiveCount | None = optional("Number of bolts", "bolts number")
    thread: OptionalName = optional("Thread", "thread [bolts designation], bolts designation")
    checked: bool | None = optional("Checked against the standard")
    source: OptionalText = optional("Source")
    max_thrust_n: Positive | None = optional(*MAX_THRUST, added=True)


class CompetitorRecord(Record):
    """Another maker's worm gearbox."""

    maker: Name = required("Maker")
    model: Name = required("Model", "type")
    max_torque_nm: Positive | None = optional(*MAX_TORQUE)
    center_distance_mm: Positive | None = optional(*CENTER_DISTANCE)
    wheel_diameter_mm: Positive | None = optional("Wheel diameter")
    worm_tip_diameter_mm: Positive | None = optional(*WORM_TIP_DIAMETER)
    ratio: Positive | None = optional(*RATIO)
    efficiency: Share | None = optional(*EFFICIENCY)
    hertz_stress_mpa: Positive | None = optional("Hertz stress")
    mass_kg: Positive | None = optional(*MASS)
    source: OptionalText = optional("Source")


class WaiverRecord(Record):
    """An accepted audit finding. It holds only while the finding's figures have this fingerprint."""

    rule: Name = required("Rule")
    model: Name = required("Model")
    fingerprint: Name = required("Fingerprint")
    reason: Text = required("Reason")
    date: Date = required("Date")


class AnswerRecord(Record):
    """How a heading, a note or a valve's type in one buyer's lists is to be read."""

    buyer: Name = required("Buyer")
    subject: Name = required("Subject")
    reading: Name = required("Reading")
    date: Date = required("Date")
