"""The answer to a list in the language of a document or a workbook."""

from collections import Counter
from dataclasses import dataclass, field

from ....catalog.notation.quoting import clipped
from ....templates.messages import Message, Note, note
from ....templates.notes import NOTES
from ...assessment.cautions import INFORMATION
from ...presenting.words import N_, Words
from ..candidate import Candidate
from .questions import Answer, OpenQuestion, meaning_of
from .reading import ReadColumn
from .service import SizedValve, ValveListSelection
from .terms import ROLES, Role

LONGEST_LINE = 3000
STATUSES = {"sized": N_("sized"), "no_model": N_("no model"), "bad_row": N_("bad row")}
DRIVES = {"manual": N_("manual"), "motor": N_("motor"), None: N_("any")}
VERDICTS = {"passes": N_("passes"), "undecided": N_("undecided"), "fails": N_("FAILS"), None: N_("not rated")}
BASES = {
    "declared": N_("declared"),
    "calculated": N_("calculated"),
    "estimated": N_("estimated"),
    "measured": N_("measured"),
}
_UNMET_MARKS = {
    "rim_pull_unknown": N_("rim pull NOT CHECKED"),
    "thrust_undeclared": N_("thrust NOT CHECKED"),
    "life_not_covered": N_("life NOT COVERED"),
    "actuator_unknown": N_("actuator NOT CHECKED"),
    "actuator_overloads_stem": N_("actuator OVERLOADS the stem"),
    "actuator_overloads_gearbox": N_("actuator OVERLOADS it"),
    "actuator_too_weak": N_("actuator TOO WEAK"),
}
# The values of a note that are words of ours. Any other may be the user's text, which is never a message.
OWN_WORDS = {
    "found": ("the flanks are crushed", "run-in does not settle"),
    "missing": ("efficiency", "ratio"),
    "unit": ("N·m", "kN·m", "kgf·m", "N", "kgf", "µm", "MPa"),
}


def note_text(words: Words, note: Note) -> str:
    if words.lang == "en":
        text = note.text if words.is_as_written else words.message(Message(NOTES[note.key], **note.values))
        return text.replace("`", "").replace("w_p", "wₚ")
    values = {
        name: words.text(str(value)) if value in OWN_WORDS.get(name, ()) else value
        for name, value in note.values.items()
    }
    if note.key == "bad_cell":  # Its cause comes from the reader of numbers, in English.
        values["key"] = words.text(ROLES[Role(str(values["role"]))])
        return words.text("{cell} ({heading}): “{text}” cannot be taken as {key}.", **values)
    if "limit" in values:
        values["found"] = words.text("{value:.4g} {unit} against a limit of {limit:.4g}", **values)
    return words.note(Note(note.key, note.text, values)).replace("`", "")


def _column_text(column: ReadColumn, words: Words) -> str:
    unit = f", {words.text(column.unit)}" if column.unit else ""
    said = {"cell": column.cell, "heading": clipped(column.heading), "key": words.text(ROLES[column.key])}
    return words.text("{cell} “{heading}” as {key}", **said) + unit


def reading_lines(result: ValveListSelection, words: Words) -> list[str]:
    """A factor or a torque under a heading that was not understood would otherwise be missed without a sign."""
    read = clipped("; ".join(dict.fromkeys(_column_text(each, words) for each in result.columns)), LONGEST_LINE)
    unread = clipped("; ".join(map(clipped, result.unread_columns)), LONGEST_LINE)
    lines = [words.text("Read: {columns}.", columns=read), words.text("Not read: {columns}.", columns=unread)]
    answers = clipped("; ".join(_answer_text(each, words) for each in result.answers), LONGEST_LINE)
    return lines[: 1 + bool(unread)] + [words.text("Answered: {answers}.", answers=answers)] * bool(answers)


def _answer_text(answer: Answer, words: Words) -> str:
    said = words.text("“{subject}” as {meaning}", subject=clipped(answer.subject), meaning=meaning_of(answer.reading))
    return said + f" ({words.text('kept for this buyer')})" * answer.kept


def question_lines(question: OpenQuestion, words: Words) -> list[str]:
    """Return the question, and under it each reading with the option that gives it."""
    return [
        note_text(words, question),
        *(f"{words.message(each.meaning)}: {each.option}" for each in question.readings),
    ]


def headline(result: ValveListSelection, words: Words) -> list[str]:
    """Return the outcome, the counts, and then all that keeps the outcome from being a plain yes."""
    outcome = words.text("Every valve has a model.") if result.all_sized else words.text("Not every valve has a model.")
    if result.open_questions:
        outcome = words.text(
            "The selection is to be confirmed. Open questions: {count}.", count=len(result.open_questions)
        )
    elif result.all_sized and not result.passed:
        outcome = words.text("Not every valve can be driven as listed.")
    counts = {key: result.count(key) for key in STATUSES}
    doubts = {
        N_("Valves that their stem or their actuator rules out: {count}."): result.overloaded,
        N_("Valves whose model is not shown to meet a limit: {count}."): result.unchecked,
        N_("Valves whose model no calculation confirms: {count}."): result.unconfirmed,
    }
    return [
        outcome,
        words.text(
            "Valves: {valves}; sized: {sized}; without a model: {no_model}; bad rows: {bad_rows}.",
            valves=len(result.valves),
            bad_rows=counts.pop("bad_row"),
            **counts,
        ),
        *(words.text(text, count=count) for text, count in doubts.items() if count),
    ]


def quantities(result: ValveListSelection) -> Counter[str]:
    """Count the gearboxes to be offered, by the valves' first models."""
    counted: Counter[str] = Counter()
    for valve in (each for each in result.valves if each.models):
        counted[valve.models[0].designation] += valve.quantity
    return counted


def status_text(valve: SizedValve, result: ValveListSelection, words: Words) -> str:
    marks = [words.text(STATUSES[valve.status])]
    marks += [words.text("STEM OVERLOADED")] * valve.stem_overloaded
    return "; ".join(
        marks + [words.text("to be confirmed")] * bool(result.open_questions and valve.status != "bad_row")
    )


def model_mark(model: Candidate, words: Words, *, on_its_valve: bool = True) -> str:
    """What must be said wherever a model is named as suiting; nothing if the calculation confirms it."""
    marks = [words.text("UNDECIDED at these torques")] if model.verdict == "undecided" else []
    marks += [words.text("declared torque only")] if model.verdict is None else []
    marks += [words.text("FAILS its own rating")] if model.own_verdict == "fails" else []
    marks += [words.text(text) for key, text in _UNMET_MARKS.items() if on_its_valve and model.has(key)]
    return "; ".join(marks)


def model_text(model: Candidate, words: Words) -> str:
    return model.designation + (f" ({mark})" if (mark := model_mark(model, words)) else "")


def model_cautions(model: Candidate) -> list[Note]:
    """Its warnings, less those that cannot overturn its verdict."""
    return [each for each in model.warnings if each.key not in INFORMATION]


def cautions(valve: SizedValve) -> list[Note]:
    """All that the reader must know of a valve and its first model."""
    return [*valve.warnings, *(model_cautions(valve.models[0]) if valve.models else ())]


@dataclass
class Footnotes:
    """Hundreds of valves share a few warnings, so each is printed once, and the valves cite its number."""

    words: Words
    numbers: dict[str, int] = field(default_factory=dict)

    def cite(self, valve: SizedValve) -> list[int]:
        # Without the valve's own figure, which its row shows.
        notes = (
            note(key, **each.values) if (key := f"{each.key}_cited") in NOTES else each for each in cautions(valve)
        )
        return sorted({self.numbers.setdefault(note_text(self.words, each), len(self.numbers) + 1) for each in notes})
