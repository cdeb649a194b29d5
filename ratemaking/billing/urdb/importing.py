"""Turns one record into charges, and accounts for every field that could affect a bill."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from common.spreadsheets.text import quoted
from ratemaking.billing.charges import A_DAY, DAY, HORSEPOWER, KVA, KW, MONTH, YEAR, Basis, Charge
from ratemaking.billing.urdb.fields import Fields, has_figures
from ratemaking.billing.urdb.lookback import with_ratchet
from ratemaking.billing.urdb.schedules import hourly_slots, monthly_slots, season_of
from ratemaking.billing.urdb.structures import Structure
from ratemaking.errors import CannotCalculate

FUEL = "Fuel adjustment"
TIME_UNITS = {"$/month": MONTH, "$/day": DAY, "$/year": YEAR}
DEMAND_UNITS = {
    unit + written: unit + ours
    for unit in (KW, KVA, HORSEPOWER)
    for written, ours in (("", ""), (" daily", A_DAY))
}

# A field that is not known is taken to affect the bill if it has a figure and a name like these.
_PRICING = re.compile(
    r"charge|rate|stru|tier|price|cost|fee|tax|adj|credit|discount|percent|ratchet|rider|lookback"
)
# These matter only with a second meter, or beside a structure that has a price.
_HARMLESS = ("fixedchargeeaaddl", "coincidentrateschedule")


@dataclass(frozen=True)
class UrdbTariff:
    label: str
    name: str
    utility: str
    sector: str
    first_day: date | None
    last_day: date | None
    # They have no dates, so that any year's use can be priced.
    charges: tuple[Charge, ...]
    # Each names a field that is not priced, or that had to be interpreted.
    notes: tuple[str, ...]


def read_tariff(fields: Fields, label: str) -> UrdbTariff:
    """Convert a record's fields to charges, refusing any that cannot be priced."""
    metered = with_ratchet(fields, [*_energy(fields), *_flat_demand(fields), *_demand(fields)])
    charges = [*_fixed(fields), *metered, *_fuel(fields), *_minimums(fields)]
    name, utility, sector = map(fields.text, ("name", "utility", "sector"))
    first_day, last_day = fields.day("startdate"), fields.day("enddate")
    _account_for_the_rest(fields)
    if not any(charge.price for charge in charges):
        raise CannotCalculate(
            "The record has no rates: no energyratestructure, demand charge or fixed charge."
        )
    notes = tuple(dict.fromkeys(fields.notes))
    return UrdbTariff(label, name, utility, sector, first_day, last_day, tuple(charges), notes)


def _energy(fields: Fields) -> Iterator[Charge]:
    structure = Structure(fields, "energyratestructure")
    if not structure.has_prices:
        fields.note(structure.name, "has no rates, so nothing is charged for energy")
        return
    for period, season, hours in hourly_slots(fields, "energy", len(structure.periods)):
        yield from structure.charges(
            "Energy", period, Basis.VOLUMETRIC, "kWh", season, None if hours.is_always else hours
        )


def _flat_demand(fields: Fields) -> Iterator[Charge]:
    structure = Structure(fields, "flatdemandstructure")
    if structure.has_prices:
        unit = _demand_unit(fields, "flatdemandunit")
        for period, season in monthly_slots(fields, len(structure.periods)):
            yield from structure.charges("Demand", period, Basis.DEMAND, unit, season)


def _demand(fields: Fields) -> Iterator[Charge]:
    structure = Structure(fields, "demandratestructure")
    if structure.has_prices:
        unit = _demand_unit(fields, "demandrateunit")
        for period, season, hours in hourly_slots(fields, "demand", len(structure.periods)):
            yield from structure.charges(
                "Time-of-use demand", period, Basis.DEMAND, unit, season, hours
            )


def _demand_unit(fields: Fields, name: str) -> str:
    written = fields.text(name) or KW
    # This field gives the unit of the limits on who may take the rate.
    if not fields.text(name) and (other := fields.text("demandunits") or KW).lower() != "kw":
        fields.note("demandunits", f"is {quoted(other)}, but with no {name} demand is priced in kW")
    unit = next((u for key, u in DEMAND_UNITS.items() if key.lower() == written.lower()), None)
    if unit is None:
        raise fields.refusal(name, f"is {quoted(written)}, which is not supported")
    if unit.removesuffix(A_DAY) != KW:
        fields.note(name, f"is {written}, which hourly kWh do not measure")
    return unit


def _by_time(fields: Fields, name: str, units: str, older: str) -> tuple[str, Decimal, str]:
    """Give the field, price and unit of a charge that has an older, monthly name too."""
    price, old, written = fields.number(name), fields.number(older), fields.text(units) or "$/month"
    if not price:
        return older, old, MONTH
    if (unit := TIME_UNITS.get(written.lower().replace(" ", ""))) is None:
        raise fields.refusal(units, f"is {quoted(written)}, which is not supported")
    if old and unit == MONTH and abs(old - price) >= Decimal("0.005"):
        raise fields.refusal(name, f"is {price:f}, and {older} is {old:f}")
    if old and unit != MONTH:
        fields.note(older, f"was left out in favor of {name}")
    return name, price, unit


def _fixed(fields: Fields) -> Iterator[Charge]:
    names = "fixedchargefirstmeter", "fixedchargeunits", "fixedmonthlycharge"
    name, price, unit = _by_time(fields, *names)
    if price:
        basis = Basis.DAILY if unit == DAY else Basis.MONTHLY
        yield Charge("Fixed charge", basis, price, unit, source=fields.source(name))


def _minimums(fields: Fields) -> Iterator[Charge]:
    annual = "annualmincharge", fields.number("annualmincharge"), YEAR
    usual = _by_time(fields, "mincharge", "minchargeunits", "minmonthlycharge")
    for name, price, unit in (usual, annual):
        if price:
            title = "Annual minimum" if unit == YEAR else "Minimum bill"
            yield Charge(title, Basis.MINIMUM, price, unit, source=fields.source(name))


def _fuel(fields: Fields) -> Iterator[Charge]:
    name = "fueladjustmentsmonthly"
    prices = fields.monthly(name) or []
    for price in filter(None, dict.fromkeys(prices)):
        season = season_of([month for month, each in enumerate(prices, 1) if each == price])
        source = fields.source(name)
        yield Charge(FUEL, Basis.VOLUMETRIC, price, "kWh", season=season, source=source)


def _account_for_the_rest(fields: Fields) -> None:
    if Structure(fields, "coincidentratestructure").has_prices:
        raise fields.refusal(
            "coincidentratestructure",
            "is not supported: a load does not show its demand at the system's peak",
        )
    if has_figures(fields.get(name := "demandreactivepowercharge")):
        fields.note(name, "is not charged, because hourly kWh show no reactive power")
    if has_figures(fields.get(name := "demandwindow")) and fields.get(name) != 60:
        fields.note(name, "is not applied: demand is the highest hourly kW")
    for name in ("energyattrs", "demandattrs", "fixedattrs"):
        if fields.get(name):
            fields.note(name, "contains free text, which is not priced")
    for name, value in fields.unread().items():
        if name not in _HARMLESS and _PRICING.search(name) and has_figures(value):
            raise fields.refusal(name, "is not supported, and may affect the bill")
