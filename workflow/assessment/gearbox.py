"""A gearbox in all its load cases, and the checks of its mesh, its parts and its tests at any duty."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product

from ...templates.messages import Note
from ..mechanics.parts.forces import MeshLoad, mesh_load
from ..mechanics.parts.friction import Motion
from ..mechanics.parts.losses import GearboxEfficiency, gearbox_efficiency
from ..mechanics.parts.rating.loaded import LoadedGearbox
from ..mechanics.spiroid.geometry.gear import Errors, Flank
from ..mechanics.spiroid.loading.forces import FRICTION
from ..mechanics.spiroid.rating.duty import Duty
from ..mechanics.spiroid.rating.limits import Limits, mesh_limits
from ..mechanics.spiroid.rating.load_case import LoadCase, Progress, load_cases, require_duty
from .bench import BenchLimit, unmet_limits
from .cautions import OPEN_QUESTIONS, open_questions
from .checks import Check, all_met
from .error_cases import fitting_errors, own_cases
from .life import LIFE, Life, life_at
from .mesh_checks import MeshDuties, interference_checks, mesh_checks
from .part_checks import RatedPart, rate_parts, rate_stage, worst_demands
from .task import RatingInputs

SEARCH_RUNS = 10  # about as many run-ins as follow those of the checks


@dataclass(frozen=True)
class GearboxChecks:
    """These are all the checks of a gearbox at one duty."""

    mesh: tuple[Check, ...]  # over the gear's own error cases
    with_typical_errors: tuple[Check, ...]  # empty where they do not count
    parts: tuple[RatedPart, ...]  # over all cases
    unmet_tests: tuple[BenchLimit, ...]
    fails_on_bench: bool
    open_questions: tuple[Note, ...]  # that no lower torque settles
    life: Life | None = None  # only if one is declared

    @property
    def passed(self) -> bool:
        """The checks hold on the given and the default inputs. That is less than the verdict asks."""
        return all_met(self.mesh) and not self.fails_on_bench and all(part.passed is not False for part in self.parts)

    @property
    def passes(self) -> bool:
        """The verdict is `passes`: every check holds, and nothing that is known speaks against the gearbox."""
        return not self.unmet

    @property
    def unmet(self) -> tuple[str, ...]:
        """Return the names of the checks, parts, tests and missing inputs that keep the gearbox from passing."""
        names = (
            *(check.name.value for check in (*self.mesh, *self.with_typical_errors) if not check.passed),
            *(part.name for part in self.parts if part.passed is False or part.missing_input),
            *(each.name for each in self.unmet_tests),
            *(OPEN_QUESTIONS[each.key] for each in self.open_questions),
            *([LIFE] if self.life and not self.life.is_covered else ()),
        )
        return tuple(dict.fromkeys(names))


class Gearbox:
    """The load cases keep what they have solved, so asking again at the same torques costs little.

    With `built`, it is the units that have just these errors: neither the exact gear nor typical errors are added,
    since an error may help. With `cases`, it is just these load cases, which a search has prepared.
    """

    def __init__(
        self,
        task: RatingInputs,
        progress: Progress | None = None,
        *,
        built: Sequence[Errors] = (),
        cases: Sequence[LoadCase] = (),
    ) -> None:
        require_duty(task.duty)
        built = built or [case.loading.errors for case in cases]
        self.task, self.gear = task, task.gear
        self.error_cases = tuple(built) or own_cases(task)
        self.typical_errors = () if built else fitting_errors(task.gear, task.typical_errors, self.error_cases)
        done, expected = 0, len(Flank) * len(self.error_cases) * len(task.duty.torques_nm) + SEARCH_RUNS

        def count_run() -> None:
            nonlocal done
            done += 1
            if progress:
                progress(done, max(expected, done + 1))

        self.own = list(cases) or load_cases(task.gear, self.error_cases, task.settings, count_run)
        self.typical = load_cases(task.gear, self.typical_errors, task.settings, count_run)
        self.cases = [*self.own, *self.typical]
        self.assumed_names = {*task.assumed_cases, *(errors.name for errors in self.typical_errors)}
        self.first = self.own[: len(Flank)]  # both flanks of the exact gear, or of the first unit

    def checks(self, duty: Duty | None = None) -> GearboxChecks:
        """Check the mesh, the parts and the tests at a duty, which by default is the gearbox's own."""
        duty = duty or self.task.duty
        unmet = unmet_limits(self.task.bench_limits, duty)
        return GearboxChecks(
            mesh=(*self.mesh_checks(self.own, duty), *interference_checks(self.gear, self.task.parts, duty)),
            with_typical_errors=self.mesh_checks([*self.first, *self.typical], duty) if self.typical else (),
            parts=self.rated_parts(self.cases, duty),
            unmet_tests=tuple(unmet),
            fails_on_bench=any(each.fails(duty) for each in unmet),
            open_questions=tuple(open_questions(self.task)),
            life=life_at(self.task, duty) if self.task.life and self.task.life.required_cycles else None,
        )

    def mesh_checks(self, cases: Sequence[LoadCase], duty: Duty) -> tuple[Check, ...]:
        return mesh_checks(cases, duty, self.carried(duty), self.assumed_names)

    @cached_property
    def limits(self) -> Limits:
        """Return the mesh's allowable torque, over the gear's own error cases."""
        return mesh_limits(self.own, self.task.duty)

    @cached_property
    def typical_limits(self) -> Limits | None:
        return mesh_limits([*self.first, *self.typical], self.task.duty) if self.typical else None

    def running(self, duty: Duty) -> dict[Flank, GearboxEfficiency]:
        """Return the losses of each flank at the duty's first torque; none without parts."""
        parts, torque_nm = self.task.parts, next(iter(duty.torques_nm.values()), None)
        loads = [case_load(case, torque_nm) for case in self.first] if parts and torque_nm else []
        return {load.flank: gearbox_efficiency(self.gear, parts, load, Motion.RUNNING) for load in loads if parts}

    def carried(self, duty: Duty) -> MeshDuties:
        """To give the duty at the output, the mesh must also overcome the wheel's bearings and seals."""
        return dict.fromkeys(Flank, duty) | {
            flank: replace(
                duty,
                max_torque_nm=duty.max_torque_nm and own.mesh_torque_at(duty.max_torque_nm),
                peak_torque_nm=duty.peak_torque_nm and own.mesh_torque_at(duty.peak_torque_nm),
            )
            for flank, own in self.running(duty).items()
        }

    def rated_parts(self, cases: Sequence[LoadCase], duty: Duty) -> tuple[RatedPart, ...]:
        parts, running, torques_nm = self.task.parts, self.running(duty), duty.torques_nm
        if not parts or not torques_nm:
            return ()

        def loaded(case: LoadCase, output_nm: float, friction: float, push_n: float = 0.0) -> LoadedGearbox:
            own = running[case.mesh.flank]
            load = case_load(case, own.mesh_torque_at(output_nm), friction)
            return LoadedGearbox(
                self.gear, parts, replace(load, torque_nm=output_nm, stem_thrust_n=push_n), own.worm_factor
            )

        # Friction raises the input torque, but it also helps to turn the wheel, and so lowers the thrust.
        ways = list(product((FRICTION, 0.0), (0.0, *parts.wheel_thrusts_n())))
        demands = {
            level: worst_demands([loaded(case, torque_nm, *way) for case in cases for way in ways])
            for level, torque_nm in torques_nm.items()
        }
        level, torque_nm = next(iter(torques_nm.items()))
        for part, tilt in worst_demands(
            [loaded(case, torque_nm, FRICTION) for case in self.first], with_tilts=True
        ).items():
            demands[level][part] |= tilt
        stage = (rate_stage(parts.input_stage, [*running.values()], torques_nm),) if parts.input_stage else ()
        return (*rate_parts(demands, torques_nm), *stage)


def allowable_limits(task: RatingInputs) -> Limits:
    """Return the mesh's allowable torque alone, for comparing reliefs."""
    return Gearbox(replace(task, typical_errors=())).limits


def case_load(case: LoadCase, torque_nm: float, friction: float = FRICTION) -> MeshLoad:
    """Return the load of a case's first pass. If the torque crushes the flanks, it is spread as a lower one is."""
    borne_nm = torque_nm
    while not (loads := case.first_pass(borne_nm)):
        borne_nm /= 2
    return mesh_load(case.mesh, loads, torque_nm, friction)
