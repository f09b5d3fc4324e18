"""A tooth or a thread in bricks whose edges follow a band of contact, and its limit load under a punch on that band.

The steel is elastic and ideally plastic (von Mises), at small strains; bricks with reduced integration do not lock in
plastic flow. The punch is rigid and frictionless. It is pushed in, and is free to tilt about the point at which its
force acts; like a mating flank, it moves its pressure away from a place that gives way.
"""

import tempfile
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

import numpy as np

from spiroid.workflow.mechanics.finite_elements.bricks import Solid, swept
from spiroid.workflow.mechanics.finite_elements.deck import Deck, equation
from spiroid.workflow.mechanics.spiroid.bending.elements import Divisions, rib_mesh
from spiroid.workflow.mechanics.spiroid.bending.ribs import WheelTooth, WormThread
from spiroid.workflow.mechanics.spiroid.geometry.outline import outline
from spiroid.workflow.verification.calculix import solve

TRAVEL_MODULES = 0.2  # some eight times the elastic deflection at collapse
THREAD_OVERHANG_MODULES = 4
END_SNAP_MODULES = 0.1  # a band this near to an end of the tooth reaches it
BINS = 12


@dataclass(frozen=True)
class Density:
    divisions: Divisions
    edge_modules: float  # length of the bricks at the band's edges, where the steel shears; they grow away from there
    growth: float


@dataclass(frozen=True)
class Limit:
    force_n: float  # at the end of the punch's travel
    half_way_n: float  # nearly the same, if the rib has collapsed
    unknowns: int


DENSITIES = {
    "coarse": Density(Divisions(1, 3, 2, 2, 1), 0.2, 1.3),
    "medium": Density(Divisions(1, 5, 3, 2, 1), 0.1, 1.1),
    "fine": Density(Divisions(2, 7, 4, 3, 1), 0.05, 0.9),
}


def tooth_limit(gear, working, band_mm2, density):
    """`working` is a dense sample of the flank."""
    geometry = gear.geometry
    ends = 0, outline(geometry, working.flank).length_mm
    band = working.along_mm, working.points.z_mm - geometry.wheel_root_z_mm, band_mm2
    return _limit(WheelTooth(geometry, working.flank), gear.wheel_material, ends, band, density)


def thread_limit(gear, working, band_mm2, turn_rad, density):
    geometry, points = gear.geometry, working.points
    aside = points.radius_mm * np.sin(points.polar_angle_rad + turn_rad) - geometry.center_distance_mm
    arc = geometry.worm_pitch_radius_mm * np.arctan2(aside, -points.z_mm)
    loaded, overhang = arc[band_mm2 > 0], THREAD_OVERHANG_MODULES * geometry.axial_module_mm
    band = arc, np.hypot(aside, points.z_mm) - geometry.worm_root_radius_mm, band_mm2
    ends = loaded.min() - overhang, loaded.max() + overhang
    return _limit(WormThread(geometry, working.flank), gear.worm_material, ends, band, density)


def row_border_mm(geometry, flank, near_mm, density):
    """A height on the tooth at which two rows of bricks meet."""
    borders = rib_mesh(WheelTooth(geometry, flank), np.zeros(1), density.divisions).flank_height_mm[::2]
    return borders[np.abs(borders - near_mm).argmin()]


def _limit(rib, material, ends, band, density):
    along, height, area = (values[band[2] > 0] for values in band)
    module = rib.geometry.axial_module_mm
    table = rib_mesh(rib, np.linspace(*ends, 81), density.divisions)
    node_height = table.position[0, :, 2 if isinstance(rib, WheelTooth) else 0]
    node_height = node_height - node_height[table.flank_nodes[0]] + table.flank_height_mm[0]
    edges = _band_edges(along, height, area, node_height, ends, module)
    node_along, in_band = _stations(
        [np.full_like(node_height, ends[0]), *edges, np.full_like(node_height, ends[1])], density, module
    )
    radius, angle, axial = (
        np.stack([np.interp(at, table.along_mm, values) for at, values in zip(node_along.T, part, strict=True)], axis=1)
        for part in table.position.T
    )
    nodes = np.stack([radius * np.cos(angle), radius * np.sin(angle), axial], axis=-1)
    number = np.arange(radius.size).reshape(radius.shape)

    flank = nodes[:, table.flank_nodes]
    normals = np.cross(*(np.gradient(flank, axis=axis) for axis in (0, 1)))
    inward = nodes[:, table.root_nodes[-1]] - nodes[:, table.root_nodes[0]]
    normals *= np.sign(np.vecdot(normals, inward[:, None]))[..., None] / np.linalg.norm(normals, axis=-1, keepdims=True)
    corners = table.flank_height_mm[::2]
    low, high = (2 * np.abs(corners - level).argmin() for level in (height.min(), height.max()))
    face = np.ix_(in_band, np.arange(low, high + 1))
    offsets = np.stack(np.broadcast_arrays(node_along[:, table.flank_nodes], table.flank_height_mm), axis=-1)
    offsets -= np.average([along, height], axis=1, weights=area)
    held = number[:, table.held].ravel()
    solid = Solid("RIB", material, nodes.reshape(-1, 3), swept(table.elements, *number.shape), held)
    punched = number[:, table.flank_nodes][face]
    is_used = np.isin(punched, solid.used)
    return _push(solid, punched[is_used], normals[face][is_used], offsets[face][is_used], TRAVEL_MODULES * module)


def _push(solid, nodes, normals, offsets_mm, travel_mm):
    """The pilot's three displacements are the punch's travel and its two tilts. `normals` point into the rib."""
    deck = Deck([solid])
    lines = [*deck.bodies("punch", [solid.material.flow_stress_mpa]), *deck.node_set("PUNCH", 0, nodes), "*EQUATION"]
    for node, normal, offset in zip(nodes, normals, offsets_mm, strict=True):
        own = [(node + 1, axis + 1, normal[axis]) for axis in np.argsort(-abs(normal))]
        lines += equation([*own, *((deck.pilot, axis, -lever) for axis, lever in enumerate([1, *offset], 1))])
    lines += ["*BOUNDARY\nRIB_HELD,1,3\n*STEP\n*CONTROLS,PARAMETERS=FIELD\n0.02,1.\n*STATIC\n0.08,1.,1e-3,1."]
    lines += [f"*BOUNDARY\nPILOT,1,1,{travel_mm:.9e}\n*NODE PRINT,NSET=PUNCH\nRF\n*NODE FILE\nU\n*END STEP\n"]
    reactions = solve("\n".join(lines), Path(tempfile.gettempdir(), "punched-rib.log")).tables("forces")
    forces_n = [np.vdot(rows[:, 1:], normals[np.argsort(nodes)]) for rows in reactions.values()]
    return Limit(forces_n[-1], np.interp(0.5, list(reactions), forces_n), deck.unknowns)


def _band_edges(along, height, area, node_height, ends, module):
    """Where the band starts and ends at each node's height: parabolas through its slices, which stay within the rib."""
    slices = np.array_split(np.argsort(height), BINS)[1:-1]
    levels = [height[part].mean() for part in slices]
    edges = []
    for extreme, end in zip((np.min, np.max), ends, strict=True):
        places = np.array([extreme(along[part]) for part in slices])
        fitted = np.polyval(np.polyfit(levels, places, 2), np.clip(node_height, height.min(), height.max()))
        margin = END_SNAP_MODULES * module
        at_end = np.abs(places - end).mean() < margin
        edges.append(np.full_like(fitted, end) if at_end else np.clip(fitted, ends[0] + margin, ends[1] - margin))
    return edges


def _stations(borders, density, module):
    """(stations, nodes): `along` of each node before, in and after the band; and which stations lie in the band."""
    stations, in_band = [borders[0]], []
    for zone, (start, end) in enumerate(pairwise(borders)):
        length = (end - start).mean() / module
        if length == 0:
            continue
        at = np.linspace(0, length, 400)
        to_edge = np.minimum(
            at if (start != borders[0]).any() else np.inf, length - at if (end != borders[-1]).any() else np.inf
        )
        count = np.cumsum(
            at[1] / (density.edge_modules / 2 + density.growth * np.minimum(to_edge, np.full_like(at, length)))
        )
        corners = np.interp(np.linspace(count[0], count[-1], max(round(count[-1]), 1) + 1), count, at / length)
        shares = np.interp(np.arange(1, 2 * corners.size - 1) / 2, np.arange(corners.size), corners)
        if zone == 1:
            in_band = len(stations) - 1 + np.arange(shares.size + 1)
        stations += [start + share * (end - start) for share in shares]
    return np.array(stations), in_band
