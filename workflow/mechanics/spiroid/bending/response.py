"""A Ritz solution of three-dimensional elasticity for a rib: its compliance and stresses under smooth loads."""

from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...arrays import Floats, Reals, Singles
from .basis import FlankBasis, blend
from .elements import Divisions, RibMesh, rib_mesh
from .ribs import Rib
from .root import root_stress
from .sections import GAUSS_POINTS, GAUSS_WEIGHTS, Sections, on_edges, parabolas, sections
from .systems import solve_blocks

# The slope of a three-node edge is most accurate at these two points.
_SAMPLED_AT = np.array([-1, 1]) / 3**0.5
_SPIN = np.array([[0, -1, 0], [1, 0, 0], [0, 0, 0]])  # of the cylindrical axes, per radian


@dataclass(frozen=True, eq=False)
class Fillet:
    mesh: RibMesh
    shapes: Floats
    poisson_ratio: float
    basis: FlankBasis
    displacement: Floats  # (splines, 3 * shapes, loads), for a unit elastic modulus
    along_mm: Floats

    def peak_stress(self, loads: Floats) -> Floats:
        """Return each section's largest principal stress in MPa under smooth `loads`, (loads,) or (loads, n)."""
        stress = self._per_load @ loads.reshape(len(loads), -1).astype(np.float32)
        around, lengthwise, shear = stress.reshape(3, self.along_mm.size, -1, stress.shape[1])
        principal = around + lengthwise + np.sqrt((around - lengthwise) ** 2 + 4 * shear**2)
        return np.asarray(principal.max(axis=1).reshape(-1, *loads.shape[1:]) / 2, float)

    @cached_property
    def _per_load(self) -> Singles:
        """The stresses under a unit of each smooth load: (3 stresses * sections * points, loads)."""
        (splines, shapes, loads), stress = self.displacement.shape, []
        # (stations, 3 stresses * points, weights), and for each section (value or slope, splines).
        per_weight = self._at_stations().swapaxes(1, 2).reshape(self.mesh.along_mm.size, -1, 2 * shapes)
        values = np.stack(self.basis.splines(self.along_mm), 1)
        for shares, own in zip(blend(self.along_mm, self.mesh.along_mm), values, strict=True):
            near, stations = own.any(axis=0), shares > 0
            weights = own[:, near] @ self.displacement.reshape(splines, -1)[near]
            stress.append(np.tensordot(shares[stations], per_weight[stations], 1) @ weights.reshape(-1, loads))
        return np.stack([each.reshape(3, -1, loads) for each in stress], 1, dtype=np.float32).reshape(-1, loads)

    def _at_stations(self) -> Floats:
        """Return the surface's plane stress from its stretch: (stations, points, 3, 2, component, shape)."""
        # Indices: s station; f point on the fillet; d direction on the surface (round the fillet, along the rib);
        # i cylindrical axis; a, b square axes in the surface; p weight or its slope; c component; m shape.
        nodes, poisson = self.mesh.fillet_nodes, self.poisson_ratio
        value, slope = (on_edges(nodes.size, part) for part in parabolas(_SAMPLED_AT))
        position, swept = self.mesh.position[:, nodes], value @ self.mesh.sweep[:, nodes]
        metric = np.where([False, True, False], value @ position[..., :1], 1)
        # (s, f, d, i): the surface's two tangents. QR gives square `axes`, (s, f, i, a), and `per_mm`, (s, f, d, b),
        # which turns a change along the tangents into one per mm along those axes.
        turned = np.stack([slope @ position, swept], 2)
        axes, triangle = np.linalg.qr((turned * metric[:, :, None]).swapaxes(2, 3))
        # Axes of one sense at all stations, so that stresses can be interpolated between them.
        sense = np.sign(np.diagonal(triangle, axis1=2, axis2=3))
        axes, per_mm = axes * sense[:, :, None], np.linalg.inv(triangle * sense[..., None])
        shape, shape_slope = value @ self.shapes[nodes], slope @ self.shapes[nodes]
        # (s, f, d, p, i, c, m): how the displacement vector changes along a tangent. It has three causes.
        change = np.zeros((*turned.shape[:3], 2, 3, 3, shape.shape[1]))
        # The cylindrical axes turn by the tangent's angle: angle (s, f, d) times spin (i, c) times shape (f, m).
        change[:, :, :, 0] = np.einsum("sfd,ic,fm->sfdicm", turned[..., 1], _SPIN, shape)
        # Round the fillet the shape changes, each component along its own axis: (f, i, c, m).
        change[:, :, 0, 0] += np.einsum("ic,fm->ficm", np.eye(3), shape_slope)
        # Along the rib the weight changes, so its slope acts through the shape's value: (f, i, c, m).
        change[:, :, 1, 1] = np.einsum("ic,fm->ficm", np.eye(3), shape)
        # (a, b, s, f, p, c, m): the displacement along axis a per mm along axis b. Plane stress follows from it.
        stretch = np.einsum("sfia,sfdb,sfdpicm->absfpcm", axes, per_mm, change, optimize=True)
        around, lengthwise, shear = stretch[0, 0], stretch[1, 1], (stretch[0, 1] + stretch[1, 0]) / 2
        stress = [around + poisson * lengthwise, lengthwise + poisson * around, (1 - poisson) * shear]
        return np.asarray(np.stack(stress, 2) / (1 - poisson**2))


DIVISIONS = Divisions(half_fillet=2, flank=4, across=4, depth=4, neighbours=2)
SHAPES = 36
WAVES_PER_HEIGHT = np.array(
    [0.2, 0.8, 4.0]
)  # radians, of the loads that the shapes are drawn from; long ones reach far
SECTIONS_PER_SPAN = 3
FARTHEST_NEIGHBOUR = 6
LEAST_COUPLING = 0.02  # of the strongest mode
MOST_ROUNDING = 2e-4  # of the work of a load, by estimate


@dataclass(frozen=True, eq=False)
class RibResponse:
    basis: FlankBasis
    factor: Floats  # (loads, k), for a unit elastic modulus and less the half-space
    root_stress: Floats  # (3, sections, loads): membrane, bending and shear
    fillet: Fillet
    section_along_mm: Floats
    modes: Floats  # (loads, modes): the mixes of the loads by which ribs move each other
    coupling: Floats  # (pitches from -n to n, modes, modes): of the rib so many on from the loaded one, for a unit E


def rib_response(rib: Rib, poisson_ratio: float, stations_mm: Floats, knots_mm: Floats) -> RibResponse:
    """Return the rib's compliance and stresses under the smooth loads on splines with the knots `knots_mm`.

    The geometry is taken at the stations, and its effects are interpolated between them. Both ends are free.
    """
    # 1. Mesh the section at each station, and choose the smooth loads: splines along the flank, polynomials up it.
    mesh = rib_mesh(rib, stations_mm, DIVISIONS)
    basis = FlankBasis(knots_mm, float(mesh.flank_height_mm[0]), float(mesh.flank_height_mm[-1]))
    # 2. Draw the shapes, (nodes, SHAPES), from the middle section's response to those loads.
    solid, nodal, middle = sections(mesh, poisson_ratio), _nodal_loads(rib, mesh, basis), stations_mm.size // 2
    shapes = solid.shapes(middle, nodal[middle], WAVES_PER_HEIGHT / rib.geometry.tooth_height_mm, SHAPES)

    # 3. The unknowns are a weight for each spline, component and shape. Integrate along the rib for the forces on
    # them under each load, and solve K u = f. `forces` and `displacement` are (splines, 3 * SHAPES, loads).
    overlaps = basis.overlaps(stations_mm)
    forces = basis.work(overlaps, (shapes.T @ nodal.swapaxes(1, 2)).reshape(stations_mm.size, 3 * SHAPES, -1))
    solid, displacement = _solved(solid, shapes, overlaps, forces)

    # 4. (loads, loads): the work of each load in the displacement under each other, less the half-space's share.
    compliance = np.tensordot(forces, displacement, ((0, 1), (0, 1)))
    compliance -= (1 - poisson_ratio**2) * basis.half_space(*_flank_steps(mesh, middle))
    # Ripples too fine for the shapes come out below the half-space, which then stands for them alone.
    # 5. Factor it by its eigenvectors, so that the contact solver's matrix stays positive definite.
    values, vectors = np.linalg.eigh(compliance)
    kept = values > 1e-4 * values[-1]

    # 6. Recover the stresses in the sections at `along`, (sections,).
    spans = np.arange(knots_mm.size)
    along = np.interp(np.linspace(0, spans[-1], SECTIONS_PER_SPAN * spans[-1] + 1), spans, knots_mm)
    # 7. The loads' work on the neighbours' flanks is how far those move.
    moved, single = {}, displacement.astype(np.float32).reshape(-1, len(compliance))
    for step, nodes in mesh.neighbour_nodes.items():
        shares = parabolas(np.interp(mesh.flank_height_mm, mesh.neighbour_height_mm, [-1, 0, 1]))[0]
        work = (shares @ shapes[nodes]).T @ nodal[:, mesh.flank_nodes].swapaxes(1, 2)
        on_neighbour = basis.work(overlaps, work.astype(np.float32).reshape(stations_mm.size, 3 * SHAPES, -1))
        moved[step] = (on_neighbour.reshape(-1, len(compliance)).T @ single).astype(float)
    modes, coupling = _coupling(moved)
    return RibResponse(
        basis=basis,
        factor=vectors[:, kept] * np.sqrt(values[kept]),
        root_stress=root_stress(solid, shapes, basis, overlaps, nodal, displacement, along),
        fillet=Fillet(mesh, shapes, poisson_ratio, basis, displacement, along),
        section_along_mm=along,
        modes=modes,
        coupling=coupling,
    )


def _coupling(moved: dict[int, Floats]) -> tuple[Floats, Floats]:
    """Return `modes` and `coupling`, from the compliance between the loads on this rib and on the meshed neighbours."""
    # By reciprocity the two sides tell the same. Beyond them, the effect goes on fading as it has.
    first, second = ((moved[step] + moved[-step].T) / 2 for step in (1, 2))
    fading = np.linalg.norm(second, 2) / np.linalg.norm(first, 2)
    values, vectors = np.linalg.eigh(sum(each @ each.T + each.T @ each for each in (first, second)))
    modes = vectors[:, values > LEAST_COUPLING**2 * values[-1]]
    first, second = modes.T @ first @ modes, modes.T @ second @ modes
    ahead = np.array([first, *(fading**further * second for further in range(FARTHEST_NEIGHBOUR - 1))])
    return modes, np.concatenate([ahead[::-1].mT, [0 * first], ahead])


def _nodal_loads(rib: Rib, mesh: RibMesh, basis: FlankBasis) -> Floats:
    """Return the forces of each polynomial pressure, per unit length: (stations, nodes, 3, polynomials)."""
    height = mesh.flank_height_mm
    values = on_edges(height.size, parabolas(GAUSS_POINTS)[0])
    weights = np.outer(np.diff(height[::2]) / 2, GAUSS_WEIGHTS).ravel()
    # (flank nodes, polynomials): each node's shape function times each polynomial, integrated up the flank.
    pressures = values.T * weights @ basis.polynomials(values @ height)
    loads = np.zeros((*mesh.position.shape, pressures.shape[1]))
    loads[:, mesh.flank_nodes] = rib.force_direction(mesh.along_mm[:, None], height)[..., None] * pressures[:, None]
    return loads


def _flank_steps(mesh: RibMesh, station: int) -> tuple[Floats, Floats]:
    """How far a point half way up the flank moves per unit of `along` and of height."""
    node = int(np.searchsorted(mesh.flank_height_mm, mesh.flank_height_mm[[0, -1]].mean()))
    position = mesh.position[station, mesh.flank_nodes]
    metric = np.array([1, position[node, 0], 1])
    upward = (position[node] - position[0]) / (mesh.flank_height_mm[node] - mesh.flank_height_mm[0])
    return mesh.sweep[station, mesh.flank_nodes[node]] * metric, upward * metric


def _solved(solid: Sections, shapes: Floats, overlaps: Floats, forces: Floats) -> tuple[Sections, Floats]:
    """Solve in single precision, which takes half the time, or in double where rounding would show (a long tooth)."""
    single = replace(solid, to_terms=solid.to_terms.astype(np.float32))
    rows = _block_rows(overlaps, single.stiffness(shapes))
    diagonal = rows[:, :, 0].diagonal(axis1=1, axis2=2).copy()
    with suppress(np.linalg.LinAlgError):
        displacement = solve_blocks(rows, forces)
        # The work is what is left of terms of this size when they have cancelled.
        rounding = np.finfo(np.float32).eps * np.tensordot(diagonal, displacement**2)
        if (rounding <= MOST_ROUNDING * (forces * displacement).sum(axis=(0, 1))).all():
            return single, displacement
    return solid, solve_blocks(_block_rows(overlaps, solid.stiffness(shapes)), forces)


def _block_rows(overlaps: Floats, stiffness: Reals) -> Reals:
    """Return the stiffness's band, (splines, 3 * SHAPES, 4, 3 * SHAPES): a spline meets the three after it."""
    spline = np.arange(overlaps.shape[-1])[:, None]
    # `near`, (stations, 2, 2, splines, 4), is summed with the stiffness to (splines, 4, 3, 3, SHAPES, SHAPES).
    near = np.pad(overlaps, [(0, 0)] * 4 + [(0, 3)])[..., spline, spline + np.arange(4)].astype(stiffness.dtype)
    rows = np.tensordot(near, stiffness, ((0, 1, 2), (0, 1, 2)))
    return rows.transpose(0, 2, 4, 1, 3, 5).reshape(spline.size, 3 * SHAPES, 4, -1)
