"""Reading a row's price, basis and unit from its cells and headings."""

import re
from dataclasses import dataclass
from decimal import Decimal

from common.spreadsheets import Row
from common.spreadsheets.text import quoted, words
from ratemaking.billing.charges import A_DAY, DAY, HORSEPOWER, KVA, KW, MONTH, YEAR, Basis
from ratemaking.billing.names import SIZED_BLOCK, UNIT
from ratemaking.billing.tables.columns import BadCell
from ratemaking.billing.typed import plain
from ratemaking.units import UNITS

DOLLARS, CENTS, MILLS, PERCENT = "dollars", "cents", "mills", "percent"
_PLACES = {CENTS: -2, MILLS: -3}
_SIGNS = str.maketrans({"$": " dollars ", "¢": " cents ", "%": " percent "})
_WORDS: dict[str, dict[str, str]] = {
    "unit": {name: unit.spelling for name, unit in UNITS.items()}
    | {KW: "kws?|kilowatts?", KVA: "kva", HORSEPOWER: "hp|horsepower"},
    "money": {
        DOLLARS: "(?:us )?dollars?|usd|cad",
        CENTS: "cents?|c",
        MILLS: "mills?",
        PERCENT: "(?:percent|percentage|pct)(?: of(?: the)?(?: total)? bill)?",
    },
    "basis": {
        Basis.MINIMUM: "minimum|min",
        Basis.DEMAND: "(?:billing |contract )?demand|capacity",
        Basis.VOLUMETRIC: "volumetric|volume|usage|energy|commodity|variable|consumption",
        "fixed": "fixed|customer|meter|account",
        "tax": "tax",
    },
    "time": {
        MONTH: "months?|monthly|mo|mth|bill|billing (?:period|cycle|month)",
        DAY: "days?|daily",
        YEAR: "years?|yearly|yr|annual|annually|annum",
    },
}
_PATTERNS = [
    (kind, meaning, re.compile(rf"\b(?:{spelling})\b"))
    for kind, meanings in _WORDS.items()
    for meaning, spelling in meanings.items()
]
_IN_NAME = re.compile(
    rf"(?:(?:¢|\$|\bcents) ?)?(?:\bper |/ ?)(?:1,?000 |100 )?(?:{UNIT})|¢|\bcents\b"
)
_PERCENT_OF = re.compile(r"(%|percent(?:age)?) of (?:the )?(.+)", re.IGNORECASE)
_CREDIT = re.compile(r"\b(?:cr|credit)\b\.?", re.IGNORECASE)
_FILLER = frozenset({"per", "a", "an", "each", "of", "in", "charge", "rate", "price", "unit"})
_EXAMPLES = {
    "basis": "volumetric, monthly, daily, demand, minimum or percent",
    "unit": "therm, Dth, CCF, Mcf, m³, GJ, kWh, kW, 1,000 gallons, month or day",
    "money": "dollars or cents",
    "rate": "a figure alone, or with a unit such as “¢ per therm”",
}


@dataclass(frozen=True)
class Price:
    # None where neither the row nor its heading says.
    basis: Basis | None
    unit: str
    amount: Decimal
    money: str
    # What a percentage says that it is of, as in `5% of Delivery`.
    of: str = ""


def said_in(text: str) -> tuple[dict[str, set[str]], list[str]]:
    """Find the unit, money, basis and time that `text` names, and the words that are left."""
    rest = re.sub(r"\b(minimum|min) bill\b", r"\1", " ".join(words(text.translate(_SIGNS))))
    found: dict[str, set[str]] = {}
    for kind, meaning, pattern in _PATTERNS:
        rest, count = pattern.subn("", rest)
        if count:
            found.setdefault(kind, set()).add(meaning)
    return found, [word for word in rest.split() if word not in _FILLER]


def price_of(row: Row) -> Price:
    """Read a row's rate in dollars or percent, with its basis and its unit."""
    said = _said_by_cells(row)
    heading = {kind: min(found) for kind, found in said_in(row.headings["rate"])[0].items()}
    heading = heading | _said_by_name(row.text("component"))
    is_plain = not said.keys() & {"unit", "time", "basis"} and said.get("money") != PERCENT
    is_metered = said.get("basis") in (Basis.VOLUMETRIC, Basis.DEMAND) and "unit" not in said
    if is_plain or is_metered:
        said = heading | said
    basis = _basis(said)
    if "money" not in said and (money := heading.get("money", DOLLARS)) != DOLLARS:
        is_unlike = "unit" in heading and basis not in (Basis.VOLUMETRIC, Basis.DEMAND)
        if is_unlike or (money == PERCENT) != (basis == Basis.PERCENT):
            raise BadCell(
                f"The heading {quoted(row.headings['rate'])} does not fit this {basis} charge. "
                "Write its rate with $ or ¢.",
                "rate",
            )
        said["money"] = money
    money = said.get("money", "")
    if basis == Basis.PERCENT and money != PERCENT:
        raise BadCell("Write a tax as a percentage, such as 3.5%, or give it a unit.", "rate")
    amount = row.number("rate").scaleb(_PLACES.get(money, 0))
    if _CREDIT.search(row.words.get("rate", "")):
        if amount < 0:
            raise BadCell("The rate has both a minus sign and a credit notation. Keep one.", "rate")
        amount = -amount
    of = next(filter(None, map(_PERCENT_OF.search, _cells(row).values())), None)
    return Price(basis, _unit(basis, said), amount, money, of[2] if of else "")


def _said_by_name(name: str) -> dict[str, str]:
    """Read the unit in `Delivery (cents per kWh)`, which serves where the row gives none."""
    found = _IN_NAME.search(SIZED_BLOCK.sub("", plain(name)))
    return {kind: min(each) for kind, each in said_in(found[0])[0].items()} if found else {}


def _cells(row: Row) -> dict[str, str]:
    cells = {key: row.text(key) for key in ("basis", "unit", "money")}
    return cells | {"rate": _CREDIT.sub("", row.words.get("rate", ""))}


def _said_by_cells(row: Row) -> dict[str, str]:
    said: dict[str, str] = {}
    for key, text in _cells(row).items():
        found, unknown = said_in(_PERCENT_OF.sub(r"\1", text))
        if unknown:
            raise BadCell(f"{quoted(text)} is not recognized. Use {_EXAMPLES[key]}.", key)
        for kind, meanings in found.items():
            # "Monthly" says that a charge is fixed, and leaves its unit to say how often.
            if key == "basis" and kind == "time" and meanings == {MONTH}:
                said.setdefault("basis", "fixed")
                continue
            for meaning in sorted(meanings - {"fixed"} if len(meanings) > 1 else meanings):
                if said.setdefault(kind, meaning) != meaning and meaning != "fixed":
                    raise BadCell(f"The row says both {said[kind]} and {meaning}. Keep one.", key)
    return said


def _basis(said: dict[str, str]) -> Basis | None:
    stated, unit, time = said.get("basis"), said.get("unit"), said.get("time")
    if said.get("money") == PERCENT:
        if unit or time or stated not in (None, "tax"):
            named = unit or time or stated
            raise BadCell(f"The row says both percent and {named}. Keep one.", "rate")
        return Basis.PERCENT
    if unit in (KW, KVA, HORSEPOWER) and stated in (None, "fixed"):
        return Basis.DEMAND
    if stated == Basis.DEMAND and (unit or not time):
        return Basis.DEMAND
    if stated in (Basis.VOLUMETRIC, Basis.DEMAND) and time and not unit:
        raise BadCell(f"A {stated} charge needs a unit of volume.", "unit")
    if unit and (time or stated in ("fixed", Basis.MINIMUM)):
        raise BadCell(
            f"A rate per {unit} is volumetric, or else a demand charge. Correct its basis.", "basis"
        )
    if unit or stated == Basis.VOLUMETRIC:
        return Basis.VOLUMETRIC
    if stated == Basis.MINIMUM:
        return Basis.MINIMUM
    if time or stated == "fixed":
        return Basis.DAILY if time == DAY else Basis.MONTHLY
    return Basis.PERCENT if stated == "tax" else None


def _unit(basis: Basis | None, said: dict[str, str]) -> str:
    unit, time = said.get("unit", ""), said.get("time", MONTH)
    if basis == Basis.DEMAND and time == YEAR:
        raise BadCell("A demand charge is stated for a month or a day, not a year.", "unit")
    if basis == Basis.DEMAND and time == DAY:
        return unit + A_DAY
    return time if basis in (Basis.MONTHLY, Basis.MINIMUM) and time != MONTH else unit
