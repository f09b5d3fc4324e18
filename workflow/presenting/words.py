"""The language of a document: its messages, its numbers and its designations."""

import re
import string
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from enum import Enum
from functools import cache
from importlib.resources import files
from typing import Any

from babel.dates import format_date
from babel.messages.pofile import read_po

from ...catalog.fields import Field, in_sentence
from ...catalog.kinds import field_named, find_field
from ...catalog.names import name_key
from ...catalog.notation.display import sensible
from ...catalog.parts import TABLES
from ...catalog.records import FamilyRecord
from ...templates.messages import Message, Note
from ...templates.notes import NOTES
from ..assessment.bench import TEST_PREFIX
from ..assessment.criteria import AT_DUTY, Criterion
from ..assessment.task import not_rated_names
from ..mechanics.parts.model import SHAFT_NAME, STAGE_NAME
from ..mechanics.spiroid.rating.duty import DutyLevel
from ..mechanics.tolerances.tolerance import CORNER_PREFIX
from ..rounding import significant
from .tables import UNKNOWN

LANGUAGES = ("en", "ru")
SHARED = ("common", "notes", "model", "fields")  # the families of messages that every document may use
RECORDED = "catalog"  # the family of messages that holds the shipped records' own text
REFUSALS = "refusals"
_APART = (RECORDED, REFUSALS, "validation")  # their words have a case and a sense of their own
_CYRILLIC = str.maketrans("ABVGDEZIKLMNOPRSTUFX", "АБВГДЕЗИКЛМНОПРСТУФХ")
_NOTE_TERMS = (
    "check",
    "flank",
    "member",
    "grid",
    "solver",
    "lengthwise",
    "heightwise",
)  # values of a note that are words of ours


def N_(message: str) -> str:
    """Mark a message in a table of constants, to be translated where it is used."""
    return message


@cache
def translations(lang: str) -> dict[str, dict[str, str]]:
    """Map each family of messages, which is one .po file, to its English messages and their translations."""
    folder = files("spiroid.templates") / "locale" / lang
    found = {}
    for file in sorted(folder.iterdir(), key=lambda file: file.name) if folder.is_dir() else ():
        if file.name.endswith(".po"):
            messages = read_po(file.read_text(encoding="utf-8").splitlines())
            found[file.name.removesuffix(".po")] = {
                str(message.id): str(message.string) for message in messages if message.id and message.string
            }
    return found


@dataclass(frozen=True)
class Words:
    """Everything here returns plain text, which the templates escape. An unknown value is a dash."""

    lang: str = "en"
    family: str = "common"

    @property
    def is_as_written(self) -> bool:
        """Tell whether a finished message needs no other words."""
        return self.lang == "en"

    def text(self, message: str, /, **values: object) -> str:
        """Translate, and fill in `{name}` or `{torque:.0f}`. The family's own .po comes first, then the others."""
        return _Filler(self).vformat(self._translation(message)[1].replace("w_p", "wₚ"), (), values)

    def message(self, text: str) -> str:
        """Translate a Message, such as a refusal, with its figures. Other text is a user's, and stays as typed."""
        if not isinstance(text, Message) or self.is_as_written:
            return text
        family, template = self._translation(text.template, REFUSALS)
        if template == text and (label := translations(self.lang).get("fields", {}).get(text[:1].upper() + text[1:])):
            return in_sentence(label)  # A field's label is translated once, as it stands alone.
        if self.lang == "en":  # Only the words may differ, so the figures stay as they are written.
            figures = {name: self.message(each) for name, each in text.figures.items()}
            return template.format(**figures) if figures else template
        return _Filler(replace(self, family=family)).vformat(template, (), text.figures) if text.figures else template

    def _translation(self, message: str, *also: str) -> tuple[str, str]:
        """Return the family that has the message, and its translation; or our own family and the English."""
        catalogs = translations(self.lang)
        order = (self.family, *also, *SHARED, *(name for name in catalogs if name not in _APART))
        found = ((name, catalogs[name][message]) for name in order if message in catalogs.get(name, ()))
        return next(found, (self.family, message))

    def recorded(self, text: str | None) -> str:
        """Translate the text of a shipped record. A user's stays as typed."""
        return UNKNOWN if text is None else translations(self.lang).get(RECORDED, {}).get(text, text)

    def part(self, name: str) -> str:
        """Name a part. The user names every one but the shaft and the input stage."""
        return {SHAFT_NAME: self.text("worm shaft"), STAGE_NAME: self.text("input stage")}.get(name, name)

    def error_case(self, name: str) -> str:
        """Name an error case. The user names every one but those at the limits of the tolerances."""
        errors = re.findall(r"(\w+) ([+-][\d.]+)", name) if name.startswith(CORNER_PREFIX) else []
        if self.lang == "en" or not errors:
            return self.recorded(name)
        return ", ".join(f"{self.field(f'{kind}_um')} {self.localised(size)}" for kind, size in errors)

    def check(self, criterion: Criterion, duty: DutyLevel) -> str:
        label = self.text(criterion.label)
        return self.text(AT_DUTY[duty], check=label) if criterion.depends_on_torque else label

    def unmet(self, name: str) -> str:
        """Name a check that holds for either torque, a part, a test or a missing input."""
        if name.startswith(TEST_PREFIX):
            return self.text("Type test {protocol}", protocol=self.recorded(name.removeprefix(TEST_PREFIX)))
        labels = {key: each.label for each in Criterion for key in (each.value, f"{each}_max", f"{each}_peak")}
        return self.text(labels[name]) if name in labels else self.part(name)

    def not_rated(self, keys: Sequence[str]) -> str:
        return self.text("Not rated: {items}.", items=", ".join(map(self.text, not_rated_names(keys))))

    def note(self, note: Note) -> str:
        """Word an assumption, a warning or a reason."""
        values: dict[str, object] = dict(note.values)
        values |= {key: self.text(str(values[key])) for key in _NOTE_TERMS if key in values}
        values |= {"name": self.part(self.error_case(str(values["name"])))} if "name" in values else {}
        values |= {"protocol": self.recorded(str(values["protocol"]))} if "protocol" in values else {}
        for name in values.keys() & {"missing", "key_name"}:
            values[name] = ", ".join(map(self.field, str(values[name]).split(", ")))
        return self.text(NOTES[note.key], **values)

    def label(self, field: Field | str, kind: str = "model", *, short: bool = False) -> str:
        """Return a stored field's label. Unless `short`, its flank, hob, error case or part follows in brackets."""
        field = field_named(field, kind) if isinstance(field, str) else field
        if short or not field.owner:
            return self.text(field.label)
        owner = f"{in_sentence(self.text(field.owner))} {self.recorded(field.owner_name)}".strip()
        return f"{self.text(field.label)} ({owner})"

    def unit(self, key: str, kind: str = "model") -> str:
        """Return the unit of a stored field, or else the one that the key ends in. A plain number has none."""
        return self.text((find_field(key, kind) or Field((key,), float, False)).unit_symbol)

    def field(self, key: str) -> str:
        """Name a stored field within a sentence. A part's field comes with its unit, since a bare figure follows."""
        if not find_field(key):
            return self.text(key)
        name = in_sentence(self.label(key))
        if self.unit(key) and any(key in part.model_fields for part in TABLES.values()):
            return self.text("the {field} in {unit}", field=name, unit=self.unit(key))
        return self.text("the {field}", field=name)

    def designation(self, name: str, family: FamilyRecord | None) -> str:
        """Spell a designation in Cyrillic where a Russian reader knows the family so. The catalog finds either."""
        if self.lang != "ru" or not family or not family.name_ru or not name.startswith(family.name):
            return name
        rest = name.removeprefix(family.name)
        spelt = rest.translate(_CYRILLIC)
        return family.name_ru + (rest if re.search("[A-Za-z]", spelt) or name_key(spelt) != name_key(rest) else spelt)

    def localised(self, digits: str) -> str:
        """Return a formatted number with this language's decimal mark and a true minus."""
        digits = digits.removeprefix("-") if not re.search("[1-9]", digits) else digits.replace("-", "−")
        return digits.replace(".", ",") if self.lang == "ru" else digits

    def exact(self, value: float | None) -> str:
        """Write a stored value as it was entered, but without the long tail that the conversion of a unit leaves."""
        return UNKNOWN if value is None else self.localised(f"{sensible(value):.10g}")

    def number(self, value: float | None, digits: int = 3, *, down: bool = False) -> str:
        """Show a result to significant digits. An allowable figure is rounded `down`."""
        return UNKNOWN if value is None else self.exact(significant(value, digits, down=down))

    def fixed(self, value: float | None, decimals: int = 0) -> str:
        return UNKNOWN if value is None else self.localised(f"{value:.{decimals}f}")

    def percent(self, share: float | None, *, signed: bool = False) -> str:
        if share is None:
            return UNKNOWN
        digits = ">+999" if signed and share > 9.99 else f"{100 * share:{'+' if signed else ''}.0f}"
        digits = "0" if digits in ("+0", "-0") else digits
        return digits.replace("-", "−") + ("\xa0%" if self.lang == "ru" else "%")

    def date(self, day: date | None) -> str:
        if day is None:
            return UNKNOWN
        return format_date(day, "dd.MM.y" if self.lang == "ru" else "d MMMM y", locale=self.lang)


class _Filler(string.Formatter):
    def __init__(self, words: Words) -> None:
        self._words = words

    def format_field(self, value: Any, format_spec: str) -> str:
        if value is None:
            return UNKNOWN
        if isinstance(value, int | float):
            return self._words.localised(format(value, format_spec) if format_spec else f"{sensible(value):.10g}")
        if isinstance(value, Enum):
            value = Message(str(value.value))
        return format(self._words.message(value), format_spec)


def template_functions(words: Words) -> Mapping[str, Any]:
    """Return what a template may use as a filter."""
    names = (
        "label",
        "unit",
        "exact",
        "number",
        "fixed",
        "percent",
        "date",
        "recorded",
        "part",
        "note",
        "designation",
        "unmet",
        "not_rated",
    )
    return {name: getattr(words, name) for name in names} | {"refusal": words.message}
