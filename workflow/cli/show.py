"""`spiroid show`."""

import typer

from spiroid.workflow.cli.options import JsonOption, ModelArgument, database_path, new_command
from spiroid.workflow.cli.output import print_json, print_table

app = new_command()


@app.command()
def show(ctx: typer.Context, model: ModelArgument, as_json: JsonOption = False) -> None:
    """Show what is stored about a model, under the keys of the model file."""
    from spiroid.catalog.display import flattened, shown
    from spiroid.catalog.model_file import model_document
    from spiroid.workflow.services.browse import show_model

    record = show_model(model, db=database_path(ctx)).record
    document = model_document(record)
    if as_json:
        print_json(document)
        return
    print_table(("", ""), [(key, shown(value)) for key, value in flattened(document).items() if value is not None])
    if missing := record.gear.missing_geometry():
        print(f"\nCannot be rated until these are known: {', '.join(missing)}")
