"""Finding typed amounts and rates in a text that do not match any calculated figure."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

from common.fields import without_fields
from ratemaking.notation import exact, written
from ratemaking.rounding import rounded
from ratemaking.steps import Step, Unit, Workpaper

_NUMBER = re.compile(
    r"""
    (?P<citation>(?:§+|\b(?:rules?|sections?|paragraphs?|sheets?|no\.)\ )\ ?)?
    (?P<dollar>\$\ ?[(\-−]?)?
    (?<![\w.])(?<!\d[-/,])
    (?P<digits>(?:\d{1,3}(?:,\d{3}){1,5}|\d{1,18})(?:\.\d{1,9})?|\.\d{1,9})(?!\.?\d)
    (?:\ ?(?P<word>%|¢|(?:percent|per\ cent|cents?|dollars?|thousand|million)\b))?
    """,
    re.VERBOSE | re.IGNORECASE,
)
_POWERS = {"¢": -2, "cent": -2, "cents": -2, "thousand": 3, "million": 6}
_DOLLARS = frozenset({Unit.MONEY, Unit.RATE})
_MOST_SUGGESTIONS = 50
_MONTH_IN_KEY = re.compile(r"\d{4}-\d\d")


@dataclass(frozen=True)
class Mismatch:
    """`nearest` is the figure that was most likely meant, where the workpaper has any like it."""

    typed: str
    nearest: Step | None

    def __str__(self) -> str:
        if not (step := self.nearest):
            return f"{self.typed} does not match any figure in the audit."
        return (
            f"{self.typed} does not match any figure in the audit. The closest is "
            f"{written(abs(step.value), step.unit, places=step.places)} ({step.label}), "
            f"which you can insert as {{{step.key}}}."
        )


@dataclass(frozen=True)
class _Typed:
    text: str
    value: Decimal
    units: frozenset[Unit]

    @property
    def rounding(self) -> int | None:
        """`$2,766` and `$1.2 million` are round on purpose. Anything finer must be exact."""
        places = -int(self.value.as_tuple().exponent)
        return places if places <= 0 and Unit.PERCENT not in self.units else None


def unmatched_figures(text: str, paper: Workpaper) -> list[Mismatch]:
    """List the typed amounts and rates in a text that match no figure in the workpaper.

    Signs are ignored, since prose states a direction in words. Fields in braces are skipped.
    """
    figures = [(abs(exact(step.value, step.unit)), step) for step in paper.steps.values()]
    # The figures as each way of typing them would have them, so that a long text is quick.
    known: dict[tuple[frozenset[Unit], int | None], set[Decimal]] = {}
    found: list[Mismatch] = []
    for typed in dict.fromkeys(_typed_in(without_fields(text))):
        alike = (each for each in figures if each[1].unit in typed.units)
        if (way := (typed.units, typed.rounding)) not in known:
            values = (value for value, step in figures if step.unit in typed.units)
            known[way] = {v if way[1] is None else rounded(v, way[1]) for v in values}
        if typed.value not in known[way]:
            offered = alike if len(found) < _MOST_SUGGESTIONS else ()
            nearest = min(offered, key=lambda each: _remoteness(typed, *each), default=None)
            found.append(Mismatch(typed.text, nearest and nearest[1]))
    return found


def _typed_in(text: str) -> Iterator[_Typed]:
    for match in _NUMBER.finditer(text):
        digits, word = match["digits"], (match["word"] or "").lower()
        if word in ("%", "percent", "per cent"):
            units = frozenset({Unit.PERCENT})
        elif match["dollar"] or word.startswith(("¢", "cent", "dollar")):
            units = _DOLLARS
        elif len(digits.partition(".")[2]) >= 2 and not match["citation"]:
            units = frozenset(Unit)
        else:
            continue  # A count, a year, a volume or a citation.
        value = Decimal(digits.replace(",", "")).scaleb(_POWERS.get(word, 0))
        start = match.start("dollar" if match["dollar"] else "digits")
        yield _Typed(text[start : match.end()].replace("(", ""), value, units)


def _remoteness(typed: _Typed, value: Decimal, step: Step) -> tuple[bool, bool, Decimal, bool]:
    """Rank a figure that is one typing error away first, and a total before a month's."""
    slip = _one_slip_apart(f"{typed.value:f}", f"{value:f}")
    monthly = bool(_MONTH_IN_KEY.search(step.key))
    return not slip, slip and monthly, abs(typed.value - value), ".finding" not in step.key


def _one_slip_apart(one: str, other: str) -> bool:
    """One digit changed, added or dropped, or two neighbors swapped."""
    while one[:1] == other[:1] != "":
        one, other = one[1:], other[1:]
    while one[-1:] == other[-1:] != "":
        one, other = one[:-1], other[:-1]
    return max(len(one), len(other)) <= 1 or (len(one) == 2 and one == other[::-1])
