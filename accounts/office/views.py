"""The commission's own public pages, and its seal."""

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render

from accounts.access import public
from accounts.models import Commission
from accounts.office.pages import TITLES, passages_of


@public
def page(request: HttpRequest, commission: Commission, name: str) -> HttpResponse:
    context = {"name": name, "title": TITLES[name], "passages": passages_of(commission, name)}
    return render(request, "accounts/office/page.html", context)


@public
def seal(request: HttpRequest, commission: Commission) -> HttpResponse:
    if not commission.seal:
        raise Http404
    # Pages ask for it by an address that changes with the picture.
    headers = {"Cache-Control": "public, max-age=86400"}
    return HttpResponse(commission.seal.read(), content_type="image/png", headers=headers)
