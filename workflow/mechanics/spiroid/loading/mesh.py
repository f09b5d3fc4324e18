"""One flank in mesh with the worm as built: the cells, their compliance, and their gaps at any turn of the wheel."""

import math
import mmap
from contextlib import suppress
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Indices, Singles
from ...contact.gauge import gauge_peak
from ...contact.half_space import Cells, half_space_compliance
from ...contact.problem import Band, empty_band
from ..bending.members import member_bending
from ..geometry.gear import Errors, Flank, Gear, Geometry
from ..geometry.outline import length_per_radius, outline
from ..geometry.surface import surface
from ..geometry.thread import Thread
from .gaps import Gaps
from .grid import FlankCells
from .thread_loads import thread_loads

# Computed in squares of this side, so that no entry's rounding depends on what was asked for before.
TILE_CELLS = 128
MAPPED_ABOVE_CELLS = 1600


class Compliance:
    """Contact and bending compliance between a flank's cells, computed where a tooth's load can reach both."""

    def __init__(self, cells: Cells, contact_modulus_mpa: float, bending_factors: tuple[Singles, ...]) -> None:
        self._cells, self._modulus_mpa, self._size = cells, contact_modulus_mpa, len(cells.center_mm)
        self._bending = np.hstack(bending_factors)
        self._tiles = [slice(start, min(start + TILE_CELLS, self._size)) for start in range(0, self._size, TILE_CELLS)]
        self.clear()

    def clear(self) -> None:
        """Start with an empty matrix. One that is in use stays with its user, who must not ask for more of it."""
        self._done = list(range(len(self._tiles)))  # for each row of tiles, the first column that is still missing
        if self._size <= MAPPED_ABOVE_CELLS:
            self.band = empty_band(self._size, self._size)
        else:  # Pages of a mapping take no memory until they are written. NumPy would ask for pages of megabytes.
            pages = mmap.mmap(-1, 4 * self._size**2, access=mmap.ACCESS_COPY)
            with suppress(AttributeError, OSError):
                pages.madvise(mmap.MADV_NOHUGEPAGE)
            self.band = Band(np.frombuffer(pages, np.float32), self._size)

    def cover(self, part: slice, ends: Indices | None = None) -> None:
        """Fill in the matrix for the cells `part`. Note in `ends` how far a run from each cell may now go."""
        first, last = part.start // TILE_CELLS, min((part.stop - 1) // TILE_CELLS + 1, len(self._tiles) - 1)
        for row in range(first, last + 1):
            rows = self._tiles[row]
            for columns in self._tiles[self._done[row] : last + 1]:
                tile = half_space_compliance(self._cells, self._modulus_mpa, rows, columns).astype(np.float32)
                tile += self._bending[rows] @ self._bending[columns].T
                self.band.square(rows, columns)[:], self.band.square(columns, rows)[:] = tile, tile.T
            self._done[row] = max(self._done[row], last + 1)
        if ends is not None:
            covered = ends[first * TILE_CELLS :]
            np.maximum(covered, self._tiles[last].stop, out=covered)


class PhaseGaps(NamedTuple):
    """The teeth of several phases in a row. Phase p has those from `starts[p]` to `starts[p + 1]`."""

    starts: Indices
    turn_rad: Floats
    gap_mm: Floats  # (teeth, cells)


class Mesh:
    """All of one flank's contact that depends on neither load nor relief. See `member_bending` for `same_worm`."""

    def __init__(
        self, gear: Gear, flank: Flank, errors: Errors, cells: FlankCells, same_worm: Geometry | None = None
    ) -> None:
        self.gear, self.flank, self.errors, self.cells = gear, flank, errors, cells
        geometry = gear.geometry
        self.outline = outline(geometry, flank)
        self.points = points = surface(geometry, flank, self.outline.radius_at(cells.along_mm), cells.z_mm, errors)
        lengthwise = points.radial_tangent / length_per_radius(geometry, points.radius_mm)[:, None]
        parallelograms = Cells(
            points.position_mm,
            (lengthwise + cells.slope[:, None] * points.upward_tangent) * cells.width_mm[:, None],
            points.upward_tangent * cells.height_mm[:, None],
        )
        self.area_mm2 = parallelograms.area_mm2
        self.wheel_bending, self.thread_bending = member_bending(gear, flank, points, cells.along_mm, same_worm)
        self.gaps_at_turns = Gaps(geometry, flank, errors, cells, points).at_turns
        worm = Thread(geometry, flank, False, errors).form
        self.thread_loads = thread_loads(gear, worm, points, self.thread_bending)
        factors = self.wheel_bending.factor, self.thread_bending.factor
        self.matrix = Compliance(parallelograms, gear.contact_modulus_mpa, factors)
        self._gaps: dict[tuple[float, ...], PhaseGaps] = {}

    @property
    def size(self) -> int:
        return self.area_mm2.size

    def release(self) -> None:
        """Free the compliance and the gaps, which are most of the memory. They are computed again if needed."""
        self.matrix.clear()
        self._gaps.clear()

    def least_gap_mm(self, phase: float) -> Floats:
        """Return each cell's gap before relief on the tooth where it is least, at a phase (a fraction of the pitch)."""
        return np.asarray(self.gaps_at_turns(self._turns_rad(phase)).min(axis=0))

    def gaps(self, phases: tuple[float, ...]) -> PhaseGaps:
        """Return the turn and the cells' gaps, before relief, of each tooth that could touch in these phases."""
        if phases not in self._gaps:
            turns = [self._turns_rad(phase) for phase in phases]
            starts = np.cumsum([0, *map(len, turns)], dtype=np.intp)
            self._gaps[phases] = PhaseGaps(starts, every := np.concatenate(turns), self.gaps_at_turns(every))
        return self._gaps[phases]

    def _turns_rad(self, phase: float) -> Floats:
        """Return the turns of the teeth that could touch. At phase 0 a contact line passes the toe's root corner."""
        pitch, edges = self.gear.geometry.pitch_rad, self.outline
        turn = edges.corner_turns_rad[0] - phase * pitch
        steps = range(
            math.ceil((edges.last_turn_rad - turn) / pitch) + 1,
            math.floor((edges.first_turn_rad - turn) / pitch) - 2,
            -1,
        )
        return np.asarray(turn + np.array(steps) * pitch)

    def gauge(self, values: Floats, part: slice = slice(None), scale: float = 1.0) -> tuple[float, int]:
        """Return the largest mean over the gauge of `values` on the cells `part`, and its cell in the whole flank.

        `scale` multiplies the gauge's side.
        """
        low, high, slope = self._unrolled
        peak, cell = gauge_peak(low[part], high[part], values, scale * self.gear.geometry.gauge_mm, slope[part])
        return peak, cell + (part.start or 0)

    @cached_property
    def _unrolled(self) -> tuple[Floats, Floats, Floats]:
        """The cells' corners and slopes in the flank's own plane."""
        cells, upright = self.cells, math.cos(self.gear.geometry.profile_angle_rad(self.flank))
        middle = np.stack([cells.along_mm, cells.z_mm / upright], axis=1)
        half = np.stack([cells.width_mm, cells.height_mm / upright], axis=1) / 2
        return middle - half, middle + half, cells.slope / upright
