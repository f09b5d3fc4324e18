import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import minimize
from sphere import FORCE_N, HERTZ_RADIUS_MM, MODULUS_MPA, RADIUS_MM, sphere_problem

from spiroid.workflow.mechanics.contact import active_set, relaxation
from spiroid.workflow.mechanics.contact.problem import Pair, Problem
from spiroid.workflow.mechanics.contact.roughness import Asperities, size_factors, solve_rough
from spiroid.workflow.mechanics.errors import MechanicsError

SOLVERS = [active_set.solve, relaxation.solve]


@pytest.mark.parametrize("solve", SOLVERS)
def test_an_elastic_sphere_gives_hertz(solve):
    problem, cell_mm2 = sphere_problem(31)
    solution = solve(problem)
    assert solution.force_n.max() / cell_mm2 == pytest.approx(3721, rel=0.01)
    assert 1000 * solution.approach == pytest.approx(25.66, rel=0.01)


@pytest.mark.parametrize("solve", SOLVERS)
def test_a_capped_sphere_agrees_with_two_open_solvers(solve):
    solution = solve(sphere_problem(31, 2700)[0])
    assert 1000 * solution.approach == pytest.approx(26.28, rel=0.01)
    assert 1000 * solution.plastic_mm.max() == pytest.approx(3.60, rel=0.03)


def test_the_pressure_converges_faster_than_the_cells_shrink():
    """The square-root edge of Hertz's pressure limits the mean error to an order of about 1.5.

    How the edge falls among the cells scatters single grids, so the order is fitted over many.
    """
    sizes, errors = [6, 8, 10, 12, 16, 20, 24, 32, 40], []
    for cells_across in sizes:
        problem, cell_mm2 = sphere_problem(cells_across)
        radius_squared = 2 * RADIUS_MM * problem.gap_mm
        hertz = (
            1.5
            * FORCE_N
            / (math.pi * HERTZ_RADIUS_MM**2)
            * np.sqrt(np.maximum(1 - radius_squared / HERTZ_RADIUS_MM**2, 0))
        )
        errors.append(np.abs(active_set.solve(problem).force_n - hertz * cell_mm2).sum() / FORCE_N)
    assert 1.2 < -np.polyfit(np.log(sizes), np.log(errors), 1)[0] < 2.2


def random_problem(seed, load_share):
    """Far harder for an active set than a real contact: the matrices are full, mixed in sign and ill-conditioned."""
    random, pairs = np.random.default_rng(seed), []
    for size in random.integers(1, 9, random.integers(1, 4)):
        root = random.normal(size=(size, size))
        arrays = random.normal(size=size), random.uniform(0.5, 2, size), random.uniform(0.1, 2, size)
        pairs.append(Pair(root @ root.T + 0.01 * np.eye(size), *arrays, np.zeros(size)))
    return Problem(pairs, load_share * sum(pair.capacity_n @ pair.arm_mm for pair in pairs), max_approach=1e4)


@settings(max_examples=150)
@given(st.integers(0, 10**6), st.floats(1e-6, 0.999))
def test_the_default_solver_finds_the_minimum_of_the_energy_from_any_start(seed, load_share):
    problem = random_problem(seed, load_share)
    start = np.random.default_rng(seed).integers(0, 3, problem.gap_mm.size).astype(np.int8)
    force = active_set.solve(problem, start).force_n

    def energy(force):
        return force @ problem.deflection_mm(force) / 2 + problem.gap_mm @ force

    reference = minimize(
        energy,
        load_share * problem.capacity_n,
        bounds=[(0, capacity) for capacity in problem.capacity_n],
        constraints={"type": "eq", "fun": lambda force: force @ problem.arm_mm - problem.load},
        method="SLSQP",
    )
    assert force @ problem.arm_mm == pytest.approx(problem.load, rel=1e-7)
    assert energy(force) <= reference.fun + 1e-4


@pytest.mark.parametrize("seed", range(10))
def test_the_safeguard_alone_reaches_the_same_solution(seed, monkeypatch):
    expected = active_set.solve(random_problem(seed, 0.5))
    monkeypatch.setattr(active_set, "JOINT_STEPS", 0)
    monkeypatch.setattr(active_set, "BLOCK_PIVOT_TRIES", 0)
    assert active_set.solve(random_problem(seed, 0.5)).force_n == pytest.approx(expected.force_n, abs=1e-7)


@pytest.mark.parametrize("solve", SOLVERS)
def test_a_load_beyond_the_capacity_is_not_carried(solve):
    assert solve(random_problem(1, 1.001)) is None


def test_relaxation_that_does_not_converge_says_so():
    with pytest.raises(MechanicsError, match="did not converge"):
        relaxation.solve(sphere_problem(15, 2700)[0], relaxation.Tuning(max_steps=3))


def one_asperity(radius_mm=1.0, hardness_mpa=3000.0):
    return Asperities(np.ones(1), np.array([radius_mm]), 1.0, hardness_mpa, MODULUS_MPA)


def test_an_asperity_is_a_hertz_sphere_up_to_its_critical_load():
    light = one_asperity(RADIUS_MM, hardness_mpa=1e4)
    assert 1000 * light.approach_mm(np.array([FORCE_N]))[0] == pytest.approx(25.66, rel=1e-3)
    assert light.flattening_mm(np.array([FORCE_N]))[0] == 0


def test_an_asperity_flattens_above_its_critical_load():
    critical_n, critical_mm = 14 * 3000**3 / MODULUS_MPA**2, 5 * 3000**2 / MODULUS_MPA**2
    assert one_asperity().approach_mm(np.array([4 * critical_n]))[0] == pytest.approx(3 * critical_mm)
    assert one_asperity().flattening_mm(np.array([4 * critical_n]))[0] > 0


@pytest.mark.parametrize("hardness_mpa", [1000, 1e5], ids=["plastic", "elastic"])
def test_rough_cells_close_by_the_approach_of_their_asperities(hardness_mpa):
    """On either side of the critical load; at it the published law jumps by 4%, and no exact solution exists."""
    problem, cell_mm2 = sphere_problem(15)
    count = problem.gap_mm.size
    rough = Asperities(np.full(count, cell_mm2 / 0.1**2), 0.5 * size_factors(count, 1), 0.01, hardness_mpa, MODULUS_MPA)
    solution = solve_rough(problem, rough, active_set.solve, None)
    residual = problem.residual_mm(solution.force_n, solution.approach) + rough.approach_mm(solution.force_n)
    well_loaded = solution.force_n > 0.05 * solution.force_n.max()
    assert np.abs(residual[well_loaded]).max() < 5e-5
    assert solution.approach > active_set.solve(problem).approach + 1e-3
