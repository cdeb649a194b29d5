"""The protest periods that are still open."""

from accounts.models import Commission
from dockets.hearings.comment_periods import CommentPeriod
from filings.advice.models import Letter


def protest_periods(commission: Commission) -> list[CommentPeriod]:
    """List the protest period of each undecided letter, while it runs."""
    letters = Letter.objects.open().filter(
        utility__commission=commission, protest_deadline__due__gte=commission.today()
    )
    related = ("amendment__docket__commission", "amendment__docket__utility", "utility__commission")
    return [
        CommentPeriod(each.docket, each.protest_deadline.due, "Protests", each.url("protest"))
        for each in letters.select_related("protest_deadline", *related)
        if each.protest_deadline
    ]
