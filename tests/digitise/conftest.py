import pytest

from dutypoint.digitise import ocr


@pytest.fixture
def without_ocr(monkeypatch):
    """As if the extra were not installed; recognising a chart's text takes seconds."""
    monkeypatch.setattr(ocr, "available", lambda: False)
