"""The checks at the declared torques, each over both flanks, all phases and every error case."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from spiroid.workflow.mechanics.spiroid.duty import Duty
from spiroid.workflow.mechanics.spiroid.gear import Member
from spiroid.workflow.mechanics.spiroid.load_case import LoadCase
from spiroid.workflow.mechanics.spiroid.place import Place
from spiroid.workflow.mechanics.spiroid.root_stress import allowable_stress_mpa, largest_fillet_stress
from spiroid.workflow.mechanics.spiroid.run_in import Outcome


@dataclass(frozen=True)
class Check:
    name: str  # contact, wheel_bending or thread_bending, then _max or _peak
    torque_nm: float
    value: float | None  # None if the gear is crushed
    limit: float
    unit: str
    passed: bool
    margin: float | None  # limit / value - 1
    place: Place | None
    outcome: Outcome | None = None  # of the run-in, in a contact check; `crushed` in any check
    settled: bool | None = None  # if not, `value` is what was reached in `passes`, and it goes on growing
    passes: int | None = None
    first_pass_value: float | None = None
    fillet_stress_mpa: float | None = None  # in a bending check: the elastic notch peak, for information


def run_checks(cases: Sequence[LoadCase], duty: Duty) -> tuple[Check, ...]:
    checks = []
    if duty.max_torque_nm is not None:
        checks += [_contact("contact_max", cases, duty.max_torque_nm, None, duty.wp_limit_um)]
        checks += [_bending("max", cases, duty.max_torque_nm, member) for member in Member]
    if duty.peak_torque_nm is not None:
        running_nm = duty.max_torque_nm or duty.peak_torque_nm
        checks += [_contact("contact_peak", cases, running_nm, duty.peak_torque_nm, duty.peak_wp_limit_um)]
        checks += [_bending("peak", cases, duty.peak_torque_nm, member) for member in Member]
    return tuple(checks)


def _margin(value: float, limit: float) -> float | None:
    return limit / value - 1 if value > 0 else None


def _crushed(name: str, torque_nm: float, limit: float, unit: str) -> Check:
    return Check(name, torque_nm, None, limit, unit, False, None, None, Outcome.CRUSHED)


def _contact(name: str, cases: Sequence[LoadCase], torque_nm: float, peak_nm: float | None, limit_um: float) -> Check:
    wears = [case.wear(torque_nm, limit_um, peak_nm) for case in cases]
    wear = max(wears, key=lambda wear: (wear.outcome is not Outcome.SETTLES, wear.wp_um))
    if wear.outcome is Outcome.CRUSHED:
        return _crushed(name, peak_nm or torque_nm, limit_um, "µm")
    return Check(
        name=name,
        torque_nm=peak_nm or torque_nm,
        value=wear.wp_um,
        limit=limit_um,
        unit="µm",
        passed=wear.outcome is Outcome.SETTLES,
        margin=_margin(wear.wp_um, limit_um) if wear.settled or wear.wp_um > limit_um else None,
        place=wear.place if wear.wp_um > 0 else None,
        outcome=wear.outcome,
        settled=wear.settled,
        passes=wear.passes,
        first_pass_value=wear.first_pass_wp_um,
    )


def _bending(level: str, cases: Sequence[LoadCase], torque_nm: float, member: Member) -> Check:
    name = f"{'wheel' if member is Member.WHEEL else 'thread'}_bending_{level}"
    stress_mpa, place = max((case.root_stress(torque_nm, member) for case in cases), key=lambda found: found[0])
    limit_mpa = allowable_stress_mpa(cases[0].loading.gear, member)
    if math.isinf(stress_mpa):
        return _crushed(name, torque_nm, limit_mpa, "MPa")
    fillet_mpa = max(largest_fillet_stress(case.mesh, member, case.first_pass(torque_nm) or []) for case in cases)
    passed, margin = stress_mpa <= limit_mpa, _margin(stress_mpa, limit_mpa)
    return Check(name, torque_nm, stress_mpa, limit_mpa, "MPa", passed, margin, place, fillet_stress_mpa=fillet_mpa)
