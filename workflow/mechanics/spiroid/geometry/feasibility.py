"""Refuse, naming the cause, a gear that cannot mesh and a request outside the stated limits."""

import math
from dataclasses import astuple, replace
from functools import lru_cache

from .....templates.messages import Message
from ...errors import MechanicsError, cannot_mesh, require_within
from .gear import ERROR_KINDS, Errors, Flank, Gear, Geometry, Material
from .hob_limits import require_cut, require_hob
from .hobbing import tip_thickness_rad
from .outline import outline
from .undercut import undercut_cure, working_share

MAX_ERROR_MODULES = 0.5
MAX_FACET_MODULES = 0.1
MAX_RELIEF_MODULES = 0.25
LEAST_CHAMFER_MM, MAX_CHAMFER_MODULES = 0.01, 0.5
MAX_PROFILE_ANGLE_DEG = 45
MAX_TOOTH_MODULES = 60
MAX_CONTACT_RATIO = 25
UNDERCUT_BELOW_SHARE = 0.7  # of a flank that is left to work
MODULE_RANGE_MM = (0.1, 50.0)
TORQUE_RANGE_NM = (1e-6, 1e9)


def require_torque(torque_nm: float, name: str = "torque") -> None:
    """Refuse a torque outside `TORQUE_RANGE_NM`; the refusal calls it `name`."""
    require_within(name, torque_nm, *TORQUE_RANGE_NM, " N·m")


def require_peak(max_torque_nm: float, peak_torque_nm: float) -> None:
    """Refuse a peak torque that is below the maximum torque."""
    if not peak_torque_nm >= max_torque_nm:
        raise MechanicsError(
            "the peak torque ({peak_nm:g} N·m) is below the maximum torque ({max_nm:g} N·m); are they swapped?",
            peak_nm=peak_torque_nm,
            max_nm=max_torque_nm,
        )


def require_feasible(gear: Gear, *error_cases: Errors) -> None:
    """Refuse a gear that cannot mesh or is not of metal, and relief or errors that are too large to be rated."""
    require_meshing(gear.geometry)
    for material in (gear.wheel_material, gear.worm_material):
        _require_metal(material)
    deepest_um = 1000 * MAX_RELIEF_MODULES * gear.geometry.axial_module_mm
    for flank in Flank:
        for place, depth in zip(("toe", "heel", "root", "tip", "undercut"), astuple(gear.relief(flank)), strict=True):
            if depth is not None and not 0 <= depth <= deepest_um:
                raise MechanicsError(
                    "{name} must be from 0 to {most:.0f} ({modules} modules), not {value:g}",
                    name=f"{flank}.{place}_relief_um",
                    most=deepest_um,
                    modules=MAX_RELIEF_MODULES,
                    value=depth,
                )
    for errors in error_cases:
        require_small(gear.geometry, errors)


@lru_cache(maxsize=64)
def require_meshing(geometry: Geometry) -> None:
    """Refuse a geometry that cannot mesh: impossible dimensions, an unfit hob, too little flank or pointed teeth."""
    require_dimensions(geometry)
    if geometry.end_chamfer_mm:
        require_meshing(replace(geometry, end_chamfer_mm=None))
        for flank in Flank:
            if (ratio := outline(geometry, flank).contact_ratio) < 1:
                raise cannot_mesh(
                    "end_chamfer_mm lowers the contact ratio of the {flank} flank to {ratio:.2f}, below 1",
                    flank=flank,
                    ratio=ratio,
                )
        return
    if geometry.hob:
        require_meshing(replace(geometry, hob=None))
        require_hob(geometry)
        require_cut(geometry)
        return
    for flank in Flank:
        _require_flank(geometry, flank)
        edges = outline(geometry, flank)
        if not edges.contact_ratio >= 1:
            raise cannot_mesh(
                "the contact ratio of the {flank} flank is {ratio:.2f}, below 1; "
                "widen the wheel between wheel_inner_diameter_mm and wheel_outer_diameter_mm",
                flank=flank,
                ratio=edges.contact_ratio,
            )
        if edges.contact_ratio > MAX_CONTACT_RATIO or edges.length_mm > MAX_TOOTH_MODULES * geometry.axial_module_mm:
            raise MechanicsError(
                "the tooth is {length:.0f} modules long with a contact ratio of {ratio:.0f}, over the limits of "
                "{longest} and {highest}; check axial_module_mm and wheel_teeth",
                length=edges.length_mm / geometry.axial_module_mm,
                ratio=edges.contact_ratio,
                longest=MAX_TOOTH_MODULES,
                highest=MAX_CONTACT_RATIO,
            )
    tip_rad = tip_thickness_rad(geometry)
    if not tip_rad.size:
        raise cannot_mesh("the teeth are undercut from toe to heel; check axial_module_mm and the profile angles")
    if not (tip_rad > 0).all():
        raise cannot_mesh(
            "the wheel's teeth are pointed; lower addendum_coefficient or the profile angles, "
            "or check that axial_module_mm suits center_distance_mm and wheel_teeth"
        )


def _require_flank(geometry: Geometry, flank: Flank) -> None:
    """Refuse a flank of which the undercut leaves too little to mesh, and name a remedy."""
    share = working_share(geometry, flank)
    if share > 0 and (share > UNDERCUT_BELOW_SHARE or outline(geometry, flank).contact_ratio >= 1):
        return
    remedy = Message("check center_distance_mm, axial_module_mm, wheel_teeth, worm_starts and the profile angles")
    if cure := undercut_cure(geometry):
        remedy = Message(
            "center_distance_mm ({a:g}) does not suit axial_module_mm ({m:g}) and wheel_teeth ({z2}): "
            "try a centre distance of {other_a:g} mm, or a module of {other_m:g} mm",
            a=geometry.center_distance_mm,
            m=geometry.axial_module_mm,
            z2=geometry.wheel_teeth,
            other_a=cure.center_distance_mm,
            other_m=cure.axial_module_mm,
        )
    if not share:
        raise cannot_mesh("the hob's undercut cuts away the whole {flank} flank; {remedy}", flank=flank, remedy=remedy)
    raise cannot_mesh(
        "the hob's undercut leaves {share:.0%} of the {flank} flank, with a contact ratio below 1; {remedy}",
        share=share,
        flank=flank,
        remedy=remedy,
    )


def require_dimensions(geometry: Geometry) -> None:
    """Refuse dimensions that contradict each other, as far as that shows without generating the flanks."""
    for name, value in vars(geometry).items():
        if name not in ("hob", "end_chamfer_mm") and value is not None and not 0 < value < 1e5:
            raise MechanicsError("{name} must be above 0 and below 100000, not {value}", name=name, value=value)
    require_within("axial_module_mm", geometry.axial_module_mm, *MODULE_RANGE_MM)
    widest_mm = MAX_CHAMFER_MODULES * geometry.axial_module_mm
    if geometry.end_chamfer_mm and not LEAST_CHAMFER_MM <= geometry.end_chamfer_mm <= widest_mm:
        raise MechanicsError(
            "end_chamfer_mm must be 0 for sharp ends, or from {least:g} to {most:g} ({modules} modules), not {value:g}",
            least=LEAST_CHAMFER_MM,
            most=widest_mm,
            modules=MAX_CHAMFER_MODULES,
            value=geometry.end_chamfer_mm,
        )
    if geometry.wheel_teeth <= geometry.worm_starts:
        raise cannot_mesh("wheel_teeth must exceed worm_starts; are they swapped?")
    if geometry.toe_radius_mm <= geometry.center_distance_mm:
        di2, a = geometry.wheel_inner_diameter_mm, geometry.center_distance_mm
        raise cannot_mesh("wheel_inner_diameter_mm ({d:g}) must exceed twice center_distance_mm ({a:g})", d=di2, a=a)
    if geometry.heel_radius_mm <= geometry.toe_radius_mm:
        raise cannot_mesh("wheel_outer_diameter_mm must exceed wheel_inner_diameter_mm")
    if geometry.clearance_mm <= 0:
        raise cannot_mesh("dedendum_coefficient must exceed addendum_coefficient, or there is no clearance")
    if geometry.worm_root_radius_mm <= 0:
        raise cannot_mesh(
            "the worm has no core: worm_tip_diameter_mm ({d:g}) is not more than twice "
            "the thread's height ({h:.3g} mm)",
            d=geometry.worm_tip_diameter_mm,
            h=geometry.tooth_height_mm,
        )
    for flank in Flank:
        if geometry.profile_angle_rad(flank) > math.radians(MAX_PROFILE_ANGLE_DEG):
            name = f"{flank}_profile_angle_deg"
            raise cannot_mesh("{name} must not exceed {most}", name=name, most=MAX_PROFILE_ANGLE_DEG)
    if (land_mm := geometry.hob_land_mm) <= 0:
        raise cannot_mesh(
            "the thread is pointed; lower the profile angles, addendum_coefficient or dedendum_coefficient"
        )
    if not geometry.fillets_fit:
        raise cannot_mesh("hob_tip_radius_mm does not fit on the hob's tip, {land_mm:.2f} mm wide", land_mm=land_mm)


def _require_metal(material: Material) -> None:
    """Refuse a yield strain that no metal has: GPa entered for MPa would give a confident, wrong figure."""
    if not 0.0002 <= material.yield_strength_mpa / material.elastic_modulus_mpa <= 0.02:
        raise MechanicsError(
            "material {name}: yield_strength_mpa ({strength:g}) must be 0.02% to 2% of elastic_modulus_mpa "
            "({modulus:g}), as in metals; both are in MPa",
            name=material.name,
            strength=material.yield_strength_mpa,
            modulus=material.elastic_modulus_mpa,
        )


def require_small(geometry: Geometry, errors: Errors) -> None:
    """Refuse production errors that are too large for the module or use up the clearance."""
    module_um = 1000 * geometry.axial_module_mm
    for kind in ERROR_KINDS:
        value = getattr(errors, f"{kind}_um")
        if not abs(value) <= MAX_ERROR_MODULES * module_um:
            raise MechanicsError(
                "the {kind} error of {value:g} µm is over the limit of ±{most:.0f} µm ({modules} modules)",
                kind=Message(kind),
                value=value,
                most=MAX_ERROR_MODULES * module_um,
                modules=MAX_ERROR_MODULES,
            )
    if errors.wheel_axial_um >= 1000 * geometry.clearance_mm:
        raise cannot_mesh(
            "the wheel_axial error of {error_um:g} µm uses up the clearance of {clearance_um:.0f} µm",
            error_um=errors.wheel_axial_um,
            clearance_um=1000 * geometry.clearance_mm,
        )
    highest_um = MAX_FACET_MODULES * module_um
    if errors.facets and not all(0 <= height <= highest_um for height in errors.facets.heights_um):
        raise MechanicsError(
            "facets must be from 0 to {most:.0f} µm high ({modules} modules)",
            most=highest_um,
            modules=MAX_FACET_MODULES,
        )
