"""Reads a table of interval use: a time and a quantity on each row."""

import re
from collections import Counter
from dataclasses import replace
from datetime import datetime, time, timedelta, tzinfo
from decimal import Decimal
from itertools import pairwise

from common.spreadsheets import Answers, Place, Review, Row, Table, read_table
from common.spreadsheets.figures import POINT
from common.spreadsheets.problems import Unreadable
from common.spreadsheets.text import quoted, words
from ratemaking.billing.metering.columns import READINGS
from ratemaking.billing.metering.intervals import Interval, check_length
from ratemaking.billing.metering.times import local_times
from ratemaking.units import unit_in

_TIME_ONLY = re.compile(r"\d\d?(?::[\d:.,]+)?(?: ?[ap]\.?m\.?)?(?: ?[a-z]{3})?", re.IGNORECASE)
_IN_UTC = re.compile(r"(?:utc|gmt)(?! ?[-−+] ?0?[1-9])", re.IGNORECASE)
_LAST_HOUR = re.compile(r"(?:.+[ T](?=24:))?24(?::00){0,2}")


def read_intervals(
    content: bytes, review: Review, zone: tzinfo | None
) -> tuple[list[Interval], str]:
    """Give the intervals and their unit. Raises `TableError` or `Unreadable`."""
    table = read_table(content, review.file, READINGS, _settled(content) | review.answers)
    for note in table.notes:
        review.note(note)
    rows = [row for row in table.rows if "use" in row]
    if not rows:
        raise Unreadable("The file has no readings.")
    key = next((key for key in ("start", "end", "day") if key in rows[0]), None)
    if key is None:
        raise Unreadable(
            "The readings have no times. Enter each reading's start time in a column headed "
            "“Start”."
        )
    heading = table.heading(rows[0], key)
    texts = [(_when(row, key), row.place(key)) for row in rows]
    times = local_times(texts, zone, in_utc=bool(_IN_UTC.search(heading)))
    minutes = _length(times)
    check_length(minutes, replace(rows[0].place(key), row=None))
    unit, size = _unit(table, rows, int(minutes), review)
    # Hours that are numbered up to 24 are known by their ends.
    by_end = key == "end" or any(_LAST_HOUR.fullmatch(row.text(key)) for row in rows)
    if not by_end and _seem_to_be_ends(heading, times, minutes):
        by_end = True
        review.note(
            f"The times under {quoted(heading)} were read as the ends of the readings, since the "
            "last is midnight. If they are start times, change the heading to “Start”."
        )
    earlier = timedelta(minutes=minutes if by_end else 0)
    return [
        Interval(moment - earlier, int(minutes), _use(row) * size, row.place(key))
        for row, moment in zip(rows, times, strict=True)
    ], unit


def _settled(content: bytes) -> Answers:
    """Meters give three decimals: 111.388 is plain, except among a decimal comma's semicolons."""
    last = content[-4096:].replace(b"\0", b"")
    is_plain = b";" not in last and re.search(rb"\d\.\d{3}\b", last)
    return {f"{READINGS.name}:decimal mark": POINT} if is_plain else {}


def _when(row: Row, key: str) -> str:
    text = row.text(key)
    if not text:
        raise Unreadable("The cell is blank. Enter the reading's time.", row.place(key))
    if key == "start":
        text = re.split(r" to | ?– ?| - ", text)[0]
    if key == "day" or "day" not in row or not _TIME_ONLY.fullmatch(text):
        return text
    day = re.sub(r"[ T]\d\d?:\d\d.*", "", row.text("day"))
    return f"{day} {text}{':00' * text.isdecimal()}"


def _seem_to_be_ends(heading: str, times: list[datetime], minutes: float) -> bool:
    """Tell whether times that are not called beginnings make whole days only as ends."""
    first = min(times) - timedelta(minutes=minutes)
    is_whole = first.time() == max(times).time() == time()
    return is_whole and not re.search("(?i)start|beg|from", heading)


def _use(row: Row) -> Decimal:
    return -abs(row.number("sent")) if row.get("sent") else row.number("use")


def _length(times: list[datetime]) -> float:
    steps = Counter(later - earlier for earlier, later in pairwise(sorted(set(times))))
    return steps.most_common(1)[0][0] / timedelta(minutes=1) if steps else 60


def _unit(table: Table, rows: list[Row], minutes: int, review: Review) -> tuple[str, Decimal]:
    """Give the unit of the readings, and how many of it a figure of 1 is."""
    heading, place = table.heading(rows[0], "use"), Place(rows[0].sheet)
    stated = {row.text("unit").casefold() for row in rows} - {""}
    if len(stated) > 1:
        raise Unreadable(
            "The readings are in more than one unit. Provide the readings of a single meter.", place
        )
    text = next(iter(stated), heading)
    text = re.sub(r"(?i)\b([km])[ _-](wh?)\b", r"\1\2", text)
    if unit := unit_in(text):
        return ("kWh", unit.size) if unit.usual == "kWh" else (unit.name, Decimal(1))
    if "wh" in words(text):
        return "kWh", Decimal("0.001")
    if "kw" in words(text):
        review.note("Each figure in kW was read as the average over its interval.")
        return "kWh", Decimal(minutes) / 60
    if stated:
        raise Unreadable(f"{quoted(text)} is not a unit of usage.", rows[0].place("unit"))
    review.note(f"The figures under {quoted(heading)} have no unit and were read as kWh.")
    return "kWh", Decimal(1)
