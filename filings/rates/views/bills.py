"""The public's calculators: a bill, its history, and an imbalance."""

from dataclasses import dataclass
from datetime import timedelta
from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from accounts.access import public
from accounts.models import Commission, Utility
from accounts.profile.mechanisms import Bills
from common.plots.drawing import plot_response
from common.plots.stepped import Point, stepped_plot
from common.wording import long_date
from filings.rates.bills.customers import Customer, billed, customers_of
from filings.rates.bills.forms import BillForm, ImbalanceForm
from filings.rates.bills.history import Pricing, monthly_total, over_time, typical_year
from filings.rates.bills.imbalances import flow_months, price_imbalance
from filings.rates.bills.monthly import Use, price_bill, prospects
from filings.rates.fields import calculation_problems_on
from filings.rates.mechanisms import mechanisms_of
from filings.rates.workpapers import laid_out
from ratemaking.errors import CannotCalculate
from ratemaking.methods.measures import plural
from ratemaking.rounding import rounded
from tariffs.dated_rates import RatePeriod, pending_amendments, rate_periods, rates_if_approved
from tariffs.models import Basis, Revision


@dataclass(frozen=True)
class _Tariff:
    utility: Utility
    rules: Bills
    periods: list[RatePeriod]

    @classmethod
    def of(cls, commission: Commission, slug: str) -> "_Tariff":
        utility = get_object_or_404(commission.utilities, slug=slug)
        return cls(utility, mechanisms_of(commission).bills, rate_periods(utility))

    def form(self, request: HttpRequest) -> BillForm | None:
        """Until something is asked, it is filled in for the typical household's average month."""
        commission, typical = self.utility.commission, self.rules.typical
        # A pending filing may divide a rate by service, so customers must be able to choose.
        proposed = self.utility.rates.filter(lines__revision__in=Revision.objects.undecided())
        rates = billed([*(period.rate for period in self.periods), *proposed], self.rules)
        if not (customers := customers_of(rates, self.rules)):
            return None
        divisions = list(self.utility.divisions.all())
        usual: dict[str, object] = {
            "on": commission.today(),
            "division": divisions[0].pk if divisions else "",
        }
        household = next(filter(self.is_typical, customers), None)
        if known := typical and household:
            usual |= {"customer": str(household), "usage": rounded(typical.annual_usage / 12, 0)}
        return BillForm(
            request.GET if "usage" in request.GET else usual if known else None,
            initial=usual,
            customers=customers,
            divisions=divisions,
            unit=next((rate.unit for rate in rates if rate.unit), commission.profile.volume_unit),
            has_demand=any(rate.basis == Basis.DEMAND for rate in rates),
        )

    def is_typical(self, customer: Customer) -> bool:
        if not (typical := self.rules.typical):
            return False
        return customer.customer_class == typical.customer_class and customer.service in (
            "",
            typical.service,
        )

    def pricing(self, use: Use) -> Pricing:
        if self.is_typical(use.customer):
            return typical_year(self.rules, use.customer.division_id)
        return monthly_total(use, self.rules)


@public
def choose_utility(request: HttpRequest, commission: Commission) -> HttpResponse:
    utilities = list(commission.utilities.filter(rates__isnull=False).distinct())
    if len(utilities) == 1:
        return redirect(utilities[0].url("bill"))
    return render(request, "filings/rates/bills/choose.html", {"utilities": utilities})


@public
def bill(request: HttpRequest, commission: Commission, slug: str) -> HttpResponse:
    tariff = _Tariff.of(commission, slug)
    form = tariff.form(request)
    context: dict[str, Any] = {"utility": tariff.utility, "form": form, "rules": tariff.rules}
    if form and form.is_valid():
        with calculation_problems_on(form):
            context |= _priced(tariff, form)
    return render(request, "filings/rates/bills/bill.html", context)


@public
def bill_plot(request: HttpRequest, commission: Commission, slug: str) -> HttpResponse:
    tariff = _Tariff.of(commission, slug)
    if not (form := tariff.form(request)) or not form.is_valid():
        raise Http404
    price = tariff.pricing(form.use)
    if not (points := over_time(tariff.periods, price)):
        raise Http404
    proposed = _proposed(tariff.utility, price, points[-1])
    last_change = max(point[0] for point in (points[-1], proposed) if point)
    run_out = min((last_change - points[0][0]) / 5, timedelta(days=365))
    until = last_change + max(run_out, timedelta(days=90))
    places = 0 if points[-1][1] >= 20 else 2
    svg = stepped_plot(points, until, proposed=proposed, places=places)
    return plot_response(svg)


@public
def imbalance(request: HttpRequest, commission: Commission, slug: str) -> HttpResponse:
    utility = get_object_or_404(commission.utilities, slug=slug)
    if not (rules := mechanisms_of(commission).imbalance):
        raise Http404
    months = flow_months(utility)
    form = ImbalanceForm(request.GET or None, rules=rules, months=months)
    context = {"utility": utility, "form": form, "months": months, "band": rules.band * 100}
    if form.is_valid():
        volumes = dict(form.cleaned_data)
        month, service = volumes.pop("month"), volumes.pop("service")
        with calculation_problems_on(form):
            result = price_imbalance(utility, rules, month, service, volumes)
            charge = result["charge"]
            context |= {"paper": laid_out(result), "charge": charge, "size": abs(charge)}
    return render(request, "filings/rates/bills/imbalance.html", context)


def _priced(tariff: _Tariff, form: BillForm) -> dict[str, Any]:
    use, day = form.use, form.cleaned_data["on"]
    rates = [period.rate for period in tariff.periods if period.covers(day)]
    if not (priced := price_bill(use, rates, tariff.rules)):
        form.add_error("on", f"The tariff has no rates for {use.customer} on {long_date(day)}.")
        return {}
    return {
        "bill": priced,
        "use": use,
        "day": day,
        "units": next((plural(line.rate.unit) for line in priced.lines if line.rate.unit), ""),
        "prospects": prospects(tariff.utility, use, priced, day),
        "history": over_time(tariff.periods, tariff.pricing(use)),
        "is_typical": tariff.is_typical(use.customer),
    }


def _proposed(utility: Utility, price: Pricing, last: Point) -> Point | None:
    """The first pending filing that would change the amount."""
    for amendment in pending_amendments(utility):
        day = max(amendment.requested_on or last[0], last[0])
        try:
            amount = price(rates_if_approved(amendment, day))
        except CannotCalculate:
            continue
        if amount is not None and amount != last[1]:
            return day, amount
    return None
