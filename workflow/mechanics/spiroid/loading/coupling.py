"""What the compliance matrix leaves out: pairs move their neighbours, and touch the thread at other heights.

Both are a fraction of a pair's own deflection. So the solvers keep their independent pairs, and the gaps are iterated.
"""

import math
from typing import Annotated, NamedTuple

import numpy as np

from ...arrays import Floats, Indices, Singles, Table
from ...compiling import compiled_in_place
from ...contact.problem import Packed
from .mesh import Mesh
from .thread_loads import AS_IN_MATRIX, AS_TOUCHED, ThreadLoads, add_bending, gather, touch

TOLERANCE = 1e-3  # of the approach: how unevenly the loaded gaps may still change
FULL_STEPS = 6  # Later ones go half way, since the load on a soft tip of the thread can swing.
_USED_MM, _HEIGHT, _ADDED_MM = range(3)  # the rows of the table in which a problem's cells are noted
NOTED_ROWS = 3


class Coupling(NamedTuple):
    modes: Annotated[Singles, 2]  # (modes, cells), by which pairs move each other through the rim and the core
    between: Annotated[Singles, 2]  # (the loaded pair's modes, those of the pairs from -n to n after it), in mm/N
    thread: ThreadLoads
    turn_rad: Floats  # of the teeth of all phases
    moved_per_nm: Floats  # by tooth and then by mode: how far the others move each, as last solved
    bent_per_nm: Annotated[Floats, 3]  # (teeth, 2, loads): how each bends its turn of the thread, as last solved
    amounts: Floats  # room for those of the modes or the loads of one tooth
    tolerance: float


def coupling(mesh: Mesh, turn_rad: Floats) -> Coupling:
    """Return the unloaded `Coupling` of this mesh, for teeth at these turns."""
    wheel, worm, thread = mesh.wheel_bending, mesh.thread_bending, mesh.thread_loads
    modes, first = np.vstack([wheel.modes.T, worm.modes.T]), wheel.modes.shape[1]
    between = np.zeros((len(wheel.coupling), len(modes), len(modes)))
    between[:, :first, :first], between[:, first:, first:] = wheel.coupling.mT, worm.coupling.mT
    moved, bent = np.zeros(turn_rad.size * len(modes)), np.zeros((turn_rad.size, 2, len(thread.compliance)))
    singles = np.ascontiguousarray(modes, np.float32), np.hstack([*between], dtype=np.float32)
    return Coupling(*singles, thread, turn_rad, moved, bent, np.empty(max(len(modes), bent.shape[2])), TOLERANCE)


@compiled_in_place
def start_coupling(coupled: Coupling, starts: Indices, phase: int) -> None:
    """Start the teeth of a new flank as those of the phase before, so that no earlier load bears on the result."""
    turn_rad, count = coupled.turn_rad, len(coupled.modes)
    moved = coupled.moved_per_nm
    bent = coupled.bent_per_nm
    for tooth in range(starts[phase], starts[phase + 1]):
        like = starts[max(phase - 1, 0)]
        for before in range(like, starts[phase]):
            if abs(turn_rad[before] - turn_rad[tooth]) < abs(turn_rad[like] - turn_rad[tooth]):
                like = before
        for mode in range(count):
            moved[tooth * count + mode] = moved[like * count + mode] if phase else 0.0
        for way in range(2):
            for load in range(bent.shape[2]):
                bent[tooth, way, load] = bent[like, way, load] if phase else 0.0


@compiled_in_place
def widen_gaps(coupled: Coupling, near: Indices, problem: Packed, noted: Table) -> None:
    """Add the coupling, as last solved, to the gaps of the teeth `near`, and fill in the table `noted`."""
    starts, gap_mm = problem.starts, problem.gap_mm
    for pair in range(near.size):
        tooth, first, start, end = near[pair], problem.first_rows[pair], starts[pair], starts[pair + 1]
        touch(coupled.thread, coupled.turn_rad[tooth], first, noted[_HEIGHT, start:end])
        _add_gaps(coupled, tooth, first, problem.load / 1000, noted[_HEIGHT, start:], noted[_USED_MM, start:end])
    for cell in range(gap_mm.size):
        gap_mm[cell] += noted[_USED_MM, cell]


@compiled_in_place
def _add_gaps(coupled: Coupling, tooth: int, first: int, torque_nm: float, height: Floats, gap_mm: Floats) -> None:
    """Fill in what the coupling, as last solved, adds to a run of a tooth's cells at these heights."""
    modes, _, thread, _, moved, bent, _, _ = coupled
    for step in range(gap_mm.size):
        gap_mm[step] = 0
    add_rows(modes, first, moved[tooth * len(modes) : (tooth + 1) * len(modes)], torque_nm, gap_mm)
    add_bending(thread, bent[tooth], torque_nm, height, first, gap_mm)


@compiled_in_place
def couple(
    coupled: Coupling, teeth: tuple[int, int], near: Indices, problem: Packed, force_n: Floats, noted: Table, step: int
) -> tuple[float, float]:
    """Follow the forces on those `near` of this range of `teeth`, which were solved as `widen_gaps` has `noted`.

    Return by how much that changes the lag, and how unevenly it changes the loaded gaps, both in rad.
    """
    modes, between, thread, _, moved, bent, amounts, _ = coupled
    first_rows, starts, arm_mm, count = problem.first_rows, problem.starts, problem.arm_mm, len(modes)
    share = 1.0 if step < FULL_STEPS else 0.5
    farthest, per_nm = between.shape[1] // count // 2, 1000 * share / problem.load
    for tooth in range(teeth[0], teeth[1]):
        for mode in range(count):
            moved[tooth * count + mode] *= 1 - share
        for load in range(bent.shape[2]):
            bent[tooth, AS_TOUCHED, load] *= 1 - share
            bent[tooth, AS_IN_MATRIX, load] *= 1 - share
    for pair in range(near.size):
        start, end = _loaded_run(force_n, starts[pair], starts[pair + 1])
        loaded, first, own_n = near[pair], first_rows[pair] + start - starts[pair], force_n[start:end]
        for mode in range(count):
            amount = 0.0
            for cell in range(own_n.size):
                amount += modes[mode, np.uintp(first + cell)] * own_n[cell]
            amounts[mode] = amount
        lowest, highest = max(teeth[0], loaded - farthest), min(teeth[1], loaded + farthest + 1)
        add_rows(
            between,
            (lowest - loaded + farthest) * count,
            amounts[:count],
            per_nm,
            moved[lowest * count : highest * count],
        )
        for way in range(2):
            height = noted[_HEIGHT, start:] if way == AS_TOUCHED else thread.height[first:]
            gather(thread, height, first, own_n, amounts)
            add_rows(thread.compliance, 0, amounts[: bent.shape[2]], per_nm, bent[loaded, way])
    least, most, work, added_mm = math.inf, -math.inf, 0.0, noted[_ADDED_MM]
    for pair in range(near.size):
        start, end = _loaded_run(force_n, starts[pair], starts[pair + 1])
        first = first_rows[pair] + start - starts[pair]
        _add_gaps(coupled, near[pair], first, problem.load / 1000, noted[_HEIGHT, start:], added_mm[start:end])
        for cell in range(np.uintp(start), np.uintp(end)):
            if force_n[cell]:
                missed_mm = added_mm[cell] - noted[_USED_MM, cell]
                least, most = min(least, missed_mm / arm_mm[cell]), max(most, missed_mm / arm_mm[cell])
                work += force_n[cell] * missed_mm
    return work / problem.load / share, (most - least) / share


@compiled_in_place
def _loaded_run(force_n: Floats, start: int, end: int) -> tuple[int, int]:
    """Return this run of cells without the unloaded ones at its ends."""
    while start < end and not force_n[np.uintp(start)]:
        start += 1
    while start < end and not force_n[np.uintp(end - 1)]:
        end -= 1
    return start, end


@compiled_in_place
def add_rows(rows: Annotated[Singles, 2], first_column: int, amounts: Floats, scale: float, total: Floats) -> None:
    """Add `scale` times these amounts of the rows, four rows at a time; the last one fills up with no amount."""
    last = amounts.size - 1
    for a in range(0, amounts.size, 4):
        b, c, d = min(a + 1, last), min(a + 2, last), min(a + 3, last)
        of_a, of_b, of_c, of_d = amounts[a], amounts[b] * (b > a), amounts[c] * (c > b), amounts[d] * (d > c)
        if of_a or of_b or of_c or of_d:
            for step in range(total.size):
                at = np.uintp(first_column + step)
                total[step] += scale * (
                    of_a * rows[a, at] + of_b * rows[b, at] + of_c * rows[c, at] + of_d * rows[d, at]
                )
