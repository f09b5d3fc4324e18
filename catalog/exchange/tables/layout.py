"""Finds a table of records in a sheet: their kind, the header, and whether they are rows or columns."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from ....templates.messages import Message
from ...kinds import COMPETITOR, FLANGE, TYPE_TEST, Kind
from ...notation.numbers import unit_in_cell
from ..sheets.grid import Grid
from ..sheets.limits import MAX_HEADINGS, check_count
from .cells import is_figure, is_unknown
from .fields import ERROR_CASE, PART_KINDS, SHEET_KINDS, is_export_of, own_fields
from .header import heads_designations, read_header
from .headings import meaning
from .table import MOST_HEADER_ROWS, SEARCHED, Column, Table, keys_by_place, plain_heading, stacked_headings
from .words import is_only_units, units_in

_TITLE_ROWS = 25


@dataclass(frozen=True)
class Layout:
    kind: Kind[Any]
    transposed: bool
    header: range
    score: tuple[int, ...]
    exported: bool = False  # It has just the headings that an export writes, so nothing needs guessing.


def _first_record(grid: Grid, header: range) -> Sequence[Any]:
    return next((row for row in grid.rows[header.stop : header.stop + _TITLE_ROWS] if any(row)), ())


def table_at(sheet: Grid, layout: Layout, renamed: Mapping[str, str]) -> Table[Column]:
    """Return the table of this layout. Where records are columns, the column of units may also stand after them."""
    grid, header = sheet.turned() if layout.transposed else sheet, layout.header
    units = [row for row in grid.rows[header.stop :] if _is_units_row(row)] if layout.transposed else []
    heading_rows = [grid.rows[row] for row in header] + (units if len(units) == 1 else [])
    stacks = list(stacked_headings(heading_rows))
    check_count(sum(map(bool, stacks)), MAX_HEADINGS, Message("headings"), grid.name)
    columns = read_header(
        layout.kind, stacks, _first_record(grid, header), renamed, keys_by_place(grid, header, renamed)
    )
    return Table(grid, range(header.start), header, range(header.stop, len(grid.rows)), columns, heading_rows)


def _is_units_row(cells: Sequence[Any]) -> bool:
    known = [cell for cell in cells if not is_unknown(cell)]
    texts = all(isinstance(cell, str) and (is_only_units(cell) or unit_in_cell(cell)) for cell in known)
    return texts and any(units_in(cell) or unit_in_cell(cell) for cell in known)


def _is_data(cells: Sequence[Any]) -> bool:
    return 2 * sum(map(is_figure, cells)) > sum(not is_unknown(cell) for cell in cells)


def _is_upper_half(above: Sequence[Any], row: Sequence[Any]) -> bool:
    """Tell whether both rows belong to one header: the heading of the designations spans them."""
    spans = any(heads_designations(cell) and below in (None, cell) for cell, below in zip(above, row, strict=False))
    return spans and len({*above, None}) > 2


def _score(kind: Kind[Any], found: Sequence[Column]) -> tuple[int, ...] | None:
    """Score a header by its understood headings, then its sure ones, then its units; None if it names no records."""
    slots = [slot for column in found for slot in column.slots]
    keys = {slot.fields[0].path[0] for slot in slots}
    if kind is ERROR_CASE:
        named = bool(keys & {"gear_pair", "model"})
    else:
        named = keys >= {*kind.name_fields, *(["model"] if kind is TYPE_TEST else [])}
    count = len({slot.fields for slot in slots})
    if not named or count < 2:
        return None
    with_unit = [slot for slot in slots if slot.unit]
    # A maker's name alone does not turn a table of models into one of competitors.
    count -= (kind is COMPETITOR) + sum(bool(column.slots and not column.heading) for column in found)
    sure = len({slot.fields for slot in slots if not slot.guessed})
    return count, sure, len(with_unit), sum(slot.unit is slot.fields[0].unit for slot in with_unit)


def _layouts(grid: Grid, kinds: Sequence[Kind[Any]], renamed: Mapping[str, str]) -> Iterator[Layout]:
    filled = [index for index, row in enumerate(grid.rows) if any(cell is not None for cell in row)]
    data = {index for index in filled[: _TITLE_ROWS + MOST_HEADER_ROWS] if _is_data(grid.rows[index])}
    for depth in range(1, MOST_HEADER_ROWS + 1):
        for top in filled[:_TITLE_ROWS]:
            stop = min(top + depth, len(grid.rows))
            if data.intersection(range(top, stop)):
                continue
            header = range(top, stop + any(map(_is_units_row, grid.rows[stop : stop + 1])))
            first_record = _first_record(grid, header)
            is_whole = not (top and _is_upper_half(grid.rows[top - 1], grid.rows[top]))
            is_complete = _is_data(first_record) or not _is_upper_half(grid.rows[top], first_record)
            stacks = list(stacked_headings([grid.rows[row] for row in header]))
            # Tables of models have flanges and their bolts too.
            has_models = len(kinds) > 1 and any(heads_designations(text) for stack in stacks for text in stack)
            placed = keys_by_place(grid, header, renamed)
            for kind in (each for each in kinds if not (each is FLANGE and has_models)):
                if score := _score(kind, read_header(kind, stacks, first_record, renamed, placed)):
                    yield Layout(kind, grid.transposed, header, (is_whole, *score, is_complete))


def _kinds_of_parts(corner: Grid, title: str) -> list[Kind[Any]]:
    """Return the kinds of parts that the title or a telling heading names. `Key` or `Bearing` alone is no sign."""
    texts = {text for _, text in corner.texts(_TITLE_ROWS)}
    keys = {(kind, slot.fields[0].path[0]) for kind in PART_KINDS for text in texts for slot in meaning(kind, text)}
    marked = {kind for kind, key in keys if key in ("from_x_mm", "member", "joint")}
    return [kind for kind in PART_KINDS if kind.plural == title or (kind in marked and (kind, "name") in keys)]


def find_layout(grid: Grid, kind: Kind[Any] | None, renamed: Mapping[str, str]) -> Layout | None:
    """Return the layout in which the most headings are understood; among equals, the plainest."""
    title = plain_heading(grid.title).replace(" ", "_")
    corner = grid.corner(SEARCHED)
    possible = [kind] if kind else [*SHEET_KINDS, *_kinds_of_parts(corner, title)]
    kinds = sorted(possible, key=lambda kind: kind.plural != title)
    for exported in kinds:
        first = grid.rows[0] if grid.rows else []
        if is_export_of(exported, first) and first == [key for key in own_fields(exported) if key in first]:
            return Layout(exported, False, range(1), (True, len(grid.rows[0])), exported=True)
    layouts = [layout for side in (corner, corner.turned()) for layout in _layouts(side, kinds, renamed)]
    return max(layouts, key=lambda layout: (layout.kind.plural == title, layout.score), default=None)
