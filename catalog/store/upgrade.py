"""Brings a catalog's schema up to date, after making a copy of it."""

import errno
import filecmp
import os
import re
import shutil
import sqlite3
import sys
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from difflib import get_close_matches
from importlib import import_module
from itertools import count
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from alembic.migration import MigrationContext
from alembic.operations import Operations
from sqlalchemy import Connection

from ...templates.messages import Message
from ..errors import CatalogError
from ..kinds import COMPETITOR, FAMILY, FLANGE, GEAR_PAIR, MATERIAL, MODEL, TYPE_TEST, Kind
from ..shipped import shipped_records
from .database import APPLICATION_ID, MIGRATIONS, REVISIONS, Database, ReadOnlyError, catalog_header, driver_of
from .queries import read_names
from .rows import write_records
from .tables import METADATA

BACKUPS_KEPT = 2  # of each schema
_SEAL = int.from_bytes(b"BKUP")


def sealed_copy(source: Path, target: Path) -> None:
    """Copy a catalog and seal the copy: its `user_version` is tied to its change counter, so any later write shows."""
    target.touch(0o600, exist_ok=False)
    with closing(sqlite3.connect(source)) as old, closing(sqlite3.connect(target)) as new:
        old.backup(new)
    if header := catalog_header(target):
        with closing(sqlite3.connect(target)) as new:
            new.execute(f"PRAGMA user_version = {(header.change_counter + 1) ^ _SEAL}")


def is_sealed(path: Path) -> bool:
    header = catalog_header(path)
    return header is not None and header.user_version == header.change_counter ^ _SEAL and not path.is_symlink()


def _copy_permissions(source: Path, target: Path) -> None:
    """Copy what the system allows: only an administrator gives a file away, and some network folders have no modes."""
    status = source.stat()
    for owner in (-1, status.st_uid) if hasattr(os, "chown") else ():
        with suppress(OSError):
            os.chown(target, owner, status.st_gid)
    with suppress(OSError):
        shutil.copystat(source, target)  # On Linux, the access list too.
        os.utime(target)


def _own_backups(path: Path, revision: str) -> list[Path]:
    """List the backups that were made here and never changed since, newest first. Any other file is the user's."""
    pattern = re.compile(rf"{re.escape(path.name)}\.schema-{revision}(-\d+)?\.bak")
    found = [other for other in path.parent.iterdir() if pattern.fullmatch(other.name) and is_sealed(other)]
    return sorted(found, key=lambda other: other.stat().st_mtime_ns, reverse=True)


def back_up(path: Path, revision: str) -> Path:
    """Copy the catalog, whose write lock the caller holds. An equal backup is reused, so failures add none."""
    path = Path(os.path.realpath(path))
    draft = path.with_name(f".{path.name}.schema-{revision}.part")
    try:
        try:
            draft.unlink(missing_ok=True)  # Left by a killed process.
            sealed_copy(path, draft)
            earlier = _own_backups(path, revision)
            if equal := next((other for other in earlier if filecmp.cmp(other, draft, shallow=False)), None):
                return equal
            _copy_permissions(path, draft)
            names = (f"{path.name}.schema-{revision}{f'-{number}' if number else ''}.bak" for number in count())
            backup = draft.rename(next(free for free in map(path.with_name, names) if not os.path.lexists(free)))
        finally:
            with suppress(OSError):
                draft.unlink()
    except (OSError, sqlite3.Error) as error:
        denied = getattr(error, "errno", None) in (errno.EACCES, errno.EPERM, errno.EROFS)
        cause = Message(
            "the database {path} needs an upgrade, but its backup in {folder} failed: {cause}",
            path=path,
            folder=path.parent,
            cause=error,
        )
        raise (ReadOnlyError if denied else CatalogError)(cause) from None
    for old in earlier[BACKUPS_KEPT - 1 :]:
        with suppress(OSError):
            old.unlink()
    return backup


_TRIED = 20  # of the names in one folder
_SHIPPED_SINCE: dict[Kind[Any], str] = {
    **dict.fromkeys((FAMILY, MATERIAL, GEAR_PAIR, MODEL), "0001"),
    **dict.fromkeys((TYPE_TEST, COMPETITOR), "0002"),
    FLANGE: "0005",
}


def _near_names(path: Path) -> list[Path]:
    """List the similar names in the same folder, the nearest first."""
    try:
        others = [other for other in path.parent.iterdir() if other.name != path.name and other.suffix != ".bak"]
    except OSError:
        return []
    # Without the suffix, which would make any two catalogs look alike.
    close = get_close_matches(path.stem.casefold(), {other.stem.casefold() for other in others}, _TRIED)
    return [other for stem in close for other in others if other.stem.casefold() == stem]


def _with_one_slip(path: Path) -> Iterator[Path]:
    yield from _near_names(path)
    for folder in path.parents:
        yield from (other / path.relative_to(folder) for other in _near_names(folder))


def _near_catalog(path: Path) -> Path | None:
    """Find a catalog whose path differs a little in the file's name, or in one folder's."""
    return next((other for other in _with_one_slip(path) if catalog_header(other) and not other.samefile(path)), None)


def migrate(connection: Connection, target: str) -> None:
    """Run the revisions after the database's own up to `target`, inside the caller's transaction."""
    context = MigrationContext.configure(connection, opts={"target_metadata": METADATA})  # for its naming convention
    current = context.get_current_revision() or ""
    with Operations.context(context):
        # Alembic's own loader would run a script outside its package, where it cannot import its neighbours.
        for revision, module in MIGRATIONS.items():
            if current < revision <= target:
                import_module(f".migrations.{module}", __package__).upgrade()
    connection.exec_driver_sql(
        "CREATE TABLE IF NOT EXISTS alembic_version "
        "(version_num VARCHAR(32) NOT NULL, CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num))"
    )
    connection.exec_driver_sql("DELETE FROM alembic_version")
    connection.exec_driver_sql("INSERT INTO alembic_version VALUES (?)", (target,))
    connection.exec_driver_sql(f"PRAGMA application_id = {APPLICATION_ID}")


def _bring_up_to_date(connection: Connection, revision: str | None, path: Path) -> None:
    migrate(connection, REVISIONS[-1])
    # The shipped records of a kind come with the revision that made its table.
    for kind, made_in in _SHIPPED_SINCE.items():
        if (revision or "") < made_in:
            models = read_names(driver_of(connection), MODEL)
            records = shipped_records(kind)
            write_records(connection, kind, [each for each in records if kind is not TYPE_TEST or each.model in models])
    if broken := connection.exec_driver_sql("PRAGMA foreign_key_check").first():
        raise CatalogError(
            "the database {path} was not upgraded: table {name} has a broken link", path=path, name=broken[0]
        )


def _creation_notice(path: Path) -> str:
    near = _near_catalog(path)
    return f"Made a new catalog with the shipped models: {path}" + (f"\nDid you mean {near}?" if near else "")


def _upgrade_notice(path: Path, backup: Path) -> str:
    return (
        f"Upgraded the catalog {path}. Earlier versions of spiroid can open only its backup, {backup}\n"
        "To see whether newer data is shipped for it: spiroid update"
    )


def _upgrade_in_place(database: Database) -> None:
    """Upgrade in one transaction, so that a second process waits and then finds the work done."""
    # With foreign keys on, a batch migration would delete the children of each table that it rebuilds.
    with database.transaction(foreign_keys=False) as connection:
        revision = database.revision(driver_of(connection))
        if revision == REVISIONS[-1]:
            return
        # A first write, so that a user who may only read fails here and leaves no backup.
        connection.exec_driver_sql(f"PRAGMA application_id = {APPLICATION_ID}")
        backup = back_up(database.path, revision) if revision else None
        _bring_up_to_date(connection, revision, database.path)
    print(_upgrade_notice(database.path, backup) if backup else _creation_notice(database.path), file=sys.stderr)


@contextmanager
def upgraded_copy(database: Database) -> Iterator[Database]:
    """Yield a temporary copy in the latest schema, and leave the file as it is."""
    with TemporaryDirectory() as folder:
        copy = Database(Path(folder) / "catalog.sqlite")
        with database.snapshot() as source, closing(sqlite3.connect(copy.path)) as target:
            revision = database.revision(source)
            source.backup(target)
        with copy.transaction(foreign_keys=False) as connection:
            _bring_up_to_date(connection, revision, database.path)
        yield copy


@contextmanager
def upgraded(database: Database, revision: str | None) -> Iterator[None]:
    """Create or upgrade the database. An old one that may not be written is read through an upgraded copy."""
    with ExitStack() as stack:
        try:
            _upgrade_in_place(database)
        except ReadOnlyError:
            if revision is None:
                raise
            database.stand_in = stack.enter_context(upgraded_copy(database)).path
        yield
