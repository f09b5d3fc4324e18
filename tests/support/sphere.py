"""A steel sphere on a steel flat, as a contact problem."""

import math

import numpy as np

from spiroid.workflow.mechanics.contact.half_space import Cells, half_space_compliance
from spiroid.workflow.mechanics.contact.problem import Pair, Problem

RADIUS_MM, FORCE_N = 10.0, 2000.0
MODULUS_MPA = 210000 / (2 * (1 - 0.3**2))
HERTZ_RADIUS_MM = (3 * FORCE_N * RADIUS_MM / (4 * MODULUS_MPA)) ** (1 / 3)


def window_mm(limit_pressure_mpa):
    """The side of a square that holds the contact, elastic or fully yielded."""
    return 2.2 * max(HERTZ_RADIUS_MM, math.sqrt(FORCE_N / (math.pi * limit_pressure_mpa)))


def sphere_problem(cells_across, limit_pressure_mpa=math.inf):
    """The problem, and the area of one cell."""
    side = window_mm(limit_pressure_mpa) / cells_across
    line = (np.arange(cells_across) - (cells_across - 1) / 2) * side
    x, y = (values.ravel() for values in np.meshgrid(line, line))
    ones = np.ones_like(x)
    cells = Cells(np.stack([x, y, 0 * x], axis=1), np.outer(ones, [side, 0, 0]), np.outer(ones, [0, side, 0]))
    gap = (x * x + y * y) / (2 * RADIUS_MM)
    pair = Pair(half_space_compliance(cells, MODULUS_MPA), gap, ones, limit_pressure_mpa * side**2 * ones, 0 * ones)
    return Problem([pair], FORCE_N, max_approach=1.0), side**2
