"""The text of one page of a PDF, divided into visible and hidden text."""

import re
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any

from common.documents.concerns import Concern, ConcernKind, Word
from common.documents.readers.pdf_layers import Box, Layers
from common.documents.readers.pdf_picture import Placing
from common.documents.readers.pdf_plainness import is_plain
from common.documents.readers.pdf_scans import is_clean_scan
from common.documents.readers.pdf_sight import Sight, Unseen, characters_of

# A word with the space after it. PDFium's mark of a line's last hyphen ends a word too.
_WORD = re.compile(r"[^\s\ufffe\x02]+[\s\ufffe\x02]*")
_FINE = 10_000


class PageText:
    """Only the layers after the first `skipped` count as the page's text."""

    def __init__(self, page: Any, layers: Layers, skipped: int = 0) -> None:
        self.page, self.layers, self._skipped = page, layers, skipped
        self.textpage = page.get_textpage()
        # Every character, seen or not.
        self.whole: str = self.textpage.get_text_range()
        self._sight: Sight | None = None
        self._unseen: list[Unseen] = []
        has_content = self.whole or layers.shapes or layers.annotations
        if has_content and ("█" in self.whole or not self._hides_nothing()):
            self._sight = Sight(page, self.textpage, layers, self._characters)
            self._unseen = list(self._sight.unseen())

    @property
    def seen(self) -> str:
        return self._shown if self._left_out or self._skipped else self.whole

    @property
    def unseen(self) -> str:
        if not self._left_out:
            return ""
        rest = (each if n in self._left_out else " " for n, each in enumerate(self._characters))
        return " ".join("".join(rest).split())

    def concerns(self, place: str) -> Iterator[Concern]:
        """Yield a concern for each way in which text is out of sight."""
        for kind in dict.fromkeys(each.kind for each in self._unseen if each.matters):
            assert self._sight
            boxes = [each.box for each in self._unseen if each.matters and each.kind == kind]
            picture = "" if kind == ConcernKind.HIDDEN_TEXT else self._sight.picture.showing(boxes)
            yield Concern(kind, place, picture=picture)

    def boxed_words(self) -> Iterator[tuple[str, Box]]:
        """Yield each word that is seen, with its box in the page's own space."""
        for word in _WORD.finditer(self._shown):
            indexes = range(word.start(), word.start() + len(word[0].rstrip()))
            ends = (self.textpage.get_charbox(n, loose=True) for n in (indexes[0], indexes[-1]))
            yield word[0], Box.around([Box(*each) for each in ends])

    def words(self) -> list[Word]:
        """Return each word that is seen, with its place on a picture of the page."""
        return [(word, self._shares(box)) for word, box in self.boxed_words()]

    def lacks(self, scanned: Sequence[Word]) -> list[Word]:
        """Return the words read from a picture of the page that are not also in its text."""
        typed = [self._shares(box) for _, box in self.boxed_words()]
        known = set(self.seen.lower().split())

        def is_typed(word: str, box: Sequence[float]) -> bool:
            x, y = box[0] + box[2] / 2, box[1] + box[3] / 2
            return word.strip().lower() in known and any(
                left <= x <= left + width and top <= y <= top + height
                for left, top, width, height in typed
            )

        return [word for word in scanned if not is_typed(*word)]

    def _hides_nothing(self) -> bool:
        if self.layers.scans:
            return is_clean_scan(self.page, self.textpage, self.layers, self._characters)
        return is_plain(self.layers, self.textpage)

    def _shares(self, box: Box) -> list[float]:
        left, top, right, bottom = self._placing.pixels(box)
        return [each / _FINE for each in (left, top, right - left, bottom - top)]

    @cached_property
    def _placing(self) -> Placing:
        return Placing(self.page, (_FINE, _FINE))

    @cached_property
    def _characters(self) -> str:
        """One for each of PDFium's indexes, which `whole` does not promise."""
        characters = characters_of(self.textpage)
        if not self._skipped:
            return characters
        return "".join(
            each if each.isspace() or self._is_own(n) else " " for n, each in enumerate(characters)
        )

    def _is_own(self, index: int) -> bool:
        text = self.layers.text_at(self.textpage, index)
        return bool(text and text.order > self._skipped)

    @cached_property
    def _left_out(self) -> set[int]:
        # A stray letter that seems hidden is more likely a flaw in its font, and stays in its word.
        spans = (each.span for each in self._unseen if each.matters or self._is_whole(each.span))
        return {index for span in spans for index in span}

    @cached_property
    def _shown(self) -> str:
        return "".join(" " if n in self._left_out else c for n, c in enumerate(self._characters))

    def _is_whole(self, span: range) -> bool:
        return not any(
            self._characters[at : at + 1].isalnum() for at in (span.start - 1, span.stop)
        )
