"""The public's way in: the site, a commission, its dockets and its utilities."""

from django.db.models import Exists, OuterRef, Q, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from accounts.access import public
from accounts.models import Commission
from accounts.roles import files_for
from common.web.paging import page_of
from dockets.models import Docket, Entry


@public
def home(request: HttpRequest) -> HttpResponse:
    commissions = list(Commission.objects.all())
    if len(commissions) == 1:
        return redirect(commissions[0])
    return render(request, "dockets/home.html", {"commissions": commissions, "commission": None})


@public
def commission_home(request: HttpRequest, commission: Commission) -> HttpResponse:
    entries = (
        Entry.objects.filter(docket__commission=commission)
        .select_related("docket__commission", "docket__utility")
        .order_by("-filed_on", "-pk")
    )
    context = {
        "orders": entries.filter(kind=Entry.Kind.ORDER)[:5],
        "filings": entries.exclude(kind=Entry.Kind.ORDER)[:5],
    }
    return render(request, "dockets/commission.html", context)


@public
def docket_list(request: HttpRequest, commission: Commission) -> HttpResponse:
    return _listing(request, commission.dockets.all())


@public
def search(request: HttpRequest) -> HttpResponse:
    return _listing(request, Docket.objects.all())


@public
def utility_list(request: HttpRequest, commission: Commission) -> HttpResponse:
    return render(request, "dockets/utilities.html", {"utilities": commission.utilities.all()})


@public
def utility_page(request: HttpRequest, commission: Commission, slug: str) -> HttpResponse:
    utility = get_object_or_404(commission.utilities, slug=slug)
    context = {
        "utility": utility,
        "dockets": page_of(request, utility.dockets.select_related("commission")),
        "files_for_it": files_for(request.user, utility),
    }
    return render(request, "dockets/utility.html", context)


def _listing(request: HttpRequest, dockets: QuerySet[Docket]) -> HttpResponse:
    query = request.GET.get("q", "").replace("\0", " ")[:200]
    for word in query.split():
        in_entry = Entry.objects.filter(docket=OuterRef("pk"), title__icontains=word)
        dockets = dockets.filter(
            Q(number__icontains=word) | Q(caption__icontains=word) | Exists(in_entry)
        )
    page = page_of(request, dockets.select_related("commission"))
    return render(request, "dockets/list.html", {"dockets": page, "query": query})
