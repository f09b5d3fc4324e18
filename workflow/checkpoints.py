"""Finished results on disk, one file each, so that an interrupted run goes on from where it stopped."""

import hashlib
import inspect
import io
import os
import pickle
import time
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

from platformdirs import user_cache_path

from spiroid.catalog.errors import CatalogError
from spiroid.catalog.files import write_atomically
from spiroid.workflow import mechanics
from spiroid.workflow.services.rating_inputs import solver_version

KEPT_DAYS = 30
_CHECKSUM_BYTES = 32


def checkpoint_folder() -> Path:
    return Path(os.environ.get("SPIROID_CACHE") or user_cache_path("spiroid", appauthor=False)) / "runs"


@cache
def code_version(function: Callable[..., Any]) -> str:
    """The solver's version, and a digest of the rest that a result rests on: all mechanics and the task's own file."""
    digest = hashlib.sha256()
    for source in (Path(inspect.getfile(function)), *sorted(Path(mechanics.__file__).parent.rglob("*.py"))):
        with suppress(OSError):  # A function typed into a console has no file.
            digest.update(source.read_text(encoding="utf-8").encode())
    return f"{solver_version()}.{digest.hexdigest()[:8]}"


def task_digest(function: Callable[..., Any], arguments: tuple[Any, ...]) -> str:
    content = io.BytesIO()
    pickler = pickle.Pickler(content, protocol=5)
    pickler.fast = True  # No memo, so equal values give equal bytes whichever objects they share.
    pickler.dump((code_version(function), function, arguments))
    return hashlib.sha256(content.getvalue()).hexdigest()


class Checkpoints:
    """Trouble with the folder never stops a run; `failure` then says why its results are not kept."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.failure: str | None = None
        with suppress(OSError):
            folder.mkdir(mode=0o700, parents=True, exist_ok=True)  # Private, since the files are unpickled.
            for path in (*folder.glob("*.result"), *folder.glob(".*.part")):
                if path.stat().st_mtime < time.time() - KEPT_DAYS * 86400:
                    path.unlink()

    def load(self, digest: str) -> Any:
        """Raises KeyError if the result is missing or damaged."""
        with suppress(OSError, pickle.UnpicklingError, AttributeError, ImportError):
            content = self._path(digest).read_bytes()
            checksum, payload = content[:_CHECKSUM_BYTES], content[_CHECKSUM_BYTES:]
            if checksum == hashlib.sha256(payload).digest():
                return pickle.loads(payload)
        raise KeyError(digest)

    def save(self, digest: str, result: object) -> None:
        payload = pickle.dumps(result)
        try:
            write_atomically(self._path(digest), hashlib.sha256(payload).digest() + payload)
        except CatalogError as error:
            self.failure = str(error)

    def _path(self, digest: str) -> Path:
        return self.folder / f"{digest}.result"
