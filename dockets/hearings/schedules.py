"""Setting and revising a procedural schedule, and setting, moving or canceling a hearing."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date, time

from accounts.history import record
from accounts.models import Appointment, Role, User
from accounts.roles import require
from common import clock
from common.pdf.unlocked import atomic_with_papers
from common.refusals import Refused
from common.wording import full_stop, long_date, with_article
from dockets.deadlines import set_date
from dockets.door import require_open
from dockets.entries import lock
from dockets.hearings.lines import (
    COMMENTS,
    Line,
    changes_between,
    check_lines,
    faults_of,
    has_schedule,
    in_order,
    open_lines,
)
from dockets.hearings.models import Hearing, Milestone
from dockets.hearings.notices import give_notice
from dockets.hearings.officers import require_keeper
from dockets.models import Docket, Entry
from dockets.motions import RULING_KINDS
from dockets.state import refresh_docket


@atomic_with_papers
def enter_schedule(
    docket: Docket,
    *,
    lines: Sequence[Line],
    before: Sequence[Line] | None = None,
    under: Entry | None = None,
    by: User,
) -> None:
    """Enter, as the clerk, the schedule that a ruling or an order in the docket has set.

    A first schedule needs no ruling, and is then served as a notice. `before` is the schedule
    from which the clerk began, if that was read earlier.
    """
    commission = docket.commission
    clerk = require(by, commission, Role.CLERK)
    lock(docket)
    require_open(docket)
    before = open_lines(docket) if before is None else before
    check_lines(docket, before, lines)
    if not under:
        if has_schedule(docket):
            raise Refused("A schedule is revised by a ruling. Choose the ruling.", field="under")
        words = ["The following procedural schedule is set in this docket."]
        rows = [(line.name, line.when_and_where(commission)) for line in in_order(lines)]
        under = give_notice(docket, "Notice of procedural schedule", words, clerk, rows=rows)
    elif under.docket_id != docket.pk or under.kind not in RULING_KINDS or under.struck:
        raise Refused("Choose a ruling or an order in this docket.", field="under")
    apply_schedule(docket, before, lines, entry=under, by=by)


def apply_schedule(
    docket: Docket, before: Sequence[Line], lines: Sequence[Line], *, entry: Entry, by: User
) -> list[Hearing | Milestone]:
    """Replace the dates in `before` with `lines`, for an act that has the authority and the lock.

    `entry` is the ruling, order or notice. The rows that were set or changed are returned.
    """
    kept = {line.key for line in lines}
    for gone in (line for line in before if line.key not in kept):
        if gone.is_hearing:
            docket.hearings.filter(pk=gone.id or 0).update(cancelled=True, notice=entry)
        else:
            docket.deadlines.filter(pk=gone.id or 0).update(withdrawn=True)
    saved: list[Hearing | Milestone] = [
        _save_hearing(docket, line, entry) if line.is_hearing else _save_date(docket, line, entry)
        for line in in_order(lines)
        if line not in before
    ]
    changes = changes_between(docket.commission, before, lines)
    docket.schedule_versions.create(entry=entry, changes="\n".join(changes))
    summary = f"Entered the dates set by entry {entry.number}"
    record(docket, by, "schedule.set", summary, changes=changes)
    docket.touch()
    refresh_docket(docket)
    return saved


@atomic_with_papers
def schedule_hearing(
    docket: Docket,
    *,
    kind: str,
    on: date,
    hour: time,
    place: str = "",
    link: str = "",
    by: User,
) -> Hearing:
    """Set a hearing, and serve the parties with notice of it."""
    signer = _take_up(docket, by)
    line = Line(on, Hearing.Kind(kind).value, hour=hour, place=place, link=link)
    _require_fit(docket, line)
    name = line.name.lower()
    words = f"{with_article(name).capitalize()} will be held {_on_and_at(docket, line)}"
    notice = give_notice(docket, f"Notice of {name}", [full_stop(words)], signer)
    (hearing,) = apply_schedule(docket, [], [line], entry=notice, by=by)
    assert isinstance(hearing, Hearing)
    return hearing


@atomic_with_papers
def reschedule_hearing(
    hearing: Hearing,
    *,
    on: date,
    hour: time,
    place: str = "",
    link: str = "",
    reason: str = "",
    by: User,
) -> None:
    """Move a hearing to another time or place, and serve the parties with notice of that."""
    docket = hearing.docket
    signer, was = _take_up(docket, by), _as_it_stands(hearing)
    line = replace(was, on=on, hour=hour, place=place, link=link)
    if line == was:
        raise Refused("Change the date, the time, the place or the link.")
    _require_fit(docket, line)
    name = line.name.lower()
    words = (
        f"The {name} that was set for {was.when(docket.commission)} will instead be held "
        f"{_on_and_at(docket, line)}"
    )
    notice = give_notice(
        docket, f"Notice of rescheduled {name}", [full_stop(words), reason], signer
    )
    apply_schedule(docket, [was], [line], entry=notice, by=by)


@atomic_with_papers
def cancel_hearing(hearing: Hearing, *, reason: str, by: User) -> None:
    """Cancel a hearing, and serve the parties with notice of that. Calendars mark it canceled."""
    docket = hearing.docket
    signer, was = _take_up(docket, by), _as_it_stands(hearing)
    name = was.name.lower()
    words = f"The {name} that was set for {was.when(docket.commission)} is canceled."
    notice = give_notice(docket, f"Notice of canceled {name}", [words, reason], signer)
    apply_schedule(docket, [was], [], entry=notice, by=by)


def _take_up(docket: Docket, by: User) -> Appointment:
    signer = require_keeper(by, docket)
    lock(docket)
    require_open(docket)
    return signer


def _as_it_stands(hearing: Hearing) -> Line:
    hearing.refresh_from_db(fields=["kind", "starts_at", "place", "link", "cancelled"])
    if hearing.cancelled:
        raise Refused("This hearing was canceled.")
    return Line.of(hearing)


def _require_fit(docket: Docket, line: Line) -> None:
    if line.on < docket.commission.today():
        raise Refused("Choose today or a later date.", field="on")
    for field, fault in faults_of(line, docket.commission):
        raise Refused(fault, field=field)
    if any(replace(each, id=line.id) == line for each in open_lines(docket)):
        raise Refused(f"This {line.name.lower()} is already set for {long_date(line.on)}.")


def _on_and_at(docket: Docket, line: Line) -> str:
    where = f"at {line.where}" if line.place else line.where
    return f"on {line.on:%A}, {line.when(docket.commission)}, {where}"


def _save_hearing(docket: Docket, line: Line, entry: Entry) -> Hearing:
    assert line.hour is not None
    hearing = docket.hearings.get(pk=line.id) if line.id else Hearing(docket=docket)
    zone = docket.commission.profile.days.time_zone
    hearing.starts_at = clock.instant_at(line.on, line.hour, zone)
    hearing.kind, hearing.place, hearing.link = line.kind, line.place, line.link
    hearing.notice = entry
    hearing.save()
    return hearing


def _save_date(docket: Docket, line: Line, entry: Entry) -> Milestone:
    if line.id:
        milestone = Milestone.objects.get(deadline=line.id)
        deadline = milestone.deadline
        deadline.title, deadline.due = line.title, line.on
        deadline.save(update_fields=["title", "due"])
    else:
        milestone = Milestone(deadline=set_date(docket, line.title, line.on), set_by=entry)
    milestone.filing_kind, milestone.filer = line.filing_kind, line.filer
    milestone.closes_comment = line.kind == COMMENTS
    milestone.save()
    return milestone
