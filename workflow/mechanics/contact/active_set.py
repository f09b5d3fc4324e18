"""The default solver: guess which cells are open, elastic and yielded, solve exactly, and correct the guess.

Correcting every cell and the approach at once takes a few steps, but it can cycle or lose all elastic cells.
The safeguard then brackets the approach, on which the carried load rises monotonically, and for each trial value
solves the independent pairs by block pivoting with Murty's rule as backup, which ends in finitely many steps
(Júdice and Pires, 1994).
"""

import math
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Indices
from ..compiling import compiled, compiled_in_place
from ..errors import MechanicsError
from .cholesky import Factor, empty_factor, is_current, solve_two, updated
from .problem import ELASTIC, OPEN, YIELDED, Band, Packed, Problem, Solution, States, first_touch, rough_approach

JOINT_STEPS = 25
BLOCK_PIVOT_TRIES = 5
TOLERANCE = 1e-9  # relative: keeps rounding from flipping a cell that sits exactly on a bound
MOST_STEPS = 100_000  # far more than were ever seen; compiled code cannot be interrupted, so it needs an end
UNSETTLED = "the contact solver did not settle: try another grid"

# The rows of the array that follows from a guess. Force and residual are each a base plus the approach times a rate.
# Until the two results are filled in, `_respond` works in their rows.
_BASE_N, _RATE_N, _BASE_MM, _RATE_MM, FORCE_N, PLASTIC_MM = range(6)


class PackedSolution(NamedTuple):
    """A solution as compiled code gives it."""

    approach: float  # nan if the load is not carried within the largest approach
    cells: Floats  # with the rows FORCE_N and PLASTIC_MM
    iterations: int


def solve(problem: Problem, start: States | None = None) -> Solution | None:
    """Return the one solution of `problem`, from the cells' states `start`; None if the load cannot be carried."""
    states = np.zeros(problem.gap_mm.size, np.int8) if start is None else start.astype(np.int8)
    approach, cells, iterations = _solve_anew(problem.packed, states, JOINT_STEPS, BLOCK_PIVOT_TRIES)
    return None if math.isnan(approach) else Solution(approach, cells[FORCE_N], cells[PLASTIC_MM], states, iterations)


@compiled
def _solve_anew(problem: Packed, states: States, joint_steps: int, pivot_tries: int) -> PackedSolution:
    factors = [empty_factor() for _ in range(problem.first_rows.size)]
    return solve_packed(problem, states, factors, np.arange(len(factors)), joint_steps, pivot_tries)


@compiled
def solve_packed(
    problem: Packed, states: States, factors: list[Factor], own: Indices, joint_steps: int, pivot_tries: int
) -> PackedSolution:
    """Solve `problem` from `states` and each pair's `own` among the factors, which become those of the solution.

    After `joint_steps` steps the approach is bracketed, and after `pivot_tries` without gain Murty's rule takes over.
    """
    pairs, starts = problem.first_rows.size, problem.starts
    cells, wanted, room = np.empty((6, states.size)), np.empty(states.size, np.int8), np.empty(states.size, np.intp)
    wrong, fewest, tries = np.empty(pairs, np.intp), np.empty(pairs, np.intp), np.empty(pairs, np.intp)
    _prepare_guess(problem, states)
    for pair in range(pairs):
        wrong[pair], fewest[pair], tries[pair] = 1, states.size + 1, pivot_tries
    approach, low, high, high_carries = problem.max_approach, -math.inf, problem.max_approach, False
    iterations, is_joint = 0, True
    while True:
        iterations += 1
        if iterations > MOST_STEPS:
            raise MechanicsError(UNSETTLED)
        for pair in range(pairs):
            if wrong[pair]:
                factor, first_row = factors[own[pair]], problem.first_rows[pair]
                run = states[starts[pair] : starts[pair + 1]]
                if not is_current(factor, first_row, run):
                    factor = updated(factor, problem.compliance, first_row, run, problem.spring[starts[pair] :])
                    factors[own[pair]] = factor
                _respond(problem, pair, states, factor, cells, room)
        base_load, stiffness = _load_line(problem.arm_mm, cells)
        balancing = (problem.load - base_load) / stiffness if stiffness > 0 else math.nan
        if is_joint and iterations <= joint_steps and math.isfinite(balancing):
            approach = balancing
        elif is_joint:
            is_joint, low = False, first_touch(problem.gap_mm, problem.arm_mm)
            approach = approach if low < approach < high else rough_approach(problem)
        if not (is_joint or low < approach <= high):
            return PackedSolution(math.nan, cells, iterations)

        if _correct(problem, states, cells, approach, wanted, wrong):
            for pair in range(pairs):
                tries[pair] = pivot_tries if is_joint or wrong[pair] < fewest[pair] else tries[pair] - 1
                fewest[pair] = fewest[pair] if is_joint else min(fewest[pair], wrong[pair])
                _adopt(states, wanted, starts[pair], starts[pair + 1], tries[pair] < 0)
            continue
        excess = base_load + approach * stiffness - problem.load
        if is_joint or abs(excess) <= TOLERANCE * problem.load:
            break
        low, high, high_carries = (low, approach, True) if excess > 0 else (approach, high, high_carries)
        # The load is piecewise linear in the approach, so Newton's step is exact once it stays on its piece.
        trial = balancing if low < balancing < high else (low + high) / 2 if high_carries else high
        if high_carries and not low < trial < high:
            break  # the bracket has closed to neighbouring floats
        approach = trial
        for pair in range(pairs):
            fewest[pair] = states.size + 1
    for cell in range(states.size):
        cells[FORCE_N, cell] = min(max(cells[FORCE_N, cell], 0.0), problem.capacity_n[cell])
        overlap_mm = -cells[_BASE_MM, cell] - approach * cells[_RATE_MM, cell]
        cells[PLASTIC_MM, cell] = max(overlap_mm, 0.0) if states[cell] == YIELDED else 0.0
    return PackedSolution(approach if approach <= problem.max_approach else math.nan, cells, iterations)


@compiled
def _prepare_guess(problem: Packed, states: States) -> None:
    """Guess the states if none is elastic: a Hertz contact ends where the rigid overlap is half that at its middle."""
    elastic = 0
    for cell in range(states.size):
        if states[cell] == YIELDED and problem.capacity_n[cell] == math.inf:
            states[cell] = ELASTIC
        elastic += states[cell] == ELASTIC
    if elastic:
        return
    approach = rough_approach(problem)
    for pair in range(problem.first_rows.size):
        deepest_mm = 0.0
        for cell in range(problem.starts[pair], problem.starts[pair + 1]):
            deepest_mm = max(deepest_mm, approach * problem.arm_mm[cell] - problem.gap_mm[cell])
        for cell in range(problem.starts[pair], problem.starts[pair + 1]):
            states[cell] = ELASTIC if approach * problem.arm_mm[cell] - problem.gap_mm[cell] > deepest_mm / 2 else OPEN


@compiled_in_place
def _load_line(arm_mm: Floats, cells: Floats) -> tuple[float, float]:
    """Return the load that is carried at no approach, and its slope against the approach."""
    base, slope = 0.0, 0.0
    for cell in range(arm_mm.size):
        base += cells[_BASE_N, cell] * arm_mm[cell]
        slope += cells[_RATE_N, cell] * arm_mm[cell]
    return base, slope


@compiled_in_place
def _correct(problem: Packed, states: States, cells: Floats, approach: float, wanted: States, wrong: Indices) -> int:
    """Fill in the forces, the states that they call for, and each pair's number of wrong cells; return their sum."""
    largest_n, total, band = 0.0, 0, problem.compliance
    for cell in range(states.size):
        cells[FORCE_N, cell] = cells[_BASE_N, cell] + approach * cells[_RATE_N, cell]
        largest_n = max(largest_n, cells[FORCE_N, cell])
    slack_n = TOLERANCE * largest_n
    slack_mm = slack_n * band.entries[problem.first_rows[0] * (band.stride + 1)] + 1e-15
    for pair in range(wrong.size):
        count = 0
        for cell in range(np.uintp(problem.starts[pair]), np.uintp(problem.starts[pair + 1])):
            force, residual = cells[FORCE_N, cell], cells[_BASE_MM, cell] + approach * cells[_RATE_MM, cell]
            # A cell moves one state at a time. Only an elastic one can leave its bounds, and it has no residual.
            harder = (force > problem.capacity_n[cell] + slack_n) | ((residual < -slack_mm) & (states[cell] == OPEN))
            lighter = (force < -slack_n) | ((residual > slack_mm) & (states[cell] == YIELDED))
            wanted[cell] = states[cell] + harder - lighter
            count += harder | lighter
        wrong[pair] = count
        total += count
    return total


@compiled_in_place
def _adopt(states: States, wanted: States, start: int, stop: int, only_the_last: bool) -> None:
    if only_the_last:
        while stop > start and states[stop - 1] == wanted[stop - 1]:
            stop -= 1
        start = max(stop - 1, start)
    for cell in range(np.uintp(start), np.uintp(stop)):
        states[cell] = wanted[cell]


@compiled_in_place
def _respond(problem: Packed, pair: int, states: States, factor: Factor, cells: Floats, yielded: Indices) -> None:
    """Fill in the pair's bases and rates. Few cells are loaded, and only their rows of the matrix are read."""
    start, stop, first_row = problem.starts[pair], problem.starts[pair + 1], problem.first_rows[pair]
    base_mm, rate_mm, size = cells[_BASE_MM, start:stop], cells[_RATE_MM, start:stop], stop - start
    (elastic, lower), base_n, rate_n, count = factor, cells[FORCE_N], cells[PLASTIC_MM], 0
    for own in range(size):
        cell = np.uintp(start + own)
        cells[_BASE_N, cell] = cells[_RATE_N, cell] = 0.0
        base_mm[own], rate_mm[own] = problem.gap_mm[cell], -problem.arm_mm[cell]
    for own in range(size):
        cell = np.uintp(start + own)
        if states[cell] == YIELDED:
            cells[_BASE_N, cell] = base_n[count] = problem.capacity_n[cell]
            base_mm[own] += problem.spring[cell] * problem.capacity_n[cell]
            yielded[count], rate_n[count] = first_row + own, 0.0
            count += 1
    _add_deflections(problem.compliance, first_row, yielded[:count], base_n, rate_n, base_mm, rate_mm)
    for place in range(elastic.size):
        base_n[place], rate_n[place] = -base_mm[elastic[place] - first_row], -rate_mm[elastic[place] - first_row]
    solve_two(lower, base_n[: elastic.size], rate_n[: elastic.size])
    for place in range(elastic.size):
        index = start + elastic[place] - first_row
        cells[_BASE_N, index], cells[_RATE_N, index] = base_n[place], rate_n[place]
    _add_deflections(problem.compliance, first_row, elastic, base_n, rate_n, base_mm, rate_mm)


@compiled_in_place
def _add_deflections(
    band: Band, first_column: int, rows: Indices, base_n: Floats, rate_n: Floats, base_mm: Floats, rate_mm: Floats
) -> None:
    """Add the deflections from the forces on `rows`, four rows at a time; the last one fills up with no force."""
    last, entries = rows.size - 1, band.entries

    def loaded(place: int) -> tuple[int, float, float]:
        start = rows[min(place, last)] * band.stride + first_column
        return (start, base_n[place], rate_n[place]) if place <= last else (start, 0.0, 0.0)

    for place in range(0, rows.size, 4):
        a, b, c, d = loaded(place), loaded(place + 1), loaded(place + 2), loaded(place + 3)
        for column in range(base_mm.size):
            by_a, by_b = entries[np.uintp(a[0] + column)], entries[np.uintp(b[0] + column)]
            by_c, by_d = entries[np.uintp(c[0] + column)], entries[np.uintp(d[0] + column)]
            base_mm[column] += by_a * a[1] + by_b * b[1] + by_c * c[1] + by_d * d[1]
            rate_mm[column] += by_a * a[2] + by_b * b[2] + by_c * c[2] + by_d * d[2]
