"""What is to be assessed, and what that leaves out. Apart from the solver, so that reading it loads no numerics."""

import hashlib
import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from ...catalog.load_cycles import LoadCycle
from ...templates.messages import Note
from ..mechanics.parts.model import Parts
from ..mechanics.spiroid.geometry.gear import Errors, Gear, Member
from ..mechanics.spiroid.loading.settings import Settings
from ..mechanics.spiroid.rating.duty import Duty
from ..mechanics.tolerances.tolerance import Tolerance
from ..plain_data import to_plain
from .bench import BenchLimit

# What a result can leave out: its key in `not_rated`, and its name in a sentence.
NOT_RATED = {
    "mesh": "the mesh",
    "peak_torque": "a peak torque",
    "other_duties": "the higher torque for manual drive or intermittent duty",
    "input_stage": "the input stage",
    "worm_shaft": "the worm shaft",
    "worm_bearings": "the worm's bearings",
    "wheel_bearings": "the wheel's bearings",
    "support_friction": "friction in the wheel's supports",
    "keys": "keys and splines",
    "cover_bolts": "the cover's bolts",
    "flange_bolts": "the flange's bolts",
    "housing": "the housing",
    "stem_thrust": "stem thrust",
    "fatigue": "fatigue",
    "wear": "wear",
}
NEVER_RATED = ("housing", "wear")
UNLESS_DECLARED = ("stem_thrust", "fatigue")
PART_KEYS = ("worm_shaft", "worm_bearings", "wheel_bearings", "support_friction", "keys", "cover_bolts", "flange_bolts")
ALL_PARTS = "shafts, bearings and their friction, keys, bolts"


def not_rated_names(keys: Sequence[str]) -> list[str]:
    """Name what is not rated, for one line. Where no part is given, the parts are named together."""
    together = set(PART_KEYS) <= set(keys)
    return list(dict.fromkeys(ALL_PARTS if together and key in PART_KEYS else NOT_RATED[key] for key in keys))


@dataclass(frozen=True)
class Specimen:
    """A gearbox, as far as the stresses of its teeth and thread depend on it."""

    gear: Gear
    error_cases: tuple[Errors, ...]  # beside the exact gear
    parts: Parts | None  # with its thrust


@dataclass(frozen=True)
class EnduranceTest:
    """A test in which a like gearbox was cycled."""

    protocol: str
    model: str
    passed: bool  # or else it failed
    cycles: int
    cycle: LoadCycle
    ambient_min_c: float | None
    ambient_max_c: float | None
    specimen: Specimen


@dataclass(frozen=True)
class LifeInputs:
    required_cycles: int | None
    shares: LoadCycle  # whose torques are shares of the maximum torque
    source: Note  # of that cycle
    ambient_min_c: float | None
    ambient_max_c: float | None
    input_speed_rpm: float  # on the bench
    ratio: float  # of all stages
    tests: tuple[EnduranceTest, ...]
    passed_over: tuple[Note, ...] = ()  # the model's own tests that cannot count, and why


@dataclass(frozen=True)
class RatingInputs:
    gear: Gear
    error_cases: tuple[Errors, ...]  # rated beside the nominal gear
    duty: Duty
    settings: Settings
    typical_errors: tuple[Errors, ...] = ()  # count for the verdict; empty where the gear's own errors are known
    assumptions: tuple[Note, ...] = ()  # made in reading the record
    warnings: tuple[Note, ...] = ()
    parts: Parts | None = field(default=None, metadata={"json": "unless None"})
    assumed_cases: tuple[str, ...] = ()  # the names of the error cases that are not this gear's own
    tolerances: tuple[Tolerance, ...] = ()
    bench_limits: tuple[BenchLimit, ...] = ()
    thrust_n: float | None = None  # of the stem; the parts have it too
    life: LifeInputs | None = None

    @property
    def specimen(self) -> Specimen:
        """Tolerances count here with all errors at their lower limits, and all at their upper ones."""
        ends = [
            Errors(end, **{f"{each.kind}_um": getattr(each, end) for each in self.tolerances})
            for end in ("low_um", "high_um")
            if self.tolerances
        ]
        return Specimen(self.gear, (*self.error_cases, *self.typical_errors, *ends), self.parts)

    @property
    def hash(self) -> str:
        """Digest the figures. A note counts by its key and values, not by its wording."""
        plain = to_plain(self)
        life = plain["life"]
        for item in (
            *plain["assumptions"],
            *plain["warnings"],
            *([life["source"], *life["passed_over"]] if life else ()),
        ):
            del item["text"]
        return hashlib.sha256(json.dumps(plain, sort_keys=True).encode()).hexdigest()

    def not_rated(self) -> Iterator[str]:
        """Yield the keys of NOT_RATED that apply."""
        parts = self.parts or Parts()
        joints = {bolts.joint for bolts in parts.bolts}
        counted = {
            "mesh": True,
            "peak_torque": (self.duty.peak_torque_nm or 0) >= (self.duty.max_torque_nm or 1),
            "other_duties": all(each.key != "other_duties_not_rated" for each in self.warnings),
            "input_stage": all(each.key != "input_stage_not_rated" for each in self.warnings),
            "worm_shaft": parts.shaft,
            "worm_bearings": parts.bearings_of(Member.WORM),
            "wheel_bearings": parts.bearings_of(Member.WHEEL),
            "support_friction": parts.bearings_of(Member.WHEEL),
            "keys": parts.keys or parts.splines,
            "cover_bolts": "cover" in joints,
            "flange_bolts": "flange" in joints,
            "stem_thrust": self.thrust_n and parts.carries_thrust,
            "fatigue": self.life and self.life.required_cycles,
        }
        return (key for key in NOT_RATED if key in NEVER_RATED or not counted[key])
