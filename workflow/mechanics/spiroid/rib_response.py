"""A Ritz solution of three-dimensional elasticity for a rib: its compliance and fillet stress under smooth loads."""

from dataclasses import dataclass

import numpy as np
from scipy.linalg import cholesky_banded
from scipy.linalg.lapack import dtbtrs

from spiroid.workflow.mechanics.arrays import Floats
from spiroid.workflow.mechanics.spiroid.rib_basis import FlankBasis
from spiroid.workflow.mechanics.spiroid.rib_mesh import Divisions, RibMesh, rib_mesh
from spiroid.workflow.mechanics.spiroid.rib_root import root_section
from spiroid.workflow.mechanics.spiroid.rib_section import GAUSS_POINTS, GAUSS_WEIGHTS, parabolas, sections
from spiroid.workflow.mechanics.spiroid.ribs import Rib

DIVISIONS = Divisions(half_fillet=2, flank=4, across=4, depth=4, neighbour=1)
SHAPES = 24
WAVES_PER_MODULE = np.array([0.4, 1.8])


@dataclass(frozen=True, eq=False)
class RibResponse:
    basis: FlankBasis
    factor: Floats  # (loads, k), for a unit elastic modulus and less the half-space
    root_stress: Floats  # (3, sections, loads): membrane, bending and shear
    fillet_stress: Floats  # (sections, loads)
    section_along_mm: Floats


def rib_response(rib: Rib, poisson_ratio: float, stations_mm: Floats, knots_mm: Floats) -> RibResponse:
    """The geometry is taken at the stations, and its effects are interpolated between them. Both ends are free."""
    module = rib.geometry.axial_module_mm
    mesh = rib_mesh(rib, stations_mm, DIVISIONS)
    sweep = np.gradient(mesh.position, stations_mm, axis=0, edge_order=min(2, stations_mm.size - 1))
    basis = FlankBasis(knots_mm, float(mesh.flank_height_mm[0]), float(mesh.flank_height_mm[-1]))
    solid = sections(mesh, sweep, poisson_ratio)
    middle, direction, nodal = stations_mm.size // 2, rib.force_direction(stations_mm), _nodal_loads(mesh, basis)
    shapes = solid.shapes(middle, nodal[:, None, :] * direction[middle, :, None], WAVES_PER_MODULE / module, SHAPES)

    points, weights = basis.quadrature
    splines, blend = np.stack(basis.splines(points)), _blend(points, stations_mm)
    lower = _cholesky(splines, blend * weights[:, None], solid.stiffness(shapes))
    work = np.einsum("gi,gc,gj->icj", splines[0] * weights[:, None], blend @ direction, basis.lengthwise(points))
    forces = (work[:, :, None, :, None] * (shapes.T @ nodal)[:, None, :]).reshape(lower.shape[1], -1)
    reduced = dtbtrs(lower, forces, uplo="L")[0]

    steps = _flank_steps(mesh, sweep, middle)
    compliance = reduced.T @ reduced - (1 - poisson_ratio**2) * basis.half_space(*steps)
    # Ripples too fine for the shapes come out below the half-space, which then stands for them alone.
    values, vectors = np.linalg.eigh(compliance)
    kept = values > 1e-4 * values[-1]

    along = np.interp(np.arange(3 * knots_mm.size - 2) / 3, np.arange(knots_mm.size), knots_mm)
    moved = dtbtrs(lower, reduced, uplo="L", trans="T")[0].reshape(splines.shape[2], -1)
    weights_and_slopes = np.stack(basis.splines(along), 1) @ moved
    per_weight = np.tensordot(_blend(along, stations_mm), _fillet_stress(mesh, sweep, shapes, poisson_ratio), 1)
    stress = per_weight.reshape(along.size, -1, 6 * SHAPES) @ weights_and_slopes.reshape(along.size, 6 * SHAPES, -1)
    worst = _worst_tension(stress.reshape(along.size, -1, 3, forces.shape[1]), basis, along, module)

    root = root_section(mesh, sweep)
    inner = solid.work(root.movements, np.gradient(root.movements, stations_mm, axis=0), shapes, mesh.above_root)
    inner = np.tensordot(blend, inner, 1).reshape(points.size, 6, -1)
    inner = inner @ (splines.swapaxes(0, 1) @ moved).reshape(points.size, 6 * SHAPES, -1)
    outer = np.tensordot(blend, np.einsum("snck,sc,nh->skh", root.movements, direction, nodal), 1)
    outer = outer[:, :, None] * basis.lengthwise(points)[:, None, :, None]
    inner = -inner.reshape(points.size, 2, 3, -1)
    inner[:, 0] += outer.reshape(points.size, 3, -1)
    crossing = np.tensordot(splines * weights[:, None], inner, ((0, 1), (1, 0)))
    crossing = np.linalg.solve(splines[0].T * weights @ splines[0], crossing.reshape(len(crossing), -1))
    length = np.minimum(np.interp(along, stations_mm, root.thickness_mm), np.ptp(knots_mm))
    start = np.clip(along - length / 2, knots_mm[0], knots_mm[-1] - length)
    strip = start[:, None] + length[:, None] * (np.arange(12) + 0.5) / 12
    mean = basis.splines(strip.ravel())[0].reshape(*strip.shape, -1).mean(axis=1)
    mean /= np.interp(strip, stations_mm, root.area_mm2).mean(axis=1, keepdims=True)
    structural = (mean @ crossing).reshape(along.size, 3, -1).swapaxes(0, 1)
    return RibResponse(basis, vectors[:, kept] * np.sqrt(values[kept]), structural, worst, along)


def _blend(along: Floats, stations: Floats) -> Floats:
    return np.stack([np.interp(along, stations, unit) for unit in np.eye(stations.size)], 1)


def _on_edges(nodes: int, functions: Floats) -> Floats:
    """(points, nodes): one edge's shape functions, repeated over a chain of edges."""
    chain = np.zeros((nodes // 2, len(functions), nodes))
    for edge in range(nodes // 2):
        chain[edge, :, 2 * edge : 2 * edge + 3] = functions
    return chain.reshape(-1, nodes)


def _nodal_loads(mesh: RibMesh, basis: FlankBasis) -> Floats:
    height = mesh.flank_height_mm
    values = _on_edges(height.size, parabolas(GAUSS_POINTS)[0])
    weights = np.outer(np.diff(height[::2]) / 2, GAUSS_WEIGHTS).ravel()
    loads = np.zeros((mesh.held.size, basis.polynomials(height[:1]).size))
    loads[mesh.flank_nodes] = values.T * weights @ basis.polynomials(values @ height)
    return loads


def _flank_steps(mesh: RibMesh, sweep: Floats, station: int) -> tuple[Floats, Floats]:
    """How far a point half way up the flank moves per unit of `along` and of height."""
    node = int(np.searchsorted(mesh.flank_height_mm, mesh.flank_height_mm[[0, -1]].mean()))
    position = mesh.position[station, mesh.flank_nodes]
    metric = np.array([1, position[node, 0], 1])
    upward = (position[node] - position[0]) / (mesh.flank_height_mm[node] - mesh.flank_height_mm[0])
    return sweep[station, mesh.flank_nodes[node]] * metric, upward * metric


def _cholesky(splines: Floats, weights: Floats, stiffness: Floats) -> Floats:
    """The banded factor of the whole rib's stiffness, in which a spline meets the three after it."""
    count, size = splines.shape[2], stiffness.shape[-1]
    later = np.pad(splines, ((0, 0), (0, 0), (0, 3)))[:, :, np.arange(count)[:, None] + np.arange(4)]
    overlaps = np.tensordot(weights, np.einsum("pgi,qgid->gpqid", splines, later), (0, 0))
    blocks = np.tensordot(overlaps, stiffness, ((0, 1, 2), (0, 1, 2)))
    # Reading the rows of blocks with a stride of one more starts each of them on the diagonal.
    rows = np.zeros((count, size + 1, 5, size))
    rows[:, :size, :4] = blocks.transpose(0, 2, 1, 3)
    band = rows.reshape(count, -1)[:, : size * (5 * size + 1)].reshape(count, size, -1)[..., : 4 * size]
    return np.asarray(cholesky_banded(band.reshape(count * size, -1).T, lower=True, check_finite=False))


def _fillet_stress(mesh: RibMesh, sweep: Floats, shapes: Floats, poisson_ratio: float) -> Floats:
    """(stations, fillet points, 3, weight or slope, component, shape): plane stress from the surface's own stretch."""
    nodes = mesh.fillet_nodes
    value, slope = (_on_edges(nodes.size, part) for part in parabolas(np.array([-1, 1]) / 3**0.5))
    position, swept = mesh.position[:, nodes], value @ sweep[:, nodes]
    metric = np.where([False, True, False], value @ position[..., :1], 1)
    turned = np.stack([slope @ position, swept], 2)
    axes, triangle = np.linalg.qr((turned * metric[:, :, None]).swapaxes(2, 3))
    # Axes of one sense at all stations, so that stresses can be interpolated between them.
    sense = np.sign(np.diagonal(triangle, axis1=2, axis2=3))
    axes, per_mm = axes * sense[:, :, None], np.linalg.inv(triangle * sense[..., None])
    shape, shape_slope = value @ shapes[nodes], slope @ shapes[nodes]
    spin = np.array([[0, -1, 0], [1, 0, 0], [0, 0, 0]])  # of the cylindrical axes, per radian
    change = np.zeros((*turned.shape[:3], 2, 3, 3, shapes.shape[1]))
    change[:, :, :, 0] = np.einsum("sfd,ic,fm->sfdicm", turned[..., 1], spin, shape)
    change[:, :, 0, 0] += np.einsum("ic,fm->ficm", np.eye(3), shape_slope)
    change[:, :, 1, 1] = np.einsum("ic,fm->ficm", np.eye(3), shape)
    stretch = np.einsum("sfia,sfdb,sfdpicm->absfpcm", axes, per_mm, change, optimize=True)
    around, lengthwise, shear = stretch[0, 0], stretch[1, 1], (stretch[0, 1] + stretch[1, 0]) / 2
    stress = [around + poisson_ratio * lengthwise, lengthwise + poisson_ratio * around, (1 - poisson_ratio) * shear]
    return np.stack(stress, 2) / (1 - poisson_ratio**2)


def _worst_tension(stress: Floats, basis: FlankBasis, along: Floats, module_mm: float) -> Floats:
    """Each section's stress at the fillet point, and in the direction, that a load over the section strains most."""
    points, weights = basis.quadrature
    nearby = np.exp(-(((along[:, None] - points) / module_mm) ** 2)) * weights @ basis.lengthwise(points)
    upward = basis.polynomials(np.linspace(basis.bottom_mm, basis.top_mm, 21)[6:]).mean(axis=0)
    around, lengthwise, shear = np.einsum("sfkl,sl->ksf", stress, np.kron(nearby, upward))
    worst = np.arange(along.size), (around + lengthwise + np.hypot(around - lengthwise, 2 * shear)).argmax(axis=1)
    angle = np.arctan2(2 * shear, around - lengthwise)[worst] / 2
    mix = np.stack([np.cos(angle) ** 2, np.sin(angle) ** 2, np.sin(2 * angle)], 1)
    return np.asarray(np.einsum("sk,skl->sl", mix, stress[worst]))
