"""Print the tables of docs/method/breakage.md: collapse forces against plastic finite elements, and convergence.

    PYTHONPATH=tests/support python tests/validation/plastic_collapse/compare.py

Needs CalculiX. Exits with 1 if a force is more than 15% off.
"""

import sys
from dataclasses import dataclass
from functools import cache

import numpy as np
from gears import STEEL, steel_gear
from markdown_tables import print_head, print_row
from punched_rib import DENSITIES, row_border_mm, thread_limit, tooth_limit

from spiroid.workflow.mechanics.spiroid.geometry.gear import Flank
from spiroid.workflow.mechanics.spiroid.geometry.outline import outline
from spiroid.workflow.mechanics.spiroid.strength.breakage import ToothPair
from spiroid.workflow.mechanics.spiroid.strength.contact_bands import ROWS, working_flank

GEARS = ("RZA-S-2000", "RZAM-S-500", "RZAM-S-2500-PS78")
TOLERANCE = 0.15
DENSE_SAMPLE = 400, 48


@dataclass(frozen=True)
class Load:
    flank: Flank
    member: str
    place: str  # at an end, the line of contact meets it at mid-height, so half of the band lies on the flank
    width_share: float = 1.0  # of the band that the breakage torque is calculated with
    upper_half: bool = False

    def __str__(self):
        part = ", upper half" if self.upper_half else ", half as wide" if self.width_share < 1 else ""
        return f"{self.member}, {self.flank}, {self.place}{part}"


# The left flank's toe is undercut, and the thread has no ends in the mesh.
LOADS = (
    Load(Flank.RIGHT, "tooth", "middle"),
    Load(Flank.RIGHT, "tooth", "middle", width_share=0.5),
    Load(Flank.RIGHT, "tooth", "toe"),
    Load(Flank.RIGHT, "tooth", "toe", upper_half=True),
    Load(Flank.RIGHT, "tooth", "heel"),
    Load(Flank.LEFT, "tooth", "middle"),
    Load(Flank.LEFT, "tooth", "heel"),
    Load(Flank.RIGHT, "thread", "middle"),
    Load(Flank.LEFT, "thread", "middle"),
)


@cache
def pair_of(name, flank):
    pair = ToothPair(steel_gear(name).geometry, flank)
    return pair, pair.sweep_rad()


def turn_rad(name, load):
    working = pair_of(name, load.flank)[0].working
    corners = outline(working.geometry, load.flank).corner_turns_rad
    middle = np.average(working.points.contact_turn_rad, weights=working.area_mm2)
    return {"toe": np.mean(corners[:2]), "middle": middle, "heel": np.mean(corners[2:])}[load.place]


def band_mm2(name, load, working, rows):
    geometry, sweep_rad = working.geometry, load.width_share * pair_of(name, load.flank)[1]
    band = working.bands_mm2(np.array([turn_rad(name, load)]), sweep_rad)[0]
    if load.upper_half:
        border_mm = row_border_mm(geometry, load.flank, geometry.tooth_height_mm / 2, DENSITIES["medium"])
        above_mm = working.points.z_mm - geometry.wheel_root_z_mm - border_mm
        band = band * np.clip(0.5 + above_mm * rows / (2 * geometry.addendum_mm), 0, 1)
    return band


def fast_n(name, load):
    pair = pair_of(name, load.flank)[0]
    strength = pair.strength(np.array([turn_rad(name, load)]), band_mm2(name, load, pair.working, ROWS)[None])
    return STEEL.flow_stress_mpa * (strength.tooth_mm2 if load.member == "tooth" else strength.thread_mm2)[0]


@cache
def finite_elements(name, load, density):
    gear = steel_gear(name)
    working = working_flank(gear.geometry, load.flank, *DENSE_SAMPLE)
    band = working.area_mm2 * (band_mm2(name, load, working, DENSE_SAMPLE[1]) > working.area_mm2 / 2)
    if load.member == "tooth":
        return tooth_limit(gear, working, band, DENSITIES[density])
    return thread_limit(gear, working, band, turn_rad(name, load), DENSITIES[density])


def agreement():
    """Print the fast model's force, that of the finite elements and their difference; return the worst."""
    print_head("Load", *GEARS)
    misses = []
    for load in LOADS:
        forces = [(fast_n(name, load), finite_elements(name, load, "medium").force_n) for name in GEARS]
        print_row(load, *(f"{own / 1000:.1f} / {fe / 1000:.1f}, {own / fe - 1:+z.0%}" for own, fe in forces))
        misses += [abs(own / fe - 1) for own, fe in forces]
    return max(misses)


def convergence():
    print_head("Mesh", "Unknowns", "Force at half the travel, kN", "At its end, kN")
    for density in DENSITIES:
        limit = finite_elements(GEARS[0], LOADS[0], density)
        print_row(density, limit.unknowns, f"{limit.half_way_n / 1000:.2f}", f"{limit.force_n / 1000:.2f}")


if __name__ == "__main__":
    largest = agreement()
    convergence()
    sys.exit(int(largest > TOLERANCE))
