"""Wiring for rates."""

from datetime import date

import dockets.hooks
import filings.advice.hooks
import filings.rates.hooks
from accounts.models import Division
from audits.balances import audited_balances
from filings.rates.letters import take_closed_letter, take_filed_letter
from filings.rates.links import calculation_links
from ratemaking.steps import Given


def last_audited_balance(division: Division, day: date) -> Given | None:
    balances = (each for each in audited_balances(division.utility) if each.as_of < day)
    return next((each.given for each in balances if each.division == division), None)


# Filing a letter fixes its rate calculation, which is then recomputed and checked for staff.
filings.advice.hooks.letter_filed.connect(take_filed_letter)
filings.advice.hooks.letter_closed.connect(take_closed_letter)
filings.rates.hooks.audited_balance.connect(last_audited_balance)

dockets.hooks.docket_links.connect(calculation_links)
