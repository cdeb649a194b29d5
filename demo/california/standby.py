"""The draft of Advice Letter 3744."""

from datetime import date
from decimal import Decimal

from accounts.models import User, Utility
from demo.california.book import STANDBY, STANDBY_SERVICES
from filings.advice.drafting import draft_letter
from filings.advice.models import Letter
from filings.advice.sheets import put_rates
from tariffs.pricing import NewRate
from tariffs.sources import keep_source

_PUBLISHED = {"Core retail": "1.15364", "Noncore retail": "1.15429", "Wholesale": "1.15429"}
_TEXT = """This monthly filing posts the standby procurement charges of Schedule G-IMB for gas \
that flowed in April 2007.

Resolution G-3316 has the charges posted at least one day before imbalance trading opens, which \
is on May 25, 2007. The sheets therefore take effect on the day of filing."""


def draft_standby_letter(utility: Utility, filer: User) -> Letter:
    letter = draft_letter(
        utility,
        subject="April 2007 Standby Procurement Charges",
        text=_TEXT,
        tier="1",
        requested_on=date(2007, 5, 22),
        keywords="Preliminary Statement; Procurement",
        frequency=Letter.Frequency.MONTHLY,
        complies_with="Resolution G-3316",
        by=filer,
    )
    rates = [
        NewRate(
            STANDBY,
            Decimal(dollars),
            customer_class=name,
            service=STANDBY_SERVICES[name],
            in_cents=True,
            flow_month=date(2007, 4, 1),
        )
        for name, dollars in _PUBLISHED.items()
    ]
    source = keep_source(utility.commission, "Published in Advice Letter 3744", filer)
    put_rates(letter, rates, source=source, by=filer)
    return letter
