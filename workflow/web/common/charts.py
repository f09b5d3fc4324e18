"""Where the marks of the pages' own pictures go. The templates make SVG of them, and the style sheet colours it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from pathlib import Path

import numpy as np

from ....catalog.part_checks import impossible_parts, mesh_span_mm
from ....catalog.records import ModelRecord
from ....catalog.store.queries import ModelLine
from ...mechanics.arrays import Floats
from ...mechanics.spiroid.geometry.gear import Errors
from ...rating.contact import ModelContact
from ...rating.phase_maps import phase_maps

CHART_SIZE, MAP_SIZE = (1120, 250), (1020, 170)  # of the plotted areas, in pixels
SPOT = 4  # Of the models within so many pixels, one is drawn.
MOST_LABELS, LETTER = 40, 8  # a letter's width, in pixels
BANDS = 7
SHAFT_SIZE = (600, 190)  # at most
Point = tuple[int, int, ModelLine]
Tick = tuple[float, float]  # its place, and its value


@dataclass(frozen=True)
class Scatter:
    points: list[Point]
    sides: dict[str, int]  # of the names that have room: 1 is right, -1 left
    count: int
    x_ticks: list[Tick]
    y_ticks: list[Tick]


def torque_against_mass(lines: Sequence[ModelLine]) -> Scatter | None:
    """On logarithmic axes."""
    known = [line for line in lines if line.mass_kg and line.max_torque_nm]
    if not known:
        return None
    xs, x_ticks = _log_axis([line.mass_kg or 0 for line in known], CHART_SIZE[0], 14)
    ys, y_ticks = _log_axis([line.max_torque_nm or 0 for line in known], CHART_SIZE[1], 9)
    spots: dict[tuple[int, int], Point] = {}
    for x, y, line in zip(xs, ys, known, strict=True):
        spots.setdefault((x // SPOT, y // SPOT), (x, y, line))
    points = list(spots.values())
    return Scatter(points, _label_sides(points) if len(points) <= MOST_LABELS else {}, len(known), x_ticks, y_ticks)


def _label_sides(points: Sequence[Point]) -> dict[str, int]:
    """Each name takes the first side of its point on which it covers nothing."""
    taken, sides = [(x - SPOT, x + SPOT, y) for x, y, _ in points], {}
    for x, y, line in points:
        for side in (1, -1):
            start, end = sorted((x + side * 2 * SPOT, x + side * LETTER * (len(line.designation) + 1)))
            is_covered = any(start < right and left < end and abs(y - level) < 10 for left, right, level in taken)
            if not is_covered and start >= 0 and end <= CHART_SIZE[0]:
                sides[line.designation] = side
                taken.append((start, end, y))
                break
    return sides


def _log_axis(values: Sequence[float], length: int, most_ticks: int) -> tuple[list[int], list[Tick]]:
    low, high = math.log10(min(values)) - 0.2, math.log10(max(values)) + 0.2

    def place(value: float) -> int:
        return round(length * (math.log10(value) - low) / (high - low))

    steps = (1, 2, 5) if 3 * (high - low) <= most_ticks else (1,)
    marks = [step * 10.0**power for power in range(math.floor(low), math.ceil(high)) for step in steps]
    marks = [mark for mark in marks if mark > 0 and 0 <= place(mark) <= length]
    return list(map(place, values)), [(place(mark), mark) for mark in marks[:: len(marks) // most_ticks + 1]]


@dataclass(frozen=True)
class Piece:
    """A ring about the worm's axis, in pixels."""

    style: str  # mesh, step, radial or thrust
    name: str
    left: float
    width: float
    inner: float  # the radii
    outer: float
    is_faulty: bool = False
    is_driven: bool = False


@dataclass(frozen=True)
class ShaftSketch:
    pieces: list[Piece]
    reach: float  # from the axis
    ticks: list[Tick]


def shaft_sketch(model: ModelRecord) -> ShaftSketch | None:
    """Lay out the worm shaft, its bearings and the mesh to one scale. A bearing's unknown sizes are schematic."""
    parts, gear = model.parts, model.gear
    if not parts or not (parts.shaft or parts.bearings_of("worm")):
        return None
    faulty = {key.rpartition(".")[0] for each in impossible_parts(parts, gear) for key in each.fields}
    in_mm = []
    if (span := mesh_span_mm(gear)) and gear.worm_tip_diameter_mm:
        in_mm.append(Piece("mesh", "", span[0], span[1] - span[0], 0, gear.worm_tip_diameter_mm / 2))
    for step in parts.shaft:
        sizes = min(step.from_x_mm, step.to_x_mm), abs(step.length_mm), (step.bore_mm or 0) / 2, step.diameter_mm / 2
        in_mm.append(Piece("step", step.name, *sizes, f"parts.shaft.{step.name}" in faulty, bool(step.input)))
    for each in parts.bearings_of("worm"):
        width_mm = each.width_mm or each.bore_mm / 3
        outer_mm = max(each.outer_diameter_mm or 1.3 * each.bore_mm, each.bore_mm)
        sizes = each.position_mm - width_mm / 2, width_mm, each.bore_mm / 2, outer_mm / 2
        style = "radial" if each.is_radial else "thrust"
        in_mm.append(Piece(style, each.name, *sizes, f"parts.bearings.{each.name}" in faulty))
    start_mm, end_mm = min(each.left for each in in_mm), max(each.left + each.width for each in in_mm)
    length_mm, reach_mm = max(end_mm - start_mm, 1), max(1, *(each.outer for each in in_mm))
    scale = min(SHAFT_SIZE[0] / length_mm, SHAFT_SIZE[1] / 2 / reach_mm)
    margin = (SHAFT_SIZE[0] - scale * length_mm) / 2

    def place(x_mm: float) -> float:
        return round(margin + scale * (x_mm - start_mm), 1)

    def scaled(piece: Piece) -> Piece:
        width, inner, outer = (round(scale * mm, 1) for mm in (piece.width, piece.inner, piece.outer))
        return replace(piece, left=place(piece.left), width=width, inner=inner, outer=outer)

    pitch_mm = _round_steps(length_mm, 10)[1]
    marks = (pitch_mm * count for count in range(math.ceil(start_mm / pitch_mm), math.floor(end_mm / pitch_mm) + 1))
    return ShaftSketch(list(map(scaled, in_mm)), round(scale * reach_mm), [(place(mark), mark) for mark in marks])


@dataclass(frozen=True)
class Field:
    """One quantity in every frame, on one scale."""

    levels: list[float]
    frames: list[list[str]]  # for each frame, the path of each band


@dataclass(frozen=True)
class FlankPictures:
    """The frames are the phases, and then the flank after run-in."""

    contact: ModelContact
    first_frame: int  # the phase that yields the most
    outline: str
    pressure: Field
    wp: Field
    x_ticks: list[Tick]
    y_ticks: list[Tick]


def flank_pictures(model: str, torque_nm: float, flank: str, error_case: str | Errors, db: Path) -> FlankPictures:
    maps = phase_maps(model, torque_nm, flank, error_case, db=db)
    whole = maps.contact.map
    assert whole, "a crushed gear has been refused"
    sizes_mm = (whole.tooth_length_mm, whole.tooth_height_mm)
    scale = np.divide(MAP_SIZE, sizes_mm)
    cells = [_paths(maps.corners_mm * scale)] * len(maps.wps_um) + [_paths(whole.corners_mm * scale)]

    def field(frames: Sequence[Floats]) -> Field:
        levels = _round_steps(max(1.0, *(float(values.max()) for values in frames)), BANDS)
        return Field(
            levels,
            [
                [
                    "".join(paths[cell] for cell in np.flatnonzero((values > low) & (values <= high)))
                    for low, high in pairwise(levels)
                ]
                for paths, values in zip(cells, frames, strict=True)
            ],
        )

    x_ticks, y_ticks = (
        [(round(float(mark * factor), 1), mark) for mark in _round_steps(size_mm, count) if mark <= size_mm]
        for size_mm, factor, count in zip(sizes_mm, scale, (12, 5), strict=True)
    )
    outline = _paths(whole.working_outline_mm[None] * scale)[0]
    pressure, wp = field((*maps.pressures_mpa, whole.pressure_mpa)), field((*maps.wps_um, whole.wp_um))
    deepest = int(np.argmax([values.max() for values in maps.wps_um]))
    return FlankPictures(maps.contact, deepest, outline, pressure, wp, x_ticks, y_ticks)


def _paths(polygons: Floats) -> list[str]:
    return ["M" + " ".join(f"{x:.1f} {y:.1f}" for x, y in points) + "z" for points in polygons.tolist()]


def _round_steps(top: float, most: int) -> list[float]:
    """From zero to `top` or just beyond, in at most so many steps."""
    power = 10.0 ** math.floor(math.log10(top / most))
    step = next(power * factor for factor in (1, 2, 2.5, 5, 10) if power * factor * most >= top)
    return [round(step * count, 9) for count in range(math.ceil(top / step) + 1)]
