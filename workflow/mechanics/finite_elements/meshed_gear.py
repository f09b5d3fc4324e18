"""One phase of a loaded gear as finite elements: its deck, and each tooth's figures from the solved stresses."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..arrays import Floats
from ..compiling import interpreted
from ..spiroid.geometry.surface import turned
from ..spiroid.geometry.thread import Thread, in_own_axes
from ..spiroid.loading.deflection import worm_beam
from ..spiroid.loading.forces import CellForces
from ..spiroid.loading.loads import Loading, PhaseLoad, ToothLoad
from ..spiroid.loading.settings import Grid
from .deck import Deck
from .members import Fineness, Meshed, Places, Touch, wheel_sector, worm_length

# The size of the bricks, and the number of unknowns beyond which they are made larger, in steps.
DENSITIES = {
    Grid.COARSE: (Fineness(0.6, 0.3, 0.4, 1.3), 60_000),
    Grid.NORMAL: (Fineness(0.36, 0.18, 0.3, 0.85), 200_000),
    Grid.FINE: (Fineness(0.26, 0.12, 0.2, 0.7), 450_000),
}
COARSENING, COARSENINGS = 1.08, 9
REACH = 1.6  # times our approach: how far apart two faces may be, and still be offered for contact
FIRST_OVERLAP = 0.5  # times our approach: where the solver starts, which does not bear on where it ends


@dataclass(frozen=True, eq=False)
class MeshedGear:
    """Our solution `load` only says which faces are too far apart to touch, and how far the worm's shaft gives way."""

    loading: Loading
    load: PhaseLoad
    torque_nm: float
    fineness: Fineness
    imprint_mm: Floats | None = None  # what run-in has taken off each of our cells

    @cached_property
    def _deflection(self) -> tuple[CellForces, Floats]:
        """The stations along the worm, and how each moves and turns."""
        cells, shaft = CellForces(self.loading.mesh), self.loading.gear.shaft
        loads = cells.on_worm(((tooth.part, tooth.force_n) for tooth in self.load.teeth), self.torque_nm)
        return cells, worm_beam(shaft, self.loading.flank, cells.x_mm).displacement(loads) if shaft else 0 * loads

    def _worm_motion_mm(self, points_mm: Floats) -> Floats:
        cells, motion = self._deflection
        own = np.stack([np.interp(points_mm[..., 0], cells.x_mm, column) for column in motion.T], -1)
        offset = (points_mm - [0, self.loading.gear.geometry.center_distance_mm, 0]) * [0, 1, 1]
        return np.asarray(own[..., :3] + np.cross(own[..., 3:], offset))

    @cached_property
    def _closing_rad(self) -> tuple[Floats, Floats]:
        """The turn of each tooth, and the lag at which each of its cells would touch."""
        mesh, points = self.loading.mesh, self.loading.mesh.points
        _, turns_rad, gap_mm = mesh.gaps((self.load.phase,))
        position, normal = (turned(each, points.contact_turn_rad) for each in (points.position_mm, points.normal))
        opened_mm = np.vecdot(self._worm_motion_mm(position), normal)
        opened_mm += 0 if self.imprint_mm is None else self.imprint_mm
        return turns_rad, (gap_mm + self.loading.relief_mm + opened_mm) / points.arm_mm

    @cached_property
    def touches(self) -> list[Touch]:
        """The teeth that can touch, from toe to heel."""
        mesh, (turns_rad, closing_rad), found = self.loading.mesh, self._closing_rad, []
        for turn_rad, own_rad in zip(turns_rad, closing_rad, strict=True):
            near = own_rad < closing_rad.min() + REACH * self.load.approach_rad
            if near.any():
                _, y, z = turned(mesh.points.position_mm[near], np.array(turn_rad)).T
                angle = np.arctan2(y - mesh.gear.geometry.center_distance_mm, -z)
                along, half = mesh.cells.along_mm[near], mesh.cells.width_mm[near] / 2
                spans = ((along - half).min(), (along + half).max()), (angle.min(), angle.max())
                sunk_mm = mesh.outline.edges_z_at(along)[0] - (mesh.cells.z_mm - mesh.cells.height_mm / 2)[near]
                found.append(Touch(float(turn_rad), *spans, max(float(sunk_mm.max()), 0.0)))
        return found

    def _imprint_at(self, along_mm: Floats, z_mm: Floats) -> Floats:
        from scipy.interpolate import griddata

        cells = self.loading.mesh.cells
        return np.asarray(griddata((cells.along_mm, cells.z_mm), self.imprint_mm, (along_mm, z_mm), "nearest"))

    @cached_property
    def wheel(self) -> Meshed:
        """The wheel, turned a little into the worm, so that the solver starts from a body that is held."""
        loading = self.loading
        imprint = None if self.imprint_mm is None else self._imprint_at
        meshed = wheel_sector(loading.gear, loading.flank, loading.errors, self.touches, self.fineness, imprint)
        lag_rad = self._closing_rad[1].min() + FIRST_OVERLAP * self.load.approach_rad
        nodes_mm = turned(meshed.solid.nodes_mm, -loading.flank.sign * lag_rad)
        return replace(meshed, solid=replace(meshed.solid, nodes_mm=nodes_mm))

    @cached_property
    def worm(self) -> Meshed:
        loading = self.loading
        return worm_length(
            loading.gear, loading.flank, loading.errors, self.touches, self.fineness, self._worm_motion_mm
        )

    @cached_property
    def deck(self) -> Deck:
        return Deck([self.wheel.solid, self.worm.solid])

    def lines(self, title: str) -> Iterator[str]:
        """Yield the deck in which elastic members find their contact."""
        yield from self.deck.bodies(title)
        yield from self.contact_lines()

    def contact_lines(self, increments: int = 1) -> Iterator[str]:
        """Yield the contact and its step. The pilot moves as the wheel does at the radius P, and bears the torque."""
        screw_mm = self.loading.gear.geometry.wheel_screw_mm
        motion = np.cross([0, 0, -self.loading.flank.sign / screw_mm], self.wheel.solid.nodes_mm)
        ribs = zip(self.wheel.ribs, self.worm.ribs, strict=True)
        pairs = [(tooth.faces, turn.faces) for tooth, turn in ribs if tooth.faces.size]
        yield from self.deck.pressed_together(motion, pairs, 1000 * self.torque_nm / screw_mm, increments)

    def approach_rad(self, pilot_mm: float) -> float:
        """Return the wheel's turn from first touch, when the pilot has moved this far."""
        return FIRST_OVERLAP * self.load.approach_rad + pilot_mm / self.loading.gear.geometry.wheel_screw_mm

    def tooth_torques_nm(self, stress_mpa: Floats) -> list[float]:
        """Return the moment of the forces on each tooth's flank, from the stresses in the wheel's bricks."""
        solid = self.wheel.solid
        forces_n = solid.nodal_forces_n(stress_mpa, np.arange(len(solid.bricks)))
        moments_nm = self.loading.flank.sign * np.cross(solid.nodes_mm, forces_n)[:, 2] / 1000
        return [float(moments_nm[rib.nodes[:, 0]].sum()) for rib in self.wheel.ribs]

    def cells_of(self, load: ToothLoad) -> tuple[Places, Places, Floats]:
        """Return where one tooth's cells lie on the wheel and on the worm, and their normals out of the wheel."""
        mesh, geometry, turn_rad = self.loading.mesh, self.loading.gear.geometry, np.array(load.turn_rad)
        at = [touch.turn_rad for touch in self.touches].index(load.turn_rad)
        x, y, z = turned(mesh.points.position_mm[load.part], turn_rad).T
        _, aside, below = interpreted(in_own_axes)(Thread(geometry, mesh.flank, False, mesh.errors).form, x, y, z)
        round_worm = np.asarray(-below + 1j * aside)
        arc_mm = geometry.worm_pitch_radius_mm * np.angle(round_worm)
        return (
            self.wheel.places(self.wheel.ribs[at], mesh.cells.along_mm[load.part], z - geometry.wheel_root_z_mm),
            self.worm.places(self.worm.ribs[at], arc_mm, np.abs(round_worm) - geometry.worm_root_radius_mm),
            turned(mesh.points.normal[load.part], turn_rad),
        )

    def run_in_lines(self, title: str) -> Iterator[str]:
        """Yield a deck without contact, in which both members are held and bear our forces."""
        forces_n = [np.zeros_like(solid.nodes_mm) for solid in self.deck.solids]
        for load in self.load.teeth:
            *both, normal = self.cells_of(load)
            for nodal_n, (nodes, shares), sense in zip(forces_n, both, (-1, 1), strict=True):
                np.add.at(nodal_n, nodes, sense * (shares * load.force_n[:, None])[..., None] * normal[:, None])
        yield from self.deck.bodies(title)
        yield from self.deck.under_forces(forces_n)


def meshed_gear(
    loading: Loading, load: PhaseLoad, torque_nm: float, density: Grid, imprint_mm: Floats | None = None
) -> MeshedGear:
    """Return the gear in bricks of this density, or in larger ones if there would be too many."""
    fineness, most_unknowns = DENSITIES[density]
    for step in range(COARSENINGS + 1):
        meshed = MeshedGear(loading, load, torque_nm, fineness.scaled(COARSENING**step), imprint_mm)
        if meshed.deck.unknowns <= most_unknowns:
            break
    return meshed
