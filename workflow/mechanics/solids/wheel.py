"""The wheel as a body: its teeth on a plain ring."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise

import numpy as np

from ..arrays import Flags, Floats
from ..spiroid.geometry.envelope import root_z_mm
from ..spiroid.geometry.gear import Flank
from .skin import Body, cartesian, fit_skin
from .tooth import Tooth, last_true

EVENT_STATIONS = 65
LEAST_SPAN_MM = 1e-3
FIRST_STEP_MODULES = 0.75
# The strips of a pitch: up the right side in its three parts, over the tip, down the left side, and over the root.
SIDES = {Flank.RIGHT: (0, 1, 2), Flank.LEFT: (6, 5, 4)}
TIP, ROOT = 3, 7
FIRST_KNOTS = (13, 5, 7, 4, 7, 5, 13, 4)
SLACK = (1, 4, 4, 1, 4, 4, 1, 1)  # nothing touches the undercut
# A side is level at the root and on the ledge, so heights grow from there as (v + start)².
ROOT_START, LEDGE_START = 0.007, 0.02


@lru_cache(maxsize=4)
def wheel_body(tooth: Tooth) -> Body:
    """Return the wheel as a body: patches fitted to `tooth`, repeated round a plain ring."""
    geometry = tooth.gear.geometry
    strips = _Strips(tooth)
    stations = [
        np.linspace(low, high, 4 + int((high - low) / (FIRST_STEP_MODULES * geometry.axial_module_mm)))
        for low, high in pairwise(strips.limits_mm)
    ]
    skin = fit_skin(
        strips.sample, stations, [np.linspace(0, 1, count) for count in FIRST_KNOTS], SLACK, geometry.wheel_teeth
    )
    back_z = geometry.wheel_root_z_mm - geometry.rim_mm
    blank = ((geometry.heel_radius_mm, back_z), (geometry.toe_radius_mm, back_z))
    return Body(skin, geometry.wheel_teeth, blank, np.eye(3), np.zeros(3))


class _Strips:
    def __init__(self, tooth: Tooth) -> None:
        self._tooth, self._geometry = tooth, tooth.gear.geometry
        self._known_levels: dict[float, Floats] = {}
        self.limits_mm = self._limits_mm()
        self._present = self._strips_at((self.limits_mm[1:] + self.limits_mm[:-1]) / 2)

    def sample(self, span: int, radius: Floats, shares: Sequence[Floats]) -> list[Floats | None]:
        """Return the points of each strip of a span, as a `Sampler` does."""
        # On the limit of a span, a strip has run out unless it goes on in the next.
        present = np.repeat(self._present[:, span, None], radius.size, axis=1)
        present[:, 0] &= self._present[:, max(span - 1, 0)]
        present[:, -1] &= self._present[:, min(span + 1, self.limits_mm.size - 2)]
        levels, column = self._levels_mm(radius), radius[:, None]
        top, root = levels[TIP + 1, :, None], root_z_mm(self._geometry, column)
        polar, z = {}, {}
        for flank, (lower, middle, upper) in SIDES.items():
            crease, ledge = levels[[1, 2] if flank is Flank.RIGHT else [6, 5]]
            ledge = np.where(present[upper], ledge, top[:, 0])
            crease = np.where(present[middle], crease, ledge)
            upward = {strip: shares[strip] if flank is Flank.RIGHT else 1 - shares[strip] for strip in SIDES[flank]}
            z[lower] = _away_from(levels[0], crease, upward[lower], ROOT_START)
            z[middle] = _away_from(ledge, crease, 1 - upward[middle], LEDGE_START)
            z[upper] = _away_from(ledge, top[:, 0], upward[upper], LEDGE_START)
            for strip in SIDES[flank]:
                if self._present[strip, span]:
                    polar[strip] = self._tooth.polar_rad(flank, column, z[strip])
            z[lower] = np.where(upward[lower] == 0, root, z[lower])

        right_top = polar[max(polar.keys() & SIDES[Flank.RIGHT])][:, -1:]
        for strip in polar.keys() & SIDES[Flank.LEFT]:
            polar[strip] = np.where(~present[TIP, :, None] & (z[strip] == top), right_top, polar[strip])
        left_top = polar[min(polar.keys() & SIDES[Flank.LEFT])][:, :1]
        left_foot, next_foot = polar[ROOT - 1][:, -1:], polar[0][:, :1] + self._geometry.pitch_rad
        polar[TIP], z[TIP] = right_top + (left_top - right_top) * shares[TIP], top
        polar[ROOT], z[ROOT] = left_foot + (next_foot - left_foot) * shares[ROOT], root
        return [
            cartesian(column, polar[strip], z[strip]) if is_there else None
            for strip, is_there in enumerate(self._present[:, span])
        ]

    def _levels_mm(self, radius: Floats) -> Floats:
        """The height at which each strip begins."""
        tooth = self._tooth
        new = np.array([each for each in radius if each not in self._known_levels])
        if new.size:
            foot, top = tooth.foot_z_mm(new), tooth.top_z_mm(new)
            right, left = (tooth.breaks_z_mm(flank, new, top) for flank in Flank)
            self._known_levels.update(zip(new, np.stack([foot, *right, top, top, *left[::-1], foot], 1), strict=True))
        return np.stack([self._known_levels[each] for each in radius], axis=1)

    def _strips_at(self, radius: Floats) -> Flags:
        levels = self._levels_mm(radius)
        present = levels != np.roll(levels, -1, axis=0)
        present[TIP], present[ROOT] = levels[TIP] == self._geometry.wheel_tip_z_mm, True
        return np.asarray(present)

    def _limits_mm(self) -> Floats:
        """Return the radii of toe and heel, and those between at which a strip or a chamfer begins or ends."""
        toe, heel = self._geometry.toe_radius_mm, self._geometry.heel_radius_mm
        radius = np.linspace(toe, heel, EVENT_STATIONS)
        present = self._strips_at(radius)
        strip, station = np.nonzero(present[:, 1:] != present[:, :-1])

        def is_absent(trials: Floats) -> Flags:
            found = self._strips_at(trials.ravel()).reshape(-1, *trials.shape)
            return np.asarray(~found[strip, :, np.arange(strip.size)].T)

        absent, there = (radius[station + present[strip, station + step]] for step in (0, 1))
        limits = [toe]
        for event in np.sort([*last_true(is_absent, absent, there), *self._tooth.chamfer_radii_mm]):
            if limits[-1] + LEAST_SPAN_MM < event < heel - LEAST_SPAN_MM:
                limits.append(event)
        return np.array([*limits, heel])


def _away_from(level: Floats, other: Floats, share: Floats, start: float) -> Floats:
    """Return heights from `level` to `other` that grow as a square and end exactly on both."""
    weight = share * (share + 2 * start) / (1 + 2 * start)
    return np.where(share == 1, other[:, None], level[:, None] + (other - level)[:, None] * weight)
