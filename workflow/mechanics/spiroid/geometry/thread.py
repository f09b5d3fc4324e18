"""One flank of the Archimedean thread, as a level set seen from the wheel.

A wheel point at radius r and height z, carried to polar angle g, has the level

    H = sign * (x - p*theta + P*g) - h(rho)

where h is the axial profile, growing as the thread thins. H rises into the thread on both flanks.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Table
from ...compiling import ahead, compiled
from .gear import NOMINAL, Errors, Flank, Geometry

# A level set along the axis cannot describe a land, so the worm's root fillet runs on straight from this slope.
STEEPEST_ROOT_RAD = math.radians(75)
STEEPEST_HOB_TIP_RAD = math.radians(89.9)


@dataclass(frozen=True)
class Mounting:
    """How a hob is set: its axis is raised above the worm's, and tilted about y through a point of it."""

    lift_mm: float = 0.0
    tilt_rad: float = 0.0
    pivot_x_mm: float = 0.0


class Form(NamedTuple):
    """A thread as compiled code takes it."""

    sign: float
    worm_screw_mm: float
    wheel_screw_mm: float
    distance_mm: float
    lift_mm: float
    pivot_x_mm: float
    tilt_cos: float
    tilt_sin: float
    per_stretch: float  # of the lead
    pitch_radius_mm: float
    profile_sin: float
    profile_cos: float
    thinning: float
    fillet_mm: float
    fillet_start_mm: float
    outward: float  # 1 if the fillet is at the tip, -1 at the root
    steepest_sin: float


@dataclass(frozen=True)
class Thread:
    """The hob (exact, with a rounded tip that cuts the clearance) or the worm (with errors and a root fillet)."""

    geometry: Geometry
    flank: Flank
    is_hob: bool
    errors: Errors = NOMINAL
    mounting: Mounting | None = None

    def level(self, radius: Floats, z: Floats, angle: Floats) -> tuple[Floats, Floats]:
        """Return H of these wheel points at the polar `angle`, and their distance ρ from the worm's axis, in mm."""
        level, rho = at_points(_levels, self.form, radius, z, angle)
        return level, rho

    def gradient(self, radius: Floats, z: Floats, angle: Floats) -> tuple[Floats, Floats, Floats]:
        """Return grad H at these points in the fixed axes: the thread's inward normal, not of unit length."""
        along_x, along_y, upward, _ = at_points(_slopes, self.form, radius, z, angle)
        return along_x, along_y, upward

    def level_rate(self, radius: Floats, z: Floats, angle: Floats) -> Floats:
        """Return dH/dg at these points in mm/rad, which is zero on a line of contact."""
        return np.asarray(at_points(_slopes, self.form, radius, z, angle)[3])

    @cached_property
    def fillet_start_mm(self) -> float:
        """The radius at which the straight profile ends: at the hob's tip, or at the worm's root."""
        geometry, rise = self.geometry, self.geometry.fillet_height_mm(self.flank)
        return -geometry.wheel_root_z_mm - rise if self.is_hob else geometry.worm_root_radius_mm + rise

    @cached_property
    def form(self) -> Form:
        geometry, errors, mounting = self.geometry, self.errors, self.mounting
        (toe_x, heel_x), angle = geometry.mesh_span_mm, geometry.profile_angle_rad(self.flank)
        tilt = errors.shaft_angle_um / 1000 / (geometry.heel_radius_mm - geometry.toe_radius_mm)
        mounting = mounting or Mounting(-errors.wheel_axial_um / 1000, tilt, (toe_x + heel_x) / 2)
        form = Form(
            sign=self.flank.sign,
            worm_screw_mm=geometry.worm_screw_mm,
            wheel_screw_mm=geometry.wheel_screw_mm,
            distance_mm=geometry.center_distance_mm + errors.center_distance_um / 1000,
            lift_mm=mounting.lift_mm,
            pivot_x_mm=mounting.pivot_x_mm,
            tilt_cos=math.cos(mounting.tilt_rad),
            tilt_sin=math.sin(mounting.tilt_rad),
            per_stretch=1 / (1 + errors.lead_um / 1000 / (heel_x - toe_x)),
            pitch_radius_mm=geometry.worm_pitch_radius_mm,
            profile_sin=math.sin(angle),
            profile_cos=math.cos(angle),
            thinning=errors.profile_um / 1000 / (2 * geometry.addendum_mm),
            fillet_mm=geometry.fillet_radius_mm(self.flank),
            fillet_start_mm=self.fillet_start_mm,
            outward=1 if self.is_hob else -1,
            steepest_sin=math.sin(STEEPEST_HOB_TIP_RAD if self.is_hob else STEEPEST_ROOT_RAD),
        )
        return Form(*map(float, form))


def at_points(fields: Callable[..., Floats], shape: object, *coordinates: Floats) -> Floats:
    """Call the compiled `fields(shape, points)`, and return its rows in the shape that the coordinates broadcast to."""
    points = np.empty((len(coordinates), *np.broadcast(*coordinates).shape))
    for index, values in enumerate(coordinates):
        points[index] = values
    found = fields(shape, points.reshape(len(points), -1))
    return found.reshape(len(found), *points.shape[1:])


@ahead
@compiled
def _levels(form: Form, points: Table) -> Floats:
    found = np.empty((2, points.shape[1]))
    for at in range(points.shape[1]):
        radius, z, angle = points[0, at], points[1, at], points[2, at]
        x, y, z = in_own_axes(form, radius * math.cos(angle), radius * math.sin(angle), z)
        found[0, at], found[1, at] = level_at(form, x, y, z, angle), math.sqrt(y * y + z * z)
    return found


@ahead
@compiled
def _slopes(form: Form, points: Table) -> Floats:
    found = np.empty((4, points.shape[1]))
    for at in range(points.shape[1]):
        radius, z, angle = points[0, at], points[1, at], points[2, at]
        slopes = slopes_at(form, radius * math.cos(angle), radius * math.sin(angle), z)
        found[0, at], found[1, at], found[2, at], found[3, at] = slopes
    return found


@compiled
def in_own_axes(form: Form, x: float, y: float, z: float) -> tuple[float, float, float]:
    """Return a point of the fixed axes in the thread's own, to which errors of position and lead have moved it."""
    x, z = x - form.pivot_x_mm, z - form.lift_mm
    along = form.pivot_x_mm + (x * form.tilt_cos - z * form.tilt_sin) * form.per_stretch
    return along, y - form.distance_mm, x * form.tilt_sin + z * form.tilt_cos


@compiled
def level_at(form: Form, x: float, y: float, z: float, angle: float) -> float:
    """Return H of a point in the thread's own axes, which the wheel has carried to the polar `angle`."""
    theta = math.atan(y / -z) if z < 0 else math.atan2(y, -z)  # The first takes half the time.
    screw = x - form.worm_screw_mm * theta + form.wheel_screw_mm * angle
    return form.sign * screw - _profile(form, math.sqrt(y * y + z * z))[0]


@compiled
def slopes_at(form: Form, x: float, y: float, z: float) -> tuple[float, float, float, float]:
    """Return the three parts of grad H at a point in the fixed axes, and dH/dg."""
    _, aside, below = in_own_axes(form, x, y, z)
    rho = math.sqrt(aside * aside + below * below)
    flare, twist = _profile(form, rho)[1] / rho, form.sign * form.worm_screw_mm / (rho * rho)
    axial, upward = form.sign * form.per_stretch, -twist * aside - flare * below
    along_x, along_y = axial * form.tilt_cos + upward * form.tilt_sin, twist * below - flare * aside
    rate = along_y * x - along_x * y + form.sign * form.wheel_screw_mm
    return along_x, along_y, upward * form.tilt_cos - axial * form.tilt_sin, rate


@compiled
def _profile(form: Form, rho: float) -> tuple[float, float]:
    """Return h and dh/dρ of the profile: a straight line that runs into a circular fillet."""
    tangent, depth = form.profile_sin / form.profile_cos, form.outward * (rho - form.fillet_start_mm)
    straight = (tangent + form.thinning) * (rho - form.pitch_radius_mm)
    if depth <= 0:
        return straight, tangent + form.thinning
    sine = min(form.profile_sin + depth / form.fillet_mm, form.steepest_sin)
    cosine = math.sqrt(1 - sine * sine)
    slope = sine / cosine
    past_arc = depth - form.fillet_mm * (sine - form.profile_sin)
    off_line = form.fillet_mm * (form.profile_cos - cosine) + past_arc * slope - depth * tangent
    return straight + form.outward * off_line, slope + form.thinning


def hob_as_worm(geometry: Geometry) -> Geometry:
    """Return the gear that the real hob forms with the blank. Its thread is as high as the worm's, in mm."""
    hob = geometry.hob or geometry.worm_as_hob
    scale = geometry.axial_module_mm / hob.axial_module_mm
    return replace(
        geometry,
        center_distance_mm=geometry.center_distance_mm + hob.center_offset_mm,
        axial_module_mm=hob.axial_module_mm,
        worm_starts=hob.starts,
        worm_tip_diameter_mm=hob.pitch_diameter_mm + 2 * geometry.addendum_mm,
        addendum_coefficient=scale * geometry.addendum_coefficient,
        dedendum_coefficient=scale * geometry.dedendum_coefficient,
        right_profile_angle_deg=hob.right_profile_angle_deg,
        left_profile_angle_deg=hob.left_profile_angle_deg,
        hob=None,
    )


def hob_mounting(geometry: Geometry) -> Mounting:
    """Return the hob's setting, in which its pitch cylinder touches the worm's pitch plane at mid-mesh."""
    hob = geometry.hob or geometry.worm_as_hob
    lift_mm = hob.pitch_diameter_mm / 2 - geometry.worm_pitch_radius_mm
    return Mounting(lift_mm, math.radians(hob.tilt_deg), sum(geometry.mesh_span_mm) / 2)
