"""The assessment of a gearbox at a duty: its mesh, its parts, the verdict on them, and what it leaves out."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial

from ...templates.messages import Note, note
from ..mechanics.spiroid.geometry.gear import ERROR_KINDS, Errors, Flank, Member
from ..mechanics.spiroid.loading.forces import FRICTION
from ..mechanics.spiroid.loading.settings import Grid
from ..mechanics.spiroid.rating.assumptions import assumptions, rated_flank, strength_assumptions, warnings
from ..mechanics.spiroid.rating.load_case import Progress
from ..mechanics.threads import meanwhile
from .cautions import check_warnings, limit_warnings
from .gearbox import Gearbox, GearboxChecks
from .life import Life, covered_life, life_assumptions, life_at
from .mesh import AssessedMesh, gauge_warnings, mesh_rating, typical_errors
from .parts import AssessedParts, assessed_parts, part_assumptions
from .rated_torque import RatedTorque, rated_torque
from .sensitivity import (
    Sensitivity,
    cliff_warnings,
    comparable_limit,
    low_rating_causes,
    prepare_sensitivities,
    sensitivities,
)
from .task import NOT_RATED, PART_KEYS, RatingInputs
from .verdict import Judgement, Verdict, judge


@dataclass(frozen=True)
class Assessment:
    passed: bool | None  # the checks hold on the given and the default inputs; None if no torque is declared
    mesh: AssessedMesh
    parts: AssessedParts
    verdict: Judgement
    not_rated: tuple[str, ...]  # keys of NOT_RATED
    assumptions: tuple[Note, ...]
    warnings: tuple[Note, ...]
    life: Life | None = None  # A check has it only if one is declared.
    # Of a rating alone. An estimate has none of them.
    rated: RatedTorque | None = None
    sensitivities: tuple[Sensitivity, ...] = ()
    low_rating_causes: tuple[Note, ...] = ()  # and what to change


def assess(task: RatingInputs, progress: Progress | None = None, *, with_rating: bool = False) -> Assessment:
    """Check a gearbox at its duty, and give the verdict. `with_rating` adds the allowable and the rated torque."""
    gearbox = Gearbox(task, progress)
    found = gearbox.checks()
    if not with_rating or any(each.key == "estimated_rating" for each in task.warnings):
        return _assessed(gearbox, found, with_rating=with_rating)
    # The searches for the two torques solve one case at a time, so all that does not hang on them goes beside them.
    with meanwhile(partial(_prepare, gearbox, found)) as prepared:
        assessment = _assessed(gearbox, found, with_rating=True)
        rating = assessment.mesh.rating
        assert rating

        def explained() -> tuple[tuple[Sensitivity, ...], tuple[Note, ...]]:
            prepared()
            limit = comparable_limit(task, rating.limits, gearbox.error_cases)
            moves = sensitivities(task.gear, gearbox.error_cases, limit)
            return moves, tuple(low_rating_causes(task.gear, assessment.mesh, rating, limit))

        with meanwhile(explained) as explanation:
            rated, (moves, causes) = rated_torque(gearbox, found), explanation()
    warnings = *assessment.warnings, *cliff_warnings(moves)
    return replace(assessment, rated=rated, sensitivities=moves, low_rating_causes=causes, warnings=warnings)


def _prepare(gearbox: Gearbox, found: GearboxChecks) -> None:
    """Solve ahead for the life and the sensitivities. Contact governs most gears, so its flank is the guess."""
    life_at(gearbox.task, gearbox.task.duty)
    if flank := next((check.flank for check in found.mesh if check.is_contact), None):
        prepare_sensitivities(gearbox.gear, gearbox.error_cases, flank)


def _assessed(gearbox: Gearbox, found: GearboxChecks, *, with_rating: bool) -> Assessment:
    task, rating = gearbox.task, mesh_rating(gearbox) if with_rating else None
    typical = typical_errors(gearbox, found, with_limits=with_rating)
    parts = assessed_parts(gearbox, found)
    flanks = tuple(
        replace(
            rated_flank(task.gear, own.flank, gearbox.error_cases),
            worm_axial_force_n=own.worm_axial_force_n if task.duty.max_torque_nm else None,
        )
        for own in parts.forces
    )
    life = covered_life(task, found.life, rating.limits.allowable_torque_nm) if rating else found.life
    verdict = judge(gearbox, found)
    return Assessment(
        passed=found.passed if task.duty.torques_nm else None,
        mesh=AssessedMesh(found.mesh, flanks, gearbox.error_cases, typical, rating),
        parts=parts,
        verdict=verdict,
        not_rated=tuple(task.not_rated()),
        assumptions=(
            *method_assumptions(task, gearbox.error_cases),
            *([note("friction", friction=FRICTION)] if rating and not parts.efficiency else ()),
            *_friction_assumptions(parts),
            *(_typical_note(errors) for errors in gearbox.typical_errors),
            *(life_assumptions(task, life) if life else ()),
        ),
        life=life,
        warnings=(
            *_warnings(gearbox, found),
            *gauge_warnings(gearbox, found, fails=verdict.outcome is Verdict.FAILS),
            *(limit_warnings(rating.limits) if rating else ()),
        ),
    )


def method_assumptions(task: RatingInputs, error_cases: Sequence[Errors]) -> Iterator[Note]:
    """Yield all that is assumed of the gearbox and known before it is solved."""
    gear = task.gear
    for each in assumptions(gear, tuple(Flank), error_cases, task.settings):
        yield note("worm_held_rigidly") if each.key == "worm" and task.parts else each
    yield from strength_assumptions(gear, [rated_flank(gear, flank, error_cases) for flank in Flank])
    yield note("run_in")
    yield note("unrefined" if task.settings.grid is Grid.COARSE else "refined")
    yield note("accuracy")
    if task.parts:
        yield from part_assumptions(gear, task.parts)
        if missing := [NOT_RATED[key] for key in task.not_rated() if key in PART_KEYS and key != "support_friction"]:
            yield note("parts_not_given", missing=", ".join(missing))
    if not task.parts or not task.parts.bearings_of(Member.WHEEL):
        yield note("no_support_friction")
    yield from task.assumptions


def method_warnings(task: RatingInputs, error_cases: Sequence[Errors]) -> Iterator[Note]:
    """Yield the warnings that are known before the gearbox is solved."""
    yield from task.warnings
    yield from warnings(task.gear, tuple(Flank), error_cases, task.settings)
    if task.settings.grid is Grid.COARSE:
        yield note("coarse_grid")


def _friction_assumptions(parts: AssessedParts) -> Iterator[Note]:
    factors = [each.mesh_factor for each in parts.efficiency[: len(Flank)]]
    if max(factors, default=1) > 1:
        yield note("support_friction", percent=100 * (max(factors) - 1))


def _typical_note(errors: Errors) -> Note:
    return note("typical_errors", name=errors.name, **{kind: getattr(errors, f"{kind}_um") for kind in ERROR_KINDS})


def _warnings(gearbox: Gearbox, found: GearboxChecks) -> Iterator[Note]:
    task, checks = gearbox.task, (*found.mesh, *found.with_typical_errors)
    # The errors that collide are checks here, so none is passed on to be warned of.
    yield from method_warnings(task, ())
    yield from check_warnings(task, gearbox.cases, gearbox.carried(task.duty), checks)
    if all(errors.is_exact for errors in gearbox.error_cases):
        yield note("no_error_case")
