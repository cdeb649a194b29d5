"""Reads a formula into a tree, with a spreadsheet's precedence. Nothing in it is ever executed."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from common.spreadsheets.text import quoted
from common.wording import listed
from ratemaking.methods.definitions.faults import BadFormula, Span, suggestion
from ratemaking.methods.definitions.functions import FUNCTIONS
from ratemaking.methods.inputs import LARGEST, MOST_PLACES

LONGEST_FORMULA = 1000
DEEPEST_FORMULA = 15
COMPARISONS = ("=", "<>", "<", "<=", ">", ">=")

# From the loosest to the tightest. As in a spreadsheet, a sign binds more tightly than a power.
_LEVELS = (COMPARISONS, ("+", "-"), ("*", "/"), ("^",))
_SPELLINGS = {"−": "-", "–": "-", "×": "*", "÷": "/", "≤": "<=", "≥": ">=", "≠": "<>"}
_TOKEN = re.compile(
    r"(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]{1,2}(?![0-9]))?)"
    r"|(?P<name>[A-Za-z_][A-Za-z0-9_]*(?:\.[A-Za-z_][A-Za-z0-9_]*)?)"
    r"|(?P<sign><=|>=|<>|(?!==|\*\*|=[<>])[-+*/^%(),<>=−–×÷≤≥≠])"
    r"|(?P<other>==|!=|\*\*|=[<>]|\S)"
)
_GROUPED = re.compile(r"(?<![\w.])[1-9][0-9]{0,2}(?:,[0-9]{3})+(?![0-9])")
_ADVICE = {
    "==": "Write = to compare two figures.",
    "!=": "Write <> for “is not equal to”.",
    "=>": "Write >= for “is at least”.",
    "=<": "Write <= for “is at most”.",
    "**": "Write ^ for a power.",
    "$": "Write an amount without its dollar sign.",
    ";": "Separate a function's arguments with commas.",
    ":": "A formula has no ranges of cells. Name a column as table.column.",
    "&": "Write AND(one, other) to join two conditions.",
    '"': "A formula may contain figures and keys, but not text.",
    **dict.fromkeys("[]{}", "Group with parentheses, and name a column as table.column."),
}


@dataclass(frozen=True)
class Number:
    span: Span
    value: Decimal
    is_percent: bool = False


@dataclass(frozen=True)
class Name:
    span: Span
    key: str
    table: str = ""


@dataclass(frozen=True)
class Negation:
    span: Span
    operand: "Node"


@dataclass(frozen=True)
class Chain:
    """Operators of one precedence, applied from left to right. Being flat, it adds no depth."""

    span: Span
    first: "Node"
    rest: "tuple[tuple[str, Node], ...]"


@dataclass(frozen=True)
class Call:
    span: Span
    name: str
    arguments: "tuple[Node, ...]"


Node = Number | Name | Negation | Chain | Call


class _Token(NamedTuple):
    kind: str
    text: str
    span: Span


def parse_formula(formula: str) -> Node:
    """Read a formula, or raise `BadFormula` with the place at fault."""
    if len(formula) > LONGEST_FORMULA:
        raise BadFormula(
            Span(LONGEST_FORMULA, len(formula)),
            f"A formula is limited to {LONGEST_FORMULA:,} characters. Divide it into steps.",
        )
    if grouped := _GROUPED.search(formula):
        raise BadFormula(
            Span(*grouped.span()),
            "A comma between digits could mark thousands or separate two figures. Write a number "
            "without commas, and put a space after a comma that separates figures.",
        )
    return _Parser(formula).whole()


def written_number(node: Node) -> Decimal | None:
    """Give the value of a number that is written out, with or without a sign."""
    if isinstance(node, Negation):
        value = written_number(node.operand)
        return None if value is None else -value
    if isinstance(node, Number):
        return node.value / 100 if node.is_percent else node.value
    return None


def _tokens(formula: str) -> Iterator[_Token]:
    for found in _TOKEN.finditer(formula):
        text, span = found[0], Span(*found.span())
        if found.lastgroup == "other":
            shown = quoted(text) if text.isprintable() else f"The character U+{ord(text):04X}"
            raise BadFormula(span, _ADVICE.get(text, f"{shown} has no meaning in a formula."))
        yield _Token(found.lastgroup or "", _SPELLINGS.get(text, text), span)
    yield _Token("end", "", Span(len(formula), len(formula)))


class _Parser:
    def __init__(self, formula: str) -> None:
        self._tokens = list(_tokens(formula))
        self._at = 1 if self._tokens[0].text == "=" else 0

    def whole(self) -> Node:
        if self._next.kind == "end":
            raise BadFormula(self._next.span, "The formula is empty.")
        node = self._chain(0)
        if self._next.kind != "end":
            raise self._out_of_place()
        return node

    @property
    def _next(self) -> _Token:
        return self._tokens[self._at]

    def _take(self, *texts: str) -> _Token | None:
        if (token := self._next).text not in texts:
            return None
        self._at += 1
        return token

    def _since(self, start: _Token) -> Span:
        return Span(start.span.start, self._tokens[self._at - 1].span.end)

    def _chain(self, depth: int, level: int = 0) -> Node:
        if level == len(_LEVELS):
            return self._signed(depth)
        start = self._next
        first = self._chain(depth, level + 1)
        rest: list[tuple[str, Node]] = []
        while sign := self._take(*_LEVELS[level]):
            if rest and sign.text in COMPARISONS:
                words = "Comparisons cannot be chained. Write AND(a < b, b < c)."
                raise BadFormula(sign.span, words)
            rest.append((sign.text, self._chain(depth, level + 1)))
        return Chain(self._since(start), first, tuple(rest)) if rest else first

    def _signed(self, depth: int) -> Node:
        if depth > DEEPEST_FORMULA:
            words = f"A formula may nest {DEEPEST_FORMULA} deep. Divide it into several steps."
            raise BadFormula(self._next.span, words)
        start = self._next
        if self._take("+", "-"):
            operand = self._signed(depth + 1)
            return Negation(self._since(start), operand) if start.text == "-" else operand
        node = self._operand(depth)
        if not (sign := self._take("%")):
            return node
        if isinstance(node, Number) and not node.is_percent:
            return Number(self._since(start), node.value, is_percent=True)
        return Chain(self._since(start), node, (("/", Number(sign.span, Decimal(100))),))

    def _operand(self, depth: int) -> Node:
        token = self._next
        if self._take("("):
            node = self._chain(depth + 1)
            self._close(token)
            return node
        if token.kind not in ("number", "name"):
            place = "at the end of the formula" if token.kind == "end" else f"before “{token.text}”"
            raise BadFormula(token.span, f"A figure or a name is missing {place}.")
        self._at += 1
        if token.kind == "number":
            return _number(token)
        if opening := self._take("("):
            return self._call(token, opening, depth + 1)
        table, _, key = token.text.lower().rpartition(".")
        return Name(token.span, key, table)

    def _call(self, token: _Token, opening: _Token, depth: int) -> Call:
        if not (function := FUNCTIONS.get(name := token.text.upper())):
            hint = suggestion(name, FUNCTIONS) or " To multiply, write *."
            words = f"This is not a function.{hint} The functions are {listed(sorted(FUNCTIONS))}."
            raise BadFormula(token.span, words)
        arguments = [] if self._next.text == ")" else [self._chain(depth)]
        while self._take(","):
            arguments.append(self._chain(depth))
        self._close(opening)
        if not function.fewest <= len(arguments) <= function.most:
            fault = "few" if len(arguments) < function.fewest else "many"
            words = f"{name} has too {fault} arguments. Write {function.usage}."
            raise BadFormula(self._since(token), words)
        return Call(self._since(token), name, tuple(arguments))

    def _close(self, opening: _Token) -> None:
        if self._next.kind == "end":
            raise BadFormula(opening.span, "This parenthesis is never closed.")
        if not self._take(")"):
            raise self._out_of_place()

    def _out_of_place(self) -> BadFormula:
        words = {
            ")": "This parenthesis has no opening one to match.",
            ",": "A comma only separates a function's arguments. Write decimals with a point.",
            "%": "The percent sign is repeated.",
        }
        missing = "An operator, such as + or *, is missing before this."
        return BadFormula(self._next.span, words.get(self._next.text, missing))


def _number(token: _Token) -> Number:
    value = Decimal(token.text)
    if value >= LARGEST:
        raise BadFormula(token.span, f"A number must be less than {LARGEST:,f}.")
    if -int(value.as_tuple().exponent) > MOST_PLACES:
        raise BadFormula(token.span, f"A number is limited to {MOST_PLACES} decimals.")
    return Number(token.span, value)
