"""Pressure and w_p over one flank in each phase of the mesh, beside the load distribution that `contact` gives."""

from dataclasses import dataclass
from functools import partial
from pathlib import Path

from ...catalog.exchange.resolving import resolve_model
from ...catalog.store.catalog import open_catalog
from ..assessment.models.inputs import rating_inputs
from ..errors import InputError
from ..mechanics.arrays import Floats
from ..mechanics.spiroid.geometry.gear import ERROR_KINDS, Errors
from ..mechanics.spiroid.loading.flank_map import flank_map, largest_pressure_mpa
from ..mechanics.spiroid.loading.loads import Loading, pressed_in_mm
from .contact import ModelContact, contact


@dataclass(frozen=True, eq=False)
class PhaseMaps:
    contact: ModelContact  # its `map` is that after run-in, and may have finer cells
    corners_mm: Floats  # of the cells of the phases, as in a FlankMap
    pressures_mpa: tuple[Floats, ...]  # one for each of the contact's phases: the first pass, on new flanks
    wps_um: tuple[Floats, ...]


def phase_maps(
    model: str | Path, torque_nm: float, flank: str, error_case: str | Errors | None, *, db: Path | None = None
) -> PhaseMaps:
    """`error_case` is the name of one of the model's own, or other errors, such as the typical ones of its verdict."""
    solve = partial(contact, model, torque_nm, flank=flank, run_in=True, db=db)
    if isinstance(error_case, Errors):
        errors_um = {kind: getattr(error_case, f"{kind}_um") for kind in ERROR_KINDS}
        found = solve(errors_um=errors_um, facets=error_case.facets)
    else:
        found = solve(error_case=error_case)
    with open_catalog(db) as catalog:
        inputs = rating_inputs(resolve_model(catalog, model))
    loading = Loading(inputs.gear, found.flank, found.errors, inputs.settings)
    loads, mesh = None if found.crushed else loading.solve_all(torque_nm), loading.mesh
    if not loads:
        raise InputError(
            "the flanks are crushed at {torque_nm:g} N·m, so there is no map; take a lower torque", torque_nm=torque_nm
        )
    return PhaseMaps(
        found,
        flank_map(loading, loads, pressed_in_mm(mesh, loads)).corners_mm,
        tuple(largest_pressure_mpa(mesh, [load]) for load in loads),
        tuple(1000 * pressed_in_mm(mesh, [load]) for load in loads),
    )
