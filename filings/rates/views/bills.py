"""The public's calculators: Check my bill, with its plot, and the price of an imbalance."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta
from typing import Any
from urllib.parse import urlencode

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from accounts.access import public
from accounts.models import Commission, Industry
from common.plots.drawing import plot_response
from common.plots.stepped import stepped_plot
from common.web.uploads import table_problems_on
from filings.rates.bills.changes import past_year
from filings.rates.bills.customers import charges_of
from filings.rates.bills.forms import BillForm, ImbalanceForm
from filings.rates.bills.history import first_proposed, history_of
from filings.rates.bills.imbalances import flow_months, price_imbalance
from filings.rates.bills.inquiries import for_period, inquiry_of, periods_of
from filings.rates.bills.itemized import itemized, sheets_of
from filings.rates.bills.ordered import order_caution
from filings.rates.bills.pending import prospects_of
from filings.rates.bills.tariff import Inquiry, Tariff
from filings.rates.bills.typical import average_month
from filings.rates.fields import calculation_problems_on
from filings.rates.mechanisms import mechanisms_of
from filings.rates.workpapers import laid_out
from ratemaking.errors import CannotCalculate, InputNeeded
from ratemaking.methods.measures import plural
from ratemaking.notation import written
from tariffs.models import Basis


@public
def choose_utility(request: HttpRequest, commission: Commission) -> HttpResponse:
    utilities = list(commission.utilities.filter(rates__isnull=False).distinct())
    if len(utilities) == 1:
        return redirect(utilities[0].url("bill"))
    return render(request, "filings/rates/bills/choose.html", {"utilities": utilities})


@public
def bill(request: HttpRequest, commission: Commission, slug: str) -> HttpResponse:
    """Show Check my bill. A post without a file is redirected, to give the result an address."""
    tariff = Tariff.of(get_object_or_404(commission.utilities, slug=slug))
    if request.method == "POST" and "readings" not in request.FILES:
        typed = {name: request.POST.get(name, "")[:200] for name in BillForm.base_fields}
        query = urlencode({name: text for name, text in typed.items() if text or name == "usage"})
        return redirect(f"{tariff.utility.url('bill')}?{query}")
    form = _form(request, tariff)
    context: dict[str, Any] = {"utility": tariff.utility, "form": form, "rules": tariff.rules}
    if form and form.is_valid():
        with table_problems_on(form, "readings"), _needs_on(form, tariff):
            inquiry = inquiry_of(form.chosen, form.cleaned_data, commission)
            context |= _priced(tariff, tariff.with_unit(inquiry), form)
    return render(request, "filings/rates/bills/bill.html", context)


@public
def bill_plot(request: HttpRequest, commission: Commission, slug: str) -> HttpResponse:
    tariff = Tariff.of(get_object_or_404(commission.utilities, slug=slug))
    if not (form := _form(request, tariff)) or not form.is_valid():
        raise Http404
    try:
        inquiry = inquiry_of(form.chosen, form.cleaned_data | {"readings": None}, commission)
        inquiry = tariff.with_unit(inquiry)
    except CannotCalculate:
        raise Http404 from None
    points, price, _ = history_of(tariff, inquiry)
    if not points:
        raise Http404
    proposed = first_proposed(tariff, price, points[-1])
    last_change = max(point[0] for point in (points[-1], proposed) if point)
    run_out = min((last_change - points[0][0]) / 5, timedelta(days=365))
    until = last_change + max(run_out, timedelta(days=90))
    if len(points) == 1:  # A bill that has never changed is shown for as long as it has stood.
        until = max(until, commission.today())
    places = 0 if points[-1][1] >= 20 else 2
    svg = stepped_plot(points, until, proposed=proposed, places=places)
    return plot_response(svg)


@public
def imbalance(request: HttpRequest, commission: Commission, slug: str) -> HttpResponse:
    utility = get_object_or_404(commission.utilities, slug=slug)
    if not (rules := mechanisms_of(commission).imbalance) or not utility.provides(Industry.GAS):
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


def _form(request: HttpRequest, tariff: Tariff) -> BillForm | None:
    """Until something is asked, it is filled in for the typical household's average month."""
    if not tariff.customers:
        return None
    divisions = list(tariff.utility.divisions.all())
    unit, charges = tariff.utility.sales_unit, [r.charge for r in tariff.rates]
    usual: dict[str, object] = {"division": divisions[0].pk if divisions else ""}
    if month := average_month(tariff):
        usual |= {"customer": str(month[0]), "usage": month[1]}
    asked = request.POST if request.method == "POST" else request.GET
    return BillForm(
        asked if "usage" in asked or request.FILES else usual if "usage" in usual else None,
        request.FILES or None,
        initial=usual,
        customers=tariff.customers,
        divisions=divisions,
        unit=unit,
        has_demand=any(
            c.basis.value == Basis.DEMAND or (c.block and c.block.by_demand) for c in charges
        ),
        rates=tariff.rates,
    )


@contextmanager
def _needs_on(form: BillForm, tariff: Tariff) -> Iterator[None]:
    """Ask, at its own field, for whatever more the tariff needs."""
    try:
        yield
    except InputNeeded as need:
        name, words = need.name, str(need)
        if name == "start" and "on" in form.fields:
            name = "on"
        elif name == "demand":
            day = form.cleaned_data.get("on") or form.cleaned_data.get("start")
            rates = tariff.on(day or tariff.utility.commission.today())
            lines = charges_of(form.chosen, rates, tariff.rules).items()
            if line := next((line for line, rate in lines if rate.basis == Basis.DEMAND), None):
                words = f"This is missing, and “{line}” is charged on it."
        form.add_error(name if name in form.fields else None, words)
    except CannotCalculate as error:
        form.add_error(None, str(error))


def _priced(tariff: Tariff, inquiry: Inquiry, form: BillForm) -> dict[str, Any]:
    priced, usage = tariff.price(inquiry), inquiry.usage
    ratchet = next((line.name for line in priced.lines if line.charge.ratchet), None)
    if ratchet and not usage.earlier_peaks and (usage.demand is not None or not usage.readings):
        words = f"“{ratchet}” also depends on these. For a new account, enter 0."
        raise InputNeeded("earlier_peaks", words)
    shown = itemized(priced, sheets_of(priced, inquiry.on))
    assert shown.steps
    prospects = prospects_of(tariff, inquiry, shown)
    context = {
        "bill": shown,
        "paper": laid_out(shown.steps),
        "inquiry": inquiry,
        "caution": order_caution(tariff, inquiry),
        "units": plural(usage.unit or "units"),
        "past_year": past_year(tariff, inquiry, shown.total),
        "pending": [each for each in prospects if each.amendment.letter.is_open],
        "approved": [each for each in prospects if not each.amendment.letter.is_open],
    }
    if not (readings := usage.readings):
        history, _, is_typical = history_of(tariff, inquiry)
        unit = plural(tariff.utility.commission.profile.volume_unit)
        return context | {"history": history, "is_typical": is_typical, "typical_units": unit}
    periods = [] if form.cleaned_data.get("start") else periods_of(readings)
    return context | {
        "metered": readings.total(usage.start, usage.end),
        "units": plural(readings.unit),
        "months": [
            (start, _total(tariff, for_period(inquiry, start, end))) for start, end in periods[:-1]
        ],
    }


def _total(tariff: Tariff, inquiry: Inquiry) -> str:
    try:
        return written(tariff.price(inquiry).total)
    except CannotCalculate as error:
        return str(error)
