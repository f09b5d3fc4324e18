"""`spiroid verify`"""

import signal
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ...catalog.notation.measures import TORQUE
from ..mechanics.spiroid.geometry.gear import Flank, Member
from ..mechanics.spiroid.loading.settings import Grid
from .common import solver_options as shared
from .common.document_options import Presentation
from .common.options import (
    JsonOption,
    ModelArgument,
    database_path,
    new_command,
    number_option,
    quantity_option,
    with_option_groups,
)
from .common.output import plain, print_json, print_paragraph, progress_bar, show_table
from .common.rating_text import print_assumptions, print_warnings

if TYPE_CHECKING:
    from ..verification.service import Verification

app = new_command()


@app.command()
@with_option_groups
def verify(
    ctx: typer.Context,
    model: ModelArgument,
    *,
    output: Annotated[
        Path | None,
        typer.Option(
            "--output",
            "-o",
            metavar="PATH",
            help="The report (.pdf or .html), with --deck-only the deck (.inp), or a folder. Default: reports/.",
        ),
    ] = None,
    torque: Annotated[
        float | None, quantity_option(TORQUE, help="Torque on the wheel. Default: the case's allowable torque.")
    ] = None,
    flank: Annotated[Flank | None, typer.Option(help="Default: the flank that governs.")] = None,
    error_case: Annotated[
        str | None, typer.Option(metavar="NAME", help="An error case, or nominal. Default: the one that governs.")
    ] = None,
    error: shared.ErrorOption = None,
    facets: shared.FacetsOption = None,
    facets_on: shared.FacetsOnOption = Member.WHEEL,
    measured: shared.MeasuredOption = None,
    column: shared.PointColumnOption = None,
    phase: Annotated[
        float | None, number_option(metavar="SHARE", help="From 0 to 1 pitch. Default: the phase that governs.")
    ] = None,
    mesh: Annotated[Grid, typer.Option(help="Size of the finite elements.")] = Grid.NORMAL,
    deck_only: Annotated[bool, typer.Option("--deck-only", help="Write the deck, and run no solver.")] = False,
    run_in: Annotated[
        bool, typer.Option("--run-in", help="With --deck-only: the run-in flanks under our forces, without contact.")
    ] = False,
    presentation: Presentation,
    as_json: JsonOption = False,
) -> None:
    """Hold a model's load sharing against finite elements, which CalculiX solves."""
    errors_um, crests = shared.parse_errors(error), shared.parse_facets(facets, facets_on)
    files = shared.parse_measured(measured, column, flank)
    from ..verification import service

    with progress_bar(f"Meshing {model}"):
        prepared = service.prepare(
            model,
            output,
            torque_nm=torque,
            flank=flank,
            error_case=error_case,
            errors_um=errors_um,
            facets=crests,
            measured=files,
            phase=phase,
            mesh=mesh,
            deck_only=deck_only,
            run_in=run_in,
            db=database_path(ctx),
            **vars(presentation),
        )
    result = prepared.result
    print_warnings(result.warnings)
    if not deck_only:
        print(f"Solving {result.mesh.unknowns} unknowns; the log is {result.files['log']}", file=sys.stderr)
        before = signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that `kill` ends the solver too
        try:
            with progress_bar("Iterating the contact") as progress:
                result = service.solve(prepared, progress)
        finally:
            signal.signal(signal.SIGTERM, before)
    (print_json if as_json else print_verification)(result)
    print(f"Wrote {', '.join(map(str, result.files.values()))}", file=sys.stderr)
    raise typer.Exit(1 if result.comparison and not result.comparison.agrees else 0)


def print_verification(result: "Verification") -> None:
    from ..presenting.words import Words
    from ..verification import tables

    words = Words()
    print_paragraph(plain(f"{result.designation}. {tables.case_sentence(words, result)}"))
    if result.comparison:
        print_paragraph(plain(" ".join(tables.outcome_sentences(words, result.comparison))))
        for table in tables.comparison_tables(words, result.comparison):
            show_table(table)
        print()
    print_paragraph(tables.mesh_sentence(words, result))
    print_assumptions(result.assumptions)
