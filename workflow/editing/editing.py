"""Changing the catalog, and its history."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ...catalog.contents import Contents
from ...catalog.errors import CatalogError
from ...catalog.exchange import assignments
from ...catalog.kinds import GEAR_PAIR, KINDS, MODEL, Kind, kind_named
from ...catalog.store.catalog import open_catalog
from ..errors import InputError
from ..presenting.edits import EditReport, edit_report


@dataclass(frozen=True)
class History:
    edits: tuple[EditReport, ...]


def _kinds(kind: str | None) -> tuple[Kind[Any], ...]:
    return (kind_named(kind),) if kind else KINDS


def set_values(
    name: str,
    values: Mapping[str, object],
    *,
    kind: str | None = None,
    new: bool = False,
    dry_run: bool = False,
    db: Path | None = None,
) -> EditReport:
    """Give `values` to the keys of the record called `name`.

    The keys are those of a model file. A number is in the unit that its key names; text may name another. None or a
    dash makes a value unknown. `kind`, such as gear-pair, tells apart records of one name. `new` adds the record.

    Returns the edit: its `id` for `revert`, its `changes` and the `affected_models`.

    >>> edit = api.set_values("RS1-60", {"mass_kg": 23})
    >>> edit.changes[0].values
    (ValueChange(field='mass_kg', old=22.5, new=23.0),)
    """
    warnings: list[str] = []

    def assign(contents: Contents) -> None:
        found = _kinds(kind)[0] if new else contents.require(name, *_kinds(kind))[0]
        warnings.extend(assignments.assign(contents, found, name, values, new=new))

    with open_catalog(db) as catalog:
        return edit_report(catalog.edit(f"set {name}", assign, dry_run=dry_run), warnings)


def remove_record(
    name: str,
    *,
    kind: str | None = None,
    error_case: str | None = None,
    parts: Sequence[str] = (),
    dry_run: bool = False,
    db: Path | None = None,
) -> EditReport:
    """Remove the record called `name`, which nothing may use, or only its `error_case` or some `parts`.

    Each of `parts` is one such as "keys.handwheel", a table such as "keys", or "parts" for all.
    `kind`, such as gear-pair, tells apart records of one name. Returns the edit, as `set_values` does.

    >>> change = api.remove_record("RS1-60", dry_run=True).changes[0]
    >>> change.action, change.kind, change.name
    ('removed', 'model', 'RS1-60')
    """

    def remove(contents: Contents) -> None:
        found, record = contents.require(name, *_kinds(kind))
        if error_case is not None:
            assignments.remove_error_case(contents, found, record, error_case)
        if parts:
            assignments.remove_parts(contents, found, record, parts)
        if not within:
            assignments.remove(contents, found, record)

    within = [*([] if error_case is None else [f"error case {error_case}"]), *parts]
    summary = f"remove {', '.join(within)} of {name}" if within else f"remove {name}"
    with open_catalog(db) as catalog:
        return edit_report(catalog.edit(summary, remove, dry_run=dry_run))


def history(name: str | None = None, *, limit: int | None = None, db: Path | None = None) -> History:
    """The catalog's edits, or those of the record called `name`. A model's include those of its gear pair.

    A renamed record keeps those that it had before. Returns at most `limit` `edits`, newest first, each as
    `set_values` gives it.

    >>> edit = api.set_values("RS1-60", {"mass_kg": 24})
    >>> [each.summary for each in api.history("RS1-60", limit=1).edits]
    ['set RS1-60']
    """
    if limit is not None and limit < 1:
        raise InputError("limit must be at least 1, not {limit}", limit=limit)
    with open_catalog(db) as catalog:
        if name is None:
            return History(tuple(map(edit_report, catalog.history(limit=limit))))
        contents = catalog.contents()
        found = contents.find(name, *KINDS)
        spelt = found[0].name_of(found[1]) if found else name
        if found and found[0] is MODEL:
            records: list[tuple[Kind[Any], str]] = [(MODEL, spelt), (GEAR_PAIR, found[1].gear_pair)]
        else:  # It may also be the name of a record that has been removed or renamed.
            records = [
                (kind, spelt if contents.get(kind, spelt) else catalog.later_name(kind, spelt, None)) for kind in KINDS
            ]
        edits = catalog.history(records, limit)
    if not found and not edits:
        raise CatalogError(contents.miss(name, *KINDS))
    return History(tuple(map(edit_report, edits)))


def revert(edit_id: int, *, dry_run: bool = False, db: Path | None = None) -> EditReport:
    """Undo the edit with the id `edit_id`. Returns the undoing, which is an edit too and can be reverted in its turn.

    >>> edit = api.set_values("RRZA-S-550", {"mass_kg": 6})
    >>> api.revert(edit.id).changes[0].values
    (ValueChange(field='mass_kg', old=6.0, new=5.0),)
    """
    with open_catalog(db) as catalog:
        return edit_report(catalog.revert(edit_id, dry_run=dry_run))
