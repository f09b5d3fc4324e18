"""Edits of single records: giving values to fields, renaming, removing."""

from collections.abc import Mapping, Sequence
from typing import Any

from ...templates.messages import Message
from ..contents import Contents
from ..errors import CatalogError
from ..fields import Field, FieldPath, record_fields
from ..kinds import GEAR_PAIR, MODEL, Kind
from ..leaves import Leaves, leaves, updated
from ..names import did_you_mean, name_key
from ..notation.quoting import clipped, located, quoted
from ..parts import TABLES
from ..records import ErrorCaseRecord, GearRecord, Record
from ..validation import refusal, validated
from .tables.cells import is_unknown, read_cell, readings_in, stored_value
from .tables.headings import Slot


def _part_fields(key: str) -> dict[str, Field]:
    """Return the fields of parts by key, with or without `parts.`. `key` supplies the table and the part's name."""
    table, *steps = key.removeprefix("parts.").split(".")
    if table not in TABLES and not key.startswith("parts"):
        return {}
    name = ".".join(steps[:-1] or steps) or "NAME"
    fields = (field for each in TABLES for field in record_fields(TABLES[each], ("parts", each, name)))
    return {".".join(field.path[not key.startswith("parts") :]): field for field in fields}


def _parts_under(model: Record | None, key: str) -> Leaves:
    """Return the values of all parts for `parts`, of a table for `parts.keys`, or of one for `parts.keys.NAME`."""
    table, _, name = key.removeprefix("parts.").partition(".")
    return {
        path: value
        for path, value in leaves(model).items()
        if path[0] == "parts"
        and (key == "parts" or (path[1] == table and (not name or name_key(name) == name_key(path[2]))))
    }


def following_their_steps(model: Record | None, values: Leaves) -> Leaves:
    """Carry a shaft step's new name over to the keys and splines on it."""
    renamed = {name_key(path[2]): new for path, new in values.items() if path[1::2] == ("shaft", "name") and new}
    seats = ((path, name_key(step)) for path, step in leaves(model).items() if path[::3] == ("parts", "step"))
    return {path: renamed[step] for path, step in seats if step in renamed} | values


def _fields(kind: Kind[Any], key: str) -> dict[str, Field]:
    """Return the fields by key. A model's gear goes with or without `gear.`; `key` supplies an error case's name."""
    prefix: FieldPath = ("gear",) if kind is MODEL else ()
    fields = {}
    if kind in (MODEL, GEAR_PAIR):
        steps = key.removeprefix("gear.").split(".")
        case = ".".join(steps[1:-1]) if steps[0] == "errors" and len(steps) > 2 else "CASE"
        cases = record_fields(ErrorCaseRecord, (*prefix, "errors", case))
        for field in (*record_fields(GearRecord, prefix), *cases):
            short = ".".join(field.path[len(prefix) :])
            fields[short] = fields[f"gear.{short}"] = field
    fields |= {".".join(field.path): field for field in record_fields(kind.record_class)}
    if kind is MODEL:
        fields |= _part_fields(key)
        fields["gear.name"] = fields["gear_pair"]
        del fields["name"]
    return fields


def _parsed(
    kind: Kind[Any], name: str, old: Record | None, assignments: Mapping[str, object]
) -> tuple[Leaves, list[str]]:
    values: Leaves = {}
    removed: Leaves = {}
    problems, warnings = list[str](), list[str]()
    for key, value in assignments.items():
        fields = _fields(kind, key)
        if is_unknown(value) and (under := _parts_under(old, key)):
            removed |= dict.fromkeys(under)
            continue
        if key not in fields:
            choices = (choice for choice in fields if choice.startswith("gear.") == key.startswith("gear."))
            problems.append(located(clipped(key), Message("unknown key{near}", near=did_you_mean(key, choices))))
            continue
        try:
            text = value.strip() if isinstance(value, str) else value
            (read,) = read_cell(text, (Slot((fields[key],)),)).values()
            values[fields[key].path] = stored_value(read)
            warnings += [located(key, warning) for reading in readings_in(read) for warning in reading.warnings()]
        except ValueError as error:
            problems.append(located(key, error))
    if problems:
        raise refusal(kind.titled(name), problems)
    return following_their_steps(old, removed | values), warnings


def _put(contents: Contents, kind: Kind[Any], name: str, old: Record | None, values: Leaves) -> None:
    new = validated(kind.record_class, updated(old, values), kind.titled(name))
    if kind is GEAR_PAIR and new.name is None:
        raise CatalogError(located(kind.titled(name), "name", Message("is required")))
    put_in_place_of(contents, kind, old, new)


def put_in_place_of(contents: Contents, kind: Kind[Any], old: Record | None, new: Record) -> None:
    """Store a record, which is new if there is no `old` one. A new name carries over to all that use the record."""
    new_name = kind.name_of(new)
    name = kind.name_of(old) if old else new_name
    if contents.get(kind, new_name) not in (None, old):
        raise CatalogError("there is already a {record}", record=kind.titled(new_name))
    renamed = new_name != name
    if renamed:
        contents.remove(kind, name)
    contents.put(kind, new)
    for user_kind, user, field in contents.users(kind, name) if renamed else ():
        contents.put(user_kind, contents.require(user, user_kind)[1].replace(**{field: new_name}))


def assign(
    contents: Contents, kind: Kind[Any], name: str, assignments: Mapping[str, object], *, new: bool
) -> list[str]:
    """Give values, written as in a sheet's cell, to a record, and return the warnings about them.

    A new name carries over to all that use the record.
    """
    old = None if new else contents.require(name, kind)[1]
    name = kind.name_of(old) if old else name
    values, warnings = _parsed(kind, name, old, assignments)
    if new:
        values = {(kind.name_fields[-1],): name} | ({("gear_pair",): name} if kind is MODEL else {}) | values
    gear = {path[1:]: values.pop(path) for path in list(values) if path[0] == "gear"}
    _put(contents, kind, name, old, values)
    if kind is MODEL:
        pair_name = (
            values.get(("gear_pair",)) or contents.require(values.get(("designation",), name), MODEL)[1].gear_pair
        )
        if new and pair_name == name and not contents.get(GEAR_PAIR, name):
            contents.put(GEAR_PAIR, GearRecord(name=name))
        if gear:
            pair = contents.require(pair_name, GEAR_PAIR)[1]
            _put(contents, GEAR_PAIR, pair.name, pair, gear)
    return warnings


def remove(contents: Contents, kind: Kind[Any], record: Any) -> None:
    """Remove a record. A model takes along the gear pair that bears its name, unless another model uses it."""
    contents.remove(kind, kind.name_of(record))
    if kind is MODEL and record.gear_pair == record.designation and not contents.users(GEAR_PAIR, record.gear_pair):
        contents.remove(GEAR_PAIR, record.gear_pair)


def remove_error_case(contents: Contents, kind: Kind[Any], record: Any, case_name: str) -> None:
    if kind not in (MODEL, GEAR_PAIR):
        raise CatalogError("a {kind} has no error cases", kind=kind.label)
    pair = contents.require(record.gear_pair, GEAR_PAIR)[1] if kind is MODEL else record
    kept = [case for case in pair.errors if name_key(case.name) != name_key(case_name)]
    if len(kept) == len(pair.errors):
        near = did_you_mean(case_name, (case.name for case in pair.errors))
        raise CatalogError(
            "gear pair {pair} has no error case {case!r}{near}", pair=pair.name, case=case_name, near=near
        )
    contents.put(GEAR_PAIR, pair.replace(errors=kept))


def remove_parts(contents: Contents, kind: Kind[Any], record: Any, keys: Sequence[str]) -> None:
    """Remove parts of a model. Each key is `parts`, a table such as `keys`, or a part such as `keys.handwheel`."""
    if kind is not MODEL:
        raise CatalogError("a {kind} has no parts", kind=kind.label)
    for key in keys:
        if not _parts_under(record, key):
            known = dict.fromkeys(".".join(path[1:3]) for path in _parts_under(record, "parts"))
            cause = Message("model {model} has no part {key}", model=record.designation, key=quoted(key))
            raise CatalogError(
                Message("{cause}; it has {parts}", cause=cause, parts=", ".join(known)) if known else cause
            )
    assign(contents, kind, record.designation, dict.fromkeys(keys), new=False)
