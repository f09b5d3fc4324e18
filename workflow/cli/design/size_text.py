"""A sizing as text for the terminal."""

from collections.abc import Iterator, Sequence

from ....catalog.fields import in_sentence
from ...design.reserves import SizeStep, ToleranceCost
from ...design.sizing.service import Design, FamilyRow, Sizing
from ...design.sizing.shaft_proposal import ShaftProposal
from ...mechanics.spiroid.geometry.gear import Geometry
from ...mechanics.tolerances.tolerance import Tolerance
from ...presenting.tables import Table
from ...presenting.words import Words
from ...rounding import significant_text
from ..common.output import plain, print_paragraph, show_table
from ..common.rating_text import allowable_text, not_rated_line, percent_text, print_assumptions, print_checks

_WORDS = Words()
_DIMENSIONS = {
    "Wheel outer / inner diameter, mm": ("wheel_outer_diameter_mm", "wheel_inner_diameter_mm"),
    "Centre distance, mm": ("center_distance_mm",),
    "Axial module, mm": ("axial_module_mm",),
    "Teeth / starts": ("wheel_teeth", "worm_starts"),
    "Worm tip diameter, mm": ("worm_tip_diameter_mm",),
    "Addendum / dedendum": ("addendum_coefficient", "dedendum_coefficient"),
    "Right / left profile angle, °": ("right_profile_angle_deg", "left_profile_angle_deg"),
}


def print_sizing(result: Sizing, *, verbose: bool) -> None:
    geometry = result.design.geometry
    duty = f"{result.max_torque_nm:g} N·m (peak {result.peak_torque_nm:g}) at {geometry.ratio:.4g}:1"
    wheel = f"{geometry.wheel_outer_diameter_mm:g} mm"
    if result.blocked_by == "stock":
        print(f"NOTHING PASSES {duty} with a hob of the list. The nearest miss is a wheel of {wheel}.")
    elif result.blocked_by:
        print(f"NOTHING PASSES {duty}. Blocked by {cause_text(result.blocked_by)}, which allows a wheel of {wheel}.")
        needed = significant_text(result.estimated_needed_diameter_mm or 0)
        print(f"By estimate it takes a wheel of about {needed} mm. No file was written.")
    else:
        print(f"{result.designation}: a wheel of {wheel} passes every check for {duty}")
        limit = plain(in_sentence(_WORDS.unmet(result.rated_by or "")))
        print(f"Its rated torque is {allowable_text(result.rated_torque_nm or 0)} N·m, limited by {limit}.")
        print(not_rated_line(result.not_rated))
        if result.held_by:
            print(f"It is the smallest that {cause_text(result.held_by)} allows.")
        elif smaller := result.next_smaller:
            diameter, check = smaller.geometry.wheel_outer_diameter_mm, smaller.tightest_check.title
            print(f"With the same proportions, {diameter:g} mm fails. {check} is not met.")
        print(
            "\n".join(
                [*_gear_lines(result.design), *cost_lines(result.tolerance_costs), *diameter_lines(result.by_diameter)]
            )
        )
        print(f"Written to {result.path}" if result.path else "Give -o FILE.toml to keep it.")
    if result.model and (hob := result.model.gear.hob):
        settings = f"a centre distance of {hob.center_distance_mm:g} mm and a tilt of {hob.tilt_deg:g}°"
        print(f"Hob {hob.name} cuts it, at {settings}.")
    if not verbose:
        if not result.passed:
            print(f"Not met: {result.design.tightest_check.title}")
        print("This is the gear alone, on a rigid worm; --whole designs the gearbox. --verbose shows the details.")
        return
    columns = [_figures(design) for design in (result.design, *result.runners_up)]
    headings = ["", "Chosen" if result.passed else "Nearest miss", *["Runner-up"] * len(result.runners_up)]
    rows = [[title, *(column[title] for column in columns)] for title in columns[0]]
    show_table(Table(headings, rows, "l" + "r" * len(columns)))
    print("" if geometry.hob else "* toe / heel / root / tip\n")
    print_checks(result.checks)
    if result.shaft:
        _print_shaft(result.shaft)
    if len(result.family) > 1:
        show_table(family_table(result.family))
    print_assumptions(result.assumptions)


def _figures(design: Design) -> dict[str, str | None]:
    def slashed(owner: object, keys: Sequence[str]) -> str:
        return " / ".join(f"{getattr(owner, key):.7g}" for key in keys)

    figures: dict[str, str | None] = {title: slashed(design.geometry, keys) for title, keys in _DIMENSIONS.items()}
    if not design.geometry.hob:
        for flank, relief in (("Right", design.right_relief), ("Left", design.left_relief)):
            figures[f"{flank} relief*, µm"] = slashed(relief, ("toe_um", "heel_um", "root_um", "tip_um"))
        figures["Left undercut edge, µm"] = f"{design.left_relief.undercut_um:g}"
    margin = design.tightest_check.margin
    shown = f"{margin:+.1%}" if margin is not None and abs(margin) < 0.1 else percent_text(margin)
    return figures | {
        "Tightest check": design.tightest_check.title,
        "Its margin": shown,
        "Checked on the grid": design.grid,
    }


def cause_text(name: str) -> str:
    return "the range of sizes" if name == "size_range" else f"--{name.replace('_', '-')}"


def gear_line(gear: Geometry) -> str:
    return (
        f"Gear: centre distance {gear.center_distance_mm:g} mm, module {gear.axial_module_mm:g} mm, {gear.wheel_teeth} "
        f"teeth, {gear.worm_starts} start(s), worm ⌀{gear.worm_tip_diameter_mm:g} mm"
    )


def _gear_lines(design: Design) -> Iterator[str]:
    yield gear_line(design.geometry)
    if not design.geometry.hob:
        figures = _figures(design)
        right, left = figures["Right relief*, µm"], figures["Left relief*, µm"]
        yield f"Relief of toe / heel / root / tip, µm: right {right}; left {left}"


def tolerances_text(tolerances: Sequence[Tolerance | ToleranceCost]) -> str:
    def band(each: Tolerance | ToleranceCost) -> str:
        return f"±{each.high_um:g}" if each.low_um == -each.high_um else f"{each.low_um:g}..{each.high_um:g}"

    return ", ".join(f"{each.kind} {band(each)}" for each in tolerances)


def cost_lines(costs: Sequence[ToleranceCost]) -> Iterator[str]:
    """Say which tolerance costs most, and what halving it would gain."""
    for most in costs[:1]:
        gain = f"the flanks would carry about {percent_text(most.contact_gain)}"
        if most.gain < most.contact_gain - 0.01:
            gain += f", and the mesh {percent_text(most.gain)} until its roots govern"
        yield f"Costliest tolerance: {tolerances_text([most])} µm. With half of it {gain}."


def diameter_lines(steps: Sequence[SizeStep]) -> Iterator[str]:
    if steps:
        figures = (
            f"{each.wheel_outer_diameter_mm:g} → "
            + (
                f"≈{significant_text(each.rated_torque_nm, 2, down=True)}"
                if each.estimated
                else allowable_text(each.rated_torque_nm)
            )
            for each in steps
        )
        yield f"Rated torque by wheel, mm → N·m (≈ estimated): {', '.join(figures)}"


def family_table(family: Sequence[FamilyRow]) -> Table:
    rows = [
        [
            row.designation + " (new)" * row.new,
            *(_WORDS.number(row.max_torque_nm, 6), _WORDS.number(row.ratio, 4), _WORDS.exact(row.center_distance_mm)),
            *(_WORDS.exact(row.wheel_outer_diameter_mm), _WORDS.number(row.torque_density_nm_per_dm3)),
        ]
        for row in family
    ]
    headings = ["Beside the catalog", "Maximum N·m", "Ratio", "Centre distance mm", "Wheel mm", "N·m per dm³"]
    footnote = "The catalog's torques are declared ones; the last column is torque over the wheel's diameter cubed."
    return Table(headings, rows, "lrrrrr", footnote=footnote)


def _print_shaft(shaft: ShaftProposal) -> None:
    rows = [[step.name, f"{step.from_x_mm:g} to {step.to_x_mm:g}", f"{step.diameter_mm:g}", ""] for step in shaft.steps]
    for each in shaft.bearings:
        figures = (each.position_mm, each.bore_mm, (each.static_rating_n or 0) / 1000)
        rows.append([f"{each.name} ({each.kind.replace('_', ' ')})", *(f"{figure:g}" for figure in figures)])
    show_table(Table(["Proposed shaft", "x, mm", "Diameter mm", "Static rating needed, kN"], rows, "lrrr"))
    tilted = [f"{each.name} {each.allowable_tilt_mrad:g} mrad" for each in shaft.bearings if each.allowable_tilt_mrad]
    tightest = min(shaft.mesh_checks, key=lambda check: (check.passed, -1 if check.margin is None else check.margin))
    margin = "" if tightest.margin is None else f" {percent_text(tightest.margin)}"
    print_paragraph(
        f"The shaft {'passes' if shaft.shaft_passed else 'FAILS'}: its limit is "
        f"{allowable_text(shaft.shaft_limit_torque_nm)} N·m at the output, and it deflects by "
        f"{significant_text(shaft.deflection_um, 2)} µm in the mesh. On it the gear "
        f"{'passes' if shaft.mesh_passed else 'FAILS'}; tightest: {tightest.title}{margin}."
        + (f" These must allow more than the usual tilt of the shaft: {', '.join(tilted)}." if tilted else "")
    )
