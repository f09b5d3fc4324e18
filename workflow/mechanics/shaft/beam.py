"""Timoshenko's beam by the unit-load method, which is exact for steps, with any number of supports.

A load is a row of force and moment (Fx, Fy, Fz, Mx, My, Mz) in N and N·mm at a point of the axis. A displacement is
the row that does work with it, in mm and rad.
"""

import math
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Table
from ..compiling import compiled
from ..errors import MechanicsError
from .model import Shaft

RIGID_MM_PER_N = 1e-14  # not zero, so that a rigid shaft on three rigid supports has one solution
PLAY_STEPS, PLAY_TOLERANCE = 500, 1e-7


def section_forces(load_x_mm: Floats, section_x_mm: Floats) -> Floats:
    """Return the force and moment at each section from unit loads beyond it, by statics: (sections, 6, points, 6)."""
    lever_mm = load_x_mm - section_x_mm[:, None]
    beyond = lever_mm > 0
    forces = np.zeros((section_x_mm.size, 6, load_x_mm.size, 6))
    for component in range(6):
        forces[:, component, :, component] = beyond
    forces[:, 4, :, 2], forces[:, 5, :, 1] = -lever_mm * beyond, lever_mm * beyond
    return forces


class Response(NamedTuple):
    """Matrices: the radial reactions and the points' motions, by the loads and by the moves through the play."""

    reaction: Table
    reaction_by_play: Table
    motion: Table
    motion_by_play: Table
    play_mm: Floats  # of each support


class Beam:
    """The response at some points to loads at the same points, with the thrust held at `thrust_x_mm`."""

    def __init__(self, shaft: Shaft, x_mm: Floats, thrust_x_mm: float) -> None:
        if len({support.x_mm for support in shaft.supports}) < 2:
            raise MechanicsError("parts.bearings: the worm needs two radial bearings at different positions")
        count, supports = x_mm.size, len(shaft.supports)
        every_mm = np.array([*x_mm, *(support.x_mm for support in shaft.supports), thrust_x_mm, shaft.input_x_mm])
        loaded = np.arange(6 * count)
        radial = [6 * (count + index) + axis for index in range(supports) for axis in (1, 2)]
        held = np.array([*radial, 6 * (count + supports), 6 * (count + supports + 1) + 3])
        flexibility = _cantilever(shaft, every_mm)
        balance = section_forces(every_mm, np.array([every_mm.min() - 1]))[0].reshape(6, -1)
        springs = [1e-3 / each.stiffness_n_per_um if each.stiffness_n_per_um else 0.0 for each in shaft.supports]
        own = (
            flexibility[np.ix_(held, held)]
            + np.diag([*np.repeat(springs, 2), 0, 0])
            + RIGID_MM_PER_N * np.eye(held.size)
        )

        # The unknowns are the reactions and the shaft's motion as a rigid body; the columns are loads and play.
        system = np.block([[own, balance[:, held].T], [balance[:, held], np.zeros((6, 6))]])
        coupling = np.vstack([flexibility[np.ix_(held, loaded)], balance[:, loaded]])
        by_load, by_play = np.hsplit(
            np.linalg.solve(system, np.hstack([-coupling, np.eye(len(system), len(radial))])), [loaded.size]
        )
        matrices = (
            by_load[: len(radial)],
            by_play[: len(radial)],
            flexibility[np.ix_(loaded, loaded)] + coupling.T @ by_load,
            coupling.T @ by_play,
            np.array([support.clearance_um / 2000 for support in shaft.supports]),
        )
        self.response = Response(*map(np.ascontiguousarray, matrices))

    def reactions_n(self, loads: Floats) -> Floats:
        """Return the supports' forces on the shaft along y and z, (supports, 2), under `loads`, (points, 6)."""
        return respond(self.response, loads.astype(float).ravel())[0].reshape(-1, 2)

    def displacement(self, loads: Floats) -> Floats:
        """Return how each point moves and turns, (points, 6), under `loads` of the same shape."""
        return respond(self.response, loads.astype(float).ravel())[1].reshape(-1, 6)


@compiled
def respond(beam: Response, loads: Floats) -> tuple[Floats, Floats]:
    """Return the reactions and the displacements under `loads`, all flat. A support's play acts as a secant spring."""
    without_play = _product(beam.reaction, loads)
    forces, size, least_n = without_play, without_play.size, 1e-30
    for force in forces:
        least_n = max(least_n, PLAY_TOLERANCE * abs(force))
    give, through_play = np.empty(size), np.empty(size)
    for _ in range(PLAY_STEPS):
        for support in range(beam.play_mm.size):
            force = math.sqrt(forces[2 * support] ** 2 + forces[2 * support + 1] ** 2)
            give[2 * support] = give[2 * support + 1] = beam.play_mm[support] / max(force, least_n)
        if beam.play_mm.size == 2:
            break  # statics alone gives the reactions
        before, forces, change_n = forces, _reactions_on_springs(beam.reaction_by_play, give, without_play), 0.0
        for axis in range(size):
            change_n = max(change_n, abs(forces[axis] - before[axis]))
        if change_n <= least_n:
            break
    for axis in range(size):
        through_play[axis] = -give[axis] * forces[axis]
    moved, by_play = _product(beam.motion, loads), _product(beam.motion_by_play, through_play)
    for axis in range(moved.size):
        moved[axis] += by_play[axis]
    return forces, moved


@compiled
def _product(matrix: Floats, vector: Floats) -> Floats:
    product = np.empty(len(matrix))
    for row in range(len(matrix)):
        total = 0.0
        for column in range(vector.size):
            total += matrix[row, column] * vector[column]
        product[row] = total
    return product


@compiled
def _reactions_on_springs(stiffness: Floats, give: Floats, rigid_n: Floats) -> Floats:
    """Solves (1 + stiffness * give) f = rigid_n. Scaled, that matrix is positive definite, so it needs no pivoting."""
    size = give.size
    system, forces = np.empty((size, size)), np.empty(size)
    for row in range(size):
        forces[row] = rigid_n[row]
        for column in range(size):
            system[row, column] = (row == column) + stiffness[row, column] * give[column]
    for pivot in range(size):
        for row in range(size):
            share = system[row, pivot] / system[pivot, pivot] if row != pivot else 0.0
            forces[row] -= share * forces[pivot]
            for column in range(size):
                system[row, column] -= share * system[pivot, column]
    for row in range(size):
        forces[row] /= system[row, row]
    return forces


def _cantilever(shaft: Shaft, x_mm: Floats) -> Floats:
    """Return the flexibility at the points of the shaft clamped at its start. Two Gauss points are exact on a span."""
    flexibility = np.zeros((6 * x_mm.size, 6 * x_mm.size))
    young, shear = shaft.elastic_modulus_mpa, shaft.shear_modulus_mpa
    for step in shaft.steps:
        ends = np.unique(np.clip([step.from_x_mm, *x_mm, step.to_x_mm], step.from_x_mm, step.to_x_mm))
        half = np.diff(ends) / 2
        gauss = ((ends[:-1] + half)[:, None] + half[:, None] * np.array([-1, 1]) / np.sqrt(3)).ravel()
        sheared, second = shear * step.shear_area_mm2(shaft.poisson_ratio), step.second_moment_mm4
        rigidity = np.array(
            [young * step.area_mm2, sheared, sheared, 2 * shear * second, young * second, young * second]
        )
        unit = section_forces(x_mm, gauss).reshape(6 * gauss.size, -1)
        flexibility += unit.T @ (unit * (np.repeat(half, 2)[:, None] / rigidity).reshape(-1, 1))
    return flexibility
