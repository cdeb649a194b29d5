"""The rates of a day, and one rate's history as a table, a plot and CSV."""

from django.db.models import Q
from django.http import FileResponse, HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.utils.text import slugify

from accounts.access import public
from accounts.models import Commission
from common.plots.dated import dated_plot
from common.plots.drawing import plot_response
from common.spreadsheets import write_csv
from common.web.downloads import download
from tariffs.dated_rates import RatePeriod, rate_periods
from tariffs.layout import rung
from tariffs.models import Basis, Rate, RateLine, Revision
from tariffs.views.book import find_book, on_a_day

_HEADINGS = (
    *("Division", "Class", "Service", "Component", "Rider", "Basis", "Unit", "Flow month"),
    *("Effective", "Last day", "Rate", "Stated in", "Source"),
    *("Block", "Season", "Hours", "Ratchet", "Applies to"),
)


@public
def rates_on_a_day(request: HttpRequest, commission: Commission, slug: str) -> HttpResponseBase:
    book = find_book(commission, slug)
    day, context = on_a_day(request, book)
    periods = [each for each in rate_periods(book.utility) if day and each.covers(day)]
    periods.sort(key=lambda each: _place(each.rate))
    if day and request.GET.get("format") == "csv":
        return _as_csv(periods, f"{slug} rates {day}")
    context["rates"] = [period.rate for period in periods]
    context["is_electric"] = any(period.rate.unit.startswith("kW") for period in periods)
    return render(request, "tariffs/rates.html", context, status=200 if day else 400)


@public
def rate_history(request: HttpRequest, commission: Commission, slug: str, pk: int) -> HttpResponse:
    rate, periods = _history(commission, slug, pk)
    revisions = Revision.objects.in_bulk([period.revision_id for period in periods])
    context = {
        "utility": rate.utility,
        "rate": rate,
        "periods": [(period, revisions.get(period.revision_id)) for period in reversed(periods)],
    }
    return render(request, "tariffs/rate_history.html", context)


@public
def rate_plot(request: HttpRequest, commission: Commission, slug: str, pk: int) -> HttpResponse:
    rate, periods = _history(commission, slug, pk)
    # Rates in another unit do not belong on this axis. The table has them.
    alike = [period for period in periods if period.rate.unit == rate.unit]
    scale = 100 if rate.in_cents else 1
    if rate.flow_month:
        points = {p.rate.flow_month: p.rate.value * scale for p in alike if p.rate.flow_month}
        last = None
    else:
        points = {period.starts_on: period.rate.value * scale for period in alike}
        last = alike[-1].ends_on or commission.today() if alike else None
    label = f"{_money(rate).capitalize()} {rate.per}"
    svg = dated_plot(sorted(points.items()), label, steps_until=last)
    return plot_response(svg)


@public
def rate_csv(request: HttpRequest, commission: Commission, slug: str, pk: int) -> FileResponse:
    rate, periods = _history(commission, slug, pk)
    return _as_csv(periods, f"{slug} {rate}")


def _place(rate: Rate) -> tuple[object, ...]:
    return rate.applies_to, rate.series.component, rate.rider, str(rate.flow_month), rung(rate)


def _money(rate: Rate) -> str:
    return "percent" if rate.basis == Basis.PERCENT else "cents" if rate.in_cents else "dollars"


def _as_csv(periods: list[RatePeriod], name: str) -> FileResponse:
    """Write rates as CSV, in the layout that can be loaded again."""
    rows = (
        (
            *(str(each.division or ""), each.customer_class, each.service, each.component),
            *("yes" if each.rider else "no", each.basis, each.unit),
            f"{each.flow_month:%Y-%m}" if each.flow_month else "",
            period.starts_on,
            period.last_day,
            each.stated,
            _money(each),
            str(each.given.source),
            *(text or "all" * each.is_confirmed for text in (each.block, each.season, each.hours)),
            each.ratchet,
            "; ".join(each.charged_on.splitlines()),
        )
        for period in periods
        for each in [period.rate]
    )
    return download(write_csv(_HEADINGS, rows), f"{slugify(name)}.csv", "text/csv")


def _history(commission: Commission, slug: str, pk: int) -> tuple[Rate, list[RatePeriod]]:
    utility = find_book(commission, slug).utility
    filed = RateLine.objects.filter(rate=pk, revision__in=Revision.objects.public()).values("rate")
    shown = Q(pk__in=filed) | ~Q(effective_on=None)
    rate = get_object_or_404(utility.rates.filter(shown, source__voiding=None), pk=pk)
    periods = [period for period in rate_periods(utility) if period.rate.series == rate.series]
    return rate, sorted(periods, key=lambda period: period.rate.flow_month or period.starts_on)
