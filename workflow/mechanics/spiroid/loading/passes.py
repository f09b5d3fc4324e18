"""The compiled loop over the phases of one pass. Each tooth starts from the states that it last had."""

import math
from collections.abc import Callable
from typing import Annotated, NamedTuple

import numpy as np

from ...arrays import Floats, Indices, Table
from ...compiling import ahead, compiled, compiled_in_place
from ...contact.active_set import (
    BLOCK_PIVOT_TRIES,
    FORCE_N,
    JOINT_STEPS,
    PLASTIC_MM,
    UNSETTLED,
    PackedSolution,
    solve_packed,
)
from ...contact.cholesky import Factor
from ...contact.problem import OPEN, Band, Packed, States, first_touch
from ...errors import MechanicsError
from .coupling import NOTED_ROWS, Coupling, couple, start_coupling, widen_gaps
from .deflection import Deflection, bend_worm, start_bending
from .limit_pressure import patch_limit_mpa

REACH_SHARE = 1.1  # of the phase's last approach
MOST_STEPS = 100  # in one phase, where two to four are usual
LANES = 8  # A run of a multiple of so many cells is taken in the vector registers alone.
SOLVED, CRUSHED, UNCOVERED = range(3)

OtherSolver = Callable[[Packed, States], PackedSolution]


class FlankData(NamedTuple):
    arm_mm: Floats
    area_mm2: Floats
    relief_mm: Floats
    contact_turn_rad: Floats
    line_travel_mm: Floats
    reduced_radius_mm: Floats
    yield_mpa: float
    sign: int
    onset_pressure_mpa: float
    crush_mm: float  # no cell may sink in further
    compliance: Band
    covered: Indices  # for each cell, how far a run from it may go in that matrix


class Teeth(NamedTuple):
    """The teeth of all phases, as in `PhaseGaps`, with what their last solutions left behind."""

    starts: Indices
    turn_rad: Floats
    gap_mm: Table
    states: Annotated[States, 2]
    limit_pressure_mpa: Floats
    touch_rad: Floats  # the lag at which the new, unloaded tooth would touch
    crush_rad: Floats  # by phase: the lag at which some cell has sunk in too far
    approach_rad: Floats  # by phase; 0 until it has been solved


class PassLoad(NamedTuple):
    torque_nm: float
    removed_mm: Floats  # by earlier passes
    is_new: bool  # no pass came before, so the limit pressures are still to be found
    is_elastic: bool
    is_rolling: bool  # each phase adds its w_p to `removed_mm`, and the same pass will follow


class Solved(NamedTuple):
    """The forces and w_p of tooth t stand from `offsets[t]` to `offsets[t + 1]`; nothing if it is not loaded."""

    offsets: Indices
    first_cells: Indices
    force_n: Floats
    plastic_mm: Floats
    lag_rad: Floats  # this and the rest are by phase
    approach_rad: Floats
    most_torque_nmm: Floats  # of one tooth


def room_for_solutions(teeth: Teeth) -> Solved:
    """Return an unfilled `Solved` that is large enough for every cell of these teeth."""
    cells, phases = teeth.gap_mm.size, teeth.crush_rad.size
    indices = np.zeros((2, teeth.turn_rad.size + 1), np.intp)
    return Solved(indices[0], indices[1], np.empty(cells), np.empty(cells), *np.empty((3, phases)))


@ahead
@compiled
def solve_phases(
    flank: FlankData,
    teeth: Teeth,
    worm: Deflection | None,
    coupled: Coupling,
    load: PassLoad,
    factors: list[Factor],
    solved: Solved,
    phases: tuple[int, int],
    solver: OtherSolver | None,
) -> tuple[int, int, tuple[int, int]]:
    """Solve this range of `phases` into `solved`. Return the phase reached, the outcome, and any UNCOVERED cells.

    Another solver than the default needs this function `interpreted`. A rigid `worm` is None, and is compiled apart.
    """
    bent_mm = np.zeros(flank.arm_mm.size)
    for phase in range(phases[0], phases[1]):
        touch, like_phase = _begin(flank, teeth, load, phase)
        furthest = teeth.crush_rad[phase]
        if worm is not None:
            start_bending(worm, flank.arm_mm, like_phase, load.torque_nm)
            bent_mm = worm.gap_mm
        if load.is_new:
            start_coupling(coupled, teeth.starts, phase)
        # Only cells that rigid flanks would overlap can be loaded, so widen that reach until the solution is in it.
        reach = min(touch + REACH_SHARE * teeth.approach_rad[phase], furthest)
        limits_stand, trend, steps = load.is_elastic or not load.is_new, (0, 1.0), 0
        while True:
            near, problem, states = _problem_within(flank, teeth, bent_mm, load, phase, reach)
            for pair in range(near.size):
                first = problem.first_rows[pair]
                end = first + problem.starts[pair + 1] - problem.starts[pair]
                if end > flank.covered[first]:
                    teeth.approach_rad[phase] = (reach - touch) / REACH_SHARE
                    return phase, UNCOVERED, (first, end)
            unloaded = first_touch(problem.gap_mm, problem.arm_mm)
            noted = np.empty((NOTED_ROWS, states.size))
            widen_gaps(coupled, near, problem, noted)
            if solver is None:
                # A factor serves any tooth. In a single pass it goes on to the next phase, which saves memory.
                own, shift = np.empty(near.size, np.intp), 0 if load.is_rolling else teeth.starts[phase]
                for pair in range(near.size):
                    own[pair] = near[pair] - shift
                lag, cells, _ = solve_packed(problem, states, factors, own, JOINT_STEPS, BLOCK_PIVOT_TRIES)
            else:
                lag, cells, _ = solver(problem, states)
            if not math.isnan(lag):
                _keep_states(teeth.states, near, problem, states)
            if not lag <= reach:
                if not reach < furthest:
                    return phase, CRUSHED, (0, 0)
                doubled, needed = 2 * (reach - touch), 1.05 * (lag - touch)
                reach = min(touch + (needed if needed < doubled else doubled), furthest)
                continue
            in_phase = teeth.starts[phase], teeth.starts[phase + 1]
            added, uneven = couple(coupled, in_phase, near, problem, cells[FORCE_N], noted, steps)
            lag, steps = lag + added, steps + 1
            approach = lag - unloaded
            # pc depends a little on the patch's width, and the width hardly on pc: one correction is enough.
            again = not limits_stand and _correct_limits(flank, teeth.limit_pressure_mpa, near, problem, cells)
            limits_stand, again = True, again or uneven > coupled.tolerance * approach
            if steps > MOST_STEPS:
                raise MechanicsError(UNSETTLED)
            if worm is not None:
                force_n = _on_the_flank(flank.arm_mm.size, problem, cells)
                again, trend = bend_worm(worm, flank.arm_mm, force_n, (phase, load.torque_nm, approach), trend, again)
            if not again:
                break
        teeth.approach_rad[phase], solved.lag_rad[phase], solved.approach_rad[phase] = lag - touch, lag, approach
        _record(solved, teeth.starts, phase, near, problem, cells, load)
    return phases[1], SOLVED, (0, 0)


@compiled_in_place
def _begin(flank: FlankData, teeth: Teeth, load: PassLoad, phase: int) -> tuple[float, int]:
    """The lag at which the phase first touches, and the phase whose approach and deflection it starts from."""
    is_first_time, touch = teeth.approach_rad[phase] == 0, math.inf
    like_phase = phase - 1 if is_first_time and phase else phase
    for tooth in range(teeth.starts[phase], teeth.starts[phase + 1]):
        if is_first_time:
            least, crush = math.inf, teeth.crush_rad[phase]
            for cell in range(flank.arm_mm.size):
                gap_mm, per_mm = teeth.gap_mm[tooth, cell] + flank.relief_mm[cell], 1 / flank.arm_mm[cell]
                least, crush = min(least, gap_mm * per_mm), min(crush, (gap_mm + flank.crush_mm) * per_mm)
            teeth.touch_rad[tooth], teeth.crush_rad[phase] = least, crush
        if load.is_new:
            teeth.limit_pressure_mpa[tooth] = flank.onset_pressure_mpa
        touch = min(touch, teeth.touch_rad[tooth])
    teeth.approach_rad[phase] = teeth.approach_rad[like_phase] or (teeth.crush_rad[phase] - touch) / 30
    return touch, like_phase


@compiled
def _problem_within(
    flank: FlankData, teeth: Teeth, bent_mm: Floats, load: PassLoad, phase: int, reach_rad: float
) -> tuple[Indices, Packed, States]:
    """The teeth that have cells within the reach, the problem of each one's run of such cells, and their states."""
    most, pairs = teeth.starts[phase + 1] - teeth.starts[phase], 0
    near, first_cells, starts = np.empty(most, np.intp), np.empty(most, np.intp), np.empty(most + 1, np.intp)
    gap_mm, relief_mm, arm_mm, area_mm2 = teeth.gap_mm, flank.relief_mm, flank.arm_mm, flank.area_mm2
    starts[0] = 0
    for tooth in range(teeth.starts[phase], teeth.starts[phase + 1]):
        if teeth.touch_rad[tooth] <= reach_rad:
            first, last = arm_mm.size - 1, 0
            for index in range(arm_mm.size):
                is_within = gap_mm[tooth, index] + relief_mm[index] <= reach_rad * arm_mm[index]
                first, last = min(first, index if is_within else arm_mm.size), max(last, index if is_within else 0)
            length = min((max(last - first, 0) // LANES + 1) * LANES, arm_mm.size)
            near[pairs], first_cells[pairs] = tooth, min(first, arm_mm.size - length)
            starts[pairs + 1] = starts[pairs] + length
            pairs += 1
    size = starts[pairs]
    gap, arm, capacity, states = np.empty(size), np.empty(size), np.empty(size), np.empty(size, np.int8)
    for pair in range(pairs):
        tooth, start, first = near[pair], starts[pair], first_cells[pair]
        limit_mpa = math.inf if load.is_elastic else teeth.limit_pressure_mpa[tooth]
        for step in range(starts[pair + 1] - start):
            at, cell = np.uintp(start + step), np.uintp(first + step)
            gap[at] = gap_mm[tooth, cell] + relief_mm[cell] + load.removed_mm[cell] + bent_mm[cell]
            arm[at], capacity[at] = arm_mm[cell], limit_mpa * area_mm2[cell]
            states[at] = teeth.states[tooth, cell] if gap[at] <= reach_rad * arm[at] else OPEN
    load_nmm, furthest = 1000 * load.torque_nm, teeth.crush_rad[phase]
    band, runs = flank.compliance, (first_cells[:pairs], starts[: pairs + 1])
    return near[:pairs], Packed(band, runs[0], runs[1], gap, arm, capacity, np.zeros(size), load_nmm, furthest), states


@compiled_in_place
def _keep_states(kept: States, near: Indices, problem: Packed, states: States) -> None:
    for pair in range(near.size):
        tooth, start, first = near[pair], problem.starts[pair], problem.first_rows[pair]
        for step in range(problem.starts[pair + 1] - start):
            kept[tooth, np.uintp(first + step)] = states[np.uintp(start + step)]


@compiled_in_place
def _correct_limits(flank: FlankData, limits_mpa: Floats, near: Indices, problem: Packed, cells: Floats) -> bool:
    """Set each tooth's pc from the B/R of its patch; True if that bears on the solution."""
    matters = False
    for pair in range(near.size):
        shift, before_mpa = problem.first_rows[pair] - problem.starts[pair], limits_mpa[near[pair]]
        total = turn = square = travel = radius = peak_mpa = 0.0
        for at in range(problem.starts[pair], problem.starts[pair + 1]):
            force = cells[FORCE_N, at]
            if force:
                offset = flank.contact_turn_rad[at + shift] - flank.contact_turn_rad[problem.first_rows[pair]]
                total, turn, square = total + force, turn + force * offset, square + force * offset * offset
                travel += force * flank.line_travel_mm[at + shift]
                radius += force * flank.reduced_radius_mm[at + shift]
                peak_mpa = max(peak_mpa, force / flank.area_mm2[at + shift])
        if total:
            # An elliptical pressure is four standard deviations wide.
            width_rad = 4 * math.sqrt(max(square - turn * turn / total, 0.0) / total)
            limits_mpa[near[pair]] = patch_limit_mpa(flank.yield_mpa, flank.sign, width_rad * travel / radius)
            matters |= peak_mpa >= min(limits_mpa[near[pair]], before_mpa) * (1 - 1e-9)
    return matters


@compiled
def _on_the_flank(size: int, problem: Packed, cells: Floats) -> Floats:
    """Return each cell's force, summed over the teeth."""
    force_n = np.zeros(size)
    for pair in range(problem.first_rows.size):
        for at in range(problem.starts[pair], problem.starts[pair + 1]):
            force_n[problem.first_rows[pair] + at - problem.starts[pair]] += cells[FORCE_N, at]
    return force_n


@compiled
def _record(
    solved: Solved, starts: Indices, phase: int, near: Indices, problem: Packed, cells: Floats, load: PassLoad
) -> None:
    pair, most_nmm, pressed_mm = 0, 0.0, np.zeros(load.removed_mm.size)
    for tooth in range(starts[phase], starts[phase + 1]):
        offset = solved.offsets[tooth + 1] = solved.offsets[tooth]
        if pair == near.size or near[pair] != tooth:
            continue
        start, first, size = problem.starts[pair], problem.first_rows[pair], problem.starts[pair + 1]
        pair, size, torque_nmm = pair + 1, size - start, 0.0
        for step in range(size):
            torque_nmm += cells[FORCE_N, np.uintp(start + step)] * problem.arm_mm[np.uintp(start + step)]
        for step in range(size):
            at, to, cell = np.uintp(start + step), np.uintp(offset + step), np.uintp(first + step)
            solved.force_n[to], solved.plastic_mm[to] = cells[FORCE_N, at], cells[PLASTIC_MM, at]
            pressed_mm[cell] = max(pressed_mm[cell], cells[PLASTIC_MM, at])
        if torque_nmm > 0:
            solved.offsets[tooth + 1], solved.first_cells[tooth] = offset + size, first
            most_nmm = max(most_nmm, torque_nmm)
    solved.most_torque_nmm[phase] = most_nmm
    if load.is_rolling:
        for index in range(pressed_mm.size):
            load.removed_mm[index] += pressed_mm[index]
