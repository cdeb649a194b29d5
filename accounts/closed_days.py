"""Adding and removing the days on which the office is closed, which are stored in the profile."""

from datetime import date

from django.db import transaction

from accounts.commissions import change_profile, lock_commission
from accounts.models import Commission, Role, User
from accounts.profile import parse_profile, shipped_profiles
from accounts.profile.editing import Changes
from accounts.roles import require
from common.refusals import Refused
from common.wording import long_date

KEEPERS = (Role.CLERK, Role.ADMINISTRATOR)


@transaction.atomic
def close_office(commission: Commission, day: date, *, reason: str = "", by: User) -> None:
    """Add a closed day. Existing deadlines and filing dates do not change."""
    days = _take_up(commission, by).profile.days
    if not commission.profile.calendar.is_business_day(day):
        raise Refused(f"The office is already closed on {day:%A}, {long_date(day)}.", field="day")
    closed = {*days.closed} if day in days.holidays_in(day.year) else {*days.closed, day}
    summary = f"Closed the office on {long_date(day)}" + (f": {reason}" if reason else "")
    _save(commission, _dates(closed, {*days.open} - {day}), by, "office.closed", summary)


@transaction.atomic
def open_office(commission: Commission, day: date, *, by: User) -> None:
    """Make a closed day a business day, for that year only."""
    days = _take_up(commission, by).profile.days
    if day not in days:
        raise Refused(f"{long_date(day)} is not one of the closed days.")
    opened = {*days.open, day} if day in days.holidays_in(day.year) else {*days.open}
    summary = f"Opened the office on {long_date(day)}"
    _save(commission, _dates({*days.closed} - {day}, opened), by, "office.opened", summary)


def offered_profile(commission: Commission) -> str | None:
    """Find the shipped profile that lists this jurisdiction's holidays, if its own lists none."""
    own = commission.profile.days
    if own.holidays is None:
        for text in shipped_profiles().values():
            days = parse_profile(text).days
            same_place = (days.country, days.subdivision) == (own.country, own.subdivision)
            if same_place and days.subdivision:
                return text
    return None


@transaction.atomic
def adopt_holidays(commission: Commission, *, by: User) -> None:
    """Replace the general list of public holidays with the jurisdiction's shipped list."""
    if not (offered := offered_profile(_take_up(commission, by))):
        raise Refused("There is no list of holidays to adopt.")
    days = parse_profile(offered).days
    keys = ("holiday_statute", "if_saturday", "holidays")
    changes = {f"days.{key}": getattr(days, key) or None for key in keys}
    summary = "Adopted the jurisdiction's list of office holidays"
    _save(commission, changes, by, "holidays.adopted", summary)


def _take_up(commission: Commission, by: User) -> Commission:
    require(by, commission, *KEEPERS)
    lock_commission(commission)
    return commission


def _dates(closed: set[date], opened: set[date]) -> Changes:
    return {"days.closed": sorted(closed) or None, "days.open": sorted(opened) or None}


def _save(commission: Commission, changes: Changes, by: User, action: str, summary: str) -> None:
    change_profile(commission, changes, by=by, roles=KEEPERS, action=action, summary=summary)
