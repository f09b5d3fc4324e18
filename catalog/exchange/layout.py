"""Finding the table in a sheet: its kind of record, its headings, and whether records are rows or columns."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from spiroid.catalog.exchange.fields import ERROR_CASE, SHEET_KINDS
from spiroid.catalog.exchange.grid import Grid
from spiroid.catalog.exchange.headings import Slot, meaning
from spiroid.catalog.kinds import COMPETITOR, TYPE_TEST, Kind

_SEARCHED = 100  # Rows and columns from the corner.
_TITLE_ROWS = 25
_HEADER_ROWS = 3


@dataclass(frozen=True)
class Column:
    index: int
    heading: str
    slots: tuple[Slot, ...]  # Empty if the heading is not understood.


@dataclass(frozen=True)
class Layout:
    kind: Kind[Any]
    transposed: bool
    header: range
    score: tuple[int, ...]


def plain_heading(heading: str) -> str:
    return " ".join(heading.split()).casefold()


def _readings(header: Sequence[Sequence[Any]]) -> Iterator[tuple[str, str]]:
    """Each column's heading with the group to its left, as a merged cell leaves it in a CSV file, and without."""
    groups: list[Any] = [None] * len(header)
    for index in range(max(map(len, header))):
        cells = [row[index] if index < len(row) else None for row in header]
        first = next((level for level, cell in enumerate(cells) if cell is not None), 0)
        groups = groups[:first] + cells[first:]
        spanned, own = (
            " ".join(dict.fromkeys(" ".join(str(cell).split()) for cell in levels if cell is not None))
            for levels in (groups, cells)
        )
        yield spanned, own


def columns(kind: Kind[Any], readings: Sequence[tuple[str, str]], renamed: Mapping[str, str]) -> list[Column]:
    found = []
    for index, (spanned, own) in enumerate(readings):
        for heading in (spanned, own):
            if slots := meaning(kind, renamed.get(plain_heading(heading), heading) if renamed else heading):
                break
        found.append(Column(index, heading, slots))
    return found


def header_columns(grid: Grid, layout: Layout, renamed: Mapping[str, str]) -> list[Column]:
    return columns(layout.kind, list(_readings([grid.rows[row] for row in layout.header])), renamed)


def _score(kind: Kind[Any], found: Sequence[Column]) -> tuple[int, ...] | None:
    """Higher for more understood headings, then for more units. None unless the records can be named."""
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
    return count - (kind is COMPETITOR), len(with_unit), sum(slot.unit is slot.fields[0].unit for slot in with_unit)


def _layouts(grid: Grid, kinds: Sequence[Kind[Any]], renamed: Mapping[str, str]) -> Iterator[Layout]:
    filled = [index for index, row in enumerate(grid.rows) if any(cell is not None for cell in row)]
    for depth in range(1, _HEADER_ROWS + 1):
        for top in filled[:_TITLE_ROWS]:
            header = range(top, min(top + depth, len(grid.rows)))
            readings = list(_readings([grid.rows[row] for row in header]))
            for kind in kinds:
                if score := _score(kind, columns(kind, readings, renamed)):
                    yield Layout(kind, grid.transposed, header, score)


def find_layout(grid: Grid, kind: Kind[Any] | None, renamed: Mapping[str, str]) -> Layout | None:
    """The reading that understands the most headings; among equals, the plainest."""
    title = plain_heading(grid.title).replace(" ", "_")
    kinds = [kind] if kind else sorted(SHEET_KINDS, key=lambda kind: kind.plural != title)
    corner = grid.corner(_SEARCHED)
    layouts = [layout for side in (corner, corner.turned()) for layout in _layouts(side, kinds, renamed)]
    return max(layouts, key=lambda layout: (layout.kind.plural == title, layout.score), default=None)
