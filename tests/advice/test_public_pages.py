"""What the home page, a utility's page and a docket's timeline tell the public of a letter."""

import html
import re

from django.db import connection
from django.test.utils import CaptureQueriesContext

from filings.advice.deciding import approve_letter, withdraw_letter
from filings.advice.suspending import suspend_letter
from tests.dockets.stages import stages_on
from tests.world import day, read, text_of, visitor

PAGES = ("/ca/", "/ca/open-for-comment/", "/ca/utilities/socalgas/")


def typical_bill(utility):
    """The amount on a utility's page, which must be the total of the working that it links to."""
    page = visitor().get(utility.get_absolute_url()).text
    amount, working = re.search(r'"headline">(.*?)</span>\s*<a href="(.*?)"', page).groups()
    assert amount in read(None, html.unescape(working))
    return amount


def query_counts():
    counts = []
    for page in PAGES:
        with CaptureQueriesContext(connection) as queries:
            read(None, page)
        counts.append(len(queries))
    return counts


def test_a_letter_is_open_for_protest_then_pending_then_on_the_bill(ca, blank_papers):
    letter = ca.file("2007-06-01", "2007-08-01", "2", dollars="0.4")
    docket, page = letter.docket, ca.utility.get_absolute_url()
    with ca.on("2007-06-21"):
        before = typical_bill(ca.utility)
        for each in PAGES:
            response = visitor().get(each)
            assert "Protests are due by June 21, 2007" in text_of(response)
            assert letter.url("protest") in response.text
        assert "would pay $43.75 (7.6%) more a year" in read(None, page)
        assert "1 pending" in read(None, "/ca/")
        assert stages_on(docket) == (["Filed"], "Protest period", ["Staff review", "In effect"])

    with ca.on("2007-06-22"):
        assert "No comment or protest period is open" in read(None, "/ca/open-for-comment/")
        suspend_letter(letter, until=day("2007-07-20"), reason="To study it.", by=ca.staff)
        assert stages_on(docket)[1] == "Staff review"
        assert "Suspended through July 20, 2007" in read(None, docket.get_absolute_url())
        approve_letter(letter, by=ca.staff)
        assert stages_on(docket) == (["Filed", "Protest period", "Approved"], "Takes effect", [])
        assert "has no open docket before the Commission. Approved but not yet" in read(None, page)
        assert typical_bill(ca.utility) == before

    with ca.on("2007-08-01"):
        # 42 therms at 40 cents, in place of 31.25 cents.
        assert round(float(typical_bill(ca.utility)[1:]) - float(before[1:]), 1) == 3.7
        assert stages_on(docket)[1] is None


def test_more_letters_cost_no_more_queries_and_a_withdrawn_one_ends_its_timeline(ca, blank_papers):
    ca.file("2007-06-01", "2007-08-01", "2", dollars="0.4")
    with ca.on("2007-06-04"):
        few = query_counts()
    second = ca.file("2007-06-04", "2007-09-01", "2", dollars="0.5")
    with ca.on("2007-06-04"):
        assert query_counts() == few
        withdraw_letter(second, reason="Filed in error.", by=ca.filer)
        assert stages_on(second.docket) == (["Filed", "Withdrawn"], None, [])


def test_no_bill_is_shown_where_the_tariff_has_no_rates_for_today(ca):
    with ca.on("1990-01-02"):
        page = read(None, ca.utility.get_absolute_url())
    assert "This bill cannot be calculated. The tariff has no rates for Residential" in page
    assert "$" not in page
