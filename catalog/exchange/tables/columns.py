"""Chooses the columns of a table of records that are read, and their units. What is assumed or left out is said."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

from ....templates.messages import Message, Refusal, joined
from ...kinds import Kind
from ...names import did_you_mean
from ...notation.footnotes import without_marks
from ...notation.numbers import fitting_unit, unit_in_cell, unknown_unit
from ...notation.quoting import advised, clipped, located, quoted
from ...notation.units import UNITS, Unit, unit_for, units_of
from .cells import is_figure, is_unknown
from .fields import sheet_fields
from .headings import Slot
from .incoming import Incoming
from .table import SKIPPED, Column, Table, nearest_units
from .words import is_about_a_torque, terms_of, units_in, words_of

_UNIT_WORD = re.compile(r"(?<![^\W_])(?:units?(?: of measure\w*)?|u\.?o\.?m\b|ед(?:\.|\b|иниц)|размерность)", re.I)
_WITH_ITS_UNIT = re.compile(r"[\d\s.,]+[^\W\d]\D*")
_SAID_WHEN_ASSUMED = ("torque", "length", "stress", "mass", "force")
_SAMPLE = 200  # Cells of a column that tell whether it holds units.
_NOTES_SEARCHED = 30  # Rows from the end.


@dataclass(frozen=True)
class _UnitColumn:
    column: Column
    quantities: frozenset[str]  # Empty if neither its heading nor its cells tell.
    only_for: tuple[Any, ...] | None  # The fields that its heading names, as `Peak torque unit` does.


def _as_unit_column(column: Column, cells: Sequence[Any]) -> _UnitColumn | None:
    filled = [cell for cell in cells[:_SAMPLE] if not is_unknown(cell)]
    if column.named_as or any((isinstance(cell, str) and cell[0].isdigit()) or is_figure(cell) for cell in filled):
        return None
    units = [unit for cell in filled if (unit := unit_in_cell(cell))]
    heading, quantity = column.heading[:200], column.quantity
    if _UNIT_WORD.search(heading):
        quantity = quantity or ("torque" if is_about_a_torque(heading) else None)
        if not quantity and terms_of(words_of(_UNIT_WORD.sub("", heading))) and not units:
            return None  # Such as `Business unit`.
    # Units may also stand under the merged heading of their figures, or under any other.
    elif len(units) < len(filled) or all(len(cell) < 2 for cell in filled) or (column.slots and not quantity):
        return None
    found = {unit_for(unit, wanted).quantity for unit in units for wanted in (None, "force")}
    is_specific = column.slots and not column.slots[0].guessed
    fields = column.slots[0].fields if is_specific and quantity else None
    return _UnitColumn(column, frozenset([quantity] if quantity else found), fields)


def _serving(column: Column, candidates: Sequence[_UnitColumn]) -> list[Column]:
    """Return the columns of units that may serve a column of figures: its very own, or else those for any."""
    fitting = [each for each in candidates if column.quantity in each.quantities or not each.quantities]
    own = [each.column for each in fitting if each.only_for == column.slots[0].fields]
    return own or [each.column for each in fitting if not each.only_for]


@dataclass(frozen=True)
class ColumnChoice:
    """Fills `table.read`, and tells `incoming` of the warnings and problems on the way."""

    table: Table[Column]
    kind: Kind[Any]
    titles: Sequence[str]  # Where records are columns, titles stand among the headings.
    incoming: Incoming

    def choose(self, columns: Sequence[Column]) -> set[int]:
        """Take what can be read of these columns, and return the indices of those that hold units."""
        columns = self._with_unit_columns([each for each in columns if each.named_as != SKIPPED])
        sure = [slot for each in columns for slot in each.slots if not slot.guessed and not slot.unknown_unit]
        for column in columns:
            # `Rated torque` is taken for the maximum only where the table has none. In another unit it is compared.
            is_outdone = any(
                slot.guessed and slot.fields == other.fields and slot.unit in (None, other.unit)
                for slot in column.slots
                for other in sure
            )
            if not column.slots and column.named_as.startswith(","):
                cause = Message("a unit is given for {heading}, but not what it holds", heading=quoted(column.heading))
                self.incoming.problems.append(located(self.table.place(column), cause))
            elif not column.slots or is_outdone:
                self._leave_out(column)
            elif strange := next((slot for slot in column.slots if slot.unknown_unit), None):
                self._refuse_unit(column, strange, is_spare=any(strange.fields == other.fields for other in sure))
            else:
                self._take(column)
        return {each.unit_index for each in columns if each.unit_index is not None}

    @property
    def _line(self) -> Message:
        """What a column is to the user."""
        return Message("row") if self.table.grid.transposed else Message("column")

    def _with_unit_columns(self, columns: Sequence[Column]) -> list[Column]:
        """Return the columns, with each column of units tied to its figures and taken out."""
        table = self.table
        of_units = {each.index: found for each in columns if (found := _as_unit_column(each, table.cells(each.index)))}
        figures = [each for each in columns if each.quantity and each.index not in of_units]
        tied: dict[int, int] = {}
        for column in (each for each in figures if not each.slots[0].unit):
            if (index := nearest_units(column, figures, _serving(column, [*of_units.values()]))) is not None:
                tied[column.index], units = index, of_units[index].column
                if abs(index - column.index) > 1 and not units.quantity:
                    said = {"heading": quoted(column.heading), "place": table.place(units)}
                    cause = Message("{heading} names no unit, and was read in those of {place}", **said)
                    self.incoming.warnings.append(located(table.place(column), cause))
        # Units that serve no other column are held against those of the headings.
        for index in [index for index, each in of_units.items() if each.quantities and index not in tied.values()]:
            if served := [each.index for each in figures if _serving(each, [of_units[index]])]:
                tied.setdefault(min(served, key=lambda figure: abs(figure - index + 0.5)), index)
        return [
            replace(each, slots=() if each.index in of_units else each.slots, unit_index=tied.get(each.index))
            for each in columns
            if each.index not in tied.values()
        ]

    def _leave_out(self, column: Column) -> None:
        heading, keys = column.heading, sheet_fields(self.kind)
        if heading:
            cause = Message("unknown {line} {heading} was not imported", line=self._line, heading=quoted(heading))
        elif self.table.cells(column.index):
            cause = Message("a {line} without a heading was not imported", line=self._line)
        else:
            return
        warning = located(self.table.place(column), cause)
        if is_about_a_torque(heading) and (torques := [key for key in keys if key.endswith("_nm")]):
            said = {"option": column.option("KEY"), "keys": joined(" or ", torques)}
            warning = advised(warning, Message("it looks like a torque: {option} reads it as {keys}", **said))
        else:
            warning = joined("", (warning, did_you_mean(heading.replace(" ", "_"), keys)))
        self.incoming.warnings.append(warning)

    def _refuse_unit(self, column: Column, slot: Slot, *, is_spare: bool) -> None:
        """Leave out a column in an unknown unit. A model is of little use without its torque, so that stops all."""
        key, own = slot.fields[0].path[-1], slot.fields[0].unit
        assert own
        cause = located(f"{self.table.place(column)} ({clipped(column.heading)})", unknown_unit(slot.unknown_unit, own))
        advice = column.unit_advice(key.rpartition("_")[0].replace("_", " ") or key)
        if column.named_as or (own.quantity == "torque" and not is_spare):
            self.incoming.problems.append(advised(cause, advice))
        else:
            cause = Message("{cause}. The {line} was not imported", cause=cause, line=self._line)
            self.incoming.warnings.append(advised(cause, advice))

    def _take(self, column: Column) -> None:
        place = self.table.place(column)
        try:
            self.incoming.warnings += [
                located(place, each) for slot in column.slots for each in self._assumed(column, slot)
            ]
            self.table.read.append(column)
        except ValueError as error:
            self.incoming.problems.append(located(place, error))

    def _assumed(self, column: Column, slot: Slot) -> Iterator[str]:
        """Yield what is assumed about a heading. A wrong or ambiguous unit is refused."""
        target, own, heading = slot.fields[0], slot.fields[0].unit, quoted(column.heading)
        fitting_unit(slot.unit, target.measure, target.path[-1])
        if slot.guessed:
            yield Message("{heading} was read as {field}", heading=heading, field=target.path[-1])
        if own is None or own.quantity not in _SAID_WHEN_ASSUMED or column.unit_index is not None:
            return
        named = units_in(column.heading)
        if slot.unit is None:
            if all(_WITH_ITS_UNIT.fullmatch(without_marks(text[:100])) for text in self.table.texts(column)):
                return
            around = self.table.units_around(own.quantity, self.titles, self.table.body[-_NOTES_SEARCHED:])
            if other := _other_symbol(around, own):
                said = {"heading": heading, "unit": other}
                raise Refusal("{heading} names no unit, and the title or a note names {unit}; add the unit", **said)
            yield Message("{heading} names no unit; bare numbers are read in {unit}", heading=heading, unit=own.symbol)
        elif slot.unit is UNITS["lbf·in"] and UNITS["in lb"] in named:
            yield Message("{heading} was read in lbf·in, not in lbf·ft", heading=heading)
        elif not slot.second_unit and len(column.slots) == 1 and (other := _other_symbol(named, slot.unit)):
            said = {"heading": heading, "unit": slot.unit.symbol, "other": other}
            yield Message("{heading} was read in {unit}, as --column says, not in {other}", **said)


def _other_symbol(units: Sequence[Unit], unit: Unit) -> str | None:
    return next((each.symbol for each in units_of(unit.quantity, units) if each is not unit), None)
