"""Lower the largest of several utilisations over the unit cube, by linear programmes in a trust region.

The best design lies on a ridge where several limits are reached at once, and a search along the axes stalls there.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats

ROW_WEIGHT = 0.1  # so that the flank which does not govern is improved as well
EXCESS_WEIGHT = 3.0
MOVE_COST = 1e-3  # a variable that changes nothing stays where it is
PROBE_SHARE = 0.5  # of the radius: probes this long see past the noise of the grid
TRIAL_SHARES = (1.0, 0.4)
FAR_BELOW = 0.9


@dataclass(frozen=True, eq=False)
class Utilisations:
    by_flank: Floats  # one row for each flank; 1 is the limit
    excesses: tuple[float, ...] = (-1.0,)  # over each side condition, as a share of its limit

    @property
    def largest(self) -> float:
        return float(self.by_flank.max())

    @property
    def overload(self) -> float:
        """About the trial torque over the allowable one. Far below 1, utilisations fall too slowly to show it."""
        return self.largest * min(self.largest / FAR_BELOW, 1)

    @property
    def merit(self) -> float:
        """What the search lowers: the largest utilisation, with penalties for each flank's and for any excess."""
        by_rows = ROW_WEIGHT * float(self.by_flank.max(axis=1).sum())
        return self.largest + by_rows + EXCESS_WEIGHT * max(0, *self.excesses)


@dataclass(frozen=True, eq=False)
class Trial:
    point: Floats
    utilisations: Utilisations


Evaluate = Callable[[Sequence[Floats]], list[Utilisations | None]]  # a batch; None where no such gear can be made


def sobol_points(dimensions: int, count: int) -> list[Floats]:
    """Return the first `count` points of one fixed Sobol sequence in the unit cube."""
    from scipy.stats import qmc  # slow to import, as is linprog, and most ratings need neither

    points = qmc.Sobol(dimensions, rng=0).random_base2(max(count - 1, 0).bit_length())
    return list(points[:count])


def best_trial(points: Sequence[Floats], utilisations: Sequence[Utilisations | None]) -> Trial | None:
    """Return the point of the lowest merit with its utilisations; None if no point gives a gear."""
    trials = [Trial(point, found) for point, found in zip(points, utilisations, strict=True) if found]
    return min(trials, key=lambda trial: trial.utilisations.merit, default=None)


def improve(evaluate: Evaluate, point: Floats, radius: Floats, turn: int) -> tuple[Trial, float] | None:
    """Take one step from `point` within `radius`, where a radius of 0 fixes a variable.

    Return the best trial and the factor for the next radius; None if `point` gives no gear.
    Probes go up or down by `turn`, so that successive steps see both sides of a kink.
    """
    free = np.flatnonzero(radius > 0)
    offset = PROBE_SHARE * radius[free] * (-1) ** turn
    offset = np.where((point[free] + offset < 0) | (point[free] + offset > 1), -offset, offset)
    points = [point, *(point + step * (np.arange(point.size) == axis) for axis, step in zip(free, offset, strict=True))]
    utilisations = evaluate(points)
    here = utilisations[0]
    if here is None:
        return None
    probed = np.array([found is not None for found in utilisations[1:]])
    changes = np.stack([_flat(found or here) - _flat(here) for found in utilisations[1:]], axis=1)
    moves = []
    for share in TRIAL_SHARES:
        reach = share * radius[free] * probed
        move = np.zeros(point.size)
        move[free] = _best_move(
            here, changes / offset, np.minimum(reach, point[free]), np.minimum(reach, 1 - point[free])
        )
        moves.append(np.clip(point + move, 0, 1))
    best = best_trial([*points, *moves], [*utilisations, *evaluate(moves)])
    assert best
    return best, 1.0 if best.point is moves[0] else 0.5 if best.point is point else 0.7


def _flat(utilisations: Utilisations) -> Floats:
    return np.append(utilisations.by_flank, utilisations.excesses)


def _best_move(here: Utilisations, slopes: Floats, down: Floats, up: Floats) -> Floats:
    """Minimise the linearised merit. Unknowns: moves up, moves down, each row's largest, the excess, the largest."""
    from scipy.optimize import linprog

    count, (rows, columns) = slopes.shape[1], here.by_flank.shape
    bounded_by = np.eye(rows + 2)[[*np.repeat(np.arange(rows), columns), *[rows] * len(here.excesses)]]
    row_below_largest = np.hstack([np.zeros((rows, 2 * count)), np.eye(rows), np.tile([0, -1], (rows, 1))])
    solution = linprog(
        [*[MOVE_COST] * 2 * count, *[ROW_WEIGHT] * rows, EXCESS_WEIGHT, 1],
        A_ub=np.vstack([np.hstack([slopes, -slopes, -bounded_by]), row_below_largest]),
        b_ub=np.concatenate([-_flat(here), np.zeros(rows)]),
        bounds=[*((0, most) for most in (*up, *down)), *[(None, None)] * rows, (0, None), (None, None)],
    )
    return np.asarray(solution.x[:count] - solution.x[count : 2 * count])
