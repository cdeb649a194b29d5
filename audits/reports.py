"""Staff's recommendations, and the filing of the report."""

from datetime import date

from django.db import transaction

from accounts.history import record
from accounts.models import Role, User
from accounts.roles import AUDIT_STAFF, holds, require
from audits import completion, hooks
from audits.approval import approve_report, has_passed, require_ready
from audits.live_figures import require_known_figures
from audits.models import Audit, Report
from audits.progress import Progress, take_up, take_up_as_staff
from audits.report_text import report_pages
from audits.work import update_queues
from common.pdf.rendering import render_pdf
from common.pdf.unlocked import atomic_with_papers
from common.refusals import Refused
from dockets.entries import add_entry, attach_pdf
from dockets.models import Entry
from dockets.papers import Signature, paper_html
from dockets.service import serve
from dockets.service_lists import recipients_of


@transaction.atomic
def recommend(
    audit: Audit,
    *,
    billing_month: date,
    monthly_monitoring: bool = True,
    quarterly_reports: bool = True,
    further_recommendations: str = "",
    completed_on: date | None = None,
    by: User,
) -> None:
    """Save staff's recommendations, the first billing month and the date of completion."""
    progress = take_up_as_staff(audit, by)
    run = progress.finished_run()
    if completed_on:
        completion.require_possible(completed_on, progress)
    if has_passed(billing_month, audit):
        raise Refused("Choose this month or a later one.", field="billing_month")
    require_known_figures(further_recommendations, run.result.workpaper, "further_recommendations")
    audit.completed_on = completed_on
    audit.billing_month = billing_month
    audit.monthly_monitoring = monthly_monitoring
    audit.quarterly_reports = quarterly_reports
    audit.further_recommendations = further_recommendations
    audit.save()
    record(audit.docket, by, "audit.recommended", "Saved staff's recommendations")
    update_queues(audit)


def preview_report(audit: Audit, *, by: User) -> bytes:
    """Render the report as a PDF that is marked as a draft."""
    docket = audit.docket
    today = docket.commission.today()
    signature = Signature.of(require(by, docket.commission, *AUDIT_STAFF), today)
    pages = report_pages(Progress(audit), signature, recipients_of(docket), draft=True)
    return render_pdf(paper_html("pdf/report.html", docket, today, pages=pages, draft=True))


@atomic_with_papers
def file_report(audit: Audit, *, seen: str | None = None, by: User) -> Report:
    """File and serve the report, which makes its findings, responses and workpaper public.

    A manager who files the report approves it by doing so.
    """
    docket = audit.docket
    signer = require(by, docket.commission, *AUDIT_STAFF)
    progress, today = take_up(audit), docket.commission.today()
    run = progress.finished_run()
    require_ready(progress, seen)
    if holds(by, docket.commission, Role.AUDIT_MANAGER):
        approve_report(audit, by=by)
    elif not progress.approved:
        raise Refused(
            "An audit manager must approve the current version of the report before it is filed."
        )
    require_known_figures(audit.further_recommendations, run.result.workpaper)

    recipients, completed = recipients_of(docket), completion.completed_on(progress)
    pages = report_pages(progress, Signature.of(signer, today), recipients)
    pdf = render_pdf(paper_html("pdf/report.html", docket, today, pages=pages))
    revised = "revised " * audit.reports.exists()
    entry = add_entry(
        docket,
        kind=Entry.Kind.REPORT,
        title=f"Notice of filing and {revised}compliance audit report",
        filed_by=docket.commission.names.staff,
        by=by,
    )
    attach_pdf(entry, pdf, title="Audit report", name="audit-report")
    report = Report.objects.create(
        audit=audit, current_for=audit, run=run, entry=entry, completed_on=completed
    )
    record(docket, by, "report.filed", f"Filed the {revised}audit report", run=run.number)
    serve(entry, recipients)
    update_queues(audit)
    hooks.report_filed(report)
    return report
