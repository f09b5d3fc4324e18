"""Accounts for every column of numbers: it is read, is known not to matter, is dismissed, or becomes a question."""

import re
from collections.abc import Sequence
from dataclasses import replace

from ....catalog.exchange.tables.cells import is_figure, is_numbering
from ....catalog.exchange.tables.headings import Slot
from ....catalog.exchange.tables.table import AT, SKIPPED, plain_heading
from ....catalog.exchange.tables.words import units_in
from ....catalog.notation.units import UNITS, units_of
from ...errors import InputError
from . import terms
from .columns import ColumnChoice, ValveColumn
from .questions import BY_PLACE, Choice, Questions, meaning_of
from .terms import FACTORS, FIGURES, OPERATING, TORQUES, Role

LARGEST_FACTOR = 10.0
_PLAUSIBLE_TORQUE = (0.05, 10.0)  # Times the table's smallest and largest torque; other figures are hardly one.


class ColumnAccount:
    """Amends `table.read` to the safer reading of each column in doubt, and leaves the question open."""

    def __init__(self, choice: ColumnChoice, questions: Questions) -> None:
        self.choice, self.table, self.questions = choice, choice.table, questions
        self._by_index = {
            each.index: list(filter(None, map(terms.figure_in, self.table.texts(each)))) for each in self.table.columns
        }

    def settle(self) -> None:
        table = self.table
        for column in (each for each in table.columns if each.named_as):
            subject = (
                AT + table.place(column) if BY_PLACE.fullmatch(column.typed) and column.heading else column.subject
            )
            self.questions.use(subject, column.named_as, column.typed)
        used = {index for each in table.read for index in (each.index, each.unit_index)}
        table.read = [self._questioned(each) for each in self._at_one_pressure(table.read)]
        for column in (each for each in table.columns if each.index not in used and not each.named_as):
            if self._may_count(column):
                table.read += self._guessed(column)
            elif column.index in self.choice.hidden and table.texts(column):
                self.choice.warn("column_hidden", column)
        table.read.sort(key=lambda each: each.index)

    def _figures(self, *columns: ValveColumn) -> list[float]:
        return [figure for each in columns for figure in self._by_index[each.index]]

    def _of(self, *roles: Role) -> list[ValveColumn]:
        return [each for each in self.table.read if each.role in roles and self._by_index[each.index]]

    def _ask(self, key: str, column: ValveColumn, *readings: str) -> None:
        choices = [
            Choice(column.subject, str(each), meaning_of(each), column.option(each)) for each in dict.fromkeys(readings)
        ]
        self.questions.leave_open(key, column.subject, [self.table.place(column)], choices)

    def _at_one_pressure(self, columns: Sequence[ValveColumn]) -> list[ValveColumn]:
        """Of torques for several pressures the largest counts, unless an answer names one of the pressures."""
        at = {each: found for each in columns if each.role in TORQUES and (found := _pressure_of(each))}
        rivals = [each for each in at if any(other.role is each.role and at[other] != at[each] for other in at)]
        if named := {at[each] for each in rivals if each.named_as}:
            served = {each.role for each in rivals if at[each] in named}
            others = [each for each in rivals if at[each] not in named and each.role in served]
            for each in others:
                self.choice.warn("other_pressure", each)
            return [each for each in columns if each not in others]
        if rivals:
            largest_first = sorted(rivals, key=lambda each: -max(self._figures(each), default=0))
            choices = [
                Choice(
                    each.subject, str(each.role), meaning_of(str(each.role), each.heading), each.option(str(each.role))
                )
                for each in largest_first
                if each.role is largest_first[0].role
            ]
            cells = [self.table.place(each) for each in rivals]
            self.questions.leave_open("ask_pressure", largest_first[0].subject, cells, choices)
        return list(columns)

    def _questioned(self, column: ValveColumn) -> ValveColumn:
        """Ask about a column whose heading is understood, but can be meant in two ways."""
        role, figures = column.role, self._figures(column)
        is_bare = role is Role.THRUST and not column.slots[0].unit and column.unit_index is None
        if is_bare and any(map(is_figure, self.table.texts(column))):
            self._ask("ask_column", column, f"{role}, kN", f"{role}, N", f"{role}, lbf", SKIPPED)
            return replace(column, slots=(replace(column.slots[0], unit=UNITS["kN"]),))
        if column.named_as or not figures or role is None or role not in FIGURES:
            return column
        is_summed = self._of(Role.PART) and not any(terms.is_a_total(each.heading) for each in self._of(*OPERATING))
        if column.index in self.choice.hidden:
            self._ask("ask_hidden", column, role, SKIPPED)
        elif is_summed and (role is Role.PART or (role is Role.RUNNING and terms.is_dynamic(column.heading))):
            self._ask("ask_part", column, Role.PART, Role.RUNNING if role is Role.RUNNING else Role.TORQUE)
            return replace(column, role=Role.PART)
        elif role in OPERATING and self._may_be_a_result(column):
            self._ask("ask_result", column, role, SKIPPED)
        elif role is Role.TORQUE and self._of(*TORQUES)[1:] and terms.may_be_the_stems_limit(column.heading):
            self._ask("ask_column", column, role, Role.MAST, SKIPPED)
        elif role is Role.TORQUE and self._of(*TORQUES)[1:] and terms.is_an_unknown_torque(column.heading):
            self._ask("ask_column", column, role, Role.PART, SKIPPED)
        elif role is Role.MAST and not terms.names_the_stem(column.heading):
            self._ask("ask_column", column, Role.MAST, Role.TORQUE, SKIPPED)
        elif role is Role.MULTIPLIER and min(figures) < 1 >= max(figures) and not self._is_in_per_cent(column):
            self._ask("ask_column", column, Role.ADDER, Role.MULTIPLIER, SKIPPED)
            return replace(column, role=Role.ADDER)
        elif role is Role.ACTUATOR and max(figures) >= max(self._figures(*self._of(*OPERATING)), default=0):
            self._ask("ask_actuator", column, Role.ACTUATOR, Role.PEAK, SKIPPED)
        return column

    def _may_be_a_result(self, column: ValveColumn) -> bool:
        sources = [each for each in self._of(*OPERATING) if not terms.may_be_a_result(each.heading)]
        is_alike = any(column.role in (Role.TORQUE, each.role) for each in sources)
        is_a_sum = self._of(Role.PART) and terms.is_a_total(column.heading)
        return terms.may_be_a_result(column.heading) and is_alike and bool(self._of(*FACTORS)) and not is_a_sum

    def _is_in_per_cent(self, column: ValveColumn) -> bool:
        return any("%" in text for text in (column.heading, *self.table.texts(column)))

    def _may_count(self, column: ValveColumn) -> bool:
        figures = self._figures(column)
        if not figures or column.role is Role.TAG or (not column.heading and is_numbering(self.table.texts(column))):
            return False
        is_a_factor = (
            terms.may_be_a_condition(column.heading) and _are_factors(figures) and not units_in(column.heading)
        )
        has_torques = any(units_of("torque", units_in(text)) for text in self.table.texts(column)[:50])
        return is_a_factor or has_torques or not terms.is_harmless(column.heading)

    def _safer_role(self, column: ValveColumn) -> Role | None:
        figures, heading = self._figures(column), column.heading
        quantities = {unit.quantity for text in (heading, *self.table.texts(column)[:50]) for unit in units_in(text)}
        if terms.is_a_torque(heading) or "torque" in quantities:
            return None if terms.is_of_the_input(heading) else Role.TORQUE
        if self._is_in_per_cent(column) or (terms.names_a_factor(heading) and max(figures) <= LARGEST_FACTOR):
            return Role.MULTIPLIER
        torques = self._figures(*self._of(*OPERATING)) or [1]
        if quantities or terms.is_no_torque(heading):
            return None
        if _PLAUSIBLE_TORQUE[0] * min(torques) <= max(figures) <= _PLAUSIBLE_TORQUE[1] * max(torques):
            return Role.TORQUE
        return Role.MULTIPLIER if _are_factors(figures) else None

    def _guessed(self, column: ValveColumn) -> list[ValveColumn]:
        role, as_torque, torque_key = self._safer_role(column), column.read_as(Role.TORQUE), str(Role.TORQUE)
        model = next((each for each in self.table.read if each.role in TORQUES), column.read_as(Role.TORQUE))
        try:
            as_torque = replace(self.choice, warnings=[]).with_unit(as_torque, [as_torque], [])
        except InputError:  # Its heading or its sheet leaves the unit open, so the answer must name it.
            unit = model.slots[0].unit or UNITS["N·m"]
            as_torque = replace(as_torque, slots=(Slot((FIGURES[Role.TORQUE],), unit),))
            torque_key = f"{Role.TORQUE}, {unit.symbol}"
        if not units_of("torque", units_in(column.heading)) and model.unit_index is not None:
            as_torque = replace(as_torque, slots=model.slots, unit_index=model.unit_index)
        keys = {Role.TORQUE: torque_key, Role.MULTIPLIER: str(Role.MULTIPLIER), None: SKIPPED}
        may_be_a_factor = max(self._figures(column)) <= LARGEST_FACTOR
        other = keys[Role.MULTIPLIER] if may_be_a_factor else torque_key.replace(Role.TORQUE, Role.PART)
        self._ask("ask_column", column, keys[role], torque_key, other, SKIPPED)
        return [replace(column.read_as(role) if role in FACTORS else as_torque, is_guess=True)] if role else []


def _are_factors(figures: Sequence[float]) -> bool:
    return max(figures) <= LARGEST_FACTOR / 2 and max(figures) > 1 and not all(each.is_integer() for each in figures)


def _pressure_of(column: ValveColumn) -> str | None:
    """Return the pressure in a heading, which may be a bare figure at its end under a group such as `Torque at ΔP`."""
    bare = terms.AT_A_PRESSURE.search(column.heading) and re.search(r"(?<= )\d+(?:[.,]\d+)?$", column.heading)
    found = terms.PRESSURE.search(column.heading) or bare
    return plain_heading(found[0]).replace(" ", "") if found else None
