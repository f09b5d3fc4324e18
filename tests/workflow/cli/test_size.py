"""With a very short search; tests/benchmarks/bench_design.py runs the full one."""

import tomllib
from itertools import product

import pytest

from spiroid.workflow.mechanics.design.effort import EFFORTS, Effort, Search

QUICK = ("--search", "quick", "--grid", "coarse", "--workers", 1)
HOB = ("--module", "2,748", "--right-angle", 11.76, "--left-angle", 28.78, "--worm-diameter", 42)


@pytest.fixture(autouse=True)
def short_search(monkeypatch):
    monkeypatch.setitem(EFFORTS, Search.QUICK, Effort(sobol_points=0, steps=0, polish_steps=0, runners_up=0))


def test_the_file_holds_the_gear_that_passed_and_a_second_run_resumes(spiroid, tmp_path):
    path = tmp_path / "new.toml"
    command = ("size", "--torque", 1000, "--ratio", 46, "--family", "рзам-с", "--bore", 55, "-o", path, *QUICK)
    done = spiroid(*command, "--json")
    result, written = done.json, tomllib.loads(path.read_text(encoding="utf-8"))
    assert (done.status, result["passed"], result["peak_torque_nm"]) == (0, True, 2000)
    assert (written["designation"], written["family"]) == ("RZAM-S-1000", "RZAM-S")
    gear = written["gear"]
    assert gear["center_distance_mm"] - gear["worm_tip_diameter_mm"] / 2 >= 1.25 * 55 / 2
    cases = {case["name"]: case for case in gear["errors"]}
    own = cases["scaled from RZAM-S-2500"]
    assert own["shaft_angle_um"] == round(-80 * (gear["wheel_outer_diameter_mm"] / 224) ** (1 / 3))
    # The family's errors are only scaled, so the gear must bear all the typical ones too.
    scaled, assumed = ([each for each in cases.values() if each["origin"] == word] for word in ("scaled", "assumed"))
    assert len(scaled) == 3
    # Each of the three errors that move the load in their own way comes with either sign, at its largest.
    largest = [max(abs(each[key]) for each in scaled) for key in ("lead_um", "shaft_angle_um", "wheel_axial_um")]
    signed = {(each["lead_um"], each["shaft_angle_um"], each["wheel_axial_um"]) for each in assumed}
    assert signed == set(product(*((-size_um, size_um) for size_um in largest)))
    assert result["tolerance_costs"][0]["kind"] == "lead" and result["tolerance_costs"][0]["contact_gain"] > 0.05
    assert result["verdict"] == "passes" and result["rated_torque_nm"] >= 1000 and "housing" in result["not_rated"]
    assert {"peak_assumed", "errors_scaled", "hub"} <= {note["key"] for note in result["assumptions"]}

    checked = spiroid("check", path, "--grid", "coarse", "--json")
    assert (checked.status, checked.json["checks"]) == (0, result["checks"])

    assert path.read_text(encoding="utf-8").count("#") == 1, "the heading is the only comment"

    again = spiroid(*command)
    assert len(again.out.splitlines()) <= 15 and "Costliest tolerance: lead" in again.out
    assert "kept from an earlier run" in again.err
    assert f"a wheel of {gear['wheel_outer_diameter_mm']} mm passes" in again.out
    details = spiroid(*command, "--verbose").out
    assert "RZAM-S-1000 (new)" in details and "Static rating needed" in details and "Assumptions" in details


def test_an_existing_hob_that_is_too_small_blocks_and_no_file_is_touched(spiroid, tmp_path):
    path = tmp_path / "new.toml"
    path.write_text("kept")
    command = ("size", "--torque", 6000, "--ratio", 46, *HOB, "--error", "lead=50", "-o", path, *QUICK)
    blocked = spiroid(*command, "--json")
    result = blocked.json
    assert (blocked.status, result["blocked_by"], result["model"], path.read_text()) == (1, "module", None, "kept")
    geometry = result["design"]["geometry"]
    assert (geometry["axial_module_mm"], geometry["right_profile_angle_deg"]) == (2.748, 11.76)
    assert result["estimated_needed_diameter_mm"] > geometry["wheel_outer_diameter_mm"]
    assert "Blocked by --module" in spiroid(*command).out


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("--torque", 0), "the torque must be from 10"),
        (("--torque", "nan"), "not a finite number"),
        (("--ratio", 2), "ratio must be from 5 to 100"),
        (("--peak", 500), "must not be below the maximum"),
        (("--family", "RZA-X"), "RZA-S"),
        (("--material", "wood"), "wood"),
        (("--wp-limit", 0), "wp_limit_um"),
        (("--name", " "), "designation"),
        (("--error", "twist=5"), "unknown error 'twist'"),
        (("--hub-wall", 5), "needs a bore"),
        (("--margin", -5), "the margin must be from 0 to 200%"),
        (("--error", "lead=5", "--tolerance", "lead=5"), "errors or tolerances, not both"),
        (("--tolerance", "lead=5", "--tolerance", "lead=6"), "given twice"),
        (("--thrust", "5kN"), "--thrust goes with --whole"),
        (("--whole", "--lang", "ru"), "go with --papers"),
        (("--whole", "--flange", "F12"), "F12 is for up to 1000 N·m, not 2000"),
        (("--whole", "--flange", "F13"), "must be one of the flange table: F03"),
        (("--whole", "--flange", "F14", "--thrust", "900kN"), "no bolts of the flange F14 hold"),
        (("--whole", "--bore", 20), "no key or spline in a bore of 20 mm passes on a peak of 4000 N·m"),
        (("--whole", "--center-distance", 60, "--bore", 90), "the bore needs a hub of 112.5 mm"),
        (("--whole", "--family", "RZA-S", "--turns", 12), "quarter-turn family"),
        (("--whole", "--thrust", -5), "the thrust must be from 1"),
        (("--whole", "--cycles", 0), "life_cycles"),
        (("--whole", "--bearings", "none.csv"), "none.csv"),
        (("--starts", 3), "ratio of 46"),
        (("-o", "new.txt"), "must end in .toml"),
        (("--outer-diameter", 200, "--max-outer-diameter", 180), "outer_diameter must be from 40 to 180"),
        (("--center-distance", 60, "--bore", 90), "the bore needs a hub of 112.5 mm"),
        (("--center-distance", 60, "--max-center-distance", 50), "over max_center_distance"),
        (("--outer-diameter", 150, "--inner-diameter", 160), "wheel_inner_diameter_mm (160)"),
    ],
)
def test_bad_input_is_refused_with_its_cause(spiroid, arguments, cause):
    refused = spiroid("size", "--torque", 2000, "--ratio", 46, *QUICK, *arguments)
    assert (refused.status, refused.out) == (2, "")
    assert cause in refused.err
