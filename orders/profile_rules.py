"""The check of a profile's boilerplate before the profile is saved."""

from collections.abc import Iterator

from accounts.models import Commission
from accounts.profile import Profile
from accounts.profile.faults import Fault
from common.refusals import Refused
from orders.stationery import check_stationery


def order_faults(profile: Profile, commission: Commission | None) -> Iterator[Fault]:
    try:
        check_stationery(profile.panel.orders.text)
    except Refused as refusal:
        yield Fault(("panel", "orders", "text", refusal.field or ""), str(refusal))
