"""Setting up a book, and loading an existing tariff into it."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render

from accounts.access import SignedInRequest, for_roles
from accounts.models import Commission, Role
from accounts.roles import STAFF, holds, require_filer
from common.spreadsheets import Remarks
from common.web.forms import form_for, refusals_on
from common.web.uploads import table_problems_on
from common.wording import counted
from tariffs.books import revise_book
from tariffs.forms import BookForm, ContentsForm, LoadSheetsForm, TariffRatesForm
from tariffs.loading import load_contents, load_sheets
from tariffs.rate_loading import load_rates
from tariffs.views.book import find_book

_NOTES_SHOWN = 10


@for_roles(Role.FILER, *STAFF)
def settings(request: SignedInRequest, commission: Commission, slug: str) -> HttpResponse:
    book = find_book(commission, slug)
    require_filer(request.user, book.utility, *STAFF)
    for_staff = holds(request.user, commission, *STAFF)
    form = form_for(request, BookForm, instance=book, for_staff=for_staff)
    if form.is_valid():
        with refusals_on(form):
            revise_book(book.utility, form.cleaned_data, by=request.user)
            messages.success(
                request,
                "The details have been saved. They will appear on sheets filed from now on.",
            )
            return redirect(book)
    return render(request, "tariffs/settings.html", {"form": form, "utility": book.utility})


@for_roles(*STAFF)
def sheets(request: SignedInRequest, commission: Commission, slug: str) -> HttpResponse:
    utility, form = find_book(commission, slug).utility, form_for(request, LoadSheetsForm)
    if form.is_valid():
        with refusals_on(form):
            names = ("code", "title", "kind", "effective_on", "citation", "first_position")
            details = {name: form.cleaned_data[name] for name in names}
            loaded = load_sheets(utility, form.pages(), **details, by=request.user)
            messages.success(request, f"Loaded {counted(len(loaded), 'sheet')}.")
            return redirect(f"{utility.url('tariff')}?on={details['effective_on']}")
    return render(request, "tariffs/load_sheets.html", {"form": form, "utility": utility})


@for_roles(*STAFF)
def contents(request: SignedInRequest, commission: Commission, slug: str) -> HttpResponse:
    utility, form = find_book(commission, slug).utility, form_for(request, ContentsForm)
    if form.is_valid():
        with refusals_on(form):
            revision = load_contents(utility, **form.cleaned_data, by=request.user)
            return redirect(utility.url("revision", revision.pk))
    return render(request, "tariffs/load_contents.html", {"form": form, "utility": utility})


@for_roles(*STAFF)
def rates(request: SignedInRequest, commission: Commission, slug: str) -> HttpResponse:
    utility, form = find_book(commission, slug).utility, form_for(request, TariffRatesForm)
    if form.is_valid():
        with table_problems_on(form):
            upload, citation = form.cleaned_data["file"], form.cleaned_data["citation"]
            remarks, by = Remarks(), request.user
            count = load_rates(
                utility, upload, citation=citation, by=by, answers=form.answers, remarks=remarks
            )
            messages.success(request, f"Loaded {counted(count, 'rate')}.")
            if remarks.notes:
                messages.warning(request, " ".join(remarks.notes[:_NOTES_SHOWN]))
            return redirect(utility.url("tariff-rates"))
    return render(request, "tariffs/load_tariff_rates.html", {"form": form, "utility": utility})
