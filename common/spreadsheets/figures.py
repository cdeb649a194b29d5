"""Numbers as people write them."""

import re
from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Decimal

POINT, COMMA = ".", ","
CREDIT_OR_DEBIT = re.compile(r"\A(.*\d\)?) ?([CD])R\.?\Z", re.IGNORECASE)

_FULL_WIDTH = {chr(code + 0xFEE0): chr(code) for code in range(0x21, 0x7F)}
_PLAIN = str.maketrans(dict.fromkeys("−–—\u2010\u2011\u2012", "-") | {"’": "'"} | _FULL_WIDTH)
_CURRENCY = re.compile(r"US\$|C\$|USD|CAD|[$€£]", re.IGNORECASE)
_DASH = re.compile(r"-{1,3}|- ?0 ?-")
_SIGNED = re.compile(r"\((?P<a>.*)\)|<(?P<b>.*)>|-(?P<c>.*)|(?P<d>.*)-")
_NOISELESS_PLACES = 9


def _notation(mark: str, groups: str) -> re.Pattern[str]:
    whole = rf"[1-9]\d{{0,2}}(?P<group>[{groups} '])\d{{3}}(?:(?P=group)\d{{3}})*|\d*"
    return re.compile(
        rf"(?=\D?\d)(?P<whole>{whole})(?:[{mark}](?P<part>\d*))?(?P<power>[eE][-+]?\d{{1,2}})?",
        re.ASCII,
    )


_NOTATIONS = {POINT: _notation(POINT, COMMA), COMMA: _notation(COMMA, POINT)}


@dataclass(frozen=True)
class Figure:
    # The value under each decimal mark that can make sense of the text.
    readings: dict[str, Decimal]
    is_percent: bool = False


def parse_figure(text: str) -> Figure:
    """Parse a number under each decimal mark with which it makes sense."""
    body = _CURRENCY.sub("", text.translate(_PLAIN), count=1).removeprefix("'")
    is_percent = "%" in body
    body = body.replace("%", "", 1).strip()
    if _DASH.fullmatch(body):
        return Figure(dict.fromkeys(_NOTATIONS, Decimal(0)))
    signed = _SIGNED.fullmatch(body)
    sign = "-" if signed else ""
    body = ("".join(signed.groups("")) if signed else body.removeprefix("+")).strip()
    readings = {}
    for mark, notation in _NOTATIONS.items():
        if match := notation.fullmatch(body):
            whole = re.sub(r"\D", "", match["whole"])
            readings[mark] = Decimal(f"{sign}{whole}.{match['part'] or ''}{match['power'] or ''}")
    return Figure(readings, is_percent)


def is_dash(text: str) -> bool:
    """Say whether text is only a dash, as accountants write zero: `-`, `—` or `$ -`."""
    return not any(map(str.isdigit, text)) and bool(parse_figure(text).readings)


def without_noise(number: Decimal) -> Decimal:
    """0.431 for 0.43100000000000005. A figure with few places keeps them as they are."""
    if places(number) > _NOISELESS_PLACES:
        # Large figures carry their noise further left: a float holds fifteen digits in all.
        keep = min(_NOISELESS_PLACES, 14 - number.adjusted())
        number = to_places(number, keep).normalize()
    return to_places(number, max(places(number), 0))


def to_places(number: Decimal, count: int) -> Decimal:
    result = number.quantize(Decimal(1).scaleb(-count), ROUND_HALF_UP)
    return result if result else abs(result)


def places(number: Decimal) -> int:
    return -int(number.as_tuple().exponent)
