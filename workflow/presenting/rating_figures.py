"""The figures of a calculation protocol: flank maps, torque per tooth, run-in, and w_p against torque."""

from itertools import pairwise

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import BoundaryNorm, ListedColormap
from matplotlib.figure import Figure
from matplotlib.patches import PathPatch, Polygon, Rectangle
from matplotlib.path import Path
from matplotlib.ticker import MaxNLocator

from ..assessment.models.results import ModelRating
from ..mechanics.arrays import Floats
from ..mechanics.spiroid.loading.flank_map import FlankMap
from ..mechanics.spiroid.rating.distribution import LoadDistribution
from ..mechanics.spiroid.rating.load_details import LoadDetails
from .figures import ACCENT, ALARM, DASHES, GREY, INK, LIGHT, MARKERS, PAGE_WIDTH_MM, localise, new_figure, svg_figure
from .phrases import Phrases
from .words import Words

MAP_HEIGHT_MM = 108


@svg_figure
def flank_maps(words: Words, distribution: LoadDistribution) -> Figure:
    """Map the pressure above and w_p below. A long, low tooth is stretched upward, so that its edges can be seen."""
    fields = distribution.map
    assert fields, "the details are solved at a torque that does not crush the gear"
    figure, (above, below) = new_figure(words, PAGE_WIDTH_MM, MAP_HEIGHT_MM, rows=2, sharex=True)
    draw_map(words, above, fields, fields.pressure_mpa, "Blues", words.text("MPa"))
    draw_map(words, below, fields, fields.wp_um, "Oranges", words.text("µm"))
    for axes in (above, below):
        axes.set_aspect("auto")
    above.set_title(words.text("Contact pressure, the largest over the phases"))
    below.set_title(words.text("Flank indentation w_p after run-in"))
    below.set_xlabel(words.text("Along the tooth from toe to heel, mm"))
    if place := distribution.wp_place:
        below.plot(place.along_mm, place.height_mm, "o", markersize=9, color=INK, fillstyle="none", clip_on=False)
    return figure


def draw_map(
    words: Words, axes: Axes, fields: FlankMap, values: Floats, colours: str, unit: str, top: float | None = None
) -> None:
    """Draw values over a flank. `top` raises the end of the colour scale, so that several maps can share one."""
    size = (fields.tooth_length_mm, fields.tooth_height_mm)
    axes.add_artist(Rectangle((0, 0), *size, facecolor="#f0f0f0", edgecolor=GREY))
    axes.add_artist(Polygon(fields.working_outline_mm, facecolor="white", linewidth=0))
    draw_bands(words, axes, fields.corners_mm, values, colours, unit, top)
    axes.add_artist(Polygon(fields.working_outline_mm, fill=False, edgecolor=INK))
    axes.set(xlim=(0, size[0]), ylim=(0, size[1]), ylabel=words.text("Height, mm"))


def draw_bands(
    words: Words, axes: Axes, corners_mm: Floats, values: Floats, colours: str, unit: str, top: float | None = None
) -> None:
    """Fill cells, (cells, 4, 2), with the colour of their value's band, and draw the scale. Zero stays blank."""
    levels = np.asarray(
        MaxNLocator(6, steps=[1, 2, 2.5, 5, 10]).tick_values(0, max(float(values.max()), top or 0, 1.0))
    )
    shades = ListedColormap(colormaps[colours](np.linspace(0.22, 1, len(levels) - 1)))
    for band, (low, high) in enumerate(pairwise(levels)):
        cells = corners_mm[(values > low) & (values <= high)]
        # Joined cells keep the file small and leave no seams; WeasyPrint slows on very long paths.
        for first in range(0, len(cells), 500):
            path = Path.make_compound_path_from_polys(cells[first : first + 500])
            axes.add_artist(PathPatch(path, color=shades(band), linewidth=0.1))
    axes.set(aspect="equal")
    axes.grid(False)
    scale = ScalarMappable(BoundaryNorm(levels, shades.N), shades)
    bar = axes.figure.colorbar(scale, cax=axes.inset_axes((1.02, 0, 0.018, 1)), label=unit)
    localise(words, bar.ax.yaxis)


@svg_figure
def tooth_torques(words: Words, details: LoadDetails) -> Figure:
    """Draw the torque on each tooth, in the phase that loads one tooth the most."""
    figure, panels = new_figure(words, PAGE_WIDTH_MM, 62, columns=2, sharey=True)
    for axes, distribution in zip(panels, details.distributions, strict=True):
        patches = max((phase.patches for phase in distribution.phases), key=lambda row: max(p.torque_nm for p in row))
        teeth = np.arange(1, len(patches) + 1)
        elastic_nm, torques_nm = [p.elastic_torque_nm for p in patches], [p.torque_nm for p in patches]
        axes.bar(teeth - 0.2, elastic_nm, 0.38, color=LIGHT, edgecolor=GREY, label=words.text("if purely elastic"))
        bars = axes.bar(teeth + 0.2, torques_nm, 0.38, color=ACCENT, label=words.text("elastic-plastic"))
        axes.bar_label(bars, [words.number(round(torque)) for torque in torques_nm], padding=1, fontsize=6)
        axes.set(xticks=teeth, xlabel=words.text("Loaded tooth, from toe to heel"), title=_case(words, distribution))
        axes.margins(y=0.1)
        axes.grid(False, axis="x")
    panels[0].set_ylabel(words.text("Torque, N·m"))
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside lower center", ncols=2)
    return figure


@svg_figure
def run_in_history(words: Words, details: LoadDetails, limit_um: float) -> Figure:
    figure, (axes,) = new_figure(words, PAGE_WIDTH_MM, 58)
    highest_um = limit_um
    for distribution, marker in zip(details.distributions, MARKERS, strict=False):
        history_um = (0, *(distribution.run_in.wp_history_um if distribution.run_in else ()))
        axes.plot(history_um, marker=marker, markevery=1 + len(history_um) // 40, label=_case(words, distribution))
        highest_um = max(highest_um, *history_um)
    _limit_line(words, axes, limit_um, highest_um)
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    axes.set(xlabel=words.text("Pass over all phases of the mesh"), xlim=(0, None))
    figure.legend(loc="outside lower center", ncols=3)
    return figure


@svg_figure
def wp_against_torque(words: Words, details: LoadDetails, rating: ModelRating) -> Figure:
    figure, panels = new_figure(words, PAGE_WIDTH_MM, 78, columns=2, sharey=True, sharex=True)
    say, highest_um = Phrases(words), max(max(curve.accumulated_wp_um) for curve in details.curves)
    for axes, distribution in zip(panels, details.distributions, strict=True):
        curves = [curve for curve in details.curves if curve.flank is distribution.flank]
        for index, curve in enumerate(curves):
            marker, label = MARKERS[index % len(MARKERS)], say.error_case(curve.error_case)[:40]
            (line,) = axes.plot(curve.torque_nm, curve.accumulated_wp_um, marker=marker, label=label)
            growing = ~np.array(curve.settled)
            points = np.array([curve.torque_nm, curve.accumulated_wp_um])[:, growing]
            axes.plot(*points, marker=marker, linestyle="none", color=line.get_color(), markerfacecolor="white")
        _limit_line(words, axes, rating.wp_limit_um, highest_um)
        allowable = words.number(rating.allowable_torque_nm, down=True)
        label = words.text("allowable {torque} N·m", torque=allowable)
        axes.axvline(rating.allowable_torque_nm, color=INK, linewidth=0.7, linestyle=DASHES[2], label=label)
        if rating.max_torque_nm:
            label = words.text("declared {torque} N·m", torque=rating.max_torque_nm)
            axes.axvline(rating.max_torque_nm, color=INK, linewidth=0.9, linestyle=DASHES[3], label=label)
        axes.set(xlabel=words.text("Torque, N·m"), xlim=(0, None), title=say.term(distribution.flank).capitalize())
    panels[1].set_ylabel("")
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside lower center", ncols=3)
    return figure


def _case(words: Words, distribution: LoadDistribution) -> str:
    say = Phrases(words)
    return f"{say.term(distribution.flank).capitalize()}, {say.error_case(distribution.errors.name)}"[:52]


def _limit_line(words: Words, axes: Axes, limit_um: float, highest_um: float) -> None:
    axes.axhline(limit_um, color=ALARM, linewidth=1.6, label=words.text("limit {limit} µm", limit=limit_um))
    axes.set(ylabel=words.text("Accumulated w_p, µm"), ylim=(0, 1.1 * max(limit_um, highest_um)))
