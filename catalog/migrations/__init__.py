"""Alembic revisions of the schema, and the step that applies them."""
