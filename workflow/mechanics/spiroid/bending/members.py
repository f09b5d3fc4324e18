"""Bending of the wheel tooth and of the thread under forces on the flank: compliance and root stress."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ...arrays import Floats, Singles
from ..geometry.envelope import envelope
from ..geometry.gear import Flank, Gear, Geometry, Material
from ..geometry.outline import outline
from ..geometry.surface import Surface, turned
from .response import RibResponse, rib_response
from .ribs import WheelTooth, WormThread

WHEEL_STATIONS = 17
SPAN_MODULES = 0.7  # of the splines, away from the ends
MOST_SPANS = 36
ALIKE_SHARE = 0.1  # of the mesh's length on the thread, so that its ends stay near the even knots
KEPT_RESPONSES = 12  # of each member; one takes a few megabytes
THREAD_OVERHANG_MODULES = np.array([1.0, 2.5, 6.0])  # knots past the mesh, so that the thread acts as endless


@dataclass(frozen=True, eq=False)
class Bending:
    """One member's response to normal forces on n flank points."""

    factor: Singles  # (n, k): factor @ factor.T is the compliance in mm/N, on top of the half-space's
    section_along_mm: Floats  # where the root sections lie, from the toe
    response: RibResponse
    loads: Singles  # (n, loads): the smooth loads that stand in for a unit force on each point
    along_mm: Floats  # (n,): where each point lies on this member
    modes: Floats  # (n, modes): those by which a force on each point moves the neighbours
    coupling: Floats  # (pitches, modes, modes) in mm/N, for the pair whose turn is from n pitches more to n less


def member_bending(
    gear: Gear, flank: Flank, points: Surface, along_mm: Floats, same_worm: Geometry | None = None
) -> tuple[Bending, Bending]:
    """Return the bending of the wheel tooth and of the thread under forces on `points`, at `along_mm` from the toe.

    A point that lies off a member's flank counts as on that flank's nearest edge. `same_worm` is another gear
    with this worm: if its mesh is about as long, its thread serves, and no other is solved.
    """
    geometry = gear.geometry
    tooth = _tooth(geometry, flank, gear.wheel_material.poisson_ratio)
    # Each of the n points lies on the wheel's flank; `thread_along`, (n,), is where it meets the thread.
    along, arc, middle_z, tilt, middle_rad = _track_on_thread(geometry, flank)
    middle_mm = arc[-1] / 2
    if same_worm and abs((other_mm := _track_on_thread(same_worm, flank)[1][-1] / 2) / middle_mm - 1) < ALIKE_SHARE:
        arc, middle_mm = arc + other_mm - middle_mm, other_mm
        thread = _thread(same_worm, flank, gear.worm_material.poisson_ratio)
    else:
        thread = _thread(geometry, flank, gear.worm_material.poisson_ratio)
    above_track = points.z_mm - np.interp(along_mm, along, middle_z)
    thread_along = np.interp(along_mm, along, arc) + above_track * np.interp(along_mm, along, tilt)
    tooth_loads = tooth.basis.loads(along_mm, points.z_mm - geometry.wheel_root_z_mm)
    thread_height = points.worm_radius_mm - geometry.worm_root_radius_mm
    thread_loads = thread.basis.loads(thread_along, thread_height)
    # Between turns of the thread it counts how far round the worm each is touched, not how far the tooth has rolled.
    _, y, z = turned(points.position_mm, points.contact_turn_rad).T
    round_mm = geometry.worm_pitch_radius_mm * (np.arctan2(y - geometry.center_distance_mm, -z) - middle_rad)
    round_loads = thread.basis.loads(middle_mm + round_mm, thread_height)
    thread_sections = np.interp(thread.section_along_mm, arc, along)
    return (
        _bending(tooth, gear.wheel_material, tooth_loads, tooth.section_along_mm, along_mm, tooth_loads, -flank.sign),
        _bending(thread, gear.worm_material, thread_loads, thread_sections, thread_along, round_loads, flank.sign),
    )


def _bending(
    response: RibResponse,
    material: Material,
    loads: Floats,
    sections_mm: Floats,
    along_mm: Floats,
    outward: Floats,
    sense: int,
) -> Bending:
    """`outward` are the loads as the neighbours feel them. `sense` is 1 if ribs and pairs are counted the same way."""
    modes, coupling = outward @ response.modes, response.coupling[::sense] / material.elastic_modulus_mpa
    # A rating keeps these for every error case, and the compliance matrix is in single precision anyway.
    single = loads.astype(np.float32)
    # (n, loads) times (loads, k). Compliance goes as 1/E, so its factor goes as the root of that.
    factor = single @ (response.factor / math.sqrt(material.elastic_modulus_mpa)).astype(np.float32)
    return Bending(factor, sections_mm, response, single, along_mm, modes, coupling)


@lru_cache(maxsize=KEPT_RESPONSES)
def _tooth(geometry: Geometry, flank: Flank, poisson_ratio: float) -> RibResponse:
    length = outline(geometry, flank).length_mm
    inner = _even_knots(geometry, 0, length)
    # The stress changes fastest next to the free ends.
    knots = np.sort(np.concatenate([inner, np.array([0.35, inner.size - 1.35]) * inner[1]]))
    stations = length * np.linspace(0, 1, WHEEL_STATIONS) ** 1.5  # closer at the toe, for the undercut
    return rib_response(WheelTooth(geometry, flank), poisson_ratio, stations, knots)


@lru_cache(maxsize=KEPT_RESPONSES)
def _thread(geometry: Geometry, flank: Flank, poisson_ratio: float) -> RibResponse:
    end, overhang = _track_on_thread(geometry, flank)[1][-1], THREAD_OVERHANG_MODULES * geometry.axial_module_mm
    knots = np.concatenate([-overhang[::-1], _even_knots(geometry, 0, end), end + overhang])
    return rib_response(WormThread(geometry, flank), poisson_ratio, knots[[0, -1]], knots)


def _even_knots(geometry: Geometry, start_mm: float, end_mm: float) -> Floats:
    spans = math.ceil((end_mm - start_mm) / (SPAN_MODULES * geometry.axial_module_mm))
    return np.linspace(start_mm, end_mm, min(max(spans, 4), MOST_SPANS) + 1)


@lru_cache(maxsize=64)
def _track_on_thread(geometry: Geometry, flank: Flank) -> tuple[Floats, Floats, Floats, Floats, float]:
    """The middle of the working flank, rolled onto the thread: along, the thread's arc, z, d(arc)/dz and the mean θ.

    Contact lies to one side of the worm's lowest line, so the tooth's length and height are turned on the thread.
    """
    edge = outline(geometry, flank)
    middle_z = (edge.bottom_z_mm + edge.top_z_mm) / 2
    cut = envelope(geometry, flank, edge.radius_mm, middle_z)
    tilt = geometry.worm_pitch_radius_mm * np.sin(cut.hob_angle_rad) / cut.hob_radius_mm
    # Both ends of each step are seen at the turn of the wheel at which its start is in contact.
    angle = cut.cut_angle_rad[:-1] + np.diff(cut.polar_angle_rad)
    ahead = np.arctan2(edge.radius_mm[1:] * np.sin(angle) - geometry.center_distance_mm, -middle_z[1:])
    steps = np.maximum(geometry.worm_pitch_radius_mm * (ahead - cut.hob_angle_rad[:-1]), 0.1 * np.diff(edge.along_mm))
    return edge.along_mm, np.concatenate([[0], np.cumsum(steps)]), middle_z, tilt, float(np.median(cut.hob_angle_rad))
