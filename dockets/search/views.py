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
from accounts.navigation import bring_into_view
from common.spreadsheets import write_csv
from common.spreadsheets.writing import Writable
from common.web.downloads import download
from common.web.paging import page_of
from dockets.following.feeds import ITEMS, Item, atom_response
from dockets.search.facets import facets_of
from dockets.search.finding import ALL, BEST, Hit
from dockets.search.forms import SearchForm
from dockets.search.lists import drawn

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
    "Page",
)


@public
def search_page(request: HttpRequest) -> HttpResponse:
    form = SearchForm(request.GET)
    context: dict[str, Any] = {"form": form}
    # The header's link names the commission, and asks for nothing yet.
    if form.is_valid() and form.query_string(commission=""):
        form.allow_for_a_question()
        context |= _found(request, form)
    context["filters"] = drawn("filters", form.shown_filters())
    commissions = form.search().commissions
    if commission := form.cleaned_data.get("commission") or (
        len(commissions) == 1 and commissions[0]
    ):
        bring_into_view(request, commission)
    return render(request, "dockets/search/search.html", context)


def _found(request: HttpRequest, form: SearchForm) -> dict[str, Any]:
    search, link = form.search(), form.query_string
    results = search.results_or_closest()
    page = page_of(request, results.ids, _PAGE)
    hits = search.hits(list(page), brief=True)
    is_ranked_as_one = search.match == BEST or not results.closest
    having_all = (
        len(hits) if is_ranked_as_one else max(results.complete - page.start_index() + 1, 0)
    )
    correction = search.correction()
    initials = {each.pk: each.names.initials for each in search.commissions}
    utilities = {each.pk: each.short_name for each in search.utilities}
    return {
        "search": search,
        "results": results,
        "page": page,
        "hits": hits,
        "having_all": drawn("hits", hits[:having_all], initials, utilities),
        "lacking_some": drawn("hits", hits[having_all:], initials, utilities),
        "correction": correction,
        "facets": drawn("facets", facets_of(form, results.counts)),
        "followable": [search.commission] if search.commission else search.commissions,
        "is_filtered": any(each.data for each in form.filters() if each.name != "commission"),
        "links": {
            "corrected": link(q=correction),
            "by_relevance": link(newest_first=""),
            "by_date": link(newest_first="on"),
            "all_words": link(match=ALL),
            "listed": link(match=BEST) if results.closest else link(),
            "strict": link(match=""),
        },
    }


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
    search = replace(form.search(), newest_first=True, match=ALL)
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
        hit.kind,
        hit.title,
        str(passage.utility or ""),
        unescape(strip_tags(hit.snippet)),
        settings.SITE_URL + hit.url,
        hit.page_number,
    ]


def _faults(form: SearchForm) -> HttpResponse:
    return HttpResponseBadRequest(form.errors.as_text(), content_type="text/plain; charset=utf-8")
