"""Annual bills: the typical household's, and the range in each class."""

from collections.abc import Mapping, Sequence
from decimal import Decimal

from accounts.profile.mechanisms import Bills
from common.wording import listed
from filings.rates.bills.customers import Customer, charges_of, customers_of, share_of
from filings.rates.bills.monthly import as_charged
from ratemaking.methods.library import bill_impact, class_impacts
from ratemaking.methods.method import Method
from ratemaking.methods.reading import BadInputs, Problem, Sources
from ratemaking.methods.results import Result
from ratemaking.steps import Source
from tariffs.models import Basis, Rate

_TARIFF = Source(citation="The tariff, and the rates that are proposed")


def typical_customer(rules: Bills, division_id: int | None) -> Customer | None:
    typical = rules.typical
    return Customer(typical.customer_class, typical.service, division_id) if typical else None


def typical_impact(
    before: Sequence[Rate], after: Sequence[Rate], rules: Bills, division_id: int | None
) -> Result | None:
    """None unless the profile names a typical household, and the tariff has rates for its class."""
    if not rules.typical or not (customer := typical_customer(rules, division_id)):
        return None
    own = any(rate.customer_class and rate.value and customer.pays(rate) for rate in before)
    rows = _compared(customer, before, after, rules)
    volumetric = [row for row in rows if row.pop("basis") == Basis.VOLUMETRIC]
    if not own or not volumetric:
        return None
    inputs = {"annual_usage": rules.typical.annual_usage, "charges": volumetric}
    for when, rates in (("before", before), ("after", after)):
        charges = charges_of(customer, rates, rules).values()
        monthly = (as_charged(rate) for rate in charges if rate.basis == Basis.MONTHLY)
        inputs[f"monthly_charge_{when}"] = sum(monthly, Decimal(0))
    usage = {"annual_usage": Source(citation="The commission's typical household")}
    return _in_unit_of(before, bill_impact.METHOD).calculate(inputs, usage, _TARIFF)


def percent_changed(impact: Result) -> str:
    """The size of a change that is not zero, though its percentage may round to that."""
    return f"{abs(impact['percent'])}%" if impact["percent"] else "under 0.1%"


def impacts_by_class(
    stated: Sequence[Mapping[str, str]],
    sources: Sources,
    before: Sequence[Rate],
    after: Sequence[Rate],
    rules: Bills,
    division_id: int | None,
) -> Result:
    """A class is priced on the typical household's service if it has that, else on its first."""
    usual = rules.typical.service if rules.typical else ""
    customers = sorted(customers_of(before, rules), key=lambda each: each.service != usual)
    charges, known = [], dict(sources)
    for number, row in enumerate(stated):
        name = " ".join(row["class"].split())
        found = (each for each in customers if each.customer_class.casefold() == name.casefold())
        if not (customer := next(found, None)):
            classes = listed(dict.fromkeys(each.customer_class for each in customers))
            words = f"The tariff has no class “{name}”. Its classes are: {classes or 'none yet'}."
            raise BadInputs(Problem(f"customers[{number}].class", words))
        customer = Customer(customer.customer_class, customer.service, division_id)
        charges += [each | {"class": name} for each in _compared(customer, before, after, rules)]
        for column in row:
            known.setdefault(f"customers[{number}].{column}", Source(citation="As entered"))
    method = _in_unit_of(before, class_impacts.METHOD)
    return method.calculate({"customers": stated, "charges": charges}, known, _TARIFF)


def _in_unit_of(rates: Sequence[Rate], method: Method) -> Method:
    units = {rate.unit for rate in rates if rate.unit}
    return method.billed_in(units.pop()) if len(units) == 1 else method


def _compared(
    customer: Customer, before: Sequence[Rate], after: Sequence[Rate], rules: Bills
) -> list[dict[str, object]]:
    old, new = (charges_of(customer, rates, rules) for rates in (before, after))
    return [
        {
            "name": name,
            "basis": rate.basis,
            "share": 1 if (share := share_of(rate, rules)) is None else share,
            "before": as_charged(old[name]) if name in old else 0,
            "after": as_charged(new[name]) if name in new else 0,
        }
        for name, rate in (old | new).items()
        if rate.basis != Basis.MINIMUM
    ]
