"""`spiroid rate`, `spiroid check` and `spiroid contact`."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from ....catalog.notation.measures import TORQUE
from ...errors import InputError
from ...mechanics.spiroid.geometry.gear import Flank
from ..common.document_options import AllWorkersOption, OptionalModelArgument, Presentation
from ..common.options import JsonOption, ModelArgument, database_path, new_command, quantity_option, with_option_groups
from ..common.output import print_json, progress_bar, warn
from ..common.rating_text import print_reservations, print_warnings
from ..common.solver_options import RatingOptions, SolverOptions, VerboseOption

app = new_command()


@app.command()
@with_option_groups
def rate(
    ctx: typer.Context,
    model: OptionalModelArgument = None,
    *,
    every: Annotated[
        bool, typer.Option("--all", help="Rate the whole catalog, and list what cannot be rated.")
    ] = False,
    pdf: Annotated[
        Path | None,
        typer.Option(
            metavar="PATH", help="Write the calculation protocol; with --all --estimate, the table and its plot."
        ),
    ] = None,
    look: Presentation,
    estimate: Annotated[
        bool, typer.Option("--estimate", help="Guess missing geometry. The result is an estimate, and is not stored.")
    ] = False,
    options: RatingOptions,
    fresh: Annotated[bool, typer.Option("--fresh", help="Solve even if a current rating is stored.")] = False,
    workers: AllWorkersOption = None,
    verbose: VerboseOption = False,
    as_json: JsonOption = False,
) -> None:
    """Find the torque at which a gearbox may be rated, and give the verdict on its declared torques."""
    if every == (model is not None):
        raise InputError("name one MODEL, or give --all")
    if every and options.measured:
        raise InputError("--measured takes one MODEL")
    if every and pdf and not estimate:
        raise InputError(
            "--pdf takes one MODEL; `spiroid protocol --all` writes every protocol, and --all --estimate an overview"
        )
    arguments, db, output = options.arguments(), database_path(ctx), look.prepare(pdf)
    from ...mechanics.compiling import start_compiling
    from ...running.ratings.rate import rate_model

    start_compiling()  # Before the catalog is made, which a first run needs as well.
    if model is None:
        from ...running.ratings.rate_all import rate_all
        from .catalog_text import print_catalog_ratings
        from .text import print_rating

        with progress_bar("Rating the catalog") as progress:
            results = rate_all(estimate=estimate, fresh=fresh, workers=workers, progress=progress, db=db, **arguments)
        (print_json if as_json else print_catalog_ratings)(results)
        for each in results.ratings if verbose and not as_json else ():
            print()
            print_rating(each, None, verbose=True)
        if output:
            from ...rating.overview_report import write_overview

            write_overview(results, output, options.as_typed())
        ratings = tuple(each for each in results.ratings if not each.estimated)
    else:
        from ....catalog.exchange.resolving import resolve_model
        from ....catalog.store.catalog import open_catalog

        solve = rate_model
        if estimate:
            from ...running.ratings.estimate import estimate_rating

            solve = estimate_rating
        if not as_json:
            from ...editing.overview import pending_updates, update_hint
            from .text import print_rating

        with open_catalog(db) as catalog, progress_bar(f"Rating {model}") as progress:
            resolved = resolve_model(catalog, model)
            rated = solve(catalog, resolved, fresh=fresh, progress=progress, **arguments)
            tests = catalog.type_tests(resolved.record.designation) if pdf and not resolved.from_file else []
            advice = None if as_json else update_hint(pending_updates(catalog, resolved))
        result = rated.rating
        if output:
            from ...documents.protocols import write_calculation_protocol

            with progress_bar(f"Writing {pdf}"):
                write_calculation_protocol(rated, output, tests)
        if as_json:
            print_json(result)
            print_reservations(result.warnings, verbose=verbose)
        else:
            print_rating(result, advice, verbose=verbose)
        ratings = (result,)
    if pdf:
        print(f"Wrote {pdf}", file=sys.stderr)
    for reason in {each.not_stored_because for each in ratings} - {None}:
        warn(f"the rating was not stored: {reason}")
    raise typer.Exit(1 if any(each.passed is False for each in ratings) else 0)


@app.command()
@with_option_groups
def check(
    ctx: typer.Context,
    model: ModelArgument,
    *,
    torque: Annotated[
        float | None, quantity_option(TORQUE, help="Check at this torque, in place of both declared ones.")
    ] = None,
    peak: Annotated[float | None, quantity_option(TORQUE, help="Peak torque, in place of the declared one.")] = None,
    options: RatingOptions,
    verbose: VerboseOption = False,
    as_json: JsonOption = False,
) -> None:
    """Give the verdict at the declared torques: on the mesh, the parts and the type tests."""
    arguments = options.arguments()
    from ...running.ratings import rate as rating
    from .text import print_check

    with progress_bar(f"Checking {model}") as progress:
        result = rating.check(model, torque, peak_torque_nm=peak, progress=progress, db=database_path(ctx), **arguments)
    if as_json:
        print_json(result)
        print_reservations(result.warnings, verbose=verbose)
    else:
        print_check(result, verbose=verbose)
    raise typer.Exit(0 if result.passed else 1)


@app.command()
@with_option_groups
def contact(
    ctx: typer.Context,
    model: ModelArgument,
    *,
    torque: Annotated[float, quantity_option(TORQUE, help="Output torque.")],
    flank: Annotated[Flank, typer.Option(help="The right flank opens the valve, the left closes it.")] = Flank.RIGHT,
    elastic: Annotated[bool, typer.Option("--elastic", help="Let nothing yield.")] = False,
    run_in: Annotated[
        bool, typer.Option("--run-in", help="Repeat the pass until w_p settles, as `rate` does.")
    ] = False,
    peak: Annotated[float | None, quantity_option(TORQUE, help="With --run-in: this torque acts once, first.")] = None,
    error_case: Annotated[str | None, typer.Option(metavar="NAME", help="Start from a stored error case.")] = None,
    options: SolverOptions,
    as_json: JsonOption = False,
) -> None:
    """Show how one flank shares a torque among its teeth."""
    arguments = options.arguments(flank)
    arguments.update(error_case=error_case, elastic=elastic, run_in=run_in)
    from ...rating import contact as service
    from .contact_text import print_contact

    with progress_bar(f"Solving {model}"):
        result = service.contact(model, torque, flank=flank, peak_torque_nm=peak, db=database_path(ctx), **arguments)
    (print_json if as_json else print_contact)(result)
    print_warnings(result.warnings)
    raise typer.Exit(1 if result.crushed else 0)
