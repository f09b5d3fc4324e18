"""`spiroid rate`"""

from pathlib import Path
from typing import Annotated

import typer

from spiroid.workflow.cli import solver_options as shared
from spiroid.workflow.cli.options import JsonOption, Language, LanguageOption, database_path, new_command
from spiroid.workflow.cli.output import print_json, progress_bar, warn
from spiroid.workflow.cli.rating_text import print_catalog_ratings, print_rating, print_warnings
from spiroid.workflow.errors import InputError
from spiroid.workflow.mechanics.spiroid.gear import Member
from spiroid.workflow.mechanics.spiroid.settings import Grid, Solver

app = new_command()


@app.command()
def rate(
    ctx: typer.Context,
    model: Annotated[
        str | None, typer.Argument(metavar="[MODEL]", help="A catalog designation, or the path of a TOML model file.")
    ] = None,
    every: Annotated[
        bool, typer.Option("--all", help="Rate the whole catalog, and list what cannot be rated.")
    ] = False,
    pdf: Annotated[Path | None, typer.Option(metavar="PATH", help="Write the calculation protocol.")] = None,
    lang: LanguageOption = Language.EN,
    wp_limit: shared.WpLimitOption = None,
    nominal: shared.NominalOption = False,
    error: shared.ErrorOption = None,
    facets: shared.FacetsOption = None,
    facets_on: shared.FacetsOnOption = Member.WHEEL,
    roughness: shared.RoughnessOption = None,
    grid: shared.GridOption = Grid.NORMAL,
    phases: shared.PhasesOption = None,
    solver: shared.SolverOption = Solver.ACTIVE_SET,
    fresh: Annotated[bool, typer.Option("--fresh", help="Solve even if a current rating is stored.")] = False,
    workers: Annotated[int | None, typer.Option(metavar="N", help="Processes for --all. Default: one a core.")] = None,
    as_json: JsonOption = False,
) -> None:
    """Find the allowable torque, and run the checks."""
    if every == (model is not None):
        raise InputError("name one MODEL, or give --all")
    if every and pdf:
        raise InputError("--pdf takes one MODEL; `spiroid protocol --all` writes every protocol")
    options = shared.rating_options(wp_limit, nominal, error, facets, facets_on, roughness, grid, phases, solver)
    db = database_path(ctx)
    if model is None:
        from spiroid.workflow.services.rate_all import rate_all

        with progress_bar("Rating the catalog") as progress:
            results = rate_all(fresh=fresh, workers=workers, progress=progress, db=db, **options)
        (print_json if as_json else print_catalog_ratings)(results)
        ratings = results.ratings
    else:
        from spiroid.workflow.services import rating

        with progress_bar(f"Rating {model}") as progress:
            result = rating.rate(model, fresh=fresh, progress=progress, db=db, **options)
        (print_json if as_json else print_rating)(result)
        print_warnings(result.warnings)
        ratings = (result,)
    for reason in {each.not_stored_because for each in ratings} - {None}:
        warn(f"the rating was not stored: {reason}")
    raise typer.Exit(1 if any(each.passed is False for each in ratings) else 0)
