"""The quick part of `spiroid validate`. The published figures and their tolerances are in docs/method/validation.md."""

from dataclasses import replace

import pytest
from documents import read_document

from spiroid.workflow.mechanics.spiroid.geometry.gear import ERROR_KINDS, Flank, Relief
from spiroid.workflow.mechanics.spiroid.loading.patches import Patch, Phase
from spiroid.workflow.mechanics.spiroid.loading.settings import Settings, Solver
from spiroid.workflow.mechanics.spiroid.rating.distribution import load_distribution
from spiroid.workflow.running.ratings.error_sets import published_error_sets
from spiroid.workflow.validation import error_study, generations, solvers
from spiroid.workflow.validation.comparison import Origin, Role, Row, within
from spiroid.workflow.validation.published import grouped, inputs, matching_patches, one_pass


@pytest.mark.parametrize(
    ("case", "published_nm"),
    [
        (("RZA-S-4000", "right", "8000", "0"), 1429),
        (("RZA-S-4000", "left", "8000", "0"), 1868),
    ],
)
def test_the_largest_patch_torque_of_an_exact_gear(case, published_nm):
    row = error_study.peak_torque_row(case)
    assert (row.published, row.role) == (published_nm, Role.CALIBRATION)
    assert row.computed == pytest.approx(published_nm, rel=0.07)


def test_the_published_relief_leaves_rza_s_2000_outside_that_tolerance():
    """docs/method/validation.md records it as outside. With the default relief, chosen on it, it is within."""
    row = error_study.peak_torque_row(("RZA-S-2000", "right", "4000", "0"))
    assert (row.published, row.role, within(row, 0.07).met) == (1177, Role.ESTIMATE, False)
    assumed = load_distribution(replace(inputs("RZA-S-2000").gear, right_relief=Relief()), Flank.RIGHT, 4000)
    assert assumed.max_patch_torque_nm == pytest.approx(1177, rel=0.07)
    assert row.computed > assumed.max_patch_torque_nm


def test_the_largest_root_stress():
    assert generations.root_stresses().rows[0].computed == pytest.approx(600, rel=0.3)


def test_profile_relief_lowers_wp():
    """The source gives the direction only: RZA-S-11200 is RZA-S-8200's size with a relieved profile."""
    plain_um, relieved_um = (
        max(one_pass(gear, flank, 11200, inputs(gear).error_cases[0]).max_wp_um for flank in Flank)
        for gear in ("RZA-S-8200", "RZA-S-11200")
    )
    assert 0 < relieved_um < plain_um


def test_lead_and_shaft_angle_concentrate_load_most():
    """Each error alone, with both signs, on RZA-S-2000."""
    published_nm, computed_nm = dict.fromkeys(ERROR_KINDS, 0), dict.fromkeys(ERROR_KINDS, 0)
    for case in grouped("error_study_peak", *error_study.CASE_COLUMNS):
        errors = published_error_sets()[int(case[-1])]
        kinds = [kind for kind in ERROR_KINDS if getattr(errors, f"{kind}_um")]
        if case[0] == "RZA-S-2000" and len(kinds) == 1:
            row, kind = error_study.peak_torque_row(case), kinds[0]
            published_nm[kind] = max(published_nm[kind], row.published)
            computed_nm[kind] = max(computed_nm[kind], row.computed)
    for largest_nm in (published_nm, computed_nm):
        assert set(sorted(largest_nm, key=largest_nm.get)[-2:]) == {"lead", "shaft_angle"}
    del computed_nm["lead"], published_nm["lead"]  # known to lie outside the tolerance; see docs/method/validation.md
    assert computed_nm == pytest.approx(published_nm, rel=0.15)


def test_tips_clear_the_fillets_once_the_wheel_is_set_right():
    before, after = error_study.mended_set_14()
    assert (before.published, after.published) == (114, 42)
    assert after.computed < before.computed / 2


@pytest.mark.parametrize(("designation", "flank", "torque_nm", "errors"), solvers.CASES)
def test_the_two_solvers_agree_on_every_patch(designation, flank, torque_nm, errors):
    def patches(solver):
        settings = Settings(phases=solvers.PHASES, solver=solver)
        found = load_distribution(inputs(designation).gear, flank, torque_nm, errors, settings)
        return [patch for phase in found.phases for patch in phase.patches]

    default, relaxed = patches(Solver.ACTIVE_SET), patches(Solver.RELAXATION)
    assert [each.torque_nm for each in relaxed] == pytest.approx([each.torque_nm for each in default], rel=0.01)
    assert [each.max_wp_um for each in relaxed] == pytest.approx([each.max_wp_um for each in default], abs=1)


def test_tau_c_cuts_the_steps_to_convergence():
    steps = {label: sum(map(len, courses)) for label, courses in solvers._residual_histories_mm().items()}
    for scheme in ("tau held", "tau rescaled"):
        assert steps[f"{scheme}, with tau_c"] < steps[f"{scheme}, without tau_c"]


def test_validate_prints_json_and_writes_a_report(spiroid, tmp_path):
    result = spiroid("validate", "--study", "approach", "--strict", "--json", "--pdf", tmp_path / "report.pdf")
    study = result.json["studies"]["approach"]
    rows = study["rows"]
    # With the published relief both lie outside their 25%, as docs/method/validation.md records.
    assert result.status == 1
    assert [row["published"] for row in rows] == [0.81, 1.30]
    assert [row["relative_difference"] > 0.25 for row in rows] == [True, True]
    assert "right flank of the RZA-S-2000 pair is a published variant that is not confirmed" in study["method"]
    assert [row["difference"] for row in rows] == pytest.approx([row["computed"] - row["published"] for row in rows])
    report = read_document(tmp_path / "report.pdf")
    assert report.data == result.json
    assert f"{rows[0]['computed']:.2f}" in report.text


def test_strict_passes_a_study_within_its_tolerances(spiroid):
    assert spiroid("validate", "--study", "root-stress", "--strict").status == 0


def test_the_table_tells_calibration_from_prediction(spiroid):
    lines = spiroid("validate", "--study", "estimates").out.splitlines()
    assert {"calibration" in line for line in lines if "Nelson's torque" in line} == {True}
    assert {"prediction" in line for line in lines if "Goldfarb's torque" in line} == {True}


def test_an_unknown_study_is_refused(spiroid):
    result = spiroid("validate", "--study", "noise")
    assert result.status == 2 and "'noise'" in result.err and "facets" in result.err


@pytest.mark.parametrize(("computed", "met"), [(106, True), (92, False), (None, False)])
def test_a_figure_can_lie_outside_its_tolerance(computed, met):
    assert within(Row("case", "torque", "N·m", 100, computed, Origin.PROGRAM, Role.PREDICTION, "1"), 0.07).met is met


def test_a_published_phase_is_matched_across_an_unloaded_tooth():
    def phase(*torques_nm):
        return Phase(0, 0, 0, 0, 0, 0, tuple(Patch(torque, *[0] * 10) for torque in torques_nm), ())

    matched = matching_patches([phase(300, 400, 300), phase(590, 410)], [20, 580, 400])
    assert [patch and patch.torque_nm for patch in matched] == [None, 590, 410]
