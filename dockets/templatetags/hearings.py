"""Showing a docket's coming hearings on its page."""

from typing import Any

from django import template

from dockets.hearings.models import ScheduleVersion
from dockets.hooks import docket_has
from dockets.models import Docket

register = template.Library()


@register.inclusion_tag("dockets/hearings/coming.html")
def coming_hearings(docket: Docket) -> dict[str, Any]:
    # Setting a hearing always adds to the schedule's history, for which the page has probed.
    scheduled = (
        docket.hearings.filter(cancelled=False) if docket_has(docket, ScheduleVersion) else ()
    )
    return {"hearings": [each for each in scheduled if not each.is_past]}
