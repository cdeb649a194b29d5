"""Scheduling conferences, and ordering their agendas."""

from datetime import date, time

from django.db import transaction

from accounts.history import record
from accounts.models import Commission, Role, User
from accounts.roles import require
from common.record.counters import locked_counter
from common.refusals import Refused
from common.wording import long_date
from dockets.entries import lock
from dockets.state import refresh_docket
from orders.agendas import panels_at
from orders.lateness import warn_of_late_hearings
from orders.models import Conference, Matter, Panel, Vote
from orders.panels import take_off_agenda


@transaction.atomic
def schedule_conference(
    commission: Commission,
    *,
    held_on: date,
    starts_at: time | None = None,
    place: str = "",
    by: User,
) -> Conference:
    """Put a conference on the commission's public calendar."""
    hold_calendar(commission, by)
    _require_free(commission, held_on)
    conference = commission.conferences.create(held_on=held_on, starts_at=starts_at, place=place)
    summary = f"Scheduled a conference for {conference.when_and_where}"
    record(commission, by, "conference.scheduled", summary)
    warn_of_late_hearings(commission)
    return conference


@transaction.atomic
def reschedule_conference(
    conference: Conference, *, held_on: date, starts_at: time | None, place: str, by: User
) -> None:
    """Change a conference's date, time or place. Its date cannot change once it has been held."""
    commission = conference.commission
    hold_calendar(commission, by)
    matters = _locked_matters(conference)
    was = conference.held_on
    if held_on != was:
        _require_not_begun(conference)
        _require_free(commission, held_on)
    conference.held_on, conference.starts_at, conference.place = held_on, starts_at, place
    conference.save()
    summary = f"Rescheduled the conference of {long_date(was)} for {conference.when_and_where}"
    record(commission, by, "conference.moved", summary)
    for matter in matters:
        refresh_docket(matter.docket)
    warn_of_late_hearings(commission)


@transaction.atomic
def cancel_conference(conference: Conference, *, by: User) -> None:
    """Cancel a conference, and return its matters to the clerk to be set for another."""
    hold_calendar(conference.commission, by)
    matters = _locked_matters(conference)
    _require_not_begun(conference)
    for matter in matters:
        take_off_agenda(matter, by=by)
    conference.cancelled = True
    conference.save()
    summary = f"Canceled the conference of {long_date(conference.held_on)}"
    record(conference.commission, by, "conference.cancelled", summary)
    warn_of_late_hearings(conference.commission)


@transaction.atomic
def move_up(conference: Conference, matter: Matter, *, by: User) -> None:
    """Move a matter up one place on the agenda."""
    hold_calendar(conference.commission, by)
    panels = panels_at(conference)
    place = next((n for n, panel in enumerate(panels) if panel.matter_id == matter.pk), 0)
    if place:
        panels.insert(place - 1, panels.pop(place))
        for position, panel in enumerate(panels, start=1):
            panel.position = position
        Panel.objects.bulk_update(panels, ["position"])


def hold_calendar(commission: Commission, by: User) -> None:
    """Check that the user is the clerk, and lock the commission's calendar."""
    require(by, commission, Role.CLERK)
    locked_counter(f"conferences:{commission.slug}")


def _locked_matters(conference: Conference) -> list[Matter]:
    conference.refresh_from_db()
    if conference.cancelled:
        raise Refused("This conference was canceled.")
    matters = list(Matter.objects.pending().filter(panel__conference=conference))
    for matter in matters:
        lock(matter.docket)
    return matters


def _require_free(commission: Commission, day: date) -> None:
    if day < commission.today():
        raise Refused("Choose today or a later date.", field="held_on")
    if commission.conferences.filter(held_on=day, cancelled=False).exists():
        raise Refused(f"A conference is already scheduled for {long_date(day)}.", field="held_on")


def _require_not_begun(conference: Conference) -> None:
    votes = Vote.objects.filter(seat__panel__conference=conference)
    if votes.exclude(choice=Vote.Choice.RECUSE).exists() or conference.minutes:
        raise Refused(
            "This conference has already been held. Set its open matters for another conference."
        )
