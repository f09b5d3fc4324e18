"""`verify`: mesh a model's governing case, have CalculiX solve it, and set the results beside ours."""

import os
import time
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path

from ...catalog.exchange.resolving import ResolvedModel, resolve_model
from ...catalog.files import HeadedFile, write_atomically
from ...catalog.store.catalog import open_catalog
from ...templates.messages import Note, note
from ..assessment.models.inputs import rating_inputs
from ..assessment.task import RatingInputs
from ..errors import InputError
from ..mechanics.finite_elements.meshed_gear import DENSITIES, MeshedGear, meshed_gear
from ..mechanics.spiroid.bending.ribs import WormThread
from ..mechanics.spiroid.geometry.gear import Errors, Facets, Flank
from ..mechanics.spiroid.loading.loads import Loading, fillet_indentation
from ..mechanics.spiroid.loading.run_in import run_in as solve_run_in
from ..mechanics.spiroid.loading.settings import Grid, choice
from ..mechanics.spiroid.rating.assumptions import error_notes, relief_notes
from ..mechanics.spiroid.rating.load_case import Progress
from ..presenting.output import REPORTS_FOLDER, Output, file_stem, output_for, require_ending, require_writable
from ..running.ratings.rate import with_options
from ..running.versions import solver_version
from . import calculix
from .case import Case, governing_case
from .comparison import Comparison, compare
from .paraview import require_meshio, write_vtu

USUAL_ITERATIONS = 12


@dataclass(frozen=True)
class MeshSize:
    density: Grid
    brick_mm: float  # along and up a loaded flank
    wheel_bricks: int
    worm_bricks: int
    nodes: int
    unknowns: int


@dataclass(frozen=True)
class SolverRun:
    version: str  # of CalculiX
    iterations: int
    seconds: float


@dataclass(frozen=True)
class Verification:
    designation: str
    input_hash: str
    solver_version: str
    flank: Flank
    errors: Errors
    torque_nm: float
    allowable_torque_nm: float  # of this flank with these errors
    governed_by: str
    phase: float
    mesh: MeshSize
    files: dict[str, Path]  # deck, and once it is solved log, vtu and report
    assumptions: tuple[Note, ...]
    warnings: tuple[Note, ...]
    comparison: Comparison | None = None  # None for a deck alone
    calculix: SolverRun | None = None


@dataclass(frozen=True, eq=False)
class Prepared:
    """A verification whose deck is written."""

    result: Verification
    report: Output | None  # None for a deck alone
    model: ResolvedModel
    case: Case
    gear: MeshedGear
    deck_text: str = field(repr=False)


def verify(
    model: str | Path,
    path: str | Path | None = None,
    *,
    torque_nm: float | None = None,
    flank: str | None = None,
    error_case: str | None = None,
    errors_um: Mapping[str, float] | None = None,
    facets: Facets | None = None,
    measured: Mapping[str, HeadedFile] | None = None,
    phase: float | None = None,
    mesh: str = "normal",
    deck_only: bool = False,
    run_in: bool = False,
    lang: str = "en",
    company: Path | None = None,
    templates: Path | None = None,
    progress: Progress | None = None,
    db: Path | None = None,
) -> Verification:
    """Solve one phase of the mesh by finite elements, with CalculiX, and compare its load sharing with ours.

    The `flank`, the `error_case`, `torque_nm` (in N·m at the wheel) and the `phase` (a fraction of the pitch) are those
    that govern the allowable torque, unless they are given. `errors_um` (in µm), `facets` and `measured` are as in
    `contact`. `mesh` is coarse, normal or fine. `path` is the report, a .pdf or .html file or a folder; the deck, the
    solver's log and a VTU file go beside it. That needs `ccx` and the extra `fe`, and takes minutes.

    With `deck_only`, `path` is an .inp file or a folder, and nothing is solved. `run_in` then writes the run-in flanks
    under our forces, in place of the new flanks in contact.

    Returns the case, the `mesh` and the `files`, and the `comparison` with its `teeth` and whether it `agrees`.

    >>> result = api.verify("RZAM-S-500", "gear.inp", torque_nm=400, mesh="coarse", deck_only=True)
    >>> result.files["deck"].name, result.flank.value, result.comparison
    ('gear.inp', 'right', None)
    """
    return solve(prepare(**{name: value for name, value in locals().items() if name != "progress"}), progress)


def prepare(
    model: str | Path,
    path: str | Path | None,
    *,
    torque_nm: float | None,
    flank: str | None,
    error_case: str | None,
    errors_um: Mapping[str, float] | None,
    facets: Facets | None,
    measured: Mapping[str, HeadedFile] | None,
    phase: float | None,
    mesh: str,
    deck_only: bool,
    run_in: bool,
    lang: str,
    company: Path | None,
    templates: Path | None,
    db: Path | None,
) -> Prepared:
    """Refuse all that would fail later, choose the case and write its deck. The arguments are those of `verify`."""
    if run_in and not deck_only:
        raise InputError("the run-in flanks bear our own forces, so they verify nothing here: ask for the deck only")
    density, side = choice(Grid, mesh), None if flank is None else choice(Flank, flank)
    with open_catalog(db) as catalog:
        source = resolve_model(catalog, model)
    name, inputs = source.record.designation, with_options(rating_inputs(source), measured=measured)
    report = None if deck_only else output_for(path, name, "verification", lang, company, templates)
    files = _solved_files(report) if report else {"deck": _deck_path(path, name, run_in)}

    case = governing_case(inputs, name, torque_nm, side, error_case, errors_um, facets, phase)
    loading, phase = case.loading, case.elastic.phase
    title = f"{name}, {loading.flank} flank, {loading.errors.name}, {case.torque_nm:.6g} Nm, phase {phase:.4f}; mm, N"
    if run_in:
        gear = _run_in_gear(case, density, inputs.duty.wp_limit_um)
    else:
        gear = meshed_gear(loading, case.elastic, case.torque_nm, density)
    deck_text = "\n".join((gear.run_in_lines if run_in else gear.lines)(title)) + "\n"
    write_atomically(files["deck"], deck_text.encode())
    wheel, worm = gear.deck.solids
    brick_mm = gear.fineness.flank * loading.gear.geometry.axial_module_mm
    nodes = wheel.used.size + worm.used.size
    result = Verification(
        *(name, inputs.hash, solver_version(), loading.flank, loading.errors),
        *(case.torque_nm, case.allowable_torque_nm, case.governed_by, phase),
        mesh=MeshSize(density, brick_mm, len(wheel.bricks), len(worm.bricks), nodes, gear.deck.unknowns),
        files=files,
        assumptions=tuple(_assumptions(inputs, case, run_in)),
        warnings=tuple(_warnings(case, gear, density)),
    )
    return Prepared(result, report, source, case, gear, deck_text)


def solve(prepared: Prepared, progress: Progress | None = None) -> Verification:
    """Have the deck solved, and write the VTU file and the report. A deck alone is returned as it is."""
    from .report import write_report

    result, gear = prepared.result, prepared.gear
    if prepared.report is None:
        return result

    def count(done: int) -> None:
        if progress:
            progress(done, max(USUAL_ITERATIONS, done + 1))

    start = time.perf_counter()
    solved = calculix.solve(prepared.deck_text, result.files["log"], count)
    run = SolverRun(solved.version, solved.iterations, time.perf_counter() - start)
    wheel, worm = fields = solved.fields(gear.deck)
    comparison = compare(gear, prepared.case.yielding, wheel, worm, solved.pilot_mm)
    result = replace(result, comparison=comparison, calculix=run)
    write_vtu(result.files["vtu"], gear, fields)
    write_report(prepared.report, prepared.model, result, gear, wheel, worm)
    return result


def _solved_files(report: Output) -> dict[str, Path]:
    calculix.find_solver()
    require_meshio()
    files = {kind: report.path.with_suffix(end) for kind, end in (("deck", ".inp"), ("log", ".log"), ("vtu", ".vtu"))}
    for path in files.values():
        require_writable(path)
    return files | {"report": report.path}


def _deck_path(path: str | Path | None, designation: str, run_in: bool) -> Path:
    name = f"{file_stem(designation)}-{'run-in' if run_in else 'contact'}.inp"
    path = REPORTS_FOLDER / name if path is None else Path(path, name) if os.path.isdir(path) else Path(path)  # noqa: PTH112
    require_ending(path, (".inp",))
    return path


def _run_in_gear(case: Case, density: Grid, wp_limit_um: float) -> MeshedGear:
    new, phase = case.loading, case.elastic.phase
    phases = tuple(sorted({*new.phases, phase}))
    loading = Loading(new.gear, new.flank, new.errors, new.settings, new.mesh, phases)
    run = solve_run_in(loading, case.torque_nm, limit_um=wp_limit_um)
    if not run.settled:
        raise InputError("the flanks do not settle at {torque_nm:g} N·m; give a lower torque", torque_nm=case.torque_nm)
    return meshed_gear(loading, run.last_pass[phases.index(phase)], case.torque_nm, density, run.imprint_mm)


def _assumptions(inputs: RatingInputs, case: Case, run_in: bool) -> Iterator[Note]:
    gear, flank, errors = inputs.gear, case.loading.flank, case.loading.errors
    geometry = gear.geometry
    yield note("fe_run_in" if run_in else "fe_contact")
    core_mm = 2 * (geometry.worm_root_radius_mm - WormThread(geometry, flank).body_depth_mm)
    yield note("fe_held", rim_mm=geometry.rim_mm, core_mm=core_mm)
    yield note("fe_shaft" if gear.shaft else "fe_rigid")
    yield note("fe_shared")
    yield from relief_notes(gear, [flank])
    yield from error_notes([errors])
    if case.is_typical:
        yield note("fe_typical")
    if geometry.hob_tip_radius_mm is None:
        yield note("fillet_assumed", **{each.value: geometry.fillet_radius_mm(each) for each in Flank})
    read = (
        each for each in inputs.assumptions if each.key == "material_assumed" or each.values.get("name") == errors.name
    )
    yield from read


def _warnings(case: Case, gear: MeshedGear, density: Grid) -> Iterator[Note]:
    fineness, most_unknowns = DENSITIES[density]
    if density is Grid.COARSE:
        yield note("fe_coarse")
    if gear.fineness != fineness:
        yield note("fe_coarsened", factor=gear.fineness.flank / fineness.flank)
    if gear.deck.unknowns > most_unknowns:
        yield note("fe_large", unknowns=gear.deck.unknowns)
    if fillet_indentation(case.loading.mesh, [case.yielding])[0]:
        yield note("fe_fillets")
