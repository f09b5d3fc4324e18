"""An error that nobody foresaw: one line for the user, and a log to send with a report."""

import os
import platform
import shlex
import sys
import tempfile
import time
import traceback
from collections.abc import Sequence
from contextlib import suppress
from importlib.metadata import distributions
from pathlib import Path

from ...cache.files import cache_folder, remove_old

LONGEST_CAUSE = 200


def report_crash(error: BaseException, arguments: Sequence[str]) -> None:
    """Print the error's line, which names its log. Where no log can be written, print that as well."""
    packages = sorted({f"{each.name} {each.version}" for each in distributions()}, key=str.casefold)
    system = f"Python {sys.version} on {platform.platform()}"
    lines = shlex.join(["spiroid", *arguments]), "".join(traceback.format_exception(error)), system, ", ".join(packages)
    log = "\n\n".join(lines) + "\n"
    cause = traceback.format_exception_only(error)[0].strip().splitlines()[0][:LONGEST_CAUSE]
    path = _saved(log)
    if path is None:
        print(log, file=sys.stderr)
    print(f"Unexpected error: {cause}. To report it, send {path or 'the text above'}", file=sys.stderr)


def _saved(log: str) -> Path | None:
    name = f"spiroid-{time.strftime('%Y%m%d-%H%M%S')}-{os.getpid()}.log"
    for is_second_try in (False, True):
        with suppress(OSError):
            path = Path(tempfile.gettempdir() if is_second_try else cache_folder() / "logs", name)
            path.parent.mkdir(parents=True, exist_ok=True)
            with path.open("x", encoding="utf-8", errors="replace") as file:
                file.write(log)
            remove_old(cache_folder() / "logs", "*.log")
            return path
    return None
