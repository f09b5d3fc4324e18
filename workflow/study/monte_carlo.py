"""The part of a study that simulates production: units drawn within the tolerances, each checked in full."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ...templates.messages import Message, Note, joined, note
from ..assessment.checks import Check, CheckName
from ..assessment.criteria import Criterion
from ..assessment.gearbox import Gearbox, GearboxChecks
from ..assessment.task import RatingInputs
from ..errors import InputError
from ..mechanics.errors import require_within
from ..mechanics.spiroid.geometry.gear import ERROR_KINDS, Errors, Facets, tallest_facets
from ..mechanics.spiroid.rating.duty import DutyLevel
from ..mechanics.tolerances.statistics import (
    CONFIDENCE,
    Spread,
    Tightening,
    draw_errors_um,
    share_interval,
    spread,
    tightening,
)
from ..mechanics.tolerances.tolerance import SAMPLES_RANGE, Distribution, Tolerance, ordered
from ..running.long_run import Runner
from .ratings import KIND_TITLES, strength_checks


@dataclass(frozen=True)
class Production:
    samples: int
    seed: int
    distribution: Distribution
    tolerances: tuple[Tolerance, ...]
    tolerances_assumed: bool
    facets: Facets | None  # the same on every unit

    def extreme_units(self) -> tuple[Errors, ...]:
        """Return the units with every error at its lower limit, at its upper, and with the teeth closest at an end."""
        lows, highs = (
            {f"{each.kind}_um": getattr(each, end) for each in self.tolerances} for end in ("low_um", "high_um")
        )
        tilted = highs | {"shaft_angle_um": lows.get("shaft_angle_um", 0.0)}
        return tuple(Errors("tolerance limits", **values, facets=self.facets) for values in (lows, highs, tilted))


@dataclass(frozen=True)
class Unit:
    number: int
    errors_um: dict[str, float]
    passed: bool  # it gets the verdict `passes`
    usage: float  # the utilisation: the largest value over its limit, at least 1 unless it passes; inf if crushed
    values: dict[CheckName, float | None]  # by check; None if crushed
    failed: tuple[str, ...]
    settled: bool


@dataclass(frozen=True)
class CheckTally:
    name: CheckName
    limit: float
    failed_units: int
    wp: Spread | None  # in a contact check
    criterion: Criterion
    duty: DutyLevel


@dataclass(frozen=True)
class MonteCarlo(Production):
    passed_units: int
    pass_share: float
    pass_share_interval: tuple[float, float]
    confidence: float
    checks: tuple[CheckTally, ...]
    tightening: Tightening | None  # None if there are too few units to tell
    units: tuple[Unit, ...]
    other_failures: dict[str, int]  # how many units each part, test, collision or missing input keeps from passing


def plan_production(
    stored: Sequence[Errors],
    tolerances: Sequence[Tolerance],
    facets: Facets | None,
    distribution: Distribution,
    samples: int,
    seed: int,
) -> Production:
    """Plan the run. Without tolerances, each error runs from zero to twice its stored value, which is then its mean."""
    require_within("samples", samples, *SAMPLES_RANGE)
    if seed < 0:
        raise InputError("the seed must be 0 or more, not {seed}", seed=seed)
    tolerances = ordered(tolerances)
    if assumed := not tolerances:
        doubled = {kind: [0.0, *(2 * getattr(errors, f"{kind}_um") for errors in stored)] for kind in ERROR_KINDS}
        tolerances = [Tolerance(kind, min(values), max(values)) for kind, values in doubled.items() if any(values)]
        facets = facets or tallest_facets(stored)
    if not tolerances:
        raise InputError(
            "a Monte Carlo run needs a tolerance, such as --tolerance lead=100: the model has none, and no stored "
            "errors to assume one from"
        )
    return Production(samples, seed, distribution, tuple(tolerances), assumed, facets)


def monte_carlo(inputs: RatingInputs, plan: Production, runner: Runner) -> MonteCarlo:
    drawn = draw_errors_um(plan.tolerances, plan.distribution, plan.samples, plan.seed)
    errors_um = [{kind: float(values[index]) for kind, values in drawn.items()} for index in range(plan.samples)]
    built = (
        Errors("unit", **{f"{kind}_um": um for kind, um in each.items()}, facets=plan.facets) for each in errors_um
    )
    tasks = {index: (inputs, errors) for index, errors in enumerate(built)}
    checked = runner.map(check_unit, tasks)
    units = tuple(_unit(index + 1, errors_um[index], found) for index, found in checked.items())
    tallies = tuple(map(_tally, zip(*(strength_checks(found.mesh) for found in checked.values()), strict=True)))
    others = Counter(name for unit in units for name in unit.failed if all(name != each.name for each in tallies))
    passed = np.array([unit.passed for unit in units], float)
    return MonteCarlo(
        **vars(plan),
        passed_units=int(passed.sum()),
        pass_share=float(passed.mean()),
        pass_share_interval=share_interval(int(passed.sum()), plan.samples),
        confidence=CONFIDENCE,
        checks=tallies,
        tightening=tightening(
            plan.tolerances, plan.distribution, drawn, passed, np.array([unit.usage for unit in units])
        ),
        units=units,
        other_failures=dict(others.most_common()),
    )


def production_assumptions(run: MonteCarlo) -> Iterator[Note]:
    yield note(f"study_{run.distribution}")
    if facets := run.facets:
        count, height_um = len(facets.heights_um), max(facets.heights_um)
        yield note("study_unit_facets", count=count, member=facets.member.value, height_um=height_um)
    else:
        yield note("study_no_facets")
    yield note("study_interval")
    if run.tightening:
        yield note("study_reweighted")


def production_warnings(run: MonteCarlo, stored: Sequence[Errors]) -> Iterator[Note]:
    if run.tolerances_assumed:
        yield note("study_tolerances_assumed")
    bands = {kind: Tolerance(kind, 0, 0) for kind in ERROR_KINDS} | {each.kind: each for each in run.tolerances}
    for errors in stored:
        outside = [
            kind for kind, band in bands.items() if not band.low_um <= getattr(errors, f"{kind}_um") <= band.high_um
        ]
        if outside := outside + ["facets"] * bool(errors.facets and not run.facets):
            yield note(
                "study_stored_outside",
                name=errors.name,
                kinds=", ".join(outside),
                errors=joined(", ", (Message(KIND_TITLES[kind]) for kind in outside)),
            )
    if unsettled := sum(not unit.settled for unit in run.units):
        yield note("study_unsettled", count=unsettled)


def check_unit(inputs: RatingInputs, errors: Errors) -> GearboxChecks:
    return Gearbox(inputs, built=[errors]).checks()


def _unit(number: int, errors_um: dict[str, float], found: GearboxChecks) -> Unit:
    checks = (*strength_checks(found.mesh), *(check for part in found.parts for check in part.checks))
    shares = (
        check.utilisation if check.value is None or not check.limit else check.value / check.limit for check in checks
    )
    usage = max(*shares, float(not found.passes))
    values = {check.name: check.value for check in strength_checks(found.mesh)}
    settled = all(check.settled is not False for check in found.mesh)
    return Unit(number, errors_um, found.passes, usage, values, found.unmet, settled)


def _tally(checks: Sequence[Check]) -> CheckTally:
    """Count the failures of one check over all units."""
    first, values = checks[0], np.array([math.inf if check.value is None else check.value for check in checks])
    failed = sum(not check.passed for check in checks)
    # At the peak a root's limit is its stress at a share of breakage, which differs a little from unit to unit.
    limit = float(np.median([check.limit or 0 for check in checks]))
    return CheckTally(
        first.name, limit, failed, spread(values) if first.is_contact else None, first.criterion, first.duty
    )
