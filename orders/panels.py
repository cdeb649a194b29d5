"""The acts that assign a matter to a panel and remove it from an agenda."""

from collections.abc import Sequence
from datetime import date

from django.db import transaction
from django.db.models import Max

from accounts.history import record
from accounts.models import Appointment, Commission, Role, User
from accounts.roles import holders, require
from audits.models import Report
from common.refusals import Refused
from common.wording import counted, listed, long_date
from dockets.state import refresh_docket
from orders.drafts import drop_matter, start_matter, take_up
from orders.kinds import audit_report
from orders.lateness import warn_of_late_hearings
from orders.models import Matter, Panel, Vote
from orders.tally import Tally

_PRECEDENCE = Appointment.Office.values


def open_matter(report: Report) -> None:
    """Open the matter that brings a filed audit report before the commissioners."""
    start_matter(report.audit.docket, audit_report.AuditReport, audit_report.Terms(), report=report)


def close_matter(report: Report, by: User) -> None:
    """Withdraw the matter of a withdrawn report. The revised report opens another."""
    drop_matter(Matter.objects.get(report=report), by)


def seats_to_fill(commission: Commission) -> int:
    """Count the seats to fill: a full panel, or all in office if fewer, but at least a quorum."""
    rules, in_office = commission.profile.panel, holders(commission, Role.COMMISSIONER).count()
    return max(min(rules.size, in_office), rules.least_present)


@transaction.atomic
def assign_panel(
    matter: Matter, *, commissioners: Sequence[User], conference_on: date, by: User
) -> Panel:
    """Assign a panel and a conference to a matter. Doing so again sets aside a pending vote."""
    docket = matter.docket
    commission, rules = docket.commission, docket.commission.profile.panel
    require(by, commission, Role.CLERK)
    take_up(matter)
    _require_undecided(matter)
    if not matter.draft.words.paragraphs:
        raise Refused("The draft has no ordering paragraph yet. Edit the draft to add one.")
    if conference_on < commission.today():
        raise Refused("Choose today or a later date.", field="conference_on")
    members = commission.appointments.filter(
        role=Role.COMMISSIONER, user__in=commissioners, user__is_active=True
    )
    if len(members) != (size := seats_to_fill(commission)):
        raise Refused(f"Choose {counted(size, 'commissioner')}.", field="commissioners")

    conference, new = commission.conferences.get_or_create(held_on=conference_on, cancelled=False)
    last = conference.panels.aggregate(last=Max("position"))["last"] or 0
    recused = recusals_from(matter)
    panel = matter.panel = matter.panels.create(
        conference=conference,
        position=last + 1,
        majority=rules.majority,
        quorum=rules.least_present,
    )
    matter.save()
    for member in sorted(members, key=lambda member: _PRECEDENCE.index(member.office)):
        seat = panel.seats.create(
            commissioner=member.user, name=member.user.name, title=member.title_on(conference_on)
        )
        if was := recused.get(member.user_id):
            seat.votes.create(
                draft=was.draft, choice=was.choice, opinion=was.opinion, cast_on=was.cast_on
            )
    if len(Tally(panel, matter.latest_draft_id).sitting) < panel.quorum:
        raise Refused(
            "This panel would lack a quorum because of recusals. Choose other commissioners.",
            field="commissioners",
        )
    summary = f"Set the matter before {listed(panel.seats.all())} on {long_date(conference_on)}"
    record(docket, by, "panel.assigned", summary)
    refresh_docket(docket)
    if new:
        warn_of_late_hearings(commission)
    return panel


def recusals_from(matter: Matter) -> dict[int, Vote]:
    """Find each recusal, by commissioner. One from a withdrawn report holds for the revised one."""
    same = matter.docket.matters.exclude(report=None) if matter.report_id else [matter]
    recusals = Vote.objects.filter(seat__panel__matter__in=same, choice=Vote.Choice.RECUSE)
    return {vote.seat.commissioner_id: vote for vote in recusals.select_related("seat")}


@transaction.atomic
def take_off_agenda(matter: Matter, *, by: User) -> None:
    """Remove an undecided matter from its conference's agenda."""
    require(by, matter.docket.commission, Role.CLERK)
    take_up(matter)
    _require_undecided(matter)
    if matter.panel:
        summary = (
            f"Removed the matter from the agenda of {long_date(matter.panel.conference.held_on)}"
        )
        matter.panel = None
        matter.save()
        record(matter.docket, by, "panel.released", summary)
        refresh_docket(matter.docket)


def _require_undecided(matter: Matter) -> None:
    if matter.with_officer:
        raise Refused("This draft is the hearing officer's and does not go before a panel.")
    if (tally := Tally.of(matter)) and tally.adopted:
        raise Refused("The panel has already decided this matter.")
