"""Where a query's words are in a document: on which pages, and where on a page's picture."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from functools import cached_property
from hashlib import sha256
from itertools import accumulate

from django.core.cache import cache

from common.documents.cleaning import cleaned
from common.documents.concerns import Word
from common.documents.line_numbers import outside_the_margin
from dockets.models import Document
from dockets.search.marking import matching_spans
from dockets.search.names import understood

_REMEMBERED_SECONDS = 300
# How far a highlight reaches past its word, as a share of the page.
_MARGIN = 0.002


class Matches:
    """The matches of one query in one document."""

    def __init__(self, document: Document, asked: str) -> None:
        self._document, self._asked = document, asked
        self._query = understood(asked) if asked else None

    def spans_in(self, text: str) -> list[tuple[int, int]]:
        """Find the matches in a text. Adjacent words make one match."""
        spans: list[tuple[int, int]] = []
        for start, end in matching_spans(text, self._query) if self._query else ():
            if spans and text[spans[-1][1] : start] in (" ", "\n"):
                start = spans.pop()[0]
            spans.append((start, end))
        return spans

    @cached_property
    def by_page(self) -> dict[int, int]:
        """Count the matches on each page that has any.

        The counts are remembered, so that turning a page does not search a long file again.
        """
        if not self._query:
            return {}
        pages = self._document.pages
        # A document that is read again gets new rows, and so a new key.
        first = pages.values_list("pk", flat=True).first()
        digest = sha256(f"{self._document.file_id} {self._asked}".encode()).hexdigest()
        key = f"matches:{first}:{digest}"
        counts: dict[int, int] | None = cache.get(key)
        if counts is None:
            texts = pages.values_list("number", "text").iterator(200)
            counts = {n: count for n, text in texts if (count := len(self.spans_in(text)))}
            cache.set(key, counts, _REMEMBERED_SECONDS)
        return counts

    def boxes_among(self, words: Sequence[Word]) -> list[list[list[str]]]:
        """Return the left, top, width and height of each word of each match, in percent."""
        if not self._query:
            return []
        words = outside_the_margin(words)
        texts = [_spelled(word) for word, _ in words]
        starts = [0, *accumulate(map(len, texts))]
        found = (
            words[bisect_right(starts, start) - 1 : bisect_left(starts, end)]
            for start, end in self.spans_in("".join(texts))
        )
        return [[_around(box) for _, box in match] for match in found]


def _around(box: Sequence[float]) -> list[str]:
    margins = (-_MARGIN, -_MARGIN, 2 * _MARGIN, 2 * _MARGIN)
    return [f"{side + margin:.2%}" for side, margin in zip(box, margins, strict=True)]


def _spelled(word: str) -> str:
    """Clean a word for matching. One that ends its line with a hyphen joins the next."""
    bare = word.rstrip("\r\n\ufffe\x02")
    if bare != word and (bare.endswith("-") or word[-1] in "\ufffe\x02"):
        return f"{cleaned(bare).removesuffix('-')}-"
    return f"{cleaned(word)} "
