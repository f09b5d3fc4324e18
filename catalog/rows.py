"""Records to table rows and back, in bulk."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from sqlalchemy import Connection, bindparam, delete, insert, select
from sqlalchemy.dialects.sqlite import insert as upsert

from spiroid.catalog.kinds import GEAR_PAIR, Kind
from spiroid.catalog.names import name_key
from spiroid.catalog.tables import METADATA
from spiroid.catalog.validation import R, validated

_ERROR_CASES = METADATA.tables["error_case"]


def read_names(connection: Connection, kind: Kind[Any]) -> list[str]:
    return list(connection.scalars(select(METADATA.tables[kind.name].c[kind.name_field])))


def read_records(connection: Connection, kind: Kind[R], name: str | None = None) -> list[R]:
    """All records of a kind, or the one with this name."""
    table = METADATA.tables[kind.name]
    query = select(*(column for column in table.c if column.name in kind.record_class.model_fields))
    if name is not None:
        query = query.where(table.c.key == name_key(name))
    rows = [dict(row) for row in connection.execute(query).mappings()]
    if kind is GEAR_PAIR and rows:
        cases = select(_ERROR_CASES)
        if name is not None:
            cases = cases.where(_ERROR_CASES.c.gear_pair == rows[0]["name"])
        by_pair = defaultdict(list)
        for case in map(dict, connection.execute(cases).mappings()):
            by_pair[case.pop("gear_pair")].append(case)
        for row in rows:
            row["errors"] = by_pair[row["name"]]
    return [validated(kind.record_class, row, f"stored {kind.label} {row.get(kind.name_field, '')}") for row in rows]


def write_records(connection: Connection, kind: Kind[R], records: Sequence[R]) -> None:
    """Insert the records, or update those that are stored under the same name."""
    if not records:
        return
    table = METADATA.tables[kind.name]
    rows = [
        {**record.model_dump(), kind.name_field: kind.name_of(record), "key": name_key(kind.name_of(record))}
        for record in records
    ]
    cases = [{"gear_pair": row["name"], **case} for row in rows for case in row.pop("errors", ())]
    statement = upsert(table)
    connection.execute(statement.on_conflict_do_update([kind.name_field], set_=dict(statement.excluded)), rows)
    if kind is GEAR_PAIR:
        old_cases = delete(_ERROR_CASES).where(_ERROR_CASES.c.gear_pair == bindparam("pair"))
        connection.execute(old_cases, [{"pair": row["name"]} for row in rows])
    if cases:
        connection.execute(insert(_ERROR_CASES), cases)


def delete_records(connection: Connection, kind: Kind[Any], names: Sequence[str]) -> None:
    if names:
        table = METADATA.tables[kind.name]
        statement = delete(table).where(table.c[kind.name_field] == bindparam("gone"))
        connection.execute(statement, [{"gone": name} for name in names])
