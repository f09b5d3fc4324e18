"""How high on the thread a tooth's cells touch it.

The compliance matrix serves every phase, so it has each cell at the height where the line of contact passes it. A wide
patch, or the thread's tip edge, touches higher or lower than that. The difference is iterated with the gaps.
"""

import math
from typing import Annotated, NamedTuple

import numpy as np

from ...arrays import Floats, Indices, Singles, Table
from ...compiling import compiled_in_place
from ..bending.basis import HEIGHT_TERMS
from ..bending.members import Bending
from ..geometry.gear import Gear
from ..geometry.surface import Surface
from ..geometry.thread import Form, in_own_axes

AS_TOUCHED, AS_IN_MATRIX = 0, 1
assert HEIGHT_TERMS == 5, "the powers of the height are written out below, so that the cells are taken side by side"


class ThreadLoads(NamedTuple):
    """A load on the thread is an amount of each spline along it times each power of the height, from −1 to 1."""

    worm: Form
    position_mm: Table  # (3, cells)
    height: Floats  # of each cell in the matrix
    splines: Table  # (splines, cells)
    reach: Annotated[Indices, 2]  # of each spline: its first cell, and the one after its last
    scaling: tuple[float, float]  # the radius in mm at which that height is 0, and the height per mm
    compliance: Annotated[Singles, 2]  # (loads, loads) in mm/N, on top of the half-space's
    to_smooth: Table  # (loads, the bending model's smooth loads)


def thread_loads(gear: Gear, worm: Form, points: Surface, thread: Bending) -> ThreadLoads:
    """Return what is needed to load the thread of `worm` by forces on these points, at any turn of the wheel."""
    basis, root_mm = thread.response.basis, gear.geometry.worm_root_radius_mm
    splines = basis.splines(thread.along_mm)[0].T.copy()
    reach = np.stack([(splines > 0).argmax(axis=1), splines.shape[1] - (splines[:, ::-1] > 0).argmax(axis=1)], axis=1)
    reach[~splines.any(axis=1)] = 0
    polynomials = basis.polynomials(np.linspace(basis.bottom_mm, basis.top_mm, HEIGHT_TERMS))
    by_powers = np.linalg.solve(np.vander(np.linspace(-1, 1, HEIGHT_TERMS), increasing=True), polynomials)
    to_smooth = np.kron(basis.orthonormal, by_powers)
    factor = to_smooth @ thread.response.factor
    scaling = float(root_mm + (basis.bottom_mm + basis.top_mm) / 2), float(2 / (basis.top_mm - basis.bottom_mm))
    height = np.clip((points.worm_radius_mm - scaling[0]) * scaling[1], -1, 1)
    compliance = (factor @ factor.T / gear.worm_material.elastic_modulus_mpa).astype(np.float32)
    return ThreadLoads(worm, points.position_mm.T.copy(), height, splines, reach, scaling, compliance, to_smooth)


@compiled_in_place
def touch(thread: ThreadLoads, turn_rad: float, first_cell: int, height: Floats) -> None:
    """Fill in the height at which each of a run of cells touches the thread, on the tooth at this turn."""
    worm, position_mm, (radius_mm, per_mm) = thread.worm, thread.position_mm, thread.scaling
    cos, sin = math.cos(turn_rad), math.sin(turn_rad)
    for step in range(height.size):
        cell = np.uintp(first_cell + step)
        x, y, z = position_mm[0, cell], position_mm[1, cell], position_mm[2, cell]
        _, aside, below = in_own_axes(worm, x * cos - y * sin, x * sin + y * cos, z)
        height[step] = min(max((math.sqrt(aside * aside + below * below) - radius_mm) * per_mm, -1.0), 1.0)


@compiled_in_place
def gather(thread: ThreadLoads, height: Floats, first_cell: int, force_n: Floats, loads: Floats) -> None:
    """Fill in the loads of the forces on a run of cells, which act at these heights."""
    splines, reach = thread.splines, thread.reach
    for spline in range(len(splines)):
        a = b = c = d = e = 0.0
        first, end = max(reach[spline, 0] - first_cell, 0), min(reach[spline, 1] - first_cell, force_n.size)
        for step in range(end - first):
            at = np.uintp(first + step)
            force, h = force_n[at] * splines[spline, np.uintp(first_cell) + at], height[at]
            square = force * h * h
            a, b, c, d, e = a + force, b + force * h, c + square, d + square * h, e + square * h * h
        load = HEIGHT_TERMS * spline
        loads[load], loads[load + 1], loads[load + 2], loads[load + 3], loads[load + 4] = a, b, c, d, e


@compiled_in_place
def add_bending(
    thread: ThreadLoads, bent: Table, scale: float, height: Floats, first_cell: int, gap_mm: Floats
) -> None:
    """Add to a run of cells how much further than in the matrix `scale` times `bent`, (2, loads), moves the thread."""
    splines, reach, assumed = thread.splines, thread.reach, thread.height

    def terms(way: int, load: int) -> tuple[float, ...]:
        return bent[way, load], bent[way, load + 1], bent[way, load + 2], bent[way, load + 3], bent[way, load + 4]

    for spline in range(len(splines)):
        a, b = terms(AS_TOUCHED, HEIGHT_TERMS * spline), terms(AS_IN_MATRIX, HEIGHT_TERMS * spline)
        first, end = max(reach[spline, 0] - first_cell, 0), min(reach[spline, 1] - first_cell, gap_mm.size)
        for step in range(end - first):
            at, cell = np.uintp(first + step), np.uintp(first_cell + first + step)
            gap_mm[at] += scale * splines[spline, cell] * (_polynomial(a, height[at]) - _polynomial(b, assumed[cell]))


@compiled_in_place
def _polynomial(terms: tuple[float, ...], x: float) -> float:
    return terms[0] + x * (terms[1] + x * (terms[2] + x * (terms[3] + x * terms[4])))
