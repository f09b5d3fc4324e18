"""The catalog as its users see it: open it, then ask for records by name.

What needs SQLAlchemy (editing and the history) or Alembic is imported when it is used, so that reading starts fast.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from datetime import UTC, datetime
from pathlib import Path
from typing import Any, TypeVar, cast

from ...templates.messages import Message
from ..changes import Edit, affected_models, changes_between, undo
from ..contents import Contents
from ..errors import CatalogError
from ..integrity import settle
from ..kinds import GEAR_PAIR, MODEL, STAGE, TYPE_TEST, Kind
from ..names import name_key, natural_order
from ..records import GearRecord, ModelRecord, StageRecord
from ..type_tests import TypeTestRecord
from ..validation import R, refusal
from .database import REVISIONS, Database, database_path, driver_of
from .queries import (
    ModelLine,
    Stamp,
    StoredRating,
    read_contents,
    read_issued_sheets,
    read_ratings,
    read_record,
    read_records,
    write_rating,
)
from .register import IssuedSheet
from .renames import carry_issued_sheets, later_name, own_changes, under_present_names
from .updates import Offer, read_offers

T = TypeVar("T")


def _drafted(summary: str, before: Contents, make_changes: Callable[[Contents], object]) -> Edit:
    after = before.copy()
    make_changes(after)
    if faults := settle(before, after):
        raise refusal(Message("nothing was changed"), [str(fault) for fault in faults])
    changes = changes_between(before, after)
    return Edit(summary, changes, affected_models(changes, after))


class Catalog:
    """An open database. Names match in any case and alphabet; a miss is a CatalogError that suggests near ones."""

    def __init__(self, database: Database) -> None:
        self._database = database
        self._shared: dict[tuple[object, ...], Any] = {}

    @property
    def path(self) -> Path:
        return self._database.path

    def records(self, kind: Kind[R]) -> list[R]:
        """List all records of a kind, in the order of their names."""
        with self._database.snapshot() as connection:
            return sorted(read_records(connection, kind), key=lambda record: natural_order(kind.name_of(record)))

    def record(self, kind: Kind[R], name: str) -> R:
        return cast(R, self._one(name, kind))

    def has(self, kind: Kind[Any], name: str) -> bool:
        """Tell whether a record has this name in any case or alphabet, and not only one that looks like it."""
        with self._database.snapshot() as connection:
            return bool(name and read_records(connection, kind, name))

    def _one(self, name: str, *kinds: Kind[Any]) -> Any:
        """Read a record once until the next edit, since thousands of models ask for the same few records."""
        if (name, *kinds) not in self._shared:
            with self._database.snapshot() as connection:
                self._shared[name, *kinds] = read_record(connection, name, *kinds)
        return self._shared[name, *kinds]

    def shared(self, name: str, read: Callable[[], T]) -> T:
        """Return what `read` gives, and keep it under this name until the next edit."""
        if (name,) not in self._shared:
            self._shared[name,] = read()
        return cast(T, self._shared[name,])

    def models(self) -> list[ModelRecord]:
        with self._database.snapshot() as connection:
            pairs = {pair.name: pair for pair in read_records(connection, GEAR_PAIR)}
            models = [entry.with_gear(pairs[entry.gear_pair]) for entry in read_records(connection, MODEL)]
        return sorted(models, key=lambda model: natural_order(model.designation))

    def _select(self, query: str, *values: str) -> list[tuple[Any, ...]]:
        with self._database.snapshot() as connection:
            return connection.execute(query, values).fetchall()

    def model_lines(self) -> list[ModelLine]:
        query = f"SELECT {', '.join(ModelLine._fields)} FROM model JOIN gear_pair ON gear_pair.name = model.gear_pair"
        return sorted(map(ModelLine._make, self._select(query)), key=lambda line: natural_order(line.designation))

    def models_with_pair(self, name: str) -> list[str]:
        """Name the models that have this gear pair in either stage."""
        rows = self._select("SELECT designation FROM model WHERE ? IN (gear_pair, input_stage)", name)
        return sorted((designation for (designation,) in rows), key=natural_order)

    def stamp(self) -> Stamp:
        """Return a value that changes with each edit and each stored rating."""
        query = "SELECT (SELECT max(id) FROM edit), (SELECT created_at FROM rating ORDER BY id DESC LIMIT 1)"
        return Stamp(*self._select(query)[0])

    def model(self, designation: str) -> ModelRecord:
        with self._database.snapshot() as connection:
            entry = read_record(connection, designation, MODEL)
            model: ModelRecord = entry.with_gear(read_record(connection, entry.gear_pair, GEAR_PAIR))
        return model

    def input_stage(self, name: str) -> GearRecord | StageRecord:
        """Return the gear pair or saved stage that a model's `input_stage` names."""
        return cast(GearRecord | StageRecord, self._one(name, GEAR_PAIR, STAGE))

    def type_tests(self, designation: str | None = None) -> list[TypeTestRecord]:
        """List all type tests, or those of one model."""
        wanted = None if designation is None else self._one(designation, MODEL).designation
        return [test for test in self.records(TYPE_TEST) if wanted in (None, test.model)]

    def tests_of(self, designation: str) -> tuple[TypeTestRecord, ...]:
        """Return the type tests of a designation, which the catalog need not have. All tests are read once."""
        if (TYPE_TEST,) not in self._shared:
            by_model = self._shared[TYPE_TEST,] = {}
            for test in self.records(TYPE_TEST):
                by_model.setdefault(name_key(test.model), []).append(test)
        return tuple(self._shared[TYPE_TEST,].get(name_key(designation), ()))

    def contents(self) -> Contents:
        """Return a copy of all records as of one moment. Changing it stores nothing."""
        with self._database.snapshot() as connection:
            return read_contents(connection)

    def offers(self) -> list[Offer]:
        """List the shipped records that are newer than this catalog's."""
        with self._database.snapshot() as connection:
            return list(read_offers(connection))

    def edit(self, summary: str, make_changes: Callable[[Contents], object], *, dry_run: bool = False) -> Edit:
        """Let `make_changes` work on the contents, check them, then store and log the difference: all or nothing."""
        if dry_run:
            return _drafted(summary, self.contents(), make_changes)
        from .history import log_edit
        from .rows import write_changes

        with self._database.transaction() as connection:
            edit = _drafted(summary, read_contents(driver_of(connection)), make_changes)
            self._shared.clear()
            write_changes(connection, edit.changes)
            if edit.changes:
                edit = log_edit(connection, edit)
                carry_issued_sheets(driver_of(connection), edit.id or 0)
            return edit

    def history(self, records: Sequence[tuple[Kind[Any], str]] = (), limit: int | None = None) -> list[Edit]:
        """List the edits, newest first; with `records`, given by kind and name, only their changes to those."""
        from .history import read_edits

        with self._database.transaction(write=False) as connection:
            ids = [each for record in records for each in own_changes(driver_of(connection), *record)]
            return read_edits(connection, ids if records else None, limit)

    def later_name(self, kind: Kind[Any], name: str, since: int | None) -> str:
        """Return what the record is called now that had this name after the edit `since`."""
        with self._database.snapshot() as connection:
            return later_name(connection, kind, name, since or 0)

    def revert(self, edit_id: int, *, dry_run: bool = False) -> Edit:
        """Undo an edit with a new one. Refused if a later edit has changed the same values."""
        from .history import read_edit

        with self._database.transaction(write=False) as connection:
            edit = under_present_names(driver_of(connection), read_edit(connection, edit_id))
        return self.edit(f"revert {edit_id}", lambda contents: undo(edit, contents), dry_run=dry_run)

    def save_rating(
        self, designation: str, input_hash: str, solver_version: str, inputs: dict[str, Any], result: dict[str, Any]
    ) -> None:
        """Store a rating in place of the model's one with the same hash. Only its latest few are kept."""
        with self._database.plain_transaction() as connection:
            stored = read_record(connection, designation, MODEL).designation
            write_rating(
                connection, StoredRating(stored, input_hash, solver_version, inputs, result, datetime.now(UTC))
            )

    def ratings(self, designation: str) -> list[StoredRating]:
        """List a model's stored ratings, newest first."""
        with self._database.snapshot() as connection:
            return read_ratings(connection, read_record(connection, designation, MODEL).designation)

    def rated_designations(self) -> set[str]:
        """Name the models that have a stored rating, current or stale."""
        return {name for (name,) in self._select("SELECT DISTINCT designation FROM rating")}

    def all_ratings(self) -> dict[str, list[StoredRating]]:
        """Return the ratings by designation, newest first. A model that has none is absent."""
        by_model: dict[str, list[StoredRating]] = {}
        with self._database.snapshot() as connection:
            for rating in read_ratings(connection):
                by_model.setdefault(rating.designation, []).append(rating)
        return by_model

    def issued_sheets(self) -> list[IssuedSheet]:
        """Return the register of datasheets, by number and revision."""
        with self._database.snapshot() as connection:
            return read_issued_sheets(connection)

    def register(self, sheets: Sequence[IssuedSheet], *, after: Sequence[IssuedSheet]) -> None:
        """Enter the sheets for good. `after` is the register from which they were numbered."""
        from .rows import write_issued_sheets

        with self._database.transaction() as connection:
            if read_issued_sheets(driver_of(connection)) != list(after):
                raise CatalogError("another datasheet was issued in the meantime; nothing was written, so try again")
            write_issued_sheets(connection, sheets)

    def copy_to(self, path: Path) -> None:
        """Write all that the database holds, as of one moment, to a file that `restore` takes."""
        from .whole_copy import write_copy

        write_copy(self._database, path)

    def restore(self, path: Path, *, replace: bool, dry_run: bool) -> tuple[Edit, list[str]]:
        """Become the catalog in the file at `path`. Return the changes of the records, and what the user must know."""
        from .whole_copy import restore

        self._shared.clear()
        return restore(self._database, path, replace=replace, dry_run=dry_run)


@contextmanager
def open_catalog(path: Path | None = None) -> Iterator[Catalog]:
    """Open `path`, else SPIROID_DB, else the user's own catalog. A new one is filled with the shipped records."""
    database = Database(database_path(path))
    with database.snapshot() as connection:
        revision = database.revision(connection)
    if revision == REVISIONS[-1]:
        yield Catalog(database)
        return
    from .upgrade import upgraded

    with upgraded(database, revision):
        yield Catalog(database)
