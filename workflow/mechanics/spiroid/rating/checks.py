"""The checks at the declared torques, each over both flanks, all phases and every error case."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

from ...threads import side_by_side
from ..geometry.gear import Flank, Member
from ..loading.place import Place
from ..loading.root_stress import allowable_stress_mpa
from ..loading.run_in import Outcome
from ..strength.breakage import breakage, is_ductile
from .check_names import CheckKind, CheckName
from .duty import Duty, DutyLevel
from .load_case import LoadCase, refined_rivals


@dataclass(frozen=True)
class Check:
    name: CheckName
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

    @property
    def kind(self) -> CheckKind:
        return self.name.kind

    @property
    def duty(self) -> DutyLevel:
        return self.name.duty


def run_checks(cases: Sequence[LoadCase], duty: Duty) -> tuple[Check, ...]:
    ahead: list[Callable[[], object]] = [partial(_prepare, case, duty) for case in cases]
    ahead += [partial(breakage, cases[0].loading.gear, flank) for flank in Flank if cases and duty.peak_torque_nm]
    side_by_side(lambda work: work(), ahead)
    checks = []
    if duty.max_torque_nm is not None:
        checks += [_contact(CheckName.CONTACT_MAX, cases, duty.max_torque_nm, None, duty.wp_limit_um)]
        checks += [_first_yield(DutyLevel.MAX, cases, duty.max_torque_nm, member) for member in Member]
    if duty.peak_torque_nm is not None:
        running_nm = duty.max_torque_nm or duty.peak_torque_nm
        checks += [_contact(CheckName.CONTACT_PEAK, cases, running_nm, duty.peak_torque_nm, duty.peak_wp_limit_um)]
        checks += [_peak_bending(cases, duty.peak_torque_nm, member) for member in Member]
    return tuple(checks)


def _prepare(case: LoadCase, duty: Duty) -> None:
    """What the checks will ask of a case in any event. The case keeps it."""
    for torque_nm in filter(None, (duty.max_torque_nm, duty.peak_torque_nm)):
        for member in Member if case.first_pass(torque_nm) else ():
            case.root_stress(torque_nm, member)
            case.fillet_stress_mpa(torque_nm, member)


def _margin(value: float, limit: float) -> float | None:
    return limit / value - 1 if value > 0 else None


def _crushed(name: CheckName, torque_nm: float, limit: float, unit: str) -> Check:
    return Check(name, torque_nm, None, limit, unit, False, None, None, Outcome.CRUSHED)


def _contact(
    name: CheckName, cases: Sequence[LoadCase], torque_nm: float, peak_nm: float | None, limit_um: float
) -> Check:
    indentations = [
        case.indentation(torque_nm, limit_um, peak_nm) for case in refined_rivals(cases, torque_nm, limit_um, peak_nm)
    ]
    indentation = max(
        indentations, key=lambda indentation: (indentation.outcome is not Outcome.SETTLES, indentation.wp_um)
    )
    if indentation.outcome is Outcome.CRUSHED:
        return _crushed(name, peak_nm or torque_nm, limit_um, "µm")
    return Check(
        name=name,
        torque_nm=peak_nm or torque_nm,
        value=indentation.wp_um,
        limit=limit_um,
        unit="µm",
        passed=indentation.outcome is Outcome.SETTLES,
        margin=_margin(indentation.wp_um, limit_um) if indentation.settled or indentation.wp_um > limit_um else None,
        place=indentation.place if indentation.wp_um > 0 else None,
        outcome=indentation.outcome,
        settled=indentation.settled,
        passes=indentation.passes,
        first_pass_value=indentation.first_pass_wp_um,
    )


def _first_yield(level: DutyLevel, cases: Sequence[LoadCase], torque_nm: float, member: Member) -> Check:
    limit_mpa = allowable_stress_mpa(cases[0].loading.gear, member)
    return _bending(level, cases, _most_stressed(cases, torque_nm, member), torque_nm, member, limit_mpa)


def _peak_bending(cases: Sequence[LoadCase], peak_nm: float, member: Member) -> Check:
    """Passes if the peak is within the permitted share of the weaker flank's breakage, and is told in its stresses."""
    gear = cases[0].loading.gear
    if not is_ductile(gear, member):
        return _first_yield(DutyLevel.PEAK, cases, peak_nm, member)
    weaker = min((breakage(gear, case.mesh.flank) for case in cases), key=lambda found: found.torque_nm)
    case = _most_stressed([case for case in cases if case.mesh.flank is weaker.flank], peak_nm, member)
    limit_mpa = _stress_at_mpa(case, member, weaker.permitted_peak_nm, peak_nm)
    return _bending(DutyLevel.PEAK, cases, case, peak_nm, member, limit_mpa)


def _stress_at_mpa(case: LoadCase, member: Member, permitted_nm: float, peak_nm: float) -> float:
    """The root stress at the permitted torque, which is above that at the peak exactly if the torque is."""
    at_peak, at_permitted = (case.root_stress(torque_nm, member)[0] for torque_nm in (peak_nm, permitted_nm))
    if math.isfinite(at_permitted) and (at_peak <= at_permitted) == (peak_nm <= permitted_nm):
        return at_permitted
    if math.isfinite(at_peak):
        # The flanks are crushed before that torque, or the two are too close to tell apart.
        return at_peak * (permitted_nm / peak_nm)
    return at_permitted if math.isfinite(at_permitted) else allowable_stress_mpa(case.loading.gear, member)


def _most_stressed(cases: Sequence[LoadCase], torque_nm: float, member: Member) -> LoadCase:
    return max(cases, key=lambda case: case.root_stress(torque_nm, member)[0])


def _bending(
    level: DutyLevel, cases: Sequence[LoadCase], governing: LoadCase, torque_nm: float, member: Member, limit_mpa: float
) -> Check:
    name = CheckName.of(CheckKind.WHEEL_BENDING if member is Member.WHEEL else CheckKind.THREAD_BENDING, level)
    if not all(case.first_pass(torque_nm) for case in cases):
        return _crushed(name, torque_nm, limit_mpa, "MPa")
    stress_mpa, place = governing.root_stress(torque_nm, member)
    fillet_mpa = max(case.fillet_stress_mpa(torque_nm, member) for case in cases)
    passed, margin = stress_mpa <= limit_mpa, _margin(stress_mpa, limit_mpa)
    return Check(name, torque_nm, stress_mpa, limit_mpa, "MPa", passed, margin, place, fillet_stress_mpa=fillet_mpa)
