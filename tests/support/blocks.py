"""Plain blocks of bricks, for cases that have a closed form."""

import numpy as np
from gears import STEEL
from numpy.lib.stride_tricks import sliding_window_view

from spiroid.workflow.mechanics.finite_elements.bricks import Solid


def block(name, x, y, z, bend=lambda nodes: nodes):
    """A solid on these nodes, held at its last y, and its bricks that can touch at the first."""
    nodes = np.stack(np.meshgrid(x, y, z, indexing="ij"), axis=-1)
    number = np.arange(nodes[..., 0].size).reshape(nodes.shape[:3])
    lattices = sliding_window_view(number, (3, 3, 3))[::2, ::2, ::2]
    faces = np.arange(lattices[..., 0, 0, 0].size).reshape(lattices.shape[:3])[:, 0].ravel()
    return Solid(name, STEEL, bend(nodes.reshape(-1, 3)), lattices.reshape(-1, 3, 3, 3), number[:, -1].ravel()), faces
