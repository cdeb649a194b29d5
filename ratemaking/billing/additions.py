"""The lines that depend on other lines: minimums, percentages and taxes."""

from collections.abc import Iterable

from common.wording import listed
from ratemaking.billing import amounts
from ratemaking.billing.arithmetic import N
from ratemaking.billing.charges import YEAR, Basis, Charge
from ratemaking.billing.drafts import Draft, Item, Portion
from ratemaking.billing.names import is_named
from ratemaking.billing.periods import Span
from ratemaking.errors import CannotCalculate
from ratemaking.steps import Unit


def add_minimums(bill: Draft[N], minimums: list[Portion]) -> None:
    """Bring the bill up to each minimum."""
    for same in _by_name(minimums):
        _add_minimum(bill, same)


def _add_minimum(bill: Draft[N], same: list[Portion]) -> None:
    numbers, floors = bill.numbers, []
    charge, whole = same[-1][0], Span(same[0][1].start, same[-1][1].end)
    reached = _base(bill, charge, whole)
    if charge.unit == YEAR:
        if (earlier := bill.usage.billed_earlier) is None:
            bill.notes.append(f"“{charge.name}” is applied only on the last bill of the year.")
            return
        words, source = "The year's earlier bills", bill.usage.source
        reached += numbers.given("billed_earlier", words, earlier, source, Unit.MONEY)
        same = same[-1:]
    for each, span in same:
        key, label = bill.begin(each, span)
        times = None if each.unit == YEAR else bill.times(each, span)
        floors.append(amounts.amount(bill.price(key, label, each), None, times))
    floor = numbers.rounded(f"{key}.minimum", charge.name, numbers.total(floors), Unit.MONEY, 2)
    reached = numbers.named(f"{key}.base", f"Charges toward: {charge.name}", reached, Unit.MONEY)
    short = amounts.shortfall(numbers, floor, reached)
    if not numbers.is_zero(short):
        bill.add(Item(charge, whole, reached, "$", short, key), f"To reach: {charge.name}")


def add_percentages(bill: Draft[N], waiting: list[Portion]) -> None:
    """Add each percentage once the lines that it applies to are known."""
    while waiting:
        ready = [p for p in waiting if not any(_applies(p[0], other) for other, _ in waiting)]
        if not ready:
            names = listed(dict.fromkeys(f"“{charge.name}”" for charge, _ in waiting))
            raise CannotCalculate(
                f"The percentages {names} apply to one another, so they cannot be calculated."
            )
        waiting = [portion for portion in waiting if portion not in ready]
        for charge, span in ready:
            key, label = bill.begin(charge, span)
            base = _base(bill, charge, span)
            base = bill.numbers.named(f"{key}.base", f"Subject to: {label}", base, Unit.MONEY)
            words = f"Rate: {label}"
            rate = bill.numbers.percent(f"{key}.rate", words, charge.price, charge.source)
            bill.add(Item(charge, span, base, "$", amounts.amount(rate, base), key), label)


def _base(bill: Draft[N], charge: Charge, span: Span) -> N:
    """Add up the lines that a percentage or a minimum applies to, for its own days."""
    if charge.applies_to:
        _check_names(bill, charge)
    figures = []
    for item in bill.items:
        if _applies(charge, item.charge) and (days := item.span.shared_days(span)):
            whole = days == item.span.days
            figures.append(item.amount if whole else item.amount * days / item.span.days)
    return bill.numbers.total(figures)


def _check_names(bill: Draft[N], charge: Charge) -> None:
    known = {other.name for other in bill.charges}
    if missing := [f"“{n}”" for n in charge.applies_to if not any(is_named(n, k) for k in known)]:
        words = f"“{charge.name}” applies to {listed(missing)}, which this tariff does not have."
        if len(missing) == len(charge.applies_to):
            raise CannotCalculate(words)
        bill.notes.append(words)


def _applies(charge: Charge, other: Charge) -> bool:
    """Tell whether a percentage or a minimum applies to the line of `other`."""
    if charge.applies_to:
        own = other.basis == charge.basis and other.name == charge.name
        return not own and any(is_named(name, other.name) for name in charge.applies_to)
    if other.basis != Basis.PERCENT:
        return True
    # Two percentages of the whole bill do not apply to each other.
    return bool(other.applies_to) and not _applies(other, charge)


def _by_name(minimums: Iterable[Portion]) -> list[list[Portion]]:
    """Gather the successive prices of each minimum. An annual one is settled last."""
    groups: dict[object, list[Portion]] = {}
    for charge, span in sorted(minimums, key=lambda portion: portion[0].unit == YEAR):
        same = groups.setdefault((charge.name, charge.applies_to, charge.unit == YEAR), [])
        if same and same[-1][1].end != span.start:
            groups[object()] = [(charge, span)]
        else:
            same.append((charge, span))
    return list(groups.values())
