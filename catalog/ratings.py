"""Stored ratings. Each keeps the hash of its inputs, so that its reader can tell when it is stale."""

from dataclasses import asdict, dataclass
from datetime import UTC, datetime
from typing import Any

from sqlalchemy import Connection, delete, insert, select

from spiroid.catalog.tables import METADATA

RATINGS_KEPT = 8
_TABLE = METADATA.tables["rating"]


@dataclass(frozen=True)
class StoredRating:
    designation: str
    input_hash: str
    solver_version: str
    inputs: dict[str, Any]
    result: dict[str, Any]
    created_at: datetime


def write_rating(connection: Connection, rating: StoredRating) -> None:
    of_model = _TABLE.c.designation == rating.designation
    connection.execute(delete(_TABLE).where(of_model, _TABLE.c.input_hash == rating.input_hash))
    connection.execute(insert(_TABLE), {**asdict(rating), "created_at": rating.created_at.astimezone(UTC).isoformat()})
    latest = select(_TABLE.c.id).where(of_model).order_by(_TABLE.c.id.desc()).limit(RATINGS_KEPT)
    connection.execute(delete(_TABLE).where(of_model, _TABLE.c.id.not_in(latest)))


def read_ratings(connection: Connection, designation: str | None = None) -> list[StoredRating]:
    """Newest first."""
    query = select(*(column for column in _TABLE.c if column.name != "id")).order_by(_TABLE.c.id.desc())
    if designation is not None:
        query = query.where(_TABLE.c.designation == designation)
    return [
        StoredRating(**{**row, "created_at": datetime.fromisoformat(row["created_at"])})
        for row in connection.execute(query).mappings()
    ]
