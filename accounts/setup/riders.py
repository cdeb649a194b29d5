"""The library's riders with which a commission can begin."""

from collections.abc import Iterable

from accounts.hooks import rider_chosen
from accounts.models import Commission, User
from accounts.profile import Profile
from ratemaking.methods.definitions import Definition
from ratemaking.methods.library import definitions


def riders_open_to(profile: Profile) -> dict[str, Definition]:
    """Return the unused example riders that suit the commission's industries."""
    in_use = {each.method for each in profile.mechanisms.filings} if profile.mechanisms else set()
    return {
        key: each
        for key, each in definitions().items()
        if each.illustrative and key not in in_use and _industry_of(each, profile)
    }


def add_riders(commission: Commission, keys: Iterable[str], by: User) -> None:
    """Add a mechanism for each chosen rider, inside the caller's transaction."""
    offered = riders_open_to(commission.profile)
    for key in (key for key in keys if key in offered):
        rider_chosen(commission, key, _industry_of(offered[key], commission.profile), by)


def _industry_of(rider: Definition, profile: Profile) -> str:
    return next((each for each in rider.industries if each in profile.industries), "")
