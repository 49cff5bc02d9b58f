import pytest

from uep.measurement import dump_text, dumps


@pytest.fixture
def small_pieces(monkeypatch):
    """Make short dumps cross every kind of boundary that long ones do."""
    monkeypatch.setattr(dumps, "PIECE_CELLS", 192)
    monkeypatch.setattr(dumps, "_HEAD_BYTES", 200)
    monkeypatch.setattr(dump_text, "_LONGEST_LINE", 1500)
