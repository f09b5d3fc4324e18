"""The gears that sizing may choose from: a wheel diameter, and a point in the unit cube for shape and relief."""

import math
from collections.abc import Sequence
from dataclasses import astuple, dataclass, fields, replace
from statistics import median

import numpy as np

from ...arrays import Flags, Floats
from ...errors import cannot_mesh
from ...spiroid.geometry.gear import Errors, Flank, Gear, Geometry, Material, ProductionErrors
from ...spiroid.geometry.hobbing import thinnest_tip_modules
from ...spiroid.rating.assumptions import VALIDATED_RANGE
from ...tolerances.bands import ErrorBands
from ...tolerances.tolerance import Tolerance
from ..proportions import (
    PartialGeometry,
    Proportions,
    center_for_pole_mm,
    clearance_coefficient,
    module_for_pole_mm,
    neighbour_values,
    proportion_span,
    typical_proportions,
)
from ..relief_search import PLACES, relieved
from .limits import Bound, SizeLimits, diameter_bounds, require_room

SHAPE = len(fields(Proportions))  # the first coordinates
RELIEF = 2 * PLACES + 1  # then the right flank, the left flank, and its undercut edge
LENGTH_STEP_MM, ANGLE_STEP_DEG = 0.5, 0.5
LEAST_FILLET_MODULES = 0.15  # as its radius; a sharper notch would cost life, which no check counts
THINNEST_TIP_MODULES = 0.07  # as on RZA-S-4000, where the undercut leaves least of all the published gears
# These show no trend with the ratio, so they may use all of the range that the validation covers.
ANY_RATIO = {"inner_per_outer": "di2/de2", "right_profile_angle_deg": "αR", "left_profile_angle_deg": "αL"}


@dataclass(frozen=True)
class SizeSpace:
    starts: int
    teeth: int
    limits: SizeLimits
    low: Proportions
    high: Proportions
    typical: Proportions
    clearance_coefficient: float
    material: Material
    production: tuple[ProductionErrors, ...]
    tolerances: tuple[Tolerance, ...] = ()

    @property
    def bounds(self) -> tuple[Bound, Bound]:
        module_mm, center_mm = self.limits.fixed.axial_module_mm, None
        if module_mm:
            center_mm = self._hob_center_mm(module_mm, self.typical, None)
        return diameter_bounds(self.limits, self.low, self.high, center_mm)

    @property
    def typical_point(self) -> Floats:
        low, high, typical = (np.array(astuple(shape)) for shape in (self.low, self.high, self.typical))
        return np.asarray((typical - low) / np.maximum(high - low, 1e-12))

    @property
    def free(self) -> Flags:
        """Which coordinates of the shape change the gear."""
        fixed = self.limits.fixed
        settled = (
            fixed.center_distance_mm or fixed.axial_module_mm,
            fixed.wheel_inner_diameter_mm,
            fixed.worm_tip_diameter_mm,
            fixed.center_distance_mm and fixed.axial_module_mm,
            fixed.addendum_coefficient,
            fixed.right_profile_angle_deg,
            fixed.left_profile_angle_deg,
        )
        spans = zip(settled, astuple(self.low), astuple(self.high), strict=True)
        return np.array([not value and low < high for value, low, high in spans])

    def error_cases(self, outer_mm: float) -> tuple[Errors, ...]:
        """Return the production errors, scaled to a wheel of this outer diameter."""
        return tuple(errors.at(outer_mm) for errors in self.production)

    def bands(self, outer_mm: float) -> ErrorBands:
        """Return the tolerances, widened to hold the production errors of this wheel with either sign."""
        return ErrorBands.of(self.error_cases(outer_mm), self.tolerances)

    def gear(self, outer_mm: float, point: Floats, *, rounded: bool) -> Gear:
        """Return the gear of this outer diameter at `point`; if `rounded`, with the figures of a drawing."""
        geometry = with_clear_fillets(
            self.geometry(outer_mm, point, rounded=rounded), self.bands(outer_mm), rounded=rounded
        )
        gear = Gear(geometry, self.material, self.material)
        for flank, relief in zip(Flank, np.split(point[SHAPE:], [PLACES]), strict=True):
            gear = relieved(gear, flank, relief, 0 if rounded else 3)
        return gear

    def geometry(self, outer_mm: float, point: Floats, *, rounded: bool) -> Geometry:
        """Return the geometry of that gear, which the first `SHAPE` coordinates of the point give."""
        limits, fixed, low, high = self.limits, self.limits.fixed, self.low, self.high
        least, most = np.array(astuple(low)), np.array(astuple(high))
        shape = Proportions(*(least + point[:SHAPE] * (most - least)).tolist())

        def drawn(value: float, step: float, *spans: tuple[float, float]) -> float:
            return _on_steps(value, step if rounded else 1e-6, spans)

        addendum = fixed.addendum_coefficient or drawn(shape.addendum_coefficient, 0.05)
        shape = replace(shape, addendum_coefficient=addendum)
        hub_mm, module, center = limits.hub_diameter_mm or 0, fixed.axial_module_mm, fixed.center_distance_mm
        allowed = (limits.least_center_mm(low), limits.max_center_distance_mm or math.inf)
        if center is None and module:
            center = drawn(self._hob_center_mm(module, shape, outer_mm), 0.1)
        elif center is None:
            published = (outer_mm / high.outer_per_center, outer_mm / low.outer_per_center)
            center = drawn(outer_mm / shape.outer_per_center, LENGTH_STEP_MM, published, allowed)
        thinnest, thickest = center * low.worm_per_center, center * high.worm_per_center
        worm = fixed.worm_tip_diameter_mm or drawn(
            center * shape.worm_per_center,
            LENGTH_STEP_MM,
            (thinnest, thickest),
            (0, max(2 * center - hub_mm, thinnest)),
        )
        require_room(limits, center, worm)
        inner = fixed.wheel_inner_diameter_mm or drawn(
            outer_mm * shape.inner_per_outer,
            LENGTH_STEP_MM,
            (outer_mm * low.inner_per_outer, outer_mm * high.inner_per_outer),
        )
        return Geometry(
            center_distance_mm=center,
            axial_module_mm=module
            or drawn(module_for_pole_mm(center, worm, inner, outer_mm, self.starts, self.teeth, shape), 0.001),
            worm_starts=self.starts,
            wheel_teeth=self.teeth,
            worm_tip_diameter_mm=worm,
            wheel_outer_diameter_mm=outer_mm,
            wheel_inner_diameter_mm=inner,
            addendum_coefficient=addendum,
            dedendum_coefficient=round(addendum + self.clearance_coefficient, 6),
            right_profile_angle_deg=fixed.right_profile_angle_deg
            or drawn(shape.right_profile_angle_deg, ANGLE_STEP_DEG),
            left_profile_angle_deg=fixed.left_profile_angle_deg or drawn(shape.left_profile_angle_deg, ANGLE_STEP_DEG),
        )

    def _hob_center_mm(self, module_mm: float, shape: Proportions, outer_mm: float | None) -> float:
        known = replace(
            self.limits.fixed,
            axial_module_mm=module_mm,
            worm_starts=self.starts,
            wheel_teeth=self.teeth,
            wheel_outer_diameter_mm=outer_mm,
        )
        return center_for_pole_mm(known, shape)


def size_space(
    counts: tuple[int, int],
    limits: SizeLimits,
    built: Sequence[PartialGeometry],
    material: Material,
    production: Sequence[ProductionErrors],
    tolerances: Sequence[Tolerance] = (),
) -> SizeSpace:
    """Return the gears with these `counts` of starts and teeth, in the proportions of built gears of a like ratio."""
    starts, teeth = counts
    ratio = teeth / starts
    clearance = round(median(neighbour_values(built, ratio, clearance_coefficient)), 2)
    low, high = (
        replace(end, **{name: VALIDATED_RANGE[symbol][side] for name, symbol in ANY_RATIO.items()})
        for side, end in enumerate(proportion_span(built, ratio))
    )
    typical = typical_proportions(built, ratio)
    return SizeSpace(
        starts, teeth, limits, low, high, typical, clearance, material, tuple(production), tuple(tolerances)
    )


def with_clear_fillets(
    geometry: Geometry, bands: ErrorBands, tilt_mm: float = 0.0, *, rounded: bool = True
) -> Geometry:
    """Round the hob's tip as much as keeps the tips off the fillets, whatever the errors.

    If that would leave a sharp notch, the root is cut deeper. The hob's tilt takes `tilt_mm` of the clearance.
    """
    module_mm, taken_mm = geometry.axial_module_mm, bands.clearance_taken_mm(geometry) + tilt_mm
    height_per_radius = 1 - math.sin(min(map(geometry.profile_angle_rad, Flank)))
    steps = 100 if rounded else 10**6
    needed = geometry.addendum_coefficient + taken_mm / module_mm + LEAST_FILLET_MODULES * height_per_radius
    geometry = replace(
        geometry, dedendum_coefficient=max(geometry.dedendum_coefficient, math.ceil(steps * needed) / steps)
    )
    radius_mm = min((geometry.clearance_mm - taken_mm) / height_per_radius, *map(geometry.fillet_radius_mm, Flank))
    return replace(geometry, hob_tip_radius_mm=max(math.floor(steps * radius_mm), 1) / steps)


def tip_excess(geometry: Geometry) -> float:
    """Return by how many modules the undercut leaves the teeth's tips thinner than a search may make them."""
    return THINNEST_TIP_MODULES - thinnest_tip_modules(geometry)


def require_whole_tips(geometry: Geometry) -> None:
    """Refuse teeth that the undercut of one flank cuts through, so that the other loses its tip."""
    if thinnest_tip_modules(geometry) < 0:
        raise cannot_mesh("the undercut cuts through the tips of the teeth")


def _on_steps(value: float, step: float, spans: Sequence[tuple[float, float]]) -> float:
    """The nearest multiple of the step within each span in turn; a later span goes before an earlier one."""
    count = round(value / step)
    for low, high in spans:
        count = max(count, math.ceil(low / step - 1e-9))
        if count * step > high + 1e-9:
            count = math.floor(high / step + 1e-9)
    return round(count * step, 6)
