"""The rules by which one charge replaces another, and the charges that a customer pays."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import date, timedelta
from itertools import pairwise
from typing import NamedTuple

from common.spreadsheets.text import quoted
from common.wording import listed
from ratemaking.billing.blocks import Block
from ratemaking.billing.charges import Basis, Charge
from ratemaking.billing.names import family
from ratemaking.billing.seasons import Season
from ratemaking.errors import CannotCalculate

_A_DAY = timedelta(days=1)
WHOLE_YEAR = Season.of_months(range(1, 13))


class Payer(NamedTuple):
    """The customers who pay a rate. A blank field means all. A narrower payer sorts later."""

    customer_class: str = ""
    service: str = ""
    division: str = ""

    @property
    def folded(self) -> "Payer":
        return Payer(*(name.casefold() for name in self))

    def includes(self, other: "Payer") -> bool:
        return all(own in ("", its) for own, its in zip(self.folded, other.folded, strict=True))


def customer_among(payers: Sequence[Payer], *names: str) -> Payer:
    """Check a class, a service and a division against a tariff's. Raises `CannotCalculate`.

    A name may be blank where the tariff has only one.
    """
    chosen = []
    for n, (noun, name) in enumerate(zip(("class", "service", "division"), names, strict=True)):
        chosen.append(_chosen(noun, name, [payer[n] for payer in payers]))
        payers = [each for each in payers if each.folded[n] in ("", chosen[n].casefold())]
    return Payer(*chosen)


def _chosen(noun: str, name: str, names: Sequence[str]) -> str:
    known = {each.casefold(): each for each in names if each}
    if name.casefold() in known or not known:
        return name
    if not name and len(known) == 1:
        return next(iter(known.values()))
    problem = f"The tariff has no {noun} {quoted(name)}" if name else f"Specify a {noun}"
    raise CannotCalculate(f"{problem}. It has {listed(map(quoted, known.values()))}.")


def is_limited(charge: Charge) -> bool:
    return bool(charge.block or charge.season or charge.hours)


def are_rivals(one: Charge, other: Charge) -> bool:
    """Tell whether two charges put a price on some of the same thing, whatever their dates.

    The later of two rivals takes the earlier one's place. So a new set of blocks, seasons or
    periods ends all of the old set, and a new price for one block ends only that block.
    """
    if not (is_limited(one) or is_limited(other)):
        return (one.name.casefold(), one.basis) == (other.name.casefold(), other.basis)
    return (
        family(one.name, one.basis) == family(other.name, other.basis)
        and coincide(one, other)
        and blocks_meet(one.block, other.block)
    )


def coincide(one: Charge, other: Charge) -> bool:
    """Tell whether both apply in some hour of the year."""
    if one.season and other.season and one.season.days.isdisjoint(other.season.days):
        return False
    if one.hours and other.hours:
        own, its = ((*each.week, each.on_holidays) for each in (one.hours, other.hours))
        return any(a & b for a, b in zip(own, its, strict=True))
    # The month's highest demand is billed besides the highest in a period.
    return one.basis != Basis.DEMAND or one.hours == other.hours


def blocks_meet(one: Block | None, other: Block | None) -> bool:
    pairs = [(a, b) for a in one.bounds for b in other.bounds] if one and other else []
    return not any(
        a.per == b.per and low.through is not None and low.through <= high.above
        for a, b in pairs
        for low, high in ((a, b), (b, a))
    )


def in_succession(charges: Sequence[Charge]) -> list[Charge]:
    """End each of one payer's charges on the day before a later rival begins."""
    families = defaultdict(list)
    for charge in sorted(charges, key=_start):
        families[family(charge.name, charge.basis)].append(charge)

    def ended(charge: Charge) -> Charge:
        kin = families[family(charge.name, charge.basis)]
        for other in kin[bisect_right(kin, _start(charge), key=_start) :]:
            if are_rivals(charge, other):
                day = _start(other)
                return replace(charge, last_day=min(charge.last_day or day, day - _A_DAY))
        return charge

    return [ended(charge) for charge in charges]


def paid_by(customer: Payer, rates: Iterable[tuple[Payer, Charge]]) -> list[Charge]:
    """List a customer's charges. A rate for a narrower group overrides one for a wider group.

    The charges must have their first and last days, as `in_succession` gives them.
    """
    paid = [((*map(bool, payer),), charge) for payer, charge in rates if payer.includes(customer)]
    narrower = {rank: [c for own, c in paid if own > rank] for rank in dict(paid)}
    return [
        part
        for rank, charge in paid
        for part in _yielding(charge, [c for c in narrower[rank] if are_rivals(c, charge)])
    ]


def in_force(charge: Charge, day: date) -> bool:
    """Tell whether it is in the tariff on a day, in its season or out of it."""
    return (charge.first_day or day) <= day <= (charge.last_day or day)


def _start(charge: Charge) -> date:
    return charge.first_day or date.min


def _yielding(charge: Charge, rivals: Sequence[Charge]) -> Iterator[Charge]:
    """The days and the season that its rivals leave to a charge."""
    if not rivals:
        yield charge
        return
    edges = {each.first_day or date.min for each in (charge, *rivals)}
    edges |= {each.last_day + _A_DAY for each in (charge, *rivals) if each.last_day}
    for first, after in pairwise([*sorted(edges), None]):
        assert first
        taken = [(each.season or WHOLE_YEAR).days for each in rivals if in_force(each, first)]
        left = (charge.season or WHOLE_YEAR).days.difference(*taken)
        if left and in_force(charge, first):
            yield replace(
                charge,
                season=Season(left) if taken else charge.season,
                first_day=None if first == date.min else first,
                last_day=after and after - _A_DAY,
            )
