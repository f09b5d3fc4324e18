"""What a protocol shows beside a rating: the load on each flank, and w_p against torque."""

import math
from dataclasses import dataclass

from spiroid.workflow.mechanics.spiroid.distribution import Distribution, load_distribution
from spiroid.workflow.mechanics.spiroid.gear import Flank, Gear
from spiroid.workflow.mechanics.spiroid.load_case import LoadCase
from spiroid.workflow.mechanics.spiroid.rating import Rating, load_cases
from spiroid.workflow.mechanics.spiroid.settings import Settings

CURVE_SHARES = (0.25, 0.5, 0.75, 1.0, 1.25)  # of the contact limit


@dataclass(frozen=True)
class WpCurve:
    flank: Flank
    error_case: str
    torque_nm: tuple[float, ...]
    first_pass_wp_um: tuple[float, ...]
    accumulated_wp_um: tuple[float, ...]
    settled: tuple[bool, ...]  # where not, the accumulated value is a lower bound


@dataclass(frozen=True)
class Evidence:
    torque_nm: float  # of the distributions: the declared maximum or, if none is or it crushes the gear, the allowable
    distributions: tuple[Distribution, ...]  # right, then left, each run in and in its worst error case
    curves: tuple[WpCurve, ...]  # one for each flank and error case


def gather_evidence(gear: Gear, rating: Rating, settings: Settings) -> Evidence:
    cases, limit_um = load_cases(gear, rating.error_cases, settings), rating.wp_limit_um
    torque_nm = rating.max_torque_nm or rating.allowable_torque_nm
    if any(math.isinf(case.wear(torque_nm, limit_um).wp_um) for case in cases):
        torque_nm = rating.allowable_torque_nm
    distributions = []
    for flank in Flank:
        worst = max(
            (case for case in cases if case.mesh.flank is flank), key=lambda case: case.wear(torque_nm, limit_um).wp_um
        )
        distributions.append(
            load_distribution(
                gear, flank, torque_nm, worst.loading.errors, settings, with_run_in=True, wp_limit_um=limit_um
            )
        )
    torques_nm = sorted({torque_nm, *(share * rating.contact_limit_nm for share in CURVE_SHARES)})
    return Evidence(torque_nm, tuple(distributions), tuple(_curve(case, torques_nm, limit_um) for case in cases))


def _curve(case: LoadCase, torques_nm: list[float], limit_um: float) -> WpCurve:
    wears = {torque: wear for torque in torques_nm if math.isfinite((wear := case.wear(torque, limit_um)).wp_um)}
    return WpCurve(
        flank=case.mesh.flank,
        error_case=case.loading.errors.name,
        torque_nm=(0.0, *wears),
        first_pass_wp_um=(0.0, *(wear.first_pass_wp_um for wear in wears.values())),
        accumulated_wp_um=(0.0, *(wear.wp_um for wear in wears.values())),
        settled=(True, *(wear.settled for wear in wears.values())),
    )
