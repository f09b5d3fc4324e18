"""How long the worm's thread is, and the shaft on either side of it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from ..errors import MechanicsError
from ..shaft.model import Step
from ..spiroid.geometry.envelope import envelope
from ..spiroid.geometry.gear import Flank, Geometry
from ..spiroid.geometry.outline import outline
from .tooth import Tooth

OVERRUN_PITCHES = 0.5  # of an assumed thread, beyond the contact
NECK_MODULES = 0.2  # how far the shaft beside the thread lies below the root, so that the tool runs out
GROOVE_MODULES = 0.5
ROUNDING_MM = 0.5  # by which a step of a drawing may reach into the mesh and not be part of the thread


@dataclass(frozen=True)
class Reach:
    """Where along the worm the flanks touch, and where the hob cuts the undercut."""

    contact_x_mm: tuple[float, float]  # between which the working flanks touch
    undercut_x_mm: float | None  # up to which the hob cuts the undercut, if there is one


@dataclass(frozen=True)
class WormShaft:
    before: tuple[Step, ...]
    thread: tuple[Step, ...]
    after: tuple[Step, ...]
    is_stored: bool
    grooves: tuple[Step, ...] = ()  # those of the steps that were added to a stored shaft

    @property
    def thread_x_mm(self) -> tuple[float, float]:
        return self.thread[0].from_x_mm, self.thread[-1].to_x_mm

    def corners_mm(self) -> tuple[tuple[float, float], ...]:
        """Return (radius, x) from the thread's start out to that end, back through the bore, and in to its end."""
        steps = (*self.before, *self.thread, *self.after)
        outside = [
            [(step.diameter_mm / 2, x) for step in reversed(side) for x in (step.to_x_mm, step.from_x_mm)]
            for side in (self.before, self.after)
        ]
        bore = [(step.bore_mm / 2, x) for step in steps for x in (step.from_x_mm, step.to_x_mm)]
        corners: list[tuple[float, float]] = []
        for corner in (*outside[0], *bore, *outside[1]):
            if len(corners) > 1 and corners[-2][0] == corners[-1][0] == corner[0]:
                corners.pop()
            if corner not in corners[-1:]:
                corners.append(corner)
        return tuple(corners)


def reach(tooth: Tooth) -> Reach:
    """Return the x between which the tooth's working flanks touch, and that up to which its undercut is cut."""
    geometry, (radius, z) = tooth.gear.geometry, tooth.scan_mm
    contact: list[float] = []
    undercut: list[float] = []
    for flank in Flank:
        edges = outline(geometry, flank)
        first_mm, last_mm = edges.carrying_mm
        working = (edges.top_z_mm > edges.bottom_z_mm) & (first_mm <= edges.along_mm) & (edges.along_mm <= last_mm)
        along = edges.radius_mm[working]
        heights = np.linspace(edges.bottom_z_mm[working], edges.top_z_mm[working], 9)
        contact.extend((along * np.cos(envelope(geometry, flank, along, heights).cut_angle_rad)).ravel())
        x = tooth.cutting_x_mm(flank, radius, z)
        undercut.extend(x[x < tooth.sheet_limits_mm[flank]])
    first, last = float(min(contact)), float(max(contact))
    return Reach((first, last), min(float(max(undercut)), first) if undercut else None)


def neck_diameter_mm(geometry: Geometry) -> float:
    """Return the diameter of the shaft beside the thread, which lies below the root so that the tool runs out."""
    root_mm = geometry.worm_root_radius_mm
    return max(2 * (root_mm - NECK_MODULES * geometry.axial_module_mm), root_mm)


def require_wall(geometry: Geometry, shaft: WormShaft) -> None:
    """Refuse a shaft whose bore leaves no wall at the thread or between two steps."""
    neck_mm = neck_diameter_mm(geometry)
    if max(step.bore_mm for step in (*shaft.before[-1:], *shaft.thread, *shaft.after[:1])) >= neck_mm:
        raise MechanicsError(
            "the worm shaft's bore at the thread must be under {neck_mm:.1f} mm to leave a wall", neck_mm=neck_mm
        )
    for one, other in pairwise((*shaft.before, *shaft.thread, *shaft.after)):
        if max(one.bore_mm, other.bore_mm) >= min(one.diameter_mm, other.diameter_mm):
            raise MechanicsError("the worm shaft's bore parts it in two at x = {x_mm:g} mm", x_mm=one.to_x_mm)


def threaded_shaft(geometry: Geometry, places: Reach, stored: Sequence[Step] = ()) -> WormShaft:
    """Return the `stored` steps, with those in the mesh as the thread; without any, a thread between two plain ends."""
    neck_mm = neck_diameter_mm(geometry)
    return _stored(geometry, stored, neck_mm) if stored else _assumed(geometry, places, neck_mm)


def depth_in_the_teeth_mm(geometry: Geometry, step: Step) -> float:
    """Return how far the wheel's tips run into a plain step of the shaft; zero if they pass it."""
    nearest_x, farthest_x = max(step.from_x_mm, -step.to_x_mm, 0), max(-step.from_x_mm, step.to_x_mm)
    if nearest_x >= geometry.heel_radius_mm:
        return 0.0
    # Beside the step, the ring of teeth lies between these y.
    low_y = math.sqrt(max(geometry.toe_radius_mm**2 - farthest_x**2, 0))
    high_y = math.sqrt(geometry.heel_radius_mm**2 - nearest_x**2)
    aside_mm = max(low_y - geometry.center_distance_mm, geometry.center_distance_mm - high_y, 0)
    return max(step.diameter_mm / 2 - math.hypot(aside_mm, geometry.wheel_tip_z_mm), 0.0)


def _assumed(geometry: Geometry, places: Reach, neck_mm: float) -> WormShaft:
    first, last = places.contact_x_mm
    overrun = OVERRUN_PITCHES * math.pi * geometry.axial_module_mm
    start = math.floor(10 * max(first - overrun, (first + (places.undercut_x_mm or 0)) / 2)) / 10
    end, stub = math.ceil(10 * (last + overrun)) / 10, geometry.worm_tip_radius_mm
    thread = (Step(start, end, 2 * geometry.worm_root_radius_mm),)
    return WormShaft((Step(start - stub, start, neck_mm),), thread, (Step(end, end + stub, neck_mm),), is_stored=False)


def _stored(geometry: Geometry, steps: Sequence[Step], neck_mm: float) -> WormShaft:
    steps = [steps[0], *(replace(step, from_x_mm=before.to_x_mm) for before, step in pairwise(steps))]
    toe_x, heel_x = geometry.mesh_span_mm
    before = [step for step in steps if step.to_x_mm <= toe_x + ROUNDING_MM]
    after = [step for step in steps[len(before) :] if step.from_x_mm >= heel_x - ROUNDING_MM]
    thread = steps[len(before) : len(steps) - len(after)]
    if not thread:
        raise MechanicsError(
            "the worm shaft has no step in the mesh, from x = {toe:.1f} to {heel:.1f} mm", toe=toe_x, heel=heel_x
        )

    def width_mm(step: Step) -> float:
        return min(GROOVE_MODULES * geometry.axial_module_mm, (step.to_x_mm - step.from_x_mm) / 2)

    grooves = []
    if before and before[-1].diameter_mm > neck_mm:
        x = thread[0].from_x_mm - width_mm(before[-1])
        grooves.append(replace(before[-1], from_x_mm=x, diameter_mm=neck_mm))
        before[-1:] = replace(before[-1], to_x_mm=x), grooves[-1]
    if after and after[0].diameter_mm > neck_mm:
        x = thread[-1].to_x_mm + width_mm(after[0])
        grooves.append(replace(after[0], to_x_mm=x, diameter_mm=neck_mm))
        after[:1] = grooves[-1], replace(after[0], from_x_mm=x)
    return WormShaft(tuple(before), tuple(thread), tuple(after), is_stored=True, grooves=tuple(grooves))
