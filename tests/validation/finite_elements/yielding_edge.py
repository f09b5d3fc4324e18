"""Print the table of docs/method/finite-elements.md on the imprint at a tooth's end: w_p against plastic steel.

    PYTHONPATH=tests/support python tests/validation/finite_elements/yielding_edge.py [NUMBER ...]

The pair with the deepest w_p, in the case and phase that govern, is loaded and unloaded. Both steels yield, and hardly
harden. The other pairs are a spring, so a pair that yields more than in our model sheds load to them, as it does in
the gear. The numbers choose among the cases. Needs CalculiX.
"""

import sys
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product
from pathlib import Path

import numpy as np
from markdown_tables import print_head, print_row
from meshes import moved_by_neighbours_mm

from spiroid.workflow.mechanics.finite_elements.members import Fineness, Touch, worm_length
from spiroid.workflow.mechanics.finite_elements.meshed_gear import FIRST_OVERLAP, MeshedGear
from spiroid.workflow.mechanics.spiroid.geometry.surface import turned
from spiroid.workflow.mechanics.spiroid.loading.loads import Loading
from spiroid.workflow.mechanics.spiroid.loading.patches import patch_torque_nm
from spiroid.workflow.mechanics.spiroid.loading.place import cell_place
from spiroid.workflow.mechanics.spiroid.loading.settings import Grid, Settings
from spiroid.workflow.validation.published import inputs
from spiroid.workflow.verification.calculix import solve
from spiroid.workflow.verification.case import governing_case

FOLDER = Path(__file__).parents[3] / "build/yielding-edge"
CASES = tuple(product(("RZA-S-2000", "RZA-S-8200"), (0.0, 0.2)))  # the chamfer, in modules
WHEEL, WORM = Fineness(0.25, 0.025, 0.03, 0.8), Fineness(0.14, 0.05, 0.08, 1.3)
INCREMENTS = 10
HARDENING_MPA = 1000  # per unit of plastic strain; without any, the corner's bricks do not converge


@dataclass(frozen=True, eq=False)
class OnePair(MeshedGear):
    """The phase's `load` has one tooth."""

    @cached_property
    def touches(self):
        (tooth,), mesh = self.load.teeth, self.loading.mesh
        cells, geometry = tooth.part.start + np.flatnonzero(tooth.force_n), mesh.gear.geometry
        _, y, z = turned(mesh.points.position_mm[cells], np.array(tooth.turn_rad)).T
        along, angle = mesh.cells.along_mm[cells], np.arctan2(y - geometry.center_distance_mm, -z)
        spare = 0.2 * geometry.axial_module_mm  # a yielding edge widens the patch
        return [Touch(tooth.turn_rad, (along.min() - spare, along.max() + spare), (angle.min(), angle.max()))]

    @cached_property
    def worm(self):
        return worm_length(self.loading.gear, self.loading.flank, self.loading.errors, self.touches, WORM)


def imprints_um(number):
    name, chamfer_modules = CASES[number]
    given = inputs(name)
    chamfer_mm = chamfer_modules * given.gear.geometry.axial_module_mm
    gear = replace(given.gear, geometry=replace(given.gear.geometry, end_chamfer_mm=chamfer_mm))
    case = governing_case(replace(given, gear=gear), name, *[None] * 6)
    loading = Loading(gear, case.loading.flank, case.loading.errors, Settings(Grid.FINE))
    mesh, load = loading.mesh, loading.solve(case.yielding.phase, case.torque_nm)
    tooth = max(load.teeth, key=lambda each: mesh.gauge(each.plastic_mm, each.part)[0])
    torque_nm, screw_mm = patch_torque_nm(mesh, tooth), gear.geometry.wheel_screw_mm
    # Where the pilot stands in our solution, less what the neighbours move this pair, since they are not meshed.
    moved_rad = moved_by_neighbours_mm(mesh, load, tooth.turn_rad)[tooth.part] @ tooth.force_n / (1000 * torque_nm)
    pilot_mm = screw_mm * ((1 - FIRST_OVERLAP) * load.approach_rad - moved_rad)
    others_nm_per_mm = (case.torque_nm - torque_nm) / (screw_mm * load.approach_rad)
    pair = OnePair(loading, replace(load, teeth=(tooth,)), torque_nm + others_nm_per_mm * pilot_mm, WHEEL)
    spring_n_per_mm, yield_mpa = (
        1000 * others_nm_per_mm / screw_mm,
        [each.material.yield_strength_mpa for each in pair.deck.solids],
    )
    lines = (
        *pair.deck.bodies(name, yield_mpa, HARDENING_MPA),
        f"*ELEMENT,TYPE=SPRING1,ELSET=OTHERS\n{pair.deck.first_bricks[-1]},{pair.deck.pilot}",
        f"*SPRING,ELSET=OTHERS\n1\n{spring_n_per_mm:.6e}\n*BOUNDARY\nPILOT,2,3",
        *pair.contact_lines(INCREMENTS),
        # Letting go by degrees to the end makes the last springs of the contact chatter.
        f"*STEP\n*STATIC\n0.1,1.,1e-3,1.\n*CLOAD\nPILOT,1,{500 * pair.torque_nm / screw_mm:.6e}\n*END STEP",
        "*STEP\n*STATIC\n*MODEL CHANGE,TYPE=CONTACT PAIR,REMOVE\nWHEEL_1,WORM_1\n*END STEP",
    )
    solved = solve("\n".join(lines) + "\n", FOLDER / f"case-{number}.log")
    carried_nm = pair.torque_nm - others_nm_per_mm * solved.tables("displacements")[1.0][0, 1]
    on_wheel, on_worm = solved.fields(pair.deck)
    # The wheel has been turned back, which is no part of its imprint.
    turn_rad = -loading.flank.sign * solved.pilot_mm / gear.geometry.wheel_screw_mm
    moved_mm = on_wheel.displacement_mm - np.cross([0, 0, turn_rad], pair.wheel.solid.nodes_mm), on_worm.displacement_mm
    *both, normal = pair.cells_of(tooth)
    wheel_mm, worm_mm = (
        sense * np.einsum("pn,pni,pi->p", shares, own_mm[nodes], normal)
        for (nodes, shares), own_mm, sense in zip(both, moved_mm, (-1, 1), strict=True)
    )
    ours_mm, cell = mesh.gauge(tooth.plastic_mm, tooth.part)
    place, depths_mm = (
        cell_place(mesh, cell),
        [mesh.gauge(each, tooth.part)[0] for each in (wheel_mm + worm_mm, wheel_mm)],
    )
    print_row(
        f"{name}, {place.flank}, {place.length_name} and {place.height_name}",
        f"{chamfer_mm:.2f}",
        pair.deck.unknowns,
        f"{torque_nm:.0f} of {case.torque_nm:.0f}",
        f"{carried_nm:.0f}",
        *(f"{1000 * each:.1f}" for each in (ours_mm, *depths_mm)),
        f"{depths_mm[0] / ours_mm:.2f}",
    )


if __name__ == "__main__":
    FOLDER.mkdir(parents=True, exist_ok=True)
    print_head(
        "Pair",
        "Chamfer, mm",
        "Unknowns",
        "Torque, N·m",
        "By finite elements",
        "w_p, µm",
        "Imprint",
        "Of the wheel alone",
        "Ratio",
    )
    for number in [*map(int, sys.argv[1:])] or range(len(CASES)):
        imprints_um(number)
