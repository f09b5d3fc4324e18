"""The catalog as its users see it: open it, then ask for records by name."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from sqlalchemy import Connection

from spiroid.catalog.changes import Edit, affected_models, changes_between, undo
from spiroid.catalog.contents import Contents
from spiroid.catalog.database import REVISIONS, Database, database_path
from spiroid.catalog.errors import CatalogError
from spiroid.catalog.evidence import CompetitorRecord, TypeTestRecord, WaiverRecord
from spiroid.catalog.history import log_edit, read_edit, read_edits
from spiroid.catalog.integrity import settle
from spiroid.catalog.kinds import COMPETITOR, FAMILY, GEAR_PAIR, KINDS, MATERIAL, MODEL, STAGE, TYPE_TEST, WAIVER, Kind
from spiroid.catalog.names import NameIndex, natural_order
from spiroid.catalog.ratings import StoredRating, read_ratings, write_rating
from spiroid.catalog.records import FamilyRecord, GearRecord, MaterialRecord, ModelRecord, StageRecord
from spiroid.catalog.rows import delete_records, read_names, read_records, write_records
from spiroid.catalog.validation import R, refusal


def _fetch(connection: Connection, name: str, *kinds: Kind[Any]) -> Any:
    """The record of this name in the first kind that has it; look-alikes count only when nothing is spelt so."""
    for kind in kinds:
        if found := read_records(connection, kind, name):
            return found[0]
    index = NameIndex(stored for kind in kinds for stored in read_names(connection, kind))
    if spelling := index.find(name):
        return _fetch(connection, spelling, *kinds)
    raise CatalogError(f"no {' or '.join(kind.label for kind in kinds)} {name!r} in the catalog{index.suggest(name)}")


def _read_contents(connection: Connection) -> Contents:
    return Contents({kind: read_records(connection, kind) for kind in KINDS})


class Catalog:
    """An open database. Names match in any case and alphabet; a miss is a CatalogError that suggests near ones."""

    def __init__(self, database: Database) -> None:
        self._database = database
        self._shared: dict[tuple[object, ...], Any] = {}

    @property
    def path(self) -> Path:
        return self._database.path

    def _all(self, kind: Kind[R]) -> list[R]:
        with self._database.transaction() as connection:
            return sorted(read_records(connection, kind), key=lambda record: natural_order(kind.name_of(record)))

    def _one(self, name: str, *kinds: Kind[Any]) -> Any:
        """Remembered until the next edit, since thousands of models ask for the same few records."""
        if (name, *kinds) not in self._shared:
            with self._database.transaction() as connection:
                self._shared[name, *kinds] = _fetch(connection, name, *kinds)
        return self._shared[name, *kinds]

    def models(self) -> list[ModelRecord]:
        with self._database.transaction() as connection:
            pairs = {pair.name: pair for pair in read_records(connection, GEAR_PAIR)}
            models = [entry.with_gear(pairs[entry.gear_pair]) for entry in read_records(connection, MODEL)]
        return sorted(models, key=lambda model: natural_order(model.designation))

    def model(self, designation: str) -> ModelRecord:
        with self._database.transaction() as connection:
            entry = _fetch(connection, designation, MODEL)
            model: ModelRecord = entry.with_gear(_fetch(connection, entry.gear_pair, GEAR_PAIR))
        return model

    def gear_pairs(self) -> list[GearRecord]:
        return self._all(GEAR_PAIR)

    def gear_pair(self, name: str) -> GearRecord:
        pair: GearRecord = self._one(name, GEAR_PAIR)
        return pair

    def families(self) -> list[FamilyRecord]:
        return self._all(FAMILY)

    def family(self, name: str) -> FamilyRecord:
        family: FamilyRecord = self._one(name, FAMILY)
        return family

    def materials(self) -> list[MaterialRecord]:
        return self._all(MATERIAL)

    def material(self, name: str) -> MaterialRecord:
        material: MaterialRecord = self._one(name, MATERIAL)
        return material

    def stages(self) -> list[StageRecord]:
        return self._all(STAGE)

    def stage(self, name: str) -> StageRecord:
        stage: StageRecord = self._one(name, STAGE)
        return stage

    def input_stage(self, name: str) -> GearRecord | StageRecord:
        """The gear pair or saved stage that a model's `input_stage` names."""
        stage: GearRecord | StageRecord = self._one(name, GEAR_PAIR, STAGE)
        return stage

    def type_tests(self, designation: str | None = None) -> list[TypeTestRecord]:
        """All type tests, or those of one model."""
        wanted = None if designation is None else self._one(designation, MODEL).designation
        return [test for test in self._all(TYPE_TEST) if wanted in (None, test.model)]

    def competitors(self) -> list[CompetitorRecord]:
        return self._all(COMPETITOR)

    def waivers(self) -> list[WaiverRecord]:
        return self._all(WAIVER)

    def contents(self) -> Contents:
        """A copy of all records as of one moment. Changing it stores nothing."""
        with self._database.transaction() as connection:
            return _read_contents(connection)

    def edit(self, summary: str, make_changes: Callable[[Contents], object], *, dry_run: bool = False) -> Edit:
        """Let `make_changes` work on the contents, check them, then store and log the difference: all or nothing."""
        with self._database.transaction(write=not dry_run) as connection:
            before = _read_contents(connection)
            after = before.copy()
            make_changes(after)
            if faults := settle(before, after):
                raise refusal("nothing was changed", [str(fault) for fault in faults])
            changes = changes_between(before, after)
            edit = Edit(summary, changes, affected_models(changes, after))
            if dry_run or not changes:
                return edit
            for kind in KINDS:
                own = [change for change in changes if change.kind is kind]
                delete_records(connection, kind, [change.name for change in own if change.new is None])
                write_records(connection, kind, [change.new for change in own if change.new is not None])
            self._shared.clear()
            return log_edit(connection, edit)

    def save_stage(self, stage: StageRecord) -> Edit:
        """Add the stage, or replace the one of its name."""
        return self.edit(f"save stage {stage.name}", lambda contents: contents.put(STAGE, stage))

    def save_waiver(self, waiver: WaiverRecord) -> Edit:
        return self.edit(f"waive {waiver.rule} for {waiver.model}", lambda contents: contents.put(WAIVER, waiver))

    def remove_waiver(self, waiver: WaiverRecord) -> Edit:
        summary = f"withdraw the waiver of {waiver.rule} for {waiver.model}"
        return self.edit(summary, lambda contents: contents.remove(WAIVER, WAIVER.name_of(waiver)))

    def history(self, names: Sequence[str] = (), limit: int | None = None) -> list[Edit]:
        """Edits, newest first; with `names`, only their changes to the records so named."""
        with self._database.transaction() as connection:
            return read_edits(connection, names=names, limit=limit)

    def revert(self, edit_id: int, *, dry_run: bool = False) -> Edit:
        """Undo an edit with a new one. Refused if a later edit has changed the same values."""
        with self._database.transaction() as connection:
            edit = read_edit(connection, edit_id)
        return self.edit(f"revert {edit_id}", lambda contents: undo(edit, contents), dry_run=dry_run)

    def save_rating(
        self, designation: str, input_hash: str, solver_version: str, inputs: dict[str, Any], result: dict[str, Any]
    ) -> None:
        """Replaces the model's rating with the same hash, and keeps only its latest few."""
        with self._database.transaction(write=True) as connection:
            stored = _fetch(connection, designation, MODEL).designation
            write_rating(
                connection, StoredRating(stored, input_hash, solver_version, inputs, result, datetime.now(UTC))
            )

    def ratings(self, designation: str) -> list[StoredRating]:
        """A model's stored ratings, newest first."""
        with self._database.transaction() as connection:
            return read_ratings(connection, _fetch(connection, designation, MODEL).designation)

    def all_ratings(self) -> dict[str, list[StoredRating]]:
        """Ratings by designation, newest first. A model that has none is absent."""
        by_model: dict[str, list[StoredRating]] = {}
        with self._database.transaction() as connection:
            for rating in read_ratings(connection):
                by_model.setdefault(rating.designation, []).append(rating)
        return by_model


@contextmanager
def open_catalog(path: Path | None = None) -> Iterator[Catalog]:
    """Open `path`, else SPIROID_DB, else the user's own catalog. A new one is filled with the shipped records."""
    with closing(Database(database_path(path))) as database:
        with database.transaction() as connection:
            revision = database.revision(connection)
        if revision != REVISIONS[-1]:
            from spiroid.catalog.migrations.upgrade import upgrade

            upgrade(database)
        yield Catalog(database)
