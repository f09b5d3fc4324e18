"""A first shaft for a new gear, and the static ratings that its bearings need."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from ....templates.messages import Note, note
from ...assessment.checks import Check, all_met
from ...assessment.criteria import Criterion
from ...assessment.gearbox import Gearbox
from ...assessment.part_checks import RatedPart
from ...assessment.parts import assessed_parts
from ...assessment.task import RatingInputs
from ...mechanics.parts.checks.bearings import USUAL_TILT_MRAD, required_safety
from ...mechanics.parts.model import Bearing, BearingKind, Parts, ShaftStep, Thrust
from ...mechanics.parts.mounting import worm_shaft
from ...mechanics.spiroid.geometry.gear import Geometry, Member
from ...mechanics.spiroid.loading.settings import Grid, Settings
from ...rounding import significant

BORES_MM = (1, 2, 3, 4, 5, 6, 8, 10, 12, 15, 17, *range(20, 110, 5), *range(110, 1001, 10))  # of rolling bearings
INNER, OUTER, THRUST = "inner bearing", "outer bearing", "thrust bearings"
NEEDLE_OUTER_SHARE = 1.3  # of the bore
# Lengths, in bores: of a needle bearing, of a pair of thrust bearings with their collar, and of the input end.
NEEDLE_WIDTH, THRUST_WIDTH, INPUT_LENGTH = 1.0, 1.8, 1.8
RATING_RESERVE = 1.02  # bearings of these ratings give way, which moves the load a little


@dataclass(frozen=True)
class ShaftProposal:
    steps: tuple[ShaftStep, ...]
    bearings: tuple[Bearing, ...]  # each with the `static_rating_n` that it needs
    shaft_limit_torque_nm: float  # at the output
    shaft_passed: bool
    estimated_needed_worm_mm: float | None  # the tip diameter with which a shaft that fails would pass
    deflection_um: float  # in the mesh, at the maximum torque
    mesh_passed: bool  # on this shaft
    mesh_checks: tuple[Check, ...]


def propose_shaft(task: RatingInputs) -> ShaftProposal:
    """Find the bearings' loads on rigid ones, and then check the gearbox on bearings of those ratings."""
    gear = task.gear

    def mounted(parts: Parts, settings: Settings) -> Gearbox:
        on_shaft = replace(gear, shaft=worm_shaft(parts, gear.geometry, gear.worm_material))
        return Gearbox(replace(task, gear=on_shaft, parts=parts, settings=settings))

    layout = shaft_layout(gear.geometry)
    rigid = mounted(layout, Settings(Grid.COARSE))
    parts = _with_ratings(layout, rigid.rated_parts(rigid.cases, task.duty))
    gearbox = mounted(parts, task.settings)
    found = gearbox.checks()
    shaft = found.parts[0]
    overload = max(check.utilisation for check in shaft.checks)
    return ShaftProposal(
        steps=parts.shaft,
        bearings=_with_ratings(parts, found.parts).bearings,
        shaft_limit_torque_nm=shaft.limit_torque_nm or 0.0,
        shaft_passed=bool(shaft.passed),
        estimated_needed_worm_mm=None if shaft.passed else needed_worm_mm(gear.geometry, overload),
        deflection_um=max(line.mesh_deflection_um for line in assessed_parts(gearbox, found).shaft_lines),
        mesh_passed=all_met((*found.mesh, *found.with_typical_errors)),
        mesh_checks=found.mesh,
    )


def shaft_layout(geometry: Geometry) -> Parts:
    """Lay out two needle bearings and a pair of thrust bearings.

    The inner one lies over the wheel's teeth, so its ring is no thicker than the thread's root. The outer one has
    that bore.
    """
    root_mm = 2 * geometry.worm_root_radius_mm
    inner_mm, outer_mm = (bore_within_mm(most_mm) for most_mm in (root_mm / NEEDLE_OUTER_SHARE, root_mm + 0.5))
    needle, worm = BearingKind.NEEDLE, Member.WORM
    inner = Bearing(INNER, worm, needle, 0, inner_mm, width_mm=math.ceil(NEEDLE_WIDTH * inner_mm))
    outer = Bearing(OUTER, worm, needle, 0, outer_mm, width_mm=math.ceil(NEEDLE_WIDTH * outer_mm))
    thrust = Bearing(THRUST, worm, BearingKind.THRUST_BALL, 0, outer_mm, thrust=Thrust.BOTH)
    return on_bearings(geometry, inner, outer, thrust)


def on_bearings(
    geometry: Geometry, inner: Bearing, outer: Bearing, thrust: Bearing, thread_from_mm: float | None = None
) -> Parts:
    """Return a shaft with these bearings in their places: as near to the thread as they can stand.

    The outer one stands beyond the wheel's rim, and the pair of thrust bearings outside it.
    """
    assert inner.width_mm and outer.width_mm
    (toe_mm, heel_mm), pitch_mm = geometry.mesh_span_mm, math.pi * geometry.axial_module_mm
    # The bearing's ring dips below the teeth's tips over this half chord.
    ring_mm = outer.outer_diameter_mm or NEEDLE_OUTER_SHARE * outer.bore_mm
    dip_mm = math.sqrt(max((ring_mm / 2) ** 2 - geometry.wheel_tip_z_mm**2, 0))
    rim_mm = math.sqrt(geometry.heel_radius_mm**2 - max(geometry.center_distance_mm - dip_mm, 0) ** 2)
    start = math.floor(toe_mm - 1.5 * pitch_mm) if thread_from_mm is None else thread_from_mm
    end = math.ceil(max(heel_mm + 1.5 * pitch_mm, rim_mm + pitch_mm / 2))
    collar = math.ceil(end + outer.width_mm)
    last = collar + math.ceil(max(THRUST_WIDTH * thrust.bore_mm, 3 * (thrust.width_mm or 0)))
    input_mm = max(math.floor(0.95 * thrust.bore_mm), BORES_MM[0])
    is_stepped = thrust.bore_mm != outer.bore_mm
    steps = (
        ShaftStep(round(start - inner.width_mm, 6), start, inner.bore_mm, name="inner journal"),
        ShaftStep(start, end, math.floor(20 * geometry.worm_root_radius_mm) / 10, name="thread"),
        ShaftStep(end, collar if is_stepped else last, outer.bore_mm, name="outer journal"),
        *([ShaftStep(collar, last, thrust.bore_mm, name="thrust journal")] if is_stepped else ()),
        ShaftStep(last, last + math.ceil(INPUT_LENGTH * input_mm), input_mm, name="input end", is_input=True),
    )
    places_mm = (start - inner.width_mm / 2, end + outer.width_mm / 2, (collar + last) / 2)
    bearings = zip((inner, outer, thrust), places_mm, strict=True)
    return Parts(steps, tuple(replace(each, position_mm=round(x_mm, 6)) for each, x_mm in bearings))


def needed_worm_mm(geometry: Geometry, overload: float) -> float:
    """Estimate the worm that passes: stress falls with the diameters cubed, and a journal grows by whole bores."""
    inner, thread, *_ = (step.diameter_mm * overload ** (1 / 3) for step in shaft_layout(geometry).shaft)
    bore_mm = min((bore_mm for bore_mm in BORES_MM if bore_mm >= inner), default=inner)
    return float(math.ceil(max(thread, NEEDLE_OUTER_SHARE * bore_mm) + 0.1 + 2 * geometry.tooth_height_mm))


def bore_within_mm(most_mm: float, bores_mm: Sequence[int] = BORES_MM) -> float:
    return max((bore_mm for bore_mm in bores_mm if bore_mm <= most_mm), default=bores_mm[0])


def _with_ratings(parts: Parts, rated: tuple[RatedPart, ...]) -> Parts:
    checks = {part.name: part.checks for part in rated}

    def as_needed(bearing: Bearing) -> Bearing:
        """Give a bearing its rating, and the tilt that it must allow if that is more than the usual."""
        load_n = max(check.value or 0 for check in checks[bearing.name] if check.criterion is Criterion.STATIC_LOAD)
        tilts_mrad = [check.value or 0 for check in checks[bearing.name] if check.criterion is Criterion.TILT]
        tilt_mrad = math.ceil(10 * RATING_RESERVE * max(tilts_mrad, default=0)) / 10
        return replace(
            bearing,
            static_rating_n=100.0 * math.ceil(RATING_RESERVE * required_safety(bearing) * load_n / 100),
            allowable_tilt_mrad=tilt_mrad if tilt_mrad > USUAL_TILT_MRAD else None,
        )

    return replace(parts, bearings=tuple(map(as_needed, parts.bearings)))


def shaft_warnings(proposal: ShaftProposal) -> Iterator[Note]:
    if worm_mm := proposal.estimated_needed_worm_mm:
        limit_nm = significant(proposal.shaft_limit_torque_nm, down=True)
        yield note("proposed_shaft_fails", limit_nm=limit_nm, worm_mm=worm_mm)
    if not proposal.mesh_passed:
        yield note("fails_on_proposed_shaft")
