"""From a catalog record to the frozen inputs of the mechanics, and the hash by which a stored rating is found."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache

from ....catalog.exchange.resolving import ResolvedModel
from ....catalog.kinds import MATERIAL
from ....catalog.records import (
    GEOMETRY_KEYS,
    FamilyRecord,
    GearRecord,
    MaterialRecord,
    ModelRecord,
    ReliefRecord,
    ToolRecord,
)
from ....catalog.shipped import counted_origin
from ....templates.messages import note
from ...errors import InputError
from ...mechanics.errors import MechanicsError
from ...mechanics.parts.mounting import worm_shaft
from ...mechanics.spiroid.geometry.gear import (
    ERROR_KINDS,
    NOMINAL,
    Errors,
    Facets,
    Flank,
    Gear,
    Geometry,
    Hob,
    Material,
    Relief,
)
from ...mechanics.spiroid.loading.settings import Settings
from ...mechanics.spiroid.rating.duty import DEFAULT_WP_LIMIT_UM, MANUAL_WP_LIMIT_UM, Duty
from ...mechanics.tolerances.tolerance import Tolerance
from ..bench import bench_limits
from ..task import RatingInputs
from .life_inputs import life_inputs
from .measured_errors import stored_errors, typical_errors
from .part_inputs import parts_of, with_input_stage

DEFAULT_MATERIAL = "40X"
OWN_ORIGINS = ("measured", "given")
_OF_THE_ERRORS = ("errors_unknown", "errors_not_own", "origin_unknown", "tolerances", "tolerances_unknown")
STRENGTH_KEYS = ("yield_strength_mpa", "elastic_modulus_mpa", "poisson_ratio", "allowable_bending_mpa")


def rating_inputs(model: ResolvedModel) -> RatingInputs:
    """Freeze a model as the catalog has it: with its stored errors, its own limit and the default settings."""
    inputs = _without_life(model)
    return replace(inputs, life=life_inputs(model, inputs.specimen, lambda tested: _without_life(tested).specimen))


def _without_life(model: ResolvedModel) -> RatingInputs:
    record, family = model.record, model.family
    assumed = [] if model.wheel_material else [note("material_assumed", name=DEFAULT_MATERIAL)]
    limit_um = wp_limit_um(record, family)
    if not (record.wp_limit_um or (family and family.wp_limit_um)):
        assumed.append(note("wp_limit_default", limit_um=limit_um))
    parts = with_input_stage(parts_of(record.parts), model.input_stage)
    unrated = None if parts and parts.input_stage and parts.input_stage.limit_nm else record.input_stage
    left_out = [note("input_stage_not_rated", name=unrated)] if unrated else []
    if (other_nm := max(record.manual_torque_nm or 0, record.intermittent_torque_nm or 0)) > (
        record.max_torque_nm or 0
    ):
        left_out.append(note("other_duties_not_rated", torque_nm=other_nm))
    if thrust_n := record.max_thrust_n:
        parts = parts and replace(parts, thrust_n=thrust_n)
        left_out += [] if parts and parts.carries_thrust else [note("thrust_not_carried", thrust_kn=thrust_n / 1000)]
    if record.parts and (unconfirmed := record.parts.unconfirmed_bearings):
        left_out.append(note("bearings_unconfirmed", names=", ".join(unconfirmed)))
    inputs = RatingInputs(
        gear=gear_of(model),
        error_cases=(),
        duty=Duty(record.max_torque_nm, record.peak_torque_nm, limit_um),
        settings=Settings(),
        parts=parts,
        assumptions=tuple(assumed),
        warnings=tuple(left_out),
        bench_limits=bench_limits(model.tests, record.life_cycles),
        thrust_n=thrust_n,
    )
    bands_um = record.gear.tolerances.limits_um() if record.gear.tolerances else {}
    tolerances = [Tolerance(kind, *bands_um[kind]) for kind in ERROR_KINDS if kind in bands_um]
    stored = {stored_errors(case): case for case in record.gear.errors}
    origins = {errors: counted_origin(case, record.gear) for errors, case in stored.items()}
    inputs, notes = with_errors(inputs, origins, tolerances), []
    for errors, case in stored.items():
        if missing := [f"{kind}_um" for kind in ERROR_KINDS if getattr(case, f"{kind}_um") is None]:
            notes.append(note("errors_unknown", name=errors.name, missing=", ".join(missing)))
    return replace(inputs, assumptions=(*inputs.assumptions, *notes))


def wp_limit_um(record: ModelRecord, family: FamilyRecord | None) -> float:
    """Return the model's limit on w_p, else its family's, else the default for its drive."""
    default_um = MANUAL_WP_LIMIT_UM if family and family.drive == "manual" else DEFAULT_WP_LIMIT_UM
    return record.wp_limit_um or (family.wp_limit_um if family else None) or default_um


def with_errors(
    inputs: RatingInputs, origins: Mapping[Errors, str], tolerances: Sequence[Tolerance] = ()
) -> RatingInputs:
    """Replace all error cases and tolerances by these. Typical errors count unless some of the gear's are known."""
    is_known = tolerances or any(origin in OWN_ORIGINS and not errors.is_exact for errors, origin in origins.items())
    notes = [each for each in inputs.assumptions if each.key not in _OF_THE_ERRORS]
    notes += [
        note("origin_unknown" if origin == "unknown" else "errors_not_own", name=errors.name)
        for errors, origin in origins.items()
        if origin not in OWN_ORIGINS
    ]
    if tolerances:
        notes.append(note("tolerances"))
        if missing := [f"{kind}_um" for kind in ERROR_KINDS if all(each.kind != kind for each in tolerances)]:
            notes.append(note("tolerances_unknown", missing=", ".join(missing)))
    return replace(
        inputs,
        error_cases=tuple(origins),
        # One of unknown origin may have been measured, so a failure under it stands.
        assumed_cases=tuple(
            errors.name for errors, origin in origins.items() if origin not in (*OWN_ORIGINS, "unknown")
        ),
        tolerances=tuple(tolerances),
        typical_errors=() if is_known else typical_errors(inputs.gear.geometry.wheel_outer_diameter_mm),
        assumptions=tuple(notes),
    )


def gear_of(model: ResolvedModel) -> Gear:
    record = model.record.gear
    if missing := record.missing_geometry():
        raise InputError(
            "{designation}: the geometry is incomplete; missing: {missing}",
            designation=model.record.designation,
            missing=", ".join(missing),
        )
    wheel = material_of(model.wheel_material)
    worm = material_of(model.worm_material) if model.worm_material else wheel
    unconfirmed = tuple(map(Flank, record.unconfirmed_flanks()))
    geometry, parts = geometry_of(record), parts_of(model.record.parts)
    shaft = worm_shaft(parts, geometry, worm) if parts else None
    return Gear(geometry, wheel, worm, _relief(record.right), _relief(record.left), unconfirmed, shaft)


def geometry_of(record: GearRecord) -> Geometry:
    """Return the geometry of a gear pair whose record is complete."""
    geometry = Geometry(
        **{key: getattr(record, key) for key in (*GEOMETRY_KEYS, "hob_tip_radius_mm", "end_chamfer_mm")}
    )
    return replace(geometry, hob=hob_of(record.hob, geometry)) if record.hob else geometry


def meshing_geometry(record: GearRecord) -> Geometry | None:
    """Return the geometry of a gear pair, or None if it is incomplete or cannot mesh."""
    from ...mechanics.spiroid.geometry.feasibility import require_meshing

    try:
        if geometry := None if record.missing_geometry() else geometry_of(record):
            require_meshing(geometry)
    except MechanicsError:
        return None
    return geometry


def hob_of(record: ToolRecord, geometry: Geometry) -> Hob:
    """Return the hob of a record. What the record leaves out is as on the worm."""
    given = record.model_dump(exclude_none=True, exclude={"name"})
    offset_mm = given.pop("center_distance_mm", geometry.center_distance_mm) - geometry.center_distance_mm
    return replace(geometry.worm_as_hob, **given, center_offset_mm=offset_mm)


def material_of(record: MaterialRecord | None) -> Material:
    record = record or _default_material()
    if missing := [key for key in STRENGTH_KEYS if getattr(record, key) is None]:
        raise InputError(
            "material {name} cannot be rated; missing: {missing}", name=record.name, missing=", ".join(missing)
        )
    return Material(
        record.name, **{key: getattr(record, key) for key in (*STRENGTH_KEYS, "hardness_hrc", "proof_stress_mpa")}
    )


def given_errors(errors_um: Mapping[str, float] | None, facets: Facets | None, base: Errors = NOMINAL) -> Errors:
    """Return the errors that the user names, such as {"lead": 120}, in place of those of `base`."""
    if unknown := [kind for kind in errors_um or {} if kind not in ERROR_KINDS]:
        raise InputError(
            "unknown error {unknown!r}; the errors are {kinds}",
            unknown=unknown[0],
            kinds=", ".join(ERROR_KINDS),
        )
    if not errors_um and not facets:
        return base
    values = {f"{kind}_um": float((errors_um or {}).get(kind, getattr(base, f"{kind}_um"))) for kind in ERROR_KINDS}
    return Errors("given", **values, facets=facets or base.facets)


def chosen_errors(
    inputs: RatingInputs,
    designation: str,
    name: str | None,
    errors_um: Mapping[str, float] | None,
    facets: Facets | None,
    others: Sequence[Errors] = (),
) -> Errors:
    """Return the errors of the exact gear, a stored case or one of `others`, with the given ones in their place."""
    from ..error_cases import own_cases  # it loads the solver

    cases = {errors.name.casefold(): errors for errors in (*own_cases(inputs), *others)}
    base = cases.get((name or NOMINAL.name).casefold())
    if base is None:
        names = ", ".join(case.name for case in cases.values())
        raise InputError(
            "{designation} has no error case {name!r}; it has: {names}", designation=designation, name=name, names=names
        )
    return given_errors(errors_um, facets, base)


@cache
def _default_material() -> MaterialRecord:
    from ....catalog.shipped import shipped_records

    return next(material for material in shipped_records(MATERIAL) if material.name == DEFAULT_MATERIAL)


def _relief(record: ReliefRecord | None) -> Relief:
    places = ("toe", "heel", "root", "tip", "undercut")
    return Relief(*(getattr(record, f"{place}_relief_um") for place in places)) if record else Relief()
