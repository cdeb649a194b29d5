"""The role that a heading suggests, which the ledger's arithmetic may overrule."""

import re
from enum import Enum, auto

from common.spreadsheets.text import words
from ratemaking.aca.definitions import COST, RECOVERED, Words
from ratemaking.units import unit_in

REFUNDS, ADJUSTMENTS = "supplier_refunds", "other_adjustments"


class Hint(Enum):
    NONE = auto()
    BEGINNING = auto()
    ENDING = auto()
    # A balance along the way: the average, or the one before interest.
    INTERIM = auto()
    COST = auto()
    INVOICED = auto()
    RECOVERED = auto()
    REFUND = auto()
    ADJUSTMENT = auto()
    INTEREST = auto()
    # Cost less recoveries.
    NET = auto()
    # A column that shows whether the month foots, and so must never be used to make it foot.
    CHECK = auto()
    SALES = auto()
    # A volume other than the division's sales, or a count.
    QUANTITY = auto()
    RATE = auto()
    INTEREST_RATE = auto()
    # A budget, last year's figure, a total to date or an average.
    MEMO = auto()


# The headings that say that a column moves the balance, and the line that each suggests.
ENTRIES = {
    Hint.COST: COST,
    Hint.INVOICED: COST,
    Hint.RECOVERED: RECOVERED,
    Hint.REFUND: REFUNDS,
    Hint.ADJUSTMENT: ADJUSTMENTS,
    Hint.INTEREST: "interest",
}
BALANCES = (Hint.BEGINNING, Hint.ENDING, Hint.INTERIM)
OF_ROLE = {role: hint for hint, role in ENTRIES.items() if hint is not Hint.INVOICED} | {
    "beginning": Hint.BEGINNING,
    "ending": Hint.ENDING,
    "invoiced_cost": Hint.INVOICED,
    "sales_volume": Hint.SALES,
    "system_usage": Hint.QUANTITY,
    "pga_rate": Hint.RATE,
    "aca_rate": Hint.RATE,
    "billed_rate": Hint.RATE,
    "interest_rate": Hint.INTEREST_RATE,
}

_INTEREST = r"interest|int|carry\w*|financ\w+|cost of (?:money|capital|funds)"
_BALANCE = r"bal|balances?|position|cumul\w*|cum|running|accumulated|outstanding"
_CLAUSES = r"[pa][gc]a|gc[ar]|egc|fac|pgc|cga|aa|ra|ba|rider|tracker"
_CHARGED = r"recover\w*|recoup\w*|revenues?|rev|collect\w*|receipts?|received|income|amortiz\w+"
_BILLED = r"billed|billings?|charged"
_SUPPLIER = r"suppliers?|vendors?|pipelines?|marketers?|producers?"
_COSTS = (
    r"costs?|expen\w+|purchas\w+|bought|incurred|procure\w+|paid|payments?|spend|outlays?|commodity|demand|transport\w*|"
    r"storage|supply|fuel|capacity|reservation|hedg\w+|propane|lng|injections?|withdrawals?|"
    r"freight|wheeling|power|charges?|fees?|cog|debits?|imbalances?"
)
_VOLUMES = r"vol|volumes?|quantity|qty|units|usage|use|consumption|throughput|sendout|deliver\w+"


def says(pattern: str, heading: str) -> bool:
    """Tell whether a heading has a word of `pattern`, ignoring case and punctuation."""
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", heading)
    return bool(re.search(rf"\b(?:{pattern})\b", " ".join(words(spaced))))


def is_total(heading: str) -> bool:
    return says(r"(?:sub)?totals?|sum|all|combined|overall|net", heading)


def is_factor(heading: str, names: Words) -> bool:
    """Tell whether a rate's heading names the factor that clears the account."""
    own = re.escape(" ".join(words(names.factor)))
    return says(rf"{own}|[cd]?aca|aa|actual|true ?up|reconcil\w+|deferr\w+|amortiz\w+", heading)


def hint_of(heading: str, names: Words, *, is_small: bool) -> Hint:
    """Guess a column's role from its heading. `is_small` means that its figures could be rates."""

    def has(pattern: str) -> bool:
        return says(pattern, heading)

    clause = has(
        "|".join([_CLAUSES, *(re.escape(n.lower()) for n in (names.cost_rate, names.factor))])
    )
    if has(r"check|proof|plug|out of balance|unreconciled|unexplained"):
        return Hint.CHECK
    is_other_year = has(r"(?:last|prior|previous) year") and not (is_small or clause)
    if (is_other_year or has(r"budget\w*|forecast\w*|memo")) and not has(r"adj\w*|bal\w*"):
        return Hint.MEMO
    if is_small and (has(r"prime|apr|yield") or (has(_INTEREST) and _is_rate(heading, "%"))):
        return Hint.INTEREST_RATE
    if balance := _balance(heading):
        return balance
    if has(r"ytd|to date|average|avg|rolling") and not has(_INTEREST):
        return Hint.MEMO
    if has(_INTEREST) and not has(r"before|excl\w*"):
        return Hint.INTEREST
    if is_small and (clause or _is_rate(heading, "¢")):
        return Hint.RATE
    if has(r"over\w*|under\w*") and not has(r"overhead|overrun|underground"):
        return Hint.NET
    return _quantity(heading) or _entry(heading, clause)


def _is_rate(heading: str, sign: str) -> bool:
    per_unit = "/" in heading and unit_in(heading)
    return bool(
        sign in heading
        or per_unit
        or says(r"rates?|factors?|per|price|cents?|percent|pct|unit cost|in effect", heading)
    )


def _balance(heading: str) -> Hint | None:
    def has(pattern: str) -> bool:
        return says(pattern, heading)

    if has(r"adjustments?|adj|true ?ups?|accruals?|correct\w+|transfers?") and not has(_BALANCE):
        return None
    with_interest = has(rf"(?:after|with|incl\w*|plus|and) (?:{_INTEREST})")
    if has(rf"(?:before|excl\w*|pre|ex|without) (?:{_INTEREST})"):
        return None if has("activity|change") else Hint.INTERIM
    if has(_INTEREST) and not with_interest:
        return Hint.MEMO if has(r"cumul\w*|accumulated|ytd|to date") else None
    if has(r"inventory|storage") and has(_BALANCE):
        return Hint.MEMO
    if has(_BALANCE) and has(r"average|avg|mean"):
        return Hint.INTERIM
    if has(r"beg|begin\w*|open\w*|start\w*|brought|b f|b fwd|bom|bop"):
        return Hint.BEGINNING
    if with_interest and not has(r"activity|change|net|total|month\w*"):
        return Hint.ENDING
    if has(r"end|ending|clos\w+|carried|c f|c fwd|eom|eop"):
        return Hint.ENDING
    if has(_BALANCE) and not has(r"adj\w*|transfer\w*|change"):
        return Hint.BEGINNING if has(r"prior|previous|last|forward|fwd") else Hint.ENDING
    return None


def _quantity(heading: str) -> Hint | None:
    def has(pattern: str) -> bool:
        return says(pattern, heading)

    if "$" in heading or has(rf"costs?|dollars?|expen\w+|charges?|amount|{_CHARGED}"):
        return None
    if has(r"count|number|no|days|hdd|line|meters|bills|customers") and not (
        unit_in(heading) or has(rf"{_BILLED}|{_VOLUMES}|sales|sold|refund\w*|paid")
    ):
        return Hint.QUANTITY
    if not (unit_in(heading) or has(rf"{_VOLUMES}|sales|sold|metered")):
        return None
    others = r"purchas\w+|bought|supply|system|gate|lost|loss\w*|unaccounted|storage|transport\w*"
    return Hint.QUANTITY if has(rf"{others}|unbilled|generat\w+|sendout") else Hint.SALES


def _entry(heading: str, clause: bool) -> Hint:
    def has(pattern: str) -> bool:
        return says(pattern, heading)

    if has(r"difference|diff|variance|deferr\w+|change|activity|movement|shortfall|net$"):
        return Hint.ADJUSTMENT if has(r"adj\w*") else Hint.NET
    if has(r"refund\w*|rebates?|givebacks?") or (has("credits?") and has(_SUPPLIER)):
        return Hint.RECOVERED if clause or has("customers?") else Hint.REFUND
    is_clause_name = has(r"(?:gas|cost|fuel|power|actual) adjustment") and has(
        rf"{_CHARGED}|{_BILLED}"
    )
    if has(r"adj\w*|true ?ups?|correct\w+|write ?offs?|transfers?") and not is_clause_name:
        return Hint.ADJUSTMENT
    if has(r"invoic\w+") or (has(_SUPPLIER) and has(rf"{_BILLED}|bills|statements?")):
        return Hint.RECOVERED if has("customers?") else Hint.INVOICED
    if has(rf"{_CHARGED}|{_BILLED}|customers?|sales") or words(heading) in (
        ["credit"],
        ["credits"],
    ):
        return Hint.RECOVERED
    if has(_COSTS) or has(_SUPPLIER):
        return Hint.COST
    if has(r"other|misc\w*"):
        return Hint.ADJUSTMENT
    return Hint.RECOVERED if clause else Hint.NONE
