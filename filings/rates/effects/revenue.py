"""A class's annual revenue at present and proposed rates, from its billing determinants."""

from dataclasses import replace
from datetime import date
from decimal import Decimal

from common.wording import listed
from filings.rates.bills.customers import line_name, rate_of
from filings.rates.bills.tariff import A_MONTH
from filings.rates.effects.classes import ClassRates
from filings.rates.effects.determinants import Quantities, determinant_of, determinants_of
from filings.rates.effects.shapes import ClassRevenue, RevenueLine
from ratemaking.billing import Basis, Charge, Usage, price_bill
from ratemaking.billing.charges import YEAR
from ratemaking.errors import CannotCalculate

_DAY = date(2001, 1, 1)
_ONE_BILL = Usage(_DAY, _DAY + A_MONTH, Decimal(0))


def revenue_of(rates: ClassRates, known: Quantities) -> ClassRevenue:
    """Multiply each rate by its determinant, or say what is missing."""
    needed = list(dict.fromkeys(determinant_of(c) for c in rates.charges if c.price))
    if not any(known.find(rates, name) for name in determinants_of(rates)):
        return ClassRevenue(rates.name, reason="The billing determinants omit this class.")
    if missing := [f"“{name}”" for name in needed if name and not known.find(rates, name)]:
        return ClassRevenue(rates.name, reason=f"The billing determinants lack {listed(missing)}.")
    if any(charge.basis == Basis.PERCENT and charge.season for charge in rates.charges):
        reason = "It pays a percentage in one season, which annual quantities cannot price."
        return ClassRevenue(rates.name, reason=reason)
    try:
        present, proposed = (_amounts(rates, own, known) for own in (rates.present, rates.proposed))
    except CannotCalculate as error:
        return ClassRevenue(rates.name, reason=str(error))
    lines = []
    for key in present | proposed:
        (old, before), (new, after) = (
            own.get(key, ("None", Decimal(0))) for own in (present, proposed)
        )
        row = known.find(rates, key[1])
        quantity = f"{row.quantity:,f} (cell {row.cell})" if row else ""
        lines.append(RevenueLine(before, after, key[0], quantity, old, new))
    has_minimum = any(charge.basis == Basis.MINIMUM for charge in rates.charges)
    note = "Revenue from the minimum bill is not counted." if has_minimum else ""
    return ClassRevenue(rates.name, lines, note)


def _amounts(
    rates: ClassRates, charges: list[Charge], known: Quantities
) -> dict[tuple[str, str], tuple[str, Decimal]]:
    """Give each line's rate and revenue, by its name and its determinant.

    The year is priced as one bill of fixed amounts, so that percentages apply as on any other.
    """
    lines = []
    for charge in charges:
        if charge.basis == Basis.PERCENT:
            lines.append(charge)
        elif row := known.find(rates, determinant_of(charge)):
            amount = row.quantity * charge.share * charge.price / (12 if charge.unit == YEAR else 1)
            lines.append(replace(Charge(charge.name, Basis.MONTHLY, amount), reference=charge))
    amounts = {}
    for line in price_bill(lines, _ONE_BILL).lines if lines else ():
        charge = line.charge.reference if isinstance(line.charge.reference, Charge) else line.charge
        rate = rate_of(charge)
        share = f", on {(charge.share * 100).normalize():f}% of usage" if charge.share != 1 else ""
        key = f"{line_name(rate)}, {rate.per}{share}", determinant_of(charge)
        amounts[key] = rate.written, line.amount
    return amounts
