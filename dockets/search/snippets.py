"""The words around a match, with the match marked."""

from itertools import islice

from django.utils.html import escape, format_html
from django.utils.safestring import SafeString, mark_safe

from dockets.search.query import Query
from dockets.search.terms import WORD

_BEFORE, _LENGTH = 12, 40


def snippet(text: str, terms: str, query: Query) -> SafeString:
    """`terms` has one term for each word of `text`, so a term's place is its word's place."""
    padded = f" {terms} "
    places = [padded.find(f" {' '.join(phrase)} ") for phrase in query.phrases]
    found = min((padded.count(" ", 0, place) for place in places if place >= 0), default=0)
    first = max(found - _BEFORE, 0)
    words = list(islice(WORD.finditer(text), first, first + _LENGTH))
    if len(words) <= found - first:  # The match is in the passage's setting, not in its text.
        first, words = 0, list(islice(WORD.finditer(text), _LENGTH))

    window = terms.split(" ", first + _LENGTH)[first : first + len(words)]
    position = words[0].start() if first else 0
    parts: list[str] = ["… "] if first else []
    for start, end in _marked(window, query):
        begin, stop = words[start].start(), words[end - 1].end()
        parts += [escape(text[position:begin]), format_html("<mark>{}</mark>", text[begin:stop])]
        position = stop
    is_cut = len(words) == _LENGTH and WORD.search(text, words[-1].end())
    parts.append(escape(f"{text[position : words[-1].end()]} …" if is_cut else text[position:]))
    return mark_safe("".join(parts))


def _marked(window: list[str], query: Query) -> list[tuple[int, int]]:
    spans: list[tuple[int, int]] = []
    openings = {phrase[0] for phrase in query.phrases}
    for place, term in enumerate(window):
        if term in openings and (not spans or spans[-1][1] <= place):
            matches = [p for p in query.phrases if tuple(window[place : place + len(p)]) == p]
            if matches:
                spans.append((place, place + max(map(len, matches))))
    return spans
