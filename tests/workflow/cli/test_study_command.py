import json

import pytest
from documents import read_document

from spiroid.workflow.cli.common import long_run_options
from spiroid.workflow.cli.common.solver_options import parse_tolerance
from spiroid.workflow.mechanics.tolerances.tolerance import Tolerance
from spiroid.workflow.running import long_run

QUICK = ("study", "RZA-S-2000", "--only", "monte-carlo", "--grid", "coarse", "--torque", 800, "--workers", 1)


@pytest.mark.parametrize(
    ("written", "expected"),
    [
        ("lead=100", ("lead", -100, 100)),
        ("Centre-Distance = ±12,5", ("center_distance", -12.5, 12.5)),
        ("profile_um=+/-8", ("profile", -8, 8)),
        ("lead=-20.5..100", ("lead", -20.5, 100)),
        ("lead=-50:-10", ("lead", -50, -10)),
    ],
)
def test_tolerances_are_read_as_people_write_them(written, expected):
    assert parse_tolerance(written) == Tolerance(*expected)


def test_an_interrupted_study_resumes_and_writes_its_files(spiroid, monkeypatch, tmp_path):
    def two_then_interrupt(function, tasks, workers):
        yield from ((key, function(*tasks[key])) for key in list(tasks)[:2])
        raise KeyboardInterrupt

    with monkeypatch.context() as patch:
        patch.setattr(long_run, "run_unordered", two_then_interrupt)
        patch.setattr(long_run_options, "LOG_EVERY_S", 0)
        stopped = spiroid(*QUICK, "--samples", 3, "--json")
    assert (stopped.status, stopped.out) == (130, "")
    assert "Studying RZA-S-2000: 2 of 3 tasks" in stopped.err
    assert "The same command goes on" in stopped.err

    files = [tmp_path / name for name in ("a.json", "a.html", "a.xlsx")]
    resumed = spiroid(*QUICK, "--samples", 3, "--json", *(part for path in files for part in ("-o", path)))
    assert resumed.status == 0
    assert "from an earlier run: 2" in resumed.err
    assert "No tolerances are given" in resumed.err
    assert all(path.exists() for path in files)
    assert (
        json.loads(files[0].read_text("utf-8"))
        == resumed.json
        == spiroid(*QUICK, "--samples", 3, "--json", "--fresh").json
    )
    assert (resumed.json["error_sets"], resumed.json["monte_carlo"]["tightening"]) == (None, None)


def test_crushed_units_fail_and_have_no_wp(spiroid, tmp_path):
    outcome = spiroid(*QUICK, "--samples", 1, "--torque", 900_000, "-o", tmp_path / "a.html", "-o", tmp_path / "a.xlsx")
    assert outcome.status == 0
    assert "0 of 1 units pass" in outcome.out
    assert "crushed" in outcome.out


def test_a_calculated_limit_is_rounded_in_the_report(spiroid, tmp_path):
    result = spiroid(*QUICK, "--peak", 4000, "--samples", 1, "--json", "-o", tmp_path / "a.html").json
    limit_mpa = result["monte_carlo"]["checks"][-1]["limit"]
    assert limit_mpa % 1 and f" {limit_mpa:.0f} MPa" in read_document(tmp_path / "a.html").text


def test_given_relief_is_not_varied(spiroid, tmp_path):
    depths = "".join(f"{place}_relief_um = 20\n" for place in ("toe", "heel", "root", "tip"))
    model = tmp_path / "model.toml"
    spiroid_pair = spiroid("show", "RZA-S-2000", "--json").json["gear"]
    geometry = "".join(f"{key} = {value}\n" for key, value in spiroid_pair.items() if isinstance(value, int | float))
    model.write_text(f'designation = "X-1"\n[gear]\n{geometry}[gear.right]\n{depths}[gear.left]\n{depths}')
    assert "give a torque" in spiroid("study", model).err
    assert "The relief is given" in spiroid("study", model, "--only", "relief", "--torque", 1000).out


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("RZA-S-300", "geometry is incomplete"),
        ("RZA-S-4000 --samples 10", "needs a tolerance"),
        ("RZA-S-2000 --tolerance lead", "not of the form"),
        ("RZA-S-2000 --tolerance lead=-5", "not of the form"),
        ("RZA-S-2000 --tolerance lead=nan", "not of the form"),
        ("RZA-S-2000 --tolerance lead=9..1", "lower limit to its upper"),
        ("RZA-S-2000 --tolerance lead=0.05", "meant in mm"),
        ("RZA-S-2000 --tolerance pitch=5", "unknown error 'pitch'"),
        ("RZA-S-2000 --tolerance lead=5 --tolerance lead=6", "given twice"),
        ("RZA-S-2000 --tolerance wheel_axial=600", "uses up the clearance"),
        ("RZA-S-2000 --samples 0", "samples must be"),
        ("RZA-S-2000 --seed -1", "seed must be"),
        ("RZA-S-2000 --samples 5 --only relief", "left out"),
        ("RZA-S-2000 --torque 0", "max_torque_nm must be"),
        ("RZA-S-2000 --workers 0", "at least 1"),
        ("RZA-S-2000 --sets missing.csv", "cannot read"),
        ("RZA-S-2000 -o a.docx", "must end in"),
        ("RZA-S-2000 --sets a.xlsx -o a.xlsx", "holds the error sets"),
    ],
)
def test_bad_input_is_refused_before_anything_is_solved(spiroid, monkeypatch, tmp_path, arguments, cause):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delattr(long_run.Runner, "map")
    outcome = spiroid("study", *arguments.split())
    assert (outcome.status, outcome.out) == (2, "")
    assert cause in outcome.err
