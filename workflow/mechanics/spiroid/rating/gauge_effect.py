"""What the assumed gauge does to the contact limit, estimated from the imprints that are solved already."""

from collections.abc import Sequence
from dataclasses import dataclass

from ..loading.loads import Loading
from ..loading.settings import Grid
from .limits import WP_EXPONENT, Limits, wp_exponent
from .load_case import LoadCase

HALF, TWICE = 0.5, 2.0


@dataclass(frozen=True)
class GaugeEffect:
    """The contact limit with other gauges. Both torques are estimates."""

    gauge_mm: float
    half_gauge_limit_nm: float
    twice_gauge_limit_nm: float


def resolves_half_gauge(case: LoadCase) -> bool:
    """The coarse grid's smallest cells are as large as the gauge, so it would read no more with a smaller one."""
    return case.loading.settings.grid is not Grid.COARSE


def gauge_effect(cases: Sequence[LoadCase], limits: Limits, limit_um: float) -> GaugeEffect | None:
    """Return the contact limit with half and twice the gauge. The `cases` must still hold the search for `limits`."""
    rated_nm = limits.contact_limit_nm
    near = [(case, found) for case in cases if (found := case.solved_near(rated_nm, limit_um))]
    if not near or not resolves_half_gauge(cases[0]):
        return None
    # A solution starts from the one before, so the rating's own loadings are left as they are.
    apart = {
        case: LoadCase(Loading(own.gear, own.flank, own.errors, own.settings, own.mesh))
        for case, own in ((case, case.loading) for case, _ in near)
    }

    def limit_nm(scale: float) -> float:
        readings = [(solved.gauged_um(nm, limit_um, None, scale), nm, case) for case, (solved, nm) in near]
        wp_um, torque_nm, case = max(readings, key=lambda each: each[0] / each[1] ** WP_EXPONENT)
        return float(torque_nm * (limit_um / wp_um) ** (1 / wp_exponent(apart[case], rated_nm, scale)))

    # No gauge stops a flank from creeping.
    twice_nm = max(limit_nm(TWICE), rated_nm) if limits.creep_wp_um is None else rated_nm
    return GaugeEffect(cases[0].loading.gear.geometry.gauge_mm, min(limit_nm(HALF), rated_nm), twice_nm)
