"""The two sides of a wheel tooth as the hob leaves them: where they begin, crease and end.

An undercut side has three parts. Fillet and flank end in a crease. Above it the hob's tip has cut on its way in, ever
flatter, up to a level ledge; and above that stands the print of the hob at x = 0, where it is taken to begin.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arrays import Flags, Floats
from ..spiroid.geometry.envelope import root_z_mm
from ..spiroid.geometry.gear import Flank, Gear
from ..spiroid.geometry.hobbing import added_backlash_mm, cut_flank
from ..spiroid.geometry.modification import as_made_polar_rad
from ..spiroid.geometry.outline import SHEET_LEAP_RAD, outline

# The fillet meets the root at no slope at all. It is left off this far above it, so that a land always remains.
FOOT_MODULES = 1e-4
HOB_END_MM = 0.02
SCAN_STATIONS, SCAN_LEVELS = 65, 25
SEARCH_POINTS, SEARCH_ROUNDS = 11, 6


@dataclass(frozen=True)
class Tooth:
    """The first tooth, with the wheel not turned. Its right side has the smaller polar angle."""

    gear: Gear
    touching: Flank = Flank.RIGHT  # this side keeps its place if the hob leaves the tooth too thick

    @cached_property
    def excess_mm(self) -> float:
        """How much too thick the hob leaves the tooth, along the worm."""
        return max(-added_backlash_mm(self.gear.geometry), 0.0)

    def polar_rad(self, flank: Flank, radius_mm: Floats, z_mm: Floats) -> Floats:
        """Return the polar angle of one side, as made, at these radii and heights."""
        geometry = self.gear.geometry
        excess_rad = 0.0 if flank is self.touching else self.excess_mm / geometry.wheel_screw_mm
        polar = as_made_polar_rad(self.gear, flank, radius_mm, z_mm) - flank.sign * excess_rad
        if chamfer_mm := geometry.end_chamfer_mm:
            # It takes as much off the end face as off the side. An oblique end leaves no room for 45° to the side.
            edges = outline(geometry, flank)
            along_mm = edges.along_at(radius_mm)
            from_end_mm = np.minimum(along_mm, edges.length_mm - along_mm)
            polar = polar + flank.sign * np.maximum(chamfer_mm - from_end_mm, 0) / radius_mm
        return polar if flank is Flank.RIGHT else polar + geometry.pitch_rad / 2

    @property
    def chamfer_radii_mm(self) -> tuple[float, ...]:
        """The radii at which the sides end in the chamfers of toe and heel, if the tooth has them."""
        geometry = self.gear.geometry
        if not (chamfer_mm := geometry.end_chamfer_mm):
            return ()
        edges = outline(geometry, Flank.RIGHT)
        return tuple(edges.radius_at(np.array([chamfer_mm, edges.length_mm - chamfer_mm])).tolist())

    def foot_z_mm(self, radius_mm: Floats) -> Floats:
        """Return the z at which a side begins at these radii, just above the root."""
        return root_z_mm(self.gear.geometry, radius_mm) + FOOT_MODULES * self.gear.geometry.axial_module_mm

    def top_z_mm(self, radius_mm: Floats) -> Floats:
        """Return the z of the tip at these radii, or a lower one where an undercut has made the two sides meet."""
        tip = np.full_like(radius_mm, self.gear.geometry.wheel_tip_z_mm)
        return self._down_from(tip, radius_mm, self._is_cut_through)

    def breaks_z_mm(self, flank: Flank, radius_mm: Floats, top_z_mm: Floats) -> tuple[Floats, Floats]:
        """Return the z of the crease and of the ledge. One that a side lacks lies on its top, or on the crease."""
        limit_mm = self.sheet_limits_mm[flank]
        crease = self._down_from(top_z_mm, radius_mm, lambda r, z: self.cutting_x_mm(flank, r, z) < limit_mm)
        ledge = self._down_from(top_z_mm, radius_mm, lambda r, z: self.cutting_x_mm(flank, r, z) < HOB_END_MM)
        return crease, ledge

    def cutting_x_mm(self, flank: Flank, radius_mm: Floats, z_mm: Floats) -> Floats:
        """Return the x along the hob at which each of these points is cut."""
        return np.asarray(radius_mm * np.cos(cut_flank(self.gear.geometry, flank, radius_mm, z_mm).cut_angle_rad))

    @cached_property
    def scan_mm(self) -> tuple[Floats, Floats]:
        """Radii and heights over a whole side, by station and level."""
        geometry = self.gear.geometry
        radius = np.linspace(geometry.toe_radius_mm, geometry.heel_radius_mm, SCAN_STATIONS)
        z = np.linspace(self.foot_z_mm(radius), geometry.wheel_tip_z_mm, SCAN_LEVELS, axis=1)
        return np.broadcast_to(radius[:, None], z.shape), z

    @cached_property
    def sheet_limits_mm(self) -> dict[Flank, float]:
        """The x over which the cutting point leaps most often. Where a crease fades out, it still draws a line."""
        radius, z = self.scan_mm
        limits = {}
        for flank in Flank:
            cut = cut_flank(self.gear.geometry, flank, radius, z)
            x = radius * np.cos(cut.cut_angle_rad)
            candidates = np.linspace(0, x[0, 0], 200)[1:-1]
            leaps = np.abs(np.diff(cut.hob_angle_rad, axis=1)) > SHEET_LEAP_RAD
            votes = ((x[:, 1:][leaps, None] < candidates) & (candidates < x[:, :-1][leaps, None])).sum(axis=0)
            best = candidates[votes == votes.max()]
            limits[flank] = float(best[best.size // 2])
        return limits

    def _is_cut_through(self, radius_mm: Floats, z_mm: Floats) -> Flags:
        return self.polar_rad(Flank.LEFT, radius_mm, z_mm) <= self.polar_rad(Flank.RIGHT, radius_mm, z_mm)

    def _down_from(self, z_mm: Floats, radius_mm: Floats, holds: Callable[[Floats, Floats], Flags]) -> Floats:
        found, going = z_mm.copy(), np.flatnonzero(holds(radius_mm, z_mm))
        radius = radius_mm[going]
        found[going] = last_true(lambda z: holds(radius, z), z_mm[going], self.foot_z_mm(radius))
        return found


def last_true(holds: Callable[[Floats], Flags], start: Floats, end: Floats) -> Floats:
    """Return how far from each `start` toward its `end` something `holds`, which is given several rows of trials."""
    every = np.arange(start.size)
    for _ in range(SEARCH_ROUNDS if start.size else 0):
        trials = np.linspace(start, end, SEARCH_POINTS + 2)
        held = np.cumprod(holds(trials[1:-1]), axis=0).sum(axis=0)
        start, end = trials[held, every], trials[held + 1, every]
    return start
