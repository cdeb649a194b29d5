"""The questions asked about a row that is readable but may not mean what it says."""

import re
from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal

from common.spreadsheets import Question, Review, Row
from common.spreadsheets.text import quoted, words
from ratemaking.billing.charges import Basis, Charge
from ratemaking.billing.names import unstated_terms
from ratemaking.billing.tables.columns import RATES
from ratemaking.billing.tables.prices import CENTS, DOLLARS, PERCENT, Price, price_of, said_in
from ratemaking.billing.tables.times import HOUR_KEYS, SEASON_KEYS, says_all
from ratemaking.billing.typed import plain
from ratemaking.units import HEAT, UNITS, is_possible_price

# A percentage below this, with no sign, is more likely a fraction.
_SMALLEST_PLAIN_PERCENT = Decimal("0.25")
_AS_A_FLOOR = "write “minimum” in the Basis column"
_CUSTOMER_CHARGE = re.compile(r"\b(?:customer|basic|service|facilities) (?:charge|fee)")
_CREDIT = re.compile(r"\b(?:credit|discount|rebate)(?: ?\(.*\))?$")
_OCCASIONAL = re.compile(
    r"\b(?:late (?:payment|charge|fee)|(?:re|dis)-?connect(?:ion)? (?:charge|fee)|returned "
    r"(?:check|cheque|payment)|nsf|security deposit|(?:connection|tap|turn-on) fee)"
)
# A customer has one size of meter, one kind of supply and one voltage.
_OPTION = re.compile(
    r"\d[\d /.x-]*(?:[\"”″]|inch(?:es)?\b|in\b\.?|mm\b|amps?\b)"
    r"|\b(?:(?:single|three|poly|[13])[- ]?phase|(?:primary|secondary)(?! gas))\b"
)
_NOT_BY_VOLUME = re.compile(
    r"\b(?:(?:customer|basic|service|meter|monthly|daily|fixed|facilities) (?:charge|fee)"
    r"|per (?:month|day|bill|kw)|minimum|percent)\b"
)
_COLUMNS_OF = {
    "block": ("block", "tier"),
    "season": SEASON_KEYS,
    "hours": (*HOUR_KEYS, *SEASON_KEYS),
}
_FIXES = {
    "block": "give its block in the Block column",
    "season": "give its months in the Season column",
    "hours": "give its months in the Season column, or its hours in the Hours column",
}


def is_confirmed(row: Row, charge: Charge, review: Review, beside: Sequence[Charge]) -> bool:
    """Ask about whatever in a row's name, or in a title above it, the row does not carry out.

    Tell whether the sender has said that it applies throughout, though its name suggests a limit.
    """
    name, confirmed = row.text("component"), False
    _confirm_billed(row, charge, review, beside)
    for term, said in unstated_terms(name, charge).items():
        if said == "first block" and not _has_other_blocks(charge, beside):
            why = "has no size and no other block follows it, so it is billed on all usage"
            review.note(f"{quoted(name)} {why}.", row.place("component"))
            continue
        confirmed = True
        if not says_all(row, _COLUMNS_OF[term]):
            text = f"{quoted(name)} says “{said}”. Does it apply to all usage, all year?"
            confirm(review, row, name, text, f"If not, {_FIXES[term]}. If so, write “all” there.")
    for title in row.titles:
        for term in unstated_terms(title, charge, hints=False):
            if not says_all(row, _COLUMNS_OF[term]):
                _confirm_title(review, row, title, f"If not, {_FIXES[term]}.")
        if re.search(r"(?i)¢|\b(?:cents|mills)\b", title) and not price_of(row).money:
            _confirm_title(review, row, title, "If not, add a column “Stated in”.")
    return confirmed


def _confirm_billed(row: Row, charge: Charge, review: Review, beside: Sequence[Charge]) -> None:
    """Ask about a total, a fee for an occasion, and one of several that a customer chooses from."""
    name = row.text("component")
    if re.match(r"(?:sub)?total\b", name, re.IGNORECASE):
        text = f"Is {quoted(name)} billed in addition to the other rates?"
        confirm(review, row, name, text, "If it is their sum, delete the row.")
    elif _is_minimum_in_addition(row, charge, beside):
        text = f"Is {quoted(name)} billed in addition to the customer charge?"
        confirm(review, row, name, text, f"If not, {_AS_A_FLOOR}.")
    elif _OCCASIONAL.search(plain(name)) and charge.basis != Basis.VOLUMETRIC:
        text = f"Is {quoted(name)} charged on every bill?"
        confirm(review, row, name, text, "If not, delete the row.")
    elif _OPTION.search(plain(name)):
        rest = _without_option(name)
        first = next((c.name for c in beside if _without_option(c.name) == rest), charge.name)
        if first != charge.name:
            text = f"Does one customer pay both {quoted(first)} and {quoted(name)}?"
            fix = "If not, give them one name, and distinguish them in the Service column."
            confirm(review, row, " ".join(rest), text, fix)


def _is_minimum_in_addition(row: Row, charge: Charge, beside: Sequence[Charge]) -> bool:
    """Many tariffs call their customer charge a minimum charge, but then they have no other."""
    fixed = [each.name for each in beside if each.basis in (Basis.MONTHLY, Basis.DAILY)]
    if charge.name not in fixed or charge.block or is_basis_in_doubt(row):
        return False
    others = (plain(name) for name in fixed if name != charge.name)
    return "minimum" in words(charge.name) and any(map(_CUSTOMER_CHARGE.search, others))


def is_basis_in_doubt(row: Row) -> bool:
    """Tell whether a charge for each month may be the least that a bill can be."""
    named = words(row.text("component"))
    return "minimum" in named and ("basis" not in row or "bill" in named)


def _without_option(name: str) -> list[str]:
    return words(_OPTION.sub(" ", plain(name)))


def _has_other_blocks(charge: Charge, beside: Sequence[Charge]) -> bool:
    others = (each.name for each in beside if each.name != charge.name)
    return any(re.search(r"(?i)\b(?:block|tier|next|over|additional|excess)\b", n) for n in others)


def _confirm_title(review: Review, row: Row, title: str, fix: str) -> None:
    text = f"May the line {quoted(title)} be ignored in reading the rates under it?"
    confirm(review, row, title, text, fix)


def confirm(review: Review, row: Row, about: str, text: str, fix: str) -> None:
    """Ask the sender to confirm a row as written. `fix` says how to correct it otherwise."""
    question = Question(f"{RATES.name}:as written:{' '.join(words(about))}", text, [("yes", "Yes")])
    review.ask(question, fix, row.place("component"))


def asked_basis(row: Row, review: Review) -> Basis | None:
    """Ask for a rate's basis if its name suggests that it is not volumetric."""
    name = " ".join(words(row.text("component")))
    if not _NOT_BY_VOLUME.search(name):
        return None
    choices = {
        Basis.MONTHLY: "For each month",
        Basis.DAILY: "For each day",
        Basis.MINIMUM: "As a minimum monthly bill",
    } | ({} if price_of(row).basis else {Basis.VOLUMETRIC: "For each unit used"})
    question = Question(
        f"{RATES.name}:basis:{name}",
        f"How is {quoted(row.text('component'))} charged?",
        [(basis.value, meaning) for basis, meaning in choices.items()],
    )
    fix = (
        f"If it is a minimum bill, {_AS_A_FLOOR}."
        if "basis" in row
        else "State this in the Basis column."
    )
    answer = review.ask(question, fix, row.place("component"))
    return Basis(answer) if answer else Basis.MONTHLY


def asked_percent(row: Row, price: Price, review: Review) -> Decimal:
    """Give a percentage. Where only its basis says that it is one, 0.05 may mean 5%."""
    texts = row.words.get("rate", ""), row.text("unit"), row.text("money"), row.headings["rate"]
    is_marked = PERCENT in said_in(" ".join(texts))[0].get("money", ())
    if is_marked or not 0 < abs(price.amount) < _SMALLEST_PLAIN_PERCENT:
        return price.amount
    scaled = price.amount.scaleb(2) + 0
    question = Question(
        f"{RATES.name}:small percents:rate",
        f"Does {quoted(price.amount)} mean {scaled:f}% or {price.amount:f}%?",
        [("fraction", f"{scaled:f}%"), ("percent", f"{price.amount:f}%")],
    )
    answer = review.ask(question, "Write it with a percent sign.", row.place("rate"))
    return scaled if answer == "fraction" else price.amount


def asked_money(row: Row, price: Price, review: Review) -> Price:
    """Ask whether a bare figure that is too large for dollars is in cents.

    A price by volume is not questioned, since water may cost many dollars for each CCF.
    """
    unit = UNITS.get(price.unit) if price.basis == Basis.VOLUMETRIC else None
    is_marked = (
        price.money or "money" in said_in(f"{row.headings['rate']} {row.text('component')}")[0]
    )
    if is_marked or not unit or unit.usual not in (HEAT, "kWh"):
        return price
    if is_possible_price(price.amount, unit):
        return price
    question = Question(
        f"{RATES.name}:money:{' '.join(words(row.text('component')))}",
        f"Is {quoted(price.amount)} per {unit.name} in cents or in dollars?",
        [(CENTS, "Cents"), (DOLLARS, "Dollars")],
    )
    if review.ask(question, "Write it with ¢ or $.", row.place("rate")) == CENTS:
        return replace(price, amount=price.amount.scaleb(-2), money=CENTS)
    return price


def asked_sign(row: Row, price: Price, review: Review) -> int:
    """Give -1 for a credit that the sender says was written without its minus sign."""
    name = row.text("component")
    if price.amount <= 0 or not _CREDIT.search(plain(name)):
        return 1
    question = Question(
        f"{RATES.name}:sign:{' '.join(words(name))}",
        f"Is {quoted(name)} a credit or a charge?",
        [("credit", "A credit"), ("charge", "A charge")],
    )
    answer = review.ask(question, "Write a credit with a minus sign.", row.place("rate"))
    return -1 if answer == "credit" else 1
