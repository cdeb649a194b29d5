"""A docket's tab of comments, its download, and the clerk's queue."""

from django.contrib import messages
from django.http import FileResponse, Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from accounts.access import SignedInRequest, for_roles, public
from accounts.models import Commission, Role
from common.web.downloads import download
from common.web.forms import form_for, refusals_on
from common.web.paging import page_of
from common.wording import counted
from dockets.comments import queue
from dockets.comments.batches import accept_comments, reject_comments
from dockets.comments.forms import CommentSearchForm, RejectionForm
from dockets.comments.published import comments_csv, find_comments, published, tally_of, texts_of
from dockets.models import Submission
from dockets.views.record import find_docket

_MOST_LETTERS = 20


@public
def comments_page(request: HttpRequest, commission: Commission, number: str) -> HttpResponse:
    docket, form = find_docket(commission, number), CommentSearchForm(request.GET)
    tally = tally_of(docket)
    asked = form.cleaned_data if form.is_valid() else {}
    page = page_of(request, find_comments(docket, tally, **asked), 25)
    letters = tally.letters[:_MOST_LETTERS]
    context = {
        "docket": docket,
        "form": form,
        "asked": asked,
        "tally": tally,
        "letters": list(zip(letters, texts_of(docket, tally, letters), strict=True)),
        "page": page,
        "comments": published(page, tally),
    }
    return render(request, "dockets/comments/comments.html", context)


@public
def comments_file(request: HttpRequest, commission: Commission, number: str) -> FileResponse:
    docket, form = find_docket(commission, number), CommentSearchForm(request.GET)
    if not form.is_valid():
        raise Http404
    table = comments_csv(docket, **form.cleaned_data)
    return download(table, f"{docket.number}-comments.csv", "text/csv")


@for_roles(Role.CLERK)
def queue_page(request: SignedInRequest, commission: Commission, number: str) -> HttpResponse:
    docket = find_docket(commission, number)
    decided = docket.submissions.filter(state=Submission.State.SENT, comment__batch__isnull=False)
    context = {
        "docket": docket,
        "letters": queue.waiting_letters(docket),
        "originals": queue.originals(docket).count(),
        "set_aside": page_of(request, queue.set_aside(docket)),
        "first": queue.next_to_review(docket, after=0),
        "under_way": decided.count(),
    }
    return render(request, "dockets/comments/queue.html", context)


@for_roles(Role.CLERK)
def decide(
    request: SignedInRequest, commission: Commission, number: str, group: int | None = None
) -> HttpResponse:
    """Show a form letter's copies, or original comments, and decide those that are checked."""
    docket, form = find_docket(commission, number), form_for(request, RejectionForm)
    if group is not None:
        get_object_or_404(docket.comment_groups, pk=group)
    rejects = form.fields["reason"].required = "reject" in request.POST or not form.is_bound
    if form.is_valid():
        with refusals_on(form):
            if rejects:
                batch = reject_comments(docket, **form.cleaned_data, by=request.user)
            else:
                batch = accept_comments(
                    docket, receipts=form.cleaned_data["receipts"], by=request.user
                )
            verb = "rejected" if rejects else "accepted"
            messages.success(request, f"You {verb} {counted(batch.count, 'comment')}.")
            return redirect(docket.url("comment-queue"))
    sheet = queue.sheet_of(docket, group)
    shown = [str(each.submission.receipt) for each in sheet.comments]
    context = {
        "docket": docket,
        "form": form,
        "sheet": sheet,
        "is_letter": group is not None,
        "checked": set(request.POST.getlist("receipts") if form.is_bound else shown),
    }
    return render(request, "dockets/comments/decide.html", context)
