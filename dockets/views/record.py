"""A docket, its entries and their documents."""

from itertools import chain

from django.db.models import Prefetch
from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render

from accounts.access import SignedInRequest, for_roles, public
from accounts.models import Commission
from accounts.roles import STAFF, holds
from common.record.log import first_broken
from common.record.models import Event
from common.web.downloads import download
from common.web.paging import page_of
from dockets.deadlines import MAY_EXTEND
from dockets.hooks import docket_links
from dockets.models import Docket, Document, Entry
from dockets.queues import tasks_for
from dockets.sealing import log_reading


def find_docket(commission: Commission, number: str) -> Docket:
    return get_object_or_404(commission.dockets.select_related("utility"), number=number)


def find_entry(commission: Commission, number: str, entry: int) -> Entry:
    return get_object_or_404(find_docket(commission, number).entries, number=entry)


@public
def docket_page(request: HttpRequest, commission: Commission, number: str) -> HttpResponse:
    docket = find_docket(commission, number)
    documents = Prefetch("documents", Document.objects.marked_for(request.user))
    entries = docket.entries.order_by("-number").prefetch_related(documents)
    deadlines = docket.deadlines.visible_to(request.user).prefetch_related("extensions")
    context = {
        "docket": docket,
        "entries": page_of(request, entries),
        "deadlines": deadlines,
        "may_extend": holds(request.user, commission, *MAY_EXTEND),
        "tasks": tasks_for(request.user, docket),
        "links": list(chain.from_iterable(docket_links(docket, request.user))),
    }
    return render(request, "dockets/docket.html", context)


@public
def entry_page(
    request: HttpRequest, commission: Commission, number: str, entry: int
) -> HttpResponse:
    found = find_entry(commission, number, entry)
    context = {
        "docket": found.docket,
        "entry": found,
        "documents": found.documents.marked_for(request.user),
        "deliveries": found.deliveries.all(),
    }
    return render(request, "dockets/entry.html", context)


@public
def document_file(
    request: HttpRequest, commission: Commission, number: str, entry: int, document: int, name: str
) -> FileResponse:
    documents = find_entry(commission, number, entry).documents
    found = get_object_or_404(documents.visible_to(request.user), number=document)
    log_reading(found, request.user)
    return download(found.file.open(), found.filename, found.media_type)


@for_roles(*STAFF)
def history(request: SignedInRequest, commission: Commission, number: str) -> HttpResponse:
    docket = find_docket(commission, number)
    events = Event.objects.filter(stream=docket.log_stream).order_by("-number")
    context = {
        "docket": docket,
        "events": page_of(request, events),
        "broken": first_broken(docket.log_stream),
    }
    return render(request, "dockets/history.html", context)
