"""Verdicts for many valves from few assessments.

An assessment takes seconds, so one that passed at higher torques stands for a valve, and a check that failed at lower
torques rules it out. The stored rating and its rated torque are the first such evidence. What nothing settles is a
doubt, and never a pass.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from ....templates.messages import Note, note
from ...assessment.cautions import ON_HALF_GAUGE, ON_TWICE_GAUGE
from ...assessment.checks import Check
from ...assessment.verdict import Verdict
from ...mechanics.spiroid.rating.duty import DutyLevel
from ...rounding import significant
from ...running.ratings.rate import RatedModel
from ..candidate import Checked, checked, failure, solved_checks

Load = tuple[float, float | None]  # the required torque and peak

# Each solution refines its own cells, so w_p may wobble by a few per cent where the torques hardly differ.
TORQUE_BAND, CLEAR_MARGIN = 0.03, 0.10
NEAR_SHARE = 0.8  # of a solved torque, below which a warning that its check is close says nothing of the valve
_OF_THE_LOAD = ("bending_near_limit", "breakage_near_limit", "check_not_converged", *ON_HALF_GAUGE, *ON_TWICE_GAUGE)
_OF_A_RATING = ("no_max_torque", "peak_below_max", "crushed_before_bending", "cliff", "cliff_no_mesh")


class SolvedChecks:
    """Of one model."""

    def __init__(self, rated: RatedModel) -> None:
        self._rated, rating = rated, rated.rating
        self._band = TORQUE_BAND + (rating.numerical_uncertainty or 0)
        self._solved: dict[Load, Checked] = {}
        self._stored: dict[Load, Checked] = {}
        if rating.rated_torque_nm:
            of_a_failure = ("fails_on_assumed_relief", *ON_TWICE_GAUGE)
            general = tuple(each for each in rating.warnings if each.key not in (*_OF_A_RATING, *of_a_failure))
            self._stored[rating.rated_torque_nm, rating.rated_peak_torque_nm] = Checked(Verdict.PASSES, (), general)
        if declared_nm := rating.max_torque_nm or rating.peak_torque_nm:
            own = checked(rating)
            own = replace(own, warnings=tuple(each for each in own.warnings if each.key not in _OF_A_RATING))
            self._stored[declared_nm, rating.peak_torque_nm] = own

    @property
    def solved_count(self) -> int:
        return len(self._solved)

    def solve(self, load: Load) -> Checked:
        if load not in self._solved:
            self._solved[load] = solved_checks(self._rated, *load)
        return self._solved[load]

    def _solutions(self) -> list[tuple[Load, Checked]]:
        """The lightest first, since its figures are nearest to the valve's."""
        return sorted((self._stored | self._solved).items(), key=lambda each: (each[0][0], each[0][1] or 0))

    def settle(self, load: Load) -> Checked | None:
        """None if nothing shows whether the checks are met at this load."""
        solutions = self._solutions()
        if load in dict(solutions):
            return dict(solutions)[load]
        if failed := next(self._failures(load), None):
            return Checked(reasons=(failed,))
        covering = [(at, found) for at, found in solutions if not found.reasons and self._covers(at, found, load)]
        if not covering:
            return None
        at, found = min(covering, key=lambda each: (each[1].verdict is not Verdict.PASSES, not each[1].checks))
        is_near = load[0] > NEAR_SHARE * at[0] or (load[1] or 0) > NEAR_SHARE * (at[1] or at[0])
        warnings = [each for each in found.warnings if is_near or each.key not in _OF_THE_LOAD]
        if found.verdict is not Verdict.PASSES and not self._cannot_pass(load):
            warnings.append(note("not_shown_to_pass"))
        checks = tuple(check for check in found.checks if load[1] or check.duty is DutyLevel.MAX)
        return replace(found, checks=checks, warnings=tuple(warnings))

    def _failures(self, load: Load) -> Iterator[Note]:
        rating, (torque_nm, peak_nm) = self._rated.rating, load
        for at, found in self._solutions():
            yield from (failure(check) for check in found.checks if not check.passed and _repeats(check, at, load))
        if torque_nm > rating.allowable_torque_nm * (1 + self._band):
            yield note("above_allowable", allowable_nm=rating.allowable_torque_nm, required_nm=torque_nm)
        for part in rating.parts:
            demands = ((peak_nm, part.peak_limit_torque_nm or part.limit_torque_nm), (torque_nm, part.limit_torque_nm))
            for required_nm, limit_nm in demands:
                if required_nm and limit_nm is not None and required_nm > limit_nm * (1 + self._band):
                    shown_nm = significant(limit_nm, down=True)
                    yield note("part_too_weak", part=part.name, limit_nm=shown_nm, required_nm=required_nm)

    def _covers(self, at: Load, found: Checked, load: Load) -> bool:
        """Whether what held at the one load holds at the other, in spite of the wobble."""
        for level, torque_nm, solved_nm in zip(DutyLevel, load, at, strict=True):
            margins = [check.margin for check in found.checks if check.is_contact and check.duty is level]
            is_clear = margins and (margins[0] is None or margins[0] >= CLEAR_MARGIN)
            is_same = load[0] == at[0] and torque_nm == solved_nm
            if torque_nm and torque_nm > (solved_nm or 0) * (1 if is_clear or is_same else 1 - self._band):
                return False
        return True

    def _cannot_pass(self, load: Load) -> bool:
        rating = self._rated.rating
        above_nm = (
            (1 + self._band) * (rating.rated_torque_nm or 0),
            (1 + self._band) * (rating.rated_peak_torque_nm or 0),
        )
        lower = [at for at, found in self._solutions() if found.verdict is not Verdict.PASSES]
        is_of_max = (rating.rated_by or "").endswith("_max")
        return any(
            load[0] >= torque_nm and (load[1] or 0) >= (peak_nm or 0)
            for torque_nm, peak_nm in ((above_nm[0], None if is_of_max else above_nm[1]), *lower)
        )

    def best_probe(self, doubts: Sequence[Load]) -> Load:
        """A load that covers many doubts if it passes: all of them at first, then the lighter half of the rest."""
        failed_nm = [at[1] for at, found in self._solutions() if at[1] and found.verdict is not Verdict.PASSES]
        sure_nm = self._rated.rating.allowable_torque_nm * (1 - self._band)
        hopeful = sorted(
            (
                load
                for load in doubts
                if load[1] and load[1] < min(failed_nm, default=float("inf")) and load[0] <= sure_nm
            ),
            key=lambda load: load[1] or 0,
        )
        probe = _envelope(hopeful[: len(hopeful) // 2 + 1] if failed_nm else hopeful) if hopeful else None
        return probe if probe and probe not in self._solved else heaviest(doubts)


def heaviest(loads: Iterable[Load]) -> Load:
    return max(loads, key=lambda load: (load[0], load[1] or 0))


def _repeats(check: Check, at: Load, load: Load) -> bool:
    """Whether a check that failed at the one load fails at the other too."""
    torque_nm = load[0] if check.duty is DutyLevel.MAX else load[1] or 0
    runs_as_hard = load[0] >= at[0] or not check.is_contact
    return not check.criterion.depends_on_torque or (runs_as_hard and torque_nm >= check.torque_nm)


def _envelope(loads: Iterable[Load]) -> Load:
    torques_nm, peaks_nm = zip(*loads, strict=True)
    return max(torques_nm), max(peaks_nm)
