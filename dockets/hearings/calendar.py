"""Hearings as the public calendar and the feeds show them."""

from datetime import date, time, timedelta

from django.db.models import QuerySet

from accounts.models import Commission, User
from common import clock
from dockets.calendars import Day, in_dockets_of
from dockets.hearings.models import Hearing


def hearings_since(commission: Commission, day: date) -> QuerySet[Hearing]:
    """Select the hearings of `day` and later, soonest first, with those that were canceled."""
    start = clock.instant_at(day, time(0), commission.profile.days.time_zone)
    hearings = Hearing.objects.filter(docket__commission=commission, starts_at__gte=start)
    return hearings.select_related("docket__commission", "docket__utility")


def upcoming_hearings(commission: Commission) -> QuerySet[Hearing]:
    """Select the hearings that are still to be held, today's included, soonest first."""
    return hearings_since(commission, commission.today()).filter(cancelled=False)


def hearings_of(user: User) -> QuerySet[Hearing]:
    """Select the hearings in the dockets that a person's own calendar covers."""
    recent = Hearing.objects.filter(starts_at__gte=clock.now() - timedelta(days=1))
    return recent.filter(in_dockets_of(user)).select_related("docket__commission")


def hearing_as_day(hearing: Hearing) -> Day:
    """Describe a hearing as an event in a calendar feed."""
    docket = hearing.docket
    return Day(
        key=f"hearing-{hearing.pk}",
        on=hearing.held_on,
        starts=hearing.starts_at,
        place=hearing.place or hearing.link,
        title=f"{'Canceled: ' * hearing.cancelled}{docket.number}: {hearing.title}",
        description="\n".join(filter(None, (docket.caption, hearing.when, hearing.link))),
        path=hearing.get_absolute_url(),
        cancelled=hearing.cancelled,
    )
