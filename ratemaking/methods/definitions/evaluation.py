"""Turns a formula's tree into a `Term`, within limits on the size of numbers and on the work."""

import operator
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Protocol

from ratemaking import phrases, terms
from ratemaking.methods.definitions.faults import BadFormula, Span
from ratemaking.methods.definitions.syntax import (
    COMPARISONS,
    Call,
    Chain,
    Name,
    Negation,
    Node,
    Number,
    written_number,
)
from ratemaking.terms import ZERO, Term

HIGHEST_POWER = 600
MOST_OPERATIONS = 100_000

_LARGEST = 10**30
# A fraction is exact until its denominator passes this. Then it is rounded to as many decimals.
_FINEST = 10**100
_ONE = terms.constant(1)
_ARITHMETIC: dict[str, Callable[[Term, Term], Term]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
}
_SIGNS = {"<>": "≠", "<=": "≤", ">=": "≥"}


class Scope(Protocol):
    """The figures that a formula can read from where it stands."""

    def figure(self, key: str) -> Term: ...

    def previous(self, key: str) -> Term | None: ...

    def rows(self, table: str) -> Sequence["Scope"]: ...


class Budget:
    """The operations that one calculation has left."""

    def __init__(self) -> None:
        self._left = MOST_OPERATIONS

    def spend(self, span: Span, count: int = 1) -> None:
        self._left -= count
        if self._left < 0:
            raise BadFormula(
                span,
                f"The calculation takes more than {MOST_OPERATIONS:,} operations. Use fewer rows, "
                "or compute a column's total once, in a step of its own.",
            )


@dataclass(frozen=True)
class Evaluator:
    scope: Scope
    budget: Budget
    # The branch that an IF does not take is written out for the workpaper and the workbook, but
    # every figure in it counts as 1, so that nothing in it can fail.
    taken: bool = True

    def figure(self, node: Node) -> Term:
        """Evaluate a node as a number. As in a spreadsheet, a condition is 1 or 0."""
        term = self._term(node)
        if _is_condition(node):
            term = phrases.either(term, _ONE, ZERO)
        return self._kept(term, node.span)

    def _condition(self, node: Node) -> Term:
        if _is_condition(node):
            return self._term(node)
        return phrases.compared(self.figure(node), "≠", ZERO)

    def _term(self, node: Node) -> Term:
        self.budget.spend(node.span)
        if isinstance(node, Number):
            term = terms.constant(node.value)
            if node.is_percent:
                return Term(term.value / 100, (f"{term.formula}%",))
            return term
        if isinstance(node, Name):
            return self.scope.figure(node.key)
        if isinstance(node, Negation):
            return -self.figure(node.operand)
        return self._chain(node) if isinstance(node, Chain) else self._call(node)

    def _chain(self, chain: Chain) -> Term:
        left = self.figure(chain.first)
        for sign, node in chain.rest:
            right = self.figure(node)
            if sign in COMPARISONS:
                return phrases.compared(left, _SIGNS.get(sign, sign), right)
            if sign == "/" and not right.value:
                raise BadFormula(node.span, "The formula divides by this, which is zero.")
            span = Span(chain.span.start, node.span.end)
            if sign == "^":
                left = terms.raised(left, right, _power(left.value, right.value, span))
            else:
                left = _ARITHMETIC[sign](left, right)
            left = self._kept(left, span)
        return left

    def _call(self, call: Call) -> Term:
        first, *others = call.arguments
        match call.name, first:
            case "IF", _:
                holds = self._condition(first)
                then = replace(self, taken=self.taken and bool(holds.value)).figure(others[0])
                otherwise = replace(self, taken=self.taken and not holds.value).figure(others[1])
                return phrases.either(holds, then, otherwise)
            case "AND" | "OR", _:
                join = phrases.all_of if call.name == "AND" else phrases.any_of
                return join([self._condition(each) for each in call.arguments])
            case "NOT", _:
                return phrases.denied(self._condition(first))
            case "ABS", _:
                return phrases.absolute(self.figure(first))
            case "ROUND", _:
                return phrases.rounded_to(self.figure(first), int(written_number(others[0]) or 0))
            case "PREVIOUS", Name(key=key):
                return self.scope.previous(key) or self.figure(others[0])
            case "COUNT", Name(table=table):
                return terms.constant(len(self.scope.rows(table)))
            case "FIRST" | "LAST", Name(table=table, key=key):
                if not (rows := self.scope.rows(table)):
                    return self._of_no_rows(call)
                return rows[0 if call.name == "FIRST" else -1].figure(key)
        return self._aggregate(call)

    def _aggregate(self, call: Call) -> Term:
        figures: list[Term] = []
        for node in call.arguments:
            if isinstance(node, Name) and node.table:
                rows = self.scope.rows(node.table)
                self.budget.spend(node.span, len(rows))
                figures += [row.figure(node.key) for row in rows]
            else:
                figures.append(self.figure(node))
        if not figures:
            return ZERO if call.name == "SUM" else self._of_no_rows(call)
        if call.name in ("MIN", "MAX"):
            return (terms.lowest if call.name == "MIN" else terms.greatest)(figures)
        # Added in one go, a column of unlike fractions would build an enormous denominator.
        value = Fraction(0)
        for figure in figures:
            value = bounded(value + figure.value, call.span)
        whole = replace(
            terms.total(replace(each, value=ZERO.value) for each in figures), value=value
        )
        return whole if call.name == "SUM" else whole / len(figures)

    def _of_no_rows(self, call: Call) -> Term:
        if self.taken:
            raise BadFormula(call.span, f"The table has no rows, so {call.name} has no value.")
        return ZERO

    def _kept(self, term: Term, span: Span) -> Term:
        value = bounded(term.value, span) if self.taken else _ONE.value
        return term if value is term.value else replace(term, value=value)


def _is_condition(node: Node) -> bool:
    if isinstance(node, Chain):
        return node.rest[0][0] in COMPARISONS
    return isinstance(node, Call) and node.name in ("AND", "OR", "NOT")


def bounded(value: Fraction, span: Span) -> Fraction:
    """Refuse a value that is too large, and round one whose denominator has grown too long."""
    if abs(value.numerator) >= _LARGEST * value.denominator:
        raise BadFormula(span, "This comes to a number that is too large to be right.")
    if value.denominator <= _FINEST:
        return value
    return Fraction(terms.nearest(value.numerator * _FINEST, value.denominator), _FINEST)


def _power(base: Fraction, exponent: Fraction, span: Span) -> Fraction:
    if exponent.denominator != 1 or abs(exponent) > HIGHEST_POWER:
        words = f"A power must be a whole number from -{HIGHEST_POWER} to {HIGHEST_POWER}."
        raise BadFormula(span, words)
    if not base and exponent <= 0:
        raise BadFormula(span, "Zero can be raised only to a positive power.")
    result, factor = Fraction(1), base if exponent >= 0 else 1 / base
    # By repeated squaring, so that each product is bounded before the next is taken.
    for bit in f"{abs(exponent.numerator):b}":
        result = bounded(result * result * (factor if bit == "1" else 1), span)
    return result
