"""Assignment, approval, typed figures, the audit period and notices of interest rates."""

from datetime import timedelta

import pytest
from django.core.exceptions import PermissionDenied
from django.urls import reverse

from accounts.utilities import revise_utility
from audits.approval import approve_report, ask_approval
from audits.progress import Progress
from audits.reports import file_report, recommend
from audits.time_limit import give_notice
from audits.work import assign
from common.months import add_months
from common.refusals import Refused
from dockets.deadlines import extend_deadline
from dockets.hooks import day_began
from tests.audits.books import CLEAN, file_books
from tests.world import pdf_text, post, read, text_of

DEEMED = "so the account is deemed in compliance"


def recommending(world, audit, further=""):
    month = add_months(world.commission.today(), 1)
    recommend(audit, billing_month=month, further_recommendations=further, by=world.auditor)


def pass_to(world, audit, days_left):
    with world.stage.on(audit.filing.deadline.original_due - timedelta(days=days_left)):
        day_began(world.commission)
        return read(None, audit.docket.get_absolute_url())


def test_an_assigned_audit_waits_for_its_auditor_alone(world, mailoutbox):
    audit = file_books(world, CLEAN).audit
    with pytest.raises(PermissionDenied):
        assign(audit, assignee=world.auditor, by=world.auditor)
    with pytest.raises(Refused, match="not on the audit staff"):
        assign(audit, assignee=world.clerk, by=world.manager)
    post(world.manager, audit.docket.url("assign-audit"), {"assignee": world.auditor.pk})
    assert audit.docket.number in read(world.auditor, "/work/")
    assert audit.docket.number not in read(world.manager, "/work/")
    assert mailoutbox[-1].to == [world.auditor.email]


def test_an_auditor_files_only_what_a_manager_approved_as_it_now_reads(world):
    audit = file_books(world, CLEAN).audit
    docket = audit.docket
    recommending(world, audit)
    with pytest.raises(Refused, match="must approve"):
        file_report(audit, by=world.auditor)
    with pytest.raises(PermissionDenied):
        approve_report(audit, by=world.auditor)
    ask_approval(audit, by=world.auditor)
    assert "Approve the audit report" in read(world.manager, "/work/")
    post(world.manager, docket.url("return-report"), {"note": "Say more."})
    assert "Say more." in read(world.auditor, audit.get_absolute_url())

    seen = Progress(audit).fingerprint
    recommending(world, audit, "More.")
    stale = post(world.manager, docket.url("approve-report"), {"seen": seen})
    assert "has changed since you opened" in text_of(stale)
    for change in (
        lambda: recommending(world, audit, "Still more."),
        lambda: revise_utility(world.utility, {"customers": 9}, by=world.filer),
        lambda: post(world.auditor, docket.url("recalculate")),
    ):
        approve_report(audit, by=world.manager)
        change()
        assert "that approval is void" in read(world.auditor, docket.url("file-report"))
        with pytest.raises(Refused, match="must approve"):
            file_report(audit, by=world.auditor)

    approve_report(audit, by=world.manager)
    assert "File the approved report" in read(world.auditor, "/work/")
    post(world.auditor, docket.url("file-report"), {"seen": Progress(audit).fingerprint})
    assert audit.is_reported
    assert "Amend the filing" not in read(world.filer, docket.get_absolute_url())
    assert post(world.filer, docket.url("amend-ledger")).status_code == 409


def test_a_mistyped_figure_stops_the_report_until_it_is_mended_or_confirmed(world):
    audit = world.case("answered").audit
    recommending(world, audit, "Refund $75.28, and the $12.34 deposit.")
    with pytest.raises(Refused, match=r"\$75.28 does not match any figure.*closest is \$75.48"):
        file_report(audit, by=world.manager)
    page = text_of(post(world.auditor, audit.docket.url("confirm-figures"), {"typed": "$12.34"}))
    assert "$75.28 does not match any figure" in page
    assert "$12.34" not in page
    recommending(world, audit, "Refund $75.48, and the $12.34 deposit.")
    approve_report(audit, by=world.manager)
    assert Progress(audit).approved


def test_warnings_come_once_each_and_silence_means_compliance(world, mailoutbox):
    audit = file_books(world, CLEAN).audit
    for days_left in (46, 45, 44, 14, 14, 0):
        assert DEEMED not in pass_to(world, audit, days_left)
    assert sum("the audit period ends" in message.subject for message in mailoutbox) == 3
    assert "The audit deadline is near" in read(world.manager, "/work/")

    assert DEEMED in pass_to(world, audit, -1)
    assert pass_to(world, audit, -2).count(DEEMED) == 1
    assert sum("deemed in compliance" in message.subject for message in mailoutbox) == 2
    late = audit.filing.deadline.due + timedelta(days=2)
    with world.stage.on(late):
        with pytest.raises(Refused, match="time for notice ended"):
            give_notice(audit, reason="Too late.", by=world.manager)
        later = late + timedelta(days=90)
        extend_deadline(audit.filing.deadline, due=later, reason="Agreed.", by=world.manager)
    assert DEEMED not in read(None, audit.docket.get_absolute_url())


def test_a_report_without_a_vote_does_not_stop_the_days(world):
    case, today = file_books(world, CLEAN), world.commission.today()
    case.report(today, add_months(today, 1))
    pass_to(world, case.audit, -1)
    page = pass_to(world, case.audit, -2)
    assert page.count(DEEMED) == 1
    assert "audit report" in page


def test_written_notice_in_time_keeps_the_audit_open(world):
    audit = file_books(world, CLEAN).audit
    assert post(world.auditor, audit.docket.url("time-limit"), {"reason": "R"}).status_code == 403
    post(world.manager, audit.docket.url("time-limit"), {"reason": "Invoices are outstanding."})
    audit.refresh_from_db()
    assert "Invoices are outstanding." in pdf_text(audit.notice.pdf)
    page = pass_to(world, audit, -30)
    assert "gave written notice" in page
    assert DEEMED not in page


def test_every_utility_is_told_a_quarters_rate_once(world, mailoutbox):
    world.load_rates()
    url = reverse("rate-notices", args=["tn"])
    post(world.auditor, url, {"quarter": "2017-04-01"})
    assert "were notified of this rate" in text_of(
        post(world.auditor, url, {"quarter": "2017-04-01"})
    )
    told = [m.to[0] for m in mailoutbox if m.subject == "Interest rate for 2017 Q2 is 3.71%"]
    assert told == [world.filer.email, world.other_filer.email]

    corrected = {"month": "2017-04", "rate": "3.75", "citation": "Letter"}
    post(world.auditor, reverse("notified-rate", args=["tn"]), corrected)
    assert "Rate has since changed" in read(world.auditor, url)
    post(world.auditor, url, {"quarter": "2017-04-01"})
    assert mailoutbox[-1].subject == "Correction: Interest rate for 2017 Q2 is 3.75%"
