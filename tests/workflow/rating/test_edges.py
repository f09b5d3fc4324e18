"""What a rating rests on at the edge of a tooth: the gauge of w_p, and the chamfer of the ends."""

import math
from dataclasses import replace
from functools import cache
from unittest.mock import patch

import numpy as np
import pytest
import solid_checks as checks
from gears import GEOMETRIES, steel_gear
from releases import downgrade

from spiroid.workflow import api
from spiroid.workflow.mechanics.spiroid.geometry import gear as dimensions
from spiroid.workflow.mechanics.spiroid.geometry.gear import NOMINAL, Errors, Facets, Flank
from spiroid.workflow.mechanics.spiroid.geometry.outline import outline
from spiroid.workflow.mechanics.spiroid.loading.loads import Loading
from spiroid.workflow.mechanics.spiroid.loading.settings import Settings
from spiroid.workflow.mechanics.spiroid.rating.limits import contact_limit
from spiroid.workflow.mechanics.spiroid.rating.load_case import load_cases
from spiroid.workflow.mechanics.spiroid.strength.contact_bands import working_flank
from spiroid.workflow.presenting.rating_tables import RatingTables
from spiroid.workflow.presenting.words import Words

NAME = "RZAM-S-500"
GEOMETRY = GEOMETRIES[NAME]
QUICK = ("--torque", 500, "--grid", "coarse", "--phases", 2, "--error", "lead=1")


@cache
def searched_nm(gauge_modules):
    """The contact limit by a full search, on cells that are made for this gauge."""
    with patch.object(dimensions, "GAUGE_MODULES", gauge_modules):
        return contact_limit(load_cases(steel_gear(NAME), [NOMINAL], Settings()), 30, 850).torque_nm


def keys(notes, part):
    return [each["key"] for each in notes if part in each["key"]]


def test_the_estimates_are_near_full_searches_and_every_face_shows_them(spiroid):
    rating = api.rate(NAME)
    found = spiroid("rate", NAME, "--json").json["gauge_effect"]
    half_nm, twice_nm = found["half_gauge_limit_nm"], found["twice_gauge_limit_nm"]
    # The tolerance is the searches' own numerical uncertainty. The gauge does well over twice as much.
    assert (half_nm, twice_nm) == pytest.approx((searched_nm(0.025), searched_nm(0.1)), rel=0.02)
    assert half_nm < 0.96 * rating.contact_limit_nm and twice_nm > 1.04 * rating.contact_limit_nm
    assert f"an estimated {int(half_nm)} / {int(twice_nm)}; numerical uncertainty" in spiroid("rate", NAME).out
    english, russian = RatingTables(Words()), RatingTables(Words("ru"))
    assert f"an estimated {int(half_nm)} and {int(twice_nm)}" in english.limits(rating).footnote
    assert f"по оценке, равен {int(half_nm)} и {int(twice_nm)}" in russian.strength(rating).footnote


def test_a_verdict_that_hangs_on_the_gauge_says_so(spiroid):
    relief = (f"{flank}.{place}_relief_um" for flank in Flank for place in ("toe", "heel", "root", "tip"))
    # The default depths, but given, so that no relief is searched for.
    depths_um = (3385 * share for share in (0.00375, 0.00375, 0.0075, 0.0075, 0.0075, 0.0075, 0.015, 0.015))
    assert spiroid("set", NAME, *(f"{key}={um}" for key, um in zip(relief, depths_um, strict=True))).status == 0
    half_nm, rated_nm, twice_nm = map(searched_nm, (0.025, 0.05, 0.1))

    def checked(torque_nm, *more):
        found = spiroid("check", NAME, "--torque", round(torque_nm), *more, "--error", "lead=0.1", "--json").json
        return found["verdict"], [
            (each["key"], each["values"]["torque_nm"]) for each in found["warnings"] if "gauge" in each["key"]
        ]

    below, above = round((half_nm + rated_nm) / 2), round((rated_nm + twice_nm) / 2)
    assert checked(0.95 * half_nm) == ("passes", [])
    assert checked(below) == ("passes", [("verdict_on_half_gauge", below)])
    assert checked(above) == ("fails", [("verdict_on_twice_gauge", above)])
    # A peak that fails with any gauge leaves only the other check in doubt.
    assert checked(above, "--peak", 2 * above) == ("fails", [("check_on_twice_gauge", above)])


def test_the_peak_is_read_too_and_the_warning_is_printed_unasked(spiroid):
    found = spiroid("check", "RZA-S-8200")
    assert (
        found.err.count("The verdict hangs on the assumed gauge") == 2
        and "16800 N·m in the case 'measured' would fall" in found.err
    )


@pytest.mark.parametrize(
    ("name", "flank", "is_undercut"), [("RZA-S-4000", Flank.RIGHT, False), (NAME, Flank.LEFT, True)]
)
def test_the_chamfers_carry_nothing(name, flank, is_undercut):
    plain = GEOMETRIES[name]
    geometry, whole = replace(plain, end_chamfer_mm=0.8), outline(plain, flank)
    first_mm, last_mm = max(0.8, whole.along_mm[whole.first_working]), whole.length_mm - 0.8
    # The last crest lies on the heel's chamfer.
    mesh = Loading(steel_gear(geometry), flank, Errors(facets=Facets((5.0,) * 20)), Settings(phases=1)).mesh
    cells = mesh.cells
    ends_mm = (cells.along_mm - cells.width_mm / 2).min(), (cells.along_mm + cells.width_mm / 2).max()
    assert ends_mm == pytest.approx((first_mm, last_mm)) and cells.width_mm.min() > 0
    bands = working_flank(geometry, flank)
    assert bands.along_mm.min() > 0.8 and bands.along_mm.max() < last_mm
    assert mesh.outline.length_mm == whole.length_mm

    # The tooth meshes as one that is simply shorter.
    toe_mm, heel_mm = 2 * whole.radius_at(np.array([0.8, last_mm]))
    shorter = outline(replace(plain, wheel_inner_diameter_mm=toe_mm, wheel_outer_diameter_mm=heel_mm), flank)
    assert mesh.outline.corner_turns_rad[2:] == pytest.approx(shorter.corner_turns_rad[2:], abs=1e-4)
    if not is_undercut:  # The point of an undercut is known only to a station
        assert mesh.outline.corner_turns_rad[:2] == pytest.approx(shorter.corner_turns_rad[:2], abs=1e-4)
        assert mesh.outline.contact_ratio == pytest.approx(shorter.contact_ratio, rel=1e-3)


def test_the_output_says_what_the_ends_are(spiroid):
    def checked(chamfer_mm):
        if chamfer_mm is not None:
            assert spiroid("set", NAME, f"gear.end_chamfer_mm={chamfer_mm}").status == 0
        found = spiroid("check", NAME, *QUICK, "--json").json
        return found["checks"], keys(found["assumptions"], "ends_"), keys(found["warnings"], "ends_")

    assert "chamfered tooth ends" in spiroid("check", NAME, *QUICK).out
    unknown, sharp = checked(None), checked(0)
    assert "yields about twice as much" in spiroid("check", NAME, *QUICK).err
    assert unknown[1:] == (["ends_assumed"], []) and sharp == (unknown[0], [], ["ends_sharp"])
    assert checked(0.05)[1:] == (["ends_chamfered"], ["ends_nearly_sharp"])
    chamfered = checked(1)
    assert chamfered[1:] == (["ends_chamfered"], []) and chamfered[0] != unknown[0]


@pytest.mark.parametrize(("value", "cause"), [(-1, "end_chamfer_mm"), (300, "at most 1.6925 mm")])
def test_an_absurd_chamfer_is_not_stored(spiroid, value, cause):
    refused = spiroid("set", NAME, f"gear.end_chamfer_mm={value}")
    assert (refused.status, cause in refused.err) == (2, True)


def test_a_chamfer_in_metres_is_not_rated(spiroid):
    spiroid("set", NAME, "gear.end_chamfer_mm=0.0005")
    refused = spiroid("check", NAME, *QUICK)
    assert (refused.status, "0 for sharp ends, or from 0.01 to 1.6925" in refused.err) == (2, True)


def test_an_older_catalog_takes_a_chamfer_and_files_carry_it(spiroid, own_database, tmp_path):
    assert spiroid("list").status == 0
    downgrade(own_database, "0010")
    assert "end_chamfer_mm" not in spiroid("show", NAME).out
    assert spiroid("set", NAME, "gear.end_chamfer_mm=0.4").status == 0
    path, other = tmp_path / "all.csv", tmp_path / "other.sqlite"
    assert spiroid("export", path).status == 0
    assert spiroid("--db", other, "import", path, "--replace").status == 0
    [line] = (line for line in spiroid("--db", other, "show", NAME).out.splitlines() if "end_chamfer_mm" in line)
    assert "0.4" in line


def test_the_solid_loses_the_wedges_of_its_chamfers(spiroid, tmp_path):
    def exported():
        found = spiroid("flank", NAME, "-o", tmp_path / "a.stl", "--member", "wheel", "--json").json
        corners = checks.read_stl(tmp_path / "a.stl")[1]
        return found["gear_data"]["wheel"]["end_chamfer_mm"], corners

    unknown, sharp = exported()
    spiroid("set", NAME, "gear.end_chamfer_mm=0.6")
    given, chamfered = exported()
    assert (unknown, given, checks.is_watertight(chamfered)) == (None, 0.6, True)
    # In plan a wedge is a triangle with the base c on the end face and the height c·cos β; there are two at each end.
    a, screw = 28, 3.385 * 22 / 2
    cosines = [math.cos(math.atan((r * r - screw * a) / (screw * math.sqrt(r * r - a * a)))) for r in (46, 60)]
    wedges_mm3 = 22 * GEOMETRY.tooth_height_mm * 0.6**2 * sum(cosines)
    assert checks.volume_mm3(sharp) - checks.volume_mm3(chamfered) == pytest.approx(wedges_mm3, rel=0.05)
    [line] = (line for line in spiroid("flank", NAME).out.splitlines() if "Chamfer of the teeth's ends" in line)
    assert "0.6" in line and "given" in line
