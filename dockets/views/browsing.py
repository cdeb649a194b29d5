"""The public home pages, and the lists of dockets, filings and utilities."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from accounts.access import public
from accounts.models import Commission
from accounts.roles import files_for
from common.web.paging import page_of, slice_of
from dockets.filters import DocketFilterForm, IndustryFilterForm
from dockets.hearings.comment_periods import open_for_comment
from dockets.listings import latest_entries
from dockets.models import Entry
from dockets.overview import leading_utilities, next_meetings, pending_cases, typical_bills


@public
def home(request: HttpRequest) -> HttpResponse:
    commissions = list(Commission.objects.all())
    if len(commissions) == 1:
        return redirect(commissions[0])
    rows = [(each, open_for_comment(each), next_meetings(each, 1)) for each in commissions]
    return render(request, "dockets/home.html", {"commissions": rows, "commission": None})


@public
def glossary(request: HttpRequest) -> HttpResponse:
    return render(request, "dockets/glossary.html")


@public
def commission_home(request: HttpRequest, commission: Commission) -> HttpResponse:
    context = {
        "periods": open_for_comment(commission),
        "meetings": next_meetings(commission, 4),
        "utilities": leading_utilities(commission, 8),
        "orders": latest_entries(commission, Entry.Kind.ORDER)[:5],
        "filings": latest_entries(commission).exclude(kind=Entry.Kind.ORDER)[:5],
    }
    return render(request, "dockets/commission.html", context)


@public
def comment_periods(request: HttpRequest, commission: Commission) -> HttpResponse:
    context = {"periods": open_for_comment(commission)}
    return render(request, "dockets/open_for_comment.html", context)


@public
def docket_list(request: HttpRequest, commission: Commission) -> HttpResponse:
    utilities = commission.utilities.all()
    form = DocketFilterForm(request.GET, utilities=utilities, commission=commission)
    dockets = form.narrowed(commission.dockets.all())
    return render(
        request, "dockets/list.html", {"form": form, "dockets": slice_of(request, dockets)}
    )


@public
def recent(request: HttpRequest, commission: Commission, kind: str = "") -> HttpResponse:
    entries = slice_of(request, latest_entries(commission, kind))
    return render(request, "dockets/recent.html", {"entries": entries, "kind": kind})


@public
def utility_list(request: HttpRequest, commission: Commission) -> HttpResponse:
    form = IndustryFilterForm(request.GET, commission=commission)
    context = {"utilities": form.narrowed(commission.utilities.all()), "industries": form}
    return render(request, "dockets/utilities.html", context)


@public
def utility_page(request: HttpRequest, commission: Commission, slug: str) -> HttpResponse:
    utility = get_object_or_404(commission.utilities, slug=slug)
    context = {
        "utility": utility,
        "household": next(iter(typical_bills(utility)), None),
        "pending": pending_cases(utility),
        "dockets": page_of(request, commission.dockets.filter(utility=utility)),
        "files_for_it": files_for(request.user, utility),
    }
    return render(request, "dockets/utility.html", context)
