import math
from dataclasses import replace

import pytest
from gears import GEOMETRIES, NO_RELIEF, steel_gear

from spiroid.workflow.mechanics.design.relief_search import transmission_error_um
from spiroid.workflow.mechanics.design.screening import (
    CRUSHED_UTILISATION,
    Screening,
    case_utilisations,
    flank_utilisations,
    loading_of,
)
from spiroid.workflow.mechanics.spiroid.geometry.gear import NOMINAL, Errors, Flank, Relief
from spiroid.workflow.mechanics.spiroid.loading.settings import Grid, Settings
from spiroid.workflow.mechanics.spiroid.rating.duty import Duty
from spiroid.workflow.mechanics.spiroid.rating.limits import bending_limit, contact_limit
from spiroid.workflow.mechanics.spiroid.rating.load_case import LoadCase

COARSE = Settings(Grid.COARSE)


def test_a_conjugate_gear_has_no_transmission_error():
    assert transmission_error_um(steel_gear(relief=NO_RELIEF), Flank.RIGHT, [NOMINAL]) < 0.5


def test_a_lead_error_makes_a_sawtooth_of_its_share_in_one_pitch():
    """The thread is longer by f over the mesh, so by f·πm/length in a pitch; the wheel turns by that over P."""
    geometry = GEOMETRIES["RZA-S-2000"]
    toe_x, heel_x = geometry.mesh_span_mm
    lag_um_per_mm = 100 * math.pi * geometry.axial_module_mm / (heel_x - toe_x) / geometry.wheel_screw_mm
    found_um = transmission_error_um(steel_gear(relief=NO_RELIEF), Flank.RIGHT, [NOMINAL, Errors("lead", lead_um=100)])
    # The next tooth's corner takes over a little before its contact line enters, which rounds off the sawtooth.
    assert 0.6 < found_um / (lag_um_per_mm * (175 + 138) / 4) <= 1


@pytest.mark.parametrize(
    ("flank", "relief", "contact_governs"),
    [(Flank.RIGHT, NO_RELIEF, True), (Flank.LEFT, Relief(90, 40, 40, 40, 90), False)],
)
def test_the_largest_figure_is_one_at_the_allowable_torque_of_the_rating(flank, relief, contact_governs):
    gear, errors = steel_gear(relief=relief), Errors("lead", lead_um=100)
    cases = [LoadCase(loading_of(gear, flank, errors, COARSE))]
    contact_nm, bending_nm = contact_limit(cases, 30, 2000).torque_nm, bending_limit(cases, 3000)[0]
    assert (contact_nm < bending_nm) is contact_governs
    loads = flank_utilisations(gear, flank, [errors], Duty(min(contact_nm, bending_nm)), COARSE)
    assert loads.max() == pytest.approx(1, abs=0.01)


@pytest.mark.parametrize("flank", Flank)
@pytest.mark.parametrize(
    ("key", "factor", "is_taken"),
    [
        ("center_distance_mm", 1.01, True),
        ("wheel_inner_diameter_mm", 0.99, True),
        ("wheel_inner_diameter_mm", 1.1, False),
    ],
)
def test_a_resized_gear_is_loaded_on_the_thread_of_the_first_as_on_its_own(flank, key, factor, is_taken):
    first = GEOMETRIES["RZA-S-2000"]
    gear = steel_gear(replace(first, **{key: factor * getattr(first, key)}))
    own, taken = (loading_of(gear, flank, NOMINAL, COARSE, same_worm) for same_worm in (None, first))
    solved_already = loading_of(steel_gear(first), flank, NOMINAL, COARSE).mesh.thread_bending.response
    assert (taken.mesh.thread_bending.response.basis.knots_mm[-1] == solved_already.basis.knots_mm[-1]) == is_taken
    expected, found = (case_utilisations(each, Duty(3000), 1.0) for each in (own, taken))
    assert found.max() == pytest.approx(expected.max(), rel=0.003)
    # These are the root stresses of the thread, zone by zone.
    assert found[-3:] == pytest.approx(expected[-3:], rel=0.02)


def test_a_flank_holds_just_below_its_screened_limit_and_not_above():
    screening, case = Screening(30), (steel_gear(), Flank.RIGHT, [NOMINAL, Errors("lead", lead_um=100)])
    limit_nm = screening.of_flank(*case).torque_nm
    assert screening.holds(*case, 0.98 * limit_nm) and not screening.holds(*case, 1.02 * limit_nm)


def test_a_crushed_gear_has_as_many_figures_as_a_sound_one():
    sound, crushed = (
        flank_utilisations(steel_gear(), Flank.LEFT, [NOMINAL], Duty(1000, peak), COARSE) for peak in (2e3, 2e5)
    )
    assert crushed.tolist() == [CRUSHED_UTILISATION] * sound.size
