"""`verify` without CalculiX: its decks, its refusals, and a solver that goes wrong. tests/calculix has the real one."""

import os
import signal
import subprocess
import sys
import time

import psutil
import pytest

QUICK = ("verify", "RZAM-S-500", "--flank", "right", "--error-case", "nominal", "--mesh", "coarse")
needs_a_shell = pytest.mark.skipif(os.name == "nt", reason="the stand-in for the solver is a shell script")


@pytest.fixture
def stand_in(tmp_path, monkeypatch):
    def install(script):
        path = tmp_path / "solver"
        path.write_text(f"#!/bin/sh\n{script}\n")
        path.chmod(0o755)
        monkeypatch.setenv("SPIROID_CCX", str(path))

    return install


def test_the_default_is_the_case_and_the_phase_that_govern(spiroid, tmp_path):
    rating = spiroid("rate", "RZA-S-2000", "--json").json
    found = spiroid("verify", "RZA-S-2000", "--deck-only", "--mesh", "coarse", "-o", tmp_path, "--json").json
    assert (found["flank"], found["errors"]["name"]) == (rating["flank"], rating["error_case"])
    assert found["torque_nm"] == pytest.approx(rating["allowable_torque_nm"], rel=0.005)
    arguments = "--torque", found["torque_nm"], "--error-case", rating["error_case"], "--json"
    phases = spiroid("contact", "RZA-S-2000", *arguments).json["phases"]
    assert found["phase"] == max(phases, key=lambda each: max(own["max_wp_um"] for own in each["patches"]))["phase"]
    deck = (tmp_path / "RZA-S-2000-contact.inp").read_text()
    # The only load is the torque over P = m·z2/2.
    pilot, axis, force_n = deck.split("*CLOAD\n")[1].split("\n*")[0].split(",")
    assert (pilot, axis) == ("PILOT", "1") and float(force_n) == pytest.approx(found["torque_nm"] / 0.063204)
    assert "*CONTACT PAIR" in deck and found["comparison"] is None


def test_typical_errors_govern_where_the_gear_s_own_are_not_known(spiroid, tmp_path):
    result = spiroid("verify", "RZAM-S-500", "--deck-only", "--mesh", "coarse", "-o", tmp_path / "deck.inp")
    assert result.status == 0 and "These are typical errors" in result.out


def test_the_run_in_flanks_bear_our_forces(spiroid, tmp_path):
    result = spiroid(*QUICK, "--deck-only", "--run-in", "--phase", 0.123, "-o", tmp_path)
    deck = (tmp_path / "RZAM-S-500-run-in.inp").read_text()
    assert "phase 0.123" in result.out and "The deck has no contact" in result.out
    assert "*CONTACT" not in deck and len(deck.split("*CLOAD")[1].splitlines()) > 100


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("--run-in",), "ask for the deck only"),
        (("--deck-only", "-o", "report.pdf"), "must end in .inp"),
        (("-o", "deck.inp"), "must end in .pdf or .html"),
        (("--deck-only", "--phase", 2), "phase must be from 0 to 1"),
        (("--deck-only", "--torque", 0), "torque_nm"),
        (("--deck-only", "--torque", "90kNm"), "crushed"),
        (("--deck-only", "--error-case", "worst"), "no error case 'worst'"),
    ],
)
def test_a_request_that_cannot_be_met_writes_nothing(spiroid, tmp_path, monkeypatch, arguments, cause):
    (folder := tmp_path / "empty").mkdir()
    monkeypatch.chdir(folder)
    result = spiroid(*QUICK, *arguments)
    assert result.status == 2 and cause in result.err and not list(folder.iterdir())


def test_without_the_solver_the_install_line_is_named(spiroid, tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.delenv("SPIROID_CCX", raising=False)
    result = spiroid(*QUICK, "-o", tmp_path / "report.html")
    assert result.status == 2 and "apt-get install calculix-ccx" in result.err and "conda-forge calculix" in result.err


@needs_a_shell
@pytest.mark.parametrize(
    ("script", "said"),
    [
        ("echo ' *ERROR: too many cutbacks'; exit 201", "did not converge"),
        ("echo ' largest correction to disp= 2.1e+09 in node 5'; exec sleep 600", "did not converge"),
        ("echo ' *ERROR in u_calloc: error allocating memory'", "stopped early (*ERROR in u_calloc"),
        ("echo ' *Factoring'; kill -9 $$", "stopped early (exit status -9)"),
        ("echo ' *Job finished'", "left no results"),
    ],
)
def test_a_run_that_fails_says_so_and_keeps_its_log(spiroid, tmp_path, stand_in, script, said):
    stand_in(script)
    result = spiroid(*QUICK, "-o", tmp_path / "report.html")
    assert result.status == 2 and said in result.err and result.err.count("report.log") == 2
    assert (tmp_path / "report.log").read_text().strip() == script.split("'")[1].strip()
    assert (tmp_path / "report.inp").exists() and not (tmp_path / "report.html").exists()


@needs_a_shell
@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_an_interruption_ends_the_solver(tmp_path, stand_in, stop):
    stand_in("echo $$; exec sleep 600")
    start = (
        "import signal; signal.signal(2, signal.default_int_handler); from spiroid.workflow.cli.app import main; main()"
    )
    command = subprocess.Popen([sys.executable, "-c", start, *QUICK, "-o", tmp_path / "report.html"])
    log = tmp_path / "report.log"
    while not (log.exists() and log.read_text()):
        assert command.poll() is None
        time.sleep(0.05)
    command.send_signal(stop)
    assert command.wait() == 130 and not psutil.pid_exists(int(log.read_text()))
