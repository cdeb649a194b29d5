"""The pages that show an entry's file warnings and a public version's redactions."""

from uuid import UUID

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from accounts.access import SignedInRequest, for_roles, signed_in
from accounts.models import Commission, Role
from common.documents.comparing import compare_versions
from dockets.clerks_work import flagged_entries
from dockets.examination.acts import finish_review
from dockets.examination.reports import SECONDS_WHILE_WAITING, reports_for
from dockets.sealing import log_early_reading
from dockets.views.record import find_entry


@signed_in
def examination(
    request: SignedInRequest, commission: Commission, number: str, entry: int
) -> HttpResponse:
    found = find_entry(commission, number, entry)
    if (reports := reports_for(found, request.user)) is None:
        raise Http404
    if request.method == "POST":
        finish_review(found, by=request.user)
        messages.success(request, f"The files of entry {found.number} are marked as reviewed.")
        return redirect("work")
    context = {
        "docket": found.docket,
        "entry": found,
        "reports": reports,
        "is_waiting": found.number in flagged_entries(found.docket),
    }
    return render(request, "dockets/examination/entry.html", context)


@for_roles(Role.CLERK)
def removed(request: SignedInRequest, commission: Commission, pk: UUID, file: int) -> HttpResponse:
    """Compare a public version with its confidential file, and log the access."""
    submission = get_object_or_404(commission.submissions.visible_to(request.user), pk=pk)
    public = get_object_or_404(submission.files.exclude(redacts=None), pk=file)
    assert public.redacts
    log_early_reading(public.redacts, request.user)
    versions = ((each.file.read(), each.media_type) for each in (public.redacts, public))
    context = {
        "submission": submission,
        "public": public,
        "comparison": compare_versions(*versions, seconds=SECONDS_WHILE_WAITING // 2),
    }
    return render(request, "dockets/examination/removed.html", context)
