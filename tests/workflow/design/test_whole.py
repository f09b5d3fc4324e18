"""`size --whole`, with a very short search; tests/benchmarks/bench_whole.py runs the full one."""

import math
import tomllib
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from gears import GEOMETRIES, STEEL

from spiroid.catalog.kinds import FLANGE
from spiroid.catalog.part_checks import impossible_parts
from spiroid.catalog.records import GearRecord
from spiroid.catalog.shipped import shipped_records
from spiroid.workflow import api
from spiroid.workflow.assessment.models.part_inputs import parts_of
from spiroid.workflow.design.records import parts_record
from spiroid.workflow.design.whole import search
from spiroid.workflow.design.whole.bearing_list import read_bearings
from spiroid.workflow.design.whole.joints import cover_bolts, flange_joint, hub_joint
from spiroid.workflow.design.whole.supports import NoBearing, supported
from spiroid.workflow.design.whole.trial import Brief, Trial, built
from spiroid.workflow.mechanics.design.effort import EFFORTS, Effort, Search
from spiroid.workflow.mechanics.design.proportions import PartialGeometry
from spiroid.workflow.mechanics.design.sizing.limits import SizeLimits
from spiroid.workflow.mechanics.design.sizing.space import require_whole_tips, size_space, with_clear_fillets
from spiroid.workflow.mechanics.parts.model import Key, Spline
from spiroid.workflow.mechanics.shaft.model import Step
from spiroid.workflow.mechanics.solids.interference import interference, thread_start, uncovered_contact_mm
from spiroid.workflow.mechanics.solids.shaft import depth_in_the_teeth_mm
from spiroid.workflow.mechanics.spiroid.geometry.gear import Flank, Gear, Hob, Member
from spiroid.workflow.mechanics.spiroid.geometry.hobbing import hob_relief_mm
from spiroid.workflow.mechanics.spiroid.rating.duty import Duty
from spiroid.workflow.mechanics.tolerances.bands import ErrorBands
from spiroid.workflow.mechanics.tolerances.tolerance import Tolerance
from spiroid.workflow.running.ratings.estimate import published_geometries

BEARINGS = Path(__file__).parents[3] / "examples" / "bearings.csv"
GEOMETRY = GEOMETRIES["RZA-S-2000"]
LOADS_N = {"inner bearing": 15e3, "outer bearing": 20e3, "thrust bearings": 50e3, "wheel bearing": 60e3}
LOADS_N |= {"lower thrust bearing": 200e3, "upper thrust bearing": 40e3}
LIKE_THE_WORM = (3 / 7, 2 / 7, 0.5, 0.5, 0.5, 0.5)
QUICK = ("--whole", "--search", "quick", "--grid", "coarse", "--workers", 1, "--tolerance", "lead=20")


@pytest.fixture(autouse=True)
def short_search(monkeypatch):
    monkeypatch.setitem(EFFORTS, Search.QUICK, Effort(sobol_points=0, steps=0, polish_steps=0, runners_up=0))
    monkeypatch.setattr(search, "FINISHING_ROUNDS", 1)
    monkeypatch.setattr(search, "FIRST_HOB", LIKE_THE_WORM)
    monkeypatch.setattr(search.GearboxSearch, "improved", lambda self, trial, radius, turn: (trial, radius))


def brief_of(limits=SizeLimits(), **more):  # noqa: B008
    return Brief(size_space((1, 46), limits, published_geometries(), STEEL, ()), Duty(2000, 4000), **more)


def test_the_file_is_complete_and_lacks_only_the_test_that_is_named(spiroid, tmp_path):
    path, duty = tmp_path / "new.toml", ("--torque", 400, "--ratio", 20, "--thrust", "30kN", "--turns", 8)
    command = ("size", *duty, "--cycles", 3000, "--margin", 20, "--bearings", BEARINGS, "-o", path, *QUICK)
    done = spiroid(*command, "--json")
    result, text = done.json, path.read_text("utf-8")
    assert (done.status, result["passed"], result["verdict"], text.count("#")) == (0, True, "undecided", 1)
    test = result["missing_test"]
    assert (test["cycles"], test["torque_nm"], test["thrust_n"]) == (3000, 400, 30000)
    written = tomllib.loads(text)
    assert (written["max_torque_nm"], written["output_travel_deg"], written["flange"]) == (400, 2880, "F10")
    assert written["gear"]["tolerances"] == {"lead_um": 20} and "hob" in written["gear"]
    # The rolling seats have the list's bearings, and the wheel's plain ones are marked.
    marks = {(each["member"], "designation" in each, "unconfirmed" in each) for each in written["parts"]["bearings"]}
    assert marks - {("wheel", True, False)} == {("worm", True, False), ("stem", True, False), ("wheel", False, True)}

    checked = api.check(path, 480, peak_torque_nm=960, grid="coarse")
    assert (checked.passed, checked.missing_inputs, checked.not_rated) == (True, ("life",), ("housing", "wear"))
    assert "bearings_unconfirmed" in {each.key for each in checked.warnings}
    assert (
        result["rated_torque_nm"] >= 480 and result["rating"]["input_hash"] == api.check(path, grid="coarse").input_hash
    )

    again = spiroid(*command)
    assert "kept from an earlier run" in again.err and path.read_text("utf-8") == text
    assert len(again.out.splitlines()) <= 15 and "only for want of a test" in again.out and "3000 cycles" in again.out


def test_a_limit_that_is_too_low_is_named_with_what_fails_and_nothing_is_written(spiroid, tmp_path):
    path = tmp_path / "new.toml"
    blocked = spiroid("size", "--torque", 400, "--ratio", 20, "--max-outer-diameter", 85, "-o", path, *QUICK)
    assert (blocked.status, path.exists()) == (1, False)
    assert "Blocked by --max-outer-diameter" in blocked.out and "wheel of 85 mm" in blocked.out
    assert "tooth root stress" in blocked.out


@pytest.mark.parametrize("stock", [None, Hob(2.75, 1, 33, 11.75, 28.5)])
def test_the_hob_cuts_the_slopes_that_the_search_asks_for(stock):
    fixed = PartialGeometry(axial_module_mm=2.75, right_profile_angle_deg=11.75, left_profile_angle_deg=28.5)
    brief = brief_of(SizeLimits(fixed), hob=stock)
    # 0.6 of the range is 0.008 modules at the heel over the middle, and so 44 µm from toe to heel.
    geometry = built(brief, Trial(180, (*brief.space.typical_point, 0.3, 0.3, 0.6, 0.5, 0.5, 0.5))).gear.geometry
    radius_mm = np.linspace(geometry.toe_radius_mm + 1.5, geometry.heel_radius_mm - 1.5, 9)
    depths_mm = hob_relief_mm(geometry, Flank.RIGHT, radius_mm, np.full(9, -geometry.worm_pitch_radius_mm))
    assert 1000 * np.polyfit(np.linspace(0, 1, 9), depths_mm, 1)[0] == pytest.approx(44, abs=6)
    assert not stock or replace(geometry.hob, center_offset_mm=0, tilt_deg=0) == stock


@pytest.mark.parametrize("name", ["RZA-S-4000", "RZAM-S-500"])
def test_the_thread_covers_the_contact_and_nothing_on_the_shaft_meets_the_teeth(name):
    gear = Gear(GEOMETRIES[name], STEEL, STEEL)
    parts = supported(gear.geometry, thread_start(gear).x_mm, 0, LOADS_N)
    assert interference(gear, parts.shaft).depth_um <= 5 and uncovered_contact_mm(gear, parts.shaft) is None
    for each in parts.bearings_of(Member.WORM):
        half_mm = (each.width_mm or 2 * each.bore_mm / 3) / 2
        ring = Step(each.position_mm - half_mm, each.position_mm + half_mm, each.outer_diameter_mm or each.bore_mm)
        assert depth_in_the_teeth_mm(gear.geometry, ring) == 0, each.name
    record = parts_record(parts)
    assert impossible_parts(record, GearRecord(**vars(gear.geometry))) == []
    assert parts_of(record).shaft == parts.shaft


def test_a_bearing_without_a_list_states_the_rating_that_its_load_needs():
    inner, outer, thrust = supported(GEOMETRY, 28, 0, LOADS_N).bearings[:3]
    # ISO 76 asks a safety of 1.5 of rollers, and the design adds 5%.
    assert [each.static_rating_n for each in (inner, outer, thrust)] == [23700, 31500, 78800]
    heavier = supported(GEOMETRY, 28, 0, LOADS_N | {"inner bearing": 30e3}).bearings[0]
    assert (inner.kind, heavier.kind) == ("needle", "bush")
    assert 1.05 * 30e3 / (heavier.bore_mm * heavier.width_mm) == pytest.approx(60, abs=3)


def test_a_list_gives_the_bearings_that_fit_and_hold_or_is_said_to_lack_one():
    listed = read_bearings(BEARINGS).bearings
    parts = supported(GEOMETRY, 28, 100e3, LOADS_N, listed)
    assert [each.designation for each in (*parts.bearings, *parts.stem_bearings)] == [
        *("B-2530", "N-3030", "T-30"),
        *(None, None, None, "T-70"),
    ]
    with pytest.raises(NoBearing, match=r"no thrust bearing for the thrust bearings: .* 23 to 41 mm.* 320 kN"):
        supported(GEOMETRY, 28, 0, LOADS_N | {"thrust bearings": 300e3}, listed)


@pytest.mark.parametrize(
    ("name", "text", "encoding"),
    [
        ("a.csv", "Bearing,Type,Bore,OD,Width,C0 (kN)\nX,Needle roller thrust bearing,30,47,2,38", "utf-8"),
        (
            "b.csv",
            "Обозначение;Тип;Внутренний диаметр, мм;Наружный диаметр, мм;Ширина, мм;C0, кН\n"
            "X;упорный игольчатый;30;47;2;38",
            "cp1251",
        ),
        ("c.csv", "Designation,Type,d,D,B,C0 (kN)\nX,thrust needle,30,47,2,38", "utf-8"),
        (
            "d.toml",
            '[[bearings]]\ndesignation="X"\nkind="thrust_needle"\nbore_mm=30\nouter_diameter_mm=47\nwidth_mm=2\n'
            'static_rating_n="38 kN"',
            "utf-8",
        ),
    ],
)
def test_a_list_of_bearings_in_any_form(tmp_path, name, text, encoding):
    (tmp_path / name).write_text(text, encoding)
    (read,) = read_bearings(tmp_path / name).bearings
    assert (read.designation, read.kind, read.static_rating_n) == ("X", "thrust_needle", 38000)
    assert (read.bore_mm, read.outer_diameter_mm, read.width_mm) == (30, 47, 2)


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("X,magnetic,30,47,20,38", "B2: kind: 'magnetic' is no kind of bearing"),
        ("X,needle,47,30,20,38", "outer_diameter_mm: must be above the bore"),
        ("X,needle,30,47,20,", "static_rating_n: is required"),
        ("X,bush,30,34,20,", "allowable_pressure_mpa: is required"),
    ],
)
def test_a_bad_row_of_the_list_is_refused_by_name(tmp_path, row, cause):
    (path := tmp_path / "list.csv").write_text(f"Bearing,Type,Bore,OD,Width,C0 (kN)\n{row}", "utf-8")
    with pytest.raises(api.BAD_INPUT, match=cause):
        read_bearings(path)


def test_a_joint_is_one_key_then_two_and_then_a_spline():
    # A key of 8 × 7 in a shaft of 30 mm bears on 3 mm of its height and 39 mm of its length, at 0.9 × 340 MPa.
    one_nm = 306 * 3 * 39 * 0.015 / 1.05
    first, second, third = (hub_joint(Member.WORM, 30, share * one_nm) for share in (0.99, 1.01, 1.51))
    assert (type(first), first.count, second.count, type(third)) == (Key, 1, 2, Spline)


def test_bolts_are_the_smallest_that_hold():
    # M10 of class 10.9 is tightened to about 44 kN. Half of that may be left, and a quarter of a pull reaches the bolt.
    assert [(each.count, each.thread) for each in map(cover_bolts, (105e3, 120e3))] == [(4, "M10"), (6, "M10")]
    rows, duty = shipped_records(FLANGE), Duty(2000, 4000)
    # On F14, each of four M16 would have to grip 14.3 kN, and grips 10.
    (free, fitted), (_, given) = (flange_joint(name, rows, None, duty, 0) for name in (None, "f16"))
    assert (free.name, fitted.fitted, given.circle_diameter_mm, given.fitted) == ("F14", True, 165, False)


def test_the_fillet_stays_below_the_tips_and_is_never_sharp():
    for axial_um, dedendum in ((100, 1.2), (500, 1.31)):
        found = with_clear_fillets(GEOMETRY, ErrorBands((Tolerance("wheel_axial", -50, axial_um),)))
        height_mm = found.hob_tip_radius_mm * (1 - math.sin(math.radians(11.76)))
        assert found.clearance_mm - axial_um / 1000 == pytest.approx(height_mm + 0.005, abs=0.005)
        assert found.hob_tip_radius_mm >= 0.15 * 2.748 and found.dedendum_coefficient == dedendum


def test_no_search_makes_teeth_that_the_undercut_cuts_through():
    geometry = GEOMETRIES["RZA-S-4000"]
    require_whole_tips(geometry)
    with pytest.raises(api.BAD_INPUT, match="cuts through the tips"):
        require_whole_tips(replace(geometry, worm_tip_diameter_mm=1.2 * geometry.worm_tip_diameter_mm))
