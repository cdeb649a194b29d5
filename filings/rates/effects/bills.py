"""A class's monthly bills at present and proposed rates, priced by the billing engine."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date, datetime, time, timedelta
from decimal import Decimal

from filings.rates.bills.customers import in_season, rate_of
from filings.rates.bills.tariff import A_MONTH
from filings.rates.effects.classes import ClassRates
from filings.rates.effects.shapes import ClassBills, ComparedBill
from filings.rates.effects.usages import Usages
from ratemaking.billing import Basis, Charge, Readings, Season, Usage, price_bill
from ratemaking.billing.charges import A_DAY
from ratemaking.errors import CannotCalculate, InputNeeded
from ratemaking.methods.measures import plural

_YEAR = [date(2000, 1, 1) + timedelta(n) for n in range(366)]
# These 30 days have 22 weekdays, as an average month has.
_START = date(2001, 3, 1)
_EVEN = "Usage is spread evenly over the hours. Heavier peak usage would change the result."
_NEEDS = {
    **dict.fromkeys(("heat_factor", "unit"), "Its rates are in units that do not convert exactly."),
    "demand": "Its bill depends on demand, which no billing determinants state.",
    "readings": "Its bill depends on demand in certain hours, which usage alone does not show.",
}


def bills_of(rates: ClassRates, unit: str, usages: Usages) -> Iterator[ClassBills]:
    """Compare a class's bills in each season in which its rates change, or say why not."""
    if reason := _obstacle(rates):
        yield ClassBills(rates.name, reason=reason)
        return
    on_demand = [c for c in rates.charges if c.price and _depends_on_demand(c)]
    demand_unit = next((c.unit for c in on_demand if c.basis == Basis.DEMAND), "kW")
    for season, day in _seasons(rates.charges):
        present, proposed = in_season(rates.present, day), in_season(rates.proposed, day)
        if not replace(rates, present=present, proposed=proposed).is_changed:
            continue
        name = f"{rates.name}, {season}" if season else rates.name
        by_hours = any(charge.hours for charge in (*present, *proposed))
        try:
            bills = [
                _compared(
                    present,
                    proposed,
                    _usage(usage, unit, demand if on_demand else None, by_hours),
                    usage,
                )
                for usage, demand in usages.points
            ]
        except CannotCalculate as error:
            need = error.name if isinstance(error, InputNeeded) else ""
            yield ClassBills(name, reason=_NEEDS.get(need, str(error)))
            continue
        note = " ".join(filter(None, (usages.note, _EVEN * by_hours)))
        units = plural(unit), plural(demand_unit.removesuffix(A_DAY)) if on_demand else ""
        yield ClassBills(name, *units, bills, usages.usual, usages.basis, note)


def _obstacle(rates: ClassRates) -> str:
    if not rates.is_served_now:
        return "It has no present rates to compare with."
    if not rates.is_served_then:
        return "It would have no rates under this filing."
    return " ".join(dict.fromkeys(filter(None, (rate_of(c).doubt for c in rates.charges))))


def _depends_on_demand(charge: Charge) -> bool:
    return charge.basis == Basis.DEMAND or bool(charge.block and charge.block.by_demand)


def _seasons(charges: list[Charge]) -> list[tuple[str, date]]:
    """Divide the year wherever a rate's season does, and give a day in each part."""
    seasons = list({charge.season for charge in charges if charge.season})
    parts: dict[tuple[bool, ...], list[date]] = {}
    for day in _YEAR:
        parts.setdefault(tuple(day in season for season in seasons), []).append(day)
    return [
        (str(Season(frozenset((d.month, d.day) for d in days))) if seasons else "", days[0])
        for days in parts.values()
    ]


def _usage(quantity: Decimal, unit: str, demand: Decimal | None, by_hours: bool) -> Usage:
    usage = Usage(_START, _START + A_MONTH, quantity, unit, demand)
    if not by_hours:
        return usage
    first, count = datetime.combine(_START, time()), A_MONTH.days * 24
    hours = ((first + timedelta(hours=n), quantity / count) for n in range(count))
    return replace(usage, quantity=None, readings=Readings.of(hours, unit))


def _compared(
    present: list[Charge], proposed: list[Charge], usage: Usage, quantity: Decimal
) -> ComparedBill:
    if usage.readings:
        # Even use has the least demand that its total allows, so it cannot stand for a customer's.
        for charge in filter(_depends_on_demand, (*present, *proposed)):
            if charge.price and (charge.hours or usage.demand is None):
                raise InputNeeded("readings" if charge.hours else "demand", charge.name)
    old, new = (price_bill(charges, usage, holidays=()).total for charges in (present, proposed))
    return ComparedBill(old, new, quantity, usage.demand)
