"""Cells of the wheel flank: as small as the gauge at edges and crests, where w_p peaks, and larger inside.

The cells are fixed to the wheel and serve every tooth and phase, so one compliance matrix does too. They stand in
columns from toe to heel, so the cells that one tooth pair can load are a run of consecutive indices.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ...arrays import Flags, Floats
from ...errors import MechanicsError
from ..geometry.envelope import envelope
from ..geometry.gear import Errors, Flank, Gear, Geometry, Member
from ..geometry.modification import crest_shares
from ..geometry.outline import Outline, on_working_sheet, outline
from ..geometry.thread import Thread
from .phases import patch_width_mm
from .settings import Grid

MAX_CELLS = 16000
STEEPEST_ROW = 2.0  # an edge that rises faster is followed in steps, by the narrowest columns
DEEPEST_CLEARANCE_SHARE = 0.9  # nearer the root the flank is almost level and carries no torque
_SAMPLES = np.linspace(0, 1, 201)


@dataclass(frozen=True)
class Density:
    edge_gauges: float  # cell size at an edge or crest; an unrelieved corner needs half the gauge
    growth: float  # of the size, per unit of distance from there
    largest_gauges: float
    cells_across_patch: float  # of a patch at the limit pressure

    @property
    def inner_gauges(self) -> float:
        """The least size inside the flank, and that of every row under a faceted worm."""
        return max(self.edge_gauges, min(2 * self.edge_gauges, 1.0))


DENSITIES = {
    Grid.COARSE: Density(1.0, 0.8, 7.0, 5.0),
    Grid.NORMAL: Density(0.5, 0.45, 4.5, 8.0),
    Grid.FINE: Density(1 / 3, 0.3, 2.8, 13.0),
}


@dataclass(frozen=True, eq=False)
class FlankCells:
    along_mm: Floats  # of the centre, from the toe
    z_mm: Floats
    width_mm: Floats
    height_mm: Floats  # in z
    slope: Floats  # dz/ds of the cell's row

    def __getitem__(self, chosen: Flags) -> "FlankCells":
        return FlankCells(*(values[chosen] for values in vars(self).values()))

    def quartered(self, chosen: Flags) -> "FlankCells":
        """Return the `chosen` cells alone, each split in four."""
        along, z, width, height, slope = (
            np.repeat(values[chosen], 4)
            for values in (self.along_mm, self.z_mm, self.width_mm, self.height_mm, self.slope)
        )
        sideways, upward = np.resize([-0.25, -0.25, 0.25, 0.25], along.size), np.resize([-0.25, 0.25], along.size)
        along, z = along + sideways * width, z + upward * height + sideways * width * slope
        order = np.lexsort((z, along))
        return FlankCells(along[order], z[order], width[order] / 2, height[order] / 2, slope[order])


@dataclass(frozen=True, eq=False)
class Focus:
    """Places that get a finer density, which fades into that of the rest."""

    cells: FlankCells
    density: Density

    def distance_mm(self, along_mm: Floats, z_mm: Floats | None = None) -> Floats:
        """Return the distance from the nearest of the cells: along the tooth, or at heights, (places along it, n)."""
        away = np.maximum(np.abs(along_mm[:, None] - self.cells.along_mm) - self.cells.width_mm / 2, 0)
        if z_mm is None:
            return np.asarray(away.min(axis=1))
        middle, half = self.cells.z_mm[:, None], self.cells.height_mm[:, None] / 2
        squares = [
            (np.maximum(np.abs(heights - middle) - half, 0) ** 2 + own[:, None] ** 2).min(axis=0)
            for own, heights in zip(away, z_mm, strict=True)
        ]
        return np.asarray(np.sqrt(squares))


def flank_cells(gear: Gear, flank: Flank, errors: Errors, density: Density, focus: Focus | None = None) -> FlankCells:
    """Return cells of this `density`, finer about `focus`, over the flank that the worm with these `errors` reaches."""
    geometry, facets = gear.geometry, errors.facets
    edges = outline(geometry, flank)
    along, bottom, top = _reached_flank(geometry, flank, errors, edges)
    on_wheel = facets is not None and facets.member is Member.WHEEL
    upright = math.cos(geometry.profile_angle_rad(flank))

    def size_mm(size_at: Callable[[Density], Floats | float], along_mm: Floats, z_mm: Floats | None = None) -> Floats:
        coarse = size_at(density) + np.zeros_like(along_mm if z_mm is None else z_mm)
        if focus is None:
            return coarse
        return np.minimum(coarse, size_at(focus.density) + density.growth * focus.distance_mm(along_mm, z_mm))

    def edge_mm(each: Density) -> float:
        return each.edge_gauges * geometry.gauge_mm

    def row_mm(each: Density) -> float:
        # The worm's crests wander over the rows as the gear turns, so every row has to resolve them.
        return (each.inner_gauges if facets and not on_wheel else each.largest_gauges) * geometry.gauge_mm

    finest = focus.density if focus else density
    crests = crest_shares(facets) * edges.length_mm if facets and on_wheel else np.empty(0)
    if geometry.end_chamfer_mm:
        crests = crests[crests < along[-1] - 2.2 * edge_mm(finest)]
    columns = _columns(
        along[0],
        along[-1],
        crests[crests > along[0] + 2.2 * edge_mm(finest)],
        edge_mm(finest),
        finest.growth,
        lambda at: size_mm(lambda each: _column_width_mm(gear, flank, (along, bottom, top), each, at), at),
    )

    middles, widths = (columns[1:] + columns[:-1]) / 2, np.diff(columns)
    # (bottom or top, column, 9 points across it)
    lines = np.array([np.interp(np.linspace(columns[:-1], columns[1:], 9).T, along, line) for line in (bottom, top)])
    heights = np.asarray(np.trapezoid(lines)) / 8
    slopes = np.clip((lines[..., -1] - lines[..., 0]) / widths, -STEEPEST_ROW, STEEPEST_ROW)
    kept = np.flatnonzero(heights[1] - heights[0] >= edge_mm(finest) / 4)
    middles, widths, (low, high), slopes = middles[kept], widths[kept], heights[:, kept], slopes[:, kept]
    near = (focus.distance_mm(middles) if focus else np.full(kept.size, np.inf))[:, None] < 2 * geometry.gauge_mm
    edge = np.where(near, edge_mm(finest), edge_mm(density)) * upright
    growth = np.where(near, finest.growth, density.growth)
    first, last = low[:, None] + edge, np.maximum(high[:, None] - edge, low[:, None] + edge)
    inner = _graded(first, last, edge, growth, lambda z: size_mm(row_mm, middles, z) * upright)
    rows = [
        _even(start, end, size) if end - start < 3 * size else np.concatenate([[start], own, [end]])
        for start, end, size, own in zip(low, high, edge[:, 0], inner, strict=True)
    ]
    column = np.repeat(np.arange(kept.size), [own.size - 1 for own in rows])
    count = column.size
    if count > MAX_CELLS:
        raise MechanicsError(
            "the {flank} flank needs {count} cells, over the limit of {most}: use a coarser grid or fewer facets",
            flank=flank,
            count=count,
            most=MAX_CELLS,
        )
    below, above = (np.concatenate([own[part] for own in rows]) for part in (slice(-1), slice(1, None)))
    z = (below + above) / 2
    slope = slopes[0, column] + (slopes[1] - slopes[0])[column] * (z - low[column]) / (high - low)[column]
    every = FlankCells(middles[column], z, widths[column], above - below, slope)
    # A column has the mean height of its edges, so at the point of an undercut its last cells may lie beyond them.
    return every[on_working_sheet(geometry, flank, every.along_mm, every.z_mm)]


def _column_width_mm(
    gear: Gear, flank: Flank, reached: tuple[Floats, Floats, Floats], density: Density, at_mm: Floats
) -> Floats:
    """Return the width of a column at these places: a share of a patch's width, measured along the steeper edge."""
    geometry, (along, bottom, top) = gear.geometry, reached
    edge_mm, inner_mm, largest_mm = (
        gauges * geometry.gauge_mm for gauges in (density.edge_gauges, density.inner_gauges, density.largest_gauges)
    )
    widest = np.clip(patch_width_mm(gear, flank) / density.cells_across_patch, inner_mm, largest_mm)
    middles = (along[1:] + along[:-1]) / 2
    steepness = np.maximum(np.abs(np.diff(bottom)), np.abs(np.diff(top))) / np.diff(along)
    needed = np.interp(middles, outline(geometry, flank).even_along_mm, widest) / np.hypot(1, steepness)
    # Where the undercut meets the tip, the flank has one more corner.
    needed[np.diff(top < geometry.wheel_tip_z_mm - 1e-9)] = 0
    away = np.maximum(np.abs(at_mm[:, None] - middles) - np.diff(along) / 2, 0)
    return np.asarray((np.maximum(needed, edge_mm) + density.growth * away).min(axis=1))


def _reached_flank(geometry: Geometry, flank: Flank, errors: Errors, edges: Outline) -> tuple[Floats, Floats, Floats]:
    """Return stations, bottom and top of the working flank, down to where the tip of the worm as built crosses it."""
    along, radius, bottom, top = (
        line[edges.carrying] for line in (edges.along_mm, edges.radius_mm, edges.bottom_z_mm, edges.top_z_mm)
    )
    cut = envelope(geometry, flank, radius, bottom)
    worm = Thread(geometry, flank, is_hob=False, errors=errors)
    # Against the hob's own radius, since on an edge of the undercut that is short of the worm's tip.
    sunk = cut.hob_radius_mm - worm.level(radius, bottom, cut.cut_angle_rad)[1]
    floor = -geometry.worm_tip_radius_mm - DEEPEST_CLEARANCE_SHARE * geometry.clearance_mm
    bottom = np.maximum(bottom - sunk / np.cos(cut.hob_angle_rad), floor)
    reached = np.flatnonzero(top - bottom > geometry.gauge_mm / 4)
    if reached.size < 2:
        raise MechanicsError(
            "with the errors '{name}' the worm does not reach the {flank} flank", name=errors.name, flank=flank
        )
    kept = slice(max(reached[0] - 1, 0), None)
    return along[kept], np.minimum(bottom, top)[kept], top[kept]


def _columns(
    start: float, end: float, crests: Floats, edge: float, growth: float, largest: Callable[[Floats], Floats]
) -> Floats:
    """Return boundaries of cells that measure `edge` at both ends and about each crest, and grow up to `largest`."""
    if end - start < 3 * edge or (crests.size and crests[0] - start < 2.2 * edge):
        return _even(start, end, edge)
    fixed = np.concatenate([[start + edge], (crests[:, None] + [-edge / 2, edge / 2]).ravel(), [end - edge]])
    inner = _graded(fixed[::2, None], fixed[1::2, None], edge, growth, lambda at: np.array([*map(largest, at)]))
    return np.concatenate([[start], *inner, [end]])


def _even(start: float, end: float, size: float) -> Floats:
    return np.linspace(start, end, max(round((end - start) / size), 1) + 1)


def _graded(
    low: Floats, high: Floats, edge: Floats | float, growth: Floats | float, largest: Callable[[Floats], Floats]
) -> list[Floats]:
    """Return, for each of some stretches, (n, 1), boundaries of cells that grow from `edge` to `largest`."""
    samples = low + (high - low) * _SAMPLES
    middles = (samples[:, 1:] + samples[:, :-1]) / 2
    size = np.minimum(edge + growth * np.minimum(middles - low, high - middles), largest(middles))
    counts = np.hstack([np.zeros_like(low), ((high - low) / middles.shape[1] / size).cumsum(axis=1)])
    return [
        np.interp(np.arange(cells + 1) * (count[-1] / cells), count, own)
        for cells, count, own in zip(np.maximum(counts[:, -1].round(), 1).tolist(), counts, samples, strict=True)
    ]
