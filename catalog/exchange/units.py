"""Units as they are written in headings and cells, in English and Russian."""

import re
from dataclasses import dataclass
from decimal import Decimal


@dataclass(frozen=True)
class Unit:
    symbol: str
    quantity: str
    size: Decimal  # In one usual unit of its quantity. Decimal, so that 5.6 kN·m is exactly 5600 N·m.
    spellings: str


_TIMES = r"\s*[-·⋅•∙*×xх.?]?\s*"  # A code page that lacks the dot saves a question mark.
_UNITS = [
    Unit(symbol, quantity, Decimal(size), spellings)
    for symbol, quantity, size, spellings in (
        ("kN·m", "torque", "1000", f"k ?n{_TIMES}m|[кk] ?[нh]{_TIMES}[мm]"),
        ("daN·m", "torque", "10", f"dan{_TIMES}m|дан{_TIMES}м"),
        ("tf·m", "torque", "9806.65", f"tf{_TIMES}m|тс{_TIMES}м"),
        ("kgf·cm", "torque", "0.0980665", f"kgf?{_TIMES}cm|кг[сc]?{_TIMES}см"),
        ("lbf·in", "torque", "0.112984829", f"lbf?{_TIMES}in|in{_TIMES}lb[fs]?"),
        ("N·mm", "torque", "0.001", f"n{_TIMES}mm|[нh]{_TIMES}мм"),
        ("kgf/mm²", "stress", "9.80665", "kgf?/mm2|кгс?/мм2"),
        ("kgf·m", "torque", "9.80665", f"kgf?{_TIMES}m|кг[сc]?{_TIMES}м"),
        ("lbf·ft", "torque", "1.3558179483", f"lbf?{_TIMES}ft|ft{_TIMES}lb[fs]?"),
        ("N·m", "torque", "1", f"n{_TIMES}m|[нh]{_TIMES}[мm]"),
        ("mm", "length", "1000", "mm|мм"),
        ("cm", "length", "10000", "cm|см"),
        ("in", "length", "25400", r"inch(?:es)?|дюйм\w*|in(?=\W*$)"),
        ("µm", "length", "1", "[μu]m|мкм|microns?"),
        ("kg", "mass", "1", "kg|кг"),
        ("lb", "mass", "0.45359237", "lbs?"),
        ("MPa", "stress", "1", "mpa|мпа|n/mm2|н/мм2"),
        ("GPa", "stress", "1000", "gpa|гпа"),
        ("°C", "temperature", "1", r"(?:°|deg)\s?[cс]"),
        ("°", "angle", "1", r"deg(?:rees?)?|град(?:ус\w*)?|°"),
        ("rpm", "speed", "1", r"rpm|об\.?\s?/\s?мин|1/min|мин[-−]1"),
        ("s", "time", "1", "s|sec|с|сек"),
        ("min", "time", "60", r"minutes?|мин(?:ут\w*)?$|min$"),
        ("%", "share", "1", "%|percent"),
        ("a fraction", "share", "100", "fraction"),
    )
]
UNITS = {unit.symbol: unit for unit in _UNITS}
_BY_SUFFIX = {
    **{"nm": "N·m", "mm": "mm", "um": "µm", "kg": "kg", "mpa": "MPa", "c": "°C"},
    **{"deg": "°", "rpm": "rpm", "s": "s", "percent": "%"},
}
# Matches lower-case NFKC text; group i + 1 is unit i. A unit stands between non-letters, unless it is a sign.
UNIT_PATTERN = re.compile(
    r"(?:(?<![^\W\d])|(?=[°%]))(?:" + "|".join(f"({unit.spellings})" for unit in _UNITS) + r")(?![^\W_])"
)


def matched_unit(match: re.Match[str]) -> Unit:
    return _UNITS[(match.lastindex or 1) - 1]


def unit_of(key: str) -> Unit | None:
    """The unit in which a field is stored, which its key ends with."""
    if key.startswith("efficiency") and not key.endswith("cycles"):
        return UNITS["a fraction"]
    return UNITS.get(_BY_SUFFIX.get(key.rpartition("_")[2], ""))
