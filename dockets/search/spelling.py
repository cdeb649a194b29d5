"""Suggesting a spelling for a word that is not in the public index.

There is no dictionary to keep in step with sealing. Each likely respelling is looked up in the
index itself, and the word that is offered is copied from a passage that is public now.
"""

import re
from collections.abc import Iterable, Iterator
from difflib import get_close_matches
from string import ascii_lowercase

from dockets.search.engines import postings_of
from dockets.search.idsets import Postings
from dockets.search.models import Passage
from dockets.search.names import Named
from dockets.search.query import Query
from dockets.search.terms import stem_of, words_of

_WORD = re.compile(r"(?<![\w'’&.-])[A-Za-z]{4,24}(?![\w&-])")
_MOST_WORDS = 3
_VOWELS = "aeiou"


def corrected(typed: str, query: Query, postings: Postings, utilities: Iterable[Named]) -> str:
    """Return `typed` with its first few unknown words respelled, or nothing if none can be."""
    unknown = {
        term
        for choices in query.significant
        if not len(postings.with_any(choices))
        for term in choices[0]
    }
    words = [word for word in dict.fromkeys(_WORD.findall(typed)) if stem_of(word) in unknown]
    if not words:
        return ""
    names = {word.lower() for each in utilities for word in _WORD.findall(" ".join(each.names))}
    better = {word: _respelled(word.lower(), names) for word in words[:_MOST_WORDS]}
    offered = _WORD.sub(lambda word: _cased(better.get(word[0]), word[0]), typed)
    return offered if offered != typed else ""


def _respelled(word: str, names: set[str]) -> str | None:
    """Respell a word, preferring one typo to two, then the same first letter, then frequency."""
    twice = {again for once in _common_typos(word) for again in _common_typos(once)}
    for candidates in ({word, *_typos(word)}, twice):
        postings = postings_of((stem_of(each),) for each in sorted(candidates))
        found = [(term, ids) for (term,), ids in postings.items() if len(ids)]
        if word in names or stem_of(word) in dict(found):  # Only its phrase is unknown.
            return None
        found.sort(key=lambda each: (each[0][0] != word[0], -len(each[1])))
        for term, ids in found[:3]:
            if written := get_close_matches(word, _as_written(term, ids[-3:].tolist()), 1, 0.7):
                return written[0]
    return next(iter(get_close_matches(word, names, 1, 0.8)), None)


def _as_written(term: str, passage_ids: list[int]) -> set[str]:
    rows = Passage.objects.filter(pk__in=passage_ids)
    texts = rows.values_list("text", "title", "entry__title", "utility__name")
    tokens = {token for row in texts for text in row if text for token in text.lower().split()}
    return {
        token[word.start : word.end]
        for token in tokens
        for word in words_of(token)
        if word.term == term
    }


def _typos(word: str) -> Iterator[str]:
    """Yield the word with one letter dropped, added, changed or swapped with the next."""
    for at in range(len(word) + 1):
        before, after = word[:at], word[at:]
        yield before + after[1:]
        yield before + after[1:2] + after[:1] + after[2:]
        for letter in ascii_lowercase:
            yield from (before + letter + after, before + letter + after[1:])


def _common_typos(word: str) -> Iterator[str]:
    """Yield the word with a letter doubled or made single, or with another vowel."""
    for at, letter in enumerate(word[1:], 1):
        before, after = word[:at], word[at + 1 :]
        yield before + after if letter == word[at - 1] else before + letter * 2 + after
        if letter in _VOWELS:
            yield from (before + vowel + after for vowel in _VOWELS if vowel != letter)


def _cased(word: str | None, typed: str) -> str:
    if not word:
        return typed
    return word.upper() if typed.isupper() else word.capitalize() if typed[0].isupper() else word
