"""The panel seats and unfinished draft orders of a person who is being removed."""

from collections.abc import Iterator
from functools import partial

from django.forms.models import model_to_dict

from accounts.history import record
from accounts.holdings import Holding, keeps_role
from accounts.models import Appointment, Role, User
from dockets.state import refresh_docket
from orders.drafts import take_up
from orders.kinds import kind_of
from orders.models import DRAFTING, Matter, Seat, Vote
from orders.panels import recusals_from
from orders.tally import Tally

_SEATS = (
    "The successor takes each seat, and the other members' votes remain valid. If there is no "
    "successor, or the successor already sits on the panel or is recused, the seat is left vacant. "
    "A panel that is left without a quorum is returned to the clerk."
)
_VOTES = "These votes remain valid, and the seats remain on the record."


def matters_held(appointment: Appointment) -> Iterator[Holding]:
    """List the panel seats and unfinished drafts that a person holds under an appointment."""
    user = appointment.user
    pending = Matter.objects.pending().filter(docket__commission=appointment.commission)
    if appointment.role == Role.COMMISSIONER:
        for matter in pending.filter(panel__seats__commissioner=user):
            if _unvoted_seat(matter, user):
                yield _held("Panel seats", matter, partial(_reseat, matter, user), _SEATS)
            else:
                yield _held("Panels on which the vote is already recorded", matter, None, _VOTES)
    elif appointment.role in DRAFTING and not keeps_role(appointment, *DRAFTING):
        for matter in pending.filter(latest_draft__saved_by=user):
            if not matter.draft.words.paragraphs:
                yield _held("Unfinished draft orders", matter, partial(_pass_draft, matter, user))


def _held(kind: str, matter: Matter, hand_on: partial[None] | None, note: str = "") -> Holding:
    docket = matter.docket
    title = f"{docket}: {docket.caption}"
    return Holding(kind, title, hand_on, docket.get_absolute_url(), note=note)


def _unvoted_seat(matter: Matter, commissioner: User) -> Seat | None:
    waiting = tally.waiting if (tally := Tally.of(matter)) else []
    return next((seat for seat in waiting if seat.commissioner_id == commissioner.pk), None)


def _reseat(matter: Matter, leaving: User, successor: User | None, by: User) -> None:
    """Replace a departing commissioner by copying the panel and its votes. Seats are fixed."""
    take_up(matter)
    if not (old := matter.panel) or not (vacated := _unvoted_seat(matter, leaving)):
        return
    panel = matter.panel = matter.panels.create(
        conference=old.conference, position=old.position, majority=old.majority, quorum=old.quorum
    )
    matter.save()
    for was in old.seats.exclude(pk=vacated.pk):
        seat = panel.seats.create(commissioner=was.commissioner, name=was.name, title=was.title)
        for vote in was.votes.all():
            Vote.objects.create(
                seat=seat, draft=vote.draft, **model_to_dict(vote, exclude=["id", "seat", "draft"])
            )
    summary = f"{vacated} left the panel, and the seat is vacant"
    barred = {*old.seats.values_list("commissioner", flat=True), *recusals_from(matter)}
    if successor and successor.pk not in barred:
        member = matter.docket.commission.appointments.get(user=successor, role=Role.COMMISSIONER)
        title = member.title_on(old.conference.held_on)
        seat = panel.seats.create(commissioner=successor, name=successor.name, title=title)
        summary = f"{seat} replaced {vacated} on the panel"
    record(matter.docket, by, "panel.changed", summary)
    # The vote may have been waiting for the vacant seat alone.
    if (tally := Tally(panel, matter.latest_draft_id)).adopted:
        kind_of(matter).on_adoption(tally.completed_on)
    refresh_docket(matter.docket)


def _pass_draft(matter: Matter, leaving: User, successor: User | None, by: User) -> None:
    """Reassign an unfinished draft by saving it again, since its task follows the last editor."""
    take_up(matter)
    if (draft := matter.draft).saved_by != leaving:
        return
    change = f"Reassigned, unchanged, from {leaving} to {successor or 'the staff'}"
    own = ["id", "matter", "version", "change", "saved_by", "saved_at"]
    matter.latest_draft = matter.drafts.create(
        **model_to_dict(draft, exclude=own),
        version=draft.version + 1,
        change=change,
        saved_by=successor,
    )
    matter.save()
    record(matter.docket, by, "draft.handed_on", change)
    refresh_docket(matter.docket)
