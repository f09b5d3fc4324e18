"""What the compliance matrix leaves out: pairs move their neighbours, and touch the thread at other heights.

Both are a fraction of a pair's own deflection. So the solvers keep their independent pairs, and the gaps are iterated.
"""

import math
from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Indices, Reals, Singles
from ...compiling import compiled
from ...contact.problem import Packed
from .mesh import Mesh
from .thread_loads import ThreadLoads, add_bending, gathered

TOLERANCE = 1e-3  # of the approach: how unevenly the loaded gaps may still change
FULL_STEPS = 6  # Later ones go half way, since the load on a soft tip of the thread can swing.


class Coupling(NamedTuple):
    modes: Singles  # (modes, cells), by which pairs move each other through the wheel's rim and the worm's core
    between: Floats  # (pairs from -n to n after the loaded one, modes, modes), in mm/N
    thread: ThreadLoads
    turn_rad: Floats  # of the teeth of all phases
    moved_per_nm: Floats  # (teeth, modes): how far the others move each, as last solved
    bent_per_nm: Floats  # (teeth, 2, loads): how each bends its turn of the thread, as last solved
    tolerance: float


def coupling(mesh: Mesh, turn_rad: Floats) -> Coupling:
    """Return the unloaded `Coupling` of this mesh, for teeth at these turns."""
    wheel, worm, thread = mesh.wheel_bending, mesh.thread_bending, mesh.thread_loads
    modes, first = np.vstack([wheel.modes.T, worm.modes.T]), wheel.modes.shape[1]
    between = np.zeros((len(wheel.coupling), len(modes), len(modes)))
    between[:, :first, :first], between[:, first:, first:] = wheel.coupling, worm.coupling
    moved, bent = np.zeros((turn_rad.size, len(modes))), np.zeros((turn_rad.size, 2, len(thread.compliance)))
    return Coupling(np.ascontiguousarray(modes, np.float32), between, thread, turn_rad, moved, bent, TOLERANCE)


@compiled
def start_coupling(coupled: Coupling, starts: Indices, phase: int) -> None:
    """Start the teeth of a new flank as those of the phase before, so that no earlier load bears on the result."""
    turn_rad = coupled.turn_rad
    moved = coupled.moved_per_nm
    bent = coupled.bent_per_nm
    for tooth in range(starts[phase], starts[phase + 1]):
        like = starts[max(phase - 1, 0)]
        for before in range(like, starts[phase]):
            if abs(turn_rad[before] - turn_rad[tooth]) < abs(turn_rad[like] - turn_rad[tooth]):
                like = before
        for mode in range(moved.shape[1]):
            moved[tooth, mode] = moved[like, mode] if phase else 0.0
        for way in range(2):
            for load in range(bent.shape[2]):
                bent[tooth, way, load] = bent[like, way, load] if phase else 0.0


@compiled
def widen_gaps(coupled: Coupling, near: Indices, problem: Packed, reach_rad: float) -> Floats:
    """Add the coupling, as last solved, to the gaps of the teeth `near` that are within reach. Return what it adds."""
    overlap_mm = np.empty(problem.gap_mm.size)
    for cell in range(overlap_mm.size):
        overlap_mm[cell] = reach_rad * problem.arm_mm[cell] - problem.gap_mm[cell]
    added_mm = _added_gaps_mm(coupled, near, problem, overlap_mm)
    for cell in range(added_mm.size):
        problem.gap_mm[cell] += added_mm[cell]
    return added_mm


@compiled
def _added_gaps_mm(coupled: Coupling, near: Indices, problem: Packed, margin: Floats) -> Floats:
    """Return what the coupling, as last solved, adds to the gaps of the teeth `near`, where `margin` is above zero."""
    added_mm, torque_nm = np.zeros(problem.gap_mm.size), problem.load / 1000
    for pair in range(near.size):
        tooth, first, start, end = near[pair], problem.first_rows[pair], problem.starts[pair], problem.starts[pair + 1]
        run_mm = added_mm[start:end]
        for mode in range(len(coupled.modes)):
            amount, own = torque_nm * coupled.moved_per_nm[tooth, mode], coupled.modes[mode, first:]
            for cell in range(run_mm.size):
                run_mm[cell] += amount * own[cell]
        bent = coupled.bent_per_nm[tooth]
        add_bending(coupled.thread, bent, torque_nm, coupled.turn_rad[tooth], first, margin[start:end], run_mm)
    return added_mm


@compiled
def couple(
    coupled: Coupling,
    teeth: tuple[int, int],
    near: Indices,
    problem: Packed,
    force_n: Floats,
    used_mm: Floats,
    step: int,
) -> tuple[float, float]:
    """Follow the forces on those `near` of this range of `teeth`, which were solved with the added gaps `used_mm`.

    Return by how much that changes the lag, and how unevenly it changes the loaded gaps, both in rad.
    """
    share = 1.0 if step < FULL_STEPS else 0.5
    count, farthest, per_nm = len(coupled.modes), len(coupled.between) // 2, 1000 * share / problem.load
    moved = coupled.moved_per_nm
    bent = coupled.bent_per_nm
    amounts = np.empty(count)
    for tooth in range(teeth[0], teeth[1]):
        for mode in range(count):
            moved[tooth, mode] *= 1 - share
        for way in range(2):
            for load in range(bent.shape[2]):
                bent[tooth, way, load] *= 1 - share
    for pair in range(near.size):
        loaded, first, own_n = (
            near[pair],
            problem.first_rows[pair],
            force_n[problem.starts[pair] : problem.starts[pair + 1]],
        )
        for mode in range(count):
            amounts[mode] = per_nm * _dot(coupled.modes[mode, first:], own_n)
        for tooth in range(max(teeth[0], loaded - farthest), min(teeth[1], loaded + farthest + 1)):
            for mode in range(count):
                moved[tooth, mode] += _dot(coupled.between[tooth - loaded + farthest, mode], amounts)
        loads = gathered(coupled.thread, coupled.turn_rad[loaded], first, own_n)
        for way in range(2):
            for load in range(bent.shape[2]):
                if loads[way, load]:
                    amount, row = per_nm * loads[way, load], coupled.thread.compliance[load]
                    for other in range(row.size):
                        bent[loaded, way, other] += amount * row[other]
    least, most, work, added_mm = math.inf, -math.inf, 0.0, _added_gaps_mm(coupled, near, problem, force_n)
    for cell in range(force_n.size):
        if force_n[cell]:
            missed_mm = (added_mm[cell] - used_mm[cell]) / share
            least, most = min(least, missed_mm / problem.arm_mm[cell]), max(most, missed_mm / problem.arm_mm[cell])
            work += force_n[cell] * missed_mm
    return work / problem.load, most - least


@compiled
def _dot(longer: Reals, shorter: Floats) -> float:
    total = 0.0
    for at in range(shorter.size):
        total += longer[at] * shorter[at]
    return total
