"""Starting and ending subscriptions."""

from typing import TypedDict

from django.db import transaction

from accounts.models import Commission, Utility
from common.refusals import Refused
from dockets.confirmations import confirmable
from dockets.models import Docket, Subscription
from dockets.search.forms import SearchForm

MOST_SUBSCRIPTIONS = 200


class Followed(TypedDict):
    commission_id: int
    docket_id: int | None
    utility_id: int | None
    search: str


def ask_to_follow(
    commission: Commission, target: Docket | Utility | SearchForm, *, email: str, daily: bool
) -> None:
    """E-mail a link that confirms a subscription to a docket, a utility or a search."""
    followed = Followed(
        commission_id=commission.pk,
        docket_id=target.pk if isinstance(target, Docket) else None,
        utility_id=target.pk if isinstance(target, Utility) else None,
        search=target.query_string() if isinstance(target, SearchForm) else "",
    )
    subject = subject_of(target)
    follow.ask(commission, email, f"follow {subject}", followed, subject, daily)


def subject_of(target: Docket | Utility | SearchForm) -> str:
    """Describe what is followed, in words that complete "You follow"."""
    if isinstance(target, SearchForm):
        words = target.cleaned_data["q"]
        return f"the search for “{words}”" if words else "your search"
    return f"docket {target.number}" if isinstance(target, Docket) else target.name


@confirmable
def follow(email: str, followed: Followed, subject: str, daily: bool) -> str:
    """Start a subscription for a confirmed address, or change how often it is sent."""
    if Subscription.objects.filter(email=email).count() >= MOST_SUBSCRIPTIONS:
        raise Refused(
            f"An address can have at most {MOST_SUBSCRIPTIONS} subscriptions. Unsubscribe from "
            "one first."
        )
    Subscription.objects.update_or_create(
        email=email, **followed, defaults={"subject": subject, "daily": daily}
    )
    when = "once a day, if there are new filings" if daily else "as each filing arrives"
    return f"You follow {subject}. You will get an e-mail {when}, with a link to unsubscribe."


@transaction.atomic
def unfollow(subscription: Subscription) -> None:
    """End a subscription and delete its alerts."""
    subscription.delete()
