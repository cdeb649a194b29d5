"""Each class's charges at present, and as a letter proposes them."""

from collections import Counter
from dataclasses import dataclass, replace
from datetime import date, timedelta

from filings.advice.models import Letter
from filings.rates.bills.customers import Customer, charges_for, customers_of
from filings.rates.bills.pending import proposed_sheets
from filings.rates.bills.tariff import Tariff
from ratemaking.billing import Charge
from tariffs.conforming import rates_before
from tariffs.dated_rates import rates_with_sheets
from tariffs.models import Revision


@dataclass(frozen=True)
class ClassRates:
    customer: Customer
    # With its division, where the rates differ by division.
    name: str
    present: list[Charge]
    proposed: list[Charge]
    # False for a class that the letter opens, and for one that it closes.
    is_served_now: bool
    is_served_then: bool

    @property
    def charges(self) -> list[Charge]:
        return [*self.present, *self.proposed]

    @property
    def is_changed(self) -> bool:
        return Counter(self.present) != Counter(self.proposed)


def sheets_proposed(letter: Letter) -> list[Revision]:
    """List what a letter asks for, with the sheets of an original that it supplements in part."""
    if not letter.is_draft:
        return (
            proposed_sheets(letter) if letter.is_open else list(letter.amendment.revisions.whole())
        )
    own = list(letter.amendment.revisions.whole())
    if not letter.supplements or letter.replaces_whole:
        return own
    kept = letter.supplements.at_stake().exclude(sheet__in=[each.sheet_id for each in own])
    return [*own, *kept.whole()]


def present_day(letter: Letter) -> date:
    return letter.requested_on - timedelta(days=1)


def class_rates(letter: Letter, sheets: list[Revision]) -> list[ClassRates]:
    """Set each class's rates on the eve of the requested date beside those under `sheets`."""
    tariff, day = Tariff.of(letter.utility), present_day(letter)
    standing = rates_before(letter.book, sheets, day)
    proposed = rates_with_sheets(letter.book, sheets, day)
    # A rate that was to end on that day anyway is not part of the letter's effect.
    present = [rate for rate in standing if not (rate.last_day == day and rate in proposed)]
    proposed = [rate for rate in proposed if rate.last_day != day]
    rates, found = [*present, *proposed], []
    divisions = list(letter.utility.divisions.all())
    by_division = len(divisions) > 1 and any(rate.division_id for rate in rates)
    for division in divisions if by_division else [next(iter(divisions), None)]:
        for each in customers_of(rates, tariff.rules):
            customer = replace(each, division_id=division.pk if division else None)
            own = ClassRates(
                customer,
                f"{division}, {customer}" if by_division else str(customer),
                charges_for(customer, present, tariff.rules),
                charges_for(customer, proposed, tariff.rules),
                tariff.serves(customer, present),
                tariff.serves(customer, proposed),
            )
            if own.is_served_now or own.is_served_then:
                found.append(own)
    return found
