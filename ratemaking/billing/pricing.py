"""Prices a bill: first its rates, then its minimum, then its percentages."""

from collections.abc import Container, Iterable
from datetime import date
from decimal import Decimal

from ratemaking.billing.additions import add_minimums, add_percentages
from ratemaking.billing.arithmetic import Arithmetic, N, Plain, Traced
from ratemaking.billing.bills import TOTAL, Bill, Line
from ratemaking.billing.charges import Basis, Charge
from ratemaking.billing.demand import DemandMeter
from ratemaking.billing.drafts import Draft, Item
from ratemaking.billing.meter import DAYS_IN_A_MONTH, ONE_MONTH
from ratemaking.billing.periods import Part, Span, portions
from ratemaking.billing.rates import add_rate, check_blocks, check_hours
from ratemaking.billing.ratios import Ratio
from ratemaking.billing.readings import Readings
from ratemaking.billing.tariff import Tariff
from ratemaking.billing.usage import Usage
from ratemaking.steps import Unit, Workpaper


def price_bill(
    charges: Iterable[Charge], usage: Usage, *, holidays: Container[date] | None = None
) -> Bill:
    """Price one bill, with each line rounded to the cent.

    Every charge is billed for the days on which it applies. `holidays` is used if the tariff refers
    to holidays without listing them. Raises `CannotCalculate`, or its subclass `InputNeeded` if the
    customer can supply what is missing.

    >>> charges = [Charge("Delivery", Basis.VOLUMETRIC, Decimal("0.85"), "therm")]
    >>> price_bill(charges, Usage(date(2025, 11, 1), date(2025, 12, 1), Decimal(100))).total
    Decimal('85.00')
    """
    return _price(Tariff(charges, holidays), usage)


def price_months(
    charges: Iterable[Charge],
    readings: Readings,
    *,
    holidays: Container[date] | None = None,
    power_factor: Decimal | None = None,
) -> list[Bill]:
    """Price each calendar month of the readings. Every twelfth bill closes a year."""
    tariff = Tariff(charges, holidays)
    bills: list[Bill] = []
    for number, (start, end) in enumerate(readings.months(), 1):
        earlier = None if number % 12 else sum((bill.total for bill in bills[-11:]), Decimal(0))
        usage = Usage(
            start, end, readings=readings, power_factor=power_factor, billed_earlier=earlier
        )
        bills.append(_price(tariff, usage))
    return bills


def calculate(numbers: Arithmetic[N], tariff: Tariff, usage: Usage) -> Draft[N]:
    """Work out a bill in the given arithmetic."""
    parts = tariff.timeline.divide(Span(usage.start, usage.end))
    if usage.readings:
        usage.readings.check(usage.start, usage.end)
    applying = [charge for part in parts for charge in part.charges]
    bill = Draft(DemandMeter(numbers, usage, applying, tariff.clock), tariff.charges)
    minimums, percentages = [], []
    for charge, span in portions(parts):
        if charge.basis == Basis.MINIMUM:
            minimums.append((charge, span))
        elif charge.basis == Basis.PERCENT:
            percentages.append((charge, span))
        else:
            add_rate(bill, charge, span)
    for part in parts:
        gaps = tariff.gaps(part)
        check_blocks(bill, part, gaps.blocks)
        if gaps.hours:
            check_hours(bill, part, gaps.hours)
    if minimums:
        add_minimums(bill, minimums)
    add_percentages(bill, percentages)
    figure = numbers.total(item.amount for item in bill.items)
    bill.total = numbers.rounded(TOTAL, "Total bill", figure, Unit.MONEY, 2)
    _note_proration(bill, parts)
    return bill


def _price(tariff: Tariff, usage: Usage) -> Bill:
    def trace() -> Workpaper:
        numbers = Traced()
        calculate(numbers, tariff, usage)
        return numbers.paper

    bill = calculate(Plain(), tariff, usage)
    lines, notes = tuple(map(_line, bill.items)), tuple(dict.fromkeys(bill.notes))
    return Bill(usage, lines, bill.total.as_decimal(2), notes, trace)


def _line(item: Item[Ratio]) -> Line:
    quantity = Ratio(1) if item.quantity is None else item.quantity
    days = item.span.start, item.span.last_day
    return Line(item.charge, *days, quantity, item.unit, item.amount.as_decimal(2), item.key)


def _note_proration(bill: Draft[N], parts: list[Part]) -> None:
    if bill.usage.days not in ONE_MONTH:
        bill.notes.append(
            f"The period is not {ONE_MONTH[0]} to {ONE_MONTH[-1]} days long, so monthly charges "
            f"and blocks are prorated: {bill.usage.days} ÷ {DAYS_IN_A_MONTH} of a month."
        )
    if len(parts) > 1 and not bill.usage.readings:
        bill.notes.append(
            "A rate or a season changes during the period, so usage is prorated by days."
        )
