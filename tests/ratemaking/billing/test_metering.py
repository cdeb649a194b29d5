import io
from datetime import UTC, date, datetime, timedelta
from decimal import Decimal
from zoneinfo import ZoneInfo

import openpyxl
import pytest

from common.spreadsheets import TableError
from ratemaking.billing.metering import read_readings
from ratemaking.errors import CannotCalculate

PACIFIC = ZoneInfo("America/Los_Angeles")
HOUR = timedelta(hours=1)


def moments(first=(2025, 6, 1), days=2, minutes=60):
    """Each interval's start on the Pacific clock."""
    start = datetime(*first, tzinfo=PACIFIC)
    at, end = start.astimezone(UTC), start + timedelta(days)
    while at < end:
        yield at.astimezone(PACIFIC)
        at += timedelta(minutes=minutes)


def table(heading, write, **more):
    return "\n".join([heading, *map(write, moments(**more))]).encode()


def workbook(headings, write):
    book, saved = openpyxl.Workbook(), io.BytesIO()
    for row in (headings, *(write(at.replace(tzinfo=None)) for at in moments())):
        book.active.append(row)
    book.save(saved)
    return saved.getvalue()


def plain(at):
    return f"{at:%Y-%m-%d %H:%M},{at.hour + 1}.125"


def feed(*channels, zone=True):
    """Each channel is its reading type's elements, its value in an hour, and its moments."""
    entries = [
        "<entry><content><espi:LocalTimeParameters><espi:dstEndRule>B40E2000</espi:dstEndRule>"
        "<espi:dstOffset>3600</espi:dstOffset><espi:dstStartRule>360E2000</espi:dstStartRule>"
        "<espi:tzOffset>-28800</espi:tzOffset></espi:LocalTimeParameters></content></entry>"
    ] * zone
    for n, (kind, value, times) in enumerate(channels):
        elements = "".join(f"<{name}>{code}</{name}>" for name, code in kind.items())
        readings = "".join(
            "<IntervalReading><timePeriod><duration>3600</duration>"
            f"<start>{at.timestamp():.0f}</start></timePeriod><value>{value(at)}</value>"
            "</IntervalReading>"
            for at in times
        )
        entries += [
            f'<entry><link rel="up" href="/m/{n}/IntervalBlock"/>'
            f"<content><IntervalBlock>{readings}</IntervalBlock></content></entry>",
            f'<entry><link rel="self" href="/m/{n}"/><link rel="related" href="/t/{n}"/>'
            "<content><MeterReading/></content></entry>",
            f'<entry><link rel="self" href="/t/{n}"/>'
            f"<content><ReadingType>{elements}</ReadingType></content></entry>",
        ]
    names = 'xmlns="http://www.w3.org/2005/Atom" xmlns:espi="http://naesb.org/espi"'
    return f'<?xml version="1.0"?><feed {names}>{"".join(entries)}</feed>'.encode()


TIMES = list(moments())
DELIVERED = {"uom": 72, "powerOfTenMultiplier": -1}, lambda at: at.hour * 10_000 + 11_250, TIMES
SAVED = {
    "plain": table("Start,kWh", plain),
    "newest first": b"Start,kWh\n" + "\n".join(map(plain, TIMES[::-1])).encode(),
    "repeated": table("Start,kWh", lambda at: f"{plain(at)}\n{plain(at)}"),
    "day first": table("Start;kWh", lambda at: f"{at:%d.%m.%Y %H:%M};{at.hour + 1},1250"),
    "twelve hours": table("Timestamp,Wh", lambda at: f"{at:%m/%d/%Y %I:%M:%S %p},{at.hour + 1}125"),
    "offsets": table("Date time,kW", lambda at: f"{at.isoformat()},{at.hour + 1}.125"),
    "in UTC": table("Start,kWh", lambda at: f"{at.astimezone(UTC):%FT%TZ},{at.hour + 1}.125"),
    "serials": table(
        "Start,k Wh", lambda at: f"{45808 + at.day + at.hour / 24:.5f},{at.hour + 1}.125"
    ),
    "ends": table("End,kWh", lambda at: f"{at + HOUR:%F %R},{at.hour + 1}.125"),
    "numbered": table("Date,Hour,Usage", lambda at: f"{at:%F},{at.hour + 1},{at.hour + 1}.125"),
    "a utility's": table(
        "Name,A Customer\nAccount,1\n\nTYPE,DATE,START TIME,END TIME,USAGE,UNITS,COST",
        lambda at: f"Electric,{at:%F,%R},{at:%H}:{at.minute + 14},{(at.hour + 1.125) / 4},kWh,$0.1",
        minutes=15,
    ),
    "ends, not so called": table(
        "Timestamp,kWh", lambda at: f"{at + HOUR:%F %R},{at.hour + 1}.125"
    ),
    "to 24:00": table("Time,kWh", lambda at: f"{at:%F} {at.hour + 1}:00,{at.hour + 1}.125"),
    "UTC in the heading": table(
        "Start (UTC),kWh", lambda at: f"{at.astimezone(UTC):%F %R},{at.hour + 1}.125"
    ),
    "ranges": table(
        "Energy consumption time period,Usage(Real energy in kilowatt-hours)",
        lambda at: f"{at:%F %T} to {at + HOUR:%F %T},{at.hour + 1}.125",
    ),
    "a database's": table(
        "USAGE_DATE,REVISION_DATE,USAGE_START_TIME,USAGE_END_TIME,USAGE_KWH",
        lambda at: f"{at:%F} 00:00,2025-07-01,{at:%R},{at + HOUR:%R},{at.hour + 1}.125",
    ),
    "a workbook": workbook(["Start", "kWh"], lambda at: [at, at.hour + 1.125]),
    "a workbook's sums": workbook(
        ["Interval Start Date/Time", "Net Consumption (kWh)"],
        lambda at: [at - timedelta(milliseconds=4), at.hour + 1.125],
    ),
    "a workbook's times": workbook(
        ["Date", "Time", "kWh"], lambda at: [at.date(), at.time(), at.hour + 1.125]
    ),
    "green button": feed(DELIVERED),
    "with no zone": feed(DELIVERED, zone=False),
    "with others": feed(
        ({"uom": 73}, lambda at: 5, TIMES),
        ({"uom": 72, "flowDirection": 19}, lambda at: 0, TIMES),
        DELIVERED,
    ),
}


@pytest.mark.parametrize("content", SAVED.values(), ids=SAVED)
def test_use_is_read_alike_however_it_was_saved(content):
    readings = read_readings(content, "use", zone=PACIFIC)
    assert (readings.span, readings.unit) == ((date(2025, 6, 1), date(2025, 6, 3)), "kWh")
    assert readings.use.tolist() == [[hour * 10**7 + 11_250_000 for hour in range(24)]] * 2


@pytest.mark.parametrize(("day", "hours"), [((2025, 3, 9), 23), ((2025, 11, 2), 25)])
def test_a_day_on_which_the_clocks_change_is_whole(day, hours):
    times = list(moments(day, 1))
    for content in (
        table("Start,kWh", lambda at: f"{at:%F %R},1", first=day, days=1),
        table("Start,kWh", lambda at: f"{at:%F %R},0.25", first=day, days=1, minutes=15),
        feed(({"uom": 72}, lambda at: 1000, times)),
    ):
        readings = read_readings(content, "use")
        assert readings.span == (date(*day), date(*day) + timedelta(1))
        assert (readings.total(*readings.span), readings.peak(*readings.span)) == (hours, 1)


def test_a_gap_is_noted_and_refused_only_in_its_own_period():
    content = table("Start,kWh", plain, days=3).replace(b"06-02 04:00,5.125", b"06-02 04:00,")
    readings = read_readings(content, "use")
    assert "04:00 on June 2, 2025" in readings.notes[0]
    readings.check(date(2025, 6, 3), date(2025, 6, 4))
    with pytest.raises(CannotCalculate, match="lack 1 "):
        readings.check(*readings.span)


def test_gas_keeps_its_unit_and_exports_are_seen():
    gas = read_readings(
        feed(({"uom": 169, "powerOfTenMultiplier": -3}, lambda at: 5, TIMES)), "gas"
    )
    assert (gas.unit, gas.total(*gas.span)) == ("therm", Decimal("0.24"))
    for content in (
        feed(DELIVERED, ({"uom": 72, "flowDirection": 19}, lambda at: int(at.hour == 12), TIMES)),
        table("Start,Import (kWh),Export (kWh)", lambda at: f"{plain(at)},{int(at.hour == 12)}"),
    ):
        solar = read_readings(content, "solar")
        with pytest.raises(CannotCalculate, match="12:00 on June 1"):
            solar.check(*solar.span)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"", "empty"),
        (b"kWh\n1\n2", "no times"),
        (SAVED["plain"] + b"\n2025-06-01 05:00,9", "row 50.*two different readings"),
        (SAVED["plain"] + b"\n2025-06-31 05:00,9", "row 50.*not a date and time"),
        (SAVED["plain"] + b"\n2035-06-01 05:00,9", "The limit is 1,200"),
        (SAVED["plain"] + b"\n2025-06-01 05:30,9", "overlaps"),
        (SAVED["plain"] + b"\n2025-06-03 00:00,99999999999", "implausibly large"),
        (SAVED["plain"][:300], "one whole day"),
        (table("Date,kWh", lambda at: f"{at:%F},1", minutes=1440), "24 hours"),
        (table("Start,kWh", lambda at: f"{at:%m/%d/%Y %R},1", days=1), "day or the month"),
        (SAVED["in UTC"], "time zone"),
        (SAVED["with no zone"], "time zone"),
        (feed(DELIVERED, DELIVERED), "more than one meter"),
        (feed(({"uom": 72, "accumulationBehaviour": 1}, *DELIVERED[1:])), "running totals"),
        (feed(({"uom": 72}, lambda at: "lots", TIMES)), "not a number"),
        (feed(DELIVERED)[:-9], "damaged"),
        (b'<?xml version="1.0"?><!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>', "document type"),
        (b"<feed/>", "no Green Button readings"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_file_that_could_be_misread_is_refused(content, words):
    with pytest.raises(TableError, match=words):
        read_readings(content, "use")
