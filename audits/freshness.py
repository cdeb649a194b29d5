"""Finding a commission's stale audits, and recalculating those that are not yet reported."""

from django.db import transaction
from django.db.models import QuerySet

from accounts.history import record
from accounts.models import Commission
from audits.inputs import UNREADABLE_REGISTER
from audits.models import Audit
from audits.progress import Progress, Stage
from audits.recalculation import queue_recalculation
from audits.staleness import current_inputs, named
from common.jobs.attempts import Attempt
from common.jobs.queue import job
from dockets.entries import lock
from dockets.models import Docket
from dockets.state import refresh_docket
from filings.aca.fitting import misfit
from ratemaking.aca.audit import audit as calculate
from ratemaking.errors import CannotCalculate


def watch_audits(commission: Commission) -> None:
    """Have the commission's undecided audits compared with the record, once this act commits."""
    if _undecided(commission.pk).exists():
        refresh_audits.enqueue(commission.pk)


@job()
def refresh_audits(attempt: Attempt, commission_id: int) -> None:
    """Compare each undecided audit with the record, and recalculate those that are stale."""
    attempt.absorb_repeats()
    # One docket is locked at a time. Doing any of this twice changes nothing.
    for audit in _undecided(commission_id).select_related("docket__commission"):
        with transaction.atomic():
            lock(audit.docket)
            audit.refresh_from_db()
            _refresh(Progress(audit))


def _undecided(commission_id: int) -> QuerySet[Audit]:
    audits = Audit.objects.filter(docket__commission=commission_id)
    return audits.filter(docket__status=Docket.Status.OPEN).order_by("pk")


def _refresh(progress: Progress) -> None:
    audit, stage = progress.audit, progress.stage
    if stage is Stage.REPORTED:
        refresh_docket(audit.docket)
    elif stage is Stage.STOPPED:
        if _can_now_run(audit):
            _rerun(audit, "The missing information was provided")
    elif stage is not Stage.RECALCULATING and progress.changes:
        _rerun(audit, f"A change in {named(progress.changes)}")


def _rerun(audit: Audit, occasion: str) -> None:
    record(audit.docket, None, "audit.rerun", "Started a new recalculation after an input changed")
    queue_recalculation(audit, occasion)


def _can_now_run(audit: Audit) -> bool:
    """Tell whether a stopped audit now has what it needs. A bad register must be replaced."""
    job = audit.job
    if not (job and job.stopped) or job.message.startswith(UNREADABLE_REGISTER):
        return False
    if not (now := current_inputs(audit.pk)) or misfit(audit.filing.upload):
        return False
    try:
        calculate(now[0])
    except CannotCalculate:
        return False
    return True
