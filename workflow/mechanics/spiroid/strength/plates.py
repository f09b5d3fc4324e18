"""A tooth or a thread as a stubby cantilever plate, straightened out and seen from its loaded flank.

`along` runs with the rib's foot, `height` up from its root, and `depth` square to both, into the loaded flank.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from ...arrays import Floats, Table
from ...compiling import ahead, compiled
from ..bending.ribs import WheelTooth, WormThread
from ..geometry.gear import Flank, Geometry
from ..geometry.outline import outline

STATIONS, LEVELS = 17, 13


@dataclass(frozen=True, eq=False)
class Plate:
    """A plate whose faces are tabled at even stations and levels. A section may stand askew, as a wheel's ends do."""

    start_mm: float
    end_mm: float
    root_mm: float  # the lowest section, where the lower of the two fillets ends
    tip_mm: float
    front_mm: Floats  # (stations, levels): depth of the loaded flank
    back_mm: Floats
    skew: Floats  # (stations,): a section's run along the rib for each unit of depth
    curvature_per_mm: float = 0.0  # of the foot, as a thread winds round its core
    slant: float = 0.0  # of the line of sight, and so of every cut: its run along the rib for each unit of depth

    def seen_at(self, slant: float) -> "Plate":
        """Return the same plate, with `along` measured where a line of sight of this `slant` passes zero depth."""
        return replace(self, skew=self.skew + self.slant - slant, slant=slant)

    def faces_mm(self, along: Floats, height: Floats) -> tuple[Floats, Floats]:
        """Return the depths between which there is steel at these places. They are equal where there is none."""
        skew = self.skew_at(along)
        front, back = (
            self._at(face, along - skew * self._at(face, along, height), height)
            for face in (self.front_mm, self.back_mm)
        )
        for end_mm, end_skew, outward in ((self.start_mm, self.skew[0], -1), (self.end_mm, self.skew[-1], 1)):
            crossing = np.clip((along - end_mm) / (end_skew or 1e-12), front, back)
            front, back = (crossing, back) if outward * (end_skew or 1) > 0 else (front, crossing)
        return front, np.maximum(back, front)

    def on_flank(self, station_mm: Floats, height: Floats) -> tuple[Floats, Floats]:
        """Return `along` and `depth` of the points at which these stations' sections meet the loaded flank."""
        depth = self._at(self.front_mm, station_mm, height)
        return station_mm + self.skew_at(station_mm) * depth, depth

    def span_mm(self) -> tuple[float, float]:
        """Return `along` of the first and of the last steel."""
        first, last = (self.skew[end] * np.stack([self.front_mm[end], self.back_mm[end]]) for end in (0, -1))
        return self.start_mm + float(first.min()), self.end_mm + float(last.max())

    def skew_at(self, along: Floats) -> Floats:
        """Return the sections' skew at these places."""
        return np.asarray(np.interp(along, np.linspace(self.start_mm, self.end_mm, self.skew.size), self.skew))

    def _at(self, table: Floats, station_mm: Floats, height: Floats) -> Floats:
        station = (station_mm - self.start_mm) / (self.end_mm - self.start_mm) * (table.shape[0] - 1)
        level = (height - self.root_mm) / (self.tip_mm - self.root_mm) * (table.shape[1] - 1)
        places = np.array(np.broadcast_arrays(station, level), order="C")
        return _bilinear(np.ascontiguousarray(table), places.reshape(2, -1)).reshape(places.shape[1:])


@ahead
@compiled
def _bilinear(table: Table, places: Table) -> Floats:
    """Interpolate the table at `places`. scipy.ndimage takes longer to import than a whole breakage torque."""
    (rows, columns), values = table.shape, np.empty(places.shape[1])
    for point in range(values.size):
        station, level = min(max(places[0, point], 0.0), rows - 1), min(max(places[1, point], 0.0), columns - 1)
        row, column = max(min(int(station), rows - 2), 0), max(min(int(level), columns - 2), 0)
        near = table[row, column] + (level - column) * (table[row, column + 1] - table[row, column])
        far = table[row + 1, column] + (level - column) * (table[row + 1, column + 1] - table[row + 1, column])
        values[point] = near + (station - row) * (far - near)
    return values


def tooth_plate(geometry: Geometry, flank: Flank) -> Plate:
    """Return the wheel tooth as a plate: stations run from the toe, and the faces are as cut, undercut included."""
    edge, tooth, heights = outline(geometry, flank), WheelTooth(geometry, flank), _levels_mm(geometry)
    along = np.linspace(0, edge.length_mm, STATIONS)
    radius = edge.radius_at(along)
    sides = flank, flank.other
    front, back = (tooth.side_mm(side, along[:, None], heights) / geometry.wheel_screw_mm for side in sides)
    # The foot follows the middle of the root section.
    foot = (front[:, :1] + back[:, :1]) / 2
    skew = radius * np.gradient(foot[:, 0], radius, edge_order=2)
    to_depth = (radius / np.hypot(1, skew))[:, None]
    return Plate(
        0.0, edge.length_mm, heights[0], heights[-1], (front - foot) * to_depth, (back - foot) * to_depth, skew
    )


def thread_plate(geometry: Geometry, flank: Flank) -> Plate:
    """Return one turn of the thread as a plate, whose stations are the arcs round the root helix."""
    thread, heights = WormThread(geometry, flank), _levels_mm(geometry)
    lead_cosine = math.cos(math.atan(geometry.worm_screw_mm / geometry.worm_pitch_radius_mm))
    front, back = (lead_cosine * thread.side_mm(side, np.zeros((2, 1)), heights) for side in (flank, flank.other))
    curvature = lead_cosine / geometry.worm_root_radius_mm
    half_turn_mm = math.pi / curvature
    return Plate(-half_turn_mm, half_turn_mm, heights[0], heights[-1], front, back, np.zeros(2), curvature)


def _levels_mm(geometry: Geometry) -> Floats:
    rise = min(geometry.fillet_height_mm(side) for side in Flank)
    return np.linspace(min(rise, geometry.clearance_mm), geometry.tooth_height_mm, LEVELS)
