"""The kinds of record that the catalog keeps, and how they refer to each other."""

from dataclasses import dataclass
from typing import Generic

from spiroid.catalog.records import FamilyRecord, GearRecord, MaterialRecord, ModelEntry, StageRecord
from spiroid.catalog.validation import R


@dataclass(frozen=True, eq=False)
class Kind(Generic[R]):
    name: str  # Also the name of its table.
    plural: str  # Its section in an exported file.
    record_class: type[R]
    name_field: str = "name"

    @property
    def label(self) -> str:
        return self.name.replace("_", " ")

    def name_of(self, record: R) -> str:
        name: str = getattr(record, self.name_field)
        return name


FAMILY = Kind("family", "families", FamilyRecord)
MATERIAL = Kind("material", "materials", MaterialRecord)
GEAR_PAIR = Kind("gear_pair", "gear_pairs", GearRecord)
STAGE = Kind("stage", "stages", StageRecord)
MODEL = Kind("model", "models", ModelEntry, "designation")
