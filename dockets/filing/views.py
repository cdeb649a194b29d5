"""The pages of a filing (details, files, check and receipt), and the comment form."""

import re
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.forms.models import model_to_dict
from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from accounts.access import SignedInRequest, public, signed_in
from accounts.models import Commission, Role
from accounts.roles import require
from common.web.downloads import download
from common.web.forms import form_for, refusals_on
from dockets.confirmations import awaiting_confirmation, limited
from dockets.filing import drafts
from dockets.filing.forms import (
    CommentForm,
    ConfidentialForm,
    DetailsForm,
    FilesForm,
)
from dockets.filing.review_views import accept as accept
from dockets.filing.review_views import reject as reject
from dockets.filing.sending import send_comment, send_filing
from dockets.models import Docket, Entry, Submission
from dockets.sealing import log_early_reading
from dockets.views.record import find_docket

_USUAL_RESPONSES: dict[str, str] = {
    Entry.Kind.COMPLAINT: Entry.Kind.ANSWER,
    Entry.Kind.RESPONSE: Entry.Kind.REPLY,
    Entry.Kind.DATA_REQUEST: Entry.Kind.DATA_RESPONSE,
}


@signed_in
def start(
    request: SignedInRequest, commission: Commission, number: str = "", on_paper: bool = False
) -> HttpResponse:
    if on_paper:
        require(request.user, commission, Role.CLERK)
    docket = find_docket(commission, number) if number else None
    drafts.require_open(docket)
    setting: dict[str, Any] = {"commission": commission, "docket": docket, "on_paper": on_paper}
    initial = _suggested(request, docket)
    form = form_for(request, DetailsForm, user=request.user, initial=initial, **setting)
    if form.is_valid():
        with refusals_on(form):
            draft = drafts.start_draft(commission, docket, form.details(), by=request.user)
            return redirect(draft.url("submission-files"))
    return render(request, "dockets/filing/details.html", {"form": form, **setting})


@signed_in
def details(request: SignedInRequest, commission: Commission, pk: UUID) -> HttpResponse:
    draft = _find(request, commission, pk)
    setting = {"commission": commission, "docket": draft.docket, "on_paper": draft.on_paper}
    initial = model_to_dict(draft) | {"filed_by": "" if draft.on_behalf_of else draft.filed_by}
    initial["responds_to"] = draft.responds_to and draft.responds_to.number
    initial["received_on"] = draft.received_at and commission.profile.day_of(draft.received_at)
    form = form_for(request, DetailsForm, user=request.user, initial=initial, **setting)
    if form.is_valid():
        with refusals_on(form):
            drafts.revise_draft(draft, form.details(), by=request.user)
            return redirect(draft)
    return render(request, "dockets/filing/details.html", {"form": form, **setting})


@signed_in
def files(request: SignedInRequest, commission: Commission, pk: UUID) -> HttpResponse:
    draft = _find(request, commission, pk)
    if not draft.is_draft:
        return redirect(draft)
    form = form_for(request, FilesForm)
    if form.is_valid():
        with refusals_on(form):
            drafts.add_files(draft, form.cleaned_data["documents"], by=request.user)
            return redirect(request.path)
    return _page(request, "files", draft, form=form)


@signed_in
def confidential(request: SignedInRequest, commission: Commission, pk: UUID) -> HttpResponse:
    draft, form = _find(request, commission, pk), form_for(request, ConfidentialForm)
    if form.is_valid():
        with refusals_on(form):
            drafts.add_confidential(draft, **form.cleaned_data, by=request.user)
            return redirect(draft.url("submission-files"))
    return _page(request, "confidential", draft, form=form)


@signed_in
def file(request: SignedInRequest, commission: Commission, pk: UUID, file: int) -> FileResponse:
    found = get_object_or_404(_find(request, commission, pk).files, pk=file)
    log_early_reading(found, request.user)
    return download(found.file.open(), found.filename, found.media_type)


@signed_in
@require_POST
def remove(request: SignedInRequest, commission: Commission, pk: UUID, file: int) -> HttpResponse:
    draft = _find(request, commission, pk)
    drafts.remove_file(draft, get_object_or_404(draft.files, pk=file), by=request.user)
    return redirect(draft.url("submission-files"))


@signed_in
def submission_page(request: SignedInRequest, commission: Commission, pk: UUID) -> HttpResponse:
    """Show a draft for checking and submit it, or show a submitted filing's receipt."""
    submission = _find(request, commission, pk)
    if request.method == "POST":
        send_filing(submission, by=request.user)
        return redirect(submission)
    is_own = Submission.objects.owned_by(request.user).filter(pk=pk).exists()
    return _page(request, "check" if submission.is_draft else "receipt", submission, is_own=is_own)


@signed_in
@require_POST
def discard(request: SignedInRequest, commission: Commission, pk: UUID) -> HttpResponse:
    drafts.discard_draft(_find(request, commission, pk), by=request.user)
    messages.success(request, "The draft has been discarded. Nothing was filed.")
    return redirect("work")


@signed_in
@require_POST
def correct(request: SignedInRequest, commission: Commission, pk: UUID) -> HttpResponse:
    return redirect(drafts.redraft(_find(request, commission, pk), by=request.user))


@public
@limited
def comment(request: HttpRequest, commission: Commission, number: str) -> HttpResponse:
    docket = find_docket(commission, number)
    drafts.require_open(docket)
    initial = {name: getattr(request.user, name, "") for name in ("name", "email")}
    form = form_for(request, CommentForm, initial=initial)
    if form.is_valid():
        with refusals_on(form):
            name, email, text = (form.cleaned_data[key] for key in ("name", "email", "text"))
            purpose = f"send your comment in docket {docket.number}"
            send_comment.ask(commission, email, purpose, docket.pk, name, text)
            return awaiting_confirmation(request, email)
    return render(request, "dockets/filing/comment.html", {"form": form, "docket": docket})


def _suggested(request: HttpRequest, docket: Docket | None) -> dict[str, Any]:
    """Read the form's initial choices from the query string, as a Respond link sets them."""
    names = ("kind", "case_type", "utility", "responds_to")
    asked = {name: request.GET.get(name, "") for name in names}
    if docket and re.fullmatch(r"[0-9]{1,9}", asked["responds_to"]) and not asked["kind"]:
        earlier = docket.entries.filter(number=int(asked["responds_to"])).first()
        asked["kind"] = _USUAL_RESPONSES.get(earlier.kind, Entry.Kind.RESPONSE) if earlier else ""
    return asked


def _find(request: SignedInRequest, commission: Commission, pk: UUID) -> Submission:
    return get_object_or_404(commission.submissions.visible_to(request.user), pk=pk)


def _page(request: HttpRequest, name: str, submission: Submission, **context: Any) -> HttpResponse:
    context |= {"submission": submission, "files": submission.files.select_related("file")}
    return render(request, f"dockets/filing/{name}.html", context)
