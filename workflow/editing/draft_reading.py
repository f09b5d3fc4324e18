"""Makes a record of a draft, with the readers and checks of `set`, and finds all its faults at once."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from pydantic import ValidationError

from ...catalog.errors import CatalogError
from ...catalog.exchange.assignments import following_their_steps
from ...catalog.exchange.resolving import ResolvedModel, resolve_record
from ...catalog.exchange.tables.cells import read_cell, readings_in, stored_value
from ...catalog.exchange.tables.headings import Slot
from ...catalog.fields import Field, FieldPath
from ...catalog.geometry_checks import Impossibility, impossible_geometry
from ...catalog.kinds import GEAR_PAIR, LINKS, MODEL, TYPE_TEST, Kind
from ...catalog.leaves import Leaves, updated
from ...catalog.load_cycles import require_temperatures
from ...catalog.names import name_key
from ...catalog.notation.numbers import not_a_number
from ...catalog.part_checks import impossible_parts
from ...catalog.parts import PartsRecord
from ...catalog.records import GearRecord, ModelRecord, Record
from ...catalog.store.catalog import Catalog
from ...catalog.validation import R, faults
from ...templates.messages import Message, Refusal
from ..assessment.findings.slips import new_slips
from .drafts import REMOVED, ROW_CLASSES, Draft


@dataclass
class DraftReading:
    faults: dict[str, str] = field(default_factory=dict)  # by the key of a field, a row or a table; else under ""
    converted: dict[str, Any] = field(default_factory=dict)  # the fields that were typed in another unit
    sketch: Any = None  # what could be read, with the rest unknown
    record: Any = None  # None while there are faults
    model: ResolvedModel | None = None  # that record, if it is a model

    def blame(self, found: Iterable[Impossibility], prefix: str = "") -> None:
        for each in found:
            for key in each.fields:
                self.faults.setdefault(prefix + key, each.cause)


def read_draft(catalog: Catalog, draft: Draft) -> DraftReading:
    """Make a record of the draft, or find the cause for each field that prevents it."""
    reading = DraftReading()
    is_removed = {key for row, own in draft.rows.items() if draft.typed.get(row) == REMOVED for key in own}
    typed = {key: text for key, text in draft.typed.items() if key in draft.fields and key not in is_removed}
    values = {draft.fields[key].path: _value(draft.fields[key], text, reading) for key, text in typed.items()}
    if draft.kind is MODEL:
        record = reading.sketch = _model(draft, following_their_steps(draft.start, values), reading)
    else:
        old = None if draft.is_blank else draft.start
        record = reading.sketch = _built(draft.kind.record_class, old, values, "", reading)
    if record is None:
        return reading
    reading.blame(new_slips(None if draft.is_new else draft.start, record))
    _check_names(catalog, draft, record, reading)
    try:
        if draft.kind is TYPE_TEST:
            require_temperatures(record.ambient_min_c, record.ambient_max_c)
    except Refusal as error:
        reading.faults |= dict.fromkeys(("ambient_min_c", "ambient_max_c"), str(error))
    if not reading.faults:
        reading.record = record
    if not reading.faults and draft.kind is MODEL:
        tests = catalog.tests_of((record if draft.is_new else draft.start).designation)  # They follow a renaming.
        reading.model = replace(resolve_record(catalog, record), from_file=True, tests=tests)
    return reading


def typed_value(own: Field, text: str) -> tuple[Any, bool]:
    """Read a text as `set` does, and tell whether it was in another unit. A doubt is refused: it can be put right."""
    if own.value_type is str:
        return text.strip() or None, False
    value = read_cell(text.strip(), (Slot((own,)),))[own.path]
    numbers = list(readings_in(value))
    for number in numbers:
        if number.remark:  # A form has no footnotes.
            raise not_a_number(text)
        number.require_no_doubt()
    return stored_value(value), any(number.unit is not own.unit for number in numbers)


def _value(own: Field, text: str, reading: DraftReading) -> Any:
    """A text that cannot be read is noted, and gives None."""
    try:
        value, is_converted = typed_value(own, text)
    except ValueError as error:
        reading.faults[own.key] = str(error)
        return None
    reading.converted |= {own.key: value} if is_converted else {}
    return value


def _under(prefix: FieldPath, values: Leaves) -> Leaves:
    return {path[len(prefix) :]: value for path, value in values.items() if path[: len(prefix)] == prefix}


def _built(
    record_class: type[R], old: Record | None, values: Leaves, prefix: str, reading: DraftReading, **nested: object
) -> R | None:
    """Put the values into a record. A bad one is noted and then left out, so that the others are still checked."""
    values, own, tried = dict(values), record_class.model_fields, None
    while tried != values:
        tried = dict(values)
        try:
            return record_class.model_validate(updated(old, values) | nested)
        except ValidationError as error:
            for place, cause in faults(record_class, error):
                # A fault of the whole record names its fields.
                named = [word for word in re.findall(r"\w+_\w+", cause) if word in own]
                for key in [place.partition("[")[0]] if place else named or [""]:
                    reading.faults.setdefault((prefix + key).removesuffix("."), cause)
                    if key in own and own[key].is_required():
                        values.pop((key,), None)
                    elif key:
                        values[*key.split("."),] = None
    return None


def _model(draft: Draft, values: Leaves, reading: DraftReading) -> ModelRecord | None:
    start: ModelRecord = draft.start
    tables, are_whole = _tables(draft, values, reading)
    own = {path: value for path, value in values.items() if path[0] not in ("gear", "parts")}
    of_gear = {path: value for path, value in _under(("gear",), values).items() if path[0] != "errors"}
    cases = list(tables.pop("gear.errors").values())
    gear = _built(GearRecord, start.gear.replace(errors=()), of_gear, "gear.", reading, errors=cases) or GearRecord()
    listed = {table.removeprefix("parts."): list(rows.values()) for table, rows in tables.items()}
    parts = _built(PartsRecord, None, {}, "parts.", reading, **listed)
    reading.blame(impossible_geometry(gear), "gear.")
    # Without a row that cannot be read, the others would seem to lack it.
    rows = {f"{table}.{part.name}": row for table, each in tables.items() for row, part in each.items()}
    for found in impossible_parts(parts, gear) if are_whole else ():
        places = (key.rpartition(".") for key in found.fields)
        reading.blame([replace(found, fields=tuple(rows.get(row, row) + dot + key for row, dot, key in places))])
    alone = start.replace(gear=GearRecord(), parts=None)
    return _built(ModelRecord, alone, own, "", reading, gear=gear, parts=parts)


def _tables(draft: Draft, values: Leaves, reading: DraftReading) -> tuple[dict[str, dict[str, Any]], bool]:
    """Return the error cases and parts by table and row, and whether every part could be read."""
    stored: dict[str, Any] = {f"gear.errors.{case.name}": case for case in draft.start.gear.errors}
    stored |= {f"parts.{table}.{part.name}": part for table, parts in draft.start.parts or () for part in parts}
    tables: dict[str, dict[str, Any]] = {table: {} for table in ROW_CLASSES}
    are_whole = True
    for row, fields in draft.rows.items():
        path = next(iter(fields.values())).path[:-1]
        table, own, record = ".".join(path[:2]), _under(path, values), stored.get(row)
        if draft.typed.get(row) == REMOVED or not (own or record):
            continue
        if own:
            record = _built(ROW_CLASSES[table], record, own, f"{row}.", reading)
        if record and any(name_key(record.name) == name_key(each.name) for each in tables[table].values()):
            reading.faults[f"{row}.name"], record = Message("two have the name {name!r}", name=record.name), None
        if record:
            tables[table][row] = record
        are_whole &= bool(record) or path[0] != "parts"
    return tables, are_whole


def _check_names(catalog: Catalog, draft: Draft, record: Any, reading: DraftReading) -> None:
    """Check that the record's own name is free, and that those which it names exist."""
    kind, name = draft.kind, draft.kind.name_of(record)
    if draft.is_new or name_key(name) != name_key(kind.name_of(draft.start)):
        for each in (MODEL, GEAR_PAIR) if kind is MODEL and draft.is_new else (kind,):
            if catalog.has(each, name):
                cause = Message("there is already a {record}", record=each.titled(name))
                reading.faults.setdefault(kind.name_field, cause)
    _check_links(catalog, record, LINKS.get(kind, {}), "", reading)
    if kind is MODEL:
        _check_links(catalog, record.gear, LINKS[GEAR_PAIR], "gear.", reading)


def _check_links(
    catalog: Catalog, record: Record, links: Mapping[str, tuple[Kind[Any], ...]], prefix: str, reading: DraftReading
) -> None:
    for key, kinds in links.items():
        try:
            if name := getattr(record, key, None):
                catalog.input_stage(name) if kinds[1:] else catalog.record(kinds[0], name)
        except CatalogError as error:
            reading.faults.setdefault(prefix + key, str(error))
