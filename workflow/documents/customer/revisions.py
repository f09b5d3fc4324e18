"""Numbers and revisions of customers' datasheets, and `datasheet --issued`."""

import datetime
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from ....catalog.exchange.resolving import resolve_record
from ....catalog.names import NameIndex
from ....catalog.store.catalog import open_catalog
from ....catalog.store.register import IssuedSheet, latest_revisions
from ...assessment.models.declared import DeclaredFigures, FigureChange, declared_figures, figure_changes


@dataclass(frozen=True)
class Revision:
    designation: str
    number: str
    revision: int
    date: datetime.date  # of its first issue
    state: str  # new (issued just now), current, outdated (the catalog has changed since) or superseded
    changes: tuple[FigureChange, ...]  # from the revision before


@dataclass(frozen=True)
class Register:
    revisions: tuple[Revision, ...]


def sheets_for(
    promises: Mapping[str, DeclaredFigures], issued: Sequence[IssuedSheet], day: datetime.date, rim_pull_limit_n: float
) -> list[IssuedSheet]:
    """Return each model's latest sheet if its figures are the same, and else the next revision or a new number."""
    latest, serial = latest_revisions(issued), max((sheet.serial for sheet in issued), default=0)
    sheets = []
    for name, declared in promises.items():
        last = latest.get(name)
        if last and not figure_changes(last.figures, declared.figures, name):
            sheets.append(last)
            continue
        serial += last is None
        place = (last.serial, last.revision + 1) if last else (serial, 1)
        sheets.append(IssuedSheet(*place, name, day, rim_pull_limit_n, declared.figures))
    return sheets


def revision_of(sheet: IssuedSheet, issued: Sequence[IssuedSheet], state: str) -> Revision:
    before = (each for each in issued if (each.serial, each.revision + 1) == (sheet.serial, sheet.revision))
    changes = next((figure_changes(each.figures, sheet.figures, sheet.designation) for each in before), ())
    return Revision(sheet.designation, sheet.number, sheet.revision, sheet.date, state, changes)


def issued_datasheets(model: str | None = None, *, db: Path | None = None) -> Register:
    """The register of customers' datasheets, or its entries for one `model`, which need not exist any more.

    Returns the `revisions`, each with its `number`, `date` and `changes`, and its `state`: current, outdated (the
    catalog has changed since) or superseded.

    >>> _ = api.customer_datasheet("RS1-60", "sheet.html")
    >>> _ = api.set_values("RS1-60", {"mass_kg": 23})
    >>> [(each.number, each.revision, each.state) for each in api.issued_datasheets().revisions]
    [('DS-0001', 1, 'outdated')]
    """
    with open_catalog(db) as catalog:
        issued = catalog.issued_sheets()
        if model is not None:
            name = NameIndex({sheet.designation for sheet in issued}).find(model) or catalog.model(model).designation
            issued = [sheet for sheet in issued if sheet.designation == name]
        latest, records = latest_revisions(issued), {record.designation: record for record in catalog.models()}

        def state(sheet: IssuedSheet) -> str:
            name = sheet.designation
            if sheet != latest[name]:
                return "superseded"
            if name not in records:
                return "outdated"
            now = declared_figures(
                resolve_record(catalog, records[name]), catalog.type_tests(name), sheet.rim_pull_limit_n
            )
            return "outdated" if figure_changes(sheet.figures, now.figures, name) else "current"

        return Register(tuple(revision_of(sheet, issued, state(sheet)) for sheet in issued))
