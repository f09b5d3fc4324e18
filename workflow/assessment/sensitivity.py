"""What moves the allowable torque most, whether the design is near a cliff, and why a gear rates low."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import chain, product
from typing import NamedTuple

from ...templates.messages import Note, note
from ..mechanics.design.screening import KEPT_MESHES, Screening, prepared_mesh, screened_wp_um
from ..mechanics.errors import MechanicsError
from ..mechanics.spiroid.geometry.feasibility import UNDERCUT_BELOW_SHARE, require_feasible
from ..mechanics.spiroid.geometry.gear import ERROR_KINDS, NOMINAL, Errors, Flank, Gear, Geometry, Relief
from ..mechanics.spiroid.geometry.modification import relief_depths_um
from ..mechanics.spiroid.geometry.undercut import undercut_cure, working_share
from ..mechanics.spiroid.loading.mesh import Mesh
from ..mechanics.spiroid.loading.place import Place
from ..mechanics.spiroid.rating.limits import Limits
from ..mechanics.threads import side_by_side
from .criteria import Criterion
from .mesh import AssessedMesh, MeshRating
from .task import RatingInputs

DIMENSION_STEP = 0.01
DIMENSIONS = ("center_distance_mm", "wheel_inner_diameter_mm")  # these two set the undercut
RELIEF_STEP, ERROR_STEP = -0.25, 0.25
CLIFF_CHANGE = 0.15  # for a step of a dimension, which moves the rating of a gear of the same shape by 3%
FLANK_LOSS = 0.07  # of its working share: a flank that loses this much may come to govern


@dataclass(frozen=True)
class Sensitivity:
    input: str  # relief, errors, deflection or a key of the gear
    change: float  # of the input, as a share
    torque_change: float  # an estimate, as a share; −1 if the gear then cannot mesh


class _Variant(NamedTuple):
    input: str
    change: float
    gear: Gear
    error_cases: Sequence[Errors]


def comparable_limit(task: RatingInputs, limits: Limits, error_cases: Sequence[Errors]) -> Screening:
    """Coarse cells read w_p too low, so the screening's limit on it is what they read at the real contact limit."""
    place, limit_um = limits.contact_place, task.duty.wp_limit_um
    errors = next(errors for errors in error_cases if errors.name == place.error_case)
    read_um = screened_wp_um(task.gear, place.flank, errors, limits.contact_limit_nm, limit_um)
    return Screening(min(read_um, limit_um) or limit_um, limits.allowable_torque_nm)


def sensitivities(gear: Gear, error_cases: Sequence[Errors], screening: Screening) -> tuple[Sensitivity, ...]:
    """Return how each input moves the limit, the largest change first. `error_cases` includes the nominal gear."""
    before_nm = dict(
        zip(
            Flank,
            side_by_side(lambda flank: screening.of_flank(gear, flank, error_cases).torque_nm, Flank),
            strict=True,
        )
    )
    governing = min(before_nm, key=before_nm.__getitem__)

    def moved(variant: _Variant) -> Sensitivity:
        name, step, other, cases = variant
        own, after_nm = replace(screening, same_worm=_same_worm(gear, other)), dict(before_nm)
        try:
            require_feasible(other, *cases)
            for flank in _flanks_to_solve(gear, other, governing):
                if flank is not governing and own.holds(other, flank, cases, after_nm[governing]):
                    del after_nm[flank]
                else:
                    after_nm[flank] = replace(own, start_nm=before_nm[flank]).of_flank(other, flank, cases).torque_nm
        except MechanicsError:
            return Sensitivity(name, step, -1.0)
        return Sensitivity(name, step, min(after_nm.values()) / before_nm[governing] - 1)

    def moves(variant: _Variant) -> list[Sensitivity]:
        found = [moved(variant)]
        if variant.input in DIMENSIONS:
            # On a gentle slope the step back is its mirror image, unless an undercut sets in.
            back = _resized(gear, error_cases, variant.input, -variant.change)
            if abs(found[0].torque_change) > CLIFF_CHANGE / 2 or any(_loses(gear, back.gear, flank) for flank in Flank):
                found.append(moved(back))
        return found

    found = chain.from_iterable(side_by_side(moves, _variants(gear, error_cases)))
    return tuple(sorted(found, key=lambda move: -abs(move.torque_change)))


def prepare_sensitivities(gear: Gear, error_cases: Sequence[Errors], likely: Flank) -> None:
    """Make the meshes ahead, as many as are kept. That needs no rating, but a guess of the flank that will govern."""
    variants = _Variant("", 0.0, gear, error_cases), *_variants(gear, error_cases)
    meshes: set[Mesh] = set()
    for _, _, other, cases in variants:
        with suppress(MechanicsError):  # `sensitivities` meets it again, and reports it.
            require_feasible(other, *cases)
            for flank, errors in product(_flanks_to_solve(gear, other, likely), cases):
                if len(meshes) < KEPT_MESHES:
                    meshes.add(prepared_mesh(other, flank, errors, _same_worm(gear, other)))


def _variants(gear: Gear, error_cases: Sequence[Errors]) -> Iterator[_Variant]:
    yield from (_resized(gear, error_cases, key, DIMENSION_STEP) for key in DIMENSIONS)
    depths_um = {flank: relief_depths_um(gear, flank) for flank in Flank}
    if any(map(any, depths_um.values())):
        right, left = (Relief(*((1 + RELIEF_STEP) * depth for depth in depths_um[flank])) for flank in Flank)
        yield _Variant("relief", RELIEF_STEP, replace(gear, right_relief=right, left_relief=left), error_cases)
    if not all(errors.is_exact for errors in error_cases):
        yield _Variant("errors", ERROR_STEP, gear, [errors.scaled(1 + ERROR_STEP) for errors in error_cases])
    if gear.shaft:
        yield _Variant("deflection", -1.0, replace(gear, shaft=None), error_cases)


def _resized(gear: Gear, error_cases: Sequence[Errors], key: str, step: float) -> _Variant:
    geometry = replace(gear.geometry, **{key: (1 + step) * getattr(gear.geometry, key)})
    return _Variant(key, step, replace(gear, geometry=geometry), error_cases)


def _same_worm(gear: Gear, other: Gear) -> Geometry | None:
    """No dimension that is varied belongs to the worm, unless its thread is thinned to fit what a hob has cut."""
    return None if other.geometry == gear.geometry or gear.geometry.hob else gear.geometry


def _loses(gear: Gear, other: Gear, flank: Flank) -> bool:
    return working_share(other.geometry, flank) < (1 - FLANK_LOSS) * working_share(gear.geometry, flank)


def _flanks_to_solve(gear: Gear, other: Gear, governing: Flank) -> list[Flank]:
    both = other.geometry == gear.geometry or _loses(gear, other, governing.other)
    return [governing, governing.other] if both else [governing]


def cliff_warnings(found: Sequence[Sensitivity]) -> Iterator[Note]:
    """Warn of each dimension's worst step, which is a fall if there is one."""
    for key in DIMENSIONS:
        steep = [move for move in found if move.input == key and abs(move.torque_change) > CLIFF_CHANGE]
        if worst := min(steep, key=lambda move: move.torque_change, default=None):
            wording = "cliff_no_mesh" if worst.torque_change == -1 else "cliff"
            yield note(wording, key_name=key, step=100 * worst.change, percent=100 * worst.torque_change)


LOW_SHARE = 0.55  # of Goldfarb's estimate, which the published gears reach or come within 40% of
BLAMED_FACTOR = 1.5  # by which the torque must rise without a cause


def low_rating_causes(gear: Gear, mesh: AssessedMesh, rating: MeshRating, screening: Screening) -> Iterator[Note]:
    limits, usual_nm = rating.limits, rating.estimates.goldfarb_nm
    place = limits.governing_place
    share = working_share(gear.geometry, place.flank)
    undercut = share < UNDERCUT_BELOW_SHARE
    if not undercut and limits.allowable_torque_nm >= LOW_SHARE * usual_nm:
        return
    errors = next(errors for errors in mesh.error_cases if errors.name == place.error_case)
    on_fillets = any(check.criterion is Criterion.FILLET_CONTACT for check in mesh.checks)
    blamed = _blamed_error(gear, errors, place, screening)
    if undercut:
        yield note("low_by_undercut", flank=place.flank.value, percent=100 * share)
        if cure := undercut_cure(gear.geometry):
            distance_mm, module_mm = cure.center_distance_mm, cure.axial_module_mm
            yield note("undercut_cure", distance_mm=distance_mm, module_mm=module_mm, percent=100 * cure.working_share)
    if blamed:
        yield blamed
        yield note("cure_fillets" if on_fillets else "cure_errors")
    elif not undercut and limits.governed_by == "contact":
        yield note("low_by_edge", usual_nm=usual_nm, **_where(place))
    elif not undercut:
        yield note("low_by_root", usual_nm=usual_nm, member=place.member.value)


def _blamed_error(gear: Gear, errors: Errors, place: Place, screening: Screening) -> Note | None:
    """Return the one error without which the flank gains most, if the errors together are what holds it down."""
    if errors.is_exact:
        return None
    with_all_nm = screening.of_flank(gear, place.flank, [errors]).torque_nm
    exact_nm = screening.of_gear(gear, [NOMINAL]).torque_nm
    if exact_nm < BLAMED_FACTOR * with_all_nm:
        return None
    keys = [f"{kind}_um" for kind in ERROR_KINDS if getattr(errors, f"{kind}_um")]
    without = {key: replace(errors, **{key: 0.0}) for key in keys}  # type: ignore[arg-type]
    sizes_um = {key: getattr(errors, key) for key in keys}
    if errors.facets:
        without["facet_height_um"] = replace(errors, facets=None)
        sizes_um["facet_height_um"] = max(errors.facets.heights_um)
    key = max(without, key=lambda key: screening.of_flank(gear, place.flank, [without[key]]).torque_nm)
    return note(
        "low_by_errors",
        name=errors.name,
        key_name=key,
        size_um=sizes_um[key],
        exact_nm=float(f"{exact_nm:.2g}"),
        **_where(place),
    )


def _where(place: Place) -> dict[str, str]:
    return {"flank": place.flank.value, "lengthwise": place.length_name, "heightwise": place.height_name}
