"""Reads one cell as the values of its fields, and tells which exported text would be taken for something else."""

import datetime
import re
from collections.abc import Iterator, Sequence
from typing import Any, Literal

from ....templates.messages import Message, Refusal, joined
from ...fields import Field
from ...leaves import Leaves
from ...notation.dates import parse_date
from ...notation.display import shown
from ...notation.footnotes import without_marks
from ...notation.measures import Measure
from ...notation.numbers import Reading, inches_in, limits_in, one_figure, read_number, sharing_a_unit
from ...notation.quoting import quoted
from ...notation.units import Unit, unit_for
from ..sheets.delimited import SECTION
from ..sheets.formulas import UNCALCULATED
from ..sheets.number_formats import Formatted, TextInFormat
from .headings import Slot

_UNKNOWN = re.compile(
    r"[-‐‑‒–—−―]*|н ?[/\\] ?д\.?|н\. ?д\.?|нд|n ?/ ?a|n\.a\.|na|null"
    r"|нет данных|неизв\.?|неизвестн[оаы]|unknown|no data|tbd|\?+",
    re.I,
)
_FIGURE = re.compile(r"[-+]?\d[\d\s.,;/°]*")
_TWO_UNITS = re.compile(r"([^(\[]+?)\s*(?:[(\[]|/(?=\s*\d)|\n)\s*(\d[^)\]]*)[)\]]?")
_PARTING = re.compile(r"[(\[/\n]")
_SHEET_ERROR = re.compile(r"#(?:N/A|Н/Д|[\w/]+[!?])")
_YES_NO = dict.fromkeys(("yes", "y", "true", "да", "истина", "1"), True)
_YES_NO |= dict.fromkeys(("no", "n", "false", "нет", "ложь", "0"), False)
_CHOICES = {
    **{"четвертьоборотный": "quarter-turn", "неполноповоротный": "quarter-turn", "многооборотный": "multi-turn"},
    **{"ручной": "manual", "электропривод": "motor", "электрический": "motor"},
    **{
        "червяк": "worm",
        "колесо": "wheel",
        "шток": "stem",
        "крышка": "cover",
        "фланец": "flange",
        "обе стороны": "both",
    },
    **{"шариковый": "ball", "радиально-упорный": "angular_ball", "роликовый": "roller", "игольчатый": "needle"},
    **{"конический": "tapered_roller", "упорный шариковый": "thrust_ball", "упорный роликовый": "thrust_roller"},
    **{"упорный игольчатый": "thrust_needle", "втулка": "bush", "упорное кольцо": "thrust_ring"},
    **{"сталь": "steel", "чугун": "cast_iron", "бронза": "bronze", "металлофторопласт": "ptfe", "полимер": "polymer"},
    **{"манжета": "lip", "кольцо": "o_ring"},
    **{"измерено": "measured", "задано": "given", "принято": "assumed", "пересчитано": "scaled"},
    **{"скопировано": "copied", "выдержал": "passed", "не выдержал": "failed", "pass": "passed", "fail": "failed"},
    **{"измеренные": "measured", "заданные": "given", "принятые": "assumed", "пересчитанные": "scaled"},
    "скопированные": "copied",
}
_LONGEST_CELL = 10_000  # Beyond any note.
_POINT = frozenset(".")


def is_unknown(cell: object) -> bool:
    return cell is None or (isinstance(cell, str) and _UNKNOWN.fullmatch(cell.strip()) is not None)


def is_figure(cell: object) -> bool:
    """Tell whether the cell holds a number or several, in any notation."""
    if isinstance(cell, str):
        return bool(_FIGURE.fullmatch(cell) or (cell[:1].isdigit() and _FIGURE.fullmatch(without_marks(cell[:100]))))
    return isinstance(cell, int | float)


def is_numbering(cells: Sequence[Any]) -> bool:
    """Tell 1, 2, 3 and so on, as Russian tables have under their headings and beside their lines."""
    figures = [str(cell).rstrip(".") for cell in cells if is_figure(cell)]
    return len(figures) > 2 and figures == [str(number + 1) for number in range(len(figures))]


def looks_like_formula(text: str) -> bool:
    return text.startswith(("=", "+", "-", "@"))


def needs_guard(text: str) -> bool:
    """Tell whether text needs a leading apostrophe: it would read as a formula, an error, a section or unknown."""
    bare = text.lstrip("'")
    return looks_like_formula(bare) or is_unknown(bare) or bool(_SHEET_ERROR.fullmatch(bare) or SECTION.fullmatch(bare))


def shown_text(cell: object) -> str:
    return cell if isinstance(cell, str) else cell.text if isinstance(cell, Formatted) else str(shown(cell))


def _check_format(cell: object, unit: Unit | None, measure: Measure) -> None:
    """Refuse a cell whose number format leaves its unit in doubt."""
    if isinstance(cell, Formatted) and cell.scaled_bare and unit in (None, measure.unit):
        held = shown(float(cell))
        raise Refusal(
            "the cell holds {held}, and its format shows {text}; give the format a unit", held=held, text=cell.text
        )
    if isinstance(cell, TextInFormat) and (unit := unit or measure.unit):
        formatted = unit_for(cell.unit, unit.quantity)
        if formatted is not unit and formatted.quantity == unit.quantity:
            units = Message("{one}, as its format says, or in {other}", one=formatted.symbol, other=unit.symbol)
            raise Refusal(
                "{text} is stored as text, and may be in {units}; type its unit after it",
                text=quoted(cell),
                units=units,
            )


def _number(cell: Any, slot: Slot, decimal_marks: frozenset[str]) -> Reading:
    name, measure, text = slot.fields[0].path[-1], slot.fields[0].measure, shown_text(cell)
    marks = decimal_marks if isinstance(cell, str) else _POINT
    _check_format(cell, slot.unit, measure)
    if "/" in text and not slot.second_unit and inches_in(text, slot.unit):
        return read_number(text, measure, slot.unit, marks, name)
    two = _TWO_UNITS.fullmatch(text) if measure.unit and len(text) < 100 and _PARTING.search(text) else None
    if two and (slot.second_unit or not is_figure(two[2])):
        first = read_number(two[1], measure, slot.unit, marks, name)
        return one_figure(first, read_number(two[2], measure, slot.second_unit or slot.unit, marks, name), measure)
    if slot.unit and slot.second_unit and is_figure(text):
        both = joined(" and ", (slot.unit.symbol, slot.second_unit.symbol))
        raise Refusal(
            "the heading names both {both}; give both figures, or keep only the unit of the values", both=both
        )
    if "/" in text and is_figure(text):
        raise Refusal("{text} is not a number; the heading names only one value", text=quoted(text))
    return read_number(text, measure, slot.unit, marks, name)


def _single(cell: Any, slot: Slot, decimal_marks: frozenset[str]) -> Any:
    field = slot.fields[0]
    if field.value_type is datetime.date:
        return parse_date(cell)
    if isinstance(cell, datetime.date | datetime.time | datetime.timedelta):
        raise Refusal(
            "the spreadsheet has turned this cell into a date ({cell}); format it as text and retype it", cell=cell
        )
    if field.is_number:
        return _number(cell, slot, decimal_marks)
    text = shown_text(cell)
    if field.value_type is bool:
        if (answer := _YES_NO.get(text.lower())) is None:
            raise Refusal("{cell} is neither yes nor no", cell=quoted(cell))
        return answer
    if field.value_type is Literal:
        return _CHOICES.get(text.lower(), text.lower())
    return text[1:] if text.startswith("'") and needs_guard(text) else text


def _two_values(cell: object, slots: tuple[Slot, ...]) -> list[Any]:
    text = re.sub("н/д|n/a", "?", shown_text(cell), flags=re.I)
    first, second = (slot.fields[0] for slot in slots)
    is_range = first.path[-1].endswith("_min_c")
    parts = re.split(r"\.{2,3}|…|÷|/|;|(?<=\d) ?[-–—]| to | до " if is_range else r"[/;\\\n]", text, maxsplit=2)
    if len(parts) != 2 and not (is_range and len(parts) == 1):
        names = f"{first.path[-1]} / {second.path[-1]}"
        raise Refusal(
            "{text} must be two values, {names}; write a dash for an unknown one", text=quoted(text), names=names
        )
    ends = [parts[0].strip(), parts[-1].strip()]
    return sharing_a_unit(ends) if first.unit and second.unit and first.unit.quantity == second.unit.quantity else ends


def _series(cell: object, field: Field) -> list[Any]:
    if not isinstance(cell, str) or (" " in cell.partition("/")[0] and inches_in(cell, None)):
        return [cell]
    items = [item.strip() for item in re.split(r"[;/\n]|, ", cell) if item.strip()]
    return sharing_a_unit(items) if field.unit else items


def _tolerance(cell: object, slot: Slot, decimal_marks: frozenset[str]) -> Any:
    if isinstance(cell, list | tuple):  # A caller's own list, which the record checks.
        return tuple(cell)
    figures = limits_in(cell.removeprefix("'")) if type(cell) is str else [cell]
    limits = tuple(_single(figure, slot, decimal_marks) for figure in figures)
    return limits if len(limits) == 2 else limits[0]


def read_cell(cell: object, slots: tuple[Slot, ...], decimal_marks: frozenset[str] = frozenset()) -> Leaves:
    """Return a cell's values by field: None for unknown, and a Reading for a number. A bad cell is refused."""
    path = slots[0].fields[0].path
    if path[-1] in ("origin", "outcome") and str(cell).lstrip("'").lower() in ("unknown", "неизвестно"):
        return {path: "unknown"}  # Here the word is a value. A dash leaves it to the record's own words.
    if is_unknown(cell):
        return {field.path: None for slot in slots for field in slot.fields}
    if cell == UNCALCULATED:
        raise Refusal(
            "the formula has no saved result, or a 0 that a script left for it; "
            "recalculate the file in a spreadsheet program (Ctrl+Shift+F9 in LibreOffice), or type the value"
        )
    if isinstance(cell, str) and len(cell) > _LONGEST_CELL and slots[0].fields[0].value_type is not dict:
        raise Refusal("{cell} is far too long, with {count} characters", cell=quoted(cell), count=len(cell))
    if isinstance(cell, str) and _SHEET_ERROR.fullmatch(cell):
        raise Refusal("the cell holds the spreadsheet error {cell}", cell=cell[:30])
    split = len(slots) == 2 and not isinstance(cell, datetime.date)
    values: Leaves = {}
    for part, slot in zip(_two_values(cell, slots) if split else [cell], slots, strict=False):
        if split and is_unknown(part):
            value = None
        elif slot.fields[0].is_tolerance:
            value = _tolerance(part, slot, decimal_marks)
        elif slot.fields[0].is_series:
            value = tuple(_single(item, slot, decimal_marks) for item in _series(part, slot.fields[0]))
        else:
            value = _single(part, slot, decimal_marks)
        values |= {field.path: value for field in slot.fields}
    return values


def readings_in(value: object) -> Iterator[Reading]:
    for item in value if type(value) is tuple else (value,):
        if isinstance(item, Reading):
            yield item


def stored_value(value: Any) -> Any:
    """Turn a value that `read_cell` gives into the one that a record holds."""
    if isinstance(value, Reading):
        return value.value
    return tuple(map(stored_value, value)) if isinstance(value, tuple) else value
