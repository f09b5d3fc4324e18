import math

import numpy as np
import pytest
from scipy.integrate import dblquad

from spiroid.workflow.mechanics.contact.gauge import gauge_peak
from spiroid.workflow.mechanics.contact.half_space import Cells, half_space_compliance


def two_cells(offset, first_side, second_side):
    return Cells(np.array([[0.0, 0, 0], offset]), np.array([first_side] * 2), np.array([second_side] * 2))


def test_a_rectangle_deflects_its_centre_as_love_found():
    # Johnson, Contact Mechanics, equation 3.25, at the centre of a 2a by 2b rectangle.
    a, b, modulus = 0.3, 0.1, 1e5
    expected = 4 * (a * math.asinh(b / a) + b * math.asinh(a / b)) / (math.pi * modulus * 4 * a * b)
    compliance = half_space_compliance(two_cells([50, 0, 0], [2 * a, 0, 0], [0, 2 * b, 0]), modulus)
    assert compliance[0, 0] == pytest.approx(expected, rel=1e-12)
    assert compliance[0, 1] == pytest.approx(1 / (math.pi * modulus * 50))


@pytest.mark.parametrize("offset", [(0.4, 0.0), (0.3, 0.25), (-0.5, 0.25), (0.15, 0.125)])
def test_a_sheared_cell_in_a_tilted_plane_matches_quadrature(offset):
    first, second = np.array([0.4, 0.0]), np.array([0.3, 0.25])
    plane = np.array([[0.6, 0, 0.8], [0, 1, 0]])
    point = np.array(offset) * 1.5
    mean = dblquad(lambda u, v: 1 / np.linalg.norm(point - u * first - v * second), -0.5, 0.5, -0.5, 0.5, epsabs=1e-5)[
        0
    ]
    compliance = half_space_compliance(two_cells(point @ plane, first @ plane, second @ plane), 1 / math.pi)
    assert compliance[0, 1] == pytest.approx(mean, rel=1e-4)


@pytest.mark.parametrize("cells_in_gauge", [1, 2, 5])
def test_the_gauge_mean_of_a_corner_peak_does_not_depend_on_the_cells(cells_in_gauge):
    side = 1 / cells_in_gauge
    line = np.arange(3 * cells_in_gauge) * side
    low = np.stack([values.ravel() for values in np.meshgrid(line, line)], axis=1)
    field = 10 - (low + side / 2) @ [2, 1]
    peak, cell = gauge_peak(low, low + side, field, 1.0)
    assert peak == pytest.approx(10 - 2 * 0.5 - 0.5)
    assert low[cell].max() < 1


def test_a_spot_smaller_than_the_gauge_is_spread_over_it():
    assert gauge_peak(np.array([[0.0, 0]]), np.array([[0.5, 0.2]]), np.array([30.0]), 1.0)[0] == pytest.approx(3.0)


@pytest.mark.parametrize("place", [0, 100, 199])
def test_the_gauge_finds_the_highest_of_many_more_cells_than_it_tries(place):
    values = np.random.default_rng(place).uniform(1, 2, 200)
    values[place] = 3
    low = np.stack([np.arange(200.0), np.zeros(200)], axis=1)
    assert gauge_peak(low, low + 1, values, 0.5) == pytest.approx((3, place))
