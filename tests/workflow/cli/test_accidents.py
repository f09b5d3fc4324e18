"""What a script sees when something goes wrong, and on other systems."""

import json
import os
import subprocess
import sys
import tempfile
import tomllib
from functools import partial
from pathlib import Path

import pytest
from packaging.requirements import Requirement

from spiroid.workflow.cli.app import main
from spiroid.workflow.running.worker import Worker

MAIN = [sys.executable, "-c", "from spiroid.workflow.cli.app import main; main()"]


@pytest.fixture
def crash(monkeypatch, capsys):
    def crashed(error):
        def fail(*_, **__):
            raise error

        monkeypatch.setattr("spiroid.workflow.editing.browse.list_models", fail)
        with pytest.raises(SystemExit) as stop:
            main(["list"])
        return stop.value.code, capsys.readouterr().err

    return crashed


@pytest.mark.parametrize("error", [EOFError("Ran out of input"), KeyError("x"), MemoryError(), OSError(28, "a\nb")])
def test_an_unexpected_error_has_a_status_of_its_own_one_line_and_a_log(crash, error, tmp_path):
    status, said = crash(error)
    [log] = (tmp_path / "cache" / "logs").iterdir()
    assert status == 3 and said.count("\n") == 1
    assert said.startswith(f"Unexpected error: {type(error).__name__}") and said.endswith(f"send {log}\n")
    for part in ("spiroid list", "Traceback", "in fail", sys.version, "numpy "):
        assert part in log.read_text("utf-8")


def test_the_log_is_printed_where_it_cannot_be_written(crash, tmp_path, monkeypatch):
    (blocked := tmp_path / "cache").touch()
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    assert f"send {tmp_path}" in crash(KeyError("x"))[1]
    monkeypatch.setattr(tempfile, "tempdir", str(blocked))
    status, said = crash(KeyError("x"))
    assert status == 3 and "Traceback" in said and said.endswith("send the text above\n")


@pytest.mark.parametrize("command", ["list", "--help"])
def test_a_reader_that_leaves_is_no_failed_check(command):
    reading, writing = os.pipe()
    os.close(reading)
    done = subprocess.run([*MAIN, command], stdout=writing, stderr=subprocess.PIPE, text=True)
    os.close(writing)
    assert done.returncode == 141 and "rror" not in done.stderr


def test_json_is_ascii_and_keeps_its_text(spiroid, tmp_path):
    spiroid("set", "RS1-60", "note=σ ≤ 5 µm, взвешен")
    spiroid("export", tmp_path / "all.json")
    for text in (spiroid("show", "RS1-60", "--json").out, (tmp_path / "all.json").read_text("utf-8")):
        assert text.isascii() and "σ ≤ 5 µm, взвешен" in str(json.loads(text))


def test_parallel_tasks_run_for_a_user_with_a_cyrillic_name(tmp_path):
    (folder := tmp_path / "Инженер").mkdir()
    script = "import textwrap as p, spiroid.workflow.running.parallel as r; "
    script += "print(sorted(r.run_unordered(p.dedent, {1: (' b',), 2: (' d',)}, 2)))"
    environment = os.environ | dict.fromkeys(("TMPDIR", "JOBLIB_TEMP_FOLDER"), str(folder))
    done = subprocess.run([sys.executable, "-c", script], env=environment, capture_output=True, text=True)
    assert (done.stdout, done.stderr) == ("[(1, 'b'), (2, 'd')]\n", "")


def test_a_worker_s_standard_input_is_not_the_pipe_that_it_waits_on():
    worker = Worker()
    try:
        assert os.path.samestat(worker.call(partial(os.fstat, 0), print), Path(os.devnull).stat())
    finally:
        worker.stop()


@pytest.mark.parametrize(
    ("system", "machine", "kernel", "python", "has_plutoprint", "newest_numba"),
    [
        ("darwin", "arm64", "Darwin Kernel Version 23.6.0: Mon Jul 29", "3.12", False, "0.68"),  # macOS 14
        ("darwin", "arm64", "Darwin Kernel Version 24.1.0: Thu Oct 10", "3.14", True, "0.68"),
        ("darwin", "x86_64", "Darwin Kernel Version 24.1.0: Thu Oct 10", "3.13", False, "0.62"),
        ("darwin", "x86_64", "Darwin Kernel Version 24.1.0: Thu Oct 10", "3.14", False, None),
        ("win32", "AMD64", "10.0.22631", "3.12", True, "0.68"),
        ("linux", "aarch64", "#1 SMP Debian 6.1.0-1", "3.11", False, "0.68"),
    ],
)
def test_a_system_is_asked_only_for_what_has_wheels_there(
    system, machine, kernel, python, has_plutoprint, newest_numba
):
    project = tomllib.loads((Path(__file__).parents[3] / "pyproject.toml").read_text("utf-8"))["project"]
    facts = {"sys_platform": system, "platform_machine": machine, "platform_version": kernel, "python_version": python}
    needed = {
        each.name: each.specifier
        for each in map(Requirement, project["dependencies"])
        if each.marker and each.marker.evaluate(facts)
    }
    assert ("plutoprint" in needed) == has_plutoprint
    assert max(needed["numba"].filter(f"0.{n}" for n in range(60, 80))) == newest_numba if newest_numba else not needed
