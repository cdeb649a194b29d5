"""Choosing the reader for a file."""

from common.documents import kinds
from common.documents.child import read_in_child
from common.documents.concerns import Reading
from common.documents.readers import plain
from common.documents.scans import NO_PROGRAM, can_read_scans

# Plain text cannot expand beyond its size, so a small file needs no process of its own.
_SMALL_TEXT = 500_000


def read_file(
    data: bytes, media_type: str, *, scans: int | None = None, seconds: int = 0
) -> Reading:
    """Yield a file's visible text and its concerns, for at most `seconds` if that is given.

    With `scans`, that many scanned pages go to Tesseract. Without it, scans are skipped.
    """
    if not (reader := kinds.READERS.get(media_type)):
        yield None
    elif media_type == kinds.TEXT and len(data) <= _SMALL_TEXT:
        yield from plain.read(data)
    elif not kinds.has_pages(media_type):
        yield from read_in_child(reader, data, seconds=seconds)
    elif media_type == kinds.PDF or scans is not None:
        allowed = scans if scans is None or can_read_scans() else NO_PROGRAM
        yield from read_in_child(reader, data, seconds=seconds, scans=allowed)
