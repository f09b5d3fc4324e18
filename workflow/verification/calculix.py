"""Run CalculiX on a deck, and read what it has found."""

import os
import re
import shutil
import subprocess
import tempfile
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ...templates.messages import Message
from ..errors import InputError
from ..mechanics.arrays import Floats
from ..mechanics.errors import MechanicsError
from ..mechanics.finite_elements.deck import Deck

INSTALL = Message(
    "`sudo apt-get install calculix-ccx` on Debian and Ubuntu, or `conda install -c conda-forge calculix`"
)
JOB = "deck"
# A row of the .frd file has the node's number in ten columns, and each value in twelve.
_NODAL_BLOCK = re.compile(r"^ -4  (\w+).*\n(?: -5.*\n)+((?: -1.*\n)*)", re.MULTILINE)
_PRINTED_TABLE = re.compile(r"^ (\w+) \(.* time +(\S+)\n\n((?: +\d.*\n)+)", re.MULTILINE)
_BLOWN_UP = re.compile(r"largest correction to disp= *(-?nan|inf|\S+e\+(0[3-9]|[1-9]))")  # a metre or more
# Fortran drops the E before an exponent of three digits.
_BARE_EXPONENT = re.compile(r"(?<=\d)(?=[-+]\d{3})")


@dataclass(frozen=True, eq=False)
class Fields:
    """One solid's results. Stresses are xx, yy, zz, xy, xz, yz."""

    displacement_mm: Floats  # (nodes, 3)
    stress_mpa: Floats  # (nodes, 6)
    gauss_stress_mpa: Floats  # (bricks, 8, 6)


@dataclass(frozen=True)
class Solved:
    version: str
    iterations: int
    printed: str  # the .dat file
    nodal: str  # the .frd file

    def tables(self, name: str) -> dict[float, Floats]:
        """Return the printed `displacements`, `forces` or `stresses` by time, each row with its node or brick first."""
        found = ((float(time), rows) for kind, time, rows in _PRINTED_TABLE.findall(self.printed) if kind == name)
        return {time: np.loadtxt(_BARE_EXPONENT.sub("E", rows).splitlines(), ndmin=2) for time, rows in found}

    @property
    def pilot_mm(self) -> float:
        return float([*self.tables("displacements").values()][-1][0, 1])

    def fields(self, deck: Deck) -> list[Fields]:
        """Return each solid's results at the end of the last step."""
        blocks = dict(_NODAL_BLOCK.findall(self.nodal))

        def by_solid(name: str, columns: Iterable[int]) -> list[Floats]:
            starts = [13 + 12 * column for column in columns]
            values = np.zeros((deck.pilot + 1, len(starts)))
            for row in blocks[name].splitlines():
                values[int(row[3:13])] = [float(row[start : start + 12]) for start in starts]
            return np.split(values, deck.first_nodes)[1:-1]

        at_points = [*self.tables("stresses").values()][-1][:, 2:].reshape(-1, 8, 6)
        in_bricks = np.split(at_points, np.array(deck.first_bricks[1:-1]) - 1)
        parts = by_solid("DISP", range(3)), by_solid("STRESS", [0, 1, 2, 3, 5, 4]), in_bricks
        return [Fields(*each) for each in zip(*parts, strict=True)]


def find_solver() -> str:
    """Return the path of `ccx`, or say how to install it."""
    named = os.environ.get("SPIROID_CCX")
    if found := shutil.which(named or "ccx"):
        return str(Path(found).absolute())
    if named:
        raise InputError("SPIROID_CCX names {path}, which is not a program", path=named)
    raise InputError(
        "CalculiX's ccx is not on the PATH. Install it with {install}, or name it in SPIROID_CCX; "
        "--deck-only needs no solver",
        install=INSTALL,
    )


def solve(deck_text: str, log_path: Path, on_iteration: Callable[[int], None] = lambda _: None) -> Solved:
    """Run the solver, whose output goes to `log_path` as it comes. Whatever interrupts this ends the solver too."""
    environment = {"OMP_NUM_THREADS": str(os.cpu_count() or 1), **os.environ}
    lines, iterations = [], 0
    # CalculiX takes only short, plain names, and leaves many files.
    with tempfile.TemporaryDirectory() as folder, log_path.open("w", encoding="utf-8", buffering=1) as log:
        job = Path(folder, JOB)
        job.with_suffix(".inp").write_text(deck_text, encoding="ascii")
        with subprocess.Popen(
            [find_solver(), JOB],
            cwd=folder,
            env=environment,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            errors="replace",
        ) as process:
            try:
                for line in process.stdout or ():
                    log.write(line)
                    lines.append(line)
                    if _BLOWN_UP.search(line):  # Its equation solver would then pivot without end.
                        raise _not_converged(log_path)
                    if line.startswith(" iteration "):
                        on_iteration(iterations)
                        iterations += 1
                status = process.wait()
            finally:
                process.kill()
                process.wait()
        output = "".join(lines)
        error = re.search(r"\*ERROR.*(\n {6,}\S.*)*", output)
        if error and re.search("too many cutbacks|increment size smaller|increments reached", error[0]):
            raise _not_converged(log_path)
        if status or error or "Job finished" not in output:
            cause = " ".join(error[0].split()) if error else Message("exit status {status}", status=status)
            raise MechanicsError("CalculiX stopped early ({cause}); its log is {path}", cause=cause, path=log_path)
        results = [job.with_suffix(ending) for ending in (".dat", ".frd")]
        if not all(each.exists() for each in results):
            raise MechanicsError("CalculiX left no results; its log is {path}", path=log_path)
        printed, nodal = (each.read_text(encoding="latin-1") for each in results)
    version = re.search(r"CalculiX Version ([\w.]+)", output)
    return Solved(version[1] if version else "", iterations, printed, nodal)


def _not_converged(log_path: Path) -> MechanicsError:
    return MechanicsError("the finite elements did not converge; the solver's log is {path}", path=log_path)
