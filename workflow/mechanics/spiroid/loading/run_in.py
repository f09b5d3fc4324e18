"""Run-in (Sannikov 2020): solve every phase, press its w_p into the flank, and repeat until nothing changes."""

import math
from dataclasses import dataclass
from enum import StrEnum
from itertools import chain

import numpy as np

from ...arrays import Floats
from .loads import Loading, PhaseLoad, RunInPass, pressed_in_mm
from .mesh import Mesh

MAX_PASSES = 100
SETTLED_UM = 0.2  # what all later passes together may still add, anywhere on the flank
SETTLED_TORQUE_SHARE = 1e-3
TREND_PASSES = 3
# Far over its limit a flank has failed whether or not it settles, so it gets fewer passes.
HOPELESS_FACTOR, HOPELESS_PASSES = 1.25, 30


class Outcome(StrEnum):
    SETTLES = "settles"
    CREEPS = "creeps"  # past the limit in a later pass, or without settling
    OVER_AT_ONCE = "over_at_once"
    CRUSHED = "crushed"


def gauge_um(mesh: Mesh, imprint_mm: Floats, scale: float = 1.0) -> tuple[float, int]:
    """Return w_p of an imprint, which is its largest mean over the gauge times `scale`, and the cell where it lies."""
    peak_mm, cell = mesh.gauge(imprint_mm, scale=scale)
    return 1000 * peak_mm, cell


@dataclass(frozen=True, eq=False)
class RunIn:
    first_pass: list[PhaseLoad]  # at the peak torque, in that duty; empty if crushed
    last_pass: list[PhaseLoad]
    imprint_mm: Floats  # what has been pressed into each cell
    history_um: tuple[float, ...]  # accumulated w_p after each pass
    cell: int
    settled: bool
    crushed: bool

    @property
    def wp_um(self) -> float:
        return math.inf if self.crushed else self.history_um[-1]

    def outcome(self, limit_um: float) -> Outcome:
        """Return how the run-in ends against this limit on w_p."""
        if self.crushed:
            return Outcome.CRUSHED
        if self.history_um[0] > limit_um:
            return Outcome.OVER_AT_ONCE
        return Outcome.SETTLES if self.settled and self.wp_um <= limit_um else Outcome.CREEPS


def _worst_phase(mesh: Mesh, loads: list[PhaseLoad]) -> PhaseLoad:
    """Return the phase that leaves the largest w_p."""
    return max(loads, key=lambda load: gauge_um(mesh, pressed_in_mm(mesh, [load]))[0])


def run_in(
    loading: Loading, torque_nm: float, peak_torque_nm: float | None = None, limit_um: float = math.inf
) -> RunIn:
    """Return the run-in at `torque_nm`, after any peak torque has acted once in its worst phase.

    A flank that is far over `limit_um` is given fewer passes.
    """
    mesh = loading.mesh
    first = loading.solve_all(peak_torque_nm or torque_nm)
    if not first:
        return RunIn([], [], np.zeros(mesh.size), (), 0, settled=False, crushed=True)
    imprint = pressed_in_mm(mesh, [_worst_phase(mesh, first)] if peak_torque_nm else first)
    torques = [load.most_torque_nmm for load in first]
    history_um: list[float] = []
    growth_um: list[float] = []
    before, cell = RunInPass(np.zeros(mesh.size), np.full(len(first), np.inf), list), 0
    for rolled in chain([RunInPass(imprint, np.array(torques), lambda: first)], loading.roll(torque_nm, imprint)):
        growth_um.append(1000 * float((rolled.imprint_mm - before.imprint_mm).max()))
        wp_um, cell = gauge_um(mesh, rolled.imprint_mm)
        history_um.append(wp_um)
        swing = np.abs(rolled.most_torques_nmm - before.most_torques_nmm).max() / rolled.most_torques_nmm.max()
        heavier_to_come = len(history_um) == 1 and peak_torque_nm and torque_nm > peak_torque_nm
        untouched = growth_um[-1] == 0 and not heavier_to_come
        settled = untouched or bool(swing <= SETTLED_TORQUE_SHARE and _still_to_come_um(growth_um) <= SETTLED_UM)
        if settled or len(history_um) >= (HOPELESS_PASSES if wp_um > HOPELESS_FACTOR * limit_um else MAX_PASSES):
            return RunIn(first, rolled.loads(), rolled.imprint_mm, tuple(history_um), cell, settled, crushed=False)
        before = rolled
    return RunIn(first, [], before.imprint_mm, tuple(history_um), cell, settled=False, crushed=True)


def _still_to_come_um(growth_um: list[float]) -> float:
    """Return what later passes would add, as a geometric series; small steps alone do not prove an end."""
    if growth_um[-1] < SETTLED_UM / MAX_PASSES / 10:
        return 0.0
    if len(growth_um) <= TREND_PASSES + 1:
        return math.inf
    # The steps shrink ever more slowly, so the last one counts if it is the slower.
    ratio = max(float((growth_um[-1] / growth_um[-1 - back]) ** (1 / back)) for back in (1, TREND_PASSES))
    return growth_um[-1] * ratio / (1 - ratio) if ratio < 1 else math.inf
