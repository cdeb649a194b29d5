"""Recording additional audit procedures, and editing the report's scope and opinion."""

from collections.abc import Sequence
from datetime import date

from django.db import transaction

from accounts.history import record
from accounts.models import User
from audits.live_figures import require_known_figures
from audits.models import Audit, HandWork
from audits.progress import take_up_as_staff
from audits.recalculation import follow_findings
from audits.scope import STANDARD_SCOPE
from audits.work import update_queues
from common.record.packing import pack
from common.refusals import EditedMeanwhile, Refused
from dockets.intake import Received
from ratemaking.aca.inputs import Vouching


@transaction.atomic
def record_work(
    audit: Audit,
    *,
    kind: str,
    description: str,
    evidence: str = "",
    files: Sequence[Received] = (),
    supports: Sequence[Vouching] = (),
    done_on: date | None = None,
    by: User,
) -> HandWork:
    """Record an additional procedure. The amounts that it `supports` are no longer untested."""
    progress, today = take_up_as_staff(audit, by), audit.docket.commission.today()
    run, coverage = progress.finished_run(), progress.scope.coverage
    if not (evidence.strip() or files):
        raise Refused("State where the evidence is kept, or attach it.", field="evidence")
    if done_on and done_on > today:
        raise Refused("Enter today's date or an earlier one.", field="done_on")
    require_known_figures(description, run.result.workpaper, "description")
    untested = {
        month for each in (coverage.untested if coverage else []) for month in each.by_month
    }
    if not untested.issuperset(supports):
        raise Refused(
            "One of the amounts has changed or is already supported. Select the amounts again.",
            field="supports",
        )
    same = {"kind": kind, "description": description, "packed_vouchings": pack(supports)}
    if audit.hand_work.filter(**same, is_removed=False).exists():
        raise Refused("This procedure has already been recorded.")

    work = audit.hand_work.create(
        **same, evidence=evidence, done_on=done_on or today, recorded_by=by
    )
    for each in files:
        work.files.create(file=each.file, filename=each.name, media_type=each.media_type)
    follow_findings(run, f"{by} vouched untested amounts")
    record(
        audit.docket, by, "work.recorded", "Recorded an additional audit procedure", work=work.pk
    )
    update_queues(audit)
    return work


@transaction.atomic
def remove_work(work: HandWork, *, by: User) -> None:
    """Remove a procedure from the report. Its evidence is kept, and its amounts become untested."""
    audit = work.audit
    run = take_up_as_staff(audit, by).finished_run()
    work.refresh_from_db()
    if work.is_removed:
        raise Refused("This procedure has already been removed.")
    work.is_removed = True
    work.save(update_fields=["is_removed"])
    follow_findings(run, f"{by} removed an additional procedure")
    record(audit.docket, by, "work.removed", "Removed an additional audit procedure", work=work.pk)
    update_queues(audit)


@transaction.atomic
def reword_scope(audit: Audit, *, scope: str, opinion: str, version: int, by: User) -> None:
    """Save staff's scope and opinion. A blank or unchanged passage uses the standard wording."""
    progress = take_up_as_staff(audit, by)
    run, current = progress.finished_run(), progress.scope
    own = current.own_wording
    if version != own.version:
        raise EditedMeanwhile("The scope or the opinion", own.version)
    for name, text in (("scope", scope), ("opinion", opinion)):
        require_known_figures(text, run.result.workpaper, name)
    own.scope = "" if scope == STANDARD_SCOPE else scope
    own.opinion = "" if opinion == current.standard_opinion else opinion
    own.written_for, own.version = current.basis, version + 1
    own.save()
    words = {"scope": own.scope, "opinion": own.opinion}
    record(audit.docket, by, "opinion.edited", "Edited the draft scope and opinion", **words)
    update_queues(audit)
