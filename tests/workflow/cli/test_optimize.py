"""With a very short search; tests/benchmarks/bench_design.py runs the full one."""

import tomllib

import pytest
from documents import read_document
from sheets import without_relief

from spiroid.workflow.mechanics.design.effort import EFFORTS, Effort, Search

QUICK = ("--search", "quick", "--grid", "coarse")


@pytest.fixture(autouse=True)
def short_search(monkeypatch):
    monkeypatch.setitem(EFFORTS, Search.QUICK, Effort(sobol_points=2, steps=1, polish_steps=0, runners_up=0))


def test_relief_raises_the_torque_and_the_file_rates_the_same(spiroid, tmp_path):
    path, report = tmp_path / "better.toml", tmp_path / "report.html"
    without_relief()
    command = ("optimize", "RZA-S-2000", *QUICK, "--workers", 1)
    done = spiroid(*command, "-o", path, "--name", "RZA-S-2000-M", "--pdf", report, "--lang", "ru", "--json")
    result = done.json
    before, after = result["before"]["rating"], result["after"]["rating"]
    assert done.status == (0 if after["passed"] else 1)
    assert result["gain"] == after["allowable_torque_nm"] / before["allowable_torque_nm"] > 1.2
    assert max(result["after"]["transmission_error_um"].values()) <= result["transmission_error_limit_um"]

    written = tomllib.loads(path.read_text(encoding="utf-8"))
    assert (written["designation"], written["max_torque_nm"]) == ("RZA-S-2000-M", 2000)
    assert "name" not in written["gear"]
    # The lead error of 100 µm was measured with one sign, and the relief holds for the other too.
    leads_um = {(each["lead_um"], each["origin"]) for each in written["gear"]["errors"]}
    assert leads_um == {(100, "measured"), (100, "assumed"), (-100, "assumed")}
    assert result["tolerance_costs"][0]["kind"] == "lead"
    assert "before_is_assumed" in {note["key"] for note in result["warnings"]}
    assert (
        spiroid("rate", path, "--grid", "coarse", "--json").json["allowable_torque_nm"] == after["allowable_torque_nm"]
    )
    assert spiroid("show", "RZA-S-2000", "--json").json["gear"].get("right") is None

    document = read_document(report)
    assert document.data["optimization"]["gain"] == result["gain"]
    assert f"{result['gain']:.2f}".replace(".", ",") in document.text
    assert document.english_words("study") == []
    assert f" {after['checks'][-1]['limit']:.0f} " in document.text

    assert f"{result['gain']:.2f} times, on the coarse grid" in spiroid(*command).out


def test_a_limit_that_the_errors_alone_exceed_fails_and_writes_nothing(spiroid, tmp_path, monkeypatch):
    monkeypatch.setitem(EFFORTS, Search.QUICK, Effort(sobol_points=0, steps=0, polish_steps=0, runners_up=0))
    path = tmp_path / "better.toml"
    arguments = ("--max-transmission-error", 1, "-o", path, "--workers", 1, "--keep-signs")
    failed = spiroid("optimize", "RZA-S-2000", *arguments, *QUICK)
    assert (failed.status, path.exists()) == (1, False)
    assert "FAILS the limit of 1 µm" in failed.out


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("RRZA-S-550",), "the geometry is incomplete"),
        (("RZA-S-2000", "--max-transmission-error", 0), "max_transmission_error_um must be from 1"),
        (("RZA-S-2000", "--scaled-errors", "--nominal"), "ask for one kind"),
        (("RZA-S-2000", "--error", "lead=9000"), "over the limit"),
        (("RZA-S-2000", "-o", "better.json"), "must end in .toml"),
        (("RZA-S-2000", "--pdf", "report.doc"), "must end in .pdf"),
    ],
)
def test_bad_input_is_refused_with_its_cause(spiroid, arguments, cause):
    refused = spiroid("optimize", *arguments, *QUICK)
    assert (refused.status, refused.out) == (2, "")
    assert cause in refused.err
