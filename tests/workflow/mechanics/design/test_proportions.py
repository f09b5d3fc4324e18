from dataclasses import asdict, replace

import pytest
from gears import GEOMETRIES

from spiroid.workflow.mechanics.design.completion import completed, tooth_counts
from spiroid.workflow.mechanics.design.proportions import (
    PartialGeometry,
    _pole_share,
    center_for_pole_mm,
    module_for_pole_mm,
    proportion_span,
    typical_proportions,
)
from spiroid.workflow.mechanics.errors import MechanicsError
from spiroid.workflow.mechanics.spiroid.geometry.gear import Errors, ProductionErrors
from spiroid.workflow.running.ratings.estimate import published_geometries

BUILT = published_geometries()


def known(name, **changes):
    dimensions = {key: value for key, value in asdict(GEOMETRIES[name]).items() if not key.startswith(("hob", "end_"))}
    return PartialGeometry(**(dimensions | changes))


def test_the_span_of_single_start_gears_is_the_published_one():
    low, high = proportion_span(BUILT, 46)
    assert (low.pole_share, high.pole_share) == pytest.approx((0.23, 0.55), abs=0.005)
    assert (low.inner_per_outer, high.inner_per_outer) == pytest.approx((290 / 400, 138 / 175))
    assert (low.worm_per_center, high.worm_per_center) == pytest.approx((85 / 130, 42 / 60))


@pytest.mark.parametrize("name", GEOMETRIES)
def test_the_pole_gives_back_the_module_and_the_centre_distance(name):
    gear, own = GEOMETRIES[name], known(name)
    shape = typical_proportions([own], gear.ratio)
    assert shape.pole_share == _pole_share(own)
    diameters = (gear.worm_tip_diameter_mm, gear.wheel_inner_diameter_mm, gear.wheel_outer_diameter_mm)
    module_mm = module_for_pole_mm(gear.center_distance_mm, *diameters, gear.worm_starts, gear.wheel_teeth, shape)
    assert module_mm == pytest.approx(gear.axial_module_mm)
    assert center_for_pole_mm(own, shape) == pytest.approx(gear.center_distance_mm, rel=1e-5)


@pytest.mark.parametrize(
    ("ratio", "counts"),
    [(46, (1, 46)), (65, (1, 65)), (18.5, (2, 37)), (7.33, (3, 22)), (11.66, (3, 35)), (80, (1, 80))],
)
def test_a_ratio_gets_the_teeth_of_the_published_gears(ratio, counts):
    assert tooth_counts(ratio)[0] == counts


def test_a_ratio_can_have_several_choices_or_none():
    assert tooth_counts(22) == [(2, 44), (1, 22)]
    assert tooth_counts(46, starts=2) == [(2, 92)]
    with pytest.raises(MechanicsError, match="ratio of 7 within"):
        tooth_counts(7, starts=1)


@pytest.mark.parametrize("name", GEOMETRIES)
def test_known_dimensions_are_never_changed(name):
    assert completed(known(name), BUILT) == GEOMETRIES[name]


def test_a_gear_is_filled_as_a_copy_to_scale_of_the_only_one_known():
    twice = PartialGeometry(center_distance_mm=120)
    assert asdict(completed(twice, [known("RZA-S-2000")])) == pytest.approx(
        asdict(
            replace(
                GEOMETRIES["RZA-S-2000"],
                center_distance_mm=120,
                axial_module_mm=2 * 2.748,
                worm_tip_diameter_mm=84,
                wheel_outer_diameter_mm=350,
                wheel_inner_diameter_mm=276,
                right_profile_angle_deg=11.8,
                left_profile_angle_deg=28.8,
            )
        )
    )


@pytest.mark.parametrize("name", GEOMETRIES)
def test_module_and_ratio_tell_the_teeth_of_a_gear_that_the_rules_have_not_seen(name):
    gear = GEOMETRIES[name]
    others = [each for each in BUILT if each.center_distance_mm != gear.center_distance_mm]
    filled = completed(known(name, wheel_teeth=None, worm_starts=None, ratio=round(gear.ratio, 2)), others)
    assert (filled.worm_starts, filled.wheel_teeth) == (gear.worm_starts, gear.wheel_teeth)


@pytest.mark.parametrize(
    ("gear", "cause"),
    [
        (PartialGeometry(ratio=46), "size is unknown"),
        (PartialGeometry(center_distance_mm=60, worm_starts=2), "several starts"),
        (PartialGeometry(center_distance_mm=60, wheel_outer_diameter_mm=125), "twice center_distance_mm"),
        (PartialGeometry(center_distance_mm=60, worm_tip_diameter_mm=4), "too thin"),
    ],
)
def test_too_little_or_nonsense_is_refused(gear, cause):
    with pytest.raises(MechanicsError, match=cause):
        completed(gear, BUILT)


def test_errors_go_with_the_cube_root_of_the_size():
    errors = Errors("case", 50, -80, 100, 0, -10)
    assert ProductionErrors(errors, 100).at(800) == Errors("case", 100, -160, 200, 0, -20)
    assert ProductionErrors(errors, 200).at(25) == Errors("case", 25, -40, 50, 0, -5)
    assert ProductionErrors(errors).at(400) == errors
