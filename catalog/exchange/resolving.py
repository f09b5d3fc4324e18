"""Finds the model that the user names, by a designation or a file, with everything that it refers to."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from ..errors import CatalogError
from ..kinds import FAMILY, GEAR_PAIR, MATERIAL, TYPE_TEST
from ..names import NameIndex
from ..notation.quoting import located
from ..part_checks import impossible_parts
from ..records import FamilyRecord, GearRecord, MaterialRecord, ModelRecord, StageRecord
from ..store.catalog import Catalog
from ..type_tests import TypeTestRecord
from ..validation import refusal
from .model_file import read_model_file


class Designation(str):
    """A name in the catalog. It is never taken for a file, even if it ends in .toml."""


@dataclass(frozen=True)
class ResolvedModel:
    record: ModelRecord
    family: FamilyRecord | None
    wheel_material: MaterialRecord | None
    worm_material: MaterialRecord | None
    input_stage: GearRecord | StageRecord | None
    from_file: bool
    # The catalog's tests of this designation. They speak against a file or a draft of it too.
    tests: tuple[TypeTestRecord, ...] = field(default=(), metadata={"json": False})
    # Every model of the catalog that has been cycled on the bench, with its tests. They may cover this one's life.
    cycled: tuple["ResolvedModel", ...] = field(default=(), repr=False, metadata={"json": False})


def _material(catalog: Catalog, name: str | None, own: Sequence[MaterialRecord]) -> MaterialRecord | None:
    if name is None:
        return None
    if own and (spelling := NameIndex(material.name for material in own).find(name)):
        return next(material for material in own if material.name == spelling)
    return catalog.record(MATERIAL, name)


def resolve_record(
    catalog: Catalog, record: ModelRecord, *, materials: Sequence[MaterialRecord] = (), from_file: bool = False
) -> ResolvedModel:
    """Look up what the record names. `materials` are its own, and come before the catalog's."""

    def cycled() -> tuple[ResolvedModel, ...]:
        names = sorted({test.model for test in catalog.records(TYPE_TEST) if test.cycles_run})
        return tuple(_resolved(catalog, catalog.model(name), (), False) for name in names)

    return replace(_resolved(catalog, record, materials, from_file), cycled=catalog.shared("cycled", cycled))


def _resolved(
    catalog: Catalog, record: ModelRecord, materials: Sequence[MaterialRecord], from_file: bool
) -> ResolvedModel:
    key = "gear.name"
    try:
        if from_file and record.gear.name and record.gear.is_reference():
            record = record.replace(gear=catalog.record(GEAR_PAIR, record.gear.name))
        key = "family"
        family = catalog.record(FAMILY, record.family) if record.family else None
        key = "gear.material"
        wheel = _material(catalog, record.gear.material, materials)
        key = "gear.worm_material"
        worm = _material(catalog, record.gear.worm_material, materials) or wheel
        key = "input_stage"
        input_stage = catalog.input_stage(record.input_stage) if record.input_stage else None
    except CatalogError as error:
        raise CatalogError(
            "{designation}: {key}: {error}", designation=record.designation, key=key, error=error
        ) from None
    # A stored model was checked on its way in.
    if from_file and (found := impossible_parts(record.parts, record.gear)):
        raise refusal(record.designation, [located(", ".join(fault.fields), fault.cause) for fault in found])
    return ResolvedModel(record, family, wheel, worm, input_stage, from_file, catalog.tests_of(record.designation))


def is_file(model: str | Path) -> bool:
    """A Path or text that ends in .toml is a file; other text is a designation."""
    return not isinstance(model, str) or (model.lower().endswith(".toml") and not isinstance(model, Designation))


def resolve_model(catalog: Catalog, model: str | Path) -> ResolvedModel:
    """Find a model, and store nothing."""
    if isinstance(model, str) and not is_file(model):
        return resolve_record(catalog, catalog.model(model))
    record, materials = read_model_file(Path(model))
    return resolve_record(catalog, record, materials=materials, from_file=True)
