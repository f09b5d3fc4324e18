"""The wheel flank as the envelope of the hob: at each (r, z), the deepest cut over all the hob's positions."""

import math
from dataclasses import dataclass, replace

import numpy as np

from ...arrays import Floats, Table
from ...compiling import ahead, compiled
from .gear import Flank, Geometry
from .thread import Form, Thread, at_points, hob_as_worm, hob_mounting, in_own_axes, level_at, slopes_at

# Shares of the way through the hob. The scan is densest at its ends, where the rounded tip passes.
SCAN = (1 - np.cos(np.linspace(0, np.pi, 33))) / 2
SETTLED_MM, MOST_STEPS = 1e-9, 60  # in the search for a summit, where five steps are usual
TILT_STEPS = 4


@dataclass(frozen=True)
class Envelope:
    level_mm: Floats  # H*, the largest level that the hob reaches at the point
    cut_angle_rad: Floats  # g*, the polar angle at which it does
    hob_radius_mm: Floats  # rho of the hob point that cuts
    hob_angle_rad: Floats  # theta of that point
    polar_angle_rad: Floats  # psi, where the flank stands on the wheel


def envelope(geometry: Geometry, flank: Flank, radius_mm: Floats, z_mm: Floats) -> Envelope:
    """Return the conjugate flank, which a hob like the worm cuts, at these radii and heights. The arrays broadcast."""
    return _swept(Thread(geometry, flank, is_hob=True), radius_mm, z_mm)


def hob_envelope(geometry: Geometry, flank: Flank, radius_mm: Floats, z_mm: Floats) -> Envelope:
    """Return the flank that the gear's own hob cuts, in the worm's scale of levels and turned by an arbitrary angle."""
    tool, mounting = hob_as_worm(geometry), hob_mounting(geometry)
    hob = Thread(tool, flank, is_hob=True, mounting=mounting)
    cut = _swept(hob, radius_mm, np.maximum(z_mm, root_z_mm(geometry, radius_mm)))
    polar = cut.polar_angle_rad + mounting.pivot_x_mm * (1 / geometry.wheel_screw_mm - 1 / tool.wheel_screw_mm)
    return replace(cut, level_mm=flank.sign * geometry.wheel_screw_mm * polar, polar_angle_rad=polar)


def root_z_mm(geometry: Geometry, radius_mm: Floats) -> Floats:
    """Return the z of the root between the teeth at these radii. A tilted hob cuts it deeper at one end."""
    if not (geometry.hob and geometry.hob.tilt_deg):
        return geometry.wheel_root_z_mm + np.zeros_like(radius_mm)
    tool, mounting = hob_as_worm(geometry), hob_mounting(geometry)
    past_pivot = np.sqrt(radius_mm**2 - tool.center_distance_mm**2) - mounting.pivot_x_mm
    lowest = mounting.lift_mm + tool.wheel_root_z_mm / math.cos(mounting.tilt_rad)
    return np.asarray(lowest - past_pivot * math.tan(mounting.tilt_rad))


def _swept(hob: Thread, radius_mm: Floats, z_mm: Floats) -> Envelope:
    tip_mm, tilt_steps = float(-hob.geometry.wheel_root_z_mm), TILT_STEPS if hob.mounting else 0
    level, angle, rho, theta = at_points(_deepest_cuts, (hob.form, tip_mm, tilt_steps), radius_mm, z_mm)
    return Envelope(level, angle, rho, theta, hob.flank.sign * level / hob.geometry.wheel_screw_mm)


@ahead
@compiled
def _deepest_cuts(hob: tuple[Form, float, int], points: Table) -> Floats:
    """Return H*, g*, ρ and θ of each point, which is carried through the hob by its y to save trigonometry."""
    form, tip_mm, tilt_steps = hob
    found, rates = np.empty((4, points.shape[1])), np.empty(SCAN.size)
    for at in range(points.shape[1]):
        radius, z = points[0, at], points[1, at]
        first = _end_of_hob(form, tip_mm, tilt_steps, radius, z, -1.0)
        span = _end_of_hob(form, tip_mm, tilt_steps, radius, z, 1.0) - first
        for step in range(SCAN.size):
            rates[step] = _rate(form, radius, first + span * SCAN[step], z)
        # Near an undercut two maxima compete, and only their exact heights can tell which one wins.
        found[0, at] = found[1, at] = found[2, at] = found[3, at] = math.nan
        for step in range(SCAN.size + 1):
            before, after = max(step - 1, 0), min(step, SCAN.size - 1)
            if (step == 0 or rates[before] > 0) and (step == SCAN.size or rates[after] <= 0):
                ends = first + span * SCAN[before], first + span * SCAN[after]
                y = _summit(form, radius, z, ends, (rates[before], rates[after]))
                angle = math.asin(min(max(y / radius, -1.0), 1.0))
                x, aside, below = in_own_axes(form, _x_mm(radius, y), y, z)
                level = level_at(form, x, aside, below, angle)
                if not level <= found[0, at]:
                    found[0, at], found[1, at] = level, angle
                    found[2, at], found[3, at] = math.sqrt(aside**2 + below**2), math.atan2(aside, -below)
    return found


@compiled
def _x_mm(radius: float, y: float) -> float:
    return math.sqrt(max(radius * radius - y * y, 0.0))


@compiled
def _rate(form: Form, radius: float, y: float, z: float) -> float:
    return slopes_at(form, _x_mm(radius, y), y, z)[3]


@compiled
def _end_of_hob(form: Form, tip_mm: float, tilt_steps: int, radius: float, z: float, side: float) -> float:
    """The y at which the point enters or leaves. How far it lies below a tilted axis depends a little on that."""
    below = tip_mm if tilt_steps else z
    for _ in range(tilt_steps + 1):
        y = min(max(form.distance_mm + side * _x_mm(tip_mm, below), -radius), radius)
        below = in_own_axes(form, _x_mm(radius, y), y, z)[2]
    return y


@compiled
def _summit(form: Form, radius: float, z: float, ends: tuple[float, float], rates: tuple[float, float]) -> float:
    """The y between the ends at which the level stops rising, by false position in the Illinois form."""
    (low, high), (rate_low, rate_high), y, last_side = ends, rates, math.inf, 0
    for _ in range(MOST_STEPS):
        before, y = y, low + min(max(rate_low / max(rate_low - rate_high, 1e-300), 0.0), 1.0) * (high - low)
        if abs(y - before) < SETTLED_MM:
            break
        rate = _rate(form, radius, y, z)
        if rate > 0:
            low, rate_low, rate_high, last_side = y, rate, rate_high / 2 if last_side < 0 else rate_high, -1
        else:
            high, rate_high, rate_low, last_side = y, rate, rate_low / 2 if last_side > 0 else rate_low, 1
    return y
