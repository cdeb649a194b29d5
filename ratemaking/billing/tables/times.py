"""A row's season and its time-of-use period, as tables write them."""

import re
from collections.abc import Sequence

from common.spreadsheets import Row
from ratemaking.billing.hours import ALL_DAY, Hours
from ratemaking.billing.names import DATED_SEASON, MONTH, NAMED_PERIOD, NAMED_SEASON
from ratemaking.billing.seasons import Season
from ratemaking.billing.succession import WHOLE_YEAR
from ratemaking.billing.tables.columns import BadCell
from ratemaking.billing.typed import plain
from ratemaking.days import MONTHS
from ratemaking.errors import BadNotation

# What a cell says where there is no limit.
EVERYTHING = re.compile(
    r"all(?: (?:year|months|seasons|hours|day|days|times"
    r"|usage|use|gas|volumes?|therms|ccf|kwh|charges))?"
    r"|year[- ]?round|annual|any(?: ?time)?|flat",
    re.IGNORECASE,
)
NOTHING = re.compile(r"|-+|–|—|n/?a|none", re.IGNORECASE)
SEASON_KEYS, HOUR_KEYS = ("season", "months", "opens", "closes"), ("period", "days", "hours")
OTHER_HOURS = re.compile(r"(?:all )?(?:other|remaining)(?: hours| times)?|all others")
_OTHER_MONTHS = re.compile(r"(?:all )?(?:other|remaining)(?: months)?|rest of (?:the )?year")
_TIME = r"(?:\d\d?(?::\d\d)? ?(?:[ap]\.?m\.?)?|noon|midnight)"
_TIMES = rf"{_TIME} ?(?:-|to) ?{_TIME}"
_DAYS_LAST = re.compile(
    rf"^({_TIMES}(?:(?:,| and) {_TIMES})*),? (?:on )?(?!exc)([a-z][a-z -]*?)(?=$|,? exc)"
)


def season_in(text: str) -> Season | None:
    """Read `Winter (Nov-Mar)`, `11/1-3/31` or `1 November to 31 March`. Raises `BadNotation`."""
    dates = _without_label(text)
    if not dates:
        return Season.parse(text)
    dates = re.sub(r"\b(\d\d?)/(\d\d?)\b", lambda day: f"{_month(day[1])} {day[2]}", dates)
    dates = re.sub(rf"\b(\d\d?)(?:st|nd|rd|th)? ({MONTH})", r"\2 \1", dates)
    if not re.search("[a-z]{3}", re.sub("through|thru|and", "", dates)):
        dates = re.sub(r"\d+", lambda number: _month(number[0]), dates)
    try:
        season = Season.parse(dates)
    except BadNotation:
        season = Season.parse(text)
    return None if season == WHOLE_YEAR else season


def season_of(row: Row) -> Season | None:
    """Read a row's season. That of a row which `takes_other_months` is left for `other_months`."""
    if takes_other_months(row):
        return None
    cells = _filled(row, SEASON_KEYS)
    if ("opens" in cells) != ("closes" in cells):
        raise BadCell("Give both the start and the end of the season.", "opens")
    if "opens" in cells:
        cells["opens"] += f" to {cells.pop('closes')}"
    if not cells:
        named = DATED_SEASON.search(plain(row.text("component")))
        cells = {"component": named[0]} if named and not says_all(row, SEASON_KEYS) else {}
    # Beside its dates, a season may have any name.
    if len(cells) > 1 and not re.search(rf"\d|\b{MONTH}", plain(cells.get("season", "1"))):
        del cells["season"]
    seasons = set()
    for key, text in cells.items():
        try:
            seasons.add(season_in(text))
        except BadNotation as fault:
            raise BadCell(str(fault), key) from None
        if len(seasons) > 1:
            raise BadCell("The row gives two different seasons. Keep one.", key)
    return seasons.pop() if seasons else None


def takes_other_months(row: Row) -> bool:
    cells = _filled(row, SEASON_KEYS).values()
    return bool(cells) and bool(_OTHER_MONTHS.fullmatch(_without_label([*cells][-1])))


def other_months(seasons: Sequence[Season]) -> Season:
    """Give the days that are in none of the seasons."""
    days = WHOLE_YEAR.days.difference(*(each.days for each in seasons))
    if not (seasons and days):
        raise BadNotation(
            "“All other months” requires another season of this charge that covers only part of "
            "the year."
        )
    return Season(days)


def hours_in(text: str) -> Hours:
    """Read `On-peak (4-9 pm weekdays)` as well as what `Hours` writes. Raises `BadNotation`."""
    period, *holidays = re.split("(?i)(?=holidays are )", text, maxsplit=1)
    clauses = (part.strip() for part in (_without_label(period) or period).split(";"))
    turned = "; ".join(_DAYS_LAST.sub(r"\2 \1", clause) for clause in clauses if clause)
    try:
        return Hours.parse("; ".join([re.sub(r"\bm-f\b", "mon-fri", turned), *holidays]))
    except BadNotation:
        return Hours.parse(text)


def hours_of(row: Row, charge_has_season: bool) -> Hours | None:
    """Read a row's period. That of a row which `takes_other_hours` is left for `other_hours`."""
    cells = _filled(row, HOUR_KEYS)
    if takes_other_hours(row):
        return None
    is_label = not re.search(r"\d|day|week", plain(cells.get("period", "")))
    if "period" in cells and is_label and (len(cells) > 1 or _is_season(row, charge_has_season)):
        del cells["period"]
    holidays = _filled(row, ["holidays"]).get("holidays")
    if not cells:
        if holidays:
            raise BadCell("Holidays belong to a time-of-use period. Give its hours.", "holidays")
        return None
    text = " ".join(cells.values())
    if holidays:
        is_excepted = re.fullmatch(r"exc\w+|off[- ]?peak|no", plain(holidays))
        text += " except holidays" if is_excepted else f"; holidays are {holidays}"
    try:
        return hours_in(text)
    except BadNotation as fault:
        raise BadCell(f"{fault} One period may be “all other hours”.", [*cells][-1]) from None


def takes_other_hours(row: Row) -> bool:
    return any(OTHER_HOURS.fullmatch(_without_label(row.text(key))) for key in HOUR_KEYS)


def other_hours(periods: Sequence[Hours]) -> Hours:
    """Give the hours that are in none of the periods."""
    week = tuple(ALL_DAY.difference(*(each.week[day] for each in periods)) for day in range(7))
    if not periods or not any(week):
        raise BadNotation(
            "“All other hours” requires another period of this charge that covers only some hours."
        )
    has_holidays = any(each.holiday is not None for each in periods)
    holiday = ALL_DAY.difference(*(each.on_holidays for each in periods))
    return Hours(week, holiday if has_holidays else None)


def says_all(row: Row, keys: Sequence[str]) -> bool:
    """Tell whether the row says, in so many words, that one of these columns sets no limit."""
    cells = [plain(row.text(key)) for key in keys]
    return any(EVERYTHING.fullmatch(cell) or cell == "jan-dec" for cell in cells)


def _is_season(row: Row, has_season: bool) -> bool:
    """Whether Period only names the season whose dates stand beside it."""
    return has_season and bool(NAMED_SEASON.fullmatch(plain(row.text("period"))))


def _filled(row: Row, keys: Sequence[str]) -> dict[str, str]:
    cells = {key: row.text(key) for key in keys}
    return {k: t for k, t in cells.items() if not (NOTHING.fullmatch(t) or EVERYTHING.fullmatch(t))}


def _without_label(text: str) -> str:
    rest = NAMED_SEASON.sub("", plain(text))
    rest = NAMED_PERIOD.sub(lambda found: found[0] if "weekend" in found[0] else "", rest)
    return " ".join(re.sub(r"[()]", " ", rest).split()).strip(" ,:-")


def _month(number: str) -> str:
    return MONTHS[int(number) - 1] if len(number) < 3 and 1 <= int(number) <= 12 else "?"
