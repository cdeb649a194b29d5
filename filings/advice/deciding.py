"""The disposition of a letter: by staff, by order, by deemed approval or by withdrawal."""

from datetime import date

from django.db import transaction

from accounts.history import record
from accounts.models import Role, User
from accounts.roles import AUDIT_STAFF, require, require_filer
from common.refusals import Refused
from common.wording import long_date
from dockets.models import Deadline, Entry
from dockets.queues import set_task
from dockets.state import refresh_docket
from filings.advice import hooks
from filings.advice.checks import losses_of, refuse_losses
from filings.advice.models import Letter
from filings.advice.papers import enter_letter, enter_party_paper
from filings.advice.progress import publish, task_key, warn_overtaken
from filings.advice.protests import timely_protest_waits
from filings.advice.states import take_for_decision, take_open
from tariffs.amending import settle
from tariffs.models import Revision


def usual_effective_day(letter: Letter) -> date:
    """Return the effective date that an approval has unless another date is chosen."""
    if letter.ordered_by or letter.waiver:
        return min(letter.requested_on, letter.effective_on or date.max)
    return letter.effective_on or max(letter.requested_on, letter.utility.commission.today())


@transaction.atomic
def approve_letter(
    letter: Letter,
    *,
    effective_on: date | None = None,
    remarks: str = "",
    accept_losses: bool = False,
    by: User,
) -> Entry:
    """Approve a letter, set its sheets' effective date and serve a disposition letter.

    Approving a date within the notice period grants the waiver that the letter requests.
    """
    signer = require(by, letter.utility.commission, *AUDIT_STAFF)
    _take_for_staff(letter)
    if timely_protest_waits(letter):
        raise Refused(
            "A timely protest is awaiting review. The clerk must accept or reject it before the "
            "letter can be approved."
        )
    hooks.letter_approving(letter)
    day = effective_on or usual_effective_day(letter)
    assert letter.earliest_on
    earliest = letter.earliest_on
    if letter.waiver or letter.ordered_by:
        earliest = min(earliest, letter.requested_on)
    if day < earliest:
        words = (
            "That date does not give the required notice. The earliest date allowed is "
            f"{long_date(earliest)}."
        )
        raise Refused(words, field="effective_on")
    today = letter.utility.commission.today()
    if day < min(today, letter.effective_on or today) and not (letter.waiver or letter.ordered_by):
        raise Refused(
            f"The sheets were not in effect on {long_date(day)}, and {letter} does not request a "
            "waiver. They cannot be approved retroactively.",
            field="effective_on",
        )
    if not accept_losses and day != letter.effective_on:
        refuse_losses(losses_of(letter, day))
    sheets = _approve(letter, day)
    entry = enter_letter(letter, "approved", signer, remarks=remarks, sheets=sheets)
    _close(letter, entry, by)
    return entry


@transaction.atomic
def reject_letter(letter: Letter, *, reason: str, by: User) -> Entry:
    """Reject a letter and serve a disposition letter.

    If its sheets were in effect pending disposition, the earlier sheets are reinstated today.
    """
    signer = require(by, letter.utility.commission, *AUDIT_STAFF)
    _take_for_staff(letter)
    if not reason:
        raise Refused("Give the reason for the rejection.", field="reason")
    sheets = _void(letter, Letter.State.REJECTED)
    entry = enter_letter(letter, "rejected", signer, remarks=reason, sheets=sheets)
    _close(letter, entry, by)
    return entry


@transaction.atomic
def withdraw_letter(letter: Letter, *, reason: str, by: User) -> Entry:
    """Withdraw a letter, reinstate any sheets that it replaced, and serve a notice."""
    require_filer(by, letter.utility)
    take_open(letter)
    _void(letter, Letter.State.WITHDRAWN)
    title, name = f"Withdrawal of {letter}", letter.utility.name
    preamble = f"{name} withdraws {letter} for the following reason:"
    entry = enter_party_paper(
        letter, Entry.Kind.NOTICE, title, filed_by=name, preamble=preamble, text=reason, by=by
    )
    _close(letter, entry, by)
    return entry


@transaction.atomic
def refer_letter(letter: Letter, *, reason: str, by: User) -> Entry:
    """Refer a letter to the commission, after which staff can no longer decide it."""
    signer = require(by, letter.utility.commission, *AUDIT_STAFF)
    _take_for_staff(letter)
    hold_sheets(letter)
    entry = enter_letter(letter, "referred", signer, remarks=reason)
    record(letter.docket, by, "letter.referred", f"Referred {letter}")
    send_to_commission(letter)
    publish(letter)
    return entry


def send_to_commission(letter: Letter) -> None:
    """Mark a letter as referred, and put it on an agenda or in the clerk's queue."""
    letter.referred_on = _day_of_act(letter)
    letter.save()
    if not hooks.letter_referred(letter):  # Nothing puts it on an agenda here.
        title, url = f"Record the decision on {letter}", letter.get_absolute_url()
        set_task(task_key(letter, "decision"), letter.docket, title, url, [Role.CLERK])


@transaction.atomic
def decide_by_order(
    letter: Letter,
    *,
    approved: bool,
    citation: str,
    entry: Entry | None = None,
    effective_on: date | None = None,
    by: User | None,
) -> None:
    """Approve or reject a letter by order. The notice period does not apply.

    The act that issues the order calls this after its own checks. `citation` is printed in each
    sheet's footer, and `entry` is the order itself.
    """
    take_for_decision(letter)
    settle(letter.book, letter.at_stake(), resolution=citation)
    if approved:
        _approve(letter, effective_on or usual_effective_day(letter))
    else:
        _void(letter, Letter.State.REJECTED)
    _close(letter, entry, by)


@transaction.atomic
def record_resolution(
    letter: Letter, *, approved: bool, citation: str, effective_on: date | None, by: User
) -> None:
    """Record a decision on a referred letter that the commission made outside this site."""
    signer = require(by, letter.utility.commission, Role.CLERK)
    take_open(letter)
    if not letter.referred_on:
        raise Refused(f"{letter} has not been referred, so it is subject to disposition by staff.")
    sheets = letter.at_stake().placed().in_filing_order()
    decide_by_order(letter, approved=approved, citation=citation, effective_on=effective_on, by=by)
    letter.disposition = enter_letter(letter, letter.state, signer, order=citation, sheets=sheets)
    letter.save()


def deem_approved(letter: Letter, day: date) -> None:
    """Deem a letter approved because its review period has ended. The caller holds its lock."""
    sheets = _approve(letter, day)
    _close(letter, enter_letter(letter, "deemed", None, sheets=sheets), None)


def hold_sheets(letter: Letter) -> None:
    """Clear the effective date of sheets that are not yet in effect, pending a decision."""
    today = letter.utility.commission.today()
    settle(letter.book, letter.at_stake().filter(effective_on__gt=today), effective_on=None)
    if letter.effective_on and letter.effective_on > today:
        letter.effective_on = None


def _take_for_staff(letter: Letter) -> None:
    take_for_decision(letter)
    if letter.needs_vote:
        raise Refused(f"Only the {letter.utility.commission.names.short} can decide {letter}.")


def _day_of_act(letter: Letter) -> date:
    """Return today, or the filing date if the letter arrived after hours and that is later."""
    return max(letter.utility.commission.today(), letter.amendment.filed_on or date.min)


def _approve(letter: Letter, day: date) -> list[Revision]:
    today, since = letter.utility.commission.today(), letter.effective_on
    if since and since <= today and day > since:
        raise Refused(
            f"The sheets have been in effect since {long_date(since)}. "
            "Approve them as of that date, or reject the letter.",
            field="effective_on",
        )
    undated = letter.at_stake().exclude(effective_on__lte=min(day, today))
    settle(letter.book, undated, effective_on=day)
    sheets = letter.at_stake().placed().in_filing_order()
    letter.at_stake().update(state=Revision.State.APPROVED)
    letter.state, letter.effective_on = Letter.State.APPROVED, day
    return sheets


def _void(letter: Letter, state: Letter.State) -> list[Revision]:
    sheets, today = letter.at_stake().placed().in_filing_order(), letter.utility.commission.today()
    # In one step, so that a sheet which repeats them is conformed once, and for this reason.
    letter.at_stake().filter(effective_on__gt=today).update(effective_on=None)
    settle(letter.book, letter.at_stake(), state=Revision.State(state.value), void_on=today)
    hold_sheets(letter)
    letter.state = state
    return sheets


def _close(letter: Letter, entry: Entry | None, by: User | None) -> None:
    letter.closed_on, letter.disposition = _day_of_act(letter), entry
    record(letter.docket, by, f"letter.{letter.state}", f"{letter} was {letter.state}")
    publish(letter)
    warn_overtaken(letter)
    hooks.letter_closed(letter)


def end_protest_period(deadline: Deadline) -> None:
    """Close a protest period that has expired, by refreshing its docket."""
    refresh_docket(deadline.docket)
