"""The sentences and tables of a verification, for the terminal and the report."""

from typing import TYPE_CHECKING

from ..presenting.phrases import Phrases
from ..presenting.tables import Cell, Row, Table
from ..presenting.words import N_, Words
from .comparison import Comparison

if TYPE_CHECKING:
    from .service import Verification

FIGURES = {
    "torque": N_("Torque on a tooth"),
    "approach": N_("Approach"),
    "root_stress": N_("Root stress of the tooth"),
    "thread_root_stress": N_("Root stress of the thread"),
    "balance": N_("The elements' own torques against the load"),
}


def case_sentence(words: Words, result: "Verification") -> str:
    say = Phrases(words)
    return words.text(
        "{flank}, {errors}, {torque} N·m on the wheel, phase {phase:.3f}. This case allows {allowable} N·m.",
        flank=say.term(result.flank).capitalize(),
        errors=say.error_case(result.errors.name),
        torque=words.number(result.torque_nm, 5 if result.torque_nm != result.allowable_torque_nm else 3, down=True),
        phase=result.phase,
        allowable=words.number(result.allowable_torque_nm, down=True),
    )


def outcome_sentences(words: Words, comparison: Comparison) -> tuple[str, str]:
    """Say whether the two agree, and what follows from that."""
    if comparison.agrees:
        return words.text("The finite elements agree with the calculation."), words.text(
            "That confirms its elastic load sharing and root stresses in this case. It does not confirm w_p or its "
            "limit, and is no verdict on the gearbox."
        )
    return words.text("The finite elements do not agree with the calculation."), words.text(
        "Try a finer mesh. If the difference stays, do not rely on the rating of this case."
    )


def mesh_sentence(words: Words, result: "Verification") -> str:
    size, run = result.mesh, result.calculix
    meshed = words.text(
        "{wheel} bricks of 20 nodes in the wheel and {worm} in the worm, {size:.2f} mm long on the flanks; {nodes} "
        "nodes and {unknowns} unknowns.",
        wheel=size.wheel_bricks,
        worm=size.worm_bricks,
        size=size.brick_mm,
        nodes=size.nodes,
        unknowns=size.unknowns,
    )
    if run is None:
        return meshed
    return f"{meshed} " + words.text("CalculiX {version}; iterations: {iterations}, in {seconds:.0f} s.", **vars(run))


def comparison_tables(words: Words, comparison: Comparison) -> list[Table]:
    _, approach, teeth = words.text, comparison.approach_rad, comparison.teeth
    agreements: list[Row] = [
        [
            _(FIGURES[each.name]),
            words.localised(f"{100 * each.difference:+.1f}"),
            words.exact(100 * each.tolerance),
            Cell(_("within"), mark="pass") if each.met else Cell(_("outside"), mark="fail"),
        ]
        for each in comparison.agreements
    ]
    rows: list[Row] = []
    for title, pairs in (
        (_("Torque, N·m"), [each.torque_nm for each in teeth]),
        (_("Root stress of the tooth, MPa"), [each.root_stress_mpa for each in teeth]),
        (_("Root stress of the thread, MPa"), [each.thread_root_stress_mpa for each in teeth]),
    ):
        decimals = int(max(each.ours for each in pairs) < 100)
        rows += [
            [title, _("spiroid"), *(words.fixed(each.ours, decimals) for each in pairs)],
            ["", _("finite elements"), *(words.fixed(each.finite_elements, decimals) for each in pairs)],
        ]
        if len(rows) == 2:
            rows.append(
                ["", _("spiroid, as rated"), *(words.fixed(each.yielding_torque_nm, decimals) for each in teeth)]
            )
    footnote = _(
        "Both take the flanks as elastic; as rated, they yield. The approach is {ours:.3f} mrad by spiroid and "
        "{theirs:.3f} mrad by finite elements.",
        ours=1000 * approach.ours,
        theirs=1000 * approach.finite_elements,
    )
    numbers = [str(number + 1) for number in range(len(teeth))]
    return [
        Table(
            [_("Figure"), _("Difference, %"), _("Tolerance, %"), ""],
            agreements,
            "lrrl",
            _("Agreement"),
            _(
                "A difference is spiroid's figure less that of the finite elements, over their largest, at the worst "
                "tooth."
            ),
        ),
        Table(["", "", *numbers], rows, "ll" + "r" * len(teeth), _("Teeth from toe to heel"), footnote),
    ]
