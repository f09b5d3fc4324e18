"""A table under its header, whatever it lists: its columns and rows, the units of its figures, and their notation.

Imports, valve lists, hobs, error sets and measured points all read their cells through `Table`.
"""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Generic, TypeVar

from ....templates.messages import Message, Refusal
from ...notation.numbers import decimal_mark_shown, fitting_unit, unit_in_cell, unknown_unit
from ...notation.quoting import clipped, quoted, shell_option
from ...notation.units import Unit, units_of
from ..sheets.grid import Grid
from .cells import is_figure, is_numbering, is_unknown, shown_text
from .headings import Slot
from .words import LONGEST_HEADING, units_in

SEARCHED = 100  # The first header is looked for in so many rows and columns from the corner.
MOST_HEADER_ROWS = 3
SKIPPED = "-"  # The key that --column gives to a column which is not to be read.
AT = "@"  # Before the cell of a heading, it names that one column, as in `@Metric!B2`.
_TOTAL_OR_SIGNATURE = re.compile(
    r"(?:итого|всего|(?:grand |sub)?total|sum"
    r"|разработал|составил|проверил|утвердил|(?:prepared|checked|approved)(?: by)?)\W*",
    re.I,
)


@dataclass(frozen=True)
class Column:
    index: int
    heading: str
    slots: tuple[Slot, ...] = ()  # Empty if the heading is not understood.
    named_as: str = ""  # The key that --column gave it,
    typed: str = ""  # and the heading by which it was called there.
    unit_index: int | None = None  # The column that gives its unit, row by row.

    @property
    def own_unit(self) -> Unit | None:
        """The unit in which its values are stored."""
        return self.slots[0].fields[0].unit if self.slots else None

    @property
    def quantity(self) -> str | None:
        return self.own_unit.quantity if self.own_unit else None

    def option(self, key: str) -> str:
        """Spell the option that reads this column under the key."""
        return shell_option("--column", f"{clipped(self.heading, LONGEST_HEADING)}={key}")

    def unit_advice(self, key: str) -> Message:
        unit, skip = self.option(f"{key}, UNIT"), self.option(SKIPPED)
        return Message("{unit} gives the unit, and {skip} leaves the figures out", unit=unit, skip=skip)


C = TypeVar("C", bound=Column)


@dataclass(frozen=True)
class Line:
    """A row under the header that is not empty."""

    number: int  # Its index in the grid.
    cells: Sequence[Any]
    filled: list[int]  # The indices of the cells with a known value.

    def cell(self, index: int) -> Any:
        return self.cells[index] if index < len(self.cells) else None

    @property
    def first_text(self) -> str:
        return shown_text(self.cells[self.filled[0]])

    def has_one_value(self) -> bool:
        """Tell a caption or a note, which may be merged across the table."""
        return all(self.cells[index] == self.cells[self.filled[0]] for index in self.filled)

    def numbers_the_columns(self) -> bool:
        return all(is_figure(self.cells[index]) for index in self.filled) and is_numbering(self.cells)

    def is_total_or_signature(self) -> bool:
        return _TOTAL_OR_SIGNATURE.fullmatch(self.first_text) is not None


@dataclass
class Table(Generic[C]):
    grid: Grid  # It is turned where the records stood side by side.
    titles: range  # These three are rows of the grid.
    header: range
    body: range
    columns: list[C]
    heading_rows: list[list[Any]]  # They are passed over where the body repeats them.
    read: list[C] = field(default_factory=list)  # The columns that count, once their units are settled.

    def lines(self) -> Iterator[Line]:
        for number, cells in self._records.items():
            if filled := [index for index, cell in enumerate(cells) if not is_unknown(cell)]:
                yield Line(number, cells, filled)

    @cached_property
    def _records(self) -> dict[int, list[Any]]:
        return {number: cells for number in self.body if (cells := self.grid.rows[number]) not in self.heading_rows}

    def cells(self, index: int) -> list[Any]:
        """Return the cells of a column that are not empty."""
        return [cells[index] for cells in self._records.values() if index < len(cells) and cells[index] is not None]

    def texts(self, column: Column) -> list[str]:
        return [shown_text(cell) for cell in self.cells(column.index) if not is_unknown(cell)]

    def place(self, column: Column) -> str:
        """Name the lowest cell of the column's heading."""
        filled = (row for row in self.header if self.grid.rows[row][column.index :][:1] not in ([], [None]))
        return self.grid.cell_name(max(filled, default=self.header.start), column.index)

    def units_around(self, quantity: str, headings: Iterable[str], note_rows: range) -> list[Unit]:
        """Return the units of a quantity that the titles, these headings and the notes in these rows name."""
        rows = self.grid.rows
        lines = [*(rows[row] for row in self.titles), *(rows[row] for row in note_rows if len({*rows[row], None}) == 2)]
        texts = [self.grid.title, *headings, *(cell for cells in lines for cell in cells if isinstance(cell, str))]
        return units_of(quantity, (unit for text in dict.fromkeys(texts) for unit in units_in(text)))

    @cached_property
    def decimal_marks(self) -> frozenset[str]:
        """The decimal marks of which the figures in the columns that are read leave no doubt."""
        return frozenset(
            mark
            for column in self.read
            for slot in column.slots[:1]
            for cell in (self.cells(column.index) if slot.fields[0].value_type is float else ())
            if isinstance(cell, str) and (mark := decimal_mark_shown(cell, slot.fields[0].measure, slot.unit))
        )

    @property
    def has_decimal_commas(self) -> bool:
        """Spreadsheets separate with semicolons where the comma is decimal."""
        return self.grid.separator == ";" or self.decimal_marks == {","}

    def slots_in(self, line: Line, column: Column, cell: object) -> tuple[Slot, ...]:
        """Return the column's slots for a cell of this line, with the unit that a column of units gives it."""
        if column.unit_index is None or is_unknown(cell):
            return column.slots
        try:
            if not is_unknown(unit := line.cell(column.unit_index)):
                return _with_unit_from(unit, column.slots)
            if not column.slots[0].unit and is_figure(shown_text(cell)):
                raise Refusal("the cell is empty")
        except ValueError as error:
            place = self.grid.cell_name(line.number, column.unit_index)
            raise Refusal("its unit, in {place}: {cause}", place=place, cause=error) from None
        return column.slots


def _with_unit_from(cell: object, slots: tuple[Slot, ...]) -> tuple[Slot, ...]:
    first = slots[0].fields[0]
    assert first.unit
    if not (unit := unit_in_cell(cell, first.unit.quantity)):
        raise unknown_unit(str(cell), first.unit)
    unit = fitting_unit(unit, first.measure)
    if unit and (headed := slots[0].unit) and headed is not unit:
        raise Refusal("the unit is {here} here and {headed} in the heading", here=unit.symbol, headed=headed.symbol)
    return tuple(replace(slot, unit=unit) if slot.fields[0].unit is first.unit else slot for slot in slots)


def nearest_units(column: Column, figures: Iterable[Column], of_units: Sequence[Column]) -> int | None:
    """Choose the column of units for a column of figures. It follows them, unless the table starts the other way."""
    first = next(each for each in figures if each.quantity == column.quantity)
    indices = [each.index for each in of_units]
    units_lead = bool(indices) and indices[0] < first.index
    return min(indices, key=lambda at: ((at < column.index) != units_lead, abs(at - column.index)), default=None)


def stacked_headings(header: Sequence[Sequence[Any]]) -> Iterator[list[str]]:
    """Yield each column's headings from the top. A group reaches over the cells that merging leaves empty in CSV."""
    groups: list[Any] = [None] * len(header)
    for index in range(max(map(len, header))):
        cells = [row[index] if index < len(row) else None for row in header]
        first = next((level for level, cell in enumerate(cells) if cell is not None), 0)
        groups = groups[:first] + cells[first:]
        yield list(dict.fromkeys(" ".join(shown_text(cell).split()) for cell in groups if cell is not None))


def plain_heading(heading: str) -> str:
    return " ".join(heading.split()).casefold()


def renamed_columns(columns: Mapping[str, str] | None) -> dict[str, str]:
    """Return the keys that --column gives, by headings in which case and spacing do not count."""
    return {plain_heading(heading): key.strip() for heading, key in (columns or {}).items()}


def given_key(spellings: Iterable[str], renamed: Mapping[str, str]) -> tuple[str, str] | None:
    """Return the key that --column gives to the first of a heading's spellings that it names, and that spelling."""
    return next(((renamed[typed], typed) for typed in map(plain_heading, spellings) if renamed.get(typed)), None)


def keys_by_place(grid: Grid, header: range, renamed: Mapping[str, str]) -> dict[int, tuple[str, str]]:
    """Return what `given_key` does for each column that is named by a cell of its heading, under its index."""
    if not any(typed.startswith(AT) for typed in renamed):
        return {}
    width = max(map(len, grid.rows[header.start : header.stop]), default=0)
    found = (given_key((AT + grid.cell_name(row, index) for row in header), renamed) for index in range(width))
    return {index: given for index, given in enumerate(found) if given}


def headings_not_found(renamed: Mapping[str, str], found: set[str]) -> list[str]:
    missing = sorted(renamed.keys() - found)
    return [Message("--column names {heading}, which heads no column", heading=quoted(each)) for each in missing]
