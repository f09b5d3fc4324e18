"""What a tighter tolerance or a larger wheel would gain. These are estimates by screening, not ratings."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from itertools import product

import numpy as np

from ..mechanics.arrays import Floats
from ..mechanics.design.effort import RunBatch
from ..mechanics.design.screening import CONTACT_UTILISATIONS, case_utilisations, loading_of
from ..mechanics.errors import MechanicsError
from ..mechanics.spiroid.geometry.gear import Flank, Gear
from ..mechanics.spiroid.loading.loads import Loading
from ..mechanics.spiroid.loading.settings import Grid, Settings
from ..mechanics.spiroid.rating.duty import Duty
from ..mechanics.spiroid.rating.torque_search import lowest_limit
from ..mechanics.tolerances.bands import ErrorBands

SIZE_SHARES = (0.9, 0.95, 1.0, 1.05, 1.1, 1.2)
CLOSE = 0.005  # to its limit, from where a utilisation is extrapolated
FIRST_POWER = 0.6  # of the torque; the utilisation of a loaded edge grows more slowly than that of a root


@dataclass(frozen=True)
class ToleranceCost:
    """The gains are shares of the torque, with this tolerance halved and the gear as it is."""

    kind: str
    low_um: float
    high_um: float
    contact_gain: float  # of the flanks' limit on w_p
    gain: float  # of the mesh's limit, which the roots may then set


@dataclass(frozen=True)
class SizeStep:
    wheel_outer_diameter_mm: float
    rated_torque_nm: float
    estimated: bool


def tolerance_costs(gear: Gear, bands: ErrorBands, duty: Duty, run: RunBatch) -> tuple[ToleranceCost, ...]:
    """Return what halving each tolerance would gain, the costliest first."""
    loose = [each for each in bands.tolerances if each.width_um]
    if not loose:
        return ()
    variants = [bands, *(bands.halved(each.kind) for each in loose)]
    whole, *halved = run(screened_limits_nm, {at: (gear, each, duty, 1.0) for at, each in enumerate(variants)}).values()
    costs = [
        ToleranceCost(each.kind, each.low_um, each.high_um, *np.round(np.divide(found, whole) - 1, 3).tolist())
        for each, found in zip(loose, halved, strict=True)
        if whole and found
    ]
    return tuple(sorted(costs, key=lambda each: -each.contact_gain))


def torque_by_diameter(
    gear: Gear, bands_at: Callable[[float], ErrorBands], duty: Duty, rated_nm: float, run: RunBatch
) -> tuple[SizeStep, ...]:
    """Estimate the rated torque of the same gear in other sizes. `bands_at` gives the errors of a wheel's diameter.

    A gear s times as large is this one with its errors and limits on w_p divided by s, and carries s³ times as much.
    """
    own_mm = gear.geometry.wheel_outer_diameter_mm
    scales = {
        mm: mm / own_mm for mm in (own_mm if share == 1 else float(round(share * own_mm)) for share in SIZE_SHARES)
    }
    tasks = {mm: (gear, bands_at(mm).scaled(1 / scale), duty, 1 / scale) for mm, scale in scales.items()}
    limits_nm = {mm: found[1] for mm, found in run(screened_limits_nm, tasks).items() if found}
    if own_mm not in limits_nm:
        return ()
    # The parts grow with the gear, so no size carries more for its volume than the smaller ones.
    shares = {mm: scales[mm] ** 3 * min(limit_nm / limits_nm[own_mm], 1) for mm, limit_nm in limits_nm.items()}
    return tuple(SizeStep(mm, share * rated_nm, mm != own_mm) for mm, share in shares.items())


def screened_limits_nm(gear: Gear, bands: ErrorBands, duty: Duty, wp_share: float = 1.0) -> tuple[float, float] | None:
    """Return the maximum torque that w_p allows, and that which the whole mesh does; None if they cannot be found.

    A peak keeps its proportion, and only `wp_share` of the limits on w_p may be used.
    """
    assert duty.max_torque_nm
    start_nm, contact = duty.max_torque_nm, CONTACT_UTILISATIONS * len(duty.torques_nm)

    @cache
    def used(loading: Loading, torque_nm: float) -> Floats:
        return case_utilisations(loading, duty.scaled(torque_nm / start_nm), wp_share)

    def limit_nm(columns: slice) -> float:
        return lowest_limit(loadings, lambda *case: float(used(*case)[columns].max()), start_nm, FIRST_POWER, CLOSE)[0]

    try:
        cases = product(Flank, bands.nearest)
        loadings = [loading_of(gear, *case, Settings(Grid.COARSE)) for case in cases]
        contact_nm = limit_nm(slice(contact))
        return contact_nm, min(contact_nm, limit_nm(slice(contact, None)))
    except MechanicsError:
        return None
