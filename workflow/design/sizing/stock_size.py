"""A new gear fitted to a hob in stock: the hob's module sets its size, and the worm is ground to suit the hob."""

from collections.abc import Sequence
from dataclasses import replace

from ....templates.messages import Message
from ...mechanics.cutting.fitting import GROUND, MACHINE, at_the_worms_pole
from ...mechanics.cutting.hob_search import HobTask, RankedHob, best_cut, nearest_cut
from ...mechanics.design.effort import Effort, RunBatch
from ...mechanics.design.sizing.limits import SizeLimits, require_room
from ...mechanics.design.sizing.space import with_clear_fillets
from ...mechanics.errors import MechanicsError
from ...mechanics.spiroid.geometry.feasibility import require_meshing
from ...mechanics.spiroid.geometry.gear import NOMINAL, Geometry, Hob
from ...mechanics.spiroid.loading.settings import Grid
from ...mechanics.spiroid.rating.duty import Duty
from .choice import CheckedSize, checked_gear

SMALLEST_SHARE = 0.97  # of the module that a free relief needs
AT_ONCE, MOST_TRIED = 2, 8


def sized_for_stock(
    free: CheckedSize, stock: Sequence[Hob], limits: SizeLimits, duty: Duty, effort: Effort, grid: Grid, run: RunBatch
) -> tuple[int, CheckedSize]:
    """Find the smallest hob in stock whose gear passes, or else the nearest miss. `free` gives the proportions."""
    geometry = free.gear.geometry
    least_mm = SMALLEST_SHARE * geometry.axial_module_mm
    suited = [
        at for at, hob in enumerate(stock) if hob.starts == geometry.worm_starts and hob.axial_module_mm >= least_mm
    ]
    suited = sorted(suited, key=lambda at: stock[at].axial_module_mm)[:MOST_TRIED]
    found: dict[int, CheckedSize | str] = {}
    for first in range(0, len(suited), AT_ONCE):
        found |= run(
            fitted_size, {at: (free, stock[at], limits, duty, effort, grid) for at in suited[first : first + AT_ONCE]}
        )
        sizes = {at: size for at, size in found.items() if isinstance(size, CheckedSize)}
        if passing := [at for at, size in sizes.items() if size.found.passes]:
            return passing[0], sizes[passing[0]]
    if not any(isinstance(size, CheckedSize) for size in found.values()):
        need = Message(
            "it takes one of {starts} start(s) and a module of {mm:.3g} mm or more",
            starts=geometry.worm_starts,
            mm=least_mm,
        )
        raise MechanicsError("no hob of the list gives a gear: {cause}", cause=next(iter(found.values()), need))
    return max(sizes.items(), key=lambda item: item[1].tightest.margin or -1)


def fitted_size(
    free: CheckedSize, hob: Hob, limits: SizeLimits, duty: Duty, effort: Effort, grid: Grid
) -> CheckedSize | str:
    """Fit a gear to the hob and check it. If the hob can cut no such gear, return the cause instead.

    Small changes of the worm act as the opposite changes of the hob, which are quick to search. So the hob's module and
    angles are searched, and the worm then takes up what they came to differ from the stock's.
    """
    try:
        geometry = _like(hob, free.gear.geometry)
        if (outer_mm := geometry.wheel_outer_diameter_mm) > (limits.max_outer_diameter_mm or 1e9):
            raise MechanicsError("a wheel of {outer_mm:g} mm is over max_outer_diameter", outer_mm=outer_mm)
        require_room(limits, geometry.center_distance_mm, geometry.worm_tip_diameter_mm)
        require_meshing(geometry)
        bands, keys = free.candidate.space.bands(outer_mm), (*GROUND, *MACHINE)
        geometry = with_clear_fillets(geometry, bands)
        task = HobTask(replace(free.gear, geometry=geometry), (NOMINAL, *bands.worst), duty)
        start = nearest_cut(task, at_the_worms_pole(geometry, hob), keys)
        wanted = best_cut(task, start, keys, effort.steps)
        task = replace(task, gear=replace(task.gear, geometry=_taking_up(geometry, wanted.hob, hob)))
        mounted = replace(hob, center_offset_mm=wanted.hob.center_offset_mm, tilt_deg=wanted.hob.tilt_deg)
        gear = task.cut_by(best_cut(task, RankedHob(mounted, wanted.torque_nm), MACHINE, effort.polish_steps).hob)
        return checked_gear(free.candidate, gear, duty, (Grid.NORMAL, grid) if grid is Grid.FINE else (grid,))
    except MechanicsError as error:
        return str(error)


def _like(hob: Hob, geometry: Geometry) -> Geometry:
    """Scale the gear to the hob's module and angles, with a worm as near its diameter as the proportions allow."""
    scale = hob.axial_module_mm / geometry.axial_module_mm
    own_mm, hobs_mm = scale * geometry.worm_tip_diameter_mm, hob.pitch_diameter_mm + 2 * scale * geometry.addendum_mm
    return replace(
        geometry,
        center_distance_mm=round(scale * geometry.center_distance_mm, 1),
        axial_module_mm=hob.axial_module_mm,
        worm_tip_diameter_mm=round(2 * min(max(own_mm, hobs_mm / 1.05), 1.25 * hobs_mm)) / 2,
        wheel_outer_diameter_mm=float(round(scale * geometry.wheel_outer_diameter_mm)),
        wheel_inner_diameter_mm=round(2 * scale * geometry.wheel_inner_diameter_mm) / 2,
        right_profile_angle_deg=hob.right_profile_angle_deg,
        left_profile_angle_deg=hob.left_profile_angle_deg,
        hob_tip_radius_mm=None,
    )


def _taking_up(geometry: Geometry, wanted: Hob, hob: Hob) -> Geometry:
    scale = hob.axial_module_mm / wanted.axial_module_mm
    return replace(
        geometry,
        axial_module_mm=round(scale * geometry.axial_module_mm, 5),
        center_distance_mm=round(scale * geometry.center_distance_mm, 2),
        right_profile_angle_deg=round(2 * hob.right_profile_angle_deg - wanted.right_profile_angle_deg, 3),
        left_profile_angle_deg=round(2 * hob.left_profile_angle_deg - wanted.left_profile_angle_deg, 3),
    )
