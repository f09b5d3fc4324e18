"""Stored values as short text."""

import json
from collections.abc import Mapping
from typing import Any


def shown(value: object) -> str | None:
    """A value as it was entered, without rounding; None if it is unknown."""
    if value is None or value in ((), []):
        return None
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return repr(value).removesuffix(".0")
    if isinstance(value, list | tuple):
        return "; ".join(str(shown(item)) for item in value)
    return json.dumps(value, ensure_ascii=False) if isinstance(value, dict) else str(value)


def flattened(document: Mapping[str, Any]) -> dict[str, Any]:
    """A dumped record with dotted keys: `gear.right.toe_relief_um`, `errors.measured.lead_um`."""
    flat: dict[str, Any] = {}
    for key, value in document.items():
        if key == "errors":
            value = {case["name"]: case for case in value}
        if isinstance(value, dict) and key != "design":
            flat |= {f"{key}.{inner}": item for inner, item in flattened(value).items()}
        else:
            flat[key] = value
    return flat
