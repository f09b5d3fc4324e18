"""Chooses the columns of a table of valves that are read, and their units. What is assumed or left out is said."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

from ....catalog.exchange.sheets.grid import Grid, column_letters
from ....catalog.exchange.tables.cells import is_figure, is_numbering
from ....catalog.exchange.tables.header import is_like_a_designation
from ....catalog.exchange.tables.headings import Slot, unit_place, with_unit_of
from ....catalog.exchange.tables.table import SKIPPED, Column, Table, nearest_units
from ....catalog.exchange.tables.words import units_in
from ....catalog.flanges import is_pipe_flange
from ....catalog.names import did_you_mean
from ....catalog.notation.numbers import fitting_unit, unit_in_cell, unknown_unit
from ....catalog.notation.quoting import advised, clipped, located, quoted
from ....catalog.notation.units import units_of
from ....templates.messages import Message, Note, joined, note
from ...errors import InputError
from .questions import LONGEST_SUBJECT, Questions
from .terms import (
    FIGURES,
    PRESSURE,
    TORQUES,
    Role,
    drive_in,
    figure_in,
    is_a_torque,
    is_harmless,
    is_multi_turn,
    names_a_factor,
    names_the_type,
    role_of,
    tag_rank,
)

_UNIT_OF_PRESSURE = re.compile(
    r"[(\[,]? ?(?<![^\W\d])(?:psi[gd]?|bar[gd]?|[mk]pa|[мк]па|бар)\b[)\]]?|[(\[]\W*[)\]]", re.I
)


@dataclass(frozen=True)
class ValveColumn(Column):
    role: Role | None = None
    subject: str = ""  # What an answer calls it: its heading or, without one, its place.
    is_guess: bool = False  # It has its role only until a question is answered.

    def option(self, key: str) -> str:
        return Column(self.index, self.subject).option(key)

    def read_as(self, role: Role) -> "ValveColumn":
        slots = (_slot_under([self.heading], Slot((FIGURES[role],))),) if role in FIGURES else ()
        return replace(self, role=role, slots=slots)


def _role_named(key: str) -> Role | None:
    return Role(name) if (name := key.partition(",")[0].strip().lower()) in list(Role) else None


def require_key(key: str) -> None:
    """Refuse a key of --column that is no role, such as `break` or `break, lbf-ft`."""
    if key != SKIPPED and not _role_named(key):
        near = did_you_mean(key, Role) or Message("; use {keys} or -", keys=", ".join(Role))
        raise InputError("{key} is no key to read a valve's column as{near}", key=quoted(key), near=near)


def headed_column(
    grid: Grid, index: int, stack: Sequence[str], questions: Questions, placed: tuple[str, str] | None = None
) -> ValveColumn:
    """Return a column as its headings, from the top down, or an answer declare it."""
    heading = " ".join(stack)
    place = f"row {grid.first_row + index + 1}" if grid.transposed else f"column {column_letters(index)}"
    subject = heading[:LONGEST_SUBJECT] or f"{grid.sheet} {place}".strip()
    key, typed = placed or questions.given(subject, unit_place(heading)[0], *reversed(stack)) or ("", "")
    if key != SKIPPED and not _role_named(key):
        key = typed = ""  # It answers a question about some other text.
    # In a CSV file a group reaches over all that follows it, so a plain heading under `Torque` stands for itself.
    own = role_of(stack[-1]) if len(stack) > 1 else None
    role = _role_named(key) if key else role_of(heading) if own in (None, *TORQUES, Role.MOTION) else own
    slots: tuple[Slot, ...] = ()
    if role in FIGURES:
        bare = Slot((FIGURES[role],))
        slots = (with_unit_of(key, bare) if "," in key else _slot_under(stack, bare),)
    return ValveColumn(index, heading, slots, key, typed, role=role, subject=subject)


def _slot_under(stack: Sequence[str], bare: Slot) -> Slot:
    """Give the slot the unit of the lowest heading that names one. A pressure is a condition, and no unit."""
    for text in reversed(stack):
        text = _UNIT_OF_PRESSURE.sub("", PRESSURE.sub("", text)).strip(" ,")
        slot, units = with_unit_of(text, bare), units_of("torque", units_in(text))
        # Brackets often hold a remark, as in `Break (BTO)` or `Torque (at 16 bar)`.
        if slot.unknown_unit and _is_a_remark(slot.unknown_unit):
            slot = replace(bare, unit=units[0]) if len(units) == 1 else slot if units else bare
        if slot != bare:
            return slot
    return bare


def _is_a_remark(text: str) -> bool:
    words = text.lower().replace(".", " ").split()
    is_known = is_a_torque(text) or names_a_factor(text) or bool({"at", "при", "bar", "без", "max", "dp"} & {*words})
    return is_known and not units_of("torque", units_in(text)) and "000" not in text


def _is_unit_of(text: str, *quantities: str) -> bool:
    return (unit := unit_in_cell(text, quantities[0])) is not None and unit.quantity in quantities


@dataclass(frozen=True)
class ColumnChoice:
    """Fills `table.read`, and adds to the `warnings` on the way."""

    table: Table[ValveColumn]
    warnings: list[Note]
    hidden: Collection[int] = ()  # Of these columns only figures and their units count.

    def choose(self) -> None:
        chosen = [replace(each, role=role) for each in self.table.columns if (role := self._role(each))]
        chosen = self._with_one_tag(
            [each for each in chosen if self._is_shown(each) or each.role in (*FIGURES, Role.UNIT)]
        )
        of_units = [each for each in chosen if each.role is Role.UNIT]
        others = [each for each in chosen if each.role is not Role.UNIT]
        self.table.read = [self.with_unit(each, others, of_units) for each in others]

    def warn(self, key: str, column: Column, **values: str) -> None:
        told = note(key, cell=self.table.place(column), heading=clipped(column.heading), **values)
        self.warnings.extend([] if told in self.warnings else [told])

    def _is_shown(self, column: Column) -> bool:
        return column.index not in self.hidden or bool(column.named_as)

    def _has_figures(self, column: ValveColumn) -> bool:
        return column.role in TORQUES and any(sign.isdigit() for text in self.table.texts(column) for sign in text[:12])

    def _role(self, column: ValveColumn) -> Role | None:
        """Settle a column's role. A heading such as `Type`, `Operation` or `Flange` means what its cells show."""
        role, texts = column.role, self.table.texts(column)
        if column.named_as or not texts:
            return role
        if role is Role.TURNS and not any(each.role is Role.CYCLES for each in self.table.columns):
            return None  # They bear only on a life.
        if sum(len(text) > 1 and _is_unit_of(text, "force", "torque") for text in texts) * 2 > len(texts):
            return Role.UNIT
        drives = [text for text in texts if drive_in(text, column.heading if role is Role.DRIVE else "")]
        if role in (None, Role.MOTION, Role.TAG) and tag_rank(column.heading) > 1:
            if any(is_multi_turn(text) is not None for text in texts) and role and not self._holds_tags(column):
                return Role.MOTION
            if role is not Role.TAG and len(drives) == len(texts) and max(map(len, texts)) in range(3, 20):
                return Role.DRIVE
            if names_the_type(column.heading):
                return Role.MOTION
        if role is Role.TORQUE and not self._has_figures(column) and any(map(self._has_figures, self.table.columns)):
            role = None  # Such as `Torque source`.
        # `M` may be manual or motor, so its rows must be refused and not sized for either.
        is_no_drive = role is Role.DRIVE and not drives and max(map(len, texts)) > 1
        if is_no_drive or (role is Role.FLANGE and all(map(is_pipe_flange, texts))):
            self.warn("column_unused", column)
            return None
        return None if role in (Role.MOTION, Role.UNIT) else role

    def _holds_tags(self, column: ValveColumn) -> bool:
        """Tell names such as GV-201, which begin like a type of valve, from descriptions."""
        texts = self.table.texts(column)
        return column.role is Role.TAG and 2 * sum(
            is_like_a_designation(text) and " " not in text for text in texts
        ) > len(texts)

    def _with_one_tag(self, columns: list[ValveColumn]) -> list[ValveColumn]:
        """Keep the plainest column of tags. Without any, an unknown first column serves if no text repeats in it."""
        tags = [each for each in columns if each.role is Role.TAG]
        best = min(tags, key=lambda each: (not each.named_as, tag_rank(each.heading)), default=None)
        if best is None and (first := self.table.columns[0]).role is None and not first.named_as:
            texts = self.table.texts(first)
            may_count = any(map(figure_in, texts)) and not is_harmless(first.heading) and not is_numbering(texts)
            if len(set(texts)) == len(texts) > 0 and not may_count and self._is_shown(first):
                return [replace(first, role=Role.TAG), *columns]
        return [each for each in columns if each.role is not Role.TAG or each is best]

    def with_unit(self, column: ValveColumn, others: Sequence[Column], of_units: Sequence[Column]) -> ValveColumn:
        """Settle the unit of a column of figures: from its heading, a column of units, or the rest of the sheet."""
        if not (own := column.own_unit):
            return column
        table, (slot,), advice = self.table, column.slots, column.unit_advice(str(column.role))
        try:
            if slot.unknown_unit:
                raise unknown_unit(slot.unknown_unit, own)
            fitting_unit(slot.unit, slot.fields[0].measure)
        except ValueError as error:
            raise InputError(
                advised(located(f"{table.place(column)} ({clipped(column.heading)})", error), advice)
            ) from None
        fitting = [each for each in of_units if any(_is_unit_of(text, own.quantity) for text in table.texts(each))]
        if fitting or slot.unit or column.role is Role.THRUST or not any(map(is_figure, table.texts(column))):
            return replace(column, unit_index=nearest_units(column, others, fitting))
        torques = [each.heading for each in table.columns if is_a_torque(each.heading)]
        units = table.units_around(own.quantity, torques, table.body)
        if len(units) > 1:
            said = {"heading": quoted(column.heading), "units": joined(" and ", (unit.symbol for unit in units))}
            cause = Message("{heading} names no unit, and the sheet names {units}; add the unit to the heading", **said)
            raise InputError(advised(located(table.place(column), cause), advice))
        self.warn("unit_assumed", column, unit=(units[0] if units else own).symbol)
        return replace(column, slots=(replace(slot, unit=units[0] if units else None),))
