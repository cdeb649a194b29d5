"""The disposition of each finding: adopted, rejected, or changed by another's rejection."""

from dataclasses import dataclass
from decimal import Decimal
from typing import Protocol

from audits.directions import change_to
from audits.models import Recalculation
from audits.progress import Item
from audits.summaries import Summary
from orders.kinds.audit_terms import Terms


class _Adoption(Protocol):
    """The parts of an order from which the outcomes are determined."""

    terms: Terms

    @property
    def items(self) -> list[Item]: ...
    @property
    def run(self) -> Recalculation: ...
    @property
    def summary(self) -> Summary: ...


@dataclass(frozen=True)
class Outcome:
    """The disposition of one finding, and its effect on the balance."""

    item: Item
    is_rejected: bool
    # Its amount in the recalculation that the order adopts.
    adopted: Decimal
    # The balance that the filing and the adopted findings before it leave.
    balance: Decimal
    is_combined: bool

    @property
    def is_changed(self) -> bool:
        """Whether the rejection of another finding changes its amount, as it does interest."""
        return not self.is_rejected and self.adopted != self.item.statement.amount

    @property
    def is_upheld(self) -> bool:
        """Whether the order may state it as a fact."""
        has_turned = self.is_changed and self.adopted * self.item.statement.amount <= 0
        return not (self.is_rejected or has_turned)

    @property
    def effect_as_reported(self) -> str:
        amount, is_made = self.item.statement.amount, not (self.is_rejected or self.is_changed)
        effect = change_to(self.balance, amount, combined=self.is_combined, is_made=is_made)
        return "as reported " * (self.is_changed and self.is_upheld) + effect

    @property
    def effect_as_adopted(self) -> str:
        return change_to(self.balance, self.adopted, combined=self.is_combined)


def outcomes_of(kind: _Adoption) -> list[Outcome]:
    """Follow the balance from the filing through each finding that the order adopts."""
    balance, is_combined = kind.summary.combined.ending.filed.value, len(kind.summary.divisions) > 1
    outcomes = []
    for item in kind.items:
        step = kind.run.result.workpaper.steps.get(item.statement.amount_key)
        adopted = step.value if step else Decimal(0)
        is_rejected = item.number in kind.terms.rejected
        outcomes.append(Outcome(item, is_rejected, adopted, balance, is_combined))
        balance += adopted
    return outcomes
