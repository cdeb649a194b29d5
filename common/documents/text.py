"""The final, visible words of a file, page by page. The work is bounded, whatever the file."""

import re
from collections import defaultdict
from dataclasses import dataclass, field, replace
from itertools import groupby

from common.documents.cleaning import both_ways, cleaned, with_hyphens_settled
from common.documents.concerns import Concern, ConcernKind, Page, Unread, Unseen
from common.documents.kinds import has_pages
from common.documents.line_numbers import without_line_numbers
from common.documents.personal_numbers import BLANKED, secret_numbers
from common.documents.reading import read_file
from common.documents.scans import NOT_YET
from common.wording import listed

MAX_CHARACTERS = 5_000_000
MAX_SCANNED_PAGES = 300
PAGE_BREAK = "\f"

_MOST_RANGES = 8
_CUT_SHORT = "{} was not read, because it is damaged or exceeds the site's limits."
_EMBEDDED = "The files that are embedded in it were not read."


@dataclass
class Extract:
    # On one line, with PAGE_BREAK between the pages of a PDF or a scan.
    text: str = ""
    # Some of the file could not be read: a scan with no Tesseract, or more than the limits allow.
    partial: bool = False
    # What the file holds without showing it. It must never be indexed.
    unseen: str = ""
    # The same words as `text`, with their lines.
    pages: list[Page] = field(default_factory=list)
    # Sentences that say which parts were not read, and why.
    unread: str = ""
    # What an examination of the file finds, as far as it was read.
    concerns: list[Concern] = field(default_factory=list)
    # The pages whose lines are numbered, with the numbers that `text` leaves out.
    numbered: list[str] = field(default_factory=list)

    @property
    def all_words(self) -> str:
        """Return every word that the file holds, shown or not, and a divided word both ways."""
        return both_ways("\n".join([self.text, self.unseen, *map(cleaned, self.numbered)]))

    @property
    def awaits_ocr(self) -> bool:
        return any(page.unread == NOT_YET for page in self.pages)

    def without_numbers(self) -> "Extract":
        """Blank out the personal numbers. A page that had one is no longer shown as a picture."""
        text = self.text.replace(PAGE_BREAK, " ")
        if not (numbers := {text[each.start : each.end] for each in secret_numbers(text)}):
            return self
        spellings = (r"\s+".join(map(re.escape, each.split())) for each in numbers)
        either = "|".join(sorted(spellings, key=len, reverse=True))
        pattern = re.compile(rf"(?<!\d)(?:{either})(?!\d)")

        def blanked(text: str) -> str:
            return pattern.sub(lambda each: BLANKED + PAGE_BREAK * each[0].count(PAGE_BREAK), text)

        text = blanked(self.text)
        parts = text.split(PAGE_BREAK)
        if len(parts) != len(self.pages):
            parts = [blanked(page.text) for page in self.pages]
        pages = [
            page if part.split() == page.text.split() else _as_text(page, blanked(page.text), part)
            for page, part in zip(self.pages, parts, strict=True)
        ]
        return replace(self, text=text, pages=pages)


def extract_text(
    data: bytes, media_type: str, *, seconds: int = 0, with_ocr: bool = True
) -> Extract:
    """Extract a file's visible text. With a limit in `seconds`, scans are not read by OCR."""
    pages: list[Page] = []
    unseen, notes, concerns, length, cut_short = [], [], [], 0, ""
    numbered = []
    scans = MAX_SCANNED_PAGES if with_ocr and not seconds else 0
    for piece in read_file(data, media_type, scans=scans, seconds=seconds):
        if isinstance(piece, Concern):
            concerns.append(piece)
        elif isinstance(piece, Unread):
            notes.append(piece.sentence)
        elif piece is not None and length <= MAX_CHARACTERS:
            text = piece if isinstance(piece, str) else piece.text
            is_printed = isinstance(piece, Page) and has_pages(media_type)
            if is_printed and (prose := without_line_numbers(text)) != text:
                numbered.append(text)
                text = prose
            kept, length = cleaned(text[: MAX_CHARACTERS - length]), length + len(text)
            if isinstance(piece, Unseen):
                unseen.append(kept)
            else:
                pages.append(Page(kept) if isinstance(piece, str) else replace(piece, text=kept))
        if piece is None:
            concerns.append(Concern(ConcernKind.UNEXAMINED))
        # Past the limit the text is dropped, but the rest of the file is still examined.
        if piece is None or length > MAX_CHARACTERS:
            part = f"Some of it, from page {len(pages)} on," if has_pages(media_type) else ""
            cut_short = _CUT_SHORT.format((part or "Some of it") if pages else "It")
    texts = with_hyphens_settled([page.text for page in pages])
    pages = [replace(page, text=text) for page, text in zip(pages, texts, strict=True)]
    notes += [_EMBEDDED] * any(each.kind == ConcernKind.EMBEDDED for each in concerns)
    unread = " ".join(filter(None, dict.fromkeys([*_unread_pages(pages), cut_short, *notes])))
    lines = [" ".join(text.split()) for text in texts]
    text = PAGE_BREAK.join(lines) if has_pages(media_type) else " ".join(filter(None, lines))
    return Extract(
        text if any(lines) else "",
        bool(unread),
        " ".join(" ".join(unseen).split()),
        pages,
        unread,
        list(dict.fromkeys(concerns)),
        numbered,
    )


def _as_text(page: Page, with_lines: str, certain: str) -> Page:
    """The lines are given up where a number ran on to the next page."""
    text = with_lines if with_lines.split() == certain.split() else certain
    return replace(page, text=text, origin=None, words=[])


def _unread_pages(pages: list[Page]) -> list[str]:
    numbers = defaultdict(list)
    for number, page in enumerate(pages, start=1):
        if page.unread:
            numbers[page.unread].append(number)
    return [
        f"{f'Pages {_ranges(own)} were' if own[1:] else f'Page {own[0]} was'} not read, "
        f"because {reason}."
        for reason, own in numbers.items()
    ]


def _ranges(numbers: list[int]) -> str:
    """Turn 1, 2, 3 and 7 into "1 to 3 and 7"."""
    runs = [[n for _, n in run] for _, run in groupby(enumerate(numbers), lambda e: e[1] - e[0])]
    names = [f"{run[0]} to {run[-1]}" if run[1:] else str(run[0]) for run in runs]
    if len(names) > _MOST_RANGES + 1:
        names[_MOST_RANGES:] = [f"{sum(map(len, runs[_MOST_RANGES:])):,} others"]
    return listed(names)
