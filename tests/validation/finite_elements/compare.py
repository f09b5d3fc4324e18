"""Print the tables of docs/method/bending.md: the fast model against finite elements, and their own convergence.

    PYTHONPATH=tests/support python tests/validation/finite_elements/compare.py

Exits with 1 if the compliance or the root stress is more than 15% off. `pip install pypardiso` makes it much faster.
"""

import sys
from functools import cache
from itertools import product

import numpy as np
from both_models import DENSITIES, MEMBERS, differences, fast, finite_elements
from gears import steel_gear
from markdown_tables import print_head, print_row
from patch_loads import solved_patch, standard_patches

from spiroid.workflow.mechanics.spiroid.geometry.gear import NOMINAL, Flank
from spiroid.workflow.mechanics.spiroid.loading.loads import Loading
from spiroid.workflow.mechanics.spiroid.loading.settings import Settings

GEARS = ("RZA-S-2000", "RZAM-S-500", "RZAM-S-2500-PS78")
REFINED = (("RZA-S-2000", Flank.RIGHT, "tooth"), ("RZA-S-2000", Flank.LEFT, "thread"))
TOLERANCE = 0.15


@cache
def solved(name, flank, member, density):
    gear = steel_gear(name)
    return finite_elements(gear, flank, member, standard_patches(gear.geometry, flank), DENSITIES[density])


def agreement():
    """Print the range of differences over the loads of each case; return the worst that bears on a rating."""
    print_head("Gear", "Flank", "Member", "Compliance", "Its bending part", "Root stress", "Fillet peak")
    worst = 0
    for name, flank, member in product(GEARS, Flank, MEMBERS):
        gear = steel_gear(name)
        patches = standard_patches(gear.geometry, flank)
        reference = solved(name, flank, member, "medium")[0]
        found = differences(gear, member, patches, fast(gear, flank, member, patches), reference)
        print_row(
            name, flank, member, *(f"{round(100 * min(d)):+d} to {round(100 * max(d)):+d}%" for d in found.values())
        )
        worst = max(worst, *(np.abs(found[figure]).max() for figure in ("compliance", "bending", "root")))
    return worst


def convergence():
    print_head("Case", "Mesh", "Unknowns", "Bending part, nm/N", "Root stress, kPa/N", "Fillet peak, kPa/N")
    for (name, flank, member), density in product(REFINED, DENSITIES):
        figures, unknowns = solved(name, flank, member, density)
        bands = figures[:3].T * np.array([1e6, 1e3, 1e3])[:, None]
        columns = (" / ".join(f"{value:#.3g}".rstrip(".") for value in column) for column in bands)
        print_row(f"{name}, {flank}, {member}", density, unknowns, *columns)


def under_load():
    """RRZA-S-3500 has the gear pair of RZA-S-2000."""
    gear, flank = steel_gear("RZA-S-2000"), Flank.RIGHT
    loading = Loading(gear, flank, NOMINAL, Settings())
    teeth = loading.solve(0, 3500).teeth
    patches = [solved_patch(loading.mesh, tooth) for tooth in teeth]
    forces_n = np.array([[tooth.force_n.sum()] for tooth in teeth])
    own = fast(gear, flank, "tooth", patches) * forces_n
    reference = finite_elements(gear, flank, "tooth", patches, DENSITIES["medium"])[0] * forces_n
    print_head("Tooth, from the toe", *range(1, len(teeth) + 1))
    print_row("Torque, N·m", *(round(t.force_n @ loading.mesh.points.arm_mm[t.part] / 1000) for t in teeth))
    for column, figure in ((1, "Root stress"), (2, "Fillet peak")):
        print_row(f"{figure}, MPa", *map(round, own[:, column]))
        print_row(f"{figure} by finite elements, MPa", *map(round, reference[:, column]))


if __name__ == "__main__":
    largest = agreement()
    convergence()
    under_load()
    sys.exit(int(largest > TOLERANCE))
