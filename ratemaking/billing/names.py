"""Finding a block, a season or hours in a charge's name, as in `Delivery, first 50 therms`."""

import re
from functools import lru_cache

from common.spreadsheets.text import words
from ratemaking.billing.charges import Basis, Charge
from ratemaking.billing.typed import plain
from ratemaking.units import UNITS

NUMBER = r"\d+(?:,\d{3})*(?:\.\d+)?"
MONTH = (
    r"(?:jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?"
    r"|sep(?:t|tember)?|oct(?:ober)?|nov(?:ember)?|dec(?:ember)?)\b\.?"
)
# The size of a unit, as in `1,000 gallons`, is left to be read as the block's figure.
UNIT = "|".join(
    re.sub(r"\|1 \?000|\|100", "", each.spelling).replace("m 3", "m[3³]") for each in UNITS.values()
)
UNIT = rf"(?:{UNIT}|kw|kva|hp|units?)\b"
_QUANTITY = rf"{NUMBER}(?: ?{UNIT})?"
_SCALE = r"(?: or less| or more)?(?:(?: per | a | ?/ ?)(?:day|month|kw)\b)*"

SIZED_BLOCK = re.compile(
    rf"(?:\b(?:(?:includes|including|incl\.?) (?:the )?)?(?:first|1st|next|up to|(?:all )?over"
    rf"|above|in excess of|more than) {_QUANTITY}(?: ?(?:-|to|through|up to) ?{_QUANTITY})?"
    rf"|\b(?:includes|including|under|less than) {NUMBER} ?{UNIT}"
    rf"|\b{_QUANTITY} ?(?:-|to|through) ?{NUMBER} ?{UNIT}"
    rf"|\b{NUMBER} ?\+ ?{UNIT}|\b{NUMBER} ?{UNIT} (?:or less|or more|and over|and above)){_SCALE}"
    rf"|\ball (?:additional|remaining|excess)(?: {UNIT}| usage)?"
    rf"|\b(?:additional|remaining|excess|all other) (?:{UNIT}|usage)"
)
_NAMED_BLOCK = re.compile(
    r"\b(?:(?:first|second|third|fourth|last|head|tail|initial|1st|2nd|3rd|4th)"
    r" ?(?:block|tier|step)|(?:block|tier|step) (?:\d\d?|i{1,3}|iv|one|two|three|four)"
    r"|(?:non-? ?|over |above )?baseline)\b"
)
# These hint at a block, and are too vague to be read as one. Years and docket numbers are not.
_HINTED_BLOCK = re.compile(
    r"[<>≤≥]=? ?\d[\d,.]*|(?<![\w.-])(?!(?:19|20)\d\d\b)\d[\d,]*"
    r"(?: ?(?:-|to) ?[1-9][\d,]*| ?\+)(?![\w-])"
    r"|\b(?:first|next|over) (?:two|three|four|five|ten|fifteen|\w+ty"
    r"|(?:one )?(?:hundred|thousand))\b"
)
_NUMBERED_PERIOD = re.compile(r"\bperiod \d\d?\b")
_RANGE = re.compile(rf"\b{NUMBER} ?(?:(?:-|to) ?{NUMBER}|\+)")
DATED_SEASON = re.compile(rf"\b{MONTH}(?: \d\d?\b)? ?(?:-|to|through|thru) ?{MONTH}(?: \d\d?\b)?")
NAMED_SEASON = re.compile(
    r"\b(?:non-? ?)?(?:(?:winter|summer|spring|fall|autumn)(?: season| months| period)?"
    r"|(?:heating|cooling|irrigation|off|high|low)[- ]season)\b"
)
# Gas tariffs use these words of seasons, and electric tariffs of hours.
NAMED_PERIOD = re.compile(
    r"\b(?:(?:super[- ]?)?(?:on|off|mid|part|partial|semi|critical)[- ]?peak|shoulder"
    r"|peak(?![- ](?:day|shaving|demand))|night(?:time)?|overnight|daytime|weekends?)\b"
    r"(?: hours| period| season)?"
)
_GENERAL = frozenset({"charge", "charges", "rate", "rates", "per", "for", "the", "of"})


@lru_cache(maxsize=4096)
def stem(name: str, basis: str) -> str:
    """Give a name in lower case, without the words that tell a block, a season or a period.

    Demand charges for different periods are billed side by side, so they keep those words.
    """
    rest = text = plain(name)
    patterns = [SIZED_BLOCK, _NAMED_BLOCK, DATED_SEASON, _RANGE, NAMED_SEASON]
    for pattern in (
        patterns if basis == Basis.DEMAND else [*patterns, _NUMBERED_PERIOD, NAMED_PERIOD]
    ):
        rest = pattern.sub("", rest)
    if rest == text:
        return name.casefold()
    return " ".join(re.sub(r"\([\s,;]*\)", "", rest).split()).strip(" ,:;-/")


@lru_cache(maxsize=4096)
def family(name: str, basis: str) -> tuple[str, ...]:
    """Give what `Delivery charge` and `Delivery, first 50 therms` have in common."""
    return basis, *(word for word in words(stem(name, basis)) if word not in _GENERAL)


def unstated_terms(text: str, charge: Charge, *, hints: bool = True) -> dict[str, str]:
    """Find the words in `text` for each term (block, season or hours) that the charge lacks."""
    text, found = plain(text), {}
    said = SIZED_BLOCK.search(text) or _NAMED_BLOCK.search(text)
    is_metered = charge.basis in (Basis.VOLUMETRIC, Basis.DEMAND)
    if not charge.block and (
        said := said or (_HINTED_BLOCK.search(text) if hints and is_metered else None)
    ):
        found["block"] = said[0]
    if not charge.season and (said := DATED_SEASON.search(text) or NAMED_SEASON.search(text)):
        found["season"] = said[0]
    is_told = charge.hours or (charge.season and charge.unit[:2] not in ("kW", "kV", "MW"))
    if not is_told and (said := NAMED_PERIOD.search(text)):
        found["hours"] = said[0]
    return found


def doubt_about(charge: Charge) -> str:
    """Say why the charge's name suggests that it should not be billed on everything, if it does."""
    for term, said in unstated_terms(charge.name, charge).items():
        lacks = "no season or hours are" if term == "hours" else f"no {term} is"
        return f"The name “{charge.name}” says “{said}”, but {lacks} given for it."
    return ""


def charge_name(component: str, rider: bool) -> str:
    return f"{component} rider" if rider and "rider" not in component.casefold() else component


def is_named(name: str, other: str) -> bool:
    """Tell whether `name` is the charge `other`, or the set of blocks or seasons that it is in."""
    return name.casefold() in (other.casefold(), stem(other, Basis.VOLUMETRIC))
