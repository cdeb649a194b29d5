"""Jobs that have failed, and running one again."""

from uuid import UUID

from django.contrib import messages
from django.db import transaction
from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from accounts.access import SignedInRequest, for_roles
from accounts.history import record
from accounts.models import Commission
from accounts.roles import STAFF
from common.jobs.models import Job
from common.jobs.queue import run_again
from common.web.paging import page_of


@for_roles(*STAFF)
def failed_jobs(request: SignedInRequest, commission: Commission) -> HttpResponse:
    jobs = page_of(request, _failed(request, commission).order_by("-finished_at"))
    return render(request, "accounts/failed_jobs.html", {"jobs": jobs})


@for_roles(*STAFF)
@require_POST
def retry(request: SignedInRequest, commission: Commission, pk: UUID) -> HttpResponse:
    job = get_object_or_404(_failed(request, commission), pk=pk)
    with transaction.atomic():
        run_again(job)
        record(commission, request.user, "job.retried", f"Ran again: {job.title}", job=job.pk)
    messages.success(request, "The job is running again.")
    return redirect("failed-jobs", commission.slug)


def _failed(request: SignedInRequest, commission: Commission) -> QuerySet[Job]:
    """The operator also sees jobs of no commission's, such as a password's e-mail."""
    scopes = [commission.slug, ""] if request.user.is_operator else [commission.slug]
    return Job.objects.filter(state=Job.State.FAILED, scope__in=scopes, stopped=False)
