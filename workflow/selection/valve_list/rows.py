"""Reads the rows of one table as valves, captions and notes. A bad row gets its faults, and stops no other."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from typing import Any

from ....catalog.exchange.tables.cells import is_figure, is_unknown, read_cell, shown_text
from ....catalog.exchange.tables.header import is_like_a_designation
from ....catalog.exchange.tables.headings import Slot
from ....catalog.exchange.tables.table import SKIPPED, Line, Table
from ....catalog.notation.measures import PLAIN
from ....catalog.notation.numbers import THOUSAND_OR_DECIMAL, Reading, decimal_mark_shown, read_number
from ....catalog.notation.quoting import clipped, quoted
from ....templates.messages import Message, Note, Refusal, joined, note
from ...assessment.models.drive_train import require_rim_pull_limit
from ...mechanics.errors import require_within
from ...mechanics.spiroid.geometry.feasibility import require_torque
from ..valve import require_safety
from . import terms
from .accounting import LARGEST_FACTOR
from .columns import ColumnChoice, ValveColumn
from .questions import Questions
from .remarks import Figure, remarks_in
from .terms import FACTORS, OPERATING, TORQUES, Role

_AT_MOST = re.compile(r"(?:≤|<=?|max\.?|up to|до|не более) ?(?=\d)", re.I)
_OF_ALL = re.compile(r"\b(?:all|every|each|все\w*|кажд\w*)\b|^(?:\W|notes?\b|n\.?b\b|прим)", re.I)
_LONGEST_CAPTION = 10  # words
_MOTIONS = ("quarter-turn", "multi-turn")


@dataclass
class Row:
    """What the list says of one valve."""

    table: Table[ValveColumn]
    index: int  # in the table's grid
    tag: str
    place: str  # its first cell, such as A5
    figures: list[Figure] = field(default_factory=list)
    values: dict[Role, Any] = field(default_factory=dict)  # its drive, motion and flange, where the list gives them
    faults: list[Note] = field(default_factory=list)
    warnings: list[Note] = field(default_factory=list)


def line_text(cells: list[Any]) -> str:
    """Join the cells of a title or a note, which may have its figure in a cell of its own."""
    return " ".join(dict.fromkeys(shown_text(cell) for cell in cells if cell is not None))


def _shape(tag: str) -> str:
    """XV 12 and HV 7 have one shape, and `Area 2` another."""
    return re.sub(r"\d+", "9", re.sub(r"[A-ZА-Я]{1,4}(?![^\W\d])", "A", tag))


class RowReader:
    """`usual_multi_turn` is the motion of a valve whose type is not understood."""

    def __init__(
        self, choice: ColumnChoice, questions: Questions, known_flange: Callable[[str], str], usual_multi_turn: bool
    ) -> None:
        self.choice, self.table, self.questions = choice, choice.table, questions
        self.known_flange, self.usual_multi_turn = known_flange, usual_multi_turn
        table = self.table
        self.tags = next((each.index for each in table.read if each.role is Role.TAG), None)
        used = {each.index for each in table.read if each.role not in (Role.MOTION, Role.DRIVE) and not each.is_guess}
        self.texts = [each for each in table.columns if each.index not in used and each.named_as != SKIPPED]
        self.filled = [each for each in table.read if table.texts(each) and not each.is_guess]
        motions = [each for each in self.filled if each.role is Role.MOTION]
        self.mixed = [each for each in motions if any(map(terms.is_multi_turn, table.texts(each)))]
        self.types = [
            each for each in motions if each.named_as or terms.names_the_type(each.heading) or each in self.mixed
        ]
        self.operating = [
            each for each in table.read if each.role in OPERATING and table.cells(each.index) and not each.is_guess
        ]
        roles = {each.role for each in self.operating}
        self.largest = next((role for role in (Role.BREAK, Role.SEATING, Role.TORQUE) if role in roles), None)
        self.of_the_sheet: list[Figure] = []

    def rows(self) -> Iterator[Row]:
        """Yield the valves. A caption holds for those under it, and any other note for the whole sheet."""
        table, warnings = self.table, self.choice.warnings
        lines = [each for each in table.lines() if each.number > table.body.start or not each.numbers_the_columns()]
        tags = (each.cell(self.tags) for each in lines if self.tags is not None and not each.has_one_value())
        shapes = {_shape(shown_text(tag)) for tag in tags if tag is not None and re.search(r"\d", shown_text(tag))}
        are_valves = [self._is_a_valve(line, shapes) for line in lines]
        captioned: dict[Role, Any] = {}
        of_the_caption: list[Figure] = []
        spare = []
        for line, is_a_valve, is_over_valves in zip(lines, are_valves, [*are_valves[1:], False], strict=False):
            if is_a_valve:
                yield self._row(line, captioned, of_the_caption)
                continue
            cell, text = table.grid.cell_name(line.number, line.filled[0]), line_text(list(line.cells))
            if line.has_one_value() and is_figure(text):  # A form's spare lines are often numbered in advance.
                spare.append(cell)
                continue
            remarks = [] if line.is_total_or_signature() else list(remarks_in(text, cell, self.questions))
            if is_over_valves and line.has_one_value() and not _OF_ALL.search(text):
                of_the_caption = remarks
            else:
                self.of_the_sheet += remarks
            said = terms.said_by_caption(text) if len(text.split()) <= _LONGEST_CAPTION and line.has_one_value() else {}
            captioned |= said
            warnings.append(
                caption_note(cell, text, said) if said else note("row_skipped", cell=cell, text=clipped(text))
            )
        if spare:
            warnings.append(note("rows_empty", cells=clipped(", ".join(spare), 200)))

    def _is_a_valve(self, line: Line, shapes_of_tags: set[str]) -> bool:
        index, text = line.filled[0], line.first_text
        if line.is_total_or_signature() or (len(line.filled) == 2 and terms.role_of(text) in FACTORS):
            return False
        if not line.has_one_value():
            return True
        if terms.figure_in(text) is not None and any(
            each.role in TORQUES and each.index in line.filled for each in self.table.read
        ):
            return True
        if line.filled != [self.tags]:
            return False
        if is_figure(text):
            return terms.tag_rank(self.table.columns[index].heading) < 3
        return _shape(text) in shapes_of_tags or (
            " " not in text and (is_like_a_designation(text) or text[-1].isdigit())
        )

    def _row(self, line: Line, captioned: dict[Role, Any], of_the_caption: list[Figure]) -> Row:
        grid, tag = self.table.grid, None if self.tags is None else line.cell(self.tags)
        place = grid.cell_name(line.number, self.tags or 0)
        row = Row(self.table, line.number, place if tag is None else " ".join(shown_text(tag).split()), place)
        if grid.separator == "," and any(cell is not None for cell in line.cells[len(self.table.columns) :]):
            row.faults.append(note("row_too_long", cell=place))
            return row
        readings: list[tuple[ValveColumn, Reading]] = []
        for column in self.table.read:
            name = grid.cell_name(line.number, column.index)
            if column.role is Role.TAG or is_unknown(cell := line.cell(column.index)):
                # A heading such as `Safety factor (default 1.5)` speaks for its empty cells.
                row.figures += self._in_heading(column) if column.role in FACTORS else ()
                continue
            try:
                for part, figure in _parts(column, cell):
                    self._give(row, part, figure, line, readings)
            except ValueError as error:
                said = {"text": clipped(shown_text(cell)), "role": str(column.role), "cause": str(error)}
                row.faults += (
                    [] if column.is_guess else [note("bad_cell", cell=name, heading=clipped(column.heading), **said)]
                )
        row.figures += [Figure(column.role, each.value, column.subject) for column, each in readings if column.role]
        for column in self.texts:
            if type(cell := line.cell(column.index)) is str and terms.figure_in(cell) is None:
                row.figures += remarks_in(cell, grid.cell_name(line.number, column.index), self.questions)
        if not row.faults:
            self._look_at_the_torques(row, line)
        if not row.faults:
            self._settle_the_type(row, line, Role.MOTION in captioned)
        row.values, row.figures = captioned | row.values, [*row.figures, *of_the_caption]
        return row

    def _in_heading(self, column: ValveColumn) -> Iterator[Figure]:
        return remarks_in(column.heading, self.table.place(column), self.questions, only_factors=True)

    def in_headings(self) -> Iterator[Figure]:
        """Yield the factors of headings such as `Torque (apply SF 1.5)`."""
        for column in self.table.columns:
            if column.role not in FACTORS and column.named_as != SKIPPED and not terms.includes_safety(column.heading):
                yield from self._in_heading(column)

    def _look_at_the_torques(self, row: Row, line: Line) -> None:
        """Ask where the torque that is usually the largest is missing, since no other figure makes up for it."""
        given = {each.role for each in row.figures}
        if given.isdisjoint(TORQUES):
            row.faults.append(note("no_torque", cell=row.place))
            return
        empty = [each for each in self.operating if is_unknown(line.cell(each.index))]
        if of_the_largest := [each for each in empty if each.role is self.largest and each.role not in given]:
            cell, heading = self.table.grid.cell_name(row.index, of_the_largest[0].index), of_the_largest[0].subject
            self.questions.ask("ask_missing", f"{heading[:150]} (empty)", cell, [SKIPPED], heading=clipped(heading))
        if any(each.role not in given for each in empty):
            row.warnings.append(note("torque_missing"))
        if any(each.role in FACTORS and is_unknown(line.cell(each.index)) for each in self.filled):
            row.warnings.append(note("factor_missing"))

    def _settle_the_type(self, row: Row, line: Line, is_captioned: bool) -> None:
        for column in () if Role.MOTION in row.values else self.types:
            cell = line.cell(column.index)
            if is_unknown(cell) and (is_captioned or column not in self.mixed):
                continue
            subject = f"{column.subject[:150]} (empty)" if is_unknown(cell) else shown_text(cell)
            name, readings = (
                self.table.grid.cell_name(row.index, column.index),
                _MOTIONS[:: -1 if self.usual_multi_turn else 1],
            )
            row.values[Role.MOTION] = self.questions.ask("ask_type", subject, name, readings) == _MOTIONS[1]
            return

    def _give(
        self, row: Row, column: ValveColumn, cell: Any, line: Line, readings: list[tuple[ValveColumn, Reading]]
    ) -> None:
        """Give the row a cell's value. Of two columns for one thing, the more demanding counts."""
        text, role = shown_text(cell), column.role
        assert role
        if role is Role.MOTION:
            answer = self.questions.given(text)
            if (found := None if answer and answer[0] in _MOTIONS else terms.is_multi_turn(text)) is not None:
                row.values.setdefault(role, found)
        elif role is Role.FLANGE:
            if row.values.setdefault(role, flange := self.known_flange(text)) != flange:
                raise Refusal("another column gives the flange {flange}", flange=row.values[role])
        elif role is Role.DRIVE:
            if drive := terms.drive_in(text, column.heading):
                row.values[role] = max(drive, row.values.get(role, drive))  # `motor` follows `manual`.
            elif text.lower() not in ("any", "either", "любой"):
                raise Refusal("{text} is neither manual nor motor", text=quoted(text))
        elif role is Role.QUANTITY:
            row.figures.append(
                Figure(role, self._quantity(text, self.table.grid.cell_name(row.index, column.index)), column.subject)
            )
        elif role in FACTORS:
            if (factor := _factor(text, column)) and (factor > 1 or not column.is_guess):
                row.figures.append(Figure(role, factor, column.subject))
        elif role in (Role.CYCLES, Role.TURNS):
            is_whole = role is Role.CYCLES and isinstance(cell, str) and THOUSAND_OR_DECIMAL.fullmatch(cell)
            if count := self._figure(row, column, re.sub("[.,]", "", cell) if is_whole else cell, line).value:
                row.figures.append(Figure(role, count, column.subject))
        elif (reading := self._figure(row, column, cell, line)).value:  # Sheets hold a zero for what does not apply.
            if role is not Role.THRUST:
                (require_rim_pull_limit if role is Role.RIM_PULL else require_torque)(reading.value)
            # One figure may stand there in two units. That in the stored unit is kept.
            twins = [
                each
                for each in readings
                if each[0].role is role and each[1].unit is not reading.unit and reading.agrees_with(each[1])
            ]
            if not twins:
                readings.append((column, reading))
            elif reading.unit and reading.unit.size == 1:
                readings[readings.index(twins[0])] = column, reading

    def _quantity(self, text: str, cell: str) -> float:
        if found := re.fullmatch(r"(\d{1,6})(?:[.,]0+)? ?(?:pcs?|nos?|ea|off|sets?|шт|компл)?\.?", text, re.I):
            return int(found[1])
        return round(float(self.questions.ask("ask_quantity", text, cell, ["1"])))

    def _figure(self, row: Row, column: ValveColumn, cell: Any, line: Line) -> Reading:
        if isinstance(cell, str) and (bound := _AT_MOST.match(cell)):
            cell = cell[bound.end() :]
        slots = self.table.slots_in(line, column, cell)
        reading: Reading = next(iter(read_cell(cell, slots, self._marks_for(cell, column, slots[0])).values()))
        if not self.table.has_decimal_commas and "," in shown_text(cell):
            reading.require_no_doubt()
        if reading.doubt or reading.remark:
            name = self.table.grid.cell_name(row.index, column.index)
            row.warnings.append(note("read_as", cell=name, text=clipped(shown_text(cell)), read=str(reading)))
        return reading

    def _marks_for(self, cell: object, column: ValveColumn, slot: Slot) -> frozenset[str]:
        """Return the decimal marks for a cell. 1,500 is never assumed to be 1.5: its gearbox would be too small."""
        marks = self.table.decimal_marks
        found = THOUSAND_OR_DECIMAL.fullmatch(re.split(r"[^\d.,]", cell)[0]) if isinstance(cell, str) else None
        if not found or decimal_mark_shown(found[0], slot.fields[0].measure, slot.unit):
            return marks
        if found[1] != "," or self.table.has_decimal_commas or marks - {"."}:
            return frozenset()
        if not marks:
            self.choice.warn("comma_groups", column)
        return frozenset(".")


def _parts(column: ValveColumn, cell: Any) -> list[tuple[ValveColumn, Any]]:
    """Split a cell such as 450/900 under `Running / break torque` into a column for each figure."""
    if column.role in TORQUES and isinstance(cell, str) and "/" in cell and is_figure(cell):
        stages, figures = terms.stages_of(column.heading), [each.strip() for each in cell.split("/")]
        if len(stages) == len(figures) and all(figures):
            return [(replace(column, role=role), figure) for role, figure in zip(stages, figures, strict=True)]
    return [(column, cell)]


def _factor(text: str, column: ValveColumn) -> float:
    """Read a factor. 1.25, ×1.25, 25% and 125% are the same. A multiplier of 0 does not apply."""
    figure = re.sub(r"^[x×х] ?| ?(?:[x×х%]|: ?1)$", "", text, flags=re.I)
    value = read_number(figure, PLAIN).value
    if "%" in text + column.heading:
        if value == 100 or ("%" not in text and 0 < value < 3):
            raise Refusal(
                "{text} in per cent may be a factor or a margin; write the factor, such as 1.25", text=quoted(text)
            )
        is_added = value < 100 or text.startswith("+")
        value = round(value / 100 + (is_added and column.role is not Role.ADDER), 9)
    if column.role is Role.SAFETY:
        require_safety(value)
    require_within("a multiplier", value, 0, LARGEST_FACTOR)
    return value


def caption_note(cell: str, text: str, said: dict[Role, Any]) -> Note:
    words = (_MOTIONS[value] if role is Role.MOTION else value for role, value in said.items())
    return note("caption_read", cell=cell, text=clipped(text), said=joined(", ", map(Message, words)))
