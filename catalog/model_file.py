"""The TOML model file: one model, its gear pair, and any materials of its own."""

import re
import tomllib
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import tomli_w

from spiroid.catalog.errors import CatalogError
from spiroid.catalog.files import read_text, write_atomically
from spiroid.catalog.names import name_key
from spiroid.catalog.records import MaterialRecord, ModelRecord
from spiroid.catalog.validation import validated


class _ModelFile(ModelRecord):
    materials: tuple[MaterialRecord, ...] = ()


def parse_toml(text: str, where: str) -> dict[str, Any]:
    try:
        return tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        place = re.search(r"at line (\d+)", str(error))
        line = text.split("\n")[int(place[1]) - 1].strip()[:100] if place else ""
        hint = "; TOML needs a decimal point, not a comma" if re.search(r"=\s*-?\d+,\d", line) else ""
        raise CatalogError(f"{where} is not valid TOML: {error}{line and ': '}{line}{hint}") from None


def parse_model(data: object, where: str) -> tuple[ModelRecord, tuple[MaterialRecord, ...]]:
    """The model and the materials in the keys of a model file."""
    fields = dict(validated(_ModelFile, data, where))
    materials = fields.pop("materials")
    if len({name_key(material.name) for material in materials}) < len(materials):
        raise CatalogError(f"{where}: materials: two materials have the same name")
    return ModelRecord(**fields), materials


def read_model_file(path: Path) -> tuple[ModelRecord, tuple[MaterialRecord, ...]]:
    """The model in a TOML file, and the materials that the file defines."""
    text, _ = read_text(path)
    return parse_model(parse_toml(text, str(path)), str(path))


def known_values(value: Any) -> Any:
    """Dumped records as TOML can hold them and people write them: no unknowns, no empty lists, no `.0`."""
    if isinstance(value, dict):
        return {key: known_values(item) for key, item in value.items() if item not in (None, (), [])}
    if isinstance(value, list | tuple):
        return [known_values(item) for item in value]
    return int(value) if isinstance(value, float) and value.is_integer() else value


def model_document(record: ModelRecord, materials: Sequence[MaterialRecord] = ()) -> dict[str, Any]:
    """The keys of the model file, with None for what is unknown."""
    document = record.model_dump(mode="json")
    if materials:
        document["materials"] = [material.model_dump(mode="json") for material in materials]
    return document


def write_model_file(record: ModelRecord, path: Path, materials: Sequence[MaterialRecord] = ()) -> None:
    document = model_document(record, materials)
    if record.gear.name == record.designation:
        # Left out, so that a copy of the file under a new designation gets a pair of its own.
        document["gear"]["name"] = None
    write_atomically(path, tomli_w.dumps(known_values(document)).encode())
