"""Recomputing a pending rate filing when the record that it was checked against has changed."""

from django.db import transaction
from django.db.models import QuerySet

from accounts.history import record
from accounts.models import Commission
from common.jobs.attempts import Attempt
from common.jobs.queue import job
from common.refusals import Refused
from dockets.entries import lock
from dockets.models import Docket
from filings.advice.models import Letter
from filings.advice.states import latest_in
from filings.rates.letters import filing_in
from filings.rates.models import RateFiling
from filings.rates.recomputation import current_checks, differ, queue_recomputation
from ratemaking.errors import CannotCalculate


def is_stale(filing: RateFiling) -> bool:
    """Tell whether a filing's checks would come out otherwise now than they last did."""
    # Read afresh, since the caller's copy of the commission may hold an earlier profile.
    filing = RateFiling.objects.placed().get(pk=filing.pk)
    run, stopped = filing.recomputations.last(), bool(filing.job and filing.job.failed)
    try:
        checks = current_checks(filing)
    except (CannotCalculate, Refused):
        return bool(run) and not stopped
    return differ(run.checks, checks) if run else stopped


def require_current_checks(letter: Letter) -> None:
    """Refuse to decide a letter if the record has changed since its rates were checked."""
    if letter.is_open and (filing := filing_in(letter)) and is_stale(filing):
        raise Refused(
            f"The record has changed since the rates of {letter} were last checked against it. "
            "Review the checks again after they have been recomputed."
        )


def watch_rate_filings(commission: Commission) -> None:
    """Have the commission's pending filings compared with the record, once this act commits."""
    if _pending(commission.pk).exists():
        refresh_rate_filings.enqueue(commission.pk)


@job()
def refresh_rate_filings(attempt: Attempt, commission_id: int) -> None:
    """Queue a recomputation of each pending filing whose checks are out of date."""
    attempt.absorb_repeats()
    # One docket is locked at a time. Doing any of this twice changes nothing.
    dockets = _pending(commission_id).values("letter__amendment__docket")
    for docket in Docket.objects.filter(pk__in=dockets).order_by("pk"):
        with transaction.atomic():
            lock(docket)
            letter = latest_in(docket)
            filing = filing_in(letter) if letter and letter.is_open else None
            if filing and not (filing.job and filing.job.unfinished) and is_stale(filing):
                record(
                    docket, None, "rates.rerun", "Started a recomputation after an input changed"
                )
                queue_recomputation(filing)


def _pending(commission_id: int) -> QuerySet[RateFiling]:
    filed = RateFiling.objects.filter(filed=True, utility__commission=commission_id)
    return filed.filter(letter__amendment__docket__status=Docket.Status.OPEN)
