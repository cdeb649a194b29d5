"""The public's way in: the site, a commission, its dockets, its filings and its utilities."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from accounts.access import public
from accounts.models import Commission
from accounts.roles import files_for
from common.web.paging import page_of, slice_of
from dockets.forms import DocketFilterForm
from dockets.listings import latest_entries
from dockets.models import Entry


@public
def home(request: HttpRequest) -> HttpResponse:
    commissions = list(Commission.objects.all())
    if len(commissions) == 1:
        return redirect(commissions[0])
    return render(request, "dockets/home.html", {"commissions": commissions, "commission": None})


@public
def glossary(request: HttpRequest) -> HttpResponse:
    return render(request, "dockets/glossary.html")


@public
def commission_home(request: HttpRequest, commission: Commission) -> HttpResponse:
    context = {
        "orders": latest_entries(commission, Entry.Kind.ORDER)[:5],
        "filings": latest_entries(commission).exclude(kind=Entry.Kind.ORDER)[:5],
    }
    return render(request, "dockets/commission.html", context)


@public
def docket_list(request: HttpRequest, commission: Commission) -> HttpResponse:
    form = DocketFilterForm(request.GET, utilities=commission.utilities.all())
    dockets = commission.dockets.none()
    if form.is_valid():
        dockets = commission.dockets.filter(**{k: v for k, v in form.cleaned_data.items() if v})
    return render(
        request, "dockets/list.html", {"form": form, "dockets": slice_of(request, dockets)}
    )


@public
def recent(request: HttpRequest, commission: Commission, kind: str = "") -> HttpResponse:
    entries = slice_of(request, latest_entries(commission, kind))
    return render(request, "dockets/recent.html", {"entries": entries, "kind": kind})


@public
def utility_list(request: HttpRequest, commission: Commission) -> HttpResponse:
    return render(request, "dockets/utilities.html", {"utilities": commission.utilities.all()})


@public
def utility_page(request: HttpRequest, commission: Commission, slug: str) -> HttpResponse:
    utility = get_object_or_404(commission.utilities, slug=slug)
    context = {
        "utility": utility,
        "dockets": page_of(request, commission.dockets.filter(utility=utility)),
        "files_for_it": files_for(request.user, utility),
    }
    return render(request, "dockets/utility.html", context)
