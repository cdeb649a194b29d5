"""The filer's pages for a draft's sheets."""

from collections.abc import Callable
from uuid import UUID

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from accounts.access import SignedInRequest
from accounts.models import Commission
from common.web.forms import form_for, refusals_on
from filings.advice import checks, sheets
from filings.advice.forms import PickSheetsForm
from filings.advice.models import Letter
from filings.advice.sheet_forms import MarksForm, SheetForm
from filings.advice.views.drafting import find_draft, for_filers
from filings.advice.views.reading import about
from tariffs.forms import ScheduleForm
from tariffs.layout import Layout, laid_out


@for_filers
def pick(request: SignedInRequest, commission: Commission, pk: UUID) -> HttpResponse:
    letter = find_draft(request, commission, pk)
    taken = set(letter.amendment.revisions.values_list("sheet", flat=True))
    starts = sheets.starting_points(letter)
    offered = [r for r in starts.values() if not r.sheet.is_contents and r.sheet_id not in taken]
    offered.sort(key=lambda revision: revision.sheet.order)
    form = form_for(request, PickSheetsForm, offered=offered)
    if form.is_valid():
        with refusals_on(form):
            picked = [starts[sheet_id].sheet for sheet_id in form.cleaned_data["sheets"]]
            drafts = sheets.pick_sheets(letter, picked, by=request.user)
            return redirect(letter.url("edit-sheet", drafts[0].pk) if len(drafts) == 1 else letter)
    return render(request, "filings/advice/pick.html", about(letter, form=form, offered=offered))


@for_filers
def add(request: SignedInRequest, commission: Commission, pk: UUID) -> HttpResponse:
    letter, form = find_draft(request, commission, pk), form_for(request, ScheduleForm)
    if form.is_valid():
        with refusals_on(form):
            draft = sheets.add_sheet(letter, **form.cleaned_data, by=request.user)
            return redirect(letter.url("edit-sheet", draft.pk))
    lead = "The new sheet is added at the end of its schedule, rule or statement."
    context = about(letter, form=form, title="Add a new sheet", lead=lead, submit="Add the sheet")
    return render(request, "filings/advice/form.html", context)


@for_filers
def edit(request: SignedInRequest, commission: Commission, pk: UUID, draft: int) -> HttpResponse:
    letter = find_draft(request, commission, pk)
    preview = _preview(letter, draft)
    revision = letter.amendment.revisions.whole().get(pk=draft)
    form = form_for(request, SheetForm, revision=revision)
    if form.is_valid():
        with refusals_on(form):
            text, version = form.cleaned_data["text"], form.cleaned_data["version"]
            rates = form.rates()
            sheets.edit_sheet(revision, text=text, rates=rates, version=version, by=request.user)
            if "done" in request.POST:
                return redirect(letter)
            messages.success(request, "Saved. The preview shows the sheet as it would be filed.")
            return redirect(request.path)
    losses = [loss for loss in checks.losses_of(letter) if loss.revision == revision]
    context = about(letter, form=form, sheet=preview, revision=revision, losses=losses)
    return render(request, "filings/advice/edit_sheet.html", context)


@for_filers
def marks(request: SignedInRequest, commission: Commission, pk: UUID, draft: int) -> HttpResponse:
    letter = find_draft(request, commission, pk)
    preview = _preview(letter, draft)
    form = form_for(request, MarksForm, sheet=preview)
    if form.is_valid():
        with refusals_on(form):
            sheets.choose_marks(preview.revision, form.cleaned_data, by=request.user)
            return redirect(letter.url("edit-sheet", draft))
    lead = (
        "These symbols are proposed from the changes to the sheet. If you edit the sheet again, "
        "your choices are replaced by new proposals."
    )
    context = about(letter, form=form, title="Margin symbols", lead=lead, submit="Save")
    return render(request, "filings/advice/form.html", context)


@for_filers
@require_POST
def button(
    request: SignedInRequest, commission: Commission, pk: UUID, draft: int, act: Callable[..., None]
) -> HttpResponse:
    """Perform an act on a draft sheet that needs no other input."""
    letter = find_draft(request, commission, pk)
    act(get_object_or_404(letter.amendment.revisions, pk=draft), by=request.user)
    remains = letter.amendment.revisions.filter(pk=draft).exists()
    return redirect(letter.url("edit-sheet", draft) if remains else letter)


def _preview(letter: Letter, draft: int) -> Layout:
    for revision in checks.sheets_of(letter):
        if revision.pk == draft:
            return laid_out(letter.book, revision)
    raise Http404
