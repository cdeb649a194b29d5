"""HTML to a tagged PDF."""

import threading
from functools import lru_cache

from django.conf import settings

PDF = "application/pdf"

# Pango and Fontconfig are not safe to enter from two threads.
_one_at_a_time = threading.Lock()


@lru_cache(maxsize=32)  # A draft is often previewed again unchanged.
def render_pdf(html: str) -> bytes:
    """The page is given our stylesheets, and can fetch nothing."""
    # Imported here because it takes a second, and few requests render.
    from weasyprint import CSS, HTML
    from weasyprint.urls import URLFetcher

    paths = (settings.BASE_DIR / "static" / "pdf").glob("*.css")
    ordered = sorted(paths, key=lambda path: (path.stem != "base", path.stem))
    stylesheet = "\n".join(path.read_text(encoding="utf-8") for path in ordered)
    fetcher = URLFetcher(allowed_protocols=["data"])
    with _one_at_a_time:
        pdf: bytes = HTML(string=html, url_fetcher=fetcher).write_pdf(
            stylesheets=[CSS(string=stylesheet, url_fetcher=fetcher)], pdf_variant="pdf/ua-1"
        )
    return pdf
