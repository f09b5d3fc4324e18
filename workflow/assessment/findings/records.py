"""A model in itself, and against its base model."""

from collections.abc import Iterator

from ....catalog.notation.prose import origin_in
from ....catalog.records import GEOMETRY_KEYS, ErrorCaseRecord, ModelRecord
from ....catalog.shipped import counted_origin
from ...rounding import significant
from ..models.declared import figure_changes
from .comparing import same_ratio
from .finding import Severity, Statement, Term, rule, say
from .subject import Subject, ratio_of

HIGHEST_PEAK_FACTOR = 4


@rule("peak-below-max", Severity.ERROR, "Peak torque below the maximum", fix="Exchange or correct the two torques.")
def peak_below_max(subject: Subject) -> Iterator[Statement]:
    peak, most = subject.model.peak_torque_nm, subject.model.max_torque_nm
    if peak and most and peak < most:
        yield say("The peak torque, {peak_nm} N·m, is below the maximum, {max_nm} N·m.", peak_nm=peak, max_nm=most)


@rule("peak-far-above-max", Severity.WARNING, "Peak torque far above the maximum", fix="Check both torques and units.")
def peak_far_above_max(subject: Subject) -> Iterator[Statement]:
    peak, most = subject.model.peak_torque_nm, subject.model.max_torque_nm
    if peak and most and peak > HIGHEST_PEAK_FACTOR * most:
        yield say(
            "The peak torque, {peak_nm} N·m, is {factor} times the maximum, {max_nm} N·m; up to 2 is usual.",
            peak_nm=peak,
            max_nm=most,
            factor=significant(peak / most, 2),
        )


@rule(
    "flange-torque",
    Severity.INFO,
    "Torque above that of the flange",
    fix="Check the model's flange, and the flange table against the standard; waive if the joint is shown to carry it.",
)
def flange_torque(subject: Subject) -> Iterator[Statement]:
    model, flange = subject.model, subject.flange
    if flange is None or (flange_nm := flange.max_torque_nm) is None:
        return
    if model.max_torque_nm and model.max_torque_nm > flange_nm:
        yield say(
            "The maximum torque, {max_nm} N·m, is above the {flange_nm} N·m that the flange table gives for {flange}.",
            max_nm=model.max_torque_nm,
            flange_nm=flange_nm,
            flange=flange.name,
        )
    elif model.peak_torque_nm and model.peak_torque_nm > flange_nm:
        yield say(
            "The peak torque, {peak_nm} N·m, is above the {flange_nm} N·m that the flange table gives for {flange}.",
            peak_nm=model.peak_torque_nm,
            flange_nm=flange_nm,
            flange=flange.name,
        )


@rule("data-missing", Severity.INFO, "Missing data", fix="Enter the figures with `spiroid set` or `spiroid import`.")
def data_missing(subject: Subject) -> Iterator[Statement]:
    model = subject.model
    wanted = ("max_torque_nm", "peak_torque_nm", *(("mass_kg",) if subject.conventions.declares_mass else ()))
    if declared := [key for key in wanted if getattr(model, key) is None]:
        yield say("Not declared: {fields}.", fields=tuple(map(Term, declared)))
    if missing := model.gear.missing_geometry():
        keys = ["geometry"] if len(missing) == len(GEOMETRY_KEYS) else missing
        yield say("It cannot be rated without: {fields}.", fields=tuple(map(Term, keys)))


def _setting_origin(subject: Subject, case: ErrorCaseRecord, origin: str) -> str:
    return f'spiroid set "{subject.model.gear.name}" --kind gear-pair "errors.{case.name}.origin={origin}"'


@rule(
    "errors-origin-unknown",
    Severity.WARNING,
    "Origin of the errors unknown",
    fix='State it: `spiroid set MODEL "errors.CASE.origin=measured"`, or given, assumed, scaled or copied.',
)
def origin_unknown(subject: Subject) -> Iterator[Statement]:
    for case in subject.model.gear.errors:
        if case.origin == "unknown":
            yield say(
                "It is not known where the error case “{error_case}” comes from. "
                "If it was measured on this gear: {command}",
                error_case=case.name,
                command=_setting_origin(subject, case, "measured"),
            )


@rule(
    "errors-not-measured",
    Severity.WARNING,
    "Errors that were not measured on this gear",
    fix="Enter this gear's own figures, source and note, or correct the origin: "
    '`spiroid set MODEL "errors.CASE.origin=copied"`.',
)
def not_measured(subject: Subject) -> Iterator[Statement]:
    gear = subject.model.gear
    for case in (case for case in gear.errors if case.origin == "measured"):
        if counted_origin(case, gear) == "copied":
            yield say(
                "The error case “{error_case}” is marked as measured, but it is the published one of a gear with "
                "other dimensions, and counts as copied. To mark it so: {command}",
                error_case=case.name,
                command=_setting_origin(subject, case, "copied"),
            )
        elif (said := origin_in(case.name, case.note, case.source)) in ("assumed", "scaled", "copied"):
            yield say(
                "The error case “{error_case}” is marked as measured, but its name, note or source says otherwise. "
                "If they are right: {command}",
                error_case=case.name,
                command=_setting_origin(subject, case, said),
            )


def _base_of(subject: Subject) -> ModelRecord | None:
    """A motor-driven model may name a base without being bound to its gear pair and peak torque."""
    return None if subject.family and subject.family.drive == "motor" else subject.base


@rule(
    "base-gear-pair",
    Severity.ERROR,
    "Gear pair against the base model",
    fix="Give the model its base's gear pair, or name the right base.",
)
def base_gear_pair(subject: Subject) -> Iterator[Statement]:
    own, base = subject.model.gear, _base_of(subject)
    if base is None or own.name == base.gear.name:
        return
    pairs = {
        key: (getattr(own, key), getattr(base.gear, key)) for key in (*GEOMETRY_KEYS, "end_chamfer_mm", "material")
    }
    differing = {key: values for key, values in pairs.items() if None not in values and values[0] != values[1]}
    ratio, base_ratio = ratio_of(own), ratio_of(base.gear)
    if ratio and base_ratio and not (same_ratio(ratio, base_ratio) or same_ratio(base_ratio, ratio)):
        differing["ratio"] = round(ratio, 2), round(base_ratio, 2)
    if differing:
        yield say(
            "Its gear pair differs from that of its base, {other}, in {fields}: {values} against {other_values}.",
            other=base.designation,
            fields=tuple(map(Term, differing)),
            values=tuple(values[0] for values in differing.values()),
            other_values=tuple(values[1] for values in differing.values()),
        )


@rule(
    "base-pair-separate",
    Severity.WARNING,
    "Gear pair not shared with the base model",
    fix="Set the model's gear_pair to its base's, so that a change reaches both.",
)
def base_pair_separate(subject: Subject) -> Iterator[Statement]:
    own, base = subject.model.gear, _base_of(subject)
    if base and own.name != base.gear.name and not any(base_gear_pair.check(subject)):
        yield say(
            "It has the gear pair {pair}, while its base, {other}, has {other_pair}. No known figure differs.",
            pair=own.name or "",
            other=base.designation,
            other_pair=base.gear.name or "",
        )


@rule(
    "base-peak-torque",
    Severity.ERROR,
    "Peak torque against the base model",
    fix="One gear pair has one peak torque: correct either model, or name the right base.",
)
def base_peak_torque(subject: Subject) -> Iterator[Statement]:
    model, base = subject.model, _base_of(subject)
    if base is None or base.peak_torque_nm is None:
        return
    if model.peak_torque_nm and model.peak_torque_nm != base.peak_torque_nm:
        yield say(
            "The peak torque is {peak_nm} N·m, but its base, {other}, declares {other_peak_nm} N·m.",
            peak_nm=model.peak_torque_nm,
            other=base.designation,
            other_peak_nm=base.peak_torque_nm,
        )
    if model.max_torque_nm and model.max_torque_nm > base.peak_torque_nm:
        yield say(
            "The maximum torque, {max_nm} N·m, exceeds even the peak torque of its base, {other}: {other_peak_nm} N·m.",
            max_nm=model.max_torque_nm,
            other=base.designation,
            other_peak_nm=base.peak_torque_nm,
        )


@rule("base-mass", Severity.INFO, "Mass against the base model", fix="Check both masses; waive if they are right.")
def base_mass(subject: Subject) -> Iterator[Statement]:
    mass, base = subject.model.mass_kg, _base_of(subject)
    if mass and base and base.mass_kg and mass < base.mass_kg:
        yield say(
            "It puts the gear pair of {other} in a stronger housing, yet weighs {mass_kg} kg against {other_kg} kg.",
            other=base.designation,
            mass_kg=mass,
            other_kg=base.mass_kg,
        )


@rule(
    "issued-sheet-outdated",
    Severity.WARNING,
    "Issued datasheet out of date",
    fix="Issue the next revision with `spiroid datasheet --customer`, and send it to those who hold the old one.",
)
def issued_sheet_outdated(subject: Subject) -> Iterator[Statement]:
    sheet = subject.issued
    if sheet and subject.declared is None:
        yield say(
            "Datasheet {number}, revision {revision}, was issued for a model that the catalog no longer has.",
            number=sheet.number,
            revision=sheet.revision,
        )
    elif (
        sheet
        and subject.declared
        and (changes := figure_changes(sheet.figures, subject.declared.figures, sheet.designation))
    ):
        yield say(
            "Datasheet {number}, revision {revision}, no longer matches the catalog in: {fields}. "
            "Issued: {old}. Now: {new}.",
            number=sheet.number,
            revision=sheet.revision,
            fields=tuple(Term(change.figure) for change in changes),
            old=tuple(_as_figure(change.old) for change in changes),
            new=tuple(_as_figure(change.new) for change in changes),
        )


def _as_figure(value: float | str | None) -> float | str:
    return Term("yes" if value else "no") if isinstance(value, bool) else "–" if value is None else value
