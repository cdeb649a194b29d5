"""Previews of a pending filing's files for the clerk. The extracted text is not stored."""

from dataclasses import dataclass
from itertools import islice

from common.documents.concerns import Page
from common.documents.kinds import has_pages
from common.documents.reading import read_file
from common.documents.text import extract_text
from dockets.models import SubmittedFile
from dockets.reader.pages import parts_of

AT_A_TIME = 5
_SECONDS = 15


@dataclass(frozen=True)
class Preview:
    # Each with its number in the file.
    pages: list[tuple[int, Page]]
    is_paged: bool
    has_more: bool
    # True if the reading failed or ran out of time before the file's end.
    is_cut_short: bool


def preview_of(file: SubmittedFile, first: int) -> Preview:
    """Read a few pages of a file from the `first`, or a few parts of one with no fixed pages."""
    data, is_paged = file.file.read(), has_pages(file.media_type)
    wanted = slice(first - 1, first + AT_A_TIME)
    if is_paged:
        # The reading stops once it has these pages, so a long file opens as soon as a short one.
        pieces = read_file(data, file.media_type, scans=0, seconds=_SECONDS)
        read = list(islice((p for p in pieces if isinstance(p, Page | None)), wanted.stop))
        pages, is_cut_short = [each for each in read if each][wanted], None in read
    else:
        extract = extract_text(data, file.media_type, seconds=_SECONDS)
        pages, is_cut_short = list(parts_of(extract.pages))[wanted], extract.partial
    shown = list(enumerate(pages[:AT_A_TIME], first))
    return Preview(shown, is_paged, len(pages) > AT_A_TIME, is_cut_short)
