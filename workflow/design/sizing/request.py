"""What `size` is asked for, and what it refuses."""

from dataclasses import dataclass

from ....templates.messages import Message
from ...errors import InputError
from ...mechanics.design.proportions import PartialGeometry
from ...mechanics.design.sizing.limits import SizeLimits
from ...mechanics.errors import require_within

PEAK_PER_MAX = 2.0
HUB_WALL_PER_BORE = 0.125
_LENGTH = (1.0, 2000.0, " mm")
_NAMES = {
    "torque_nm": Message("the torque"),
    "peak_torque_nm": Message("the peak torque"),
    "ratio": Message("the ratio"),
}
_RANGES = {
    "torque_nm": (10.0, 1e6, " N·m"),
    "peak_torque_nm": (10.0, 5e6, " N·m"),
    "ratio": (5.0, 100.0, ""),
    "center_distance_mm": _LENGTH,
    "outer_diameter_mm": _LENGTH,
    "inner_diameter_mm": _LENGTH,
    "worm_diameter_mm": _LENGTH,
    "module_mm": (0.1, 50.0, " mm"),
    "starts": (1, 6, ""),
    "right_angle_deg": (1.0, 45.0, "°"),
    "left_angle_deg": (1.0, 45.0, "°"),
    "max_center_distance_mm": (10.0, 1e5, " mm"),
    "max_outer_diameter_mm": (40.0, 1e5, " mm"),
    "bore_mm": _LENGTH,
    "hub_wall_mm": (0.0, 500.0, " mm"),
}


@dataclass(frozen=True)
class SizeRequest:
    """What `size` is asked for. Torques are in N·m at the wheel, lengths in mm, angles in degrees and w_p in µm.

    A dimension that is given is held fixed, or is a limit if its name says so; the search chooses the others.

    >>> api.SizeRequest(torque_nm=2000, ratio=46, max_outer_diameter_mm=200).peak_nm
    4000.0
    """

    torque_nm: float  # the maximum torque
    ratio: float
    peak_torque_nm: float | None = None  # None: twice the maximum
    family: str | None = None
    designation: str | None = None
    material: str | None = None
    wp_limit_um: float | None = None
    # Fixed values.
    center_distance_mm: float | None = None
    outer_diameter_mm: float | None = None
    inner_diameter_mm: float | None = None
    worm_diameter_mm: float | None = None
    module_mm: float | None = None
    starts: int | None = None
    right_angle_deg: float | None = None
    left_angle_deg: float | None = None
    # Limits.
    max_center_distance_mm: float | None = None
    max_outer_diameter_mm: float | None = None
    bore_mm: float | None = None
    hub_wall_mm: float | None = None  # None: an eighth of the bore
    margin: float = 0.0  # by which the rated torque is to exceed the maximum torque, as a share of it

    def __post_init__(self) -> None:
        for name, span in _RANGES.items():
            if (value := getattr(self, name)) is not None:
                require_within(_NAMES.get(name, name), value, *span)
        require_within(Message("the margin"), 100 * self.margin, 0, 200, "%")
        if (peak_nm := self.peak_nm) < (max_nm := self.torque_nm):
            raise InputError(
                "the peak torque ({peak:g}) must not be below the maximum ({most:g})", peak=peak_nm, most=max_nm
            )
        if self.hub_wall_mm is not None and self.bore_mm is None:
            raise InputError("a hub wall needs a bore")

    @property
    def peak_nm(self) -> float:
        return self.peak_torque_nm or PEAK_PER_MAX * self.torque_nm

    @property
    def limits(self) -> SizeLimits:
        bore_mm, wall_mm = self.bore_mm, self.hub_wall_mm
        return SizeLimits(
            fixed=PartialGeometry(
                center_distance_mm=self.center_distance_mm,
                axial_module_mm=self.module_mm,
                worm_tip_diameter_mm=self.worm_diameter_mm,
                wheel_outer_diameter_mm=self.outer_diameter_mm,
                wheel_inner_diameter_mm=self.inner_diameter_mm,
                right_profile_angle_deg=self.right_angle_deg,
                left_profile_angle_deg=self.left_angle_deg,
            ),
            max_outer_diameter_mm=self.max_outer_diameter_mm,
            max_center_distance_mm=self.max_center_distance_mm,
            hub_diameter_mm=bore_mm and bore_mm + 2 * (HUB_WALL_PER_BORE * bore_mm if wall_mm is None else wall_mm),
        )
