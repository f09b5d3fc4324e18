"""A sector of the wheel and a length of the worm, in bricks, with the loaded flanks as they are made."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..arrays import Flags, Floats, Indices
from ..solids.tooth import Tooth
from ..spiroid.bending.elements import FILLET_FOOT_RAD, THINNEST_MODULES, Row, gap_floor, plain_rib, row_of_ribs
from ..spiroid.bending.ribs import WormThread
from ..spiroid.bending.root import structural_stress
from ..spiroid.geometry.envelope import root_z_mm
from ..spiroid.geometry.gear import Errors, Facets, Flank, Gear, Material, Member
from ..spiroid.geometry.hobbing import added_backlash_mm
from ..spiroid.geometry.modification import facet_depth_mm, worm_flank_share
from ..spiroid.geometry.outline import outline
from ..spiroid.geometry.surface import surface
from ..spiroid.geometry.thread import Thread
from .bricks import BRICK, Solid, graded, shape_functions, swept, with_middles
from .root_strips import edge_shares, strip_stresses_mpa

SPARE_RIBS = 2  # unloaded, on either side
THINNEST_ROW_MODULES = 0.05
WIDEST_TURN_RAD = math.radians(40)  # of a brick of the worm
FILLET_ROWS = 1  # of bricks, below the root section


@dataclass(frozen=True)
class Fineness:
    """The sizes of the bricks, in modules."""

    flank: float  # along and up the flank, where it is loaded
    edge: float  # at the edges of the flank
    skin: float  # below the flank
    growth: float  # of the size, per unit of distance from there

    def scaled(self, factor: float) -> "Fineness":
        """Return bricks that are `factor` times as large."""
        return Fineness(*(factor * size for size in vars(self).values()))


@dataclass(frozen=True)
class Touch:
    """Where one tooth and its turn of the thread are near enough to touch."""

    turn_rad: float
    along_mm: tuple[float, float]  # from the toe
    worm_angle_rad: tuple[float, float]
    sunk_mm: float = 0.0  # how far errors let the thread reach below the working flank


@dataclass(frozen=True, eq=False)
class Rib:
    """A loaded tooth, or a turn of the thread."""

    nodes: Indices  # (stations, columns from the loaded side, rows from the middle of the fillet)
    bricks: Indices  # (layers, columns, rows)
    faces: Indices  # the bricks that can touch


class Places(NamedTuple):
    nodes: Indices  # (points, 20), of the brick that each lies on
    shares: Floats  # of those nodes, in a force on the point or in its displacement


@dataclass(frozen=True, eq=False)
class Meshed:
    solid: Solid
    ribs: list[Rib]  # in the order of the touches
    along_mm: Floats  # of the stations: from the toe, or round the worm's pitch cylinder
    height_mm: Floats  # (stations, rows) of a rib's nodes above the root

    def pressure_mpa(self, stress_mpa: Floats) -> Floats:
        """Return the contact pressure at each node, from the stresses in the member's bricks."""
        return self.solid.pressure_mpa(stress_mpa, np.concatenate([rib.faces for rib in self.ribs]))

    def places(self, rib: Rib, along_mm: Floats, height_mm: Floats) -> Places:
        """Return where points of a rib's loaded side lie among the nodes."""
        layer = np.searchsorted(self.along_mm[2:-1:2], along_mm)
        heights = edge_shares(self.along_mm, along_mm) @ self.height_mm[:, ::2]
        row = (heights[:, 1:-1] < height_mm[:, None]).sum(axis=1)
        low, high = np.take_along_axis(heights, row[:, None] + np.arange(2), axis=1).T
        start, end = self.along_mm[2 * layer], self.along_mm[2 * layer + 2]
        shares = np.stack([(along_mm - start) / (end - start), 0 * low, (height_mm - low) / (high - low)], axis=1)
        nodes = self.solid.lattices[rib.bricks[layer, 0, row]][:, *BRICK.T]
        return Places(nodes, shape_functions(np.clip(2 * shares - 1, -1, 1)))

    def root_stresses_mpa(self, rib: Rib, stress_mpa: Floats) -> Floats:
        """Return a rib's structural stress at each station, from the stresses in the member's bricks."""
        section, nodes_mm = rib.nodes[:, :, 2 * FILLET_ROWS], self.solid.nodes_mm
        forces_n = -self.solid.nodal_forces_n(stress_mpa, rib.bricks[:, :, FILLET_ROWS:].ravel())[section]
        tip_mm = nodes_mm[rib.nodes[0, 0, -1]]
        return structural_stress(strip_stresses_mpa(nodes_mm[section], forces_n, self.along_mm, tip_mm))


def wheel_sector(
    gear: Gear,
    flank: Flank,
    errors: Errors,
    touches: Sequence[Touch],
    fineness: Fineness,
    imprint_mm: Callable[[Floats, Floats], Floats] | None = None,
) -> Meshed:
    """Return the teeth of `touches` and their neighbours on the rim, which is held at its back.

    The rows of bricks follow the edges of the working flank, since a brick that bridged a crease would bulge beside it.
    `imprint_mm` gives what run-in has taken off the flank at a distance from the toe and a z.
    """
    geometry, edges, tooth = gear.geometry, outline(gear.geometry, flank), Tooth(gear, flank)
    module_mm, screw_mm = geometry.axial_module_mm, flank.sign * geometry.wheel_screw_mm
    thinnest_mm, tip_z = THINNEST_ROW_MODULES * module_mm, geometry.wheel_tip_z_mm
    facets = errors.facets if errors.facets and errors.facets.member is Member.WHEEL else None
    start_mm = float(edges.along_mm[np.argmax(edges.top_z_mm - edges.bottom_z_mm > 2 * thinnest_mm)])
    ends_mm = max(start_mm, edges.carrying_mm[0]), edges.carrying_mm[1]
    along = _wheel_stations(gear, flank, ends_mm, facets, touches, fineness)
    radius = edges.radius_at(along)[:, None]

    bottom, top = edges.edges_z_at(np.maximum(along, start_mm))
    bottom, upper = with_middles(bottom[::2]), np.minimum(top, tip_z - thinnest_mm)
    upper = np.minimum(upper, with_middles(upper[::2])) - 1e-4 * module_mm
    bottom = np.minimum(bottom, upper - thinnest_mm / 2)
    root = root_z_mm(geometry, radius)
    fillet = _fillet_heights_mm(gear, flank, float((bottom - root[:, 0]).min()) - thinnest_mm / 2)
    rise_mm = float((upper - bottom).max()) / math.cos(geometry.profile_angle_rad(flank))
    shares = graded((0, rise_mm), lambda at: _size_mm(fineness, module_mm, np.minimum(at, rise_mm - at))) / rise_mm
    working = bottom[:, None] + (upper - bottom)[:, None] * shares[::2]
    # Between the fillet's level and the working flank lies what the hob's tip has cut, which can rise far.
    drop_mm = bottom[:, None] - root - fillet[-1]
    downward = graded((0, drop_mm.max()), lambda at: fineness.edge * module_mm + fineness.growth * at)[:0:-2]
    corners = np.hstack([bottom[:, None] - drop_mm * downward / drop_mm.max(), working, tip_z + 0 * root])
    z = np.hstack([root + fillet[:-1], with_middles(corners)])

    shift_mm = (
        screw_mm * (geometry.pitch_rad / 2 if flank is Flank.LEFT else 0) + max(added_backlash_mm(geometry), 0) / 2
    )
    near, far = (screw_mm * tooth.polar_rad(side, radius, z) - shift_mm for side in (flank, flank.other))
    # The other flank's creases would fold bricks that tried to follow them.
    thickness = np.maximum(far - near, THINNEST_MODULES * module_mm)
    thickness[:, fillet.size - 1 :] = with_middles(thickness[:, fillet.size - 1 :: 2])
    far = near + with_middles(thickness[::2].T).T
    on_along, on_z = np.broadcast_arrays(
        np.maximum(along, start_mm)[:, None], np.clip(z, bottom[:, None], upper[:, None])
    )
    removed_mm = np.zeros_like(z)
    if facets:
        removed_mm += facet_depth_mm(facets, along / edges.length_mm, 0 * along)[:, None]
    if imprint_mm:
        removed_mm += imprint_mm(on_along, z) * (z >= bottom[:, None])
    level_per_mm = surface(geometry, flank, edges.radius_at(on_along.ravel()), on_z.ravel()).level_per_mm
    near += np.minimum(removed_mm * level_per_mm.reshape(z.shape), (far - near) / 2)

    heights = z - geometry.wheel_root_z_mm
    steps = [round(flank.sign * (each.turn_rad - touches[0].turn_rad) / geometry.pitch_rad) for each in touches]
    row, strips = _row(near, far, heights, steps, geometry.rim_mm, module_mm, fineness)
    across, height = row.places_mm
    polar = across / screw_mm + touches[0].turn_rad
    nodes = np.stack([radius * np.cos(polar), radius * np.sin(polar), geometry.wheel_root_z_mm + height], -1)

    is_whole = (top[:-1:2] >= tip_z - 1e-6) & (top[2::2] >= tip_z - 1e-6)
    may_touch = []
    for touch in touches:
        layers = _overlapping(along, touch.along_mm) & (ends_mm[0] < along[1::2]) & (along[1::2] < ends_mm[1])
        faces = layers[:, None] & (z[1::2, 4::2] > bottom[1::2, None] - touch.sunk_mm - thinnest_mm / 5)
        faces[:, -1] &= is_whole
        may_touch.append(faces)
    return _meshed("WHEEL", gear.wheel_material, nodes, row, strips, may_touch, along, heights)


def _wheel_stations(
    gear: Gear,
    flank: Flank,
    ends_mm: tuple[float, float],
    facets: Facets | None,
    touches: Sequence[Touch],
    fineness: Fineness,
) -> Floats:
    """Return stations that are close at the flank's ends and steep edges, and lie on its corners and crests."""
    edges, module_mm = outline(gear.geometry, flank), gear.geometry.axial_module_mm
    corners = edges.along_mm[1:][np.diff(edges.undercut)]
    borders = [0.0, *ends_mm, edges.length_mm]
    for place in (*_facet_borders(facets) * edges.length_mm, *corners):
        if ends_mm[0] < place < ends_mm[1] and np.abs(np.array(borders) - place).min() > fineness.edge * module_mm / 4:
            borders.append(float(place))
    steepness = np.abs(np.gradient(np.array([edges.bottom_z_mm, edges.top_z_mm]), edges.along_mm, axis=1)).max(axis=0)

    def size_mm(at: Floats) -> Floats:
        size = _size_mm(fineness, module_mm, np.abs(at[:, None] - ends_mm).min(axis=1))
        size /= np.hypot(1, np.minimum(np.interp(at, edges.along_mm, steepness), 3) / 2)
        return np.asarray(size + fineness.growth * _outside(at, [each.along_mm for each in touches]))

    return graded(borders, size_mm)


def worm_length(
    gear: Gear,
    flank: Flank,
    errors: Errors,
    touches: Sequence[Touch],
    fineness: Fineness,
    motion: Callable[[Floats], Floats] | None = None,
) -> Meshed:
    """Return the turns of `touches` and their neighbours on the core, which is held inside and slit behind the mesh.

    `motion` gives how far points of it are moved by the deflection of its shaft.
    """
    geometry, rib = gear.geometry, WormThread(gear.geometry, flank)
    form, module_mm = Thread(geometry, flank, False, errors).form, geometry.axial_module_mm
    facets = errors.facets if errors.facets and errors.facets.member is Member.WORM else None
    arcs = form.pitch_radius_mm * np.array([each.worm_angle_rad for each in touches])
    ends_mm = (arcs.min() + arcs.max()) / 2 + math.pi * form.pitch_radius_mm * np.array([-0.98, 0.98])
    widest_mm = WIDEST_TURN_RAD * form.pitch_radius_mm
    along = graded(
        ends_mm, lambda at: np.minimum(fineness.flank * module_mm + fineness.growth * _outside(at, arcs), widest_mm)
    )

    fillet, tip_mm = _fillet_heights_mm(gear, flank, geometry.tooth_height_mm / 2), geometry.tooth_height_mm
    crests = tip_mm - 2 * geometry.addendum_mm * _facet_borders(facets)
    upright = math.cos(geometry.profile_angle_rad(flank))
    above = graded(
        (fillet[-1], *crests[crests > fillet[-1] + THINNEST_ROW_MODULES * module_mm], tip_mm),
        lambda at: upright * _size_mm(fineness, module_mm, np.minimum(at - fillet[-1], tip_mm - at) / upright),
    )
    heights = np.concatenate([fillet[:-1], above]) + 0 * along[:, None]
    rho = geometry.worm_root_radius_mm + heights
    near, far = (rib.side_mm(side, along[:, None], heights) for side in (flank, flank.other))
    # The level set counts from the loaded flank's pitch line.
    shift_mm = math.pi * module_mm / 2 if flank is Flank.LEFT else 0.0
    near, far = near + shift_mm + form.thinning * (rho - form.pitch_radius_mm), far + shift_mm
    if facets:
        depth_mm = facet_depth_mm(facets, worm_flank_share(geometry, rho[0]), 0 * rho[0])
        near += depth_mm * np.sqrt(1 / upright**2 + (form.worm_screw_mm / rho) ** 2)

    steps = [round(flank.sign * (touches[0].turn_rad - each.turn_rad) / geometry.pitch_rad) for each in touches]
    row, strips = _row(near, far, heights, steps, rib.body_depth_mm, module_mm, fineness)
    radius, angle, x = np.moveaxis(rib.position(along[:, None], *row.places_mm), -1, 0)
    x = (x - form.wheel_screw_mm * touches[0].turn_rad - form.pivot_x_mm) / form.per_stretch
    tilted = (x - 1j * radius * np.cos(angle)) * (form.tilt_cos - 1j * form.tilt_sin)
    nodes = np.stack(
        [form.pivot_x_mm + tilted.real, form.distance_mm + radius * np.sin(angle), form.lift_mm + tilted.imag], -1
    )
    nodes = nodes + motion(nodes) if motion else nodes
    margin_mm = fineness.flank * module_mm * np.array([-1, 1])
    may_touch = [np.tile(_overlapping(along, arc + margin_mm)[:, None], heights.shape[1] // 2 - 1) for arc in arcs]
    return _meshed("WORM", gear.worm_material, nodes, row, strips, may_touch, along, heights)


def _row(
    near: Floats, far: Floats, heights: Floats, steps: list[int], depth_mm: float, module_mm: float, fineness: Fineness
) -> tuple[Row, list[int]]:
    """Return the ribs so many `steps` from the one between `near` and `far`, among coarser ones, and their strips."""
    pitch = np.array([math.pi * module_mm, 0])[:, None, None]
    near, far = np.stack([near, heights]), np.stack([far, heights])
    thickness_mm = float((far - near)[0, :, 4].max())
    skin_mm = fineness.skin * module_mm
    columns = graded((0, thickness_mm), lambda at: skin_mm + fineness.growth * at) / thickness_mm
    fine = near[:, :, None, 2:] + (far - near)[:, :, None, 2:] * columns[:, None]
    every = range(min(steps) - SPARE_RIBS, max(steps) + SPARE_RIBS + 1)
    floor = gap_floor(near[..., :3], far[..., 2:3] - pitch)[..., ::-1, None]
    strips = [
        strip + step * pitch[..., None]
        for step in every
        for strip in ((floor, fine) if step in steps else (floor[:, :, [0, 1, -1]], plain_rib(fine)))
    ]
    sunk = graded((0, depth_mm), lambda at: fineness.flank * module_mm + fineness.growth * at) / depth_mm
    return row_of_ribs(strips, depth_mm, sunk), [2 * every.index(step) + 1 for step in steps]


def _meshed(
    name: str,
    material: Material,
    nodes_mm: Floats,
    row: Row,
    strips: list[int],
    may_touch: list[Flags],
    along_mm: Floats,
    heights_mm: Floats,
) -> Meshed:
    stations, count = nodes_mm.shape[:2]
    first_nodes, first_bricks = count * np.arange(stations), len(row.elements) * np.arange(stations // 2)
    ribs = []
    for strip, touching in zip(strips, may_touch, strict=True):
        nodes = row.strips[strip]
        bricks = first_bricks[:, None, None] + np.flatnonzero(row.strip_of == strip).reshape(len(nodes) // 2, -1)
        ribs.append(Rib(first_nodes[:, None, None] + nodes, bricks, bricks[:, 0][touching]))
    held = (first_nodes[:, None] + row.body[:, 0]).ravel()
    solid = Solid(name, material, nodes_mm.reshape(-1, 3), swept(row.elements, stations, count), held)
    return Meshed(solid, ribs, along_mm, heights_mm[:, 2:])


def _fillet_heights_mm(gear: Gear, flank: Flank, highest_mm: float) -> Floats:
    """Return the heights of five nodes at equal angles round the fillet, which ends no higher than `highest_mm`."""
    geometry = gear.geometry
    rise = 1 - np.cos(np.linspace(FILLET_FOOT_RAD, math.pi / 2 - geometry.profile_angle_rad(flank), 5))
    return np.asarray(rise / rise[-1] * min(geometry.fillet_height_mm(flank), highest_mm))


def _facet_borders(facets: Facets | None) -> Floats:
    """Return the shares of the flank at which facets have a crest or a floor. Between them they are parabolas."""
    return np.linspace(0, 1, 2 * len(facets.heights_um) + 1)[1:-1] if facets else np.empty(0)


def _size_mm(fineness: Fineness, module_mm: float, from_edge_mm: Floats) -> Floats:
    return np.minimum(fineness.edge * module_mm + fineness.growth * from_edge_mm, fineness.flank * module_mm)


def _outside(at: Floats, spans: Sequence[tuple[float, float]] | Floats) -> Floats:
    """Return the distance from the nearest of the spans."""
    low, high = np.transpose(spans)
    return np.asarray(np.maximum(np.maximum(low - at[:, None], at[:, None] - high), 0).min(axis=1))


def _overlapping(stations: Floats, span: tuple[float, float] | Floats) -> Flags:
    """Flag the layers of bricks that reach into the span."""
    return np.asarray((stations[2::2] > span[0]) & (stations[:-1:2] < span[1]))
