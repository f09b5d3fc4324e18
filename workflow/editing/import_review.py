"""An import in two steps: see how the file is read and what would change, then store exactly that."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from ...catalog.changes import changes_between
from ...catalog.contents import Contents
from ...catalog.errors import CatalogError
from ...catalog.exchange.reading import read_file
from ...catalog.exchange.tables.fields import ALL_SHEET_KINDS, sheet_fields
from ...catalog.exchange.tables.incoming import ColumnReading, Incoming
from ...catalog.exchange.tables.table import SKIPPED
from ...catalog.fields import Field
from ...catalog.kinds import FAMILY, MODEL, kind_named
from ...catalog.notation.display import shown
from ...catalog.notation.quoting import located
from ...catalog.records import FamilyRecord
from ...catalog.validation import refusal, validated
from ...templates.messages import Message, joined
from ..presenting.edits import EditReport, RecordChange, record_change
from .exchange import import_incoming


@dataclass(frozen=True)
class Correction:
    key: str  # a dash leaves the column out, and none keeps what was recognised
    unit: str = ""  # in place of the heading's

    @property
    def as_option(self) -> str:
        """The correction as `--column` takes it."""
        return f"{self.key}, {self.unit}" if self.unit and self.key != SKIPPED else self.key


@dataclass(frozen=True)
class FamilyAnswer:
    name: str
    motion: str = ""
    drive: str = ""


@dataclass(frozen=True)
class ImportRequest:
    path: Path
    kind: str | None = None
    encoding: str | None = None
    include_hidden: bool = False
    corrections: Mapping[str, Correction] = field(default_factory=dict)  # by the place of a column, or by a heading
    families: Mapping[str, FamilyAnswer] = field(default_factory=dict)  # by series

    def read(self) -> Incoming:
        columns = {heading: each.as_option for heading, each in self.corrections.items()}
        return read_file(
            self.path, kind=self.kind, encoding=self.encoding, columns=columns, include_hidden=self.include_hidden
        )


@dataclass(frozen=True)
class ImportReview:
    request: ImportRequest
    columns: tuple[ColumnReading, ...]
    edit: EditReport | None  # what would change; None if the file is refused
    refusal: str | None
    # By series, the models that selection would leave out unless their family is answered.
    unplaced: Mapping[str, list[str]] = field(default_factory=dict)


def column_fields(kind: str) -> dict[str, Field]:
    """Return the fields that a column of a table of this kind can be read as, by key."""
    return sheet_fields(kind_named(kind, ALL_SHEET_KINDS))


def review_import(request: ImportRequest, *, db: Path | None = None) -> ImportReview:
    """Read the file and store nothing. The columns of a refused file are given too, so that they can be corrected."""
    columns: tuple[ColumnReading, ...] = ()
    unplaced: dict[str, list[str]] = {}

    def place(before: Contents, after: Contents) -> None:
        unplaced.update(_unplaced(before, after))
        _give_families(after, unplaced, request.families)

    try:
        incoming = request.read()
        columns = tuple(each for each in incoming.columns if each.heading or each.samples)
        edit = import_incoming(incoming, request.path, dry_run=True, approve=place, db=db)
    except CatalogError as error:
        return ImportReview(request, columns, None, str(error), unplaced)
    return ImportReview(request, columns, edit, None, unplaced)


def _unplaced(before: Contents, after: Contents) -> dict[str, list[str]]:
    """Name the imported models whose kind of motion is unknown, by their family or else by how their names begin."""
    found: dict[str, list[str]] = {}
    for name, model in after.by_name(MODEL).items():
        family = after.get(FAMILY, model.family or "")
        if model != before.get(MODEL, name) and not (family and family.motion):
            series = family.name if family else re.split(r"[- ]?\d+\D*$|[- ]\d", name)[0] or name
            found.setdefault(series, []).append(name)
    return found


def _give_families(contents: Contents, unplaced: Mapping[str, list[str]], answers: Mapping[str, FamilyAnswer]) -> None:
    for series, answer in ((series, answers[series]) for series in unplaced if series in answers):
        stored, where = contents.get(FAMILY, answer.name), FAMILY.titled(answer.name)
        given = {key: value for key, value in vars(answer).items() if value and key != "name"}
        if differing := [key for key, value in given.items() if getattr(stored, key, None) not in (None, value)]:
            cause = Message("the catalog has another; choose that, or give the family another name")
            raise CatalogError(located(where, ", ".join(differing), cause))
        family = validated(FamilyRecord, {"name": answer.name, **dict(stored or ()), **given}, where)
        contents.put(FAMILY, family)
        for name in unplaced[series]:
            contents.put(MODEL, contents.require(name, MODEL)[1].replace(family=family.name))


def confirm_import(review: ImportReview, *, db: Path | None = None) -> EditReport:
    """Store the import, unless the catalog has changed so that it would do other than the review has shown."""

    def approve(before: Contents, after: Contents) -> None:
        _give_families(after, _unplaced(before, after), review.request.families)
        then = _by_field(review.edit.changes if review.edit else ())
        now = _by_field(tuple(map(record_change, changes_between(before, after))))
        unchanged = Message("unchanged")
        if differing := [
            Message(
                "{place}: shown as {then}, and now {now}",
                place=place,
                then=then.get(place, unchanged),
                now=now.get(place, unchanged),
            )
            for place in then | now
            if then.get(place) != now.get(place)
        ]:
            raise refusal(Message("nothing was imported, since the catalog has changed after the preview"), differing)

    return import_incoming(review.request.read(), review.request.path, approve=approve, db=db)


def _by_field(changes: tuple[RecordChange, ...]) -> dict[str, str]:
    return {
        located(kind_named(change.kind).titled(change.name), value.field): joined(
            " → ", (shown(each) or Message("unknown") for each in (value.old, value.new))
        )
        for change in changes
        for value in change.values
    }
