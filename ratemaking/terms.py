"""Arithmetic that writes its own formula, so that a step cannot say one thing and do another.

Values are exact fractions until a step rounds them: a sum of quotients that falls exactly half
way is seen as such.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from typing import TYPE_CHECKING, TypeAlias

from ratemaking.errors import CannotCalculate

if TYPE_CHECKING:
    from ratemaking.steps import Step

# A step that a formula reads, or the signs and words between two of them.
Part: TypeAlias = "Step | str"

# How tightly a formula holds together. One in words, such as “the lower of”, is the loosest.
PHRASE, COMPARISON, SUM, PRODUCT, ATOM = range(5)
_SHOWN_PLACES = 10


@dataclass(frozen=True)
class Term:
    """An exact value together with the formula that produced it."""

    value: Fraction
    parts: tuple[Part, ...]
    binding: int = ATOM

    @classmethod
    def of(cls, step: "Step") -> "Term":
        return cls(Fraction(step.value), (step,))

    @property
    def steps(self) -> "list[Step]":
        return [part for part in self.parts if not isinstance(part, str)]

    @property
    def step(self) -> "Step":
        """Return the only step in a term that consists of one named figure."""
        (step,) = self.steps
        return step

    @property
    def formula(self) -> str:
        places = iter(range(len(self.parts)))
        return "".join(p if isinstance(p, str) else f"{{{next(places)}}}" for p in self.parts)

    def __add__(self, other: "Term") -> "Term":
        return Term(self.value + other.value, (*self.within(SUM), " + ", *other.within(SUM)), SUM)

    def __neg__(self) -> "Term":
        return Term(-self.value, ("−", *self.within(ATOM)), SUM)

    def __sub__(self, other: "Term") -> "Term":
        parts = (*self.within(SUM), " − ", *other.within(PRODUCT))
        return Term(self.value - other.value, parts, SUM)

    def __mul__(self, other: "Term | int") -> "Term":
        other = _term(other)
        parts = (*self.within(PRODUCT), " × ", *other.within(PRODUCT))
        return Term(self.value * other.value, parts, PRODUCT)

    def __truediv__(self, other: "Term | int") -> "Term":
        other = _term(other)
        if not other.value:
            name = other.formula.format(*(step.label for step in other.steps))
            raise CannotCalculate(f"{name} is zero, so it cannot be used as a divisor.")
        parts = (*self.within(PRODUCT), " ÷ ", *other.within(ATOM))
        return Term(self.value / other.value, parts, PRODUCT)

    def within(self, binding: int) -> tuple[Part, ...]:
        """Bracket a looser formula. Parentheses would mark a negative figure."""
        return self.parts if self.binding >= binding else ("[", *self.parts, "]")


def constant(value: Decimal | int) -> Term:
    """Make a term of a number that the formula itself states."""
    return Term(Fraction(value), (f"{Decimal(value):,f}",))


def _term(value: Term | int) -> Term:
    return value if isinstance(value, Term) else constant(value)


ZERO = constant(0)


def total(terms: Iterable[Term]) -> Term:
    first, *others = list(terms) or [ZERO]
    parts = (*first.within(SUM), *(part for term in others for part in (" + ", *term.within(SUM))))
    value = sum((term.value for term in others), first.value)
    return Term(value, parts, SUM) if others else first


def net(plus: Iterable[Term], minus: Iterable[Term]) -> Term:
    """Add up `plus`, and take away each of `minus`."""
    result = total(plus)
    for term in minus:
        result -= term
    return result


def percent(rate: Term) -> Term:
    """Read a rate such as 3.71 as the 3.71% that its formula shows."""
    return replace(rate, value=rate.value / 100)


def in_percent(share: Term) -> Term:
    """Turn 0.0371 into the 3.71 that a step in percent holds."""
    return replace(share, value=share.value * 100)


def raised(base: Term, exponent: Term, value: Fraction) -> Term:
    """Write a power. The caller works out its value, and keeps that within bounds."""
    return Term(value, (*base.within(ATOM), " ^ ", *exponent.within(ATOM)), PRODUCT)


def lower(first: Term, second: Term) -> Term:
    return lowest([first, second])


def greater(first: Term, second: Term) -> Term:
    return greatest([first, second])


def lowest(terms: Sequence[Term]) -> Term:
    return _choice("lowest" if terms[2:] else "lower", min(t.value for t in terms), terms)


def greatest(terms: Sequence[Term]) -> Term:
    return _choice("greatest" if terms[2:] else "greater", max(t.value for t in terms), terms)


def _choice(word: str, value: Fraction, terms: Sequence[Term]) -> Term:
    *others, last = terms
    if not others:
        return last
    parts = [part for term in others for part in (", ", *term.within(ATOM))]
    return Term(value, (f"the {word} of ", *parts[1:], " and ", *last.within(ATOM)), PHRASE)


def to_places(value: Fraction, places: int) -> Decimal:
    """Round a fraction half away from zero, as `ratemaking.rounding` does for a decimal."""
    return Decimal(f"{in_units_of(value, places)}e-{places}")


def in_units_of(value: Fraction, places: int) -> int:
    """Round to a whole number of the last place: of cents, where `places` is 2."""
    return nearest(value.numerator * 10**places, value.denominator)


def nearest(numerator: int, denominator: int) -> int:
    """Divide by a positive number, and round half away from zero."""
    digits = (2 * abs(numerator) + denominator) // (2 * denominator)
    return -digits if numerator < 0 else digits


def unrounded(value: Fraction, at_least: int = 0) -> Decimal:
    """Show a value with the places that it needs, or with ten if it needs more."""
    exact = (n for n in range(at_least, _SHOWN_PLACES) if (value * 10**n).denominator == 1)
    return to_places(value, next(exact, _SHOWN_PLACES))
