"""The error sets of a study: the published ones, or those in the user's file."""

import tomllib
from functools import cache
from pathlib import Path

from spiroid.catalog.records import ErrorCaseRecord
from spiroid.workflow.mechanics.spiroid.gear import Errors
from spiroid.workflow.services.rating_inputs import _stored_errors

PUBLISHED_SOURCE = "A. M. Sannikov, candidate dissertation, Izhevsk State Technical University, 2020, table 4.1.2"


@cache
def published_error_sets() -> tuple[Errors, ...]:
    """`set 0` to `set 15`, each at the index of its number. Set 0 has no errors."""
    text = (Path(__file__).parent.with_name("data") / "error_sets.toml").read_text(encoding="utf-8")
    return tuple(_stored_errors(ErrorCaseRecord(**item)) for item in tomllib.loads(text)["error_sets"])
