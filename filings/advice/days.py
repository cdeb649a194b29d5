"""The daily processing of letters: lapsed suspensions, deemed approval and effective dates."""

from datetime import date

from django.db import transaction
from django.db.models import Q

from accounts.models import Commission
from filings.advice.checks import losses_of
from filings.advice.deciding import deem_approved
from filings.advice.models import Letter
from filings.advice.progress import publish
from filings.advice.protests import timely_protest_waits
from filings.advice.states import lock_letter
from filings.advice.suspending import lift_suspension
from filings.advice.timings import deemed_on
from tariffs.amending import conform_books


def advance_letters(commission: Commission) -> None:
    """Apply to each letter whatever has come due by today.

    Running it twice in a day, or after missed days, produces the same record.
    """
    today, states = commission.today(), Letter.State
    waiting = Q(state__in=(states.PENDING, states.SUSPENDED))
    coming = Q(state=states.APPROVED, took_effect=False, effective_on__lte=today)
    for letter in Letter.objects.filter(waiting | coming, utility__commission=commission).reverse():
        with transaction.atomic():
            lock_letter(letter)
            _advance(letter, today)
    conform_books(commission)


def _advance(letter: Letter, today: date) -> None:
    if letter.state == Letter.State.SUPPLEMENTED:
        return
    if letter.state == Letter.State.SUSPENDED and (letter.suspended_until or today) < today:
        lift_suspension(letter)
    if (due := deemed_on(letter)) and due <= today:
        # Approval dates from the due date even if the site was down, unless the letter was held.
        day = _effective_day(letter, today if letter.was_held else due)
        # A letter that would undo another's change is left for staff to review.
        if not (timely_protest_waits(letter) or losses_of(letter, day)):
            deem_approved(letter, day)
            return
    if letter.is_open and letter.review_deadline and letter.review_deadline.due <= today:
        letter.was_held = letter.was_held or not due or due <= today
    publish(letter)


def _effective_day(letter: Letter, approved_on: date) -> date:
    if letter.ordered_by and not letter.drafted_by_id:
        return letter.requested_on
    assert letter.earliest_on
    return letter.effective_on or max(letter.requested_on, letter.earliest_on, approved_on)
