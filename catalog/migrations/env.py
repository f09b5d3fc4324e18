"""Alembic's entry point. It works inside the transaction that `upgrade` holds."""

from alembic import context

from spiroid.catalog.tables import METADATA

context.configure(
    connection=context.config.attributes["connection"],
    target_metadata=METADATA,  # For its naming convention.
    render_as_batch=True,
    transactional_ddl=True,
)
context.run_migrations()
