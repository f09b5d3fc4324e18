"""Creating a database, or bringing an old one up to date."""

import sqlite3
from contextlib import closing
from itertools import count
from pathlib import Path

from alembic import command
from alembic.config import Config
from sqlalchemy import Connection

from spiroid.catalog import shipped
from spiroid.catalog.database import APPLICATION_ID, REVISIONS, Database, driver_of
from spiroid.catalog.errors import CatalogError
from spiroid.catalog.kinds import COMPETITOR, FAMILY, GEAR_PAIR, MATERIAL, MODEL, TYPE_TEST
from spiroid.catalog.queries import read_names
from spiroid.catalog.rows import write_records


def migrate(connection: Connection, revision: str) -> None:
    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(Path(__file__).parent).replace("%", "%%"))
    command.upgrade(config, revision)
    connection.exec_driver_sql(f"PRAGMA application_id = {APPLICATION_ID}")


def _back_up(path: Path, revision: str) -> None:
    names = (f"{path.name}.schema-{revision}{f'-{number}' if number else ''}.bak" for number in count())
    backup = next(path.with_name(name) for name in names if not path.with_name(name).exists())
    try:
        with closing(sqlite3.connect(path)) as source, closing(sqlite3.connect(backup)) as target:
            source.backup(target)
    except sqlite3.Error as error:
        raise CatalogError(f"the database {path} needs an upgrade, but its backup {backup} failed: {error}") from None


def upgrade(database: Database) -> None:
    """One transaction, so a second process waits and then finds the work done."""
    # With foreign keys on, a batch migration would delete the children of each table that it rebuilds.
    with database.transaction(foreign_keys=False) as connection:
        revision = database.revision(driver_of(connection))
        if revision == REVISIONS[-1]:
            return
        if revision is not None:
            _back_up(database.path, revision)
        migrate(connection, REVISIONS[-1])
        if revision is None:
            write_records(connection, FAMILY, shipped.shipped_families())
            write_records(connection, MATERIAL, shipped.shipped_materials())
            write_records(connection, GEAR_PAIR, shipped.shipped_gear_pairs())
            write_records(connection, MODEL, shipped.shipped_entries())
        if revision in (None, "0001"):
            models = set(read_names(driver_of(connection), MODEL))
            write_records(
                connection, TYPE_TEST, [test for test in shipped.shipped_type_tests() if test.model in models]
            )
            write_records(connection, COMPETITOR, shipped.shipped_competitors())
        if broken := connection.exec_driver_sql("PRAGMA foreign_key_check").first():
            raise CatalogError(f"the database {database.path} was not upgraded: table {broken[0]} has a broken link")
