"""A record's fields, under the names of any version of the API or of its bulk download."""

import re
from collections.abc import Mapping
from datetime import UTC, date, datetime, timedelta
from decimal import Decimal, InvalidOperation

from common.spreadsheets.text import one_line, quoted
from ratemaking.days import MONTHS
from ratemaking.errors import CannotCalculate
from ratemaking.rounding import rounded
from ratemaking.steps import Source

# A figure this large stands for "no ceiling", as SAM's 1e38 does.
BOUNDLESS = Decimal(10) ** 12

_PLACES = 12
_ABSENT: tuple[object, ...] = (None, "", [], {})
_ALIASES = {
    "id": "label",
    "ratename": "name",
    "utilityname": "utility",
    "effectivedate": "startdate",
    "energyratestrux": "energyratestructure",
    "energyweekdaysched": "energyweekdayschedule",
    "energyweekendsched": "energyweekendschedule",
    "demandratestrux": "demandratestructure",
    "demandweekdaysched": "demandweekdayschedule",
    "demandweekendsched": "demandweekendschedule",
    "demandrateunits": "demandrateunit",
    "flatdemandstrux": "flatdemandstructure",
    "flatdemandunits": "flatdemandunit",
    "coincidentratestrux": "coincidentratestructure",
    "coincidentsched": "coincidentrateschedule",
    "demandreactpwrcharge": "demandreactivepowercharge",
    "energykeyvals": "energyattrs",
    "demandkeyvals": "demandattrs",
    "fixedkeyvals": "fixedattrs",
    **{f"flatdemandmonth{name[:3]}": f"flatdemandmonth{n}" for n, name in enumerate(MONTHS, 1)},
}
# Dates are midnights in the zone of whoever entered them, which may be a little east of UTC.
_EARLY = timedelta(hours=3)


class Fields:
    """A record's fields. It tracks which were read, so that the rest can be reported."""

    def __init__(self, record: Mapping[str, object]) -> None:
        self._values: dict[str, object] = {}
        self._written: dict[str, str] = {}
        self._asked: set[str] = set()
        self.notes: list[str] = []
        for written, value in record.items():
            plain = written.lower().replace("_", "")
            name = _ALIASES.get(plain, plain)
            if value not in _ABSENT and (name not in self._values or written == name):
                self._values[name], self._written[name] = value, written

    def get(self, name: str) -> object:
        self._asked.add(name)
        return self._values.get(name)

    def written(self, name: str) -> str:
        """The name that this record gives a field."""
        return one_line(self._written.get(name, name))[:60]

    def source(self, name: str, period: int | None = None) -> Source:
        place = self.written(name) + ("" if period is None else f"[{period}]")
        return Source(citation=f"URDB record {self.text('label')}".strip() + f", {place}")

    def refusal(self, name: str, fault: str) -> CannotCalculate:
        return CannotCalculate(f"{self.written(name)} {fault}.")

    def note(self, name: str, words: str) -> None:
        self.notes.append(f"{self.written(name)} {words}.")

    def unread(self) -> dict[str, object]:
        return {name: value for name, value in self._values.items() if name not in self._asked}

    def text(self, name: str) -> str:
        value = _unwrapped(self.get(name))
        return one_line(str(value)) if isinstance(value, str | int) else ""

    def number(self, name: str) -> Decimal:
        """Give a figure, which is zero if it is absent."""
        return figure(self.get(name), self.written(name))

    def monthly(self, name: str) -> list[Decimal] | None:
        """Give a figure for each month, January to December."""
        values = self.get(name)
        if values is None or not has_figures(values):
            return None
        if not isinstance(values, list) or len(values) != 12:
            raise self.refusal(name, "must have one value for each of the twelve months")
        return [figure(int(v) if isinstance(v, bool) else v, self.written(name)) for v in values]

    def day(self, name: str) -> date | None:
        value = _unwrapped(self.get(name))
        try:
            if isinstance(value, str) and "-" in value[1:]:
                return date.fromisoformat(value[:10])
            if seconds := float(str(value or 0)):
                in_seconds = seconds / 1000 if abs(seconds) > 1e11 else seconds
                return (datetime.fromtimestamp(in_seconds, UTC) + _EARLY).date()
        except (ValueError, OverflowError, OSError):
            self.note(name, "is not a date, and was left out")
        return None


def figure(value: object, where: str, *, may_be_boundless: bool = False) -> Decimal:
    """Read a number, without the noise that a float leaves in its last places."""
    try:
        number = Decimal(str(_unwrapped(value)) if value not in (None, "") else 0)
    except InvalidOperation:
        number = Decimal("NaN")
    if number.is_nan():
        raise CannotCalculate(f"{where} is {quoted(one_line(str(value)))}, which is not a number.")
    if may_be_boundless and number >= BOUNDLESS:
        return BOUNDLESS
    if number.copy_abs() >= BOUNDLESS:
        raise CannotCalculate(f"{where} is implausibly large.")
    if int(number.as_tuple().exponent) < -_PLACES:
        number = rounded(number, _PLACES).normalize()
    return number + 0


def has_figures(value: object, depth: int = 6) -> bool:
    """Tell whether anything in a value is a number other than zero."""
    if isinstance(value, list | dict):
        inner = value.values() if isinstance(value, dict) else value
        return not depth or any(has_figures(each, depth - 1) for each in inner)
    if isinstance(value, str):
        return bool(re.fullmatch(r"-?\d*\.?\d+", value) and value.strip("-0."))
    return bool(value)


def _unwrapped(value: object) -> object:
    """The bulk download wraps some values, as in `{"$date": …}`."""
    while isinstance(value, dict) and len(value) == 1 and next(iter(value)).startswith("$"):
        (value,) = value.values()
    return value
