"""Writes charges as a record of the API's version 8, or says which of them it cannot hold."""

from collections.abc import Hashable, Iterable, Sequence
from datetime import UTC, date, datetime, time
from decimal import Decimal

from ratemaking.billing.charges import DAY, KW, MONTH, YEAR, Basis, Charge
from ratemaking.billing.ratchets import Ratchet
from ratemaking.billing.urdb.importing import DEMAND_UNITS, FUEL
from ratemaking.billing.urdb.ladders import tiers_of
from ratemaking.billing.urdb.lookback import takes_ratchet
from ratemaking.billing.urdb.tiers import TIER_UNITS
from ratemaking.errors import CannotCalculate

Json = dict[str, object]

_MONTHS = range(1, 13)
# A Monday and a Saturday stand for the two kinds of day.
_DAYS = {"weekday": 0, "weekend": 5}


def to_record(
    charges: Iterable[Charge],
    *,
    label: str = "",
    name: str = "",
    utility: str = "",
    first_day: date | None = None,
    last_day: date | None = None,
) -> Json:
    """Write the charges in effect on one day, whatever their seasons, ready for `json.dumps`.

    Charges on the same kWh are added into one rate. Raises `CannotCalculate`, naming each charge
    that a record cannot hold.
    """
    charges = list(charges)
    if faults := [f"“{c.name}”, which {fault}" for c in charges if (fault := _fault(c))]:
        raise CannotCalculate(
            f"A URDB record cannot represent {'; or '.join(dict.fromkeys(faults))}."
        )

    def of(*bases: Basis) -> list[Charge]:
        return [charge for charge in charges if charge.basis in bases]

    fuel = [c for c in of(Basis.VOLUMETRIC) if c.name == FUEL and not (c.block or c.hours)]
    named: Json = {"label": label, "name": name, "utility": utility}
    named |= {"startdate": _timestamp(first_day), "enddate": _timestamp(last_day)}
    return {
        **{key: value for key, value in named.items() if value},
        **_fixed(of(Basis.MONTHLY, Basis.DAILY)),
        **_by_hour("energy", [c for c in of(Basis.VOLUMETRIC) if c not in fuel]),
        **_fuel(fuel),
        **_flat_demand([c for c in of(Basis.DEMAND) if not c.hours]),
        **_by_hour("demand", [c for c in of(Basis.DEMAND) if c.hours]),
        **_ratchet(charges),
        **_minimums(of(Basis.MINIMUM)),
    }


def _fault(charge: Charge) -> str:
    hours, metered = charge.hours, charge.basis in (Basis.VOLUMETRIC, Basis.DEMAND)
    if charge.basis == Basis.PERCENT:
        return "is a percentage"
    if charge.applies_to:
        return "applies to only some lines"
    if charge.basis == Basis.VOLUMETRIC and charge.unit != "kWh":
        return "is not stated per kWh"
    if charge.basis == Basis.DEMAND and (charge.unit or KW) not in DEMAND_UNITS.values():
        return f"is stated per {charge.unit}"
    if charge.season and not metered:
        return f"is a {charge.basis} charge for one season"
    if charge.season and charge.season.months is None:
        return "has a season that begins or ends inside a month"
    if hours and (hours.holiday is not None or hours.holidays):
        return "treats holidays differently"
    if hours and (len(set(hours.week[:5])) > 1 or hours.week[5] != hours.week[6]):
        return "has hours that differ from one weekday, or day of the weekend, to another"
    return ""


def _in_month(charges: Sequence[Charge], month: int) -> list[Charge]:
    return [c for c in charges if c.season is None or (month, 1) in c.season.days]


class _Periods:
    """Numbers each set of charges that apply together."""

    def __init__(self) -> None:
        self.numbers: dict[Hashable, int] = {}
        self.structure: list[list[Json]] = []

    def number(self, charges: Sequence[Charge], *, energy: bool = False) -> int:
        # Two demand periods at one price are still two, since each has its own peak.
        key = tuple(
            (c.name, c.price, c.share, c.block, None if energy else c.hours) for c in charges
        )
        if key not in self.numbers:
            self.numbers[key] = len(self.structure)
            self.structure.append(
                [
                    {"rate": _number(tier.price)}
                    | ({} if tier.ceiling is None else {"max": _number(tier.ceiling)})
                    | ({"unit": TIER_UNITS[tier.per]} if energy else {})
                    for tier in tiers_of(charges)
                ]
            )
        return self.numbers[key]


def _by_hour(kind: str, charges: list[Charge]) -> Json:
    if not charges:
        return {}
    periods, energy = _Periods(), kind == "energy"
    schedules: dict[str, list[list[int]]] = {name: [] for name in _DAYS}
    for month in _MONTHS:
        seasonal = _in_month(charges, month)
        for name, day in _DAYS.items():
            cells = [
                [c for c in seasonal if not c.hours or hour in c.hours.week[day]]
                for hour in range(24)
            ]
            if not energy and (shared := [c for c in cells if len({x.hours for x in c}) > 1]):
                raise _not_together(shared[0], "whose demand periods overlap")
            schedules[name].append([periods.number(cell, energy=energy) for cell in cells])
    record: Json = {f"{kind}ratestructure": periods.structure}
    record |= {f"{kind}{name}schedule": schedule for name, schedule in schedules.items()}
    return record if energy else record | {"demandrateunit": _demand_unit(charges)}


def _flat_demand(charges: list[Charge]) -> Json:
    if not charges:
        return {}
    periods = _Periods()
    return {
        "flatdemandmonths": [periods.number(_in_month(charges, month)) for month in _MONTHS],
        "flatdemandstructure": periods.structure,
        "flatdemandunit": _demand_unit(charges),
    }


def _demand_unit(charges: list[Charge]) -> str:
    unit, *others = {charge.unit or KW for charge in charges}
    if others:
        raise _not_together(charges, "which measure demand in different units")
    return next(written for written, ours in DEMAND_UNITS.items() if ours == unit)


def _ratchet(charges: list[Charge]) -> Json:
    ratchet: Ratchet | None = next((c.ratchet for c in charges if c.ratchet), None)
    if ratchet is None:
        return {}
    if unlike := [
        c for c in charges if c.ratchet != (ratchet if takes_ratchet(c, charges) else None)
    ]:
        first = next(charge for charge in charges if charge.ratchet)
        raise _not_together([first, *unlike], "which need ratchets of their own")
    shares = [_number(percent / 100) for percent in ratchet.percents]
    record: Json = {"lookbackrange": ratchet.months}
    if len(set(filter(None, shares))) > 1:
        return record | {"demandratchetpercentage": shares}
    record["lookbackpercent"] = max(shares)
    return record if all(shares) else record | {"lookbackmonths": list(map(bool, shares))}


def _fuel(charges: list[Charge]) -> Json:
    prices = [sum((c.price * c.share for c in _in_month(charges, m)), Decimal(0)) for m in _MONTHS]
    return {"fueladjustmentsmonthly": list(map(_number, prices))} if charges else {}


def _time_unit(charges: list[Charge]) -> str:
    unit, *others = {c.unit or (DAY if c.basis == Basis.DAILY else MONTH) for c in charges}
    if others:
        raise _not_together(charges, "which are charged for different lengths of time")
    return f"$/{unit}"


def _fixed(charges: list[Charge]) -> Json:
    if not charges:
        return {}
    price = sum((charge.price for charge in charges), Decimal(0))
    return {"fixedchargefirstmeter": _number(price), "fixedchargeunits": _time_unit(charges)}


def _minimums(charges: list[Charge]) -> Json:
    record: Json = {}
    annual = [charge for charge in charges if charge.unit == YEAR]
    if annual and len(annual) < len(charges):
        record["annualmincharge"] = _number(max(charge.price for charge in annual))
        charges = [charge for charge in charges if charge.unit != YEAR]
    if charges:
        record["mincharge"] = _number(max(charge.price for charge in charges))
        record["minchargeunits"] = _time_unit(charges)
    return record


def _not_together(charges: Sequence[Charge], why: str) -> CannotCalculate:
    names = " and ".join(dict.fromkeys(f"“{charge.name}”" for charge in charges))
    return CannotCalculate(f"A URDB record cannot represent {names}, {why}.")


def _number(figure: Decimal) -> int | float:
    return float(figure) if figure % 1 else int(figure)


def _timestamp(day: date | None) -> int | None:
    """Noon in UTC is the same day throughout North America."""
    return int(datetime.combine(day, time(12), UTC).timestamp()) if day else None
