"""The pages of a tariff as of a date, and its PDFs."""

from datetime import date
from itertools import groupby
from typing import Any

from django.db.models import Count
from django.http import Http404, HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.text import slugify
from django.views.decorators.http import require_POST

from accounts.access import public
from accounts.models import Commission
from accounts.roles import files_for
from common.pdf.rendering import PDF
from common.web.downloads import download
from common.web.paging import page_of
from tariffs.contents import bring_contents_to
from tariffs.dated_rates import pending_amendments
from tariffs.forms import DayForm
from tariffs.lags import lags_between
from tariffs.layout import laid_out
from tariffs.models import Book, Printing, Revision, Schedule, Tenure
from tariffs.printing import print_book, print_revision
from tariffs.tenures import sheets_on


def find_book(commission: Commission, slug: str) -> Book:
    """Find a utility's book, or return an unsaved one so that reading writes nothing."""
    utility = get_object_or_404(commission.utilities, slug=slug)
    if not (rules := commission.profile.tariffs):
        raise Http404
    book = Book.objects.filter(utility=utility).first()
    book = book or Book(numbering=rules.numbering, designation=rules.designation)
    book.utility = utility
    return book


def on_a_day(request: HttpRequest, book: Book) -> tuple[date | None, dict[str, Any]]:
    """Return the date that the URL requests (None if it is invalid) and the page's context."""
    today = book.utility.commission.today()
    form = DayForm({"on": request.GET.get("on") or today})
    day = (form.cleaned_data["on"] or today) if form.is_valid() else None
    return day, {"book": book, "utility": book.utility, "form": form, "day": day}


def public_schedule(book: Book, pk: int) -> Schedule:
    filed = Revision.objects.public().values("sheet__schedule")
    return get_object_or_404(Schedule, book=book.pk, pk=pk, pk__in=filed)


@public
def books(request: HttpRequest, commission: Commission) -> HttpResponse:
    if not commission.profile.tariffs:
        raise Http404
    current = Tenure.objects.covering(commission.today()).filter(revision__discontinues=False)
    ours = current.filter(sheet__schedule__book__utility__commission=commission).order_by()
    counts = dict(ours.values_list("sheet__schedule__book__utility").annotate(count=Count("pk")))
    utilities = [(utility, counts.get(utility.pk, 0)) for utility in commission.utilities.all()]
    utilities.sort(key=lambda each: not each[1])
    return render(request, "tariffs/books.html", {"utilities": utilities})


@public
def book_on_a_day(request: HttpRequest, commission: Commission, slug: str) -> HttpResponse:
    book = find_book(commission, slug)
    day, context = on_a_day(request, book)
    revisions = sheets_on(book, day) if day and book.pk else []
    schedules = groupby(revisions, lambda revision: revision.sheet.schedule)
    context |= {
        "schedules": [(schedule, list(sheets)) for schedule, sheets in schedules],
        "first": None
        if revisions
        else Tenure.objects.filter(sheet__schedule__book=book.pk).first(),
        "pending": pending_amendments(book.utility),
        "lags": lags_between(book.utility, day, day) if day else [],
        "files_for_it": files_for(request.user, book.utility),
    }
    return render(request, "tariffs/book.html", context, status=200 if day else 400)


@public
def schedule_on_a_day(
    request: HttpRequest, commission: Commission, slug: str, pk: int
) -> HttpResponse:
    book = find_book(commission, slug)
    schedule = public_schedule(book, pk)
    day, context = on_a_day(request, book)
    revisions = Revision.objects.filter(sheet__schedule=schedule, discontinues=False)
    in_effect = revisions.in_effect_on(day) if day else revisions.none()
    page = page_of(request, in_effect.whole().order_by("sheet__position"), 20)
    if day and schedule.kind == Schedule.Kind.CONTENTS:
        bring_contents_to(sheets_on(book, day), page)
    context |= {"schedule": schedule, "page": page, "sheets": [laid_out(book, r) for r in page]}
    return render(request, "tariffs/schedule.html", context, status=200 if day else 400)


@public
@require_POST
def ask_for_pdf(
    request: HttpRequest, commission: Commission, slug: str, pk: int | None = None
) -> HttpResponse:
    book = find_book(commission, slug)
    if not (book.pk and (day := on_a_day(request, book)[0])):
        raise Http404
    printing = print_book(book, day, public_schedule(book, pk) if pk else None)
    return redirect(book.utility.url("printing", printing.digest))


@public
@require_POST
def ask_for_sheet(request: HttpRequest, commission: Commission, slug: str, pk: int) -> HttpResponse:
    book = find_book(commission, slug)
    revision = get_object_or_404(Revision.objects.public(), amendment__book=book.pk, pk=pk)
    return redirect(book.utility.url("printing", print_revision(book, revision).digest))


@public
def printing_page(
    request: HttpRequest, commission: Commission, slug: str, digest: str, *, as_file: bool = False
) -> HttpResponseBase:
    book = find_book(commission, slug)
    printing = get_object_or_404(Printing, book=book.pk, digest=digest)
    if as_file and printing.file:
        name = slugify(f"{slug} {printing.title} {printing.day or ''}")
        return download(printing.file.open(), f"{name}.pdf", PDF)
    return render(request, "tariffs/printing.html", {"utility": book.utility, "printing": printing})
