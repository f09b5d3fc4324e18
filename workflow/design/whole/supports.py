"""The bearings of a new gearbox: one of the user's list for each seat, or else one in the usual proportions."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ....templates.messages import Message
from ...errors import InputError
from ...mechanics.parts.checks.bearings import bearing_demand, required_safety
from ...mechanics.parts.model import Bearing, BearingKind, Parts, Seal, Thrust
from ...mechanics.spiroid.geometry.gear import Geometry, Member
from ...rounding import rounded_up, significant
from ..sizing.shaft_proposal import BORES_MM, INNER, NEEDLE_OUTER_SHARE, OUTER, THRUST, bore_within_mm, on_bearings

BUSH, LOWER_RING, UPPER_RING, STEM = "wheel bearing", "lower thrust bearing", "upper thrust bearing", "stem bearings"
RESERVE = 1.05  # of a part over its load: choosing it moves that load a little
NEEDLE_BORES_MM = tuple(sorted({*BORES_MM, 7, 9, 14, 16, 18, 19, 22, 24, 26, 28, 32, 38, 42, 47}))
# ISO 76's static ratings, with the shares of the pitch circle and of the width that usual rollers fill.
NEEDLE_RATING_MPA = 44 * 0.6 * math.pi * 0.7  # on the bore times the width
THRUST_RATING_MPA = 220 * 0.55 * math.pi * 0.55 / 4  # on the difference of the diameters' squares
WIDTHS = (0.6, 1.1, 1.3)  # in bores: the least, that of the search, and the most
LEAST_THRUST_SHARE, SEARCHED_THRUST_SHARE = 1.25, 1.8  # the outer diameter over the bore
CLEARANCE_UM_PER_MM = 1  # of the bore, on the diameter
LINING_MPA = 60  # that a lining of PTFE is assumed to bear
BUSH_WIDTH = 0.3  # of the bore: the least width of the wheel's bush
BUSH_OUTER_SHARE = 1.12  # of the bore: the outside of the worm's bush
_RADIAL = (BearingKind.NEEDLE, BearingKind.ROLLER, BearingKind.BALL)
_AXIAL = (BearingKind.THRUST_ROLLER, BearingKind.THRUST_NEEDLE, BearingKind.THRUST_BALL)


@dataclass(frozen=True)
class ChosenBearing(Bearing):
    designation: str | None = None  # in the user's list; None for one that is still to be confirmed


@dataclass(frozen=True)
class Seat:
    """A place for a bearing, with what fits there."""

    usual: ChosenBearing
    kinds: tuple[BearingKind, ...]
    least_bore_mm: float
    most_bore_mm: float
    most_outer_mm: float = math.inf

    def chosen(self, listed: Sequence[ChosenBearing], load_n: float | None) -> ChosenBearing:
        """Return the listed bearing that holds the load and is most like the usual one; without a list, that one.

        The wheel's plain bearings are made to size if none is listed. A rolling one that is lacking is refused.
        """
        usual = self.usual
        if not listed or load_n is None:
            return usual
        fitting = (
            each
            for each in listed
            if each.kind in self.kinds
            and self.least_bore_mm <= each.bore_mm <= self.most_bore_mm
            and (each.outer_diameter_mm or each.bore_mm) <= self.most_outer_mm
            and capacity_n(each) >= RESERVE * load_n
        )
        best = min(fitting, key=lambda each: (abs(each.bore_mm - usual.bore_mm), capacity_n(each)), default=None)
        if best is None and not (usual.kind.is_plain and usual.member is Member.WHEEL):
            raise NoBearing(self, load_n)
        if best is None:
            return usual
        return replace(best, name=usual.name, member=usual.member, position_mm=usual.position_mm, thrust=usual.thrust)


class NoBearing(InputError):
    """The list has no bearing for a seat."""

    def __init__(self, seat: Seat, load_n: float) -> None:
        super().__init__(
            "the list has no {kind} for the {name}: it takes a bore of {least:.0f} to {most:.0f} mm, an outer diameter "
            "up to {outer:.0f} mm, and a static rating for {load:g} kN times its safety factor",
            kind=Message("radial bearing") if seat.usual.kind.is_radial else Message("thrust bearing"),
            name=Message(seat.usual.name),
            least=math.ceil(seat.least_bore_mm),
            most=math.floor(seat.most_bore_mm),
            outer=math.floor(seat.most_outer_mm),
            load=rounded_up(RESERVE * load_n / 1000, 2),
        )


def capacity_n(bearing: Bearing) -> float:
    """Return the load that the bearing may carry in its own direction."""
    one, none = np.ones(1), np.zeros(1)
    return 1 / bearing_demand(bearing, *((one, none) if bearing.kind.is_radial else (none, one)), none).severity


def hub_room_mm(geometry: Geometry) -> float:
    """Return the diameter of the largest hub that the worm passes."""
    return 2 * geometry.center_distance_mm - geometry.worm_tip_diameter_mm


def most_inner_n(geometry: Geometry) -> float:
    """Return the load that the worm's inner seat can hold: that of a bush as wide as its bore."""
    return LINING_MPA * (2 * geometry.worm_root_radius_mm / BUSH_OUTER_SHARE) ** 2


def supported(
    geometry: Geometry,
    thread_from_mm: float,
    thrust_n: float,
    loads_n: Mapping[str, float],
    listed: Sequence[ChosenBearing] = (),
) -> Parts:
    """Return the shaft, all bearings and the seals.

    With `loads_n`, by seat, each bearing is chosen for its load. Without, it has the usual proportions and an estimated
    rating, which change smoothly with the gear, as a search needs it.
    """
    shaft = on_bearings(geometry, *_worm_bearings(geometry, loads_n, listed), thread_from_mm)
    bush, *rings = _wheel_bearings(geometry, loads_n, listed)
    stem = []
    if thrust_n:
        below_mm = bush.position_mm - 2 * (bush.width_mm or 0)
        usual = replace(_thrust_pair(STEM, bush.bore_mm, thrust_n), member=Member.WHEEL, position_mm=below_mm)
        seat = Seat(
            usual, _AXIAL, hub_room_mm(geometry) / 1.25, 2 * geometry.toe_radius_mm, 2 * geometry.heel_radius_mm
        )
        stem.append(seat.chosen(listed, thrust_n if loads_n else None))
    seals = (
        Seal("input seal", Member.WORM, "lip", shaft.shaft[-2].diameter_mm),
        Seal("output seal", Member.WHEEL, "o_ring", bush.bore_mm),
    )
    return replace(shaft, bearings=(*shaft.bearings, bush, *rings), seals=seals, stem_bearings=tuple(stem))


def _worm_bearings(
    geometry: Geometry, loads_n: Mapping[str, float], listed: Sequence[ChosenBearing]
) -> tuple[ChosenBearing, ChosenBearing, ChosenBearing]:
    """The inner bearing lies over the wheel's teeth, so its ring is no thicker than the thread's root."""
    root_mm = 2 * geometry.worm_root_radius_mm
    inner_mm, outer_mm = root_mm / NEEDLE_OUTER_SHARE, root_mm
    if loads_n:
        inner_mm = bore_within_mm(inner_mm, NEEDLE_BORES_MM)
        outer_mm = min(BORES_MM, key=lambda bore_mm: abs(bore_mm - 1.05 * root_mm))
    usual = _needle(INNER, inner_mm, loads_n.get(INNER), root_mm)
    if listed:
        is_bush = any(each.kind is BearingKind.BUSH and each.bore_mm < root_mm for each in listed)
    else:
        is_bush = (usual.static_rating_n or 0) < required_safety(usual) * RESERVE * loads_n.get(INNER, math.inf)
    if is_bush:
        usual = _inner_bush(root_mm, loads_n)
    inner = Seat(usual, (*_RADIAL, BearingKind.BUSH), 0.6 * root_mm, root_mm, root_mm)
    pair = Seat(_thrust_pair(THRUST, outer_mm, loads_n.get(THRUST)), _AXIAL, 0.75 * root_mm, 1.4 * root_mm, 3 * root_mm)
    thrust = pair.chosen(listed, loads_n.get(THRUST))
    least_mm = max(thrust.bore_mm, 0.85 * root_mm)
    outer = Seat(_needle(OUTER, outer_mm, loads_n.get(OUTER)), _RADIAL, least_mm, 1.6 * root_mm, 3 * root_mm)
    return inner.chosen(listed, loads_n.get(INNER)), outer.chosen(listed, loads_n.get(OUTER)), thrust


def _wheel_bearings(
    geometry: Geometry, loads_n: Mapping[str, float], listed: Sequence[ChosenBearing]
) -> Iterator[ChosenBearing]:
    """Yield a bush below the wheel, a ring under its teeth, and a ring on top of its hub, which holds it upright."""
    hub_mm, outer_mm = hub_room_mm(geometry), geometry.wheel_outer_diameter_mm
    below_mm = math.floor(geometry.wheel_root_z_mm - 0.07 * outer_mm)
    bore_mm = 5 * math.ceil(hub_mm / 5) if loads_n else hub_mm
    width_mm = math.ceil(max(BUSH_WIDTH * bore_mm, RESERVE * loads_n.get(BUSH, 0) / (LINING_MPA * bore_mm)))
    bush = ChosenBearing(BUSH, Member.WHEEL, BearingKind.BUSH, below_mm - width_mm / 2, bore_mm, width_mm=width_mm)
    seat = Seat(_lined(bush), (*_RADIAL, BearingKind.BUSH), hub_mm, 1.3 * hub_mm, outer_mm)
    yield seat.chosen(listed, loads_n.get(BUSH))
    for name, z_mm, most_mm, thrust in (
        (LOWER_RING, below_mm, outer_mm, Thrust.NEGATIVE),
        (UPPER_RING, math.ceil(1.2 * geometry.worm_tip_radius_mm), hub_mm, Thrust.POSITIVE),
    ):
        inner_mm, ring_mm = (math.floor(0.8 * most_mm), math.floor(most_mm)) if loads_n else (0.8 * most_mm, most_mm)
        ring = ChosenBearing(name, Member.WHEEL, BearingKind.THRUST_RING, z_mm, inner_mm, ring_mm, thrust=thrust)
        seat = Seat(_lined(ring), (*_AXIAL, BearingKind.THRUST_RING), 0.7 * most_mm, most_mm, 1.2 * most_mm)
        yield seat.chosen(listed, loads_n.get(name))


def _needle(name: str, bore_mm: float, load_n: float | None, most_outer_mm: float = math.inf) -> ChosenBearing:
    """Return a machined needle bearing that is as wide as its load needs, as far as such bearings go."""
    least_mm, width_mm, most_mm = (share * bore_mm for share in WIDTHS)
    outer_mm = math.floor(min(math.ceil(NEEDLE_OUTER_SHARE * bore_mm), most_outer_mm))
    bearing = ChosenBearing(name, Member.WORM, BearingKind.NEEDLE, 0, bore_mm, outer_mm, construction="machined")
    needed_n = _needed_rating_n(bearing, load_n) if load_n else math.inf
    if load_n:
        width_mm = math.ceil(min(max(needed_n / (NEEDLE_RATING_MPA * bore_mm), least_mm), most_mm))
    usual_n = significant(NEEDLE_RATING_MPA * bore_mm * width_mm)
    return replace(
        bearing, width_mm=width_mm, static_rating_n=min(needed_n, usual_n), clearance_um=CLEARANCE_UM_PER_MM * bore_mm
    )


def _inner_bush(root_mm: float, loads_n: Mapping[str, float]) -> ChosenBearing:
    """Return a thin bush. It carries more in the room than needles do, but with more friction."""
    bore_mm = root_mm / BUSH_OUTER_SHARE
    width_mm = bore_mm
    if load_n := loads_n.get(INNER):
        bore_mm = bore_within_mm(bore_mm, NEEDLE_BORES_MM)
        least_mm, _, most_mm = (share * bore_mm for share in WIDTHS)
        width_mm = math.ceil(min(max(RESERVE * load_n / (LINING_MPA * bore_mm), least_mm), most_mm))
    return _lined(
        ChosenBearing(
            INNER,
            Member.WORM,
            BearingKind.BUSH,
            0,
            bore_mm,
            width_mm=width_mm,
            clearance_um=CLEARANCE_UM_PER_MM * bore_mm,
        )
    )


def _thrust_pair(name: str, bore_mm: float, load_n: float | None) -> ChosenBearing:
    """Return a pair of roller thrust bearings, one for each way, that is as large as its load needs."""
    bearing = ChosenBearing(name, Member.WORM, BearingKind.THRUST_ROLLER, 0, bore_mm, thrust=Thrust.BOTH)
    if not load_n:
        return replace(bearing, outer_diameter_mm=SEARCHED_THRUST_SHARE * bore_mm, static_rating_n=1e12)
    needed_n = _needed_rating_n(bearing, load_n)
    outer_mm = max(math.sqrt(bore_mm**2 + needed_n / THRUST_RATING_MPA), LEAST_THRUST_SHARE * bore_mm)
    return replace(bearing, outer_diameter_mm=math.ceil(outer_mm), static_rating_n=needed_n)


def _lined(bearing: ChosenBearing) -> ChosenBearing:
    return replace(bearing, lining="ptfe", allowable_pressure_mpa=LINING_MPA)


def with_needed_pressures(parts: Parts, loads_n: Mapping[str, float]) -> Parts:
    """Let each plain bearing that is made to size say the pressure that its lining must bear."""

    def as_needed(bearing: Bearing) -> Bearing:
        if not bearing.kind.is_plain or getattr(bearing, "designation", None):
            return bearing
        share = min(RESERVE * loads_n[bearing.name] / capacity_n(bearing), 1)
        return replace(bearing, allowable_pressure_mpa=max(math.ceil(share * LINING_MPA), 1))

    return replace(parts, bearings=tuple(map(as_needed, parts.bearings)))


def _needed_rating_n(bearing: Bearing, load_n: float) -> float:
    return rounded_up(RESERVE * required_safety(bearing) * load_n)
