"""The typical household's bill for an average month, at today's rates."""

from decimal import Decimal
from urllib.parse import urlencode

from accounts.models import Utility
from dockets.overview import HouseholdBills, TypicalBill
from filings.advice.models import Letter
from filings.rates.bills.customers import Customer, usage_units
from filings.rates.bills.itemized import itemized
from filings.rates.bills.ordered import order_caution
from filings.rates.bills.tariff import Inquiry, Tariff
from ratemaking.errors import CannotCalculate
from ratemaking.methods.measures import plural
from ratemaking.rounding import rounded


def average_month(tariff: Tariff) -> tuple[Customer, Decimal] | None:
    """Find the typical household's class in a tariff, and a twelfth of its annual usage.

    There is none if the tariff bills in another unit, or by the hour of use.
    """
    typical, charges = tariff.rules.typical, [rate.charge for rate in tariff.rates]
    unit = tariff.utility.commission.profile.volume_unit
    if not typical or usage_units(charges) != [unit] or any(each.hours for each in charges):
        return None
    household = next((each for each in tariff.customers if each.is_like(typical)), None)
    return (household, rounded(typical.annual_usage / 12, 0)) if household else None


def bills_of_household(utility: Utility) -> HouseholdBills:
    """Price the typical household's month in each of a utility's areas, as Check my bill does."""
    tariff, commission = Tariff.of(utility), utility.commission
    letters = utility.letters.filter(
        state=Letter.State.APPROVED, effective_on__gt=commission.today()
    )
    approved = [each.docket for each in letters.select_related("amendment__docket__commission")]
    if not (month := average_month(tariff)):
        return HouseholdBills([], _why_none(tariff), approved)
    areas: dict[int | None, str] = {each.pk: each.name for each in utility.divisions.all()}
    bills = [
        _bill(tariff, *month, division_id=pk, area=name if len(areas) > 1 else "")
        for pk, name in (areas or {None: ""}).items()
    ]
    return HouseholdBills(bills, "", approved)


def _bill(
    tariff: Tariff, household: Customer, usage: Decimal, *, division_id: int | None, area: str
) -> TypicalBill:
    commission = tariff.utility.commission
    customer = Customer(household.customer_class, household.service, division_id)
    query = urlencode({"division": division_id or "", "customer": household, "usage": usage})
    url = f"{tariff.utility.url('bill')}?{query}#bill"
    used = f"{usage:,} {plural(commission.profile.volume_unit)}"
    try:
        inquiry = tariff.with_unit(Inquiry.for_a_month(customer, commission.today(), usage))
        total = itemized(tariff.price(inquiry)).total
    except CannotCalculate as error:
        return TypicalBill(area, used, str(household), url, None, str(error))
    return TypicalBill(
        area, used, str(household), url, total, caution=order_caution(tariff, inquiry)
    )


def _why_none(tariff: Tariff) -> str:
    name, short = tariff.utility.short_name, tariff.utility.commission.names.short
    if not tariff.customers:
        return f"The rates of {name} have not been entered on this site."
    if not tariff.rules.typical:
        return f"The {short} has not defined a typical household."
    return f"The {short}'s definition of a typical household does not fit the rates of {name}."
