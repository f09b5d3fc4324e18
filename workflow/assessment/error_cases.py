"""The error cases that stand in for a gear's own: typical errors, and the worst signs within its tolerances."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import product

import numpy as np

from ..mechanics.design.screening import CONTACT_UTILISATIONS, Screening, flank_utilisations, forget_meshes
from ..mechanics.errors import MechanicsError
from ..mechanics.spiroid.geometry.feasibility import require_feasible, require_small
from ..mechanics.spiroid.geometry.gear import NOMINAL, Errors, Flank, Gear
from ..mechanics.spiroid.geometry.hob_limits import clearance_taken_um
from ..mechanics.spiroid.loading.settings import Grid, Settings
from ..mechanics.spiroid.rating.duty import Duty
from ..mechanics.threads import side_by_side
from ..mechanics.tolerances.tolerance import Tolerance, corner
from .task import RatingInputs

MOST_CORNERS = 8


def own_cases(task: RatingInputs) -> tuple[Errors, ...]:
    """Return the exact gear, its stored error cases and the worst that its tolerances allow."""
    corners = _worst_corners(task.gear, task.tolerances, task.duty.wp_limit_um) if task.tolerances else ()
    return NOMINAL, *task.error_cases, *corners


def fitting_errors(gear: Gear, typical: Sequence[Errors], own: Sequence[Errors]) -> tuple[Errors, ...]:
    """Return the typical errors that the gear's own cases lack. Any that would jam it are halved until they fit."""

    def fitting(errors: Errors) -> Errors:
        try:
            require_small(gear.geometry, errors)
        except MechanicsError:
            return fitting(errors.scaled(0.5))
        return errors

    known, names = {replace(errors, name="") for errors in own}, {errors.name for errors in own}
    added = (fitting(errors) for errors in typical if replace(errors, name="") not in known)
    return tuple(
        replace(errors, name=f"{errors.name} (typical)") if errors.name in names else errors for errors in added
    )


@lru_cache(maxsize=16)
def _worst_corners(gear: Gear, tolerances: tuple[Tolerance, ...], wp_limit_um: float) -> tuple[Errors, ...]:
    """Combine the errors at their limits. Of more than MOST_CORNERS, keep those that screening finds worst.

    The choice does not depend on the torques, so the checks at any duty and the rated torque have the same cases.
    """
    kinds, ends_um = [each.kind for each in tolerances], (dict.fromkeys((x.low_um, x.high_um)) for x in tolerances)
    corners = [corner(dict(zip(kinds, sizes_um, strict=True))) for sizes_um in product(*ends_um) if any(sizes_um)]
    require_feasible(gear, *corners)
    if len(corners) <= MOST_CORNERS:
        return tuple(corners)
    deepest = max(corners, key=lambda errors: clearance_taken_um(gear.geometry, errors))
    return tuple(dict.fromkeys((deepest, *worst_first(gear, corners, wp_limit_um))))[:MOST_CORNERS]


def worst_first(gear: Gear, corners: Sequence[Errors], wp_limit_um: float) -> Iterator[Errors]:
    """Yield the worst corner for w_p and for root stress on each flank, then the four next worst, and so on."""

    def ranking(flank: Flank) -> list[list[Errors]]:
        """Rank the corners, worst first, by w_p and by root stress, at about the torque that the worst allows."""
        duty = Duty(
            Screening(wp_limit_um).of_flank(gear, flank, [corners[0], corners[-1]]).torque_nm, None, wp_limit_um
        )
        loads = [flank_utilisations(gear, flank, [errors], duty, Settings(Grid.COARSE)) for errors in corners]
        by_kind = np.split(np.array(loads), [CONTACT_UTILISATIONS], axis=1)
        return [[corners[at] for at in np.argsort(-each.max(axis=1), kind="stable")] for each in by_kind]

    rankings = [each for both in side_by_side(ranking, Flank) for each in both]
    forget_meshes()  # The rating that follows needs the memory.
    return (errors for rank in zip(*rankings, strict=True) for errors in rank)
