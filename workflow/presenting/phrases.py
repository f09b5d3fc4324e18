"""The reader's names for the terms of a model and its rating, and the sentences that several faces say."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from ...catalog.fields import in_sentence
from ...catalog.records import FamilyRecord
from ...templates.notes import OF_SINGLE_PARTS
from ..assessment.findings.finding import Finding, Severity, shown
from .tables import UNKNOWN, Cell
from .words import N_, Words

if TYPE_CHECKING:  # They load the solver, which a document without a rating does not need.
    from ..assessment.checks import Check
    from ..assessment.models.results import ModelRating
    from ..assessment.part_checks import RatedPart
    from ..assessment.sensitivity import Sensitivity
    from ..mechanics.spiroid.loading.place import Place
    from .subject import Subject

PART_DIGITS = 3  # of the limit of a part's check
_TERMS = {
    "contact": N_("flank contact"),
    "bending": N_("root bending"),
    "right": N_("right flank"),
    "left": N_("left flank"),
    "worm": N_("Worm"),
    "wheel": N_("Wheel"),
    "settles": N_("settles below the limit"),
    "creeps": N_("creeps"),
    "over_at_once": N_("over the limit at once"),
    "crushed": N_("crushed"),
    "spiroid": N_("spiroid gear"),
    "planetary": N_("planetary stage"),
    "cylindrical": N_("cylindrical stage"),
    "ball": N_("ball stage"),
    "declared": N_("declared"),
    "calculated": N_("calculated"),
    "estimated": N_("estimated"),
    "measured": N_("measured"),
}
_VARIED = {
    "relief": N_("Depths of the relief"),
    "errors": N_("Production errors"),
    "deflection": N_("Deflection of the worm"),
}
_LENGTHWISE = {"toe": N_("toe"), "middle": N_("mid-length"), "heel": N_("heel")}
_HEIGHTWISE = {"root": N_("root"), "middle": N_("mid-height"), "tip": N_("tip"), "undercut": N_("undercut edge")}
_GEARBOXES = {
    None: N_("Spiroid gearbox"),
    "quarter-turn": N_("Quarter-turn spiroid gearbox"),
    "multi-turn": N_("Multi-turn spiroid gearbox"),
}
_DRIVES = {"motor": N_("motor-driven"), "manual": N_("hand-operated")}


@dataclass(frozen=True)
class Phrases:
    """Templates know this as `say`."""

    words: Words

    of_single_parts = OF_SINGLE_PARTS

    def term(self, key: str) -> str:
        return self.words.text(_TERMS[key])

    def name(self, subject: "Subject") -> str:
        return self.words.designation(subject.designation, subject.model.family)

    def gearbox(self, family: FamilyRecord | None) -> str:
        """Say what kind of gearbox a family holds."""
        parts = [self.words.text(_GEARBOXES[family.motion if family else None])]
        parts += [self.words.text(_DRIVES[family.drive])] if family and family.drive else []
        parts += [self.words.recorded(family.description)] if family and family.description else []
        return " · ".join(parts)

    def outcome(self, passed: bool | None, *, in_doubt: bool = False) -> Cell:
        """Word a check's result. One that is `in_doubt` does not fail: it is not met on inputs that are assumed."""
        if passed:
            return Cell(self.words.text("passes"), mark="pass")
        if in_doubt:
            return Cell(self.words.text("not met"), mark="strong")
        return Cell(self.words.text("not checked")) if passed is None else Cell(self.words.text("FAILS"), mark="fail")

    def check(self, check: "Check") -> str:
        return self.words.check(check.criterion, check.duty)

    def failed_checks(self, checks: Sequence["Check"], parts: Sequence["RatedPart"] = ()) -> str:
        failed = [in_sentence(self.check(check)) for check in checks if not check.passed]
        return "; ".join([*failed, *(self.words.part(part.name) for part in parts if part.passed is False)])

    def check_limit(self, check: "Check", digits: int = 4) -> str:
        """Round a check's limit, since one that follows from the breakage torque has more digits than it deserves."""
        return self.words.number(check.limit, digits)

    def check_value(self, check: "Check", limit_digits: int = 4) -> str:
        """Give a check's value to three digits, or to as many more as show on which side of its limit it is."""
        if check.value is None:
            return self.term("crushed")
        texts = (self.words.number(check.value, digits) for digits in range(3, 7))
        limit = self.check_limit(check, limit_digits)
        shown = next((text for text in texts if check.passed or text != limit), limit)
        if check.unit == "µm" and (check.passed or shown == self.words.number(check.value)):
            shown = self.words.fixed(check.value, 1)
        return f">{shown}" if check.settled is False else shown

    def varied(self, sensitivity: "Sensitivity") -> str:
        name = sensitivity.input
        return self.words.text(_VARIED[name]) if name in _VARIED else self.words.label(name)

    def effect(self, sensitivity: "Sensitivity") -> str:
        """Say how the allowable torque changes with the input that was varied."""
        change = sensitivity.torque_change
        return self.words.text("no mesh") if change == -1 else self.words.percent(change, signed=True)

    def uncertainty(self, rating: "ModelRating") -> str:
        """Say how far the grid and the gauge move the contact limit. It is empty on the coarse grid."""
        words, sentences = self.words, []
        if rating.numerical_uncertainty is not None:
            share = words.percent(max(rating.numerical_uncertainty, 0.01))
            sentences.append(
                words.text("The numerical uncertainty of the contact limit is about {share}.", share=share)
            )
        if found := rating.gauge_effect:
            sentences.append(
                words.text(
                    "The method's uncertainty includes the assumed gauge, the square of {gauge} mm over which w_p is "
                    "averaged: with half and with twice its side, the contact limit is an estimated {half} and "
                    "{twice} N·m.",
                    gauge=words.fixed(found.gauge_mm, 2),
                    half=words.number(found.half_gauge_limit_nm, down=True),
                    twice=words.number(found.twice_gauge_limit_nm, down=True),
                )
            )
            if rating.contact_place.heightwise == "undercut":
                sentences.append(words.text("At the edge of an undercut, as here, the first can be far too high."))
        return " ".join(sentences)

    def place(self, place: "Place | None") -> str:
        if place is None:
            return UNKNOWN
        along, up = self.words.text(_LENGTHWISE[place.lengthwise]), self.words.text(_HEIGHTWISE[place.heightwise])
        return f"{self.term(place.flank)}, {along}, {up}; {self.error_case(place.error_case)}"

    def place_of(self, check: "Check") -> str:
        """Say where a check found its value: in the mesh, along the worm, or under the load of one flank."""
        if check.place:
            return self.place(check.place)
        along = [] if check.x_mm is None else [f"x = {self.words.fixed(check.x_mm, 1)} {self.words.text('mm')}"]
        return ", ".join([self.term(check.flank), *along] if check.flank else along)

    def error_case(self, name: str) -> str:
        if name == "nominal":
            return self.words.text("no errors")
        return self.words.text("errors “{name}”", name=self.words.error_case(name))

    def fields(self, keys: list[str]) -> str:
        return ", ".join(in_sentence(self.words.label(key)) for key in keys)

    def why_not_rated(self, subject: "Subject") -> str:
        if missing := subject.model.record.gear.missing_geometry():
            return self.words.text("The gear data lack: {fields}.", fields=self.fields(missing))
        return self.words.text("Cause: {cause}.", cause=subject.not_rated_because)

    def information(self, rating: "ModelRating") -> Iterator[str]:
        """Yield the sentences on figures that are no part of the rating."""
        number, estimates = self.words.number, rating.estimates
        yield self.words.text(
            "Empirical estimates of the torque, N·m: Georgiev {georgiev}; Goldfarb {goldfarb}; Nelson {nelson}.",
            **{name.removesuffix("_nm"): number(torque_nm, 2) for name, torque_nm in vars(estimates).items()},
        )
        for level, torque_nm in (("max", rating.max_torque_nm), ("peak", rating.peak_torque_nm)):
            if pressures := [each for each in rating.hertz_pressures if each.level == level]:
                yield self.words.text(
                    "Hertz pressure under an even load at {torque} N·m: right flank {right}, left flank {left} MPa. "
                    "Sound gears exceed the guide value of {guide} MPa.",
                    torque=torque_nm,
                    guide=pressures[0].guide_mpa,
                    **{each.flank.value: number(each.pressure_mpa) for each in pressures},
                )
        if peaks := [check.fillet_stress_mpa for check in rating.checks if check.fillet_stress_mpa]:
            yield self.words.text(
                "The elastic peak of stress in a root fillet reaches {stress} MPa. It bears on fatigue, which is not "
                "rated.",
                stress=number(max(peaks), 2),
            )


SEVERITIES = {Severity.ERROR: N_("error"), Severity.WARNING: N_("warning"), Severity.INFO: N_("for information")}
_BEFORE_UNIT = re.compile(r"(?<=\d) (?=%|(?:N·m|Н·м|mm|мм|µm|мкм|kg|кг|MPa|МПа|s|с|сут)\b)")


@dataclass(frozen=True)
class FindingText:
    severity: str
    message: str
    fix: str


def finding_text(finding: Finding, lang: str = "en", words_class: type[Words] = Words) -> FindingText:
    words = words_class(lang, "audit")
    figures = {name: shown(figure, words.text, words.exact) for name, figure in finding.figures.items()}
    if "error_case" in figures:
        figures["error_case"] = words.recorded(figures["error_case"])
    if "cause" in figures:
        figures["cause"] = words.message(figures["cause"])
    message = _BEFORE_UNIT.sub("\xa0", words.text(finding.template, **figures))
    return FindingText(words.text(SEVERITIES[finding.severity]), message, words.text(finding.fix).replace("`", ""))
