"""What a heading means: which fields its cells hold, and in which unit. The words are in vocabulary.toml."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from typing import Any

from ...fields import Field
from ...kinds import GEAR_PAIR, MODEL, Kind
from ...notation.measures import SHARE
from ...notation.numbers import normal_text
from ...notation.units import Unit, unit_for, unit_named
from .fields import labels_of, sheet_fields
from .words import LONGEST_HEADING, VOCABULARY, Words, terms_of, units_in, without_footnotes, words_of

# Where a unit stands: at the end, in brackets or after a comma or `in`.
_UNIT_PLACE = re.compile(
    r"(.+?)\s*(?:\(([^()]+)\)|\[([^][]+)\]|, ?((?:[^,()]|(?<=\d),(?=\d))+)| (?:in|в) ([^,()]+))", re.S
)
_MULTIPLIER = re.compile(r"(?<![^\W\d])[x×х] ?1[0,]|10[³^]|\b1?,?000\b|тыс|thousand", re.I)
_SYMBOL = re.compile(
    r"(?<=[ (\[])[A-Za-zΑ-Ωα-ωА-Я](?:[a-zа-я]|[A-Za-z]?\d[A-Za-z]{0,3}|_\w{1,2})?(?= ?[,()\[\]]| in | в |$)"
)


@dataclass(frozen=True)
class Slot:
    """One value in a cell: the fields that get it, and the unit that the heading gives."""

    fields: tuple[Field, ...]
    unit: Unit | None = None
    guessed: bool = False
    second_unit: Unit | None = None  # The cell gives its figure once more in this.
    unknown_unit: str = ""


@dataclass(frozen=True)
class _Phrase:
    needed: frozenset[str]
    allowed: frozenset[str]
    values: list[tuple[Field, ...]]  # The fields of each value in the cell.
    guessed: bool = False


def _phrase(spelling: str, values: list[tuple[Field, ...]], guessed: bool = False) -> _Phrase:
    needed, allowed = spelling.partition("[")[0].split(), re.findall(r"\w+", spelling)
    return _Phrase(frozenset(needed), frozenset(allowed), values, guessed)


@cache
def _phrases(kind: Kind[Any]) -> list[_Phrase]:
    """List all that may head a column, the surest first: keys, declared headings, labels and guesses."""
    fields = sheet_fields(kind)
    phrases = [_Phrase(terms := terms_of(words_of(key)), terms, [(field,)]) for key, field in fields.items()]
    phrases += [_phrase(text, [(field,)]) for field in fields.values() for text in field.headings.split(", ") if text]
    shared = VOCABULARY["phrases"]["gear"] if kind in (MODEL, GEAR_PAIR) else {}
    for target, spellings in (shared | VOCABULARY["phrases"].get(kind.name, {})).items():
        values = [tuple(fields[key] for key in value.split("+")) for value in target.split("/")]
        phrases += [_phrase(spelling, values) for spelling in spellings]
    for field in fields.values():
        phrases += [_Phrase(terms := terms_of(words_of(label)), terms, [(field,)]) for label in labels_of(field)]
    phrases += [_phrase(field.guessed, [(field,)], guessed=True) for field in fields.values() if field.guessed]
    return phrases


@cache
def _known_terms(kind: Kind[Any]) -> frozenset[str]:
    return frozenset(term for phrase in _phrases(kind) for term in phrase.allowed)


def _with_units(slot: Slot, units: Sequence[Unit]) -> Slot:
    """Give the slot its heading's units. One that does not fit is kept, so that it is refused later."""
    own = slot.fields[0].unit
    quantity = own.quantity if own else None
    named = list(dict.fromkeys(unit_for(unit, quantity) for unit in units))
    if wrong := [unit for unit in named if unit.quantity != quantity]:
        return replace(slot, unit=wrong[-1])
    return replace(slot, unit=named[0], second_unit=named[1] if named[1:] else None) if named else slot


def _slots(kind: Kind[Any], words: Words, *, guess: bool = False) -> tuple[Slot, ...]:
    terms, units = terms_of(words), [word for word in words if isinstance(word, Unit)]
    for phrase in _phrases(kind) if terms <= _known_terms(kind) else ():
        if phrase.needed <= terms <= phrase.allowed and (guess or not phrase.guessed):
            return tuple(_with_units(Slot(fields, guessed=phrase.guessed), units) for fields in phrase.values)
    return ()


def _two_slots(kind: Kind[Any], left: Words, right: Words) -> tuple[Slot, ...]:
    """Read a heading such as `outer / inner diameter, mm`. Each half borrows as few words of the other as it can."""
    firsts = (_slots(kind, right[cut:] + left) for cut in range(len(right), 0, -1))
    seconds = (_slots(kind, left[:cut] + right) for cut in range(len(left)))
    first, second = next(filter(None, firsts), ()), next(filter(None, seconds), ())
    if not first or not second:
        return ()
    given = [word for word in left + right if isinstance(word, Unit)]
    if first[0].fields == second[0].fields:  # One name in two languages.
        return (_with_units(Slot(first[0].fields), given),)
    return tuple(slot if slot.unit else _with_units(slot, _fitting(slot, given)[:1]) for slot in (first[0], second[0]))


def _fitting(slot: Slot, units: Sequence[Unit]) -> list[Unit]:
    own = slot.fields[0].unit
    return [unit for unit in units if own and unit_for(unit, own.quantity).quantity == own.quantity]


def unit_place(heading: str) -> tuple[str, str]:
    """Split a heading into its name and the text at the place where a unit would stand."""
    found = _UNIT_PLACE.fullmatch(without_footnotes(heading := heading[:LONGEST_HEADING]))
    return (found[1], found[found.lastindex or 1].strip()) if found else (heading, "")


def with_unit_of(heading: str, slot: Slot) -> Slot:
    """Give the slot the unit of a heading whose other words are not understood, or the text of an unknown unit."""
    own, text = slot.fields[0].unit, unit_place(heading)[1]
    if own is None:
        return slot
    if _MULTIPLIER.search(heading):
        return replace(slot, unknown_unit=text or heading)
    unit = unit_named(normal_text(text), own.quantity)
    if unit and unit.quantity == own.quantity and not _fitting(slot, units_in(heading)):
        return replace(slot, unit=unit)
    terms = terms_of(words_of(text)) - {"/"}
    # Words that headings are made of qualify the name; so does any text without a unit, if the name has one.
    is_strange = terms and not any(len(term) > 2 for term in terms & VOCABULARY["terms"].keys())
    if is_strange and (units_in(text) or not _fitting(slot, units_in(heading))):
        return replace(slot, unknown_unit=text)
    return _with_units(slot, _fitting(slot, units_in(heading)) or units_in(heading))


def _plain_meaning(kind: Kind[Any], heading: str) -> tuple[Slot, ...]:
    words = words_of(heading)
    if words.count("/") == 1:
        cut = words.index("/")
        return _two_slots(kind, words[:cut], words[cut + 1 :])
    return _slots(kind, words, guess=True)


def _without_a_symbol(kind: Kind[Any], heading: str) -> tuple[Slot, ...]:
    """Read a heading such as `Weight G [kg]`. It must have a unit, or else the letter might be the unit."""
    for symbol in list(_SYMBOL.finditer(heading))[-2:]:
        rest = heading[: symbol.start()] + heading[symbol.end() :]
        slots = _plain_meaning(kind, rest) if units_in(rest) == units_in(heading) else ()
        if slots and all(slot.unit or (slot.fields[0].is_number and not slot.fields[0].unit) for slot in slots):
            return tuple(replace(slot, guessed=True) for slot in slots)
    return ()


def _with_another_unit(kind: Kind[Any], heading: str) -> tuple[Slot, ...]:
    """Read a heading such as `Mass, g`, whose unit is no unit elsewhere, or `Torque, furlongs`."""
    name, text = unit_place(heading)
    slots = tuple(with_unit_of(heading, slot) for slot in _plain_meaning(kind, name)) if text else ()
    only_a_unit = unit_named(normal_text(text)) is not None
    return slots if all(slot.unknown_unit or (slot.unit and only_a_unit) for slot in slots) else ()


def key_field(kind: Kind[Any], heading: str) -> Field | None:
    return sheet_fields(kind).get(re.sub(r"[\s.]+", "_", heading.strip().lower()))


@lru_cache(maxsize=8192)
def meaning(kind: Kind[Any], heading: str) -> tuple[Slot, ...]:
    """Return a slot for each value that a cell under this heading holds; none if the heading is not understood."""
    if len(heading) > LONGEST_HEADING:
        return ()
    if field := key_field(kind, heading):
        return (Slot((field,), None if field.measure is SHARE else field.unit),)
    if key := VOCABULARY["symbols"].get(kind.name, {}).get(unit_place(heading)[0].strip()):
        return (with_unit_of(heading, Slot((sheet_fields(kind)[key],))),)
    return _plain_meaning(kind, heading) or _without_a_symbol(kind, heading) or _with_another_unit(kind, heading)
