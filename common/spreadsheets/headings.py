"""Recognizes a column by its heading."""

import re
from collections.abc import Iterable
from functools import lru_cache

from common.spreadsheets.grid import Cell
from common.spreadsheets.problems import Question
from common.spreadsheets.review import Review
from common.spreadsheets.spec import Column, Kind, TableSpec
from common.spreadsheets.text import quoted, words

LEAVE_OUT = "-"

_SIGNS = str.maketrans({"%": " percent ", "$": " dollars ", "#": " number ", "¢": " cents "})
_ABBREVIATIONS = {
    "adj": "adjustment",
    "amt": "amount",
    "bal": "balance",
    "beg": "beginning",
    "begin": "beginning",
    "div": "division",
    "eff": "effective",
    "end": "ending",
    "fwd": "forward",
    "int": "interest",
    "inv": "invoice",
    "misc": "miscellaneous",
    "mo": "month",
    "no": "number",
    "num": "number",
    "pct": "percent",
    "usd": "dollar",
    "vol": "volume",
    "yr": "year",
}
_VOLUMES = frozenset({"ccf", "mcf", "therm", "dth", "dekatherm", "mmbtu", "gj", "kwh", "mwh"})
# Only words that change nothing may be dropped. "Gas cost ($000)", "Gas cost ($/Ccf)" and
# "Sales ($)" are not the columns that they resemble.
_UNITS = {
    Kind.MONEY: frozenset({"dollar", "us", "in", "less", "plus", "add"}),
    Kind.NUMBER: _VOLUMES | {"in"},
    Kind.RATE: _VOLUMES | {"dollar", "us", "in", "per", "unit"},
    Kind.PERCENT: frozenset({"percent", "annual", "in", "per", "year"}),
    Kind.MONTH: frozenset({"yyyy", "yy", "mm", "dd"}),
    Kind.DATE: frozenset({"yyyy", "yy", "mm", "dd"}),
}
_ANY_UNIT = _VOLUMES | {
    *("dollar", "us", "cent", "c", "mill", "percent", "in", "per", "of", "unit", "day", "month"),
    *("kw", "m", "3", "cubic", "feet", "foot", "meter", "metre", "hcf", "cf", "kgal", "gal"),
    *("gallon", "thousand", "hundred", "1", "000", "100", "1000", "decatherm", "gigajoule"),
}
# A footnote's mark, a line's number, or the legend of the signs.
_ASIDE = re.compile(
    r"[(\[](?:[a-z]|\d\d?|note \d+)[)\]]|^\d\d?[.)]? "
    r"|\(?(?:over|under)\)? ?/ ?\(?(?:over|under)\)?",
    re.IGNORECASE,
)
_INNER_CAPITAL = re.compile(r"(?<=[a-z]{2})(?=[A-Z][a-z])")
_LONGEST_HEADING = 120


class Headings:
    """The headings of one spec, together with those that the sender has explained."""

    def __init__(self, spec: TableSpec, review: Review) -> None:
        self.spec = spec
        self._review = review
        self._known = {
            _known_as(name): column
            for column in spec.columns
            for name in (*column.aliases, column.key)
        } | {_known_as(column.heading): column for column in spec.columns}
        self._matches: dict[str, Column | None] = {}

    def column_of(self, cell: Cell | None) -> Column | None:
        if not isinstance(cell, str) or len(cell) > _LONGEST_HEADING:
            return None
        if cell not in self._matches:
            self._matches[cell] = self._match(cell) if re.search(r"[^\W\d]", cell) else None
        return self._matches[cell]

    def count(self, cells: Iterable[Cell]) -> int:
        """How many different columns these cells name."""
        return len({column.key for cell in cells if (column := self.column_of(cell))})

    def is_proper(self, heading: str) -> bool:
        """Whether this is a column's own heading, which outranks an alias."""
        column = self.column_of(heading)
        return column is not None and _without_units(heading, column) == _without_units(
            column.heading, column
        )

    def answer(self, heading: str) -> str | None:
        return self._review.answer_to(self.question(heading, self.spec.columns))

    def question(self, heading: str, candidates: Iterable[Column]) -> Question:
        return Question(
            f"{self.spec.name}:heading:{heading_key(heading)}",
            f"What does the {self.spec.name} contain under {quoted(heading)}?",
            [
                *((c.key, c.heading) for c in candidates),
                (LEAVE_OUT, "Something else: leave it out"),
            ],
        )

    def _match(self, heading: str) -> Column | None:
        if self._review.answers and (answer := self.answer(heading)):
            return None if answer == LEAVE_OUT else self.spec[answer]
        terms = _terms(heading)
        if column := self._known.get("".join(terms)):
            return column
        column = self._known.get("".join(term for term in terms if term not in _ANY_UNIT))
        if column and column.worded:
            return column
        if "cent" in terms:
            in_dollars = self._match(" ".join(term for term in terms if term != "cent"))
            return in_dollars if in_dollars and in_dollars.may_be_in_cents else None
        for kind, units in _UNITS.items():
            if units.isdisjoint(terms):
                continue
            column = self._known.get("".join(term for term in terms if term not in units))
            if column and column.kind is kind:
                return column
        return None


def heading_key(heading: str) -> str:
    """A heading without what may differ in next year's file: case, punctuation, abbreviation."""
    return " ".join(_terms(heading))


@lru_cache(maxsize=4096)
def _known_as(name: str) -> str:
    """Return the key of a name in a spec. Every reading needs the same few hundred."""
    return "".join(_terms(name))


def _terms(heading: str) -> list[str]:
    spaced = _INNER_CAPITAL.sub(" ", _ASIDE.sub(" ", heading)).translate(_SIGNS)
    singular = (re.sub(r"(?<=\w\w[^s])s$", "", word) for word in words(spaced))
    return [_ABBREVIATIONS.get(word, word) for word in singular]


def _without_units(heading: str, column: Column) -> list[str]:
    return [term for term in _terms(heading) if term not in _UNITS.get(column.kind, ())]
