"""Bringing files into the catalog and writing it out."""

import dataclasses
import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from ...catalog.contents import Contents
from ...catalog.errors import CatalogError
from ...catalog.exchange.merging import merge
from ...catalog.exchange.model_file import write_model_file
from ...catalog.exchange.reading import read_file
from ...catalog.exchange.tables.fields import ALL_SHEET_KINDS, PART_KINDS, SHEET_KINDS
from ...catalog.exchange.tables.incoming import Incoming
from ...catalog.exchange.writing import export_bytes, part_for_models, rows_of
from ...catalog.files import MAX_FILE_BYTES, write_atomically
from ...catalog.kinds import KINDS, MATERIAL, MODEL, kind_named
from ...catalog.records import MaterialRecord, ModelRecord
from ...catalog.shipped import shipped_records
from ...catalog.store.catalog import Catalog, open_catalog
from ...catalog.store.database import catalog_header
from ...catalog.validation import refusal
from ...templates.messages import Message, joined
from ..errors import InputError
from ..presenting.edits import EditReport, edit_report

WHOLE_SUFFIX = ".sqlite"


@dataclass(frozen=True)
class Export:
    path: Path
    counts: dict[str, int]
    warnings: tuple[str, ...] = ()
    left_out: tuple[str, ...] = ("history", "ratings", "register")  # beside the records that were not asked for


def is_whole_catalog(path: Path) -> bool:
    return path.suffix.lower() == WHOLE_SUFFIX or catalog_header(path) is not None


def import_file(
    path: str | Path,
    *,
    dry_run: bool = False,
    replace: bool = False,
    kind: str | None = None,
    encoding: str | None = None,
    columns: Mapping[str, str] | None = None,
    include_hidden: bool = False,
    db: Path | None = None,
) -> EditReport:
    """Add and update the records in the file at `path`, all or nothing.

    `replace` also removes every record that the file lacks. For a sheet, `kind` says what its rows are, `encoding` how
    its text is encoded, and `columns` maps a heading to the key that it stands for; each is otherwise detected. Units
    are read from the headings and cells. `include_hidden` also takes hidden sheets, and hidden or struck-out rows and
    columns. A `.sqlite` export is restored whole, which needs `replace` unless the catalog is new.

    Returns the edit, as `set_values` does, with the `warnings` of the reading.

    >>> from pathlib import Path
    >>> _ = Path("masses.csv").write_text("designation,mass_kg\\nRZAM-S-500,7.5")
    >>> api.import_file("masses.csv", dry_run=True).changes[0].values
    (ValueChange(field='mass_kg', old=None, new=7.5),)
    """
    if is_whole_catalog(Path(path)):
        if kind or encoding or columns:
            raise InputError("{path} is a whole catalog, and has no kinds or columns to choose", path=path)
        with open_catalog(db) as catalog:
            _require_other_file(Path(path), catalog)
            edit, warnings = catalog.restore(Path(path), replace=replace, dry_run=dry_run)
        return dataclasses.replace(edit_report(edit, ()), warnings=tuple(warnings))
    incoming = read_file(Path(path), kind=kind, encoding=encoding, columns=columns, include_hidden=include_hidden)
    if replace and incoming.lines_left_out:
        raise InputError(
            "{path} has hidden or struck-out rows or columns, whose data --replace would remove from the catalog; "
            "give --include-hidden to keep them, or delete them from the file",
            path=path,
        )
    return import_incoming(incoming, path, replace=replace, dry_run=dry_run, db=db)


def import_incoming(
    incoming: Incoming,
    path: str | Path,
    *,
    replace: bool = False,
    dry_run: bool = False,
    approve: Callable[[Contents, Contents], None] | None = None,
    db: Path | None = None,
) -> EditReport:
    """Store what was read from a file. `approve` sees the contents before and after, and may amend or refuse."""
    warnings: list[str] = []

    def apply(contents: Contents) -> None:
        before = contents.copy() if approve else contents
        merged = merge(contents, incoming, replace=replace)
        if merged.problems:
            error = refusal(Message("nothing was imported from {path}", path=path), merged.problems)
            raise CatalogError(
                joined("\n", [error, *(Message("Warning: {warning}", warning=each) for each in merged.warnings)])
            )
        if approve:
            approve(before, contents)
        warnings.extend(merged.warnings)

    with open_catalog(db) as catalog:
        return edit_report(catalog.edit(f"import {Path(path).name}", apply, dry_run=dry_run), warnings)


def write_with_materials(model: ModelRecord, materials: Iterable[MaterialRecord], path: Path) -> Export:
    """Write a model file, with those of the `materials` that it uses and that are not shipped."""
    used, shipped = (model.gear.material, model.gear.worm_material), shipped_records(MATERIAL)
    own = [material for material in dict.fromkeys(materials) if material.name in used and material not in shipped]
    write_model_file(model, path, own)
    return Export(path, {MODEL.plural: 1} | ({MATERIAL.plural: len(own)} if own else {}))


def _require_other_file(path: Path, catalog: Catalog) -> None:
    if os.path.realpath(path) == os.path.realpath(catalog.path):
        raise InputError("{path} is the catalog's own database; name another file", path=path)


def _export_whole(catalog: Catalog, contents: Contents, path: Path) -> Export:
    catalog.copy_to(path)
    counts = {kind.plural: len(contents.all(kind)) for kind in KINDS}
    counts |= {"edits": len(catalog.history()), "issued_sheets": len(catalog.issued_sheets())}
    drawings = sorted({name for model in contents.all(MODEL) if (name := model.installation_drawing)})
    advice = Message(
        "the installation drawings are files of their own; copy them too: {names}", names=", ".join(drawings)
    )
    return Export(path, counts, (advice,) if drawings else (), left_out=())


def export_file(
    path: str | Path, *, models: Sequence[str] = (), kinds: Sequence[str] = (), db: Path | None = None
) -> Export:
    """Write the catalog, or some `models` with what they need, or some `kinds` of record.

    The suffix of `path` chooses the format. One model to TOML is a model file. Only `.sqlite` holds the
    history, the stored ratings and the register of datasheets too.

    Returns the `path`, the `counts` of the records written by kind, and what is `left_out`.

    >>> api.export_file("model.toml", models=["RZAM-S-500"]).counts
    {'models': 1}
    """
    path = Path(path)
    wanted = {kind_named(kind, ALL_SHEET_KINDS) for kind in kinds}
    with open_catalog(db) as catalog:
        _require_other_file(path, catalog)
        contents = catalog.contents()
        if path.suffix.lower() == WHOLE_SUFFIX:
            if models or kinds:
                raise InputError("{path} takes the whole catalog; write a part of it in another format", path=path)
            return _export_whole(catalog, contents, path)
    if len(models) == 1 and not kinds and path.suffix.lower() == ".toml":
        return write_with_materials(contents.model(models[0]), contents.all(MATERIAL), path)
    if models:
        contents = part_for_models(contents, models)
    given = [kind for kind in PART_KINDS if rows_of(contents, kind)]
    chosen = [kind for kind in ALL_SHEET_KINDS if kind in (wanted or (*SHEET_KINDS, *given))]
    content = export_bytes(contents, path.suffix.lower(), chosen)
    write_atomically(path, content)
    warnings = []
    if len(content) > MAX_FILE_BYTES:
        limit_mb = MAX_FILE_BYTES // 2**20
        warnings.append(
            Message("the file is over the {limit} MB that an import reads; XLSX is the smallest format", limit=limit_mb)
        )
    left_out = [f"--kind {kind.name.replace('_', '-')}" for kind in given if kind not in chosen]
    if left_out and MODEL in chosen and path.suffix.lower() not in (".toml", ".json"):
        warnings.append(
            Message("the models' parts are tables of their own, which {options} would add", options=" ".join(left_out))
        )
    return Export(path, {kind.plural: len(rows_of(contents, kind)) for kind in chosen}, tuple(warnings))
