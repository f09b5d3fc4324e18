"""One gearbox that the search tries: its gear, hob and parts, and how near each of them is to its limits."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import lru_cache

import numpy as np

from ...assessment.criteria import Criterion
from ...assessment.gearbox import Gearbox
from ...assessment.part_checks import RatedPart
from ...assessment.task import RatingInputs
from ...mechanics.arrays import Floats
from ...mechanics.cutting.fitting import DECIMALS, GROUND, HobVariables, at_the_worms_pole, fitted_hob, sloping_targets
from ...mechanics.cutting.hob_search import DESIGN_DIAMETER_SHARES, cut_excesses
from ...mechanics.design.minimax import Utilisations
from ...mechanics.design.screening import CONTACT_UTILISATIONS, CRUSHED_UTILISATION, WP_GROWTH, case_utilisations
from ...mechanics.design.sizing.space import SHAPE, SizeSpace, tip_excess, with_clear_fillets
from ...mechanics.errors import MechanicsError
from ...mechanics.parts.model import SHAFT_NAME, Bolts, Key, Parts, Spline
from ...mechanics.parts.mounting import worm_shaft
from ...mechanics.solids.interference import ThreadStart, thread_start
from ...mechanics.spiroid.geometry.feasibility import UNDERCUT_BELOW_SHARE, require_feasible, require_meshing
from ...mechanics.spiroid.geometry.gear import Flank, Gear, Geometry, Hob, Member
from ...mechanics.spiroid.geometry.hob_limits import require_hob
from ...mechanics.spiroid.geometry.hobbing import added_backlash_mm
from ...mechanics.spiroid.geometry.outline import outline
from ...mechanics.spiroid.loading.loads import Loading
from ...mechanics.spiroid.loading.phases import phases_to_solve
from ...mechanics.spiroid.loading.refinement import CRITICAL_SHARE
from ...mechanics.spiroid.loading.settings import Grid, Settings
from ...mechanics.spiroid.rating.assumptions import VALIDATED_RANGE
from ...mechanics.spiroid.rating.duty import Duty
from ...mechanics.spiroid.rating.load_case import LoadCase
from ...mechanics.threads import side_by_side
from ...mechanics.tolerances.bands import ErrorBands
from ..sizing.request import HUB_WALL_PER_BORE
from ..sizing.shaft_proposal import INNER, OUTER, THRUST
from .joints import cover_bolts, hub_joint, torque_held_nm
from .supports import UPPER_RING, ChosenBearing, NoBearing, capacity_n, hub_room_mm, most_inner_n, supported

# After the shape, a point has these coordinates of the hob. The rest of the hob is fitted to the four slopes.
HOB_RANGES = np.array(
    [
        DESIGN_DIAMETER_SHARES,  # its pitch diameter, over the worm's
        (-0.04, 0.1),  # its tilt, as the clearance in modules that this takes at the toe
        *[(-0.04, 0.04)] * 4,  # the relief of the heel and of the tip of each flank, in modules
    ]
)
FIRST_HOB = (0.2, 0.4, 0.5, 0.5, 0.5, 0.5)  # A thin, tilted hob crowns the flanks, and undercuts them less.
SPARE_EXCESS = 0.01  # Each side condition aims further than this inside its limit.
WORM_FITS = 3
CORRECTION_RANGE = (0.5, 3.0)
THREAD_SPARE_MODULES = 0.3  # by which the thread begins before the contact, at the least
INPUT = "input"  # among the loads: the torque on the worm's input, in N·m
# The checks of the parts that only a larger gear can meet. Any other part is chosen for its load.
PART_LIMITS = (
    (SHAFT_NAME, Criterion.STRESS),
    (INNER, Criterion.TILT),
    (OUTER, Criterion.TILT),
    (UPPER_RING, None),
)


@dataclass(frozen=True)
class Brief:
    """What all the trials of one search share."""

    space: SizeSpace
    duty: Duty
    thrust_n: float = 0.0
    bore_mm: float | None = None  # None: the largest that the hub has room for
    flange_bolts: Bolts | None = None
    bearings: tuple[ChosenBearing, ...] = ()
    hob: Hob | None = None  # of the stock; the space has its module and angles

    def bands(self, outer_mm: float) -> ErrorBands:
        """Return the tolerances of this wheel. They hold no facets, so neither does the search."""
        return ErrorBands(self.space.bands(outer_mm).tolerances)


@dataclass(frozen=True)
class Trial:
    """With `loads`, it has the figures of a drawing, and parts that are chosen for those loads."""

    outer_mm: float
    point: tuple[float, ...]
    loads: Mapping[str, float] = field(default_factory=dict)

    def at(self, outer_mm: float) -> "Trial":
        """Return the trial with another wheel, on whose arm the same torque makes other forces."""
        loads = {name: load * (1 if name == INPUT else self.outer_mm / outer_mm) for name, load in self.loads.items()}
        return Trial(outer_mm, self.point, loads)


@dataclass(frozen=True)
class Built:
    gear: Gear
    parts: Parts
    bore_mm: float
    thread: ThreadStart


@dataclass(frozen=True)
class Loaded:
    utilisations: Utilisations  # of each flank: a row for w_p, and one for the parts and the roots
    loads: dict[str, float]  # on each bearing, in N, and on the input


def built(brief: Brief, trial: Trial) -> Built:
    """Return the trial's gearbox, or refuse one that cannot be made."""
    material, geometry = brief.space.material, _hobbed(brief, trial)
    require_meshing(geometry)
    thread = thread_start(Gear(geometry, material, material))
    parts = supported(geometry, thread.x_mm, brief.thrust_n, trial.loads, brief.bearings)
    bore_mm = brief.bore_mm or math.floor(hub_room_mm(geometry) / (1 + 2 * HUB_WALL_PER_BORE))
    end = parts.shaft[-1]
    joints = (
        hub_joint(Member.WORM, end.diameter_mm, trial.loads.get(INPUT, math.inf), end.name),
        hub_joint(Member.WHEEL, bore_mm, brief.duty.peak_torque_nm or 0),
    )
    bolts = (cover_bolts(trial.loads[THRUST]), brief.flange_bolts) if trial.loads else ()
    parts = replace(
        parts,
        keys=tuple(each for each in joints if isinstance(each, Key)),
        splines=tuple(each for each in joints if isinstance(each, Spline)),
        bolts=tuple(filter(None, bolts)),
        thrust_n=brief.thrust_n,
    )
    gear = Gear(geometry, material, material, shaft=worm_shaft(parts, geometry, material))
    return Built(gear, parts, bore_mm, thread)


def loaded(brief: Brief, trial: Trial, grid: Grid | None) -> Loaded | str:
    """Load each flank with the worst errors. If no such gearbox can be made, return the cause.

    Without a `grid` this is a screening, on coarse cells. With one, w_p is refined as in the checks.
    """
    try:
        return _loaded(brief, trial, grid)
    except (MechanicsError, NoBearing) as error:
        return str(error)


def _loaded(brief: Brief, trial: Trial, grid: Grid | None) -> Loaded:
    made, bands = built(brief, trial), brief.bands(trial.outer_mm)
    nearest = errors = bands.nearest
    if grid and len(nearest) < len(bands.worst):
        errors += tuple(
            replace(each, name="farthest", wheel_axial_um=bands.worst[-1].wheel_axial_um) for each in nearest
        )
    gear, geometry = made.gear, made.gear.geometry
    require_feasible(gear, *errors)
    inputs = RatingInputs(gear, (), brief.duty, Settings(grid or Grid.COARSE), parts=made.parts)
    capacities = {each.name: capacity_n(each) for each in made.parts.bearings}

    def of_flank(flank: Flank) -> tuple[Floats, tuple[RatedPart, ...]]:
        # A hob leaves the corners unrelieved. Their w_p would jump with the few phases of the coarse grid.
        phases = () if grid else phases_to_solve(gear, flank, Settings(Grid.FINE))
        own = [Loading(gear, flank, each, inputs.settings, phases=phases) for each in errors]
        # Until the parts are chosen, their loads are taken at the two limits of the lead alone.
        gearbox = Gearbox(inputs, cases=[LoadCase(each) for each in (own if grid or trial.loads else own[:2])])
        carried, rated = gearbox.carried(brief.duty)[flank], gearbox.rated_parts(gearbox.cases, brief.duty)
        limits = [_utilisation(rated, name, criterion) for name, criterion in PART_LIMITS]
        # Without a list, the inner bearing is made to suit its load, up to what its seat can hold.
        limits.append(
            _utilisation(rated, INNER) * (1 if brief.bearings else capacities[INNER] / most_inner_n(geometry))
        )
        mesh = np.array([case_utilisations(each, carried, 1.0, refined=True) for each in own])
        contact, bending = np.hsplit(
            mesh.reshape(-1, len(nearest), mesh.shape[1]).max(axis=0), [2 * CONTACT_UTILISATIONS]
        )
        # w_p has a row of its own, so that the search keeps it low even where something else governs. The row holds
        # shares of the limit, since w_p at an unrelieved edge grows no faster than the torque.
        return np.array(
            [1 + WP_GROWTH * (contact.ravel() - 1), np.resize(np.append(limits, bending), contact.size)]
        ), rated

    rows, rated = zip(*side_by_side(of_flank, Flank), strict=True)
    joints: list[Key | Spline] = [*made.parts.keys, *made.parts.splines]
    driven = next(each for each in joints if each.member is Member.WORM)
    loads = {name: most * max(_utilisation(each, name) for each in rated) for name, most in capacities.items()}
    loads[INPUT] = torque_held_nm(driven) * max(_utilisation(each, driven.name) for each in rated)
    return Loaded(Utilisations(np.minimum(np.vstack(rows), CRUSHED_UTILISATION), tuple(_excesses(made))), loads)


def corrections(real: Utilisations, rough: Utilisations) -> Floats:
    """Return the factors that bring a screening to the real figures. Those of w_p go case by case."""
    real_rows, rough_rows = (each.by_flank.copy() for each in (real, rough))
    for rows in (real_rows, rough_rows):
        # A zone that yields on one grid alone would have any factor.
        deepest = rows[::2].reshape(len(Flank), -1, CONTACT_UTILISATIONS)[..., :-1].max(axis=2)
        rows[::2] = np.repeat(deepest, CONTACT_UTILISATIONS, axis=1)
    return np.asarray(np.clip((real_rows + 0.02) / (rough_rows + 0.02), *CORRECTION_RANGE))


def corrected(found: Loaded, factors: Floats | float) -> Loaded:
    """Return the corrected screening. Each row gains a constant, below which a lower figure is worth nothing."""
    by_flank = np.pad(factors * found.utilisations.by_flank, [(0, 0), (0, 1)], constant_values=CRITICAL_SHARE)
    return replace(found, utilisations=replace(found.utilisations, by_flank=by_flank))


def _excesses(made: Built) -> Iterator[float]:
    """Yield how far the gear is past each condition that no size would cure. Each is about a share of its limit."""
    geometry, module_mm = made.gear.geometry, made.gear.geometry.axial_module_mm
    yield from cut_excesses(added_backlash_mm(geometry), made.thread.depth_um, module_mm)
    yield (made.thread.short_mm / module_mm + THREAD_SPARE_MODULES) / 10
    yield tip_excess(geometry)
    # The gear keeps away from what a rating warns of: an undercut that takes the flank, and a module out of evidence.
    yield UNDERCUT_BELOW_SHARE + 2 * SPARE_EXCESS - outline(geometry, Flank.LEFT).working_share
    yield 5 * (VALIDATED_RANGE["m·z2/(2a)"][0] - geometry.wheel_screw_mm / geometry.center_distance_mm) + SPARE_EXCESS


def _utilisation(rated: tuple[RatedPart, ...], name: str, criterion: Criterion | None = None) -> float:
    """Return a part's utilisation by one criterion, or else by all but the tilt."""
    checks = (check for part in rated if part.name == name for check in part.checks)
    chosen = (x for x in checks if x.criterion is criterion or (not criterion and x.criterion is not Criterion.TILT))
    return max((check.utilisation for check in chosen), default=0.0)


def _hobbed(brief: Brief, trial: Trial) -> Geometry:
    point = np.array(trial.point)
    geometry = brief.space.geometry(trial.outer_mm, point, rounded=bool(trial.loads))
    diameter_share, tilt_modules, *slopes = (HOB_RANGES[:, 0] + point[SHAPE:] * np.ptp(HOB_RANGES, axis=1)).tolist()
    (toe_mm, heel_mm), tilt_mm = geometry.mesh_span_mm, tilt_modules * geometry.axial_module_mm
    tilt_deg = round(math.degrees(2 * tilt_mm / (heel_mm - toe_mm)), 3)
    geometry = with_clear_fillets(geometry, brief.bands(trial.outer_mm), abs(tilt_mm), rounded=bool(trial.loads))
    if not (stock := brief.hob):
        diameter_mm = round(2 * diameter_share * geometry.worm_pitch_radius_mm, 1)
        return replace(geometry, hob=_sloping_hob(geometry, diameter_mm, tilt_deg, tuple(slopes)))
    # The hob is given, so the worm takes up what the wanted hob differs from it.
    for _ in range(WORM_FITS):
        wanted = _sloping_hob(geometry, stock.pitch_diameter_mm, tilt_deg, tuple(slopes))
        moved = {
            key: round(getattr(geometry, key) + getattr(stock, key) - getattr(wanted, key), DECIMALS[key])
            for key in GROUND
        }
        geometry = replace(geometry, **moved)
    return replace(geometry, hob=replace(stock, center_offset_mm=wanted.center_offset_mm, tilt_deg=tilt_deg))


@lru_cache(maxsize=32)
def _sloping_hob(geometry: Geometry, diameter_mm: float, tilt_deg: float, slopes: tuple[float, ...]) -> Hob:
    """Return the hob of this diameter and tilt whose relief has these `slopes`, in modules."""
    require_meshing(geometry)
    start = at_the_worms_pole(geometry, replace(geometry.worm_as_hob, pitch_diameter_mm=diameter_mm))
    require_hob(replace(geometry, hob=(start := replace(start, tilt_deg=tilt_deg))))
    targets = sloping_targets(geometry, 1000 * geometry.axial_module_mm * np.reshape(slopes, (len(Flank), 2)))
    return fitted_hob(HobVariables(geometry, start, (*GROUND, "center_offset_mm")), targets)
