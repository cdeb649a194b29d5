"""The API operations for reading and searching the record, and for a person's tasks."""

from collections.abc import Iterator
from typing import Any

from django import forms
from django.conf import settings
from django.contrib.auth.models import AnonymousUser
from django.db.models import Q
from django.http import FileResponse, Http404

from accounts.api.resources import Resource
from accounts.api.shapes import whose
from accounts.models import Commission, Industry, Utility
from accounts.profile.filings import RESERVED
from accounts.roles import Viewer
from common.api import filters, paging
from common.api.errors import Faults
from common.api.inputs import Input
from common.api.operations import TOKEN_HOLDER, Call, Operation
from common.api.paging import PAGING
from common.api.shapes import page_of
from common.record.models import StoredFile
from common.web.downloads import download
from dockets.api.resources import DEADLINE, DOCKET, DOCUMENT, ENTRY, PARTY, RECORD
from dockets.api.shapes import CitationShape, HitPageShape, TaskShape
from dockets.api.types import CASE_TYPE, FILING_TYPE, require_filing_type
from dockets.citations.records import citations_of, number_of
from dockets.listings import in_commission
from dockets.models import Docket, Document
from dockets.queues import tasks_for
from dockets.sealing import log_reading
from dockets.search.finding import Search
from dockets.search.forms import SearchForm, dockets_numbered
from dockets.search.ranking import CLOSEST


def in_docket(lookup: str = "docket") -> dict[str, filters.Filter]:
    """Build the filters that select rows by their docket, its commission or its utility."""

    def numbered(number: str) -> Q:  # A docket has few rows, so find it first.
        return Q((f"{lookup}__in", Docket.objects.filter(number=number)))

    return whose(f"{lookup}__") | {
        "commission": filters.slug(lambda slug: in_commission(slug, lookup), Commission),
        "docket": filters.text(numbered, "A docket's number"),
    }


def public_files(commission: Commission) -> Iterator[StoredFile]:
    """Yield each of a commission's public files once, even if several documents share it."""
    documents = Document.objects.visible_to(AnonymousUser())
    held = documents.filter(entry__docket__commission=commission).values("file")
    return StoredFile.objects.filter(pk__in=held).iterator()


def _content(document: Document, viewer: Viewer) -> FileResponse:
    log_reading(document, viewer)
    return download(document.file.open(), document.filename, document.media_type)


def _stamped(document: Document, viewer: Viewer) -> FileResponse:
    if not document.stamped:
        raise Http404
    log_reading(document, viewer)
    return download(document.stamped.open(), f"stamped-{document.filename}", document.media_type)


def _cited_by(resource: Resource, summary: str, note: str = "") -> Operation:
    def respond(call: Call) -> dict[str, Any]:
        subject = resource.find(call)
        if not (cited := number_of(subject)):
            return {"next": None, "results": []}
        return paging.page(
            call.request, citations_of(subject, cited), ("-document_id",), **call.query
        )

    route, shape = f"{resource.route}cited-by/", page_of(CitationShape)
    query = Input(extra=PAGING)
    return Operation("GET", route, RECORD, summary, respond, shape, query=query, note=note)


_SEARCH = Input(
    extra={
        **{
            name: SearchForm.base_fields[name]
            for name in ("q", "match", "status", "docket", "newest_first")
        },
        **{name: each.field for name, each in whose().items()},
        "kind": forms.CharField(
            label="A filing type's key, or docket or sheet", required=False, max_length=200
        ),
        "since": forms.DateField(label="On or after", required=False),
        "until": forms.DateField(label="On or before", required=False),
        **PAGING,
    }
)


def _search(call: Call) -> dict[str, Any]:
    """Run a search. Results are ranked, so the cursor is the last result of the previous page."""
    query = dict(call.query)
    limit, cursor = query.pop("limit"), query.pop("cursor")
    if slug := query["commission"]:
        query["commission"] = _only(Commission.objects.filter(slug=slug), "commission")
    if slug := query["utility"]:
        commission = query["commission"]
        utilities = commission.utilities.all() if commission else Utility.objects.all()
        query["utility"] = _only(utilities.filter(slug=slug), "utility")
    if number := query["docket"]:
        query["docket"] = _only(dockets_numbered(number, query["commission"]), "docket")
    if query["kind"] not in ("", *RESERVED):
        require_filing_type(query["kind"])
    search = Search(**query)
    results = search.results()
    places = {str(pk): place for place, pk in enumerate(results.ids, start=1)}
    if cursor and cursor not in places:
        raise Faults(404, [("cursor", "The results have changed. Search again.")])
    ids, following = results.ids[places.get(cursor, 0) :], None
    if len(ids) > limit:
        parameters = call.request.GET.copy()
        parameters["cursor"] = str(ids[limit - 1])
        following = f"{settings.SITE_URL}{call.request.path}?{parameters.urlencode()}"
    return {
        "next": following,
        "older_matches": results.more,
        "count": len(results.ids),
        "correction": search.correction() or None,
        "results": search.hits(ids[:limit]),
    }


def _only(rows: Any, name: str) -> Any:
    if len(found := list(rows[:2])) == 1:
        return found[0]
    several = f"Several commissions have this {name}. Specify the commission."
    words = several if found else f"There is no such {name}."
    raise Faults(404, [(name, words)])


_OF_ENTRIES = {
    "kind": FILING_TYPE,
    "filed_by": filters.text("filed_by__iexact", "The filer's name, as shown in its entries"),
    **filters.days("filed_on", "filed"),
}

operations = [
    DOCKET.listing(
        "dockets/",
        "List dockets",
        {
            **whose(),
            "number": filters.text("number", "A docket's number"),
            "industry": filters.one_of(Docket.in_industry, Industry.values),
            "case_type": CASE_TYPE,
            "status": filters.one_of("status", Docket.Status.values),
            **filters.days("opened_on", "opened"),
            **filters.UPDATED_SINCE,
        },
        ("-opened_on", "-pk"),
    ),
    DOCKET.read("Read a docket"),
    _cited_by(DOCKET, "List the documents that cite a docket", "The docket's own are omitted."),
    ENTRY.listing(
        "entries/", "List a docket's entries", _OF_ENTRIES, ("number",), within=ENTRY.parent
    ),
    ENTRY.listing(
        "entries/",
        "List entries",
        in_docket() | _OF_ENTRIES | filters.UPDATED_SINCE,
        ("-filed_on", "-pk"),
    ),
    ENTRY.read("Read an entry"),
    _cited_by(
        ENTRY,
        "List the documents that cite an order or a letter",
        "For any other entry the list is empty.",
    ),
    DOCUMENT.listing(
        "documents/",
        "List documents",
        in_docket("entry__docket")
        | {"sha256": filters.text("file", "The file's SHA-256 checksum")},
    ),
    DOCUMENT.read("Read a document's details"),
    DOCUMENT.download(
        "content/", "Download a document", _content, note="Access to a sealed document is logged."
    ),
    DOCUMENT.download("stamped/", "Download a stamped copy", _stamped),
    DEADLINE.listing(
        "deadlines/", "List deadlines", in_docket() | filters.days("due", "due"), ("due", "pk")
    ),
    DEADLINE.read("Read a deadline"),
    Operation(
        "GET",
        "search/",
        RECORD,
        "Search the public record",
        _search,
        HitPageShape,
        query=_SEARCH,
        note=(
            "Every match is ranked by relevance. With `match=best` a result may lack some of the "
            f"words, and about {CLOSEST:,} of the closest are listed. Sealed documents are never "
            "searched."
        ),
    ),
    Operation(
        "GET",
        "work/",
        RECORD,
        "List the work that waits for you",
        lambda call: {"next": None, "results": tasks_for(call.user)},
        page_of(TaskShape),
        who=TOKEN_HOLDER,
    ),
    Operation(
        "GET",
        "work/awaited/",
        RECORD,
        "List the items that you are waiting on",
        lambda call: {"next": None, "results": tasks_for(call.user, awaited=True)},
        page_of(TaskShape),
        who=TOKEN_HOLDER,
    ),
]

tables = [
    DOCKET.table("dockets"),
    ENTRY.table("entries"),
    PARTY.table("parties"),
    DEADLINE.table("deadlines"),
]
