"""The forces of the solved cells on the worm, with friction, gathered at stations along its axis.

A cell acts where the contact line passes it, as it does for its arm and its sliding. The worm drives.
"""

import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Indices, Table
from ...compiling import ahead, compiled
from ..geometry.surface import turned
from .mesh import Mesh

FRICTION = 0.1
STATIONS = 12


class Levers(NamedTuple):
    """A cell's load goes to its two stations by the lever rule, which keeps the force and the moment."""

    station: Indices
    next_share: Floats  # of the station after it
    with_friction: Table
    delivering_arm_mm: Floats


class CellForces:
    """Each cell's load on the worm per newton: (Fx, Fy, Fz, Mx, My, Mz) in the fixed axes, about the worm's axis."""

    def __init__(self, mesh: Mesh, friction: float = FRICTION) -> None:
        points, geometry = mesh.points, mesh.gear.geometry
        position, normal = (turned(each, points.contact_turn_rad) for each in (points.position_mm, points.normal))
        x, y, z = position.T
        offset = np.stack([np.zeros_like(x), y - geometry.center_distance_mm, z], axis=1)
        sliding = geometry.ratio * np.cross([1, 0, 0], offset) - np.cross([0, 0, 1], position)
        force = normal - friction * mesh.flank.sign * sliding / np.linalg.norm(sliding, axis=1)[:, None]
        self.normal: Floats = np.hstack([normal, np.cross(offset, normal)])
        self.x_mm: Floats = np.linspace(math.floor(x.min()), math.floor(x.max()) + 1, STATIONS)
        station, share = np.divmod((x - self.x_mm[0]) / (self.x_mm[1] - self.x_mm[0]), 1)
        delivering_arm_mm = points.arm_mm + friction * points.friction_arm_mm
        self.levers = Levers(
            station.astype(np.intp), share, np.hstack([force, np.cross(offset, force)]), delivering_arm_mm
        )

    def on_worm(self, teeth: Iterable[tuple[slice, Floats]], torque_nm: float) -> Floats:
        """Return the load at each station, (stations, 6) in N and N·mm, from each tooth's cells and their forces."""
        force_n = np.zeros(len(self.normal))
        for part, own_n in teeth:
            force_n[part] += own_n
        return at_stations(self.levers, force_n, float(torque_nm)).reshape(-1, 6)


@ahead
@compiled
def at_stations(levers: Levers, force_n: Floats, torque_nm: float) -> Floats:
    """Return the stations' loads end to end, with `force_n` scaled so that with friction it delivers the torque."""
    loads, delivered = np.zeros(6 * STATIONS), 0.0
    for cell in range(force_n.size):
        delivered += force_n[cell] * levers.delivering_arm_mm[cell]
    for cell in range(force_n.size):
        if force_n[cell]:
            row, share = 6 * levers.station[cell], levers.next_share[cell]
            for axis in range(6):
                load = 1000 * torque_nm / delivered * force_n[cell] * levers.with_friction[cell, axis]
                loads[row + axis] += (1 - share) * load
                loads[row + 6 + axis] += share * load
    return loads
