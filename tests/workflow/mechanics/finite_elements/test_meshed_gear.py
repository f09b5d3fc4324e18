"""The bricks have the flanks on which our solver works, although they are made by another road."""

from dataclasses import replace

import numpy as np
import pytest
from gears import GEOMETRIES, steel_gear
from meshes import bent_further_mm, compliance_of, moved_by_neighbours_mm

from spiroid.workflow.mechanics.finite_elements import meshed_gear as meshing
from spiroid.workflow.mechanics.finite_elements.meshed_gear import FIRST_OVERLAP, meshed_gear
from spiroid.workflow.mechanics.shaft.model import Shaft, Step, Support
from spiroid.workflow.mechanics.spiroid.geometry.gear import NOMINAL, Errors, Flank, Hob, Member, even_facets
from spiroid.workflow.mechanics.spiroid.loading.loads import Loading
from spiroid.workflow.mechanics.spiroid.loading.settings import Grid, Settings

PLAIN = GEOMETRIES["RZA-S-2000"]
HOBBED = replace(PLAIN, hob=Hob(2.748, 1, 37.2, 11.76, 28.78, 0.1, 0.05))
SHAFT = Shaft((Step(0, 110, 28),), (Support(5), Support(105)), 105, 105, 105, 210000, 0.3)
ALL_ERRORS = Errors("all", 150, -120, 60, 20, -50)
CASES = {
    "right": (steel_gear(), Flank.RIGHT, ALL_ERRORS),
    "left": (steel_gear(), Flank.LEFT, ALL_ERRORS),
    "three starts": (steel_gear("RZAM-S-500"), Flank.LEFT, Errors(shaft_angle_um=60)),
    "facets": (steel_gear(), Flank.RIGHT, Errors(facets=even_facets(20, 3))),
    "worm facets": (steel_gear(), Flank.RIGHT, Errors(facets=even_facets(10, 2, Member.WORM))),
    "hob": (steel_gear(HOBBED), Flank.LEFT, NOMINAL),
    "chamfer": (steel_gear(replace(PLAIN, end_chamfer_mm=0.4)), Flank.RIGHT, NOMINAL),
    "shaft": (replace(steel_gear(), shaft=SHAFT), Flank.RIGHT, NOMINAL),
}


def meshed(name, torque_nm=1500, density=Grid.NORMAL):
    loading = Loading(*CASES[name], Settings())
    return meshed_gear(loading, loading.solve(0.3, torque_nm, elastic=True), torque_nm, density)


@pytest.mark.parametrize("name", CASES)
def test_the_gap_between_the_bricks_is_that_which_our_forces_close(name):
    """At a loaded cell, the overlap of the unloaded flanks is what all forces deflect it by."""
    gear = meshed(name)
    mesh, load, missed_n_um = gear.loading.mesh, gear.load, 0
    for tooth in load.teeth:
        *both, normal = gear.cells_of(tooth)
        on_wheel, on_worm = (
            np.einsum("pn,pni->pi", shares, solid.nodes_mm[nodes])
            for (nodes, shares), solid in zip(both, gear.deck.solids, strict=True)
        )
        turned_mm = (1 - FIRST_OVERLAP) * load.approach_rad * mesh.points.arm_mm[tooth.part]
        overlap_mm = np.vecdot(on_wheel - on_worm, normal) + turned_mm
        deflection_mm = compliance_of(mesh, tooth.part) @ tooth.force_n
        deflection_mm += (moved_by_neighbours_mm(mesh, load, tooth.turn_rad) + bent_further_mm(mesh, tooth))[tooth.part]
        missed_n_um += 1000 * np.abs(overlap_mm - deflection_mm) @ tooth.force_n
    assert missed_n_um / sum(tooth.force_n.sum() for tooth in load.teeth) < 1


def test_the_forces_of_a_deck_without_contact_carry_the_torque():
    gear = meshed("left", density=Grid.COARSE)
    lines = list(gear.run_in_lines("title"))
    first = next(at for at, line in enumerate(lines) if line.endswith("*CLOAD")) + 1
    node, axis, force_n = np.loadtxt(lines[first:-1], delimiter=",").T
    nodes_mm = np.vstack([solid.nodes_mm for solid in gear.deck.solids])[node.astype(int) - 1]
    forces_n, on_wheel = force_n[:, None] * np.eye(3)[axis.astype(int) - 1], node < gear.deck.first_nodes[1]
    assert np.cross(nodes_mm, forces_n)[on_wheel, 2].sum() / 1000 == pytest.approx(-1500, rel=0.002)
    assert forces_n[on_wheel].sum(axis=0) == pytest.approx(-forces_n[~on_wheel].sum(axis=0))


def test_run_in_takes_its_imprint_off_the_flank():
    new = meshed("right", density=Grid.COARSE)
    worn = replace(new, imprint_mm=np.where(new.loading.mesh.cells.along_mm < 8, 0.02, 0))

    def level_mm(gear, tooth):
        (nodes, shares), _, normal = gear.cells_of(tooth)
        points_mm = np.einsum("pn,pni->pi", shares, gear.wheel.solid.nodes_mm[nodes])
        return np.average(
            np.vecdot(points_mm, normal) / gear.loading.mesh.points.arm_mm[tooth.part], weights=tooth.force_n
        )

    toe, heel = new.load.teeth[1], new.load.teeth[-1]
    sunk_rad = [level_mm(new, tooth) - level_mm(worn, tooth) for tooth in (toe, heel)]
    assert (sunk_rad[0] - sunk_rad[1]) * new.loading.mesh.points.arm_mm[toe.part].mean() == pytest.approx(0.02, rel=0.1)


def test_a_gear_that_needs_too_many_bricks_gets_larger_ones(monkeypatch):
    usual = meshed("right", density=Grid.COARSE)
    monkeypatch.setitem(meshing.DENSITIES, Grid.COARSE, (usual.fineness, usual.deck.unknowns - 1))
    fewer = meshed("right", density=Grid.COARSE)
    assert fewer.deck.unknowns < usual.deck.unknowns and fewer.fineness.flank > usual.fineness.flank
