from decimal import Decimal

import pytest
from django.urls import reverse

from common.refusals import Refused
from dockets.hooks import day_began
from filings.aca.quarterly import report_balances, reports_owed, start_quarterly_reports
from tests.audits.books import CLEAN, file_books
from tests.world import day, post, read, text_of, visitor


@pytest.fixture
def duty(world):
    with world.stage.on(day("2018-02-10")):
        return start_quarterly_reports(world.utility, citation="The order", by=world.clerk)


def report(world, quarter, *balances):
    figures = dict(zip(world.utility.divisions.all(), map(Decimal, balances), strict=True))
    return report_balances(world.utility, quarter=day(quarter), balances=figures, by=world.filer)


def test_each_reminder_goes_once_and_a_report_ends_them(world, duty, mailoutbox):
    def subjects_on(text):
        mailoutbox.clear()
        with world.stage.on(day(text)):
            day_began(world.commission)
            day_began(world.commission)
        return [message.subject for message in mailoutbox if "balances" in message.subject]

    due = ["Navitas: balances for 2018 Q1 are due on May 15, 2018"]
    assert subjects_on("2018-03-31") == []
    assert subjects_on("2018-04-01") == due
    assert subjects_on("2018-04-20") == []
    assert subjects_on("2018-05-10") == due
    assert subjects_on("2018-05-16") == ["Navitas: balances for 2018 Q1 are overdue"]
    assert "2018 Q1 May 15, 2018 Overdue" in read(world.filer, "/work/")
    with world.stage.on(day("2018-05-17")):
        assert report(world, "2018-01-01", "1", "2") == report(world, "2018-01-01", "1", "2")
        assert reports_owed(world.utility) == []
        with pytest.raises(Refused, match="2018 Q2 has not ended"):
            report(world, "2018-04-01", "1", "2")
    assert "2018 Q1" not in read(world.filer, "/work/")


def test_a_second_order_keeps_the_duty_and_a_manager_can_end_it(world, duty):
    assert start_quarterly_reports(world.utility, citation="Another", by=world.clerk) == duty
    assert post(world.auditor, world.utility.url("end-reports")).status_code == 403
    assert "is not required" in text_of(post(world.manager, world.utility.url("end-reports")))
    assert reports_owed(world.utility) == []


def test_staff_see_who_is_late_and_where_a_pga_filing_is_warranted(world, duty):
    file_books(world, CLEAN)
    board, jellico, other = reverse("audits", args=["tn"]), *world.utility.divisions.all()
    form = {"quarter": "2018-01-01", f"balance-{jellico.pk}": "-100", f"balance-{other.pk}": "5"}
    post(world.filer, world.utility.url("report-balances"), form)
    page = read(world.auditor, board)
    assert "Overdue 2018 Q2" in page
    assert "PGA filing warranted" not in page

    report(world, "2018-04-01", "-30000", "5")
    assert "($30,000.00), owed to customers PGA filing warranted" in read(world.auditor, board)
    history = world.utility.url("balance-history")
    assert "Jun 2018 ($30,000.00)" in read(world.filer, history)
    plot = world.utility.url("history-plot", jellico.pk)
    assert b"<svg" in visitor(world.auditor).get(plot).content
    for url in (history, plot):
        assert visitor(world.other_filer).get(url).status_code == 403
