"""The stresses of a rib's root section, from the forces that cross its nodes. See docs/method/bending.md."""

import numpy as np

from ..arrays import Floats
from ..spiroid.bending.sections import parabolas

STRIP_SAMPLES = 100


def strip_stresses_mpa(section_mm: Floats, forces_n: Floats, along_mm: Floats, tip_mm: Floats) -> Floats:
    """Return the membrane, bending and shear stress of strips one root thickness long: (3, stations).

    `section_mm` and `forces_n` are (stations, nodes from the loaded side, 3): the section's nodes, and what the rib
    exerts on them. `tip_mm` is a point above the first station.
    """
    middle, chord = (section_mm[:, 0] + section_mm[:, -1]) / 2, section_mm[:, 0] - section_mm[:, -1]
    tangent = np.gradient(middle, along_mm, axis=0, edge_order=2)
    speed = np.linalg.norm(tangent, axis=1)
    tangent /= speed[:, None]
    across = chord - np.vecdot(chord, tangent)[:, None] * tangent
    thickness = np.linalg.norm(across, axis=1)
    across /= thickness[:, None]
    upward = np.cross(across, tangent)
    sense = np.sign((tip_mm - middle[0]) @ upward[0])
    force, moment = forces_n.sum(axis=1), np.cross(section_mm - middle[:, None], forces_n).sum(axis=1)
    lumped = (
        sense * np.vecdot(force, upward),
        -6 * sense * np.vecdot(moment, tangent) / thickness,
        -np.vecdot(force, across),
    )
    # The stations' forces are those of a line load, of which each strip takes the mean.
    points = np.interp(
        np.arange(0.5, STRIP_SAMPLES * (along_mm.size // 2)) / STRIP_SAMPLES,
        range(along_mm.size // 2 + 1),
        along_mm[::2],
    )
    shares = edge_shares(along_mm, points)
    mass = shares.T * np.repeat(np.diff(along_mm[::2]) / STRIP_SAMPLES, STRIP_SAMPLES) @ shares
    length = np.minimum(thickness, np.ptp(along_mm))
    start = np.clip(along_mm - length / 2, along_mm[0], along_mm[-1] - length)
    strips = start[:, None] + length[:, None] * np.arange(0.5, STRIP_SAMPLES) / STRIP_SAMPLES
    means = np.stack([edge_shares(along_mm, strip).mean(axis=0) for strip in strips])
    return np.asarray(np.linalg.solve(mass, np.transpose(lumped)).T @ means.T / (means @ (thickness * speed)))


def edge_shares(nodes: Floats, at: Floats) -> Floats:
    """Return the shape functions, (points, nodes), of a chain of three-node edges."""
    first = 2 * np.searchsorted(nodes[2:-1:2], at)
    shares = np.zeros((at.size, nodes.size))
    local = np.clip(2 * (at - nodes[first + 1]) / (nodes[first + 2] - nodes[first]), -1, 1)
    shares[np.arange(at.size)[:, None], first[:, None] + np.arange(3)] = parabolas(local)[0]
    return shares
