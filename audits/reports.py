"""Staff's recommendations, and the filing of the report."""

from datetime import date

from django.db import transaction

from accounts.history import record
from accounts.models import User
from accounts.roles import AUDIT_STAFF, require
from audits import hooks
from audits.findings import close_response_period
from audits.live_figures import require_known_figures
from audits.models import Audit, Report
from audits.progress import Progress, Stage, take_up, take_up_as_staff, update_queues
from audits.report_text import report_pages
from common.months import month_name
from common.pdf.rendering import render_pdf
from common.refusals import Refused
from common.wording import long_date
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
    by: User,
) -> None:
    run = take_up_as_staff(audit, by).finished_run()
    if _has_passed(billing_month, audit):
        raise Refused("Choose this month or a later one.", field="billing_month")
    require_known_figures(further_recommendations, run.result.workpaper, "further_recommendations")
    audit.billing_month = billing_month
    audit.monthly_monitoring = monthly_monitoring
    audit.quarterly_reports = quarterly_reports
    audit.further_recommendations = further_recommendations
    audit.save()
    record(audit.docket, by, "audit.recommended", "Saved staff's recommendations")


def obstacles(progress: Progress) -> list[str]:
    """What keeps the report from being filed."""
    audit, found = progress.audit, []
    if progress.stage is Stage.DRAFTING:
        found.append("The company has not had every finding as it now reads. Send the findings.")
    deadline = audit.response_deadline
    if progress.stage is Stage.WITH_COMPANY and deadline and not deadline.overdue:
        found.append(f"The company has until {long_date(deadline.due)} to respond.")
    if not audit.billing_month:
        found.append("The month in which the factors start is not set.")
    elif _has_passed(audit.billing_month, audit):
        found.append(f"The factors cannot start in {month_name(audit.billing_month)}: it is past.")
    return found


def preview_report(audit: Audit, *, by: User) -> bytes:
    docket = audit.docket
    today = docket.commission.today()
    signature = Signature.of(require(by, docket.commission, *AUDIT_STAFF), today)
    pages = report_pages(Progress(audit), signature, recipients_of(docket), draft=True)
    return render_pdf(paper_html("pdf/report.html", docket, today, pages=pages, draft=True))


@transaction.atomic
def file_report(audit: Audit, *, by: User) -> Report:
    """From here the findings, the responses and the workpaper are public, and fixed."""
    docket = audit.docket
    signer = require(by, docket.commission, *AUDIT_STAFF)
    progress, today = take_up(audit), docket.commission.today()
    run = progress.finished_run()
    if reasons := obstacles(progress):
        raise Refused(" ".join(reasons))
    require_known_figures(audit.further_recommendations, run.result.workpaper)

    recipients = recipients_of(docket)
    pages = report_pages(progress, Signature.of(signer, today), recipients)
    pdf = render_pdf(paper_html("pdf/report.html", docket, today, pages=pages))
    entry = add_entry(
        docket,
        kind=Entry.Kind.REPORT,
        title="Notice of filing and compliance audit report",
        filed_by=docket.commission.names.staff,
        by=by,
    )
    attach_pdf(entry, pdf, title="Audit report", name="audit-report")
    report = Report.objects.create(audit=audit, run=run, entry=entry, html=pages)
    record(docket, by, "report.filed", "Filed the audit report", run=run.number)
    serve(entry, recipients)
    close_response_period(audit)
    update_queues(audit)
    hooks.report_filed(report)
    return report


def _has_passed(month: date, audit: Audit) -> bool:
    return month < audit.docket.commission.today().replace(day=1)
