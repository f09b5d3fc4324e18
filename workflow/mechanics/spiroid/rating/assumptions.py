"""What a calculation assumed, and what its reader should be warned of."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from .....templates.messages import Note, note
from ..geometry.feasibility import UNDERCUT_BELOW_SHARE
from ..geometry.gear import BREAKAGE_FACTOR, ERROR_KINDS, Errors, Flank, Gear, Geometry, Material, Member
from ..geometry.hob_limits import clearance_left_mm, clearance_taken_um
from ..geometry.hobbing import INTERFERENCE_LIMIT_UM, added_backlash_mm, hob_fit, rubbing
from ..geometry.modification import ReliefSource, is_assumed, relief_depths_um, relief_source
from ..geometry.outline import outline
from ..loading.gaps import BLUNTED_TIP_MODULES
from ..loading.limit_pressure import limit_pressure_mpa, onset_width_ratio, yielding_members
from ..loading.phases import even_phase_count, phases_to_solve
from ..loading.settings import Settings
from ..strength.breakage import DUCTILE_UP_TO_HRC, breakage, is_ductile

HEAVY_UNDERCUT_SHARE = 1 - UNDERCUT_BELOW_SHARE
VALIDATED_YIELD_MPA = (1000, 1200)
# What the published gears of the validation span, rounded outward.
VALIDATED_RANGE = {
    "a": (28, 93),
    "m": (2.2, 5.1),
    "z1": (1, 3),
    "z2": (22, 65),
    "de2/a": (2.9, 4.3),
    "di2/de2": (0.72, 0.79),
    "da1/a": (0.65, 1.45),
    "m·z2/(2a)": (1.04, 1.33),
    "ha": (0.8, 1.0),
    "αR": (8.8, 14),
    "αL": (24, 30),
}
NOTICED_BACKLASH_MODULES = 0.01


@dataclass(frozen=True)
class FlankFacts:
    flank: Flank
    contact_ratio: float
    undercut_share: float
    tooth_length_mm: float
    relief_assumed: bool
    toe_relief_um: float
    heel_relief_um: float
    root_relief_um: float
    tip_relief_um: float
    undercut_relief_um: float
    relief_unconfirmed: bool  # a published variant, not confirmed for production
    relief_source: ReliefSource  # the depths above add to a hob's relief
    fit_residual_um: float | None = field(default=None, kw_only=True)  # of a measured flank, as a root mean square


@dataclass(frozen=True)
class RatedFlank(FlankFacts):
    breakage_torque_nm: float | None  # None if a member is too hard to yield before it cracks
    breakage_member: Member | None
    breakage_plastic_strain: float | None  # an estimate of what the teeth must bear to reach that torque
    worm_axial_force_n: float | None = None  # at the maximum torque, with friction; the gearbox's rating fills it in


def flank_facts(gear: Gear, flank: Flank) -> FlankFacts:
    """Return what geometry alone says of a flank: its contact ratio, undercut, length and relief."""
    edges = outline(gear.geometry, flank)
    assumed = is_assumed(gear.relief(flank))
    return FlankFacts(
        flank,
        edges.contact_ratio,
        edges.undercut_share,
        edges.length_mm,
        assumed,
        *relief_depths_um(gear, flank),
        _is_variant(gear, flank),
        relief_source(gear, flank),
        fit_residual_um=measured.residual_um if (measured := gear.measured_flank(flank)) else None,
    )


def rated_flank(gear: Gear, flank: Flank, error_cases: Sequence[Errors]) -> RatedFlank:
    """Return the flank's facts with its breakage torque, and the plastic strain in the worst of `error_cases`."""
    found = breakage(gear, flank, error_cases)
    ductile = not found.brittle_members
    return RatedFlank(
        **vars(flank_facts(gear, flank)),
        breakage_torque_nm=found.torque_nm if ductile else None,
        breakage_member=found.member if ductile else None,
        breakage_plastic_strain=found.plastic_strain if ductile else None,
    )


def proportions(geometry: Geometry) -> dict[str, float]:
    """Return the geometry's figures by the symbols of `VALIDATED_RANGE`."""
    a = geometry.center_distance_mm
    return {
        "a": a,
        "m": geometry.axial_module_mm,
        "z1": geometry.worm_starts,
        "z2": geometry.wheel_teeth,
        "de2/a": geometry.wheel_outer_diameter_mm / a,
        "di2/de2": geometry.wheel_inner_diameter_mm / geometry.wheel_outer_diameter_mm,
        "da1/a": geometry.worm_tip_diameter_mm / a,
        "m·z2/(2a)": geometry.wheel_screw_mm / a,
        "ha": geometry.addendum_coefficient,
        "αR": geometry.right_profile_angle_deg,
        "αL": geometry.left_profile_angle_deg,
    }


def assumptions(
    gear: Gear, flanks: Sequence[Flank], error_cases: Sequence[Errors], settings: Settings, *, elastic: bool = False
) -> Iterator[Note]:
    """Yield the notes on what a contact calculation of these flanks, errors and settings assumes."""
    geometry = gear.geometry
    yield from relief_notes(gear, flanks)
    yield from error_notes(error_cases)
    yield note("worm" if gear.shaft is None else "worm_on_shaft" if gear.shaft.steps else "worm_on_bearings")
    yield note("rim", rim_mm=geometry.rim_mm)
    yield note("thread_tip", radius_mm=BLUNTED_TIP_MODULES * geometry.axial_module_mm)
    if geometry.hob_tip_radius_mm is None:
        yield note("fillet_assumed", **{flank.value: geometry.fillet_radius_mm(flank) for flank in Flank})
    for member, material in _materials(gear).items():
        yield note(
            "material",
            member=member,
            name=material.name,
            yield_mpa=material.yield_strength_mpa,
            modulus_gpa=material.elastic_modulus_mpa / 1000,
            bending_mpa=material.allowable_bending_mpa,
        )
    pressure_mpa = round(limit_pressure_mpa(gear, flanks[0], onset_width_ratio(gear)), -2)
    yielding = yielding_members(gear)
    if elastic:
        yield note("elastic")
    else:
        yield note("both_yield" if yielding == "both" else "one_yields", member=yielding, pressure_mpa=pressure_mpa)
        yield note("gauge", gauge_mm=geometry.gauge_mm)
    if geometry.end_chamfer_mm:
        yield note("ends_chamfered", chamfer_mm=geometry.end_chamfer_mm)
    elif geometry.end_chamfer_mm is None:
        yield note("ends_assumed")
    yield note("root_stress")
    rough = settings.roughness
    yield (
        note("rough", peak_um=rough.peak_height_um, spacing_mm=rough.spacing_mm, seed=rough.seed)
        if rough
        else note("smooth")
    )
    for flank in flanks:
        count = len(phases_to_solve(gear, flank, settings))
        yield note("grid", grid=settings.grid.value, phases=count, flank=flank.value, solver=settings.solver.value)


def strength_assumptions(gear: Gear, flanks: Sequence[RatedFlank]) -> Iterator[Note]:
    """Yield the notes on what the breakage torque and the checks at the peak torque assume."""
    for member in Member:
        if not is_ductile(gear, member):
            yield note("hard_material", member=member.value, limit_hrc=DUCTILE_UP_TO_HRC)
    if any(is_ductile(gear, member) for member in Member):
        yield note("breakage", factor=BREAKAGE_FACTOR)
        for name, material in _materials(gear).items():
            key = "flow_stress_proof" if material.proof_stress_mpa else "flow_stress_yield"
            yield note(key, member=name, name=material.name, flow_mpa=material.flow_stress_mpa)
            if material.hardness_hrc is None:
                yield note("hardness_unknown", member=name, limit_hrc=DUCTILE_UP_TO_HRC)
    if strains := [flank.breakage_plastic_strain for flank in flanks if flank.breakage_plastic_strain is not None]:
        yield note("plastic_strain", percent=100 * max(strains))
    yield note("low_cycle_fatigue")


def _materials(gear: Gear) -> dict[str, Material]:
    if gear.wheel_material == gear.worm_material:
        return {"worm and wheel": gear.wheel_material}
    return {member.value: gear.material(member) for member in Member}


def error_notes(error_cases: Sequence[Errors]) -> Iterator[Note]:
    """Yield a note for each error case and for its facets, or one that says that the gear is exact."""
    built = [errors for errors in error_cases if not errors.is_exact]
    if not built:
        yield note("no_errors")
    for errors in built:
        yield note("errors", name=errors.name, **{kind: getattr(errors, f"{kind}_um") for kind in ERROR_KINDS})
        if facets := errors.facets:
            count, height_um = len(facets.heights_um), max(facets.heights_um)
            yield note("facets", name=errors.name, count=count, member=facets.member.value, height_um=height_um)


def warnings(gear: Gear, flanks: Sequence[Flank], error_cases: Sequence[Errors], settings: Settings) -> Iterator[Note]:
    """Yield the warnings that need no solution: outside the validated range, undercut, few phases, no clearance."""
    geometry = gear.geometry
    for quantity, value in proportions(geometry).items():
        low, high = VALIDATED_RANGE[quantity]
        if not low <= value <= high:
            yield note("outside_evidence", quantity=quantity, value=value, low=low, high=high)
    for material in dict.fromkeys((gear.wheel_material, gear.worm_material)):
        if not VALIDATED_YIELD_MPA[0] <= material.yield_strength_mpa <= VALIDATED_YIELD_MPA[1]:
            yield note("material_outside_evidence", name=material.name)
    if geometry.end_chamfer_mm == 0:
        yield note("ends_sharp")
    elif geometry.end_chamfer_mm and geometry.end_chamfer_mm < geometry.gauge_mm:
        yield note("ends_nearly_sharp", chamfer_mm=geometry.end_chamfer_mm, gauge_mm=geometry.gauge_mm)
    for flank in flanks:
        edges = outline(geometry, flank)
        yield from relief_warnings(gear, flank)
        if edges.undercut_share > HEAVY_UNDERCUT_SHARE:
            yield note("heavy_undercut", percent=100 * edges.undercut_share, flank=flank.value)
        elif edges.working_share < 1 - HEAVY_UNDERCUT_SHARE:
            yield note("small_flank", percent=100 * edges.working_share, flank=flank.value)
        if settings.phases is not None and settings.phases < (needed := even_phase_count(gear, flank, settings.grid)):
            yield note("few_phases", phases=settings.phases, flank=flank.value, needed=needed)
    for errors in error_cases:
        if clearance_taken_um(geometry, errors) > 1000 * clearance_left_mm(geometry):
            yield note("tips_on_root", name=errors.name)


def _is_variant(gear: Gear, flank: Flank) -> bool:
    """Return whether depths that are not confirmed for production count, alone or on top of a hob's relief."""
    return flank in gear.unconfirmed_reliefs and not gear.measured_flank(flank)


def relief_notes(gear: Gear, flanks: Sequence[Flank]) -> Iterator[Note]:
    """Yield the notes on the hob, and on where each flank's relief comes from and how deep it is."""
    geometry = gear.geometry
    if hob := geometry.hob:
        yield note(
            "hob",
            module_mm=hob.axial_module_mm,
            starts=hob.starts,
            diameter_mm=hob.pitch_diameter_mm,
            right_deg=hob.right_profile_angle_deg,
            left_deg=hob.left_profile_angle_deg,
            distance_mm=geometry.center_distance_mm + hob.center_offset_mm,
            tilt_deg=hob.tilt_deg,
        )
    for flank in flanks:
        depths = dict(zip(("toe", "heel", "root", "tip", "undercut"), relief_depths_um(gear, flank), strict=True))
        source = relief_source(gear, flank)
        if measured := gear.measured_flank(flank):
            points, source_file, residual_um = len(measured.relief_um), measured.source, measured.residual_um
            yield note("relief_measured", flank=flank.value, points=points, source=source_file, residual_um=residual_um)
        elif source is ReliefSource.HOB:
            yield note("relief_hobbed", flank=flank.value, deepest_um=hob_fit(geometry, flank).deepest_um)
            if any(depths.values()):
                yield note("relief_added", flank=flank.value, **depths)
        else:
            yield note(f"relief_{source}", flank=flank.value, **depths)


def relief_warnings(gear: Gear, flank: Flank) -> Iterator[Note]:
    """Yield the warnings of a flank's relief: not confirmed, rubbed by the worm's tip, or on teeth too thick."""
    geometry = gear.geometry
    if _is_variant(gear, flank):
        yield note("relief_unconfirmed", flank=flank.value)
    if geometry.hob and (rub := rubbing(geometry, flank)).depth_um > INTERFERENCE_LIMIT_UM:
        yield note("worm_rubs", flank=flank.value, depth_um=rub.depth_um, radius_mm=rub.radius_mm)
    thicker_mm = -added_backlash_mm(geometry)
    if flank is Flank.RIGHT and thicker_mm > NOTICED_BACKLASH_MODULES * geometry.axial_module_mm:
        yield note("teeth_too_thick", thicker_mm=thicker_mm)
