"""Gives each column of a table of records its meaning, from the rows of its header."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import takewhile
from typing import Any

from ...kinds import MODEL, Kind
from ...notation.numbers import normal_text
from ...notation.units import unit_named
from .fields import sheet_fields
from .headings import Slot, key_field, meaning, unit_place, with_unit_of
from .table import Column, given_key
from .words import is_about_the_input, is_only_units, terms_of, units_in, words_of

_CAPTION_OF_VALUES = re.compile(r"(?:values?|значени[ея]|нормы?|норма|величина)\b\D*", re.I)
_DESIGNATION = re.compile(r"[^\W\d_]\S*(?: ?[-–—] ?| )?\d\S*")


def is_like_a_designation(cell: object) -> bool:
    return isinstance(cell, str) and len(cell) < 60 and _DESIGNATION.fullmatch(cell) is not None


def heads_designations(cell: object) -> bool:
    return isinstance(cell, str) and meaning(MODEL, cell) == meaning(MODEL, "designation")


def key_and_unit(key: str) -> tuple[str, str]:
    """Split a key of --column such as `mass_kg, lb`. Before the comma, nothing stands for what the heading says."""
    name, _, unit = key.partition(",")
    return name.strip(), unit.strip()


def _in_unit(slots: Sequence[Slot], text: str) -> tuple[Slot, ...]:
    """Give a unit to the values that it fits, or else to all, so that it is refused."""
    units = [unit_named(normal_text(text), own and own.quantity) for own in (slot.fields[0].unit for slot in slots)]
    fits = [
        bool(unit and (own := slot.fields[0].unit) and own.quantity == unit.quantity)
        for slot, unit in zip(slots, units, strict=True)
    ]
    return tuple(
        Slot(slot.fields, unit) if is_fitting or not any(fits) else slot
        for slot, unit, is_fitting in zip(slots, units, fits, strict=True)
    )


def _named(kind: Kind[Any], index: int, stack: Sequence[str], key: str, typed: str) -> Column:
    """Return a column as a key of --column declares it."""
    whole, (name, unit) = " ".join(stack), key_and_unit(key)
    if unit and (not name or key_field(kind, name)):
        slots = _in_unit(meaning(kind, name) if name else _column(kind, index, stack, {}).slots, unit)
    else:
        slots = _named_slots(kind, whole, key)
    return Column(index, whole, slots, key, typed)


def _named_slots(kind: Kind[Any], heading: str, key: str) -> tuple[Slot, ...]:
    """Return the slots for a key of --column. A bare key says what the column holds; the unit is the heading's."""
    is_bare = key_field(kind, key) is not None
    slots = (Slot(slot.fields) if is_bare else replace(slot, guessed=False) for slot in meaning(kind, key))
    return tuple(slot if slot.unit or slot.unknown_unit else with_unit_of(heading, slot) for slot in slots)


def _column(kind: Kind[Any], index: int, stack: Sequence[str], renamed: Mapping[str, str]) -> Column:
    """Read a column's headings. An unknown group above them is dropped as a guess, unless it speaks of the input."""
    whole = " ".join(stack)
    for level in range(len(stack)):
        heading = " ".join(stack[level:])
        without_unit_row = " ".join(part for part in stack[level:] if not is_only_units(part)) if renamed else ""
        if renamed and (given := given_key((heading, without_unit_row, unit_place(heading)[0]), renamed)):
            return _named(kind, index, stack, *given)
        # A unit in a row of its own stands where one would after a comma.
        if slots := meaning(kind, heading) or meaning(kind, f"{' '.join(stack[level:-1])}, {stack[-1]}"):
            group = " ".join(stack[:level])
            guessed = (replace(each if each.unit else _in_group(group, each), guessed=True) for each in slots)
            return Column(index, whole, tuple(guessed) if level else slots)
        if is_about_the_input(stack[level]):
            break
    return Column(index, whole)


def _in_group(group: str, slot: Slot) -> Slot:
    """Give the slot the unit of a group such as `Ratings in lbf·ft`, if it is one for this column."""
    found, own = with_unit_of(group, slot), slot.fields[0].unit
    named = [found.unit] if found.unit else units_in(group) if found.unknown_unit else []
    return found if own and any(unit.quantity == own.quantity for unit in named) else slot


def names_the_models(column: Column) -> bool:
    return bool(column.slots) and column.slots[0].fields[0].path == ("designation",)


def _with_one_name(columns: list[Column], first_record: Mapping[int, Any]) -> list[Column]:
    """Leave one column to name the models. `Type`, `Size` or `Name` does, unless another does so more plainly."""

    def is_type(column: Column) -> bool:
        return not column.named_as and terms_of(words_of(column.heading)) == {"type"}

    def has_designations(column: Column) -> bool:
        return is_like_a_designation(first_record.get(column.index))

    def is_plain(column: Column) -> bool:
        return bool(column.named_as) or "model" in words_of(column.heading) or column.heading.lower() == "designation"

    naming = list(filter(names_the_models, columns))
    plainest = (each for each in naming if not is_type(each) and (is_plain(each) or has_designations(each)))
    if not (main := next(plainest, None)):
        return columns
    changed = {}
    for each in naming:
        if is_type(each):
            changed[each.index] = replace(each, slots=(Slot((sheet_fields(MODEL)["type_name"],)),))
        elif each.heading != main.heading and has_designations(main) and not (is_plain(each) or has_designations(each)):
            changed[each.index] = replace(each, slots=())
    return [changed.get(each.index, each) for each in columns]


def _under_captions(kind: Kind[Any], stacks: Sequence[Sequence[str]]) -> Iterator[Sequence[str]]:
    """Put a line such as `Profile angle, deg:` above the lines `right` and `left` that follow it, as their group."""
    caption = None
    for stack in stacks:
        heading = " ".join(stack)
        if caption and heading and (not heading[0].isupper() or meaning(kind, f"{caption} {heading}")):
            yield [caption, *stack]
            continue
        is_caption = heading.endswith(":") and all(slot.guessed for slot in meaning(kind, heading))
        caption = heading if is_caption else None
        yield stack


def read_header(
    kind: Kind[Any],
    stacks: Sequence[Sequence[str]],
    first_record: Sequence[Any],
    renamed: Mapping[str, str],
    placed: Mapping[int, tuple[str, str]],
) -> list[Column]:
    """Return the columns, without one that has only `Value` where `Parameter` would promise the names."""
    cells = dict(enumerate(first_record))
    found = [
        _named(kind, index, stack, *placed[index]) if index in placed else _column(kind, index, stack, renamed)
        for index, stack in enumerate(_under_captions(kind, stacks))
        if not (stack and heads_designations(stack[0]) and _CAPTION_OF_VALUES.fullmatch(str(cells.get(index))))
    ]
    if kind is MODEL and not any(map(names_the_models, found)):
        # The corner of a table is often left empty.
        corner = takewhile(lambda column: not column.slots, found)
        if blank := [item for item in corner if not item.heading and is_like_a_designation(cells.get(item.index))]:
            found[found.index(blank[-1])] = replace(blank[-1], slots=meaning(MODEL, "designation"))
    return _with_one_name(found, cells) if kind is MODEL else found
