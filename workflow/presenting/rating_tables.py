"""The tables of a rating or a check, for the terminal, the pages and the documents."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import compress
from typing import TYPE_CHECKING, cast

from .phrases import PART_DIGITS, Phrases
from .tables import Cell, Row, Table
from .words import Words

if TYPE_CHECKING:  # They load the solver, which a document without a rating does not need.
    from ..assessment.checks import Check
    from ..assessment.models.results import ModelCheck, ModelRating
    from ..assessment.part_checks import RatedPart
    from ..mechanics.cutting.flank_view import FlankView
    from ..mechanics.spiroid.rating.distribution import LoadDistribution


@dataclass(frozen=True)
class RatingTables:
    """Templates know this as `tabulate`. `in_full` adds the figures for which a page has no room, as for --verbose."""

    words: Words
    in_full: bool = False

    @property
    def say(self) -> Phrases:
        return Phrases(self.words)

    def checks(
        self, checks: Sequence["Check"], verdict: str | None = None, *, places: bool = False, conditions: bool = False
    ) -> Table:
        """Tabulate checks of the mesh, and if asked for, the condition of each and the place of its value."""
        _ = self.words.text
        headings = [_("Check"), _("Condition"), *self.check_headings(), _("Fillet peak, MPa"), _("Where")]
        rows: list[Row] = [
            [
                Cell(self.say.check(check), _(check.unit)),
                Cell("", formula=_condition(check)),
                *self.check_cells(check, verdict),
                self.words.number(check.fillet_stress_mpa, 2),
                self.say.place_of(check),
            ]
            for check in checks
        ]
        shown = [True, conditions, *[True] * 5, self.in_full, places]
        align = "".join(compress("llrrrrlru", shown))
        return Table([*compress(headings, shown)], [[*compress(row, shown)] for row in rows], align)

    def check_headings(self) -> list[str]:
        _ = self.words.text
        return [_("Torque, N·m"), _("Value"), _("Limit"), _("Margin"), _("Result")]

    def check_cells(self, check: "Check", verdict: str | None = None) -> list[Cell]:
        words, say = self.words, self.say
        carried = check.mesh_torque_nm and words.text("mesh {torque}", torque=words.number(check.mesh_torque_nm, 4))
        outcome = say.outcome(check.passed, in_doubt=verdict == "undecided")
        return [
            Cell(words.exact(check.torque_nm), remark=carried or ""),
            *map(Cell, (say.check_value(check), say.check_limit(check), words.percent(check.margin, signed=True))),
            replace(outcome, remark=say.term("creeps") if check.outcome == "creeps" else ""),
        ]

    def strength(self, result: "ModelCheck") -> Table:
        """Tabulate the checks of the mesh, then those not met with typical errors. A rating adds its uncertainty."""
        unmet = [check for check in result.typical_errors.checks if not check.passed] if result.typical_errors else []
        own, typical = (self.checks(checks, result.verdict) for checks in (result.checks, unmet))
        heading = [[self.words.text("Not met with typical errors")]] if unmet else []
        footnote = self.say.uncertainty(cast("ModelRating", result)) if hasattr(result, "gauge_effect") else ""
        return replace(own, rows=[*own.rows, *heading, *typical.rows], footnote=footnote)

    def typical_checks(self, result: "ModelCheck") -> Table:
        table = self.checks(
            result.typical_errors.checks if result.typical_errors else (), result.verdict, places=self.in_full
        )
        return replace(table, headings=[self.words.text("With typical errors"), *table.headings[1:]])

    def limits(self, rating: "ModelRating") -> Table:
        """Tabulate what limits the rated torque, and then the limits of the mesh."""
        _, say = self.words.text, self.say

        def row(name: Cell, torque_nm: float | None, where: str) -> Row:
            return [name, _figure(rating, self.words.number(torque_nm, down=True)), where]

        rated, later = Cell(_("Rated torque"), mark="strong", formula="T_r"), Cell(_("Next limit on it"))
        contact = Cell(
            _("Contact limit"), remark=_("w_p {limit} µm", limit=rating.wp_limit_um) * self.in_full, formula="T_H"
        )
        root = f"{say.term(rating.bending_place.member)}: {say.place(rating.bending_place)}"
        rows = [
            *(
                row(later if rank else rated, each.torque_nm, self.words.note(each.reason))
                for rank, each in enumerate(rating.torque_limits)
            ),
            row(contact, rating.contact_limit_nm, say.place(rating.contact_place)),
            row(Cell(_("Bending limit"), formula="T_F"), rating.bending_limit_nm, root),
            row(Cell(_("Allowable torque"), formula="T_a"), rating.allowable_torque_nm, say.term(rating.governed_by)),
        ]
        if typical := rating.typical_errors:
            rows.append(row(Cell(_("With typical errors")), typical.allowable_torque_nm, say.place(typical.place)))
        for flank in (each for each in rating.flanks if each.breakage_torque_nm):
            where = f"{say.term(flank.breakage_member or 'wheel')}: {say.term(flank.flank)}"
            rows.append(row(Cell(_("Breakage torque"), formula="T_B"), flank.breakage_torque_nm, where))
        return Table([_("Limiting torque"), _("N·m"), _("Where")], rows, "lr", footnote=say.uncertainty(rating))

    def sensitivities(self, rating: "ModelRating") -> Table:
        _, say = self.words.text, self.say
        rows: list[Row] = [
            [say.varied(each), self.words.percent(each.change, signed=True), Cell(say.effect(each), basis="estimated")]
            for each in rating.sensitivities
        ]
        return Table([_("Input varied"), _("Change"), _("Change of the allowable torque")], rows, "lrr")

    def flanks(self, rating: "ModelRating") -> Table:
        words, _, flanks, meshes = self.words, self.words.text, rating.flanks, rating.efficiency
        rows = {
            Cell(_("Contact ratio")): [words.fixed(each.contact_ratio, 1) for each in flanks],
            Cell(_("Undercut share")): [words.percent(each.undercut_share) for each in flanks],
            Cell(_("Breakage torque"), _("N·m")): [words.number(each.breakage_torque_nm, down=True) for each in flanks],
            Cell(_("Tooth length"), _("mm")): [words.fixed(each.tooth_length_mm, 1) for each in flanks],
        }
        if self.in_full:
            driving = _("Input torque for {torque} N·m", torque=words.number(meshes[0].output_torque_nm, 4))
            rows[Cell(_("Efficiency of the mesh"))] = [words.fixed(each.efficiency, 2) for each in meshes]
            rows[Cell(_("Mechanical advantage"))] = [words.number(each.mechanical_advantage) for each in meshes]
            rows[Cell(driving, _("N·m"))] = [words.number(each.input_torque_nm) for each in meshes]
            rows[Cell(_("Self-locking"))] = [_("yes") if each.self_locking else _("no") for each in meshes]
        return _figures(rating, [_("Wheel flank"), _("Right"), _("Left")], rows.items())

    def relief(self, view: "FlankView", key: str = "relief_um") -> Table:
        """Tabulate a flank's relief at every fifth column and third row of its points, with the tip on top."""
        _, fixed, radii_mm = self.words.text, self.words.fixed, view.grid("radius_mm")[::5, 0]
        names = (_("tip").capitalize(), "", "", "", _("root").capitalize())
        rows = [
            [name, *(fixed(um, 1) for um in row)] for name, row in zip(names, view.grid(key)[::5, ::-3].T, strict=True)
        ]
        return Table([_("Radius, mm"), *(fixed(mm, 1) for mm in radii_mm)], rows, "l" + "r" * len(radii_mm))

    def load_sharing(self, flanks: Sequence["LoadDistribution"], subject: str) -> Table:
        """Tabulate how each flank shares one torque. `subject` heads the first column."""
        words, _ = self.words, self.words.text

        def column(flank: "LoadDistribution") -> dict[Cell, str]:
            run = flank.run_in
            growing = ">" if run and not run.settled else ""
            wp = _("w_p after run-in") if run else _("w_p in one pass")
            return {
                Cell(_("Contact ratio")): words.fixed(flank.geometry.contact_ratio, 1),
                Cell(_("Undercut share")): words.percent(flank.geometry.undercut_share),
                Cell(_("Largest torque on a tooth"), _("N·m")): words.number(flank.max_patch_torque_nm),
                Cell(_("Load concentration")): words.fixed(flank.load_concentration, 2),
                Cell(_("Largest pressure"), _("MPa")): words.number(flank.max_pressure_mpa),
                Cell(wp, _("µm")): growing + words.fixed(flank.max_wp_um, 1),
                Cell(_("Contact pattern, new")): words.percent(flank.pattern_share),
                **({Cell(_("Contact pattern, run in")): words.percent(run.pattern_share_after)} if run else {}),
            }

        columns = [column(flank) for flank in flanks]
        sides = [_("Right") if each.flank == "right" else _("Left") for each in flanks]
        return Table([subject, *sides], [[name, *(each[name] for each in columns)] for name in columns[0]], "lrr")

    def forces(self, result: "ModelCheck") -> Table:
        """Tabulate the mean forces on the worm, the wheel and each bearing, as right flank / left flank."""
        words, _, (right, left) = self.words, self.words.text, result.forces

        def both(*values: float) -> str:
            return " / ".join(map(words.number, values))

        def of_mesh(*keys: str) -> list[str]:
            return [both(getattr(right, key), getattr(left, key)) for key in keys]

        worm = of_mesh("worm_radial_force_n", "worm_axial_force_n", "worm_torque_nm")
        wheel = of_mesh("wheel_radial_force_n", "wheel_axial_force_n", "wheel_tilting_moment_nm")
        rows = [
            (_("Worm, and the torque on it"), worm),
            (_("Wheel, and its tilting moment at the worm's height"), wheel),
        ]
        half = len(result.reactions) // 2  # those of the right flank come first
        for pair in zip(result.reactions[:half], result.reactions[half:], strict=True):
            loads = (
                [round(getattr(each, key)) for each in pair] for key in ("radial_n", "axial_n", "tilting_moment_nm")
            )
            rows.append((pair[0].name, [both(*load) if max(load) else "" for load in loads]))
        title = _(
            "Mean forces at {torque} N·m, with a friction of {friction}",
            torque=words.number(right.torque_nm, 4),
            friction=right.friction,
        )
        footnote = _(
            "Right flank / left flank. The load is centred {right} / {left} mm along the worm from the point nearest "
            "to the wheel's axis.",
            right=words.fixed(right.x_mm),
            left=words.fixed(left.x_mm),
        )
        if self.in_full and result.shaft_lines:
            deflections = " / ".join(words.fixed(line.mesh_deflection_um) for line in result.shaft_lines)
            footnote += " " + _("The worm deflects by {deflections} µm in the mesh.", deflections=deflections)
        table = _figures(result, [title, _("Radial, N"), _("Axial, N"), _("Moment, N·m")], rows)
        return replace(table, footnote=footnote)

    def losses(self, result: "ModelCheck") -> Table:
        """Tabulate the efficiency and where the power goes, as opening / closing."""
        words, _, found = self.words, self.words.text, result.gearbox_efficiency
        if not found:
            return Table([], [])
        figures = {
            Cell(_("Efficiency of the mesh")): [words.fixed(each.mesh_efficiency, 2) for each in found],
            Cell(_("Efficiency with bearings and seals")): [words.fixed(each.efficiency, 2) for each in found],
            Cell(_("Torque into the worm"), _("N·m")): [words.fixed(each.input_torque_nm, 1) for each in found],
        }
        if self.in_full:
            figures[Cell(_("Torque of the mesh on the wheel"), _("N·m"))] = [
                words.number(each.mesh_torque_nm) for each in found
            ]
            figures[Cell(_("Friction in the mesh"))] = [words.exact(each.mesh_friction) for each in found]
        rows = list(figures.items())
        for losses in zip(*(each.losses for each in found), strict=True):
            name = (
                _("the mesh")
                if losses[0].kind == "mesh"
                else _("stem thrust")
                if losses[0].kind == "thrust"
                else losses[0].name
            )
            rows.append(
                (Cell(f"{_('Power lost')}: {name}", "%"), [words.fixed(100 * loss.share, 1) for loss in losses])
            )
        title = _("Losses at {torque} N·m, opening / closing", torque=words.number(found[0].output_torque_nm, 4))
        paired = ((name, [" / ".join(texts[:2]), " / ".join(texts[2:])]) for name, texts in rows)
        return _figures(result, [title, _("Running"), _("At break-away")], paired)

    def parts(self, result: "ModelCheck") -> Table:
        """Tabulate each part's limit and its checks, with a column for each declared torque."""
        _ = self.words.text
        torques_nm = {check.duty: check.torque_nm for part in result.parts for check in part.checks}
        headings = [_("Part"), _("Limit, N·m"), _("Check")]
        if torques_nm:
            headings += [_("At {torque} N·m", torque=torque_nm) for torque_nm in torques_nm.values()]
            headings += [_("Limit"), _("Margin"), _("Result"), *[_("Where")] * self.in_full]
        rows = (row for part in result.parts for row in self._part_rows(result, part, list(torques_nm)))
        return Table(
            headings, [[*row, *[""] * (len(headings) - len(row))] for row in rows], "lrl" + "r" * (len(torques_nm) + 2)
        )

    def _part_rows(self, result: "ModelCheck", part: "RatedPart", duties: Sequence[str]) -> Iterator[Row]:
        words, say = self.words, self.say
        name = Cell(words.part(part.name), mark="strong" if part.name == result.weakest_part else None)
        lead: Row = [name, _figure(result, words.number(part.limit_torque_nm, down=True))]
        if not part.checks:
            unrated = words.text("not rated") if part.kind == "input_stage" else None
            yield [*lead, words.text(part.governed_by.label) if part.governed_by else unrated]
        for criterion in dict.fromkeys(check.criterion for check in part.checks):
            own: dict[str, Check] = {check.duty: check for check in part.checks if check.criterion is criterion}
            worst = max(own.values(), key=lambda check: check.torque_nm)
            along = "" if worst.x_mm is None or self.in_full else f" (x = {words.fixed(worst.x_mm)})"
            passed = False if any(check.passed is False for check in own.values()) else worst.passed
            yield [
                *lead,
                Cell(words.text(criterion.label) + along, words.text(worst.unit)),
                *(self._part_value(own[duty], own[duty] is worst) if duty in own else "" for duty in duties),
                say.check_limit(worst, PART_DIGITS),
                words.percent(worst.margin, signed=True),
                say.outcome(passed, in_doubt=worst.passed is False and bool(part.missing_input)),
                *[" / ".join(dict.fromkeys(map(say.place_of, own.values())))] * self.in_full,
            ]
            # The input stage has a second limit, for the peak.
            lead = [
                "",
                _figure(
                    result, words.number(part.peak_limit_torque_nm, down=True) if part.peak_limit_torque_nm else ""
                ),
            ]

    def _part_value(self, check: "Check", has_margin_column: bool) -> Cell:
        margin = self.words.percent(check.margin, signed=True) if self.in_full and not has_margin_column else ""
        return Cell(self.say.check_value(check, PART_DIGITS), remark=margin)


def _condition(check: "Check") -> str:
    return "σ_F ≤ [σ_F]" if check.criterion.is_bending else "wₚ ≤ [wₚ]" if check.is_contact else "δ ≤ [δ]"


def _figure(result: "ModelCheck", text: str) -> Cell:
    """Mark a figure as calculated or, if the result rests on guessed geometry, as estimated."""
    return Cell(text, basis="estimated" if getattr(result, "estimated", False) else "calculated")


def _figures(result: "ModelCheck", headings: list[str], rows: Iterable[tuple[Cell | str, list[str]]]) -> Table:
    """Make a table in which each row has a name and then figures of the result."""
    marked = [[name, *(_figure(result, text) for text in texts)] for name, texts in rows]
    return Table(headings, marked, "l".ljust(len(headings), "r"))
