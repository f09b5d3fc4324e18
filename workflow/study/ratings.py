"""The part of a study that rates given cases: the error sets, each error alone, and the assumed relief scaled."""

from collections.abc import Sequence
from dataclasses import astuple, dataclass, replace

from ..assessment.checks import Check
from ..assessment.criteria import Criterion
from ..assessment.error_cases import own_cases
from ..assessment.gearbox import Gearbox
from ..assessment.task import RatingInputs
from ..mechanics.errors import MechanicsError
from ..mechanics.spiroid.geometry.gear import ERROR_KINDS, NOMINAL, Errors, Flank, Gear, Relief, tallest_facets
from ..mechanics.spiroid.geometry.modification import is_assumed, relief_depths_um
from ..presenting.words import N_
from ..running.long_run import Runner

KIND_TITLES = {
    "center_distance": N_("centre distance"),
    "shaft_angle": N_("shaft angle"),
    "lead": N_("lead"),
    "profile": N_("profile"),
    "wheel_axial": N_("wheel axial"),
    "facets": N_("facets"),
}

RELIEF_FACTORS = (0.5, 1.0, 1.5, 2.0, 3.0, 4.0)
FACETS = "facets"


@dataclass(frozen=True)
class BuiltRating:
    allowable_torque_nm: float
    governed_by: str  # contact or bending
    flank: Flank
    passed: bool  # a gearbox with these errors gets the verdict `passes`
    tips_on_fillets: bool  # at the maximum torque
    checks: tuple[Check, ...]  # of the mesh
    unmet: tuple[str, ...] = ()  # the names of all checks, parts and tests that keep it from passing

    @property
    def contact_checks(self) -> list[Check]:
        """Return the check of w_p at the maximum torque, then that at the peak if there is one."""
        return [check for check in self.checks if check.is_contact]

    @property
    def failed_parts(self) -> list[str]:
        """Name what is not met: `w_p`, `root`, or any other check, part or test."""
        kinds = {check.name.value: "w_p" if check.is_contact else "root" for check in strength_checks(self.checks)}
        return list(dict.fromkeys(kinds.get(name, name) for name in self.unmet))

    @property
    def root_stress_mpa(self) -> float | None:
        """Return the largest root stress of both members at both torques, or None if the gear is crushed."""
        stresses = [check.value for check in self.checks if check.criterion.is_bending]
        return None if None in stresses else max(filter(None, stresses))


def strength_checks(checks: Sequence[Check]) -> list[Check]:
    """Return the checks of contact and bending, which every unit has."""
    return [check for check in checks if check.is_contact or check.criterion.is_bending]


@dataclass(frozen=True)
class Rated:
    rating: BuiltRating | None
    not_rated_because: str | None

    @property
    def allowable_torque_nm(self) -> float | None:
        return self.rating.allowable_torque_nm if self.rating else None


@dataclass(frozen=True)
class RatedSet(Rated):
    errors: Errors
    stored: bool  # one of the model's own error cases


@dataclass(frozen=True)
class SingleError(Rated):
    kind: str  # an error, or facets
    error_um: float
    change: float | None  # of the allowable torque, as a share of the exact gear's


@dataclass(frozen=True)
class Sensitivity:
    exact: Rated
    errors: tuple[SingleError, ...]  # the kind that costs most torque first; minus before plus

    @property
    def costliest(self) -> SingleError | None:
        """Return the error that lowers the allowable torque most, or None if no rated error lowers it."""
        losses = (each for each in self.errors if each.change is not None and each.change < 0)
        return min(losses, key=lambda each: each.change or 0, default=None)


@dataclass(frozen=True)
class ScaledRelief(Rated):
    factor: float


@dataclass(frozen=True)
class ReliefRange:
    lowest_torque_nm: float | None
    highest_torque_nm: float | None
    factors: tuple[ScaledRelief, ...]


def study_sets(
    inputs: RatingInputs, sets: Sequence[Errors], runner: Runner
) -> tuple[tuple[RatedSet, ...], Sensitivity]:
    """Rate the sets, the model's stored cases, and each error alone at the largest size that the sets give it."""
    listed = [*((errors, False) for errors in sets), *((errors, True) for errors in inputs.error_cases)]
    singles = _single_errors(sets)
    cases = [NOMINAL, *(errors for errors, _ in listed), *singles.values()]
    # Under one name, a set that holds a single error is the same task as that error alone.
    found = _rate(inputs, [(inputs.gear, (replace(errors, name="built"),)) for errors in cases], runner)
    rated = {errors: _named(each, errors.name) for errors, each in zip(cases, found, strict=True)}
    exact_nm = rated[NOMINAL].allowable_torque_nm
    alone = []
    for (kind, error_um), errors in singles.items():
        torque_nm = rated[errors].allowable_torque_nm
        change = torque_nm / exact_nm - 1 if torque_nm and exact_nm else None
        alone.append(SingleError(**vars(rated[errors]), kind=kind, error_um=error_um, change=change))

    def worst_change(kind: str) -> float:
        return min(-1 if each.change is None else each.change for each in alone if each.kind == kind)

    return (
        tuple(RatedSet(**vars(rated[errors]), errors=errors, stored=stored) for errors, stored in listed),
        Sensitivity(rated[NOMINAL], tuple(sorted(alone, key=lambda each: worst_change(each.kind)))),
    )


def study_relief(inputs: RatingInputs, runner: Runner) -> ReliefRange | None:
    """Rate the gear with its assumed relief scaled. Return None if the relief of both flanks is given."""
    if not any(is_assumed(inputs.gear.relief(flank)) for flank in Flank):
        return None
    error_cases = own_cases(inputs)
    found = _rate(inputs, [(with_scaled_relief(inputs.gear, each), error_cases) for each in RELIEF_FACTORS], runner)
    torques_nm = [each.rating.allowable_torque_nm for each in found if each.rating]
    return ReliefRange(
        min(torques_nm, default=None),
        max(torques_nm, default=None),
        tuple(ScaledRelief(**vars(each), factor=factor) for each, factor in zip(found, RELIEF_FACTORS, strict=True)),
    )


def _single_errors(sets: Sequence[Errors]) -> dict[tuple[str, float], Errors]:
    singles = {}
    for kind in ERROR_KINDS:
        if size_um := max(abs(getattr(errors, f"{kind}_um")) for errors in sets):
            for error_um in (-size_um, size_um):
                singles[kind, error_um] = replace(NOMINAL, name=f"{kind} {error_um:+g}", **{f"{kind}_um": error_um})
    if tallest := tallest_facets(sets):
        singles[FACETS, max(tallest.heights_um)] = Errors(FACETS, facets=tallest)
    return singles


def with_scaled_relief(gear: Gear, factor: float) -> Gear:
    """Multiply the assumed depths of relief by the factor. Those that are given stay."""

    def scaled(flank: Flank) -> Relief:
        pairs = zip(astuple(gear.relief(flank)), relief_depths_um(gear, flank), strict=True)
        return Relief(*(factor * used if given is None else given for given, used in pairs))

    return replace(gear, right_relief=scaled(Flank.RIGHT), left_relief=scaled(Flank.LEFT))


def rate_built(inputs: RatingInputs, error_cases: tuple[Errors, ...]) -> Rated:
    """Rate the gearbox over just these error cases, or say why it cannot be rated."""
    try:
        gearbox = Gearbox(inputs, built=error_cases)
        found, limits = gearbox.checks(), gearbox.limits
    except MechanicsError as error:
        return Rated(None, str(error))
    on_fillets = any(check.criterion is Criterion.FILLET_CONTACT for check in found.mesh)
    head = limits.allowable_torque_nm, limits.governed_by, limits.flank
    return Rated(BuiltRating(*head, found.passes, on_fillets, found.mesh, found.unmet), None)


def _rate(inputs: RatingInputs, gears: Sequence[tuple[Gear, tuple[Errors, ...]]], runner: Runner) -> list[Rated]:
    tasks = {index: (replace(inputs, gear=gear), error_cases) for index, (gear, error_cases) in enumerate(gears)}
    return list(runner.map(rate_built, tasks).values())


def _named(rated: Rated, name: str) -> Rated:
    if rated.rating is None:
        return rated
    checks = tuple(
        replace(check, place=check.place and replace(check.place, error_case=name)) for check in rated.rating.checks
    )
    return Rated(replace(rated.rating, checks=checks), None)
