"""Let a revision hold only what it adds to an earlier one."""

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    with op.batch_alter_table("revision") as table:
        table.add_column(sa.Column("base_id", sa.Integer()))
        table.create_foreign_key(op.f("fk_revision_base_id"), "revision", ["base_id"], ["id"])
    op.create_table(
        "pump_superseded",
        sa.Column("revision_id", sa.Integer(), sa.ForeignKey("revision.id"), primary_key=True),
        sa.Column("pump_id", sa.Integer(), sa.ForeignKey("pump_model.id"), primary_key=True),
    )
