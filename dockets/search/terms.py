"""Converting words to index terms, which are the same on both databases.

A term is ASCII letters and digits, beginning with a letter, so that no database splits it again.
A token, which is whatever stands between spaces, always gives the same terms.
"""

import re
import unicodedata
from collections.abc import Callable, Iterator
from itertools import chain
from typing import NamedTuple

import Stemmer

# With any accents that are written as characters of their own, and any invisible break.
_MARK = r"[\u0300-\u036f\xad\u200b-\u200d\u2060]"
_LETTERS = rf"[^\W\d_]+(?:{_MARK}[^\W\d_]*)*"
_WORD = re.compile(
    rf"""
    (?P<letters> (?:[^\W\d_]\.)+[^\W\d_](?![^\W\d_]) | {_LETTERS} ) (?:'[sS](?![^\W\d_]))?
    # After a dollar sign, 475.48.1 is an amount with a footnote's mark, and not a section.
    | (?P<citation> \d+(?:-\.?\d+){{2,}}(?:\.\d+)* | (?<!\$)\d+(?:\.\d+){{2,}} )
    | (?<![\d.])\d{{1,3}}(?:,\d{{3}})+(?:\.\d+)?(?!\d) | \d+\.\d+ | (?<![\w.])\.\d+ | \d+
    """,
    re.VERBOSE,
)
_JOINT = r"(?:[-&]|'(?![sS]\b))"
_ANY_JOINT = re.compile("[-&']")
_COMPOUND = re.compile(rf"(?<![^\W\d_])(?<!{_MARK}){_LETTERS}(?:{_JOINT}{_LETTERS})+")
_BROKEN = re.compile(r"(?<![^\W\d_])[^\W\d_]+(?:\xad[^\W\d_]+)+")
# One character for one, so that a word's place in the text does not move.
_PLAIN = str.maketrans("\u2010\u2011\u2012–−’‘\u02bc`´¹²³", "-----'''''123")  # noqa: RUF001
_UNACCENTED = str.maketrans({"ø": "o", "ł": "l", "đ": "d", "æ": "ae", "œ": "oe"})
_DOCKET_WORDS = re.compile(r"\b(?:docket|dkt|case|number|no)\b", re.IGNORECASE)
# What a token must have if there is another way to read it.
_ODD = re.compile(r"[-&'`\x80-\U0010ffff]\S*")
# A token that is one figure and its punctuation.
_AMOUNT = re.compile(r"[$(]*((?:[0-9]{1,3}(?:,[0-9]{3})+|[0-9]+)(?:\.[0-9]+)?)[%).,;:]*")
_LONGEST = 60
_stemmer = Stemmer.Stemmer("english", 0)


class Word(NamedTuple):
    start: int
    end: int
    term: str


def terms_of(text: str) -> list[str]:
    """Return a term for each word, in order. `L.L.C.` is one word, and `96-B` and `96B` are two."""
    return list(chain.from_iterable(map(_terms.__getitem__, text.split())))


def terms_by_token(tokens: list[str]) -> list[tuple[str, ...]]:
    """Return the terms of each token."""
    return list(map(_terms.__getitem__, tokens))


def variant_terms_of(text: str) -> list[str]:
    """Return the terms of `variants_of`."""
    return list(chain.from_iterable(map(_variants.__getitem__, _odd_tokens(text))))


def words_of(text: str) -> Iterator[Word]:
    """Yield the terms of `terms_of`, each with its place."""
    for match in _WORD.finditer(_plain(text)):
        if letters := match["letters"]:
            yield Word._make(match.span() + _stems[letters])
        elif match["citation"]:
            for part in re.finditer(r"\d+", match[0]):
                start, end = (match.start() + place for place in part.span())
                yield Word(start, end, _figure(part[0]))
        else:
            yield Word(match.start(), match.end(), _figure(match[0]))


def variants_of(text: str) -> Iterator[Word]:
    """Yield the other way to read each word that has one.

    A compound may be closed up. A soft hyphen, left by a line's end, may be a true one, and then
    the term is those of the parts, with spaces between.
    """
    yield from compounds_of(text)
    if "\xad" in text:
        for match in _BROKEN.finditer(text):
            yield Word(match.start(), match.end(), " ".join(map(stem_of, match[0].split("\xad"))))


def compounds_of(text: str) -> Iterator[Word]:
    """Yield each compound, such as `pre-filed` or `O'Dell`, with its term as one word."""
    if _ANY_JOINT.search(plain := _plain(text)):
        for match in _COMPOUND.finditer(plain):
            yield Word(match.start(), match.end(), stem_of(match[0]))


def stem_of(word: str) -> str:
    """Return the term of a word's letters, whatever their case, accents and ending."""
    letters = word.lower()
    if not (letters.isascii() and letters.isalpha()):
        letters = unicodedata.normalize("NFKD", word).casefold().translate(_UNACCENTED)
        letters = "".join(filter(str.isalnum, letters))
    return _ascii(_stemmer.stemWord(letters[:_LONGEST]))


def docket_terms(number: str) -> list[str]:
    """Return the terms shared by a docket number's spellings: `18-24`, `1800024`, `2018 24`."""
    parts = re.findall(r"[a-z]+|[0-9]+", _DOCKET_WORDS.sub(" ", number).lower())
    if not any(part.isdigit() for part in parts) or len(parts) > 5:
        return []
    if len(parts) > 1 and re.fullmatch(r"(19|20)\d\d", parts[0]):
        parts[0] = parts[0][2:]
    bare = "x".join(part.lstrip("0") or "0" for part in parts)
    return [f"docketno{form}"[:_LONGEST] for form in dict.fromkeys((bare, "".join(parts)))]


def _figure(digits: str) -> str:
    """Make one term of a figure, ignoring commas and leading and trailing zeros."""
    whole, _, fraction = unicodedata.normalize("NFKC", digits).replace(",", "").partition(".")
    return _ascii(f"n{whole.lstrip('0') or 0}p{fraction.rstrip('0')}"[:_LONGEST])


def _ascii(term: str) -> str:
    return term if term.isascii() and term[:1].isalpha() else f"x{term.encode().hex()}"


def _plain(text: str) -> str:
    return text if text.isascii() and "`" not in text else text.translate(_PLAIN)


def _odd_tokens(text: str) -> Iterator[str]:
    """Yield the few tokens that may have variants, without splitting the whole text."""
    end = 0
    for odd in _ODD.finditer(text):
        start, end = max(text.rfind(" ", end, odd.start()), end), odd.end()
        yield from text[start:end].split()


class _Remembered(dict[str, tuple[str, ...]]):
    """A cache that costs one dictionary look-up, since indexing asks it about every word."""

    def __init__(self, work: Callable[[str], tuple[str, ...]]) -> None:
        self._work = work

    def __missing__(self, token: str) -> tuple[str, ...]:
        if len(self) > 100_000:
            self.clear()
        terms = self._work(token)
        if len(token) <= _LONGEST:
            self[token] = terms
        return terms


def _terms_of_token(token: str) -> tuple[str, ...]:
    if token.isascii() and (bare := token.strip('.,;:()"')).isalpha():
        return _stems[bare]
    if amount := _AMOUNT.fullmatch(token):
        return (_figure(amount[1]),)
    return tuple(word.term for word in words_of(token))


def _variants_of_token(token: str) -> tuple[str, ...]:
    if token.isalpha() and token.isascii():
        return ()
    return tuple(word.term for word in variants_of(token))


_stems = _Remembered(lambda word: (stem_of(word),))
_terms = _Remembered(_terms_of_token)
_variants = _Remembered(_variants_of_token)
