"""The factors that orders set for an account, and the amounts collected under each."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from accounts.definitions import DivisionAccount
from audits import hooks
from audits.models import AuditedBalance, Recalculation
from audits.periods import Periods
from common.months import add_months, months_between
from ratemaking.aca.inputs import LedgerMonth
from ratemaking.rounding import cents
from ratemaking.steps import Step


@dataclass(frozen=True)
class Billing:
    """One month of a factor. A refund is a negative collection."""

    month: date
    sales: Decimal
    # Sales times the ordered factor.
    due: Decimal
    # Sales times the factor that the ledger shows as billed. None where it shows none.
    billed: Decimal | None

    @property
    def collected(self) -> Decimal:
        return self.due if self.billed is None else self.billed


@dataclass(frozen=True)
class OrderedFactor:
    balance: AuditedBalance
    run: Recalculation
    factor: Step
    unit: str
    first_month: date
    # The first month of the factor that replaced it.
    replaced_from: date | None
    billings: list[Billing]
    # Whether an audit made elsewhere came next. Its factor is not on record, so a year is counted.
    followed_elsewhere: bool = False

    @property
    def never_billed(self) -> bool:
        return self.replaced_from is not None and self.replaced_from <= self.first_month

    @property
    def last_month(self) -> date | None:
        return self.replaced_from and add_months(self.replaced_from, -1)

    @property
    def sales(self) -> Decimal:
        return sum((each.sales for each in self.billings), Decimal(0))

    @property
    def due(self) -> Decimal:
        return sum((each.due for each in self.billings), Decimal(0))

    @property
    def collected(self) -> Decimal:
        return sum((each.collected for each in self.billings), Decimal(0))

    @property
    def left(self) -> Decimal:
        """The part of the ordered balance that those months did not clear, before interest."""
        return self.balance.value - self.collected

    @property
    def months(self) -> list[date]:
        return [each.month for each in self.billings]

    @property
    def months_at_another_rate(self) -> list[date]:
        return [each.month for each in self.billings if each.collected != each.due]

    @property
    def months_assumed(self) -> list[date]:
        return [each.month for each in self.billings if each.billed is None]

    @property
    def months_without_sales(self) -> list[date]:
        """Those in which it was in effect, and for which no ledger gives the account's sales."""
        last = self.last_month or max(self.months, default=None)
        every = months_between(self.first_month, last) if last else []
        return [month for month in every if month not in self.months]


def ordered_factors(periods: Periods, account: DivisionAccount) -> list[OrderedFactor]:
    """List an account's factors as they were ordered. Each runs until a later order's begins."""
    fixed = [(b, b.run) for b in periods.balances if b.run and b.division == account.division]
    begins = {run.pk: hooks.first_billing_month(run.audit.report)[0] for _, run in fixed}
    factors = []
    for balance, run in (each for each in fixed if each[0].account == account.name):
        result, first = run.result, begins[run.pk]
        key = next(each.key for each in result.divisions if each.title == str(account))
        if factor := result.factor(key):
            later = (begins[other.pk] for b, other in fixed if b.pk > balance.pk and other != run)
            until, elsewhere = min(later, default=None), _followed_elsewhere(balance, periods)
            if elsewhere:
                until = min(until or date.max, add_months(first, 12))
            unit = result.unit or run.audit.docket.commission.profile.volume_unit
            billings = [
                _billing(row, factor.value)
                for row in _ledger_months(periods, account, unit)
                if first <= row.month < (until or date.max)
            ]
            factors.append(
                OrderedFactor(balance, run, factor, unit, first, until, billings, elsewhere)
            )
    return factors


def _followed_elsewhere(balance: AuditedBalance, periods: Periods) -> bool:
    later = [
        each
        for each in periods.balances
        if each.division == balance.division and each.as_of > balance.as_of
    ]
    day = min((each.as_of for each in later), default=None)
    return bool(later) and not any(each.run_id for each in later if each.as_of == day)


def _ledger_months(periods: Periods, account: DivisionAccount, unit: str) -> Iterator[LedgerMonth]:
    """Each month once, though two filings cover it. Sales in another unit are left out."""
    rows = {
        row.month: row
        for period in sorted(periods.filed, key=lambda period: period.precedence)
        for each in period.upload.ledger.accounts
        if each.title == str(account) and period.upload.definition.factor.unit == unit
        for row in each.months
    }
    return (rows[month] for month in sorted(rows))


def _billing(row: LedgerMonth, factor: Decimal) -> Billing:
    parts = [(c.figures.get("sales_volume"), c.figures.get("aca_rate")) for c in row.classes]
    parts = [(row.sales_volume, row.aca_rate)] if row.aca_rate or not parts else parts
    amounts = [sales.value * rate.value for sales, rate in parts if sales and rate]
    billed = cents(sum(amounts, Decimal(0))) if len(amounts) == len(parts) else None
    return Billing(
        row.month, row.sales_volume.value, cents(row.sales_volume.value * factor), billed
    )
