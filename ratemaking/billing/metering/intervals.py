"""Gathers a meter's intervals into hours, across gaps, repeats and changes of the clock."""

from collections.abc import Iterable
from datetime import datetime, timedelta, tzinfo
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple
from zoneinfo import ZoneInfo

from dateutil.tz import datetime_ambiguous, datetime_exists

from common.spreadsheets import Place, Review
from common.spreadsheets.problems import Unreadable
from common.wording import long_date
from ratemaking.billing.readings import hour_name

# Wherever clocks change in the United States and Canada, they do so at these local times.
_USUAL_CLOCK = ZoneInfo("America/New_York")
_HOUR = timedelta(hours=1)


class Interval(NamedTuple):
    # On the local clock.
    start: datetime
    minutes: int
    # Negative where any energy was sent to the utility.
    use: Decimal
    place: Place


def check_length(minutes: float, place: Place | None = None) -> None:
    if not 1 <= minutes <= 60 or 60 % minutes:
        length = f"{minutes / 60:g} hours" if minutes > 60 else f"{minutes:g} minutes"
        raise Unreadable(
            f"Each reading covers {length}. Download the use by the hour or quarter hour, or "
            "enter the period's total instead.",
            place,
        )


def by_hour(
    intervals: Iterable[Interval], review: Review, zone: tzinfo | None
) -> list[tuple[datetime, Decimal]]:
    """Give the use in each whole hour. The hour that comes twice in autumn is given twice."""
    clock = zone or _USUAL_CLOCK
    hours: dict[tuple[datetime, int], dict[int, Interval]] = {}
    for each in intervals:
        hour, minute = each.start.replace(minute=0), each.start.minute
        turns = 2 if minute in hours.get((hour, 0), ()) and datetime_ambiguous(hour, clock) else 1
        own = hours.setdefault((hour, turns - 1), {})
        if minute not in own:
            own[minute] = each
        elif own[minute].use == each.use:
            review.note("A reading that repeats an earlier one was counted once.", each.place)
        else:
            review.refuse(
                f"There are two different readings for {hour_name(each.start)}. "
                "Provide the readings of a single meter, without duplicates.",
                each.place,
            )
    whole = [
        (hour, _use(list(own.values())))
        for (hour, _), own in sorted(hours.items())
        if _is_whole(own)
    ]
    if len(whole) < sum(map(len, hours.values())) / 2:
        review.note("Readings were added up by the hour, and demand is the highest hour's.")
    for (hour, _), usual in zip([*whole[:1], *whole[-1:]], (0, 23), strict=False):
        if hour.hour != usual:
            review.note(f"Only part of {long_date(hour.date())} has readings, so it is not priced.")
    return whole + _skipped([hour for hour, _ in whole], clock, review)


def _is_whole(own: dict[int, Interval]) -> bool:
    reached = 0
    for minute, each in sorted(own.items()):
        if minute < reached or minute + each.minutes > 60:
            raise Unreadable(
                f"The reading for {hour_name(each.start)} overlaps another, or runs into the next "
                "hour. Provide readings of equal length that begin on the hour.",
                each.place,
            )
        reached = minute + each.minutes
    return sum(each.minutes for each in own.values()) == 60


def _use(intervals: list[Interval]) -> Decimal:
    sent = [each.use for each in intervals if each.use < 0]
    return sum(sent or (each.use for each in intervals), Decimal(0))


def _skipped(
    hours: list[datetime], clock: tzinfo, review: Review
) -> list[tuple[datetime, Decimal]]:
    """Give the hours that the clock leaves out in spring, and note any others that are missing."""
    skipped, gaps = [], []
    for one, following in pairwise(hours):
        if following - one == 2 * _HOUR and not datetime_exists(one + _HOUR, clock):
            skipped.append((one + _HOUR, Decimal(0)))
        elif following - one > _HOUR:
            gaps.append((one + _HOUR, (following - one) // _HOUR - 1))
    if gaps:
        review.note(
            f"Some hours have no reading ({sum(count for _, count in gaps):,} in all), the first "
            f"at {hour_name(gaps[0][0])}. A period that includes one cannot be priced."
        )
    return skipped
