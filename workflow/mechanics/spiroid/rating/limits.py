"""The torques at which w_p and the root stress reach their limits, over a set of load cases."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from ..geometry.gear import Flank
from ..loading.place import Place
from .duty import Duty
from .estimates import gear_estimates
from .load_case import Indentation, LoadCase, critical_cases, refined_critical_cases
from .torque_search import FIGURE_TOLERANCE, limit_torque_nm, lowest_limit

WP_EXPONENT, STRESS_EXPONENT = 1.4, 0.85  # where the searches start: how the two figures grow with the torque
# How near w_p is to its limit where the cells are refined, and where the search takes its last step untried.
ROUGH, CLOSE = 0.08, 0.025
NEAR_START = 0.04  # of the torque


@dataclass(frozen=True)
class Limits:
    allowable_torque_nm: float
    contact_limit_nm: float
    bending_limit_nm: float
    governed_by: str  # contact or bending
    flank: Flank
    error_case: str
    contact_place: Place
    bending_place: Place
    numerical_uncertainty: float | None  # of the contact limit, as a share; None if the grid was not refined
    converged: bool | None
    creep_wp_um: float | None  # w_p at the contact limit, if that is where run-in ceases to settle
    crushed_before_bending: bool

    @property
    def governing_place(self) -> Place:
        return self.contact_place if self.governed_by == "contact" else self.bending_place


@dataclass(frozen=True, eq=False)
class ContactLimit:
    torque_nm: float
    indentation: Indentation
    uncertainty: float | None = None  # what the last step of refinement moved the torque by, as a share
    converged: bool | None = None


def _start_torque_nm(cases: Sequence[LoadCase], duty: Duty) -> float:
    """Return the declared torque, whose solutions the checks share, or Goldfarb's estimate if it is absurd."""
    typical_nm, declared_nm = gear_estimates(cases[0].loading.gear.geometry).goldfarb_nm, duty.max_torque_nm
    return declared_nm if declared_nm and 0.1 < declared_nm / typical_nm < 10 else typical_nm


def mesh_limits(cases: Sequence[LoadCase], duty: Duty) -> Limits:
    """Return the largest running torques on the wheel at which contact and bending hold in all `cases`."""
    start_nm = _start_torque_nm(cases, duty)
    contact, (bending_nm, case) = contact_limit(cases, duty.wp_limit_um, start_nm), bending_limit(cases, start_nm)
    contact_place = contact.indentation.place
    bending_place = case.root_stress(bending_nm, case.weaker_member(bending_nm))[1]
    by_contact = contact.torque_nm <= bending_nm
    place = contact_place if by_contact else bending_place
    return Limits(
        allowable_torque_nm=min(contact.torque_nm, bending_nm),
        contact_limit_nm=contact.torque_nm,
        bending_limit_nm=bending_nm,
        governed_by="contact" if by_contact else "bending",
        flank=place.flank,
        error_case=place.error_case,
        contact_place=contact_place,
        bending_place=bending_place,
        numerical_uncertainty=contact.uncertainty,
        converged=contact.converged,
        creep_wp_um=wp_um if (wp_um := contact.indentation.wp_um) < 0.95 * duty.wp_limit_um - 0.3 else None,
        crushed_before_bending=case.bending_utilisation(bending_nm, case.weaker_member(bending_nm)) < 0.95,
    )


def contact_limit(cases: Sequence[LoadCase], limit_um: float, start_nm: float) -> ContactLimit:
    """Return the torque at which w_p after run-in reaches `limit_um`: found roughly, then on refined cells."""

    def utilisation(case: LoadCase, torque_nm: float) -> float:
        return case.contact_utilisation(torque_nm, limit_um)

    def from_refined(torque_nm: float) -> ContactLimit:
        exponent = wp_exponent(critical_cases(cases, torque_nm, limit_um)[0], torque_nm)
        refined = refined_critical_cases(cases, torque_nm, limit_um)
        found_nm, case = lowest_limit(refined, utilisation, torque_nm, exponent, CLOSE)
        indentation, steps = case.nearest_indentation(found_nm, limit_um), case.refinement
        if steps is None or steps.change is None:
            return ContactLimit(found_nm, indentation)
        return ContactLimit(found_nm, indentation, (steps.change + FIGURE_TOLERANCE) / exponent, steps.stands_still)

    def deepest(torque_nm: float) -> float:
        """The largest utilisation, or 1 where it is near enough to end the rough search."""
        found = max(utilisation(case, torque_nm) for case in critical_cases(cases, torque_nm, limit_um))
        return 1.0 if abs(found - 1) <= ROUGH else found

    if deepest(start_nm) == 1:
        return from_refined(start_nm)
    exponent = wp_exponent(critical_cases(cases, start_nm, limit_um)[0], start_nm)
    found = from_refined(limit_torque_nm(deepest, start_nm, exponent, 2 * ROUGH))
    # Near the declared torque the cells of its check decide, so that the limit and the check cannot disagree.
    near = from_refined(start_nm) if abs(found.torque_nm / start_nm - 1) < NEAR_START else found
    return found if near.converged is None else near  # Cells that were not refined overrule none that were.


def bending_limit(cases: Sequence[LoadCase], start_nm: float) -> tuple[float, LoadCase]:
    """Return the least torque in N·m at which a root stress reaches its limit, and the case in which it does."""
    return lowest_limit(
        cases,
        lambda case, torque: case.bending_utilisation(torque, case.weaker_member(torque)),
        start_nm,
        STRESS_EXPONENT,
    )


def wp_exponent(case: LoadCase, torque_nm: float, scale: float = 1.0) -> float:
    """Return the power of the torque with which the first pass's w_p grows, over the gauge times `scale`."""
    below, at = (case.first_pass_wp_um(share * torque_nm, scale) for share in (0.9, 1))
    return min(max(math.log(at / below) / -math.log(0.9), 0.2), 8.0) if 0 < below < at < math.inf else WP_EXPONENT
