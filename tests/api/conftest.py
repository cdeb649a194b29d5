import pytest
from weasyprint import HTML

from tests.dockets.papers import pdf


@pytest.fixture(autouse=True)
def _unprinted(monkeypatch):
    """Typesetting takes seconds, and no test here reads what a paper says."""
    monkeypatch.setattr(HTML, "write_pdf", lambda self, *args, **options: pdf("A paper"))
