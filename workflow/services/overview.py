"""One model as `show` presents it: its record, the state of its rating, and its drive train. Solves nothing."""

from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Literal

from spiroid.catalog.model_file import ModelFile, read_model_file
from spiroid.catalog.records import GearRecord, ModelRecord, StageRecord
from spiroid.catalog.store import Catalog, open_catalog
from spiroid.workflow.errors import BAD_INPUT
from spiroid.workflow.services.drive_train import DriveTrain, drive_train
from spiroid.workflow.services.models import ResolvedModel, resolve_model
from spiroid.workflow.services.stages_saved import StageFacts, stage_facts

if TYPE_CHECKING:
    from spiroid.workflow.services.rating import ModelRating

RatingStatus = Literal["current", "stale", "none"]


@dataclass(frozen=True)
class ModelOverview:
    record: ModelRecord
    rating_status: RatingStatus
    drive_train: DriveTrain
    input_stage_facts: StageFacts | None  # Of an input stage that is not spiroid.


def _stored_rating(catalog: Catalog, model: ResolvedModel) -> tuple[RatingStatus, "ModelRating | None"]:
    if model.from_file or not (stored := catalog.ratings(model.record.designation)):
        return "none", None
    # Only now, since they load the solver.
    from spiroid.workflow.services.rating import current_rating
    from spiroid.workflow.services.rating_inputs import rating_inputs

    try:
        rating = current_rating(rating_inputs(model), stored)
    except BAD_INPUT:  # An edit has left the model unfit to be rated.
        rating = None
    return "current" if rating else "stale", rating


def _input_rating(catalog: Catalog, model: ResolvedModel) -> "ModelRating | None":
    """A spiroid input stage is rated as the output of a model of its own."""
    if not isinstance(model.input_stage, GearRecord):
        return None
    owners = (record.designation for record in catalog.models() if record.gear == model.input_stage)
    return next(filter(None, (_stored_rating(catalog, resolve_model(catalog, name))[1] for name in owners)), None)


def show_model(model: str | Path, *, db: Path | None = None) -> ModelOverview:
    """A catalog model, or the model in a file."""
    with open_catalog(db) as catalog:
        resolved = resolve_model(catalog, model)
        record = resolved.record
        status, rating = _stored_rating(catalog, resolved)
        tests = () if resolved.from_file else catalog.type_tests(record.designation)
        train = drive_train(resolved, rating, tests, input_rating=rating and _input_rating(catalog, resolved))
    if resolved.from_file and (materials := read_model_file(Path(model))[1]):
        record = ModelFile(**dict(record), materials=materials)
    facts = stage_facts(resolved.input_stage) if isinstance(resolved.input_stage, StageRecord) else None
    return ModelOverview(record, status, train, facts)
