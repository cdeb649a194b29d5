"""Annual bills: the typical household's, and the range in each class."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal

from accounts.profile.mechanisms import Bills
from common.wording import listed
from filings.rates.bills.customers import (
    Customer,
    charges_for,
    customers_of,
    line_name,
    rate_of,
    usage_units,
)
from ratemaking.billing import Basis, Charge
from ratemaking.billing.years import AnnualLine, price_year
from ratemaking.errors import CannotCalculate
from ratemaking.methods.bills import compare
from ratemaking.methods.library import bill_impact, class_impacts
from ratemaking.methods.measures import DOLLARS, PERCENT, PRICE, Measure, plural
from ratemaking.methods.method import Method
from ratemaking.methods.reading import BadInputs, Problem, Sources
from ratemaking.methods.results import Result
from ratemaking.methods.working import Entries, Working
from ratemaking.steps import Given, Source, Unit
from ratemaking.terms import Term, percent, total, unrounded
from tariffs.models import Rate

_TARIFF = Source(citation="The tariff, and the rates that are proposed")
_BILLED = Source(citation="Twelve monthly bills, each for a twelfth of the annual usage")


def typical_customer(rules: Bills, division_id: int | None) -> Customer | None:
    """Return the profile's typical household as a customer of a division."""
    typical = rules.typical
    return Customer(typical.customer_class, typical.service, division_id) if typical else None


def typical_impact(
    before: Sequence[Rate], after: Sequence[Rate], rules: Bills, division_id: int | None
) -> Result | None:
    """Compare the typical household's annual bills under two sets of rates.

    Return None if the profile has no such household, or if its usage alone cannot be priced.
    Without a division, there is an answer only if it is the same in each of the utility's.
    """
    first, *others = (
        _typical_impact(before, after, rules, each)
        for each in _divisions([*before, *after], division_id)
    )
    agree = first and all(each and each.plain_outputs == first.plain_outputs for each in others)
    return first if agree else None


def _divisions(rates: Sequence[Rate], division_id: int | None) -> list[int | None]:
    """A bill for no division would leave out each division's own rates, such as its gas cost."""
    if division_id or not any(rate.division_id for rate in rates):
        return [division_id]
    return [each.pk for each in rates[0].utility.divisions.all()]


def _typical_impact(
    before: Sequence[Rate], after: Sequence[Rate], rules: Bills, division_id: int | None
) -> Result | None:
    if not rules.typical or not (customer := typical_customer(rules, division_id)):
        return None
    old, new = (charges_for(customer, rates, rules) for rates in (before, after))
    own = [rate for rate in map(rate_of, old) if rate.customer_class and rate.value]
    if not own or not usage_units([*old, *new]):
        return None
    unit = own[0].utility.commission.profile.volume_unit

    def work(working: Working) -> None:
        years, usage = _Years(working), working["annual_usage"].step.value
        was, will_be = (years.bill(price_year(charges, usage, unit)) for charges in (old, new))
        figures = compare(working, was, will_be)
        for key, figure in zip(("before", "after", "change", "percent"), figures, strict=True):
            working.report(figure, key)

    method = replace(bill_impact.METHOD, inputs=(bill_impact.METHOD["annual_usage"],), work=work)
    source = {"annual_usage": Source(citation="The commission's typical household")}
    try:
        return method.billed_in(unit).calculate(
            {"annual_usage": rules.typical.annual_usage}, source
        )
    except CannotCalculate:
        return None


def percent_changed(impact: Result) -> str:
    """Write the size of a nonzero change as a percentage, even if it rounds to zero."""
    return f"{abs(impact['percent'])}%" if impact["percent"] else "under 0.1%"


def impacts_by_class(
    stated: Sequence[Mapping[str, str]],
    sources: Sources,
    before: Sequence[Rate],
    after: Sequence[Rate],
    rules: Bills,
    division_id: int | None,
) -> Result:
    """Calculate each class's range of bill impacts, from its small and its large customer.

    A class is priced on the typical household's service if it has that, or else on its first.
    """
    division_id, *others = _divisions([*before, *after], division_id)
    if others:
        raise CannotCalculate(
            "Bill impacts by class cannot be calculated for the whole utility, because its rates "
            "differ by division. Staff can edit the mechanism so that each division files."
        )
    usual = rules.typical.service if rules.typical else ""
    customers = sorted(customers_of(before, rules), key=lambda each: each.service != usual)
    charges: dict[str, list[list[Charge]]] = {}
    known = dict(sources)
    for number, row in enumerate(stated):
        name = " ".join(row["class"].split())
        found = (each for each in customers if each.customer_class.casefold() == name.casefold())
        if not (customer := next(found, None)):
            classes = listed(dict.fromkeys(each.customer_class for each in customers))
            words = f"The tariff has no class “{name}”. Its classes are: {classes or 'none yet'}."
            raise BadInputs(Problem(f"customers[{number}].class", words))
        customer = replace(customer, division_id=division_id)
        charges[name] = [charges_for(customer, rates, rules) for rates in (before, after)]
        for column in row:
            known.setdefault(f"customers[{number}].{column}", Source(citation="As entered"))

    def bills(row: Entries, size: str) -> list[Term]:
        usage, demand = (row[f"{size}_{key}"].step.value for key in ("usage", "demand"))
        years, name = _Years(row, f"{size}_", f", {size} customer"), row.text("class")
        present = usage_units(charges[name][0])
        unit = present[0] if len(present) == 1 else ""
        try:
            return [years.bill(price_year(each, usage, unit, demand)) for each in charges[name]]
        except CannotCalculate as error:
            raise row.refusal("class", f"“{name}” cannot be priced. {error}") from None

    method = replace(
        class_impacts.METHOD,
        inputs=(class_impacts.CUSTOMERS,),
        work=lambda working: class_impacts.report_ranges(working, bills),
    )
    every = (charge for both in charges.values() for own in both for charge in own)
    return _in_unit(method, usage_units(every)).calculate({"customers": stated}, known, _TARIFF)


def _in_unit(method: Method, units: list[str]) -> Method:
    return method.billed_in(units[0]) if len(units) == 1 else method


@dataclass
class _Years:
    """Writes the engine's annual lines on a workpaper. Two bills may share a figure's step."""

    at: Entries
    key: str = ""
    whose: str = ""
    _taken: dict[tuple[str, Decimal], Term] = field(default_factory=dict)

    def bill(self, lines: Sequence[AnnualLine]) -> Term:
        return total(map(self._amount, lines))

    def _amount(self, line: AnnualLine) -> Term:
        charge, rate = line.charge, rate_of(line.charge)
        name = line_name(rate)
        if charge.basis == Basis.MINIMUM:
            short = self._take(f"To reach: {name}", unrounded(line.amount, 2), DOLLARS, _BILLED)
            return replace(short, value=line.amount)
        if charge.basis == Basis.PERCENT:
            measure, price = DOLLARS, percent(self._take(name, charge.price, PERCENT, _TARIFF))
        else:
            counts_time = charge.basis in (Basis.MONTHLY, Basis.DAILY)
            measure = Measure(Unit.VOLUME, f"{line.unit}s" if counts_time else plural(line.unit))
            price = self._take(f"{name}, {rate.per}", charge.price, PRICE, _TARIFF)
        label = f"Billed in a year: {name}"
        quantity = self._take(label, unrounded(line.quantity, 0), measure, _BILLED)
        return replace(quantity, value=line.quantity) * price

    def _take(self, label: str, value: Decimal, measure: Measure, source: Source) -> Term:
        if (label, value) not in self._taken:
            at, key = self.at, f"{self.key}figure_{len(self._taken) + 1}"
            words = ", ".join(filter(None, (label + self.whose, at.name)))
            step = at.result.paper.take(at.prefix + key, words, Given(value, source), measure.unit)
            self._taken[label, value] = at.adopt(step, measure)
        return self._taken[label, value]
