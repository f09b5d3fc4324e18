"""A rating that holds on new sizes. tests/benchmarks/bench_convergence.py takes a hundred of them."""

from dataclasses import replace

import numpy as np
import pytest
from gears import GEOMETRIES, NO_RELIEF, STEEL, steel_gear
from hypothesis import given, settings
from hypothesis import strategies as st
from random_gears import random_gear

from spiroid.workflow.assessment.cautions import limit_warnings
from spiroid.workflow.mechanics.contact.gauge import gauge_peak
from spiroid.workflow.mechanics.errors import MechanicsError
from spiroid.workflow.mechanics.spiroid.geometry.feasibility import require_meshing
from spiroid.workflow.mechanics.spiroid.geometry.gear import NOMINAL, Flank, Geometry
from spiroid.workflow.mechanics.spiroid.geometry.outline import outline
from spiroid.workflow.mechanics.spiroid.loading import refinement
from spiroid.workflow.mechanics.spiroid.loading.grid import DENSITIES, Density, flank_cells
from spiroid.workflow.mechanics.spiroid.loading.loads import Loading
from spiroid.workflow.mechanics.spiroid.loading.mesh import Mesh
from spiroid.workflow.mechanics.spiroid.loading.run_in import run_in
from spiroid.workflow.mechanics.spiroid.loading.settings import Grid, Settings
from spiroid.workflow.mechanics.spiroid.rating.duty import Duty
from spiroid.workflow.mechanics.spiroid.rating.limits import contact_limit, mesh_limits
from spiroid.workflow.mechanics.spiroid.rating.load_case import LoadCase, load_cases, refined_critical_cases

RISING_FILLET = Geometry(70, 4.5, 2, 35, 49, 224, 171, 0.8, 1, 9, 24.5)
UPRIGHT_EDGE = replace(GEOMETRIES["RZA-S-2000"], center_distance_mm=61.2)
SEARCH_SHARE = 0.005  # a limit is the end of a search


def limits_nm(gear, errors, limit_um=30):
    cases = load_cases(gear, [errors], Settings(Grid.COARSE, phases=3))
    limits = mesh_limits(cases, Duty(None, None, limit_um))
    return np.array([limits.contact_limit_nm, limits.bending_limit_nm])


@settings(max_examples=4)
@given(st.integers(0, 999), st.floats(1.02, 1.3))
def test_a_stronger_steel_or_a_higher_limit_never_lowers_a_rating(seed, factor):
    gear, errors = random_gear(seed)
    steel = replace(STEEL, yield_strength_mpa=factor * 1100, allowable_bending_mpa=factor * 1100)
    least_nm = (1 - SEARCH_SHARE) * limits_nm(gear, errors)
    assert (limits_nm(replace(gear, wheel_material=steel, worm_material=steel), errors) >= least_nm).all()
    assert (limits_nm(gear, errors, factor * 30) >= least_nm).all()


@settings(max_examples=3)
@given(st.integers(0, 999), st.floats(0.4, 3))
def test_a_gear_scaled_with_its_errors_and_its_limit_carries_the_cube(seed, k):
    gear, errors = random_gear(seed)
    lengths = {key: k * value for key, value in vars(gear.geometry).items() if key.endswith("_mm") and value}
    scaled = steel_gear(replace(gear.geometry, **lengths))
    assert limits_nm(scaled, errors.scaled(k), k * 30) == pytest.approx(k**3 * limits_nm(gear, errors), rel=0.01)


@pytest.mark.parametrize("geometry", [RISING_FILLET, UPRIGHT_EDGE, GEOMETRIES["RZA-S-2000"]])
def test_the_cells_fill_the_working_flank_and_no_more(geometry):
    cells = flank_cells(steel_gear(geometry), Flank.LEFT, NOMINAL, DENSITIES[Grid.NORMAL])
    edges = outline(geometry, Flank.LEFT)
    area_mm2 = np.trapezoid(edges.top_z_mm - edges.bottom_z_mm, edges.along_mm)
    assert cells.width_mm @ cells.height_mm == pytest.approx(area_mm2, rel=0.002)
    assert cells.along_mm.min() - edges.along_mm[edges.first_working] < geometry.gauge_mm


def test_no_cell_lies_beyond_the_point_of_an_undercut_where_the_exact_worm_would_overlap_it():
    loading = Loading(random_gear(79)[0], Flank.RIGHT, NOMINAL, Settings(Grid.FINE))
    assert loading.mesh.gaps(loading.phases).gap_mm.min() > -1e-4


@pytest.mark.parametrize("slope", [0, 0.7, -2])
def test_the_gauge_reads_a_slanting_edge_as_a_level_one(slope):
    """A field that falls by 1 for each unit of depth from the edge has the mean 1 − side/2 over the gauge."""
    x, below = (each.ravel() for each in np.meshgrid(np.arange(6) * 0.3, (np.arange(80) + 0.5) * 0.025))
    middle, half = np.stack([x, slope * x - below], axis=1), np.array([0.15, 0.0125])
    field = np.maximum(1 - below / np.hypot(1, slope), 0)
    found = gauge_peak(middle - half, middle + half, field, 0.4, np.full(x.size, slope))[0]
    assert found == pytest.approx(0.8, abs=0.002)


@pytest.fixture(scope="module")
def undercut_case():
    return LoadCase(Loading(steel_gear(RISING_FILLET), Flank.LEFT, NOMINAL, Settings()))


def test_a_limit_at_the_undercut_agrees_with_cells_that_are_small_everywhere(undercut_case):
    found, gear = contact_limit([undercut_case], 30, 2000), undercut_case.loading.gear
    mesh = Mesh(gear, Flank.LEFT, NOMINAL, flank_cells(gear, Flank.LEFT, NOMINAL, Density(0.33, 0.33, 1.5, 15)))
    everywhere = Loading(gear, Flank.LEFT, NOMINAL, Settings(phases=36), mesh)
    assert run_in(everywhere, 0.95 * found.torque_nm).wp_um < 30 < run_in(everywhere, 1.05 * found.torque_nm).wp_um


def test_a_step_in_which_two_changes_cancel_does_not_end_the_refinement(monkeypatch):
    """The first step lowers the first pass by 2% of w_p, and deepens the run-in by as much."""
    loading = Loading(steel_gear(relief=NO_RELIEF), Flank.RIGHT, NOMINAL, Settings(phases=2))
    run = run_in(loading, 3000)
    wp_um, first_um = run.wp_um, run.history_um[0]
    finer = replace(run, history_um=(first_um - 0.02 * wp_um, wp_um))

    def run_finer(loading, *_):
        return replace(finer, imprint_mm=np.eye(1, loading.mesh.size)[0])

    monkeypatch.setattr(refinement, "run_in", run_finer)
    found = refinement.refine(loading, run, 3000, None, 30)
    assert (found.steps, found.stands_still) == (2, True)


def test_a_limit_that_does_not_settle_says_so_and_takes_the_lower_value(monkeypatch):
    def limit(steps):
        monkeypatch.setitem(refinement.STEPS_OF, Grid.NORMAL, refinement.STEPS[:steps])
        case = LoadCase(Loading(steel_gear(RISING_FILLET), Flank.LEFT, NOMINAL, Settings()))
        return contact_limit([case], 30, 2000), case

    (unrefined, _), (one_step, case) = limit(0), limit(1)
    assert one_step.converged is False and one_step.torque_nm < unrefined.torque_nm
    assert "not_converged" in [each.key for each in limit_warnings(mesh_limits([case], Duty(2000)))]


@pytest.mark.parametrize("distance_mm", [62.5, 64])
def test_a_refusal_for_undercut_names_the_centre_distance_and_one_that_meshes(distance_mm):
    with pytest.raises(MechanicsError, match=r"undercut.*left flank.*center_distance_mm") as refusal:
        require_meshing(replace(UPRIGHT_EDGE, center_distance_mm=distance_mm))
    # The published gear has 60 mm.
    assert float(str(refusal.value).split("centre distance of ")[1].split()[0]) == pytest.approx(60, abs=0.7)


def test_the_limit_on_an_undercut_edge_does_not_hang_on_the_declared_torque():
    """The first grid reads this w_p a third too low, so at the limit itself it looked too shallow to be refined."""
    gear, errors = random_gear(136)
    cases = load_cases(gear, [errors], Settings())
    from_above = contact_limit(cases, 30, 1000)
    from_near = contact_limit(cases, 30, 1.01 * from_above.torque_nm)
    assert from_near.converged is False and from_near.torque_nm == pytest.approx(from_above.torque_nm, rel=0.05)
    over_nm = 1.04 * from_near.torque_nm
    assert max(case.contact_utilisation(over_nm, 30) for case in cases) < refinement.CRITICAL_SHARE
    assert refined_critical_cases(cases, over_nm, 30)[0].contact_utilisation(over_nm, 30) > 1
