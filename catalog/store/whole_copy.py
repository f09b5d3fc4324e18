"""The export that holds everything, which is a database of its own, and its restoring."""

import sqlite3
from collections.abc import Sequence
from datetime import UTC, datetime
from pathlib import Path
from tempfile import TemporaryDirectory

from ...templates.messages import Message
from ..changes import Edit, affected_models, changes_between
from ..errors import CatalogError
from ..files import write_atomically
from .database import REVISIONS, Database, catalog_header, driver_of
from .queries import read_contents, read_issued_sheets
from .register import IssuedSheet
from .rows import write_issued_sheets
from .tables import METADATA
from .upgrade import back_up, is_sealed, sealed_copy, upgraded_copy


def write_copy(database: Database, path: Path) -> None:
    """Replace an earlier export, but no catalog that has been worked in: its register may be the only one."""
    if catalog_header(path) and not is_sealed(path.resolve()):
        raise CatalogError("{path} is a catalog that has been worked in; export to another file", path=path)
    # SQLite's backup is of one moment by itself. The snapshot takes no lock, and only words the errors.
    with TemporaryDirectory() as folder, database.snapshot():
        sealed_copy(database.stand_in or database.path, copy := Path(folder) / "copy.sqlite")
        content = copy.read_bytes()
    write_atomically(path, content)


def restore(database: Database, path: Path, *, replace: bool, dry_run: bool) -> tuple[Edit, list[str]]:
    """Put the export's records, history, ratings and register in place of the catalog's, in one transaction."""
    if not catalog_header(path):
        raise CatalogError("{path} is not an export of a whole catalog, or cannot be read", path=path)
    with (export := Database(path)).snapshot() as source:
        if source.execute("PRAGMA quick_check").fetchall() != [("ok",)]:
            raise CatalogError("{path} is damaged; nothing was restored", path=path)
    with (
        upgraded_copy(export) as copy,
        copy.snapshot() as source,
        database.transaction(write=not dry_run, foreign_keys=False) as connection,
    ):
        target, restored = driver_of(connection), read_issued_sheets(source)
        last_edit, issued = _last_edit(target), read_issued_sheets(target)
        if (last_edit or issued) and not replace:
            raise CatalogError(
                "{path} is a whole catalog, and would replace this one's records and history; give --replace, or "
                "restore it into a new file with --db",
                path=path,
            )
        later, contents = _issued_since(restored, issued, path), read_contents(source)
        changes = changes_between(read_contents(target), contents)
        warnings: list[str] = [_register_warning(restored, later)]
        if not dry_run:
            if last_edit or issued:
                backup = back_up(database.path, REVISIONS[-1])
                warnings.append(Message("the catalog as it was is kept in {path}", path=backup))
            _replace_rows(source, target)
            if later:
                write_issued_sheets(connection, later)
            if last_edit:  # A running server tells versions by the edit's number, so none may come a second time.
                mark = max(last_edit, _last_edit(target)) + 1, datetime.now(UTC).isoformat(), "restore"
                target.execute("INSERT INTO edit (id, made_at, summary) VALUES (?, ?, ?)", mark)
    return Edit(f"restore {path.name}", changes, affected_models(changes, contents)), warnings


def _last_edit(connection: sqlite3.Connection) -> int:
    return connection.execute("SELECT max(id) FROM edit").fetchone()[0] or 0


def _replace_rows(source: sqlite3.Connection, target: sqlite3.Connection) -> None:
    for name, table in METADATA.tables.items():
        columns, places = ", ".join(f'"{each.name}"' for each in table.columns), ", ".join("?" * len(table.columns))
        target.execute(f'DELETE FROM "{name}"')
        rows = source.execute(f'SELECT {columns} FROM "{name}" ORDER BY rowid')
        target.executemany(f'INSERT INTO "{name}" ({columns}) VALUES ({places})', rows)


def _issued_since(restored: Sequence[IssuedSheet], issued: Sequence[IssuedSheet], path: Path) -> list[IssuedSheet]:
    """Return the present register's sheets that the export lacks, under the names that their numbers have there."""
    known = {(sheet.serial, sheet.revision): sheet for sheet in restored}
    names = {sheet.serial: sheet.designation for sheet in restored}
    later = []
    for sheet in (each.filed_under(names.get(each.serial, each.designation)) for each in issued):
        is_renumbered = sheet.serial not in names and sheet.designation in names.values()
        if is_renumbered or known.get((sheet.serial, sheet.revision), sheet) != sheet:
            raise CatalogError(
                "the register in {path} contradicts this catalog's {number}; restore it into a new catalog",
                path=path,
                number=sheet.number,
            )
        if (sheet.serial, sheet.revision) not in known:
            later.append(sheet)
    return later


def _register_warning(restored: Sequence[IssuedSheet], later: Sequence[IssuedSheet]) -> Message:
    if later:
        numbers = ", ".join(dict.fromkeys(sheet.number for sheet in later))
        return Message("the register keeps what was issued after this export: {numbers}", numbers=numbers)
    return Message(
        "the register now has {count} numbers; any that were issued elsewhere since the export would be given again",
        count=len({sheet.serial for sheet in restored}),
    )
