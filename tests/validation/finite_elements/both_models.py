"""The same figures from the finite elements and from the fast model: compliance, root stress and fillet stress."""

from dataclasses import dataclass

import numpy as np
from solid_model import Solid

from spiroid.workflow.mechanics.finite_elements.bricks import graded
from spiroid.workflow.mechanics.spiroid.bending.elements import Divisions
from spiroid.workflow.mechanics.spiroid.bending.members import member_bending
from spiroid.workflow.mechanics.spiroid.bending.ribs import WheelTooth, WormThread
from spiroid.workflow.mechanics.spiroid.bending.root import structural_stress
from spiroid.workflow.mechanics.spiroid.geometry.outline import outline
from spiroid.workflow.mechanics.spiroid.geometry.thread import Thread

MEMBERS = ("tooth", "thread")
THREAD_HALF_LENGTH_MODULES = 8


@dataclass(frozen=True)
class Density:
    divisions: Divisions
    shortest_modules: float  # length of the elements under a load; they grow away from it
    growth: float


DENSITIES = {
    "coarse": Density(Divisions(2, 5, 4, 3, 1), 0.3, 0.6),
    "medium": Density(Divisions(3, 8, 6, 5, 2), 0.2, 0.25),
    "fine": Density(Divisions(4, 11, 8, 6, 2), 0.14, 0.2),
}


def fast(gear, flank, member, patches):
    """(patches, 3): mm/N on top of the half-space, and the largest root and fillet stress in MPa/N."""
    figures = []
    for patch in patches:
        bending = member_bending(gear, flank, patch.points, patch.along_mm)[MEMBERS.index(member)]
        stresses = (
            structural_stress(bending.response.root_stress @ (patch.force @ bending.loads)),
            bending.response.fillet.peak_stress(patch.force @ bending.loads),
        )
        figures.append((np.sum((patch.force @ bending.factor) ** 2), *np.max(stresses, axis=1)))
    return np.array(figures)


def finite_elements(gear, flank, member, patches, density):
    """The figures of `fast`, and the number of unknowns."""
    material = gear.wheel_material if member == "tooth" else gear.worm_material
    solid, loads = (_tooth if member == "tooth" else _thread)(gear.geometry, flank, material, patches, density)
    displacement = solid.solve(loads)
    total = np.einsum("lcn,lcn->l", loads, displacement)
    bending = total - [patch.half_space_mm(material) for patch in patches]
    root = structural_stress(solid.root_stress(displacement).swapaxes(0, 1)).max(axis=1)
    return np.stack([bending, root, solid.fillet_stress(displacement).max(axis=(1, 2))], axis=1), solid.unknowns


def differences(gear, member, patches, figures, reference):
    """Relative differences of `figures` from `reference`, by figure, over the patches.

    A patch on the lowest third of a member hardly bends it: the part of its compliance on top of the half-space is
    near zero and has no meaningful ratio, so such a patch counts in the whole compliance only.
    """
    material = gear.wheel_material if member == "tooth" else gear.worm_material
    whole = reference[:, 0] + [patch.half_space_mm(material) for patch in patches]
    bends = np.array([patch.shares[1] == 1 if member == "tooth" else patch.shares[0] == 0 for patch in patches])
    bending, root, fillet = (figures / reference - 1).T
    compliance = (figures[:, 0] - reference[:, 0]) / whole
    return {"compliance": compliance, "bending": bending[bends], "root": root, "fillet": fillet}


def _tooth(geometry, flank, material, patches, density):
    centres = [patch.force @ patch.along_mm for patch in patches]
    ends = _element_ends(geometry, 0, outline(geometry, flank).length_mm, centres, density)
    solid = Solid(WheelTooth(geometry, flank), material, ends, density.divisions)
    return solid, [
        solid.nodal_forces(
            patch.along_mm, patch.points.z_mm - geometry.wheel_root_z_mm, -patch.force[:, None] * patch.points.normal
        )
        for patch in patches
    ]


def _thread(geometry, flank, material, patches, density):
    """Each force acts where its point stands at the patch's turn. The thread is screwed on to centre the patch."""
    reach = THREAD_HALF_LENGTH_MODULES * geometry.axial_module_mm
    ends = _element_ends(geometry, -reach, reach, [0], density)
    solid, loads = Solid(WormThread(geometry, flank), material, ends, density.divisions), []
    for patch in patches:
        radius, z, angle = patch.points.radius_mm, patch.points.z_mm, patch.points.polar_angle_rad + patch.turn_rad
        round_worm = -z + 1j * (radius * np.sin(angle) - geometry.center_distance_mm)
        centring = np.exp(-1j * (patch.force @ np.angle(round_worm)))
        # A point that stands just past the thread's tip is pushed as the tip is, not as the hob's rounding would.
        straight = Thread(geometry, flank, is_hob=False)
        axial, sideways, upward = straight.gradient(radius, z, angle)
        transverse = (-upward + 1j * sideways) * centring
        normal = np.stack([transverse.real, transverse.imag, axial], axis=1)
        forces = normal * (patch.force / np.linalg.norm(normal, axis=1))[:, None]
        arc = geometry.worm_pitch_radius_mm * np.angle(round_worm * centring)
        loads.append(solid.nodal_forces(arc, np.abs(round_worm) - geometry.worm_root_radius_mm, forces))
    return solid, loads


def _element_ends(geometry, start, end, centres, density):
    def size_mm(along):
        away = np.maximum(np.abs(along[:, None] - centres).min(axis=1) - 0.3 * geometry.axial_module_mm, 0)
        return density.shortest_modules * geometry.axial_module_mm + density.growth * away

    return graded((start, end), size_mm)[::2]
