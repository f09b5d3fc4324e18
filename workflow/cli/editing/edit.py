"""The commands that change the catalog or write it out: set, remove, history, import, export and update."""

import shlex
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ...presenting.tables import UNKNOWN
from ..common.catalog_output import (
    KINDS_HELP,
    AnyKindOption,
    ColumnOption,
    DryRunOption,
    EncodingOption,
    IncludeHiddenOption,
    TableKindOption,
    column_keys,
    print_changes,
    print_edit,
)
from ..common.options import JsonOption, database_path, new_command
from ..common.output import print_json, print_paragraph, warn

app = new_command()


def _assignments(arguments: list[str]) -> dict[str, str]:
    if len(arguments) == 2 and "=" not in arguments[0]:
        return {arguments[0]: arguments[1]}
    values: dict[str, str] = {}
    for argument in arguments:
        key, sign, value = argument.partition("=")
        if not sign or key.strip() in values:
            raise typer.BadParameter(f"{key} is given twice" if sign else f"{argument!r} is not KEY=VALUE")
        values[key.strip()] = value
    return values


@app.command("set")
def set_command(
    ctx: typer.Context,
    name: Annotated[str, typer.Argument(metavar="NAME", help="A designation, or the name of another record.")],
    values: Annotated[
        list[str], typer.Argument(metavar="KEY=VALUE...", help="Keys as `show` prints them. A dash means unknown.")
    ],
    kind: AnyKindOption = None,
    new: Annotated[bool, typer.Option("--new", help="Add the record.")] = False,
    dry_run: DryRunOption = False,
    as_json: JsonOption = False,
) -> None:
    """Change values of a record: spiroid set RZA-S-4000 mass_kg=29,5 gear.right.toe_relief_um=30"""
    from ...editing.editing import set_values

    report = set_values(name, _assignments(values), kind=kind, new=new, dry_run=dry_run, db=database_path(ctx))
    print_edit(report, as_json=as_json, dry_run=dry_run)


@app.command()
def remove(
    ctx: typer.Context,
    name: Annotated[str, typer.Argument(metavar="NAME", help="A designation, or the name of another record.")],
    kind: AnyKindOption = None,
    error_case: Annotated[str | None, typer.Option(metavar="CASE", help="Remove only this error case.")] = None,
    part: Annotated[
        list[str] | None,
        typer.Option(metavar="TABLE.NAME", help="Remove only this part; or a TABLE, or all `parts`. Repeatable."),
    ] = None,
    dry_run: DryRunOption = False,
    as_json: JsonOption = False,
) -> None:
    """Remove a record that nothing else uses."""
    from ...editing.editing import remove_record

    report = remove_record(
        name, kind=kind, error_case=error_case, parts=part or (), dry_run=dry_run, db=database_path(ctx)
    )
    print_edit(report, as_json=as_json, dry_run=dry_run)


@app.command()
def history(
    ctx: typer.Context,
    name: Annotated[str | None, typer.Argument(metavar="[NAME]", help="Only this record, with all values.")] = None,
    limit: Annotated[int | None, typer.Option(metavar="N", help="Only the latest N edits.")] = None,
    revert: Annotated[int | None, typer.Option(metavar="EDIT", help="Undo the edit with this number.")] = None,
    dry_run: DryRunOption = False,
    as_json: JsonOption = False,
) -> None:
    """Show the edits of the catalog with old and new values, or undo one."""
    from ...editing import editing

    if revert is not None:
        if name is not None:
            raise typer.BadParameter("an edit is reverted as a whole; leave out the name", param_hint="--revert")
        print_edit(editing.revert(revert, dry_run=dry_run, db=database_path(ctx)), as_json=as_json, dry_run=dry_run)
        return
    result = editing.history(name, limit=limit, db=database_path(ctx))
    if as_json:
        print_json(result)
        return
    if not result.edits:
        print("No edits.")
    for edit in result.edits:
        when = f"{edit.made_at.astimezone():%Y-%m-%d %H:%M}" if edit.made_at else None
        print("  ".join(filter(None, (f"Edit {edit.id}", when, edit.user, edit.summary))))
        print_changes(edit, in_full=name is not None)


_ROWS = "error-case, shaft-step, bearing, seal, key, spline, bolted-joint"


@app.command("import")
def import_command(
    ctx: typer.Context,
    file: Annotated[
        Path,
        typer.Argument(
            metavar="FILE", help="XLSX, XLS, ODS, CSV, TSV, TOML or JSON; or a .sqlite export, to restore it."
        ),
    ],
    dry_run: DryRunOption = False,
    replace: Annotated[bool, typer.Option("--replace", help="Also remove every record that the file lacks.")] = False,
    column: ColumnOption = None,
    kind: TableKindOption = None,
    encoding: EncodingOption = None,
    include_hidden: IncludeHiddenOption = False,
    as_json: JsonOption = False,
) -> None:
    """Add and update records from a file, all or nothing."""
    from ...editing.exchange import import_file, is_whole_catalog

    columns = column_keys(column)
    report = import_file(
        file,
        dry_run=dry_run,
        replace=replace,
        kind=kind,
        encoding=encoding,
        columns=columns,
        include_hidden=include_hidden,
        db=database_path(ctx),
    )
    if is_whole_catalog(file) and not (as_json or dry_run):
        for warning in report.warnings:
            warn(warning)
        print_changes(report, in_full=False)
        print(f"Restored the records, the history, the ratings and the register from {file}")
    else:
        print_edit(report, as_json=as_json, dry_run=dry_run)


@app.command()
def export(
    ctx: typer.Context,
    file: Annotated[
        Path,
        typer.Argument(
            metavar="FILE", help="Ends in .xlsx, .csv, .tsv, .toml or .json; or in .sqlite, to hold everything."
        ),
    ],
    model: Annotated[
        list[str] | None,
        typer.Option("--model", metavar="MODEL", help="Only this model and what it needs. Repeatable."),
    ] = None,
    kind: Annotated[
        list[str] | None,
        typer.Option("--kind", metavar="KIND", help=f"Only these records: {_ROWS}, {KINDS_HELP}. Repeatable."),
    ] = None,
    as_json: JsonOption = False,
) -> None:
    """Write the catalog to a file. One --model to a .toml file gives a model file."""
    from ...editing.exchange import export_file

    result = export_file(file, models=model or (), kinds=kind or (), db=database_path(ctx))
    for warning in result.warnings:
        warn(warning)
    if as_json:
        print_json(result)
    else:
        counts = ", ".join(f"{plural.replace('_', ' ')}: {count}" for plural, count in result.counts.items() if count)
        print(f"Wrote {result.path} ({counts or 'no records'})")
        if result.left_out:
            print("It leaves out the history, the ratings and the register of datasheets; a .sqlite export holds them.")


if TYPE_CHECKING:
    from ...editing.updates import RecordUpdate


def _print_update(update: "RecordUpdate") -> None:
    from ....catalog.notation.display import readable

    state = {
        "kept": f"kept as it is, since you have changed {', '.join(update.own_fields)}",
        "removed": "not in this catalog, and not put back",
    }.get(update.state, update.state)
    print(f"{update.kind.replace('_', ' ').capitalize()} {update.name}: {state}")
    if update.values:
        print_paragraph(update.reason, "  ")
    for value in update.values:
        old, new = readable(value.old) or UNKNOWN, readable(value.new) or UNKNOWN
        gap = "\n" + " " * (len(value.field) + 6) if len(old + new) > 80 else " "
        print(f"      {value.field}: {old}{gap}→ {new}")
    if update.state == "kept":
        print(
            f"  To take the shipped figures all the same: spiroid update {shlex.quote(update.name)} --overwrite --apply"
        )
    print()


@app.command()
def update(
    ctx: typer.Context,
    names: Annotated[list[str] | None, typer.Argument(metavar="[NAME]...", help="Only these records.")] = None,
    apply: Annotated[bool, typer.Option("--apply", help="Take what is offered, as one edit.")] = False,
    overwrite: Annotated[bool, typer.Option("--overwrite", help="Offer it in place of your own figures too.")] = False,
    as_json: JsonOption = False,
) -> None:
    """Show the shipped data that is newer than the catalog's; take it with --apply."""
    from ...editing.updates import update_catalog

    result = update_catalog(names or (), apply=apply, overwrite=overwrite, db=database_path(ctx))
    for warning in result.edit.warnings:
        warn(warning)
    if as_json:
        print_json(result)
        return
    for each in result.updates:
        _print_update(each)
    if result.edit.affected_models:
        print_paragraph(f"Models affected: {', '.join(result.edit.affected_models)}.")
    if result.edit.id is not None:
        print(f"Their stored ratings are stale. To undo: spiroid history --revert {result.edit.id}")
    elif result.edit.changes:
        print("Nothing was stored. To take what is offered, give the same command with --apply.")
    else:
        print("Nothing was stored." if result.updates else "The catalog has the latest shipped figures.")
