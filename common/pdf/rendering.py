"""HTML to a tagged PDF."""

import threading

from django.conf import settings

PDF = "application/pdf"

# Pango and Fontconfig are not safe to enter from two threads.
_one_at_a_time = threading.Lock()


def render_pdf(html: str) -> bytes:
    """The page is given our stylesheet, and can fetch nothing."""
    # Imported here because it takes a second, and few requests render.
    from weasyprint import CSS, HTML
    from weasyprint.urls import URLFetcher

    stylesheet = (settings.BASE_DIR / "static" / "pdf.css").read_text()
    fetcher = URLFetcher(allowed_protocols=["data"])
    with _one_at_a_time:
        pdf: bytes = HTML(string=html, url_fetcher=fetcher).write_pdf(
            stylesheets=[CSS(string=stylesheet, url_fetcher=fetcher)], pdf_variant="pdf/ua-1"
        )
    return pdf
