import runpy
from pathlib import Path

import pytest

SCRIPT = Path(__file__).parents[2] / "scripts" / "evidence" / "duty_grid.py"


@pytest.mark.parametrize(("frequency", "least"), [(50, 30), (60, 45)])
def test_real_pumps_suit_a_fair_share_of_everyday_duties(bundled, frequency, least):
    assert "".join(runpy.run_path(str(SCRIPT))["marks"](bundled, frequency)).count("#") >= least
