"""Root stress of the wheel tooth and of the thread under the solved forces. See docs/method/bending.md."""

import numpy as np

from ...arrays import Floats
from ..bending.members import Bending
from ..bending.root import structural_stress
from ..geometry.gear import Gear, Member
from .loads import PhaseLoad, ToothLoad
from .mesh import Mesh
from .place import Place, root_place
from .thread_loads import touched_loads


def allowable_stress_mpa(gear: Gear, member: Member) -> float:
    """Return the static limit of the member's root stress, which its material gives."""
    return gear.material(member).allowable_bending_mpa


def tooth_root_stress(mesh: Mesh, member: Member, tooth: ToothLoad) -> tuple[float, float]:
    """Return the member's largest structural stress under one tooth's load in MPa, and its place from the toe in mm."""
    bending = _bending(mesh, member)
    stress = structural_stress(bending.response.root_stress @ _smooth_load(mesh, member, tooth))
    return float(stress.max()), float(bending.section_along_mm[stress.argmax()])


def section_stresses(mesh: Mesh, member: Member, loads: list[PhaseLoad]) -> tuple[Floats, Floats]:
    """Return each root section's largest structural stress over `loads` in MPa, and its place from the toe in mm."""
    bending = _bending(mesh, member)
    stress_mpa = structural_stress(bending.response.root_stress @ _smooth_loads(mesh, member, loads))
    return stress_mpa.max(axis=1), bending.section_along_mm


def largest_root_stress(mesh: Mesh, member: Member, loads: list[PhaseLoad]) -> tuple[float, Place]:
    """Return the member's largest structural stress over `loads` in MPa, which is the rated one, and its place."""
    stress_mpa, along_mm = section_stresses(mesh, member, loads)
    return float(stress_mpa.max()), root_place(mesh, member, float(along_mm[stress_mpa.argmax()]))


def largest_fillet_stress(mesh: Mesh, member: Member, loads: list[PhaseLoad]) -> float:
    """Return the elastic notch peak over `loads` in MPa. It bears on fatigue, and is not held against a limit."""
    bending = _bending(mesh, member)
    return float(bending.response.fillet.peak_stress(_smooth_loads(mesh, member, loads)).max())


def _smooth_loads(mesh: Mesh, member: Member, loads: list[PhaseLoad]) -> Floats:
    """Return the smooth loads of the teeth of all phases as columns, so that one product gives all stresses."""
    return np.array([_smooth_load(mesh, member, tooth) for load in loads for tooth in load.teeth]).T


def _smooth_load(mesh: Mesh, member: Member, tooth: ToothLoad) -> Floats:
    if member is Member.WHEEL:
        return np.asarray(tooth.force_n.astype(np.float32) @ mesh.wheel_bending.loads[tooth.part], float)
    loads = touched_loads(mesh.thread_loads, tooth.turn_rad, tooth.part.start, tooth.force_n)
    return np.asarray(loads @ mesh.thread_loads.to_smooth)


def _bending(mesh: Mesh, member: Member) -> Bending:
    return mesh.wheel_bending if member is Member.WHEEL else mesh.thread_bending
