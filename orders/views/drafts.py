"""The pages for starting and editing a draft order."""

from dataclasses import asdict
from typing import Any

from django import forms
from django.contrib import messages
from django.http import FileResponse, Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from accounts.access import SignedInRequest, for_roles
from accounts.models import Commission
from accounts.roles import AUDIT_STAFF
from common.pdf.rendering import PDF
from common.web.downloads import download
from common.web.forms import form_for, refusals_on
from dockets.hearings.officers import presides
from dockets.models import Docket
from dockets.views.record import find_docket
from orders import drafts
from orders.authority import AUTHORS, READERS, kinds_offered, require_drafter, require_proposer
from orders.comparison import history_of
from orders.forms.drafting import AttachmentForm, DraftForm, vouching_field
from orders.forms.rulings import RulingsForm
from orders.kinds import KINDS, kind_of
from orders.kinds.base import Kind, TermsForm
from orders.models import Matter
from orders.order_text import OrderText
from orders.rulings import propose_rulings
from orders.tally import Tally
from orders.views.matters import find_draft, render_for
from orders.wording import Wording


@for_roles(*AUTHORS)
def choose(request: SignedInRequest, commission: Commission, number: str) -> HttpResponse:
    docket = find_docket(commission, number)
    offered = kinds_offered(request.user, docket)
    return render(
        request,
        "orders/choose.html",
        {"docket": docket, "offered": offered, "presides": presides(request.user, docket)},
    )


@for_roles(*AUTHORS)
def propose(
    request: SignedInRequest, commission: Commission, number: str, key: str
) -> HttpResponse:
    docket, kind = find_docket(commission, number), KINDS.get(key)
    if not (kind and kind.offered_in(docket)):
        raise Http404
    as_officer = require_proposer(request.user, docket, kind)
    # By default, a hearing officer's proposed order is the one that decides the case.
    form = _terms_form(request, kind, docket, None, initial={"final": as_officer})
    if form.is_valid():
        with refusals_on(form):
            terms, vouched = _terms(form, kind), form.cleaned_data["vouched"]
            matter = drafts.propose_order(docket, kind, terms, vouched=vouched, by=request.user)
            if as_officer and kind.officer_decides:
                messages.success(request, "The draft is ready for you to review and sign.")
                return redirect(matter)
            messages.success(request, "The draft is ready for you to edit.")
            return redirect(matter.url("edit-draft"))
    context = {
        "docket": docket,
        "form": form,
        "label": kind.officer_label if as_officer else kind.label,
    }
    return render(request, "orders/terms.html", context)


@for_roles(*AUTHORS)
def terms(request: SignedInRequest, commission: Commission, number: str, pk: int) -> HttpResponse:
    matter = find_draft(request, commission, number, pk)
    require_drafter(request.user, matter)
    kind = kind_of(matter)
    initial = asdict(kind.terms) | {"version": matter.draft.version}
    form = _terms_form(request, type(kind), matter.docket, matter, initial=initial)
    form.fields["version"] = forms.IntegerField(widget=forms.HiddenInput)
    if form.is_valid():
        with refusals_on(form):
            version, vouched = form.cleaned_data["version"], form.cleaned_data["vouched"]
            chosen, by = _terms(form, type(kind)), request.user
            if drafts.change_terms(matter, chosen, version=version, vouched=vouched, by=by):
                words = (
                    "Your own edits were kept. Check that they are consistent with the new terms."
                )
                messages.warning(request, words)
                return redirect(matter.url("edit-draft"))
            messages.success(request, "The draft has been updated with these terms.")
            return redirect(matter)
    matter.refresh_from_db()
    context = {"form": form, "label": kind.title, "tally": Tally.of(matter)}
    return render_for(request, "orders/terms.html", matter, **context)


@for_roles(*AUDIT_STAFF)
def rulings(request: SignedInRequest, commission: Commission, number: str, pk: int) -> HttpResponse:
    matter = find_draft(request, commission, number, pk)
    kind = kind_of(matter)
    form = form_for(request, RulingsForm, draft=kind, initial={"version": matter.draft.version})
    if form.is_valid():
        with refusals_on(form):
            given = {name: form.cleaned_data[name] for name in ("version", "vouched")}
            if propose_rulings(matter, form.rulings, **given, by=request.user):
                words = "Your own edits were kept. Check that they are consistent with the rulings."
                messages.warning(request, words)
                return redirect(matter.url("edit-draft"))
            messages.success(request, "The rulings have been added to the draft.")
            return redirect(matter)
    matter.refresh_from_db()
    context = {"form": form, "kind": kind, "tally": Tally.of(matter)}
    return render_for(request, "orders/rulings.html", matter, **context)


@for_roles(*AUTHORS)
def edit(request: SignedInRequest, commission: Commission, number: str, pk: int) -> HttpResponse:
    matter = find_draft(request, commission, number, pk)
    require_drafter(request.user, matter)
    began_from = request.POST.get("began_from", "")
    began = next((d for d in matter.drafts.all() if str(d.version) == began_from), matter.draft)
    form = form_for(request, DraftForm, draft=began)
    if form.is_valid():
        with refusals_on(form):
            version, vouched = form.cleaned_data["version"], form.cleaned_data["vouched"]
            by = request.user
            drafts.revise_draft(matter, form.words, version=version, vouched=vouched, by=by)
            messages.success(request, f"The draft was saved as version {matter.draft.version}.")
            return redirect(matter.url("edit-draft") if "stay" in request.POST else matter)
    matter.refresh_from_db()
    kind = kind_of(matter)
    context = {
        "form": form,
        "kind": kind,
        "tally": Tally.of(matter),
        "wording": Wording(kind, matter.draft.words, commission.today()),
        "overtaken": began != matter.draft,
    }
    return render_for(request, "orders/edit_draft.html", matter, **context)


@for_roles(*AUTHORS)
def attachments(
    request: SignedInRequest, commission: Commission, number: str, pk: int
) -> HttpResponse:
    matter, form = find_draft(request, commission, number, pk), form_for(request, AttachmentForm)
    require_drafter(request.user, matter)
    if form.is_valid():
        with refusals_on(form):
            title, pdf = form.cleaned_data["title"], form.cleaned_data["file"].file.read()
            drafts.attach_to_draft(matter, title=title, pdf=pdf, by=request.user)
            messages.success(request, "The file is attached.")
            return redirect(request.path)
    return render_for(request, "orders/attachments.html", matter, form=form, tally=Tally.of(matter))


@for_roles(*AUTHORS)
@require_POST
def detach(
    request: SignedInRequest, commission: Commission, number: str, pk: int, sha256: str
) -> HttpResponse:
    matter = find_draft(request, commission, number, pk)
    drafts.detach_from_draft(matter, sha256, by=request.user)
    return redirect(matter.url("draft-attachments"))


@for_roles(*AUTHORS)
@require_POST
def regenerate(
    request: SignedInRequest, commission: Commission, number: str, pk: int
) -> HttpResponse:
    matter = find_draft(request, commission, number, pk)
    drafts.regenerate_draft(matter, by=request.user)
    messages.success(request, "The generated text has been restored. Earlier versions are kept.")
    return redirect(matter.url("edit-draft"))


@for_roles(*AUTHORS)
@require_POST
def withdraw(
    request: SignedInRequest, commission: Commission, number: str, pk: int
) -> HttpResponse:
    matter = find_draft(request, commission, number, pk)
    drafts.withdraw_matter(matter, by=request.user)
    messages.success(request, "The draft is withdrawn.")
    return redirect(matter.docket)


@for_roles(*READERS)
def versions(
    request: SignedInRequest, commission: Commission, number: str, pk: int
) -> HttpResponse:
    matter = find_draft(request, commission, number, pk)
    history = list(history_of(matter))
    return render_for(request, "orders/versions.html", matter, history=history[::-1])


@for_roles(*READERS)
def preview(
    request: SignedInRequest, commission: Commission, number: str, pk: int, version: int
) -> FileResponse:
    matter = find_draft(request, commission, number, pk)
    pdf = OrderText(matter, draft=get_object_or_404(matter.drafts, version=version)).pdf()
    return download(pdf, f"{number}-draft-order-{version}.pdf", PDF)


def _terms_form(
    request: HttpRequest, kind: type[Kind[Any]], docket: Docket, matter: Matter | None, **more: Any
) -> TermsForm:
    form = form_for(request, kind.form, docket=docket, matter=matter, **more)
    form.fields["vouched"] = vouching_field()
    if not form.is_bound:  # There is nothing to vouch for until a figure has been questioned.
        form.fields["vouched"].widget = forms.HiddenInput()
    return form


def _terms(form: TermsForm, kind: type[Kind[Any]]) -> Any:
    return kind.terms_type(**form.chosen())
