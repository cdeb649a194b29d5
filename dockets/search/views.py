"""The search page, and its results as CSV and as a feed."""

from dataclasses import replace
from html import unescape
from typing import Any

from django.conf import settings
from django.http import HttpRequest, HttpResponse, HttpResponseBadRequest
from django.http.response import HttpResponseBase
from django.shortcuts import render
from django.urls import reverse
from django.utils.html import strip_tags

from accounts.access import public
from accounts.models import Commission
from common.spreadsheets import write_csv
from common.spreadsheets.writing import Writable
from common.web.downloads import download
from common.web.paging import page_of
from dockets.following.feeds import ITEMS, Item, atom_response
from dockets.search.finding import WINDOW, Hit
from dockets.search.forms import SearchForm

CSV_WINDOW = 5_000
_PAGE = 20
_HEADINGS = (
    "Commission",
    "Docket",
    "Entry",
    "Date",
    "Type",
    "Title",
    "Utility",
    "Match",
    "Address",
)


@public
def search_page(request: HttpRequest) -> HttpResponse:
    form = SearchForm(request.GET)
    context: dict[str, Any] = {"form": form, "window": WINDOW}
    if form.is_valid() and form.query_string():
        search = form.search()
        results = search.results()
        page = page_of(request, results.ids, _PAGE)
        followable = [search.commission] if search.commission else Commission.objects.all()
        context |= {"results": results, "page": page, "hits": search.hits(list(page))}
        context |= {"followable": followable, "is_filtered": any(f.data for f in form.filters())}
    return render(request, "dockets/search/search.html", context)


@public
def search_csv(request: HttpRequest) -> HttpResponseBase:
    form = SearchForm(request.GET)
    if not form.is_valid():
        return _faults(form)
    search = form.search()
    ids = search.results(CSV_WINDOW).ids
    rows = (_row(hit) for n in range(0, len(ids), 200) for hit in search.hits(ids[n : n + 200]))
    return download(write_csv(_HEADINGS, rows), "search.csv", "text/csv")


@public
def search_feed(request: HttpRequest) -> HttpResponse:
    form = SearchForm(request.GET)
    if not form.is_valid():
        return _faults(form)
    search = replace(form.search(), newest_first=True)
    items = map(Item.of_hit, search.hits(search.results().ids[:ITEMS]))
    path = f"{reverse('search')}?{form.query_string()}"
    return atom_response(request, f"Search for “{search.q}”", path, items)


def _row(hit: Hit) -> list[Writable]:
    passage, entry = hit.passage, hit.passage.entry
    return [
        passage.commission.slug,
        passage.docket.number if passage.docket else "",
        entry.number if entry else None,
        passage.day,
        hit.kind + (" (struck)" if entry and entry.struck else ""),
        hit.title,
        str(passage.utility or ""),
        unescape(strip_tags(hit.snippet)),
        settings.SITE_URL + hit.url,
    ]


def _faults(form: SearchForm) -> HttpResponse:
    return HttpResponseBadRequest(form.errors.as_text(), content_type="text/plain; charset=utf-8")
