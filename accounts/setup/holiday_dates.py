"""Turning a holiday's date, as an administrator types it, into the rule that a profile stores."""

import re
from collections.abc import Iterable
from datetime import timedelta

from accounts.profile.holidays import Holiday
from ratemaking.days import MONTHS, WEEKDAYS

_SPELLED_OUT = {
    **{name[:3]: name.capitalize() for name in (*MONTHS, *WEEKDAYS)},
    **{"sept": "September", "tues": "Tuesday", "thurs": "Thursday"},
}
_ORDINALS = {"1": "first", "2": "second", "3": "third", "4": "fourth"}
_NUMBER = re.compile(r"\b(\d\d?)(?:st|nd|rd|th)\b( \w+day\b)?", re.IGNORECASE)
_ADJACENT = re.compile(r"(?:the )?day (before|after) (.+)", re.IGNORECASE)
# In 28 years, each date falls on every day of the week.
_YEARS = range(2001, 2029)


def rule_for(typed: str, listed: Iterable[Holiday]) -> str:
    """Spell out a date, which may be the day before or after one of the `listed` holidays.

    >>> rule_for("Jul. 24th", []), rule_for("1st Mon. of November", [])
    ('July 24', 'first Monday of November')
    >>> rule_for("day after Labor Day", [Holiday("Labor Day", "first Monday in September")])
    'Tuesday after first Monday in September'
    """
    if found := _ADJACENT.fullmatch(typed):
        return _adjacent(found[1].lower(), found[2], listed)
    words = (_SPELLED_OUT.get(word.lower().removesuffix("."), word) for word in typed.split())
    return _NUMBER.sub(
        lambda n: _ORDINALS.get(n[1], n[1]) + n[2] if n[2] else n[1], " ".join(words)
    )


def _adjacent(side: str, name: str, listed: Iterable[Holiday]) -> str:
    holiday = next((each for each in listed if _plain(each.name) == _plain(name)), None)
    if not holiday:
        raise ValueError(f"“{name}” is not a holiday on an earlier line of this list")
    days = [holiday.day_in(year) + timedelta(1 if side == "after" else -1) for year in _YEARS]
    if len({day.weekday() for day in days}) == 1:
        return f"{WEEKDAYS[days[0].weekday()].capitalize()} {side} {holiday.on}"
    if len({(day.month, day.day) for day in days}) > 1:
        raise ValueError(f"The day {side} {holiday.name} has a different date in a leap year")
    return f"{MONTHS[days[0].month - 1].capitalize()} {days[0].day}"


def _plain(name: str) -> str:
    return name.casefold().replace("’", "'").removesuffix(" day")
