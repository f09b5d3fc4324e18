"""Undercut and tip thickness from one coarse scan of the hob.

The rating's outline takes a tenth of a second a gear, which a large catalog cannot afford.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from spiroid.workflow.mechanics.arrays import Flags, Floats
from spiroid.workflow.mechanics.spiroid.gear import Flank, Geometry
from spiroid.workflow.mechanics.spiroid.outline import SHEET_LEAP_RAD, length_per_radius
from spiroid.workflow.mechanics.spiroid.thread import Thread

STATIONS, LEVELS, SCAN_POINTS = 32, 8, 96
_ALONG = np.linspace(0, 1, STATIONS)
_UP = np.append((np.arange(LEVELS) + 0.5) / LEVELS, 1)  # the middles of the levels, then the tip
_ACROSS = np.linspace(-1, 1, SCAN_POINTS)


@dataclass(frozen=True)
class ToothScan:
    lost_share: dict[Flank, float]  # of the working depth, to undercut and root fillet
    thinnest_tip_mm: float | None  # outside the undercut; None if no such tip is left


@lru_cache(maxsize=8)
def scan_tooth(geometry: Geometry) -> ToothScan:
    radius = geometry.toe_radius_mm + _ALONG * (geometry.heel_radius_mm - geometry.toe_radius_mm)
    z = (2 * geometry.addendum_mm * _UP - geometry.worm_tip_radius_mm)[:, None]
    offset = _ACROSS * np.sqrt(geometry.wheel_root_z_mm**2 - np.min(z * z))  # y - a, across the hob
    angle = np.arcsin(np.clip((geometry.center_distance_mm + offset) / radius[:, None], -1, 1))
    advance = radius[:, None] * np.cos(angle) + geometry.wheel_screw_mm * angle
    stretch = length_per_radius(geometry, radius)
    lengths = np.concatenate([stretch[:1] / 2, stretch[1:-1], stretch[-1:] / 2])
    lost, tip_level, tip_works = {}, np.zeros(STATIONS), np.ones(STATIONS, dtype=bool)
    for flank in Flank:
        # The hob's level is a term in (radius, offset) plus one in (z, offset), so a single radius gives the second.
        shape = Thread(geometry, flank, is_hob=True).level(radius[-1:], z, angle[-1])[0] - flank.sign * advance[-1]
        levels = (flank.sign * advance).astype(np.float32) + shape.astype(np.float32)[:, None, :]
        cutting = offset[levels.argmax(axis=-1)]
        works = _on_working_flank(geometry, cutting, z)
        lost[flank] = float(1 - works[:-1].mean(axis=0) @ lengths / lengths.sum())
        tip_level += levels[-1].max(axis=-1)
        # The tip counts from the heel to the first point that lies within a step of the scan of being undercut.
        clear = np.hypot(np.abs(cutting[-1]) + offset[1] - offset[0], z[-1]) <= geometry.worm_tip_radius_mm
        tip_works &= np.logical_and.accumulate((works[-1] & clear)[::-1])[::-1]
    thickness = (geometry.pitch_rad / 2 - tip_level / geometry.wheel_screw_mm) * radius / stretch
    return ToothScan(lost, float(thickness[tip_works].min()) if tip_works.any() else None)


def _on_working_flank(geometry: Geometry, offset_mm: Floats, z_mm: Floats) -> Flags:
    """Cut by the hob's straight flank, at a point that moves without a leap all the way from the heel."""
    theta = np.arctan2(offset_mm, -z_mm)
    leaps = np.abs(theta[:, 1:] - theta[:, :-1]) > SHEET_LEAP_RAD
    works: Flags = np.hypot(offset_mm, z_mm) <= geometry.worm_tip_radius_mm
    works[:, :-1] &= ~np.logical_or.accumulate(leaps[:, ::-1], axis=1)[:, ::-1]
    return works
