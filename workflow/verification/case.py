"""The flank, errors, torque and phase that are verified: those that govern, where the user does not name them."""

from collections.abc import Mapping
from dataclasses import dataclass

from ..assessment.error_cases import fitting_errors, own_cases
from ..assessment.models.inputs import chosen_errors
from ..assessment.task import RatingInputs
from ..errors import InputError
from ..mechanics.errors import require_within
from ..mechanics.spiroid.geometry.feasibility import require_feasible, require_torque
from ..mechanics.spiroid.geometry.gear import Errors, Facets, Flank
from ..mechanics.spiroid.loading.loads import Loading, PhaseLoad
from ..mechanics.spiroid.loading.patches import describe_phase
from ..mechanics.spiroid.rating.limits import mesh_limits
from ..mechanics.spiroid.rating.load_case import load_cases


@dataclass(frozen=True, eq=False)
class Case:
    loading: Loading
    torque_nm: float
    allowable_torque_nm: float  # of this flank with these errors
    governed_by: str
    is_typical: bool  # the errors stand in for the gear's own
    yielding: PhaseLoad
    elastic: PhaseLoad


def governing_case(
    inputs: RatingInputs,
    designation: str,
    torque_nm: float | None,
    flank: Flank | None,
    error_case: str | None,
    errors_um: Mapping[str, float] | None,
    facets: Facets | None,
    phase: float | None,
) -> Case:
    """Return the load case with the lowest allowable torque, among those that the verdict counts and the user allows.

    Its phase is that of the deepest w_p, or of the highest root stress if bending governs.
    """
    if torque_nm is not None:
        require_torque(torque_nm, "torque_nm")
    if phase is not None:
        require_within("phase", phase, 0, 1)
    require_feasible(inputs.gear)
    own = own_cases(inputs)
    typical = fitting_errors(inputs.gear, inputs.typical_errors, own)
    chosen: tuple[Errors, ...] = (*own, *typical)
    if error_case or errors_um or facets:
        chosen = (chosen_errors(inputs, designation, error_case, errors_um, facets, typical),)
    cases = [each for each in load_cases(inputs.gear, chosen, inputs.settings) if flank in (None, each.mesh.flank)]
    limits = mesh_limits(cases, inputs.duty)
    case = next(each for each in cases if (each.mesh.flank, each.mesh.errors.name) == (limits.flank, limits.error_case))
    torque_nm = torque_nm or limits.allowable_torque_nm

    def severity(load: PhaseLoad) -> tuple[float, float]:
        patches = describe_phase(case.mesh, load, None, torque_nm).patches
        deepest_um = max(each.max_wp_um for each in patches) if limits.governed_by == "contact" else 0.0
        return deepest_um, max(max(each.root_stress_mpa, each.thread_root_stress_mpa) for each in patches)

    if phase is None:
        yielding = max(case.first_pass(torque_nm) or (), key=severity, default=None)
    else:
        yielding = case.loading.solve(phase, torque_nm)
    elastic = case.loading.solve(yielding.phase, torque_nm, elastic=True) if yielding else None
    if not yielding or not elastic:
        raise InputError("the gear is crushed at {torque_nm:g} N·m", torque_nm=torque_nm)
    is_typical = case.mesh.errors in typical
    return Case(case.loading, torque_nm, limits.allowable_torque_nm, limits.governed_by, is_typical, yielding, elastic)
