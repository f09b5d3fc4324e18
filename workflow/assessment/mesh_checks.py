"""The checks of the mesh, each over both flanks, all phases and every error case."""

import math
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial

from ..mechanics.parts.model import Parts
from ..mechanics.solids.interference import interference
from ..mechanics.spiroid.geometry.gear import Flank, Gear, Member
from ..mechanics.spiroid.geometry.hob_limits import clearance_left_mm, clearance_taken_um
from ..mechanics.spiroid.geometry.hobbing import INTERFERENCE_LIMIT_UM
from ..mechanics.spiroid.loading.loads import fillet_indentation
from ..mechanics.spiroid.loading.place import cell_place
from ..mechanics.spiroid.loading.root_stress import allowable_stress_mpa
from ..mechanics.spiroid.loading.run_in import Outcome
from ..mechanics.spiroid.rating.duty import Duty, DutyLevel
from ..mechanics.spiroid.rating.load_case import LoadCase, refined_critical_cases
from ..mechanics.spiroid.strength.breakage import breakage, is_ductile
from ..mechanics.threads import side_by_side
from .checks import Check, new_check
from .criteria import Criterion

MeshDuties = Mapping[Flank, Duty]  # what each flank carries for one duty at the output


def mesh_checks(
    cases: Sequence[LoadCase], duty: Duty, carried: MeshDuties, assumed: Collection[str] = ()
) -> tuple[Check, ...]:
    """Check contact and bending at each torque of the duty, and then whatever the errors make collide.

    `assumed` names the error cases that are not the gear's own.
    """
    ahead: list[Callable[[], object]] = [partial(_prepare, case, carried[case.mesh.flank]) for case in cases]
    ahead += [partial(breakage, cases[0].loading.gear, flank) for flank in Flank if duty.peak_torque_nm]
    side_by_side(lambda work: work(), ahead)
    by_duty = [list(_strength(alike, own)) for own, alike in cases_by_duty(cases, carried).items()]
    worst = [max(alike, key=lambda check: check.utilisation) for alike in zip(*by_duty, strict=True)]
    checks = (*worst, *_collisions(cases, carried, assumed)) if worst else ()
    return tuple(_at_output(check, duty) for check in checks)


def cases_by_duty(cases: Sequence[LoadCase], carried: MeshDuties) -> dict[Duty, list[LoadCase]]:
    """Group the cases by their duty. There is one group, unless friction loads the flanks differently."""
    groups: dict[Duty, list[LoadCase]] = {}
    for case in cases:
        groups.setdefault(carried[case.mesh.flank], []).append(case)
    return groups


def contact_runs(
    cases: Sequence[LoadCase], carried: MeshDuties, level: DutyLevel
) -> Iterator[tuple[LoadCase, tuple[float, float, float | None]]]:
    """Yield the cases that the contact check at this level reads, each with its torque, limit on w_p and peak."""
    for duty, alike in cases_by_duty(cases, carried).items():
        torque_nm, is_peak = next(iter(duty.torques_nm.values())), level is DutyLevel.PEAK
        limit_um, peak_nm = (duty.peak_wp_limit_um, duty.peak_torque_nm) if is_peak else (duty.wp_limit_um, None)
        loads = torque_nm, limit_um, peak_nm
        yield from ((case, loads) for case in refined_critical_cases(alike, *loads))


def interference_checks(gear: Gear, parts: Parts | None, duty: Duty) -> tuple[Check, ...]:
    """Check a gear with its own hob or shaft. Any other is conjugate to a thread that covers just the mesh."""
    steps = parts.shaft if parts else ()
    if not (steps or gear.geometry.hob) or not duty.torques_nm:
        return ()
    found, (level, torque_nm) = interference(gear, steps), next(iter(duty.torques_nm.items()))
    return (
        new_check(Criterion.INTERFERENCE, level, torque_nm, found.depth_um, INTERFERENCE_LIMIT_UM, x_mm=found.x_mm),
    )


def permitted_peak_nm(gear: Gear, flank: Flank) -> float:
    """Return the peak that breakage permits in the mesh, or inf if both members are too hard for it to apply."""
    is_limited = any(is_ductile(gear, member) for member in Member)
    return breakage(gear, flank).permitted_peak_nm if is_limited else math.inf


def rests_on_breakage(gear: Gear, check: Check) -> bool:
    member = Member.WHEEL if check.criterion is Criterion.WHEEL_BENDING else Member.WORM
    return check.duty is DutyLevel.PEAK and check.criterion.is_bending and is_ductile(gear, member)


def _at_output(check: Check, duty: Duty) -> Check:
    output_nm = duty.torques_nm[check.duty]
    is_more = check.torque_nm != output_nm and check.criterion.depends_on_torque
    return replace(check, torque_nm=output_nm, mesh_torque_nm=check.torque_nm if is_more else None)


def _prepare(case: LoadCase, duty: Duty) -> None:
    """Solve what the checks will ask of a case in any event. The case keeps it."""
    for torque_nm in duty.torques_nm.values():
        for member in Member if case.first_pass(torque_nm) else ():
            case.root_stress(torque_nm, member)
            case.fillet_stress_mpa(torque_nm, member)


def _strength(cases: Sequence[LoadCase], duty: Duty) -> Iterator[Check]:
    if duty.max_torque_nm is not None:
        yield _contact(cases, duty.max_torque_nm, None, duty.wp_limit_um)
        yield from (_first_yield(DutyLevel.MAX, cases, duty.max_torque_nm, member) for member in Member)
    if duty.peak_torque_nm is not None:
        yield _contact(cases, duty.max_torque_nm or duty.peak_torque_nm, duty.peak_torque_nm, duty.peak_wp_limit_um)
        yield from (_peak_bending(cases, duty.peak_torque_nm, member) for member in Member)


def _collisions(cases: Sequence[LoadCase], carried: MeshDuties, assumed: Collection[str]) -> Iterator[Check]:
    """Tips on fillets are known to chip, and tips on the root are not modelled. Only one that occurs is listed.

    Assumed errors do not show that a gear's tips reach its fillets: under them, that contact counts in w_p alone.
    """
    found, geometry = [], cases[0].loading.gear.geometry
    for case in cases:
        level, torque_nm = next(iter(carried[case.mesh.flank].torques_nm.items()))
        if case.loading.errors.name not in assumed and case.may_reach_fillets and (loads := case.first_pass(torque_nm)):
            depth_um, cell = fillet_indentation(case.mesh, loads)
            place = cell_place(case.mesh, cell)
            found.append(new_check(Criterion.FILLET_CONTACT, level, torque_nm, depth_um, 0.0, place=place))
        taken_um, clearance_um = clearance_taken_um(geometry, case.loading.errors), 1000 * clearance_left_mm(geometry)
        found.append(new_check(Criterion.ROOT_CLEARANCE, level, torque_nm, taken_um, clearance_um))
    failed = sorted((check for check in found if not check.passed), key=lambda check: check.value or 0)
    yield from {check.criterion: check for check in failed}.values()


def _contact(cases: Sequence[LoadCase], torque_nm: float, peak_nm: float | None, limit_um: float) -> Check:
    indentations = [
        case.indentation(torque_nm, limit_um, peak_nm)
        for case in refined_critical_cases(cases, torque_nm, limit_um, peak_nm)
    ]
    worst = max(indentations, key=lambda indentation: (indentation.outcome is not Outcome.SETTLES, indentation.wp_um))
    head = Criterion.CONTACT, DutyLevel.PEAK if peak_nm else DutyLevel.MAX, peak_nm or torque_nm
    if worst.outcome is Outcome.CRUSHED:
        return new_check(*head, None, limit_um, outcome=Outcome.CRUSHED)
    check = new_check(
        *head,
        worst.wp_um,
        limit_um,
        passed=worst.outcome is Outcome.SETTLES,
        place=worst.place if worst.wp_um > 0 else None,
        outcome=worst.outcome,
        settled=worst.settled,
        passes=worst.passes,
        first_pass_value=worst.first_pass_wp_um,
    )
    return check if worst.settled or worst.wp_um > limit_um else replace(check, margin=None)


def _first_yield(level: DutyLevel, cases: Sequence[LoadCase], torque_nm: float, member: Member) -> Check:
    limit_mpa = allowable_stress_mpa(cases[0].loading.gear, member)
    return _bending(level, cases, _most_stressed(cases, torque_nm, member), torque_nm, member, limit_mpa)


def _peak_bending(cases: Sequence[LoadCase], peak_nm: float, member: Member) -> Check:
    """Hold the peak against the permitted share of the weaker flank's breakage torque, in terms of root stress."""
    gear = cases[0].loading.gear
    if not is_ductile(gear, member):
        return _first_yield(DutyLevel.PEAK, cases, peak_nm, member)
    weaker = min((breakage(gear, case.mesh.flank) for case in cases), key=lambda found: found.torque_nm)
    case = _most_stressed([case for case in cases if case.mesh.flank is weaker.flank], peak_nm, member)
    limit_mpa = _stress_at_mpa(case, member, weaker.permitted_peak_nm, peak_nm)
    return _bending(DutyLevel.PEAK, cases, case, peak_nm, member, limit_mpa)


def _stress_at_mpa(case: LoadCase, member: Member, permitted_nm: float, peak_nm: float) -> float:
    """Return the root stress at the permitted torque, which is above that at the peak exactly if the torque is."""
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
    head = Criterion.WHEEL_BENDING if member is Member.WHEEL else Criterion.THREAD_BENDING, level, torque_nm
    if not all(case.first_pass(torque_nm) for case in cases):
        return new_check(*head, None, limit_mpa, outcome=Outcome.CRUSHED)
    stress_mpa, place = governing.root_stress(torque_nm, member)
    fillet_mpa = max(case.fillet_stress_mpa(torque_nm, member) for case in cases)
    return new_check(*head, stress_mpa, limit_mpa, place=place, fillet_stress_mpa=fillet_mpa)
