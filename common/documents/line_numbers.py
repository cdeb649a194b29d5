"""The removal of line numbers from the margins of testimony and pleadings."""

import re
from collections.abc import Sequence
from itertools import accumulate, pairwise

from common.documents.concerns import Word

# PDFium puts a mark of its own in place of a line's last hyphen and its break.
_NUMBERED = re.compile(
    r"[\n\ufffe\x02][ \t]*(?P<number>[0-9]{1,4})(?!\S)[ \t]*(?=(?P<line>[^\r\n\ufffe\x02]*))"
)
_FEWEST_LINES = 5
_FEWEST_RUNNING_ON = 3
_WORDS_IN_A_FULL_LINE = 5


def without_line_numbers(text: str) -> str:
    """Return a page's text without its line numbers, so that a phrase can span lines."""
    kept, start = [], 0
    for first, last in _line_numbers(text):
        kept.append(text[start:first])
        start = last
    return "".join([*kept, text[start:]])


def outside_the_margin(words: Sequence[Word]) -> list[Word]:
    """Return a page's words without those that number its lines."""
    texts = [text for text, _ in words]
    numbers = {start for start, _ in _line_numbers("".join(texts))}
    starts = accumulate(map(len, texts), initial=0)
    return [word for word, start in zip(words, starts, strict=False) if start not in numbers]


def _line_numbers(text: str) -> list[tuple[int, int]]:
    """Find the longest count, by ones, with which lines begin."""
    runs: dict[int, list[re.Match[str]]] = {}
    longest: list[re.Match[str]] = []
    for found in _NUMBERED.finditer(f"\n{text}"):
        number = int(found["number"])
        run = runs.pop(number - 1, [])
        run.append(found)
        runs[number] = max(runs.get(number, []), run, key=len)
        longest = max(longest, run, key=len)
    if len(longest) < _FEWEST_LINES or not _is_prose([each["line"].split() for each in longest]):
        return []
    return [(each.start("number") - 1, each.end() - 1) for each in longest]


def _is_prose(lines: list[list[str]]) -> bool:
    """Sentences run on from line to line. Footnotes and a table's rows each begin anew."""
    lines = [line for line in lines if line]
    if any(line[0] in ("Q.", "Q:") for line in lines):  # A transcript's answers may be short.
        return True
    running_on = {
        line[0]
        for before, line in pairwise(lines)
        if len(before) >= _WORDS_IN_A_FULL_LINE
        and before[-1].rstrip(",-").isalpha()
        and line[0][0].islower()
    }
    return len(running_on) >= _FEWEST_RUNNING_ON
