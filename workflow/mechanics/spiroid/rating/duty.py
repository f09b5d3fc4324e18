"""The torques that a gear has to carry, and the limits on w_p."""

from dataclasses import dataclass, replace
from enum import StrEnum

DEFAULT_WP_LIMIT_UM = 30.0
MANUAL_WP_LIMIT_UM = 50.0
PEAK_WP_LIMIT_UM = 50.0


class DutyLevel(StrEnum):
    MAX = "max"  # while the valve seats
    PEAK = "peak"  # static, at break-away


@dataclass(frozen=True)
class Duty:
    max_torque_nm: float | None
    peak_torque_nm: float | None = None
    wp_limit_um: float = DEFAULT_WP_LIMIT_UM

    @property
    def torques_nm(self) -> dict[DutyLevel, float]:
        """The torques that are declared, the maximum first."""
        both = zip(DutyLevel, (self.max_torque_nm, self.peak_torque_nm), strict=True)
        return {level: torque_nm for level, torque_nm in both if torque_nm is not None}

    @property
    def peak_wp_limit_um(self) -> float:
        """The limit after the peak duty, which includes the maximum torque and so cannot have the lower one."""
        return max(PEAK_WP_LIMIT_UM, self.wp_limit_um)

    def scaled(self, factor: float) -> "Duty":
        """Return the duty with both torques times `factor`."""
        max_nm, peak_nm = (torque and torque * factor for torque in (self.max_torque_nm, self.peak_torque_nm))
        return replace(self, max_torque_nm=max_nm, peak_torque_nm=peak_nm)
