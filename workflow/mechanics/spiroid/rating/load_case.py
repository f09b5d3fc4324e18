"""One flank with one set of errors, and its figures at any torque. Each is solved once."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from ...compiling import start_compiling
from ...errors import require_within
from ...threads import side_by_side
from ..geometry.feasibility import require_feasible, require_torque
from ..geometry.gear import Errors, Flank, Gear, Member
from ..loading.loads import Loading, PhaseLoad, deep_in_fillet, pressed_in_mm
from ..loading.place import Place, cell_place
from ..loading.refinement import CRITICAL_SHARE, Refined, critical_share, refine, worth_refining
from ..loading.root_stress import allowable_stress_mpa, largest_fillet_stress, largest_root_stress
from ..loading.run_in import MAX_PASSES, Outcome, RunIn, gauge_um, run_in
from ..loading.settings import Settings
from .duty import Duty

Progress = Callable[[int, int], None]

WP_LIMIT_RANGE_UM = (1.0, 200.0)
MOST_DEEPENING = 2.2  # by run-in; only tips on fillets have come near this
NEAR_SHARE = 0.2  # of a torque: run-ins further from it say little of it

_Loads = tuple[float, float, float | None]  # the running torque, the limit on w_p and the peak torque


@dataclass(frozen=True)
class Indentation:
    """The outcome of a run-in, without its fields over the cells."""

    wp_um: float  # inf if crushed
    first_pass_wp_um: float
    passes: int
    settled: bool
    outcome: Outcome
    place: Place

    def utilisation(self, limit_um: float) -> float:
        """Return w_p over the limit; inf if the flank does not settle, however little it has yielded so far."""
        return self.wp_um / limit_um if self.settled or self.wp_um > limit_um else math.inf


class LoadCase:
    def __init__(self, loading: Loading, on_solved: Callable[[], None] = lambda: None) -> None:
        self.loading, self.mesh, self._on_solved = loading, loading.mesh, on_solved
        self.refinement: Refined | None = None  # how this case came from one on the first grid
        self._passes: dict[float, list[PhaseLoad] | None] = {}
        self._first_um: dict[tuple[float, float], float] = {}
        self._stresses: dict[tuple[float, Member], tuple[float, Place]] = {}
        self._fillets_mpa: dict[tuple[float, Member], float] = {}
        self._runs: dict[_Loads, RunIn] = {}
        self._refined: dict[_Loads, LoadCase] = {}
        self._is_unreported = False

    @property
    def may_reach_fillets(self) -> bool:
        return bool(deep_in_fillet(self.mesh).any())

    def first_pass(self, torque_nm: float) -> list[PhaseLoad] | None:
        """Return the load on the new flank in each phase at this torque; None if it is crushed."""
        if torque_nm not in self._passes:
            self._passes[torque_nm] = self.loading.solve_all(torque_nm)
        return self._passes[torque_nm]

    def first_pass_wp_um(self, torque_nm: float, scale: float = 1.0) -> float:
        """Return w_p after the first pass at this torque, over the gauge times `scale`; inf if the flank is crushed."""
        if (key := (torque_nm, scale)) not in self._first_um:
            loads = self.first_pass(torque_nm)
            self._first_um[key] = gauge_um(self.mesh, pressed_in_mm(self.mesh, loads), scale)[0] if loads else math.inf
        return self._first_um[key]

    def gauged_um(self, torque_nm: float, limit_um: float, peak_torque_nm: float | None, scale: float) -> float:
        """Return w_p after run-in over the gauge times `scale`; inf if the flank is crushed or creeps to the end."""
        run = self._run(torque_nm, limit_um, peak_torque_nm)
        if run.crushed or (not run.settled and len(run.history_um) >= MAX_PASSES):
            return math.inf
        return gauge_um(self.mesh, run.imprint_mm, scale)[0]

    def solved_near(self, torque_nm: float, limit_um: float) -> "tuple[LoadCase, float] | None":
        """Return the case and torque of the nearest run-in without a peak that has yielded and settled, if any.

        One on refined cells goes first.
        """
        found = [
            (case, nm)
            for case in (self, *self._refined.values())
            for (nm, limit, peak), run in case._runs.items()
            if (limit, peak) == (limit_um, None) and run.settled and run.wp_um and abs(nm / torque_nm - 1) < NEAR_SHARE
        ]
        return min(found, key=lambda each: (each[0] is self, abs(each[1] - torque_nm)), default=None)

    def indentation(self, torque_nm: float, limit_um: float, peak_torque_nm: float | None = None) -> Indentation:
        """Return the outcome of run-in at `torque_nm`, after any peak torque, against the limit on w_p."""
        run = self._run(torque_nm, limit_um, peak_torque_nm)
        first_um = run.history_um[0] if run.history_um else math.inf
        place = cell_place(self.mesh, run.cell)
        return Indentation(run.wp_um, first_um, len(run.history_um), run.settled, run.outcome(limit_um), place)

    def contact_utilisation(self, torque_nm: float, limit_um: float) -> float:
        """Return w_p after run-in at this torque over its limit; inf if the flank does not settle."""
        return self.indentation(torque_nm, limit_um).utilisation(limit_um)

    def nearest_indentation(self, torque_nm: float, limit_um: float) -> Indentation:
        """Return the run-in without a peak that was solved nearest to this torque and has not failed by creeping."""
        solved = [nm for nm, limit, peak in self._runs if (limit, peak) == (limit_um, None)]
        sound = [nm for nm in solved if self.contact_utilisation(nm, limit_um) < math.inf]
        return self.indentation(min(sound, key=lambda nm: abs(nm - torque_nm), default=torque_nm), limit_um)

    def refined(self, torque_nm: float, limit_um: float, peak_torque_nm: float | None = None) -> "LoadCase":
        """Return this case on cells and phases refined for these torques; itself if it is far from the limit."""
        key, run = (torque_nm, limit_um, peak_torque_nm), self._run(torque_nm, limit_um, peak_torque_nm)
        if not worth_refining(self.loading, run, limit_um):
            return self
        if key not in self._refined:
            found = refine(self.loading, run, torque_nm, peak_torque_nm, limit_um)
            finer = self._refined[key] = LoadCase(found.loading, self._on_solved)
            finer.refinement, finer._runs[key] = found, found.run
        return self._refined[key]

    def forget_refinements(self) -> None:
        """Drop the refined cases, whose cells and compliance matrices a search over torques would pile up."""
        self._refined.clear()

    def prepare_run(self, torque_nm: float, limit_um: float, peak_torque_nm: float | None) -> None:
        """Solve a run-in ahead, on any thread. `on_solved` is called when it is used, and so on the caller's."""
        key = (torque_nm, limit_um, peak_torque_nm)
        if key not in self._runs:
            self._runs[key] = run_in(self.loading, torque_nm, peak_torque_nm, limit_um)
            self._passes[peak_torque_nm or torque_nm] = self._runs[key].first_pass or None
            self._is_unreported = True

    def _run(self, torque_nm: float, limit_um: float, peak_torque_nm: float | None) -> RunIn:
        self.prepare_run(torque_nm, limit_um, peak_torque_nm)
        if self._is_unreported:
            self._is_unreported = False
            self._on_solved()
        return self._runs[torque_nm, limit_um, peak_torque_nm]

    def root_stress(self, torque_nm: float, member: Member) -> tuple[float, Place]:
        """Return the member's largest root stress in the first pass in MPa, inf if crushed, and its place."""
        if (torque_nm, member) not in self._stresses:
            loads = self.first_pass(torque_nm)
            found = largest_root_stress(self.mesh, member, loads) if loads else (math.inf, cell_place(self.mesh, 0))
            self._stresses[torque_nm, member] = found
        return self._stresses[torque_nm, member]

    def fillet_stress_mpa(self, torque_nm: float, member: Member) -> float:
        """Return the member's elastic notch peak in the first pass. The gear must not be crushed."""
        if (torque_nm, member) not in self._fillets_mpa:
            loads = self.first_pass(torque_nm) or []
            self._fillets_mpa[torque_nm, member] = largest_fillet_stress(self.mesh, member, loads)
        return self._fillets_mpa[torque_nm, member]

    def bending_utilisation(self, torque_nm: float, member: Member) -> float:
        """Return the member's root stress at this torque over its allowable one."""
        return self.root_stress(torque_nm, member)[0] / allowable_stress_mpa(self.loading.gear, member)

    def weaker_member(self, torque_nm: float) -> Member:
        """Return the member whose root stress is nearer to its limit at this torque."""
        return max(Member, key=lambda member: self.bending_utilisation(torque_nm, member))


def load_cases(
    gear: Gear, error_cases: Sequence[Errors], settings: Settings, on_solved: Callable[[], None] = lambda: None
) -> list[LoadCase]:
    """Return a case for each flank of each error case in turn. `on_solved` is called after each run-in."""
    start_compiling()
    require_feasible(gear, *error_cases)
    # By flank, since its cases share their bending model.
    by_flank = side_by_side(lambda flank: [Loading(gear, flank, errors, settings) for errors in error_cases], Flank)
    return [LoadCase(loading, on_solved) for both in zip(*by_flank, strict=True) for loading in both]


def require_duty(duty: Duty) -> None:
    """Refuse a duty whose torques or limit on w_p are out of range."""
    require_within("wp_limit_um", duty.wp_limit_um, *WP_LIMIT_RANGE_UM)
    for level, torque_nm in duty.torques_nm.items():
        require_torque(torque_nm, f"{level}_torque_nm")


def refined_critical_cases(
    cases: Sequence[LoadCase], torque_nm: float, limit_um: float, peak_torque_nm: float | None = None
) -> list[LoadCase]:
    """Return the `critical_cases`, each refined if it is near the limit; the deepest on the first grid comes first."""
    loads = torque_nm, limit_um, peak_torque_nm
    return side_by_side(lambda case: case.refined(*loads), critical_cases(cases, *loads))


def critical_cases(
    cases: Sequence[LoadCase], torque_nm: float, limit_um: float, peak_torque_nm: float | None = None
) -> list[LoadCase]:
    """Return the cases whose w_p may prove the deepest, deepest first. Only those that could be are run in."""
    first_nm = max(peak_torque_nm or 0, torque_nm)
    first_um = dict(zip(cases, side_by_side(lambda case: case.first_pass_wp_um(first_nm), cases), strict=True))
    ordered = sorted(cases, key=first_um.__getitem__, reverse=True)

    def indentations(least_first_um: float) -> dict[LoadCase, Indentation]:
        chosen = [ordered[0], *(case for case in ordered[1:] if first_um[case] > least_first_um)]
        side_by_side(lambda case: case.prepare_run(torque_nm, limit_um, peak_torque_nm), chosen)
        return {case: case.indentation(torque_nm, limit_um, peak_torque_nm) for case in chosen}

    found = indentations(CRITICAL_SHARE * first_um[ordered[0]])
    found |= indentations(CRITICAL_SHARE * max(run.wp_um for run in found.values()) / MOST_DEEPENING)
    most_um = max(run.wp_um for run in found.values())
    kept = (case for case, run in found.items() if run.wp_um >= critical_share(run.place) * most_um or not run.settled)
    return sorted(kept, key=lambda case: -found[case].wp_um)
