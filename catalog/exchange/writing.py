"""Writes the catalog, or a part of it, as a file that imports back to the same records."""

import datetime
import io
import json
import re
from collections.abc import Mapping, Sequence
from typing import Any

import tomli_w

from ...templates.messages import Message
from ..contents import Contents
from ..errors import CatalogError
from ..kinds import GEAR_PAIR, KINDS, LINKS, MODEL, TYPE_TEST, Kind
from ..leaves import Leaves, leaves
from ..notation.display import shown
from ..notation.numbers import THOUSAND_OR_DECIMAL
from .model_file import known_values
from .tables.cells import is_unknown, looks_like_formula, needs_guard
from .tables.fields import ERROR_CASE, PART_KINDS, own_fields, sheet_fields

LONGEST_CELL = 32_767


def _cell_text(value: Any) -> str:
    """Write a value as text that reads back the same."""
    if isinstance(value, tuple):
        return "; ".join(map(_cell_text, value))
    if isinstance(value, str):
        return f"'{value}" if needs_guard(value) else value
    text = shown(value) or ""
    return f"{text}0" if THOUSAND_OR_DECIMAL.fullmatch(text) else text


def delimited_bytes(tables: Mapping[str, list[list[Any]]], separator: str) -> bytes:
    """Write the tables under each other, in UTF-8 with the byte-order mark without which Excel garbles Cyrillic."""
    text = io.StringIO()
    # Quote every separator that a reader might try, or a spreadsheet could split `x;=1+1` into a formula.
    for number, (title, rows) in enumerate(tables.items()):
        if number:
            text.write(f"\r\n[{title}]\r\n")
        for row in rows:
            cells = (_cell_text(value) for value in row)
            quoted = ('"' + cell.replace('"', '""') + '"' if re.search('[,;\t|"\n]', cell) else cell for cell in cells)
            text.write(separator.join(quoted) + "\r\n")
    return text.getvalue().encode("utf-8-sig")


def _write_cell(sheet: Any, row: int, column: int, value: Any, formats: Mapping[str, Any]) -> None:
    if isinstance(value, bool):
        sheet.write_boolean(row, column, value)
    elif isinstance(value, datetime.date) and value.year > 1900:  # A workbook's calendar starts there.
        sheet.write_datetime(row, column, value, formats["date"])
    # A workbook holds 16 digits, so a float that needs 17 goes as text.
    elif isinstance(value, int | float) and float(f"{value:.16g}") == value:
        sheet.write_number(row, column, value)
    # A cell typed as text needs no apostrophe to keep it from being a formula.
    elif isinstance(value, str) and looks_like_formula(value) and not is_unknown(value):
        sheet.write_string(row, column, value, formats["text"])
    elif len(text := _cell_text(value)) > LONGEST_CELL:
        raise CatalogError(
            "a value in {name} is too long for a workbook's cell; export to JSON or TOML", name=sheet.name
        )
    elif text.startswith("<r>"):  # XlsxWriter would take it for the XML of rich text.
        sheet.write_rich_string(row, column, text[0], text[1], text[2:])
    elif text:
        sheet.write_string(row, column, text)


def workbook_bytes(tables: Mapping[str, list[list[Any]]]) -> bytes:
    """Write a sheet for each table, with its headings and its first column frozen."""
    from xlsxwriter import Workbook

    content = io.BytesIO()
    book = Workbook(content, {"in_memory": True})
    looks = {"heading": {"bold": True}, "date": {"num_format": "yyyy-mm-dd"}, "text": {"quote_prefix": True}}
    formats = {name: book.add_format(look) for name, look in looks.items()}
    for title, (headings, *rows) in tables.items():
        sheet = book.add_worksheet(title)
        sheet.freeze_panes(1, 1)
        for column, heading in enumerate(headings):
            longest = max((len(str(row[column] or "")) for row in rows[:100]), default=0)
            sheet.set_column(column, column, max(len(heading), min(longest, 50)) + 3)
            sheet.write_string(0, column, heading, formats["heading"])
        for number, row in enumerate(rows, 1):
            for column, value in enumerate(row):
                if value is not None:
                    _write_cell(sheet, number, column, value, formats)
    book.close()
    return content.getvalue()


FORMATS = (".xlsx", ".csv", ".tsv", ".toml", ".json")


def part_for_models(contents: Contents, designations: Sequence[str]) -> Contents:
    """Return the contents that hold these models, their type tests, and all that they name."""
    part = Contents()
    waiting = [contents.require(designation, MODEL) for designation in designations]
    wanted = {model.designation for _, model in waiting}
    waiting += [(TYPE_TEST, test) for test in contents.all(TYPE_TEST) if test.model in wanted]
    while waiting:
        kind, record = waiting.pop()
        if not part.get(kind, kind.name_of(record)):
            part.put(kind, record)
            links = LINKS.get(kind, {}).items()
            waiting += [contents.require(name, *kinds) for field, kinds in links if (name := getattr(record, field))]
    return part


def rows_of(contents: Contents, kind: Kind[Any]) -> list[tuple[Any, Leaves]]:
    """Return the record of each row of a table, with the link to its owner if it is an error case or a part."""
    if kind is ERROR_CASE:
        return [(case, {("gear_pair",): pair.name}) for pair in contents.all(GEAR_PAIR) for case in pair.errors]
    if table := PART_KINDS.get(kind):
        models = contents.all(MODEL)
        return [(part, {("model",): model.designation}) for model in models for part in getattr(model.parts, table, ())]
    return [(record, {}) for record in contents.all(kind)]


def _table(contents: Contents, kind: Kind[Any], with_gear: bool) -> list[list[Any]]:
    records = [leaves(record) | owner for record, owner in rows_of(contents, kind)]
    fields = own_fields(kind)
    if kind is MODEL and with_gear:
        fields = sheet_fields(MODEL)
        records = [values | leaves(contents.get(GEAR_PAIR, values["gear_pair",]), ("gear",)) for values in records]
    return [list(fields), *([values.get(field.path) for field in fields.values()] for values in records)]


def _document(contents: Contents, kinds: Sequence[Kind[Any]], as_toml: bool) -> dict[str, Any]:
    document = {}
    for kind in kinds:
        items = []
        for record in contents.all(kind):
            data = record.model_dump()
            design = data.pop("design", None)  # Kept exactly, nulls included; TOML has none.
            exact = {"design": json.dumps(design, ensure_ascii=False) if as_toml else design} if design else {}
            items.append(known_values(data) | exact)
        if items:
            document[kind.plural] = items
    return document


def export_bytes(contents: Contents, suffix: str, kinds: Sequence[Kind[Any]]) -> bytes:
    """Return the file's content. A table of models without the table of gear pairs has their geometry in its rows."""
    if suffix not in FORMATS:
        named = suffix or Message("a file without a suffix")
        raise CatalogError("cannot export to {suffix}; use {formats}", suffix=named, formats=", ".join(FORMATS))
    if suffix in (".toml", ".json"):
        if ERROR_CASE in kinds and GEAR_PAIR not in kinds:
            raise CatalogError("in TOML and JSON, error cases are part of their gear pairs; export gear-pairs")
        if PART_KINDS.keys() & set(kinds) and MODEL not in kinds:
            raise CatalogError("in TOML and JSON, parts are within their models; export models")
        document = _document(contents, [kind for kind in kinds if kind in KINDS], suffix == ".toml")
        if suffix == ".toml":
            return tomli_w.dumps(document).encode()
        return (json.dumps(document, indent=1, default=str) + "\n").encode()
    tables = {kind.plural: _table(contents, kind, GEAR_PAIR not in kinds) for kind in kinds}
    if suffix == ".xlsx":
        return workbook_bytes(tables)
    return delimited_bytes(tables, "\t" if suffix == ".tsv" else ",")
