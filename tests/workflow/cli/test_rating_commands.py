import shutil
import tomllib
from pathlib import Path

import pytest
from assessed import check_gear

from spiroid.catalog.exchange.resolving import resolve_model
from spiroid.catalog.store.catalog import open_catalog
from spiroid.workflow.assessment.models.inputs import rating_inputs
from spiroid.workflow.plain_data import to_plain
from spiroid.workflow.running.ratings import rate as rating

EXAMPLE = Path(__file__).parents[3] / "examples" / "new-size.toml"
QUICK = ("--grid", "coarse")
ROUGH = (*QUICK, "--phases", 2)


def stored():
    with open_catalog() as catalog:
        return {designation: found for designation, found in catalog.all_ratings().items() if found}


def changed_example(tmp_path, key, line):
    lines = [line if text.startswith(key) else text for text in EXAMPLE.read_text("utf-8").splitlines()]
    (tmp_path / "model.toml").write_text("\n".join(lines), "utf-8")
    return tmp_path / "model.toml"


def test_contact_lists_patches_that_carry_the_torque(spiroid):
    result = spiroid("contact", "рза-с-2000", "--torque", "3500,5", "--phases", "3", "--error", "lead=120", "--json")
    found = result.json
    assert result.status == 0 and len(found["phases"]) == 3 and found["errors"]["lead_um"] == 120
    patches = [patch for phase in found["phases"] for patch in phase["patches"]]
    assert sum(patch["torque_nm"] for patch in patches) == pytest.approx(3 * 3500.5)
    assert found["max_wp_um"] == max(patch["max_wp_um"] for patch in patches)
    assert found["max_patch_torque_nm"] == max(patch["torque_nm"] for patch in patches)
    for phase in found["phases"]:
        places = [patch["along_mm"] for patch in phase["patches"]]
        assert places == sorted(places) and phase["approach_rad"] > 0
    assert "3 phases can miss the worst one" in result.err


def test_contact_prints_the_run_in_and_every_assumption(spiroid):
    out = spiroid("contact", "RZA-S-2000", "--torque", 2000, "--run-in", "--error-case", "measured", *QUICK).out
    for text in (
        "w_p after run-in",
        "Relief of the right flank, a published variant",
        "lead 100",
        "Fillet peak",
        "Grid coarse",
    ):
        assert text in out


def test_a_crushing_torque_is_a_failed_check(spiroid):
    result = spiroid("check", "RZA-S-2000", "--torque", 1e6, *QUICK)
    assert result.status == 1 and "crushed" in result.out
    assert spiroid("contact", "RZA-S-2000", "--torque", 1e6, *QUICK).status == 1


def test_a_grid_over_the_limit_is_refused(spiroid, monkeypatch):
    monkeypatch.setattr("spiroid.workflow.mechanics.spiroid.loading.grid.MAX_CELLS", 1000)
    result = spiroid("contact", "RZA-S-2000", "--torque", 1000, "--grid", "fine")
    assert result.status == 2 and "over the limit of 1000" in result.err


def test_a_tiny_torque_passes(spiroid):
    result = spiroid("check", "RZA-S-2000", "--torque", "0,001", "--json", *QUICK)
    assert result.status == 0 and result.json["passed"]
    assert [check["value"] for check in result.json["checks"] if check["name"] == "contact_max"] == [0]


@pytest.fixture(scope="module")
def first_example(tmp_path_factory):
    """RZA-S-2000, rated once with the defaults, and the catalog that keeps its rating."""
    path = tmp_path_factory.mktemp("first") / "catalog.sqlite"
    return rating.rate("RZA-S-2000", db=path), path


def test_the_first_example_passes_and_says_so_in_a_few_lines(spiroid, first_example, own_database):
    shutil.copy(first_example[1], own_database)
    result, verbose = spiroid("rate", "RZA-S-2000"), spiroid("rate", "RZA-S-2000", "--verbose").out
    lines = result.out.splitlines()
    assert result.status == 0 and len(lines) <= 15 and verbose.startswith(result.out)
    # The breakage torque, over 1.25, holds a peak of twice the maximum.
    breakage_nm = min(flank.breakage_torque_nm for flank in first_example[0].flanks)
    assert first_example[0].rated_torque_nm == pytest.approx(breakage_nm / 1.25 / 2, rel=0.005)
    allowable = f"the mesh's allowable torque {first_example[0].allowable_torque_nm // 10 * 10:.0f} N·m"
    assert lines[0].startswith(f"RZA-S-2000: rated torque 2530 N·m (margin +27%); {allowable}")
    assert lines[1].startswith("Why not more: Breakage") and lines[-2].startswith("Not rated: shafts")
    assert lines[2].startswith("Verdict: passes") and "PTI-18-01" in lines[3] and lines[-1].startswith("Next:")
    assert "published variant, not confirmed for production" in result.out
    assert (
        "Assumptions" in verbose and "Tooth root stress at peak torque" in verbose and "Assumptions" not in result.out
    )
    found = spiroid("rate", "RZA-S-2000", "--json").json
    assert (found["verdict"], found["required_relief"], found["type_test"]["covers"]) == ("passes", None, "peak")
    assert "typical_errors" not in found and [flank["relief_unconfirmed"] for flank in found["flanks"]] == [True, False]
    assert found["converged"] and found["numerical_uncertainty"] < 0.02
    # Its gears were sound after 6050 N·m on the right flank and 6000 N·m on the left.
    assert [
        flank["breakage_torque_nm"] > survived for flank, survived in zip(found["flanks"], (6050, 6000), strict=True)
    ] == [True, True]


@pytest.mark.parametrize("model", ["RRZA-S-3500", "RZA-S2-11200", "RZA-S-4000", "RRZA-S-6500"])
def test_the_models_that_are_proven_in_service_pass_their_checks(model):
    with open_catalog() as catalog:
        inputs = rating_inputs(resolve_model(catalog, model))
    assert check_gear(inputs.gear, inputs.error_cases, inputs.duty, inputs.settings).passed


def test_three_times_the_rating_fails_and_a_type_test_that_falls_short_is_not_named(spiroid, first_example):
    result = spiroid("check", "RZA-S-2000", "--torque", 3 * first_example[0].allowable_torque_nm, "--json", *QUICK)
    assert (result.status, result.json["verdict"], result.json["type_test"]) == (1, "fails", None)


def test_errors_of_all_zeros_are_no_errors(spiroid):
    result = spiroid("check", EXAMPLE, "--torque", 100, "--error", "lead=0", "--json", *ROUGH)
    assert result.json["typical_errors"]["passed"]
    assert "no_errors" in {note["key"] for note in result.json["assumptions"]}
    # The published errors of RZA-S-2000, a wheel of 175 mm, by the cube root of the size.
    factor = (tomllib.loads(EXAMPLE.read_text("utf-8"))["gear"]["wheel_outer_diameter_mm"] / 175) ** (1 / 3)
    assert round(100 * factor) in [case["lead_um"] for case in result.json["typical_errors"]["error_cases"]]


@pytest.mark.parametrize(
    ("options", "absent"),
    [
        (["--error-case", "measured", "--error", "profile=30"], {"errors_unknown", "no_errors"}),
        (["--elastic"], {"both_yield", "gauge", "run_in"}),
    ],
)
def test_contact_lists_no_assumption_that_another_contradicts(spiroid, options, absent):
    found = spiroid("contact", "RZA-S-2000", "--torque", 500, *options, "--json", *ROUGH).json
    assert absent.isdisjoint(note["key"] for note in found["assumptions"])


def test_a_rating_is_stored_until_its_inputs_change(spiroid, monkeypatch, first_example, own_database):
    shutil.copy(first_example[1], own_database)
    found = to_plain(first_example[0])
    assert found["allowable_torque_nm"] == min(found["contact_limit_nm"], found["bending_limit_nm"])
    assert found[f"{found['governed_by']}_limit_nm"] == found["allowable_torque_nm"] and len(found["checks"]) == 6

    def refuse(*arguments, **how):
        raise AssertionError("solved again")

    monkeypatch.setattr(rating, "assess", refuse)
    assert spiroid("rate", "RZA-S-2000", "--json").json == found
    assert f"governed by {found['governed_by']}" in spiroid("rate", "RZA-S-2000").out
    assert spiroid("set", "RZA-S-2000", "max_torque_nm=450").status == 0
    with pytest.raises(AssertionError, match="solved again"):
        spiroid("rate", "RZA-S-2000")


def test_a_model_file_and_a_what_if_are_rated_and_not_stored(spiroid):
    strict, lenient = (
        spiroid("rate", EXAMPLE, "--error", "lead=50", "--wp-limit", limit_um, "--json", *ROUGH).json
        for limit_um in (20, 40)
    )
    assert (strict["wp_limit_um"], lenient["wp_limit_um"]) == (20, 40)
    assert strict["contact_limit_nm"] < lenient["contact_limit_nm"]
    assert spiroid("rate", "RZAM-S-2500", "--nominal", *ROUGH).status in (0, 1)
    assert stored() == {}


def test_an_estimate_says_so_and_is_not_stored(spiroid):
    result = spiroid("rate", "RZA-S-1000", "--estimate", *ROUGH)
    assert "ESTIMATED allowable torque" in result.out and "axial_module_mm" in result.out
    assert "not a rating" in result.err and "too high by" in result.err and stored() == {}


def test_rate_all_keeps_what_it_finished_and_says_why_the_rest_is_not_rated(
    spiroid, monkeypatch, first_example, own_database
):
    finished = first_example[0]
    shutil.copy(first_example[1], own_database)
    solved = []

    def solve(designation, inputs):
        if len(solved) == 3:
            raise KeyboardInterrupt
        solved.append(designation)
        return rating.replace(finished, designation=designation, input_hash=inputs.hash)

    monkeypatch.setattr("spiroid.workflow.running.ratings.rate.solve_rating", solve)
    assert spiroid("rate", "--all", "--workers", 1).status == 130
    assert set(stored()) == {"RZA-S-2000", *solved}
    done = list(solved)
    solved[:] = [None] * 4
    found = spiroid("rate", "--all", "--workers", 1, "--json").json
    assert not set(done) & set(solved)
    assert len(found["ratings"]) + len(found["not_rated"]) == 31
    reasons = {item["designation"]: item["reason"] for item in found["not_rated"]}
    assert "right_profile_angle_deg, left_profile_angle_deg" in reasons["RZA-S-32000"]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("rate RZA-S-2001", "RZA-S-2000"),
        ("rate RZA-S-32000", "missing: right_profile_angle_deg, left_profile_angle_deg"),
        ("rate", "--all"),
        ("rate RZA-S-2000 --wp-limit 0", "wp_limit_um"),
        ("rate RZA-S-2000 --nominal --error lead=10", "not both"),
        ("rate RZA-S-2000 --pdf protocol.docx", ".pdf"),
        ("rate --all --workers 0", "workers"),
        ("check RZA-S-2000 --torque -5", "torque"),
        ("check RZA-S-2000 --peak 1500", "peak torque (1500 N·m) is below the maximum torque (2000 N·m)"),
        ("contact RZA-S-2000 --torque 2000 --peak 1500 --run-in", "is below the maximum torque"),
        ("contact RZA-S-2000 --torque nan", "finite"),
        ("contact RZA-S-2000 --torque 0", "torque"),
        ("contact RZA-S-2000 --torque 1 --phases 100000", "from 1 to 120"),
        ("contact RZA-S-2000 --torque 1 --facets 100/100000000", "from 1 to 40"),
        ("contact RZA-S-2000 --torque 1 --facets 100", "100/6"),
        ("contact RZA-S-2000 --torque 1 --error pitch=5", "center_distance"),
        ("contact RZA-S-2000 --torque 1 --error lead=1e9", "lead"),
        ("contact RZA-S-2000 --torque 1 --error-case typo", "measured"),
        ("contact RZA-S-2000 --torque 1 --elastic --run-in", "one or the other"),
    ],
)
def test_bad_input_names_its_cause_and_stores_nothing(spiroid, arguments, cause):
    result = spiroid(*arguments.split())
    assert (result.status, result.out) == (2, "")
    assert cause in result.err and stored() == {}


@pytest.mark.parametrize(
    ("key", "line", "cause"),
    [
        ("wheel_teeth", "wheel_teeths = 50", "wheel_teeths"),
        ("wheel_teeth", "", "missing: wheel_teeth"),
        ("wheel_inner_diameter_mm", "wheel_inner_diameter_mm = 50", "wheel_inner_diameter_mm"),
    ],
)
def test_a_bad_model_file_names_its_field(spiroid, tmp_path, key, line, cause):
    result = spiroid("rate", changed_example(tmp_path, key, line))
    assert result.status == 2 and cause in result.err
