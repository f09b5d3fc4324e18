"""Gathering what the documents say about a model, and what a command that writes them returns."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from pathlib import Path

from ...catalog.exchange.resolving import ResolvedModel, resolve_record
from ...catalog.records import GearRecord
from ...catalog.store.catalog import Catalog
from ...catalog.type_tests import TypeTestRecord
from ..assessment.models.drive_train import RIM_PULL_LIMIT_N, drive_train
from ..assessment.models.results import ModelRating
from ..assessment.verdict import Verdict
from ..errors import InputError, reason_of
from ..mechanics.errors import MechanicsError
from ..mechanics.spiroid.rating.load_case import Progress
from ..presenting.subject import Subject
from ..running.ratings.rate import RatedModel, rate_model
from ..running.ratings.rate_all import NotRated


@dataclass(frozen=True)
class ModelVerdict:
    designation: str
    passed: bool | None  # None if it is not rated, or declares no torque
    estimated: bool
    not_rated_because: str | None
    verdict: Verdict | None
    rated_torque_nm: float | None = None


@dataclass(frozen=True)
class Written:
    path: Path
    kind: str  # datasheet, book, customer, customer-book, calculation, bench or blank
    models: tuple[ModelVerdict, ...]


@dataclass(frozen=True)
class Documents:
    documents: tuple[Written, ...]
    skipped: tuple[NotRated, ...] = ()


def written(path: Path, kind: str, *subjects: Subject) -> Written:
    """Describe a finished document, with the verdict on each of its models."""
    verdicts = (
        ModelVerdict(
            each.designation,
            each.rating.passed if each.rating else None,
            each.estimated,
            each.not_rated_because,
            each.rating.verdict if each.rating else None,
            each.rating.rated_torque_nm if each.rating else None,
        )
        for each in subjects
    )
    return Written(path, kind, tuple(verdicts))


def gather_subject(
    catalog: Catalog,
    model: ResolvedModel,
    *,
    estimate: bool = False,
    rim_pull_limit_n: float = RIM_PULL_LIMIT_N,
    progress: Progress | None = None,
) -> Subject:
    """Rate the model, unless a current rating is stored. One that cannot be rated is described all the same."""
    rated: RatedModel | str
    if estimate:
        from ..running.ratings.estimate import estimate_rating

        rated = estimate_rating(catalog, model, progress=progress)
    else:
        rated = _rated_or_reason(catalog, model, progress)
    tests = () if model.from_file else in_order(catalog.type_tests(model.record.designation))
    findings = {}
    if tests:
        from ..running.ratings.findings import type_test_findings

        findings = {test.protocol: type_test_findings(catalog, test) for test in tests}
    inputs, rating, reason = (None, None, rated) if isinstance(rated, str) else (rated.inputs, rated.rating, None)
    first = _input_rating(catalog, model) if rating else None
    train = drive_train(model, rating, tests, input_rating=first, rim_pull_limit_n=rim_pull_limit_n)
    return Subject(model.record.designation, model, inputs, rating, reason, train, tests, findings)


def in_order(tests: Sequence[TypeTestRecord]) -> tuple[TypeTestRecord, ...]:
    """Sort type tests by date, the latest last."""
    return tuple(sorted(tests, key=lambda test: test.end_date or test.start_date or date.min))


def _rated_or_reason(catalog: Catalog, model: ResolvedModel, progress: Progress | None = None) -> RatedModel | str:
    try:
        return rate_model(catalog, model, progress=progress)
    except (InputError, MechanicsError) as error:
        return reason_of(error, model.record.designation)


def _input_rating(catalog: Catalog, model: ResolvedModel) -> ModelRating | None:
    """Rate the catalog model whose gear pair is this model's input stage, since the stage has its efficiency."""
    pair = model.input_stage
    if not isinstance(pair, GearRecord) or pair.missing_geometry():
        return None
    owner = next((record for record in catalog.models() if record.gear.name == pair.name), None)
    rated = _rated_or_reason(catalog, resolve_record(catalog, owner)) if owner else None
    return rated.rating if isinstance(rated, RatedModel) else None
