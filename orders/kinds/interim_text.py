"""The generated text of an interim rate order. Each figure in it is a field."""

from collections.abc import Iterator, Mapping
from typing import Any

from common.wording import long_date
from orders.kinds.base import Insert, Notice
from orders.kinds.interim_basis import OnApplication
from orders.kinds.resolution import tell_customers
from orders.words import Paragraph, Words

BILLED, LAST = "rate.billed_rate", "rate.last_billed_rate"
_FIXED_PRICE = "Customers who buy their gas under a fixed-price contract are not affected."


def words(kind: OnApplication[Any]) -> Words:
    """Generate the order's title, body and ordering paragraphs."""
    inserts = kind.inserts()
    passages = (
        *_summary(kind),
        *_introduction(kind),
        *_application(kind, inserts),
        *_impact(inserts),
        *_findings(),
    )
    approved = (
        "The schedules of rates in Appendix A, with their" if kind.appendix() else "The"
    ) + " primary gas rate of {rate.billed_rate} per {unit}"
    paragraphs = (
        Paragraph(
            f"{approved}{', are' if kind.appendix() else ' is'} approved on an interim basis for "
            "gas consumed on and after {effective day}.",
            effect="ruling",
            essential=True,
        ),
        tell_customers(kind),
        Paragraph(
            "This Order is interim. It remains in effect until the {short} confirms or varies it.",
            effect="interim",
            essential=True,
        ),
    )
    title = "{company}: interim primary gas rate, effective {effective day}"
    return Words(title, "\n\n".join(passages), paragraphs)


def notice(kind: OnApplication[Any]) -> Notice:
    """Write the customer notice that issues with the order."""
    paper, unit = kind.workpaper, kind.commission.profile.volume_unit
    rate, day = kind.written(paper[BILLED]), long_date(kind.filing.effective_on)
    old = (
        f" from {kind.written(paper[LAST])}"
        if _movement(kind) in ("increases", "decreases")
        else ""
    )
    change = f"On {day}, the primary gas rate {_movement(kind)}{old} {_to(kind)}{rate} per {unit}."
    return Notice(
        f"Your gas rate effective {day}",
        [each for each in (change, kind.effect_on_bills, _FIXED_PRICE) if each],
        "The primary gas rate covers the cost of the natural gas itself. Your utility passes this "
        "cost on to you and earns no profit on it. The rate follows market prices and is reset "
        "every three months.",
    )


def _movement(kind: OnApplication[Any]) -> str:
    paper = kind.workpaper
    if LAST not in paper:
        return "is set at"
    rise = paper[BILLED].value - paper[LAST].value
    return "increases" if rise > 0 else "decreases" if rise else "remains at"


def _to(kind: OnApplication[Any]) -> str:
    return "" if _movement(kind).endswith("at") else "to "


def _illustrated(text: str, inserts: Mapping[str, Insert], leads: dict[str, str]) -> list[str]:
    """Return a paragraph that ends by citing its tables and charts, followed by those inserts."""
    names = [name for name in leads if name in inserts]
    cited = (f"{inserts[name].caption.partition(':')[0]} {leads[name]}" for name in names)
    return [" ".join([text, *cited]), *(f"{{{name}}}" for name in names)]


def _summary(kind: OnApplication[Any]) -> Iterator[str]:
    old = f"from {{{LAST}}} " if _to(kind) else ""
    yield "# Summary"
    yield (
        "By this Order, the {commission} (the “{short}”) approves, on an interim ex parte basis, "
        "the application of {company} (the “Company”) for a new primary gas rate. "
        f"Effective {{effective day}}, the rate {_movement(kind)} {old}{_to(kind)}"
        "{rate.billed_rate} per {unit}." + " {effect on bills}" * bool(kind.typical)
    )
    yield (
        "The rate recovers the Company's cost of gas without any markup. It will next be adjusted "
        "effective {next review}."
    )


def _introduction(kind: OnApplication[Any]) -> Iterator[str]:
    yield "# Introduction"
    yield (
        "A customer's gas bill has several components. The primary gas rate recovers the cost of "
        "the Company's principal supply of gas, and the supplemental gas rate recovers the cost of "
        "additional supply for periods of peak demand. Transportation and distribution rates "
        "recover the cost of moving gas to the Company's system and from there to the customer. A "
        "basic monthly charge recovers metering and billing costs. This Order concerns only the "
        "primary gas rate. The {short} sets the other rates in separate proceedings, and they "
        "remain unchanged."
    )
    yield (
        "The primary gas rate is set each quarter under a method that the {short} has approved. "
        "Because the method is a formula, the {short} applies it without a hearing and reviews "
        "the quarterly orders together in a later public proceeding."
        + " The current rate took effect on {day of last rate}, pursuant to {last order}."
        * bool(kind.tables.supersedes)
    )


def _application(kind: OnApplication[Any], inserts: Mapping[str, Insert]) -> Iterator[str]:
    balance = kind.workpaper["account.balance"].value
    yield "# The application"
    cost = (
        "The Company filed its application on {date of filing}. The method begins with the price "
        "strip[[A price strip is the set of prices, quoted on a single trading day, for gas to be "
        "delivered in each of a series of future months.]] for the next twelve months. Each "
        "month's price is weighted by the volume that the Company expects to purchase, delivery "
        "costs are added, and the result is blended with the cost of gas withdrawn from storage. "
        "This yields a weighted cost of {cost.weighted_cost} per gigajoule, or {rate.unit_cost} "
        "per {unit}."
    )
    yield from _illustrated(cost, inserts, {"table of prices": "sets out the prices."})
    yield (
        "Adding {rate.fuel} for compressor fuel and {rate.overhead} for overhead results in a "
        "base rate "
        "of {rate.base_rate} per {unit}."
    )
    rider = "The account has a nil balance, and the rider is {rate.rider}."
    if balance:
        rider = (
            "The balance of the account is {account.balance unsigned}, "
            f"{'owed to customers' if balance < 0 else 'owed to the Company'}. Amortized over "
            "twelve "
            "months' forecast volume, this balance results in a rider that "
            f"{'reduces' if balance < 0 else 'increases'} the rate by {{rate.rider unsigned}}."
        )
    billed = (
        "The actual cost of gas inevitably differs from the forecast. A variance account records "
        "the difference, with interest,[[Interest accrues at the Company's cost of borrowing.]] so "
        f"that customers ultimately pay the actual cost. {rider} The billed rate is therefore "
        "{rate.billed_rate} per {unit}."
    )
    leads = {
        "table of quarters": "compares this calculation with those of previous quarters.",
        "chart of the rate": "shows the billed rate over time.",
    }
    yield from _illustrated(billed, inserts, leads)


def _impact(inserts: Mapping[str, Insert]) -> Iterator[str]:
    yield "# Customer impact"
    leads = {
        "table of classes": "shows the impact on each customer class.",
        "chart of the bill": "shows a typical household's total annual bill over time.",
    }
    yield from _illustrated(f"{{effect on bills}} {_FIXED_PRICE}", inserts, leads)


def _findings() -> Iterator[str]:
    yield "# Findings"
    yield (
        "The {short} finds that {finding on the method}, and that the resulting rate is "
        "{rate.billed_rate} per {unit}. {protests} The Company is to notify its customers of the "
        "rate."
    )
    yield (
        "The {short} approves the rate on an interim basis, effective {effective day}. It applies "
        "only to customers who buy their primary gas from the Company at the quarterly rate. The "
        "{short} will next review it as of {next review}."
    )
