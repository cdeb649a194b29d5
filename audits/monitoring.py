"""Each division's balance over time, and whether it is large enough to warrant a PGA filing."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from django.db.models import QuerySet

from accounts.models import Division, Utility
from audits.models import AuditedBalance
from common.months import add_months, last_day, months_between
from filings.aca.models import AcaFiling, ReportedBalance, ReportingDuty
from filings.aca.quarterly import Owed, duty_of, reports_owed
from filings.aca.rules import aca_rules
from ratemaking.rounding import rounded

_PLOTTED_MONTHS = 60


@dataclass
class MonthEnd:
    month: date
    filed: Decimal | None = None
    audited: Decimal | None = None
    reported: Decimal | None = None

    @property
    def day(self) -> date:
        return last_day(self.month)

    @property
    def values(self) -> tuple[Decimal | None, ...]:
        return self.reported, self.filed, self.audited

    @property
    def best(self) -> Decimal:
        return next(each for each in reversed(self.values) if each is not None)


@dataclass
class History:
    division: Division
    threshold: Decimal
    months: dict[date, MonthEnd] = field(default_factory=dict)
    # Of the latest filing, scaled to twelve months.
    yearly_gas_cost: Decimal | None = None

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
        months = months_between(min(self.months), max(self.months))[-_PLOTTED_MONTHS:]
        ends = [self.months.get(month) or MonthEnd(month) for month in months]
        return months, {
            "Quarterly report": [end.reported for end in ends],
            "Ledger as filed": [end.filed for end in ends],
            "Audited": [end.audited for end in ends],
        }


@dataclass(frozen=True)
class Watch:
    utility: Utility
    duty: ReportingDuty | None
    owed: list[Owed]
    histories: list[History]

    @property
    def late(self) -> list[Owed]:
        return [each for each in self.owed if each.late]


def watch(utilities: QuerySet[Utility]) -> list[Watch]:
    """In the same few queries, however many utilities there are."""
    found = list(utilities.prefetch_related("divisions", "reporting_duties", "quarterly_reports"))
    histories = {
        division.pk: History(division, aca_rules(utility.commission).pga_filing_share)
        for utility in found
        for division in utility.divisions.all()
    }
    _add_ledgers(found, list(histories.values()))
    # Oldest first, so that a correction replaces what it corrects.
    reported = ReportedBalance.objects.filter(division__utility__in=found).order_by("pk")
    for division, quarter, value in reported.values_list("division", "report__quarter", "value"):
        histories[division].at(add_months(quarter, 2)).reported = value
    for balance in AuditedBalance.objects.filter(division__utility__in=found):
        histories[balance.division_id].at(balance.as_of.replace(day=1)).audited = balance.value
    return [
        Watch(
            utility,
            duty_of(utility),
            reports_owed(utility),
            [histories[division.pk] for division in utility.divisions.all()],
        )
        for utility in found
    ]


def _add_ledgers(utilities: Sequence[Utility], histories: Sequence[History]) -> None:
    by_name: dict[int, dict[str, History]] = defaultdict(dict)
    for each in histories:
        by_name[each.division.utility_id][each.division.name] = each
    filings = AcaFiling.objects.filter(upload__utility__in=utilities).select_related("upload")
    for filing in filings.order_by("upload__ends_on", "pk"):
        for account in filing.upload.ledger.accounts:
            if history := by_name[filing.upload.utility_id].get(account.division):
                for row in account.months:
                    history.at(row.month).filed = row.ending.value
                cost = sum((row.gas_cost.value for row in account.months), Decimal(0))
                history.yearly_gas_cost = cost * 12 / len(account.months)
