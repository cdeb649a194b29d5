"""A bill with and without each filing that is pending, or is approved for a later day."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date, timedelta
from decimal import Decimal

from django.db.models import Q

from filings.advice.checks import losses_of
from filings.advice.models import Letter
from filings.rates.bills.itemized import Bill, itemized
from filings.rates.bills.tariff import Inquiry, RatesOn, Tariff
from ratemaking.errors import CannotCalculate
from ratemaking.rounding import rounded
from tariffs.dated_rates import rate_periods
from tariffs.models import Amendment, Rate, Revision


@dataclass(frozen=True)
class Prospect:
    """The same use, priced without a filing (`now`) and with it (`then`)."""

    amendment: Amendment
    now: Bill
    then: Bill
    # Whether the bill that was asked for already has the filing's rates, on some or all its days.
    is_included: bool = False
    # The day whose other rates both bills have, where that is not the period's own.
    rates_of: date | None = None
    # Why the two cannot be compared, if they cannot.
    reason: str = ""
    # The filings whose changes it would undo, since its sheets were written without them.
    undoes: tuple[str, ...] = ()

    @property
    def change(self) -> Decimal:
        return self.then.total - self.now.total

    @property
    def size(self) -> Decimal:
        return abs(self.change)

    @property
    def percent(self) -> Decimal | None:
        return rounded(self.size * 100 / self.now.total, 1) if self.now.total > 0 else None

    @property
    def lines(self) -> list[tuple[str, Decimal, Decimal]]:
        """Each line that would change, with its amount without the filing and with it."""
        now, then = self.now.by_name, self.then.by_name
        pairs = (
            (name, now.get(name, Decimal(0)), then.get(name, Decimal(0))) for name in now | then
        )
        return [(name, old, new) for name, old, new in pairs if old != new]


def prospects_of(tariff: Tariff, inquiry: Inquiry, bill: Bill) -> list[Prospect]:
    """Price the effect of each undecided letter, and of each approved one that is still to come.

    A bill at the rates of one day leaves out what was filed after that day.
    """
    today = tariff.utility.commission.today()
    to_come = Q(state=Letter.State.APPROVED, effective_on__gt=today)
    letters = tariff.utility.letters.open() | tariff.utility.letters.filter(to_come)
    letters = letters.filter(amendment__filed_on__lte=inquiry.on or date.max)
    letters = letters.select_related("amendment__docket__commission").order_by("requested_on")
    return [_prospect(tariff, inquiry, bill, letter, today) for letter in letters]


def proposed_sheets(letter: Letter) -> list[Revision]:
    """List a filed letter's current sheets, with any that remain from a letter it supplements."""
    return list(Revision.objects.filter(amendment__docket=letter.docket, void_on=None).whole())


def changes_rates(sheet: Revision) -> bool:
    """Tell whether a sheet's rates differ from those of the revision that it replaces."""
    return set(sheet.rates) != set(sheet.based_on.rates if sheet.based_on else ())


def _prospect(
    tariff: Tariff, inquiry: Inquiry, bill: Bill, letter: Letter, today: date
) -> Prospect:
    unchanged, sheets = Prospect(letter.amendment, bill, bill), proposed_sheets(letter)
    if not any(map(changes_rates, sheets)):
        return unchanged
    without: RatesOn
    if effective_on := letter.effective_on:
        since, without, with_it = effective_on, _without(tariff, letter, sheets), tariff.on
    else:
        assumed = replace(tariff, periods=rate_periods(tariff.utility, assuming=sheets))
        since, without, with_it = min(today, letter.requested_on), tariff.on, assumed.on
    # An earlier period is priced at the rates of that day, or the changes that came between
    # would be put down to this letter.
    try:
        now, then = (
            itemized(tariff.price(inquiry, _from(since, rates_on)))
            for rates_on in (without, with_it)
        )
    except CannotCalculate as error:
        return replace(unchanged, reason=str(error))
    is_included = bool(effective_on and effective_on <= inquiry.last_day)
    is_moved = bill.total not in (now.total, then.total)
    lost = () if effective_on else losses_of(letter)
    undoes = dict.fromkeys(each.other.amendment.as_filed.name for each in lost if not each.is_own)
    rates_of = since if is_moved else None
    return Prospect(letter.amendment, now, then, is_included, rates_of, undoes=tuple(undoes))


def _from(since: date, rates_on: RatesOn) -> RatesOn:
    return lambda day: rates_on(max(day, since))


def _without(tariff: Tariff, letter: Letter, sheets: list[Revision]) -> RatesOn:
    """The rates had the letter never been filed. A later sheet may have inherited its rates."""
    filed = Revision.objects.filter(amendment__docket=letter.docket).values_list("pk", flat=True)
    other = replace(tariff, periods=rate_periods(tariff.utility, ignoring=list(filed)))
    before = other.on((letter.effective_on or letter.requested_on) - timedelta(days=1))
    added = set(_added(sheets)) - set(before)

    def rates_on(day: date) -> list[Rate]:
        rates = other.on(day)
        inherited = added.intersection(rates)
        restored = (old for old in before if any(new.succeeds(old) for new in inherited))
        return [*(rate for rate in rates if rate not in inherited), *restored]

    return rates_on


def _added(sheets: list[Revision]) -> Iterator[Rate]:
    for sheet in sheets:
        yield from set(sheet.rates) - set(sheet.based_on.rates if sheet.based_on else ())
