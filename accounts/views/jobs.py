"""The status page, and the pages for retrying or canceling failed jobs."""

from uuid import UUID

from django.contrib import messages
from django.db import transaction
from django.db.models import Q, QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from accounts.access import SignedInRequest, for_roles
from accounts.history import record
from accounts.models import Commission, Role
from accounts.roles import STAFF
from accounts.status import conditions
from common.jobs.attempts import blocked
from common.jobs.models import Job
from common.jobs.queue import give_up, run_again
from common.mail.folder import mail_stays_in_folder
from common.mail.sending import compose, send_mail, send_test_message
from common.refusals import Refused
from common.web.paging import page_of

_LISTED = 10


@for_roles(Role.ADMINISTRATOR)
def status(request: SignedInRequest, commission: Commission) -> HttpResponse:
    jobs = _jobs(request, commission).order_by("-created_at")
    # Every administrator needs to know if password reset mail cannot be sent.
    waiting = blocked().filter(scope__in=[commission.slug, ""]).order_by("-not_before").first()
    refused = jobs.filter(handler=send_mail.name, state=Job.State.FAILED, stopped=True)
    context = {
        "conditions": conditions(),
        "mail_fault": waiting and waiting.message,
        "failed": _failed(request, commission).count(),
        "test": jobs.filter(handler=send_test_message.name).first(),
        "mail_stays_in_folder": mail_stays_in_folder(),
        "refused": refused[:_LISTED],
    }
    return render(request, "accounts/status.html", context)


@for_roles(Role.ADMINISTRATOR)
@require_POST
def test_mail(request: SignedInRequest, commission: Commission) -> HttpResponse:
    message = compose("accounts/test_message.txt", {"commission": commission})
    send_test_message.enqueue(request.user.email, *message)
    messages.info(request, "The test message is queued. Reload this page to see the outcome.")
    return redirect("status", commission.slug)


@for_roles(*STAFF)
def failed_jobs(request: SignedInRequest, commission: Commission) -> HttpResponse:
    jobs = page_of(request, _failed(request, commission).order_by("blocked", "-created_at"))
    context = {
        "jobs": jobs,
        "mail_handler": send_mail.name,
        "site_mail_waits": blocked().filter(scope="").exists(),
    }
    return render(request, "accounts/failed_jobs.html", context)


@for_roles(*STAFF)
@require_POST
def retry(request: SignedInRequest, commission: Commission, pk: UUID) -> HttpResponse:
    job = get_object_or_404(_failed(request, commission), pk=pk)
    with transaction.atomic():
        run_again(job)
        record(commission, request.user, "job.retried", f"Retried: {job.title}", job=job.pk)
    messages.success(request, "The job is running again.")
    return redirect("failed-jobs", commission.slug)


@for_roles(Role.ADMINISTRATOR)
@require_POST
def abandon(request: SignedInRequest, commission: Commission, pk: UUID) -> HttpResponse:
    job = get_object_or_404(_failed(request, commission), pk=pk)
    with transaction.atomic():
        if not give_up(job):
            raise Refused("This message is not waiting to be sent. It may be in transit now.")
        record(commission, request.user, "job.abandoned", f"Canceled: {job.title}", job=job.pk)
    messages.success(request, "The message will not be sent.")
    return redirect("failed-jobs", commission.slug)


def _failed(request: SignedInRequest, commission: Commission) -> QuerySet[Job]:
    return _jobs(request, commission).filter(
        Q(state=Job.State.FAILED, stopped=False) | Q(blocked=True)
    )


def _jobs(request: SignedInRequest, commission: Commission) -> QuerySet[Job]:
    """Select the commission's jobs. The operator also sees site-wide ones, such as reset mail."""
    scopes = [commission.slug, ""] if request.user.is_operator else [commission.slug]
    return Job.objects.filter(scope__in=scopes)
