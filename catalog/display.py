"""Stored values as short text."""

import json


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
