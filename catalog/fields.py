"""The declaration of a stored field, from which its table column, sheet column, form control and label are made.

A record declares each field in one statement:

    mass_kg: Positive | None = optional("Mass", "mass [overall m]")

The annotation is its type, and the ending of its key is its unit (notation/measures.py). The label's translations are
in templates/locale/*/fields.po. A sheet may head the column with the key, with the label in any language, or with one
of the `headings`: phrases of the terms in exchange/tables/vocabulary.toml, in which those in brackets may be left out.
"""

import datetime
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Annotated, Any, Literal, cast, get_args, get_origin

import pydantic
from pydantic.fields import FieldInfo

from .notation.measures import SHARE, Measure, measure_of
from .notation.units import Unit
from .values import Record

FieldPath = tuple[str, ...]


def required(
    label: str, headings: str = "", *, guessed: str = "", unit: str = "", added: bool = False, **options: Any
) -> Any:
    """Declare a field that every record must give. The `options` are pydantic's.

    `guessed` is a heading that probably means the field, so that an import says how it has read it. `unit` is for a
    scale that is not converted. A field that is `added` after the first release may be missing from an export.
    """
    declared = {"headings": headings, "guessed": guessed, "other_unit": unit, "added": added}
    return pydantic.Field(title=label, json_schema_extra=cast(Any, declared), **options)


def optional(label: str, headings: str = "", **options: Any) -> Any:
    """Declare a field that may be unknown, which is None unless a `default` is given. It takes what `required` does."""
    return required(label, headings, **(options if "default_factory" in options else {"default": None} | options))


@dataclass(frozen=True)
class Field:
    """A declared field at its place in a record, such as `gear.right.toe_relief_um` in a model."""

    path: FieldPath
    value_type: Any  # float, int, str, bool, datetime.date, dict, Literal or a record's class.
    is_series: bool
    label: str = ""
    headings: str = ""
    guessed: str = ""
    other_unit: str = ""
    added: bool = False
    owner: str = ""  # The label of the flank, hob, error case or part that has it,
    owner_name: str = ""  # and the name of that error case or part.
    choices: tuple[str, ...] = ()  # Of a Literal.

    @property
    def key(self) -> str:
        """The key that `show` prints and `set` takes."""
        return ".".join(self.path)

    @cached_property
    def measure(self) -> Measure:
        return measure_of(self.path[-1])

    @property
    def unit(self) -> Unit | None:
        return self.measure.unit

    @property
    def unit_symbol(self) -> str:
        """The unit as it stands after the label; empty for a plain number or a text."""
        return self.unit.symbol if self.unit and self.measure is not SHARE else self.other_unit

    @property
    def heading(self) -> str:
        """The English label with its unit, as in `Mass, kg`."""
        return f"{self.label}, {self.unit_symbol}" if self.unit_symbol else self.label

    @property
    def is_number(self) -> bool:
        return self.value_type in (float, int)

    @property
    def is_tolerance(self) -> bool:
        return self.path[-2:-1] == ("tolerances",) and "errors" not in self.path and "parts" not in self.path


def in_sentence(label: str) -> str:
    """Lower a label's first letter, unless it begins an abbreviation."""
    return label if label[1:2].isupper() else label[:1].lower() + label[1:]


def nested_record(annotation: Any) -> type[Record] | None:
    """Return the record class inside a field's type, if it has one."""
    if isinstance(annotation, type) and issubclass(annotation, Record):
        return annotation
    return next(filter(None, map(nested_record, get_args(annotation))), None)


def _value_type(annotation: Any) -> Any:
    origin = get_origin(annotation)
    if origin in (Literal, dict):
        return origin
    if annotation in (float, int, str, bool, datetime.date):
        return annotation
    inner = get_args(annotation)
    return _value_type(inner[0] if origin is Annotated else next(item for item in inner if item is not type(None)))


def _choices(annotation: Any) -> tuple[str, ...]:
    if get_origin(annotation) is Literal:
        return get_args(annotation)
    return tuple(choice for inner in get_args(annotation) for choice in _choices(inner))


def declared_field(key: str, info: FieldInfo) -> Field:
    """Read the declaration of one of a record's own keys, which may hold further records."""
    value_type = nested_record(info.annotation) or _value_type(info.annotation)
    declared = cast(dict[str, Any], info.json_schema_extra or {})
    is_series, choices = get_origin(info.annotation) is tuple, _choices(info.annotation)
    return Field((key,), value_type, is_series, info.title or "", **declared, choices=choices)


def _within(outer: Field, field: Field, name: str = "") -> Field:
    """Place a nested record's field. It needs no owner where its label alone tells it from the model's others."""
    is_plain = outer.key in ("tolerances", "parts") or (
        outer.key == "gear" and field.key not in ("name", "source", "note")
    )
    return replace(
        field,
        path=(*outer.path, *filter(None, [name]), *field.path),
        added=outer.added or field.added,
        owner=field.owner or ("" if is_plain else outer.label),
        owner_name=field.owner_name or name,
    )


def record_fields(record_class: type[Record], prefix: FieldPath = ()) -> list[Field]:
    """List the fields that hold a record's values, apart from those of its error cases and parts."""
    fields = []
    for key, info in record_class.model_fields.items():
        field = declared_field(key, info)
        if not nested_record(info.annotation):
            fields.append(field)
        elif not field.is_series:
            fields += [_within(field, inner) for inner in record_fields(field.value_type)]
    return [replace(field, path=(*prefix, *field.path)) for field in fields] if prefix else fields


def field_in(record_class: type[Record], key: str) -> Field | None:
    """Find a record's field by a key such as `mass_kg` or `parts.bearings.A.bore_mm`. None if it has no such key."""
    first, _, rest = key.partition(".")
    if (info := record_class.model_fields.get(first)) is None:
        return None
    field = declared_field(first, info)
    if not rest:
        return field
    name, _, rest = rest.rpartition(".") if field.is_series else ("", "", rest)
    inner = field_in(field.value_type, rest) if nested_record(info.annotation) else None
    return inner and _within(field, inner, name)
