"""The effect of a letter's rates on the typical household's annual bill."""

from datetime import timedelta

from common.wording import listed
from filings.advice.models import Letter
from filings.rates.bills.annual import percent_changed, typical_impact
from filings.rates.bills.pending import proposed_sheets
from filings.rates.mechanisms import bill_rules
from ratemaking.errors import CannotCalculate
from ratemaking.methods.results import Result
from ratemaking.notation import written
from tariffs.conforming import rates_before
from tariffs.dated_rates import rates_with_sheets

_SAME = "the same as before"


def typical_payment(letter: Letter) -> str:
    """Describe a letter's effect on the typical household, as in `$7.46 (1.3%) more a year`.

    The result is blank if no rate changes or no bill can be priced.
    """
    sheets, utility = proposed_sheets(letter), letter.utility
    if all(each.rates == (each.based_on.rates if each.based_on else []) for each in sheets):
        return ""
    day, rules = letter.requested_on - timedelta(days=1), bill_rules(utility)
    before = rates_before(letter.book, sheets, day)
    after = rates_with_sheets(letter.book, sheets, day)
    try:
        payments = {
            division.name: _payment(impact)
            for division in utility.divisions.all()
            if (impact := typical_impact(before, after, rules, division.pk))
        }
    except CannotCalculate:
        return ""
    if len(distinct := set(payments.values())) == 1:
        return distinct.pop()
    return listed(f"{words} in {name}" for name, words in payments.items() if words != _SAME)


def _payment(impact: Result) -> str:
    if not (change := impact["change"]):
        return _SAME
    direction = "more" if change > 0 else "less"
    return f"{written(abs(change))} ({percent_changed(impact)}) {direction} a year"
