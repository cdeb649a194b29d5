"""Pages that help a utility prepare its filing: a blank workbook and the pre-filing check."""

from uuid import UUID

from django.http import FileResponse, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.text import slugify

from accounts.access import SignedInRequest, for_roles
from accounts.definitions import definition_of
from accounts.models import Commission, Role
from audits.balances import opening_balances
from audits.forms import BlankWorkbookForm
from audits.models import Precheck
from audits.prechecks import foreseen, is_stale, start_precheck
from audits.summaries import Summary
from audits.views.figures import balance_plot, explain
from common.documents.kinds import XLSX
from common.months import add_months, months_between
from common.web.downloads import download
from common.web.forms import form_for
from filings.aca.models import AcaFiling
from filings.aca.views import find_upload, own_utility
from ratemaking.aca.workbooks import blank_workbook
from tariffs.interest.rates import known_quarters, prime_rates
from tariffs.rates import gas_cost_rates


@for_roles(Role.FILER)
def blank(
    request: SignedInRequest, commission: Commission, slug: str
) -> HttpResponse | FileResponse:
    utility = own_utility(request, commission, slug)
    last = AcaFiling.objects.filter(upload__utility=utility).order_by("upload__ends_on").last()
    last_january = add_months(commission.today().replace(month=1), -12)
    usual = add_months(last.upload.ends_on, 1) if last else last_january
    form = form_for(request, BlankWorkbookForm, initial={"first_month": usual})
    if not form.is_valid():
        return render(request, "audits/blank.html", {"form": form, "utility": utility})
    first = form.cleaned_data["first_month"]
    definition = definition_of(utility, first)
    book = blank_workbook(
        utility.name,
        utility.division_names,
        months_between(first, add_months(first, 11)),
        opening=opening_balances(utility, first),
        tariff=gas_cost_rates(utility, definition),
        interest_rates={each.first_month: each.rate.value for each in known_quarters(commission)},
        definition=definition,
        prime={month: rate.value for month, rate in prime_rates(commission).items()},
    )
    name = f"{utility.slug}-{slugify(definition.words.short)}-{first:%Y-%m}.xlsx"
    return download(book, name, XLSX)


@for_roles(Role.FILER)
def precheck(request: SignedInRequest, commission: Commission, pk: UUID) -> HttpResponse:
    draft = find_upload(request, commission, pk)
    if request.method == "POST":
        start_precheck(draft, by=request.user)
        return redirect(request.path)
    if not (check := Precheck.objects.filter(upload=draft).first()):
        return redirect(draft)
    context: dict[str, object] = {"upload": draft, "utility": draft.utility, "job": check.job}
    if check.packed_result:
        context |= {
            "run": check,
            "summary": Summary(check.result),
            "items": foreseen(check.result),
            "stale": is_stale(check),
        }
    return render(request, "audits/precheck.html", context)


@for_roles(Role.FILER)
def figure(request: SignedInRequest, commission: Commission, pk: UUID, key: str) -> HttpResponse:
    check = _finished(request, commission, pk)
    context = explain(check.result.workpaper, key, {}, check.upload.sheets)
    context |= {"run": check, "upload": check.upload, "utility": check.upload.utility}
    return render(request, "audits/precheck_figure.html", context)


@for_roles(Role.FILER)
def plot(request: SignedInRequest, commission: Commission, pk: UUID, division: str) -> HttpResponse:
    return balance_plot(
        _finished(request, commission, pk).result, division, request.GET.get("of", "")
    )


def _finished(request: SignedInRequest, commission: Commission, pk: UUID) -> Precheck:
    finished = Precheck.objects.exclude(packed_result="")
    return get_object_or_404(finished, upload=find_upload(request, commission, pk))
