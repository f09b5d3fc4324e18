"""The log of edits: each keeps every record that it touched, before and after."""

import getpass
from collections.abc import Sequence
from dataclasses import replace
from datetime import UTC, datetime
from typing import Any

from sqlalchemy import Connection, Row, insert, select, true

from ...templates.messages import Message
from ..changes import Change, Edit
from ..errors import CatalogError
from ..kinds import kind_named
from ..names import name_key
from ..validation import validated
from .tables import METADATA

_EDITS, _CHANGES = METADATA.tables["edit"], METADATA.tables["change"]
_READ_FROM_WORDS = ("origin", "outcome")
_LARGEST_ID = 2**63 - 1


def _user() -> str | None:
    try:
        return getpass.getuser()
    except (OSError, KeyError, ImportError):  # No account name, as in some containers.
        return None


def log_edit(connection: Connection, edit: Edit) -> Edit:
    made_at, user = datetime.now(UTC).replace(microsecond=0), _user()
    summary = edit.summary.encode(errors="replace").decode()  # A file's name need not be valid Unicode.
    stored = connection.execute(insert(_EDITS).values(made_at=made_at.isoformat(), user=user, summary=summary))
    rows = [
        {
            "edit": stored.lastrowid,
            "kind": change.kind.name,
            "name": change.name,
            "key": name_key(change.name),
            "old": change.old and change.old.model_dump(mode="json", exclude_none=True),
            "new": change.new and change.new.model_dump(mode="json", exclude_none=True),
        }
        for change in edit.changes
    ]
    connection.execute(insert(_CHANGES), rows)
    return replace(edit, id=stored.lastrowid, made_at=made_at, user=user)


def _edit(connection: Connection, row: Row[Any], wanted: Any) -> Edit:
    changes, place = [], Message("edit {id}", id=row.id)
    for change in connection.execute(select(_CHANGES).where(_CHANGES.c.edit == row.id, wanted).order_by(_CHANGES.c.id)):
        kind = kind_named(change.kind)
        old, new = (data and validated(kind.record_class, data, place) for data in (change.old, change.new))
        logged = (item for data in (change.old, change.new) if data for item in (data, *data.get("errors", ())))
        is_earlier = not any(key in item for item in logged for key in _READ_FROM_WORDS)
        unlogged = _READ_FROM_WORDS if is_earlier else ()
        changes.append(Change(kind, change.name, old, new, unlogged))
    return Edit(row.summary, tuple(changes), id=row.id, made_at=datetime.fromisoformat(row.made_at), user=row.user)


def read_edits(connection: Connection, change_ids: Sequence[int] | None, limit: int | None) -> list[Edit]:
    wanted = true() if change_ids is None else _CHANGES.c.id.in_(change_ids)
    query = select(_EDITS).where(_EDITS.c.id.in_(select(_CHANGES.c.edit).where(wanted))).order_by(_EDITS.c.id.desc())
    return [_edit(connection, row, wanted) for row in connection.execute(query).all()[:limit]]


def read_edit(connection: Connection, edit_id: int) -> Edit:
    if 0 < edit_id <= _LARGEST_ID and (row := connection.execute(select(_EDITS).where(_EDITS.c.id == edit_id)).first()):
        return _edit(connection, row, true())
    raise CatalogError("the history has no edit {edit_id}", edit_id=edit_id)
