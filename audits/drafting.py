"""The standard wording of each kind of finding, which an auditor may then edit."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date

from audits.account_names import UNDIVIDED, phrase_of, where_and_when
from audits.bill_tables import bill_totals
from audits.direction_fields import COLLECTION, LOWERS, misstated
from audits.live_figures import direction_field, field
from audits.statements import months_off_tariff, rate_authority, tariff_lag
from common.wording import listed, listed_months, ordinal
from ratemaking.aca.checks import INVOICES
from ratemaking.aca.results import COMBINED, AuditResult, Kind


@dataclass(frozen=True)
class Words:
    exception: str
    discussion: str


def draft(kind: Kind, result: AuditResult) -> Words:
    """Draft the exception and the discussion of one kind of finding, with its figures as fields."""
    exception, discussion = _DRAFTS[kind](_Facts(kind, result))
    return Words(exception, discussion)


class _Facts:
    def __init__(self, kind: Kind, result: AuditResult) -> None:
        self.result, self.nouns = result, result.definition.words
        self.amount = result.figure(COMBINED, "finding", kind)
        self.months: dict[str, tuple[date, ...]] = {
            # A brace in a division's name would be read as a field.
            phrase_of(division).replace("{", "(").replace("}", ")"): (
                months_off_tariff(division, result) if kind is Kind.BILLING else finding.months
            )
            for division in result.divisions
            if (finding := division.finding(kind))
        }

    @property
    def where_and_when(self) -> str:
        """`Jellico and Byrdstown in May 2017`, with divisions that share their months together."""
        together: dict[tuple[date, ...], list[str]] = {}
        for name, months in self.months.items():
            if months:
                together.setdefault(months, []).append(name)
        return ", and for ".join(
            where_and_when(names, months) for months, names in together.items()
        )

    @property
    def consequence(self) -> str:
        if not self.amount.value:
            return "The differences offset one another and have no effect on the ending balance."
        amount, moves = field(self.amount, unsigned=True), direction_field(self.amount, LOWERS)
        return (
            f"The correction {moves} the ending balance by {amount}, which represents "
            f"{direction_field(self.amount, COLLECTION)} of {self.nouns.cost}."
        )

    def verb(self, *, raises_balance: bool) -> str:
        """Say how the Company misstated an entry that raises the balance, or one that lowers it."""
        if not self.amount.value:
            return "misstated"
        return direction_field(self.amount, misstated(raises_balance=raises_balance))


def _opening_balance(facts: _Facts) -> tuple[str, str]:
    late = [
        phrase_of(each).replace("{", "(").replace("}", ")")
        for each in facts.result.divisions
        if (finding := each.finding(Kind.OPENING_BALANCE))
        and len(facts.result.figure(finding.key).inputs) > 1
    ]
    is_divided = UNDIVIDED not in facts.months
    where = f" for {listed(facts.months)}" * is_divided
    who = f"For {listed(late)}, the Company" if is_divided else "The Company"
    booked = (
        f"{who} recorded the difference as an adjustment later in the "
        "period. Staff reversed that entry so that the correction is not counted twice. "
    )
    return (
        "The Company's beginning balance does not agree with the ending balance established in "
        "the prior audit.",
        "The audited ending balance of one period must be carried forward as the beginning "
        f"balance of the next. The Company carried forward a different amount{where}. "
        f"{booked if late else ''}{facts.consequence}",
    )


def _invoice(facts: _Facts) -> tuple[str, str]:
    affected = (each for each in facts.result.divisions if each.finding(Kind.INVOICE))
    basis = "the invoiced cost that the Company's own ledger reports"
    if any(c.name == INVOICES and c.performed for each in affected for c in each.checks):
        basis = "the amounts invoiced, counting each invoice once"
    return (
        f"The {facts.nouns.cost} that the Company recorded does not agree with the amounts "
        "invoiced by its suppliers.",
        f"Staff compared the cost recorded in the account with {basis}. The recorded cost differs "
        f"from the invoiced cost for {facts.where_and_when}. {facts.consequence}",
    )


def _allocation(facts: _Facts) -> tuple[str, str]:
    verb = facts.verb(raises_balance=True)
    return (
        f"The Company {verb} the portion of its {facts.nouns.cost} that is allocable to this "
        "state.",
        "The invoiced cost of a system that serves more than one state must be allocated in "
        f"proportion to the {facts.nouns.product} used by customers in each state. Staff "
        "recalculated the allocation and found that the Company recorded an incorrect amount for "
        f"{facts.where_and_when}. {facts.consequence}",
    )


def _recovery(facts: _Facts) -> tuple[str, str]:
    verb = facts.verb(raises_balance=False)
    return (
        f"The Company {verb} the {facts.nouns.cost} that it recovered from customers.",
        f"Staff recalculated each month's recoveries by applying the {facts.nouns.cost_rate} and "
        f"{facts.nouns.factor} rates billed to the volumes sold. The recoveries that the Company "
        f"recorded differ from the recalculated amounts for {facts.where_and_when}. "
        f"{facts.consequence}",
    )


def _arithmetic(facts: _Facts) -> tuple[str, str]:
    return (
        "The Company made mathematical errors in calculating the balance of the account.",
        "Staff footed each month's entries and traced each ending balance to the following "
        "month's beginning balance. Staff found errors in footing or in carrying the balance "
        f"forward for {facts.where_and_when}. {facts.consequence}",
    )


def _billing(facts: _Facts) -> tuple[str, str]:
    faults, orders = [], facts.result.orders_ahead_of_tariff
    if facts.where_and_when:
        due = "the authorized rates" if orders else "the tariff rates"
        faults.append(
            f"The rates that the Company billed do not agree with {due} for {facts.where_and_when}."
        )
    if orders:
        faults.append(tariff_lag(facts.result))
    if (bills := bill_totals(facts.result)) and bills["wrong"].value:
        tested, wrong = field(bills["tested"]), field(bills["wrong"])
        totals = {"over-billed": bills["over_billed"], "under-billed": bills["under_billed"]}
        billed = listed(f"{how} {field(step)}" for how, step in totals.items() if step.value)
        faults.append(
            f"Staff recalculated {tested} bills at the tariff rates and found {wrong} to be "
            f"incorrect. In total, customers were {billed}."
        )
    return (
        f"The Company billed rates other than those {'authorized' if orders else 'in its tariff'}.",
        f"{' '.join(faults)}\n\nBecause the account records the amounts that customers were "
        "actually billed, these errors have no effect on its balance, and the finding is "
        f"non-monetary. The errors nevertheless violate {rate_authority(facts.result)}, and the "
        "Company should take steps to prevent their recurrence.",
    )


def _interest(facts: _Facts) -> tuple[str, str]:
    result = facts.result
    if not result.definition.interest.accrues:
        return (
            "The Company recorded interest on an account that does not bear interest.",
            "The rule does not provide for interest on the account. Staff therefore removed the "
            f"interest that the Company recorded. {facts.consequence}",
        )
    causes = []
    if months := sorted({month for months in facts.months.values() for month in months}):
        causes.append(
            f"The Company applied an incorrect interest rate for {facts.where_and_when}. "
            f"The rule prescribes {_rates_due(result, months)}."
        )
    if result.adjustments or set(result.kinds) - {Kind.INTEREST, Kind.BILLING}:
        causes.append(
            "The adjustments in the other findings change the monthly balances on which interest "
            "accrues."
        )
    causes = causes or [
        "The interest that the Company recorded does not agree with the interest calculated from "
        "the monthly balances at the prescribed rates."
    ]

    owed_to_customers = result.figure(COMBINED, "audited.interest").value < 0
    verb = facts.verb(raises_balance=not owed_to_customers)
    return (
        f"The Company {verb} the interest due {'to' if owed_to_customers else 'from'} customers.",
        f"{' '.join(causes)} Staff recalculated the interest for each month of the period. "
        f"{facts.consequence}",
    )


def _rates_due(result: AuditResult, months: list[date]) -> str:
    """`3.75% for the second quarter of 2017`, for each rate that applies in those months."""
    by_rate: dict[str, list[date]] = {}
    for month in months:
        if rate := result.interest_rate(month):
            by_rate.setdefault(field(rate), []).append(month)
    quarterly = result.definition.interest.basis == "quarterly_prime"
    return listed(
        f"{rate} for {_quarter_in_words(own[0]) if quarterly else listed_months(own)}"
        for rate, own in by_rate.items()
    )


def _quarter_in_words(month: date) -> str:
    return f"the {ordinal((month.month + 2) // 3)} quarter of {month.year}"


_DRAFTS: dict[Kind, Callable[[_Facts], tuple[str, str]]] = {
    Kind.OPENING_BALANCE: _opening_balance,
    Kind.INVOICE: _invoice,
    Kind.ALLOCATION: _allocation,
    Kind.RECOVERY: _recovery,
    Kind.ARITHMETIC: _arithmetic,
    Kind.BILLING: _billing,
    Kind.INTEREST: _interest,
}
