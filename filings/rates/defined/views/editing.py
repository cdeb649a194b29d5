"""The pages on which staff write a method."""

from django.contrib import messages
from django.http import FileResponse, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from accounts.access import SignedInRequest, for_roles
from accounts.models import Commission
from common.web.downloads import download
from common.web.forms import VersionedForm, form_for, refusals_on
from filings.rates.defined.choices import choices_for
from filings.rates.defined.drafting import (
    discard_draft,
    save_draft,
    start_draft,
    start_revision,
    submit_draft,
)
from filings.rates.defined.editor import Editor
from filings.rates.defined.forms import ImportForm, StartForm
from filings.rates.defined.models import RATE_STAFF, MethodDraft
from filings.rates.defined.posted import outline_from, rearrange
from filings.rates.defined.views.finding import find_draft, find_version
from filings.rates.defined.views.reading import TOML
from ratemaking.methods.definitions import FUNCTIONS


@for_roles(*RATE_STAFF)
def start(request: SignedInRequest, commission: Commission) -> HttpResponse:
    initial = {"copy": request.GET.get("copy")}
    form = form_for(request, StartForm, choices=choices_for(commission), initial=initial)
    if form.is_valid():
        with refusals_on(form):
            return redirect(start_draft(commission, form.outline, by=request.user))
    return render(request, "filings/rates/defined/start.html", {"form": form})


@for_roles(*RATE_STAFF)
@require_POST
def revise(request: SignedInRequest, commission: Commission, key: str, number: int) -> HttpResponse:
    return redirect(start_revision(find_version(commission, key, number), by=request.user))


@for_roles(*RATE_STAFF)
def edit(request: SignedInRequest, commission: Commission, pk: int) -> HttpResponse:
    """Show the editor. Every button saves the draft, so that nothing typed is lost."""
    draft = find_draft(request, commission, pk)
    form = form_for(request, VersionedForm, initial={"version": draft.version})
    outline = outline_from(request.POST) if form.is_bound else draft.outline
    if form.is_valid():
        action = request.POST.get("action", "")
        with refusals_on(form):
            changed, anchor = rearrange(outline, action)
            save_draft(draft, changed, version=form.cleaned_data["version"], by=request.user)
            if action != "submit":
                return redirect(f"{draft.get_absolute_url()}#{anchor}" if anchor else draft)
            form = VersionedForm({"version": draft.version})
            return _submit(request, draft, form) or _page(request, draft, form, Editor(changed))
    return _page(request, draft, form, Editor(outline))


@for_roles(*RATE_STAFF)
@require_POST
def results(request: SignedInRequest, commission: Commission, pk: int) -> HttpResponse:
    """Render the editor's results and errors for what has been typed, without saving it."""
    draft, outline = find_draft(request, commission, pk), outline_from(request.POST)
    outline.require_within_limits()
    if draft.follows:
        outline.key = draft.follows.key
    return render(request, "filings/rates/defined/results.html", {"editor": Editor(outline)})


@for_roles(*RATE_STAFF)
def replace_from_file(request: SignedInRequest, commission: Commission, pk: int) -> HttpResponse:
    draft, form = find_draft(request, commission, pk), form_for(request, ImportForm)
    if form.is_valid():
        with refusals_on(form):
            save_draft(draft, form.cleaned_data["file"], by=request.user)
            return redirect(draft)
    return render(request, "filings/rates/defined/import.html", {"form": form, "draft": draft})


@for_roles(*RATE_STAFF)
def export(request: SignedInRequest, commission: Commission, pk: int) -> FileResponse:
    text = find_draft(request, commission, pk).text
    return download(text.encode(), f"method-draft-{pk}.toml", TOML)


@for_roles(*RATE_STAFF)
@require_POST
def discard(request: SignedInRequest, commission: Commission, pk: int) -> HttpResponse:
    discard_draft(find_draft(request, commission, pk), by=request.user)
    messages.success(request, "The draft has been discarded.")
    return redirect("methods", commission.slug)


def _submit(
    request: SignedInRequest, draft: MethodDraft, form: VersionedForm
) -> HttpResponse | None:
    with refusals_on(form):
        submit_draft(draft, by=request.user)
        return redirect(draft.url("review-method"))
    return None


def _page(
    request: SignedInRequest, draft: MethodDraft, form: VersionedForm, editor: Editor
) -> HttpResponse:
    context = {"draft": draft, "form": form, "editor": editor, "functions": FUNCTIONS.values()}
    return render(request, "filings/rates/defined/edit.html", context)
