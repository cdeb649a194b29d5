"""Finding the positions of a query's words in a text."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from itertools import accumulate, chain
from typing import NamedTuple

from dockets.search.proximity import places_of
from dockets.search.query import Choices, Query, parse
from dockets.search.terms import Word, terms_by_token, variants_of, words_of


class Mark(NamedTuple):
    start: int
    end: int
    # Counted in words.
    place: int
    choices: Choices


class Words:
    """What `words_of` yields for a text. A word is placed only when it is asked for."""

    def __init__(self, text: str) -> None:
        self._tokens = text.split(" ")
        self._lengths = list(accumulate(map(len, self._tokens), initial=0))
        terms = terms_by_token(self._tokens)
        self._places = list(accumulate(map(len, terms), initial=0))
        self.terms = list(chain.from_iterable(terms))

    def __len__(self) -> int:
        return len(self.terms)

    def __getitem__(self, place: int) -> Word:
        at = bisect_right(self._places, place) - 1
        start, end, term = list(words_of(self._tokens[at]))[place - self._places[at]]
        offset = self._lengths[at] + at  # A space follows each token.
        return Word(offset + start, offset + end, term)


def matching_spans(text: str, query: Query | str) -> list[tuple[int, int]]:
    """Return the start and end of each match in `text`, in order and not overlapping."""
    asked = parse(query) if isinstance(query, str) else query
    return merged(marks_in(text, Words(text), asked))


def marks_in(text: str, words: Words, query: Query) -> list[Mark]:
    """Find each match among `words`, which are those of `text`."""
    padded = f" {' '.join(words.terms)} "
    marks = [
        Mark(words[place].start, words[place + len(phrase) - 1].end, place, choices)
        for choices in query.significant
        for phrase in choices
        for place in places_of((phrase,), padded)
    ]
    return sorted([*marks, *_variant_marks(text, words, query)])


def merged(marks: Sequence[Mark]) -> list[tuple[int, int]]:
    """Merge overlapping marks, which must be sorted, into spans."""
    spans: list[tuple[int, int]] = []
    for start, end, *_ in marks:
        if spans and start < spans[-1][1]:
            spans[-1] = (spans[-1][0], max(end, spans[-1][1]))
        else:
            spans.append((start, end))
    return spans


def _variant_marks(text: str, words: Words, query: Query) -> Iterator[Mark]:
    for variant in variants_of(text):
        for choices in query.significant:
            if places_of(choices, f" {variant.term} "):
                place = bisect_left(words, Word(variant.start, 0, ""))
                yield Mark(variant.start, variant.end, place, choices)
