"""`spiroid list`."""

from typing import Annotated

import typer

from spiroid.workflow.cli.options import JsonOption, database_path, new_command, number_option
from spiroid.workflow.cli.output import print_json, print_table

app = new_command()


@app.command()
def list_command(
    ctx: typer.Context,
    family: Annotated[str | None, typer.Option(metavar="NAME", help="Only this family.")] = None,
    min_torque: Annotated[float | None, number_option(metavar="NM", help="Maximum torque at least this [N·m].")] = None,
    max_torque: Annotated[float | None, number_option(metavar="NM", help="Maximum torque at most this [N·m].")] = None,
    as_json: JsonOption = False,
) -> None:
    """List the catalog's models with their declared figures."""
    from spiroid.catalog.display import shown
    from spiroid.workflow.services.browse import list_models

    result = list_models(family=family, min_torque_nm=min_torque, max_torque_nm=max_torque, db=database_path(ctx))
    if as_json:
        print_json(result)
    elif not result.models:
        print("No model matches.")
    else:
        rows = (
            (
                model.designation,
                model.family,
                *map(shown, (model.max_torque_nm, model.peak_torque_nm, model.gear.center_distance_mm, model.mass_kg)),
                "incomplete" if model.gear.missing_geometry() else "full",
            )
            for model in result.models
        )
        print_table(("Model", "Family", "Max, N·m", "Peak, N·m", "a, mm", "Mass, kg", "Geometry"), rows, align="llrrrr")
