"""What a customer's datasheet says of a model: declared and tested figures, and what follows from them by arithmetic.

No rating enters it. The calculated efficiency rests on assumed friction and often leaves out the bearings, so it could
promise too low an input torque; and a new solver must not make a new revision of a sheet.
"""

import datetime
from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any

from ....catalog.exchange.resolving import ResolvedModel
from ....catalog.load_cycles import LoadCycle, cycle_in_words
from ....catalog.type_tests import TypeTestRecord
from ...plain_data import to_plain
from ...rounding import rounded_up, significant
from ..bench import has_passed
from .drive_train import HANDWHEEL_DIAMETERS_MM, LEAST_ADVANTAGE, RIM_PULL_LIMIT_N, DriveTrain, drive_train
from .life_inputs import declared_life

TABLE_ROUNDING = 0.05  # by which a declared figure may flatter the one that follows from its neighbours


@dataclass(frozen=True)
class DeclaredFigures:
    """A figure that is None is not printed. Those of the drive are for the harder direction at the maximum torque."""

    motion: str | None
    drive: str | None
    max_torque_nm: float | None
    peak_torque_nm: float | None
    ratio: float | None
    stages: int
    turns: float | None  # of the input, for a quarter turn or else for one turn of the output
    mechanical_advantage: float | None
    input_torque_nm: float | None
    handwheel_diameter_mm: float | None
    handwheel_recommended: bool  # the model has none of its own
    rim_pull_n: float | None  # of both hands together
    flange: str | None
    mass_kg: float | None
    material: str | None
    center_distance_mm: float | None
    wheel_outer_diameter_mm: float | None
    _: KW_ONLY
    max_thrust_n: float | None = None
    ambient_min_c: float | None = None
    ambient_max_c: float | None = None
    life_cycles: int | None = None
    life_cycle: LoadCycle | None = None  # for which that life is promised
    input_flange: str | None = None
    input_shaft: str | None = None
    ingress_protection: str | None = None
    standards: str | None = None
    installation_drawing: str | None = None
    drawing_digest: str | None = None  # of that file; known only while a page is made
    test_cycle: LoadCycle | None = None  # of the test below, unless its words give it
    # Of one type test that was passed.
    protocol: str | None = None
    end_date: datetime.date | None = None
    cycles_run: int | None = None
    static_test_torque_nm: float | None = None
    duty_percent: float | None = None
    input_speed_rpm: float | None = None
    load_cycle: str | None = None
    output_travel_deg: float | None = None
    stroke_time_s: float | None = None
    housing: str | None = None
    verdict: str | None = None

    @property
    def is_sparse(self) -> bool:
        """Tell whether a book's table of the range says all that a page would."""
        drive = (self.ratio, self.input_torque_nm, self.handwheel_diameter_mm)
        return not any((*drive, self.flange, self.protocol, *(getattr(self, key) is not None for key in _AS_DECLARED)))

    @property
    def figures(self) -> dict[str, Any]:
        """Return the figures as the register of issued datasheets keeps them."""
        return {key: value for key, value in to_plain(self).items() if value is not None}


@dataclass(frozen=True)
class FigureChange:
    figure: str
    old: Any
    new: Any


_KEYS = list(DeclaredFigures.__dataclass_fields__)
_OF_THE_TEST = _KEYS[_KEYS.index("protocol") :]
_AS_DECLARED = [
    key for key in _KEYS[_KEYS.index("max_thrust_n") : _KEYS.index("drawing_digest")] if key != "life_cycle"
]


def figure_changes(old: Mapping[str, Any], new: Mapping[str, Any], designation: str) -> tuple[FigureChange, ...]:
    """Return the figures that differ between two revisions of a model's sheet, in the order of the page.

    Only a revision that was printed under an earlier name has a `designation` of its own.
    """
    old, new = ({"designation": designation, **each} for each in (old, new))
    keys = [key for key in ("designation", *_KEYS) if key != "drawing_digest" or (key in old and key in new)]
    return tuple(FigureChange(key, old.get(key), new.get(key)) for key in keys if old.get(key) != new.get(key))


def declared_figures(
    model: ResolvedModel, tests: Sequence[TypeTestRecord], rim_pull_limit_n: float = RIM_PULL_LIMIT_N
) -> DeclaredFigures:
    record, family, gear = model.record, model.family, model.record.gear
    tests = _latest_first(tests)
    train = drive_train(model, None, tests, rim_pull_limit_n=rim_pull_limit_n)
    advantage, input_nm = _advantage_and_input(model, train)
    given_mm = next(filter(None, (record.handwheel_diameter_mm, *(each.handwheel_diameter_mm for each in tests))), None)
    serving = (size for size in HANDWHEEL_DIAMETERS_MM if input_nm and 2000 * input_nm / size <= rim_pull_limit_n)
    wheel_mm = given_mm or next(map(float, serving), None)
    pull_n = 2000 * input_nm / wheel_mm if input_nm and wheel_mm else None
    quarter_turn = family and family.motion == "quarter-turn"
    turns = significant(train.input_turns.value, 4) if train.input_turns else None
    test = next(filter(has_passed, tests), None)
    worded = test and cycle_in_words(test.load_cycle, test.output_travel_deg, test.stroke_time_s)
    has_life = record.life_cycles and record.max_torque_nm
    materials = dict.fromkeys(each.name for each in (model.worm_material, model.wheel_material) if each)
    return DeclaredFigures(
        motion=family.motion if family else None,
        drive=family.drive if family else None,
        max_torque_nm=record.max_torque_nm,
        peak_torque_nm=record.peak_torque_nm,
        ratio=significant(train.ratio.value, 4) if train.ratio else None,
        stages=len(train.stages),
        turns=(record.handwheel_turns if quarter_turn else None) or turns,
        mechanical_advantage=advantage,
        input_torque_nm=input_nm,
        handwheel_diameter_mm=wheel_mm,
        handwheel_recommended=bool(wheel_mm and not given_mm),
        rim_pull_n=_demand(record.rim_pull_n if record.handwheel_diameter_mm else None, pull_n),
        flange=record.flange,
        mass_kg=record.mass_kg,
        material=" / ".join(materials) if model.wheel_material else None,
        center_distance_mm=gear.center_distance_mm,
        wheel_outer_diameter_mm=gear.wheel_outer_diameter_mm,
        life_cycle=declared_life(model).shares.scaled(record.max_torque_nm or 0) if has_life else None,
        test_cycle=test.cycle if test and test.cycle != worded else None,
        **{key: getattr(record, key) for key in _AS_DECLARED},
        **{key: getattr(test, key) for key in _OF_THE_TEST if test},
    )


def _latest_first(tests: Sequence[TypeTestRecord]) -> list[TypeTestRecord]:
    """Life tests come before the others."""
    return sorted(
        tests,
        key=lambda test: (bool(test.cycles_run), test.end_date or test.start_date or datetime.date.min, test.protocol),
        reverse=True,
    )


def _advantage_and_input(model: ResolvedModel, train: DriveTrain) -> tuple[float | None, float | None]:
    """Return the advantage and the input torque as declared, unless a known efficiency gives clearly less."""
    record, strokes = model.record, (train.opening, train.closing)
    torque_nm, declared = record.max_torque_nm, record.mechanical_advantage
    if declared is None and torque_nm and record.input_torque_nm:
        declared = torque_nm / record.input_torque_nm
    known = [stroke.mechanical_advantage.value for stroke in strokes if stroke.mechanical_advantage]
    # An efficiency for one direction alone, or without the input stage, can only lower a declared advantage.
    is_whole = len(known) == len(strokes) and not train.input_losses_unknown
    if declared and (not known or min(known) >= (1 - TABLE_ROUNDING) * declared):
        advantage, printed = declared, record.mechanical_advantage
    elif is_whole:
        advantage, printed = min(known), None
    else:
        return None, None
    if advantage < LEAST_ADVANTAGE:
        return None, None
    needed_nm = torque_nm / advantage if torque_nm else None
    return printed or significant(advantage, down=True), _demand(record.input_torque_nm, needed_nm)


def _demand(declared: float | None, needed: float | None) -> float | None:
    """Return what the customer must supply: as declared if that is enough, else rounded up."""
    if needed is None or (declared and declared >= (1 - TABLE_ROUNDING) * needed):
        return declared
    return rounded_up(needed)
