"""The errors for which a design must hold, and the few combinations of their signs that a search tries."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import product

from ..spiroid.geometry.gear import ERROR_KINDS, NOMINAL, Errors, Facets, Geometry, tallest_facets
from ..spiroid.geometry.hob_limits import clearance_taken_um
from .tolerance import Tolerance, corner

INDEPENDENT = ("wheel_axial", "profile", "shaft_angle", "lead")  # Each of these moves the load in a way of its own.


@dataclass(frozen=True)
class ErrorBands:
    tolerances: tuple[Tolerance, ...] = ()
    facets: Facets | None = None

    @classmethod
    def of(cls, cases: Sequence[Errors], tolerances: Sequence[Tolerance] = ()) -> "ErrorBands":
        """Return the narrowest bands that hold the tolerances, and each error of the cases with either sign."""
        bands = []
        for kind in ERROR_KINDS:
            ends_um = [sign * size for each in cases if (size := getattr(each, f"{kind}_um")) for sign in (-1, 1)]
            ends_um += [end for each in tolerances if each.kind == kind for end in (each.low_um, each.high_um)]
            bands += [Tolerance(kind, min(ends_um), max(ends_um))] if any(ends_um) else []
        return cls(tuple(bands), tallest_facets(cases))

    @property
    def worst(self) -> tuple[Errors, ...]:
        """The cases with every combination of the limits, without the exact gear.

        The centre distance takes the sign of the lead, since on both flanks it moves the load the same way.
        """
        cases = []
        for ends in product(("high_um", "low_um"), repeat=len(INDEPENDENT)):
            chosen = dict(zip(INDEPENDENT, ends, strict=True)) | {"center_distance": ends[-1]}
            cases.append(corner({each.kind: getattr(each, chosen[each.kind]) for each in self.tolerances}, self.facets))
        return tuple(each for each in dict.fromkeys(cases) if not each.is_exact)

    @property
    def nearest(self) -> tuple[Errors, ...]:
        """Those of the `worst` in which the wheel lies nearest to the worm, or else the exact gear.

        The wheel's place matters least, so these are enough for a screening.
        """
        cases = self.worst or (NOMINAL,)
        return tuple(each for each in cases if each.wheel_axial_um == cases[0].wheel_axial_um)

    def clearance_taken_mm(self, geometry: Geometry) -> float:
        """Return the most by which these errors bring the worm's tip nearer to the root."""
        return max([0.0, *(clearance_taken_um(geometry, each) for each in self.worst)]) / 1000

    def halved(self, kind: str) -> "ErrorBands":
        """Return the bands with that of this kind of error half as wide."""
        return replace(self, tolerances=tuple(x.halved() if x.kind == kind else x for x in self.tolerances))

    def scaled(self, factor: float) -> "ErrorBands":
        """Return the bands and the facets times `factor`."""
        bands = (Tolerance(each.kind, factor * each.low_um, factor * each.high_um) for each in self.tolerances)
        return ErrorBands(tuple(bands), Errors(facets=self.facets).scaled(factor).facets)


def other_signs(cases: Sequence[Errors]) -> tuple[Errors, ...]:
    """Return the worst cases that errors of these sizes make with either sign, unless they are among the `cases`."""
    known = {replace(each, name="") for each in cases}
    return tuple(each for each in ErrorBands.of(cases).worst if replace(each, name="") not in known)
