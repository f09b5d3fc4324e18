"""Where the worm, with the thread and the shaft that a model gives it, runs into the wheel as it is cut."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ..arrays import Floats
from ..shaft.model import Step
from ..spiroid.geometry.gear import Flank, Gear
from ..spiroid.geometry.hobbing import INTERFERENCE_LIMIT_UM, added_backlash_mm, rubbing
from ..spiroid.geometry.thread import Thread
from .profile import Profile
from .shaft import Reach, WormShaft, depth_in_the_teeth_mm, reach, threaded_shaft
from .tooth import Tooth

POSITIONS = 160  # along the thread
ROUNDING_MM = 0.05  # by which a drawing's thread may miss the place where it should end


@dataclass(frozen=True)
class Interference:
    depth_um: float  # the deepest, with either flank in contact
    x_mm: float | None = None  # where along the worm
    step: Step | None = None  # if it is a plain step of the shaft that runs into the teeth
    clear_x_mm: tuple[float, float] | None = None  # if a shorter thread that covers the contact would clear the wheel


@lru_cache(maxsize=16)
def interference(gear: Gear, steps: tuple[Step, ...]) -> Interference:
    """Return how deep and where the worm runs into the wheel. Without `steps`, the thread ends with the mesh."""
    geometry = gear.geometry
    if not steps:
        return Interference(max(rubbing(geometry, flank).depth_um for flank in Flank))
    tooth, (shaft, places) = Tooth(gear), _shaft_and_reach(gear, steps)
    first_mm, last_mm = places.contact_x_mm
    step = max((*shaft.before, *shaft.after), key=lambda each: depth_in_the_teeth_mm(geometry, each), default=None)
    step_um = 1000 * depth_in_the_teeth_mm(geometry, step) if step else 0.0
    x_mm = np.linspace(*shaft.thread_x_mm, POSITIONS)
    depths_um = _thread_depths_um(tooth, x_mm)
    if step and step_um > depths_um.max():
        return Interference(step_um, (step.from_x_mm + step.to_x_mm) / 2, step)
    rubs_mm, spacing_mm = x_mm[depths_um > INTERFERENCE_LIMIT_UM], x_mm[1] - x_mm[0]
    middle_mm = (first_mm + last_mm) / 2
    start_mm = math.ceil(10 * max([x_mm[0], *(rubs_mm[rubs_mm < middle_mm] + spacing_mm)])) / 10
    end_mm = math.floor(10 * min([x_mm[-1], *(rubs_mm[rubs_mm >= middle_mm] - spacing_mm)])) / 10
    covers = start_mm <= first_mm + ROUNDING_MM and end_mm >= last_mm - ROUNDING_MM
    where_mm = round(float(x_mm[depths_um.argmax()]), 1) if depths_um.max() > 0 else None
    return Interference(float(depths_um.max()), where_mm, clear_x_mm=(start_mm, end_mm) if covers else None)


@dataclass(frozen=True)
class ThreadStart:
    """Before the contact, a thread runs into whatever the hob has left of the metal that a worm would undercut."""

    x_mm: float  # where a new worm's thread should begin
    short_mm: float  # by how much it then falls short of the contact; below zero, it covers that much more
    depth_um: float  # by which it still runs into the wheel further on


def thread_start(gear: Gear) -> ThreadStart:
    """Return where a thread should begin so that it clears the wheel."""
    tooth, pitch_mm = Tooth(gear), math.pi * gear.geometry.axial_module_mm
    places = reach(tooth)
    first_mm, (usual_mm, end_mm) = places.contact_x_mm[0], threaded_shaft(gear.geometry, places).thread_x_mm
    before_mm = np.linspace(first_mm - pitch_mm, first_mm + pitch_mm / 2, POSITIONS // 4)
    before_um, after_um = np.split(
        _thread_depths_um(tooth, np.append(before_mm, np.linspace(before_mm[-1], end_mm, POSITIONS // 3))),
        [before_mm.size],
    )
    clear_mm = max([before_mm[0], *before_mm[before_um > INTERFERENCE_LIMIT_UM / 2]]) + before_mm[1] - before_mm[0]
    start_mm = min(max(math.ceil(10 * clear_mm) / 10, usual_mm), math.floor(10 * first_mm) / 10)
    return ThreadStart(start_mm, clear_mm - first_mm, float(after_um.max()))


def _thread_depths_um(tooth: Tooth, x_mm: Floats) -> Floats:
    geometry, (radius, z) = tooth.gear.geometry, (each.ravel() for each in tooth.scan_mm)
    polar = np.concatenate([tooth.polar_rad(flank, radius, z) for flank in Flank])
    # Each flank touches in its turn, so the thread is taken to fill whatever backlash the hob leaves.
    profile = Profile(geometry, -added_backlash_mm(geometry), Flank.RIGHT, -max(added_backlash_mm(geometry), 0) / 2)
    return 1000 * overlaps_mm(profile, x_mm, np.tile(radius, 2), polar, np.tile(z, 2))


def uncovered_contact_mm(gear: Gear, steps: tuple[Step, ...]) -> tuple[float, float] | None:
    """Return the x between which the flanks can touch, if the thread does not cover all of that; else None."""
    shaft, places = _shaft_and_reach(gear, steps)
    (start_mm, end_mm), (first_mm, last_mm) = shaft.thread_x_mm, places.contact_x_mm
    return (first_mm, last_mm) if start_mm > first_mm + ROUNDING_MM or end_mm < last_mm - ROUNDING_MM else None


def undercut_reached_mm(gear: Gear, steps: tuple[Step, ...]) -> float | None:
    """Return the x up to which the hob cuts the undercut, if the thread begins before it; else None."""
    shaft, places = _shaft_and_reach(gear, steps)
    is_reached = places.undercut_x_mm is not None and shaft.thread_x_mm[0] < places.undercut_x_mm - ROUNDING_MM
    return places.undercut_x_mm if is_reached else None


def overlaps_mm(profile: Profile, x_mm: Floats, radius: Floats, polar: Floats, z: Floats) -> Floats:
    """Return, at each `x_mm` along the worm, the deepest that any of these points of the wheel enters the thread."""
    geometry, found = profile.geometry, []
    worms = {flank: Thread(geometry, flank, is_hob=False) for flank in Flank}
    right_x, left_x = (profile.flank_x_mm(flank, geometry.worm_pitch_radius_mm) for flank in Flank)
    for x in np.array_split(x_mm[:, None], 8):
        angle = np.arccos(np.clip(x / radius, -1, 1))
        right, rho = worms[Flank.RIGHT].level(radius, z, angle)
        right = right - geometry.wheel_screw_mm * polar - right_x
        left = worms[Flank.LEFT].level(radius, z, angle)[0] + geometry.wheel_screw_mm * polar + left_x
        # Both are axial depths in one turn of the thread; the nearest turn is the one between whose flanks it lies.
        turns = profile.pitch_mm * np.round((right - left) / 2 / profile.pitch_mm)
        depths = (
            level / np.sqrt(sum(part**2 for part in worms[flank].gradient(radius, z, angle)))
            for flank, level in zip(Flank, (right - turns, left + turns), strict=True)
        )
        found.append(np.minimum.reduce([*depths, geometry.worm_tip_radius_mm - rho]).max(axis=1))
    return np.asarray(np.maximum(np.concatenate(found), 0))


@lru_cache(maxsize=16)
def _shaft_and_reach(gear: Gear, steps: tuple[Step, ...]) -> tuple[WormShaft, Reach]:
    places = reach(Tooth(gear))
    return threaded_shaft(gear.geometry, places, steps), places
