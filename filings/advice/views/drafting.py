"""The filer's pages for a draft: its details, its workpapers, and filing it."""

from collections.abc import Iterable
from uuid import UUID

from django import forms
from django.contrib import messages
from django.http import FileResponse, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from accounts.access import SignedInRequest, for_roles
from accounts.models import Commission, Role
from accounts.roles import require_filer
from common.pdf.rendering import PDF
from common.refusals import Refused
from common.web.downloads import download
from common.web.forms import form_for, refusals_on
from filings.advice import checks, drafting
from filings.advice.filing import file_letter
from filings.advice.forms import LetterForm, LossForm, ReviseLetterForm, SummaryForm, WorkpaperForm
from filings.advice.models import Letter
from filings.advice.package import package_pdf
from filings.advice.summary import FORM_FIELDS
from filings.advice.views.reading import about, contents_of, find_letter
from tariffs.books import tariff_rules

for_filers = for_roles(Role.FILER)


def find_draft(request: SignedInRequest, commission: Commission, pk: UUID) -> Letter:
    letter = find_letter(request, commission, pk)
    require_filer(request.user, letter.utility)
    if not letter.is_draft:
        raise Refused(f"{letter} has been filed and cannot be edited. File a supplement instead.")
    return letter


@for_filers
def start(request: SignedInRequest, commission: Commission, slug: str) -> HttpResponse:
    utility = get_object_or_404(commission.utilities, slug=slug)
    require_filer(request.user, utility)
    rules = tariff_rules(commission)
    form = form_for(request, LetterForm, rules=rules, initial={"tier": rules.tiers[0].key})
    if form.is_valid():
        with refusals_on(form):
            letter = drafting.draft_letter(utility, **form.cleaned_data, by=request.user)
            return redirect(letter.url("pick-sheets"))
    return render(request, "filings/advice/start.html", {"form": form, "utility": utility})


@for_filers
def details(request: SignedInRequest, commission: Commission, pk: UUID) -> HttpResponse:
    letter = find_draft(request, commission, pk)
    initial, fixed = _initial(letter, ReviseLetterForm.base_fields), drafting.fixed_details(letter)
    setting = {"rules": letter.rules, "fixed": fixed, "is_supplement": bool(letter.supplements_id)}
    form = form_for(request, ReviseLetterForm, **setting, initial=initial)
    return _revise(request, letter, form, "Edit the letter")


@for_filers
def summary(request: SignedInRequest, commission: Commission, pk: UUID) -> HttpResponse:
    letter = find_draft(request, commission, pk)
    form = form_for(request, SummaryForm, letter=letter, initial=_initial(letter, drafting.SUMMARY))
    for name in () if letter.rules.has_summary_form else FORM_FIELDS:
        del form.fields[name]
    return _revise(request, letter, form, "Summary form")


@for_filers
def add_workpaper(request: SignedInRequest, commission: Commission, pk: UUID) -> HttpResponse:
    letter, form = find_draft(request, commission, pk), form_for(request, WorkpaperForm)
    if form.is_valid():
        with refusals_on(form):
            received = form.cleaned_data["file"]
            drafting.attach_workpaper(
                letter,
                received.file,
                title=form.cleaned_data["title"],
                filename=received.name,
                media_type=received.media_type,
                declaration=received.declaration,
                by=request.user,
            )
            return redirect(letter)
    lead = (
        "Workpapers are public. A PDF becomes part of the letter's package. Any other file is "
        "filed as a separate document."
    )
    context = about(letter, form=form, title="Attach a workpaper", lead=lead, submit="Attach")
    return render(request, "filings/advice/form.html", context)


@for_filers
@require_POST
def remove_workpaper(
    request: SignedInRequest, commission: Commission, pk: UUID, workpaper: int
) -> HttpResponse:
    letter = find_draft(request, commission, pk)
    drafting.remove_workpaper(get_object_or_404(letter.workpapers, pk=workpaper), by=request.user)
    return redirect(letter)


@for_filers
def preview(request: SignedInRequest, commission: Commission, pk: UUID) -> FileResponse:
    return download(package_pdf(find_draft(request, commission, pk)), "draft.pdf", PDF)


@for_filers
def discard(request: SignedInRequest, commission: Commission, pk: UUID) -> HttpResponse:
    letter, form = find_draft(request, commission, pk), form_for(request, forms.Form)
    if form.is_valid():
        with refusals_on(form):
            drafting.discard_letter(letter, by=request.user)
            messages.success(request, "The draft has been discarded. Nothing was filed.")
            return redirect(letter.utility.url("letters"))
    lead = "Its text, sheets and workpapers cannot be recovered."
    context = about(
        letter, form=form, title="Discard this draft", lead=lead, submit="Discard the draft"
    )
    return render(request, "filings/advice/form.html", context)


@for_filers
def check(request: SignedInRequest, commission: Commission, pk: UUID) -> HttpResponse:
    letter, form = find_letter(request, commission, pk), form_for(request, LossForm)
    if form.is_valid():
        with refusals_on(form):
            file_letter(letter, **form.cleaned_data, by=request.user)
            words = f"{letter} has been filed in docket {letter.docket.number} and is being served."
            messages.success(request, words)
        letter = find_letter(request, commission, pk)
    if not letter.is_draft:
        return redirect(letter)
    context = contents_of(letter) | {"form": form, "obstacles": checks.obstacles(letter)}
    return render(request, "filings/advice/check.html", context)


def _initial(letter: Letter, names: Iterable[str]) -> dict[str, object]:
    return {name: getattr(letter, name) for name in (*names, "version")}


def _revise(request: SignedInRequest, letter: Letter, form: forms.Form, title: str) -> HttpResponse:
    if form.is_valid():
        with refusals_on(form):
            changes = dict(form.cleaned_data)
            version = changes.pop("version")
            drafting.revise_letter(letter, changes, version=version, by=request.user)
            return redirect(letter)
    context = about(letter, form=form, title=title, submit="Save")
    return render(request, "filings/advice/form.html", context)
