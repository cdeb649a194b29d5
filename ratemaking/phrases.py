"""Terms whose formulas are written in words: conditions, choices and rounding.

A condition is a term whose value is 1 or 0. `ratemaking.workbooks.live` reads these words back.
"""

import operator
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction

from ratemaking.steps import Unit
from ratemaking.terms import ATOM, COMPARISON, PHRASE, SUM, Part, Term, nearest

_COMPARISONS = {
    "=": operator.eq,
    "≠": operator.ne,
    "<": operator.lt,
    "≤": operator.le,
    ">": operator.gt,
    "≥": operator.ge,
}


def compared(left: Term, sign: str, right: Term) -> Term:
    """Build the condition `left sign right`, where `sign` is one of =, ≠, <, ≤, > and ≥."""
    holds = _COMPARISONS[sign](left.value, right.value)
    return Term(Fraction(holds), (*left.within(SUM), f" {sign} ", *right.within(SUM)), COMPARISON)


def all_of(conditions: Sequence[Term]) -> Term:
    return _joined(" and ", conditions, all(each.value for each in conditions))


def any_of(conditions: Sequence[Term]) -> Term:
    return _joined(" or ", conditions, any(each.value for each in conditions))


def denied(condition: Term) -> Term:
    """Negate a condition."""
    return Term(Fraction(not condition.value), ("not ", *condition.within(ATOM)), PHRASE)


def either(condition: Term, then: Term, otherwise: Term) -> Term:
    """Choose between two figures. The formula shows both."""
    parts = ("if ", *condition.parts, ", then ", *then.within(SUM))
    value = then.value if condition.value else otherwise.value
    return Term(value, (*parts, "; otherwise ", *otherwise.within(SUM)), PHRASE)


def absolute(term: Term) -> Term:
    return Term(abs(term.value), ("the absolute value of ", *term.within(ATOM)), PHRASE)


def rounded_to(term: Term, places: int) -> Term:
    """Round half away from zero. Negative places round to tens, hundreds and so on."""
    unit = Decimal(1).scaleb(-places)
    count = term.value / Fraction(unit)
    value = nearest(count.numerator, count.denominator) * Fraction(unit)
    is_percent = not isinstance(only := term.parts[0], str) and only.unit is Unit.PERCENT
    shown = f"{unit.scaleb(2):,f}%" if is_percent and len(term.parts) == 1 else f"{unit:,f}"
    return Term(value, (*term.within(ATOM), f" rounded to the nearest {shown}"), PHRASE)


def _joined(word: str, conditions: Sequence[Term], holds: bool) -> Term:
    if len(conditions) == 1:
        return conditions[0]
    parts: list[Part] = [part for each in conditions for part in (word, *each.within(COMPARISON))]
    return Term(Fraction(holds), tuple(parts[1:]), PHRASE)
