"""The words of a passage that best match a query, with the matches marked."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Mapping, Sequence
from html import escape
from typing import NamedTuple

from django.utils.safestring import SafeString, mark_safe

from dockets.search.marking import Words, marks_in, merged
from dockets.search.proximity import places_of
from dockets.search.query import Choices, Query
from dockets.search.terms import variant_terms_of

_BEFORE, _LENGTH = 10, 40
# The dots of a table of contents, or a line to sign on.
_LEADER = re.compile(r"[._=-](?: ?[._=-]){4,}")


class Excerpt(NamedTuple):
    html: SafeString
    # Where in the text its first match is. It is None if only a title or the docket matches.
    offset: int | None


def snippet(text: str, terms: str, query: Query) -> SafeString:
    """Return the words of `text` that best match, as HTML."""
    return excerpt(text, terms, query).html


def excerpt(
    text: str,
    terms: str,
    query: Query,
    strides: Sequence[Sequence[int]] | None = None,
    rarities: Mapping[Choices, float] | None = None,
) -> Excerpt:
    """Choose the stretch with the most of the query's rare words, and the closest together."""
    weights = {each: (rarities or {}).get(each, 3.0) for each in query.significant}
    begin, end = _narrowed(text, terms, strides, weights) if strides else (0, len(text))
    part = text[begin:end]
    if not (words := Words(part)):
        return Excerpt(mark_safe(escape(" ".join(part[:200].split()))), None)
    marks = marks_in(part, words, query)
    found = _densest([(mark.place, mark.choices) for mark in marks], weights) if marks else 0
    anchor = next((mark.start for mark in marks if mark.place >= found), None)

    first = max(found - _BEFORE, 0)
    last = min(first + _LENGTH, len(words)) - 1
    start = words[first].start if first or begin else 0
    stop = len(part) if last == len(words) - 1 else words[last].end
    if anchor is not None:  # It opens on the page that the hit names.
        start = max(start, part.rfind("\f", 0, anchor) + 1)

    pieces = ["… "] if begin + start else []
    for mark_start, mark_end in merged([mark for mark in marks if start <= mark.start < stop]):
        before, marked = escape(part[start:mark_start]), escape(part[mark_start:mark_end])
        pieces.append(f"{before}<mark>{marked}</mark>")
        start = mark_end
    pieces += [escape(part[start:stop]), " …" if begin + max(start, stop) < len(text) else ""]
    html = mark_safe(" ".join(_LEADER.sub(" … ", "".join(pieces)).split()))
    return Excerpt(html, None if anchor is None else begin + anchor)


def _narrowed(
    text: str, terms: str, strides: Sequence[Sequence[int]], weights: Mapping[Choices, float]
) -> tuple[int, int]:
    """Find the best stretch among the stored terms, so that only its words need be read again."""
    offsets, places = zip(*strides, strict=True)
    padded = f" {terms} "
    # With one thing sought, its first match is as good as any.
    most = 1 if len(weights) == 1 else None
    everywhere = [(place, each) for each in weights for place in places_of(each, padded, most)]
    start = end = 0
    if inside := sorted(each for each in everywhere if each[0] < places[-1]):
        start = end = _densest(inside, weights)
    elif everywhere and _has_variant(text, weights):  # The terms do not say where it stands.
        for n in range(len(offsets) - 1):
            if _has_variant(text[offsets[n] : offsets[n + 1]], weights):
                start, end = places[n : n + 2]
                break
    first = bisect_right(places, start - _BEFORE) - 1 if start > _BEFORE else 0
    last = min(bisect_left(places, end + _LENGTH), len(places) - 1)
    return offsets[first], offsets[last]


def _has_variant(text: str, sought: Iterable[Choices]) -> bool:
    padded = f" {' '.join(variant_terms_of(text))} "
    return any(places_of(choices, padded) for choices in sought)


def _densest(matches: Sequence[tuple[int, Choices]], weights: Mapping[Choices, float]) -> int:
    """Return the place of the match that opens the best stretch."""
    if len(weights) == 1:  # Every stretch is worth the same.
        return matches[0][0]

    def worth(first: int) -> tuple[float, int]:
        seen: dict[Choices, int] = {}
        for place, choices in matches[first : first + _LENGTH]:
            if place - matches[first][0] >= _LENGTH - _BEFORE:
                break
            seen.setdefault(choices, place)
        spread = max(seen.values()) - matches[first][0]
        return round(sum(weights[each] for each in seen), 6), -spread

    return matches[max(range(len(matches)), key=worth)][0]
