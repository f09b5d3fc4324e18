"""Bending of the wheel tooth and of the thread: a tapered cantilever whose load spreads along the tooth."""

import math
from dataclasses import dataclass

import numpy as np

from spiroid.workflow.mechanics.arrays import Floats
from spiroid.workflow.mechanics.spiroid.gear import Flank, Gear, Material
from spiroid.workflow.mechanics.spiroid.outline import outline
from spiroid.workflow.mechanics.spiroid.surface import Surface


@dataclass(frozen=True, eq=False)
class Bending:
    """One member's response to normal forces on n flank points."""

    factor: Floats  # (n, k): factor @ factor.T is the compliance in mm/N, on top of the half-space's
    root_stress: Floats  # (sections, n): tensile stress in MPa at root sections per newton
    section_along_mm: Floats  # where those sections lie, from the toe


def member_bending(gear: Gear, flank: Flank, points: Surface, along_mm: Floats) -> tuple[Bending, Bending]:
    """The wheel tooth's and the thread's."""
    geometry = gear.geometry
    length = outline(geometry, flank).length_mm
    wheel_height, thread_height = (
        points.z_mm - geometry.wheel_root_z_mm,
        points.worm_radius_mm - geometry.worm_root_radius_mm,
    )
    return (
        _cantilever(gear, flank, gear.wheel_material, wheel_height, along_mm, length, 0.0),
        _cantilever(gear, flank, gear.worm_material, thread_height, along_mm, length, 2 * geometry.tooth_height_mm),
    )


def _cantilever(
    gear: Gear, flank: Flank, material: Material, height: Floats, along: Floats, length: float, overhang: float
) -> Bending:
    geometry = gear.geometry
    modulus = material.elastic_modulus_mpa / (1 - material.poisson_ratio**2)
    shear = material.elastic_modulus_mpa / 2 / (1 + material.poisson_ratio)
    step = geometry.tooth_height_mm / 8
    x = (np.arange(8) + 0.5) * step
    thickness = np.array([geometry.thread_thickness_mm(geometry.worm_root_radius_mm + level) for level in x])
    root = geometry.thread_thickness_mm(geometry.worm_root_radius_mm)
    lever = np.maximum(height[:, None] - x, 0)
    sheared = np.clip((height[:, None] - x) / step + 0.5, 0, 1)
    section = math.cos(geometry.profile_angle_rad(flank)) * np.hstack(
        [
            lever * np.sqrt(12 * step / modulus / thickness**3),
            sheared * np.sqrt(1.2 * step / shear / thickness),
            height[:, None] * math.sqrt(5.3 / modulus) / root,
        ]
    )
    span, spread = length + 2 * overhang, geometry.tooth_height_mm / 2
    wave = np.arange(int(4 * span / spread / np.pi) + 1) * np.pi / span
    weight = np.where(wave > 0, 2, 1) / span / (1 + (wave * spread) ** 2) ** 2
    modes = np.cos((along[:, None] + overhang) * wave)
    stations = np.linspace(0, length, 41)
    moment = (np.cos((stations[:, None] + overhang) * wave) * weight) @ (modes * height[:, None]).T
    factor = (section[:, :, None] * (modes * np.sqrt(weight))[:, None, :]).reshape(along.size, -1)
    return Bending(factor, 1.8 * 6 * moment / root**2, stations)
