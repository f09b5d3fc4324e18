"""One page of the catalog's models, searched and sorted, with the state of their ratings. Solves nothing."""

import math
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ...catalog.exchange.resolving import ResolvedModel, resolve_record
from ...catalog.names import name_key, search_pattern
from ...catalog.records import ModelRecord
from ...catalog.store.catalog import Catalog, open_catalog
from ...catalog.store.queries import ModelLine
from ..assessment.models.drive_train import Value, stages_and_ratio
from ..errors import InputError
from .overview import RatingStatus, rating_state

if TYPE_CHECKING:
    from ..assessment.models.results import ModelRating

PAGE_ROWS = 50
_WORST_FIRST = ("fails", "undecided", "passes")


@dataclass(frozen=True)
class ListedModel:
    model: ResolvedModel
    ratio: Value | None
    rating_status: RatingStatus
    rating: "ModelRating | None"  # only a current one


@dataclass(frozen=True)
class Listing:
    rows: tuple[ListedModel, ...]
    page: int  # from 1
    pages: int
    found: tuple[ModelLine, ...]  # on all pages
    total: int  # in the catalog


ORDERS = (*ModelLine._fields, "ratio", "rated_torque_nm", "allowable_torque_nm", "verdict")


def listing(
    search: str = "",
    *,
    family: str | None = None,
    order: str = "designation",
    descending: bool = False,
    page: int = 1,
    db: Path | None = None,
) -> Listing:
    """List one page. Each word of `search` is sought in the designation, family, type and flange, in any alphabet."""
    if order not in ORDERS:
        raise InputError("models are sorted by {orders}", orders=", ".join(ORDERS))
    with open_catalog(db) as catalog:
        lines = catalog.model_lines()
        found = [line for line in lines if family in (None, line.family)]
        for word in map(search_pattern, search.split()):
            found = [line for line in found if any(word.search(name_key(text)) for text in line[:4] if text)]
        pages = max(math.ceil(len(found) / PAGE_ROWS), 1)
        page = min(max(page, 1), pages)
        found = _sorted(found, _values(catalog, order, found), descending)
        lines_of_page = found[(page - 1) * PAGE_ROWS : page * PAGE_ROWS]
        rows = tuple(_listed(catalog, catalog.model(line.designation)) for line in lines_of_page)
    return Listing(rows, page, pages, tuple(found), len(lines))


def _values(catalog: Catalog, order: str, lines: list[ModelLine]) -> dict[str, Any]:
    """Return the value that each model is sorted by, under its designation."""
    if order == "designation":
        return {line.designation: place for place, line in enumerate(lines)}
    if order in ModelLine._fields:
        values = ((line.designation, getattr(line, order)) for line in lines)
        return {name: name_key(value) if isinstance(value, str) else value for name, value in values}
    if order == "ratio":
        ratios = ((each.designation, stages_and_ratio(resolve_record(catalog, each))[1]) for each in catalog.models())
        return {name: ratio.value for name, ratio in ratios if ratio}
    stored = catalog.rated_designations() & {line.designation for line in lines}
    ratings = {name: rating for name in stored if (rating := _listed(catalog, catalog.model(name)).rating)}
    if order == "verdict":
        return {name: _WORST_FIRST.index(rating.verdict) for name, rating in ratings.items() if rating.verdict}
    return {name: getattr(rating, order) for name, rating in ratings.items()}


def _listed(catalog: Catalog, record: ModelRecord) -> ListedModel:
    model = resolve_record(catalog, record)
    return ListedModel(model, stages_and_ratio(model)[1], *rating_state(catalog, model))


def _sorted(lines: list[ModelLine], values: dict[str, Any], descending: bool) -> list[ModelLine]:
    """Sort the lines by their values. An unknown value comes last in either direction."""
    known = [line for line in lines if values.get(line.designation) is not None]
    known.sort(key=lambda line: values[line.designation], reverse=descending)
    return known + [line for line in lines if values.get(line.designation) is None]
