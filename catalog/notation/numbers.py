"""Numbers as people type them: decimal commas, grouped thousands, a unit or a footnote mark at the end."""

import math
import re
import unicodedata
from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from ...templates.messages import Message, Refusal, joined
from .footnotes import RAISED, without_marks
from .measures import ANGLE, Measure
from .quoting import located, quoted
from .units import UNITS, Unit, symbols_of, unit_for, unit_named

_LONGEST = 100
_PLAIN = re.compile(r"[+-]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:e[+-]?\d{1,3})?", re.ASCII)
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}(?P<mark>[ '’.,_])\d{3}(?:(?P=mark)\d{3})*(?:(?!(?P=mark))([.,])\d+)?")
THOUSAND_OR_DECIMAL = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}")
_FIGURE_AND_UNIT = re.compile(r"([+-]?[.,]?\d(?:[\d.,_]|[ '’](?=\d)(?!1/min))*(?:e[+-]?\d+)?) ?(.*)")
_DEGREES_MINUTES = re.compile(r"(\d{1,2}) ?° ?([0-5]?\d)['′’](?: ?([0-5]?\d)(?:\"|′′|''))?")
_INCH_FRACTION = re.compile(r"[ø⌀∅ ]*(?:(\d{1,3})[ -])?(\d?[13579])[/⁄](2|4|8|16|32|64)(?!\d) ?(\D*)")
_POWER_OF_TEN = re.compile(r"(?:(?<=\d) ?[·⋅×xх*] ?|^)10(⁻?[⁰¹²³⁴-⁹]{1,2})(?![⁾)])")
_MARK_BEFORE_UNIT = re.compile(rf"(?<=\d)[{RAISED}*†‡]+\)?(?= [^\d\s])")
_COUNTED = re.compile(r"(?:pcs|шт|turns?|revs?|об|оборот\w*|teeth|cycles|цикл\w*|hb|hrc|нв)\.?")
_SIGNS = str.maketrans("−–‑º˚", "---°°", "\u200b\u200e\u200f\ufeff")
_THE_VALUE = Message("the value")
_ROUGH_FACTOR = 0.001  # Makers convert with factors such as 0.738 and 2.2.


class Reading(NamedTuple):
    """A number that was read, with how it was written and what was assumed in reading it."""

    value: float  # In the measure's unit.
    written: Decimal
    unit: Unit | None  # Of `written`.
    doubt: str = ""  # Both readings of a figure such as 250,000.
    remark: str = ""  # What was left out.

    def warnings(self) -> list[str]:
        doubt = self.doubt and Message("{doubt}, and was read as the smaller", doubt=self.doubt)
        return list(filter(None, (self.remark, doubt)))

    def require_no_doubt(self) -> None:
        if self.doubt:
            if isinstance(self.doubt, Message) and "." in self.doubt.figures["text"]:
                raise Refusal("{doubt}; write it without the point, or without the zeros after it", doubt=self.doubt)
            raise Refusal("{doubt}; write it without a comma", doubt=self.doubt)

    def _digits(self) -> str:
        return "".join(map(str, self.written.as_tuple().digits))

    def step(self) -> float:
        """Return the worth of the last digit, in the measure's unit."""
        return abs(self.value) / int(self._digits()) if self.value else 0.0

    def rounding(self) -> float:
        """Return how far rounding may have moved the value. Zeros after the third digit may be rounded ones."""
        digits = self._digits()
        zeros = min(len(digits) - len(digits.rstrip("0")), len(digits) - 3)
        return self.step() * 10.0 ** max(zeros, 0) / 2

    def agrees_with(self, other: "Reading") -> bool:
        """Tell whether both are one figure, which may be given in two units."""
        slack = self.rounding() + other.rounding() + _ROUGH_FACTOR * abs(self.value)
        return abs(self.value - other.value) <= (0 if self.unit is other.unit else slack)

    def __str__(self) -> str:
        return _with_symbol(f"{self.written:f}", self.unit)


def _with_symbol(figure: str, unit: Unit | None) -> str:
    return joined(" ", (figure, unit.symbol)) if unit else figure


def not_a_number(text: object) -> Refusal:
    return Refusal("{text} is not a number", text=quoted(text))


def footnote_left_out(text: object) -> Message:
    return Message("the footnote mark in {text} was left out", text=quoted(text))


def normal_text(text: str) -> str:
    """Return the text in lower case, NFKC and single spaces, as the spellings of units expect it."""
    return " ".join(unicodedata.normalize("NFKC", text.translate(_SIGNS)).lower().split())


def unit_in_cell(cell: object, quantity: str | None = None) -> Unit | None:
    """Return the unit if the cell holds nothing else."""
    return unit_named(normal_text(cell), quantity) if isinstance(cell, str) and len(cell) < 30 else None


def fitting_unit(unit: Unit | None, measure: Measure, name: str = _THE_VALUE) -> Unit | None:
    """Return the unit as one of the measure's quantity, and refuse one of another. `name` says what is measured."""
    if unit is None:
        return None
    if (own := measure.unit) is None:
        raise Refusal("{name} has no unit, so it cannot be given in {other}", name=name, other=unit.symbol)
    if (fitting := unit_for(unit, own.quantity)).quantity != own.quantity:
        raise Refusal(
            "{name} is in {own}, so it cannot be given in {other}", name=name, own=own.symbol, other=unit.symbol
        )
    return fitting


def unknown_unit(text: str, own: Unit) -> Refusal:
    units = symbols_of(quantity := own.quantity)
    return Refusal(
        "{text} is not a known unit of {quantity}; use {units}", text=quoted(text), quantity=quantity, units=units
    )


def _converted(number: Decimal, unit: Unit | None, measure: Measure) -> float:
    if unit and measure.unit and unit is not measure.unit:
        return float(number * unit.size / measure.unit.size)
    return float(number)


def _may_be_thousands(figure: str, measure: Measure, unit: Unit | None) -> bool:
    """Tell whether 12,000 may mean twelve thousand. A module, or a torque in kN·m, is never so large."""
    whole = Decimal(figure.replace(",", "").replace(".", ""))
    return abs(_converted(whole, unit, measure)) < measure.most


def decimal_mark_shown(text: str, measure: Measure, unit: Unit | None) -> str | None:
    """Return the decimal mark of a figure's notation, if the figure leaves no doubt of it."""
    if len(text) > _LONGEST or ("." not in text and "," not in text):
        return None
    if THOUSAND_OR_DECIMAL.fullmatch(text) and _may_be_thousands(text, measure, unit):
        return None
    if _PLAIN.fullmatch(text):
        return None if text[-1] in ".," else "," if "," in text else "."
    grouped = _GROUPED.fullmatch(text)
    return grouped and (grouped[2] or {",": ".", ".": ","}[grouped["mark"]])


def _thousand_or_decimal(figure: str, measure: Measure, unit: Unit | None, marks: frozenset[str]) -> tuple[str, str]:
    """Return the digits of a figure such as 12,000, and its two readings if the user should be told of the choice."""
    mark = figure[-4]
    whole, decimal = figure.replace(mark, ""), figure.replace(mark, ".")
    if not _may_be_thousands(figure, measure, unit):
        return decimal, ""
    short = decimal.rstrip("0").rstrip(".")
    both = Message("{text!r} may mean {whole} or {short}", text=figure, whole=whole, short=_with_symbol(short, unit))
    least = max(measure.least, measure.least_whole if figure.endswith("000") else 0)
    is_small = min(abs(float(decimal)), abs(_converted(Decimal(decimal), unit, measure))) < least
    if marks == {mark}:
        return decimal, both if is_small and figure.endswith("00") else ""
    # Beside decimal points a comma groups thousands; but a mass of a few kilograms is too likely to assume so.
    if marks == {"."} and measure.unit is not UNITS["kg"]:
        return whole, ""
    if marks or is_small:
        plain = short + "0" * (short == decimal)
        raise Refusal("{doubt}; write {whole} or {short}", doubt=both, whole=whole, short=plain)
    # Hardly anyone pads a decimal with two zeros, while a round figure in thousands ends in them.
    return decimal, both if mark == "," or figure.endswith("00") else ""


def _bare(text: str, measure: Measure) -> tuple[str, str]:
    """Return the text in its normal form and without footnote marks, and a remark if it had any."""
    bare = " ".join(text.split())
    if measure is ANGLE:
        bare = re.sub(r"(?<=\d)[⁰ᵒ]", "°", bare)
    if power := _POWER_OF_TEN.search(bare):
        if power.start():
            bare = f"{bare[: power.start()]}e{normal_text(power[1]).replace('−', '-')}{bare[power.end() :]}"
        elif power[1] != "¹":
            raise Refusal("{text!r} may be a power of ten, or 10 with a footnote mark; write a plain number", text=text)
    unmarked = _MARK_BEFORE_UNIT.sub("", without_marks(bare))
    if re.search(rf"[\d.,] ?[{RAISED}₀-₉¼-¾⅐-⅞①-⑳]|^[{RAISED}₀-₉①-⑳]", unmarked):  # NFKC would make digits of these.
        raise not_a_number(text)
    return normal_text(unmarked), "" if unmarked == bare else footnote_left_out(text)


def inches_in(text: str, unit: Unit | None) -> Decimal | None:
    """Read a fraction such as `7 1/4 in` or `¾"`. A bare one needs a whole part, and inches as its `unit`."""
    found = _INCH_FRACTION.fullmatch(normal_text(re.sub("(?=[¼-¾⅛-⅞])", " ", text[:_LONGEST])))
    if not found or int(found[2]) > int(found[3]):
        return None
    unit = unit_named(found[4], "length") if found[4] else unit if found[1] else None
    return int(found[1] or 0) + Decimal(found[2]) / int(found[3]) if unit is UNITS["in"] else None


def read_number(
    text: str,
    measure: Measure,
    unit: Unit | None = None,
    decimal_marks: frozenset[str] = frozenset(),
    name: str = _THE_VALUE,
) -> Reading:
    """Read a number in the measure's unit, or refuse it with the cause.

    `unit` is that of a bare figure, if not the measure's. `decimal_marks` are those that the rest of a table shows.
    """
    if len(text) > _LONGEST:
        raise not_a_number(text)
    figure, suffix, remark = text, "", ""
    if not _PLAIN.fullmatch(text):
        if inches := inches_in(text, unit):
            unit = fitting_unit(UNITS["in"], measure, name)
            return Reading(_converted(inches, unit, measure), inches, unit)
        bare, remark = _bare(text, measure)
        if measure is ANGLE and (angle := _DEGREES_MINUTES.fullmatch(bare)):
            degrees = int(angle[1]) + int(angle[2]) / 60 + int(angle[3] or 0) / 3600
            return Reading(degrees, Decimal(degrees), measure.unit, remark=remark)
        bare = re.sub("^1 ?: ?| ?: ?1$", "", bare, count=1) if measure.is_ratio else bare
        parts = _FIGURE_AND_UNIT.fullmatch(bare.lstrip("ø⌀∅ ") if measure.unit is UNITS["mm"] else bare)
        figure, suffix = parts.groups() if parts else ("", "")
    grouped = None if _PLAIN.fullmatch(figure) else _GROUPED.fullmatch(figure)
    if not grouped and not _PLAIN.fullmatch(figure):
        raise _not_finite(text) if re.fullmatch(r"\W*(?:nan|inf|infinity)", text, re.I) else not_a_number(text)
    if suffix and (measure.unit or not _COUNTED.fullmatch(suffix)):
        unit = fitting_unit(_unit_after(text, suffix, measure), measure, name)
    unit, doubt = unit or measure.unit, ""
    if THOUSAND_OR_DECIMAL.fullmatch(figure):
        figure, doubt = _thousand_or_decimal(figure, measure, unit, decimal_marks)
    written = Decimal((figure.replace(grouped["mark"], "") if grouped else figure).replace(",", "."))
    if not math.isfinite(value := _converted(written, unit, measure)):
        raise _not_finite(text)
    if unit is UNITS["%"] and measure.unit is not unit and 0 < written < 1 and not suffix:
        raise Refusal(
            "{text} under a heading in % may mean {share:g} %; write it in per cent",
            text=text,
            share=100 * float(written),
        )
    return Reading(value, written, unit, doubt, remark)


def _not_finite(text: str) -> Refusal:
    return Refusal("{text} is not a finite number", text=quoted(text))


def _unit_after(text: str, suffix: str, measure: Measure) -> Unit:
    if unit := unit_named(suffix, measure.unit.quantity if measure.unit else None):
        return unit
    if measure.unit and suffix[0].isalpha() and not re.search(r"\b\d", suffix):
        raise Refusal(located(quoted(text), unknown_unit(suffix, measure.unit)))
    raise not_a_number(text)


def typed_number(text: str, measure: Measure) -> Reading | None:
    """Read the field of a form: None if it is empty or a dash. A doubt is refused, as it can be put right at once."""
    if not text.strip().strip("-–—"):
        return None
    reading = read_number(text.strip(), measure)
    if reading.remark:  # A form has no footnotes.
        raise not_a_number(text)
    reading.require_no_doubt()
    return reading


def one_figure(first: Reading, second: Reading, measure: Measure) -> Reading:
    """Choose between two readings of one figure: the one in the measure's unit, or else the more precise."""
    if first.agrees_with(second):
        return min(first, second, key=lambda reading: (reading.unit is not measure.unit, reading.step()))
    cause = Message("{first} and {second} differ by more than rounding", first=str(first), second=str(second))
    if measure.unit and first.unit != second.unit:
        values = {"first": first.value, "second": second.value, "unit": measure.unit.symbol}
        cause = Message("{cause} ({first:.5g} and {second:.5g} {unit})", cause=cause, **values)
    raise Refusal(cause)


def limits_in(text: str) -> list[str]:
    """Split a tolerance into its figures: one for `40` or `±40`, and two for `-20..60`, `-20; 60` or `[-20, 60]`."""
    bare = re.sub(r"^(?:±|\+/?[-−])\s*(?=[\d.,])", "", text := text.strip())
    inner = bare[1:-1] if bare[:1] + bare[-1:] in ("[]", "()") else bare
    figures = re.split(r"\.{2,3}|[…÷;:/]|,\s| to | до ", inner)
    if inner != bare and len(figures) == 1:
        figures = inner.split(",")
    if len(figures) != (1 if bare != text else 2) and figures != [text]:
        raise Refusal("{text} must be one figure, as in ±40, or two limits, as in -20..60", text=quoted(text))
    return sharing_a_unit([figure.strip() for figure in figures])


def sharing_a_unit(figures: Sequence[str]) -> list[str]:
    """Give the last figure's unit to all that have none, as `2/4 kN·m` means it."""
    if not figures or _PLAIN.fullmatch(figures[-1]):
        return list(figures)
    last = _FIGURE_AND_UNIT.fullmatch(normal_text(without_marks(figures[-1][:_LONGEST])))
    if not last or not unit_named(last[2]):
        return list(figures)
    return [f"{bare} {last[2]}" if (bare := without_marks(each))[-1:].isdigit() else each for each in figures]
