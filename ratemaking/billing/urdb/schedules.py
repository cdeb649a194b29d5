"""Reading which period of a rate structure applies in each month and hour."""

from collections.abc import Iterator
from functools import cache

from ratemaking.billing.hours import Hours
from ratemaking.billing.seasons import Season
from ratemaking.billing.urdb.fields import Fields

# The period of each hour.
Day = tuple[int, ...]
# A period, with some of its months and its hours in them.
Slot = tuple[int, Season | None, Hours]


def hourly_slots(fields: Fields, kind: str, periods: int) -> list[Slot]:
    """Read the schedules of `kind`, which is `energy` or `demand`."""
    names = f"{kind}weekdayschedule", f"{kind}weekendschedule"
    weekday, weekend = (_schedule(fields, name, periods) for name in names)
    if weekday is None or weekend is None:
        missing = names[weekday is not None]
        given = weekday or weekend or [(0,) * 24] * 12
        # With one period all day, the other days can hardly differ.
        if periods > 1 and not ((weekday or weekend) and all(len(set(m)) == 1 for m in given)):
            raise fields.refusal(missing, f"is missing, and there are {periods} {kind} periods")
        if periods > 1:
            fields.note(missing, "is missing, so every day of the week is priced alike")
        weekday = weekend = given
    alike: dict[tuple[Day, Day], list[int]] = {}
    for month, days in enumerate(zip(weekday, weekend, strict=True), 1):
        alike.setdefault(days, []).append(month)
    months: dict[tuple[int, Hours], list[int]] = {}
    for days, own in alike.items():
        for period in {*days[0], *days[1]}:
            hours = ([hour for hour, each in enumerate(day) if each == period] for day in days)
            months.setdefault((period, Hours.of(*hours)), []).extend(own)
    slots = [(period, season_of(own), hours) for (period, hours), own in months.items()]
    return sorted(slots, key=lambda slot: slot[0])


def monthly_slots(fields: Fields, periods: int) -> Iterator[tuple[int, Season | None]]:
    """Read the months of each period of the flat demand charge."""
    name = "flatdemandmonths"
    singly = [fields.get(f"flatdemandmonth{month}") for month in range(1, 13)]
    given = fields.get(name) or (singly if singly != [None] * 12 else None)
    if given is None and periods > 1:
        raise fields.refusal(name, f"is missing, and there are {periods} flat demand periods")
    chosen = _periods(fields, name, given or [0] * 12, 12, periods)
    for period in sorted(set(chosen)):
        yield period, season_of([month for month, each in enumerate(chosen, 1) if each == period])


def season_of(months: list[int]) -> Season | None:
    return Season.of_months(months) if len(months) < 12 else None


def _schedule(fields: Fields, name: str, periods: int) -> list[Day] | None:
    if (months := fields.get(name)) is None:
        return None
    if not isinstance(months, list) or len(months) != 12:
        raise fields.refusal(name, "must have twelve months of 24 hours")
    return [_periods(fields, name, month, 24, periods) for month in months]


def _periods(fields: Fields, name: str, row: object, length: int, periods: int) -> Day:
    if not isinstance(row, list) or len(row) != length:
        raise fields.refusal(name, "must have twelve months" + " of 24 hours" * (length == 24))
    try:
        return tuple(map(_numbers(periods).__getitem__, row))
    except (KeyError, TypeError):
        fault = f"names a period that has no rates: the periods are 0 to {periods - 1}"
        raise fields.refusal(name, fault) from None


@cache
def _numbers(periods: int) -> dict[object, int]:
    """A period may be written 1, 1.0 or "1"."""
    return {key: period for period in range(periods) for key in (period, str(period))}
