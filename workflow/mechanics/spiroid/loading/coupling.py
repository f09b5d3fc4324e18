"""What the compliance matrix leaves out: pairs move their neighbours, and touch the thread at other heights.

Both are a fraction of a pair's own deflection. So the solvers keep their independent pairs, and the gaps are iterated.
"""

import math
from typing import Annotated, NamedTuple

import numpy as np

from ...arrays import Floats, Indices, Singles, Table
from ...compiling import compiled
from ...contact.problem import Packed
from .mesh import Mesh
from .thread_loads import AS_IN_MATRIX, AS_TOUCHED, ThreadLoads, add_bending, gathered

TOLERANCE = 1e-3  # of the approach: how unevenly the loaded gaps may still change
FULL_STEPS = 6  # Later ones go half way, since the load on a soft tip of the thread can swing.


class Coupling(NamedTuple):
    modes: Annotated[Singles, 2]  # (modes, cells), by which pairs move each other through the rim and the core
    between: Annotated[Floats, 3]  # (pairs from -n to n after the loaded one, its modes, theirs), in mm/N
    thread: ThreadLoads
    turn_rad: Floats  # of the teeth of all phases
    moved_per_nm: Table  # (teeth, modes): how far the others move each, as last solved
    bent_per_nm: Annotated[Floats, 3]  # (teeth, 2, loads): how each bends its turn of the thread, as last solved
    tolerance: float


def coupling(mesh: Mesh, turn_rad: Floats) -> Coupling:
    """Return the unloaded `Coupling` of this mesh, for teeth at these turns."""
    wheel, worm, thread = mesh.wheel_bending, mesh.thread_bending, mesh.thread_loads
    modes, first = np.vstack([wheel.modes.T, worm.modes.T]), wheel.modes.shape[1]
    between = np.zeros((len(wheel.coupling), len(modes), len(modes)))
    between[:, :first, :first], between[:, first:, first:] = wheel.coupling.mT, worm.coupling.mT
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
    gap_mm, arm_mm = problem.gap_mm, problem.arm_mm
    overlap_mm = np.empty(gap_mm.size)
    for cell in range(gap_mm.size):
        overlap_mm[cell] = reach_rad * arm_mm[cell] - gap_mm[cell]
    added_mm = _added_gaps_mm(coupled, near, problem.first_rows, problem.starts, problem.load / 1000, overlap_mm)
    for cell in range(gap_mm.size):
        gap_mm[cell] += added_mm[cell]
    return added_mm


@compiled
def _added_gaps_mm(
    coupled: Coupling, near: Indices, first_rows: Indices, starts: Indices, torque_nm: float, margin: Floats
) -> Floats:
    """Return what the coupling, as last solved, adds to the gaps of the teeth `near`, where `margin` is above zero."""
    modes, _, thread, turn_rad, moved, bent, _ = coupled
    added_mm = np.zeros(margin.size)
    for pair in range(near.size):
        tooth, first, start, end = near[pair], first_rows[pair], starts[pair], starts[pair + 1]
        run_mm = added_mm[start:end]
        for mode in range(len(modes)):
            amount = torque_nm * moved[tooth, mode]
            for cell in range(run_mm.size):
                run_mm[cell] += amount * modes[mode, np.uintp(first + cell)]
        add_bending(thread, bent[tooth], torque_nm, turn_rad[tooth], first, margin[start:end], run_mm)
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
    modes, between, thread, turn_rad, moved, bent, _ = coupled
    first_rows, starts, arm_mm, compliance = problem.first_rows, problem.starts, problem.arm_mm, thread.compliance
    share = 1.0 if step < FULL_STEPS else 0.5
    farthest, per_nm = len(between) // 2, 1000 * share / problem.load
    for tooth in range(teeth[0], teeth[1]):
        for mode in range(len(modes)):
            moved[tooth, mode] *= 1 - share
        for load in range(len(compliance)):
            bent[tooth, AS_TOUCHED, load] *= 1 - share
            bent[tooth, AS_IN_MATRIX, load] *= 1 - share
    for pair in range(near.size):
        loaded, first, own_n = near[pair], first_rows[pair], force_n[starts[pair] : starts[pair + 1]]
        for mode in range(len(modes)):
            amount = 0.0
            for cell in range(own_n.size):
                amount += modes[mode, np.uintp(first + cell)] * own_n[cell]
            for tooth in range(max(teeth[0], loaded - farthest), min(teeth[1], loaded + farthest + 1)):
                for other in range(len(modes) if amount else 0):
                    moved[tooth, other] += per_nm * amount * between[tooth - loaded + farthest, mode, other]
        loads = gathered(thread, turn_rad[loaded], first, own_n)
        for load in range(len(compliance)):
            touched, assumed = per_nm * loads[AS_TOUCHED, load], per_nm * loads[AS_IN_MATRIX, load]
            for other in range(len(compliance) if touched or assumed else 0):
                bent[loaded, AS_TOUCHED, other] += touched * compliance[load, other]
                bent[loaded, AS_IN_MATRIX, other] += assumed * compliance[load, other]
    added_mm = _added_gaps_mm(coupled, near, first_rows, starts, problem.load / 1000, force_n)
    least, most, work = math.inf, -math.inf, 0.0
    for cell in range(force_n.size):
        if force_n[cell]:
            missed_mm = (added_mm[cell] - used_mm[cell]) / share
            least, most = min(least, missed_mm / arm_mm[cell]), max(most, missed_mm / arm_mm[cell])
            work += force_n[cell] * missed_mm
    return work / problem.load, most - least
