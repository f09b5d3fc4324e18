"""The gauge value of a field on cells: its largest mean over a square, which does not depend on the grid."""

import math

import numpy as np

from ..arrays import Floats, Indices, Table
from ..compiling import ahead, compiled

CANDIDATES = 48


def gauge_peak(
    low_mm: Floats, high_mm: Floats, values: Floats, side_mm: float, slopes: Floats | None = None
) -> tuple[float, int]:
    """Return the largest mean of non-negative `values` over a square of side `side_mm`, and the cell where it lies.

    Cells are rectangles between the (n, 2) corners `low_mm` and `high_mm`, sheared about their centres to `slopes`;
    outside them the field is zero. The gauge is sheared with the cell on which it is laid, and keeps its length along
    that slope and its depth square to it, so a slanting edge reads as a level one does.
    """
    slopes = np.zeros(values.size) if slopes is None else np.asarray(slopes, float)
    return _largest_mean(low_mm, high_mm, np.asarray(values, float), float(side_mm), slopes)


@compiled
def _highest(values: Floats) -> tuple[Indices, Indices]:
    """Return the cells whose value is above zero, and the CANDIDATES highest of them, from the top."""
    nonzero, highest, count = np.empty(values.size, np.intp), np.empty(CANDIDATES + 1, np.intp), 0
    for cell in range(values.size):
        if values[cell] > 0:
            nonzero[count], place, count = cell, min(count, CANDIDATES), count + 1
            while place and values[highest[place - 1]] < values[cell]:
                highest[place], place = highest[place - 1], place - 1
            highest[place] = cell
    return nonzero[:count], highest[: min(count, CANDIDATES)]


@ahead
@compiled
def _largest_mean(low: Table, high: Table, values: Floats, side: float, slopes: Floats) -> tuple[float, int]:
    # The mean of a stepped field peaks where the gauge has a corner in common with a high cell.
    (nonzero, candidates), largest, found = _highest(values), 0.0, 0
    for own in candidates:
        stretch = math.sqrt(1 + slopes[own] ** 2)
        length, depth = side / stretch, side * stretch
        # The gauge starts, or ends, where the candidate does: two placings along, times two up.
        left, right = low[own, 0], high[own, 0] - length
        below, above = low[own, 1], high[own, 1] - depth
        sums = (0.0, 0.0, 0.0, 0.0)
        for cell in nonzero:
            start, end = low[cell, 0], high[cell, 0]
            if end <= min(left, right) or start >= max(left, right) + length:
                continue
            drop = slopes[own] * (start + end - low[own, 0] - high[own, 0]) / 2
            bottom, top = low[cell, 1] - drop, high[cell, 1] - drop
            a, b = values[cell] * _overlap(left, length, start, end), values[cell] * _overlap(right, length, start, end)
            c, d = _overlap(below, depth, bottom, top), _overlap(above, depth, bottom, top)
            sums = (sums[0] + a * c, sums[1] + a * d, sums[2] + b * c, sums[3] + b * d)
        best = max(sums[0], sums[1], sums[2], sums[3])
        if best > largest:
            largest, found = best, own
    return largest / side**2, found


@compiled
def _overlap(first: float, length: float, start: float, end: float) -> float:
    return max(min(first + length, end) - max(first, start), 0.0)
