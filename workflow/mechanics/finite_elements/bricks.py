"""A body of 20-node bricks, and what follows from the stresses in it."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from ..arrays import Floats, Indices
from ..errors import MechanicsError
from ..spiroid.bending.sections import GAUSS_POINTS, GAUSS_WEIGHTS
from ..spiroid.geometry.gear import Material

# The nodes of a C3D20R, as steps along the three axes of a lattice of 27.
_STEPS = "000 200 220 020 002 202 222 022 100 210 120 010 102 212 122 012 001 201 221 021"
BRICK = np.array([list(node) for node in _STEPS.split()], dtype=int)
GAUSS = np.array([[x, y, z] for z in (-1, 1) for y in (-1, 1) for x in (-1, 1)]) / 3**0.5
_TENSOR = np.array([[0, 3, 4], [3, 1, 5], [4, 5, 2]])  # from xx, yy, zz, xy, xz, yz
SAMPLES = 400


def shape_functions(at: Floats) -> Floats:
    """Return the brick's shape functions, (points, 20), at points of the cube from -1 to 1."""
    corner = BRICK - 1
    toward = at[:, None] * corner
    factors = np.where(corner == 0, 1 - at[:, None] ** 2, (1 + toward) / 2).prod(axis=2)
    return np.asarray(factors * np.where(corner.all(axis=1), toward.sum(axis=2) - 2, 1))


def _slopes(at: Floats) -> Floats:
    """Return the shape functions' slopes, (points, axis, 20). A central difference is exact for parabolas."""
    return np.stack([(shape_functions(at + step) - shape_functions(at - step)) / 2 for step in np.eye(3)], 1)


_SLOPES = _slopes(GAUSS)
_ON_FACE = np.array([[x, -1, z] for x in GAUSS_POINTS for z in GAUSS_POINTS])
_FACE_NODES = np.flatnonzero(BRICK[:, 1] == 0)


@dataclass(frozen=True, eq=False)
class Solid:
    name: str
    material: Material
    nodes_mm: Floats  # (nodes, 3); no brick has those in the middle of a face
    lattices: Indices  # (bricks, 3, 3, 3); a face that can touch is the first along the second axis
    held: Indices

    @cached_property
    def bricks(self) -> Indices:
        """The nodes of each brick, (bricks, 20), in the order of a C3D20R."""
        for lattices in (self.lattices, self.lattices[:, ::-1]):
            bricks = lattices[:, *BRICK.T]
            if (np.linalg.det(_SLOPES @ self.nodes_mm[bricks][:, None]) > 0).all():
                return np.asarray(bricks)
        raise MechanicsError("this gear cannot be divided into finite elements: some of them turn inside out")

    @cached_property
    def used(self) -> Indices:
        return np.unique(self.bricks)

    def within(self, nodal: Floats, chosen: Indices, at: Floats) -> Floats:
        """Return nodal values at points of the lattice's cube in the `chosen` bricks: (bricks, points, ...)."""
        return np.asarray(np.einsum("pn,bn...->bp...", shape_functions(at), nodal[self.lattices[chosen][:, *BRICK.T]]))

    def nodal_forces_n(self, stress_mpa: Floats, chosen: Indices) -> Floats:
        """Return the forces on each node, (nodes, 3), that keep the `chosen` bricks stressed as (bricks, 8, 6) says."""
        bricks = self.bricks[chosen]
        jacobian = _SLOPES @ self.nodes_mm[bricks][:, None]
        gradients = np.linalg.solve(jacobian, _SLOPES[None]) * np.linalg.det(jacobian)[..., None, None]
        forces = np.zeros_like(self.nodes_mm)
        np.add.at(forces, bricks, np.einsum("bgij,bgjn->bni", stress_mpa[chosen][..., _TENSOR], gradients))
        return forces

    def pressure_mpa(self, stress_mpa: Floats, faces: Indices) -> Floats:
        """Return the pressure at each node that gives the forces on the touching side of the bricks `faces`.

        The solver's own nodal pressures are extrapolated from its springs, and scatter by more than their mean.
        """
        from scipy.sparse import coo_array
        from scipy.sparse.linalg import spsolve

        corners = self.nodes_mm[self.bricks[faces]][:, None]
        along, _, upward = np.moveaxis(_slopes(_ON_FACE) @ corners, 2, 0)
        inward = np.cross(upward, along) * np.kron(GAUSS_WEIGHTS, GAUSS_WEIGHTS)[:, None]
        shapes = shape_functions(_ON_FACE)[:, _FACE_NODES]
        nodes, local = np.unique(self.bricks[faces][:, _FACE_NODES], return_inverse=True)
        local, areas = local.reshape(len(faces), -1), np.zeros((nodes.size, 3))
        mass = np.einsum("bp,pi,pj->bij", np.linalg.norm(inward, axis=2), shapes, shapes)
        row, column = (each.ravel() for each in np.broadcast_arrays(local[:, :, None], local[:, None]))
        np.add.at(areas, local, shapes.T @ inward)
        forces_n = self.nodal_forces_n(stress_mpa, np.arange(len(self.bricks)))[nodes]
        solved = spsolve(coo_array((mass.ravel(), (row, column))).tocsc(), np.hstack([forces_n, areas]))
        pressure = np.zeros(len(self.nodes_mm))
        pressure[nodes] = np.vecdot(solved[:, :3], solved[:, 3:])
        return pressure


def von_mises_mpa(stress_mpa: Floats) -> Floats:
    """Return the equivalent stress of (..., 6) stresses, whose first three are the normal ones."""
    normal, shear = stress_mpa[..., :3], stress_mpa[..., 3:]
    return np.asarray(np.sqrt(((normal - np.roll(normal, 1, -1)) ** 2).sum(-1) / 2 + 3 * (shear**2).sum(-1)))


def graded(borders: Iterable[float], size_at: Callable[[Floats], Floats]) -> Floats:
    """Return the nodes of a chain of three-node edges that have about the size `size_at` and end on all `borders`."""
    ends = np.unique(list(borders))
    corners = [ends[:1]]
    for start, end in pairwise(ends):
        at = np.linspace(start, end, SAMPLES + 1)
        count = np.cumsum([0, *(np.diff(at) / size_at((at[1:] + at[:-1]) / 2))])
        corners.append(np.interp(np.linspace(0, count[-1], max(round(count[-1]), 1) + 1), count, at)[1:])
    return with_middles(np.concatenate(corners))


def with_middles(corners: Floats) -> Floats:
    """Return the `corners` of a chain, along their last axis, with the middle of each edge between them."""
    nodes = np.repeat(corners, 2, axis=-1)
    return np.asarray((nodes[..., 1:] + nodes[..., :-1]) / 2)


def swept(elements: Indices, stations: int, nodes: int) -> Indices:
    """Return the lattices of bricks, layer by layer, from a section's (elements, 9) and so many nodes at a station."""
    layers = np.arange(0, stations - 1, 2)[:, None, None, None] + np.arange(3)[:, None]
    return np.asarray(layers * nodes + elements[:, None]).reshape(-1, 3, 3, 3)
