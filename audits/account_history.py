"""One account's history: its periods, its balances month by month, and its ordered factors."""

from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from functools import cached_property

from accounts.definitions import DivisionAccount
from accounts.models import Division
from audits.account_names import heading_for
from audits.balances import successor_of
from audits.models import AuditedBalance
from audits.ordered_factors import OrderedFactor, ordered_factors
from audits.periods import Break, BreakKind, FiledPeriod, Periods
from common.months import last_day, months_between
from ratemaking.aca.inputs import Account
from ratemaking.rounding import rounded

_PLOTTED_MONTHS = 240


@dataclass
class MonthEnd:
    month: date
    filed: Decimal | None = None
    audited: Decimal | None = None
    reported: Decimal | None = None
    # The last audited balance of this month that another has replaced.
    superseded: Decimal | None = None

    @property
    def day(self) -> date:
        return last_day(self.month)

    @property
    def values(self) -> tuple[Decimal | None, ...]:
        return self.reported, self.filed, self.audited

    @property
    def best(self) -> Decimal:
        return next(each for each in (*reversed(self.values), self.superseded) if each is not None)


@dataclass(frozen=True)
class Fixed:
    """An audited balance, and the one that superseded it if any has."""

    balance: AuditedBalance
    successor: AuditedBalance | None


@dataclass(frozen=True)
class Chapter:
    """One filed period of an account, or the day of a balance that staff entered."""

    ends_on: date
    fixed: list[Fixed]
    period: FiledPeriod | None = None
    ledger: Account | None = None
    breaks: list[Break] = field(default_factory=list)


@dataclass
class History:
    """The history of one division's account or sub-account, for its page and its plot."""

    division: Division
    threshold: Decimal
    months: dict[date, MonthEnd] = field(default_factory=dict)
    # Of the latest filing, scaled to twelve months.
    yearly_gas_cost: Decimal | None = None
    # The sub-account, and its place among the division's. Blank and zero for a whole account.
    account: str = ""
    place: int = 0
    periods: Periods = field(default_factory=lambda: Periods([], []))

    @property
    def name(self) -> str:
        return heading_for(self.division.name, self.account)

    @property
    def plot_url(self) -> str:
        return self.division.utility.url(
            "history-plot", self.division.pk, *filter(None, [self.place])
        )

    @property
    def of(self) -> DivisionAccount:
        return DivisionAccount(self.division, self.account)

    @cached_property
    def chapters(self) -> list[Chapter]:
        """Earliest first. A period filed twice has two."""
        every = self.periods.balances
        fixed = [Fixed(each, successor_of(each, every)) for each in every if each.of == self.of]
        entered = [Chapter(each.balance.as_of, [each]) for each in fixed if not each.balance.run]
        filed = [
            Chapter(
                period.upload.ends_on,
                [each for each in fixed if each.balance in period.fixed],
                period,
                ledger,
                self.periods.breaks(period, self.division.name),
            )
            for period in self.periods.filed
            for ledger in period.upload.ledger.accounts
            if ledger.title == str(self.of)
        ]
        return sorted(entered + filed, key=lambda chapter: chapter.ends_on)

    @cached_property
    def factors(self) -> list[OrderedFactor]:
        return ordered_factors(self.periods, self.of)

    def at(self, month: date) -> MonthEnd:
        return self.months.setdefault(month, MonthEnd(month))

    @property
    def latest_first(self) -> list[MonthEnd]:
        return [self.months[month] for month in sorted(self.months, reverse=True)]

    @property
    def latest(self) -> MonthEnd | None:
        return self.months[max(self.months)] if self.months else None

    @property
    def percent_of_gas_cost(self) -> Decimal | None:
        if not (self.latest and self.yearly_gas_cost and self.yearly_gas_cost > 0):
            return None
        return rounded(abs(self.latest.best) * 100 / self.yearly_gas_cost, 1)

    @property
    def warrants_filing(self) -> bool:
        percent = self.percent_of_gas_cost
        return percent is not None and percent >= self.threshold * 100

    def plotted(self) -> tuple[list[date], dict[str, list[Decimal | None]]]:
        """Return the months to plot, and each series of balances by its label."""
        months = months_between(min(self.months), max(self.months))[-_PLOTTED_MONTHS:]
        ends = [self.months.get(month) or MonthEnd(month) for month in months]
        left = self._left_to_clear()
        return months, {
            "Quarterly report": [end.reported for end in ends],
            "Ledger as filed": [end.filed for end in ends],
            "Audited": [end.audited for end in ends],
            "Audited, then superseded": [end.superseded for end in ends],
            "Remaining ordered balance": [left.get(month) for month in months],
        }

    def shaded(self) -> dict[str, set[date]]:
        """Give the months that no filing covers, and those that more than one does."""
        breaks = [each for chapter in self.chapters for each in chapter.breaks]
        gaps = {month for each in breaks if each.kind is BreakKind.GAP for month in each.months}
        twice = {month for each in breaks for month in each.months} - gaps
        return {"Not filed": gaps, "Filed twice": twice}

    def _left_to_clear(self) -> dict[date, Decimal]:
        """Compute what remains of each ordered balance, until a month's sales are unknown."""
        left = {}
        for factor in self.factors:
            balance, unknown = factor.balance.value, min(factor.months_without_sales or [date.max])
            for billing in (each for each in factor.billings if each.month < unknown):
                left[billing.month] = balance = balance - billing.collected
        return left
