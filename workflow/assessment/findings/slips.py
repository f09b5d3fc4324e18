"""Figures that a record can hold but that are all but surely a slip. A form refuses them, and a command warns."""

from collections.abc import Iterator

from ....catalog.geometry_checks import Impossibility
from ....catalog.records import GearRecord, ModelRecord, Record
from ....templates.messages import Message

# Bounds of practice, set wide: the published gears have 28 mm or more, and wheels of 2.9 to 4.3 centre distances.
LEAST_CENTER_DISTANCE_MM = 8.0
MOST_WHEEL_PER_CENTER = 10.0


def new_slips(old: Record | None, new: Record) -> list[Impossibility]:
    """List the slips in the figures that differ from `old`. One that is stored already is left to the audit."""
    changed = {key for key, value in vars(new).items() if value != getattr(old, key, None)}
    found = [each for each in _slips(new, changed) if changed.intersection(each.fields)]
    if isinstance(new, ModelRecord):
        of_gear = new_slips(getattr(old, "gear", None), new.gear)
        found += [Impossibility(tuple(f"gear.{key}" for key in each.fields), each.cause) for each in of_gear]
    return found


def _slips(record: Record, changed: set[str]) -> Iterator[Impossibility]:
    max_nm, peak_nm = (getattr(record, key, None) for key in ("max_torque_nm", "peak_torque_nm"))
    if max_nm and peak_nm and peak_nm < max_nm:
        cause = Message(
            "the peak torque ({peak:g}) must not be below the maximum ({most:g})", peak=peak_nm, most=max_nm
        )
        yield Impossibility(("peak_torque_nm", "max_torque_nm"), cause)
    if "wp_limit_um" in changed and (limit_um := vars(record)["wp_limit_um"]):
        from ...mechanics.spiroid.rating.load_case import WP_LIMIT_RANGE_UM  # It loads the solver.

        low_um, high_um = WP_LIMIT_RANGE_UM
        if not low_um <= limit_um <= high_um:
            cause = Message(
                "a rating takes a limit from {low:g} to {high:g} µm, not {limit:g} µm; is it in another unit?",
                low=low_um,
                high=high_um,
                limit=limit_um,
            )
            yield Impossibility(("wp_limit_um",), cause)
    if isinstance(record, GearRecord) and (distance_mm := record.center_distance_mm):
        wheel_mm = record.wheel_outer_diameter_mm or 0
        if distance_mm < LEAST_CENTER_DISTANCE_MM:
            cause = Message("no valve gearbox has a centre distance of {a:g} mm; is it in another unit?", a=distance_mm)
            yield Impossibility(("center_distance_mm",), cause)
        elif wheel_mm > MOST_WHEEL_PER_CENTER * distance_mm:
            cause = Message(
                "a wheel of {wheel:g} mm is far too large for a centre distance of {a:g} mm; check both",
                wheel=wheel_mm,
                a=distance_mm,
            )
            yield Impossibility(("center_distance_mm", "wheel_outer_diameter_mm"), cause)
