"""The changes in a customer's rates over the past year, and the authority for each."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from itertools import groupby

from dateutil.relativedelta import relativedelta

from filings.rates.bills.customers import Customer, charges_for, line_name, rate_of
from filings.rates.bills.tariff import Inquiry, Tariff
from ratemaking.errors import CannotCalculate, InputNeeded
from tariffs.dated_rates import RatePeriod
from tariffs.models import Rate, Revision, Tenure

_A_YEAR, _A_DAY = relativedelta(years=1), timedelta(days=1)


@dataclass(frozen=True)
class Authority:
    # The letter and the order that decided it, or the citation of a load.
    words: str
    link: str = ""


@dataclass(frozen=True)
class RateChange:
    old: Rate | None
    new: Rate | None

    @property
    def rate(self) -> Rate:
        rate = self.new or self.old
        assert rate
        return rate

    @property
    def name(self) -> str:
        return line_name(self.rate)


@dataclass(frozen=True)
class Event:
    day: date
    authority: Authority
    changes: list[RateChange]


@dataclass(frozen=True)
class PastYear:
    since: date
    # The same use at the rates of a year before, and what the bill is above that.
    total: Decimal | None
    change: Decimal | None
    # Why there is no such total.
    reason: str
    # The latest first.
    events: list[Event]

    @property
    def size(self) -> Decimal:
        return abs(self.change or Decimal(0))


def past_year(tariff: Tariff, inquiry: Inquiry, total: Decimal) -> PastYear:
    """Price the same use at the rates of a year before, and list each change since."""
    since = (inquiry.on or inquiry.usage.start) - _A_YEAR
    own = [period for period in tariff.periods if inquiry.customer.pays(period.rate)]
    days = {day for each in own for day in (each.starts_on, each.ends_on) if day}
    events = [
        event
        for day in sorted((day for day in days if since < day <= inquiry.last_day), reverse=True)
        for event in _events(tariff, inquiry.customer, day)
    ]
    try:
        then = tariff.price(inquiry, lambda day: tariff.on(day - _A_YEAR)).total
    except CannotCalculate as error:
        is_early = isinstance(error, InputNeeded) and error.name == "start"
        reason = "The rates on this site do not go back that far." if is_early else str(error)
        return PastYear(since, None, None, reason, events)
    return PastYear(since, then, total - then, "", events)


def _events(tariff: Tariff, customer: Customer, day: date) -> Iterator[Event]:
    before, after = (
        {rate_of(c): c for c in charges_for(customer, tariff.on(each), tariff.rules)}
        for each in (day - _A_DAY, day)
    )
    gone = [rate for rate, charge in before.items() if charge not in after.values()]
    changes = []
    for new in (rate for rate, charge in after.items() if charge not in before.values()):
        old = next((each for each in gone if _is_same_line(each, new)), None)
        gone = [each for each in gone if each != old]
        changes.append(RateChange(old, new))
    changes += [RateChange(old, None) for old in gone]
    cited = [(_authority(tariff, day, change, changes), change) for change in changes]
    cited.sort(key=lambda pair: pair[0].words)
    for words, group in groupby(cited, lambda pair: pair[0].words):
        authorities, listed = zip(*group, strict=True)
        # One citation can cover several sheets. Each rate then leads to its own.
        shared = authorities[0] if len(set(authorities)) == 1 else Authority(words)
        yield Event(day, shared, list(listed))


def _is_same_line(old: Rate, new: Rate) -> bool:
    return (line_name(old), old.basis, old.unit) == (line_name(new), new.basis, new.unit)


def _authority(
    tariff: Tariff, day: date, change: RateChange, beside: list[RateChange]
) -> Authority:
    rate = change.new or next(
        (c.new for c in beside if c.new and c.new.succeeds(change.rate)), None
    )
    if rate:
        period = _period(tariff, rate, day)
        if period.starts_on < day:
            return Authority("Expiration of a rate that had replaced this one")
        if rejected := _undone(change.old, day):
            return rejected
        if not period.revision_id:
            return Authority(rate.source.citation, rate.source.get_absolute_url())
        return _cited(Revision.objects.placed().get(pk=period.revision_id), rate)
    old = change.rate
    if old.last_day == day - _A_DAY:
        return Authority("Expiration date set in the tariff", old.get_absolute_url())
    following = Tenure.objects.filter(sheet__revisions__lines__rate=old, starts_on=day).first()
    if rejected := _undone(old, day):
        return rejected
    return _cited(following.revision) if following else Authority("Expiration of the rate")


def _period(tariff: Tariff, rate: Rate, day: date) -> RatePeriod:
    return next(each for each in tariff.periods if each.rate == rate and each.covers(day))


def _undone(old: Rate | None, day: date) -> Authority | None:
    """An earlier rate comes back when the letter that changed it is rejected or withdrawn."""
    undone = {Revision.State.REJECTED: "rejection", Revision.State.WITHDRAWN: "withdrawal"}
    void = Revision.objects.placed().filter(lines__rate=old, void_on=day, state__in=undone)
    sheet = void.filter(amendment__letter__supplement=None).first() if old else None
    if not sheet:
        return None
    cited = _cited(sheet)
    return Authority(f"The {undone[Revision.State(sheet.state)]} of {cited.words}", cited.link)


def _cited(sheet: Revision, rate: Rate | None = None) -> Authority:
    amendment = sheet.amendment.as_filed
    if not amendment.docket:
        utility = amendment.book.utility
        words = rate.source.citation if rate else amendment.name
        return Authority(words or amendment.name, utility.url("revision", sheet.pk))
    order = sheet.resolution or amendment.decision
    words = f"{amendment.name}, under {order}" if order else amendment.name
    return Authority(words, amendment.docket.get_absolute_url())
