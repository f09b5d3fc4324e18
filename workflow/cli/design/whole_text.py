"""A whole gearbox as text for the terminal: a short headline, and on request all the rest."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from ....catalog.fields import in_sentence
from ....catalog.parts import BearingRecord, KeyRecord, PartsRecord, SplineRecord
from ...assessment.models.inputs import DEFAULT_MATERIAL
from ...design.whole.service import WholeSizing
from ...presenting.part_phrases import PartPhrases
from ...presenting.tables import Table
from ...presenting.words import Words
from ...rounding import significant_text
from ..common.output import plain, show_table
from ..common.rating_text import allowable_text, not_rated_line, percent_text, print_assumptions, print_checks
from ..rating.headline import VERDICT_WORDS
from .size_text import cause_text, cost_lines, diameter_lines, family_table, gear_line, tolerances_text

_WORDS = Words()


def print_whole(result: WholeSizing, papers: Sequence[Path], *, verbose: bool) -> None:
    print("\n".join(_headline(result, papers) if result.model else _blocked(result)))
    if verbose and result.rated:
        rating, parts = result.rated.rating, result.rated.inputs.parts
        assert parts
        show_table(
            Table(["Part", "What it is", "Figures"], [list(row) for row in PartPhrases(_WORDS).given(parts)], "lll")
        )
        print()
        print_checks(rating.checks)
        show_table(family_table(result.family))
        print_assumptions((*result.assumptions, *rating.assumptions))


def _blocked(result: WholeSizing) -> Iterator[str]:
    if result.blocked_because:
        yield f"NOTHING PASSES. {result.blocked_because.text}"
    else:
        blocked = "" if result.blocked_by == "checks" else f" Blocked by {cause_text(result.blocked_by or '')}."
        unmet = "; ".join(plain(in_sentence(_WORDS.unmet(name))) for name in result.unmet)
        yield f"NOTHING PASSES.{blocked} The nearest miss is a wheel of {result.wheel_outer_diameter_mm:g} mm."
        yield f"Not met: {unmet}"
    if needed_mm := result.estimated_needed_diameter_mm:
        yield f"By estimate it takes a wheel of {significant_text(needed_mm)} mm or more."
    yield "No file was written."


def _headline(result: WholeSizing, papers: Sequence[Path]) -> Iterator[str]:
    model, rating = result.model, result.rating
    assert model and model.parts and model.gear.hob and rating and result.rated
    gear, hob = model.gear, model.gear.hob
    thrust = f", thrust {model.max_thrust_n / 1000:g} kN" if model.max_thrust_n else ""
    yield (
        f"{result.designation}: a wheel of {result.wheel_outer_diameter_mm:g} mm for {model.max_torque_nm:g} N·m "
        f"(peak {model.peak_torque_nm:g}{thrust}) at {(gear.wheel_teeth or 0) / (gear.worm_starts or 1):.4g}:1"
        + (f", the smallest that {cause_text(result.held_by)} allows" if result.held_by else "")
    )
    if result.missing_test and rating.life:
        yield f"Verdict: {VERDICT_WORDS[result.verdict]}, only for want of a test. {rating.life.shortfall.text}"
    else:
        yield f"Verdict: {VERDICT_WORDS[result.verdict]}, within the tolerances"
    limit = plain(in_sentence(_WORDS.unmet(result.rated_by or "")))
    rated = f"{allowable_text(result.rated_torque_nm or 0)} N·m (margin {percent_text(result.rated_margin)})"
    yield f"Rated torque{' after that test' * bool(result.missing_test)}: {rated}, limited by {limit}"
    steel = gear.material or DEFAULT_MATERIAL
    yield f"{gear_line(result.rated.inputs.gear.geometry)}, steel {steel}, w_p up to {rating.wp_limit_um:g} µm"
    yield (
        f"Hob{f' {hob.name}' if hob.name else ', to be made'}: module {hob.axial_module_mm:.7g} mm, pitch "
        f"⌀{hob.pitch_diameter_mm:g} mm, at a centre distance of {hob.center_distance_mm:g} mm and a tilt of "
        f"{hob.tilt_deg:g}°"
    )
    yield from _bearing_lines(model.parts)
    yield _joint_line(model.parts, model.flange, result.bore_mm)
    assumed = ", assumed" if result.tolerances_assumed else ""
    yield f"Tolerances{assumed}, µm: {tolerances_text(result.tolerances)}"
    yield from cost_lines(result.tolerance_costs)
    yield from diameter_lines(result.by_diameter)
    yield not_rated_line(rating.not_rated)
    written = [str(result.path)] * bool(result.path) + [f"{len(papers)} files in {path.parent}" for path in papers[:1]]
    kept = f"Written: {' and '.join(written)}." if written else "-o FILE.toml or --papers DIR keeps it."
    yield f"{kept} --verbose shows the parts, the checks and every assumption."


def _bearing_lines(parts: PartsRecord) -> Iterator[str]:
    for title, members in (("Worm", ["worm"]), ("Wheel", ["wheel", "stem"])):
        bearings = [each for member in members for each in parts.bearings_of(member)]
        are_open = all(each.unconfirmed for each in bearings)
        named = (_bearing(each) + " (to be confirmed)" * bool(each.unconfirmed and not are_open) for each in bearings)
        yield f"{title}'s bearings{', to be confirmed' * are_open}: {'; '.join(named)}"


def _bearing(bearing: BearingRecord) -> str:
    kind = "stem " * (bearing.member == "stem") + bearing.kind.replace("_", " ")
    count = "2 " * (bearing.thrust == "both")
    if bearing.designation:
        return f"{count}{kind} {bearing.designation}"
    size = "×".join(f"{mm:g}" for mm in (bearing.bore_mm, bearing.outer_diameter_mm, bearing.width_mm) if mm)
    need = (
        f"{bearing.static_rating_n / 1000:g} kN"
        if bearing.static_rating_n
        else f"{bearing.allowable_pressure_mpa:g} MPa"
    )
    return f"{count}{kind} {size}, {need}"


def _joint_line(parts: PartsRecord, flange: str | None, bore_mm: float | None) -> str:
    def joint(each: KeyRecord | SplineRecord) -> str:
        if isinstance(each, SplineRecord):
            return f"spline {each.teeth}×{each.inner_diameter_mm:g}×{each.outer_diameter_mm:g}"
        return f"{each.count} key(s) {each.width_mm:g}×{each.height_mm:g}×{each.length_mm:g}"

    both: list[KeyRecord | SplineRecord] = [*parts.keys, *parts.splines]
    joints = {each.member: joint(each) for each in both}
    bolts = (
        f"{f'flange {flange}' if each.joint == 'flange' else 'cover'} {each.count} × {each.thread} "
        f"{each.property_class}{', fitted' * bool(each.fitted)}"
        for each in parts.bolts
    )
    driven = f"Input ⌀{parts.shaft[-1].diameter_mm:g} with {joints['worm']}"
    return "; ".join([driven, f"bore ⌀{bore_mm:g} with {joints['wheel']}", *bolts])
