"""The page on which a second member of staff reads a draft, and approves or returns it."""

from difflib import unified_diff

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from accounts.access import SignedInRequest, for_roles
from accounts.models import Commission
from common.web.forms import form_for, refusals_on
from filings.rates.defined.approving import approve_draft, return_draft
from filings.rates.defined.descriptions import Described
from filings.rates.defined.forms import ApprovalForm, ReturnForm
from filings.rates.defined.models import RATE_STAFF, MethodDraft
from filings.rates.defined.readiness import obstacles
from filings.rates.defined.trials import try_out
from filings.rates.defined.views.finding import find_draft


@for_roles(*RATE_STAFF)
def review(request: SignedInRequest, commission: Commission, pk: int) -> HttpResponse:
    draft = find_draft(request, commission, pk)
    form = form_for(request, ApprovalForm, initial={"effective_on": commission.today()})
    if form.is_valid():
        with refusals_on(form):
            version = approve_draft(draft, **form.cleaned_data, by=request.user)
            messages.success(request, f"{version} is approved, and the public can read it.")
            return redirect(version)
    return _page(request, draft, form, approval=form, returning=ReturnForm(prefix="return"))


@for_roles(*RATE_STAFF)
@require_POST
def send_back(request: SignedInRequest, commission: Commission, pk: int) -> HttpResponse:
    draft, form = find_draft(request, commission, pk), ReturnForm(request.POST, prefix="return")
    if form.is_valid():
        with refusals_on(form):
            return_draft(draft, **form.cleaned_data, by=request.user)
            messages.success(request, f"“{draft}” has been returned to its authors.")
            return redirect("methods", commission.slug)
    approval = ApprovalForm(initial={"effective_on": commission.today()})
    return _page(request, draft, form, approval=approval, returning=form)


def _page(
    request: SignedInRequest, draft: MethodDraft, form: forms.Form, **both: forms.Form
) -> HttpResponse:
    trial = try_out(draft.outline)
    if not trial.method:
        messages.warning(request, "This draft has errors, so it cannot be reviewed yet.")
        return redirect(draft)
    authors = list(draft.authors.order_by("name"))
    context = {
        **both,
        "form": form,
        "draft": draft,
        "authors": authors,
        "may_review": draft.submitted and request.user not in authors,
        "shown": Described(trial.method, draft.outline.definition),
        "warnings": [note.words for note in trial.warnings],
        "obstacles": obstacles(draft),
        "changes": _changes(draft),
    }
    return render(request, "filings/rates/defined/review.html", context)


def _changes(draft: MethodDraft) -> list[tuple[str, str]]:
    """Each line that differs from the last version, with its sign and the lines around it."""
    if not draft.follows:
        return []
    lines = unified_diff(draft.follows.text.splitlines(), draft.text.splitlines(), lineterm="")
    return [("@", "…") if line[0] == "@" else (line[0], line[1:]) for line in list(lines)[3:]]
