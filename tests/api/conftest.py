from functools import cache

import pytest
from weasyprint import HTML

from common.pdf.rendering import render_pdf


@cache
def _blank():
    return render_pdf('<html lang="en"><title>Blank</title><h1>Blank</h1>')


@pytest.fixture
def unprinted(monkeypatch):
    """Typesetting takes seconds. This is for tests that read no paper."""
    blank = _blank()
    monkeypatch.setattr(HTML, "write_pdf", lambda self, *args, **options: blank)
    yield
    render_pdf.cache_clear()
