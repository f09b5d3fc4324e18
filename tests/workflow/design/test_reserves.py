"""Errors of either sign, and what a tighter tolerance or a larger wheel would gain."""

from dataclasses import replace
from itertools import product

import pytest
from gears import steel_gear

from spiroid.workflow.design.reserves import screened_limits_nm, tolerance_costs, torque_by_diameter
from spiroid.workflow.mechanics.design.screening import flank_utilisations
from spiroid.workflow.mechanics.spiroid.geometry.gear import Errors, Flank, even_facets
from spiroid.workflow.mechanics.spiroid.loading.settings import Grid, Settings
from spiroid.workflow.mechanics.spiroid.rating.duty import Duty
from spiroid.workflow.mechanics.tolerances.bands import ErrorBands, other_signs
from spiroid.workflow.mechanics.tolerances.tolerance import Tolerance

GEAR = steel_gear("RZAM-S-500")


def run(function, tasks):
    return {key: function(*arguments) for key, arguments in tasks.items()}


def test_bands_hold_each_case_with_either_sign_and_a_tolerance_as_it_is():
    facets = even_facets(20, 6)
    cases = [Errors("a", lead_um=-40, facets=facets), Errors("b", lead_um=25, facets=even_facets(5, 6))]
    bands = ErrorBands.of(cases, [Tolerance("lead", 0, 60), Tolerance("profile", 5, 30)])
    assert bands == ErrorBands((Tolerance("lead", -40, 60), Tolerance("profile", 5, 30)), facets)
    assert {(each.lead_um, each.profile_um) for each in bands.worst} == set(product((-40, 60), (5, 30)))
    assert [each.lead_um for each in other_signs([Errors("given", lead_um=30)])] == [-30]
    assert other_signs([Errors("exact")]) == ()


def test_the_centre_distance_is_worst_with_the_sign_of_the_lead():
    def load(flank, cases):
        return flank_utilisations(GEAR, flank, cases, Duty(400), Settings(Grid.COARSE)).max()

    worst = ErrorBands.of([Errors(lead_um=60, center_distance_um=150)]).worst
    others = [replace(each, center_distance_um=-each.center_distance_um) for each in worst]
    assert len(worst) == 2 and all(load(flank, worst) > load(flank, others) for flank in Flank)


def test_the_costliest_tolerance_comes_first_with_what_half_of_it_carries():
    bands, duty = ErrorBands((Tolerance("center_distance", -40, 40), Tolerance("lead", -80, 80))), Duty(500)
    lead, center = tolerance_costs(GEAR, bands, duty, run)
    assert (lead.kind, center.kind) == ("lead", "center_distance") and lead.contact_gain > 5 * center.contact_gain
    # At the gained torque, the halved band loads the flanks as the whole one does at its own limit.
    torque_nm = (1 + lead.gain) * screened_limits_nm(GEAR, bands, duty)[1]
    halved = ErrorBands((bands.tolerances[0], Tolerance("lead", -40, 40))).worst
    loads = [flank_utilisations(GEAR, flank, halved, Duty(torque_nm), Settings(Grid.COARSE)).max() for flank in Flank]
    assert max(loads) == pytest.approx(1, abs=0.01)


def test_the_torque_of_a_larger_wheel_is_that_of_a_gear_which_is_really_so_large():
    bands, duty = ErrorBands((Tolerance("lead", -80, 80),)), Duty(500)
    lengths = {key: 1.2 * value for key, value in vars(GEAR.geometry).items() if key.endswith("_mm") and value}
    larger = replace(GEAR, geometry=replace(GEAR.geometry, **lengths))
    own_nm, larger_nm = (screened_limits_nm(each, bands, duty)[1] for each in (GEAR, larger))
    steps = torque_by_diameter(GEAR, lambda _: bands, duty, own_nm, run)
    assert [each.rated_torque_nm for each in steps if not each.estimated] == [own_nm]
    assert steps[-1].wheel_outer_diameter_mm == 144
    assert steps[-1].rated_torque_nm == pytest.approx(min(larger_nm, 1.2**3 * own_nm), rel=0.03)
