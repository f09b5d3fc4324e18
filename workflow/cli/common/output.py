"""Printing: results go to standard output, progress and warnings to standard error."""

import json
import logging
import shutil
import sys
import textwrap
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager

from ...plain_data import to_plain
from ...presenting.tables import UNKNOWN, Cell, Table

COLUMN_GAP = "   "
REDIRECTED_WIDTH = 200


def print_json(result: object) -> None:
    """Print ASCII alone, with escapes, since PowerShell reads a pipe in the console's code page."""
    print(json.dumps(to_plain(result), indent=2, allow_nan=False))


def warn(message: str) -> None:
    print(f"Warning: {message}", file=sys.stderr)


def print_paragraph(text: str, bullet: str = "") -> None:
    width = min(shutil.get_terminal_size((120, 0)).columns, 120)
    print(
        textwrap.fill(text, width, initial_indent=bullet, subsequent_indent=" " * len(bullet), break_on_hyphens=False)
    )


def plain(text: str) -> str:
    """Undo the typography of `Words`, which consoles lack and people cannot search for."""
    return text.replace("wₚ", "w_p").replace("−", "-")


def show_table(table: Table, *, spaced: bool = True) -> None:
    """Print a table with its title and footnote, after a blank line if it is `spaced`. Print nothing for no rows."""
    if not table.rows:
        return
    print("\n" * spaced + (f"{plain(table.title)}\n" if table.title else ""), end="")
    rows = [[*map(_cell_text, row), *[""] * (len(table.headings) - len(row))] for row in table.cells()]
    print_table([plain(heading) for heading in table.headings], rows, align=table.alignment)
    if table.footnote:
        print_paragraph(plain(table.footnote))


def _cell_text(cell: Cell) -> str:
    return plain(cell.text + (f", {cell.unit}" if cell.unit else "") + (f" ({cell.remark})" if cell.remark else ""))


def print_table(headings: Sequence[str], rows: Iterable[Sequence[str | None]], *, align: str = "") -> None:
    """Print text cells as they are, with a dash for None. `align` has an `l` or `r` for each column."""
    from rich.cells import cell_len

    width = shutil.get_terminal_size().columns if sys.stdout.isatty() else REDIRECTED_WIDTH
    cells = [[UNKNOWN if cell is None else cell for cell in row] for row in rows]
    align = align.ljust(len(headings), "l")
    widths = [max(map(cell_len, column)) for column in zip(headings, *cells, strict=True)]
    full_width = sum(widths) + len(COLUMN_GAP) * (len(widths) - 1)
    if full_width > width or not all(cell.isprintable() for row in cells for cell in row):
        lines = _folded_lines(headings, cells, align, width)
    else:
        # rich takes half a millisecond a row, which a catalog of thousands would feel.
        def line(row: Sequence[str]) -> str:
            padding = (" " * (wide - cell_len(cell)) for cell, wide in zip(row, widths, strict=True))
            parts = zip(row, padding, align, strict=True)
            return COLUMN_GAP.join(pad + cell if side == "r" else cell + pad for cell, pad, side in parts)

        lines = [*([line(headings), "─" * full_width] if any(headings) else []), *map(line, cells)]
    print("\n".join(text.rstrip() for text in lines))


def _folded_lines(headings: Sequence[str], rows: list[list[str]], align: str, width: int) -> list[str]:
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, show_header=any(headings), header_style=None)
    for heading, side in zip(headings, align, strict=True):
        table.add_column(Text(heading), justify="right" if side == "r" else "left", overflow="fold")
    for row in rows:
        table.add_row(*map(Text, row))
    console = Console(width=width, highlight=False)
    with console.capture() as captured:
        console.print(table)
    return captured.get().splitlines()


@contextmanager
def progress_bar(description: str) -> Iterator[Callable[[int, int], None]]:
    """Yield `report(done, total)`, which moves a bar on a terminal and does nothing elsewhere."""
    if not sys.stderr.isatty():
        yield lambda done, total: None
        return
    from rich.console import Console
    from rich.markup import escape
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True, redirect_stdout=False) as progress:
        task = progress.add_task(escape(description), total=None)
        with _showing_compilation(lambda text: progress.update(task, description=text)):
            yield lambda done, total: progress.update(
                task, completed=done, total=total, description=escape(description)
            )


@contextmanager
def _showing_compilation(show: Callable[[str], None]) -> Iterator[None]:
    """Show the compiler's progress, since it makes the first calculation after installing many seconds longer."""
    from ...mechanics.compiling import LOG

    def shown(record: logging.LogRecord) -> bool:
        show(record.getMessage())
        return record.levelno > logging.INFO

    LOG.setLevel(logging.INFO)
    LOG.addFilter(shown)
    try:
        yield
    finally:
        LOG.removeFilter(shown)
