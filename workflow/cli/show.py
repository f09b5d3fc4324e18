"""`spiroid show`."""

import typer

from spiroid.workflow.cli.catalog_output import KindOption
from spiroid.workflow.cli.options import JsonOption, ModelArgument, database_path, new_command
from spiroid.workflow.cli.output import print_json, print_table

app = new_command()


@app.command()
def show(ctx: typer.Context, model: ModelArgument, kind: KindOption = "model", as_json: JsonOption = False) -> None:
    """Show a model under the keys of the model file, or, with --kind, another record."""
    from spiroid.catalog.display import shown
    from spiroid.catalog.leaves import leaves
    from spiroid.catalog.records import ModelRecord
    from spiroid.workflow.services.browse import show_record

    record = show_record(model, kind=kind, db=database_path(ctx))
    if as_json:
        print_json(record)
        return
    rows = [(".".join(path), shown(value)) for path, value in leaves(record).items() if path[3:] != ("name",)]
    print_table(("", ""), rows)
    if isinstance(record, ModelRecord) and (missing := record.gear.missing_geometry()):
        print(f"\nCannot be rated until these are known: {', '.join(missing)}")
