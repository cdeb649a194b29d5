"""The pictures of public pages, which are made when they are first asked for and kept for a week.

Each machine keeps its own. One is only ever reached through its page's row, so deleting the row
takes the picture from every visitor at once.
"""

import threading
from collections.abc import Iterable
from contextlib import suppress
from typing import Any

from django.conf import settings
from django.core.cache.backends.filebased import FileBasedCache

from common.documents.pictures import PagePicture, picture_of
from dockets.models import DocumentPage

# A picture weighs at most half a megabyte, and commonly a third of that.
MOST_KEPT = 1_000
_KEPT_SECONDS = 7 * 24 * 3600
# A page that could not be drawn is not tried again at each visit.
_FAILURE_SECONDS = 600
_WAIT_SECONDS = 5

_drawing = threading.BoundedSemaphore(2)


def picture_for(page: DocumentPage) -> PagePicture | None:
    """Return a page's picture, or None if it may have none or none can be made just now."""
    if page.origin is None:
        return None
    document, cache = page.document, _cache()
    key = key_of(document.file_id, page.origin)
    if (kept := cache.get(key)) is not None:
        return PagePicture(**kept) if kept else None
    if not _drawing.acquire(timeout=_WAIT_SECONDS):
        return None
    try:
        picture = picture_of(document.file.read(), document.media_type, page.origin)
    finally:
        _drawing.release()
    with suppress(OSError):  # A full disk need not stop anyone from reading.
        kept = vars(picture) if picture else {}
        cache.set(key, kept, _KEPT_SECONDS if picture else _FAILURE_SECONDS)
    return picture


def forget_pictures(pages: Iterable[tuple[str, Any]]) -> None:
    """Delete this machine's pictures of pages, each given by its file's SHA-256 and its origin."""
    if keys := [key_of(*page) for page in pages]:
        _cache().delete_many(keys)


def key_of(sha256: str, origin: list[int]) -> str:
    return "-".join(map(str, (sha256, *origin)))


def _cache() -> FileBasedCache:
    """Open the pictures' own cache. In the site's cache they would evict rate-limit counts."""
    folder = str(settings.DATA_DIR / "cache" / "pages")
    return FileBasedCache(folder, {"OPTIONS": {"MAX_ENTRIES": MOST_KEPT}})
