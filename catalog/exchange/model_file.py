"""The TOML model file: one model, its gear pair, and any materials of its own."""

import re
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

import tomli_w

from ..errors import CatalogError
from ..files import read_text, write_atomically
from ..names import name_key
from ..records import MaterialRecord, ModelRecord
from ..validation import validated
from .sheets.documents import check_record_size, parse_toml

_OWN_HEADING = re.compile(r"\A# .*`spiroid (?:size|optimize|hob)\b.*\n")
_UNPRINTABLE = re.compile("[\\x00-\\x1f\\x7f\\ud800-\\udfff]")


class ModelFile(ModelRecord):
    """A model with the materials that its file defines."""

    materials: tuple[MaterialRecord, ...] = ()


def parse_model(data: object, where: str) -> tuple[ModelRecord, tuple[MaterialRecord, ...]]:
    """Return the model and the materials that the data of a model file give."""
    check_record_size(data, where)
    fields = dict(validated(ModelFile, data, where))
    materials = fields.pop("materials")
    if len({name_key(material.name) for material in materials}) < len(materials):
        raise CatalogError("{where}: materials: two materials have the same name", where=where)
    return ModelRecord(**fields), materials


def read_model_file(path: Path) -> tuple[ModelRecord, tuple[MaterialRecord, ...]]:
    """Return the model in a TOML file, and the materials that the file defines."""
    text, _ = read_text(path)
    return parse_model(parse_toml(text, str(path)), str(path))


def known_values(value: Any) -> Any:
    """Trim dumped records to what TOML holds and people write: no unknowns, no empty lists, no `.0`."""
    if isinstance(value, dict):
        return {key: known_values(item) for key, item in value.items() if item not in (None, (), [])}
    if isinstance(value, list | tuple):
        return [known_values(item) for item in value]
    return int(value) if isinstance(value, float) and value.is_integer() else value


def write_model_file(
    record: ModelRecord, path: Path, materials: Sequence[MaterialRecord] = (), *, comments: Sequence[str] = ()
) -> None:
    """Write the file whole or not at all, with `comments` as its first lines."""
    document: dict[str, Any] = record.model_dump() | {"materials": [material.model_dump() for material in materials]}
    if record.gear.name == record.designation:
        # Left out, so that a copy of the file under a new designation gets a pair of its own.
        document["gear"]["name"] = None
    write_atomically(path, (_commented(comments) + tomli_w.dumps(known_values(document))).encode())


def rewrite_model_file(record: ModelRecord, path: Path, original: Path, heading: str) -> None:
    """Write the record as a copy of its `original` file in which only the changed values differ.

    So comments, units and materials stay. The `heading` replaces one that an earlier command wrote.
    """
    import tomlkit

    (before, materials), text = read_model_file(original), _OWN_HEADING.sub("", read_text(original)[0])
    with suppress(tomlkit.exceptions.TOMLKitError, CatalogError):
        document = tomlkit.parse(text.replace("\r\n", "\n"))
        _change(document, known_values(before.model_dump()), known_values(record.model_dump()))
        text = _commented([heading]) + tomlkit.dumps(document)
        if parse_model(parse_toml(text, str(path)), str(path)) == (record, materials):
            write_atomically(path, text.encode())
            return
    # The layout could not be kept, but the values are.
    write_model_file(record, path, materials, comments=[heading])


def _change(table: Any, old: dict[str, Any], new: dict[str, Any]) -> None:
    for key in (key for key in {**old, **new} if old.get(key) != new.get(key)):
        was, now = old.get(key), new.get(key)
        if now is None:
            table.pop(key, None)
        elif key in table and isinstance(was, dict):
            _change(table[key], was, now)
        elif key in table and isinstance(was, list) and all(isinstance(each, dict) and each in now for each in was):
            for added in (each for each in now if each not in was):
                table[key].append(added)
        else:
            table[key] = now


def _commented(comments: Sequence[str]) -> str:
    lines = (line for comment in comments for line in comment.splitlines() or [""])
    # TOML forbids control characters even in a comment.
    return "".join(f"# {_UNPRINTABLE.sub(' ', line)}".rstrip() + "\n" for line in lines)
