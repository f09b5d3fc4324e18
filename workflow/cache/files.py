"""Files that only save time. One that is missing or damaged is made again, and none is needed."""

import hashlib
import os
import secrets
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from platformdirs import user_cache_path

KEPT_DAYS = 30
_CHECKSUM_BYTES = 32


def cache_folder() -> Path:
    return Path(os.environ.get("SPIROID_CACHE") or user_cache_path("spiroid", appauthor=False))


def code_folder() -> Path:
    """Return the folder of the solver's machine code."""
    named = os.environ.get("NUMBA_CACHE_DIR")
    return Path(named, "spiroid") if named else cache_folder() / "code"


def read_kept(path: Path) -> bytes | None:
    """Return what `keep` has written, or None if it is missing or damaged."""
    with suppress(OSError):
        content = path.read_bytes()
        if content[:_CHECKSUM_BYTES] == hashlib.sha256(content[_CHECKSUM_BYTES:]).digest():
            return content[_CHECKSUM_BYTES:]
    return None


def keep(path: Path, payload: bytes) -> None:
    """Write the file in one step, with a checksum. Raise OSError if that fails."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{secrets.token_hex(6)}.part")
    try:
        draft.write_bytes(hashlib.sha256(payload).digest() + payload)
        draft.replace(path)
    finally:
        with suppress(OSError):
            draft.unlink()


def remove_old(folder: Path, pattern: str) -> None:
    """Remove the files of this pattern, and the drafts of killed processes, that are older than `KEPT_DAYS`."""
    with suppress(OSError):
        for path in (*folder.glob(pattern), *folder.glob(".*.part")):
            if path.stat().st_mtime < time.time() - KEPT_DAYS * 86400:
                path.unlink()


def can_write(folder: Path) -> bool:
    """Try it, since on Windows `os.access` does not know the folder's rights."""
    with suppress(OSError):
        keep(probe := folder / f".{secrets.token_hex(6)}.part", b"")
        probe.unlink()
        return True
    return False


@contextmanager
def claim(path: Path) -> Iterator[bool]:
    """Yield whether no other process holds this lock. It ends with its process; where there is none, all go ahead."""
    from filelock import FileLock, Timeout

    lock, is_free = FileLock(path, blocking=False), True
    try:
        if can_write(path.parent) and (not path.exists() or (path.is_file() and os.access(path, os.W_OK))):
            lock.acquire()
    except Timeout:
        is_free = False
    except (OSError, NotImplementedError):
        pass
    try:
        yield is_free
    finally:
        lock.release()
