"""An assessment under the keys that `check` and `rate` have released. Nothing is decided here."""

from dataclasses import dataclass, field, replace
from typing import Any

from ....templates.messages import Note
from ...mechanics.parts.forces import MeshForces
from ...mechanics.parts.losses import Efficiency, GearboxEfficiency
from ...mechanics.parts.rating.loaded import ShaftLine
from ...mechanics.parts.reactions import Reaction
from ...mechanics.spiroid.geometry.gear import Errors, Flank
from ...mechanics.spiroid.loading.place import Place
from ...mechanics.spiroid.rating.assumptions import RatedFlank
from ...mechanics.spiroid.rating.estimates import Estimates
from ...mechanics.spiroid.rating.gauge_effect import GaugeEffect
from ...rounding import rounded_up, significant
from ..assess import Assessment
from ..bench import BenchLimit, CoveringTest
from ..cautions import reservations
from ..checks import Check
from ..life import Life
from ..mesh import HertzPressure, TypicalErrors
from ..part_checks import RatedPart, weakest
from ..rated_torque import TorqueLimit
from ..sensitivity import Sensitivity
from ..task import RatingInputs
from ..verdict import Verdict


@dataclass(frozen=True)
class EstimateRange:
    """The rating would lie in this range if the estimate missed as the trials did. It is no bound."""

    low_nm: float
    high_nm: float
    known: str  # the kind of trial that hides all that this gear lacks
    lowest_miss: float  # estimate over rating, less 1
    highest_miss: float
    trials: int
    gears: int  # that were tried with just as much hidden
    ratio_guessed: bool
    poor_guess: bool = False  # the guessed gear has lost much of a flank, which the range does not cover

    def rounded_nm(self) -> tuple[float, float]:
        """Round the range outwards, to two digits, since an estimate has no third."""
        return significant(self.low_nm, 2, down=True), rounded_up(self.high_nm, 2)


@dataclass(frozen=True, kw_only=True)
class ModelCheck:
    designation: str
    input_hash: str
    solver_version: str
    max_torque_nm: float | None
    peak_torque_nm: float | None
    wp_limit_um: float
    passed: bool | None  # the checks hold on the given and the default inputs; None if no torque is declared
    verdict: Verdict | None
    verdict_reasons: tuple[Note, ...]
    missing_inputs: tuple[str, ...]
    required_relief: dict[str, dict[str, float]] | None
    required_proof_stress_mpa: float | None
    tolerable_error_share: float | None
    not_rated: tuple[str, ...]
    checks: tuple[Check, ...]
    flanks: tuple[RatedFlank, ...]
    error_cases: tuple[Errors, ...]
    typical_errors: TypicalErrors | None = field(default=None, metadata={"json": "unless None"})
    forces: tuple[MeshForces, ...]
    reactions: tuple[Reaction, ...]
    shaft_lines: tuple[ShaftLine, ...]
    gearbox_efficiency: tuple[GearboxEfficiency, ...]
    parts: tuple[RatedPart, ...]
    weakest_part: str | None  # by its limit; the mesh is not among the parts
    bench_limits: tuple[BenchLimit, ...]
    max_thrust_n: float | None = None
    life: Life | None = None  # A check has it only if one is declared.
    type_test: CoveringTest | None = None  # looked up each time, and never stored with a rating
    assumptions: tuple[Note, ...]
    warnings: tuple[Note, ...]

    @property
    def reservations(self) -> tuple[Note, ...]:
        """Return the warnings that could overturn the verdict, and are not among its reasons."""
        return tuple(each for each in reservations(self.warnings) if each not in self.verdict_reasons)


@dataclass(frozen=True, kw_only=True)
class ModelRating(ModelCheck):
    # Of the gearbox. An estimate has none of these.
    rated_torque_nm: float | None = None  # 0 if no torque gets `passes`
    rated_peak_torque_nm: float | None = None
    rated_by: str | None = None
    rated_margin: float | None = None
    torque_limits: tuple[TorqueLimit, ...] = ()  # the least first: it is the rated torque
    # Of the mesh.
    allowable_torque_nm: float
    margin: float | None  # allowable over declared maximum torque, less 1
    contact_limit_nm: float
    bending_limit_nm: float
    governed_by: str  # contact or bending
    flank: Flank
    error_case: str
    contact_place: Place
    bending_place: Place
    numerical_uncertainty: float | None
    converged: bool | None
    gauge_effect: GaugeEffect | None = None  # the method's uncertainty; None on the coarse grid
    estimates: Estimates
    efficiency: tuple[Efficiency, ...]
    hertz_pressures: tuple[HertzPressure, ...]
    sensitivities: tuple[Sensitivity, ...]
    low_rating_causes: tuple[Note, ...]
    estimated: bool = False  # part of the geometry is a guess, so this is no rating
    estimated_range: EstimateRange | None = field(default=None, metadata={"json": "unless None"})
    not_stored_because: str | None = field(default=None, compare=False, metadata={"json": False})

    @property
    def governing_place(self) -> Place:
        return self.contact_place if self.governed_by == "contact" else self.bending_place


def model_check(designation: str, inputs: RatingInputs, found: Assessment, solver_version: str) -> ModelCheck:
    return ModelCheck(**_check_keys(designation, inputs, found, solver_version))


def model_rating(designation: str, inputs: RatingInputs, found: Assessment, solver_version: str) -> ModelRating:
    """Lay out an assessment that has a rating under the keys of `rate`."""
    assert found.mesh.rating
    mesh, limits, declared_nm = found.mesh.rating, found.mesh.rating.limits, inputs.duty.max_torque_nm
    rating = ModelRating(
        **_check_keys(designation, inputs, found, solver_version),
        allowable_torque_nm=limits.allowable_torque_nm,
        margin=limits.allowable_torque_nm / declared_nm - 1 if declared_nm else None,
        contact_limit_nm=limits.contact_limit_nm,
        bending_limit_nm=limits.bending_limit_nm,
        governed_by=limits.governed_by,
        flank=limits.flank,
        error_case=limits.error_case,
        contact_place=limits.contact_place,
        bending_place=limits.bending_place,
        numerical_uncertainty=limits.numerical_uncertainty,
        converged=limits.converged,
        gauge_effect=mesh.gauge_effect,
        estimates=mesh.estimates,
        efficiency=mesh.efficiency,
        hertz_pressures=mesh.hertz_pressures,
        sensitivities=found.sensitivities,
        low_rating_causes=found.low_rating_causes,
    )
    if (rated := found.rated) is None:
        return replace(rating, estimated=True)
    return replace(
        rating,
        rated_torque_nm=rated.torque_nm,
        rated_peak_torque_nm=rated.peak_torque_nm,
        rated_by=rated.limits[0].by,
        rated_margin=rated.margin,
        torque_limits=rated.limits,
    )


def _check_keys(designation: str, inputs: RatingInputs, found: Assessment, solver_version: str) -> dict[str, Any]:
    mesh, parts, verdict, first = found.mesh, found.parts, found.verdict, weakest(found.parts.rated)
    return {
        "designation": designation,
        "input_hash": inputs.hash,
        "solver_version": solver_version,
        "max_torque_nm": inputs.duty.max_torque_nm,
        "peak_torque_nm": inputs.duty.peak_torque_nm,
        "wp_limit_um": inputs.duty.wp_limit_um,
        "passed": found.passed,
        "verdict": verdict.outcome,
        "verdict_reasons": verdict.reasons,
        "missing_inputs": verdict.missing_inputs,
        "required_relief": verdict.required_relief,
        "required_proof_stress_mpa": verdict.required_proof_stress_mpa,
        "tolerable_error_share": verdict.tolerable_error_share,
        "not_rated": found.not_rated,
        "checks": mesh.checks,
        "flanks": mesh.flanks,
        "error_cases": mesh.error_cases,
        "typical_errors": mesh.typical_errors,
        "forces": parts.forces,
        "reactions": parts.reactions,
        "shaft_lines": parts.shaft_lines,
        "gearbox_efficiency": parts.efficiency,
        "parts": parts.rated,
        "weakest_part": first.name if first else None,
        "bench_limits": inputs.bench_limits,
        "max_thrust_n": inputs.thrust_n,
        "life": found.life,
        "assumptions": found.assumptions,
        "warnings": found.warnings,
    }
