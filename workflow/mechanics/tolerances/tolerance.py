"""The band within which production holds an error."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum

from ....templates.messages import Message
from ..errors import MechanicsError
from ..spiroid.geometry.gear import ERROR_KINDS, NOMINAL, Errors, Facets

DEFAULT_SAMPLES = 200
SAMPLES_RANGE = (1, 20_000)
CORNER_PREFIX = "limits: "  # of the name of an error case that lies at the limits of the tolerances


class Distribution(StrEnum):
    UNIFORM = "uniform"
    NORMAL = "normal"  # the band is six standard deviations wide, and parts outside it are scrapped


@dataclass(frozen=True)
class Tolerance:
    """The band of one kind of error in production. Equal limits hold the error at that value."""

    kind: str
    low_um: float
    high_um: float

    def __post_init__(self) -> None:
        if self.kind not in ERROR_KINDS:
            raise MechanicsError(
                "unknown error {kind!r}; the errors are {kinds}", kind=self.kind, kinds=", ".join(ERROR_KINDS)
            )
        if not (math.isfinite(self.width_um) and self.width_um >= 0):
            raise MechanicsError(
                "the {kind} tolerance must run from its lower limit to its upper, not from {low_um:g} to {high_um:g}",
                kind=Message(self.kind),
                low_um=self.low_um,
                high_um=self.high_um,
            )

    @property
    def width_um(self) -> float:
        return self.high_um - self.low_um

    def halved(self) -> "Tolerance":
        """Return the band of half the width that lies within this one and nearest to no error."""
        low_um = min(max(-self.width_um / 4, self.low_um), self.high_um - self.width_um / 2)
        return Tolerance(self.kind, low_um, low_um + self.width_um / 2)


def corner(sizes_um: Mapping[str, float], facets: Facets | None = None) -> Errors:
    """Return the error case that has these sizes, by kind, and is named after them."""
    given = {kind: float(size_um) for kind, size_um in sizes_um.items() if size_um}
    name = CORNER_PREFIX + ", ".join(f"{kind} {size_um:+g}" for kind, size_um in given.items())
    if not given:
        return Errors("facets", facets=facets) if facets else NOMINAL
    return Errors(name, **{f"{kind}_um": size_um for kind, size_um in given.items()}, facets=facets)


def ordered(tolerances: Sequence[Tolerance]) -> tuple[Tolerance, ...]:
    """Return the tolerances by kind. Refuse one that is given twice, or that is so small that it must be in mm."""
    kinds = [each.kind for each in tolerances]
    if twice := [kind for kind in kinds if kinds.count(kind) > 1]:
        raise MechanicsError("the {kind} tolerance is given twice", kind=twice[0])
    for each in tolerances:
        if 0 < (um := max(abs(each.low_um), abs(each.high_um))) < 1:
            raise MechanicsError(
                "the {kind} tolerance of {um:g} µm is below 1 µm; was it meant in mm?", kind=each.kind, um=um
            )
    return tuple(sorted(tolerances, key=lambda each: ERROR_KINDS.index(each.kind)))
