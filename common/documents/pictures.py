"""The picture of one page of a PDF or a scan, with the places of its words."""

from base64 import b64decode
from dataclasses import dataclass

from common.documents.child import read_in_child
from common.documents.concerns import Page, Word
from common.documents.kinds import PDF

MEDIA_TYPE = "image/webp"
_SECONDS = 15


@dataclass(frozen=True)
class PagePicture:
    image: bytes
    width: int
    height: int
    # The visible words that the page holds as text. Those of a scan come from reading it.
    words: list[Word]


def picture_of(data: bytes, media_type: str, origin: list[int]) -> PagePicture | None:
    """Draw the page at a `Page.origin`, or return None if that fails or takes too long."""
    options = {"origin": origin, "is_pdf": media_type == PDF}
    match list(read_in_child("picture", data, seconds=_SECONDS, **options)):
        case [str(size), str(image), Page(words=words)]:
            width, height = map(int, size.split())
            return PagePicture(b64decode(image), width, height, words)
    return None
