"""Bringing a matter before a panel, and the panel's vote."""

from collections.abc import Sequence
from datetime import date

from django.core.exceptions import PermissionDenied
from django.db import transaction

from accounts.history import record
from accounts.models import Appointment, Role, User
from accounts.roles import require
from audits.models import Report
from common.refusals import Refused
from common.wording import counted, listed, long_date
from dockets.deadlines import meet_deadline
from dockets.entries import lock
from orders.models import Matter, Panel, Vote
from orders.standing import announce
from orders.tally import Tally

_PRECEDENCE = Appointment.Office.values


def open_matter(report: Report) -> None:
    announce(Matter.objects.create(docket=report.audit.docket, report=report))


@transaction.atomic
def assign_panel(
    matter: Matter, *, commissioners: Sequence[User], conference_on: date, by: User
) -> Panel:
    """Set the matter for a conference. Doing so again sets aside a vote that has not carried."""
    docket = matter.docket
    commission, rules = docket.commission, docket.commission.profile.panel
    require(by, commission, Role.CLERK)
    lock(docket)
    if (earlier := matter.current_panel()) and Tally(earlier).adopted:
        raise Refused("The panel has decided this matter.")
    if conference_on < commission.today():
        raise Refused("Choose today or a later day.", field="conference_on")
    members = commission.appointments.filter(role=Role.COMMISSIONER, user__in=commissioners)
    if len(members) != rules.size:
        raise Refused(f"Choose {counted(rules.size, 'commissioner')}.", field="commissioners")

    conference, _ = commission.conferences.get_or_create(held_on=conference_on)
    panel = matter.panels.create(conference=conference, majority=rules.majority)
    seats = [
        panel.seats.create(
            commissioner=member.user, name=member.user.name, title=member.title_on(conference_on)
        )
        for member in sorted(members, key=lambda member: _PRECEDENCE.index(member.office))
    ]
    summary = f"Set the matter before {listed(seats)} on {long_date(conference_on)}"
    record(docket, by, "panel.assigned", summary)
    announce(matter)
    return panel


@transaction.atomic
def cast_vote(matter: Matter, *, choice: Vote.Choice, opinion: str = "", by: User) -> Vote:
    docket = matter.docket
    require(by, docket.commission, Role.COMMISSIONER)
    lock(docket)
    panel = matter.current_panel()
    if not (panel and (seat := panel.seats.filter(commissioner=by).first())):
        raise PermissionDenied("You are not on the panel for this matter.")
    if hasattr(seat, "vote"):
        raise Refused("Your vote is recorded already.")
    if docket.commission.today() < panel.conference.held_on:
        raise Refused(f"Voting opens at the conference on {long_date(panel.conference.held_on)}.")
    if choice == Vote.Choice.DISSENT and not opinion:
        raise Refused("Give the reason for your dissent.", field="opinion")

    vote = Vote.objects.create(seat=seat, choice=choice, opinion=opinion)
    record(docket, by, "vote.cast", f"{seat} voted to {choice}", opinion=opinion)
    if Tally(panel).adopted:
        meet_deadline(matter.report.audit.filing.deadline)
    announce(matter)
    return vote
