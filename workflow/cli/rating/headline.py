"""The few lines that lead a rating or a check: the torque, the verdict, what governs, and what to do next."""

import textwrap
from collections.abc import Iterator

from ....catalog.fields import in_sentence
from ....templates.messages import Note
from ....templates.notes import OF_SINGLE_PARTS
from ...assessment.models.results import ModelCheck, ModelRating
from ...assessment.part_checks import RatedPart, weakest
from ...assessment.verdict import Verdict
from ...mechanics.spiroid.geometry.modification import ReliefSource
from ...mechanics.spiroid.rating.duty import Duty
from ...presenting.phrases import Phrases
from ...presenting.words import Words
from ...rounding import significant, significant_text
from ..common.output import plain
from ..common.rating_text import allowable_text, not_rated_line, percent_text

SAY = Phrases(Words())
WIDTH = 120
MOST_LINES = 15
MOST_PARTS_NAMED = 3
VERDICT_WORDS = {Verdict.PASSES: "passes", Verdict.UNDECIDED: "UNDECIDED", Verdict.FAILS: "FAILS", None: "not checked"}
# What to enter for each missing input.
ENTRIES = {
    "relief": "the real relief (toe_relief_um and so on)",
    "errors": "the measured errors ([[gear.errors]], with their origin) or the tolerances ([gear.tolerances])",
    "proof_stress": "the material's proof_stress_mpa",
    "fillet_radius": "the real hob_tip_radius_mm",
    "geometry": "the real geometry",
    "parts": "what the parts lack",
    "flank": "points that cover the flank, as coordinates or as relief",
    "thread": "a thread that covers the contact",
    "test": "a later type test, or this one's outcome or older_design",
    "life": "that test (`spiroid protocol MODEL --blank -o form.xlsx` writes its form)",
    "thrust": 'the bearing that holds the thrust (member = "stem")',
}


def rating_headline(rating: ModelRating, update_advice: str | None) -> list[str]:
    limit = f"w_p {rating.wp_limit_um:g} µm" if rating.governed_by == "contact" else "root stress"
    lead = [
        *rated_lines(rating),
        *verdict_lines(rating),
        f"The mesh's limit ({limit}) is reached on the {rating.governing_place.describe()}",
        *(f"- {cause.text}" for cause in rating.low_rating_causes),
        *_uncertainty_line(rating),
        *weakest_line(rating),
    ]
    last = [assumed_line(rating), not_rated_line(rating.not_rated), f"Next: {update_advice or next_step(rating)}"]
    lead += limit_lines(rating, MOST_LINES - len(lead) - len(last))
    room = max(MOST_LINES - len(lead) - len(last), 0)
    return [*lead, *list(_firmness_lines(rating))[:room], *last]


def rated_lines(rating: ModelRating) -> Iterator[str]:
    """Say what the gearbox may be rated at, beside the mesh's allowable torque, and why not more."""
    allowable = allowable_text(rating.allowable_torque_nm)
    if found := rating.estimated_range:
        allowable = " to ".join(significant_text(nm, 2) for nm in found.rounded_nm())
    mesh = f"allowable torque {allowable} N·m, governed by {rating.governed_by}"
    if (typical := rating.typical_errors) and typical.allowable_torque_nm:
        mesh += f"; with typical errors {allowable_text(typical.allowable_torque_nm)} N·m"
    if rating.rated_torque_nm is None:
        yield f"{rating.designation}: ESTIMATED {mesh}"
        return
    yield f"{rating.designation}: {rated_text(rating.rated_torque_nm, rating.rated_margin)}; the mesh's {mesh}"
    first, later = rating.torque_limits[0], [each for each in rating.torque_limits if each.torque_nm]
    if first.torque_nm:
        yield f"Why not more: {first.reason.text}"
    else:
        otherwise = f" Apart from that: {allowable_text(later[0].torque_nm)} N·m." if later else ""
        yield f"Why none: {first.reason.text}{otherwise}"


def rated_text(torque_nm: float, margin: float | None) -> str:
    if not torque_nm:
        return "NO rated torque"
    return f"rated torque {allowable_text(torque_nm)} N·m" + (
        "" if margin is None else f" (margin {percent_text(margin)})"
    )


def verdict_lines(result: ModelCheck) -> Iterator[str]:
    """Give the verdict, the reasons that `rated_lines` has not given, and the type test that covers the torque."""
    torques = [f"{result.max_torque_nm:g} N·m"] if result.max_torque_nm else []
    torques += [f"a peak of {result.peak_torque_nm:g} N·m"] if result.peak_torque_nm else []
    at = f" at {' and '.join(torques)}" if torques else ", since no torque is declared"
    if failed := SAY.failed_checks(result.checks, result.parts):
        at += f"; not met: {plain(failed)}"
    elif (typical := result.typical_errors) and typical.passed is False:
        at += "; not met with typical errors"
    elif typical and result.verdict is Verdict.PASSES:
        at += ", with typical errors too"
    yield f"Verdict: {VERDICT_WORDS[result.verdict]}{at}"
    said = [each.reason for each in result.torque_limits[:1]] if isinstance(result, ModelRating) else []
    unnamed = [reason for reason in result.verdict_reasons if reason.key == "needs_part_value"][MOST_PARTS_NAMED:]
    reasons = [f"- {reason.text}" for reason in result.verdict_reasons if reason not in (*unnamed, *said)]
    yield from reasons[:-1]
    yield from (last + (f" Parts that lack more: {len(unnamed)}." if unnamed else "") for last in reasons[-1:])
    if result.life and result.life.required_cycles:
        yield from life_lines(result)
    if test := result.type_test:
        cycles = f" and {test.cycles_run} cycles" if test.cycles_run else ""
        found = f": {' '.join(test.verdict.split())[:60]}" if test.verdict else ""
        yield f"Type test {test.protocol}, {test.static_test_torque_nm:g} N·m static{cycles}{found}"


def life_lines(result: ModelCheck) -> Iterator[str]:
    """Say what life the tests cover or, where the verdict has said that they fall short, why they do."""
    if not (life := result.life):
        return
    if not life.is_covered:
        yield from (f"- {each.text}" for each in life.reasons[:2])
    elif life.test:
        declared = f"{life.required_cycles} declared" if life.required_cycles else "none is declared"
        covered = f"{significant(life.covered_cycles, 4, down=True):.0f} cycles at {life.torque_nm:.4g} N·m"
        yield f"Life covered by the test {life.covered_by}: {covered}, as a lower bound; {declared}"
    else:
        yield "Life: no stored test covers this gearbox, and none is declared"


def warnings_below(result: ModelCheck) -> list[Note]:
    """Return the warnings that the headline has not said already."""
    return [each for each in result.warnings if each.key != "relief_unconfirmed" and each not in result.verdict_reasons]


def assumed_line(result: ModelCheck) -> str:
    """List the assumptions that are this model's own; those of the method are under --verbose."""
    items = [
        f"{facts.flank} relief a published variant, not confirmed for production"
        for facts in result.flanks
        if facts.relief_unconfirmed
    ]
    if flanks := [facts.flank for facts in result.flanks if facts.relief_assumed]:
        items.append(f"{' and '.join(flanks)} relief by default")
    for source, origin in ((ReliefSource.HOB, "as the hob cuts it"), (ReliefSource.MEASURED, "as measured")):
        if flanks := [facts.flank for facts in result.flanks if facts.relief_source is source]:
            items.append(f"{' and '.join(flanks)} relief {origin}")
    if residuals_um := [facts.fit_residual_um for facts in result.flanks if facts.fit_residual_um is not None]:
        items[-1] += f" (residual of the fit {max(residuals_um):.1f} µm)"
    for note in result.assumptions:
        items += [f"steel {note.values['name']}"] if note.key == "material_assumed" else []
        items += [f"w_p limit {note.values['limit_um']:g} µm"] if note.key == "wp_limit_default" else []
        items += ["chamfered tooth ends"] if note.key == "ends_assumed" else []
        items += [str(note.values["fields"])] if note.key == "estimated_geometry" else []
        items += [f"{note.values['missing']} of zero"] if note.key == "tolerances_unknown" else []
    if count := sum(note.key in OF_SINGLE_PARTS for note in result.assumptions):
        items.append(f"values of the parts ({count})")
    if result.life and result.life.required_cycles:
        cycles = {
            "cycle_assumed": "the maximum torque over {travel_deg:g}°",
            "cycle_as_tested": "the load cycle of {protocol}",
        }
        items += [cycles[note.key].format(**note.values) for note in result.assumptions if note.key in cycles]
    items += ["typical errors"] if result.typical_errors else []
    return f"Assumed: {'; '.join(items) or 'only what the method does'}"


def next_step(result: ModelCheck) -> str:
    if result.missing_inputs:
        return f"enter {' and '.join(ENTRIES[name] for name in result.missing_inputs)}. --verbose shows the details."
    if any(each.fails(Duty(result.max_torque_nm, result.peak_torque_nm)) for each in result.bench_limits):
        return "enter a later test that passed or, if the design has changed, the reason in this one's older_design."
    if any(not check.passed and check.criterion == "interference" for check in result.checks):
        return "change the shaft or the hob so that the worm clears the wheel. `spiroid flank -o` draws both."
    if any(part.fails_as_given for part in result.parts):
        return "strengthen the parts that are not met, or lower the torque. --verbose shows their checks."
    if result.verdict is Verdict.FAILS:
        return "lower the torque, or try `spiroid optimize` or `spiroid size`. --verbose shows the details."
    if result.verdict is None:
        return "declare max_torque_nm to get a verdict. --verbose shows the details."
    if any(facts.relief_assumed or facts.relief_unconfirmed for facts in result.flanks):
        return "confirm the relief before you sign. --verbose shows the checks and every assumption."
    return "`spiroid protocol` prints the calculation. --verbose shows the checks and every assumption."


def weakest_line(result: ModelCheck) -> Iterator[str]:
    if not (part := weakest(result.parts)):
        return
    line = f"Weakest part: {part.name}, limit {_limit(part, ' N·m')} at the output"
    unknown = sum(each.limit_torque_nm is None and bool(each.missing_input) for each in result.parts)
    yield line + (f"; {unknown} not checked" if unknown else "")


def limit_lines(result: ModelCheck, room: int) -> list[str]:
    """List the other parts from the weakest up, as many as there is room for."""
    others = [part for part in result.parts if part.name != result.weakest_part]
    others.sort(key=lambda part: (part.limit_torque_nm is None, part.limit_torque_nm))
    if not others or room < 1:
        return []
    # A part's name and limit stay on one line.
    each = ", ".join(f"{part.name} {_limit(part)}".replace(" ", "\0") for part in others)
    lines = textwrap.wrap(
        f"{'Other parts' if result.weakest_part else 'Parts'}, N·m: {each}",
        WIDTH,
        subsequent_indent="  ",
        break_on_hyphens=False,
        max_lines=room,
        placeholder=" … (--verbose)",
    )
    return [line.replace("\0", " ") for line in lines]


def _limit(part: RatedPart, unit: str = "") -> str:
    if part.limit_torque_nm is None and part.passed and part.checks and part.checks[0].of_thrust:
        return "holds the thrust"
    if part.limit_torque_nm is None:
        return "not checked" if part.missing_input else "not rated" if part.kind == "input_stage" else "unloaded"
    peak = f" ({allowable_text(part.peak_limit_torque_nm)} at a peak)" if part.peak_limit_torque_nm else ""
    return allowable_text(part.limit_torque_nm) + unit + peak


def _uncertainty_line(rating: ModelRating) -> Iterator[str]:
    if not (found := rating.gauge_effect):
        return
    half, twice = map(allowable_text, (found.half_gauge_limit_nm, found.twice_gauge_limit_nm))
    half += " or far less" if rating.contact_place.heightwise == "undercut" else ""
    line = f"Contact limit {allowable_text(rating.contact_limit_nm)} N·m; "
    line += f"with half / twice the gauge, an estimated {half} / {twice}"
    if rating.numerical_uncertainty is not None:
        line += f"; numerical uncertainty about {max(rating.numerical_uncertainty, 0.01):.0%}"
    yield line


def _firmness_lines(rating: ModelRating) -> Iterator[str]:
    """Yield the lines that follow if there is room: the efficiency, and how firm the rating is."""
    if rating.life and not rating.life.required_cycles:
        yield from life_lines(rating)
    if found := rating.gearbox_efficiency:
        running, starting = found[:2], found[2:]
        mesh = " / ".join(f"{each.mesh_efficiency:.2f}" for each in running)
        whole, from_rest = (" / ".join(f"{each.efficiency:.2f}" for each in pair) for pair in (running, starting))
        given = "bearings and seals" if found[0].complete else "the losses given"
        yield f"Efficiency, opening / closing: mesh {mesh}; with {given} {whole}; at break-away {from_rest}"
    # The largest change comes first, and only that of each input is named.
    largest = {each.input: each for each in reversed(rating.sensitivities)}
    if rigid := largest.pop("deflection", None):
        most_um = max((line.mesh_deflection_um for line in rating.shaft_lines), default=None)
        size = f"of {significant_text(most_um, 2)} µm " if most_um else ""
        yield plain(
            f"The worm's deflection {size}is counted; held rigidly, the mesh would rate about {SAY.effect(rigid)}"
        )
    if all(facts.breakage_torque_nm for facts in rating.flanks):
        torques = (f"{allowable_text(facts.breakage_torque_nm or 0)} N·m {facts.flank}" for facts in rating.flanks)
        yield f"Breakage torque, calculated: {', '.join(torques)}"
    if moves := [each for each in rating.sensitivities if largest.get(each.input) is each][:3]:
        texts = (f"{in_sentence(SAY.varied(each))} {each.change:+.0%} → {SAY.effect(each)}" for each in moves)
        yield plain(f"Estimated change of the allowable torque: {', '.join(texts)}")
