"""The outline of the working flank: between the root fillet and the tip, less the undercut."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ...arrays import Flags, Floats, Indices
from ...errors import cannot_mesh
from .envelope import envelope, hob_envelope
from .gear import Flank, Geometry

STATIONS = 81
LEVELS = 33
BISECTIONS = 9
# Where an edge is steep or ends, stations are put in between, so that the cells can follow it.
SPLITS, SPLIT_PARTS, STEEP_LEVELS = 2, 4, 2
# On one sheet the cutting point moves round the hob by a degree or two between neighbours; onto another it leaps.
SHEET_LEAP_RAD = np.radians(10)


@dataclass(frozen=True, eq=False)
class Outline:
    """The working flank at stations from toe to heel. Where none is left, its top lies on its bottom."""

    along_mm: Floats  # distance along the tooth from the toe
    radius_mm: Floats
    bottom_z_mm: Floats  # where the worm's tip leaves the flank and the fillet begins
    top_z_mm: Floats  # the wheel's tip, or the edge of the undercut
    undercut: Flags
    first_working: int  # the station at which the flank begins; 0 unless the undercut takes the whole toe
    carrying: slice  # the stations from there to the heel, less those on the chamfers of the ends
    undercut_share: float  # of the flank above the fillet
    working_share: float  # of the tooth's length times its working height; the fillet can rise far into that
    first_turn_rad: float  # the turns of the wheel between which one tooth is in mesh
    last_turn_rad: float
    corner_turns_rad: tuple[float, ...]  # the contact line passes the toe's root and tip corners, then the heel's
    contact_ratio: float

    @property
    def length_mm(self) -> float:
        return float(self.along_mm[-1])

    @property
    def carrying_mm(self) -> tuple[float, float]:
        """The distances from the toe between which the flank can carry load."""
        first, last = self.along_mm[self.carrying][[0, -1]]
        return float(first), float(last)

    @property
    def even_along_mm(self) -> Floats:
        """Places evenly spaced over the working flank, unlike the stations, which crowd at its steep edges."""
        return np.linspace(*self.carrying_mm, STATIONS)

    def edges_z_at(self, along_mm: Floats) -> tuple[Floats, Floats]:
        """Return the z of the working flank's bottom and top at these distances from the toe."""
        return np.interp(along_mm, self.along_mm, self.bottom_z_mm), np.interp(along_mm, self.along_mm, self.top_z_mm)

    def middle_z_at(self, along_mm: Floats) -> Floats:
        """Return the z half way up the working flank at these distances from the toe."""
        return np.asarray(np.interp(along_mm, self.along_mm, (self.bottom_z_mm + self.top_z_mm) / 2))

    def along_at(self, radius_mm: Floats) -> Floats:
        """Return the distance along the tooth from the toe, in mm, at these radii."""
        return np.asarray(np.interp(radius_mm, self.radius_mm, self.along_mm))

    def points(self, columns: int, rows: int, inset: float = 0.0) -> tuple[Floats, Floats]:
        """Return `along` and z, each (columns, rows), evenly over the working flank less `inset` at each edge."""
        first, last = self.carrying_mm
        along = first + (last - first) * np.linspace(inset, 1 - inset, columns)
        bottom, top = self.edges_z_at(along[:, None])
        return along[:, None] + np.zeros(rows), bottom + (top - bottom) * np.linspace(inset, 1 - inset, rows)

    def radius_at(self, along_mm: Floats) -> Floats:
        """Return the radius, in mm, at these distances along the tooth from the toe."""
        return np.asarray(np.interp(along_mm, self.along_mm, self.radius_mm))


def length_per_radius(geometry: Geometry, radius_mm: Floats) -> Floats:
    """Return ds/dr = √(1 + tan²β) of the tooth's spiral under the worm's axis: tan β = (r² − P·a)/(P·√(r² − a²))."""
    a, screw = geometry.center_distance_mm, geometry.wheel_screw_mm
    spiral_tangent = (radius_mm**2 - screw * a) / (screw * np.sqrt(radius_mm**2 - a * a))
    return np.hypot(1, spiral_tangent)


@lru_cache(maxsize=64)
def outline(geometry: Geometry, flank: Flank) -> Outline:
    """Return the edges of the working flank and its contact ratio, from a scan of the hob's envelope."""
    fine_radius = np.linspace(geometry.toe_radius_mm, geometry.heel_radius_mm, 10 * STATIONS)
    steps = length_per_radius(geometry, (fine_radius[1:] + fine_radius[:-1]) / 2) * np.diff(fine_radius)
    fine_along = np.concatenate([[0], np.cumsum(steps)])
    z = np.linspace(-geometry.worm_tip_radius_mm - 1e-9, geometry.wheel_tip_z_mm, LEVELS)
    along, theta, lowest, highest = _scan(geometry, flank, fine_along, fine_radius, z)
    radius = np.interp(along, fine_along, fine_radius)
    working = np.flatnonzero(highest >= lowest)
    if working.size < 2:
        raise cannot_mesh("the hob cuts away the whole {flank} flank", flank=flank)

    # Both edges are refined at once, each between its last working level and the next.
    station = np.tile(working, 2)
    inside = np.concatenate([lowest[working], highest[working]])
    outside = np.concatenate([lowest[working] - 1, np.minimum(highest[working] + 1, LEVELS - 1)])

    def is_working(heights: Floats) -> Flags:
        angle, straight = _cutting_point(geometry, flank, radius[station], heights)
        return np.asarray(straight & (np.abs(angle - theta[station, inside]) < SHEET_LEAP_RAD))

    edges = _last_inside(is_working, z[inside], z[outside]).reshape(2, -1)
    bottom = np.interp(along, along[working], edges[0])
    top = bottom.copy()
    top[working] = edges[1]

    chamfer_mm = geometry.end_chamfer_mm or 0.0
    kept = working[(along[working] >= chamfer_mm) & (along[working] <= along[-1] - chamfer_mm)]
    if kept.size < 2:
        raise cannot_mesh("end_chamfer_mm leaves nothing of the {flank} flank", flank=flank)
    spanning = envelope(
        geometry, flank, radius[kept], (bottom + np.linspace(0, 1, 5)[:, None] * (top - bottom))[:, kept]
    )
    turns = spanning.cut_angle_rad - spanning.polar_angle_rad
    # Where no flank is left, its whole height counts as undercut.
    above_fillet = np.where(highest >= lowest, geometry.wheel_tip_z_mm - bottom, 2 * geometry.addendum_mm)
    share = 1 - np.trapezoid(top - bottom, along) / np.trapezoid(above_fillet, along)
    return Outline(
        along_mm=along,
        radius_mm=radius,
        bottom_z_mm=bottom,
        top_z_mm=top,
        undercut=top < geometry.wheel_tip_z_mm - 1e-9,
        first_working=int(working[0]),
        carrying=slice(int(kept[0]), int(kept[-1]) + 1),
        undercut_share=float(max(share, 0)),
        working_share=float(np.trapezoid(top - bottom, along) / (along[-1] * 2 * geometry.addendum_mm)),
        first_turn_rad=float(turns.min()),
        last_turn_rad=float(turns.max()),
        corner_turns_rad=tuple(float(turns[height, end]) for end in (0, -1) for height in (0, -1)),
        contact_ratio=float(np.ptp(turns) / geometry.pitch_rad),
    )


def on_working_sheet(geometry: Geometry, flank: Flank, along_mm: Floats, z_mm: Floats) -> Flags:
    """Flag the points that no undercut parts from the middle of the flank. They come in columns, from the bottom up."""
    edges = outline(geometry, flank)
    places, starts, column = np.unique(along_mm, return_index=True, return_inverse=True)
    angle = _cutting_point(geometry, flank, edges.radius_at(along_mm), z_mm)[0]
    away = np.abs(
        angle - _cutting_point(geometry, flank, edges.radius_at(places), edges.middle_z_at(places))[0][column]
    )
    run = np.cumsum((np.diff(column, prepend=0) > 0) | (np.abs(np.diff(angle, prepend=0)) > SHEET_LEAP_RAD))
    is_nearest = away == np.minimum.reduceat(away, starts)[column]
    return np.isin(run, run[is_nearest & (away < SHEET_LEAP_RAD)])


def _cutting_point(geometry: Geometry, flank: Flank, radius: Floats, z: Floats) -> tuple[Floats, Flags]:
    """Return the angle round the worm of the point that cuts, and whether the thread reaches it.

    A real hob's own angle is the imaginary part, so that the edge of either undercut shows as a leap.
    """
    cut = envelope(geometry, flank, radius, z)
    own = 1j * hob_envelope(geometry, flank, radius, z).hob_angle_rad if geometry.hob else 0
    return np.asarray(cut.hob_angle_rad + own), cut.hob_radius_mm <= geometry.worm_tip_radius_mm


def _scan(
    geometry: Geometry, flank: Flank, fine_along: Floats, fine_radius: Floats, z: Floats
) -> tuple[Floats, Floats, Indices, Indices]:
    """The stations, the hob's angle at each station and level, and each station's lowest and highest working level."""
    along, theta, straight = np.empty(0), np.empty((0, LEVELS)), np.empty((0, LEVELS), dtype=bool)
    added = _first_stations(fine_along[-1], geometry.end_chamfer_mm)
    for _ in range(SPLITS + 1):
        angle, by_profile = _cutting_point(geometry, flank, np.interp(added, fine_along, fine_radius)[:, None], z)
        order = np.argsort(np.concatenate([along, added]))
        along = np.concatenate([along, added])[order]
        theta = np.concatenate([theta, angle])[order]
        straight = np.concatenate([straight, by_profile])[order]
        lowest, highest = _sheet_of_the_heel(theta, straight)
        steep = np.maximum(np.abs(np.diff(lowest)), np.abs(np.diff(highest))) > STEEP_LEVELS
        split = steep | np.diff(highest >= lowest)
        added = (along[:-1, None] + np.diff(along)[:, None] * np.arange(1, SPLIT_PARTS) / SPLIT_PARTS)[split].ravel()
        if added.size == 0:
            break
    return along, theta, lowest, highest


def _first_stations(length_mm: float, chamfer_mm: float | None) -> Floats:
    """Even stations, with one on the edge of each chamfer in place of any that would crowd it."""
    even = np.linspace(0, length_mm, STATIONS)
    if not chamfer_mm:
        return even
    edges = np.clip([chamfer_mm, length_mm - chamfer_mm], 0, length_mm)
    is_clear = np.abs(even[:, None] - edges).min(axis=1) > even[1] / 2
    return np.unique([0, *even[is_clear], *edges, length_mm])


def _sheet_of_the_heel(theta: Floats, straight: Flags) -> tuple[Indices, Indices]:
    """Return each station's lowest and highest level on the sheet that is connected to the heel.

    `straight` marks the points that the hob's straight profile cuts, and not its rounded tip.
    """
    stations = len(theta)
    lowest, highest = np.ones(stations, dtype=int), np.zeros(stations, dtype=int)
    joined = straight[:, 1:] & straight[:, :-1] & (np.abs(np.diff(theta)) < SHEET_LEAP_RAD)
    runs = np.cumsum(np.pad(~joined, [(0, 0), (1, 0)]), axis=1)
    goes_on = straight & (np.abs(np.diff(theta, axis=0, append=theta[-1:])) < SHEET_LEAP_RAD)
    connected = np.ones(LEVELS, dtype=bool)
    for station in reversed(range(stations)):
        seeds = runs[station][goes_on[station] & connected]
        if seeds.size == 0:
            break
        connected = runs[station] == np.bincount(seeds).argmax()
        levels = connected.nonzero()[0]
        lowest[station], highest[station] = levels[0], levels[-1]
    return lowest, highest


def _last_inside(is_inside: Callable[[Floats], Flags], inside: Floats, outside: Floats) -> Floats:
    for _ in range(BISECTIONS):
        middle = (inside + outside) / 2
        still = is_inside(middle)
        inside, outside = np.where(still, middle, inside), np.where(still, outside, middle)
    return inside
