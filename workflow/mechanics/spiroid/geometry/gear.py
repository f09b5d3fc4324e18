"""What a calculation is given: the gear, its materials and relief, and its production errors."""

import math
from collections.abc import Iterable
from dataclasses import astuple, dataclass, field, replace
from enum import StrEnum

from ...errors import MechanicsError
from ...shaft.model import Shaft

MAX_FACETS = 40
GAUGE_MODULES = 0.05  # side of the square over which w_p is averaged
RIM_TOOTH_HEIGHTS = 2
BREAKAGE_FACTOR = 1.25  # the peak torque may reach the breakage torque over this


class Flank(StrEnum):
    RIGHT = "right"  # convex, small profile angle; opens the valve
    LEFT = "left"  # concave; closes it

    @property
    def sign(self) -> int:
        return 1 if self is Flank.RIGHT else -1

    @property
    def other(self) -> "Flank":
        return Flank.LEFT if self is Flank.RIGHT else Flank.RIGHT


@dataclass(frozen=True)
class Hob:
    """An Archimedean hob that differs from the worm, and how the machine holds it."""

    axial_module_mm: float
    starts: int
    pitch_diameter_mm: float
    right_profile_angle_deg: float
    left_profile_angle_deg: float
    center_offset_mm: float = 0.0  # the machine's centre distance less the gear's
    tilt_deg: float = 0.0  # about y at mid-mesh; positive brings the heel end toward the wheel


@dataclass(frozen=True)
class Geometry:
    """The wheel turns about z and lies below the worm, whose axis is parallel to x through y = a, z = 0."""

    center_distance_mm: float
    axial_module_mm: float
    worm_starts: int
    wheel_teeth: int
    worm_tip_diameter_mm: float
    wheel_outer_diameter_mm: float
    wheel_inner_diameter_mm: float
    addendum_coefficient: float
    dedendum_coefficient: float
    right_profile_angle_deg: float
    left_profile_angle_deg: float
    hob_tip_radius_mm: float | None = None
    hob: Hob | None = field(default=None, metadata={"json": "unless None"})  # None: one like the worm
    # What the chamfer takes off each flank at toe and heel, along the tooth. 0: sharp ends; None: not known.
    end_chamfer_mm: float | None = field(default=None, metadata={"json": "unless None"})

    @property
    def worm_as_hob(self) -> Hob:
        angles = self.right_profile_angle_deg, self.left_profile_angle_deg
        return Hob(self.axial_module_mm, self.worm_starts, 2 * self.worm_pitch_radius_mm, *angles)

    @property
    def ratio(self) -> float:
        return self.wheel_teeth / self.worm_starts

    @property
    def addendum_mm(self) -> float:
        return self.addendum_coefficient * self.axial_module_mm

    @property
    def clearance_mm(self) -> float:
        return (self.dedendum_coefficient - self.addendum_coefficient) * self.axial_module_mm

    @property
    def tooth_height_mm(self) -> float:
        return 2 * self.addendum_mm + self.clearance_mm

    @property
    def rim_mm(self) -> float:
        """The assumed thickness of the wheel's ring below the root."""
        return RIM_TOOTH_HEIGHTS * self.tooth_height_mm

    @property
    def worm_tip_radius_mm(self) -> float:
        return self.worm_tip_diameter_mm / 2

    @property
    def worm_pitch_radius_mm(self) -> float:
        return self.worm_tip_radius_mm - self.addendum_mm

    @property
    def worm_root_radius_mm(self) -> float:
        return self.worm_tip_radius_mm - self.tooth_height_mm

    @property
    def worm_screw_mm(self) -> float:
        """The thread's axial travel per radian of the worm: p = m·z1/2."""
        return self.axial_module_mm * self.worm_starts / 2

    @property
    def wheel_screw_mm(self) -> float:
        """The thread's axial travel per radian of the wheel: P = m·z2/2."""
        return self.axial_module_mm * self.wheel_teeth / 2

    @property
    def toe_radius_mm(self) -> float:
        return self.wheel_inner_diameter_mm / 2

    @property
    def heel_radius_mm(self) -> float:
        return self.wheel_outer_diameter_mm / 2

    @property
    def wheel_tip_z_mm(self) -> float:
        return 2 * self.addendum_mm - self.worm_tip_radius_mm

    @property
    def wheel_root_z_mm(self) -> float:
        return -self.worm_tip_radius_mm - self.clearance_mm

    @property
    def pitch_rad(self) -> float:
        return 2 * math.pi / self.wheel_teeth

    @property
    def gauge_mm(self) -> float:
        return GAUGE_MODULES * self.axial_module_mm

    @property
    def mesh_span_mm(self) -> tuple[float, float]:
        """The x at which the worm's axis passes over the toe and over the heel: √(r² − a²)."""
        a = self.center_distance_mm
        return math.sqrt(self.toe_radius_mm**2 - a**2), math.sqrt(self.heel_radius_mm**2 - a**2)

    def profile_angle_rad(self, flank: Flank) -> float:
        """Return the flank's profile angle in the worm's axial section."""
        return math.radians(self.right_profile_angle_deg if flank is Flank.RIGHT else self.left_profile_angle_deg)

    def thread_thickness_mm(self, radius_mm: float) -> float:
        """Return the axial thickness between the straight flanks: π·m/2 − (tan αR + tan αL)·(ρ − r1)."""
        taper = sum(math.tan(self.profile_angle_rad(flank)) for flank in Flank)
        return math.pi * self.axial_module_mm / 2 - taper * (radius_mm - self.worm_pitch_radius_mm)

    @property
    def hob_land_mm(self) -> float:
        """The width of the tip of a hob like the worm, before it is rounded."""
        return self.thread_thickness_mm(-self.wheel_root_z_mm)

    @property
    def fillets_fit(self) -> bool:
        """Whether the hob's tip is wide enough for both roundings, each of which takes r·tan(45° − α/2) of it."""
        taken = (self.fillet_radius_mm(f) * math.tan(math.pi / 4 - self.profile_angle_rad(f) / 2) for f in Flank)
        return sum(taken) <= self.hob_land_mm * (1 + 1e-9)

    def fillet_height_mm(self, flank: Flank) -> float:
        """Return the height r·(1 − sin α) at which the fillet runs into the straight flank."""
        return self.fillet_radius_mm(flank) * (1 - math.sin(self.profile_angle_rad(flank)))

    def fillet_radius_mm(self, flank: Flank) -> float:
        """Return the radius of the hob's tip and the worm's root: as given, or the largest that fits there."""
        if self.hob_tip_radius_mm is not None:
            return self.hob_tip_radius_mm
        filling = {side: self.clearance_mm / (1 - math.sin(self.profile_angle_rad(side))) for side in Flank}
        land_needed = sum(filling[side] * math.tan(math.pi / 4 - self.profile_angle_rad(side) / 2) for side in Flank)
        return filling[flank] * min(1.0, self.hob_land_mm / land_needed)


@dataclass(frozen=True)
class Material:
    name: str
    yield_strength_mpa: float
    elastic_modulus_mpa: float
    poisson_ratio: float
    allowable_bending_mpa: float
    hardness_hrc: float | None = None
    proof_stress_mpa: float | None = None  # at the steel's real hardness

    @property
    def flow_stress_mpa(self) -> float:
        """The stress at which a section collapses: the proof stress, or else the yield strength."""
        return self.proof_stress_mpa or self.yield_strength_mpa


@dataclass(frozen=True)
class Relief:
    """Depths of one flank's parabolic relief. None stands for the default."""

    toe_um: float | None = None
    heel_um: float | None = None
    root_um: float | None = None
    tip_um: float | None = None
    undercut_um: float | None = None


@dataclass(frozen=True)
class MeasuredFlank:
    """Points of a wheel that was made, with their depth below the conjugate flank."""

    flank: Flank
    source: str
    radius_mm: tuple[float, ...]
    z_mm: tuple[float, ...]
    relief_um: tuple[float, ...]  # smoothed
    residual_um: float = 0.0  # the root mean square of what the smoothing took out


@dataclass(frozen=True)
class Gear:
    geometry: Geometry
    wheel_material: Material
    worm_material: Material
    right_relief: Relief = Relief()
    left_relief: Relief = Relief()
    unconfirmed_reliefs: tuple[Flank, ...] = ()  # a published variant, not confirmed for production
    shaft: Shaft | None = field(default=None, metadata={"json": "unless None"})  # the worm's; None: held rigidly
    measured: tuple[MeasuredFlank, ...] | None = field(default=None, metadata={"json": "unless None"})

    def measured_flank(self, flank: Flank) -> MeasuredFlank | None:
        """Return the measured points of this flank of the wheel, or None if it was not measured."""
        return next((each for each in self.measured or () if each.flank is flank), None)

    def relief(self, flank: Flank) -> Relief:
        """Return the flank's depths of relief. A hob leaves no defaults, and a measured flank no depths at all."""
        given = self.right_relief if flank is Flank.RIGHT else self.left_relief
        if self.measured_flank(flank):
            return Relief(0.0, 0.0, 0.0, 0.0, 0.0)
        return Relief(*(depth or 0.0 for depth in astuple(given))) if self.geometry.hob else given

    def material(self, member: "Member") -> Material:
        """Return the material of the wheel or of the worm."""
        return self.wheel_material if member is Member.WHEEL else self.worm_material

    def with_relief(self, flank: Flank, relief: Relief) -> "Gear":
        """Return this gear with another relief on one flank. A changed relief is no longer a published variant."""
        right, left = (relief if side is flank else self.relief(side) for side in Flank)
        still = tuple(side for side in self.unconfirmed_reliefs if side is not flank or relief == self.relief(side))
        return replace(self, right_relief=right, left_relief=left, unconfirmed_reliefs=still)

    @property
    def contact_modulus_mpa(self) -> float:
        """E* of the two bodies, by Hertz: 1/E* = Σ (1 − ν²)/E."""
        members = (self.wheel_material, self.worm_material)
        return 1 / sum((1 - member.poisson_ratio**2) / member.elastic_modulus_mpa for member in members)


class Member(StrEnum):
    WHEEL = "wheel"
    WORM = "worm"


@dataclass(frozen=True)
class Facets:
    """Tool marks: one height for each crest, from toe to heel on the wheel or from root to tip on the worm."""

    heights_um: tuple[float, ...]
    member: Member = Member.WHEEL

    def __post_init__(self) -> None:
        _require_crest_count(len(self.heights_um))


def even_facets(height_um: float, count: int, member: Member = Member.WHEEL) -> Facets:
    """Return `count` crests of one height on the wheel or the worm."""
    _require_crest_count(count)
    return Facets((float(height_um),) * count, member)


def _require_crest_count(count: int) -> None:
    if not 1 <= count <= MAX_FACETS:
        raise MechanicsError("facets must have from 1 to {most} crests, not {count}", most=MAX_FACETS, count=count)


@dataclass(frozen=True)
class Errors:
    """One state of a built gear. The signs are those of docs/method/mesh.md."""

    name: str = "nominal"
    center_distance_um: float = 0.0
    shaft_angle_um: float = 0.0
    lead_um: float = 0.0
    profile_um: float = 0.0
    wheel_axial_um: float = 0.0
    facets: Facets | None = None

    @property
    def is_exact(self) -> bool:
        """Whether every error is zero, whatever the case is called."""
        sizes_um = (getattr(self, f"{kind}_um") for kind in ERROR_KINDS)
        return not any(sizes_um) and not (self.facets and any(self.facets.heights_um))

    def scaled(self, factor: float, decimals: int = 3) -> "Errors":
        """Return these errors times `factor`, rounded to `decimals` places of a µm."""
        sizes_um = {f"{kind}_um": round(factor * getattr(self, f"{kind}_um"), decimals) + 0.0 for kind in ERROR_KINDS}
        facets = self.facets and replace(
            self.facets, heights_um=tuple(round(factor * height, decimals) for height in self.facets.heights_um)
        )
        return Errors(self.name, **sizes_um, facets=facets)


NOMINAL = Errors()
ERROR_KINDS = ("center_distance", "shaft_angle", "lead", "profile", "wheel_axial")


def tallest_facets(cases: Iterable[Errors]) -> Facets | None:
    """Return the facets of the case that has the tallest; None if none has any."""
    return max((each.facets for each in cases if each.facets), key=lambda facets: max(facets.heights_um), default=None)


@dataclass(frozen=True)
class ProductionErrors:
    errors: Errors
    measured_at_mm: float | None = None  # outer diameter of the wheel; None if the errors hold for any size

    def at(self, outer_diameter_mm: float) -> Errors:
        """Return the errors for this wheel in whole µm. They go with the cube root of the size, as in ISO 286."""
        if self.measured_at_mm is None:
            return self.errors
        return self.errors.scaled(math.cbrt(outer_diameter_mm / self.measured_at_mm), decimals=0)
