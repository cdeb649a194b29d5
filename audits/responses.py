"""The company's answer to each finding, and staff's reply to a disagreement."""

from collections.abc import Mapping
from dataclasses import dataclass

from django.db import transaction

from accounts.history import record
from accounts.models import User
from accounts.roles import require_filer
from audits.live_figures import require_known_figures, with_own_amount
from audits.models import Audit, Finding
from audits.progress import Item, Progress, take_up, take_up_as_staff
from audits.work import still_on_staff, update_queues
from common.mail.sending import queue_mail
from common.refusals import Refused


@dataclass(frozen=True)
class Answer:
    agrees: bool
    text: str = ""


def findings_to_answer(progress: Progress) -> list[Item]:
    """List the findings as last sent to the company, ignoring staff's later drafts."""
    run = progress.audit.runs.filter(sendings__isnull=False).order_by("number").last()
    return progress.items_as_sent(run) if run else []


@transaction.atomic
def respond(audit: Audit, answers: Mapping[int, Answer], *, by: User) -> None:
    """Record the company's response. `answers` has one for each sent finding, by its id."""
    docket = audit.docket
    require_filer(by, audit.filing.upload.utility)
    items = {item.sent.pk: item for item in findings_to_answer(take_up(audit)) if item.sent}
    if not items:
        raise Refused("Staff has not sent any findings.")
    if answers.keys() != items.keys():
        raise Refused("Staff has revised the findings. Review them again, and respond to each.")

    for sent_id, answer in answers.items():
        item = items[sent_id]
        if not (answer.agrees or answer.text):
            raise Refused("Explain why the company disagrees.", field=f"text-{sent_id}")
        if not item.response or Answer(item.response.agrees, item.response.text) != answer:
            assert item.sent
            item.sent.responses.create(
                **vars(answer), given_by=by, given_on=docket.commission.today()
            )
    record(docket, by, "findings.answered", "Responded to the preliminary findings")
    senders = {item.sent.sent_by for item in items.values() if item.sent}
    for user in still_on_staff(audit, *senders, audit.assignee):
        queue_mail(user.email, "audits/responded.txt", {"audit": audit, "docket": docket})
    update_queues(audit)


@transaction.atomic
def reply_to_response(finding: Finding, *, text: str, by: User) -> None:
    """Save staff's reply to a disagreement, for the report. A new response sets it aside."""
    audit = finding.audit
    progress = take_up_as_staff(audit, by)
    paper = progress.finished_run().result.workpaper
    item = next((each for each in progress.items if each.finding == finding), None)
    if not (item and item.response) or item.response.agrees:
        raise Refused("The company has not disagreed with the current version of this finding.")
    amount = paper.steps.get(item.statement.amount_key)
    require_known_figures(with_own_amount(text, amount), paper, "text")
    if text != item.reply_as_typed:
        item.response.replies.create(text=text, by=by)
        record(audit.docket, by, "response.replied", "Saved staff's reply to a response")
        update_queues(audit)
