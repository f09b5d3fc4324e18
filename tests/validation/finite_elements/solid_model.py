"""A wheel tooth or a thread in 27-node hexahedra, assembled by scikit-fem. For development only."""

from dataclasses import replace

import numpy as np
import skfem
from scipy import sparse
from scipy.sparse.linalg import splu

from spiroid.workflow.mechanics.finite_elements.bricks import with_middles
from spiroid.workflow.mechanics.finite_elements.root_strips import edge_shares, strip_stresses_mpa
from spiroid.workflow.mechanics.spiroid.bending.elements import rib_mesh

try:
    from pypardiso import PyPardisoSolver
except ImportError:  # it exists for x86 only; SuperLU gives the same answer, many times more slowly
    PyPardisoSolver = None


class Solid:
    """The ends are free, and the body is held where the fast model holds it."""

    def __init__(self, rib, material, element_ends_mm, divisions):
        self.along = with_middles(element_ends_mm)
        self.section = section = rib_mesh(rib, self.along, divisions)
        radius, angle, axial = section.position.reshape(-1, 3).T
        nodes = np.stack([radius * np.cos(angle), radius * np.sin(angle), axial])
        self.nodes = nodes.T.reshape(section.position.shape)

        element = skfem.ElementHex2()
        layer, column, row = np.rint(2 * element.doflocs.T).astype(int)
        stations = 2 * np.arange(len(element_ends_mm) - 1)[:, None, None] + layer
        cells = (stations * section.held.size + section.elements[:, 3 * column + row]).reshape(-1, 27).T
        corners, linear = np.unique(cells[:8], return_inverse=True)
        mesh = skfem.MeshHex2.from_mesh(skfem.MeshHex1(nodes[:, corners].copy(), linear.reshape(8, -1).copy()))
        dof = np.empty(nodes.shape[1], dtype=int)
        dof[cells] = mesh.dofs.element_dofs
        self.dof = dof.reshape(self.along.size, -1)
        self.basis = skfem.Basis(replace(mesh, doflocs=nodes[:, np.argsort(dof)].copy()), element, intorder=5)
        self.free = np.flatnonzero(~np.isin(np.arange(dof.size), self.dof[:, section.held]))
        self.shear = material.elastic_modulus_mpa / 2 / (1 + material.poisson_ratio)
        self.lame = 2 * self.shear * material.poisson_ratio / (1 - 2 * material.poisson_ratio)

    @property
    def unknowns(self):
        return 3 * self.free.size

    def nodal_forces(self, along_mm, height_mm, forces):
        """(3, nodes), from (n, 3) Cartesian forces on the loaded flank."""
        nodal = np.zeros((3, self.basis.N))
        spread = edge_shares(self.along, along_mm), edge_shares(self.section.flank_height_mm, height_mm)
        nodal[:, self.dof[:, self.section.flank_nodes]] = np.einsum("ns,nh,nc->csh", *spread, forces, optimize=True)
        return nodal

    def solve(self, loads):
        """The displacements under each of a list of nodal forces."""
        right_sides = np.stack([load[:, self.free].ravel() for load in loads], axis=1)
        displacement = np.zeros((len(loads), 3, self.basis.N))
        displacement[:, :, self.free] = _solve(self._stiffness(self.basis, self.free), right_sides).T.reshape(
            len(loads), 3, -1
        )
        return displacement

    def fillet_stress(self, displacements):
        """For each, the largest principal stress at Gauss points on the loaded fillet: (loads, along, around).

        It comes from the stretch of the free surface, which converges much sooner than the gradient normal to it.
        """
        fillet = self.section.fillet_nodes
        tangents, lengths = np.linalg.qr(_surface_slopes(self.nodes[:, fillet]))
        slopes = _surface_slopes(np.moveaxis(displacements[..., self.dof[:, fillet]], 1, -1))
        gradient = tangents.mT @ slopes @ np.linalg.inv(lengths)
        least, most = np.moveaxis(np.linalg.eigvalsh(gradient + gradient.mT) / 2, -1, 0)
        return 2 * self.shear * (most + self.lame / (self.lame + 2 * self.shear) * (most + least))

    def root_stress(self, displacements):
        """For each, the membrane, bending and shear stress of strips one root thickness long: (loads, 3, stations).

        They come from the nodal forces that the rib exerts on the elements below its root section.
        """
        root, basis = self.dof[:, self.section.root_nodes], self.basis
        below = ~np.tile(self.section.above_root, self.along.size // 2)
        touching = np.flatnonzero(below & np.isin(basis.element_dofs, root).any(axis=0))
        layer = skfem.Basis(basis.mesh, basis.elem, elements=touching, intorder=5)
        forces = self._stiffness(layer, slice(None)) @ displacements.reshape(len(displacements), -1).T
        forces = forces.reshape(3, basis.N, -1)[:, root].transpose(3, 1, 2, 0)  # (loads, stations, nodes, 3)
        section, tip = self.nodes[:, self.section.root_nodes], self.nodes[0, self.section.flank_nodes[-1]]
        return np.array([strip_stresses_mpa(section, each, self.along, tip) for each in forces])

    def _stiffness(self, basis, kept):
        # Six scalar forms assemble many times faster than one vector form.
        products = {}
        for i, j in zip(*np.triu_indices(3), strict=True):
            form = skfem.BilinearForm(lambda u, v, _, i=i, j=j: v.grad[i] * u.grad[j])
            products[i, j] = form.assemble(basis)[kept][:, kept]
            products[j, i] = products[i, j].T
        blocks = [[self.lame * products[i, j] + self.shear * products[j, i] for j in range(3)] for i in range(3)]
        for i in range(3):
            blocks[i][i] += self.shear * (products[0, 0] + products[1, 1] + products[2, 2])
        return sparse.bmat(blocks, format="csr")


def _solve(stiffness, right_sides):
    if PyPardisoSolver is None:
        return splu(stiffness.tocsc(), "MMD_AT_PLUS_A", 0, options={"SymmetricMode": True}).solve(right_sides)
    solver = PyPardisoSolver(mtype=2)
    solution = solver.solve(sparse.triu(stiffness, format="csr"), right_sides)
    solver.free_memory(everything=True)
    return solution


def _surface_slopes(field):
    """(..., points, points, 3, 2): the two derivatives of a (..., nodes, nodes, 3) field on nine-node faces."""
    chains = []
    for count in field.shape[-3:-1]:
        nodes = np.arange(count, dtype=float)
        gauss = (nodes[1::2, None] + np.array([-1, 1]) / 3**0.5).ravel()
        # A central difference is exact for parabolas.
        chains.append((edge_shares(nodes, gauss), edge_shares(nodes, gauss + 0.1) - edge_shares(nodes, gauss - 0.1)))
    (along, along_slope), (around, around_slope) = chains
    pairs = (along_slope, around), (along, around_slope)
    return np.stack([np.einsum("as,bn,...snc->...abc", *pair, field, optimize=True) for pair in pairs], axis=-1)
