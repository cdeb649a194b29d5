"""The rates billed in a month, against the tariff in effect."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from enum import IntEnum, auto

from common.months import add_months, last_day
from common.spreadsheets.text import words
from ratemaking.aca.cycles import is_blend, totals
from ratemaking.aca.definitions.account import Definition, name_key
from ratemaking.aca.inputs import TariffRate
from ratemaking.aca.sheet import Sheet
from ratemaking.steps import Given, Step, Unit, Workpaper

_COMPONENTS = ("pga_rate", "aca_rate", "billed_rate")


class Billed(IntEnum):
    """The outcome of a comparison, from the least serious to the most."""

    UNTESTED = auto()
    AT_TARIFF = auto()
    BETWEEN_RATES = auto()
    OFF_TARIFF = auto()


def rates_in_effect(
    tariff: Iterable[TariffRate],
    division: str,
    month: date,
    customer_class: str = "",
    *,
    account: str = "",
) -> list[TariffRate]:
    """List the rates in effect on the first of a month, and any that take effect within it.

    A class that has no rates of its own yet takes those that name no class. A sub-account has only
    the rates that name it, since those of the whole account cover the others too.
    """
    rates = sorted(
        (r for r in tariff if r.division == division and name_key(r.account) == name_key(account)),
        key=lambda r: r.effective,
    )
    for name in (class_key(customer_class), ""):
        own = [rate for rate in rates if class_key(rate.customer_class) == name]
        if at_start := [rate for rate in own if rate.effective <= month][-1:]:
            found = at_start + [rate for rate in own if month < rate.effective <= last_day(month)]
            return [] if any(rate.untested for rate in found) else found
    return []


def rates_replaced(
    tariff: Iterable[TariffRate],
    division: str,
    month: date,
    customer_class: str = "",
    *,
    account: str = "",
) -> list[TariffRate]:
    """List the rates in effect from the eve of the month before, which cycle billing may blend."""
    tariff, before = list(tariff), add_months(month, -1)
    earlier, last = (
        rates_in_effect(tariff, division, each, customer_class, account=account)
        for each in (add_months(month, -2), before)
    )
    return earlier[-1:] + last


def class_key(name: str) -> str:
    """Normalize a class's name, so that `Non-firm`, `NON FIRM` and `nonfirm` are the same."""
    return "".join(words(name)) or name


def rate_names(definition: Definition) -> dict[str, str]:
    """Name each rate that a ledger may give as billed, by its key."""
    words = definition.words
    return dict(zip(_COMPONENTS, (words.cost_rate, words.factor, "Total"), strict=True))


def compare_with_tariff(
    sheet: Sheet, in_effect: list[TariffRate], replaced: Sequence[TariffRate] = ()
) -> Billed:
    """Compare the rates billed with those in effect, or with a blend of those and `replaced`."""
    outcome, labels = Billed.UNTESTED, rate_names(sheet.definition)
    for name in _COMPONENTS:
        parts = _COMPONENTS[:2] if name == "billed_rate" else (name,)
        allowed = [[getattr(rate, part) for part in parts] for rate in in_effect]
        if not (step := sheet.get(f"filed.{name}")) or not allowed or not all(map(all, allowed)):
            continue
        outcome = max(outcome, Billed.AT_TARIFF)
        stated = [
            sheet.get(f"tariff.{part}")
            or _take(sheet, part, labels[part], given, in_effect[-1].ordered and part == "aca_rate")
            for part, given in zip(parts, allowed[-1], strict=True)
        ]
        if len(stated) > 1:
            sheet.paper.total(*sheet.at(f"tariff.{name}", "Total rate in the tariff"), stated)
        due = totals(in_effect, parts)
        if min(due) <= step.value <= max(due):
            outcome = max(outcome, Billed.BETWEEN_RATES if len(set(due)) > 1 else Billed.AT_TARIFF)
        elif is_blend(step.value, due + totals(replaced, parts)):
            outcome = max(outcome, Billed.BETWEEN_RATES)
        else:
            outcome = Billed.OFF_TARIFF
    return outcome


def _take(sheet: Sheet, part: str, name: str, given: Given, is_ordered: bool) -> Step:
    key, label = f"tariff.{part}", f"{name} rate {'as ordered' if is_ordered else 'in the tariff'}"
    return sheet.take(key, label, given, Unit.RATE)


def orders_ahead_of_tariff(paper: Workpaper, tariff: Iterable[TariffRate]) -> tuple[str, ...]:
    """Cite each order against which rates were tested because the tariff on file lagged it."""
    if not (ordered := {rate.aca_rate.source for rate in tariff if rate.ordered}):
        return ()
    taken = (s.source for s in paper.steps.values() if s.key.endswith("tariff.aca_rate"))
    return tuple(dict.fromkeys(each.citation for each in taken if each and each in ordered))


def compare_classes(
    month: Sheet,
    classes: dict[str, tuple[Sheet, list[TariffRate]]],
    replaced: Mapping[str, Sequence[TariffRate]] | None = None,
) -> Billed:
    """Compare each class. The month takes the outcome of the worst, and shows its rates."""
    outcomes = {
        name: compare_with_tariff(*each, (replaced or {}).get(name, ()))
        for name, each in classes.items()
    }
    worst = max(outcomes, key=outcomes.__getitem__)
    sides = ("tariff", "filed") if outcomes[worst] is Billed.OFF_TARIFF else ("tariff",)
    for key in (f"{side}.{name}" for side in sides for name in _COMPONENTS):
        if (step := classes[worst][0].get(key)) and not month.get(key):
            month.paper.carry(month.at(key, "")[0], step.label, step)
    return outcomes[worst]
