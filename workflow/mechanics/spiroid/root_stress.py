"""Root stress of the wheel tooth and of the thread under the solved forces."""

from spiroid.workflow.mechanics.spiroid.gear import Gear, Member
from spiroid.workflow.mechanics.spiroid.loading import PhaseLoad, ToothLoad
from spiroid.workflow.mechanics.spiroid.mesh import Mesh
from spiroid.workflow.mechanics.spiroid.place import Place, root_place


def allowable_stress_mpa(gear: Gear, member: Member) -> float:
    return (gear.wheel_material if member is Member.WHEEL else gear.worm_material).allowable_bending_mpa


def tooth_root_stress(mesh: Mesh, member: Member, tooth: ToothLoad) -> tuple[float, float]:
    """The largest stress in MPa, and its distance from the toe in mm."""
    bending = mesh.wheel_bending if member is Member.WHEEL else mesh.thread_bending
    stress = bending.root_stress[:, tooth.part] @ tooth.force_n
    return float(stress.max()), float(bending.section_along_mm[stress.argmax()])


def largest_root_stress(mesh: Mesh, member: Member, loads: list[PhaseLoad]) -> tuple[float, Place]:
    stress_mpa, along_mm = max(tooth_root_stress(mesh, member, tooth) for load in loads for tooth in load.teeth)
    return stress_mpa, root_place(mesh, member, along_mm)
