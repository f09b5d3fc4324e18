"""The two banded systems of a rib, by Cholesky.

SciPy's `solveh_banded` takes over twice as long on them, and with its import it would add a tenth to a rating.
"""

import math
from typing import Annotated

import numpy as np
from numpy.typing import NDArray

from ...arrays import Complexes, Floats, Indices, Reals, Table
from ...compiling import ahead, compiled

Doubles = NDArray[np.complex128]


def solve_blocks(rows: Reals, forces: Floats) -> Floats:
    """Solve K·u = `forces` for u. `rows`, (count, size, 4, size), has each diagonal block of K and the next three.

    The forces and the result are (count, size, loads). The work is done in the precision of `rows`.
    """
    count, size, loads = forces.shape
    displacement, steps = forces.astype(rows.dtype, order="C"), []
    # Forward: factor a diagonal block, and take its effect off the next block rows and their forces.
    for first in range(count):
        reach = min(3, count - 1 - first)
        inverse = _inverse_triangle(np.linalg.cholesky(rows[first, :, 0].astype(float))).astype(rows.dtype)
        later = inverse @ rows[first, :, 1 : 1 + reach].reshape(size, -1)
        for step in range(reach):
            part = later[:, step * size :]
            rows[first + 1 + step, :, : reach - step] -= (part[:, :size].T @ part).reshape(size, -1, size)
        displacement[first] = inverse @ displacement[first]
        following = displacement[first + 1 : first + 4].reshape(-1, loads)
        following -= later.T @ displacement[first]
        steps.append((first, inverse, later, following))
    # Backward: each block's unknowns from those after it.
    for first, inverse, later, following in reversed(steps):
        displacement[first] = inverse.T @ (displacement[first] - later @ following)
    return displacement.astype(float)


@ahead
@compiled
def _inverse_triangle(lower: Table) -> Floats:
    inverse = np.zeros(lower.shape)
    for row in range(len(lower)):
        inverse[row, row] = 1
        for earlier in range(row):
            entry = lower[row, earlier]
            for column in range(earlier + 1):
                inverse[row, column] -= entry * inverse[earlier, column]
        for column in range(row + 1):
            inverse[row, column] /= lower[row, row]
    return inverse


def solve_hermitian(row: Indices, column: Indices, values: Complexes, forces: Floats) -> Complexes:
    """Solve K·u = `forces`, (size, loads), for u. The lower triangle of K is the sum of `values` at their places."""
    first = np.arange(len(forces))
    np.minimum.at(first, row, column)
    # Each row is stored from its first entry to the diagonal, which is all that its factor fills.
    origins = np.cumsum(np.arange(first.size) + 1 - first) - 1 - np.arange(first.size)
    entries = np.zeros(origins[-1] + first.size, complex)
    np.add.at(entries, origins[row] + column, values)
    displacement = forces.T.astype(complex, order="C")
    _solve_skyline(entries, origins, first, displacement)
    return displacement.T


@ahead
@compiled
def _solve_skyline(entries: Doubles, origins: Indices, first: Indices, sides: Annotated[Doubles, 2]) -> None:
    """Entry (row, column) stands at `origins[row] + column`. The factor's diagonal is kept as its reciprocals."""
    for row in range(first.size):
        own = origins[row]
        for column in range(first[row], row + 1):
            other, left = origins[column], entries[own + column]
            for inner in range(max(first[row], first[column]), column):
                left -= entries[np.uintp(own + inner)] * entries[np.uintp(other + inner)].conjugate()
            entries[own + column] = left * entries[other + column].real if column < row else 1 / math.sqrt(left.real)
    for side in range(len(sides)):
        for row in range(first.size):
            own, left = origins[row], sides[side, row]
            for column in range(first[row], row):
                left -= entries[np.uintp(own + column)] * sides[side, np.uintp(column)]
            sides[side, row] = left * entries[own + row].real
        for row in range(first.size - 1, -1, -1):
            own = origins[row]
            sides[side, row] = found = sides[side, row] * entries[own + row].real
            for column in range(first[row], row):
                sides[side, np.uintp(column)] -= entries[np.uintp(own + column)].conjugate() * found
