"""Parsing a query: words, "phrases", OR between choices, and -words to exclude."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import zip_longest
from typing import NamedTuple

from dockets.search.equivalents import (
    Choices,
    Phrase,
    Thesaurus,
    equivalents,
    is_number,
    phrase_of,
    spellings,
)
from dockets.search.terms import words_of
from dockets.search.vocabulary import FUNCTION_WORDS, QUESTION_WORDS

__all__ = ["Choices", "Phrase", "Query", "Subject", "parse"]

# Before a figure, a minus is its sign.
_PART = re.compile(r'(-(?![$.\d]))?(?:["“”]([^"“”]*)["“”]?|([^\s"“”]+))')
_QUOTE = re.compile('["“”]')
_LAST_CLOSING_QUOTE = re.compile(r'(?<=\w)["“”](?=[^"“”]*$)')
_CONTRACTION = re.compile(r"\w+n['’]t|\w+['’](?:re|ve|ll|d|m)")


class Subject(NamedTuple):
    """A word or number that counts toward relevance, with its place among the terms typed."""

    choices: Choices
    place: int


@dataclass(frozen=True)
class Query:
    """A parsed query, as the phrases that a match must and must not have."""

    # A match has one choice from each of these.
    wanted: tuple[Choices, ...]
    unwanted: tuple[Phrase, ...] = ()
    # Those of `wanted` that were quoted, which even the closest matches must have.
    quoted: tuple[Choices, ...] = ()
    # Those of `wanted` that name no subject, such as "the".
    incidental: tuple[Choices, ...] = ()
    subjects: tuple[Subject, ...] = ()
    is_question: bool = False

    def __bool__(self) -> bool:
        return bool(self.wanted)

    @cached_property
    def significant(self) -> list[Choices]:
        """The wanted choices that are marked in a match."""
        return [choices for choices in self.wanted if choices not in self.incidental]

    @cached_property
    def phrases(self) -> list[Phrase]:
        return [phrase for choices in self.wanted for phrase in choices]

    @property
    def can_be_relaxed(self) -> bool:
        """Whether anything could match that lacks some of the words."""
        return len(self.wanted) > max(len(self.quoted), 1)


class _Part(NamedTuple):
    text: str
    is_quoted: bool
    is_unwanted: bool
    # OR stands before it.
    is_choice: bool


def parse(text: str, names: Thesaurus | None = None) -> Query:
    """Read a query. An unquoted word also stands for its abbreviations, and for any of `names`."""
    parts = list(_parts(text))
    plain = ["" if part.is_quoted or part.is_unwanted else part.text for part in parts]
    wanted: list[Choices] = []
    unwanted: list[Phrase] = []
    subjects: list[Subject] = []
    quoted, significant, place = set(), set(), 0
    for part, others in zip(parts, equivalents(plain, names or {}), strict=True):
        choices = tuple(dict.fromkeys((*spellings(part.text), *others)))
        if part.is_unwanted:
            unwanted += choices
            continue
        if not (part.is_choice and wanted):
            wanted.append(())
        wanted[-1] += choices
        found = list(_subjects(part, choices, place, heed_capitals=not text.isupper()))
        subjects += found
        place += len(choices[0])
        if part.is_quoted:
            quoted.add(len(wanted) - 1)
        if found or part.is_quoted:
            significant.add(len(wanted) - 1)

    query = Query(tuple(wanted), tuple(unwanted), tuple(wanted[n] for n in sorted(quoted)))
    if not subjects:  # It has only such words as "the".
        return replace(query, subjects=tuple(Subject(each, n) for n, each in enumerate(wanted)))
    incidental = tuple(each for n, each in enumerate(wanted) if n not in significant)
    is_asked = text.rstrip().endswith("?") or parts[0].text.lower() in QUESTION_WORDS
    is_question = is_asked and bool(incidental)
    return replace(query, subjects=tuple(subjects), incidental=incidental, is_question=is_question)


def _parts(text: str) -> Iterator[_Part]:
    if len(_QUOTE.findall(text)) % 2:  # It stands for inches, or its partner was left out.
        text = _LAST_CLOSING_QUOTE.sub(" ", text)
    found = [each for each in _PART.findall(text) if phrase_of(each[1] or each[2])]
    is_choice = False
    for n, (each, following) in enumerate(zip_longest(found, found[1:], fillvalue=("", "", ""))):
        minus, quoted, word = each
        if word in ("OR", "AND") and n:
            is_choice = word == "OR"
        elif not (word.lower() in ("no", "no.", "nos.", "number") and is_number(following[2])):
            yield _Part(quoted or word, bool(quoted), bool(minus), is_choice)
            is_choice = False


def _subjects(
    part: _Part, choices: Choices, place: int, *, heed_capitals: bool
) -> Iterator[Subject]:
    """Yield what is scored: a number as a whole, and a phrase or a compound word by word."""
    if not part.is_quoted and any(map(str.isdigit, part.text)):
        # What cites Rule 7.5 is close to a search for 7.5(a).
        whole = phrase_of(part.text.partition("(")[0]) or choices[0]
        yield Subject(tuple(dict.fromkeys((*choices, whole))), place)
    elif not _CONTRACTION.fullmatch(part.text):
        others = () if part.is_quoted else choices[1:]
        for n, word in enumerate(words_of(part.text)):
            typed = re.sub(r"['’]s$", "", part.text[word.start : word.end])
            is_acronym = heed_capitals and len(typed) > 1 and typed.isupper()
            if is_acronym or typed.lower() not in FUNCTION_WORDS:
                yield Subject(((word.term,), *others), place + n)
