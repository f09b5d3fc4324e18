"""The solved finite elements as a VTU file, which ParaView opens."""

import tempfile
from collections.abc import Sequence
from importlib.util import find_spec
from pathlib import Path

import numpy as np

from ...catalog.files import write_atomically
from ..errors import InputError
from ..mechanics.finite_elements.bricks import von_mises_mpa
from ..mechanics.finite_elements.meshed_gear import MeshedGear
from .calculix import Fields


def require_meshio() -> None:
    if find_spec("meshio") is None:
        raise InputError("the VTU file needs the fe extra: pip install '.[fe]' in the project's folder")


def write_vtu(path: Path, gear: MeshedGear, fields: Sequence[Fields]) -> None:
    """Write both members as one mesh, whose cell data `member` is 0 for the wheel and 1 for the worm."""
    import meshio

    deck, members = gear.deck, zip((gear.wheel, gear.worm), fields, strict=True)
    pressure_mpa = np.concatenate([member.pressure_mpa(each.gauss_stress_mpa) for member, each in members])
    bricks = np.vstack([first - 1 + solid.bricks for first, solid in zip(deck.first_nodes, deck.solids, strict=False)])
    used, cells = np.unique(bricks, return_inverse=True)
    stress_mpa = np.vstack([each.stress_mpa for each in fields])[used]
    mesh = meshio.Mesh(
        np.vstack([solid.nodes_mm for solid in deck.solids])[used],
        [("hexahedron20", cells.reshape(bricks.shape))],
        point_data={
            "displacement_mm": np.vstack([each.displacement_mm for each in fields])[used],
            "stress_mpa": stress_mpa[:, [0, 1, 2, 3, 5, 4]],  # VTK has yz before xz
            "von_mises_mpa": von_mises_mpa(stress_mpa),
            "contact_pressure_mpa": pressure_mpa[used],
        },
        cell_data={"member": [np.repeat(np.arange(len(fields)), np.diff(deck.first_bricks))]},
    )
    with tempfile.TemporaryDirectory() as folder:
        mesh.write(written := Path(folder, "mesh.vtu"))
        write_atomically(path, written.read_bytes())
