"""How high on the thread a tooth's cells touch it.

The compliance matrix serves every phase, so it has each cell at the height where the line of contact passes it. A wide
patch, or the thread's tip edge, touches higher or lower than that. The difference is iterated with the gaps.
"""

import math
from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Indices
from ...compiling import compiled
from ..bending.basis import HEIGHT_TERMS
from ..bending.members import Bending
from ..geometry.gear import Gear
from ..geometry.surface import Surface
from ..geometry.thread import Form, in_own_axes

# The columns of `ThreadLoads.cells`: a position, the radius on the worm in the matrix, and four splines' values.
_RADIUS, _SPLINES = 3, 4
AS_TOUCHED, AS_IN_MATRIX = 0, 1


class ThreadLoads(NamedTuple):
    """A load on the thread is an amount of each spline along it times each of Legendre's polynomials up it."""

    worm: Form
    cells: Floats
    first_splines: Indices
    flank_mm: tuple[float, float]  # the radii between which the polynomials run
    compliance: Floats  # (loads, loads) in mm/N, on top of the half-space's
    to_smooth: Floats  # (loads, the bending model's smooth loads)


def thread_loads(gear: Gear, worm: Form, points: Surface, thread: Bending) -> ThreadLoads:
    """Return what is needed to load the thread of `worm` by forces on these points, at any turn of the wheel."""
    basis, root_mm = thread.response.basis, gear.geometry.worm_root_radius_mm
    first = np.searchsorted(basis.knots_mm[1:-1], thread.along_mm, side="right")
    values = np.take_along_axis(basis.splines(thread.along_mm)[0], first[:, None] + np.arange(4), axis=1)
    to_smooth = np.kron(basis.orthonormal, np.diag(basis.polynomials(np.array([basis.top_mm]))[0]))
    factor = to_smooth @ thread.response.factor
    cells = np.column_stack([points.position_mm, points.worm_radius_mm, values])
    flank_mm = float(root_mm + basis.bottom_mm), float(root_mm + basis.top_mm)
    compliance = factor @ factor.T / gear.worm_material.elastic_modulus_mpa
    return ThreadLoads(worm, cells, first, flank_mm, compliance, to_smooth)


@compiled
def _polynomials(thread: ThreadLoads, cell: int, cos: float, sin: float, terms: Floats) -> None:
    """Fill `terms`, (2, HEIGHT_TERMS), for a cell of a tooth whose turn has this cosine and sine."""
    x, y, (low, high) = thread.cells[cell, 0], thread.cells[cell, 1], thread.flank_mm
    _, aside, below = in_own_axes(thread.worm, x * cos - y * sin, x * sin + y * cos, thread.cells[cell, 2])
    for way in (AS_TOUCHED, AS_IN_MATRIX):
        radius = math.sqrt(aside * aside + below * below) if way == AS_TOUCHED else thread.cells[cell, _RADIUS]
        at = min(max((2 * radius - low - high) / (high - low), -1.0), 1.0)
        terms[way, 0], terms[way, 1] = 1.0, at
        for order in range(2, HEIGHT_TERMS):
            terms[way, order] = (2 - 1 / order) * at * terms[way, order - 1] - (1 - 1 / order) * terms[way, order - 2]


@compiled
def gathered(thread: ThreadLoads, turn_rad: float, first_cell: int, force_n: Floats) -> Floats:
    """Return the loads, (2, loads), of one tooth's forces: as they touch, and as the matrix has them."""
    loads, terms = np.zeros((2, len(thread.compliance))), np.empty((2, HEIGHT_TERMS))
    cos, sin = math.cos(turn_rad), math.sin(turn_rad)
    for step in range(force_n.size):
        if force_n[step]:
            cell = first_cell + step
            _polynomials(thread, cell, cos, sin, terms)
            for spline in range(4):
                share_n = force_n[step] * thread.cells[cell, _SPLINES + spline]
                first = np.uintp(HEIGHT_TERMS * (thread.first_splines[cell] + spline))
                for way in (AS_TOUCHED, AS_IN_MATRIX):
                    for order in range(HEIGHT_TERMS):
                        loads[way, first + np.uintp(order)] += share_n * terms[way, order]
    return loads


@compiled
def add_bending(
    thread: ThreadLoads, bent: Floats, scale: float, turn_rad: float, first_cell: int, margin: Floats, gap_mm: Floats
) -> None:
    """Add to a run of cells how much further than in the matrix `scale` times `bent`, (2, loads), moves the thread.

    Cells without a positive `margin` are left out.
    """
    terms, cos, sin = np.empty((2, HEIGHT_TERMS)), math.cos(turn_rad), math.sin(turn_rad)
    for step in range(gap_mm.size):
        if margin[step] <= 0:
            continue
        cell, total = first_cell + step, 0.0
        _polynomials(thread, cell, cos, sin, terms)
        for spline in range(4):
            first, own = np.uintp(HEIGHT_TERMS * (thread.first_splines[cell] + spline)), 0.0
            for order in range(HEIGHT_TERMS):
                own += bent[AS_TOUCHED, first + np.uintp(order)] * terms[AS_TOUCHED, order]
                own -= bent[AS_IN_MATRIX, first + np.uintp(order)] * terms[AS_IN_MATRIX, order]
            total += own * thread.cells[cell, _SPLINES + spline]
        gap_mm[step] += scale * total
