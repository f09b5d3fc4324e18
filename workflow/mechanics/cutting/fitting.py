"""The hob and settings whose cut comes nearest to a wanted relief. Geometry alone: nothing is loaded."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from ..arrays import Floats
from ..errors import MechanicsError
from ..spiroid.geometry.envelope import hob_envelope
from ..spiroid.geometry.gear import Flank, Geometry, Hob
from ..spiroid.geometry.hob_limits import require_hob
from ..spiroid.geometry.outline import outline
from ..spiroid.geometry.surface import Surface, surface

MACHINE = ("center_offset_mm", "tilt_deg")
GROUND = ("axial_module_mm", "right_profile_angle_deg", "left_profile_angle_deg")
EVERYTHING = (*GROUND, "pitch_diameter_mm", *MACHINE)
DECIMALS = dict(zip(EVERYTHING, (5, 3, 3, 2, 3, 4), strict=True))
STAY_UM = 0.02  # the cost of moving by a whole span, so that what the flanks do not show stays where it is
OUTLIER_MODULES = 0.004  # an undercut leaves far larger misses, which must not steer the fit
UNCUTTABLE_UM = 1e4
COLUMNS, ROWS = 11, 5


@dataclass(frozen=True, eq=False)
class ReliefTarget:
    """The relief that is wanted at some points of a flank."""

    flank: Flank
    points: Surface
    relief_um: Floats


def target_at(geometry: Geometry, flank: Flank, radius_mm: Floats, z_mm: Floats, relief_um: Floats) -> ReliefTarget:
    """Return the target of this relief at these points of the conjugate flank."""
    return ReliefTarget(flank, surface(geometry, flank, radius_mm, z_mm), relief_um)


def conjugate_targets(geometry: Geometry) -> list[ReliefTarget]:
    """Return the targets of no relief on either flank."""
    return sloping_targets(geometry, np.zeros((len(Flank), 2)))


def sloping_targets(geometry: Geometry, slopes_um: Floats) -> list[ReliefTarget]:
    """Return plane reliefs. Each flank's row has the depth at the heel and at the tip, over that in the middle."""
    places = np.array(list(product(np.linspace(-1, 1, COLUMNS), np.linspace(-1, 1, ROWS))))
    targets = []
    for flank, own_um in zip(Flank, slopes_um, strict=True):
        edges = outline(geometry, flank)
        along, z = (each.ravel() for each in edges.points(COLUMNS, ROWS, 0.06))
        targets.append(target_at(geometry, flank, edges.radius_at(along), z, places @ own_um))
    return targets


@dataclass(frozen=True)
class HobVariables:
    """The values of a hob that may change, as moves from a start in shares of a usual span."""

    geometry: Geometry
    start: Hob
    keys: tuple[str, ...]

    @property
    def spans(self) -> Floats:
        geometry = self.geometry
        spans = (0.01 * geometry.axial_module_mm, 2, 2, 0.3 * geometry.worm_pitch_radius_mm)
        by_key = dict(zip(EVERYTHING, (*spans, 0.03 * geometry.center_distance_mm, 1), strict=True))
        return np.array([by_key[key] for key in self.keys])

    def hob(self, move: Floats, *, rounded: bool = False) -> Hob:
        """Return the start moved by `move` spans of each value; if `rounded`, to the digits that a shop can set."""
        values = (getattr(self.start, key) + step for key, step in zip(self.keys, move * self.spans, strict=True))
        moved = {
            key: round(float(value), DECIMALS[key] if rounded else 12) + 0.0
            for key, value in zip(self.keys, values, strict=True)
        }
        return replace(self.start, **moved)  # type: ignore[arg-type]

    def misses_um(self, move: Floats, targets: Sequence[ReliefTarget]) -> Floats:
        """Return the `misses_um` of the hob at `move`."""
        return misses_um(replace(self.geometry, hob=self.hob(move)), targets)


def deeper_mm(hobbed: Geometry, flank: Flank, points: Surface) -> Floats:
    """Return by how much the hob cuts deeper than the conjugate `points`, in levels and up to a constant."""
    return hob_envelope(hobbed, flank, points.radius_mm, points.z_mm).level_mm - points.level_mm


def misses_um(hobbed: Geometry, targets: Sequence[ReliefTarget]) -> Floats:
    """Return the cut relief less the wanted one at each point, with the wheel turned to suit each flank."""
    try:
        require_hob(hobbed)
    except MechanicsError:
        return np.full(sum(target.relief_um.size for target in targets), UNCUTTABLE_UM)
    misses = []
    for target in targets:
        per_mm = target.points.level_per_mm
        in_levels_um = 1000 * deeper_mm(hobbed, target.flank, target.points) - target.relief_um * per_mm
        # The mean of the middle half: smooth enough to differentiate, and deaf to an undercut.
        middle = np.sort(in_levels_um)[in_levels_um.size // 4 : -(in_levels_um.size // 4) or None]
        misses.append((in_levels_um - middle.mean()) / per_mm)
    return np.concatenate(misses)


def at_the_worms_pole(geometry: Geometry, hob: Hob) -> Hob:
    """Return the hob, untilted, at the centre distance that puts the pole of its cut where that of the mesh is."""
    lead_ratio = (hob.axial_module_mm * hob.starts / hob.pitch_diameter_mm) / (
        geometry.worm_screw_mm / geometry.worm_pitch_radius_mm
    )
    past_center_mm = geometry.wheel_screw_mm - geometry.center_distance_mm
    center_mm = hob.axial_module_mm * geometry.wheel_teeth / 2 - lead_ratio * past_center_mm
    return replace(hob, center_offset_mm=center_mm - geometry.center_distance_mm, tilt_deg=0.0)


def fitted_hob(variables: HobVariables, targets: Sequence[ReliefTarget]) -> Hob:
    """Return the hob whose cut misses the targets least, by least squares. `require_hob` must accept the start."""
    from scipy.optimize import least_squares

    found = least_squares(
        lambda move: np.append(variables.misses_um(move, targets), STAY_UM * move),
        np.zeros(len(variables.keys)),
        loss="soft_l1",
        f_scale=1000 * OUTLIER_MODULES * variables.geometry.axial_module_mm,
        jac=lambda move: np.vstack([slopes_um(variables, move, targets), STAY_UM * np.eye(move.size)]),
        ftol=1e-4,
        max_nfev=30,
    )
    return variables.hob(found.x, rounded=True)


def slopes_um(variables: HobVariables, move: Floats, targets: Sequence[ReliefTarget]) -> Floats:
    """Return the change of the cut at `move` for a whole span of each value, by differences: (points, keys)."""
    step, here = 1e-4, variables.misses_um(move, targets)
    changes = [variables.misses_um(move + step * unit, targets) - here for unit in np.eye(move.size)]
    return np.stack([each / step * (np.abs(each).max() < UNCUTTABLE_UM / 2) for each in changes], axis=1)
