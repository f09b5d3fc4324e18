"""Root stress of the wheel tooth and of the thread under the solved forces. See docs/method/bending.md."""

from typing import Annotated

import numpy as np

from ...arrays import Floats, Indices, Singles, Table
from ...compiling import ahead, compiled
from ..bending.members import Bending
from ..bending.root import structural_stress
from ..geometry.gear import Gear, Member
from .coupling import add_rows
from .loads import PhaseLoad, ToothLoad
from .mesh import Mesh
from .place import Place, root_place
from .thread_loads import ThreadLoads, gather, touch


def allowable_stress_mpa(gear: Gear, member: Member) -> float:
    """Return the static limit of the member's root stress, which its material gives."""
    return gear.material(member).allowable_bending_mpa


def tooth_root_stress(mesh: Mesh, member: Member, tooth: ToothLoad) -> tuple[float, float]:
    """Return the member's largest structural stress under one tooth's load in MPa, and its place from the toe in mm."""
    bending = _bending(mesh, member)
    stress = structural_stress(bending.response.root_stress @ _smooth_loads(mesh, member, [tooth]))
    return float(stress.max()), float(bending.section_along_mm[stress.argmax()])


def section_stresses(mesh: Mesh, member: Member, loads: list[PhaseLoad]) -> tuple[Floats, Floats]:
    """Return each root section's largest structural stress over `loads` in MPa, and its place from the toe in mm."""
    bending = _bending(mesh, member)
    stress_mpa = structural_stress(bending.response.root_stress @ _smooth_loads(mesh, member, _teeth(loads)))
    return stress_mpa.max(axis=1), bending.section_along_mm


def largest_root_stress(mesh: Mesh, member: Member, loads: list[PhaseLoad]) -> tuple[float, Place]:
    """Return the member's largest structural stress over `loads` in MPa, which is the rated one, and its place."""
    stress_mpa, along_mm = section_stresses(mesh, member, loads)
    return float(stress_mpa.max()), root_place(mesh, member, float(along_mm[stress_mpa.argmax()]))


def largest_fillet_stress(mesh: Mesh, member: Member, loads: list[PhaseLoad]) -> float:
    """Return the elastic notch peak over `loads` in MPa. It bears on fatigue, and is not held against a limit."""
    bending = _bending(mesh, member)
    return float(bending.response.fillet.peak_stress(_smooth_loads(mesh, member, _teeth(loads))).max())


def _teeth(loads: list[PhaseLoad]) -> list[ToothLoad]:
    return [tooth for load in loads for tooth in load.teeth]


def _smooth_loads(mesh: Mesh, member: Member, teeth: list[ToothLoad]) -> Floats:
    """Return the smooth loads of these teeth as columns, so that one product gives all stresses."""
    runs = np.array([(tooth.part.start, tooth.part.stop) for tooth in teeth], np.intp)
    force_n, thread = np.concatenate([tooth.force_n for tooth in teeth]), mesh.thread_loads
    if member is Member.WHEEL:
        return _on_tooth(mesh.wheel_bending.loads, runs, force_n).T
    return np.asarray(
        _on_thread(thread, np.array([tooth.turn_rad for tooth in teeth]), runs, force_n) @ thread.to_smooth
    ).T


@ahead
@compiled
def _on_tooth(per_cell: Annotated[Singles, 2], runs: Annotated[Indices, 2], force_n: Floats) -> Table:
    loads, end = np.zeros((len(runs), per_cell.shape[1])), 0
    for tooth in range(len(runs)):
        start, end = end, end + runs[tooth, 1] - runs[tooth, 0]
        add_rows(per_cell[runs[tooth, 0] :], 0, force_n[start:end], 1.0, loads[tooth])
    return loads


@ahead
@compiled
def _on_thread(thread: ThreadLoads, turn_rad: Floats, runs: Annotated[Indices, 2], force_n: Floats) -> Table:
    loads, height, end = np.empty((len(runs), len(thread.compliance))), np.empty(force_n.size), 0
    for tooth in range(len(runs)):
        start, end = end, end + runs[tooth, 1] - runs[tooth, 0]
        touch(thread, turn_rad[tooth], runs[tooth, 0], height[start:end])
        gather(thread, height[start:end], runs[tooth, 0], force_n[start:end], loads[tooth])
    return loads


def _bending(mesh: Mesh, member: Member) -> Bending:
    return mesh.wheel_bending if member is Member.WHEEL else mesh.thread_bending
