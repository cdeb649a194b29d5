"""HTML to a tagged PDF."""

import re
import threading
from functools import cache, lru_cache

from django.conf import settings

from common.pdf.allowance import within_allowance
from common.pdf.unlocked import made_unlocked

PDF = "application/pdf"

_SPACE_BEFORE_END = re.compile(r"(?<=[^ \n>])[ \n]+(?=<br>|</(?:p|li|td|th|dd|h\d)>)")
_SPACE_BEFORE_STRESS = re.compile(r"(?<=[^ \n>])([ \n]+)(<(?:strong|em|b|i)>)")

# Pango and Fontconfig are not safe to enter from two threads.
_one_at_a_time = threading.Lock()


@made_unlocked
def render_pdf(html: str) -> bytes:
    """Typeset a page. It is given our stylesheets, and can fetch nothing."""
    return within_allowance(html, _typeset)


@lru_cache(maxsize=32)  # A draft is often previewed again unchanged.
def _typeset(html: str) -> bytes:
    # Imported here because it takes a second, and few requests render.
    from weasyprint import HTML

    from common.pdf.tagging import complete_tags

    with _one_at_a_time:
        pdf: bytes = HTML(string=_without_trailing_spaces(html), url_fetcher=_fetcher()).write_pdf(
            stylesheets=[_stylesheet()],
            font_config=_fonts(),
            pdf_variant="pdf/ua-1",
            finisher=complete_tags,
        )
    return pdf


render_pdf.cache_clear = _typeset.cache_clear  # type: ignore[attr-defined]


@cache
def _stylesheet() -> object:
    """Parsing it each time would take half of a short document's time."""
    from weasyprint import CSS

    paths = (settings.BASE_DIR / "static" / "pdf").glob("*.css")
    ordered = sorted(paths, key=lambda path: (path.stem != "base", path.stem))
    text = "\n".join(path.read_text(encoding="utf-8") for path in ordered)
    return CSS(string=text, url_fetcher=_fetcher())


@cache
def _fonts() -> object:
    """Find and load the machine's fonts once, rather than for each document."""
    from weasyprint.text.fonts import FontConfiguration

    return FontConfiguration()


def _fetcher() -> object:
    from weasyprint.urls import URLFetcher

    return URLFetcher(allowed_protocols=["data"])


def _without_trailing_spaces(html: str) -> str:
    """WeasyPrint breaks after the first word when a line's text fits and its last space doesn't."""
    return _SPACE_BEFORE_STRESS.sub(r"\2\1", _SPACE_BEFORE_END.sub("", html))
