"""The periods and tolerances by which a commission audits deferred accounts."""

from accounts.models import Commission
from accounts.profile.aca import USUAL_RULES, Aca
from common.refusals import Refused


def aca_rules(commission: Commission) -> Aca:
    """Return the profile's rules, or the usual ones where staff have only defined the account."""
    if commission.profile.aca:
        return commission.profile.aca
    if not commission.definitions.all():
        raise Refused(f"The {commission} does not accept deferred account filings.")
    return USUAL_RULES
