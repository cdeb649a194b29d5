"""Excluding one line of a computed finding, and restoring it."""

from django.db import transaction

from accounts.history import record
from accounts.models import User
from audits.account_names import heading_of
from audits.live_figures import require_known_figures
from audits.models import Drop, Finding
from audits.progress import take_up_as_staff
from audits.recalculation import follow_findings
from audits.work import update_queues
from common.months import month_name
from common.refusals import Refused
from ratemaking.aca.results import AuditResult, DroppedLine, Kind
from ratemaking.notation import shown

_WHOLE_PERIOD = (Kind.OPENING_BALANCE, Kind.INTEREST)


def lines_of(finding: Finding, result: AuditResult) -> dict[DroppedLine, str]:
    """Name each line of a computed finding. An auditor's own is edited instead, and has none."""
    lines = {}
    for each in result.divisions if finding.kind else ():
        if not (found := each.finding(Kind(finding.kind))):
            continue
        for month in [None] if found.kind in _WHOLE_PERIOD else found.months:
            effect = result.line_effect(each.key, found.kind, month)
            amount = effect.value if effect else None
            line = DroppedLine(found.kind, each.name, each.account, month, amount)
            when = f", {month_name(month)}" if month else ""
            lines[line] = f"{heading_of(each)}{when}{f': {shown(effect)}' if effect else ''}"
    return lines


@transaction.atomic
def drop_line(finding: Finding, line: DroppedLine, *, reason: str, by: User) -> None:
    """Exclude one line from a finding. The line is restored if its amount changes."""
    audit = finding.audit
    run = take_up_as_staff(audit, by).finished_run()
    lines = lines_of(finding, run.result)
    if line not in lines:
        raise Refused("The finding no longer has this line.", field="line")
    if len(lines) == 1:
        raise Refused("This is the finding's only line. Withdraw the finding instead.")
    if not reason.strip():
        raise Refused("State the reason for excluding the line.", field="reason")
    require_known_figures(reason, run.result.workpaper, "reason")
    finding.drops.update_or_create(
        division=audit.filing.upload.utility.divisions.get(name=line.division),
        account=line.account,
        month=line.month,
        defaults={"amount": line.amount, "reason": reason},
    )
    follow_findings(run, f"{by} excluded a line from “{finding.title}”")
    details = {"line": lines[line], "reason": reason}
    record(audit.docket, by, "finding.line_dropped", "Excluded a line from a finding", **details)
    update_queues(audit)


@transaction.atomic
def restore_line(drop: Drop, *, by: User) -> None:
    """Restore an excluded line to its finding, and recalculate the balances."""
    finding, audit = drop.finding, drop.finding.audit
    run = take_up_as_staff(audit, by).finished_run()
    if not finding.drops.filter(pk=drop.pk).delete()[0]:
        raise Refused("This line has already been restored.")
    follow_findings(run, f"{by} restored a line of “{finding.title}”")
    record(audit.docket, by, "finding.line_restored", "Restored a line of a finding")
    update_queues(audit)
