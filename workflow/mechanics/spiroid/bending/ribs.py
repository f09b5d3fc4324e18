"""The wheel tooth and the thread as one kind of body: a rib whose section is swept about an axis.

A point has `along` (the sweep), `across` (equal to one axial pitch from rib to rib, growing from the loaded flank into
the rib) and `height` (above the root). Positions and vectors are cylindrical: radial, angular, axial.
"""

import math
from dataclasses import dataclass

import numpy as np

from ...arrays import Floats
from ..geometry.envelope import envelope, root_z_mm
from ..geometry.gear import Flank, Geometry
from ..geometry.hobbing import added_backlash_mm, cut_flank
from ..geometry.outline import outline
from ..geometry.thread import Thread

DEEPEST_CORE_SHARE = 0.7  # a slender core is held at this share of its radius below the root


@dataclass(frozen=True)
class WheelTooth:
    """A tooth as a rib. `along` runs from the toe, and its sections lie on cylinders, as its end faces do."""

    geometry: Geometry
    flank: Flank

    @property
    def body_depth_mm(self) -> float:
        return self.geometry.rim_mm

    def side_mm(self, side: Flank, along: Floats, height: Floats) -> Floats:
        """Return `across` of the flank `side` at these places, as the hob cuts it."""
        geometry, radius = self.geometry, self._radius(along)
        # The rib's root is level, so the fillet that a tilted hob cuts is drawn onto it.
        off_level = (root_z_mm(geometry, radius) - geometry.wheel_root_z_mm) * (1 - height / geometry.tooth_height_mm)
        cut = cut_flank(geometry, side, radius, geometry.wheel_root_z_mm + height + off_level)
        polar = cut.polar_angle_rad + (geometry.pitch_rad / 2 if side is Flank.LEFT else 0)
        return self.flank.sign * geometry.wheel_screw_mm * polar

    def position(self, along: Floats, across: Floats, height: Floats) -> Floats:
        """Return the cylindrical coordinates (r, angle, z) of these points about the wheel's axis."""
        angle = self.flank.sign * across / self.geometry.wheel_screw_mm
        return np.stack(np.broadcast_arrays(self._radius(along), angle, self.geometry.wheel_root_z_mm + height), -1)

    def force_direction(self, along: Floats, height: Floats) -> Floats:
        """Return the inward unit normal of the working flank at these places, or that of its nearest edge."""
        edge, radius = outline(self.geometry, self.flank), self._radius(along)
        bottom, top = edge.edges_z_at(along)
        # Just inside the edge, lest the cut on the other side of an undercut be taken.
        z = np.clip(self.geometry.wheel_root_z_mm + height, bottom, top - 0.05 * (top - bottom))
        angle = envelope(self.geometry, self.flank, radius, z).cut_angle_rad
        x, y, upward = Thread(self.geometry, self.flank, is_hob=True).gradient(radius, z, angle)
        level = (x + 1j * y) * np.exp(-1j * angle)
        return _unit(-np.stack([level.real, level.imag, upward], -1))

    def _radius(self, along: Floats) -> Floats:
        return outline(self.geometry, self.flank).radius_at(along)


@dataclass(frozen=True)
class WormThread:
    """The thread as a rib. `along` is the arc round the pitch cylinder, and its sections lie in axial planes."""

    geometry: Geometry
    flank: Flank

    @property
    def body_depth_mm(self) -> float:
        return min(math.pi * self.geometry.axial_module_mm, DEEPEST_CORE_SHARE * self.geometry.worm_root_radius_mm)

    def side_mm(self, side: Flank, along: Floats, height: Floats) -> Floats:
        """Return `across` of the flank `side` at these places: a straight profile above a circular fillet."""
        geometry = self.geometry
        angle, fillet = geometry.profile_angle_rad(side), geometry.fillet_radius_mm(side)
        straight = np.maximum(height, geometry.fillet_height_mm(side))
        arc = np.sqrt(fillet**2 - (fillet - np.minimum(height, geometry.fillet_height_mm(side))) ** 2)
        above_pitch = straight + geometry.worm_root_radius_mm - geometry.worm_pitch_radius_mm
        thinning = math.tan(angle) * above_pitch + arc - fillet * math.cos(angle)
        if side is not self.flank:  # to fit teeth that a hob has left too thick
            thinning = thinning + max(-added_backlash_mm(geometry), 0.0)
        axial = thinning if side is Flank.RIGHT else math.pi * geometry.axial_module_mm / 2 - thinning
        return np.asarray(self.flank.sign * axial + np.zeros_like(along))

    def position(self, along: Floats, across: Floats, height: Floats) -> Floats:
        """Return the cylindrical coordinates (ρ, angle, x) of these points about the worm's axis."""
        angle = along / self.geometry.worm_pitch_radius_mm
        axial = self.flank.sign * across + self.geometry.worm_screw_mm * angle
        return np.stack(np.broadcast_arrays(self.geometry.worm_root_radius_mm + height, angle, axial), -1)

    def force_direction(self, along: Floats, height: Floats) -> Floats:
        """Return the inward unit normal of the loaded flank at these places."""
        geometry, sign = self.geometry, self.flank.sign
        lead = geometry.worm_screw_mm / (geometry.worm_root_radius_mm + height + np.zeros_like(along))
        inward = np.broadcast_arrays(-math.tan(geometry.profile_angle_rad(self.flank)), -sign * lead, sign)
        return _unit(np.stack(inward, -1))


Rib = WheelTooth | WormThread


def _unit(vectors: Floats) -> Floats:
    return np.asarray(vectors / np.linalg.norm(vectors, axis=-1, keepdims=True))
