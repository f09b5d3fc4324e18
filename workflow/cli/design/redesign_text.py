"""The result of `optimize` or `hob` as text for the terminal."""

from pathlib import Path

from ...design.hob_choice import Candidate, HobChoice
from ...design.optimizing import Optimization
from ...design.tables import relief_table, settings_table, torque_table
from ...presenting.tables import Table
from ...presenting.words import Words
from ...rounding import significant_text
from ..common.output import print_paragraph, show_table
from ..common.rating_text import allowable_text, print_assumptions, print_checks, print_item
from ..rating.headline import VERDICT_WORDS, rated_lines, rated_text, verdict_lines
from .size_text import cost_lines


def print_optimization(result: Optimization, report: Path | None) -> None:
    before, after = result.before.rating, result.after.rating
    old, new = (allowable_text(rating.allowable_torque_nm) for rating in (before, after))
    print(
        f"{result.designation}: allowable torque {old} N·m before, {new} N·m after, "
        f"{result.gain:.2f} times, on the {result.grid} grid"
    )
    print(f"Verdict before: {VERDICT_WORDS[before.verdict]}")
    print("After: " + "\n".join([*rated_lines(after), *verdict_lines(after)]).removeprefix(f"{after.designation}: "))
    if result.model is None:
        print(
            f"FAILS the limit of {result.transmission_error_limit_um:g} µm on transmission error; no model is written."
        )
    elif result.capped_by_bending:
        print(f"Bending caps the gain: the contact limit alone changes {result.contact_gain:.2f} times.")
    for line in cost_lines(result.tolerance_costs):
        print(line)
    if written := [str(path) for path in (result.path, report) if path]:
        print(f"Written to {' and '.join(written)}")
    show_table(torque_table(Words(), result))
    show_table(relief_table(Words(), result))
    if after.checks:
        print("\nAfter")
        print_checks(after.checks)
    print_assumptions(result.assumptions)


MOST_LISTED = 8


def print_hob_choice(result: HobChoice, *, verbose: bool) -> None:
    usable = [each for each in result.candidates if not each.refused_because]
    refused = [each for each in result.candidates if each.refused_because]
    if result.hob and result.rating:
        _print_choice(result)
    else:
        print(f"{result.designation}: NO HOB that was tried can cut this gear. No file was written.")
    if len(usable) > 1 and usable[0].hob.name:
        _print_others(usable if verbose else usable[:MOST_LISTED], measured=result.misfit_um is not None)
    if refused and (refused[0].hob.name or not usable):
        print(f"\nRefused: {len(refused)}" + ("; --verbose says why." if usable and not verbose else ""))
    for each in refused if verbose or not usable else ():
        cause = str(each.refused_because).removeprefix("the hob cannot cut this gear: ")
        print_item(f"{each.hob.name or f'Ø{each.hob.pitch_diameter_mm:g}'}: {cause}")
    if verbose and result.rating:
        print()
        print_checks(result.rating.checks)
        print_assumptions(result.assumptions)


def _print_choice(result: HobChoice) -> None:
    assert result.hob and result.rating and result.free_relief_nm
    tool = f"hob {result.hob.name}" if result.hob.name else "this hob"
    allowable = allowable_text(result.rating.allowable_torque_nm)
    rated = rated_text(result.rating.rated_torque_nm or 0, result.rating.rated_margin)
    print(f"{result.designation}: with {tool} the allowable torque is {allowable} N·m; {rated}")
    print("\n".join([*list(rated_lines(result.rating))[1:], *verdict_lines(result.rating)]))
    if result.misfit_um is not None:
        print(f"These settings reproduce the measured flank within {result.misfit_um:.1f} µm.")
    share = "" if result.gain_share is None else f" The hob makes {max(result.gain_share, 0):.0%} of that gain."
    print_paragraph(
        f"With these errors, the model as it is now: {allowable_text(result.before_nm)} N·m. "
        f"With the free relief that `optimize` finds: {allowable_text(result.free_relief_nm)} N·m.{share}"
    )
    for line in cost_lines(result.tolerance_costs):
        print(line)
    show_table(settings_table(Words(), result))
    print(
        f"Written to {result.path}" if result.path else "Give -o FILE.toml to keep it, and --pdf for a setting sheet."
    )


def _print_others(candidates: list[Candidate], *, measured: bool) -> None:
    keys = ("axial_module_mm", "pitch_diameter_mm", "center_distance_mm", "tilt_deg")
    headings = ["Hob", "Module", "Diameter", "Centre distance", "Tilt", "Misses by, µm" if measured else "Roughly, N·m"]
    rows = [
        [
            each.hob.name,
            *(f"{getattr(each.hob, key):.7g}" for key in keys),
            significant_text(each.misfit_um or each.rough_torque_nm or 0, 2),
        ]
        for each in candidates
    ]
    show_table(Table(headings, rows, "lrrrrr"))
