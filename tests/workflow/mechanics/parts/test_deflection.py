"""The worm's deflection inside the contact problem."""

from dataclasses import replace

import numpy as np
import pytest
from gearbox import QUICK, TORQUE_NM, mounted_gear, solved
from gears import steel_gear
from meshes import bent_further_mm, compliance_of, moved_by_neighbours_mm, teeth_of

from spiroid.workflow.mechanics.parts.forces import mesh_load
from spiroid.workflow.mechanics.shaft.model import Support
from spiroid.workflow.mechanics.spiroid.geometry.gear import NOMINAL, Errors, Flank
from spiroid.workflow.mechanics.spiroid.geometry.thread import Thread
from spiroid.workflow.mechanics.spiroid.loading.deflection import worm_beam
from spiroid.workflow.mechanics.spiroid.loading.forces import CellForces
from spiroid.workflow.mechanics.spiroid.loading.loads import Loading
from spiroid.workflow.mechanics.spiroid.loading.patches import patch_torque_nm

SHAFT = mounted_gear().shaft


def on_supports(*supports, steps=()):
    return replace(steel_gear(), shaft=replace(SHAFT, steps=steps, supports=supports))


def phase_of(gear, flank):
    mesh = solved(flank)[0]
    return mesh, Loading(gear, flank, NOMINAL, QUICK, mesh).solve(0.0, TORQUE_NM)


def tooth_torques_nm(mesh, load):
    found = {tooth.turn_rad: patch_torque_nm(mesh, tooth) for tooth in load.teeth}
    return np.array([found.get(tooth.turn_rad, 0) for tooth in teeth_of(mesh, 0.0)])


def at_cells(cells, motion):
    place = cells.levers.station + cells.levers.next_share
    return np.stack([np.interp(place, np.arange(len(motion)), column) for column in motion.T], axis=1)


@pytest.mark.parametrize("flank", Flank)
def test_very_stiff_supports_leave_the_load_where_it_was(flank):
    stiff = tooth_torques_nm(*phase_of(on_supports(Support(0, 1e7), Support(100, 1e7)), flank))
    assert stiff == pytest.approx(tooth_torques_nm(solved(flank)[0], solved(flank)[1][0]), abs=1e-4 * TORQUE_NM)


@pytest.mark.parametrize("flank", Flank)
@pytest.mark.parametrize("kind", ["center_distance", "wheel_axial", "shaft_angle", "lead"])
def test_a_motion_of_the_worm_opens_the_gaps_as_the_same_production_error_does(flank, kind):
    """Errors are exact changes of the worm's coordinates, and share no code with the deflection."""
    mesh, geometry = solved(flank)[0], steel_gear().geometry
    cells, (toe_mm, heel_mm) = CellForces(mesh), geometry.mesh_span_mm
    motion, along_mm = np.zeros((cells.x_mm.size, 6)), cells.x_mm - (toe_mm + heel_mm) / 2
    tilt = 0.02 / (geometry.heel_radius_mm - geometry.toe_radius_mm)
    columns = {
        "center_distance": {1: 0.02},
        "wheel_axial": {2: -0.02},
        "shaft_angle": {2: -tilt * along_mm, 4: tilt},
        "lead": {0: 0.02 * along_mm / (heel_mm - toe_mm)},
    }
    for column, values in columns[kind].items():
        motion[:, column] = values
    points = mesh.points
    levels = [
        Thread(geometry, flank, is_hob=False, errors=errors).level(
            points.radius_mm, points.z_mm, points.polar_angle_rad + points.contact_turn_rad
        )[0]
        for errors in (NOMINAL, Errors("moved", **{f"{kind}_um": 20}))
    ]
    working = ~points.on_fillet
    opened_mm = (at_cells(cells, motion) * cells.normal).sum(axis=1)
    assert opened_mm[working] == pytest.approx(((levels[0] - levels[1]) / points.level_per_mm)[working], abs=1e-4)


@pytest.mark.parametrize(
    "gear", [mounted_gear(), on_supports(Support(25, 20, 30), Support(75, 20, 30))], ids=["usual", "soft"]
)
def test_the_solution_closes_the_gaps_of_the_worm_as_its_own_forces_bend_it(gear):
    flank = Flank.LEFT
    mesh, load = phase_of(gear, flank)
    cells, forces = CellForces(mesh), mesh_load(mesh, [load], TORQUE_NM)
    motion = worm_beam(gear.shaft, flank, forces.x_mm).displacement(forces.at_stations[0])
    opened_mm = (at_cells(cells, motion) * cells.normal).sum(axis=1) + Loading(
        gear, flank, NOMINAL, QUICK, mesh
    ).relief_mm
    gaps = {tooth.turn_rad: tooth.gap_mm for tooth in teeth_of(mesh, 0.0)}
    turns = []
    for tooth in load.teeth:
        closed_mm = (gaps[tooth.turn_rad] + opened_mm)[tooth.part] + compliance_of(mesh, tooth.part) @ tooth.force_n
        closed_mm += (moved_by_neighbours_mm(mesh, load, tooth.turn_rad) + bent_further_mm(mesh, tooth))[tooth.part]
        turns += list(((closed_mm + tooth.plastic_mm) / mesh.points.arm_mm[tooth.part])[tooth.force_n > 0])
    assert np.ptp(turns) < 0.005 * load.approach_rad
