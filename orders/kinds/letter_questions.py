"""The questions on which an order on a letter must rule: failed checks and early issuance."""

from collections.abc import Iterator
from hashlib import sha256

from django.contrib.auth.models import AnonymousUser

from common.wording import counted, full_stop, long_date
from filings.advice.models import Letter
from filings.rates.models import RateFiling
from orders.questions import Disposition, Question, Ruling

FOLLOWS = "follows the approved method"


def on_checks(filing: RateFiling | None) -> Iterator[Question]:
    """Yield a question for each check that the filing failed, or one if no checks were run."""
    if not filing:
        return
    short, subject = filing.utility.commission.names.short, "the recomputation of the rates"
    if filing.job and filing.job.unfinished:
        detail = "The rates are being recomputed. Try again when that has finished."
        yield Question("recomputation", subject, detail, {})
        return
    if not _is_checked(filing):
        words = "Staff was unable to recompute the rates or to check them against the record."
        sentences = {Disposition.WAIVED: f"{words} The {short} waives those checks."}
        yield Question("recomputation", subject, words, sentences)
        return
    is_public = RateFiling.objects.visible_to(AnonymousUser()).filter(pk=filing.pk).exists()
    for number, check in enumerate(filing.failed_checks, start=1):
        # A check quotes the filing's figures, and the order is public.
        found = f"The filing failed the check “{check.title}.” {full_stop(check.words)}"
        if not is_public:
            found = "The filing failed a check whose particulars are under seal."
        yield Question(
            f"check-{sha256(f'{check.title} {check.words}'.encode()).hexdigest()[:8]}",
            f"the failed check “{check.title}”" if is_public else f"failed check {number}",
            check.words if is_public else f"{check.title}. {check.words}",
            {
                Disposition.WAIVED: f"{found} The {short} waives this check.",
                Disposition.RESOLVED: (
                    f"{found} The {short} finds that the discrepancy has been resolved."
                ),
            },
        )


def on_protests(letter: Letter, noun: str, reason: str = "") -> Iterator[Question]:
    """Yield the question of issuing before protests close. `reason` makes a presumed ruling."""
    deadline, commission = letter.protest_deadline, letter.utility.commission
    if not (letter.is_open and deadline and commission.today() <= deadline.due):
        return
    day, key = long_date(deadline.due), f"protests-{deadline.due:%Y%m%d}"
    sentence = (
        f"The protest period runs through {day}, and the {commission.names.short} issues this "
        f"{noun} before that period has expired."
    )
    yield Question(
        key,
        f"issuing before protests close on {day}",
        f"Anyone may protest through {day}. No ruling is needed if the {noun.lower()} issues "
        "after that date.",
        {Disposition.EARLY: sentence},
        presumed=Ruling(key, Disposition.EARLY, reason) if reason else None,
        stops_vote=False,
    )


def finding_on_method(filing: RateFiling) -> str:
    """Complete `The Board finds that …`, claiming no more than the checks show."""
    run = filing.recomputations.last()
    if not (run and _is_checked(filing)):
        return "the application has not been checked against the approved method"
    if run.failures:
        return (
            f"the application failed {counted(len(run.failures), 'check')} against the approved "
            "method and the record, as set out below"
        )
    if any(check.passed is None for check in run.checks):
        return f"the application {FOLLOWS}, to the extent that the record permits verification"
    return f"the application {FOLLOWS}"


def _is_checked(filing: RateFiling) -> bool:
    return not (filing.job and filing.job.failed) and filing.recomputations.exists()
