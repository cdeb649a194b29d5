"""The calculations behind Advice Letter 3744, and behind the next buy-back rates.

The prices of May 15 and the fees are published. The other days and May's costs are constructed.
"""

from datetime import date
from pathlib import Path

from accounts.models import User, Utility
from common.web.uploads import Upload
from filings.advice.drafting import revise_letter
from filings.advice.models import Letter
from filings.rates.drafts import enter_inputs, start_filing, upload_table
from filings.rates.letters import draft_its_letter

PRICES = Path(__file__).with_name("prices.csv")


def draft_standby_letter(utility: Utility, filer: User) -> Letter:
    filing = start_filing(utility, "standby", effective_on=date(2007, 5, 22), by=filer)
    enter_inputs(filing, {"flow_month": "2007-04", "trading_starts": "2007-05-25"}, by=filer)
    upload_table(filing, "prices", Upload(PRICES.name, PRICES.read_bytes()), by=filer)
    letter = draft_its_letter(filing, by=filer)
    revise_letter(letter, {"keywords": "Preliminary Statement; Procurement"}, by=filer)
    return letter


def draft_buy_back_letter(utility: Utility, filer: User) -> Letter:
    filing = start_filing(utility, "buy-back", effective_on=date(2007, 5, 31), by=filer)
    lowest = {"lowest_incremental_cost": "0.58200"}
    enter_inputs(filing, {"retail": lowest, "wholesale": lowest}, by=filer)
    return draft_its_letter(filing, by=filer)
