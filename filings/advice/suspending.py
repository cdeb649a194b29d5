"""Suspending a letter, by staff or by the commission."""

from datetime import date

from django.db import transaction

from accounts.history import record
from accounts.models import Role, User
from accounts.roles import AUDIT_STAFF, require
from common.refusals import Refused
from common.wording import long_date
from dockets.deadlines import move_deadline
from dockets.models import Entry
from filings.advice.deciding import hold_sheets
from filings.advice.models import Letter
from filings.advice.papers import enter_letter
from filings.advice.progress import publish
from filings.advice.states import take_for_decision
from tariffs.models import Revision


def longest_suspension(letter: Letter, *, by_order: bool) -> date:
    """Return the last date through which staff, or an order, may suspend the letter."""
    assert letter.review_deadline
    calendar, periods = letter.utility.commission.profile.calendar, letter.rules.periods
    day = calendar.count(periods.staff_suspension, letter.review_deadline.original_due).due
    return calendar.count(periods.commission_suspension, day).due if by_order else day


def may_suspend(letter: Letter) -> bool:
    """Tell whether staff can still suspend the letter or extend its suspension."""
    return _reviewable_until(letter) < longest_suspension(letter, by_order=False)


@transaction.atomic
def suspend_letter(letter: Letter, *, until: date, reason: str, order: str = "", by: User) -> Entry:
    """Suspend a letter and serve notice of the suspension.

    Staff suspend on their own authority. The clerk records the commission's suspension by citing
    `order`.
    """
    roles = (Role.CLERK,) if order else AUDIT_STAFF
    signer = require(by, letter.utility.commission, *roles)
    _suspend(letter, until, by_order=bool(order))
    entry = enter_letter(letter, "suspended", signer, remarks=reason, order=order)
    _record(letter, reason, entry, by)
    return entry


@transaction.atomic
def suspend_by_order(letter: Letter, *, until: date, entry: Entry, by: User) -> None:
    """Suspend a letter by order. The act that issues the order calls this after its checks."""
    _suspend(letter, until, by_order=True)
    _record(letter, entry.title, entry, by)


def lift_suspension(letter: Letter) -> None:
    """Return a locked letter to pending, because its suspension has lapsed."""
    letter.state = Letter.State.PENDING
    letter.at_stake().update(state=Revision.State.PENDING)
    record(letter.docket, None, "letter.resumed", f"The suspension of {letter} lapsed")


def _suspend(letter: Letter, until: date, *, by_order: bool) -> None:
    take_for_decision(letter)
    after, last = _reviewable_until(letter), longest_suspension(letter, by_order=by_order)
    if after >= last:
        raise Refused(f"The longest suspension allowed runs through {long_date(last)}.")
    if not after < until <= last:
        words = f"Enter a date after {long_date(after)}, and no later than {long_date(last)}."
        raise Refused(words, field="until")
    hold_sheets(letter)
    letter.at_stake().update(state=Revision.State.SUSPENDED)
    letter.state, letter.suspended_until = Letter.State.SUSPENDED, until


def _reviewable_until(letter: Letter) -> date:
    assert letter.review_deadline
    today = letter.utility.commission.today()
    return max(today, letter.review_deadline.due, letter.suspended_until or today)


def _record(letter: Letter, reason: str, entry: Entry, by: User) -> None:
    deadline, until = letter.review_deadline, letter.suspended_until
    assert deadline and until
    if not deadline.met_on:
        move_deadline(deadline, due=until, reason=reason, entry=entry, by=by)
    record(letter.docket, by, "letter.suspended", f"Suspended {letter} through {long_date(until)}")
    publish(letter)
