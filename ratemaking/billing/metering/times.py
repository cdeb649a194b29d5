"""Dates with times of day, as meters' files write them."""

import re
from collections.abc import Sequence
from datetime import UTC, date, datetime, time, timedelta, tzinfo

from common.spreadsheets import Place
from common.spreadsheets.dates import DAY_FIRST, MONTH_FIRST, date_readings, from_serial
from common.spreadsheets.problems import Unreadable
from common.spreadsheets.text import quoted

_STAMP = re.compile(
    r"(?P<day>.{6,40}?)(?:,? |T)(?P<hour>\d\d?)(?=[: ap])"
    # A spreadsheet's sums of hours may fall just short of the minute.
    r"(?::(?P<minute>\d\d)(?::00(?:[.,]0\d*)?|(?P<short>:59[.,]9\d*))?)?"
    r" ?(?:(?P<half>[ap])\.?m\.?)? ?(?P<offset>Z|UTC|GMT|[-+]\d\d(?::?\d\d)?)?(?: ?[A-Z][SD]T)?",
    re.IGNORECASE,
)
NEEDS_ZONE = "The times are in UTC, and the file does not say what the local time is. "


def local_times(
    texts: Sequence[tuple[str, Place]], zone: tzinfo | None, *, in_utc: bool = False
) -> list[datetime]:
    """Read each date and time, on the local clock. Raises `Unreadable`."""
    stamps = [(_stamp(text, place), place) for text, place in texts]
    days = _days({stamp["day"]: place for stamp, place in reversed(stamps)})
    return [_local(days[stamp["day"]], stamp, zone, place, in_utc) for stamp, place in stamps]


def _stamp(text: str, place: Place) -> re.Match[str]:
    if day := from_serial(text, from_1904=False):  # A spreadsheet's count of days.
        minutes = round(float(text.replace(",", ".")) % 1 * 24 * 60)
        text = f"{day} {minutes // 60}:{minutes % 60:02}"
    found = _STAMP.fullmatch(text)
    if found and (found["minute"] or found["half"]):
        hour, minute = int(found["hour"]), int(found["minute"] or 0)
        if minute < 60 and (1 <= hour <= 12 if found["half"] else (hour, minute) <= (24, 0)):
            return found
    # A spreadsheet leaves the time off midnight.
    if not found and ":" not in text and (found := _STAMP.fullmatch(f"{text} 0:00")):
        return found
    raise _not_a_time(text, place)


def _days(places: dict[str, Place]) -> dict[str, date]:
    """Of the two orders of day and month, take the one that keeps the days together."""
    readings = {text: date_readings(text, month_alone=False) for text in places}
    if unread := [text for text in readings if not readings[text]]:
        raise _not_a_time(unread[-1], places[unread[-1]])
    ways = [
        {text: each[order] for text, each in readings.items()}
        for order in (MONTH_FIRST, DAY_FIRST)
        if all(order in each for each in readings.values())
    ]
    spans = [max(way.values()) - min(way.values()) for way in ways]
    if not ways or (len(ways) == 2 and spans[0] == spans[1] and ways[0] != ways[1]):
        raise Unreadable(
            "It is not clear whether the day or the month comes first in the dates. "
            "Write them with the year first, like 2025-01-31 16:00.",
            list(places.values())[-1],
        )
    return ways[spans.index(min(spans))]


def _local(
    day: date, stamp: re.Match[str], zone: tzinfo | None, place: Place, in_utc: bool
) -> datetime:
    hour = int(stamp["hour"])
    if stamp["half"]:
        hour = hour % 12 + 12 * (stamp["half"].lower() == "p")
    written = datetime.combine(day, time()) + timedelta(
        hours=hour, minutes=int(stamp["minute"] or 0) + bool(stamp["short"])
    )
    # Any offset other than zero is the meter's own, so the time as written is local.
    if re.search("[1-9]", stamp["offset"] or "") or not (stamp["offset"] or in_utc):
        return written
    if zone is None:
        raise Unreadable(f"{NEEDS_ZONE}Specify the time zone, or use local times.", place)
    return written.replace(tzinfo=UTC).astimezone(zone).replace(tzinfo=None)


def _not_a_time(text: str, place: Place) -> Unreadable:
    return Unreadable(
        f"{quoted(text)} is not a date and time. Write it like 2025-01-31 16:00.", place
    )
