"""What a list leaves in doubt, the answers that settle it, and those that the catalog keeps for a buyer."""

import datetime
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from ....catalog.contents import Contents
from ....catalog.exchange.tables.table import SKIPPED, plain_heading, renamed_columns
from ....catalog.kinds import ANSWER
from ....catalog.names import name_key
from ....catalog.notation.quoting import clipped, quoted, shell_option
from ....catalog.records import AnswerRecord
from ....catalog.store.catalog import Catalog
from ....catalog.validation import validated
from ....templates.messages import Message, Note, joined, note
from ...errors import InputError
from .terms import ROLES, Role

LONGEST_SUBJECT = 200
# It names a column by its place.
BY_PLACE = re.compile(r"(?:.+ )?(?:column [a-z]{1,3}|row \d+)|@(?:.+!)?[a-z]{1,3}\d+")
_CELLS_NAMED = 6


@dataclass(frozen=True)
class Choice:
    """One way to read what is in doubt."""

    subject: str
    reading: str  # as `--column` and `--answer` take it
    meaning: str
    option: str  # that gives this answer


@dataclass(frozen=True)
class OpenQuestion(Note):
    cells: tuple[str, ...]
    subject: str  # the heading or the text by which it is answered
    taken: str  # the reading that holds until then
    readings: tuple[Choice, ...]


@dataclass(frozen=True)
class Answer:
    """An answer that settled something in this list."""

    subject: str
    reading: str
    kept: bool  # It came from the catalog.


def meaning_of(reading: str, only_under: str = "") -> Message:
    if only_under:
        return Message("{meaning}, from “{heading}” alone", meaning=meaning_of(reading), heading=clipped(only_under))
    if (key := reading.partition(",")[0].strip().lower()) in ROLES:
        unit = reading.partition(",")[2].strip()
        return joined(", ", [Message(ROLES[Role(key)]), *([Message(unit)] if unit else [])])
    if (figure := _number(reading)) is not None:
        return Message("{figure:g}", figure=figure)
    return Message("nothing that counts") if key == SKIPPED else Message(key)


def _number(reading: str) -> float | None:
    return float(reading.replace(",", ".")) if re.fullmatch(r"\d{1,6}(?:[.,]\d{1,6})?", reading) else None


@dataclass
class _Doubt:
    key: str
    subject: str
    readings: Sequence[Choice]
    values: Mapping[str, str | float]
    cells: dict[str, None] = field(default_factory=dict)


class Questions:
    """Collects the doubts about one list. An answer that is typed comes before one that is kept."""

    def __init__(self, typed: Mapping[str, str], kept: Sequence[AnswerRecord] = ()) -> None:
        self.typed = renamed_columns(typed)
        self._kept = {plain_heading(each.subject): each.reading for each in kept}
        self._doubts: dict[tuple[str, str], _Doubt] = {}
        self.used: dict[str, Answer] = {}
        self.found: set[str] = set()  # The typed answers that met their subject.

    def given(self, subject: str, *aliases: str) -> tuple[str, str] | None:
        """Return the answer about a subject, and the alias by which it was typed. A kept one needs the whole text."""
        subject = subject[:LONGEST_SUBJECT]
        for typed in map(plain_heading, (subject, *aliases)):
            if self.typed.get(typed):
                return self.typed[typed], typed
        return (self._kept[plain_heading(subject)], "") if plain_heading(subject) in self._kept else None

    def use(self, subject: str, reading: str, typed: str) -> None:
        self.found.add(typed)
        subject = " ".join(subject[:LONGEST_SUBJECT].split())
        self.used.setdefault(plain_heading(subject), Answer(subject, reading, kept=not typed))

    def leave_open(
        self, key: str, subject: str, cells: Sequence[str], readings: Sequence[Choice], **values: str | float
    ) -> None:
        """Note a question, or further cells of one. The first of its `readings` holds until it is answered."""
        doubt = self._doubts.setdefault((key, plain_heading(subject)), _Doubt(key, subject, readings, values))
        doubt.cells |= dict.fromkeys(cells)

    def ask(self, key: str, subject: str, cell: str, readings: Sequence[str], **values: str | float) -> str:
        """Return the reading of a text: the answer, or else the first of `readings`, with the question left open.

        The text is named by itself or by its first cell. Where the first reading is a figure, any figure answers.
        """
        subject = " ".join(subject[:LONGEST_SUBJECT].split())
        earlier = self.used.get(plain_heading(subject))
        reading, typed = self.given(subject, cell) or (earlier.reading if earlier else "", "")
        is_figure = _number(readings[0]) is not None and _number(reading) is not None
        if reading.lower() in readings or is_figure:
            self.use(subject, reading, typed)
            return reading.lower().replace(",", ".")
        if typed:
            said = {"reading": quoted(reading), "subject": quoted(subject), "readings": ", ".join(readings)}
            raise InputError("{reading} is no answer about {subject}; use one of: {readings}", **said)
        name = subject if subject.isprintable() else cell
        choices = [
            Choice(
                subject, each, _figure_meant(each, key) or meaning_of(each), shell_option("--answer", f"{name}={each}")
            )
            for each in readings
        ]
        self.leave_open(key, subject, [cell], choices, **values)
        return readings[0]

    def open_questions(self) -> tuple[OpenQuestion, ...]:
        return tuple(map(_asked, self._doubts.values()))

    def require_all_found(self) -> None:
        for typed in sorted(self.typed.keys() - self.found):
            raise InputError("--answer names {subject}, about which the list leaves no question", subject=quoted(typed))


def _figure_meant(reading: str, key: str) -> Message | None:
    if (figure := _number(reading)) is None:
        return None
    if key == "ask_quantity":
        return Message("a quantity of {figure:g}", figure=figure)
    return Message("a factor of {figure:g} on the torques", figure=figure)


def _asked(doubt: _Doubt) -> OpenQuestion:
    cells, taken = tuple(doubt.cells), doubt.readings[0]
    named = ", ".join(cells[:_CELLS_NAMED]) + ("…" if cells[_CELLS_NAMED:] else "")
    said = note(doubt.key, cells=named, subject=clipped(doubt.subject, 120), taken=taken.meaning, **doubt.values)
    return OpenQuestion(said.key, said.text, said.values, cells, doubt.subject, taken.reading, tuple(doubt.readings))


def kept_answers(catalog: Catalog, buyer: str | None) -> list[AnswerRecord]:
    return [each for each in catalog.records(ANSWER) if name_key(each.buyer) == name_key(buyer)] if buyer else []


def remember_answers(catalog: Catalog, buyer: str | None, answers: Sequence[Answer]) -> list[Note]:
    """Keep the typed answers as one edit, and say which. A column's place says nothing of the next list."""
    if not (buyer := " ".join((buyer or "").split())):
        raise InputError("answers are kept for one buyer; name the buyer")
    typed = [each for each in answers if not each.kept]
    placed = [each for each in typed if BY_PLACE.fullmatch(plain_heading(each.subject))]
    shared = {"buyer": buyer, "date": datetime.date.today()}
    records = [
        validated(AnswerRecord, {"subject": each.subject, "reading": each.reading, **shared}, ANSWER.label)
        for each in typed
        if each not in placed
    ]

    def put(contents: Contents) -> None:
        for record in records:
            contents.put(ANSWER, record)

    catalog.edit(f"remember answers for {buyer}", put)
    notes = [note("answer_not_kept", subject=each.subject) for each in placed]
    return [note("answers_kept", count=len(records), buyer=buyer), *notes]
