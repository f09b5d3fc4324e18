"""The rigid movement of a piece that dissipates least on its cut, for a unit of work by the force.

A movement is a shift and a turn about the force's point, in the axes along, up and deep. A cut is a set of thin layers,
each given by six rows: its place, and its area as a vector. A layer dissipates the root of (jump² + 3·opening²)/3 for
each unit of area and of flow stress, and the square of that is a quadratic form in the movement.
"""

import math
from typing import Annotated

import numpy as np

from ...arrays import Floats
from ...compiling import ahead, compiled, compiled_in_place

Cuts = Annotated[Floats, 5]  # (floors, patches, lines, 6, layers)

ITERATIONS = 6
_TERMS = 21  # of a symmetric form in six unknowns: its lower triangle, row after row
_LANES = 16  # loops of a multiple of this length run in the vector registers alone


@ahead
@compiled
def least_ratios(floor: Cuts, first: Cuts, last: Cuts, pressure_angle_rad: Floats) -> Floats:
    """Return each patch's least ratio of dissipation to work in mm², over all floors and pairs of sides.

    By the upper-bound theorem that is its collapse force over the flow stress. `first` and `last` are the sides.
    """
    before_first, before_last = floor.shape[-1], floor.shape[-1] + first.shape[-1]
    forms = np.zeros((_TERMS, math.ceil((before_last + last.shape[-1]) / _LANES) * _LANES))
    ratios = np.empty(pressure_angle_rad.size)
    for patch in range(ratios.size):
        ratios[patch] = math.inf
        for level in range(len(floor)):
            _put_forms(forms, 0, floor[level, patch, 0])
            for one in range(first.shape[2]):
                _put_forms(forms, before_first, first[level, patch, one])
                for other in range(last.shape[2]):
                    _put_forms(forms, before_last, last[level, patch, other])
                    ratios[patch] = min(ratios[patch], _least_ratio(forms, pressure_angle_rad[patch]))
    return ratios


@compiled
def _put_forms(forms: Floats, start: int, layers: Floats) -> None:
    rows = np.zeros((4, 6, layers.shape[1]))  # the jump along, up and deep, and the opening, by the movement
    for layer in range(layers.shape[1]):
        side = math.sqrt((layers[3, layer] ** 2 + layers[4, layer] ** 2 + layers[5, layer] ** 2) / 3)
        for axis in range(3):
            one, other = (axis + 1) % 3, (axis + 2) % 3
            rows[axis, axis, layer], rows[3, axis, layer] = side, layers[3 + axis, layer]
            rows[axis, 3 + one, layer] = side * layers[other, layer]
            rows[axis, 3 + other, layer] = -side * layers[one, layer]
            rows[3, 3 + axis, layer] = (
                layers[one, layer] * layers[3 + other, layer] - layers[other, layer] * layers[3 + one, layer]
            )
    for row in range(len(layers)):  # Six, but a constant would have the compiler write all the loops out.
        for column in range(row + 1):
            for layer in range(layers.shape[1]):
                total = 0.0
                for part in range(4):
                    total += rows[part, row, layer] * rows[part, column, layer]
                forms[row * (row + 1) // 2 + column, np.uintp(start + layer)] = total


@compiled
def _least_ratio(forms: Floats, pressure_angle_rad: float) -> float:
    """Return one cut's least ratio, by reweighted least squares, in which each step lowers a bound."""
    rates, stiffness, squares = np.empty(forms.shape[1]), np.empty(_TERMS), np.zeros(_TERMS)
    for row in range(6):
        squares[row * (row + 3) // 2] = 1
    least = 1e-6 * _rates(forms, squares, rates) / math.sqrt(rates.size) + 1e-30  # keeps a hinge's weight finite
    ratio = math.inf
    for _ in range(ITERATIONS):
        for layer in range(rates.size):
            rates[layer] = 1 / (rates[layer] + least)
        for term in range(len(forms)):
            total = 0.0
            for layer in range(rates.size):
                total += forms[term, layer] * rates[layer]
            stiffness[term] = total
        _move(stiffness, 1e-6 * least, pressure_angle_rad, squares)
        ratio = _rates(forms, squares, rates)
    return ratio


@compiled_in_place
def _rates(forms: Floats, squares: Floats, rates: Floats) -> float:
    """Fill in each layer's dissipation in the movement that has these squares, and return their sum."""
    for layer in range(rates.size):
        square = 0.0
        for term in range(_TERMS):
            square += forms[term, layer] * squares[term]
        rates[layer] = square
    total = 0.0
    for layer in range(rates.size):
        rates[layer] = math.sqrt(abs(rates[layer]))
        total += rates[layer]
    return total


@compiled
def _move(stiffness: Floats, spring: float, pressure_angle_rad: float, squares: Floats) -> None:
    """Fill in the squares of the movement under the force, scaled to a unit of work. The stiffness is used up."""
    movement = np.zeros(6)
    movement[1], movement[2] = -math.sin(pressure_angle_rad), math.cos(pressure_angle_rad)
    work = 0.0
    for row in range(6):  # Cholesky, with the forward substitution
        own = row * (row + 1) // 2
        for column in range(row + 1):
            other, left = column * (column + 1) // 2, stiffness[own + column]
            for inner in range(column):
                left -= stiffness[own + inner] * stiffness[other + inner]
            if column < row:
                stiffness[own + column] = left * stiffness[other + column]
                movement[row] -= stiffness[own + column] * movement[column]
            else:
                stiffness[own + row] = 1 / math.sqrt(max(left, 0.0) + spring)
        movement[row] *= stiffness[own + row]
        work += movement[row] ** 2
    for row in range(5, -1, -1):
        own = row * (row + 1) // 2
        movement[row] *= stiffness[own + row]
        for column in range(row):
            movement[column] -= stiffness[own + column] * movement[row]
    for row in range(6):
        for column in range(row + 1):
            pair = (movement[row] / work) * (movement[column] / work)
            squares[row * (row + 1) // 2 + column] = pair if column == row else 2 * pair
