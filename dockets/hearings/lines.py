"""The dates of a procedural schedule as plain values, with their checks and descriptions."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date, time
from itertools import pairwise

from django.core.exceptions import ValidationError
from django.core.validators import URLValidator

from accounts.models import Commission
from common import clock
from common.refusals import Refused
from common.wording import full_stop, long_date
from dockets.hearings.models import Hearing, Milestone
from dockets.models import Docket

DEADLINE, COMMENTS = "deadline", "comments"
MOST_LINES = 60
WEB_ADDRESS = URLValidator(
    ["http", "https"], message="Enter a link that begins with https:// or http://."
)
# What a standard schedule calls each kind of hearing.
_HEARINGS = {
    "hearing": Hearing.Kind.EVIDENTIARY.value,
    "public_hearing": Hearing.Kind.PUBLIC_COMMENT.value,
    "prehearing": Hearing.Kind.PREHEARING.value,
}


@dataclass(frozen=True)
class Line:
    """One date: a deadline, the close of public comment, or a hearing."""

    on: date
    # DEADLINE, COMMENTS, or the kind of a hearing.
    kind: str = DEADLINE
    # A hearing has no title, and is named by its kind.
    title: str = ""
    filing_kind: str = ""
    filer: str = ""
    hour: time | None = None
    place: str = ""
    link: str = ""
    # The id of its deadline or its hearing, once it is on the schedule.
    id: int | None = None

    @classmethod
    def of(cls, row: Milestone | Hearing) -> "Line":
        if isinstance(row, Hearing):
            where = {"place": row.place, "link": row.link}
            return cls(row.held_on, row.kind, hour=row.hour, id=row.pk, **where)
        kind, deadline = COMMENTS if row.closes_comment else DEADLINE, row.deadline
        return cls(deadline.due, kind, deadline.title, row.filing_kind, row.filer, id=deadline.pk)

    @property
    def is_hearing(self) -> bool:
        return self.kind in Hearing.Kind.values

    @property
    def key(self) -> str:
        """Its identifier on the schedule. A new date has none."""
        return f"{'hearing' if self.is_hearing else DEADLINE}{self.id}" if self.id else ""

    @property
    def name(self) -> str:
        return Hearing.Kind(self.kind).label if self.is_hearing else self.title

    @property
    def where(self) -> str:
        online = f"online at {self.link}" if self.link else ""
        return ", and ".join(filter(None, (self.place, online)))

    def when(self, commission: Commission) -> str:
        if self.hour is None:
            return long_date(self.on)
        zone = commission.profile.days.time_zone
        return clock.written_instant(clock.instant_at(self.on, self.hour, zone), zone)

    def when_and_where(self, commission: Commission) -> str:
        return ", ".join(filter(None, (self.when(commission), self.where)))


def in_order(lines: Sequence[Line]) -> tuple[Line, ...]:
    return tuple(sorted(lines, key=lambda line: (line.on, line.hour or time.max)))


def milestones_of(docket: Docket) -> list[Milestone]:
    milestones = Milestone.objects.filter(deadline__docket=docket, deadline__withdrawn=False)
    related = milestones.select_related("deadline", "set_by", "met_by")
    return list(related.order_by("deadline__due", "pk"))


def open_lines(docket: Docket) -> tuple[Line, ...]:
    """List the dates that can still change: those to come, and deadlines that were missed."""
    today = docket.commission.today()
    due = [m for m in milestones_of(docket) if m.deadline.due >= today or not m.deadline.met_on]
    ahead = [each for each in docket.hearings.filter(cancelled=False) if not each.is_past]
    return in_order([*map(Line.of, due), *map(Line.of, ahead)])


def has_schedule(docket: Docket) -> bool:
    """Say whether a schedule has been set. A separately noticed hearing does not count."""
    return docket.deadlines.filter(milestone__isnull=False).exists()


def standard_lines(docket: Docket) -> list[Line]:
    """Count the case type's standard schedule from the day on which the docket opened."""
    calendar, rules = docket.commission.profile.calendar, docket.case_rules
    noticed = set(docket.hearings.filter(cancelled=False).values_list("kind", flat=True))
    lines = []
    for step in rules.schedule if rules else ():
        on = calendar.count(step.period, docket.opened_on).due
        if step.kind not in _HEARINGS:
            filer = step.due_from if step.due_from in Milestone.Filer.values else ""
            lines.append(Line(on, step.kind, step.title, step.met_by, filer))
        elif _HEARINGS[step.kind] not in noticed:
            lines.append(Line(on, _HEARINGS[step.kind]))
    return lines


def faults_of(line: Line, commission: Commission) -> Iterator[tuple[str, str]]:
    """List each invalid field of a date, with its error message."""
    if not line.is_hearing:
        if not line.title:
            yield "title", f"Enter a description of what is due on {long_date(line.on)}."
        if line.filing_kind and not commission.profile.filing_type(line.filing_kind):
            yield "filing_kind", f"There is no filing type “{line.filing_kind}”."
        if line.hour is not None or line.where:
            yield "hour", f"Only a hearing has a time and a place, and “{line.title}” is not one."
        return
    if line.hour is None:
        yield "hour", f"Enter the time at which the {line.name.lower()} begins."
    if not line.where:
        yield "place", f"Enter a place or a link for the {line.name.lower()}."
    if line.link:
        try:
            WEB_ADDRESS(line.link)
        except ValidationError as error:
            yield "link", error.messages[0]


def check_lines(docket: Docket, before: Sequence[Line], lines: Sequence[Line]) -> None:
    """Refuse a schedule that is incomplete, changes nothing, or revises one that has changed."""
    if set(before) != set(open_lines(docket)):
        raise Refused(
            "The schedule has changed since these dates were chosen. Review the dates and save "
            "them again."
        )
    if len(lines) > MOST_LINES:
        raise Refused(f"A schedule may have at most {MOST_LINES} dates that are still to come.")
    keys = [line.key for line in lines if line.key]
    if len(keys) != len(set(keys) & {line.key for line in before}):
        raise Refused("A date is listed twice, or is not one of this schedule's open dates.")
    for line in lines:
        for _, fault in faults_of(line, docket.commission):
            raise Refused(fault)
    if sum(line.kind == COMMENTS for line in lines) > 1:
        raise Refused("Public comment can close on only one date.")
    if in_order(lines) == in_order(before):
        raise Refused("Change at least one date." if before else "Enter at least one date.")


def warnings_on(commission: Commission, before: Sequence[Line], lines: Sequence[Line]) -> list[str]:
    """Point out each new date that is past, falls on a closed day, or is out of order.

    `lines` are in their previous order, and so leave out any date that was just added.
    """
    kept = {(line.key, line.on) for line in before}
    moved = [line for line in lines if (line.key, line.on) not in kept]
    warnings = [each for line in moved if (each := _on_the_day(commission, line))]
    warnings += (
        f"“{later.name}” ({long_date(later.on)}) would come before “{earlier.name}” "
        f"({long_date(earlier.on)})."
        for earlier, later in pairwise(lines)
        if later.on < earlier.on and (earlier in moved or later in moved)
    )
    return warnings


def _on_the_day(commission: Commission, line: Line) -> str:
    said = f"“{line.name}” is set for {line.on:%A}, {long_date(line.on)}"
    if line.on < commission.today():
        return f"{said}, which has passed."
    if closure := commission.profile.days.closures(line.on.year).get(line.on):
        return f"{said}, when the office is closed ({closure.name})."
    is_open = commission.profile.calendar.is_business_day(line.on)
    return "" if is_open else f"{said}, which is not a business day."


def changes_between(
    commission: Commission, before: Sequence[Line], lines: Sequence[Line]
) -> list[str]:
    """Describe each date that is set, moved, amended or removed, in a sentence of its own."""
    earlier, changes = {line.key: line for line in before}, []
    for line in in_order(lines):
        was, now = earlier.pop(line.key, None), line.when_and_where(commission)
        if not was:
            changes.append(f"{line.name}: set for {now}")
        elif (was.on, was.hour, was.where) != (line.on, line.hour, line.where):
            told = Line.when if was.where == line.where else Line.when_and_where
            moved = f"moved from {told(was, commission)} to {told(line, commission)}"
            changes.append(f"{line.name}: {moved}")
        elif was.name != line.name and replace(was, title=line.title, kind=line.kind) == line:
            changes.append(f"{line.name}: renamed from “{was.name}”")
        elif was != line:
            changes.append(f"{line.name}: the filing that is due is changed")
    for was in earlier.values():
        fate = "canceled" if was.is_hearing else "removed from the schedule"
        changes.append(f"{was.name} of {long_date(was.on)}: {fate}")
    return list(map(full_stop, changes))
