"""The equivalent spellings, abbreviations and numbers that a search term also matches."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache

from dockets.search import vocabulary
from dockets.search.terms import compounds_of, docket_terms, terms_of

Phrase = tuple[str, ...]
# A match has at least one of these.
Choices = tuple[Phrase, ...]
Thesaurus = Mapping[Phrase, Sequence[Phrase]]

_LONGEST_NAME = 10
_MOST_SPELLINGS = 6
_PREFIXED = re.compile(
    r"\b(pre|non|re|co|sub|multi|inter|over|under|e(?=mail|fil))(?=[a-z]{4})", re.IGNORECASE
)
_NUMBER = re.compile(r"[#§(]*(?:[A-Za-z]{1,3}[-.]?)?\d")
_NUMBERED = re.compile(r"([A-Za-z.]+)-?(\d.*)")
_QUANTITY = re.compile(r"([\d,.]+)([A-Za-z]+)")
_NO = tuple(terms_of("No."))
_PERCENT = {tuple(terms_of(each)) for each in ("percent", "per cent")}


def phrase_of(text: str) -> Phrase:
    return tuple(terms_of(text))


def thesaurus_of(families: Iterable[Iterable[str]]) -> Thesaurus:
    """Map each way of writing a thing to the others."""
    others: dict[Phrase, list[Phrase]] = defaultdict(list)
    for family in families:
        phrases = [each for name in family for each in _open_and_closed(name) if each]
        for phrase in phrases:
            others[phrase] += [each for each in phrases if each != phrase]
    return dict(others)


def spellings(text: str) -> Choices:
    """Return a text's terms as typed, and then with its compounds closed up or opened."""
    found = _open_and_closed(text)
    # The index knows a compound's closed form, but not its place, which a phrase needs.
    if " " in text:
        places = (prefix.end() for prefix in _PREFIXED.finditer(text))
        found += (phrase_of(f"{text[:place]}-{text[place:]}") for place in places)
    return tuple(found[:_MOST_SPELLINGS])


def is_number(token: str) -> bool:
    return bool(_NUMBER.match(token))


def equivalents(tokens: Sequence[str], names: Thesaurus) -> list[list[Phrase]]:
    """Return what may stand in for each token. `ACA` stands in for each of its three words."""
    others = [list(_other_numbers(token)) for token in tokens]
    for first in range(len(tokens)):
        typed: Phrase = ()
        for last, token in enumerate(tokens[first : first + _LONGEST_NAME], first):
            if not token:
                break
            typed += phrase_of(token)
            found = [*_abbreviations().get(typed, ()), *names.get(typed, ())]
            found = [each for each in found if not _holds(each, typed)]
            if last + 1 < len(tokens) and is_number(number := tokens[last + 1]):
                found += _designated(typed, number, may_be_silent=True)
                # `TCA 65-5-103` is also a document's "Section 65-5-103".
                if typed in _codes() and len(section := phrase_of(number)) > 2:
                    found.append(section)
            if typed in _PERCENT and first and is_number(figure := tokens[first - 1]):
                found.append(phrase_of(figure))  # The sign % is not indexed.
            for place in range(first, last + 1):
                others[place] += found
    return others


def _open_and_closed(text: str) -> list[Phrase]:
    closed = text
    for start, end, _ in reversed(list(compounds_of(text))):
        closed = closed[:start] + "".join(filter(str.isalpha, text[start:end])) + closed[end:]
    return list(dict.fromkeys(map(phrase_of, (text, closed))))


def _other_numbers(token: str) -> Iterator[Phrase]:
    """Yield a number's other forms, such as `Decision 16-10-004` for `D.16-10-004`."""
    if numbered := _NUMBERED.fullmatch(token):
        designator, number = phrase_of(numbered[1]), numbered[2]
        if re.fullmatch(r"\d{7}", number):  # California leaves the hyphens out in file names.
            number = f"{number[:2]}-{number[2:4]}-{number[4:]}"
            yield designator + phrase_of(number)
        yield from _designated(designator, number, may_be_silent=False)
    if quantity := _QUANTITY.fullmatch(token):
        units = _abbreviations().get(phrase_of(quantity[2]), ())
        yield from (phrase_of(quantity[1]) + unit for unit in units)
    if re.fullmatch(r"#?(\d{6,}|\d+[-–/]\d+)[.,?]?", token):
        yield from ((term,) for term in docket_terms(token))


def _designated(designator: Phrase, typed_number: str, *, may_be_silent: bool) -> Iterator[Phrase]:
    if designator not in _designators():
        return
    number, family = phrase_of(typed_number), [designator, *_designators()[designator]]
    for spelling in family:
        yield spelling + number
        if len(spelling[-1]) > 1:
            yield spelling + _NO + number
    # A number of three parts is distinctive enough without its designator.
    is_silent = any(phrase_of(each) in family for each in vocabulary.SILENT_DESIGNATORS)
    if may_be_silent and (is_silent or len(number) > 2):
        yield number
        yield from _other_numbers(typed_number)


def _holds(phrase: Phrase, part: Phrase) -> bool:
    return any(phrase[at : at + len(part)] == part for at in range(len(phrase)))


@cache
def _abbreviations() -> Thesaurus:
    return thesaurus_of(vocabulary.abbreviations())


@cache
def _codes() -> frozenset[Phrase]:
    return frozenset(map(phrase_of, vocabulary.codes()))


@cache
def _designators() -> Thesaurus:
    return thesaurus_of(vocabulary.designators())
