"""The rules that a profile must satisfy before it is saved.

A table's own `__post_init__` also runs whenever a stored profile is opened. These rules do not, so
a profile that was saved before one of them was added still opens.
"""

import unicodedata
from collections.abc import Callable, Iterator
from decimal import Decimal

from django.core.exceptions import ValidationError
from django.core.validators import URLValidator, validate_email
from msgspec.structs import asdict

from accounts.profile import Profile
from accounts.profile.cases import number_fault
from accounts.profile.faults import Fault, Place, faults_in_fields, named, settings_in
from common.fields import without_fields
from ratemaking.aca.definitions.account import MAX_PLACES
from ratemaking.aca.definitions.words import FIELDS
from ratemaking.days import Period

# An earlier neutral profile had these, for the administrator to replace.
PLACEHOLDERS = ("Another state", "City, State")
MOST_SEATS = 25
_MOST_DAYS = 3650
_YEARS = range(1900, 2201)
_LONGEST_NUMBER = 40

# The most characters of each setting that is one line and cannot be blank. "*" is any position.
_LINES: dict[Place, int] = {
    ("names", "*", "name"): 120,
    ("names", "*", "short"): 40,
    ("names", "*", "initials"): 12,
    ("names", "*", "member"): 60,
    ("names", "*", "chair"): 60,
    ("names", "*", "vice_chair"): 60,
    ("names", "*", "staff"): 70,
    ("days", "holidays", "*", "name"): 100,
    ("deadlines", "*", "title"): 200,
    ("tariffs", "sheet"): 30,
    ("tariffs", "letter"): 40,
    ("tariffs", "designation"): 60,
    ("tariffs", "tiers", "*", "name"): 100,
    ("mechanisms", "filings", "*", "title"): 200,
}
# The least and the most of each number.
_RANGES: dict[Place, tuple[int, int]] = {
    ("days", "reminders", "*"): (0, 365),
    ("panel", "size"): (1, MOST_SEATS),
    ("panel", "orders", "days_to_tell_customers"): (1, 365),
    ("aca", "warning_days", "*"): (0, 365),
    ("aca", "pga_filing_share"): (0, 1),
    ("aca", "rules", "factor_places"): (0, MAX_PLACES),
    ("aca", "rules", "tolerance_amount"): (0, 10**6),
    ("aca", "rules", "tolerance_share"): (0, 1),
    ("aca", "rules", "rounding_allowance"): (0, 10**6),
    ("aca", "rules", "bill_tolerance"): (0, 10**3),
    ("mechanisms", "bills", "typical", "annual_usage"): (1, 10**9),
    ("mechanisms", "bills", "shares", "*"): (0, 1),
    ("mechanisms", "imbalance", "band"): (0, 100),
}


def broken_rules(profile: Profile) -> Iterator[Fault]:
    """List each rule that the profile breaks, apart from those that other packages add."""
    for rules in (_each_setting, _names, _days, _numbers, _texts, _contact, _tariffs):
        yield from rules(profile)


def _each_setting(profile: Profile) -> Iterator[Fault]:
    for place, value in settings_in(profile):
        general = tuple("*" if isinstance(key, int) else key for key in place)
        bounds = _RANGES.get(general) or _RANGES.get((*general[:-1], "*"))
        if isinstance(value, Period):
            place, value, bounds = (*place, "days"), value.days, (0, _MOST_DAYS)
        if isinstance(value, str):
            yield from _text(place, value, _LINES.get(general))
        elif isinstance(value, Decimal) and not value.is_finite():
            yield Fault(place, f"{named(place)} must be a number.")
        elif bounds and not bounds[0] <= value <= bounds[1]:
            yield Fault(place, f"{named(place)} must be from {bounds[0]} to {bounds[1]:,}.")


def _text(place: Place, text: str, most: int | None) -> Iterator[Fault]:
    if any(unicodedata.category(each) == "Cc" and each not in "\n\t" for each in text):
        yield Fault(place, f"{named(place)} contains a control character. Type the text again.")
    elif most and (not text.strip() or len(text) > most or "\n" in text):
        yield Fault(place, f"{named(place)} must be one line of 1 to {most} characters.")


def _names(profile: Profile) -> Iterator[Fault]:
    for key, value in (("jurisdiction", profile.jurisdiction), ("seat", profile.seat)):
        if value in PLACEHOLDERS:
            yield Fault((key,), f"“{value}” is a placeholder. Enter the commission's own {key}.")
        elif value:
            yield from _text((key,), value, 100)
    days = [each.since for each in profile.names]
    for index, day in enumerate(days):
        if day in days[:index]:
            yield Fault(("names", index, "since"), f"Two sets of names begin on {day}.")


def _days(profile: Profile) -> Iterator[Fault]:
    days = profile.days
    # One is the server's own zone, and the other stands for none.
    if days.time_zone in ("localtime", "Factory"):
        yield Fault(("days", "time_zone"), "Enter a regional time zone, such as America/Denver.")
    for key, listed_days in (("closed", days.closed), ("open", days.open)):
        for index, day in enumerate(listed_days):
            if day.year not in _YEARS:
                yield Fault(("days", key, index), f"{day} is not in the years 1900 to 2200.")
    for index, holiday in enumerate(days.holidays or ()):
        if holiday.since > holiday.until:
            words = f"The last year of {holiday.name} comes before its first."
            yield Fault(("days", "holidays", index), words)


def _numbers(profile: Profile) -> Iterator[Fault]:
    if fault := number_fault(profile.docket_number):
        yield Fault(("docket_number",), f"The docket number format {fault}.")
    for each in profile.case_types:
        if len(profile.number_docket(2000, 99_999, each.key)) > _LONGEST_NUMBER:
            words = f"A docket number can have at most {_LONGEST_NUMBER} characters."
            yield Fault(("case_types",) if each.number else ("docket_number",), words)
    for key in ("number", "resolution_number"):
        if {"{", "}"} & set(without_fields(getattr(profile.panel.orders, key) or "")):
            yield Fault(("panel", "orders", key), "The format has an unmatched brace.")


def _texts(profile: Profile) -> Iterator[Fault]:
    names = profile.words_on(profile.names[0].since)
    for key, text in asdict(profile.pages).items():
        yield from faults_in_fields(("pages", key), text, names)
    if profile.aca and profile.aca.text:
        for key, text in asdict(profile.aca.text).items():
            yield from faults_in_fields(("aca", "text", key), text, FIELDS)


def _contact(profile: Profile) -> Iterator[Fault]:
    checks: dict[str, tuple[Callable[[str], None], str]] = {
        "email": (validate_email, "an e-mail address"),
        "website": (URLValidator(["https", "http"]), "a web address that begins with https://"),
    }
    for key, (check, wanted) in checks.items():
        try:
            if value := getattr(profile.contact, key):
                check(value)
        except ValidationError:
            yield Fault(("contact", key), f"“{value}” is not {wanted}.")


def _tariffs(profile: Profile) -> Iterator[Fault]:
    tariffs = profile.tariffs
    if tariffs and len(tariffs.symbols.legend) < len(asdict(tariffs.symbols)):
        yield Fault(("tariffs", "symbols"), "Two kinds of change have the same margin symbol.")
    for index, each in enumerate(profile.mechanisms.filings if profile.mechanisms else ()):
        place = ("mechanisms", "filings", index, "tier")
        if not tariffs:
            yield Fault(place, f"{each.title} changes a tariff, so tariff books must be kept.")
        elif not tariffs.tier(each.tier):
            keys = ", ".join(f"“{tier.key}”" for tier in tariffs.tiers)
            yield Fault(place, f"There is no tier “{each.tier}”. Use one of these: {keys}.")
