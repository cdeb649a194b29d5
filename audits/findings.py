"""Adding, editing and withdrawing findings, and sending them to the company."""

from collections.abc import Sequence
from decimal import Decimal

from django.db import transaction

from accounts.history import record
from accounts.models import Role, User
from accounts.roles import holders
from audits.direction_fields import LOWERS, typed_directions, with_direction_fields
from audits.live_figures import require_known_figures, with_own_amount
from audits.models import Audit, Finding
from audits.models import Correction as Correction
from audits.progress import Item, Progress, take_up_as_staff
from audits.recalculation import follow_findings
from audits.work import company_filers, update_queues
from common.mail.sending import queue_mail
from common.months import month_name
from common.record.packing import pack
from common.refusals import EditedMeanwhile, Refused
from common.wording import listed
from dockets.deadlines import set_deadline, withdraw_deadline
from filings.aca.fitting import require_account
from filings.aca.rules import aca_rules
from ratemaking.aca.results import Kind
from ratemaking.rounding import cents
from ratemaking.steps import Workpaper


@transaction.atomic
def add_finding(
    audit: Audit,
    *,
    title: str,
    exception: str,
    discussion: str,
    correction: Correction | None = None,
    further: Sequence[Correction] = (),
    by: User,
) -> Finding:
    """Add an auditor's own finding. With a correction, interest, balances and factors follow.

    `further` are its amounts in other months or accounts, on the same line as `correction`.
    """
    run = take_up_as_staff(audit, by).finished_run()
    finding = Finding(audit=audit, title=title, exception=exception, discussion=discussion)
    _set_correction(finding, correction)
    same = {
        name: getattr(finding, name) for name in ("title", "division", "account", "month", "amount")
    }
    if audit.findings.filter(**same, exception=exception, withdrawn_because="").exists():
        raise Refused("The audit already has an identical finding.")
    finding.save()
    _set_further(finding, further)
    follow_findings(run, f"{by} added “{title}”")
    _settle(finding, by, "finding.added", "Added a finding")
    return finding


@transaction.atomic
def edit_finding(
    finding: Finding,
    *,
    exception: str,
    discussion: str,
    version: int,
    title: str = "",
    correction: Correction | None = None,
    further: Sequence[Correction] = (),
    by: User,
) -> None:
    """Edit a finding, starting from `version`. Only the text of a computed finding can change."""
    progress = take_up_as_staff(finding.audit, by)
    run, finding = progress.finished_run(), _item(progress, finding).finding
    if version != finding.version:
        raise EditedMeanwhile("This finding", finding.version)
    before, typed = finding.amount_when_edited, _typed_directions(finding)
    finding.exception, finding.discussion, finding.version = exception, discussion, version + 1
    if not finding.kind:
        finding.title = title or finding.title
        _set_correction(finding, correction)
        _set_further(finding, further)
        amount = sum((each.amount for each in finding.corrections), Decimal(0))
        if before and before * amount < 0 and typed and typed == _typed_directions(finding):
            raise Refused(_turned("The amount", typed), field="discussion")
    finding.save()
    follow_findings(run, f"{by} revised “{finding.title}”")
    _settle(finding, by, "finding.edited", "Edited a draft finding")


@transaction.atomic
def withdraw_finding(finding: Finding, *, reason: str, by: User) -> None:
    """Withdraw a finding, accepting the account as filed on that matter.

    Withdrawing it again changes the reason.
    """
    audit, docket = finding.audit, finding.audit.docket
    progress = take_up_as_staff(audit, by)
    run, is_new = progress.finished_run(), finding not in progress.withdrawals
    if not reason.strip():
        raise Refused("State the reason for withdrawing the finding.", field="reason")
    if is_new and _item(progress, finding).last_sent:
        for filer in holders(docket.commission, Role.FILER, utility=docket.utility):
            queue_mail(filer.email, "audits/withdrawn.txt", {"docket": docket})
    finding.withdrawn_because = reason
    finding.save(update_fields=["withdrawn_because"])
    _reviewed(finding)
    follow_findings(run, f"{by} withdrew “{finding.title}”")
    record(docket, by, "finding.withdrawn", "Withdrew a finding", reason=reason)
    update_queues(audit)


@transaction.atomic
def restore_finding(finding: Finding, *, by: User) -> None:
    """Restore a withdrawn finding, and recalculate the balances."""
    progress = take_up_as_staff(finding.audit, by)
    run = progress.finished_run()
    if finding not in progress.withdrawals:
        raise Refused("This finding has not been withdrawn.")
    finding.withdrawn_because = ""
    finding.save(update_fields=["withdrawn_because"])
    if finding.kind and finding.amount_when_edited is None:
        _reviewed(finding)
    follow_findings(run, f"{by} restored “{finding.title}”")
    record(finding.audit.docket, by, "finding.restored", "Restored a withdrawn finding")
    update_queues(finding.audit)


@transaction.atomic
def confirm_finding(finding: Finding, *, by: User) -> None:
    """Confirm a finding, or its withdrawal, after a change in the audit's inputs."""
    audit = finding.audit
    progress = take_up_as_staff(audit, by)
    progress.finished_run()
    if finding not in progress.to_review:
        raise Refused("This finding does not need review.")
    _reviewed(finding)
    if finding not in progress.withdrawals:
        _require_same_direction(item := _item(progress, finding))
        audit.findings.filter(pk=finding.pk).update(amount_when_edited=item.statement.amount)
    record(audit.docket, by, "finding.reviewed", "Reviewed a finding after an input changed")
    update_queues(audit)


@transaction.atomic
def send_findings(audit: Audit, *, by: User) -> None:
    """Send the company each new or changed finding, and set the deadline for its response."""
    progress, docket = take_up_as_staff(audit, by), audit.docket
    run, today = progress.finished_run(), docket.commission.today()
    progress.require_reviewed()
    if not (unsent := [item for item in progress.items if not item.sent]):
        raise Refused("The company has already been sent the current text of every finding.")
    filers = company_filers(audit)

    for item in unsent:
        _require_known_figures(item, run.result.workpaper)
        _require_same_direction(item)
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
    """Withdraw the current response deadline, which a new sending replaces."""
    if audit.response_deadline:
        withdraw_deadline(audit.response_deadline)


def _item(progress: Progress, finding: Finding) -> Item:
    if item := next((each for each in progress.items if each.finding == finding), None):
        return item
    raise Refused("The latest recalculation no longer has this finding.")


def _set_correction(finding: Finding, correction: Correction | None) -> None:
    finding.division = finding.month = finding.amount = None
    finding.account = ""
    if not correction:
        return
    _check_correction(finding, correction)
    finding.division, finding.month = correction.division, correction.month
    finding.amount, finding.account = correction.amount, correction.account
    finding.line = correction.line


def _set_further(finding: Finding, further: Sequence[Correction]) -> None:
    finding.further_lines.all().delete()
    for each in further:
        if not finding.amount or each.line != finding.line:
            raise Refused("All of a finding's amounts must be on one line of the account.")
        _check_correction(finding, each)
        finding.further_lines.create(
            division=each.division, account=each.account, month=each.month, amount=each.amount
        )


def _check_correction(finding: Finding, correction: Correction) -> None:
    upload, month, amount = finding.audit.filing.upload, correction.month, correction.amount
    require_account(upload, correction.of)
    if month not in upload.ledger.months:
        raise Refused(f"{month_name(month)} is not in the period under audit.", field="month")
    if not amount or amount != cents(amount):
        raise Refused("Enter an amount in dollars and cents, other than zero.", field="amount")
    if all(line.key != correction.line for line in upload.definition.lines):
        raise Refused("Choose one of the account's lines.", field="line")


def _typed_directions(finding: Finding) -> list[str]:
    text = f"{finding.exception}\n{finding.discussion}"
    if finding.kind:
        text = with_direction_fields(text, Kind(finding.kind), "amount")
    return typed_directions(text)


def _require_same_direction(item: Item) -> None:
    """Typed words of direction were written for the sign that the amount had then."""
    then, now = item.finding.amount_when_edited, item.statement.amount
    has_turned = then is not None and then.compare(0) != now.compare(0)
    if has_turned and (typed := _typed_directions(item.finding)):
        raise Refused(_turned(f"The amount of finding {item.number}", typed))


def _turned(subject: str, typed: list[str]) -> str:
    return (
        f"{subject} has changed direction, but the text still says "
        f"{listed(f'“{word}”' for word in typed)}. Edit those words, or write them as a field that "
        f"follows the amount, such as {{amount {LOWERS}}}."
    )


def _settle(finding: Finding, by: User, action: str, summary: str) -> None:
    """Check the saved text against the current figures. A refusal undoes the whole act."""
    audit = finding.audit
    progress = Progress(audit)
    item = _item(progress, finding)
    _require_known_figures(item, progress.finished_run().result.workpaper)
    finding.amount_when_edited = item.statement.amount
    finding.save(update_fields=["amount_when_edited"])
    _reviewed(finding)
    words = {"exception": finding.exception, "discussion": finding.discussion}
    record(audit.docket, by, action, summary, **words, amount=item.statement.amount)
    update_queues(audit)


def _reviewed(finding: Finding) -> None:
    finding.review_because = ""
    finding.save(update_fields=["review_because"])


def _require_known_figures(item: Item, paper: Workpaper) -> None:
    amount = paper.steps.get(item.statement.amount_key)
    for name in ("exception", "discussion"):
        require_known_figures(with_own_amount(getattr(item.finding, name), amount), paper, name)
