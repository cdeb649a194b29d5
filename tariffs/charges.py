"""A tariff's rates as the billing engine takes them, over a span of days."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date

from accounts.models import Utility
from ratemaking.billing import Charge
from ratemaking.billing.gaps import Rated
from ratemaking.billing.succession import Payer, paid_by
from tariffs.dated_rates import RatePeriod, rate_periods
from tariffs.models import Amendment, Rate, Revision


@dataclass(frozen=True)
class DatedCharge:
    rate: Rate
    first_day: date
    last_day: date
    # The sheet that shows it. None for a rate that was loaded without one.
    revision: Revision | None

    @property
    def charge(self) -> Charge:
        """Return the engine's charge for these dates, with this object as its `reference`."""
        days = {"first_day": self.first_day, "last_day": self.last_day}
        return replace(self.rate.charge, **days, reference=self)  # type: ignore[arg-type]


def charges_between(
    utility: Utility,
    first: date,
    last: date,
    *,
    with_amendment: Amendment | None = None,
    without: Amendment | None = None,
) -> list[DatedCharge]:
    """List every class's rates from `first` through `last`, each with its days in that span.

    `with_amendment` puts a filing's sheets in effect for the whole span, whatever their own date.
    `without` gives the tariff as it would be had that filing never been made. Rates for a flow
    month are on no bill, and are left out.
    """
    periods = rate_periods(
        utility,
        assuming=_sheets_of(with_amendment),
        ignoring=[each.pk for each in _sheets_of(without)],
    )
    periods = [each for each in periods if not each.rate.flow_month]
    within = [p for p in periods if p.starts_on <= last and first < (p.ends_on or date.max)]
    revisions = Revision.objects.placed().defer("text", "cancels__text")
    sheets = revisions.in_bulk({period.revision_id for period in within})
    return [
        DatedCharge(
            period.rate,
            max(period.starts_on, first),
            min(period.last_day or last, last),
            sheets.get(period.revision_id),
        )
        for period in within
    ]


def charges_paid_by(customer: Payer, charges: Iterable[DatedCharge]) -> list[Charge]:
    """Select one customer's charges. A class's own rate overrides the rate for all classes."""
    return paid_by(customer, ((each.rate.payer, each.charge) for each in charges))


def rated(periods: Iterable[RatePeriod]) -> list[Rated]:
    """Give each billed rate with its days, for checking blocks and seasons."""
    return [
        (
            each.rate.payer,
            replace(each.rate.charge, first_day=each.starts_on, last_day=each.last_day),
        )
        for each in periods
        if not each.rate.flow_month
    ]


def _sheets_of(amendment: Amendment | None) -> list[Revision]:
    sheets = Revision.objects.filter(void_on=None).whole()
    return list(sheets.of_filing(amendment)) if amendment else []
