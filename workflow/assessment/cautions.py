"""The warnings of an assessment, and what each means for the verdict.

A known load or defect is no warning: it is a check. What remains is in one of the three tables here.
"""

from collections.abc import Iterable, Iterator, Sequence

from ...templates.messages import Note, note
from ..mechanics.solids.interference import uncovered_contact_mm, undercut_reached_mm
from ..mechanics.spiroid.geometry.gear import Flank
from ..mechanics.spiroid.geometry.modification import is_assumed
from ..mechanics.spiroid.rating.limits import Limits
from ..mechanics.spiroid.rating.load_case import LoadCase
from .checks import Check
from .mesh_checks import MeshDuties, contact_runs, permitted_peak_nm, rests_on_breakage
from .task import RatingInputs

# The verdict is `undecided` at any torque, for want of this input. These are printed unasked too.
OPEN_QUESTIONS = {
    "estimated_rating": "geometry",
    "measured_on_assumed": "flank",
    "measured_on_other": "flank",
    "measured_rough": "flank",
    "measured_far_from_edge": "flank",
    "short_thread": "thread",
    "thrust_not_carried": "thrust",
}
# A contact check that holds would not with half the gauge, or one that does not would with twice the gauge.
ON_HALF_GAUGE = ("verdict_on_half_gauge", "check_on_half_gauge")
ON_TWICE_GAUGE = ("verdict_on_twice_gauge", "check_on_twice_gauge")
# The method's own error, or a gear that is not made as assumed, could overturn the verdict.
# These are printed unasked, and stand in a protocol's conclusion.
RESERVATIONS = (
    "bending_near_limit",
    "breakage_near_limit",
    "check_not_converged",
    "not_converged",
    *ON_HALF_GAUGE,
    *ON_TWICE_GAUGE,
    "coarse_grid",
    "few_phases",
    "outside_evidence",
    "material_outside_evidence",
    "relief_unconfirmed",
    "bearings_unconfirmed",
    "teeth_too_thick",
    "ends_sharp",
    "ends_nearly_sharp",
    "long_thread",
    "peak_below_max",
    "estimate_range",
    "estimate_is_rough",
    "estimate_poor_guess",
    "measured_file",
)
# The checks, the verdict's reasons or `not_rated` already count these, or they do not bear on the declared duty.
INFORMATION = (
    "fails_on_assumed_relief",
    "worm_rubs",
    "no_error_case",
    "no_peak_torque",
    "no_max_torque",
    "input_stage_not_rated",
    "other_duties_not_rated",
    "heavy_undercut",
    "small_flank",
    "measured_beside",
    "creep_limit",
    "crushed_before_bending",
    "cliff",
    "cliff_no_mesh",
)
STRESS_ERROR = 0.15  # how closely root stress and collapse load are held against finite elements
LARGE_UNCERTAINTY = 0.05


def reservations(warnings: Iterable[Note]) -> tuple[Note, ...]:
    """Return the warnings that could overturn a verdict. One that no table has counts, so that none is lost."""
    return tuple(each for each in warnings if each.key not in INFORMATION)


def open_questions(task: RatingInputs) -> Iterator[Note]:
    yield from (each for each in task.warnings if each.key in OPEN_QUESTIONS)
    if task.parts and task.parts.shaft and (contact_mm := uncovered_contact_mm(task.gear, task.parts.shaft)):
        yield note("short_thread", from_mm=contact_mm[0], to_mm=contact_mm[1])


def check_warnings(
    task: RatingInputs, cases: Sequence[LoadCase], carried: MeshDuties, checks: Sequence[Check]
) -> Iterator[Note]:
    gear, max_nm, peak_nm = task.gear, task.duty.max_torque_nm, task.duty.peak_torque_nm
    failed = [check.flank for check in checks if check.is_contact and not check.passed and check.flank]
    if any(is_assumed(gear.relief(flank)) for flank in failed):
        yield note("fails_on_assumed_relief")
    elastic = [check for check in checks if check.criterion.is_bending and not rests_on_breakage(gear, check)]
    if any(_is_near(check.utilisation) for check in elastic):
        yield note("bending_near_limit", percent=100 * STRESS_ERROR)
    if peak_nm and _is_near(max((carried[each].peak_torque_nm or 0) / permitted_peak_nm(gear, each) for each in Flank)):
        yield note("breakage_near_limit", percent=100 * STRESS_ERROR)
    if task.parts and task.parts.shaft and (undercut_mm := undercut_reached_mm(gear, task.parts.shaft)):
        yield note("long_thread", from_mm=undercut_mm)
    if max_nm is None:
        if peak_nm is None:
            yield note("no_max_torque")
        return
    if peak_nm is None:
        yield note("no_peak_torque")
    elif peak_nm < max_nm:
        yield note("peak_below_max", peak_nm=peak_nm, max_nm=max_nm)
    changes = [
        found.change
        for level in task.duty.torques_nm
        for case, _ in contact_runs(cases, carried, level)
        if (found := case.refinement) and found.change and not found.stands_still
    ]
    if changes:
        yield note("check_not_converged", percent=100 * max(changes))


def limit_warnings(limits: Limits) -> Iterator[Note]:
    if limits.creep_wp_um is not None:
        yield note("creep_limit", wp_um=limits.creep_wp_um)
    uncertainty = limits.numerical_uncertainty
    if uncertainty is not None and (not limits.converged or uncertainty > LARGE_UNCERTAINTY):
        yield note("not_converged", percent=100 * uncertainty)
    if limits.crushed_before_bending:
        yield note("crushed_before_bending")


def _is_near(utilisation: float) -> bool:
    return abs(utilisation - 1) <= STRESS_ERROR
