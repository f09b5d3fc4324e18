import numpy as np
import pytest

from spiroid.workflow.mechanics.design.minimax import Utilisations, improve, sobol_points


def minimised(figures_at, start, radius, steps=14):
    point, radius = np.array(start, float), np.array(radius, float)
    for turn in range(steps):
        best, shrink = improve(lambda points: [figures_at(each) for each in points], point, radius, turn)
        point, radius = best.point, radius * shrink
    return best


def test_it_follows_a_ridge_on_which_every_move_along_an_axis_is_worse():
    def ridge(point):
        x, y = point
        return Utilisations(np.array([[2 + 5 * (x - y) - x - y, 2 - 5 * (x - y) - x - y]]))

    assert minimised(ridge, [0.1, 0.1], [0.2, 0.2]).point == pytest.approx([1, 1])


def test_it_finds_the_centre_of_the_smallest_circle_round_three_points():
    corners = np.array([[0.1, 0.2], [0.9, 0.2], [0.5, 0.9]])
    centre_y = (0.9**2 - 0.2**2 - 0.4**2) / (2 * (0.9 - 0.2))
    best = minimised(
        lambda point: Utilisations(np.linalg.norm(corners - point, axis=1)[None, :]), [0.9, 0.9], [0.3, 0.3]
    )
    assert best.point == pytest.approx([0.5, centre_y], abs=2e-3)


def test_a_side_condition_holds_it_back_and_a_fixed_variable_stays():
    best = minimised(
        lambda point: Utilisations(np.array([[3 - point.sum()]]), (point[0] / 0.6 - 1, -1)), [0.9, 0.3], [0.2, 0]
    )
    assert best.point == pytest.approx([0.6, 0.3], abs=1e-6)


def test_the_flank_that_does_not_govern_is_improved_too():
    best = minimised(lambda point: Utilisations(np.array([[2.0], [1 - point[0] / 2]])), [0.2, 0.4], [0.2, 0.2])
    assert best.point == pytest.approx([1, 0.4])


def test_it_keeps_out_of_a_region_without_gears():
    def walled(point):
        return None if point[0] > 0.5 else Utilisations(np.array([[2 - point[0]]]))

    assert 0.45 < minimised(walled, [0.1], [0.3]).point[0] <= 0.5
    assert improve(lambda points: [walled(each) for each in points], np.array([0.8]), np.array([0.1]), 0) is None


def test_sobol_points_are_even_and_always_the_same():
    points = np.array(sobol_points(7, 16))
    assert (np.sort((16 * points).astype(int), axis=0) == np.arange(16)[:, None]).all()
    assert (np.array(sobol_points(7, 5)) == points[:5]).all()
