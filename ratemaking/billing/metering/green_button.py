"""Reads Green Button XML: the Atom feed of NAESB's Energy Services Provider Interface."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta, timezone, tzinfo
from decimal import Decimal
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from dateutil.relativedelta import relativedelta, weekday
from dateutil.tz import tzrange

from common.spreadsheets import Place, Review
from common.spreadsheets.limits import MEGABYTE
from common.spreadsheets.problems import Unreadable
from common.spreadsheets.text import quoted
from ratemaking.billing.metering.intervals import Interval, check_length
from ratemaking.billing.metering.times import NEEDS_ZONE

MOST_BYTES = 20 * MEGABYTE
MOST_ELEMENTS = 600_000

# By the code of a unit of measure: our unit, and the power of ten that converts to it.
_UNITS = {72: ("kWh", -3), 169: ("therm", 0), 119: ("CCF", -2), 42: ("m³", 0), 128: ("gallon", 0)}
_DELIVERED, _NET, _RECEIVED = 1, 4, 19
# Kinds of accumulation in which a value is a register's running total.
_RUNNING_TOTALS = (1, 2, 3)
_NO_RULE = 0xFFFFFFFF
_LAST_SECOND = 7_258_118_400  # In the year 2200.


@dataclass
class _Channel:
    kind: Element
    readings: list[Element] = field(default_factory=list)

    @property
    def direction(self) -> int:
        return _whole(self.kind, "flowDirection", _DELIVERED) or _DELIVERED

    @property
    def seconds(self) -> int:
        return _whole(
            self.readings[0], "timePeriod/duration", _whole(self.kind, "intervalLength", 0)
        )


def is_xml(content: bytes) -> bool:
    beginning = content[:4096].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")
    return beginning.startswith(b"<") and not re.search(rb"(?i)<(?:html|table)", beginning)


def read_green_button(
    content: bytes, review: Review, zone: tzinfo | None
) -> tuple[list[Interval], str]:
    """Give the intervals of the one meter in the file, and their unit. Raises `Unreadable`."""
    feed = _parse(content)
    channels = [each for each in _channels(feed) if _whole(each.kind, "uom", 0) in _UNITS]
    used = [each for each in channels if each.direction in (_DELIVERED, _NET)]
    if not used:
        raise Unreadable("The file has no Green Button readings of energy, gas or water used.")
    # A file may give the same use by the day too, or both as delivered and as net.
    used = [each for each in used if each.seconds <= 3600] or used[:1]
    used = [each for each in used if each.direction == _DELIVERED] or used
    if len(used) > 1:
        raise Unreadable(
            "The file has the readings of more than one meter. Download the readings of a single "
            "meter."
        )
    if _whole(used[0].kind, "accumulationBehaviour", 0) in _RUNNING_TOTALS:
        raise Unreadable("The readings are running totals. Download the use in each interval.")
    clock = _clock(feed, zone)
    received = (each for each in channels if each.direction == _RECEIVED and each.seconds <= 3600)
    sent = {i.start: abs(i.use) for each in received for i in _intervals(each, clock) if i.use}
    intervals = [
        each._replace(use=-sent[each.start]) if each.start in sent else each
        for each in _intervals(used[0], clock)
    ]
    return intervals, _UNITS[_whole(used[0].kind, "uom")][0]


def _parse(content: bytes) -> Element:
    """Build the tree without namespaces. A DTD is refused, and with it every entity."""
    if len(content) > MOST_BYTES:
        raise Unreadable(
            f"The file is larger than the limit of {MOST_BYTES // MEGABYTE} MB. "
            "Download a shorter period."
        )
    parser, tree, count = expat.ParserCreate(), TreeBuilder(), 0

    def begin(name: str, attributes: dict[str, str]) -> None:
        nonlocal count
        if (count := count + 1) > MOST_ELEMENTS:
            raise Unreadable("The file has too many readings. Download a shorter period.")
        tree.start(name.rpartition(":")[2], attributes)

    def refuse_declaration(*_: object) -> None:
        raise Unreadable(
            "The file has a document type declaration, which is not allowed in a Green Button file."
        )

    parser.buffer_text = True
    parser.StartElementHandler = begin
    parser.EndElementHandler = lambda name: tree.end(name.rpartition(":")[2])
    parser.CharacterDataHandler = tree.data
    parser.StartDoctypeDeclHandler = refuse_declaration
    try:
        parser.Parse(content.lstrip(), True)
    except (expat.ExpatError, ValueError, LookupError) as error:
        raise Unreadable(f"The XML is damaged ({error}). Download it again.") from None
    return tree.close()


def _channels(feed: Element) -> list[_Channel]:
    """Join each block to its reading type, through the meter reading that links to both."""
    entries = feed.findall("entry") or [feed]
    kinds = [(e, kind) for e in entries for kind in e.iter("ReadingType")]
    by_link = {link: kind for entry, kind in kinds for link in _links(entry, "self")}
    meters: dict[str, _Channel] = {}
    for entry in entries:
        related = _links(entry, "related")
        kind = next((by_link[link] for link in related if link in by_link), None)
        if kind is not None and entry.find(".//MeterReading") is not None:
            meters |= dict.fromkeys([*related, *_links(entry, "self")], _Channel(kind))
    only = _Channel(kinds[0][1]) if len(kinds) == 1 else None
    found: dict[int, _Channel] = {}
    for entry in entries:
        if readings := list(entry.iter("IntervalReading")):
            links = [*_links(entry, "up"), *_links(entry, "self")]
            links += [link.partition("/IntervalBlock")[0] for link in links]
            channel = next((meters[link] for link in links if link in meters), only)
            if channel is None:
                raise Unreadable("The file does not say in what unit its readings are.")
            found.setdefault(id(channel), channel).readings.extend(readings)
    return list(found.values())


def _links(entry: Element, relation: str) -> list[str]:
    links = entry.findall("link")
    return [link.get("href", "").rstrip("/") for link in links if link.get("rel") == relation]


def _intervals(channel: _Channel, clock: tzinfo) -> Iterator[Interval]:
    power = _whole(channel.kind, "powerOfTenMultiplier", 0)
    if abs(power) > 12:
        raise Unreadable(f"A powerOfTenMultiplier of {power} is out of range.")
    power += _UNITS[_whole(channel.kind, "uom")][1]
    usual = channel.seconds
    for reading in channel.readings:
        start = _whole(reading, "timePeriod/start")
        minutes = _whole(reading, "timePeriod/duration", usual) / 60
        check_length(minutes)
        if not 0 <= start < _LAST_SECOND:
            raise Unreadable(f"A reading's start, {start}, is not a time in seconds.")
        if (reading.findtext("value") or "").strip():
            local = datetime.fromtimestamp(start - start % 60, UTC).astimezone(clock)
            use = _figure(reading, "value").scaleb(power)
            yield Interval(local.replace(tzinfo=None, fold=0), int(minutes), use, Place())


def _clock(feed: Element, zone: tzinfo | None) -> tzinfo:
    """The file's own time zone comes first. One that says only UTC has not given any."""
    stated = next(feed.iter("LocalTimeParameters"), None)
    offset = 0 if stated is None else _whole(stated, "tzOffset", 0)
    if stated is None or not offset:
        if zone is None:
            raise Unreadable(f"{NEEDS_ZONE}Specify the time zone.")
        return zone
    saving = _whole(stated, "dstOffset", 0)
    try:
        if abs(offset) > 14 * 3600 or not 0 <= saving <= 7200:
            raise ValueError(offset)
        rules = [int(stated.findtext(f"dst{end}Rule") or "0", 16) for end in ("Start", "End")]
        if not saving or _NO_RULE in rules:
            return timezone(timedelta(seconds=offset))
        # Without its rules, daylight time is taken to be that of the United States.
        begins, ends = rules if all(rules) else (0x360E2000, 0xB40E2000)
        changes = _rule(begins, 0), _rule(ends, saving)
        clock: tzinfo = tzrange("standard", offset, "daylight", offset + saving, *changes)
    except ValueError:
        raise Unreadable("The file's LocalTimeParameters do not describe a time zone.") from None
    return clock


def _rule(bits: int, saving: int) -> relativedelta:
    """Decode when the clocks change, in standard time."""
    month, operator, day = bits >> 28, bits >> 25 & 7, bits >> 20 & 31
    week_day, at = (bits >> 17 & 7) - 1, timedelta(hours=bits >> 12 & 31, seconds=bits & 0xFFF)
    if not 1 <= month <= 12 or (operator and week_day < 0):
        raise ValueError(bits)
    # The day of the month; a weekday on or after it; its first to fifth in the month; its last.
    day, nth = {0: (day, 0), 1: (day, 1), 7: (31, -1)}.get(operator, (1, operator - 1))
    on = weekday(week_day, nth) if nth else None
    return relativedelta(month=month, day=day, weekday=on, seconds=int(at.total_seconds()) - saving)


def _figure(element: Element, path: str) -> Decimal:
    text = (element.findtext(path) or "").strip()
    if not re.fullmatch(r"[-+]?[0-9]{1,18}(?:\.[0-9]{1,18})?", text):
        name = path.rpartition("/")[2]
        raise Unreadable(f"The {name} of an element {element.tag} is {quoted(text)}, not a number.")
    return Decimal(text)


def _whole(element: Element, path: str, default: int | None = None) -> int:
    if default is not None and not (element.findtext(path) or "").strip():
        return default
    return int(_figure(element, path))
