"""The catalogues that were read from makers' documents, against what those documents print."""

import numpy as np
import pytest

from dutypoint.api.bundled import installed_bundles
from dutypoint.records import FLOW, HEAD


@pytest.mark.parametrize(
    ("catalogue", "model", "flow_m3_h", "head_m"),
    [
        ("altamira-t", "A5.5T100-15", 0, 138),
        ("altamira-t", "A3T100-27", 9.9, 195),
        ("altamira-tx", "T1 X30-17", 3.6, 118),
        ("altamira-tx", "T21 X400-3", 75.6, 98),
        ("ebara-2cdx", "2CDX 120/30", 7.2, 49.2),
        ("espa-acuaria", "Acuaria17 7", 3, 69),
    ],
)
def test_a_curve_passes_through_its_printed_point(catalogue, model, flow_m3_h, head_m):
    (bundle,) = (item for item in installed_bundles() if item.name == catalogue)
    (pump,) = (record for record in bundle.read()[0].pumps if record.model == model)
    heads = pump.points[~np.isnan(pump.points[:, HEAD])]
    read = np.interp(flow_m3_h / 3600, heads[:, FLOW], heads[:, HEAD])
    assert read == pytest.approx(head_m, abs=0.02 * heads[:, HEAD].max())
    assert "page" in pump.source


def test_a_small_high_duty_gets_a_real_multistage_pump_that_is_shown_as_old(bundled):
    result = bundled.select_pumps(flow="5 m3/h", head="60 m")
    first = result.candidates[0]
    assert (first.construction, first.data_quality, first.old_edition) == (
        "multistage",
        "digitised",
        1998,
    )
    assert "old-edition" in {notice.code for notice in first.warnings}
    real = [item for item in bundled.list_catalogues().catalogues if item.name != "lowara-lsn"]
    assert sum(item.pump_curves for item in real) >= 600
