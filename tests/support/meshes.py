"""What the tests read from a mesh besides what the solver does."""

from itertools import product
from types import SimpleNamespace

import numpy as np

from spiroid.workflow.mechanics.spiroid.geometry.thread import Thread


def teeth_of(mesh, phase):
    gaps = mesh.gaps((phase,))
    return [SimpleNamespace(turn_rad=turn, gap_mm=gap) for turn, gap in zip(gaps.turn_rad, gaps.gap_mm, strict=True)]


def compliance_of(mesh, part):
    mesh.matrix.cover(part)
    return mesh.matrix.band.square(part, part).astype(float)


def bent_further_mm(mesh, tooth):
    """The thread's bending under one tooth's forces at the heights where they touch, less that in the matrix."""
    thread, points, geometry = mesh.thread_bending, mesh.points, mesh.gear.geometry
    worm = Thread(geometry, mesh.flank, False, mesh.errors)
    touched_mm = worm.level(points.radius_mm, points.z_mm, points.polar_angle_rad + tooth.turn_rad)[1]
    touched, in_matrix = (
        thread.response.basis.loads(thread.along_mm, each - geometry.worm_root_radius_mm) @ thread.response.factor
        for each in (touched_mm, points.worm_radius_mm)
    )
    further = touched @ (tooth.force_n @ touched[tooth.part]) - in_matrix @ (tooth.force_n @ in_matrix[tooth.part])
    return further / mesh.gear.worm_material.elastic_modulus_mpa


def moved_by_neighbours_mm(mesh, load, turn_rad):
    moved_mm = np.zeros(mesh.size)
    for tooth, member in product(load.teeth, (mesh.wheel_bending, mesh.thread_bending)):
        at = len(member.coupling) // 2 + round((tooth.turn_rad - turn_rad) / mesh.gear.geometry.pitch_rad)
        if 0 <= at < len(member.coupling):
            moved_mm += member.modes @ (member.coupling[at] @ (tooth.force_n @ member.modes[tooth.part]))
    return moved_mm
