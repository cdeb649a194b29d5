"""Splits a formula into tokens, in a relative form that is the same wherever it is copied."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from common.spreadsheets.grid import column_letter, column_number
from common.spreadsheets.workbooks.marks import Position

LAST_ROW, LAST_COLUMN = 1_048_576, 16_384

_COLUMN, _ROW = r"\$?[A-Z]{1,3}", r"\$?\d{1,7}"
_NUMBER = r"(?:\d+\.?\d*|\.\d+)(?:E[-+]?\d+)?"
_TOKEN = re.compile(
    rf"""(?P<text>(?:"[^"]*")+)
    |(?:(?P<sheet>(?:'[^']*')+|(?:\[\d+\])?[\w.]+)!)?
     (?P<cells>{_COLUMN}{_ROW}(?::{_COLUMN}{_ROW})?|{_COLUMN}:{_COLUMN}|{_ROW}:{_ROW})(?![\w.(!\[])
    |(?P<number>{_NUMBER})
    |(?:_xlfn\.|_xlws\.|COM\.MICROSOFT\.)*(?P<word>[\w.\\]+\(?)
    |<>|<=|>=|\S""",
    re.VERBOSE | re.IGNORECASE,
)
_CORNER = re.compile(r"(\$?[A-Z]+)?(\$?\d+)?")


class Edge(NamedTuple):
    """A row or column: its number if it is fixed, and otherwise its distance from the formula."""

    number: int
    is_fixed: bool


class Area(NamedTuple):
    first: Position
    last: Position

    def holds(self, at: Position) -> bool:
        return self.first[0] <= at[0] <= self.last[0] and self.first[1] <= at[1] <= self.last[1]

    def __str__(self) -> str:
        return ":".join(map(address, dict.fromkeys(self)))


class Reference(NamedTuple):
    # In capitals, or "" for the formula's own sheet.
    sheet: str
    rows: tuple[Edge, Edge]
    columns: tuple[Edge, Edge]

    def area(self, at: Position) -> Area:
        """Returns the cells meant when the formula stands at a position."""
        top, bottom = sorted(n if is_fixed else n + at[0] for n, is_fixed in self.rows)
        left, right = sorted(n if is_fixed else n + at[1] for n, is_fixed in self.columns)
        return Area((top, left), (bottom, right))


# A function's token is its name in capitals with the opening parenthesis. Text keeps its quotes.
Token = str | float | Reference
Formula = tuple[Token, ...]


def address(at: Position) -> str:
    return f"{column_letter(at[1])}{at[0]}"


def parse(text: str, origin: Position, sheet: str) -> Formula:
    """Returns the tokens of a formula that was written for a cell of a sheet."""
    tokens = tuple(_token(match, origin, sheet) for match in _TOKEN.finditer(text.lstrip("=")))
    # Those who learned on Lotus 1-2-3 begin a formula with a plus sign.
    return tokens[1:] if tokens[:1] == ("+",) else tokens


def references(formula: Formula) -> Iterator[Reference]:
    return (token for token in formula if isinstance(token, Reference))


def is_call(token: Token) -> bool:
    return isinstance(token, str) and token.endswith("(") and token != "("


def _token(match: re.Match[str], origin: Position, own_sheet: str) -> Token:
    if match["text"]:
        return match["text"]
    if match["number"]:
        return float(match["number"])
    if not match["cells"]:
        return (match["word"] or match[0]).upper()
    corners = [_CORNER.findall(corner)[0] for corner in match["cells"].upper().split(":")]
    (left, top), (right, bottom) = corners[0], corners[-1]
    sheet = (match["sheet"] or "").upper()
    if sheet.startswith("'"):
        sheet = sheet[1:-1].replace("''", "'")
    return Reference(
        "" if sheet == own_sheet.upper() else sheet,
        (_edge(top or "$1", origin[0]), _edge(bottom or f"${LAST_ROW}", origin[0])),
        (_edge(left or "$1", origin[1]), _edge(right or f"${LAST_COLUMN}", origin[1])),
    )


def _edge(text: str, origin: int) -> Edge:
    bare = text.lstrip("$")
    number = int(bare) if bare.isdigit() else column_number(bare)
    return Edge(number, True) if text != bare else Edge(number - origin, False)
