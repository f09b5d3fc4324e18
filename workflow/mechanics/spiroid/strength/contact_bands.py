"""Where a pair is loaded as it collapses: the band that its line of contact sweeps in a short turn of the wheel."""

import math
from dataclasses import dataclass

import numpy as np

from ...arrays import Floats
from ..geometry.gear import Flank, Geometry
from ..geometry.outline import length_per_radius, outline
from ..geometry.surface import Surface, surface
from .plates import Plate
from .sections import Patches

COLUMNS, ROWS = 64, 10


@dataclass(frozen=True, eq=False)
class WorkingFlank:
    """Points all over the wheel's working flank, each standing for an area."""

    geometry: Geometry
    flank: Flank
    along_mm: Floats
    points: Surface
    area_mm2: Floats
    crossing_rad: Floats  # the turn in which the line of contact crosses each point's area

    def bands_mm2(self, turns_rad: Floats, sweep_rad: float) -> Floats:
        """Return each point's area in the band that is swept about each turn of the wheel: (turns, points)."""
        off_rad = np.abs(self.points.contact_turn_rad - turns_rad[:, None])
        blur_rad = np.clip(self.crossing_rad, 1e-6 * sweep_rad, sweep_rad)
        # Never quite zero, so that a band which has left the flank still has a place: the corner that it left by.
        trace = 1e-6 / (1 + off_rad / sweep_rad) ** 24
        return np.asarray(self.area_mm2 * np.clip(0.5 + (sweep_rad / 2 - off_rad) / blur_rad, trace, 1))

    def overlap_mm(self, sweep_rad: float) -> float:
        """Return the mean overlap B²/(8·R) of rigid flanks that meet over a band of this sweep."""
        width_mm = sweep_rad * self.points.line_travel_mm
        return float(np.average(width_mm**2 / (8 * self.points.reduced_radius_mm), weights=self.area_mm2))

    def on_tooth(self, plate: Plate, bands_mm2: Floats) -> Patches:
        """Return the bands as loaded parallelograms on the tooth's `plate`."""
        height = self.points.z_mm - self.geometry.wheel_root_z_mm
        pressure_angle = np.arcsin(self.points.normal[:, 2])
        return _parallelograms(bands_mm2, *plate.on_flank(self.along_mm, height), height, pressure_angle)

    def on_thread(self, plate: Plate, bands_mm2: Floats, turns_rad: Floats) -> Patches:
        """Return the bands as loaded parallelograms at the middle of the thread's `plate`, which is alike all round."""
        geometry, points = self.geometry, self.points
        aside = points.radius_mm * np.sin(points.polar_angle_rad + turns_rad[:, None]) - geometry.center_distance_mm
        angle = np.arctan2(aside, -points.z_mm)
        angle -= np.average(angle, axis=1, weights=bands_mm2, keepdims=True)
        height = np.minimum(np.hypot(aside, points.z_mm) - geometry.worm_root_radius_mm, plate.tip_mm)
        lead = geometry.worm_screw_mm / geometry.worm_pitch_radius_mm
        pressure_angle = np.arctan([math.tan(geometry.profile_angle_rad(self.flank)) / math.hypot(1, lead)])
        along, depth = plate.on_flank(angle / plate.curvature_per_mm, height)
        return _parallelograms(bands_mm2, along, depth, height, pressure_angle)


def working_flank(geometry: Geometry, flank: Flank, columns: int = COLUMNS, rows: int = ROWS) -> WorkingFlank:
    """Return `columns` by `rows` points evenly over the working flank, with the area that each stands for."""
    edge, chamfer_mm = outline(geometry, flank), geometry.end_chamfer_mm or 0.0
    spacing = (edge.length_mm - 2 * chamfer_mm) / columns
    along = np.repeat(chamfer_mm + (np.arange(columns) + 0.5) * spacing, rows)
    bottom, top = edge.edges_z_at(along)
    z = bottom + (top - bottom) * np.tile((np.arange(rows) + 0.5) / rows, columns)
    points = surface(geometry, flank, edge.radius_at(along), z)
    stretch = np.linalg.norm(np.cross(points.radial_tangent, points.upward_tangent), axis=1)
    area = spacing * (top - bottom) / rows * stretch / length_per_radius(geometry, points.radius_mm)
    crossing = np.hypot(*np.gradient(points.contact_turn_rad.reshape(columns, rows)))
    return WorkingFlank(geometry, flank, along, points, area, crossing.ravel())


def _parallelograms(bands_mm2: Floats, along: Floats, depth: Floats, height: Floats, pressure_angle: Floats) -> Patches:
    """Return the parallelograms that have the bands' own centres and second moments."""
    share = bands_mm2 / bands_mm2.sum(axis=1, keepdims=True)

    def mean(values: Floats) -> Floats:
        return np.asarray((share * values).sum(axis=1))

    run, rise = along - mean(along)[:, None], height - mean(height)[:, None]
    # A band that lies flat along the rib has no lean to speak of.
    lean = mean(run * rise) / (mean(rise**2 + 1e-3 * run**2) + 1e-300)
    return Patches(
        along_mm=mean(along),
        height_mm=mean(height),
        depth_mm=mean(depth),
        width_mm=np.sqrt(12 * mean((run - lean[:, None] * rise) ** 2)),
        rise_mm=np.sqrt(12 * mean(rise**2)),
        lean=lean,
        pressure_angle_rad=mean(pressure_angle),
    )
