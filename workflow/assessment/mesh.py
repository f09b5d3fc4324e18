"""The mesh's side of an assessment: its checks, and in a rating its allowable torque."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from ...templates.messages import Note, note
from ..mechanics.parts.losses import Efficiency, mesh_efficiency
from ..mechanics.spiroid.geometry.gear import Errors, Flank
from ..mechanics.spiroid.loading.place import Place
from ..mechanics.spiroid.rating.assumptions import RatedFlank
from ..mechanics.spiroid.rating.duty import DutyLevel
from ..mechanics.spiroid.rating.estimates import HERTZ_GUIDE_MPA, Estimates, gear_estimates, hertz_line_pressure_mpa
from ..mechanics.spiroid.rating.gauge_effect import HALF, TWICE, GaugeEffect, gauge_effect, resolves_half_gauge
from ..mechanics.spiroid.rating.limits import Limits
from ..mechanics.spiroid.rating.load_case import LoadCase
from .checks import Check, all_met
from .gearbox import Gearbox, GearboxChecks
from .mesh_checks import contact_runs


@dataclass(frozen=True)
class TypicalErrors:
    """These results hold over the typical error cases and the exact gear."""

    error_cases: tuple[Errors, ...]
    passed: bool | None
    checks: tuple[Check, ...]
    allowable_torque_nm: float | None = None  # these three are those of a rating, and None in a check
    governed_by: str | None = None
    place: Place | None = None


@dataclass(frozen=True)
class HertzPressure:
    """This is for information only, since sound gears exceed the guide value."""

    level: DutyLevel
    flank: Flank
    pressure_mpa: float
    guide_mpa: float


@dataclass(frozen=True)
class MeshRating:
    limits: Limits
    estimates: Estimates
    efficiency: tuple[Efficiency, ...]
    hertz_pressures: tuple[HertzPressure, ...]
    gauge_effect: GaugeEffect | None  # None on the coarse grid


@dataclass(frozen=True)
class AssessedMesh:
    checks: tuple[Check, ...]
    flanks: tuple[RatedFlank, ...]
    error_cases: tuple[Errors, ...]  # the exact gear comes first
    typical_errors: TypicalErrors | None
    rating: MeshRating | None  # None in a check


def typical_errors(gearbox: Gearbox, found: GearboxChecks, *, with_limits: bool) -> TypicalErrors | None:
    if not gearbox.typical:
        return None
    checks = found.with_typical_errors
    head = gearbox.typical_errors, all_met(checks) if checks else None, checks
    if limits := gearbox.typical_limits if with_limits else None:
        return TypicalErrors(*head, limits.allowable_torque_nm, limits.governed_by, limits.governing_place)
    return TypicalErrors(*head)


def mesh_rating(gearbox: Gearbox) -> MeshRating:
    duty, limits = gearbox.task.duty, gearbox.limits
    return MeshRating(
        limits,
        gear_estimates(gearbox.gear.geometry),
        tuple(_efficiency(case, duty.max_torque_nm, limits.allowable_torque_nm) for case in gearbox.first),
        tuple(
            HertzPressure(level, case.mesh.flank, hertz_line_pressure_mpa(case.mesh, torque_nm), HERTZ_GUIDE_MPA[level])
            for level, torque_nm in duty.torques_nm.items()
            for case in gearbox.first
        ),
        gauge_effect(gearbox.own, limits, duty.wp_limit_um),
    )


def gauge_warnings(gearbox: Gearbox, found: GearboxChecks, *, fails: bool) -> Iterator[Note]:
    """Yield, for each torque, the contact check that would come out otherwise with half or with twice the gauge.

    Of a gearbox that `fails` anyway, a check that holds is no news.
    """
    if not resolves_half_gauge(gearbox.first[0]):
        return
    carried = gearbox.carried(gearbox.task.duty)

    def gauged_um(check: Check, cases: Sequence[LoadCase]) -> float:
        scale = HALF if check.passed else TWICE
        return max(case.gauged_um(*loads, scale) for case, loads in contact_runs(cases, carried, check.duty))

    groups = (found.mesh, gearbox.own), (found.with_typical_errors, [*gearbox.first, *gearbox.typical])
    read = [(check, gauged_um(check, cases)) for checks, cases in groups for check in checks if check.is_contact]
    turning = [(check, wp_um) for check, wp_um in read if (wp_um <= (check.limit or 0)) != check.passed]
    is_contact_alone = set(found.unmet) <= {check.name.value for check, _ in read}
    is_saved = is_contact_alone and all(check.passed or (check, wp_um) in turning for check, wp_um in read)
    notes = {}
    for check, wp_um in sorted(turning, key=lambda each: each[1]):  # The deepest of a kind is kept.
        if check.passed:
            key = "verdict_on_half_gauge" if found.passes else "check_on_half_gauge"
        else:
            key = "verdict_on_twice_gauge" if is_saved else "check_on_twice_gauge"
        if check.place and not (check.passed and fails):
            figures = {"wp_um": check.value or 0, "other_um": wp_um, "limit_um": check.limit or 0}
            notes[check.torque_nm, key] = note(key, torque_nm=check.torque_nm, name=check.place.error_case, **figures)
    yield from (notes[each] for each in sorted(notes))


def _efficiency(case: LoadCase, declared_nm: float | None, allowable_nm: float) -> Efficiency:
    torque_nm = declared_nm if declared_nm and case.first_pass(declared_nm) else allowable_nm
    loads = case.first_pass(torque_nm)
    assert loads, "a gear is not crushed at its allowable torque"
    return mesh_efficiency(case.mesh, loads, torque_nm)
