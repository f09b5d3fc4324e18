"""The chamfer of the ends of a wheel's teeth."""

from alembic import op
from sqlalchemy import Float

from .columns import optional

revision = "0011"


def upgrade() -> None:
    op.add_column("gear_pair", *optional(Float, "end_chamfer_mm"))
