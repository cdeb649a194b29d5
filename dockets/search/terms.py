"""Words to terms. Both databases index these terms as they are, and so give the same results."""

import re
import unicodedata
from functools import lru_cache

import snowballstemmer

# A figure is one word, with its commas and its point.
WORD = re.compile(r"(?<![\d.])\d{1,3}(?:,\d{3})+(?:\.\d+)?(?!\d)|\d+\.\d+|(?<![\w.])\.\d+|[^\W_]+")
_FIGURE = re.compile(r"[\d,]*\.?\d+", re.ASCII)
_DOCKET_WORDS = re.compile(r"\b(?:docket|dkt|case|number|no)\b", re.IGNORECASE)
_LONGEST = 60


def terms_of(text: str) -> list[str]:
    return [_term(word) for word in WORD.findall(text)]


def docket_terms(number: str) -> list[str]:
    """Terms that a docket number shares with its other spellings: `18-24`, `1800024`, `2018 24`."""
    parts = re.findall(r"[a-z]+|[0-9]+", _DOCKET_WORDS.sub(" ", number).lower())
    if not any(part.isdigit() for part in parts) or len(parts) > 5:
        return []
    if len(parts) > 1 and re.fullmatch(r"(19|20)\d\d", parts[0]):
        parts[0] = parts[0][2:]
    bare = "x".join(part.lstrip("0") or "0" for part in parts)
    return [f"docketno{form}"[:_LONGEST] for form in dict.fromkeys((bare, "".join(parts)))]


@lru_cache(maxsize=100_000)
def _term(word: str) -> str:
    """Letters and digits alone, beginning with a letter, so that no database splits it again."""
    if _FIGURE.fullmatch(word):
        whole, _, fraction = word.replace(",", "").partition(".")
        return f"n{whole or 0}p{fraction.rstrip('0')}"[:_LONGEST]
    letters = "".join(c for c in unicodedata.normalize("NFKD", word.casefold()) if c.isalnum())
    stem: str = snowballstemmer.stemmer("english").stemWord(letters[:_LONGEST])
    return stem if stem.isascii() and stem[:1].isalpha() else f"x{stem.encode().hex()}"
