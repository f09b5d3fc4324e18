"""Nine-node elements over a rib's section: the rib, its fillets, its neighbours and the body below."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...arrays import Flags, Floats, Indices
from ..geometry.gear import Flank
from .ribs import Rib

THINNEST_MODULES = 0.05  # what is kept of a rib that the hob cuts to a point
SHARPEST_NOTCH_MODULES = 0.1  # elements crowded into a sharper fillet would leave the rest of the rib too stiff
OUTER_PITCHES = 2  # of bare body, between the last neighbour and where the body is held
FILLET_FOOT_RAD = 0.03  # the envelope is singular on the root plane itself


@dataclass(frozen=True)
class Divisions:
    """The number of elements in each part of a section."""

    half_fillet: int
    flank: int
    across: int
    depth: int
    neighbours: int  # ribs on either side, of one element each


@dataclass(frozen=True, eq=False)
class RibMesh:
    along_mm: Floats  # of the stations
    position: Floats  # (stations, nodes, 3), cylindrical
    elements: Indices  # (elements, 9): three columns of three nodes, each from the bottom up
    held: Flags  # the nodes of the datum
    flank_nodes: Indices  # of the loaded flank, from the end of the fillet to the tip
    flank_height_mm: Floats
    fillet_nodes: Indices  # of the loaded fillet, from the root up
    root_nodes: Indices  # of the root section, which joins the ends of the fillets, from the loaded side
    above_root: Flags  # the elements that stand on it
    neighbour_nodes: dict[int, Indices]  # by pitches from this rib: the foot, middle and tip of the loaded side
    neighbour_height_mm: Floats

    @cached_property
    def sweep(self) -> Floats:
        """The change of each node's position per unit of `along`."""
        return np.asarray(
            np.gradient(self.position, self.along_mm, axis=0, edge_order=2 if self.along_mm.size > 2 else 1)
        )


def rib_mesh(rib: Rib, along_mm: Floats, divisions: Divisions) -> RibMesh:
    """Return the rib's mesh: the same elements at each station `along_mm`, in columns from the loaded side."""
    geometry = rib.geometry
    pitch, notch, other = math.pi * geometry.axial_module_mm, _notch_mm(rib, rib.flank), rib.flank.other
    near_height, far_height = (_side_heights(rib, side, divisions) for side in (rib.flank, other))
    along = along_mm[:, None]
    near, far = rib.side_mm(rib.flank, along, near_height), rib.side_mm(other, along, far_height)
    far = np.maximum(far, near + THINNEST_MODULES * geometry.axial_module_mm)
    # A side is (across or height, station, node). The rib stands on the middles of its fillets.
    near, far = (np.stack(np.broadcast_arrays(*side)) for side in ((near, near_height), (far, far_height)))
    split = 2 * divisions.half_fillet
    next_rib = np.array([pitch, 0])[:, None, None]
    shares = _graded(divisions.across, notch / pitch, both_ends=True)
    own = near[:, :, None, split:] + (far - near)[:, :, None, split:] * shares[:, None]
    # From the loaded side, each rib has the floor of a gap before it. Only this rib's fillets are followed closely.
    before = gap_floor(near[..., : split + 1], far[..., split, None] - next_rib)[..., ::-1, None]
    after = gap_floor(far[..., : split + 1][..., :: divisions.half_fillet], near[..., split, None] + next_rib)[
        ..., None
    ]
    plain, steps = plain_rib(own), range(-divisions.neighbours, divisions.neighbours + 1)
    floors = {0: before, 1: after - next_rib[..., None]}
    strips = [
        strip + step * next_rib[..., None]
        for step in steps
        for strip in (floors.get(step, before[:, :, [0, 1, -1]]), plain if step else own)
    ]
    outer = OUTER_PITCHES * next_rib[..., None] * np.linspace(0, 1, 3)[:, None]
    strips = [strips[1][:, :, :1, :1] - outer[:, :, ::-1], *strips[1:], strips[-1][:, :, -1:, :1] + outer]
    row = row_of_ribs(strips, rib.body_depth_mm, _graded(divisions.depth, 0.6 * notch / rib.body_depth_mm))
    ribs = dict(zip(steps, row.strips[1::2], strict=True))
    nodes, floor = ribs.pop(0), row.strips[2 * divisions.neighbours]
    # `side` is the loaded one, from the foot of the fillet to the tip.
    side = np.concatenate([floor[-split - 1 : -1, 0], nodes[0]])
    return RibMesh(
        along_mm=along_mm,
        position=rib.position(along, *row.places_mm),
        elements=row.elements,
        held=np.isin(np.arange(row.places_mm.shape[-1]), [*row.body[:, 0], *row.body[0], *row.body[-1]]),
        flank_nodes=side[2 * split :],
        flank_height_mm=near_height[2 * split :],
        fillet_nodes=side[: 2 * split + 1],
        root_nodes=nodes[:, split],
        above_root=np.asarray(np.isin(row.elements, nodes[:, split:]).all(axis=1)),
        neighbour_nodes={step: each[0] for step, each in ribs.items()},
        neighbour_height_mm=plain[1, 0, 0],
    )


def plain_rib(rib: Floats) -> Floats:
    """Return one straight-sided element between the corners of a rib, (across or height, stations, columns, rows)."""
    between = np.array([[1, 0], [0.5, 0.5], [0, 1]])
    return np.asarray(between @ rib[:, :, [0, -1]][..., [0, -1]] @ between.T)


@dataclass(frozen=True, eq=False)
class Row:
    """The section of ribs that stand side by side on one body."""

    places_mm: Floats  # (across or height, stations, nodes)
    elements: Indices  # (elements, 9): three columns of three nodes, each from the bottom up
    strip_of: Indices  # for each element, the strip that it belongs to; -1 in the body
    strips: list[Indices]  # the nodes of each strip, (columns, rows)
    body: Indices  # the nodes of the body, (columns, rows)


def row_of_ribs(strips: Sequence[Floats], depth_mm: float, sunk: Floats) -> Row:
    """Return the mesh of `strips`, each (across or height, stations, columns, rows), and of the body below them.

    A strip is a rib, or the floor of a gap, which has one row. It begins where the one before it ends. The body's rows
    lie at the shares `sunk` of its depth, from 0 to 1.
    """
    starts = np.cumsum([0, *(strip.shape[2] - 1 for strip in strips)])
    base = sunk.size - 1
    grid = np.zeros((*strips[0].shape[:2], starts[-1] + 1, base + max(strip.shape[3] for strip in strips)))
    parts = [
        (slice(start, start + strip.shape[2]), slice(base, base + strip.shape[3]))
        for start, strip in zip(starts, strips, strict=False)
    ]
    for part, strip in zip(parts, strips, strict=True):
        grid[:, :, *part] = strip
    grid[..., :base] = grid[..., base, None]
    grid[1, ..., :base] += (-depth_mm - grid[1, ..., :base]) * sunk[:0:-1]
    # Elements fill each column up to its top. Nodes that none uses are dropped.
    strip_of = np.repeat(np.arange(len(strips)), np.diff(starts) // 2)
    tops = np.array([(base + strip.shape[3]) // 2 for strip in strips])[strip_of]
    column, row = np.nonzero(np.arange(tops.max()) < tops[:, None])
    index = np.arange(grid[0, 0].size).reshape(grid.shape[2:])
    used, elements = np.unique(index[2 * column, 2 * row, None] + index[:3, :3].ravel(), return_inverse=True)
    number = np.searchsorted(used, index)
    return Row(
        places_mm=grid.reshape(*grid.shape[:2], -1)[..., used],
        elements=elements.reshape(-1, 9),
        strip_of=np.where(2 * row < base, -1, strip_of[column]),
        strips=[number[part] for part in parts],
        body=number[:, : base + 1],
    )


def _notch_mm(rib: Rib, side: Flank) -> float:
    return max(rib.geometry.fillet_radius_mm(side), SHARPEST_NOTCH_MODULES * rib.geometry.axial_module_mm)


def _side_heights(rib: Rib, side: Flank, divisions: Divisions) -> Floats:
    """Return the heights of one side's nodes: at equal angles round the fillet, then ever further apart."""
    geometry = rib.geometry
    radius, tip = geometry.fillet_radius_mm(side), geometry.tooth_height_mm
    turn = np.linspace(FILLET_FOOT_RAD, math.pi / 2 - geometry.profile_angle_rad(side), 4 * divisions.half_fillet + 1)
    fillet = min(radius, tip / 2) * (1 - np.cos(turn))
    shares = _graded(divisions.flank, 0.7 * _notch_mm(rib, side) / tip, evenness=3)
    return np.concatenate([fillet, fillet[-1] + (tip - fillet[-1]) * shares[1:]])


def gap_floor(fillet: Floats, neighbour: Floats) -> Floats:
    """Return the nodes from the middle of a fillet down to its foot, and by one parabolic element to the neighbour."""
    middle, fillet = fillet[..., -1:], fillet.copy()
    # Fillets too large for the gap are squeezed, so that no element turns inside out.
    room = 0.9 * np.abs(neighbour[0] - middle[0]) / np.abs(fillet[0, :, :1] - middle[0])
    fillet[0] = middle[0] + (fillet[0] - middle[0]) * np.minimum(room, 1)
    foot = fillet[..., :1]
    half_way = foot + (neighbour - foot) * np.array([0.5, 0.15])[:, None, None]
    return np.concatenate([fillet[..., ::-1], half_way, neighbour], axis=-1)


def _graded(elements: int, notch: float, evenness: float = 0.0, both_ends: bool = False) -> Floats:
    """Return nodes from 0 to 1, of elements that grow with their distance from a notch of the given size at 0."""
    share = np.linspace(0, 1, 400)
    count = np.log1p(share / notch) + evenness * share
    if both_ends:
        count -= 0.4 * np.log1p((1 - share) / notch)
    corners = np.interp(np.linspace(count[0], count[-1], elements + 1), count, share)
    return np.asarray(np.interp(np.arange(2 * elements + 1) / 2, np.arange(elements + 1), corners))
