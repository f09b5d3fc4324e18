"""The figures of our solver beside those of the finite elements, and whether they agree."""

from dataclasses import dataclass

from ..mechanics.finite_elements.meshed_gear import MeshedGear
from ..mechanics.spiroid.loading.loads import PhaseLoad
from ..mechanics.spiroid.loading.patches import describe_phase, patch_torque_nm
from .calculix import Fields

# By how much a figure may differ, as a share of the finite elements' largest. The balance is of their own torques.
TOLERANCES = {"torque": 0.05, "approach": 0.10, "root_stress": 0.15, "thread_root_stress": 0.15, "balance": 0.01}
UNLOADED_SHARE = 1e-4  # of the torque, which is what rounding leaves on a tooth that does not touch


@dataclass(frozen=True)
class Both:
    ours: float
    finite_elements: float


@dataclass(frozen=True)
class ComparedTooth:
    """With elastic flanks in both."""

    torque_nm: Both
    root_stress_mpa: Both
    thread_root_stress_mpa: Both
    yielding_torque_nm: float  # ours, with flanks that yield as in the rating


@dataclass(frozen=True)
class Agreement:
    name: str  # a key of TOLERANCES
    difference: float  # the largest, signed
    tolerance: float
    met: bool


@dataclass(frozen=True)
class Comparison:
    teeth: tuple[ComparedTooth, ...]  # from toe to heel
    approach_rad: Both
    agreements: tuple[Agreement, ...]
    agrees: bool


def compare(gear: MeshedGear, yielding: PhaseLoad, wheel: Fields, worm: Fields, pilot_mm: float) -> Comparison:
    """Compare the elastic solution of `gear` with the solver's results. `yielding` is our solution as it is rated."""
    mesh, turns = gear.loading.mesh, [tooth.turn_rad for tooth in gear.load.teeth]
    patches = dict(zip(turns, describe_phase(mesh, gear.load, None, gear.torque_nm).patches, strict=True))
    yielding_nm = {tooth.turn_rad: patch_torque_nm(mesh, tooth) for tooth in yielding.teeth}
    torques_nm, teeth = gear.tooth_torques_nm(wheel.gauss_stress_mpa), []
    for touch, torque_nm, tooth, turn in zip(gear.touches, torques_nm, gear.wheel.ribs, gear.worm.ribs, strict=True):
        patch = patches.get(touch.turn_rad)
        if patch or touch.turn_rad in yielding_nm or torque_nm > UNLOADED_SHARE * gear.torque_nm:
            ours = (patch.torque_nm, patch.root_stress_mpa, patch.thread_root_stress_mpa) if patch else (0.0,) * 3
            wheel_mpa = float(gear.wheel.root_stresses_mpa(tooth, wheel.gauss_stress_mpa).max())
            worm_mpa = float(gear.worm.root_stresses_mpa(turn, worm.gauss_stress_mpa).max())
            torque, root, thread = map(Both, ours, (torque_nm, wheel_mpa, worm_mpa))
            teeth.append(ComparedTooth(torque, root, thread, yielding_nm.get(touch.turn_rad, 0.0)))
    approach = Both(gear.load.approach_rad, gear.approach_rad(pilot_mm))
    differences = {
        "torque": _largest_difference([each.torque_nm for each in teeth]),
        "approach": _largest_difference([approach]),
        "root_stress": _largest_difference([each.root_stress_mpa for each in teeth]),
        "thread_root_stress": _largest_difference([each.thread_root_stress_mpa for each in teeth]),
        "balance": sum(torques_nm) / gear.torque_nm - 1,
    }
    agreements = tuple(
        Agreement(name, differences[name], most, abs(differences[name]) <= most) for name, most in TOLERANCES.items()
    )
    return Comparison(tuple(teeth), approach, agreements, all(each.met for each in agreements))


def _largest_difference(pairs: list[Both]) -> float:
    largest = max(abs(each.finite_elements) for each in pairs)
    return max((each.ours - each.finite_elements for each in pairs), key=abs) / largest
