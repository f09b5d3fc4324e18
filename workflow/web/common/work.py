"""What the pages ask of the features: a model as it is stored, and the calls that the workers run."""

import threading
from collections.abc import Callable
from functools import lru_cache
from itertools import zip_longest
from pathlib import Path
from typing import Any

from ....catalog.exchange.resolving import Designation, ResolvedModel
from ....catalog.records import GEOMETRY_KEYS, GearRecord
from ....catalog.store.catalog import open_catalog
from ....catalog.validation import refusal
from ....templates.messages import Message
from ...assessment.models.inputs import meshing_geometry, rating_inputs
from ...assessment.models.results import ModelRating
from ...audit.report import write_audit_report
from ...audit.service import Audit
from ...documents import part_figures
from ...documents.gathering import Documents, Written, gather_subject, in_order
from ...documents.gear_drawing import gear_drawing
from ...editing.overview import ModelOverview, rating_state, show_model
from ...errors import BAD_INPUT, reason_of
from ...mechanics.spiroid.rating.load_case import Progress
from ...presenting.output import Output
from ...presenting.subject import Subject
from ...presenting.words import Words
from ...running.long_run import Runner
from ...running.ratings.rate import with_type_test
from ...running.ratings.rate_all import CatalogRatings, rate_all
from ...selection.valve_list.files import prepare_valves_file
from ...selection.valve_list.service import ValveListSelection, select_valves

_DRAWING = threading.Lock()  # matplotlib's style is global.


def stored_subject(model: ResolvedModel, db: Path) -> tuple[Subject, ModelOverview]:
    name, inputs, reason = model.record.designation, None, None
    overview = show_model(Designation(name), db=db)
    with open_catalog(db) as catalog:
        rating, tests = rating_state(catalog, model)[1], in_order(catalog.type_tests(name))
        rating = rating and with_type_test(model, rating)
    try:
        inputs = rating_inputs(model)
    except BAD_INPUT as error:
        reason = reason_of(error, name)
    return Subject(name, model, inputs, rating, reason, overview.drive_train, tests, {}), overview


def drawing(words: Words, gear: GearRecord, beside: GearRecord | None = None) -> str | None:
    """With teeth if it meshes; else its outline, if that is known."""
    return _drawing(words, _shape(gear), beside and _shape(beside))


def _shape(gear: GearRecord) -> GearRecord:
    return GearRecord(**{key: getattr(gear, key) for key in (*GEOMETRY_KEYS, "hob_tip_radius_mm", "hob")})


@lru_cache(maxsize=32)
def _drawing(words: Words, gear: GearRecord, beside: GearRecord | None) -> str | None:
    with _DRAWING:
        return gear_drawing(words, gear, meshing_geometry(gear), beside)


def limit_bars(words: Words, rating: ModelRating) -> str:
    with _DRAWING:
        return part_figures.limit_bars(words, rating)


def rated_subject(model: ResolvedModel, db: Path, *, estimate: bool, progress: Progress) -> Subject:
    with open_catalog(db) as catalog:
        return gather_subject(catalog, model, estimate=estimate, progress=progress)


def on_one_core(search: Callable[..., Any], *, progress: Progress) -> Any:
    return search(runner=Runner(workers=1, progress=progress))


def rate_every_model(db: Path, *, progress: Progress) -> CatalogRatings:
    """Go round again after an edit, until a round has seen none. What is still current is not solved again."""

    def last_edit() -> int | None:
        with open_catalog(db) as catalog:
            return catalog.stamp().last_edit

    while True:
        before, ratings = last_edit(), rate_all(workers=1, progress=progress, db=db)
        if last_edit() == before:
            return ratings


def audit_document(run_audit: Callable[[], Audit], output: Output) -> Documents:
    return Documents((Written(write_audit_report(run_audit(), output), "audit", ()),))


def valves_document(
    shown: ValveListSelection,
    again: dict[str, Any] | None,
    path: Path,
    lang: str,
    company: Path | None,
    templates: Path | None,
    *,
    progress: Progress,
) -> Documents:
    """Write the answer. After an edit of the catalog it is selected `again`, and must name the same models."""
    result = select_valves(**again, progress=progress) if again else shown

    def firsts(selection: ValveListSelection) -> list[tuple[str, str]]:
        return [(each.tag, each.models[0].designation if each.models else "–") for each in selection.valves]

    pairs = zip_longest(firsts(shown), firsts(result), fillvalue=("", "–"))
    if differing := [f"{now[0] or then[0]}: {then[1]} → {now[1]}" for then, now in pairs if then != now]:
        heading = Message("nothing was written, since an edit of the catalog has changed the selection; go back to it")
        raise refusal(heading, differing)
    prepare_valves_file(path, result.file, lang, company=company, templates=templates)(result)
    return Documents((Written(path, "selection", ()),))
