"""The structural stress of a rib: the force and moment that cross its root section, spread linearly over it.

The section joins the upper ends of the two fillets. What crosses it follows from the virtual work of the part above
in a movement that is rigid in each section, so the notch, where stresses converge slowly, has no say in it.
"""

from dataclasses import dataclass

import numpy as np

from spiroid.workflow.mechanics.arrays import Floats
from spiroid.workflow.mechanics.spiroid.rib_mesh import RibMesh


@dataclass(frozen=True, eq=False)
class RootSection:
    """Arrays over the stations."""

    movements: Floats  # (stations, nodes, 3, 3): their work is membrane, bending and shear stress times the area
    area_mm2: Floats  # per unit of `along`
    thickness_mm: Floats  # square to the rib


def root_section(mesh: RibMesh, sweep: Floats) -> RootSection:
    loaded, far = (mesh.position[:, node] for node in mesh.root_nodes[[0, -1]])
    middle = (loaded + far) / 2
    metric = np.where([False, True, False], middle[:, :1], 1)
    lengthwise = sweep[:, mesh.root_nodes[[0, -1]]].mean(axis=1) * metric
    face = np.cross(lengthwise, (loaded - far) * metric)
    area = np.linalg.norm(face, axis=1)
    offset = (mesh.position - middle[:, None]) * metric[:, None]
    upward = face / area[:, None] * np.sign((face * offset[:, mesh.flank_nodes[-1]]).sum(axis=1))[:, None]
    thickness = area / np.linalg.norm(lengthwise, axis=1)
    across = np.cross(upward, lengthwise / np.linalg.norm(lengthwise, axis=1, keepdims=True))
    across *= np.sign((across * (loaded - far) * metric).sum(axis=1))[:, None]
    tilt = (offset @ across[..., None]) * upward[:, None] - (offset @ upward[..., None]) * across[:, None]
    movements = np.broadcast_arrays(upward[:, None], 6 * tilt / thickness[:, None, None], -across[:, None])
    return RootSection(np.stack(movements, -1), area, thickness)
