import gc
import json
import os
from dataclasses import dataclass
from pathlib import Path

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
os.environ.setdefault("NUMBA_CACHE_DIR", str(Path(__file__).parents[1] / "build" / "machine-code"))

import pytest
from hypothesis import settings
from solved_once import solved_once

from spiroid.workflow.cli.app import CRASHED, main
from spiroid.workflow.running.ratings import rate as service

gc.set_threshold(50_000)  # as the command line does
settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=25)
settings.load_profile("seeded")


@dataclass
class Outcome:
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture(autouse=True)
def own_database(tmp_path, tmp_path_factory, monkeypatch):
    """No test touches the user's own catalog, cache or company settings."""
    path = tmp_path / "catalog.sqlite"
    monkeypatch.setenv("SPIROID_DB", str(path))
    monkeypatch.setenv("SPIROID_CACHE", str(tmp_path / "cache"))
    company = tmp_path_factory.getbasetemp() / "no-company.toml"
    company.touch()
    monkeypatch.delenv("SPIROID_PDF", raising=False)
    monkeypatch.setenv("SPIROID_COMPANY", str(company))
    return path


@pytest.fixture(autouse=True, scope="session")
def shared_ratings(tmp_path_factory):
    """The same inputs are solved once in a run. A test that alters the solver must use inputs of its own."""
    base = tmp_path_factory.getbasetemp()
    folder = (base.parent if "PYTEST_XDIST_WORKER" in os.environ else base) / "ratings"
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(service, "assess", solved_once(service.assess, folder))
        yield


@pytest.fixture
def spiroid(capsys):
    """Run the command line as a user would: `spiroid("show", "RZA-S-2000", "--json").json`."""

    def run(*arguments):
        capsys.readouterr()
        with pytest.raises(SystemExit) as stop:
            main([str(argument) for argument in arguments])
        if stop.value.code == CRASHED:
            raise stop.value.__cause__
        printed = capsys.readouterr()
        return Outcome(stop.value.code or 0, printed.out, printed.err)

    return run
