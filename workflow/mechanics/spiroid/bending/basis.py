"""Smooth loads on a flank: cubic splines along it times polynomials up it."""

from dataclasses import dataclass
from functools import cached_property
from typing import Annotated

import numpy as np
from numpy.polynomial.legendre import leggauss, legvander

from ...arrays import Floats, Indices, Reals
from ...compiling import ahead, compiled

HEIGHT_TERMS = 5
HALF_SPACE_CELLS = (96, 16)
_POINTS, _WEIGHTS = leggauss(4)


@dataclass(frozen=True, eq=False)
class FlankBasis:
    knots_mm: Floats
    bottom_mm: float
    top_mm: float

    def splines(self, along_mm: Floats) -> tuple[Floats, Floats]:
        """Return the values and slopes, (points, splines), by de Boor's recursion; SciPy's is slow to import."""
        knots = np.concatenate([self.knots_mm[[0, 0, 0]], self.knots_mm, self.knots_mm[[-1, -1, -1]]], dtype=float)
        along = np.array(along_mm, float).clip(knots[0], knots[-1])
        both = np.zeros((2, along.size, knots.size - 4))
        _fill_splines(both, knots, along, self.knots_mm[1:-1].searchsorted(along, side="right"))
        return both[0], both[1]

    def polynomials(self, height_mm: Floats) -> Floats:
        """Return Legendre's polynomials at these heights, (points, HEIGHT_TERMS), orthonormal over the flank."""
        rise = self.top_mm - self.bottom_mm
        scaled = np.clip(2 * (height_mm - self.bottom_mm) / rise - 1, -1, 1)
        return np.asarray(legvander(scaled, HEIGHT_TERMS - 1) * np.sqrt((2 * np.arange(HEIGHT_TERMS) + 1) / rise))

    @cached_property
    def quadrature(self) -> tuple[Floats, Floats]:
        """Points along the flank and their weights."""
        half = np.diff(self.knots_mm)[:, None] / 2
        return (self.knots_mm[:-1, None] + half * (1 + _POINTS)).ravel(), (half * _WEIGHTS).ravel()

    def lengthwise(self, along_mm: Floats) -> Floats:
        """Return the mixes of the splines that are orthonormal over the flank's length: (points, mixes)."""
        return self.splines(along_mm)[0] @ self.orthonormal

    def loads(self, along_mm: Floats, height_mm: Floats) -> Floats:
        """Return the amount of each smooth load that stands in for a unit force on a point: (points, loads)."""
        products = self.lengthwise(along_mm)[:, :, None] * self.polynomials(height_mm)[:, None, :]
        return products.reshape(along_mm.size, (self.knots_mm.size + 2) * HEIGHT_TERMS)

    def overlaps(self, stations_mm: Floats) -> Floats:
        """Return the integrals of two splines' values or slopes times a station's share: (stations, 2, 2, n, n)."""
        points, weights = self.quadrature
        # (value or slope, points, splines), and (stations, points) with the weights of the quadrature in them.
        splines, shares = np.stack(self.splines(points)), blend(points, stations_mm).T * weights
        return np.asarray((shares[:, None, None, None] * splines.swapaxes(1, 2)[:, None]) @ splines)

    def work(self, overlaps: Floats, per_length: Reals) -> Floats:
        """Integrate the polynomials' work per length, (stations, k, terms), along the rib: (splines, k, loads)."""
        # Along the rib: each spline times each lengthwise mix, summed over the stations; (splines, mixes, k, terms).
        mixes = (overlaps[:, 0, 0] @ self.orthonormal).astype(per_length.dtype)
        work = np.tensordot(mixes, per_length, (0, 0))
        return np.asarray(work.swapaxes(1, 2).reshape(len(work), per_length.shape[1], -1))

    def half_space(self, along_step: Floats, height_step: Floats) -> Floats:
        """Return Boussinesq's compliance between the loads, for (1 − ν²)/E = 1, on the plane of the two steps."""
        # The integral of each function over each of the equal cells: (long, mixes) and (high, HEIGHT_TERMS).
        long, high = HALF_SPACE_CELLS
        length, rise = np.ptp(self.knots_mm) / long, (self.top_mm - self.bottom_mm) / high
        lengthwise = self.lengthwise(self.knots_mm[0] + (np.arange(4 * long) + 0.5) * length / 4)
        lengthwise = lengthwise.reshape(long, 4, -1).mean(axis=1) * length
        upward = self.polynomials(self.bottom_mm + (np.arange(high) + 0.5) * rise) * rise
        # The compliance of two cells depends on their offset alone: (2 long - 1, 2 high - 1).
        table = _mean_inverse_distance(along_step * length, height_step * rise) / np.pi
        columns, rows = (np.subtract.outer(np.arange(count), np.arange(count)) + count - 1 for count in (long, high))
        # Summed over both heights, (long, long, terms, terms), then over both lengths: (mixes, terms, mixes, terms).
        pairs = (upward.T @ table[:, rows] @ upward)[columns]
        matrix = np.tensordot(np.tensordot(lengthwise, pairs, (0, 0)), lengthwise, (1, 0)).transpose(0, 1, 3, 2)
        return matrix.reshape(lengthwise.shape[1] * HEIGHT_TERMS, -1)

    @cached_property
    def orthonormal(self) -> Floats:
        """(splines, mixes): the inverse Cholesky factor of the splines' integrals with each other."""
        points, weights = self.quadrature
        values = self.splines(points)[0]
        return np.asarray(np.linalg.inv(np.linalg.cholesky(values.T * weights @ values)).T, dtype=float)


@ahead
@compiled
def _fill_splines(both: Annotated[Floats, 3], knots: Floats, along: Floats, spans: Indices) -> None:
    """Fill in the values and slopes of the four splines that are not zero in a span, a degree at a time."""
    for point in range(along.size):
        last = spans[point] + 3
        both[0, point, last] = 1
        for degree in range(1, 4):
            for own in range(last + 1 - degree, last + 1):
                start, end = knots[own], knots[own + degree]
                share = both[0, point, own] / (end - start)
                both[0, point, own - 1] += share * (end - along[point])
                both[0, point, own] = share * (along[point] - start)
                if degree == 3:
                    both[1, point, own - 1] -= 3 * share
                    both[1, point, own] = 3 * share


def blend(along_mm: Floats, stations_mm: Floats) -> Floats:
    """Return each station's share in a linear interpolation at the points: (points, stations)."""
    return np.stack([np.interp(along_mm, stations_mm, unit) for unit in np.eye(stations_mm.size)], 1)


def _mean_inverse_distance(first_side: Floats, second_side: Floats) -> Floats:
    """Return the mean of 1/R between two equal cells by their offset: exact for rectangles, else scaled by distance."""
    width = float(np.linalg.norm(first_side))
    lean = first_side @ second_side / width
    height = float(np.sqrt(second_side @ second_side - lean**2))
    column, row = np.meshgrid(*(np.arange(-count, count + 1) for count in HALF_SPACE_CELLS), indexing="ij")
    x, y = np.abs(column * width) + 1e-12, np.abs(row * height) + 1e-12
    distance = np.hypot(x, y)
    # A fourfold primitive of 1/R, whose second differences in x and y are the integral over both cells.
    integral = x * y * (x * np.arcsinh(y / x) + y * np.arcsinh(x / y)) / 2 - distance**3 / 6
    mean = np.diff(np.diff(integral, 2, axis=0), 2, axis=1) / (width * height) ** 2
    leaning = np.hypot(np.abs(column * width + row * lean) + 1e-12, y)
    return np.asarray(mean * (distance / leaning)[1:-1, 1:-1])
