"""Follows a record through its names. The log holds a renaming as one record removed and one added by one `set`."""

import json
import re
from collections.abc import Iterator
from dataclasses import replace
from sqlite3 import Connection
from typing import Any

from ..changes import Change, Edit
from ..errors import CatalogError
from ..kinds import MODEL, Kind
from ..names import name_key
from .queries import read_issued_sheets

_IS_NULL = "coalesce({}, 'null') = 'null'"
_ADDED, _REMOVED = _IS_NULL.format("old"), _IS_NULL.format("new")


def _renaming(connection: Connection, edit_id: int, kind: Kind[Any]) -> tuple[str, str] | None:
    """Return the old and the new name, if the edit has renamed a record of this kind."""
    source = edit_id
    while True:
        (summary,) = connection.execute("SELECT summary FROM edit WHERE id = ?", (source,)).fetchone()
        if not (reverted := re.fullmatch(r"revert (\d+)", summary)):
            break
        source = int(reverted[1])
    if not summary.startswith("set "):
        return None
    query = "SELECT name FROM change WHERE edit = ? AND kind = ? AND "
    old, new = (connection.execute(query + test, (edit_id, kind.name)).fetchall() for test in (_REMOVED, _ADDED))
    return (old[0][0], new[0][0]) if len(old) == len(new) == 1 else None


def _renamings(connection: Connection, kind: Kind[Any], name: str) -> Iterator[tuple[int, str, str]]:
    """Yield the edit, the old and the new name of each renaming from or to this name, oldest first."""
    query = f"SELECT DISTINCT edit FROM change WHERE key = ? AND kind = ? AND ({_ADDED} OR {_REMOVED}) ORDER BY edit"
    for (edit_id,) in connection.execute(query, (name_key(name), kind.name)).fetchall():
        if names := _renaming(connection, edit_id, kind):
            yield edit_id, *names


def later_name(connection: Connection, kind: Kind[Any], name: str, since: int) -> str:
    """Return what the record is called now that had this name after the edit `since`."""
    for edit_id, old, new in _renamings(connection, kind, name):
        if edit_id > since and name_key(old) == name_key(name):
            return later_name(connection, kind, new, edit_id)
    return name


def own_changes(connection: Connection, kind: Kind[Any], name: str) -> list[int]:
    """List the ids of a record's changes under all its names, without those of another record that had one of them."""
    found: list[int] = []
    before = float("inf")
    query = "SELECT id FROM change WHERE key = ? AND kind = ? AND edit >= ? AND edit < ?"
    while True:
        earlier = [each for each in _renamings(connection, kind, name) if each[0] < before]
        edit_id, old, new = earlier[-1] if earlier else (0, "", "")
        got_the_name = name_key(new) == name_key(name)
        span = (name_key(name), kind.name, edit_id + (not got_the_name), before)
        found += [each for (each,) in connection.execute(query, span)]
        if not got_the_name:
            return found
        found += [each for (each,) in connection.execute(query, (name_key(old), kind.name, edit_id, edit_id + 1))]
        name, before = old, edit_id


def under_present_names(connection: Connection, edit: Edit) -> Edit:
    """Return a logged edit as if its records had been called then what they are called now."""

    def followed(change: Change) -> Change:
        name = later_name(connection, change.kind, change.name, edit.id or 0) if change.new else change.name
        if name == change.name or len(change.kind.name_fields) > 1:
            return change
        old, new = (each and each.replace(**{change.kind.name_field: name}) for each in (change.old, change.new))
        return replace(change, name=name, old=old, new=new)

    return replace(edit, changes=tuple(map(followed, edit.changes)))


def carry_issued_sheets(connection: Connection, edit_id: int) -> None:
    """File a renamed model's datasheets under its new name. Their figures keep the name that was printed."""
    if not (names := _renaming(connection, edit_id, MODEL)):
        return
    old, new = names
    sheets = read_issued_sheets(connection)
    own, others = ([each for each in sheets if each.designation == name] for name in names)
    if own and others:
        raise CatalogError(
            "{old} cannot be called {new}: the datasheet {number} was issued for another model of that name",
            old=old,
            new=new,
            number=others[0].number,
        )
    for sheet in own:
        connection.execute(
            "UPDATE issued_sheet SET designation = ?, figures = ? WHERE serial = ? AND revision = ?",
            (new, json.dumps(sheet.filed_under(new).figures, ensure_ascii=False), sheet.serial, sheet.revision),
        )
