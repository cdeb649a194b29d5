"""Reopening an audit whose filed report has gone stale before the order issues."""

from collections.abc import Iterator

from accounts.history import record
from accounts.models import Role, User
from accounts.roles import require
from audits import hooks
from audits.models import Audit, Reopening, Report
from audits.progress import Progress, Stage
from audits.recalculation import queue_recalculation
from audits.staleness import named
from audits.work import staff_addresses, task_key
from common.mail.sending import queue_mail
from common.pdf.rendering import render_pdf
from common.pdf.unlocked import atomic_with_papers
from common.refusals import Refused
from dockets.business import Work
from dockets.entries import add_entry, attach_pdf, lock
from dockets.models import Docket, Entry
from dockets.papers import Signature, paper_html
from dockets.service import serve
from tariffs.paper import locked_book


@atomic_with_papers
def reopen_audit(audit: Audit, *, reason: str, by: User) -> Reopening:
    """Withdraw a stale report by public notice, set aside any vote on it, and recalculate."""
    docket = audit.docket
    signer = require(by, docket.commission, Role.AUDIT_MANAGER)
    # A drafted compliance tariff is recalled, and the book's lock comes before any docket's.
    locked_book(audit.filing.upload.utility)
    lock(docket)
    audit.refresh_from_db()
    progress = Progress(audit)
    require_reopenable(progress)
    if not reason.strip():
        raise Refused("State what changed and why.", field="reason")

    report, changes, today = audit.report, named(progress.changes), docket.commission.today()
    html = paper_html(
        "pdf/report/reopening.html",
        docket,
        today,
        report=report,
        upload=audit.filing.upload,
        changes=changes,
        reason=reason,
        signature=Signature.of(signer, today),
    )
    entry = add_entry(
        docket,
        kind=Entry.Kind.NOTICE,
        title=f"Notice of withdrawal of the audit report (entry {report.entry.number})",
        filed_by=docket.commission.names.staff,
        by=by,
    )
    attach_pdf(entry, render_pdf(html), title="Notice", name=f"notice-{entry.number}")
    reopening = Reopening.objects.create(
        report=report,
        entry=entry,
        changes=changes,
        sendings=[item.sent.pk for item in progress.items_of(report) if item.sent],
        by=by,
    )
    report.current_for = None
    report.save(update_fields=["current_for"])
    audit.refresh_from_db()
    record(docket, by, "audit.reopened", "Withdrew the report and reopened the audit")
    hooks.report_withdrawn(report, by)
    serve(entry)
    queue_recalculation(audit, f"The audit was reopened after a change in {changes}")
    return reopening


def require_reopenable(progress: Progress) -> None:
    """Refuse unless the report is filed, undecided and out of date, and the docket is open."""
    if not progress.audit.is_reported:
        raise Refused("This audit has no current report, so it cannot be reopened.")
    if progress.is_decided:
        raise Refused("The order has issued. Only another order can change it.")
    if not (docket := progress.audit.docket).takes_filings:
        raise Refused(f"{docket} is closed. The clerk can reopen it.")
    if not progress.changes:
        raise Refused(
            "No input has changed since the report was filed, so the audit cannot be reopened."
        )


def require_current(report: Report) -> None:
    """Refuse to act on a report that was withdrawn, or whose inputs have changed."""
    if not (audit := Audit.objects.filter(report=report).first()):
        raise Refused("Staff has withdrawn the audit report and will file a revised report.")
    if changes := Progress(audit).what_changed:
        raise Refused(
            f"There has been a change in {changes} since the audit report was filed. "
            "An audit manager must reopen the audit and file a revised report."
        )


def waiting(progress: Progress) -> Iterator[Work]:
    """List the manager's task, while a filed report is stale and no order has issued on it."""
    audit, docket = progress.audit, progress.audit.docket
    if progress.stage is Stage.REPORTED and docket.takes_filings and progress.changes:
        title = "Reopen the audit: an input has changed since the report was filed"
        yield Work(
            task_key(audit, "stale"), title, docket.url("reopen-audit"), [Role.AUDIT_MANAGER]
        )


def call_for_reopening(progress: Progress) -> None:
    """Tell staff that a filed report is stale, unless their queue says so already."""
    audit = progress.audit
    for work in waiting(progress):
        if not audit.docket.tasks.filter(key=work.key).exists():
            context = {"docket": audit.docket, "changes": progress.what_changed}
            for email in staff_addresses(audit):
                queue_mail(email, "audits/stale_report.txt", context)


def is_reopened(docket: Docket) -> bool:
    """Tell whether the docket's report was withdrawn, and no revised one is filed yet."""
    return Audit.objects.filter(docket=docket, report=None, reports__isnull=False).exists()
