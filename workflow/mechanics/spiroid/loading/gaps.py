"""The gap between each cell of the wheel flank and the thread as built, at any turn of the wheel."""

import math

import numpy as np

from ...arrays import Floats, Table
from ...compiling import ahead, compiled
from ..geometry.gear import Errors, Flank, Geometry, Member
from ..geometry.modification import facet_depth_mm, worm_flank_share
from ..geometry.outline import outline
from ..geometry.surface import Surface
from ..geometry.thread import Form, Thread, in_own_axes, level_at
from .grid import FlankCells

OUT_OF_REACH_MM = 1e3  # the gap of a cell that the thread does not cover
# Off the contact line the thread's tip edge lies aslant over the flank. A sharp edge would plough the wheel, ever
# deeper on finer cells, where a real one is blunted in its first cycle. So it runs out on an arc of this radius.
BLUNTED_TIP_MODULES = 1.0
# Far outside the mesh the hob nears the flank again, to cut the undercut; the worm's thread is taken to end before.
# So a point parts from it by at least this much in one pitch. The flanks of the published gears part faster everywhere.
PARTING_MODULES = 0.025


class Gaps:
    def __init__(self, geometry: Geometry, flank: Flank, errors: Errors, cells: FlankCells, points: Surface) -> None:
        self._cells, self._points, self._facets = cells, points, errors.facets
        self._worm, self._exact = Thread(geometry, flank, False, errors), Thread(geometry, flank, False)
        polar, turn = points.polar_angle_rad, points.contact_turn_rad
        contact_level = self._exact.level(points.radius_mm, points.z_mm, polar + turn)[0]
        self._table = np.array(
            [*points.position_mm.T, polar, turn, contact_level, points.level_mm, points.level_per_mm]
        )

    def at_turns(self, turns_rad: Floats) -> Floats:
        """Return each cell's gap (H* − H)/|grad H| in mm, with facets and before relief: (turns, cells)."""
        geometry, cells, points, facets = self._worm.geometry, self._cells, self._points, self._facets
        module_mm = geometry.axial_module_mm
        parting = PARTING_MODULES * module_mm / geometry.pitch_rad**2
        tip = float(geometry.worm_tip_radius_mm), BLUNTED_TIP_MODULES * module_mm
        forms, is_exact = (self._worm.form, self._exact.form), self._worm.form == self._exact.form
        gap_mm = _smooth_gaps(forms, is_exact, self._table, turns_rad.astype(float), parting, tip)
        if facets and facets.member is Member.WORM:
            for own_mm, turn_rad in zip(gap_mm, turns_rad, strict=True):
                rho = self._worm.level(points.radius_mm, points.z_mm, points.polar_angle_rad + turn_rad)[1]
                extent = cells.height_mm * np.abs(points.z_mm) / rho / (2 * geometry.addendum_mm)
                own_mm += facet_depth_mm(facets, worm_flank_share(geometry, rho), extent)
        elif facets:
            length_mm = outline(geometry, self._worm.flank).length_mm
            gap_mm += facet_depth_mm(facets, cells.along_mm / length_mm, cells.width_mm / length_mm)
        return gap_mm


@ahead
@compiled
def _smooth_gaps(
    forms: tuple[Form, Form], is_exact: bool, table: Table, turns: Floats, parting: float, tip: tuple[float, float]
) -> Floats:
    (worm, exact), (tip_radius_mm, blunting_mm) = forms, tip
    gap_mm = np.empty((turns.size, table.shape[1]))
    for tooth in range(turns.size):
        turn, cos, sin = turns[tooth], math.cos(turns[tooth]), math.sin(turns[tooth])
        for cell in range(table.shape[1]):
            x, y = table[0, cell] * cos - table[1, cell] * sin, table[0, cell] * sin + table[1, cell] * cos
            along, aside, below = in_own_axes(worm, x, y, table[2, cell])
            past_tip = max(math.sqrt(aside * aside + below * below) - tip_radius_mm, 0.0)
            if past_tip >= blunting_mm / 2:
                gap_mm[tooth, cell] = OUT_OF_REACH_MM
                continue
            angle, contact_turn, contact_level = table[3, cell] + turn, table[4, cell], table[5, cell]
            own_level, level_per_mm = table[6, cell], table[7, cell]
            level = exact_level = level_at(worm, along, aside, below, angle)
            if not is_exact:
                along, aside, below = in_own_axes(exact, x, y, table[2, cell])
                exact_level = level_at(exact, along, aside, below, angle)
            thread_end = max(parting * (turn - contact_turn) ** 2 - (contact_level - exact_level), 0.0)
            gap_mm[tooth, cell] = (own_level - level + thread_end + past_tip**2 / (2 * blunting_mm)) / level_per_mm
    return gap_mm
