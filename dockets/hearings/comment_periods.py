"""The dockets that are open for public comment, and until when."""

from dataclasses import dataclass
from datetime import date

from accounts.models import Commission
from common.hooks import Hook
from dockets.models import Deadline, Docket


@dataclass(frozen=True)
class CommentPeriod:
    docket: Docket
    # The last day on which a comment is timely.
    closes_on: date
    # What the public may send: `Comments` or `Protests`.
    kind: str
    # The page from which to send one.
    url: str


# The periods that a higher package keeps, such as the time to protest an advice letter.
other_periods: Hook[[Commission], list[CommentPeriod]] = Hook()


def open_for_comment(commission: Commission) -> list[CommentPeriod]:
    """List the comment and protest periods that are running, the soonest to close first."""
    closings = Deadline.objects.filter(
        docket__commission=commission,
        docket__status=Docket.Status.OPEN,
        milestone__closes_comment=True,
        due__gte=commission.today(),
        met_on=None,
        withdrawn=False,
    ).select_related("docket__commission", "docket__utility")
    periods = [
        CommentPeriod(each.docket, each.due, "Comments", each.docket.url("comment"))
        for each in closings
    ]
    periods += (period for found in other_periods(commission) for period in found)
    return sorted(periods, key=lambda period: (period.closes_on, period.docket.pk))
