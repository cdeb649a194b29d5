"""The job that recomputes a filing for staff, and compares it with the sheets as filed."""

from collections.abc import Iterator

from django.db import transaction

from accounts.history import record
from accounts.models import User
from accounts.roles import AUDIT_STAFF, require
from common.jobs.attempts import Attempt
from common.jobs.queue import Stop, job
from common.record.packing import pack
from common.refusals import Refused
from common.wording import counted, listed
from dockets.entries import lock
from dockets.queues import clear_task, set_task
from dockets.state import refresh_docket
from filings.advice.models import Letter
from filings.advice.states import latest_in
from filings.rates import hooks
from filings.rates.checks import against_the_record
from filings.rates.models import RateFiling
from filings.rates.outcomes import Check
from filings.rates.proposals import calculate, rates_computed
from filings.rates.warnings import unit_warnings
from ratemaking.errors import CannotCalculate
from ratemaking.methods.results import Result
from tariffs.books import lock_book
from tariffs.models import Revision


@transaction.atomic
def recompute_again(filing: RateFiling, *, by: User) -> None:
    """Queue a recomputation at staff's request. A change in the record queues one by itself."""
    require(by, filing.utility.commission, *AUDIT_STAFF)
    docket = _letter(filing).docket
    lock(docket)
    filing.refresh_from_db()
    if not (filing.job and filing.job.unfinished):
        record(docket, by, "rates.rerun", "Requested a recomputation of the rates")
        queue_recomputation(filing)


def queue_recomputation(filing: RateFiling) -> None:
    filing.job = recompute.enqueue(str(filing.pk))
    filing.save(update_fields=["job"])


def review_task(filing: RateFiling) -> str:
    return f"rate-filing:{_letter(filing).docket.pk}:review"


def _stopped(reason: str, filing_id: str) -> None:
    _tell_staff(RateFiling.objects.get(pk=filing_id), "The rates could not be recomputed")


@job(on_failure=_stopped)
def recompute(attempt: Attempt, filing_id: str) -> None:
    """Recompute a filed calculation, store its checks, and notify staff of any failure."""
    filing = RateFiling.objects.get(pk=filing_id)
    attempt.progress(20, "Recomputing the rates, and checking them against the record")
    with attempt.finishing():
        docket = _letter(filing).docket
        # A vote may be set aside, and the book's lock comes before any docket's.
        lock_book(_letter(filing).book)
        lock(docket)
        try:
            checks = current_checks(filing)
        except (CannotCalculate, Refused) as error:
            raise Stop(str(error)) from None
        before = filing.recomputations.last()
        failures = filing.recomputations.create(packed_checks=pack(checks)).failures
        record(docket, None, "rates.recomputed", "Recomputed the rates")
        if before and differ(before.checks, checks):
            hooks.checks_changed(_letter(filing))
        clear_task(review_task(filing))
        if failures:
            _tell_staff(filing, f"Review {counted(len(failures), 'failed check')}")


def current_checks(filing: RateFiling) -> list[Check]:
    """Recompute a filed calculation, and check it against its sheets and today's record."""
    result = calculate(filing)
    checks = [*_against_the_sheets(filing, result), *against_the_record(filing, result)]
    return checks + [Check("Units", False, words) for words in unit_warnings(filing, result)]


def differ(earlier: list[Check], later: list[Check]) -> bool:
    """Tell whether any check came out otherwise. One that still passes found the same figure."""

    def outcomes(checks: list[Check]) -> list[tuple[str, bool | None, str]]:
        return [(c.title, c.passed, c.words if c.passed is False else "") for c in checks]

    return outcomes(earlier) != outcomes(later)


def _against_the_sheets(filing: RateFiling, result: Result) -> Iterator[Check]:
    """Compare the recomputed rates with those on the sheets, after any supplement."""
    filed = Revision.objects.filter(amendment__docket=_letter(filing).docket)
    sheets = list((filed.filter(void_on=None) or filed).whole())
    claimed = [rate for sheet in sheets for rate in sheet.rates]
    computed = [rate.row(filing.utility) for rate in rates_computed(filing, result).values()]
    for rate in computed:
        shown = [each for each in claimed if each.key == rate.key]
        wrong = [each for each in shown if (each.value, each.unit) != (rate.value, rate.unit)]
        if shown and not wrong:
            yield Check(str(rate), True, f"The sheets show {rate.written}, as recomputed.")
        else:
            said = f"{wrong[0].written} {wrong[0].per}" if wrong else "no such rate"
            words = f"The sheets show {said}. Recomputed, it is {rate.written} {rate.per}."
            yield Check(str(rate), False, words)
    standing = {rate for sheet in sheets if sheet.based_on for rate in sheet.based_on.rates}
    keys = {rate.key for rate in computed}
    if others := {str(rate) for rate in claimed if rate not in standing and rate.key not in keys}:
        words = (
            f"The sheets also change rates that the method does not set: {listed(sorted(others))}."
        )
        yield Check("Other rates", False, words)


def _tell_staff(filing: RateFiling, words: str) -> None:
    if (letter := latest_in(_letter(filing).docket)) and letter.is_open:
        url, deadline = f"{filing.get_absolute_url()}#checks", letter.review_deadline
        unmet = deadline if deadline and not deadline.met_on else None
        set_task(
            review_task(filing),
            letter.docket,
            f"{words} in {letter}",
            url,
            AUDIT_STAFF,
            deadline=unmet,
        )
        refresh_docket(letter.docket)


def _letter(filing: RateFiling) -> Letter:
    if not (filing.filed and filing.letter):
        raise Refused("This calculation has not been filed.")
    return filing.letter
