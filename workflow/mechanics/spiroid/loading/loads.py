"""Load a mesh with a torque, phase by phase. Each solution is the starting point of the next."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...arrays import Flags, Floats
from ...compiling import interpreted
from ...contact import active_set, relaxation, roughness
from ...contact.cholesky import Factor, empty_factors
from ...contact.problem import Packed, Problem, Solution, States, unpacked
from ...contact.roughness import Asperities, mean_radius_mm
from ...errors import MechanicsError
from ..geometry.gear import Errors, Flank, Gear
from ..geometry.modification import relief_mm
from .coupling import coupling
from .deflection import deflection
from .grid import DENSITIES, flank_cells
from .limit_pressure import limit_pressure_mpa, onset_width_ratio, yield_strength_mpa
from .mesh import Mesh
from .passes import CRUSHED, UNCOVERED, FlankData, PassLoad, Solved, Teeth, room_for_solutions, solve_phases
from .phases import phases_to_solve
from .settings import Roughness, Settings, Solver

# A gear whose flanks would have to sink in further than this is crushed: small-strain contact no longer describes it.
CRUSH_MODULES = 0.25
APPROACH_EXPONENT = 0.8  # about how the approach grows with the torque: the first guess at another torque
KEPT_PASSES = 2  # A check solves the first pass at both its torques before it runs either in.
TABOR_FACTOR = 3  # microhardness over yield strength


@dataclass(eq=False, slots=True)  # A pass makes a hundred, and a frozen one takes four times as long.
class ToothLoad:
    """The solved load on one tooth, as arrays over the run of cells `part`."""

    turn_rad: float
    part: slice
    force_n: Floats
    plastic_mm: Floats
    limit_pressure_mpa: float


@dataclass(frozen=True, eq=False)
class PhaseLoad:
    phase: float
    lag_rad: float  # of the wheel behind its ideal position
    approach_rad: float  # the part of the lag that is due to the load
    teeth: tuple[ToothLoad, ...]  # the loaded ones, from toe to heel
    most_torque_nmm: float  # of one tooth
    residual_history_mm: tuple[float, ...] = ()


def pressed_in_mm(mesh: Mesh, loads: list[PhaseLoad]) -> Floats:
    """Return each cell's largest w_p over all teeth and phases of `loads`."""
    depth_mm = np.zeros(mesh.size)
    for tooth in (tooth for load in loads for tooth in load.teeth):
        np.maximum(depth_mm[tooth.part], tooth.plastic_mm, out=depth_mm[tooth.part])
    return depth_mm


def deep_in_fillet(mesh: Mesh) -> Flags:
    """Flag the cells at which a tip meets a root fillet, further in than the size of the cells could explain."""
    return mesh.points.fillet_depth_mm > mesh.gear.geometry.gauge_mm / 2


def fillet_indentation(mesh: Mesh, loads: list[PhaseLoad]) -> tuple[float, int]:
    """Return how far a tip is pressed into a root fillet for good, in µm, and the cell where it is."""
    pressed_mm = pressed_in_mm(mesh, loads) * deep_in_fillet(mesh)
    return 1000 * float(pressed_mm.max()), int(pressed_mm.argmax())


class Loading:
    """One flank of a gear with its relief and errors, ready to be loaded. `mesh` may come from another relief."""

    def __init__(
        self,
        gear: Gear,
        flank: Flank,
        errors: Errors,
        settings: Settings,
        mesh: Mesh | None = None,
        phases: tuple[float, ...] = (),
    ) -> None:
        self.gear, self.flank, self.errors, self.settings = gear, flank, errors, settings
        self.mesh = mesh or Mesh(gear, flank, errors, flank_cells(gear, flank, errors, DENSITIES[settings.grid]))
        self.phases = phases or phases_to_solve(gear, flank, settings)
        self.relief_mm = relief_mm(gear, flank, self.mesh.outline, self.mesh.cells.along_mm, self.mesh.cells.z_mm)
        self._cycle: _Cycle | None = None

    def solve_all(
        self, torque_nm: float, removed_mm: Floats | None = None, elastic: bool = False
    ) -> list[PhaseLoad] | None:
        """Return one pass over the phases, on a flank already indented by `removed_mm`; None if it is crushed."""
        return self._own_cycle().solve(torque_nm, removed_mm, elastic)

    def solve(self, phase: float, torque_nm: float, elastic: bool = False) -> PhaseLoad | None:
        """Return the load on the new flank in one `phase`, a fraction of the pitch; None if it is crushed."""
        loads = _Cycle(self, (phase,)).solve(torque_nm, None, elastic)
        return loads[0] if loads else None

    def roll(self, torque_nm: float, imprint_mm: Floats) -> Iterator["RunInPass"]:
        """Yield the passes of run-in that follow the latest first pass, whose imprint is `imprint_mm`.

        They end when the gear is crushed.
        """
        return self._own_cycle().roll(torque_nm, imprint_mm)

    def problem(self, phase: float, torque_nm: float) -> Problem:
        """Return the contact problem of the new flank in one phase, on which solvers can be compared."""
        problems = []

        def solve(problem: Problem, start: States | None) -> Solution | None:
            problems.append(problem)
            return active_set.solve(problem, start)

        if _Cycle(self, (phase,), solve).solve(torque_nm, None, elastic=False) is None:
            raise MechanicsError("the gear is crushed at {torque_nm:g} N·m", torque_nm=torque_nm)
        return problems[-1]

    def release(self) -> None:
        """Free the memory of a loading that has its mesh to itself. The next solution starts afresh."""
        self._cycle = None
        self.mesh.release()

    def _own_cycle(self) -> "_Cycle":
        self._cycle = self._cycle or _Cycle(self, self.phases)
        return self._cycle


@dataclass(frozen=True, eq=False)
class RunInPass:
    """One pass of run-in, in which each phase meets the flank as the one before left it."""

    imprint_mm: Floats  # after the pass
    most_torques_nmm: Floats  # of one tooth, in each phase
    loads: Callable[[], list[PhaseLoad]]  # until the next pass is taken


class _Cycle:
    """Some phases of a loading, with all that their solutions leave for the next ones to start from."""

    def __init__(
        self,
        loading: Loading,
        phases: tuple[float, ...],
        solver: Callable[[Problem, States | None], Solution | None] | None = None,
    ) -> None:
        gear, mesh, points = loading.gear, loading.mesh, loading.mesh.points
        self._gear, self._mesh, self._phases, self._roughness = gear, mesh, phases, loading.settings.roughness
        self._solver = solver or (_relax if loading.settings.solver is Solver.RELAXATION else active_set.solve)
        self._flank = FlankData(
            points.arm_mm,
            mesh.area_mm2,
            loading.relief_mm,
            points.contact_turn_rad,
            points.line_travel_mm,
            points.reduced_radius_mm,
            float(yield_strength_mpa(gear)),
            loading.flank.sign,
            limit_pressure_mpa(gear, loading.flank, onset_width_ratio(gear)),
            CRUSH_MODULES * gear.geometry.axial_module_mm,
            mesh.matrix.band,
            # Its own record, so that its steps do not depend on who has used the mesh before.
            np.zeros(mesh.size, np.intp),
        )
        gaps = mesh.gaps(phases)
        by_tooth = np.full(gaps.turn_rad.size, self._flank.onset_pressure_mpa), np.zeros(gaps.turn_rad.size)
        by_phase = np.full(len(phases), np.inf), np.zeros(len(phases))
        self._teeth = Teeth(*gaps, np.zeros(gaps.gap_mm.shape, np.int8), *by_tooth, *by_phase)
        self._worm = deflection(gear.shaft, mesh, len(phases)) if gear.shaft else None
        self._coupling = coupling(mesh, gaps.turn_rad)
        self._torque_nm = math.nan
        self._histories_mm: list[tuple[float, ...]] = [()] * len(phases)
        # The latest first passes, each with the limit pressures and the states from which a run-in goes on.
        self._first_passes: dict[tuple[float, bool], tuple[list[PhaseLoad], list[NDArray[Any]]]] = {}

    def solve(self, torque_nm: float, removed_mm: Floats | None, elastic: bool) -> list[PhaseLoad] | None:
        is_new, key = removed_mm is None, (torque_nm, elastic)
        if is_new and key in self._first_passes:
            loads, left_behind = self._first_passes[key]
            for own, kept in zip(self._left_behind(), left_behind, strict=True):
                own[:] = kept
            self._torque_nm = torque_nm
            return loads
        removed_mm = np.zeros(self._mesh.size) if removed_mm is None else removed_mm
        load, solved = PassLoad(float(torque_nm), removed_mm, is_new, elastic, False), room_for_solutions(self._teeth)
        if not self._pass(load, empty_factors(self._teeth.turn_rad.size), solved):
            return None
        loads = self._loads(solved)
        if is_new:
            self._first_passes[key] = loads, [each.copy() for each in self._left_behind()]
            self._first_passes = dict([*self._first_passes.items()][-KEPT_PASSES:])
        return loads

    def _left_behind(self) -> list[NDArray[Any]]:
        """Return the arrays that a pass changes, and that the next one starts from."""
        teeth, coupled = self._teeth, self._coupling
        worm = [self._worm.motions_per_nm] if self._worm else []
        by_tooth = teeth.states, teeth.limit_pressure_mpa, coupled.moved_per_nm, coupled.bent_per_nm
        return [teeth.approach_rad, *by_tooth, *worm]

    def roll(self, torque_nm: float, imprint_mm: Floats) -> Iterator[RunInPass]:
        load, solved = (
            PassLoad(float(torque_nm), imprint_mm.copy(), False, False, True),
            room_for_solutions(self._teeth),
        )
        factors = empty_factors(self._teeth.turn_rad.size)
        while self._pass(load, factors, solved):
            yield RunInPass(load.removed_mm.copy(), solved.most_torque_nmm.copy(), lambda: self._loads(solved))

    def _pass(self, load: PassLoad, factors: list[Factor], solved: Solved) -> bool:
        """Solve every phase once into `solved`. Return False if the gear is crushed."""
        if load.torque_nm != self._torque_nm and math.isfinite(self._torque_nm):
            self._teeth.approach_rad[:] *= (load.torque_nm / self._torque_nm) ** APPROACH_EXPONENT
        self._torque_nm = load.torque_nm
        phase, count = 0, len(self._phases)
        given = self._flank, self._teeth, self._worm, self._coupling, load, factors, solved
        while phase < count:
            if self._solver is active_set.solve and self._roughness is None:
                phase, outcome, run = solve_phases(*given, (phase, count), None)
            else:
                solver = partial(self._solve_in_python, phase)
                phase, outcome, run = interpreted(solve_phases)(*given, (phase, phase + 1), solver)
            if outcome == CRUSHED:
                return False
            if outcome == UNCOVERED:
                self._mesh.matrix.cover(slice(*run), self._flank.covered)
        return True

    def _solve_in_python(self, phase: int, packed: Packed, states: States) -> active_set.PackedSolution:
        problem, cells = unpacked(packed), np.zeros((active_set.PLASTIC_MM + 1, states.size))
        if self._roughness is None:
            solution = self._solver(problem, states)
        else:
            own = np.arange(states.size) + np.repeat(packed.first_rows - packed.starts[:-1], np.diff(packed.starts))
            sizes = roughness.size_factors(self._mesh.size, self._roughness.seed)[own]
            rough = asperities(self._gear, self._roughness, self._mesh.area_mm2[own], sizes)
            solution = roughness.solve_rough(problem, rough, self._solver, states)
        if solution is None:
            return active_set.PackedSolution(math.nan, cells, 0)
        cells[active_set.FORCE_N], cells[active_set.PLASTIC_MM] = solution.force_n, solution.plastic_mm
        states[:], self._histories_mm[phase] = solution.states, solution.residual_history_mm
        return active_set.PackedSolution(solution.approach, cells, solution.iterations)

    def _loads(self, solved: Solved) -> list[PhaseLoad]:
        offsets, teeth = solved.offsets.tolist(), self._teeth
        force_n, plastic_mm = solved.force_n[: offsets[-1]].copy(), solved.plastic_mm[: offsets[-1]].copy()
        by_tooth = teeth.turn_rad.tolist(), solved.first_cells.tolist(), teeth.limit_pressure_mpa.tolist()
        loaded = [
            ToothLoad(turn, slice(first, first + end - start), force_n[start:end], plastic_mm[start:end], limit_mpa)
            if end > start
            else None
            for (start, end), turn, first, limit_mpa in zip(pairwise(offsets), *by_tooth, strict=False)
        ]
        by_phase = self._phases, solved.lag_rad.tolist(), solved.approach_rad.tolist(), solved.most_torque_nmm.tolist()
        return [
            PhaseLoad(phase, lag, approach, tuple(filter(None, loaded[first:last])), most_nmm, history)
            for (first, last), phase, lag, approach, most_nmm, history in zip(
                pairwise(teeth.starts.tolist()), *by_phase, self._histories_mm, strict=True
            )
        ]


def _relax(problem: Problem, start: States | None) -> Solution | None:
    """Solve by relaxation. As the check on the default solver it takes nothing from it, not even `start`."""
    return relaxation.solve(problem)


def asperities(gear: Gear, roughness: Roughness, area_mm2: Floats, size_factors: Floats) -> Asperities:
    """Return the asperities of cells of these areas: one on each square of side Sm, with a microhardness of 3·σy."""
    peak_height_mm = roughness.peak_height_um / 1000
    return Asperities(
        count=area_mm2 / roughness.spacing_mm**2,
        radius_mm=size_factors * mean_radius_mm(peak_height_mm, roughness.spacing_mm),
        peak_height_mm=peak_height_mm,
        microhardness_mpa=TABOR_FACTOR * yield_strength_mpa(gear),
        contact_modulus_mpa=gear.contact_modulus_mpa,
    )
