"""The acts that record a panel's votes and opinions."""

from collections.abc import Mapping
from datetime import date

from django.core.exceptions import PermissionDenied
from django.db import transaction

from accounts.history import record
from accounts.models import Role, User
from accounts.roles import require
from common.refusals import Refused
from common.wording import long_date
from dockets.state import refresh_docket
from orders.drafts import take_up
from orders.kinds import kind_of
from orders.models import Matter, Seat, Vote
from orders.rulings import require_rulings
from orders.tally import Tally


@transaction.atomic
def cast_vote(
    matter: Matter, *, choice: Vote.Choice, opinion: str = "", version: int | None = None, by: User
) -> Vote:
    """Record a commissioner's vote. `version` is the version of the draft that they read."""
    commission = matter.docket.commission
    require(by, commission, Role.COMMISSIONER)
    take_up(matter)
    tally, seat = _seat_of(matter, by)
    if tally.vote_of(seat):
        raise Refused("Your vote has already been recorded.")
    if tally.complete:
        raise Refused(f"{tally.outcome.value}, so the vote is closed.")
    if choice == Vote.Choice.ABSENT:
        raise Refused("Only the clerk can record an absence.", field="choice")
    if choice != Vote.Choice.RECUSE:
        _require_ready(matter, tally, version)
    if choice == Vote.Choice.DISSENT and not opinion:
        raise Refused("State the reason for your dissent.", field="opinion")

    vote = seat.votes.create(
        draft=matter.draft, choice=choice, opinion=opinion, cast_on=commission.today()
    )
    _record(matter, vote, by)
    _follow_vote(matter, was_adopted=False)
    return vote


@transaction.atomic
def record_votes(
    matter: Matter,
    choices: Mapping[int, Vote.Choice],
    *,
    taken_on: date,
    version: int | None = None,
    by: User,
) -> None:
    """Record a roll-call vote, by seat. The clerk may correct it until the order issues."""
    commission = matter.docket.commission
    require(by, commission, Role.CLERK)
    take_up(matter)
    if not (tally := Tally.of(matter)):
        raise Refused("Assign a panel first.")
    _require_ready(matter, tally, version)
    drafted_on = commission.profile.day_of(matter.draft.saved_at)
    earliest = max(tally.panel.conference.held_on, drafted_on)
    if not earliest <= taken_on <= commission.today():
        raise Refused(
            f"The date of the vote must be between {long_date(earliest)} and today.",
            field="taken_on",
        )
    if not choices.keys() <= {seat.pk for seat in tally.seats}:
        raise Refused("The panel has changed. Record the votes of the current panel.")
    for seat, earlier in tally.lines:
        if (choice := choices.get(seat.pk)) is None or (earlier and earlier.choice == choice):
            continue
        if seat not in tally.open_to_clerk:
            raise Refused(f"You cannot change the vote recorded for {seat}.")
        vote = seat.votes.create(draft=matter.draft, choice=choice, cast_on=taken_on, aloud=True)
        _record(matter, vote, by)
    _follow_vote(matter, was_adopted=tally.adopted)


@transaction.atomic
def add_opinion(matter: Matter, *, opinion: str, by: User) -> None:
    """Add or revise a commissioner's opinion, which is allowed until the order issues."""
    require(by, matter.docket.commission, Role.COMMISSIONER)
    take_up(matter)
    tally, seat = _seat_of(matter, by)
    if not (vote := tally.vote_of(seat)) or vote.choice == Vote.Choice.ABSENT:
        raise Refused("You must vote on this draft before you can add an opinion.")
    seat.votes.create(draft=matter.draft, choice=vote.choice, opinion=opinion, cast_on=vote.cast_on)
    record(matter.docket, by, "opinion.written", f"{seat} wrote an opinion", opinion=opinion)


def _seat_of(matter: Matter, commissioner: User) -> tuple[Tally, Seat]:
    if tally := Tally.of(matter):
        for seat in tally.seats:
            if seat.commissioner_id == commissioner.pk:
                return tally, seat
    raise PermissionDenied("You are not on the panel for this matter.")


def _require_ready(matter: Matter, tally: Tally, version: int | None) -> None:
    held_on = tally.panel.conference.held_on
    if matter.docket.commission.today() < held_on:
        raise Refused(f"Voting opens at the conference on {long_date(held_on)}.")
    if version not in (None, matter.draft.version):
        raise Refused(
            "The draft has changed since you opened it. Review the current version before voting."
        )
    if not matter.draft.words.paragraphs:
        raise Refused("The draft has no ordering paragraph.")
    kind = kind_of(matter)
    kind.require_current()
    if obstacle := kind.obstacle:
        raise Refused(f"Staff must revise this draft first. {obstacle}")
    require_rulings(kind, to_issue=False)


def _record(matter: Matter, vote: Vote, by: User) -> None:
    manner = ", by roll call" if vote.aloud else ""
    summary = f"{vote.seat} on version {vote.draft.version}: {vote.choice}{manner}"
    record(matter.docket, by, "vote.cast", summary, opinion=vote.opinion, on=vote.cast_on)


def _follow_vote(matter: Matter, *, was_adopted: bool) -> None:
    tally = Tally.of(matter)
    if tally and tally.adopted and not was_adopted:
        kind_of(matter).on_adoption(tally.completed_on)
    refresh_docket(matter.docket)
