"""The worm gives way on its shaft and bearings, which changes the gaps, which moves the load that bends it.

The shaft couples all teeth, but weakly. So the solvers keep their independent pairs, and the gaps are iterated.
"""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Table
from ...compiling import compiled
from ...errors import MechanicsError
from ...shaft.beam import Beam, Response, respond
from ...shaft.model import Shaft
from ..geometry.gear import Flank
from .forces import STATIONS, CellForces, Levers, at_stations
from .mesh import Mesh

TOLERANCE = 0.003  # of the flanks' own approach: how unevenly the loaded gaps may still change
MOST_STEPS = 60
TOO_SOFT = "parts: the worm's shaft and bearings are too soft for the load on its teeth to settle"


def worm_beam(shaft: Shaft, flank: Flank, x_mm: Floats) -> Beam:
    """Return the worm as a beam loaded at `x_mm`, with this flank's thrust held: the right one pushes along +x."""
    return _beam(shaft, flank, tuple(x_mm.tolist()))


@lru_cache(maxsize=16)
def _beam(shaft: Shaft, flank: Flank, x_mm: tuple[float, ...]) -> Beam:
    thrust_x_mm = shaft.positive_thrust_x_mm if flank is Flank.RIGHT else shaft.negative_thrust_x_mm
    return Beam(shaft, np.array(x_mm), thrust_x_mm)


class Deflection(NamedTuple):
    """The worm's state on its shaft. A motion is the stations' rows end to end."""

    gap_mm: Floats  # what it adds to each cell's gap, less the part that a turn of the wheel takes up: never negative
    levers: Levers
    beam: Response
    turn: Table  # (cells, 6): the turn of the wheel that closes the gap again, for a unit of each motion of the worm
    motion: Floats
    missed: Floats  # by how much the last step's motion fell short
    motions_per_nm: Table  # of each phase, as last solved


def deflection(shaft: Shaft, mesh: Mesh, phases: int) -> Deflection:
    """Return the unloaded `Deflection` of the worm on `shaft`, with room for so many `phases`."""
    cells, size = CellForces(mesh), 6 * STATIONS
    beam, turn = worm_beam(shaft, mesh.flank, cells.x_mm).response, cells.normal / mesh.points.arm_mm[:, None]
    return Deflection(
        np.zeros(mesh.size), cells.levers, beam, turn, np.zeros(size), np.zeros(size), np.zeros((phases, size))
    )


@compiled
def start_bending(worm: Deflection, arm_mm: Floats, like_phase: int, torque_nm: float) -> None:
    """Set the worm's motion and the gaps to those of the phase `like_phase`, scaled to this torque."""
    for axis in range(worm.motion.size):
        worm.motion[axis] = worm.motions_per_nm[like_phase, axis] * torque_nm
    _open_gaps(worm, arm_mm)


@compiled
def bend_worm(
    worm: Deflection,
    arm_mm: Floats,
    force_n: Floats,
    solution: tuple[int, float, float],
    trend: tuple[int, float],
    again: bool,
) -> tuple[bool, tuple[int, float]]:
    """Bend the worm under the forces of all teeth. Return whether to solve the phase `again`, and the new `trend`.

    `solution` is the phase, its torque and its approach. `trend` is the steps so far and their damping, from (0, 1).
    """
    (phase, torque_nm, approach_rad), (steps, damping) = solution, trend
    missed = respond(worm.beam, at_stations(worm.levers, force_n, torque_nm))[1]
    for axis in range(missed.size):
        missed[axis] -= worm.motion[axis]
    least, most, loaded = math.inf, -math.inf, 0
    before_sum = change_sum = product_sum = square_sum = 0.0
    for cell in range(force_n.size):
        if force_n[cell]:
            now, before = _turn_rad(worm, missed, cell), _turn_rad(worm, worm.missed, cell)
            least, most, loaded = min(least, now), max(most, now), loaded + 1
            before_sum, change_sum = before_sum + before, change_sum + now - before
            product_sum, square_sum = product_sum + before * (now - before), square_sum + (now - before) ** 2
    if not again and most - least <= TOLERANCE * approach_rad:
        for axis in range(missed.size):
            worm.motions_per_nm[phase, axis] = (worm.motion[axis] + damping * missed[axis]) / torque_nm
        return False, trend
    if steps == MOST_STEPS:
        raise MechanicsError(TOO_SOFT)
    if steps > 1:
        # Aitken's rule, on the change less its mean: on a soft shaft the load would swing from toe to heel and back.
        slope = (product_sum - before_sum * change_sum / loaded) / max(square_sum - change_sum**2 / loaded, 1e-300)
        damping = min(max(-damping * slope, 0.02), 1.0)
    for axis in range(missed.size):
        worm.missed[axis] = missed[axis]
        worm.motion[axis] += damping * missed[axis]
    _open_gaps(worm, arm_mm)
    return True, (steps + 1, damping)


@compiled
def _open_gaps(worm: Deflection, arm_mm: Floats) -> None:
    least = math.inf
    for cell in range(arm_mm.size):
        worm.gap_mm[cell] = _turn_rad(worm, worm.motion, cell)
        least = min(least, worm.gap_mm[cell])
    for cell in range(arm_mm.size):
        worm.gap_mm[cell] = (worm.gap_mm[cell] - least) * arm_mm[cell]


@compiled
def _turn_rad(worm: Deflection, motion: Floats, cell: int) -> float:
    row, share, turn = 6 * worm.levers.station[cell], worm.levers.next_share[cell], 0.0
    for axis in range(6):
        here, further = motion[np.uintp(row + axis)], motion[np.uintp(row + 6 + axis)]
        turn += (here + share * (further - here)) * worm.turn[cell, axis]
    return turn
