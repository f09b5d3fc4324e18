"""What the tests read from a mesh besides what the solver does."""

from itertools import product
from types import SimpleNamespace

import numpy as np


def teeth_of(mesh, phase):
    gaps = mesh.gaps((phase,))
    return [SimpleNamespace(turn_rad=turn, gap_mm=gap) for turn, gap in zip(gaps.turn_rad, gaps.gap_mm, strict=True)]


def compliance_of(mesh, part):
    mesh.matrix.cover(part)
    return mesh.matrix.band.square(part, part).astype(float)


def moved_by_neighbours_mm(mesh, load, turn_rad):
    moved_mm = np.zeros(mesh.size)
    for tooth, member in product(load.teeth, (mesh.wheel_bending, mesh.thread_bending)):
        at = len(member.coupling) // 2 + round((tooth.turn_rad - turn_rad) / mesh.gear.geometry.pitch_rad)
        if 0 <= at < len(member.coupling):
            moved_mm += member.modes @ (member.coupling[at] @ (tooth.force_n @ member.modes[tooth.part]))
    return moved_mm
