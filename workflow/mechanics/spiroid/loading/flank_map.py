"""Fields over the wheel flank, for drawing, and the contact pattern."""

import math
from dataclasses import dataclass

import numpy as np

from ...arrays import Flags, Floats
from .loads import Loading, PhaseLoad
from .mesh import Mesh

MARKING_FILM = 0.006  # the gap in mm that marking paint bridges, per square root of the module


@dataclass(frozen=True, eq=False)
class FlankMap:
    """Fields over the cells, placed by their distance from the toe and their height above the root, in mm."""

    corners_mm: Floats  # (cells, 4, 2), round each cell
    pressure_mpa: Floats  # the largest over the phases of the first pass
    wp_um: Floats  # accumulated, if run in; cell means, so the highest can exceed the gauge value
    pattern_before: Flags
    pattern_after: Flags
    working_outline_mm: Floats  # (points, 2), round the working flank
    tooth_length_mm: float
    tooth_height_mm: float


def _contact_pattern(loading: Loading, removed_mm: Floats) -> Flags:
    """Flag the cells whose unloaded gap falls below the marking film in some phase."""
    mesh = loading.mesh
    film_mm = MARKING_FILM * math.sqrt(loading.gear.geometry.axial_module_mm)
    marked = np.zeros(mesh.size, dtype=bool)
    for phase in loading.phases:
        gap = mesh.least_gap_mm(phase) + loading.relief_mm + removed_mm
        marked |= gap - (gap / mesh.points.arm_mm).min() * mesh.points.arm_mm < film_mm
    return marked


def pattern_share(mesh: Mesh, marked: Flags) -> float:
    """Return the share of the working flank's area that the `marked` cells cover."""
    working_mm2 = mesh.area_mm2 * ~mesh.points.on_fillet
    return float(working_mm2 @ marked / working_mm2.sum())


def largest_pressure_mpa(mesh: Mesh, loads: list[PhaseLoad]) -> Floats:
    """Return each cell's largest pressure F/A over all teeth and phases of `loads`."""
    pressure = np.zeros(mesh.size)
    for tooth in (tooth for load in loads for tooth in load.teeth):
        own = tooth.force_n / mesh.area_mm2[tooth.part]
        pressure[tooth.part] = np.maximum(pressure[tooth.part], own)
    return pressure


def flank_map(loading: Loading, first_pass: list[PhaseLoad], imprint_mm: Floats) -> FlankMap:
    """Return the pressures of `first_pass`, the imprint, and the contact pattern before and after that imprint."""
    mesh, geometry = loading.mesh, loading.gear.geometry
    cells, edges = mesh.cells, mesh.outline
    sideways = cells.width_mm[:, None] * np.array([-0.5, 0.5, 0.5, -0.5])
    upward = cells.height_mm[:, None] * np.array([-0.5, -0.5, 0.5, 0.5]) + sideways * cells.slope[:, None]
    shown = edges.carrying if geometry.end_chamfer_mm else slice(None)
    along, bottom, top = edges.along_mm[shown], edges.bottom_z_mm[shown], edges.top_z_mm[shown]
    round_flank = [np.concatenate([along, along[::-1]]), np.concatenate([bottom, top[::-1]])]
    root = np.array([0, geometry.wheel_root_z_mm])
    return FlankMap(
        corners_mm=np.stack([cells.along_mm[:, None] + sideways, cells.z_mm[:, None] + upward], axis=2) - root,
        pressure_mpa=largest_pressure_mpa(mesh, first_pass),
        wp_um=1000 * imprint_mm,
        pattern_before=_contact_pattern(loading, np.zeros(mesh.size)),
        pattern_after=_contact_pattern(loading, imprint_mm),
        working_outline_mm=np.stack(round_flank, axis=1) - root,
        tooth_length_mm=edges.length_mm,
        tooth_height_mm=geometry.tooth_height_mm,
    )
