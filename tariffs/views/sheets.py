"""One sheet: a revision, its history, and the redline between any two revisions."""

from django.http import FileResponse, Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.text import slugify

from accounts.access import public
from accounts.models import Commission
from common.pdf.rendering import PDF
from common.web.downloads import download
from tariffs.contents import bring_contents_to
from tariffs.layout import laid_out
from tariffs.models import Book, Revision
from tariffs.models.book import RevisionQuerySet
from tariffs.printing import scanned_pages
from tariffs.redlines import rate_redline, text_redline
from tariffs.tenures import sheets_on
from tariffs.views.book import find_book, on_a_day


@public
def revision_page(request: HttpRequest, commission: Commission, slug: str, pk: int) -> HttpResponse:
    book = find_book(commission, slug)
    revision = get_object_or_404(_revisions(book).whole(), pk=pk)
    day, as_filed = on_a_day(request, book)[0], revision.text
    if day and "on" in request.GET and revision.sheet.is_contents:
        bring_contents_to(sheets_on(book, day), [revision])
    context = {
        "utility": book.utility,
        "revision": revision,
        "sheet": laid_out(book, revision),
        "status": revision.status_on(commission.today()),
        "brought_to": day if revision.text != as_filed else None,
    }
    return render(request, "tariffs/revision.html", context)


@public
def scan(request: HttpRequest, commission: Commission, slug: str, pk: int) -> FileResponse:
    revision = get_object_or_404(_revisions(find_book(commission, slug)).exclude(scan=None), pk=pk)
    return download(scanned_pages([revision]), f"{slugify(revision.label)}.pdf", PDF)


@public
def history(request: HttpRequest, commission: Commission, slug: str, pk: int) -> HttpResponse:
    book = find_book(commission, slug)
    of_sheet = _revisions(book).filter(sheet=pk).placed().prefetch_related("tenures")
    revisions = list(of_sheet.order_by("-amendment__sequence"))
    if not revisions:
        raise Http404
    tenures = [tenure for revision in revisions for tenure in revision.tenures.all()]
    today = commission.today()
    context = {
        "utility": book.utility,
        "sheet": revisions[0].sheet,
        "revisions": [(revision, revision.status_on(today)) for revision in revisions],
        "tenures": sorted(tenures, key=lambda tenure: tenure.starts_on, reverse=True),
    }
    return render(request, "tariffs/history.html", context)


@public
def redline(request: HttpRequest, commission: Commission, slug: str, pk: int) -> HttpResponse:
    book = find_book(commission, slug)
    revisions = _revisions(book).filter(sheet=pk)
    known = {str(each): each for each in revisions.values_list("pk", flat=True)}
    old, new = (
        get_object_or_404(revisions.whole(), pk=known.get(request.GET.get(end, "")))
        for end in ("from", "to")
    )
    context = {
        "utility": book.utility,
        "old": old,
        "new": new,
        "passages": text_redline(old, new),
        "rate_changes": rate_redline(old, new),
    }
    return render(request, "tariffs/redline.html", context)


def _revisions(book: Book) -> RevisionQuerySet:
    return Revision.objects.public().filter(amendment__book=book.pk)
