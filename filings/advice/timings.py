"""The status of a letter's deadlines, which is derived from the record."""

from collections.abc import Iterator
from datetime import date, timedelta

from django.db.models import QuerySet

from dockets.business import Timing
from dockets.models import Deadline
from filings.advice.models import Letter, Protest, Reply


def timings_of(letter: Letter) -> Iterator[Timing]:
    """Say which deadlines were met or no longer apply. `letter` is the last of its docket."""
    if letter.review_deadline_id:
        is_withdrawn = letter.state == Letter.State.WITHDRAWN
        met_on = letter.referred_on or (None if is_withdrawn else letter.closed_on)
        yield Timing(letter.review_deadline_id, met_on, is_withdrawn)
    yield from _protest_periods(letter)
    yield from _replies(letter)


def reply_deadline_of(letter: Letter) -> Deadline | None:
    """Find the deadline set by the last protest that has not been stricken."""
    last = _calls_for_reply(letter).filter(entry__struck=False).last()
    return last.reply_deadline if last else None


def deemed_on(letter: Letter) -> date | None:
    """Find the day from which a letter is deemed approved, unless that can no longer happen."""
    if not (letter.is_open and letter.may_be_deemed_approved):
        return None
    timely = Protest.objects.filter(entry__docket=letter.docket, entry__struck=False, late=False)
    if letter.suspended_until or letter.needs_vote or timely.exists():
        return None
    assert letter.review_deadline and letter.protest_deadline and letter.amendment.filed_on
    # A supplement gives staff a review period of its own.
    calendar = letter.utility.commission.profile.calendar
    review = calendar.count(letter.rules.periods.review, letter.amendment.filed_on).due
    return max(review, letter.review_deadline.due, letter.protest_deadline.due + timedelta(days=1))


def _protest_periods(letter: Letter) -> Iterator[Timing]:
    """Yield the protest periods. Protests are optional, so a period is never overdue."""
    until = letter.closed_on or letter.utility.commission.today()
    letters = Letter.objects.filter(amendment__docket=letter.docket)
    for period in Deadline.objects.filter(pk__in=letters.values("protest_deadline")):
        is_over = not letter.is_open or period.pk != letter.protest_deadline_id
        yield Timing(period.pk, period.due if period.due < until else None, is_over)


def _replies(letter: Letter) -> Iterator[Timing]:
    """A reply meets the deadline of the last protest before it."""
    protests = list(_calls_for_reply(letter))
    standing = [each for each in protests if not each.entry.struck]
    replies = Reply.objects.filter(entry__docket=letter.docket, entry__struck=False)
    met: dict[int | None, date] = {}
    for reply in replies.select_related("entry"):
        if answered := [each for each in standing if each.entry.number < reply.entry.number]:
            met.setdefault(answered[-1].reply_deadline_id, reply.entry.filed_on)
    current = standing[-1].reply_deadline_id if standing and letter.is_open else None
    for deadline_id in {each.reply_deadline_id for each in protests}:
        assert deadline_id
        yield Timing(deadline_id, met.get(deadline_id), deadline_id != current)


def _calls_for_reply(letter: Letter) -> QuerySet[Protest]:
    protests = Protest.objects.filter(entry__docket=letter.docket).exclude(reply_deadline=None)
    return protests.select_related("entry", "reply_deadline")
