"""The conferences that a commission's home page announces."""

from accounts.models import Commission
from dockets.overview import Meeting


def coming_conferences(commission: Commission, most: int) -> list[Meeting]:
    """List the next conferences, today's included."""
    coming = commission.conferences.filter(held_on__gte=commission.today(), cancelled=False)
    title = f"{commission.names.short} conference"
    return [
        Meeting(title, each.held_on, each.starts_at, each.when_and_where, each.get_absolute_url())
        for each in coming[:most]
    ]
