"""The banded solvers against dense ones, and single precision against double."""

import numpy as np
import pytest
from gears import GEOMETRIES

from spiroid.workflow.mechanics.spiroid.bending import members, response
from spiroid.workflow.mechanics.spiroid.bending.systems import solve_blocks, solve_hermitian
from spiroid.workflow.mechanics.spiroid.geometry.gear import Flank, Geometry

LONG_SKEW_TOOTH = Geometry(433.3, 9.6, 4, 121, 261.5, 1747, 1066, 0.72, 1.05, 4.8, 36)


@pytest.mark.parametrize("count", [1, 2, 4, 9])
@pytest.mark.parametrize(("precision", "tolerance"), [(np.float64, 1e-12), (np.float32, 1e-5)])
def test_blocks_are_solved_as_by_a_dense_solver(count, precision, tolerance):
    random, size = np.random.default_rng(count), 5
    block = np.arange(count * size) // size
    lower = np.tril(random.normal(size=(block.size,) * 2)) * (block[:, None] - block <= 3)
    matrix, forces = lower @ lower.T + np.eye(block.size), random.normal(size=(count, size, 3))
    padded = np.pad(matrix, ((0, 0), (0, 3 * size))).reshape(count, size, -1, size)
    rows = np.array([padded[first, :, first : first + 4] for first in range(count)], precision)
    expected = np.linalg.solve(matrix, forces.reshape(-1, 3)).reshape(forces.shape)
    assert solve_blocks(rows, forces) == pytest.approx(expected, abs=tolerance)


def test_a_hermitian_matrix_with_rows_of_any_length_is_solved_as_by_a_dense_solver():
    random, size = np.random.default_rng(0), 30
    row = np.concatenate([np.arange(size), random.integers(1, size, 90)])
    column = np.concatenate([np.arange(size), random.integers(0, row[size:])])
    values = np.concatenate([np.full(size, 20), random.normal(size=90) + 1j * random.normal(size=90)])
    lower, forces = np.zeros((size, size), complex), random.normal(size=(size, 4))
    np.add.at(lower, (row, column), values)
    expected = np.linalg.solve(lower + np.tril(lower, -1).conj().T, forces)
    assert solve_hermitian(row, column, values, forces) == pytest.approx(expected, abs=1e-13)


@pytest.mark.parametrize(("geometry", "is_single"), [(GEOMETRIES["RZA-S-2000"], True), (LONG_SKEW_TOOTH, False)])
def test_single_precision_is_taken_only_where_it_does_not_show(monkeypatch, geometry, is_single):
    def figures():
        tooth = members._tooth.__wrapped__(geometry, Flank.RIGHT, 0.3)
        return tooth.factor @ tooth.factor.T, tooth.root_stress

    taken = figures()
    monkeypatch.setattr(response, "MOST_ROUNDING", 0)
    for found, exact in zip(taken, figures(), strict=True):
        assert np.abs(found - exact).max() <= 5e-4 * np.abs(exact).max()
        assert np.allclose(found, exact, rtol=1e-9) != is_single
