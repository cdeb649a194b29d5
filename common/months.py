"""Calendar months. A month is represented by the date of its first day."""

from collections.abc import Iterable
from datetime import date, timedelta


def add_months(month: date, count: int) -> date:
    """Return the first day of the month that is `count` months after `month`."""
    year, index = divmod(month.year * 12 + month.month - 1 + count, 12)
    return date(year, index + 1, 1)


def last_day(month: date) -> date:
    return add_months(month, 1) - timedelta(days=1)


def months_between(first: date, last: date) -> list[date]:
    """List every month from `first` to `last`, inclusive."""
    count = (last.year - first.year) * 12 + last.month - first.month + 1
    return [add_months(first, offset) for offset in range(count)]


def quarter_of(month: date) -> date:
    """Return the first month of the calendar quarter that contains `month`."""
    return date(month.year, month.month - (month.month - 1) % 3, 1)


def quarter_name(month: date) -> str:
    return f"{month.year} Q{(month.month + 2) // 3}"


def month_name(month: date) -> str:
    return f"{month:%B} {month.year}"


def consecutive_runs(months: Iterable[date]) -> list[list[date]]:
    """Sort months into runs, starting a new run wherever one is skipped."""
    runs: list[list[date]] = []
    for month in sorted(set(months)):
        if runs and add_months(runs[-1][-1], 1) == month:
            runs[-1].append(month)
        else:
            runs.append([month])
    return runs
