"""The flank that a real hob cuts, against the conjugate one.

The worm still meets each point where it would meet the conjugate flank, so the difference enters the contact as relief.
"""

from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from ...arrays import Floats
from .envelope import Envelope, envelope, hob_envelope
from .gear import Flank, Geometry
from .outline import Outline, outline
from .thread import Thread

COLUMNS, ROWS = 41, 13
INSET = 1e-3  # past the edge of an undercut lies another surface
WORM_POSITIONS = 97
INTERFERENCE_LIMIT_UM = 5.0  # about how closely the cut surfaces are known


@dataclass(frozen=True)
class HobFit:
    """How a hobbed flank lies to the conjugate one, in levels: a level of 1 mm is a turn of the wheel by 1/P."""

    nearest_mm: float  # the least depth on the working flank, where the worm touches first
    deepest_um: float  # of the relief


@dataclass(frozen=True)
class Rubbing:
    """Where the worm would reach furthest into the tooth outside the working flank."""

    depth_um: float
    radius_mm: float
    z_mm: float


def _cut_levels_mm(geometry: Geometry, flank: Flank, radius_mm: Floats, z_mm: Floats) -> tuple[Floats, Floats]:
    """Return how much deeper the hob cuts than a worm would, up to a constant, and the level of 1 mm of depth."""
    conjugate = envelope(geometry, flank, radius_mm, z_mm)
    gradient = Thread(geometry, flank, is_hob=True).gradient(radius_mm, z_mm, conjugate.cut_angle_rad)
    deeper_mm = hob_envelope(geometry, flank, radius_mm, z_mm).level_mm - conjugate.level_mm
    return deeper_mm, np.asarray(np.sqrt(sum(part**2 for part in gradient)))


@lru_cache(maxsize=64)
def hob_fit(geometry: Geometry, flank: Flank) -> HobFit:
    """Return where the hobbed flank lies nearest to the conjugate one, and its deepest relief from there."""
    edges = outline(geometry, flank)
    along, z = edges.points(COLUMNS, ROWS, INSET)
    deeper_mm, level_per_mm = _cut_levels_mm(geometry, flank, edges.radius_at(along), z)
    nearest_mm = float(deeper_mm.min())
    return HobFit(nearest_mm, 1000 * float(((deeper_mm - nearest_mm) / level_per_mm).max()))


def hob_relief_mm(geometry: Geometry, flank: Flank, radius_mm: Floats, z_mm: Floats) -> Floats:
    """Return the hob's relief along the normal at these points, counted from its least value on the working flank."""
    deeper_mm, level_per_mm = _cut_levels_mm(geometry, flank, radius_mm, z_mm)
    return np.asarray((deeper_mm - hob_fit(geometry, flank).nearest_mm) / level_per_mm)


def added_backlash_mm(geometry: Geometry) -> float:
    """Return the backlash that the hob adds along the worm. Below zero, the thread must be thinned by as much."""
    return sum(hob_fit(geometry, flank).nearest_mm for flank in Flank) if geometry.hob else 0.0


def cut_flank(geometry: Geometry, flank: Flank, radius_mm: Floats, z_mm: Floats) -> Envelope:
    """Return the flank as cut, with the wheel midway in its backlash. Teeth too thick are taken as just fitting."""
    if not geometry.hob:
        return envelope(geometry, flank, radius_mm, z_mm)
    cut = hob_envelope(geometry, flank, radius_mm, z_mm)
    level_mm = cut.level_mm - hob_fit(geometry, flank).nearest_mm + max(added_backlash_mm(geometry), 0) / 2
    return replace(cut, level_mm=level_mm, polar_angle_rad=flank.sign * level_mm / geometry.wheel_screw_mm)


def _tooth_thickness_rad(geometry: Geometry, radius_mm: Floats, z_mm: Floats) -> Floats:
    """Return the angle between the two flanks of a wheel tooth at these radii and heights."""
    right, left = (cut_flank(geometry, flank, radius_mm, z_mm).polar_angle_rad for flank in Flank)
    return geometry.pitch_rad / 2 + left - right


def tip_thickness_rad(geometry: Geometry) -> Floats:
    """Return the thickness of the tip where neither flank is undercut. Elsewhere it carries nothing."""
    right, left = (outline(geometry, flank) for flank in Flank)
    whole = ~right.undercut & (np.interp(right.along_mm, left.along_mm, left.undercut) == 0)
    return _tooth_thickness_rad(geometry, right.radius_mm[whole], np.array(geometry.wheel_tip_z_mm))


def thinnest_tip_modules(geometry: Geometry) -> float:
    """Return the least thickness of the tip along the worm. Below zero, an undercut has cut the tooth through."""
    radius_mm = np.linspace(geometry.toe_radius_mm, geometry.heel_radius_mm, 2 * COLUMNS)
    thickness_rad = _tooth_thickness_rad(geometry, radius_mm, np.array(geometry.wheel_tip_z_mm))
    return float(thickness_rad.min()) * geometry.wheel_screw_mm / geometry.axial_module_mm


@lru_cache(maxsize=64)
def rubbing(geometry: Geometry, flank: Flank) -> Rubbing:
    """Return where the worm rubs most on metal that the hob leaves in the fillet or the undercut, beside all cells."""
    return rubbing_beside(geometry, flank, outline(geometry, flank), hob_fit(geometry, flank).nearest_mm)


def rubbing_beside(geometry: Geometry, flank: Flank, edges: Outline, nearest_mm: float) -> Rubbing:
    """Return the `rubbing` beside the outline `edges`, for a hob whose cut lies `nearest_mm` from the conjugate one."""
    worm = Thread(geometry, flank, is_hob=False)
    heights = np.linspace(-geometry.worm_tip_radius_mm, geometry.wheel_tip_z_mm, 2 * ROWS)[1:]
    along, z = (each.ravel() for each in np.meshgrid(np.linspace(0, edges.length_mm, COLUMNS), heights))
    bottom, top = edges.edges_z_at(along)
    outside = (z < bottom) | (z > top + 1e-9) | (along < edges.along_mm[edges.first_working])
    if not outside.any():
        return Rubbing(0.0, geometry.toe_radius_mm, geometry.wheel_tip_z_mm)
    radius, z = edges.radius_at(along[outside]), z[outside]
    level_mm = hob_envelope(geometry, flank, radius, z).level_mm - nearest_mm
    aside = np.sqrt(geometry.worm_tip_radius_mm**2 - z**2) * np.linspace(-1, 1, WORM_POSITIONS)[:, None]
    angle = np.arcsin(np.minimum((geometry.center_distance_mm + aside) / radius, 1))
    # The thread is taken to end with the mesh.
    turn = angle - flank.sign * level_mm / geometry.wheel_screw_mm
    in_mesh = (edges.first_turn_rad <= turn) & (turn <= edges.last_turn_rad)
    into_mm = np.where(in_mesh, worm.level(radius, z, angle)[0], -np.inf).max(axis=0) - level_mm
    worst = int(into_mm.argmax())
    depth_mm = max(float(into_mm[worst]), 0) * np.cos(geometry.profile_angle_rad(flank))
    return Rubbing(1000 * float(depth_mm), float(radius[worst]), float(z[worst]))
