"""The part of a commission's profile that governs gas cost accounts."""

from accounts.models import Commission
from accounts.profile.aca import Aca
from common.refusals import Refused


def aca_rules(commission: Commission) -> Aca:
    if not commission.profile.aca:
        raise Refused(f"The {commission} does not take gas cost (ACA) accounts.")
    return commission.profile.aca
