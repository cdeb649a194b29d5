"""Turns the formula that a `Term` wrote into a spreadsheet's formula with the same result."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal

from ratemaking.workbooks.book import exactly_rounded

_SIGNS = str.maketrans({"×": "*", "÷": "/", "−": "-", " ": None, ",": None})
_COMPARISONS = {"≠": "<>", "≤": "<=", "≥": ">="}
_INNERMOST = re.compile(r"\[([^][]*)]")
_OPERAND = re.compile(r"\{(\d+)}")
_NUMBER = re.compile(r"[\d,]+(?:\.(\d+))?(%?)")
_LONGEST_WRITTEN_RUN = 4
# Where a figure's own decimals are not known, what lies beyond these is taken for binary noise.
_SURE_PLACES = 12


@dataclass(frozen=True)
class Cell:
    """Where a formula finds one of its inputs."""

    column: str
    row: int
    # The most decimals that it can have, or None for a figure such as an unrounded quotient.
    places: int | None
    # Whether it holds 3.71 where the formula means 3.71%.
    is_percent: bool = False

    @property
    def address(self) -> str:
        return f"{self.column}{self.row}"

    def __str__(self) -> str:
        return f"({self.address}/100)" if self.is_percent else self.address


@dataclass(frozen=True)
class _Written:
    text: str
    # The most decimals that its exact value can have, if that is known.
    places: int | None
    # It needs no parentheses around it.
    is_closed: bool = True
    is_sum: bool = False
    cell: Cell | None = None


def live_formula(formula: str, cells: Sequence[Cell], places: int | None, guard: int = 9) -> str:
    """Write `formula` over `cells`, rounded to `places` unless that is None.

    Every sum is rounded too, or the noise of binary fractions would build up.
    """
    whole = _Translator(cells).whole(formula)
    if places is None:
        return _cleaned(whole).text
    if whole.places is not None and whole.places <= places:
        if whole.is_sum:
            return f"ROUND({whole.text},{places})"
        if whole.is_closed:
            return whole.text
    if (cleaned := _cleaned(whole)) is not whole:
        return f"ROUND({cleaned.text},{places})"
    return exactly_rounded(whole.text, places, max(guard, places))


def exact_places(formula: str, cells: Sequence[Cell]) -> int | None:
    """Give the most decimals that a formula's unrounded value can have, if there is a limit."""
    return _Translator(cells).whole(formula).places


class _Translator:
    """Works from the innermost brackets out, and puts a numbered operand in place of each."""

    def __init__(self, cells: Sequence[Cell]) -> None:
        self._operands = [
            _Written(str(c), None if c.places is None else c.places + 2 * c.is_percent, cell=c)
            for c in cells
        ]

    def whole(self, formula: str) -> _Written:
        while _INNERMOST.search(formula):
            formula = _INNERMOST.sub(self._bracket, formula)
        return self._phrase(formula)

    def _bracket(self, match: re.Match[str]) -> str:
        inner = _cleaned(self._phrase(match[1]))
        self._operands.append(
            inner if inner.is_closed else _Written(f"({inner.text})", inner.places)
        )
        return f"{{{len(self._operands) - 1}}}"

    def _phrase(self, text: str) -> _Written:
        """Read the words of `ratemaking.phrases` and `ratemaking.terms`."""
        if found := re.fullmatch(r"if (.+), then (.+); otherwise (.+)", text):
            holds, *figures = (_cleaned(self._phrase(each)) for each in found.groups())
            return _call("IF", [holds, *figures], _most(each.places for each in figures))
        if found := re.fullmatch(r"the (low|great)\w+ of (.+)", text):
            name = "MIN" if found[1] == "low" else "MAX"
            figures = [self._arithmetic(each) for each in re.split(", | and ", found[2])]
            places, figures = _most(each.places for each in figures), _ranged(name, figures)
            return _call(name, figures, places) if figures[1:] else figures[0]
        if found := re.fullmatch(r"the absolute value of (.+)", text):
            return _call("ABS", [figure := self._arithmetic(found[1])], figure.places)
        if found := re.fullmatch(r"(.+) rounded to the nearest ([\d,.]+)(%?)", text):
            places = 2 * len(found[3]) - Decimal(found[2].replace(",", "")).adjusted()
            figure = _without_noise(self._arithmetic(found[1]), max(places + 4, _SURE_PLACES))
            return _Written(f"ROUND({figure.text},{places})", max(places, 0))
        return self._condition(text) or self._arithmetic(text)

    def _condition(self, text: str) -> _Written | None:
        if text.startswith("not "):
            return _call("NOT", [self._phrase(text.removeprefix("not "))], 0)
        for word in ("and", "or"):
            if len(conditions := text.split(f" {word} ")) > 1:
                return _call(word.upper(), [*map(self._phrase, conditions)], 0)
        if found := re.fullmatch(r"(.+) ([=≠<≤>≥]) (.+)", text):
            left, right = (_without_noise(self._arithmetic(found[n])).text for n in (1, 3))
            return _Written(f"{left}{_COMPARISONS.get(found[2], found[2])}{right}", 0, False)
        return None

    def _arithmetic(self, text: str) -> _Written:
        if found := _OPERAND.fullmatch(text):
            return self._operands[int(found[1])]
        pieces = re.split(r" ([+−]) ", text)
        if len(pieces) == 1:
            plain = _OPERAND.sub(lambda n: self._operands[int(n[1])].text, text.translate(_SIGNS))
            return _Written(plain, self._product_places(text), bool(_NUMBER.fullmatch(text)))
        addends = [self._arithmetic(each) for each in pieces[::2]]
        places = _most(each.places for each in addends)
        runs: list[list[_Written]] = [[]]
        for sign, addend in zip(["+", *pieces[1::2]], addends, strict=True):
            if sign == "−":
                runs.append([_Written(f"-{addend.text}", addend.places)])
            else:
                runs[-1].append(addend)
        plain = "".join("+".join(each.text for each in _ranged("SUM", run)) for run in runs)
        return _Written(plain, places, False, is_sum=not re.search("[×÷^]", text))

    def _product_places(self, text: str) -> int | None:
        places = 0
        for factor in text.removeprefix("−").split(" × "):
            if operand := _OPERAND.fullmatch(factor):
                own = self._operands[int(operand[1])].places
            elif number := _NUMBER.fullmatch(factor):
                own = len(number[1] or "") + 2 * len(number[2])
            else:
                own = None
            if own is None:
                return None
            places += own
        return places


def _most(places: Iterable[int | None]) -> int | None:
    known = list(places)
    return None if None in known else max(each or 0 for each in known)


def _call(name: str, arguments: Sequence[_Written], places: int | None) -> _Written:
    return _Written(f"{name}({','.join(each.text for each in arguments)})", places)


def _cleaned(figure: _Written) -> _Written:
    if figure.is_sum and figure.places is not None and figure.places <= _SURE_PLACES:
        return _Written(f"ROUND({figure.text},{figure.places})", figure.places)
    return figure


def _without_noise(figure: _Written, most: int = _SURE_PLACES) -> _Written:
    """Before a figure is compared or rounded, where the least noise could change the outcome."""
    if _NUMBER.fullmatch(figure.text) or (figure.cell and figure.places is not None):
        return figure
    places = most if figure.places is None else min(figure.places, most)
    return _Written(f"ROUND({figure.text},{places})", places)


def _ranged(name: str, figures: Sequence[_Written]) -> list[_Written]:
    """Name a long run of cells as a range, since a formula's length is limited."""
    runs: list[list[_Written]] = []
    for figure in figures:
        if runs and _follows(figure.cell, runs[-1][-1].cell):
            runs[-1].append(figure)
        else:
            runs.append([figure])
    shortened = []
    for run in runs:
        first, last = run[0].cell, run[-1].cell
        if first and last and len(run) > _LONGEST_WRITTEN_RUN:
            text = f"{name}({first.address}:{last.address})"
            places = _most(each.places for each in run)
            shortened.append(_Written(f"({text}/100)" if first.is_percent else text, places))
        else:
            shortened += run
    return shortened


def _follows(cell: Cell | None, above: Cell | None) -> bool:
    if not cell or not above:
        return False
    return (cell.column, cell.row - 1, cell.is_percent) == (
        above.column,
        above.row,
        above.is_percent,
    )
