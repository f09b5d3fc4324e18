"""The lines of an input deck in the Abaqus format, as CalculiX reads it. Units are mm, N and MPa."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate

import numpy as np

from ..arrays import Floats, Indices
from .bricks import Solid

PENALTY_PER_MM = 50  # times the elastic modulus: the pressure per mm of overlap, which is then about 0.2 µm
RESULTS = "*NODE FILE\nU\n*EL FILE\nS\n*EL PRINT,ELSET=BRICKS\nS"


@dataclass(frozen=True, eq=False)
class Deck:
    """The solids' nodes and bricks are numbered end to end from 1. One more node, the pilot, stands for a drive."""

    solids: Sequence[Solid]

    @property
    def first_nodes(self) -> list[int]:
        return list(accumulate((len(solid.nodes_mm) for solid in self.solids), initial=1))

    @property
    def first_bricks(self) -> list[int]:
        return list(accumulate((len(solid.lattices) for solid in self.solids), initial=1))

    @property
    def pilot(self) -> int:
        return self.first_nodes[-1]

    @property
    def unknowns(self) -> int:
        return 3 * sum(np.setdiff1d(solid.used, solid.held).size for solid in self.solids)

    def bodies(self, title: str, yield_mpa: Sequence[float] = (), hardening_mpa: float = 0.0) -> Iterator[str]:
        """Yield the nodes, bricks and steels. With a yield stress for each solid they yield, and harden linearly."""
        yield from ("*HEADING", " ".join(title.lstrip("* ").encode("ascii", "replace").decode().split())[:120])
        for at, solid in enumerate(self.solids):
            first, name, steel = self.first_nodes[at], solid.name, solid.material
            yield f"*NODE,NSET={name}"
            yield from (f"{first + node}," + _numbers(solid.nodes_mm[node]) for node in solid.used)
            yield f"*ELEMENT,TYPE=C3D20R,ELSET={name}"
            for number, nodes in enumerate((first + solid.bricks).tolist(), self.first_bricks[at]):
                yield f"{number},{','.join(map(str, nodes[:15]))},\n{','.join(map(str, nodes[15:]))}"
            yield f"*MATERIAL,NAME={name}\n*ELASTIC\n{_numbers([steel.elastic_modulus_mpa, steel.poisson_ratio])}"
            if yield_mpa:
                yield f"*PLASTIC\n{_numbers([yield_mpa[at], 0])}\n{_numbers([yield_mpa[at] + hardening_mpa, 1])}"
            yield f"*SOLID SECTION,ELSET={name},MATERIAL={name}"
            yield from self.node_set(f"{name}_HELD", at, solid.held)
        yield from ("*ELSET,ELSET=BRICKS", *(solid.name for solid in self.solids))
        yield f"*NODE,NSET=PILOT\n{self.pilot},0,0,0"

    def node_set(self, name: str, solid: int, nodes: Indices) -> Iterator[str]:
        """Yield a set of those of a solid's `nodes` that its bricks use."""
        yield f"*NSET,NSET={name}"
        yield from map(str, self.first_nodes[solid] + np.intersect1d(nodes, self.solids[solid].used))

    def pressed_together(
        self, motion: Floats, pairs: Sequence[tuple[Indices, Indices]], force_n: float, increments: int = 1
    ) -> Iterator[str]:
        """Yield the step in which a force on the pilot presses the first solid on the second, without friction.

        The first solid's held nodes move by `motion`, (nodes, 3), for each mm of the pilot. Each of the `pairs` has the
        bricks of either solid that can touch.
        """
        driven, fixed = self.solids
        yield "*EQUATION"
        for node in np.intersect1d(driven.held, driven.used):
            for axis, share in enumerate(motion[node], 1):
                yield from equation([(self.first_nodes[0] + node, axis, 1.0), (self.pilot, 1, -share)])
        yield f"*BOUNDARY\n{fixed.name}_HELD,1,3"
        stiffness = PENALTY_PER_MM * min(solid.material.elastic_modulus_mpa for solid in self.solids)
        yield "*SURFACE INTERACTION,NAME=SMOOTH\n*SURFACE BEHAVIOR,PRESSURE-OVERCLOSURE=LINEAR"
        yield _numbers([stiffness])
        for number, pair in enumerate(pairs, 1):
            for solid, first, bricks in zip(self.solids, self.first_bricks, pair, strict=False):
                yield f"*SURFACE,NAME={solid.name}_{number},TYPE=ELEMENT"
                yield from (f"{first + brick},S3" for brick in bricks)
            yield "*CONTACT PAIR,INTERACTION=SMOOTH,TYPE=SURFACE TO SURFACE"
            yield f"{driven.name}_{number},{fixed.name}_{number}"
        yield f"*STEP,INC=200\n*STATIC\n{1 / increments:g},1.,1e-3,{1 / increments:g}"
        yield f"*CLOAD\nPILOT,1,{_numbers([force_n])}"
        yield f"{RESULTS}\n*NODE PRINT,NSET=PILOT\nU\n*END STEP"

    def under_forces(self, forces_n: Sequence[Floats]) -> Iterator[str]:
        """Yield one step in which each solid is held, and bears its own nodal forces, (nodes, 3)."""
        yield from ("*BOUNDARY", *(f"{solid.name}_HELD,1,3" for solid in self.solids), "*STEP\n*STATIC\n*CLOAD")
        for first, own_n in zip(self.first_nodes, forces_n, strict=False):
            for node, axis in np.argwhere(own_n):
                yield f"{first + node},{axis + 1},{_numbers([own_n[node, axis]])}"
        yield f"{RESULTS}\n*END STEP"


def equation(terms: Sequence[tuple[int, int, float]]) -> Iterator[str]:
    """Yield the constraint that the terms, each a node, an axis from 1 and a factor, add up to zero."""
    written = [f"{node},{axis},{_numbers([factor])}" for node, axis, factor in terms if factor]
    yield str(len(written))
    yield from (",".join(written[at : at + 4]) for at in range(0, len(written), 4))


def _numbers(values: Iterable[float]) -> str:
    return ",".join(f"{value:.9e}" for value in values)
