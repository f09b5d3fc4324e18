"""How high on the thread a tooth's cells touch it.

The compliance matrix serves every phase, so it has each cell at the height where the line of contact passes it. A wide
patch, or the thread's tip edge, touches higher or lower than that. The difference is iterated with the gaps.
"""

import math
from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Indices, Table
from ...compiling import ahead, compiled
from ..bending.basis import HEIGHT_TERMS
from ..bending.members import Bending
from ..geometry.gear import Gear
from ..geometry.surface import Surface
from ..geometry.thread import Form, in_own_axes

# The columns of `ThreadLoads.cells`: a position, the height on the thread in the matrix, and four splines' values.
_HEIGHT, _SPLINES = 3, 4
AS_TOUCHED, AS_IN_MATRIX = 0, 1


class ThreadLoads(NamedTuple):
    """A load on the thread is an amount of each spline along it times each power of the height, from −1 to 1."""

    worm: Form
    cells: Table
    first_splines: Indices
    scaling: tuple[float, float]  # the radius in mm at which that height is 0, and the height per mm
    compliance: Table  # (loads, loads) in mm/N, on top of the half-space's
    to_smooth: Table  # (loads, the bending model's smooth loads)


def thread_loads(gear: Gear, worm: Form, points: Surface, thread: Bending) -> ThreadLoads:
    """Return what is needed to load the thread of `worm` by forces on these points, at any turn of the wheel."""
    basis, root_mm = thread.response.basis, gear.geometry.worm_root_radius_mm
    first = np.searchsorted(basis.knots_mm[1:-1], thread.along_mm, side="right")
    values = np.take_along_axis(basis.splines(thread.along_mm)[0], first[:, None] + np.arange(4), axis=1)
    polynomials = basis.polynomials(np.linspace(basis.bottom_mm, basis.top_mm, HEIGHT_TERMS))
    by_powers = np.linalg.solve(np.vander(np.linspace(-1, 1, HEIGHT_TERMS), increasing=True), polynomials)
    to_smooth = np.kron(basis.orthonormal, by_powers)
    factor = to_smooth @ thread.response.factor
    scaling = float(root_mm + (basis.bottom_mm + basis.top_mm) / 2), float(2 / (basis.top_mm - basis.bottom_mm))
    heights = np.clip((points.worm_radius_mm - scaling[0]) * scaling[1], -1, 1)
    cells = np.column_stack([points.position_mm, heights, values])
    compliance = factor @ factor.T / gear.worm_material.elastic_modulus_mpa
    return ThreadLoads(worm, cells, first, scaling, compliance, to_smooth)


@compiled
def _height(worm: Form, scaling: tuple[float, float], x: float, y: float, z: float) -> float:
    """Return the height on the thread of a point in the fixed axes."""
    _, aside, below = in_own_axes(worm, x, y, z)
    return min(max((math.sqrt(aside * aside + below * below) - scaling[0]) * scaling[1], -1.0), 1.0)


@ahead
@compiled
def gathered(thread: ThreadLoads, turn_rad: float, first_cell: int, force_n: Floats) -> Table:
    """Return the loads, (2, loads), of one tooth's forces: as they touch, and as the matrix has them."""
    worm, cells, first_splines, scaling, compliance, _ = thread
    loads, cos, sin = np.zeros((2, len(compliance))), math.cos(turn_rad), math.sin(turn_rad)
    for step in range(force_n.size):
        if force_n[step]:
            cell = np.uintp(first_cell + step)
            x, y = cells[cell, 0] * cos - cells[cell, 1] * sin, cells[cell, 0] * sin + cells[cell, 1] * cos
            touched, assumed = _height(worm, scaling, x, y, cells[cell, 2]), cells[cell, _HEIGHT]
            one = other = force_n[step]
            for order in range(HEIGHT_TERMS):
                for spline in range(4):
                    load = np.uintp(HEIGHT_TERMS * first_splines[cell]) + np.uintp(HEIGHT_TERMS * spline + order)
                    loads[AS_TOUCHED, load] += one * cells[cell, _SPLINES + spline]
                    loads[AS_IN_MATRIX, load] += other * cells[cell, _SPLINES + spline]
                one, other = one * touched, other * assumed
    return loads


@compiled
def add_bending(
    thread: ThreadLoads, bent: Table, scale: float, turn_rad: float, first_cell: int, margin: Floats, gap_mm: Floats
) -> None:
    """Add to a run of cells how much further than in the matrix `scale` times `bent`, (2, loads), moves the thread.

    Cells without a positive `margin` are left out.
    """
    worm, cells, first_splines, scaling, _, _ = thread
    cos, sin = math.cos(turn_rad), math.sin(turn_rad)
    for step in range(gap_mm.size):
        if margin[step] > 0:
            cell = np.uintp(first_cell + step)
            x, y = cells[cell, 0] * cos - cells[cell, 1] * sin, cells[cell, 0] * sin + cells[cell, 1] * cos
            touched, assumed = _height(worm, scaling, x, y, cells[cell, 2]), cells[cell, _HEIGHT]
            total = 0.0
            for spline in range(4):
                last, one, other = np.uintp(HEIGHT_TERMS * (first_splines[cell] + spline + 1) - 1), 0.0, 0.0
                for order in range(HEIGHT_TERMS):
                    one = one * touched + bent[AS_TOUCHED, last - np.uintp(order)]
                    other = other * assumed + bent[AS_IN_MATRIX, last - np.uintp(order)]
                total += (one - other) * cells[cell, _SPLINES + spline]
            gap_mm[step] += scale * total
