"""The public overview: upcoming meetings, pending cases and the typical household's bill."""

from dataclasses import dataclass
from datetime import date, time
from decimal import Decimal

from django.db.models import Count, F

from accounts.models import Commission, Utility
from common.hooks import Hook
from dockets.hearings.calendar import upcoming_hearings
from dockets.hearings.comment_periods import CommentPeriod, open_for_comment
from dockets.hearings.models import Hearing
from dockets.models import Docket


@dataclass(frozen=True)
class Meeting:
    """A hearing or a conference that the public may attend."""

    title: str
    held_on: date
    hour: time | None
    when_and_where: str
    url: str
    docket: Docket | None = None


@dataclass(frozen=True)
class TypicalBill:
    """A month's bill for the commission's typical household, in one of a utility's areas."""

    # Blank where the utility has only one.
    area: str
    # Such as `50 CCF`.
    usage: str
    customer: str
    # The page that works it out.
    url: str
    # None where it cannot be calculated, with the reason.
    total: Decimal | None
    reason: str = ""
    # What a reader must know before relying on the total.
    caution: str = ""


@dataclass(frozen=True)
class HouseholdBills:
    bills: list[TypicalBill]
    # Why there are none, if there are none.
    reason: str
    # The dockets whose approved changes have yet to take effect.
    approved: list[Docket]


@dataclass(frozen=True)
class PendingCase:
    docket: Docket
    period: CommentPeriod | None
    hearing: Hearing | None


# A commission's next meetings other than hearings, up to a given number.
other_meetings: Hook[[Commission, int], list[Meeting]] = Hook()
typical_bills: Hook[[Utility], HouseholdBills] = Hook()


def next_meetings(commission: Commission, most: int) -> list[Meeting]:
    """List the next hearings and conferences, soonest first."""
    meetings = [_as_meeting(each) for each in upcoming_hearings(commission)[:most]]
    meetings += (each for found in other_meetings(commission, most) for each in found)
    return sorted(meetings, key=lambda each: (each.held_on, each.hour or time.max))[:most]


def leading_utilities(commission: Commission, most: int) -> list[tuple[Utility, int]]:
    """List utilities by name, each with its count of open dockets.

    If there are more than `most`, those with a pending case are chosen first, and then the largest.
    """
    pending = commission.dockets.filter(status=Docket.Status.OPEN)
    counts = dict(pending.order_by().values_list("utility").annotate(Count("pk")))
    by_size = commission.utilities.order_by(F("customers").desc(nulls_last=True), "name")
    chosen = sorted(by_size, key=lambda each: each.pk not in counts)[:most]
    chosen.sort(key=lambda each: each.name.casefold())
    return [(each, counts.get(each.pk, 0)) for each in chosen]


def pending_cases(utility: Utility) -> list[PendingCase]:
    """List a utility's open dockets: first those that are open for comment, then the newest."""
    commission = utility.commission
    periods = {each.docket.pk: each for each in reversed(open_for_comment(commission))}
    coming = upcoming_hearings(commission).filter(docket__utility=utility)
    hearings = {each.docket_id: each for each in coming.reverse()}
    dockets = commission.dockets.filter(utility=utility, status=Docket.Status.OPEN)
    cases = [PendingCase(each, periods.get(each.pk), hearings.get(each.pk)) for each in dockets]
    return sorted(cases, key=lambda each: each.period.closes_on if each.period else date.max)


def _as_meeting(hearing: Hearing) -> Meeting:
    details = ", ".join(filter(None, (hearing.when, hearing.place or (hearing.link and "online"))))
    url = hearing.get_absolute_url()
    return Meeting(hearing.title, hearing.held_on, hearing.hour, details, url, hearing.docket)
