"""Compliance of two elastic half-spaces under uniformly loaded cells."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arrays import Floats, Table
from ..compiling import ahead, compiled

# Beyond this many cell sizes a point force differs from the loaded cell by under 1%.
NEAR_SIZES = 2.5

# The rows of `Cells.table`. The first three are vectors. Shear is the part of the second side along the first.
_CENTER, _ALONG, _ACROSS, _WIDTH, _SHEAR, _HEIGHT, _SLANT, _NEAR = 0, 3, 6, 9, 10, 11, 12, 13


@dataclass(frozen=True, eq=False)
class Cells:
    """Parallelograms in space; each array has shape (n, 3)."""

    center_mm: Floats
    first_side_mm: Floats
    second_side_mm: Floats

    @property
    def area_mm2(self) -> Floats:
        return np.asarray(self.table[_WIDTH] * self.table[_HEIGHT])

    @cached_property
    def table(self) -> Floats:
        """The cells' centres, axes and sizes as the rows that compiled code reads."""
        width = np.linalg.norm(self.first_side_mm, axis=1)
        along = self.first_side_mm / width[:, None]
        shear = np.vecdot(self.second_side_mm, along)
        across = self.second_side_mm - shear[:, None] * along
        height = np.linalg.norm(across, axis=1)
        near = NEAR_SIZES * np.hypot(width + np.abs(shear), height)  # by the longer diagonal
        rows = (*self.center_mm.T, *along.T, *across.T, width, shear, height, np.hypot(shear, height), near)
        return np.array(rows, dtype=float)


def half_space_compliance(
    cells: Cells, contact_modulus_mpa: float, rows: slice = slice(None), columns: slice = slice(None)
) -> Floats:
    """Return the approach at the centre of each cell of `rows` per newton on each cell of `columns`, in mm/N.

    It is Boussinesq's 1/(π·E*·R) at a distance R, and near a cell its mean over that cell (Love's solution).
    """
    (top, bottom, _), (left, right, _) = (part.indices(len(cells.center_mm)) for part in (rows, columns))
    potential = np.empty((bottom - top, right - left))
    _fill(potential, cells.table, top, left, 1 / (math.pi * contact_modulus_mpa))
    return potential


@ahead
@compiled
def _fill(potential: Table, table: Table, top: int, left: int, scale: float) -> None:
    rows, columns = potential.shape
    is_square = top == left and rows == columns
    for row in range(rows):
        one, count = top + row, row + 1 if is_square else columns
        x, y, z, near = table[_CENTER, one], table[_CENTER + 1, one], table[_CENTER + 2, one], table[_NEAR, one]
        for column in range(count):
            at = np.uintp(left + column)
            dx, dy, dz = table[_CENTER, at] - x, table[_CENTER + 1, at] - y, table[_CENTER + 2, at] - z
            potential[row, column] = 1 / math.sqrt(dx * dx + dy * dy + dz * dz + 1e-30)
        for column in range(count):
            other, point = left + column, potential[row, column]
            # Cells of unequal size see each other a little differently; reciprocity demands the mean.
            there = _mean_inverse_distance(table, other, one) if point * near > 1 else point
            back = _mean_inverse_distance(table, one, other) if point * table[_NEAR, other] > 1 else point
            potential[row, column] = scale * (there + back) / 2
            if is_square:
                potential[column, row] = potential[row, column]


@compiled
def _mean_inverse_distance(table: Table, receiver: int, source: int) -> float:
    """The integral of 1/R over the source cell, edge by edge, over its area. On a rectangle this is Love's formula."""
    # The receiver is laid into the source's plane at its true distance: x is its offset along the source's first side,
    # and y the rest of that distance, signed by the side it lies on.
    x = side = square = 0.0
    for axis in range(3):
        offset = table[_CENTER + axis, receiver] - table[_CENTER + axis, source]
        x += offset * table[_ALONG + axis, source]
        side += offset * table[_ACROSS + axis, source]
        square += offset * offset
    y = math.copysign(math.sqrt(max(square - x * x, 0.0)), side)
    width, shear = table[_WIDTH, source], table[_SHEAR, source]
    height, slant = table[_HEIGHT, source], table[_SLANT, source]

    def corner_distance(first: int, second: int) -> float:
        return math.sqrt((x - (first * width + second * shear) / 2) ** 2 + (y - second * height / 2) ** 2)

    def edge(inward: float, length: float, ends: float) -> float:
        return inward * math.log((ends + length) / max(ends - length, 1e-14 * length))

    low_left, low_right = corner_distance(-1, -1), corner_distance(1, -1)
    high_left, high_right = corner_distance(-1, 1), corner_distance(1, 1)
    sideways, half_span = (x * height - y * shear) / slant, width * height / (2 * slant)
    integral = (
        edge(height / 2 + y, width, low_left + low_right)
        + edge(height / 2 - y, width, high_left + high_right)
        + edge(half_span + sideways, slant, low_left + high_left)
        + edge(half_span - sideways, slant, low_right + high_right)
    )
    return float(integral / (width * height))
