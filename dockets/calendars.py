"""iCalendar feeds of deadlines and hearings."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import UTC, date, datetime, timedelta
from urllib.parse import urlsplit

import icalendar
from django.conf import settings
from django.db.models import Q, QuerySet
from django.http import HttpResponse

from accounts.models import Role, User
from accounts.roles import AUDIT_STAFF, commissions_of, utilities_of
from common import clock
from dockets.models import Deadline, Docket, Entry, Task
from dockets.models.officers import dockets_before
from dockets.models.service import parties_of

# Meetings have no scheduled end time, but calendar programs need one.
_SITTING = timedelta(hours=2)


@dataclass(frozen=True)
class Day:
    """An event, for the whole day unless it `starts`. Its key stays the same when it moves."""

    key: str
    on: date
    title: str
    description: str
    path: str
    starts: datetime | None = None
    place: str = ""
    cancelled: bool = False


def calendar_response(name: str, days: Iterable[Day]) -> HttpResponse:
    """Return the events as an iCalendar feed."""
    calendar, host = icalendar.Calendar(), urlsplit(settings.SITE_URL).hostname
    for field, value in {"prodid": "-//Trueup//EN", "version": "2.0", "x-wr-calname": name}.items():
        calendar.add(field, value)
    for day in days:
        event = icalendar.Event()
        event.add("uid", f"{day.key}@{host}")
        event.add("dtstamp", clock.now())
        start = day.starts.astimezone(UTC) if day.starts else day.on
        event.add("dtstart", start)
        event.add("dtend", start + (_SITTING if day.starts else timedelta(days=1)))
        if day.place:
            event.add("location", day.place)
        if day.cancelled:
            event.add("status", "CANCELLED")
        event.add("summary", day.title)
        event.add("description", day.description)
        event.add("url", settings.SITE_URL + day.path)
        calendar.add_component(event)
    return HttpResponse(calendar.to_ical(), content_type="text/calendar; charset=utf-8")


def in_dockets_of(user: User) -> Q:
    """Select what is in a person's dockets: all of a commission's for its staff, else their own."""
    whole_commission = commissions_of(user, *AUDIT_STAFF, Role.CLERK, Role.COMMISSIONER)
    return (
        Q(docket__commission__in=whole_commission)
        | Q(docket__utility__in=utilities_of(user))
        | Q(docket__in=Entry.objects.filter(entered_by=user).values("docket"))
        | Q(docket__in=parties_of(user).values("docket"))
        | Q(docket__in=dockets_before(user))
    )


def deadlines_of(user: User) -> QuerySet[Deadline]:
    """Select the open deadlines of a person's dockets and tasks."""
    concerned = Deadline.objects.visible_to(user).filter(in_dockets_of(user))
    in_queue = Q(pk__in=Task.objects.waiting_for(user).values("deadline"), withdrawn=False)
    # The dockets may be in several time zones, and it is at least this day in all of them.
    earliest_today = clock.now().date() - timedelta(days=1)
    return (
        Deadline.objects.filter(Q(pk__in=concerned.values("pk")) | in_queue, met_on=None)
        .exclude(docket__status=Docket.Status.CLOSED)
        .without_spent_dates(earliest_today)
        .select_related("docket__commission", "docket__utility")
    )


def as_day(deadline: Deadline) -> Day:
    """Convert a deadline to an all-day calendar event."""
    docket = deadline.docket
    return Day(
        key=f"deadline-{deadline.pk}",
        on=deadline.due,
        title=f"{docket.number}: {deadline.title}",
        description=f"{docket.caption}\n{deadline.counted}",
        path=docket.get_absolute_url(),
    )
