"""Finds the tables of valves in a file.

The catalog takes the stack of rows in which it understands the most headings. That will not do here: a valve's row is
mostly words, and would be taken into the header and lost. So a header ends at the first row that is no subheading.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from ....catalog.exchange.sheets.grid import Grid, tidy_cell
from ....catalog.exchange.sheets.limits import check_size
from ....catalog.exchange.sheets.opening import is_document, read_document, read_sheets
from ....catalog.exchange.sheets.visible import Sheets
from ....catalog.exchange.tables.cells import is_figure, is_unknown
from ....catalog.exchange.tables.table import MOST_HEADER_ROWS, SEARCHED, Table, keys_by_place, stacked_headings
from ....catalog.exchange.tables.words import is_only_units
from ....catalog.notation.numbers import unit_in_cell
from ...errors import InputError
from .columns import ValveColumn, headed_column
from .questions import Questions
from .terms import AT_A_PRESSURE, DITTO, PRESSURE, TORQUES, Role, is_a_torque, role_of

_STARTS_WITH_A_FIGURE = re.compile(r"[-+~≈<>≤≥]? ?\d")


def _is_text(cells: Sequence[Any]) -> bool:
    known = [cell for cell in cells if not is_unknown(cell)]
    return bool(known) and all(isinstance(cell, str) and not is_figure(cell) for cell in known)


def _is_subheading(cell: Any) -> bool:
    return not _STARTS_WITH_A_FIGURE.match(cell) and bool(role_of(cell) or is_a_torque(cell) or unit_in_cell(cell))


def _lists_pressures(above: Sequence[Any], cells: Sequence[Any]) -> bool:
    """Tell a row of pressures under one heading of a torque. Bare figures need a heading that speaks of a pressure."""
    filled = [at for at, cell in enumerate(cells) if cell is not None and [cell] != above[at : at + 1]]
    under = [at for at in filled if _STARTS_WITH_A_FIGURE.match(str(cells[at])) or PRESSURE.search(str(cells[at]))]
    if len(under) < 2 or under[0] == 0 or not isinstance(group := [*above, *cells][under[0]], str):
        return False
    is_one_group = bool(is_a_torque(group) or AT_A_PRESSURE.search(group)) and all(
        above[at : at + 1] in ([], [None], [group]) for at in under[1:2]
    )
    if all(PRESSURE.search(str(cells[at])) for at in under):
        return is_one_group
    return is_one_group and filled == under and bool(AT_A_PRESSURE.search(group))


def _continues_the_header(above: Sequence[Any], cells: Sequence[Any]) -> bool:
    """Tell a further row of the header. A valve whose figures are words, such as `by vendor`, has a tag of its own."""
    if _lists_pressures(above, cells):
        return True
    if not _is_text(cells):
        return False
    tags = [index for index, cell in enumerate(above) if isinstance(cell, str) and role_of(cell) is Role.TAG]
    below = [cells[i] for i in tags if i < len(cells) and not is_unknown(cells[i]) and cells[i] != above[i]]
    known = [cell for cell in cells if not is_unknown(cell)]
    is_a_caption = len(set(known)) == 1 and cells[0] == known[0] and not is_only_units(known[0])
    if any(role_of(cell) not in (Role.TAG, Role.UNIT) for cell in below) or (is_a_caption and not below):
        return False
    # A merged heading leaves an empty cell beside it in a text file, and repeats itself in a workbook.
    is_under_a_group = len(set(known)) > 1 and any(
        isinstance(group, str) and is_a_torque(group) and beside in (None, group) and under is not None
        for group, beside, under in zip(above, [*above[1:], None], cells[1:], strict=False)
    )
    return is_under_a_group or any(map(_is_subheading, known)) or all(map(is_only_units, known))


def _header_at(grid: Grid, top: int, questions: Questions) -> tuple[range, list[ValveColumn]] | None:
    """Return the rows and the columns of the header that starts in this row, if one does. It must name a torque."""
    rows = grid.rows
    first = [cell for cell in rows[top] if cell is not None]
    is_one_column = all(len(row) < 2 for row in rows[top : top + 5])
    if not _is_text(first) or (len(set(first)) < 2 and not is_one_column and not _is_group(rows, top)):
        return None
    stop = top + 1
    while stop < min(top + MOST_HEADER_ROWS, len(rows)) and _continues_the_header(rows[top], rows[stop]):
        stop += 1
    if any(_is_title(rows[row], rows[row + 1]) for row in range(top, stop - 1)):
        return None
    stacks = _under_a_title(list(stacked_headings(rows[top:stop])), rows[max(top - MOST_HEADER_ROWS, 0) : top])
    placed = keys_by_place(grid, range(top, stop), questions.typed)
    headings = [headed_column(grid, index, stack, questions, placed.get(index)) for index, stack in enumerate(stacks)]
    torques = [
        each
        for each in headings
        if each.role in TORQUES and (each.named_as or not _STARTS_WITH_A_FIGURE.match(each.heading))
    ]
    return (range(top, stop), headings) if torques else None


def _under_a_title(stacks: list[list[str]], titles: Sequence[Sequence[Any]]) -> list[list[str]]:
    """A maker's table may name the torque in its title alone, and head its columns with pressures."""
    named = [cell for cells in titles for cell in cells if isinstance(cell, str) and role_of(cell) in TORQUES]
    pressures = [
        stack
        for stack in stacks
        if stack and (PRESSURE.fullmatch(stack[-1]) or (is_figure(stack[-1]) and AT_A_PRESSURE.search(stack[0])))
    ]
    if not named or len(pressures) < 2 or any(is_a_torque(text) for stack in stacks for text in stack):
        return stacks
    return [[named[-1], *stack] if stack in pressures else stack for stack in stacks]


def _is_group(rows: Sequence[Sequence[Any]], top: int) -> bool:
    """Tell a lone `Torque, N·m` above `Running` and `Seating` from a title, which starts in the first column."""
    first = next(index for index, cell in enumerate(rows[top]) if cell is not None)
    below = rows[top + 1] if top + 1 < len(rows) else []
    return any(below[:first]) and is_a_torque(rows[top][first]) and len(rows[top][first]) < 60


def _is_title(cells: Sequence[Any], below: Sequence[Any]) -> bool:
    """Tell a line such as `Project: X, Rev: B`, which would otherwise run into the headings under it."""
    names_the_valves = any(isinstance(cell, str) and role_of(cell) is Role.TAG for cell in below)
    texts = [cell for cell in cells if isinstance(cell, str)]
    return names_the_valves and not any(is_a_torque(text) and not text.endswith(":") for text in texts[1:] or texts)


def _tables(grid: Grid, questions: Questions) -> Iterator[Table[ValveColumn]]:
    """Yield the tables from the top. A header lower down starts one with columns and units of its own."""
    found: list[tuple[range, list[ValveColumn]]] = []
    top = 0
    while top < len(grid.rows) and (found or top < SEARCHED):
        header = _header_at(grid, top, questions)
        has_tags = header and any(each.role is Role.TAG for each in header[1])
        if header and (not found or has_tags or header[1] == found[-1][1]):
            found.append(header)
            top = header[0].stop
        else:
            top += 1
        # A line of the title block may look like a header, but has no figures under it.
        if len(found) == 2 and header and not _has_torques(grid, found[0][1], found[0][0].stop, found[1][0].start):
            del found[0]
    stops = [header.start for header, _ in found[1:]] + [len(grid.rows)]
    for (rows, headings), stop in zip(found, stops, strict=False):
        # Beyond the headings of a comma-separated file, a cell is a part of a value that its comma has split.
        width = 0 if grid.separator == "," else max(map(len, grid.rows[rows.stop : stop]), default=0)
        columns = [*headings, *(headed_column(grid, index, (), questions) for index in range(len(headings), width))]
        body = range(rows.stop, stop)
        yield Table(_without_dittos(grid, body), range(found[0][0].start), rows, body, columns, heading_rows=[])


def _without_dittos(grid: Grid, body: range) -> Grid:
    """Return the grid with the cell of the valve above in the place of each ditto mark."""
    rows, above = grid.rows, dict[int, Any]()
    for row in body:
        dittos = [
            at for at, cell in enumerate(rows[row]) if type(cell) is str and at in above and DITTO.fullmatch(cell[:20])
        ]
        if dittos:
            rows = list(rows) if rows is grid.rows else rows
            rows[row] = [above[at] if at in dittos else cell for at, cell in enumerate(rows[row])]
        if len({*rows[row], None}) > 2:
            above |= {at: cell for at, cell in enumerate(rows[row]) if cell is not None}
    return replace(grid, rows=rows)


def _has_torques(grid: Grid, headings: Sequence[ValveColumn], start: int, stop: int) -> bool:
    cells = (row[each.index] for row in grid.rows[start:stop] for each in headings[: len(row)] if each.role in TORQUES)
    return any(is_figure(cell) or (isinstance(cell, str) and _STARTS_WITH_A_FIGURE.match(cell)) for cell in cells)


def _score(tables: Sequence[Table[ValveColumn]]) -> tuple[int, ...]:
    """Count the roles, and first those with cells under them: seen from the side, captions look like headings."""
    if not tables:
        return ()
    first, known = tables[0], [each for each in tables[0].columns if each.role]
    filled = {each.role for each in known if first.cells(each.index)}
    return len(filled) * (not filled.isdisjoint(TORQUES)), len({each.role for each in known})


def tables_in(grid: Grid, questions: Questions) -> list[Table[ValveColumn]]:
    """Return the tables with the valves under each other, or side by side if more headings are understood so."""
    corner = grid.corner(SEARCHED)
    plain, turned = (_score(list(_tables(side, questions))) for side in (corner, corner.turned()))
    return list(_tables(grid.turned() if turned > plain else grid, questions)) if plain or turned else []


def _as_grid(document: object, path: Path) -> Grid:
    """Lay out the valves of a TOML or JSON file: the keys are the headings, and the first valve is row 2."""
    items = document.get("valves", document.get("valve", [document])) if isinstance(document, dict) else document
    if not isinstance(items, list) or not all(isinstance(item, dict) for item in items):
        raise InputError("{path} must hold a list of valves, alone or under the key `valves`", path=path)
    keys = list(dict.fromkeys(key for item in items for key in item))
    check_size(len(items), len(items) * len(keys), str(path))
    rows = [[item.get(key) for key in keys] for item in items]
    return Grid([keys, *([tidy_cell(_as_cell(value)) for value in row] for row in rows)])


def _as_cell(value: object) -> object:
    return value if value is None or type(value) in (int, float) else str(value)


def read_grids(path: Path, questions: Questions, encoding: str | None, include_hidden: bool) -> Sheets:
    if is_document(path):
        document, warnings = read_document(path, encoding)
        return Sheets([_as_grid(document, path)], warnings)

    def is_understood(grid: Grid) -> bool:
        """Ask for two headings: split at the wrong sign, a whole line would pass for one."""
        return max(_score(tables_in(grid.corner(SEARCHED), questions)), default=0) > 1

    return read_sheets(path, is_understood, encoding=encoding, include_hidden=include_hidden, keep_hidden=True)
