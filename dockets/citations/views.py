"""The page that lists every document citing a docket, an order or a letter."""

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render

from accounts.access import public
from accounts.models import Commission
from common.web.paging import slice_of
from dockets.citations.records import citations_of, number_of
from dockets.models import Docket, Entry
from dockets.views.record import find_docket, find_entry


@public
def cited_by(
    request: HttpRequest, commission: Commission, number: str, entry: int | None = None
) -> HttpResponse:
    subject: Docket | Entry
    subject = find_entry(commission, number, entry) if entry else find_docket(commission, number)
    if not (cited := number_of(subject)):
        raise Http404
    context = {
        "docket": subject if isinstance(subject, Docket) else subject.docket,
        "subject": subject,
        "citations": slice_of(request, citations_of(subject, cited)),
    }
    return render(request, "dockets/citations/all.html", context)
