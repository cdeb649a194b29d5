"""A page's text as HTML, with a query's words marked and the numbers that it cites linked."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from itertools import pairwise

from django.utils.html import escape, format_html, format_html_join
from django.utils.safestring import SafeString, mark_safe

from dockets.citations.numbers import Finder
from dockets.citations.records import links_to
from dockets.hooks import Link
from dockets.models import Docket

Span = tuple[int, int]

# A line this long was most likely broken by the page's edge, and not by its writer.
_FULL_LINE = 55


class Markup:
    """A page's text, with its search matches and citation links.

    The mark numbered `current`, or else the nearest to it, is the one that `#match` goes to.
    """

    def __init__(
        self, text: str, docket: Docket, marks: Sequence[Span] = (), current: int = 1
    ) -> None:
        self.text, self.marks = text, marks
        self.current = min(max(current, 1), len(marks))
        mentions = Finder(docket.commission, docket.utility_id).mentions_in(text)
        links = links_to(docket.commission, (each.cited for each in mentions)) if mentions else {}
        self._links = {(m.start, m.end): links[m.cited] for m in mentions if m.cited in links}
        self._linked = list(self._links)
        self._edges = sorted({edge for span in (*marks, *self._linked) for edge in span})

    @property
    def links(self) -> list[Link]:
        return list(dict.fromkeys(self._links.values()))

    @property
    def is_table(self) -> bool:
        lines = self.text.split("\n")
        return sum("\t" in line for line in lines) > max(len(lines) / 3, 1)

    def paragraphs(self, *, reflow: bool = False) -> list[SafeString]:
        """Return the text as HTML paragraphs. `reflow` joins full lines to fit a narrow screen."""
        paragraphs: list[list[str]] = []
        lines, ends = list(self._split("\n", 0, len(self.text))), True
        longest = max(end - start for start, end in lines)
        for start, end in lines:
            if start < end:
                paragraphs += [[]] if ends else []
                paragraphs[-1].append(self._html(start, end))
            full = 0.85 * longest if self.text.endswith((".", ":"), start, end) else _FULL_LINE
            ends = not reflow or end - start < max(full, _FULL_LINE)
        return [mark_safe(" ".join(each)) for each in paragraphs]

    def rows(self) -> list[SafeString]:
        """Return the cells of each row of a table. A figure is aligned to the right."""
        return [
            format_html_join("", "<td{}>{}</td>", map(self._cell, self._split("\t", *line)))
            for line in self._split("\n", 0, len(self.text))
        ]

    def _cell(self, span: Span) -> tuple[str, str]:
        is_figure = re.fullmatch(r"[-($]*[\d,.]+[%)]*", self.text[span[0] : span[1]])
        return mark_safe(' class="num"' if is_figure else ""), self._html(*span)

    def _split(self, gap: str, start: int, end: int) -> Iterator[Span]:
        for part in self.text[start:end].split(gap):
            yield start, start + len(part)
            start += len(part) + 1

    def _html(self, start: int, end: int) -> SafeString:
        inner = self._edges[bisect_right(self._edges, start) : bisect_left(self._edges, end)]
        parts = []
        for first, last in pairwise([start, *inner, end]):
            part = escape(self.text[first:last])
            if _span_at(self.marks, first):
                is_current = first == self.marks[self.current - 1][0]
                tag = '<mark id="match">' if is_current else "<mark>"
                part = mark_safe(f"{tag}{part}</mark>")
            if linked := _span_at(self._linked, first):
                opening = format_html('<a href="{}">', self._links[linked].url)
                opens, closes = first in (linked[0], start), last in (linked[1], end)
                part = mark_safe(f"{opening * opens}{part}{'</a>' * closes}")
            parts.append(part)
        return mark_safe("".join(parts))


def _span_at(spans: Sequence[Span], at: int) -> Span | None:
    index = bisect_right(spans, at, key=lambda span: span[0])
    return spans[index - 1] if index and at < spans[index - 1][1] else None
