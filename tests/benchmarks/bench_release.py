"""This checkout beside an earlier commit, with no rating or result stored. Arguments: the parts; unasked, all.

It needs the git history. The commit is RELEASE in the environment, by default 7534220.
"""

import json
import os
import re
import shutil
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path
from statistics import median

from timing import process_output

ROOT = Path(__file__).parents[2]
RELEASE = os.environ.get("RELEASE", "7534220")
PACKAGES = ("catalog", "workflow", "templates")
MAIN = "from spiroid.workflow.cli.app import main; main()"


class Version:
    def __init__(self, folder, commit=None):
        self.folder, paths = folder, [ROOT / "tests" / "support"]
        folder.mkdir()
        if commit:
            subprocess.run(["git", "archive", "-o", folder / "source.tar", commit], cwd=ROOT, check=True)
            with tarfile.open(folder / "source.tar") as archive:
                archive.extractall(folder / "spiroid", filter="data")
            paths = [folder, folder / "spiroid" / "tests" / "support", *paths]
        script = (ROOT / "tests" / "support" / "one_pass.py").read_text(encoding="utf-8")
        if (folder / "spiroid/workflow/mechanics/spiroid/mesh.py").exists():  # before these were in subpackages
            script = re.sub(r"spiroid\.(geometry|loading)\.", "spiroid.", script).replace(".loads ", ".loading ")
        (folder / "one_pass.py").write_text(script, encoding="utf-8")
        self.environment = os.environ | {
            "PYTHONPATH": os.pathsep.join(map(str, paths)),
            "SPIROID_DB": str(folder / "catalog.sqlite"),
            "SPIROID_CACHE": str(folder / "cache"),
            "NUMBA_CACHE_DIR": str(folder / "code"),
        }
        where = self.python("-c", "import spiroid.workflow as w; print(w.__file__)")[0].decode()
        assert where.startswith(str(folder if commit else ROOT)), where
        self.python(
            "-m", "compileall", "-q", *(Path(where.strip()).parents[1] / name for name in PACKAGES)
        )  # as pip does
        self.spiroid("rate", "RZAM-S-500")  # makes the catalog, and compiles what an installation compiles once

    def python(self, *arguments):
        return process_output(sys.executable, *arguments, env=self.environment, cwd=self.folder)

    def spiroid(self, *arguments):
        printed, time_s, memory_mb = self.python("-c", MAIN, *arguments, "--fresh", "--json")
        return json.loads(printed), time_s, memory_mb


def report(label, before, now, times=None, most_mb=None):
    (before_s, before_mb), (now_s, now_mb) = before[-2:], now[-2:]
    met = before_s / now_s >= (times or 0) and now_mb <= (most_mb or now_mb)
    target = f"{times} times{f' in {most_mb} MB' if most_mb else ''}: {'met' if met else 'MISSED'}" if times else ""
    figures = f"{before_s:8.2f}{before_mb:6.0f}{now_s:8.2f}{now_mb:6.0f}{before_s / now_s:7.2f}"
    print(f"{label:24}{figures}  {target}", flush=True)
    return met


def in_turns(versions, run, count):
    """The median seconds and MB of each version. They take turns, since the machine's speed drifts."""
    turns = [[run(each)[1:] for each in versions] for _ in range(count)]
    return ([median(values) for values in zip(*own, strict=True)] for own in zip(*turns, strict=True))


def first(*versions):
    def as_installed(version):
        shutil.rmtree(version.folder / "code")
        (version.folder / "catalog.sqlite").unlink()
        return version.spiroid("rate", "RZA-S-2000")

    yield report("the first rating", *in_turns(versions, as_installed, 5), 2)


def rate(*versions):
    yield report("a later one", *in_turns(versions, lambda each: each.spiroid("rate", "RZA-S-2000"), 25), 1, 300)


def cells(*versions):
    runs = [each.python("one_pass.py", "finest", 1) for each in versions]
    yield report("the largest grid", *((float(printed.split()[-1]), memory_mb) for printed, _, memory_mb in runs))


def study(*versions):
    units = ("study", "RZA-S-2000", "--samples", 200, "--seed", 1, "--only", "monte-carlo")
    yield report("200 Monte Carlo units", *(each.spiroid(*units) for each in versions))


def main():
    parts = {part.__name__: part for part in (first, rate, cells, study)}
    with tempfile.TemporaryDirectory() as name:
        versions = Version(Path(name) / "before", RELEASE), Version(Path(name) / "now")
        print(f"{'':24}{RELEASE + ', s':>10}{'MB':>4}{'now, s':>8}{'MB':>6}{'times':>7}  target")
        results = [met for part in sys.argv[1:] or parts for met in parts[part](*versions)]
    return int(not all(results))


if __name__ == "__main__":
    sys.exit(main())
