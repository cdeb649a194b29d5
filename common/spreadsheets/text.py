"""Text from a file, made fit to store, compare and quote."""

import re
import unicodedata

# Color codes, controls other than white space, direction marks and lone surrogates.
_INVISIBLE = re.compile(
    r"\x1b\[[\d;]*m|"
    r"[\x00-\x08\x0e-\x1b\x7f-\x84\x86-\x9f\xad\u200b\u200e\u200f\u202a-\u202e\u2060-\u2069"
    r"\ud800-\udfff\ufeff\ufffe\uffff]"
)
_WORD = re.compile(r"[^\W\d_]+|\d+")
_LONGEST_QUOTATION = 60

SEND_A_TABLE = "Save the table as xlsx, xls, ods or CSV."


def one_line(text: str) -> str:
    """The text with single spaces and no control characters."""
    return unicodedata.normalize("NFC", " ".join(_INVISIBLE.sub("", text).split()))


def words(text: str) -> list[str]:
    """The words and numbers of a text, without case, accents or punctuation."""
    if not text.isascii():
        text = "".join(
            c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c)
        )
    return _WORD.findall(text.casefold())


def shortened(text: str) -> str:
    return text if len(text) <= _LONGEST_QUOTATION else text[: _LONGEST_QUOTATION - 1] + "…"


def quoted(value: object) -> str:
    return f"“{shortened(str(value))}”"
