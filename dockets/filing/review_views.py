"""The clerk's review screen: a filing's file beside its details, and a link to the next one."""

import re
from copy import copy
from uuid import UUID

from django.contrib import messages
from django.core.cache import cache
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse

from accounts.access import SignedInRequest, for_roles
from accounts.models import Commission, Role, User
from common.documents.kinds import has_pages
from common.documents.pictures import MEDIA_TYPE, picture_of
from common.web.forms import form_for, refusals_on
from dockets.comments.queue import next_to_review
from dockets.filing.previews import AT_A_TIME, preview_of
from dockets.filing.review import accept_filing, reject_filing
from dockets.filing.review_forms import ReviewForm
from dockets.forms import ReasonForm
from dockets.models import Entry, Submission, SubmittedFile
from dockets.sealing import log_early_reading

# The pages that a clerk opens of one sealed file within this time count as one reading.
_ONE_READING_SECONDS = 600


@for_roles(Role.CLERK)
def accept(request: SignedInRequest, commission: Commission, pk: UUID) -> HttpResponse:
    submission = _find(request, commission, pk)
    if submission.state != Submission.State.SENT:
        return redirect(submission)
    form, as_sent = form_for(request, ReviewForm, submission=submission), copy(submission)
    if form.is_valid():
        with refusals_on(form):
            entry = accept_filing(submission, **form.cleaned_data, by=request.user)
            messages.success(request, f"Accepted as entry {entry.number} of {entry.docket}.")
            return redirect(_after(as_sent) if "next" in request.POST else entry.docket)
        submission = as_sent
    files = list(submission.files.select_related("file"))
    context = {"form": form, "submission": submission, "files": files}
    if shown := _file_asked(request, files):
        first = max(_number(request, "page"), 1)
        _log_reading(shown, request.user)
        context |= {
            "shown": shown,
            "preview": preview_of(shown, first),
            "earlier": max(first - AT_A_TIME, 1) if first > 1 else None,
            "later": first + AT_A_TIME,
        }
    return render(request, "dockets/filing/accept.html", context)


@for_roles(Role.CLERK)
def reject(request: SignedInRequest, commission: Commission, pk: UUID) -> HttpResponse:
    submission, form = _find(request, commission, pk), form_for(request, ReasonForm)
    if form.is_valid():
        with refusals_on(form):
            reject_filing(submission, **form.cleaned_data, by=request.user)
            messages.success(
                request, "The filing has been rejected, and the filer has been sent your reason."
            )
            return redirect(_after(submission))
    return render(request, "dockets/filing/reject.html", {"form": form, "submission": submission})


@for_roles(Role.CLERK)
def page_picture(
    request: SignedInRequest, commission: Commission, pk: UUID, file: int, origin: str
) -> HttpResponse:
    """Draw a page of a pending filing. `origin` is a `Page.origin`, joined by hyphens."""
    submission = _find(request, commission, pk)
    found = get_object_or_404(submission.files, pk=file, submission__state=Submission.State.SENT)
    if not (has_pages(found.media_type) and re.fullmatch(r"[0-9]{1,5}(-[0-9]{1,5})?", origin)):
        raise Http404
    _log_reading(found, request.user)
    picture = picture_of(found.file.read(), found.media_type, list(map(int, origin.split("-"))))
    if not picture:
        raise Http404
    return HttpResponse(picture.image, content_type=MEDIA_TYPE)


def _find(request: SignedInRequest, commission: Commission, pk: UUID) -> Submission:
    return get_object_or_404(commission.submissions.visible_to(request.user), pk=pk)


def _after(decided: Submission) -> str:
    """Return the address of the next filing to review. Comments have their own queue."""
    receipt = decided.receipt or 0
    if decided.kind == Entry.Kind.COMMENT and decided.docket:
        following = next_to_review(decided.docket, after=receipt)
        otherwise = decided.docket.url("comment-queue")
    else:
        sent = decided.commission.submissions.filter(state=Submission.State.SENT)
        waiting = sent.exclude(kind=Entry.Kind.COMMENT).order_by("receipt")
        following = waiting.filter(receipt__gt=receipt).first() or waiting.first()
        otherwise = reverse("work")
    return following.url("accept-submission") if following else otherwise


def _file_asked(request: SignedInRequest, files: list[SubmittedFile]) -> SubmittedFile | None:
    """Choose the file to preview. A sealed one opens only on request, since access is logged."""
    asked = (each for each in files if each.pk == _number(request, "file"))
    return next(asked, None) or next((each for each in files if not each.sealed), None)


def _number(request: SignedInRequest, name: str) -> int:
    asked = request.GET.get(name, "")
    return int(asked) if re.fullmatch(r"[0-9]{1,9}", asked) else 0


def _log_reading(file: SubmittedFile, user: User) -> None:
    if file.sealed and cache.add(f"reviewing:{file.pk}:{user.pk}", True, _ONE_READING_SECONDS):
        log_early_reading(file, user)
