"""The report of a verification, with its pictures of pressure and stress."""

import math
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from ...catalog.exchange.resolving import ResolvedModel
from ..mechanics.arrays import Floats, Indices
from ..mechanics.finite_elements.bricks import von_mises_mpa
from ..mechanics.finite_elements.members import Meshed
from ..mechanics.finite_elements.meshed_gear import MeshedGear
from ..mechanics.spiroid.loading.flank_map import flank_map
from ..presenting.figures import GREY, PAGE_WIDTH_MM, new_figure, svg_figure
from ..presenting.output import Output
from ..presenting.rating_figures import draw_bands, draw_map
from ..presenting.render import write_document
from ..presenting.words import Words
from .calculix import Fields
from .tables import case_sentence, comparison_tables, mesh_sentence, outcome_sentences

if TYPE_CHECKING:
    from .service import Verification

PIECES = 4  # into which a face is divided each way, for drawing
LEAST_PRESSURE_SHARE = 0.1  # of the largest: a face that is only partly in contact ripples about zero
MAP_WIDTH_MM = 148


def write_report(
    output: Output, model: ResolvedModel, result: "Verification", gear: MeshedGear, wheel: Fields, worm: Fields
) -> None:
    assert result.comparison
    words = Words(output.lang, "verification")
    context = {
        "result": result,
        "name": words.designation(result.designation, model.family),
        "outcome": outcome_sentences(words, result.comparison),
        "case": case_sentence(words, result),
        "mesh": mesh_sentence(words, result),
        "tables": comparison_tables(words, result.comparison),
        "pressures": _pressures(words, gear, wheel),
        "stresses": _stresses(words, gear, wheel, worm),
    }
    # The document may be passed on, so it names no folder of this machine.
    files = {kind: path.name for kind, path in result.files.items()}
    write_document(output, words, "verification.html", context, {**vars(result), "files": files})


def _pieces(axis: int, level: float) -> Floats:
    """Return the corners, (pieces * 4, 3), of the pieces of a plane of the lattice's cube."""
    low = np.stack(np.meshgrid(*2 * [np.arange(PIECES)]), axis=-1).reshape(-1, 1, 2)
    corners = 2 * (low + np.array([[0, 0], [1, 0], [1, 1], [0, 1]])) / PIECES - 1
    return np.asarray(np.insert(corners.reshape(-1, 2), axis, level, axis=1))


@svg_figure
def _pressures(words: Words, gear: MeshedGear, solved: Fields) -> Figure:
    """Draw the patches of all teeth on one flank, by finite elements and by our solver, to one scale of colours."""
    wheel, places = gear.wheel, np.zeros((len(solved.stress_mpa), 2))
    for rib in wheel.ribs:
        places[rib.nodes[:, 0]] = np.stack(np.broadcast_arrays(wheel.along_mm[:, None], wheel.height_mm), axis=-1)
    faces, at = np.concatenate([rib.faces for rib in wheel.ribs]), _pieces(1, -1)
    pressure_mpa = (
        wheel.solid.within(wheel.pressure_mpa(solved.gauss_stress_mpa), faces, at).reshape(-1, 4).mean(axis=1)
    )
    # At an edge the elastic pressure has no limit, and our cells are much the smaller there.
    top_mpa = float(np.quantile(pressure_mpa[pressure_mpa > 0], 0.98))
    pressure_mpa[pressure_mpa < LEAST_PRESSURE_SHARE * top_mpa] = 0
    ours = flank_map(gear.loading, [gear.load], np.zeros(gear.loading.mesh.size))
    theirs = replace(ours, corners_mm=wheel.solid.within(places, faces, at).reshape(-1, 4, 2))
    height_mm = 22 + 2 * min(MAP_WIDTH_MM * ours.tooth_height_mm / ours.tooth_length_mm, 42)
    figure, panels = new_figure(words, PAGE_WIDTH_MM, height_mm, rows=2, sharex=True)
    drawn = (theirs, pressure_mpa, words.text("finite elements")), (ours, ours.pressure_mpa, words.text("spiroid"))
    for axes, (fields, values, title) in zip(panels, drawn, strict=True):
        draw_map(words, axes, fields, np.minimum(values, top_mpa), "Blues", words.text("MPa"), top_mpa)
        axes.set_title(words.text("Contact pressure, {source}", source=title))
    panels[-1].set_xlabel(words.text("Along the tooth from toe to heel, mm"))
    return figure


@svg_figure
def _stresses(words: Words, gear: MeshedGear, wheel: Fields, worm: Fields) -> Figure:
    """Draw the section of each member in which its root stress is highest."""
    geometry = gear.loading.gear.geometry
    x, y, z = gear.wheel.solid.nodes_mm.T
    radius, polar = np.hypot(x, y), np.arctan2(y, x)
    on_wheel = np.stack([radius * (polar - gear.touches[0].turn_rad), z - geometry.wheel_root_z_mm], axis=1)
    x, y, z = gear.worm.solid.nodes_mm.T
    on_worm = np.stack([x, np.hypot(y - geometry.center_distance_mm, z) - geometry.worm_root_radius_mm], axis=1)
    drawn = (
        (gear.wheel, wheel, on_wheel, words.text("Wheel, on a cylinder"), words.text("Round the wheel, mm")),
        (gear.worm, worm, on_worm, words.text("Worm, in a plane through its axis"), words.text("Along the worm, mm")),
    )
    figure, panels = new_figure(words, PAGE_WIDTH_MM, 105, rows=2)
    for axes, (member, solved, places_mm, title, label) in zip(panels, drawn, strict=True):
        solid, at = member.solid, _pieces(0, 0)
        bricks, shown_mm = _worst_section(member, solved, places_mm, math.pi * geometry.axial_module_mm)
        stress_mpa = von_mises_mpa(solid.within(solved.stress_mpa, bricks, at)).reshape(-1, 4).mean(axis=1)
        corners_mm = solid.within(places_mm, bricks, at).reshape(-1, 4, 2)
        draw_bands(words, axes, corners_mm, stress_mpa, "Oranges", words.text("MPa"))
        outlines = places_mm[solid.lattices[bricks, 1][:, [0, 1, 2, 2, 2, 1, 0, 0, 0], [0, 0, 0, 1, 2, 2, 2, 1, 0]]]
        axes.add_collection(LineCollection(list(outlines), colors=GREY, linewidths=0.15, snap=False))
        axes.set(xlim=shown_mm, ylim=(corners_mm[..., 1].min(), 1.05 * geometry.tooth_height_mm), xlabel=label)
        axes.set(title=title, ylabel=words.text("Height, mm"))
    return figure


def _worst_section(
    member: Meshed, solved: Fields, places_mm: Floats, pitch_mm: float
) -> tuple[Indices, tuple[float, float]]:
    """Return the layer of bricks that has the highest root stress, and the stretch of it that holds the loaded ribs."""
    stress_mpa = np.max([member.root_stresses_mpa(rib, solved.gauss_stress_mpa) for rib in member.ribs], axis=0)
    layer = int(stress_mpa[1::2].argmax())
    bricks = np.arange(len(member.solid.lattices)).reshape(stress_mpa.size // 2, -1)[layer]
    across_mm = np.concatenate([places_mm[rib.nodes[2 * layer + 1], 0].ravel() for rib in member.ribs])
    return bricks, (float(across_mm.min()) - pitch_mm, float(across_mm.max()) + pitch_mm)
