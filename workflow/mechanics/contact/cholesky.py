"""The Cholesky factor of the elastic cells' compliance, updated as cells come and go, which SciPy cannot do.

The factor is stored row after row, with the reciprocal of each diagonal entry. A new cell adds a row at the end, and
one that leaves is taken out by Givens rotations; either costs the square of the size, where factoring costs its cube.
"""

import math
from collections.abc import Callable
from functools import cache

import numpy as np

from ..arrays import Floats, Indices
from ..compiling import compiled, compiled_in_place
from ..errors import MechanicsError
from .problem import ELASTIC, Band, States

Factor = tuple[Indices, Floats]  # the band's rows that it holds, in its own order, and its entries

ROTATION_COST = 10  # of one entry, in the multiplications of factoring, which run side by side
DISTORTED = "the flank is too distorted to be split into cells: its compliance is not positive definite"


@compiled
def empty_factor() -> Factor:
    """Return the factor of a pair that has no elastic cells."""
    return np.empty(0, np.intp), np.empty(0)


def empty_factors(count: int) -> list[Factor]:
    """Return `count` empty factors in a list of Numba's, which passes to compiled code without being copied."""
    return _list_maker()(count)


@cache
def _list_maker() -> Callable[[int], list[Factor]]:
    from numba.typed import List

    @compiled
    def make(count: int) -> list[Factor]:
        factors: list[Factor] = List()
        for _ in range(count):
            factors.append(empty_factor())
        return factors

    return make


@compiled_in_place
def is_current(factor: Factor, first_row: int, states: States) -> bool:
    """Return whether `factor` is already that of the cells from `first_row` on whose `states` are elastic."""
    rows, elastic = factor[0], 0
    for cell in range(states.size):
        elastic += states[cell] == ELASTIC
    for place in range(rows.size):
        if not (0 <= rows[place] - first_row < states.size and states[np.uintp(rows[place] - first_row)] == ELASTIC):
            return False
    return elastic == rows.size


@compiled
def updated(factor: Factor, band: Band, first_row: int, states: States, spring: Floats) -> Factor:
    """Return the factor for the cells from `first_row` on whose `states` are elastic. `factor` is used up."""
    before, lower = factor
    held, rows = np.empty(states.size, np.int8), np.empty(states.size, np.intp)
    leaving, count, leavers, rotations = np.empty(before.size, np.intp), 0, 0, 0
    for cell in range(states.size):
        held[cell] = 0
    for place in range(before.size):
        cell = before[place] - first_row
        if 0 <= cell < states.size and states[cell] == ELASTIC:
            held[cell], rows[count] = 1, before[place]
            count += 1
        else:
            leaving[leavers] = place
            leavers += 1
            rotations += _start(before.size - place)
    done = count
    if leavers and ROTATION_COST * (rotations - count * count) > _factoring(count) - _factoring(leaving[0]):
        done = leaving[0]
    else:
        for gone in range(leavers):
            _remove(lower, before.size - gone, leaving[leavers - 1 - gone])
    for cell in range(states.size):
        if states[cell] == ELASTIC and not held[cell]:
            rows[count] = first_row + cell
            count += 1
    if lower.size < _start(count):
        larger = np.empty(_start(count + count // 16 + 4))
        for entry in range(_start(done)):
            larger[entry] = lower[entry]
        lower = larger
    for place in range(done, count):
        row, start = rows[place], _start(place)
        for column in range(place + 1):
            lower[np.uintp(start + column)] = band.entries[np.uintp(row * band.stride + rows[column])]
        lower[start + place] += spring[row - first_row]
    _eliminate(lower, done, count)
    return rows[:count], lower


@compiled_in_place
def solve_two(lower: Floats, first: Floats, second: Floats) -> None:
    """Solve L·Lᵀ·x = b in place for two right sides b, which are in the order of the factor `lower`."""
    for place in range(first.size):
        start, one, other = _start(place), 0.0, 0.0
        for column in range(place):
            entry = lower[np.uintp(start + column)]  # An index without a sign lets the loop be vectorised.
            one += entry * first[column]
            other += entry * second[column]
        first[place] = (first[place] - one) * lower[start + place]
        second[place] = (second[place] - other) * lower[start + place]
    for place in range(first.size - 1, -1, -1):
        start = _start(place)
        first[place] = one = first[place] * lower[start + place]
        second[place] = other = second[place] * lower[start + place]
        for column in range(place):
            entry = lower[np.uintp(start + column)]
            first[column] -= entry * one
            second[column] -= entry * other


@compiled
def _factoring(count: int) -> int:
    return count * count * count // 6


@compiled
def _start(place: int) -> int:
    return place * (place + 1) >> 1


@compiled_in_place
def _eliminate(lower: Floats, done: int, count: int) -> None:
    """Turn the matrix's rows from `done` on into the factor's: four rows by two columns at a time."""
    for block in range(done, count, 4):
        by_fours = block - block % 2 if block + 4 <= count else 0
        a, b, c, d = _start(block), _start(block + 1), _start(block + 2), _start(block + 3)
        for column in range(0, by_fours, 2):
            one, two = _start(column), _start(column + 1)
            a1 = b1 = c1 = d1 = a2 = b2 = c2 = d2 = 0.0
            for inner in range(column):
                by_one, by_two = lower[np.uintp(one + inner)], lower[np.uintp(two + inner)]
                of_a, of_b = lower[np.uintp(a + inner)], lower[np.uintp(b + inner)]
                of_c, of_d = lower[np.uintp(c + inner)], lower[np.uintp(d + inner)]
                a1, b1, c1, d1 = a1 + by_one * of_a, b1 + by_one * of_b, c1 + by_one * of_c, d1 + by_one * of_d
                a2, b2, c2, d2 = a2 + by_two * of_a, b2 + by_two * of_b, c2 + by_two * of_c, d2 + by_two * of_d
            for own, first, second in ((a, a1, a2), (b, b1, b2), (c, c1, c2), (d, d1, d2)):
                lower[own + column] = entry = (lower[own + column] - first) * lower[one + column]
                left = lower[own + column + 1] - second - entry * lower[two + column]
                lower[own + column + 1] = left * lower[two + column + 1]
        for place in range(block, min(block + 4, count)):
            own = _start(place)
            for column in range(by_fours, place + 1):
                start, left = _start(column), lower[own + column]
                for inner in range(column):
                    left -= lower[np.uintp(start + inner)] * lower[np.uintp(own + inner)]
                if column == place and not left > 0:
                    raise MechanicsError(DISTORTED)
                lower[own + column] = left * lower[start + column] if column < place else 1 / math.sqrt(left)


@compiled
def _remove(lower: Floats, count: int, gone: int) -> None:
    """Each later row moves up, and its entry in the column that goes is rotated into the others."""
    cosines, sines = np.empty(count), np.empty(count)
    for place in range(gone + 1, count):
        old, new = _start(place), _start(place - 1)
        for column in range(gone):
            lower[np.uintp(new + column)] = lower[np.uintp(old + column)]
        spare = lower[old + gone]
        for column in range(np.uintp(gone + 1), np.uintp(place)):
            entry = lower[np.uintp(old) + column]
            lower[np.uintp(new - 1) + column] = cosines[column] * entry + sines[column] * spare
            spare = cosines[column] * spare - sines[column] * entry
        diagonal = 1 / lower[old + place]
        lower[new + place - 1] = reciprocal = 1 / math.sqrt(diagonal * diagonal + spare * spare)
        cosines[place], sines[place] = diagonal * reciprocal, spare * reciprocal
