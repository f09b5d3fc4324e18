"""Reads a file of the catalog's records, in any format, as entries."""

from collections.abc import Mapping
from itertools import islice
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from ...templates.messages import Message
from ..errors import CatalogError
from ..kinds import GEAR_PAIR, KINDS, MATERIAL, MODEL, Kind, kind_named
from ..leaves import leaves
from ..names import did_you_mean
from ..notation.numbers import normal_text
from ..notation.quoting import clipped, located, quoted, with_warnings
from ..notation.units import unit_named
from ..records import GearRecord
from ..validation import MOST_PROBLEMS, faults
from .bench_form import add_bench_form, is_bench_form
from .model_file import ModelFile
from .sheets.documents import check_record_size
from .sheets.grid import Grid
from .sheets.opening import is_document, read_document, read_sheets
from .sheets.visible import Sheets
from .table_reader import TableReader
from .tables.blocks import find_tables
from .tables.fields import ALL_SHEET_KINDS, sheet_fields
from .tables.header import key_and_unit
from .tables.headings import key_field, meaning
from .tables.incoming import Entry, Incoming
from .tables.layout import find_layout
from .tables.table import SKIPPED, headings_not_found, renamed_columns
from .tables.valve_lists import sign_of_valves
from .tables.words import is_about_a_torque

_CORNER = 20
_SECTIONS = {kind.plural: kind for kind in KINDS}
_ADDED_BY_SHOW = ("rating_status", "drive_train", "input_stage_facts")


def _add_model(model: ModelFile, place: str, incoming: Incoming) -> None:
    values = {path: value for path, value in leaves(model).items() if path[0] not in ("gear", "materials")}
    if model.gear != GearRecord():  # A file that says nothing of the gear leaves the model its pair.
        name = values["gear_pair",] = model.gear.name or model.designation
        if not model.gear.is_reference():
            # Through its model, so that the pair is known not to be listed in its own right.
            values |= leaves(model.gear.replace(name=name), ("gear",))
    incoming.entries.append(Entry(MODEL, values, place, whole=True))
    incoming.entries += [Entry(MATERIAL, leaves(material), place, whole=True) for material in model.materials]


def _add_item(kind: Kind[Any], item: object, place: str, incoming: Incoming) -> None:
    if incoming.is_hopeless():
        return
    check_record_size(item, place or Message("the file"))
    with_gear = kind is MODEL and isinstance(item, dict) and "gear_pair" not in item
    if with_gear and isinstance(item, dict):
        item = {key: value for key, value in item.items() if key not in _ADDED_BY_SHOW}
    record_class = ModelFile if with_gear else kind.record_class
    try:
        record = record_class.model_validate(item)
    except ValidationError as error:
        incoming.problems += [located(place, *fault) for fault in faults(record_class, error, item)]
        return
    if isinstance(record, ModelFile):
        _add_model(record, place, incoming)
    elif kind is GEAR_PAIR and record.name is None:
        incoming.problems.append(located(place, "name", Message("is required")))
    else:
        incoming.entries.append(Entry(kind, leaves(record), place, whole=True))


def _add_document(document: object, incoming: Incoming) -> None:
    """Read a model file, a list of models, or lists of records under the names of their kinds."""
    if isinstance(document, list):
        document = {MODEL.plural: document}
    if not isinstance(document, dict):
        incoming.problems.append(Message("the file holds neither a model nor lists of records"))
    elif "designation" in document or "gear" in document:
        _add_item(MODEL, document, "", incoming)
    else:
        for section, items in islice(document.items(), MOST_PROBLEMS):
            if section not in _SECTIONS:
                near = did_you_mean(section, [*_SECTIONS, "designation"])
                incoming.problems.append(located(clipped(section), Message("unknown key{near}", near=near)))
            elif not isinstance(items, list):
                incoming.problems.append(located(section, Message("must be a list of records")))
            else:
                for number, item in enumerate(items, 1):
                    _add_item(_SECTIONS[section], item, f"{section}[{number}]", incoming)


def add_tables(
    grids: list[Grid],
    kind: Kind[Any] | None,
    renamed: Mapping[str, str],
    incoming: Incoming,
    *,
    name_the_rest: bool = True,
) -> list[str]:
    """Add the records of every table that is understood. Return the cells that show others to be lists of valves."""
    signs = []
    for sheet in grids:
        for grid, layout in find_tables(sheet, kind, renamed):
            part = Message("the part from {cell}", cell=grid.cell_name(0, 0))
            part = Message("sheet {title}", title=quoted(grid.title)) if grid is sheet else part
            if kind is None and (sign := sign_of_valves(grid, layout, renamed)):
                signs.append(sign)
                cause = Message(
                    "{part} looks like a list of valves ({sign}) and was not imported", part=part, sign=sign
                )
                incoming.warnings.append(cause)
            elif layout:
                TableReader(grid, layout, renamed, incoming).read_rows()
            elif name_the_rest and any(cell is not None for row in grid.rows for cell in row):
                cause = Message("{part} has no table with known headings and was not imported", part=part)
                incoming.warnings.append(cause)
    return signs


def _no_table(path: Path, sheets: Sheets, signs_of_valves: list[str]) -> CatalogError:
    if signs_of_valves:
        return CatalogError(
            "{path} looks like a list of valves, not of gearboxes: {sign}. Nothing was imported. "
            "`spiroid select --valves FILE` finds their gearboxes; if these are gearboxes, give --kind model",
            path=path,
            sign=signs_of_valves[0],
        )
    torques = [
        located(
            place, Message('{text} looks like a torque; --column "HEADING=KEY" says which it is', text=quoted(text))
        )
        for grid in sheets.grids
        for place, text in grid.texts(_CORNER)
        if is_about_a_torque(text) and not meaning(MODEL, text)
    ]
    cause = Message(
        "{path} has no table that is understood: it needs a heading that names the records, such as "
        "'Designation' or 'Обозначение', and at least one more, such as 'Max torque, N·m'",
        path=path,
    )
    return CatalogError(with_warnings(cause, sheets.warnings + torques))


def read_file(
    path: Path,
    *,
    kind: str | None = None,
    encoding: str | None = None,
    columns: Mapping[str, str] | None = None,
    include_hidden: bool = False,
) -> Incoming:
    """Read the file. `kind` and `encoding` overrule the guesses, and `columns` gives its headings their keys."""
    wanted, renamed = kind_named(kind, ALL_SHEET_KINDS) if kind else None, renamed_columns(columns)
    for key in renamed.values():
        name, unit = key_and_unit(key)
        if unit and (not name or any(key_field(each, name) for each in ALL_SHEET_KINDS)):
            if not unit_named(normal_text(unit)):
                raise CatalogError("{text} is not a known unit", text=quoted(unit))
        elif key != SKIPPED and not any(meaning(each, key) for each in ALL_SHEET_KINDS):
            near = did_you_mean(key, sheet_fields(wanted or MODEL))
            raise CatalogError("{key} is no key to read a column as{near}", key=quoted(key), near=near)
    if is_document(path):
        document, warnings = read_document(path, encoding)
        _add_document(document, incoming := Incoming(warnings=warnings))
    else:
        sheets = read_sheets(
            path, lambda grid: find_layout(grid, wanted, renamed), encoding=encoding, include_hidden=include_hidden
        )
        incoming = Incoming(warnings=list(sheets.warnings), lines_left_out=sheets.lines_left_out)
        if form := list(filter(is_bench_form, sheets.grids)):
            add_bench_form(form, incoming)
        signs_of_valves = add_tables(
            [grid for grid in sheets.grids if not is_bench_form(grid)], wanted, renamed, incoming
        )
        if not incoming.columns and not form:
            raise _no_table(path, sheets, signs_of_valves)
        incoming.warnings += headings_not_found(renamed, incoming.named_columns)
    if not incoming.entries and not incoming.problems:
        raise CatalogError(with_warnings(Message("{path} holds no records", path=path), incoming.warnings))
    return incoming
