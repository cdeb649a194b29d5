"""Finding a commission's mechanisms, and what follows from one's declaration."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import date, timedelta

from accounts.models import Commission, Division, Utility
from accounts.profile.mechanisms import Charge, Mechanism, Mechanisms
from common.months import add_months, last_day
from common.refusals import Refused
from common.wording import listed, long_date
from ratemaking.methods.library import class_impacts, method_named
from ratemaking.methods.method import Method
from tariffs.models import Rate


def mechanisms_of(commission: Commission) -> Mechanisms:
    return commission.profile.mechanisms or Mechanisms()


def mechanism_of(commission: Commission, key: str) -> Mechanism:
    for mechanism in mechanisms_of(commission).filings:
        if mechanism.key == key:
            return mechanism
    raise Refused(f"The {commission} takes no filing called “{key:.30}”.")


def method_of(mechanism: Mechanism) -> Method:
    """With the typical customers among its inputs, where the filing must state them."""
    method = method_named(mechanism.method)
    if not mechanism.class_impacts:
        return method
    return replace(method, inputs=(*method.inputs, class_impacts.CUSTOMERS))


def first_allowed_day(mechanism: Mechanism, day: date) -> date:
    """`day`, or the next on which the mechanism's rates may take effect."""
    if mechanism.day == "first" and day.day > 1:
        day = add_months(day, 1)
    while mechanism.months and day.month not in mechanism.months:
        day = add_months(day, 1)
    return last_day(day) if mechanism.day == "last" else day


def require_allowed_day(mechanism: Mechanism, day: date) -> None:
    if (allowed := first_allowed_day(mechanism, day)) != day:
        raise Refused(
            f"These rates cannot take effect on {long_date(day)}. "
            f"The next day on which they can is {long_date(allowed)}.",
            field="effective_on",
        )


def months_later(mechanism: Mechanism, day: date) -> date:
    """The same day in the month of the next filing."""
    month = add_months(day, mechanism.every)
    return first_allowed_day(mechanism, min(month + timedelta(day.day - 1), last_day(month)))


def rate_named(
    charge: Charge, rates: Iterable[Rate], division_id: int | None = None
) -> Rate | None:
    """A division's own rate comes before one for all divisions."""
    names = (charge.customer_class, charge.service, charge.component)
    wanted = (*(name.casefold() for name in names), charge.rider)
    found = (
        rate
        for rate in rates
        if (*rate.series[1:4], rate.rider) == wanted and rate.division_id in (None, division_id)
    )
    return max(found, key=lambda rate: rate.division_id or 0, default=None)


def division_for(
    mechanism: Mechanism, utility: Utility, chosen: Division | None
) -> Division | None:
    """None where the mechanism's rates are for the whole utility."""
    if not mechanism.by_division:
        return None
    divisions = list(utility.divisions.all())
    if chosen in divisions or (chosen is None and len(divisions) == 1):
        return chosen or divisions[0]
    raise Refused(f"Choose one of the divisions: {listed(divisions)}.", field="division")
