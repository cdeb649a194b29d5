"""The roll-forward of a deferred account. The audit, the methods and the workbooks all use it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Literal, NamedTuple

from common.months import quarter_of
from ratemaking.terms import Term, net, percent, total

Compounding = Literal["monthly", "quarterly", "simple", "none"]
Figure = Literal["before_interest", "idle_interest", "interest", "ending"]
# Gives a figure its place, such as a step or a cell, and returns the term that stands for it.
# It rounds the interest to the cent.
Keep = Callable[[Figure, Term], Term]

INTEREST_NOTE = "A month's interest on the average balance."


class Rolled(NamedTuple):
    interest: Term | None
    ending: Term


def interest_on(beginning: Term, before: Term, rate: Term, idle: Term | None = None) -> Term:
    """Compute a month's interest on the average balance, less the `idle` part that bears none.

    For example, balances of 1,000 and 3,000 at an annual rate of 6% accrue 10.
    """
    average = (beginning + before) / 2
    return (average - idle if idle else average) * percent(rate) / 12


@dataclass
class RollForward:
    """One account, taken through its months in order."""

    compounding: Compounding = "monthly"
    _earned: dict[date, Term] = field(default_factory=dict, init=False)

    def month(
        self,
        month: date,
        beginning: Term,
        plus: Sequence[Term],
        minus: Sequence[Term],
        *,
        rate: Term | None,
        keep: Keep,
        interest: Term | None = None,
    ) -> Rolled:
        """Roll one month. `interest`, if given, is booked in place of what `rate` would earn."""
        before = net([beginning, *plus], minus)
        if rate or interest:
            before = keep("before_interest", before)
        if rate and not interest:
            waiting = self._not_yet_compounded(month)
            idle = keep("idle_interest", total(waiting)) if waiting else None
            interest = interest_on(beginning, before, rate, idle)
        if not interest:
            return Rolled(None, keep("ending", before))
        interest = self._earned[month] = keep("interest", interest)
        return Rolled(interest, keep("ending", before + interest))

    def _not_yet_compounded(self, month: date) -> list[Term]:
        """The opening balance always bears interest, whatever interest it holds."""
        if self.compounding == "simple":
            return list(self._earned.values())
        if self.compounding == "quarterly":
            return [term for when, term in self._earned.items() if when >= quarter_of(month)]
        return []
