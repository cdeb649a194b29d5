"""Putting a file's text into one form, whatever program wrote it."""

import re
import unicodedata
from collections.abc import Iterator

SOFT_HYPHEN = "\xad"

_REPLACEMENTS = {
    **{chr(code): unicodedata.normalize("NFKC", chr(code)) for code in range(0xFB00, 0xFB07)},
    **dict.fromkeys("\u2010\u2011\u2012", "-"),
    **dict.fromkeys("\u200b\u2060\ufeff", ""),
    **dict.fromkeys("\r\v\f\x85\u2028\u2029", "\n"),
    # PDFium marks a hyphen at a line's end with one of these, and joins the lines.
    **dict.fromkeys("\ufffe\x02", SOFT_HYPHEN),
}
_ODD = re.compile(
    rf"[{''.join(_REPLACEMENTS)}\x00-\x08\x0e-\x1f\x7f-\xa0\u1680\u2000-\u200a\u202f\u205f\u3000"
    r"\ud800-\udfff\uffff]"
)
# A ledger may put its minus sign after the cents.
_BROKEN_LINE = re.compile(r"-(?<=[^\W_]-)(?<!\.\d\d-) ?\n ?(?=\.?[^\W_])")
_BREAK = re.compile(rf"{SOFT_HYPHEN}(?: ?\n ?)?")
_LETTERS = re.compile(r"[^\W\d_]*")
_LONGEST_WORD = 40
# Each look for a word's other spellings reads the whole text.
_MOST_SEARCHED = 300_000_000
# With more divided words than this, it pays to list the text's words once and look only there.
_FEW_BREAKS = 20


def cleaned(text: str) -> str:
    """Return text with plain letters, hyphens and spaces, and its lines and tabs.

    A word or a number that a line's end divides is joined again. In a word, a soft hyphen is left.

    >>> cleaned("the of\ufb01cial \\r\\ndocket 18-\\r\\n00024")
    'the official\\ndocket 18-00024'
    """
    text = _ODD.sub(lambda odd: _REPLACEMENTS.get(odd[0], " "), text.replace("\r\n", "\n"))
    while "  " in text:
        text = text.replace("  ", " ")
    text = _BREAK.sub(_joint, _BROKEN_LINE.sub(SOFT_HYPHEN, text))
    text = text.replace(" \n", "\n").replace("\n ", "\n")
    while "\n\n\n" in text:
        text = text.replace("\n\n\n", "\n\n")
    return unicodedata.normalize("NFC", text).strip(" \n")


def with_hyphens_settled(pages: list[str]) -> list[str]:
    """Spell each divided word as the file spells it elsewhere, with its hyphen or without.

    Where the file does not say, the soft hyphen stays, and search takes the word both ways.
    """
    whole = "\n".join(pages)
    if SOFT_HYPHEN not in whole:
        return pages
    whole, joints = whole.lower(), dict[tuple[str, str], str]()
    if whole.count(SOFT_HYPHEN) > _FEW_BREAKS:
        whole = "\n".join(set(whole.split()))

    def settled(page: str) -> Iterator[str]:
        first, *parts = page.split(SOFT_HYPHEN)
        yield (before := first)
        for part in parts:
            word = _letters(before[:-_LONGEST_WORD:-1])[::-1], _letters(part[:_LONGEST_WORD])
            if word not in joints and len(joints) * len(whole) < _MOST_SEARCHED:
                joints[word] = next((j for j in ("-", "") if j.join(word) in whole), SOFT_HYPHEN)
            yield joints.get(word, SOFT_HYPHEN) + (before := part)

    return ["".join(settled(page)) for page in pages]


def both_ways(text: str) -> str:
    """Return a text in which each divided word can be found, both whole and in its parts."""
    return f"{text}\n{text.replace(SOFT_HYPHEN, '')}" if SOFT_HYPHEN in text else text


def _joint(found: re.Match[str]) -> str:
    """Only a word is ever divided where it has no hyphen. A number's hyphen is its own."""
    text, (start, end) = found.string, found.span()
    before, after = text[start - 1 : start], text[end : end + 1]
    if text.startswith(("and ", "or "), end):
        return "- "  # As in "over- and under-collections".
    if before.isalpha() and after.isalpha():
        return "-" if before.islower() and after.isupper() else SOFT_HYPHEN
    return "-"


def _letters(text: str) -> str:
    found = _LETTERS.match(text)
    return found[0].lower() if found else ""
