"""A gear pair in itself. The rules run in tiers, so that one misprint is reported without its consequences."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from ....catalog import geometry_checks as checks
from ....catalog.records import GEOMETRY_KEYS, GearRecord
from ...rounding import significant
from .comparing import same_ratio
from .finding import Severity, Statement, Term, rule, say

Sizes = Mapping[str, float]


@dataclass(frozen=True)
class Proportion:
    above: str
    below: str | None
    low: float
    high: float

    def of(self, sizes: Sizes) -> float | None:
        if self.above not in sizes or (self.below and self.below not in sizes):
            return None
        return sizes[self.above] / (sizes[self.below] if self.below else 1)


# The span of the published gears, widened by about a quarter each way.
USUAL = (
    Proportion("wheel_outer_diameter_mm", "center_distance_mm", 2.3, 5.4),
    Proportion("wheel_inner_diameter_mm", "wheel_outer_diameter_mm", 0.58, 0.9),
    Proportion("worm_tip_diameter_mm", "center_distance_mm", 0.49, 1.8),
    Proportion("worm_tip_diameter_mm", "axial_module_mm", 8, 26),
    Proportion("addendum_coefficient", None, 0.64, 1.25),
    Proportion("dedendum_coefficient", None, 0.8, 1.5),
    Proportion("right_profile_angle_deg", None, 7, 17.5),
    Proportion("left_profile_angle_deg", None, 19, 37.5),
)
PITCH_RATIO_RANGE = (1.0, 1.66)  # m·z2/(2a); at 1 the pole reaches the wheel's axis


def known_sizes(gear: GearRecord) -> dict[str, float]:
    return {key: value for key in GEOMETRY_KEYS if (value := getattr(gear, key)) is not None}


def unusual(sizes: Sizes) -> list[tuple[Proportion, float]]:
    values = ((proportion, proportion.of(sizes)) for proportion in USUAL)
    return [(each, value) for each, value in values if value is not None and not each.low <= value <= each.high]


def pitch_ratio(sizes: Sizes) -> float | None:
    if not {"axial_module_mm", "wheel_teeth", "center_distance_mm"} <= sizes.keys():
        return None
    return sizes["axial_module_mm"] * sizes["wheel_teeth"] / (2 * sizes["center_distance_mm"])


def _faults(sizes: Sizes) -> list[set[str | None]]:
    """Return the keys of each proportion that is not usual."""
    faults: list[set[str | None]] = [{each.above, each.below} for each, _ in unusual(sizes)]
    ratio = pitch_ratio(sizes)
    if ratio is not None and not PITCH_RATIO_RANGE[0] < ratio <= PITCH_RATIO_RANGE[1]:
        faults.append({"axial_module_mm", "center_distance_mm"})
    return faults


def slipped_decimal(sizes: Sizes) -> tuple[str, float] | None:
    """Return a key and its likely value, if moving that one figure by powers of ten makes the whole gear usual."""
    faults = _faults(sizes)
    suspects = [key for key in sizes if faults and all(key in fault for fault in faults)]
    moves = ((key, sizes[key] * 10.0**power) for key in suspects for power in (-3, -2, -1, 1, 2, 3))
    cures = [(key, value) for key, value in moves if not _faults({**sizes, key: value})]
    return cures[0] if len(cures) == 1 else None


_POLE_KEYS = {"worm_starts", "worm_tip_diameter_mm", "wheel_outer_diameter_mm", "wheel_inner_diameter_mm"}


@rule("teeth-starts-swapped", Severity.ERROR, "Teeth and starts swapped", fix="Exchange the teeth and the starts.")
def teeth_starts_swapped(gear: GearRecord) -> Iterator[Statement]:
    if gear.wheel_teeth and gear.worm_starts and checks.teeth_against_starts(gear):
        yield say(
            "The wheel's teeth ({wheel_teeth}) do not exceed the worm's starts ({worm_starts}): they look swapped.",
            wheel_teeth=gear.wheel_teeth,
            worm_starts=gear.worm_starts,
        )


@rule("angles-swapped", Severity.ERROR, "Profile angles swapped", fix="Exchange the right and left profile angles.")
def angles_swapped(gear: GearRecord) -> Iterator[Statement]:
    right, left = gear.right_profile_angle_deg, gear.left_profile_angle_deg
    if right is None or left is None or right <= left or checks.profile_angles(gear):
        return
    if not slipped_decimal(known_sizes(gear)):
        yield say(
            "The right profile angle, {right_deg}°, is larger than the left, {left_deg}°: they look swapped.",
            right_deg=right,
            left_deg=left,
        )


@rule("decimal-slip", Severity.ERROR, "Slipped decimal point", fix="Check the figure and its unit against the drawing.")
def decimal_slip(gear: GearRecord) -> Iterator[Statement]:
    sizes = known_sizes(gear)
    if slip := slipped_decimal(sizes):
        yield say(
            "The {field}, {value}, does not fit the rest of the gear, and {likely} does: a slipped decimal point.",
            field=Term(slip[0]),
            value=sizes[slip[0]],
            likely=significant(slip[1], 9),
        )


@rule("angles-impossible", Severity.ERROR, "Impossible profile angles", fix="Take both angles from the drawing.")
def angles_impossible(gear: GearRecord) -> Iterator[Statement]:
    if checks.profile_angles(gear) and not slipped_decimal(known_sizes(gear)):
        yield say(
            "The profile angles ({angles_deg}) are impossible: together they must make at least {least_deg}°, "
            "and neither may exceed {largest_deg}°.",
            angles_deg=tuple(value for key, value in known_sizes(gear).items() if key.endswith("_deg")),
            least_deg=checks.LEAST_THREAD_ANGLE_DEG,
            largest_deg=checks.LARGEST_PROFILE_ANGLE_DEG,
        )


_IMPOSSIBLE = {
    checks.wheel_face: say("The wheel's outer diameter does not exceed its inner one ({fields}: {values})."),
    checks.worm_crosses_the_face: say("The wheel's radius does not exceed the centre distance ({fields}: {values})."),
    checks.worm_against_wheel: say("The worm is no smaller than the wheel ({fields}: {values})."),
    checks.worm_core: say("The thread leaves no core in the worm ({fields}: {values})."),
    checks.root_clearance: say("The tips would hit the roots ({fields}: {values})."),
    checks.pointed_thread: say("The thread is pointed ({fields}: {values})."),
    checks.chamfer_against_tooth: say("The chamfer is too wide for the teeth ({fields}: {values})."),
}


@rule("geometry-impossible", Severity.ERROR, "Impossible geometry", fix="Take these figures from the drawing.")
def geometry_impossible(gear: GearRecord) -> Iterator[Statement]:
    for check, wording in _IMPOSSIBLE.items():
        if found := check(gear):
            values = tuple(getattr(gear, key) for key in found.fields)
            yield Statement(wording.template, {"fields": tuple(map(Term, found.fields)), "values": values})


@rule("ratio-teeth", Severity.ERROR, "Ratio against the teeth", fix="Correct the ratio, the teeth or the starts.")
def ratio_teeth(gear: GearRecord) -> Iterator[Statement]:
    teeth, starts = gear.wheel_teeth, gear.worm_starts
    if gear.ratio and teeth and starts and teeth > starts and not same_ratio(gear.ratio, teeth / starts):
        yield say(
            "The ratio is declared as {ratio}, but teeth over starts give {wheel_teeth}/{worm_starts} = {calculated}.",
            ratio=gear.ratio,
            wheel_teeth=teeth,
            worm_starts=starts,
            calculated=significant(teeth / starts, 4),
        )


def _suitable_modules_mm(sizes: dict[str, float]) -> tuple[float, float]:
    """Return the range of modules that put the pole, x = (P - a)·r1/p, within one face width of the mesh."""
    a, teeth = sizes["center_distance_mm"], sizes["wheel_teeth"]
    low, high = (2 * a * ratio / teeth for ratio in PITCH_RATIO_RANGE)
    if not sizes.keys() >= _POLE_KEYS:
        return low, high
    toe, heel = (math.sqrt((sizes[f"wheel_{end}_diameter_mm"] / 2) ** 2 - a * a) for end in ("inner", "outer"))
    # One module stands in for an unknown addendum; it moves r1 by a few per cent at most.
    r1 = sizes["worm_tip_diameter_mm"] / 2 - sizes.get("addendum_coefficient", 1) * min(low, sizes["axial_module_mm"])
    if r1 <= 0:
        return low, high
    teeth_left = (teeth - sizes["worm_starts"] * x / r1 for x in (max(2 * toe - heel, 0), 2 * heel - toe))
    least, most = (2 * a / max(left, 2 * a / high) for left in teeth_left)
    return (least, most) if least < most else (low, high)


@rule(
    "module-center-distance",
    Severity.WARNING,
    "Module against the centre distance",
    fix="Check the module, the teeth and the centre distance against the drawing.",
)
def module_center_distance(gear: GearRecord) -> Iterator[Statement]:
    sizes = known_sizes(gear)
    if "wheel_teeth" not in sizes and gear.ratio and gear.worm_starts:
        sizes["wheel_teeth"] = max(round(gear.ratio * gear.worm_starts), 1)
    if pitch_ratio(sizes) is None:
        return
    low, high = _suitable_modules_mm(sizes)
    if not low < sizes["axial_module_mm"] <= high:
        yield say(
            "A module of {module_mm} mm does not suit a centre distance of {center_distance_mm} mm with "
            "{wheel_teeth} teeth; {low_mm} to {high_mm} mm would.",
            module_mm=sizes["axial_module_mm"],
            center_distance_mm=sizes["center_distance_mm"],
            wheel_teeth=sizes["wheel_teeth"],
            low_mm=significant(low),
            high_mm=significant(high),
        )


@rule("geometry-unusual", Severity.WARNING, "Unusual geometry", fix="Check the figures; waive if they are intended.")
def geometry_unusual(gear: GearRecord) -> Iterator[Statement]:
    sizes = known_sizes(gear)
    for usual, value in unusual(sizes):
        if usual.below is None:
            yield say(
                "The {field} is {value}; {low} to {high} is usual.",
                field=Term(usual.above),
                value=value,
                low=usual.low,
                high=usual.high,
            )
        else:
            yield say(
                "{above_mm} mm / {below_mm} mm = {value} ({above} over {below}); {low} to {high} is usual.",
                above=Term(usual.above),
                below=Term(usual.below),
                above_mm=sizes[usual.above],
                below_mm=sizes[usual.below],
                value=significant(value),
                low=usual.low,
                high=usual.high,
            )
