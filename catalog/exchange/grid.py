"""A sheet as rows of cells, which remembers where each cell was."""

from dataclasses import dataclass, replace
from itertools import zip_longest
from typing import Any

from spiroid.catalog.errors import CatalogError

MAX_CELLS = 3_000_000


def check_cell_count(count: int, where: str) -> None:
    if count > MAX_CELLS:
        raise CatalogError(f"{where} spans more than the limit of {MAX_CELLS:,} cells")


def _letters(column: int) -> str:
    return (_letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


@dataclass(frozen=True)
class Grid:
    """Text cells are trimmed, and an empty cell is None. Rows may differ in length."""

    rows: list[list[Any]]
    sheet: str = ""  # Empty for a text file.
    title: str = ""  # May name the kind of record.
    first_row: int = 0
    transposed: bool = False

    def cell_name(self, row: int, column: int) -> str:
        if self.transposed:
            row, column = column, row
        return f"{self.sheet}{self.sheet and '!'}{_letters(column)}{self.first_row + row + 1}"

    def corner(self, size: int) -> "Grid":
        return replace(self, rows=[row[:size] for row in self.rows[:size]])

    def turned(self) -> "Grid":
        check_cell_count(len(self.rows) * max(map(len, self.rows), default=0), self.sheet or "the table")
        return replace(self, rows=[list(row) for row in zip_longest(*self.rows)], transposed=not self.transposed)


def tidy_cell(value: Any) -> Any:
    return value.strip().strip("\ufeff\u200b") or None if isinstance(value, str) else value
