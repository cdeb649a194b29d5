"""The time of an act, and the one conversion between instants and a place's local days."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import UTC, date, datetime, time
from zoneinfo import ZoneInfo

from common.wording import long_date

_fixed: ContextVar[datetime | None] = ContextVar("fixed_instant", default=None)


def now() -> datetime:
    """Return the current instant in UTC, or the one that `as_of` has fixed."""
    return _fixed.get() or datetime.now(UTC)


@contextmanager
def as_of(instant: datetime) -> Iterator[None]:
    """Let the acts inside happen at `instant`, as when a past docket is replayed."""
    token = _fixed.set(instant.astimezone(UTC))
    try:
        yield
    finally:
        _fixed.reset(token)


def local(instant: datetime, zone: str) -> datetime:
    return instant.astimezone(ZoneInfo(zone))


def instant_at(day: date, hour: time, zone: str) -> datetime:
    """Convert a local date and time in `zone` to an instant in UTC."""
    return datetime.combine(day, hour, ZoneInfo(zone)).astimezone(UTC)


def written_instant(instant: datetime, zone: str) -> str:
    """Write an instant in local time: `March 7, 2016 at 7:30 p.m. CST`."""
    there = local(instant, zone)
    half = "a.m." if there.hour < 12 else "p.m."
    return f"{long_date(there)} at {there.hour % 12 or 12}:{there:%M} {half} {there:%Z}"
