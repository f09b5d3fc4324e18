import math
from dataclasses import replace
from unittest import mock

import numpy as np
import pytest
from gears import GEOMETRIES, NO_RELIEF, STEEL, steel_gear
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from meshes import bent_further_mm, compliance_of, moved_by_neighbours_mm, teeth_of

from spiroid.workflow.mechanics.errors import MechanicsError
from spiroid.workflow.mechanics.spiroid.geometry.feasibility import require_feasible
from spiroid.workflow.mechanics.spiroid.geometry.gear import (
    NOMINAL,
    Errors,
    Flank,
    Geometry,
    Member,
    Relief,
    even_facets,
)
from spiroid.workflow.mechanics.spiroid.loading import coupling
from spiroid.workflow.mechanics.spiroid.loading.grid import Density, flank_cells
from spiroid.workflow.mechanics.spiroid.loading.limit_pressure import limit_pressure_mpa, yielding_members
from spiroid.workflow.mechanics.spiroid.loading.loads import Loading
from spiroid.workflow.mechanics.spiroid.loading.mesh import Mesh
from spiroid.workflow.mechanics.spiroid.loading.patches import patch_torque_nm
from spiroid.workflow.mechanics.spiroid.loading.settings import Grid, Roughness, Settings, Solver
from spiroid.workflow.mechanics.spiroid.rating.distribution import load_distribution

COARSE = Settings(Grid.COARSE, phases=4)


@st.composite
def built_gears(draw):
    a, starts = draw(st.floats(30, 130)), draw(st.integers(1, 3))
    teeth = draw(st.integers(28, 70))
    module = 2 * a * draw(st.floats(1.02, 1.06 + 0.08 * starts)) / teeth
    outer = a * draw(st.floats(2.95, 3.5))
    worm = a * draw(st.floats(0.65, 0.9))
    angles = draw(st.floats(8, 14)), draw(st.floats(24, 31))
    geometry = Geometry(a, module, starts, teeth, worm, outer, outer * draw(st.floats(0.73, 0.8)), 1, 1.2, *angles)
    error_um = st.floats(-60 * module, 60 * module)
    facets = st.builds(even_facets, st.floats(0, 30 * module), st.integers(1, 8))
    errors = draw(st.builds(Errors, st.just("random"), *[error_um] * 5, st.none() | facets))
    return steel_gear(geometry, draw(st.sampled_from([Relief(), NO_RELIEF]))), errors


@settings(max_examples=30)
@given(built_gears(), st.sampled_from(Flank), st.floats(0, 1), st.floats(-3, 0.7))
def test_every_cell_of_a_random_gear_is_open_elastic_or_yielded(built, flank, phase, log_load):
    gear, errors = built
    try:
        require_feasible(gear, errors)
    except MechanicsError:
        assume(False)
    torque_nm = 0.00045 * gear.geometry.wheel_outer_diameter_mm**3 * 10**log_load
    loading = Loading(gear, flank, errors, COARSE)
    usual = loading.solve(phase, torque_nm)
    with mock.patch.object(coupling, "TOLERANCE", 1e-8):
        mesh, load = loading.mesh, loading.solve(phase, torque_nm)
    assume(load is not None and usual is not None)
    assert usual.approach_rad == pytest.approx(load.approach_rad, rel=coupling.TOLERANCE)
    compliance = compliance_of(mesh, slice(0, mesh.size))
    assert np.allclose(compliance, compliance.T, rtol=1e-12, atol=0)
    assert np.linalg.eigvalsh(compliance).min() > 0
    assert sum(patch_torque_nm(mesh, tooth) for tooth in load.teeth) == pytest.approx(torque_nm, rel=1e-6)

    # Over the whole flank of every tooth, not only the cells that the solver looked at.
    loaded = {tooth.turn_rad: tooth for tooth in load.teeth}
    for gaps in teeth_of(mesh, phase):
        force, plastic, capacity = np.zeros(mesh.size), np.zeros(mesh.size), np.full(mesh.size, np.inf)
        if tooth := loaded.get(gaps.turn_rad):
            force[tooth.part], plastic[tooth.part] = tooth.force_n, tooth.plastic_mm
            capacity = tooth.limit_pressure_mpa * mesh.area_mm2
        deflection = compliance @ force + moved_by_neighbours_mm(mesh, load, gaps.turn_rad)
        deflection += bent_further_mm(mesh, tooth) if tooth else 0
        residual = deflection + gaps.gap_mm + loading.relief_mm - load.lag_rad * mesh.points.arm_mm
        assert (force >= 0).all() and (force <= capacity * (1 + 1e-6)).all()
        assert residual[force == 0].min() > -1e-6
        assert np.abs(residual + plastic)[force > 0].max(initial=0) < 1e-6
        assert force[plastic > 0] == pytest.approx(capacity[plastic > 0], rel=1e-6)


def centre_of_load_mm(errors, flank=Flank.RIGHT):
    found = load_distribution(steel_gear(), flank, 3000, errors, COARSE)
    return np.mean([sum(patch.along_mm * patch.torque_nm for patch in phase.patches) / 3000 for phase in found.phases])


@pytest.mark.parametrize(
    ("errors", "flank", "least_mm", "most_mm"),
    [
        (Errors(lead_um=120), Flank.RIGHT, -9, -1.5),
        (Errors(lead_um=120), Flank.LEFT, 0.5, 9),
        (Errors(shaft_angle_um=200), Flank.RIGHT, 1, 9),
        (Errors(center_distance_um=450), Flank.RIGHT, -1, 0),
        (Errors(profile_um=30), Flank.RIGHT, -0.3, 0.3),
    ],
)
def test_each_error_moves_the_load_as_published(errors, flank, least_mm, most_mm):
    """Toward the heel is positive; the directions are those of Sannikov's table 4.1.8."""
    assert least_mm < centre_of_load_mm(errors, flank) - centre_of_load_mm(NOMINAL, flank) < most_mm


def test_more_teeth_take_up_load_as_it_grows():
    counts = [
        max(
            len(phase.patches) for phase in load_distribution(steel_gear(), Flank.RIGHT, torque, settings=COARSE).phases
        )
        for torque in (20, 500, 4000)
    ]
    assert counts[0] < counts[1] < counts[2] == 5


def test_a_tiny_load_follows_the_laws_of_a_hertz_point_contact():
    """So light that bending, which is linear in the load, has next to no share in the approach."""
    light, lighter = (
        load_distribution(steel_gear(), Flank.RIGHT, torque, settings=Settings(phases=1)) for torque in (1e-2, 1e-5)
    )
    assert lighter.max_wp_um == 0 and "unresolved_patch" not in [item.key for item in lighter.warnings]
    assert lighter.max_patch_torque_nm == pytest.approx(1e-5)
    assert light.max_pressure_mpa / lighter.max_pressure_mpa == pytest.approx(10, rel=0.03)
    assert light.phases[0].approach_rad / lighter.phases[0].approach_rad == pytest.approx(100, rel=0.03)


def test_a_crushing_load_is_a_result():
    found = load_distribution(steel_gear(), Flank.RIGHT, 1e6, settings=COARSE)
    assert found.crushed and found.max_wp_um is None


def test_yielding_caps_the_pressure_and_evens_out_the_load():
    elastic, plastic = (
        load_distribution(steel_gear(), Flank.RIGHT, 4000, Errors(facets=even_facets(100, 6)), COARSE, elastic=flag)
        for flag in (True, False)
    )
    assert elastic.max_wp_um == 0 and elastic.max_pressure_mpa > 5000
    assert plastic.max_pressure_mpa <= 0.957 * 1100 * 2.571
    # An elastic result by itself splits the cells at the crests, so the two are on different grids.
    assert plastic.phases[1].elastic_load_concentration == pytest.approx(elastic.phases[1].load_concentration, rel=1e-3)
    assert plastic.load_concentration < elastic.load_concentration


def test_the_limit_pressure_follows_the_weaker_member_and_the_flank():
    soft = replace(STEEL, name="soft", yield_strength_mpa=600, hardness_hrc=25)
    gear = replace(steel_gear(), wheel_material=soft)
    assert (yielding_members(steel_gear()), yielding_members(gear)) == ("both", "wheel")
    assert limit_pressure_mpa(gear, Flank.RIGHT, 0.1) == pytest.approx(0.957 * 600 * 2.471)
    assert limit_pressure_mpa(gear, Flank.LEFT, 0.9) == pytest.approx(0.957 * 600 * 2.971)


@pytest.mark.parametrize("member", Member)
def test_facets_yield_at_their_crests(member):
    gear = steel_gear("RZAM-S-500")
    smooth, faceted = (
        load_distribution(gear, Flank.RIGHT, 400, errors, Settings(Grid.COARSE, 2))
        for errors in (NOMINAL, Errors(facets=even_facets(60, 6, member)))
    )
    assert faceted.max_wp_um > smooth.max_wp_um + 5


def test_fine_roughness_hardly_moves_the_load():
    smooth, rough = (
        load_distribution(steel_gear(), Flank.RIGHT, 3000, settings=replace(COARSE, roughness=roughness))
        for roughness in (None, Roughness(4.9, 0.29))
    )
    assert rough.max_patch_torque_nm == pytest.approx(smooth.max_patch_torque_nm, rel=0.03)
    assert 1 < 1000 * 62 * (rough.phases[0].approach_rad - smooth.phases[0].approach_rad) < 4.95


@pytest.mark.parametrize(
    ("flank", "errors"),
    [(Flank.RIGHT, Errors(lead_um=120)), (Flank.LEFT, NOMINAL), (Flank.RIGHT, Errors(facets=even_facets(100, 6)))],
)
def test_the_two_solvers_agree(flank, errors):
    default, relaxed = (
        load_distribution(steel_gear(), flank, 4000, errors, Settings(phases=2, solver=solver)) for solver in Solver
    )
    for ours, theirs in zip(default.phases, relaxed.phases, strict=True):
        assert theirs.residual_history_um[-1] < 0.01 < theirs.residual_history_um[0]
        for first, second in zip(ours.patches, theirs.patches, strict=True):
            assert second.torque_nm == pytest.approx(first.torque_nm, rel=0.01)
            assert second.max_wp_um == pytest.approx(first.max_wp_um, abs=1)


def test_the_approach_converges_as_the_cells_shrink():
    """Richardson's order from three grids, each with cells half the size of the one before."""
    gear, lags = steel_gear(), []
    for size in (4, 2, 1):
        cells = flank_cells(gear, Flank.RIGHT, NOMINAL, Density(size, 0, size, 1e-9))
        loading = Loading(gear, Flank.RIGHT, NOMINAL, COARSE, Mesh(gear, Flank.RIGHT, NOMINAL, cells))
        lags.append(np.mean([load.lag_rad for load in loading.solve_all(4000)]))
    assert 0.9 < math.log2((lags[0] - lags[1]) / (lags[1] - lags[2])) < 2.5


def test_a_matrix_that_is_filled_as_needed_gives_the_loads_of_the_whole_one(monkeypatch):
    """And the same to the bit, whatever the mesh was used for before."""

    def forces(mesh=None, torque_nm=2500):
        loading = Loading(steel_gear(), Flank.RIGHT, NOMINAL, Settings(phases=3), mesh)
        every = np.zeros(loading.mesh.size)
        for tooth in (tooth for load in loading.solve_all(torque_nm) for tooth in load.teeth):
            every[tooth.part] += tooth.force_n
        return loading.mesh, every

    filled = forces()[0]
    filled.matrix.cover(slice(0, filled.size))
    whole = forces(filled)[1]
    monkeypatch.setattr("spiroid.workflow.mechanics.spiroid.loading.mesh.MAPPED_ABOVE_CELLS", 0)
    mesh, as_needed = forces()
    assert (mesh.matrix.band.entries == 0).mean() > 0.2
    assert as_needed == pytest.approx(whole, abs=1e-6)
    assert forces(forces(torque_nm=9000)[0])[1].tolist() == as_needed.tolist()


def test_a_similar_gear_twice_the_size_carries_eight_times_the_torque():
    small = GEOMETRIES["RZA-S-2000"]
    large = replace(small, **{name: 2 * value for name, value in vars(small).items() if name.endswith("_mm") and value})
    first, second = (
        load_distribution(steel_gear(geometry), Flank.RIGHT, torque, settings=COARSE)
        for geometry, torque in ((small, 3500), (large, 28000))
    )
    assert second.max_wp_um == pytest.approx(2 * first.max_wp_um, rel=1e-3)
    assert second.max_root_stress_mpa == pytest.approx(first.max_root_stress_mpa, rel=1e-3)
