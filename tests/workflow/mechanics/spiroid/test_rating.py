import math
from dataclasses import replace

import numpy as np
import pytest
from assessed import check_gear, rate_gear
from gears import GEOMETRIES, NO_RELIEF, STEEL, steel_gear

from spiroid.workflow.mechanics.parts.losses import mesh_efficiency
from spiroid.workflow.mechanics.spiroid.geometry.gear import NOMINAL, Errors, Flank
from spiroid.workflow.mechanics.spiroid.loading import run_in as run_in_module
from spiroid.workflow.mechanics.spiroid.loading.loads import Loading
from spiroid.workflow.mechanics.spiroid.loading.run_in import Outcome, run_in
from spiroid.workflow.mechanics.spiroid.loading.settings import Grid, Settings
from spiroid.workflow.mechanics.spiroid.rating.distribution import load_distribution
from spiroid.workflow.mechanics.spiroid.rating.duty import Duty
from spiroid.workflow.mechanics.spiroid.rating.estimates import empirical_estimates
from spiroid.workflow.mechanics.spiroid.rating.torque_search import limit_torque_nm, lowest_limit

COARSE = Settings(Grid.COARSE)
MEASURED = Errors("measured", center_distance_um=50, shaft_angle_um=50, lead_um=100, wheel_axial_um=-10)


@pytest.fixture(scope="module")
def rating():
    return rate_gear(steel_gear(), [MEASURED], Duty(2000, 4000), Settings())


@pytest.fixture(scope="module")
def loading():
    return Loading(steel_gear(), Flank.RIGHT, MEASURED, COARSE)


def test_at_the_contact_limit_the_run_in_gives_the_limit_on_wp(rating):
    place = rating.contact_place
    assert place.error_case == "measured"
    found = load_distribution(steel_gear(), place.flank, rating.contact_limit_nm, MEASURED, with_run_in=True)
    assert found.max_wp_um == pytest.approx(30, abs=0.5)


def test_at_the_bending_limit_the_root_stress_is_the_allowable(rating):
    errors = MEASURED if rating.bending_place.error_case == "measured" else NOMINAL
    found = load_distribution(steel_gear(), rating.bending_place.flank, rating.bending_limit_nm, errors)
    assert max(found.max_root_stress_mpa, found.max_thread_root_stress_mpa) == pytest.approx(1100, rel=0.005)


def test_the_checks_pass_just_below_the_allowable_torque_and_fail_just_above(rating):
    below, above = (
        check_gear(steel_gear(), [MEASURED], Duty(share * rating.allowable_torque_nm), Settings())
        for share in (0.99, 1.02)
    )
    assert below.passed and not above.passed
    assert "fails_on_assumed_relief" in [warning.key for warning in above.warnings]


@pytest.mark.parametrize(("share", "warned"), [(0.7, False), (0.95, True)])
def test_a_peak_near_its_share_of_breakage_is_called_uncertain(rating, share, warned):
    peak_nm = share * min(flank.breakage_torque_nm for flank in rating.flanks) / 1.25
    found = check_gear(steel_gear(), [], Duty(100, peak_nm), Settings(Grid.COARSE, phases=2))
    assert ("breakage_near_limit" in [warning.key for warning in found.warnings]) is warned


def test_a_fine_grid_or_twice_the_phases_moves_the_allowable_torque_by_less_than_3_percent(rating):
    phases = len(Loading(steel_gear(), rating.flank, MEASURED, Settings()).phases)
    for settings in (Settings(Grid.FINE), Settings(phases=2 * phases)):
        loading = Loading(steel_gear(), rating.flank, MEASURED, settings)
        lower, upper = (run_in(loading, share * rating.allowable_torque_nm).wp_um for share in (0.97, 1.03))
        assert lower < 30 < upper


def test_an_unrelieved_corner_is_resolved_by_the_normal_grid():
    """The hardest case: w_p peaks in the very corner, and a grid that is too coarse there overrates the gear."""
    gear, errors = steel_gear("RZA-S-8200", NO_RELIEF), Errors("built", 90, 90, 60, 0, -100)
    normal, fine = (
        run_in(Loading(gear, Flank.RIGHT, errors, Settings(grid)), 7500).wp_um for grid in (Grid.NORMAL, Grid.FINE)
    )
    assert normal == pytest.approx(fine, rel=0.03)


def test_a_weak_root_governs():
    brittle = replace(STEEL, allowable_bending_mpa=300)
    found = rate_gear(replace(steel_gear(), worm_material=brittle), [], Duty(None), COARSE)
    assert (found.governed_by, found.bending_place.member, found.passed) == ("bending", "worm", None)
    assert found.allowable_torque_nm == found.bending_limit_nm < found.contact_limit_nm


@pytest.mark.parametrize(("share", "warned"), [(0.5, False), (0.95, True), (1.05, True)])
def test_a_root_stress_near_its_limit_is_called_uncertain(rating, share, warned):
    found = check_gear(steel_gear(), [MEASURED], Duty(share * rating.bending_limit_nm), COARSE)
    assert ("bending_near_limit" in [warning.key for warning in found.warnings]) is warned


def test_a_crushing_torque_fails_every_check_and_still_gets_a_rating():
    found = rate_gear(steel_gear(), [], Duty(1e6), COARSE)
    assert {(check.outcome, check.value, check.passed) for check in found.checks} == {(Outcome.CRUSHED, None, False)}
    assert 1000 < found.allowable_torque_nm < 8000


def test_a_run_in_flank_carries_its_torque_without_yielding_again(loading):
    """Shakedown, checked by an elastic solution on the flank as it was left."""
    run = run_in(loading, 3000)
    assert run.settled and run.history_um == tuple(sorted(run.history_um)) and run.wp_um > run.history_um[0]
    for load, last in zip(loading.solve_all(3000, run.imprint_mm, elastic=True), run.last_pass, strict=True):
        limit_mpa = max(tooth.limit_pressure_mpa for tooth in last.teeth)
        pressures = (tooth.force_n / loading.mesh.area_mm2[tooth.part] for tooth in load.teeth)
        assert max(pressure.max() for pressure in pressures) < 1.01 * limit_mpa


@pytest.mark.parametrize(
    "between_nm", [(), (6000,), (6000, 1000), (10**6,)], ids=["none", "kept", "dropped", "crushed"]
)
def test_a_run_in_goes_on_from_its_own_first_pass_whatever_was_solved_since(between_nm):
    """The limit pressures differ with the torque, so those of another pass would leave another imprint."""
    fresh, used = (Loading(steel_gear(relief=NO_RELIEF), Flank.LEFT, MEASURED, COARSE) for _ in range(2))
    first = used.solve_all(3000)
    for torque_nm in between_nm:
        used.solve_all(torque_nm)
    expected, found = run_in(fresh, 3000), run_in(used, 3000)
    assert (found.first_pass is first) == (len(between_nm) < 2)
    assert found.wp_um > 10 and found.history_um == pytest.approx(expected.history_um, rel=1e-6)


def test_the_three_outcomes_follow_the_limit(loading):
    run = run_in(loading, 3000)
    first, last = run.history_um[0], run.wp_um
    outcomes = [run.outcome(limit_um) for limit_um in (first - 1, (first + last) / 2, last + 1)]
    assert outcomes == [Outcome.OVER_AT_ONCE, Outcome.CREEPS, Outcome.SETTLES]


def test_a_flank_that_has_not_settled_fails_however_little_it_has_yielded(loading, monkeypatch):
    monkeypatch.setattr(run_in_module, "MAX_PASSES", 2)
    assert run_in(loading, 3000).outcome(200) is Outcome.CREEPS


def test_one_peak_leaves_more_than_the_maximum_alone_and_less_than_running_at_the_peak(loading):
    assert run_in(loading, 2000).wp_um < run_in(loading, 2000, 4000).wp_um < run_in(loading, 4000).wp_um


def test_a_light_load_leaves_no_imprint(loading):
    assert run_in(loading, 1).history_um == (0,)


def test_run_in_widens_the_contact_pattern():
    found = load_distribution(steel_gear(), Flank.RIGHT, 4000, MEASURED, COARSE, with_run_in=True)
    assert found.run_in.pattern_share_after > found.pattern_share


@pytest.mark.parametrize("flank", Flank)
def test_efficiency_agrees_with_a_balance_of_forces_on_both_shafts(flank):
    """The product balances work; here the normal and friction forces are summed as vectors."""
    geometry = GEOMETRIES["RZA-S-2000"]
    loading = Loading(steel_gear(relief=NO_RELIEF), flank, NOMINAL, COARSE)
    loads, points, wheel_nmm, worm_nmm = loading.solve_all(2000), loading.mesh.points, 0, 0
    for tooth in (tooth for load in loads for tooth in load.teeth):
        turn = np.exp(1j * points.contact_turn_rad[tooth.part])
        turned = [
            (vector[tooth.part, 0] + 1j * vector[tooth.part, 1]) * turn
            for vector in (points.position_mm, points.normal)
        ]
        at = np.stack([turned[0].real, turned[0].imag, points.position_mm[tooth.part, 2]], axis=1)
        push = -np.stack([turned[1].real, turned[1].imag, points.normal[tooth.part, 2]], axis=1)
        from_worm = at - [0, geometry.center_distance_mm, 0]
        # The wheel gives way to the push, and the worm turns the way that drives it.
        wheel_turn = np.sign(np.cross(at, push)[:, 2].sum())
        worm_turn = geometry.ratio * np.sign(np.cross(from_worm, push)[:, 0].sum())
        sliding = np.cross([worm_turn, 0, 0], from_worm) - np.cross([0, 0, wheel_turn], at)
        force = tooth.force_n[:, None] * (push + 0.1 * sliding / np.linalg.norm(sliding, axis=1, keepdims=True))
        wheel_nmm += wheel_turn * np.cross(at, force)[:, 2].sum()
        worm_nmm += worm_turn * np.cross(from_worm, force)[:, 0].sum()
    found = mesh_efficiency(loading.mesh, loads, 2000)
    assert found.efficiency == pytest.approx(wheel_nmm / worm_nmm, rel=1e-3)
    assert found.input_torque_nm == pytest.approx(2000 / 46 / found.efficiency)
    assert found.self_locking
    frictionless = mesh_efficiency(loading.mesh, loads, 2000, friction=0)
    assert frictionless.efficiency == 1 and not frictionless.self_locking


def test_the_estimates_match_table_1_1_4():
    found = empirical_estimates(60, 200, 46, 46)
    assert (found.georgiev_nm, found.goldfarb_nm, found.nelson_nm) == pytest.approx((2700, 3600, 700), rel=0.005)
    assert empirical_estimates(60, 200, 35, 11.67).nelson_nm is None


@pytest.mark.parametrize("start_nm", [1, 900, 1e6])
@pytest.mark.parametrize(
    "utilisation",
    [
        lambda torque: (torque / 1000) ** 2,
        lambda torque: max(torque - 800, 0) / 200,
        lambda torque: 0.5 if torque <= 1000 else math.inf,
    ],
    ids=["power", "threshold", "jump"],
)
def test_the_search_ends_just_below_the_limit(utilisation, start_nm):
    assert 997 <= limit_torque_nm(utilisation, start_nm, 1.4) <= 1000


def test_the_case_that_is_worst_at_the_start_need_not_govern():
    cases = [lambda torque: (torque / 2000) ** 0.5, lambda torque: (torque / 1500) ** 4]
    torque_nm, case = lowest_limit(cases, lambda case, torque: case(torque), 1000, 1.4)
    assert case is cases[1] and torque_nm == pytest.approx(1500, rel=0.002)
