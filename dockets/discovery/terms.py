"""Setting the time to respond to data requests in one case."""

from django.db import transaction

from accounts.history import record
from accounts.models import User
from dockets.discovery.models import DiscoveryTerms
from dockets.door import require_open
from dockets.entries import lock
from dockets.hearings.officers import require_keeper
from dockets.models import Docket


@transaction.atomic
def set_terms(docket: Docket, *, days: int, by: User, business_days: bool = False) -> None:
    """Set a case's time to respond. Requests that were already sent keep their due dates."""
    require_keeper(by, docket)
    lock(docket)
    require_open(docket)
    terms = {"days": days, "business_days": business_days}
    DiscoveryTerms.objects.update_or_create(docket=docket, defaults=terms)
    counted = "business" if business_days else "calendar"
    record(docket, by, "data.terms", f"Allowed {days} {counted} days to answer data requests")
