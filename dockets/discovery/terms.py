"""Setting the time for data requests in one case."""

from datetime import date

from django.core.exceptions import PermissionDenied
from django.db import transaction

from accounts.history import record
from accounts.models import Role, User
from accounts.roles import Viewer, holds
from common.wording import long_date
from dockets.discovery.models import DiscoveryTerms
from dockets.door import require_open
from dockets.entries import lock
from dockets.models import Docket
from dockets.models.officers import dockets_before


def may_set_terms(viewer: Viewer, docket: Docket) -> bool:
    presides = dockets_before(viewer).filter(pk=docket.pk)
    return holds(viewer, docket.commission, Role.CLERK) or presides.exists()


def require_term_setter(user: User, docket: Docket) -> None:
    if not may_set_terms(user, docket):
        raise PermissionDenied(f"This is for the clerk or the hearing officer in {docket}.")


@transaction.atomic
def set_terms(
    docket: Docket,
    *,
    days: int,
    by: User,
    business_days: bool = False,
    closes_on: date | None = None,
) -> None:
    """Set the time to respond, and the last day to ask. Requests already sent keep their dates."""
    require_term_setter(by, docket)
    lock(docket)
    require_open(docket)
    terms = {"days": days, "business_days": business_days, "closes_on": closes_on}
    DiscoveryTerms.objects.update_or_create(docket=docket, defaults=terms)
    summary = f"Allowed {days} {'business' if business_days else 'calendar'} days to answer"
    last_day = f", to be sent by {long_date(closes_on)}" if closes_on else ""
    record(docket, by, "data.terms", f"{summary} data requests{last_day}")
