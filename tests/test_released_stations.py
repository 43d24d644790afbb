"""A station that a release saved opens whole. Release 1.0.0 had none."""

import gzip

import pytest

from dutypoint import open_catalogue
from scripts.record_release import RELEASED

RELEASES = [folder for folder in sorted(RELEASED.iterdir()) if folder.name != "1.0.0"]


@pytest.mark.parametrize("release", RELEASES, ids=lambda folder: folder.name)
def test_a_released_station_keeps_its_line_and_its_pump(release, tmp_path):
    """It is examples/sewage-station.toml."""
    path = tmp_path / "released.db"
    path.write_bytes(gzip.decompress((release / "catalogue.db.gz").read_bytes()))
    with open_catalogue(path) as db:
        assert [station.name for station in db.list_stations().stations] == ["Mill Lane"]
        design = db.open_station("Mill Lane")
    assert design.pump.model == "N 3171 HT 452"
    assert design.grade_line[-1].chainage_m == 1400
