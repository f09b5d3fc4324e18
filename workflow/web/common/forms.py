"""The groups into which a record's form sorts its fields, and the reading and checking of a small form."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

from ....catalog.notation.measures import measure_of
from ....catalog.notation.numbers import typed_number
from ....catalog.records import GEOMETRY_KEYS, ModelRecord
from ....templates.messages import Message
from ...editing.drafts import editable_fields
from ...errors import BAD_INPUT
from ...presenting.words import N_

_KEYS = [each.key for each in editable_fields(ModelRecord)]
DUTY = ("designation", "family", "max_torque_nm", "peak_torque_nm", "wp_limit_um", "gear.material")
GEOMETRY = tuple(f"gear.{key}" for key in (*GEOMETRY_KEYS, "ratio", "end_chamfer_mm"))
RELIEF = tuple(key for key in _KEYS if key.startswith(("gear.right.", "gear.left.")))
HOB = tuple(key for key in _KEYS if key.startswith("gear.hob"))
TOLERANCES = tuple(key for key in _KEYS if key.startswith("gear.tolerances."))
# Every other declared field, and so any new one.
OTHERS = tuple(key for key in _KEYS if key not in (*DUTY, *GEOMETRY, *RELIEF, *HOB, *TOLERANCES))
# Each table of rows with its title, and the words on the button that adds a row.
TABLES = {
    "gear.errors": (N_("Error cases"), N_("Add an error case")),
    "parts.shaft": (N_("Steps of the worm shaft"), N_("Add a step")),
    "parts.bearings": (N_("Bearings"), N_("Add a bearing")),
    "parts.seals": (N_("Seals"), N_("Add a seal")),
    "parts.keys": (N_("Parallel keys"), N_("Add a key")),
    "parts.splines": (N_("Splines"), N_("Add a spline")),
    "parts.bolts": (N_("Bolted joints"), N_("Add a bolted joint")),
}
# A type test's fields in groups, each from its first key on.
TEST_GROUPS = {
    "protocol": N_("The test"),
    "housing": N_("The sample"),
    "output_travel_deg": N_("Cycles and static load"),
    "efficiency_read_at_cycles": N_("Efficiency"),
    "failure_input_torque_closing_nm": N_("Test to failure"),
    "strip_down": N_("Findings"),
    "thrust_n": N_("Load cycle in figures"),
    "source": N_("Source and outcome"),
}
ENCODINGS = ("utf-8", "cp1251", "cp1252", "cp866", "koi8-r", "utf-16")
LONG_TEXTS = ("source", "note", "description", "purpose", "load_cycle", "strip_down", "verdict", "older_design")


def in_groups(keys: Iterable[str]) -> dict[str, list[str]]:
    """Sort the keys of a record that is no model under titles. Only a type test has so many that it needs them."""
    keys, title = list(keys), ""
    groups: dict[str, list[str]] = {}
    for key in keys:
        title = TEST_GROUPS.get(key, title) if "protocol" in keys else ""
        groups.setdefault(title, []).append(key)
    return groups


def read_numbers(
    form: Mapping[str, str], required: Sequence[str], optional: Sequence[str] = ()
) -> tuple[dict[str, float], dict[str, str]]:
    """The numbers that are given, and the cause for each field that cannot be read."""
    numbers: dict[str, float] = {}
    faults: dict[str, str] = {}
    for key in (*required, *optional):
        try:
            if reading := typed_number(form.get(key, ""), measure_of(key)):
                numbers[key] = reading.value
            elif key in required:
                faults[key] = Message("is required")
        except ValueError as error:
            faults[key] = str(error)
    return numbers, faults


def faults_of(check: Callable[[dict[str, Any]], object], given: Mapping[str, Any], **sound: Any) -> dict[str, str]:
    """Find the fields that a feature's own `check` refuses, by putting them one after another into a `sound` request.

    Where two contradict each other, the later one is blamed.
    """

    def refusal(request: dict[str, Any]) -> str | None:
        try:
            check(request)
        except BAD_INPUT as error:
            return str(error)
        return None

    faults = {}
    for key, value in given.items() if refusal({**sound, **given}) else ():
        if cause := refusal(sound | {key: value}):
            faults[key] = cause
        else:
            sound[key] = value
    return faults
