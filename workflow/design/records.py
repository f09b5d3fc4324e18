"""A designed gear as catalog records, and as a model file."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from ...catalog.exchange.model_file import rewrite_model_file, write_model_file
from ...catalog.exchange.resolving import is_file
from ...catalog.names import name_key
from ...catalog.notation.prose import Origin
from ...catalog.parts import TABLES, PartsRecord
from ...catalog.records import ErrorCaseRecord, HobRecord, ModelRecord, ReliefRecord, TolerancesRecord
from ...catalog.validation import validated
from ...templates.messages import Message
from ..assessment.models.measured_errors import stored_errors
from ..assessment.models.results import ModelRating
from ..assessment.task import RatingInputs
from ..mechanics.parts.model import Bearing, Parts
from ..mechanics.spiroid.geometry.gear import ERROR_KINDS, Errors, Flank, Gear, Geometry, Hob
from ..mechanics.tolerances.tolerance import CORNER_PREFIX, Tolerance
from ..plain_data import to_plain
from ..rounding import significant_text


def relief_record(gear: Gear, flank: Flank) -> ReliefRecord:
    depths_um = {key.replace("_um", "_relief_um"): depth for key, depth in vars(gear.relief(flank)).items()}
    return ReliefRecord(**depths_um, unconfirmed_variant=flank in gear.unconfirmed_reliefs or None)


def hob_record(geometry: Geometry, hob: Hob, name: str | None) -> HobRecord:
    values = dict(vars(hob))
    center_mm = round(geometry.center_distance_mm + values.pop("center_offset_mm"), 6)
    return HobRecord(name=name, center_distance_mm=center_mm, **values)


def error_records(error_cases: Sequence[Errors], origin: Origin, note: str) -> tuple[ErrorCaseRecord, ...]:
    """Return error cases as records. Facets are even ones on the wheel, the only kind that a record holds.

    A case in which a search has reversed the signs is nobody's measurement, so it is stored as assumed.
    """
    return tuple(
        ErrorCaseRecord(
            name=errors.name,
            origin="assumed" if errors.name.startswith(CORNER_PREFIX) else origin,
            **{f"{kind}_um": getattr(errors, f"{kind}_um") for kind in ERROR_KINDS},
            facet_height_um=errors.facets.heights_um[0] if errors.facets else None,
            facet_count=len(errors.facets.heights_um) if errors.facets else None,
            note=note,
        )
        for errors in error_cases
    )


def tolerances_record(tolerances: Sequence[Tolerance]) -> TolerancesRecord:
    """Return the bands as a record, in which one about zero is a single figure."""
    bands = {f"{x.kind}_um": x.high_um if x.high_um == -x.low_um else (x.low_um, x.high_um) for x in tolerances}
    return TolerancesRecord(**bands)


def parts_record(parts: Parts) -> PartsRecord:
    """Return the parts as records. A bearing that no list has given is marked as still to be confirmed."""

    def given(table: str, part: object, **own: object) -> dict[str, Any]:
        values = {key: value for key, value in (to_plain(part) | own).items() if key in TABLES[table].model_fields}
        return {key: value for key, value in values.items() if value is not False and (key, value) != ("bore_mm", 0)}

    def bearing(part: Bearing, **own: object) -> dict[str, Any]:
        return given("bearings", part, unconfirmed=not getattr(part, "designation", None), **own)

    return PartsRecord.model_validate(
        {
            "shaft": [given("shaft", each, input=each.is_input) for each in parts.shaft],
            "bearings": [
                *map(bearing, parts.bearings),
                *(bearing(each, member="stem") for each in parts.stem_bearings),
            ],
            "bolts": [given("bolts", each, thrust=None) for each in parts.bolts],
            **{table: [given(table, each) for each in getattr(parts, table)] for table in ("seals", "keys", "splines")},
        }
    )


def renamed(record: ModelRecord, designation: str | None) -> ModelRecord:
    if designation is None:
        return record
    return validated(ModelRecord, vars(record) | {"designation": designation}, Message("the new model"))


def optimized_record(
    record: ModelRecord, gear: Gear, inputs: RatingInputs, wp_limit_um: float | None, command: str = "optimize"
) -> ModelRecord:
    """Return the model with the gear's relief. It keeps its stored errors and gains those that the search used.

    Its pair loses its name, since other models may share the old one; a published w_p was that of the old relief.
    """
    cases = list(record.gear.errors)
    for errors in (each for each in inputs.error_cases if each not in map(stored_errors, record.gear.errors)):
        taken = {name_key(case.name) for case in cases}
        names = (errors.name, *(f"{errors.name} {number}" for number in range(2, len(cases) + 3)))
        named = replace(errors, name=next(name for name in names if name_key(name) not in taken))
        origin: Origin = "scaled" if errors.name in inputs.assumed_cases else "given"
        cases += error_records([named], origin, "used in optimising the relief")
    pair = record.gear.replace(
        name=None,
        right=relief_record(gear, Flank.RIGHT),
        left=relief_record(gear, Flank.LEFT),
        errors=tuple(cases),
        tolerances=tolerances_record(inputs.tolerances) if inputs.tolerances else record.gear.tolerances,
    )
    if gear == inputs.gear:
        return record.replace(gear=pair, wp_limit_um=wp_limit_um or record.wp_limit_um)
    # The old note and source may speak of the old relief, such as "conjugate flanks".
    pair = pair.replace(
        note=f"relief found by spiroid {command}" + (f"; before: {pair.note}"[:3900] if pair.note else "")
    )
    return record.replace(gear=pair, wp_limit_um=wp_limit_um or record.wp_limit_um, published_wp_um=None)


def write_optimized(
    record: ModelRecord, path: Path, model: str | Path, before_nm: float, after: ModelRating, command: str = "optimize"
) -> None:
    """Write the model file. If the `model` came from a file, all that has not changed stays as it was written there."""
    old, new = (significant_text(torque_nm, down=True) for torque_nm in (before_nm, after.allowable_torque_nm))
    heading = (
        f"{after.designation} after `spiroid {command}`: allowable torque {old} N·m before, {new} N·m after, "
        f"solver {after.solver_version}."
    )
    if is_file(model):
        rewrite_model_file(record, path, Path(model), heading)
    else:
        write_model_file(record, path, comments=[heading])
