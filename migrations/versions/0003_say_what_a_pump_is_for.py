"""Store a pump's construction, its limits and its electrical input."""

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"


def upgrade() -> None:
    op.add_column("pump_curve", sa.Column("construction", sa.Text()))
    for name in ("min_flow_m3_s", "max_pressure_pa", "free_passage_m"):
        op.add_column("pump_curve", sa.Column(name, sa.Double()))
    op.add_column("pump_curve", sa.Column("old_edition", sa.Integer()))
    op.add_column("pump_point", sa.Column("electrical_power_w", sa.Double()))
