"""The conditions for filing an audit report, including a manager's approval."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal

from django.db import transaction

from accounts.history import record
from accounts.models import Role, User
from accounts.roles import holders, require
from audits.models import Approval, Audit, Finding, Recalculation
from audits.progress import Progress, Stage, take_up, take_up_as_staff
from audits.summaries import Summary
from audits.typed_figures import Mismatch, unmatched_figures
from audits.work import still_on_staff, update_queues
from common.fields import fields_in
from common.mail.sending import queue_mail
from common.months import month_name
from common.refusals import Refused
from common.wording import listed, long_date
from ratemaking.aca.audit import audit as calculate
from ratemaking.steps import Given, Source, Unit, Workpaper


@dataclass(frozen=True)
class Doubt:
    """A typed figure that matches nothing in the audit, and the page on which to correct it."""

    where: str
    url: str
    mismatch: Mismatch


def doubts(progress: Progress) -> list[Doubt]:
    """List the typed figures in staff's text that match nothing in the audit.

    The company's responses are quoted verbatim, so they are not checked.
    """
    audit, docket = progress.audit, progress.audit.docket
    if not progress.run:
        return []
    run, scope = progress.run, progress.scope
    texts = [
        (
            f"Finding {item.number}",
            docket.url("edit-finding", item.finding.pk),
            f"{item.finding.title}\n{item.finding.exception}\n{item.finding.discussion}",
        )
        for item in progress.items
    ]
    texts += [
        (f"The reply on finding {i.number}", docket.url("reply-to-response", i.finding.pk), reply)
        for i in progress.items
        if (reply := i.reply_as_typed)
    ]
    texts += [("The recommendations", docket.url("recommendations"), audit.further_recommendations)]
    reasons = [
        (
            f"The withdrawal of “{f.title}”",
            docket.url("withdraw-finding", f.pk),
            f.withdrawn_because,
        )
        for f in progress.withdrawals_to_report
    ]
    found = list(_doubts_in([*texts, *scope.passages], run.result.workpaper))
    if unmatched := list(_doubts_in([*reasons, *scope.reasons], run.result.workpaper)):
        # A reason for setting a difference aside may well state the difference.
        set_aside = _figures_set_aside(run, progress.withdrawals)
        found += [each for each in unmatched if unmatched_figures(each.mismatch.typed, set_aside)]
    return [each for each in found if each.mismatch.typed not in audit.confirmed_figures]


def _doubts_in(texts: Iterable[tuple[str, str, str]], paper: Workpaper) -> Iterator[Doubt]:
    for where, url, text in texts:
        yield from (Doubt(where, url, mismatch) for mismatch in unmatched_figures(text, paper))


def _figures_set_aside(run: Recalculation, withdrawals: list[Finding]) -> Workpaper:
    """The figures that the run would have with no finding withdrawn and no line dropped."""
    paper = calculate(replace(run.sealed_inputs, withdrawn=(), dropped=())).workpaper
    for finding in withdrawals:
        amounts = [each.amount for each in finding.corrections]
        for n, amount in enumerate([*amounts, sum(amounts, Decimal(0))]):
            paper.take(f"{finding.key}.{n}", finding.title, Given(amount, Source()), Unit.MONEY)
    return paper


@transaction.atomic
def confirm_figures(audit: Audit, typed: Collection[str], *, by: User) -> None:
    """Record that typed figures from outside the audit, such as a contract price, are correct."""
    open_doubts = {doubt.mismatch.typed for doubt in doubts(take_up_as_staff(audit, by))}
    if not (confirmed := sorted(open_doubts.intersection(typed))):
        raise Refused("Check the box for each figure that you have verified against its source.")
    audit.confirmed_figures += confirmed
    audit.save(update_fields=["confirmed_figures"])
    record(
        audit.docket, by, "figures.confirmed", "Confirmed typed figures", typed=listed(confirmed)
    )
    update_queues(audit)


def obstacles(progress: Progress) -> list[str]:
    """List the reasons, other than typed figures, why the report cannot be approved or filed."""
    audit, found = progress.audit, list(_gaps(progress))
    found += [f"An input has changed, so “{f.title}” needs review." for f in progress.to_review]
    if progress.stage is Stage.DRAFTING and not all(item.sent for item in progress.items):
        found.append(
            "The company has not been sent the current text of every finding. Send the findings."
        )
    deadline = audit.response_deadline
    if progress.stage is Stage.WITH_COMPANY and deadline and not deadline.overdue:
        found.append(f"The company has until {long_date(deadline.due)} to respond.")
    for request in audit.data_requests.select_related("deadline"):
        if request.is_open and not request.deadline.overdue:
            found.append(
                f"The company has until {long_date(request.deadline.due)} to answer {request}. "
                "Wait for the answer, or withdraw the request."
            )
    if not audit.billing_month:
        found.append("The first billing month of the new factors has not been set.")
    elif has_passed(audit.billing_month, audit):
        found.append(
            f"The factors cannot start in {month_name(audit.billing_month)}, because that month "
            "has passed."
        )
    return found


def _gaps(progress: Progress) -> Iterator[str]:
    """List what must be supplied or corrected before the recalculation can be reported."""
    if not (run := progress.run):
        return
    upload = run.filing.upload
    if progress.changes:
        yield f"There has been a change in {progress.what_changed} since the last recalculation."
    for each in Summary(run.result).without_factor:
        yield (
            f"There is no factor for {each.in_prose}, because {each.why_no_factor}. "
            "Enter projected sales."
        )
    lines = run.result.definition.line_labels
    for item in progress.items:
        if fields_in(item.reply):
            yield (
                f"The reply on finding {item.number} refers to a figure that is no longer in the "
                "audit. Edit the reply."
            )
        corrections = item.finding.corrections
        for of in dict.fromkeys(c.of for c in corrections if not upload.has_account(c.of)):
            yield (
                f"Finding {item.number} is entered for {of}, which is no longer an account in the "
                "ledger. Edit the finding, and choose another account."
            )
        if corrections and item.finding.line not in lines:
            yield f"Finding {item.number} is on a line that the account no longer has. Edit it."
    if progress.scope.opinion_is_outdated:
        yield (
            "The findings or the untested amounts have changed since the opinion was written. "
            "Confirm that the opinion is still appropriate, and save it again."
        )


def require_ready(progress: Progress, seen: str | None = None) -> None:
    """Refuse unless the report is ready. `seen` is the fingerprint of the version reviewed."""
    progress.finished_run()
    if seen is not None and seen != progress.fingerprint:
        raise Refused("The report has changed since you opened the page. Review it again.")
    if reasons := obstacles(progress) + [f"{d.where}: {d.mismatch}" for d in doubts(progress)]:
        raise Refused(" ".join(reasons))


@transaction.atomic
def ask_approval(audit: Audit, *, by: User) -> None:
    """Request the audit managers' approval of the report."""
    progress, docket = take_up_as_staff(audit, by), audit.docket
    require_ready(progress)
    if progress.review and progress.review.step != Approval.Step.RETURNED:
        return
    if not (managers := holders(docket.commission, Role.AUDIT_MANAGER)):
        raise Refused("There is no audit manager. Ask the administrator to appoint one.")
    _note(progress, Approval.Step.ASKED, by, tell=set(managers))


@transaction.atomic
def approve_report(audit: Audit, *, seen: str | None = None, by: User) -> None:
    """Approve the report in its current form. Any later change voids the approval."""
    require(by, audit.docket.commission, Role.AUDIT_MANAGER)
    progress = take_up(audit)
    require_ready(progress, seen)
    if not progress.approved:
        _note(progress, Approval.Step.APPROVED, by, tell=_authors(audit))


@transaction.atomic
def return_report(audit: Audit, *, note: str, by: User) -> None:
    """Return the report to its authors with a manager's note."""
    require(by, audit.docket.commission, Role.AUDIT_MANAGER)
    progress = take_up(audit)
    progress.finished_run()
    _note(progress, Approval.Step.RETURNED, by, tell=_authors(audit), note=note)


def has_passed(month: date, audit: Audit) -> bool:
    """Tell whether a month ended before today, in the commission's time zone."""
    return month < audit.docket.commission.today().replace(day=1)


def _authors(audit: Audit) -> set[User]:
    asked = audit.approvals.filter(step=Approval.Step.ASKED).last()
    return still_on_staff(audit, audit.assignee, asked.by if asked else None)


def _note(
    progress: Progress, step: Approval.Step, by: User, *, tell: set[User], note: str = ""
) -> None:
    audit, docket = progress.audit, progress.audit.docket
    approval = audit.approvals.create(step=step, fingerprint=progress.fingerprint, note=note, by=by)
    record(docket, by, f"report.{step}", f"The audit report: {step.label.lower()}")
    for user in tell - {by}:
        queue_mail(user.email, "audits/approval.txt", {"approval": approval, "docket": docket})
    update_queues(audit)
