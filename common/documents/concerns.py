"""The results of reading a file: its pages, and content that may not be meant for publication."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from enum import StrEnum

from common.documents.personal_numbers import find_personal_numbers


class ConcernKind(StrEnum):
    COVERED = "covered_text"
    MARKED = "unapplied_redaction"
    BLACKED_OUT = "blacked_out_text"
    PERSONAL_NUMBER = "personal_number"
    TRACKED = "tracked_changes"
    COMMENTS = "comments"
    HIDDEN_TEXT = "hidden_text"
    HIDDEN_SHEET = "hidden_sheet"
    HIDDEN_CELLS = "hidden_rows_or_columns"
    EMBEDDED = "embedded_file"
    UNEXAMINED = "not_examined"


@dataclass(frozen=True)
class Concern:
    """One thing found at one place. It never holds the words or the number that it is about."""

    kind: ConcernKind
    # Such as "page 3" or "sheet “Prices”". It is blank where the file has no such places.
    place: str = ""
    # For a personal number, what kind of number it looks like.
    detail: str = ""
    # A PNG of the place as a reader sees it, in base 64.
    picture: str = ""


@dataclass(frozen=True)
class Unseen:
    """Words that a file holds without showing: covered, deleted, hidden or among its properties."""

    text: str


@dataclass(frozen=True)
class Unread:
    """A part of a file, other than a page, that was not read."""

    sentence: str


# A word with the space after it, and its left, top, width and height as shares of the page's.
Word = tuple[str, Sequence[float]]


@dataclass(frozen=True)
class Page:
    """The final, visible text of a page or of a workbook's sheet."""

    text: str
    # What it is, where its number does not say: a sheet's name, or a file of a portfolio.
    label: str = ""
    # Its index, after that of its file in a portfolio. It is None if no picture may be made of it.
    origin: list[int] | None = None
    # The words that OCR read in it.
    words: list[Word] = field(default_factory=list)
    # Why its picture was not read. It completes the words "Page 3 was not read, because".
    unread: str = ""


# A reader yields a file's final, visible text in pages or in plain pieces, and the rest as it meets
# them. None stands for a part that it could neither read nor examine.
Piece = str | Page | Concern | Unseen | Unread | None
Reading = Iterator[Piece]


def numbers_in(text: str, place: str = "") -> Iterator[Concern]:
    """Yield a concern for each kind of personal number in `text`."""
    for kind in dict.fromkeys(number.kind for number in find_personal_numbers(text)):
        yield Concern(ConcernKind.PERSONAL_NUMBER, place, str(kind))
