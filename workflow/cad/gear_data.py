"""The gear data that a drawing of the worm or the wheel carries."""

import math
from dataclasses import dataclass

import numpy as np

from ..mechanics.solids.pair import SolidPair
from ..mechanics.solids.wires import Wires, over_wires
from ..mechanics.spiroid.geometry.gear import Flank
from ..mechanics.spiroid.geometry.modification import ReliefSource, relief_source


@dataclass(frozen=True)
class WormData:
    """Archimedean and right-handed. Angles, thickness and fillets are those of the axial section."""

    starts: int
    axial_pitch_mm: float
    lead_mm: float
    lead_angle_deg: float
    pitch_diameter_mm: float
    tip_diameter_mm: float
    root_diameter_mm: float
    right_profile_angle_deg: float
    left_profile_angle_deg: float
    right_fillet_radius_mm: float
    left_fillet_radius_mm: float
    thickness_mm: float  # on the pitch cylinder
    thread_from_x_mm: float
    thread_to_x_mm: float
    wires: Wires | None


@dataclass(frozen=True)
class WheelData:
    teeth: int
    outer_diameter_mm: float
    inner_diameter_mm: float
    tooth_height_mm: float  # at mid-mesh, if the hob is tilted
    addendum_mm: float
    tip_to_worm_axis_mm: float
    mean_diameter_mm: float
    thickness_mm: float  # as an arc of that diameter on the pitch plane, with the relief
    right_relief_source: ReliefSource
    left_relief_source: ReliefSource
    end_chamfer_mm: float | None = None  # 0 for sharp ends; None if it is not given


@dataclass(frozen=True)
class GearData:
    center_distance_mm: float
    axial_module_mm: float
    ratio: float
    clearance_mm: float
    backlash_um: float  # along the worm's axis
    worm: WormData
    wheel: WheelData


def gear_data(pair: SolidPair, wire_mm: float | None = None) -> GearData:
    geometry, profile = pair.gear.geometry, pair.profile
    mean_radius_mm, pitch_radius_mm = (
        (geometry.toe_radius_mm + geometry.heel_radius_mm) / 2,
        geometry.worm_pitch_radius_mm,
    )
    right, left = (
        pair.tooth.polar_rad(flank, np.array([mean_radius_mm]), np.array([-pitch_radius_mm])) for flank in Flank
    )
    worm = WormData(
        starts=geometry.worm_starts,
        axial_pitch_mm=profile.pitch_mm,
        lead_mm=profile.pitch_mm * geometry.worm_starts,
        lead_angle_deg=math.degrees(math.atan2(geometry.worm_screw_mm, pitch_radius_mm)),
        pitch_diameter_mm=2 * pitch_radius_mm,
        tip_diameter_mm=geometry.worm_tip_diameter_mm,
        root_diameter_mm=2 * geometry.worm_root_radius_mm,
        right_profile_angle_deg=geometry.right_profile_angle_deg,
        left_profile_angle_deg=geometry.left_profile_angle_deg,
        right_fillet_radius_mm=geometry.fillet_radius_mm(Flank.RIGHT),
        left_fillet_radius_mm=geometry.fillet_radius_mm(Flank.LEFT),
        thickness_mm=profile.thickness_mm,
        thread_from_x_mm=pair.shaft.thread_x_mm[0],
        thread_to_x_mm=pair.shaft.thread_x_mm[1],
        wires=over_wires(profile, wire_mm),
    )
    wheel = WheelData(
        teeth=geometry.wheel_teeth,
        outer_diameter_mm=geometry.wheel_outer_diameter_mm,
        inner_diameter_mm=geometry.wheel_inner_diameter_mm,
        tooth_height_mm=geometry.tooth_height_mm,
        addendum_mm=geometry.addendum_mm,
        tip_to_worm_axis_mm=-geometry.wheel_tip_z_mm,
        mean_diameter_mm=2 * mean_radius_mm,
        thickness_mm=mean_radius_mm * max(float(left[0] - right[0]), 0.0),
        right_relief_source=relief_source(pair.gear, Flank.RIGHT),
        left_relief_source=relief_source(pair.gear, Flank.LEFT),
        end_chamfer_mm=geometry.end_chamfer_mm,
    )
    return GearData(
        center_distance_mm=geometry.center_distance_mm,
        axial_module_mm=geometry.axial_module_mm,
        ratio=geometry.ratio,
        clearance_mm=geometry.clearance_mm,
        backlash_um=1000 * pair.whole_backlash_mm,
        worm=worm,
        wheel=wheel,
    )
