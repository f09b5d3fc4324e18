"""Turns a measuring machine's table of points into a flank that can be rated."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from ....catalog.files import HeadedFile
from ....catalog.notation.quoting import located
from ....templates.messages import Message, Note, joined, note
from ...errors import InputError
from ...mechanics.arrays import Flags, Floats
from ...mechanics.spiroid.geometry.feasibility import MAX_RELIEF_MODULES, require_feasible
from ...mechanics.spiroid.geometry.gear import Flank, Gear, Geometry, MeasuredFlank
from ...mechanics.spiroid.geometry.modification import ReliefSource, relief_mm, relief_source
from ...mechanics.spiroid.geometry.outline import Outline, outline
from ...mechanics.spiroid.geometry.smoothing import smoothed_um
from ...mechanics.spiroid.geometry.surface import surface
from ...mechanics.spiroid.loading.settings import choice
from .flank_points import POINTS, PointTable, point_table

CHAMFER_SLACK_MM = 1e-3
FEWEST_POINTS = 15
# Of the tooth's length and its working height: every place needs a point this near, as five by three points give.
WIDEST_GAP = (0.16, 0.28)
FAR_FROM_EDGE = 0.5  # of that gap
FINEST_UM = 0.25  # no machine resolves a flank that is truer than this, so such figures are in mm
# Assumed: a sixth and a third of the usual limit on w_p. What the smoothing takes out beyond them may be the flank.
ROUGH_UM, HIGH_SPOT_UM = 5.0, 10.0
# Each with the factor that would turn it into millimetres.
OTHER_UNITS = {
    Message("inches"): 25.4,
    Message("centimetres"): 10.0,
    Message("metres"): 1000.0,
    Message("micrometres"): 0.001,
}


def with_measured(gear: Gear, files: Mapping[str, HeadedFile]) -> tuple[Gear, tuple[Note, ...]]:
    """Return the gear with the flanks that the files give, such as {"right": path}, and the warnings about them."""
    require_feasible(gear)
    flanks, notes = [], []
    for side, file in sorted(files.items(), reverse=True):
        name, columns = file if isinstance(file, tuple) else (file, None)
        flank, path = choice(Flank, side), Path(name)
        rows, remarks = POINTS.read(path, columns)
        notes += [note("measured_file", source=path.name, remark=remark) for remark in remarks]
        try:
            flanks.append(_measured_flank(gear, flank, point_table(rows), path.name, notes))
        except InputError as error:
            raise InputError(located(str(path), error)) from None
    return replace(gear, measured=tuple(flanks)), tuple(notes)


def _measured_flank(gear: Gear, flank: Flank, table: PointTable, source: str, notes: list[Note]) -> MeasuredFlank:
    """Return the relief at the points that lie on the working flank. Warnings are added to `notes`."""
    geometry, edges = gear.geometry, outline(gear.geometry, flank)
    radius, z = table.radius_mm, table.z_mm
    _require_on_tooth(geometry, table.places, radius, z)
    along = edges.along_at(radius)
    kept = _on_working_flank(geometry, edges, along, z)
    if kept.sum() < FEWEST_POINTS:
        raise InputError(
            "the file has too few points on the working part of the {flank} flank: {kept} of {count}, where "
            "{fewest} are needed, five along the tooth by three up it",
            flank=flank,
            kept=int(kept.sum()),
            count=len(z),
            fewest=FEWEST_POINTS,
        )
    if not kept.all():
        notes.append(note("measured_beside", source=source, count=int((~kept).sum())))
    radius, z, along = radius[kept], z[kept], along[kept]
    if _widest_gap_at_an_edge(geometry, flank, along, z) > FAR_FROM_EDGE:
        notes.append(note("measured_far_from_edge", source=source))
    relief = _relief_um(gear, flank, table, kept, source, notes)
    fitted = smoothed_um(radius, z, relief)
    residual_um, high = float(np.sqrt(np.mean((fitted - relief) ** 2))), int(np.argmax(fitted - relief))
    if residual_um > ROUGH_UM or fitted[high] - relief[high] > HIGH_SPOT_UM:
        place, high_um = table.places[np.flatnonzero(kept)[high]], float(fitted[high] - relief[high])
        notes.append(note("measured_rough", source=source, residual_um=residual_um, place=place, high_um=high_um))
    firsts = np.unique(np.stack([radius, z], axis=1).round(2), axis=0, return_index=True)[1]
    columns = (tuple(each[firsts].tolist()) for each in (radius, z, fitted - fitted.min()))
    return MeasuredFlank(flank, source, next(columns), next(columns), next(columns), residual_um)


def _relief_um(gear: Gear, flank: Flank, table: PointTable, kept: Flags, source: str, notes: list[Note]) -> Floats:
    """Return the depth of each point below the conjugate flank, from whichever columns the file has."""
    geometry, edges = gear.geometry, outline(gear.geometry, flank)
    for key, values in (("relief_um", table.relief_um), ("deviation_um", table.deviation_um)):
        _require_micrometres(geometry, key, values)
    metal = None if table.deviation_um is None else table.deviation_um[kept]
    shown = None if table.at_mm is None else _from_coordinates_um(geometry, flank, *table.at_mm[:, kept])
    if shown is not None and table.at_mm is not None and table.offset_mm is not None:
        _require_micrometres(geometry, Message("the offsets"), 1000 * table.offset_mm, is_derived=True)
        metal = shown - _from_coordinates_um(geometry, flank, *(table.at_mm + table.offset_mm)[:, kept])
    if table.relief_um is not None:
        return np.asarray(table.relief_um[kept] - (0 if metal is None else metal))
    if metal is not None:
        nominal = 1000 * relief_mm(gear, flank, edges, edges.along_at(table.radius_mm[kept]), table.z_mm[kept])
        # Plain X, Y and Z beside deviations are nominal in some machines' tables, and measured in others.
        as_nominal, as_actual = (np.inf if shown is None else np.std(shown + each - nominal) for each in (0, metal))
        if shown is None or (table.origin == "plain" and table.offset_mm is None):
            if shown is not None and min(as_nominal, as_actual) > ROUGH_UM:
                notes.append(note("measured_on_other", source=source, flank=flank.value))
            if relief_source(gear, flank) in (ReliefSource.ASSUMED, ReliefSource.VARIANT):
                notes.append(note("measured_on_assumed", source=source, flank=flank.value))
            return np.asarray(nominal - metal)
        shown = shown if table.origin == "plain" and as_actual < as_nominal / 2 else shown - metal
    elif shown is None or table.origin == "nominal":
        raise InputError("the file gives nothing that was measured: it needs {needs}", needs=POINTS.needs)
    _require_micrometres(geometry, joined(" and ", ("x_mm", "y_mm")), shown, is_derived=True)
    return shown


def _require_on_tooth(geometry: Geometry, places: Sequence[str], radius: Floats, z: Floats) -> None:
    margin_mm, of_radii = 0.25 * geometry.axial_module_mm, OTHER_UNITS | {Message("diameters"): 0.5}
    ranges = (
        (Message("radius"), radius, geometry.toe_radius_mm, geometry.heel_radius_mm, of_radii),
        ("z_mm", z, geometry.wheel_root_z_mm, geometry.wheel_tip_z_mm, OTHER_UNITS),
    )
    for name, values, low, high, readings in ranges:
        middle, reach = (low + high) / 2, (high - low) / 2 + margin_mm
        if (off := np.flatnonzero(np.abs(values - middle) > reach)).size:
            fits = [unit for unit, factor in readings.items() if (np.abs(factor * values - middle) <= reach).all()]
            hint = Message("; z is 0 at the worm's axis") if values is z else ""
            raise InputError(
                "{place}: a {name} of {value:g} is not on the tooth, which runs from {low:.2f} to {high:.2f} mm "
                "({off} of {count} points){hint}",
                place=places[off[0]],
                name=name,
                value=values[off[0]],
                low=low,
                high=high,
                off=off.size,
                count=values.size,
                hint=Message("; the figures look like {unit}", unit=fits[0]) if fits else hint,
            )


def _on_working_flank(geometry: Geometry, edges: Outline, along: Floats, z: Floats) -> Flags:
    bottom, top = edges.edges_z_at(along)
    slack_mm = geometry.gauge_mm / 4
    first_mm, last_mm = edges.carrying_mm
    # A chamfer falls away so steeply that a point just beyond its edge would read as deep relief.
    lengthwise_mm = CHAMFER_SLACK_MM if geometry.end_chamfer_mm else slack_mm
    between = (along >= first_mm - lengthwise_mm) & (along <= last_mm + lengthwise_mm)
    return np.asarray(between & (z >= bottom - slack_mm) & (z <= top + slack_mm))


def _widest_gap_at_an_edge(geometry: Geometry, flank: Flank, along: Floats, z: Floats) -> float:
    """Return how far the points stay from an edge, as a share of WIDEST_GAP. Points that leave a hole are refused."""
    from scipy.spatial import KDTree

    edges = outline(geometry, flank)
    gap_mm = np.array(WIDEST_GAP) * (edges.length_mm, 2 * geometry.addendum_mm)
    points, wanted = np.stack([along, z], axis=1) / gap_mm, np.stack(edges.points(21, 7), axis=2)
    distance = KDTree(points).query(wanted / gap_mm)[0]
    column, row = np.unravel_index(distance.argmax(), distance.shape)
    if distance.max() > 1:
        raise InputError(
            "the file leaves part of the {flank} flank uncovered: no point lies near {lengthwise} and "
            "{heightwise}, at a radius of {radius_mm:.1f} mm and z = {z_mm:.1f} mm",
            flank=flank,
            lengthwise=(Message("the toe"), Message("the mid-length"), Message("the heel"))[column // 7],
            heightwise=(Message("root"), Message("mid-height"), Message("tip"))[(row + 1) // 3],
            radius_mm=float(edges.radius_at(wanted[column, row, 0])),
            z_mm=wanted[column, row, 1],
        )
    u, v = ((points - points.mean(axis=0)) / points.std(axis=0)).T
    if np.linalg.cond(np.stack([u**0, u, v, u * u, u * v, v * v], axis=1)) > 100:
        raise InputError("the file has too few rows of points to show a crowning: three up the tooth are needed")
    return float(max(distance[[0, -1]].min(axis=1).max(), distance[:, [0, -1]].min(axis=0).max()))


def _require_micrometres(geometry: Geometry, key: str, values: Floats | None, *, is_derived: bool = False) -> None:
    if values is None:
        return
    span_um, most_um = float(np.ptp(values)), 1000 * MAX_RELIEF_MODULES * geometry.axial_module_mm
    if span_um > most_um:
        hint = Message("is it the other flank, or are the axes others?") if is_derived else Message("is it in µm?")
        said = {"key": key, "span_um": span_um, "most_um": most_um, "hint": hint}
        raise InputError("by {key} the flank is {span_um:.0f} µm off, over the limit of {most_um:.0f}; {hint}", **said)
    # Figures that would be a possible flank in millimetres are far likelier that than a flank so true.
    if 0 < span_um < max(FINEST_UM, most_um / 1000) and not is_derived:
        raise InputError(
            "{key} spans only {span_um:.3g} µm, so it looks like millimetres; say so in its heading, "
            "as in '{name}, mm'",
            key=key,
            span_um=span_um,
            name=key.removesuffix("_um"),
        )


def _from_coordinates_um(geometry: Geometry, flank: Flank, x: Floats, y: Floats, z: Floats) -> Floats:
    """Return the relief that the points' coordinates show. They may be of any tooth, at any turn of the wheel."""
    points = surface(geometry, flank, np.hypot(x, y), z)
    turned = (x + 1j * y) * np.exp(-1j * points.polar_angle_rad)
    off_rad = flank.sign * np.angle(turned / turned[0])
    return np.asarray(1000 * (off_rad - off_rad.min()) * points.arm_mm)
