"""A loaded pair moves its neighbours, through the wheel's rim and the worm's core, which widens their gaps.

That is a fraction of a pair's own deflection. So the solvers keep their independent pairs, and the gaps are iterated.
"""

import math
from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Indices, Singles
from ...compiling import compiled
from ...contact.problem import Packed
from .mesh import Mesh

TOLERANCE = 1e-3  # of the approach: how unevenly the loaded gaps may still change


class Neighbours(NamedTuple):
    modes: Singles  # (modes, cells), of both members
    coupling: Floats  # (pairs from -n to n after the loaded one, modes, modes), in mm/N
    moved_per_nm: Floats  # (teeth of all phases, modes): how far the others move each, as last solved
    tolerance: float


def neighbours(mesh: Mesh, teeth: int) -> Neighbours:
    """Return the unloaded `Neighbours` of this mesh, with room for so many teeth."""
    wheel, thread = mesh.wheel_bending, mesh.thread_bending
    modes, first = np.vstack([wheel.modes.T, thread.modes.T]), wheel.modes.shape[1]
    coupling = np.zeros((len(wheel.coupling), len(modes), len(modes)))
    coupling[:, :first, :first], coupling[:, first:, first:] = wheel.coupling, thread.coupling
    return Neighbours(np.ascontiguousarray(modes, np.float32), coupling, np.zeros((teeth, len(modes))), TOLERANCE)


@compiled
def start_moving(others: Neighbours, starts: Indices, turn_rad: Floats, phase: int) -> None:
    """Move the teeth of a new flank as in the phase before, so that no earlier load bears on the result."""
    for tooth in range(starts[phase], starts[phase + 1]):
        like = starts[max(phase - 1, 0)]
        for before in range(like, starts[phase]):
            if abs(turn_rad[before] - turn_rad[tooth]) < abs(turn_rad[like] - turn_rad[tooth]):
                like = before
        for mode in range(len(others.modes)):
            others.moved_per_nm[tooth, mode] = others.moved_per_nm[like, mode] if phase else 0.0


@compiled
def add_movement(modes: Singles, amounts: Floats, scale: float, first_cell: int, gap_mm: Floats) -> None:
    """Add `scale` times these amounts of the modes to the gaps of a run of cells."""
    for mode in range(len(modes)):
        amount, own = scale * amounts[mode], modes[mode, first_cell : first_cell + gap_mm.size]
        for cell in range(gap_mm.size):
            gap_mm[cell] += amount * own[cell]


@compiled
def move_neighbours(
    others: Neighbours, teeth: tuple[int, int], near: Indices, problem: Packed, force_n: Floats
) -> tuple[float, float]:
    """Move this range of `teeth` by the forces on those `near`. Return what that adds to the lag, and how unevenly."""
    count, farthest, torque_nm = len(others.modes), len(others.coupling) // 2, problem.load / 1000
    missed, loads = np.zeros((teeth[1] - teeth[0], count)), np.empty(count)
    for pair in range(near.size):
        own_n = force_n[problem.starts[pair] : problem.starts[pair + 1]]
        for mode in range(count):
            total, own = 0.0, others.modes[mode, problem.first_rows[pair] :]
            for cell in range(own_n.size):
                total += own[cell] * own_n[cell]
            loads[mode] = total / torque_nm
        for tooth in range(max(teeth[0], near[pair] - farthest), min(teeth[1], near[pair] + farthest + 1)):
            for mode in range(count):
                total, own_mm = 0.0, others.coupling[tooth - near[pair] + farthest, mode]
                for other in range(count):
                    total += own_mm[other] * loads[other]
                missed[tooth - teeth[0], mode] += total
    for tooth in range(teeth[0], teeth[1]):
        for mode in range(count):
            missed[tooth - teeth[0], mode] -= others.moved_per_nm[tooth, mode]
            others.moved_per_nm[tooth, mode] += missed[tooth - teeth[0], mode]
    least, most, work, missed_mm = math.inf, -math.inf, 0.0, np.zeros(force_n.size)
    for pair in range(near.size):
        run = missed_mm[problem.starts[pair] : problem.starts[pair + 1]]
        add_movement(others.modes, missed[near[pair] - teeth[0]], torque_nm, problem.first_rows[pair], run)
    for cell in range(force_n.size):
        if force_n[cell]:
            turn = missed_mm[cell] / problem.arm_mm[cell]
            least, most, work = min(least, turn), max(most, turn), work + force_n[cell] * missed_mm[cell]
    return work / problem.load, most - least
