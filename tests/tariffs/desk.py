"""A utility with a loaded book, and short ways to change it. No job runs unless a test runs it."""

from datetime import time
from decimal import Decimal

import pytest

from accounts.utilities import create_utility
from common import clock
from demo.california.book import LOADED_ON, load_book
from demo.stage import Stage
from dockets.hooks import day_began
from filings.advice.drafting import draft_letter
from filings.advice.filing import file_letter
from filings.advice.sheets import edit_sheet, put_rates, sheet_of
from tariffs.dated_rates import rates_on
from tariffs.loading import Page, load_contents, load_sheets
from tariffs.pricing import NewRate
from tariffs.sources import keep_source
from tariffs.tenures import sheets_on
from tests.world import day, visitor


class Desk:
    def __init__(self, slug):
        self.stage = stage = Stage.set_up(slug)
        self.commission, self.staff, self.clerk = stage.commission, stage.auditor, stage.clerk
        with self.on(LOADED_ON):
            self.utility = load_book(stage) if slug == "ca" else self._book_of_leaves()
            self.filer = stage.appoint_filer(self.utility)

    def _book_of_leaves(self):
        utility = self.add_utility("Acme")
        loaded = {"effective_on": LOADED_ON, "citation": "On file", "by": self.clerk}
        pages = [Page("First.", "10 revision 2"), Page("Second.", "11")]
        load_sheets(utility, pages, code="GR", title="Residential", **loaded)
        load_sheets(utility, [Page("Third.", "12")], code="GL", title="Large", **loaded)
        load_contents(utility, number="1", **loaded)
        return utility

    def add_utility(self, name):
        by = self.stage.administrator
        return create_utility(self.commission, name=name, short_name=name, divisions=[], by=by)

    def on(self, when, hour=10):
        when = day(when) if isinstance(when, str) else when
        return clock.as_of(
            clock.instant_at(when, time(hour), self.commission.profile.days.time_zone)
        )

    def begin(self, when):
        with self.on(when):
            day_began(self.commission)

    def draft(self, requested, tier="", **details):
        requested = day(requested) if isinstance(requested, str) else requested
        return draft_letter(
            self.utility,
            subject="A change",
            tier=tier,
            requested_on=requested,
            by=self.filer,
            **details,
        )

    def write(self, letter, words, code="GR"):
        sheet = sheet_of(letter, code=code, title="", by=self.filer)
        edit_sheet(sheet, text=f"{sheet.text}\n\n{words}", by=self.filer)
        return sheet

    def price(self, letter, dollars):
        """A new transmission charge."""
        rate = NewRate("Transmission charge", Decimal(dollars), None, "Residential", in_cents=True)
        return self.put(letter, rate)

    def put(self, letter, *rates):
        source = keep_source(self.commission, "Calculated", self.filer)
        return put_rates(letter, rates, source=source, by=self.filer)

    def file(self, filed, requested, tier="", words="More words.", dollars=None, **details):
        with self.on(filed):
            letter = self.draft(requested, tier, **details)
            self.price(letter, dollars) if dollars else self.write(letter, words)
            return file_letter(letter, by=self.filer)

    def sheet(self, when, code="GR"):
        revisions = sheets_on(self.utility.book, day(when))
        return next(each for each in revisions if each.sheet.schedule.code == code)

    def charge(self, when):
        (rate,) = (
            r for r in rates_on(self.utility, day(when)) if r.component == "Transmission charge"
        )
        return rate.written


def send(user, url, data=None):
    return visitor(user).post(url, data or {}, follow=True)


@pytest.fixture
def ca(db):
    return Desk("ca")


@pytest.fixture
def ny(db):
    return Desk("ny")
