"""The generated words of an interim rate order. Each figure in them is a field."""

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
            "gas used on and after {effective day}.",
            effect="ruling",
            essential=True,
        ),
        tell_customers(kind),
        Paragraph(
            "This Order is interim. It stands until the {short} confirms or varies it.",
            effect="interim",
            essential=True,
        ),
    )
    title = "{company}: interim primary gas rate, effective {effective day}"
    return Words(title, "\n\n".join(passages), paragraphs)


def notice(kind: OnApplication[Any]) -> Notice:
    paper, unit = kind.workpaper, kind.commission.profile.volume_unit
    rate, day = kind.written(paper[BILLED]), long_date(kind.filing.effective_on)
    old = f" from {kind.written(paper[LAST])}" if _movement(kind) in ("rises", "falls") else ""
    change = f"On {day}, the primary gas rate {_movement(kind)}{old} {_to(kind)}{rate} per {unit}."
    return Notice(
        f"Your gas rate from {day}",
        [each for each in (change, kind.effect_on_bills, _FIXED_PRICE) if each],
        "Primary gas is the gas itself. Your utility charges you what it pays for it, and earns "
        "no profit on it. The rate follows the market, and is set again every three months.",
    )


def _movement(kind: OnApplication[Any]) -> str:
    paper = kind.workpaper
    if LAST not in paper:
        return "is set at"
    rise = paper[BILLED].value - paper[LAST].value
    return "rises" if rise > 0 else "falls" if rise else "stays at"


def _to(kind: OnApplication[Any]) -> str:
    return "" if _movement(kind).endswith("at") else "to "


def _illustrated(text: str, inserts: Mapping[str, Insert], leads: dict[str, str]) -> list[str]:
    """A paragraph that ends by citing its tables and charts, where the record can give them."""
    names = [name for name in leads if name in inserts]
    cited = (f"{inserts[name].caption.partition(':')[0]} {leads[name]}" for name in names)
    return [" ".join([text, *cited]), *(f"{{{name}}}" for name in names)]


def _summary(kind: OnApplication[Any]) -> Iterator[str]:
    old = f"from {{{LAST}}} " if _to(kind) else ""
    yield "# Summary"
    yield (
        "The {commission} (the “{short}”) approves the application of {company} (the “Company”) "
        "for a new primary gas rate. It does so ex parte, without a hearing, and on an interim "
        f"basis. On {{effective day}}, the rate {_movement(kind)} {old}{_to(kind)}"
        "{rate.billed_rate} per {unit}." + " {effect on bills}" * bool(kind.typical)
    )
    yield (
        "The rate passes on what the Company pays for gas, with no margin. It will be set again "
        "for gas used from {next review}."
    )


def _introduction(kind: OnApplication[Any]) -> Iterator[str]:
    yield "# Introduction"
    yield (
        "A gas bill has several parts. Primary gas is the main supply of the gas itself. "
        "Supplemental gas meets the peaks in demand. Transportation brings the gas to the "
        "Company's system, and distribution takes it on to the customer. A basic monthly charge "
        "pays for the meter and the billing. This Order concerns primary gas alone. The {short} "
        "sets the other rates in separate proceedings, and they continue unchanged."
    )
    yield (
        "The primary gas rate is set each quarter by a method that the {short} has approved. "
        "Because the method leaves nothing to judgment, the {short} applies it without a hearing, "
        "and examines the quarterly orders together in a later public proceeding."
        + " The rate now in effect dates from {day of last rate}, under {last order}."
        * bool(kind.tables.supersedes)
    )


def _application(kind: OnApplication[Any], inserts: Mapping[str, Insert]) -> Iterator[str]:
    balance = kind.workpaper["account.balance"].value
    yield "# The application"
    cost = (
        "The Company applied on {date of filing}. The method starts from the price strip[[A price "
        "strip is the set of prices at which gas for delivery in each coming month trades on one "
        "day.]] for the next twelve months. Each month's price is weighted by the volume that the "
        "Company expects to buy, delivery is added, and the result is blended with the cost of gas "
        "from storage. That gives a weighted cost of {cost.weighted_cost} per gigajoule, or "
        "{rate.unit_cost} per {unit}."
    )
    yield from _illustrated(cost, inserts, {"table of prices": "sets out the prices."})
    yield (
        "Adding {rate.fuel} for compressor fuel and {rate.overhead} for overhead gives a base rate "
        "of {rate.base_rate} per {unit}."
    )
    rider = "The account is in balance, and the rider is {rate.rider}."
    if balance:
        rider = (
            "Its balance is {account.balance unsigned}, "
            f"{'owed to customers' if balance < 0 else 'owed to the Company'}. Spread over twelve "
            "months' forecast volume, it gives a rider that "
            f"{'lowers' if balance < 0 else 'raises'} the rate by {{rate.rider unsigned}}."
        )
    billed = (
        "The actual cost of gas never quite matches the forecast. A variance account records the "
        "difference, with interest,[[Interest is at the Company's own cost of borrowing.]] so that "
        f"customers in the end pay the actual cost. {rider} The billed rate is therefore "
        "{rate.billed_rate} per {unit}."
    )
    leads = {
        "table of quarters": "sets these steps beside those of earlier quarters.",
        "chart of the rate": "shows the billed rate over time.",
    }
    yield from _illustrated(billed, inserts, leads)


def _impact(inserts: Mapping[str, Insert]) -> Iterator[str]:
    yield "# Customer impact"
    leads = {
        "table of classes": "gives the effect on each class of customer.",
        "chart of the bill": "shows a typical household's whole annual bill over time.",
    }
    yield from _illustrated(f"{{effect on bills}} {_FIXED_PRICE}", inserts, leads)


def _findings() -> Iterator[str]:
    yield "# Findings"
    yield (
        "The {short} finds that {finding on the method}, and that the "
        "resulting rate is {rate.billed_rate} per {unit}. {protests} The Company must tell its "
        "customers of the rate."
    )
    yield (
        "The {short} approves the rate on an interim basis, effective {effective day}. It applies "
        "only to customers who buy their primary gas from the Company at the quarterly rate. The "
        "{short} will next review it as of {next review}."
    )
