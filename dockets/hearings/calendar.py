"""Hearings as the public calendar and the feeds show them."""

from datetime import date, time

from django.db.models import QuerySet

from accounts.models import Commission
from common import clock
from dockets.hearings.models import Hearing


def hearings_since(commission: Commission, day: date) -> QuerySet[Hearing]:
    """Select the hearings of `day` and later, soonest first, with those that were cancelled."""
    start = clock.instant_at(day, time(0), commission.profile.days.time_zone)
    hearings = Hearing.objects.filter(docket__commission=commission, starts_at__gte=start)
    return hearings.select_related("docket__commission", "docket__utility")


def upcoming_hearings(commission: Commission) -> QuerySet[Hearing]:
    """Select the hearings that are still to be held, today's included, soonest first."""
    return hearings_since(commission, commission.today()).filter(cancelled=False)
