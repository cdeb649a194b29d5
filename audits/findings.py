"""Editing findings, and sending them to the company."""

from django.db import transaction

from accounts.history import record
from accounts.models import Role, User
from accounts.roles import holders
from audits.live_figures import require_known_figures
from audits.models import Audit, Finding
from audits.progress import take_up_as_staff, update_queues
from common.mail.sending import queue_mail
from common.record.packing import pack
from common.refusals import EditedMeanwhile, Refused
from dockets.deadlines import set_deadline, withdraw_deadline
from filings.aca.acts import aca_rules


@transaction.atomic
def edit_finding(
    finding: Finding, *, exception: str, discussion: str, version: int, by: User
) -> None:
    """`version` is the one that the editor began from."""
    audit = finding.audit
    progress = take_up_as_staff(audit, by)
    paper = progress.finished_run().result.workpaper
    item = next((each for each in progress.items if each.finding == finding), None)
    if not item:
        raise Refused("The latest recalculation no longer has this finding.")
    if version != item.finding.version:
        raise EditedMeanwhile("This finding", item.finding.version)
    require_known_figures(exception, paper, "exception")
    require_known_figures(discussion, paper, "discussion")

    finding.exception, finding.discussion = exception, discussion
    finding.amount_when_edited, finding.version = item.statement.amount, version + 1
    finding.save()
    words = {"exception": exception, "discussion": discussion}
    record(audit.docket, by, "finding.edited", "Edited a draft finding", **words)
    update_queues(audit)


@transaction.atomic
def send_findings(audit: Audit, *, by: User) -> None:
    """Send each finding that the company has not yet had in its present words and figures."""
    progress, docket = take_up_as_staff(audit, by), audit.docket
    run, today = progress.finished_run(), docket.commission.today()
    if not (unsent := [item for item in progress.items if not item.sent]):
        raise Refused("The company has every finding as it now reads.")
    filers = holders(docket.commission, Role.FILER, utility=docket.utility)
    if not filers:
        raise Refused(
            f"No one files for {docket.utility}. Ask the administrator to invite someone."
        )

    for item in unsent:
        words = f"{item.finding.exception} {item.finding.discussion}"
        require_known_figures(words, run.result.workpaper)
        item.finding.sendings.create(
            run=run, packed_statement=pack(item.statement), sent_by=by, sent_on=today
        )
    close_response_period(audit)
    period = aca_rules(docket.commission).periods.response
    audit.response_deadline = set_deadline(
        docket, "Company's response to the findings", period, today, public=False
    )
    audit.save(update_fields=["response_deadline"])
    record(docket, by, "findings.sent", "Sent preliminary findings to the company")
    for filer in filers:
        queue_mail(filer.email, "audits/findings_sent.txt", {"audit": audit, "docket": docket})
    update_queues(audit)


def close_response_period(audit: Audit) -> None:
    """Drop a response deadline that a new sending or the report has overtaken."""
    if audit.response_deadline:
        withdraw_deadline(audit.response_deadline)
