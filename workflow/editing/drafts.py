"""A record while it is being edited: typed texts over it, while all its other fields are left as they are."""

import secrets
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cache, cached_property
from pathlib import Path
from typing import Any

from ...catalog.changes import Change
from ...catalog.contents import Contents
from ...catalog.errors import CatalogError
from ...catalog.exchange.assignments import put_in_place_of
from ...catalog.fields import Field, record_fields
from ...catalog.kinds import GEAR_PAIR, MODEL, Kind
from ...catalog.leaves import leaves
from ...catalog.notation.display import readable
from ...catalog.parts import TABLES
from ...catalog.records import ErrorCaseRecord, ModelEntry, ModelRecord, Record
from ...catalog.store.catalog import Catalog, open_catalog
from ...templates.messages import Message
from ..presenting.edits import EditReport, ValueChange, edit_report, record_change

# A model's tables of named rows, by key.
ROW_CLASSES: dict[str, type[Record]] = {"gear.errors": ErrorCaseRecord}
ROW_CLASSES |= {f"parts.{table}": row for table, row in TABLES.items()}
ADDED, REMOVED = "added", "removed"  # what may be typed under the key of a whole row


class ChangedMeanwhileError(CatalogError):
    """The record was edited, renamed or removed elsewhere."""


@cache
def editable_fields(record_class: type[Record]) -> tuple[Field, ...]:
    """A gear pair keeps its name, and a flank loses the mark of a published variant only with its depths."""
    carried = (each for each in record_fields(record_class) if each.key != "gear.name")
    return tuple(each for each in carried if each.path[-1] != "unconfirmed_variant")


@dataclass(frozen=True)
class Draft:
    """A row's key holds the name that it has in `start`, so that it is the same row whatever name is typed."""

    start: Any  # a ModelRecord, or a record of another `kind`
    is_new: bool  # else it replaces `start` in the catalog
    origin: ModelRecord | None  # the catalog's model that it comes from, as it was then
    typed: Mapping[str, str] = field(default_factory=dict)  # by key, only where it differs from `start`
    kind: Kind[Any] = MODEL
    since: int | None = None  # the catalog's last edit when `start` was read

    @classmethod
    def of(cls, catalog: Catalog, name: str, kind: Kind[Any] = MODEL) -> "Draft":
        """Start an edit of a catalog's record."""
        since = catalog.stamp().last_edit
        record = catalog.model(name) if kind is MODEL else catalog.record(kind, name)
        return cls(record, False, record if kind is MODEL else None, {}, kind, since)

    @classmethod
    def blank(cls, kind: Kind[Any]) -> "Draft":
        """Start a new record that is no model."""
        return cls(kind.record_class.model_construct(), True, None, {}, kind)

    @property
    def is_blank(self) -> bool:
        return not self.stored_text(self.kind.name_field)

    @cached_property
    def _stored(self) -> dict[str, str]:
        return {".".join(path): readable(value) or "" for path, value in leaves(self.start).items()}

    @cached_property
    def own_fields(self) -> dict[str, Field]:
        """The fields that are in no row, by key."""
        record_class: type = type(self.start)
        return {each.key: each for each in editable_fields(record_class)}

    @cached_property
    def rows(self) -> dict[str, dict[str, Field]]:
        """The fields of each error case and part by key, under the key of the row."""
        found = {}
        for key in (*self._stored, *self.typed):
            if row := self._row_of(key):
                found[row] = next(table for table in ROW_CLASSES if row.startswith(f"{table}."))
        return {row: _row_fields(table, row.removeprefix(f"{table}.")) for row, table in found.items()}

    def _row_of(self, key: str) -> str | None:
        """Return the row that a key stands for or lies in."""
        for table, row_class in ROW_CLASSES.items() if self.kind is MODEL else ():
            if key.startswith(f"{table}."):
                row, _, last = key.rpartition(".")
                is_a_field = row != table and last in row_class.model_fields and f"{key}.name" not in self._stored
                return row if is_a_field else key
        return None

    @cached_property
    def fields(self) -> dict[str, Field]:
        return self.own_fields | {key: each for row in self.rows.values() for key, each in row.items()}

    def stored_text(self, key: str) -> str:
        return self._stored.get(key, "")

    def text(self, key: str) -> str:
        return self.typed.get(key, self.stored_text(key))

    @property
    def name(self) -> str:
        return " ".join(self.text(self.kind.name_field).split())

    def with_typed(self, texts: Mapping[str, str]) -> "Draft":
        """Take a form's texts. A field that was left alone is not read back, so it keeps the digits that it hides."""
        given = replace(self, typed={**self.typed, **texts})

        def counts(key: str, text: str) -> bool:
            if key in given.rows:
                return text == REMOVED or (text == ADDED and not self.stored_text(f"{key}.name"))
            if key not in given.fields:
                return False
            text = text.replace("\r\n", "\n").strip()
            return (text.replace(",", ".") if given.fields[key].is_number else text) != self.stored_text(key)

        return replace(self, typed={key: text for key, text in given.typed.items() if counts(key, text)})

    def with_new_row(self, table: str) -> tuple["Draft", str]:
        """Return the draft with one more row, and the key of that row."""
        row = f"{table}.+{secrets.token_hex(4)}"
        return self.with_typed({row: ADDED}), row

    def differing_keys(self, other: "Draft") -> list[str]:
        """List the fields and rows in which the forms of two drafts would differ."""
        keys = dict.fromkeys((*self.fields, *self.rows, *other.fields, *other.rows))
        return [key for key in keys if self.text(key) != other.text(key)]

    def on_the_catalog(self, catalog: Catalog) -> "Draft":
        """Put the texts on the record as it is now. If that has been removed, the draft becomes a new one."""
        if self.is_new:
            return self
        name = catalog.later_name(self.kind, self.kind.name_of(self.start), self.since)
        if not catalog.has(self.kind, name):
            return replace(self, is_new=True, origin=None)
        return Draft.of(catalog, name, self.kind).with_typed(self.typed)


def _row_fields(table: str, name: str) -> dict[str, Field]:
    placed = (replace(each, path=(*table.split("."), name, *each.path)) for each in editable_fields(ROW_CLASSES[table]))
    return {each.key: each for each in placed}


def new_size_from(record: ModelRecord) -> Draft:
    """Start a new size as a copy, without the drawing, the source and the published w_p, which are the original's.

    Its measured errors keep their figures, but are marked as copied.
    """
    errors = [case.replace(origin="copied") if case.origin == "measured" else case for case in record.gear.errors]
    gear = record.gear.replace(name=None, errors=errors)
    own = {"drawing": None, "published_wp_um": None, "source": None, "gear": gear}
    return Draft(record.replace(designation=f"{record.designation[:190]}-new", **own), True, record)


def differences(old: Record, new: Record) -> tuple[ValueChange, ...]:
    return record_change(Change(MODEL, "", old, new)).values


def sharing_the_pair(catalog: Catalog, record: ModelRecord) -> list[str]:
    """Name the other models that an edit of this one's gear changes too."""
    return [name for name in catalog.models_with_pair(record.gear.name or "") if name != record.designation]


def save_draft(draft: Draft, record: Any, *, db: Path | None = None) -> EditReport:
    """Store the `record` that `read_draft` made of the draft. A new size gets a gear pair that is named after it."""
    kind = draft.kind
    name = kind.name_of(record if draft.is_new else draft.start)

    def store(contents: Contents) -> None:
        old = None if draft.is_new else contents.get(kind, name)
        if not draft.is_new and draft.start != (contents.model(name) if old and kind is MODEL else old):
            raise ChangedMeanwhileError(
                Message("{name} has changed since it was opened, so nothing was saved", name=name)
            )
        if kind is not MODEL:
            put_in_place_of(contents, kind, old, record)
            return
        gear = record.gear.replace(name=name) if draft.is_new else record.gear
        fields = {key: value for key, value in record if key != "gear"}
        put_in_place_of(contents, MODEL, old, ModelEntry.model_validate({**fields, "gear_pair": gear.name}))
        put_in_place_of(contents, GEAR_PAIR, None if draft.is_new else draft.start.gear, gear)

    with open_catalog(db) as catalog:
        return edit_report(catalog.edit(f"{'add' if draft.is_new else 'set'} {name}", store))
