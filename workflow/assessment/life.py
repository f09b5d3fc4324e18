"""The life that the stored tests cover, by comparing damage. docs/method/life.md gives the method and its limits."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import product

import numpy as np

from ...catalog.load_cycles import LoadCycle
from ...templates.messages import Note, note
from ..mechanics.design.screening import loading_of
from ..mechanics.errors import MechanicsError
from ..mechanics.parts.forces import mesh_load
from ..mechanics.parts.friction import Motion
from ..mechanics.parts.losses import GearboxEfficiency, gearbox_efficiency
from ..mechanics.spiroid.geometry.feasibility import require_feasible
from ..mechanics.spiroid.geometry.gear import NOMINAL, Flank, Member
from ..mechanics.spiroid.loading.settings import Grid, Settings
from ..mechanics.spiroid.rating.duty import Duty
from ..mechanics.spiroid.rating.estimates import gear_estimates, hertz_line_pressure_mpa
from ..mechanics.spiroid.rating.load_case import LoadCase
from ..mechanics.spiroid.strength.damage import SLOPES, thread_damage, tooth_damage
from ..rounding import significant
from .error_cases import fitting_errors
from .life_tests import MOST_EXTENSION, NEAR_SIZE, PAUSE_SHARE, LifeTest, lacks_temperatures, needed_test
from .task import EnduranceTest, LifeInputs, RatingInputs, Specimen

LIFE = "life"  # its name among the limits and the missing inputs
_SOLVED_SHARES = (0.25, 0.5, 1.0, 2.0)  # of Goldfarb's torque, at which the root stresses are solved
_SETTINGS = Settings(Grid.COARSE, 4)  # for every gear, so that the grid's error cancels too
_CURVE_POINTS = 40
_EVEN = 1 + 1e-9


@dataclass(frozen=True)
class Life:
    """A covered life is a lower bound from one sample, and no prediction of failure."""

    required_cycles: int | None
    covered_cycles: int
    covered_by: str | None  # the protocol of the test that covers so many
    test: LifeTest | None  # that one; but if a declared life is not covered, the test that would cover it
    torque_nm: float  # the maximum torque that this holds for
    cycle: LoadCycle
    reasons: tuple[Note, ...]  # why tests cover less, or nothing
    curve: tuple[tuple[float, int], ...] = ()  # of a rating: covered cycles against the maximum torque

    @property
    def is_covered(self) -> bool:
        return self.covered_cycles >= (self.required_cycles or 0)

    @property
    def shortfall(self) -> Note:
        assert self.test and self.required_cycles, "only a declared life can fall short"
        return self.test.wanted(self.required_cycles, self.covered_cycles)


@dataclass(frozen=True)
class _FlankLoads:
    """What an output torque does to one flank, for the exact gear and for the worst of its error cases."""

    torques_nm: tuple[float, ...]  # of the mesh
    stresses_mpa: dict[tuple[Member, bool], tuple[float, ...]]  # by member, and by whether errors count
    pressure_per_root_nm: float
    losses: GearboxEfficiency | None

    def mesh_nm(self, output_nm: float) -> float:
        return self.losses.mesh_torque_at(output_nm) if self.losses else output_nm

    def stress_mpa(self, member: Member, with_errors: bool, output_nm: float) -> float:
        """Interpolate by powers of the torque. Beyond the solved torques the stress is in proportion."""
        return _by_powers(self.torques_nm, self.stresses_mpa[member, with_errors], self.mesh_nm(output_nm))

    def pressure_mpa(self, output_nm: float) -> float:
        return self.pressure_per_root_nm * math.sqrt(self.mesh_nm(output_nm))


@lru_cache(maxsize=256)  # A search asks for the tested cycle's torques again and again.
def _by_powers(torques_nm: tuple[float, ...], stresses_mpa: tuple[float, ...], torque_nm: float) -> float:
    nearest_nm = min(max(torque_nm, torques_nm[0]), torques_nm[-1])
    return math.exp(np.interp(math.log(nearest_nm), np.log(torques_nm), np.log(stresses_mpa))) * torque_nm / nearest_nm


@lru_cache(maxsize=32)
def _loads(specimen: Specimen) -> tuple[_FlankLoads, ...]:
    """Solve both flanks at torques that follow from the geometry alone, so that no duty changes the result."""
    gear = specimen.gear
    error_cases = NOMINAL, *fitting_errors(gear, specimen.error_cases, (NOMINAL,))
    require_feasible(gear, *error_cases)
    by_flank = ([LoadCase(loading_of(gear, flank, errors, _SETTINGS)) for errors in error_cases] for flank in Flank)
    usual_nm = gear_estimates(gear.geometry).goldfarb_nm
    return tuple(_of_flank(specimen, cases, usual_nm) for cases in by_flank)


def _of_flank(specimen: Specimen, cases: list[LoadCase], usual_nm: float) -> _FlankLoads:
    torques_nm = [share * usual_nm for share in _SOLVED_SHARES if all(x.first_pass(share * usual_nm) for x in cases)]
    if not torques_nm:
        raise MechanicsError("the gear is crushed at {torque_nm:g} N·m", torque_nm=_SOLVED_SHARES[0] * usual_nm)
    stresses_mpa = {}
    for member, with_errors in product(Member, (False, True)):
        worst = [max(x.root_stress(nm, member)[0] for x in (cases if with_errors else cases[:1])) for nm in torques_nm]
        stresses_mpa[member, with_errors] = tuple(np.maximum.accumulate(worst).tolist())
    exact, near_nm = cases[0], torques_nm[:3][-1]
    load = mesh_load(exact.mesh, exact.first_pass(near_nm) or [], near_nm)
    losses = gearbox_efficiency(specimen.gear, specimen.parts, load, Motion.RUNNING) if specimen.parts else None
    return _FlankLoads(tuple(torques_nm), stresses_mpa, hertz_line_pressure_mpa(exact.mesh, 1.0), losses)


def _damages(specimen: Specimen, cycle: LoadCycle) -> Iterator[float]:
    """Yield one cycle's damage for each flank, member and slope, without errors and with them."""
    for flank, stroke in zip(_loads(specimen), cycle.strokes, strict=True):
        for member, with_errors in product(Member, (False, True)):
            loads = [(each.angle_deg, flank.stress_mpa(member, with_errors, each.torque_nm)) for each in stroke]
            ratio = specimen.gear.geometry.ratio
            yield from (
                tooth_damage(loads, k) if member is Member.WHEEL else thread_damage(loads, ratio, k) for k in SLOPES
            )


def cycles_per_cycle(tested: Specimen, tested_cycle: LoadCycle, specimen: Specimen, cycle: LoadCycle) -> float:
    """Return how many cycles of a duty do the damage of one tested cycle, by the least favourable comparison."""
    pairs = zip(_damages(tested, tested_cycle), _damages(specimen, cycle), strict=True)
    return min(survived / asked for survived, asked in pairs)


def pressure_share(tested: Specimen, tested_cycle: LoadCycle, specimen: Specimen, cycle: LoadCycle) -> float:
    """Return a duty's largest pressure on the flanks over the tested one."""
    return max(
        own.pressure_mpa(max(x.torque_nm for x in stroke)) / other.pressure_mpa(max(x.torque_nm for x in survived))
        for own, stroke, other, survived in zip(
            _loads(specimen), cycle.strokes, _loads(tested), tested_cycle.strokes, strict=True
        )
    )


def _covered(life: LifeInputs, specimen: Specimen, torque_nm: float) -> tuple[int, EnduranceTest | None, list[Note]]:
    """Return the cycles that are covered at this maximum torque, the test that covers them, and what limits them."""
    cycle, reasons, bounds = life.shares.scaled(torque_nm), [*life.passed_over], []
    best: tuple[int, EnduranceTest | None] = (0, None)
    for test in life.tests:
        said = {"protocol": test.protocol}
        if test.passed and lacks_temperatures(life, test.ambient_min_c, test.ambient_max_c):
            reasons.append(note("life_temperature", **said))
            continue
        try:
            factor = cycles_per_cycle(test.specimen, test.cycle, specimen, cycle)
        except MechanicsError as error:
            reasons.append(note("life_not_compared", cause=str(error), **said))
            continue
        if not test.passed:
            bounds.append((max(math.ceil(test.cycles * factor / _EVEN) - 1, 0), test.protocol))
        elif pressure_share(test.specimen, test.cycle, specimen, cycle) > _EVEN:
            reasons.append(note("life_pressure", **said))
        elif (cycles := math.floor(test.cycles * min(factor, MOST_EXTENSION) * _EVEN)) > best[0]:
            best = cycles, test
    if bounds and (bound := min(bounds))[0] < best[0]:
        best = bound[0], best[1]
        reasons.append(note("life_bounded", protocol=bound[1], cycles=bound[0]))
    return best[0], best[1] if best[0] else None, reasons


def life_at(task: RatingInputs, duty: Duty) -> Life | None:
    """Return the life at a duty's running torque; None if it has none."""
    life, torque_nm = task.life, duty.max_torque_nm or duty.peak_torque_nm
    if life is None or not torque_nm:
        return None
    (cycles, by, reasons), cycle = _covered(life, task.specimen, torque_nm), life.shares.scaled(torque_nm)
    test = None
    if by:
        test = LifeTest(
            by.protocol, by.model, by.cycle.torque_nm, by.cycles, by.cycle, by.ambient_min_c, by.ambient_max_c
        )
    if life.required_cycles and cycles < life.required_cycles:
        test = needed_test(life, cycle, life.required_cycles, task.thrust_n)
    return Life(life.required_cycles, cycles, by.protocol if by else None, test, torque_nm, cycle, tuple(reasons))


def covered_life(task: RatingInputs, declared: Life | None, allowable_nm: float) -> Life | None:
    """Return a rating's life with its curve. Without a declared torque it is that at the allowable one."""
    life = declared or life_at(task, task.duty) or life_at(task, Duty(allowable_nm))
    if life is None or task.life is None or not task.life.tests:
        return life
    top_nm = min(max(allowable_nm, life.torque_nm), 2 * life.torque_nm)
    torques_nm = sorted({*(significant(nm) for nm in np.linspace(0.2, 1.1, _CURVE_POINTS) * top_nm), life.torque_nm})
    return replace(life, curve=tuple((nm, _covered(task.life, task.specimen, nm)[0]) for nm in map(float, torques_nm)))


def life_limit_nm(task: RatingInputs, known_nm: float) -> float:
    """Return the largest maximum torque at which the declared life is covered; 0 if it is at none."""
    life = task.life
    assert life and life.required_cycles, "only a declared life limits the torque"

    def is_covered(torque_nm: float) -> bool:
        return _covered(life, task.specimen, torque_nm)[0] >= (life.required_cycles or 0)

    low, high = (known_nm, 100 * known_nm) if is_covered(known_nm) else (known_nm / 100, known_nm)
    if not is_covered(low):
        return 0.0
    while high > low * (1 + 1e-5):
        middle = math.sqrt(low * high)
        low, high = (middle, high) if is_covered(middle) else (low, middle)
    return low


def life_assumptions(task: RatingInputs, life: Life) -> Iterator[Note]:
    assert task.life, "a life has its inputs"
    yield task.life.source
    yield note("life_method", near_percent=100 * (NEAR_SIZE - 1), times=MOST_EXTENSION)
    if life.test and life.test.hours:
        yield note("bench_hours", speed_rpm=task.life.input_speed_rpm, pause=PAUSE_SHARE)
