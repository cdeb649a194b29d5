"""Advice Letter 3744 on its real dates, the two letters then pending, and one pending today.

Letters 3736 and 3738 were pending on the same sheets. Their contents and outcomes are constructed.
"""

from datetime import date, timedelta
from decimal import Decimal

from accounts.commissions import revise_profile
from accounts.models import User, Utility
from demo.california.book import LOADED_ON, load_book
from demo.california.standby import draft_buy_back_letter, draft_standby_letter
from demo.stage import Stage
from dockets.models import Delivery
from dockets.service import record_posting
from filings.advice.deciding import approve_letter, reject_letter, withdraw_letter
from filings.advice.drafting import draft_letter
from filings.advice.filing import file_letter
from filings.advice.models import Letter
from filings.advice.protests import file_protest
from filings.advice.sheets import edit_sheet, put_rates, sheet_of
from filings.rates.due_dates import expect_no_more
from tariffs.books import revise_book
from tariffs.models import Basis
from tariffs.pricing import NewRate
from tariffs.sources import keep_source

_CONSTRUCTED = "This letter is constructed for the demonstration."
_PROTEST_ADDRESS = '''protest_address = """
Energy Division
Attention: Tariff Unit
200 Example Avenue
San Francisco, CA 94000"""'''


def replay(stage: Stage) -> None:
    """File the letters of May 2007 and dispose of them, then leave a protested letter pending."""
    with stage.on(LOADED_ON):
        profile = stage.commission.profile_text.replace('protest_address = ""', _PROTEST_ADDRESS)
        revise_profile(stage.commission, profile, by=stage.administrator)
        utility = load_book(stage)
        filer = stage.appoint_filer(utility)
    with stage.on(date(2007, 5, 2)):
        revise_book(utility, {"next_letter": 3736}, by=stage.clerk)
        words = "The Utility posts each customer's daily imbalance by noon on the following day."
        first = _add_paragraph(utility, filer, "Daily imbalance notices", "G-IMB", words)
    with stage.on(date(2007, 5, 7)):
        revise_book(utility, {"next_letter": 3738}, by=stage.clerk)
        words = "A customer may choose to receive its bills by e-mail."
        second = _add_paragraph(utility, filer, "Electronic bills", "Rule 12", words)
    with stage.on(date(2007, 5, 22)):
        revise_book(utility, {"next_letter": 3744, "next_serial": 41916}, by=stage.clerk)
        letter = file_letter(draft_standby_letter(utility, filer), by=filer)
    with stage.on(date(2007, 5, 31)):
        buy_back = file_letter(draft_buy_back_letter(utility, filer), by=filer)
    with stage.on(date(2007, 6, 22)):
        approve_letter(letter, by=stage.manager)
        approve_letter(buy_back, by=stage.manager)
        for filing in utility.rate_filings.all():  # The demonstration ends with these months.
            expect_no_more(filing, by=stage.manager)
        reject_letter(second, reason="It does not say how a customer opts out.", by=stage.manager)
        withdraw_letter(first, reason="The system for the notices is not ready.", by=filer)
        _post_copies(stage)
    _leave_work_waiting(stage, utility, filer)


def _add_paragraph(utility: Utility, filer: User, subject: str, code: str, words: str) -> Letter:
    day = utility.commission.today() + timedelta(days=30)
    letter = draft_letter(
        utility, subject=subject, text=_CONSTRUCTED, tier="2", requested_on=day, by=filer
    )
    sheet = sheet_of(letter, code=code, title="", by=filer)
    edit_sheet(sheet, text=f"{sheet.text}\n\n{words}", by=filer)
    return file_letter(letter, by=filer)


def _leave_work_waiting(stage: Stage, utility: Utility, filer: User) -> None:
    """File a letter and a protest, so that the filer has a reply due and staff a disposition."""
    today = stage.commission.today()
    with stage.on(today - timedelta(days=12)):
        letter = draft_letter(
            utility,
            subject="Residential customer charge",
            text=f"The customer charge no longer covers the cost of meters. {_CONSTRUCTED}",
            tier="2",
            requested_on=today + timedelta(days=30),
            by=filer,
        )
        charge = NewRate(
            "Customer charge", Decimal("6.50"), None, "Residential", basis=Basis.MONTHLY
        )
        source = keep_source(stage.commission, "Constructed for the demonstration", filer)
        put_rates(letter, [charge], source=source, by=filer)
        file_letter(letter, by=filer)
    with stage.on(today - timedelta(days=4)):
        file_protest(
            letter,
            name="Perrin Galloway",
            organization="Ratepayer Advocate",
            email="advocate@trueup.example",
            grounds=letter.rules.protest_grounds[2:4],
            text="The letter includes no study of meter costs, and the increase most affects those "
            "who use the least gas.",
        )
        _post_copies(stage)


def _post_copies(stage: Stage) -> None:
    waiting = Delivery.objects.filter(state=Delivery.State.TO_POST)
    for delivery in waiting.filter(entry__docket__commission=stage.commission):
        record_posting(delivery, by=stage.clerk)
