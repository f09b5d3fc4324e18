"""The keys, splines and bolts of a new gearbox. Each is the first of a short series that holds its load."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import count
from typing import Any

from ....catalog.flanges import flanges_named, table_for
from ....catalog.parts import BoltsRecord
from ....catalog.records import FlangeRecord
from ....templates.messages import Message
from ...assessment.models.part_inputs import bolts_of
from ...errors import InputError
from ...mechanics.parts.checks.bolts import cover_demands, flange_demands, usual_tightening_torque_nm
from ...mechanics.parts.checks.hub_joints import LONGEST_DIAMETERS, key_demands, spline_demands
from ...mechanics.parts.model import Bolts, Demand, Key, Spline
from ...mechanics.spiroid.geometry.gear import Member
from ...mechanics.spiroid.rating.duty import Duty
from ...rounding import significant
from .supports import RESERVE

JOINT_YIELD_MPA = 340  # of a key's steel, and of a hub that is not hardened
# Up to each diameter: the width, the height and the depth in the shaft. Not checked against DIN 6885.
KEYS_MM = {
    **{8: (2, 2, 1.2), 10: (3, 3, 1.8), 12: (4, 4, 2.5), 17: (5, 5, 3), 22: (6, 6, 3.5), 30: (8, 7, 4)},
    **{38: (10, 8, 5), 44: (12, 8, 5), 50: (14, 9, 5.5), 58: (16, 10, 6), 65: (18, 11, 7), 75: (20, 12, 7.5)},
    **{85: (22, 14, 9), 95: (25, 14, 9), 110: (28, 16, 10), 130: (32, 18, 11), 150: (36, 20, 12), 170: (40, 22, 13)},
    **{200: (45, 25, 15), 230: (50, 28, 17)},
}
SMALLEST_BORE_MM = 6
SPLINE_TEETH, SPLINE_INNER_SHARE = 8, 0.86
SPLINE_LENGTHS = (0.6, 0.8, 1.0, 1.25, 1.5)  # in diameters
COVER_THREADS = ("M5", "M6", "M8", "M10", "M12", "M16", "M20", "M24", "M30", "M36", "M42", "M48", "M56", "M64")


def hub_joint(member: Member, diameter_mm: float, torque_nm: float, step: str | None = None) -> Key | Spline:
    """Return one key, two keys or a spline for this diameter. If none holds the torque, it is the strongest."""
    series = list(_hub_joints(member, diameter_mm, step))
    return next((each for each in series if torque_held_nm(each) >= RESERVE * torque_nm), series[-1])


def least_bore_mm(peak_nm: float, asked_mm: float | None) -> float:
    """Return the bore that is asked for, or else the least that passes on the peak. Refuse one that is too small."""

    def holds(bore_mm: float) -> bool:
        return torque_held_nm(hub_joint(Member.WHEEL, bore_mm, peak_nm)) >= RESERVE * peak_nm

    least_mm = next(bore_mm for bore_mm in count(SMALLEST_BORE_MM) if holds(bore_mm))
    if asked_mm and not (asked_mm >= SMALLEST_BORE_MM and holds(asked_mm)):
        said = {"bore": asked_mm, "peak": peak_nm, "least": least_mm}
        raise InputError(
            "no key or spline in a bore of {bore:g} mm passes on a peak of {peak:g} N·m: it takes {least} mm", **said
        )
    return asked_mm or least_mm


def torque_held_nm(joint: Key | Spline) -> float:
    return 1 / _severity(key_demands(joint, 1) if isinstance(joint, Key) else spline_demands(joint, 1))


def _hub_joints(member: Member, diameter_mm: float, step: str | None) -> Iterator[Key | Spline]:
    end = "input" if member is Member.WORM else "output"
    if size_mm := next((each for most_mm, each in KEYS_MM.items() if SMALLEST_BORE_MM <= diameter_mm <= most_mm), None):
        width_mm, height_mm, depth_mm = size_mm
        for keys in (1, 2):
            yield Key(
                name=f"{end} key",
                member=member,
                step=step,
                length_mm=math.floor(LONGEST_DIAMETERS * diameter_mm + width_mm),
                yield_strength_mpa=JOINT_YIELD_MPA,
                width_mm=width_mm,
                height_mm=height_mm,
                shaft_diameter_mm=diameter_mm,
                shaft_depth_mm=depth_mm,
                ends="rounded",
                count=keys,
            )
    for share in SPLINE_LENGTHS:
        yield Spline(
            name=f"{end} spline",
            member=member,
            step=step,
            length_mm=math.ceil(share * diameter_mm),
            yield_strength_mpa=JOINT_YIELD_MPA,
            teeth=SPLINE_TEETH,
            outer_diameter_mm=diameter_mm,
            inner_diameter_mm=math.floor(2 * SPLINE_INNER_SHARE * diameter_mm) / 2,
        )


def cover_bolts(thrust_n: float) -> Bolts:
    """Return the bolts of the cover that holds the worm's thrust."""
    series = [
        _tightened(BoltsRecord(name="cover bolts", joint="cover", count=bolts, thread=thread, property_class="10.9"))
        for thread in COVER_THREADS
        for bolts in (4, 6)
    ]
    return next((each for each in series if _severity(cover_demands(each, RESERVE * thrust_n)) <= 1), series[-1])


def flange_joint(
    asked: str | None, rows: Sequence[FlangeRecord], motion: str | None, duty: Duty, thrust_n: float
) -> tuple[FlangeRecord | None, Bolts | None]:
    """Return the flange that is asked for, or else the smallest for the duty, and its bolts.

    They are fitted if friction does not hold the peak. A flange that is asked for has none if the table lacks them.
    """
    assert duty.max_torque_nm and duty.peak_torque_nm
    table = table_for(motion, rows) or table_for(None, rows)
    if asked is None:
        rated = (row for row in table if (row.max_torque_nm or 0) >= duty.max_torque_nm)
        for row in sorted(rated, key=lambda row: row.max_torque_nm or 0):
            if (row.max_thrust_n or math.inf) >= thrust_n and (bolts := _flange_bolts(row, duty, thrust_n)):
                return row, bolts
        return None, None
    if len(named := flanges_named(asked, table) or flanges_named(asked, table_for(None, rows))) != 1:
        names = ", ".join(row.name for row in table) or "–"
        raise InputError("the flange {name!r} must be one of the flange table: {names}", name=asked, names=names)
    row = named[0]
    for most, wanted, unit in ((row.max_torque_nm, duty.max_torque_nm, "N·m"), (row.max_thrust_n, thrust_n, "N")):
        if most and wanted > most:
            said = {"name": row.name, "most": most, "wanted": wanted, "unit": Message(unit)}
            raise InputError(
                "the flange {name} is for up to {most:g} {unit}, not {wanted:g}: take a larger one", **said
            )
    bolts = _flange_bolts(row, duty, thrust_n)
    if bolts is None and _has_pattern(row):
        said = {"name": row.name, "peak": duty.peak_torque_nm, "thrust": thrust_n / 1000}
        raise InputError(
            "no bolts of the flange {name} hold a peak of {peak:g} N·m with a thrust of {thrust:g} kN", **said
        )
    return row, bolts


def _has_pattern(row: FlangeRecord) -> bool:
    return bool(row.bolts and row.thread and row.bolt_circle_mm)


def _flange_bolts(row: FlangeRecord, duty: Duty, thrust_n: float) -> Bolts | None:
    pattern: dict[str, Any] = {"count": row.bolts, "thread": row.thread, "circle_diameter_mm": row.bolt_circle_mm}
    series = (
        _tightened(BoltsRecord(name="flange bolts", joint="flange", property_class=grade, fitted=fitted, **pattern))
        for fitted in ((False, True) if _has_pattern(row) else ())
        for grade in ("8.8", "10.9")
    )
    peak_nm = RESERVE * (duty.peak_torque_nm or 0)
    return next((each for each in series if all(x.passed for x in flange_demands(each, peak_nm, thrust_n))), None)


def _tightened(record: BoltsRecord) -> Bolts:
    bolts = bolts_of(record)
    return replace(bolts, tightening_torque_nm=significant(usual_tightening_torque_nm(bolts), 2, down=True))


def _severity(demands: Sequence[Demand]) -> float:
    return max(each.severity for each in demands)
