"""Lookups of a commission's mechanisms, and of their methods, dates and rates."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import date, timedelta

import msgspec

from accounts.models import Commission, Division, Utility
from accounts.profile.mechanisms import Bills, Charge, Mechanism, Mechanisms
from common.fields import fields_in
from common.months import add_months, last_day
from common.refusals import Refused
from common.wording import listed, long_date
from filings.rates.defined.models import MethodVersion, versions_of
from ratemaking.billing import Basis
from ratemaking.methods.library import class_impacts, method_named
from ratemaking.methods.method import Method
from tariffs.models import Rate


def mechanisms_of(commission: Commission) -> Mechanisms:
    return commission.profile.mechanisms or Mechanisms()


def mechanism_of(commission: Commission, key: str) -> Mechanism:
    for mechanism in mechanisms_of(commission).filings:
        if mechanism.key == key:
            return mechanism
    raise Refused(f"The {commission} has no mechanism called “{key:.30}”.")


def applies_to(mechanism: Mechanism, utility: Utility) -> bool:
    if mechanism.utilities:
        return utility.slug in mechanism.utilities
    return any(map(utility.provides, mechanism.industries))


def offered_to(utility: Utility) -> list[Mechanism]:
    """List the mechanisms under which a utility may file."""
    every = mechanisms_of(utility.commission).filings
    return [each for each in every if applies_to(each, utility) and not each.retired]


def require_offered(mechanism: Mechanism, utility: Utility) -> None:
    """Refuse a mechanism that is retired or does not apply to the utility."""
    if mechanism.retired:
        raise Refused(f"The mechanism “{mechanism.title}” is retired and is closed to filings.")
    if not applies_to(mechanism, utility):
        raise Refused(f"The mechanism “{mechanism.title}” does not apply to {utility.short_name}.")


def bill_rules(utility: Utility) -> Bills:
    """Give the commission's rules for bills, without another industry's typical household."""
    rules = mechanisms_of(utility.commission).bills
    if rules.typical and not utility.provides(rules.typical.industry):
        return msgspec.structs.replace(rules, typical=None)
    return rules


def version_for(
    commission: Commission, mechanism: Mechanism, day: date | None = None
) -> MethodVersion | None:
    """Find the version that governs rates effective on a day, or else the latest.

    A method of the library has no versions.
    """
    if not mechanism.defined:
        return None
    versions = versions_of(commission, mechanism.method)
    if version := versions.in_effect_on(day) if day else versions.last():
        return version
    if not (first := versions.first()):
        raise Refused(f"The {commission} has not approved a method “{mechanism.method:.60}”.")
    raise Refused(
        f"The method “{first.title}” applies only to rates that take effect on or after "
        f"{long_date(first.effective_on)}.",
        field="effective_on",
    )


def latest_method(commission: Commission, mechanism: Mechanism) -> Method:
    """Give a mechanism's method as it now stands, for a page that concerns no one filing."""
    return billed_method(commission, mechanism, version_for(commission, mechanism))


def billed_method(
    commission: Commission, mechanism: Mechanism, version: MethodVersion | None
) -> Method:
    """Give a mechanism's method, with its volumes in the unit on which its rates are charged."""
    units = (each.unit for each in mechanism.sets if each.basis == Basis.VOLUMETRIC)
    unit = next(units, "") or commission.profile.volume_unit
    return method_of(mechanism, version).billed_in(unit)


def method_of(mechanism: Mechanism, version: MethodVersion | None = None) -> Method:
    """Look up a mechanism's method: a version that staff defined, or the library's."""
    if mechanism.defined and not version:
        raise Refused(f"The method of “{mechanism.title}” has versions, and none was named.")
    return with_customers(mechanism, version.method if version else method_named(mechanism.method))


def with_customers(mechanism: Mechanism, method: Method) -> Method:
    """Add the typical customers to a method's inputs, where the filing must state them."""
    if not mechanism.class_impacts:
        return method
    return replace(method, inputs=(*method.inputs, class_impacts.CUSTOMERS))


def first_allowed_day(mechanism: Mechanism, day: date) -> date:
    """Find the first date, on or after `day`, on which a mechanism's rates may take effect."""
    if mechanism.day == "first" and day.day > 1:
        day = add_months(day, 1)
    while mechanism.months and day.month not in mechanism.months:
        day = add_months(day, 1)
    return last_day(day) if mechanism.day == "last" else day


def require_allowed_day(mechanism: Mechanism, day: date) -> None:
    """Refuse an effective date that the mechanism does not permit."""
    if (allowed := first_allowed_day(mechanism, day)) != day:
        raise Refused(
            f"These rates cannot take effect on {long_date(day)}. "
            f"The next permitted date is {long_date(allowed)}.",
            field="effective_on",
        )


def months_later(mechanism: Mechanism, day: date) -> date:
    """Find the permitted date that corresponds to `day` in the month of the next filing."""
    month = add_months(day, mechanism.every)
    return first_allowed_day(mechanism, min(month + timedelta(day.day - 1), last_day(month)))


def rate_named(
    charge: Charge, rates: Iterable[Rate], division_id: int | None = None
) -> Rate | None:
    """Find the rate that a mechanism names, preferring a division's own to a company-wide one."""
    names = (charge.customer_class, charge.service, charge.component)
    wanted = (*(name.casefold() for name in names), charge.rider)
    found = (
        rate
        for rate in rates
        if (*rate.series[1:4], rate.rider) == wanted and rate.division_id in (None, division_id)
    )
    return max(found, key=lambda rate: rate.division_id or 0, default=None)


def unknown_classes(mechanism: Mechanism, rates: Iterable[Rate]) -> list[str]:
    """List the classes that a mechanism names and the rates lack, if any rate has a class."""
    known = {rate.series.customer_class for rate in rates} - {""}
    named = {each.customer_class for each in mechanism.sets if not fields_in(each.customer_class)}
    return sorted(name for name in named if known and name and name.casefold() not in known)


def division_for(
    mechanism: Mechanism, utility: Utility, chosen: Division | None
) -> Division | None:
    """Determine a filing's division, or None if the mechanism's rates are company-wide."""
    if not mechanism.by_division:
        return None
    divisions = list(utility.divisions.all())
    if chosen in divisions or (chosen is None and len(divisions) == 1):
        return chosen or divisions[0]
    raise Refused(f"Choose one of the divisions: {listed(divisions)}.", field="division")
