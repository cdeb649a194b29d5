"""A docket, its entries and their documents."""

from itertools import chain

from django.http import FileResponse, Http404, HttpRequest, HttpResponse, StreamingHttpResponse
from django.shortcuts import get_object_or_404, render

from accounts.access import SignedInRequest, for_roles, public
from accounts.models import Commission
from accounts.roles import STAFF, holds
from common.record.log import first_broken, mask_withheld
from common.record.models import Event
from common.web.downloads import download
from common.web.paging import page_of, slice_of
from dockets.archive import docket_archive
from dockets.corrections.addresses import follows_a_move
from dockets.deadlines import MAY_EXTEND
from dockets.filters import EntryFilterForm
from dockets.hooks import docket_links
from dockets.listings import with_documents, without_comments
from dockets.models import Delivery, Docket, Entry
from dockets.motions import may_withdraw
from dockets.queues import tasks_for
from dockets.responses import outline_of, thread_of, threads_of
from dockets.sealing import log_reading
from dockets.sequels import sequels_of
from dockets.timeline import timeline_of


def find_docket(commission: Commission, number: str) -> Docket:
    docket = get_object_or_404(commission.dockets.select_related("utility"), number=number)
    if docket.utility:
        docket.utility.commission = commission
    return docket


def find_entry(commission: Commission, number: str, entry: int) -> Entry:
    return get_object_or_404(find_docket(commission, number).entries, number=entry)


@public
def docket_page(request: HttpRequest, commission: Commission, number: str) -> HttpResponse:
    docket = find_docket(commission, number)
    outline = outline_of(docket)
    form = EntryFilterForm(request.GET, docket=docket, outline=outline)
    entries = slice_of(request, form.narrowed(without_comments(docket.entries.order_by("-number"))))
    deadlines = docket.deadlines.visible_to(request.user).prefetch_related("extensions")
    deadlines = deadlines.without_spent_dates(commission.today()).select_related("milestone")
    context = {
        "docket": docket,
        "entries": entries,
        "rows": with_documents(entries, request.user),
        "sequels": sequels_of(docket, entries),
        "timeline": timeline_of(docket),
        "filter": form,
        "threads": threads_of(docket, outline),
        "deadlines": deadlines,
        "related": commission.dockets.filter(related=docket),
        "may_extend": holds(request.user, commission, *MAY_EXTEND),
        "tasks": tasks_for(request.user, docket, awaited=False),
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
        "thread": (thread := thread_of(found)),
        "may_withdraw": thread.awaits_ruling and may_withdraw(request.user, found),
        "changes": found.changes.all(),
        "sequels": sequels_of(found.docket, [found]),
        "deliveries": (deliveries := list(found.deliveries.all())),
        "to_post": any(each.state == Delivery.State.TO_POST for each in deliveries),
        "has_labels": any(each.needs_label for each in deliveries),
    }
    return render(request, "dockets/entry.html", context)


@public
@follows_a_move
def document_file(
    request: HttpRequest,
    commission: Commission,
    number: str,
    entry: int,
    document: int,
    name: str = "",
    stamped: bool = False,
) -> FileResponse:
    """Download a document. The numbers identify it, and the name in the address is ignored."""
    documents = find_entry(commission, number, entry).documents.visible_to(request.user)
    found = get_object_or_404(documents, number=document)
    if not (file := found.stamped if stamped else found.file):
        raise Http404
    log_reading(found, request.user)
    return download(file.open(), f"{'stamped-' * stamped}{found.filename}", found.media_type)


@public
def archive(request: HttpRequest, commission: Commission, number: str) -> StreamingHttpResponse:
    docket = find_docket(commission, number)
    disposition = f'attachment; filename="{docket.number}.zip"'
    headers = {"Content-Type": "application/zip", "Content-Disposition": disposition}
    return StreamingHttpResponse(docket_archive(docket), headers=headers)


@for_roles(*STAFF)
def history(request: SignedInRequest, commission: Commission, number: str) -> HttpResponse:
    docket = find_docket(commission, number)
    events = page_of(request, Event.objects.filter(stream=docket.log_stream).order_by("-number"))
    mask_withheld(docket.log_stream, events)
    context = {
        "docket": docket,
        "events": events,
        "broken": first_broken(docket.log_stream),
    }
    return render(request, "dockets/history.html", context)
