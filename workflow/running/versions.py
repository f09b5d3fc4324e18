"""Digests of the code that a kept result rests on, so that no change to it leaves an old result looking current."""

import hashlib
import inspect
from collections.abc import Callable, Iterable
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any

from ..sources import ROOT, SOURCES

RELEASE = version("spiroid")
SOLVER_PATHS = (
    "assessment/",
    *(
        f"mechanics/{path}"
        for path in ("contact/", "shaft/", "spiroid/", "parts/", "design/screening", "design/minimax")
    ),
    *(f"mechanics/solids/{name}" for name in ("interference", "profile", "shaft", "tooth")),
)
# These make a rating's inputs, which have their own hash, or only read a finished rating.
BESIDE_THE_SOLVER = ("assessment/findings/", "assessment/models/")


@cache
def solver_version() -> str:
    """Return the release, with a digest of the code that a rating runs, as this process imported it."""
    names = (name for name in SOURCES if name.startswith(SOLVER_PATHS) and not name.startswith(BESIDE_THE_SOLVER))
    return f"{RELEASE}+{_digest(SOURCES[name] for name in names)}"


def code_version(function: Callable[..., Any]) -> str:
    """Return the version of a long run's task: it covers its own file, and all mechanics, assessment and design."""
    return f"{solver_version()}.{_task_digest(function)}"


@cache
def _task_digest(function: Callable[..., Any]) -> str:
    below = (source for name, source in SOURCES.items() if name.startswith(("mechanics/", "assessment/", "design/")))
    return _digest((_source_of(function), *below))


def _digest(sources: Iterable[bytes]) -> str:
    return hashlib.sha256(b"\0".join(sources)).hexdigest()[:8]


def _source_of(function: Callable[..., Any]) -> bytes:
    if function.__module__ == "__main__":  # A worker gets a script's function whole, and without its file's name.
        return b""
    path = Path(inspect.getfile(function))
    if path.is_relative_to(ROOT):
        return SOURCES[path.relative_to(ROOT).as_posix()]
    return path.read_text(encoding="utf-8").encode()
