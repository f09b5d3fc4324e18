"""Bolted joints by the main steps of VDI 2230, with centric loads and without embedding."""

import math
from collections.abc import Iterator
from dataclasses import replace

from .....templates.messages import Note, note
from ..model import Bolts, Demand, assumed

THREAD_FRICTION = 0.12  # and under the head
DRY_STAINLESS_FRICTION = 0.3  # where VDI 2230's class for austenitic steel without a lubricant begins
HEAD_CIRCLE_SHARE = 1.28  # of the diameter: where the head rubs
TIGHTENED_SHARE = 0.9  # of the yield strength
TIGHTENING_FACTOR = 2.0  # the largest over the least preload; Bossard gives 1.6 to 2.0 for a torque wrench
SLIP_SAFETY = 1.2  # VDI 2230 as it is quoted, for a static load
TORSION_LEFT = 0.5  # in service, of that from tightening
LOAD_FACTOR = 0.25
FACE_FRICTION = 0.2


def _tightening_arm_mm(bolts: Bolts) -> float:
    """Return the tightening torque over the preload: P/(2π) + 1.155·μ·d2/2 in the thread, and μ·D/2 under the head."""
    return _thread_arm_mm(bolts) + _thread_friction(bolts) * HEAD_CIRCLE_SHARE * bolts.diameter_mm / 2


def _preload_range_n(bolts: Bolts) -> tuple[float, float]:
    """Return the least and the largest preload. A given one is the largest, and exact unless a factor is given too."""
    if bolts.preload_n is not None:
        return bolts.preload_n / (bolts.tightening_factor or 1), bolts.preload_n
    if bolts.tightening_torque_nm:
        largest_n = 1000 * bolts.tightening_torque_nm / _tightening_arm_mm(bolts)
    else:
        largest_n = TIGHTENED_SHARE * _yielding_preload_n(bolts)
    driest = replace(bolts, thread_friction=DRY_STAINLESS_FRICTION) if _lacks_lubrication(bolts) else bolts
    share = _tightening_arm_mm(bolts) / _tightening_arm_mm(driest)
    return share * largest_n / (bolts.tightening_factor or TIGHTENING_FACTOR), largest_n


def cover_demands(bolts: Bolts, thrust_n: float) -> list[Demand]:
    """Return the pull on one bolt from the worm's thrust, against the pull at which it yields and against that at which
    the joint opens, F_min/(1 − Φ) for the least preload F_min and the load factor Φ.
    """
    pull_n, factor, least_n = thrust_n / bolts.count, _load_factor(bolts), _preload_range_n(bolts)[0]
    needed_n = (1 - factor) * pull_n * (bolts.tightening_factor or 1)
    can_help = _may_have(bolts, needed_n) and pull_n <= _yielding_pull_n(replace(bolts, preload_n=needed_n))
    needs = ("preload_n", needed_n) if can_help else None
    demands = [Demand("bolt_yield", pull_n, _yielding_pull_n(bolts), needs)]
    if least_n and factor < 1:
        demands.append(Demand("opening", pull_n, least_n / (1 - factor), needs))
    return demands


def _yielding_pull_n(bolts: Bolts) -> float:
    if is_overtightened(bolts):
        return 0.0
    largest_n = _preload_range_n(bolts)[1]
    shear_mpa = TORSION_LEFT * _torsion_mpa(bolts, largest_n)
    yielding_n = bolts.stress_area_mm2 * math.sqrt(bolts.yield_strength_mpa**2 - 3 * shear_mpa**2)
    # Once the joint has opened, the bolt bears the whole pull.
    return min((yielding_n - largest_n) / _load_factor(bolts), yielding_n)


def flange_demands(bolts: Bolts, torque_nm: float, thrust_n: float = 0.0) -> list[Demand]:
    """Return the force 2·T/(n·D) across one bolt against its grip μ·F_min/S; for a fitted bolt, its shear stress.

    The stem's thrust F pulls on the bolts as on those of a cover, and takes (1 − Φ)·F/n from the grip of each.
    """
    assert bolts.circle_diameter_mm, "the record requires it"
    across_n, sound = 2000 * torque_nm / (bolts.count * bolts.circle_diameter_mm), not is_overtightened(bolts)
    (least_n, largest_n), pull_n = _preload_range_n(bolts), thrust_n / bolts.count
    pulls = [replace(each, of_thrust=True) for each in cover_demands(bolts, thrust_n)] if thrust_n else []
    if bolts.fitted:
        shank_mm2, tension_n = math.pi / 4 * bolts.diameter_mm**2, max(largest_n + _load_factor(bolts) * pull_n, pull_n)
        limit_mpa = math.sqrt(max(bolts.yield_strength_mpa**2 - (tension_n / shank_mm2) ** 2, 0) / 3)
        return [Demand("shear", across_n / shank_mm2, sound * limit_mpa), *pulls]
    grip, relief_n = (
        (bolts.friction or FACE_FRICTION) / (bolts.required_safety or SLIP_SAFETY),
        (1 - _load_factor(bolts)) * pull_n,
    )
    needed_n = (across_n / grip + relief_n) * (bolts.tightening_factor or 1)
    can_help = _may_have(bolts, needed_n) and needed_n <= TIGHTENED_SHARE * _yielding_preload_n(bolts)
    needs = ("preload_n", needed_n) if can_help else None
    return [Demand("slip", across_n, sound * grip * max(least_n - relief_n, 0), needs), *pulls]


def usual_tightening_torque_nm(bolts: Bolts) -> float:
    """Return the torque that gives the preload which is assumed where none is given."""
    return TIGHTENED_SHARE * _yielding_preload_n(bolts) * _tightening_arm_mm(bolts) / 1000


def is_overtightened(bolts: Bolts) -> bool:
    """Return whether the largest preload, with the torsion of tightening, already yields the bolt (von Mises)."""
    return _preload_range_n(bolts)[1] > _yielding_preload_n(bolts)


def bolt_assumptions(bolts: Bolts, *, under_thrust: bool = False) -> Iterator[Note]:
    """Yield the notes on the bolts' strength and preload, and on each value that their checks had to assume."""
    least_n, largest_n = _preload_range_n(bolts)
    yield note("bolt_strength", name=bolts.name, grade=bolts.property_class, yield_mpa=bolts.yield_strength_mpa)
    if bolts.preload_n is None:
        key = "preload_assumed" if _lacks_preload(bolts) else "preload_from_torque"
        torque_nm = float(f"{largest_n * _tightening_arm_mm(bolts) / 1000:.3g}")
        yield note(
            key,
            name=bolts.name,
            torque_nm=torque_nm,
            least_kn=least_n / 1000,
            largest_kn=largest_n / 1000,
            friction=_thread_friction(bolts),
        )
    if _lacks_lubrication(bolts):
        yield note("stainless_friction", name=bolts.name, greased=THREAD_FRICTION, dry=DRY_STAINLESS_FRICTION)
    elif not bolts.thread_friction:
        yield assumed(bolts.name, "thread_friction", THREAD_FRICTION)
    if not bolts.tightening_factor:
        yield assumed(bolts.name, "tightening_factor", TIGHTENING_FACTOR if bolts.preload_n is None else 1)
    if (bolts.joint == "cover" or under_thrust) and not bolts.load_factor:
        yield assumed(bolts.name, "load_factor", LOAD_FACTOR)
    if bolts.joint == "flange" and not bolts.fitted:
        if not bolts.friction:
            yield assumed(bolts.name, "friction", FACE_FRICTION)
        if not bolts.required_safety:
            yield note("slip_safety_assumed", name=bolts.name, safety=SLIP_SAFETY)


def _lacks_preload(bolts: Bolts) -> bool:
    return bolts.preload_n is None and bolts.tightening_torque_nm is None


def _lacks_lubrication(bolts: Bolts) -> bool:
    """Return whether a stainless thread's friction is unknown; it varies by more than the tightening factor covers."""
    return bolts.is_stainless and bolts.preload_n is None and not bolts.thread_friction


def _may_have(bolts: Bolts, preload_n: float) -> bool:
    """Return whether the bolts could have this preload, for all that is given."""
    return _lacks_preload(bolts) or (_lacks_lubrication(bolts) and preload_n <= _preload_range_n(bolts)[1])


def _load_factor(bolts: Bolts) -> float:
    return bolts.load_factor or LOAD_FACTOR


def _thread_friction(bolts: Bolts) -> float:
    return bolts.thread_friction or THREAD_FRICTION


def _thread_arm_mm(bolts: Bolts) -> float:
    pitch_diameter_mm = bolts.diameter_mm - 0.6495 * bolts.pitch_mm
    return bolts.pitch_mm / (2 * math.pi) + 1.155 * _thread_friction(bolts) * pitch_diameter_mm / 2


def _torsion_mpa(bolts: Bolts, preload_n: float) -> float:
    """Return the torsional stress from tightening to this preload, with the section fully plastic."""
    return preload_n * _thread_arm_mm(bolts) / (math.pi / 12 * math.sqrt(4 / math.pi * bolts.stress_area_mm2) ** 3)


def _yielding_preload_n(bolts: Bolts) -> float:
    return bolts.yield_strength_mpa / math.hypot(1 / bolts.stress_area_mm2, math.sqrt(3) * _torsion_mpa(bolts, 1.0))
