"""Looking through the catalog."""

from dataclasses import dataclass
from pathlib import Path

from spiroid.catalog.records import ModelRecord
from spiroid.catalog.store import open_catalog
from spiroid.workflow.errors import InputError
from spiroid.workflow.services.models import ResolvedModel, resolve_model


@dataclass(frozen=True)
class ModelList:
    models: tuple[ModelRecord, ...]


def list_models(
    *,
    family: str | None = None,
    min_torque_nm: float | None = None,
    max_torque_nm: float | None = None,
    db: Path | None = None,
) -> ModelList:
    """The catalog's models. The torque bounds are inclusive and apply to the declared maximum torque."""
    low, high = min_torque_nm or 0.0, float("inf") if max_torque_nm is None else max_torque_nm
    if low > high:
        raise InputError(f"the torque range is empty: from {low:g} to {high:g} N·m")
    with open_catalog(db) as catalog:
        models = catalog.models()
        if family is not None:
            name = catalog.family(family).name
            models = [model for model in models if model.family == name]
    if min_torque_nm is not None or max_torque_nm is not None:
        models = [model for model in models if model.max_torque_nm and low <= model.max_torque_nm <= high]
    return ModelList(tuple(models))


def show_model(model: str | Path, *, db: Path | None = None) -> ResolvedModel:
    """A catalog model or a model file, with the records that it names."""
    with open_catalog(db) as catalog:
        return resolve_model(catalog, model)
