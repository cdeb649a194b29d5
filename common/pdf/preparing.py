"""Handing a large PDF to the slow worker, and answering the request once it is rendered.

The view runs again on each visit, so it alone decides who may see the PDF and what it says. What a
worker rendered is found by the hash of its HTML, and so is never out of date. A view that
answers a GET must not store what it renders, which may be a blank.
"""

import time
from collections.abc import Callable
from datetime import timedelta

from django.core.cache import cache
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.db import transaction
from django.http import HttpRequest, JsonResponse
from django.http.response import HttpResponseBase
from django.shortcuts import render
from django.utils import timezone

from common.api.errors import STATUSES
from common.jobs.attempts import Attempt
from common.jobs.health import has_worker
from common.jobs.models import Job
from common.jobs.queue import SLOW, job
from common.pdf.allowance import Allowance, allowance, prepared_path
from common.pdf.rendering import render_pdf

KEPT_FOR = timedelta(hours=12)
# A program expects the file itself, so its request waits this long for the worker.
_PROGRAM_WAITS_SECONDS = 90
_RETRY_SECONDS = "3"


class LargePdfMiddleware:
    def __init__(self, get_response: Callable[[HttpRequest], HttpResponseBase]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        if request.method not in ("GET", "HEAD"):
            return self.get_response(request)
        answer = self._answer(request)
        is_program = "text/html" not in request.headers.get("Accept", "")
        if isinstance(answer, Job) and is_program and has_worker(SLOW):
            deadline = time.monotonic() + _PROGRAM_WAITS_SECONDS
            while answer.unfinished and time.monotonic() < deadline:
                time.sleep(0.5)
                answer.refresh_from_db()
            if answer.state == Job.State.DONE:
                answer = self._answer(request)
        return _not_ready(request, answer) if isinstance(answer, Job) else answer

    def _answer(self, request: HttpRequest) -> HttpResponseBase | Job:
        token = allowance.set(account := Allowance())
        try:
            response = self.get_response(request)
        finally:
            allowance.reset(token)
        return _job_for(account.owed) if account.owed else response


def _job_for(owed: dict[str, str]) -> Job:
    """Queue the pages, unless that was done on an earlier visit. A failure is reported once."""
    key = f"preparing:{next(reversed(owed))}"  # The last page is owed until the job has ended.
    earlier = Job.objects.filter(pk=cache.get(key)).first()
    if earlier and earlier.failed:
        cache.delete(key)
    if earlier and earlier.state != Job.State.DONE:
        return earlier
    for digest, html in owed.items():
        default_storage.save(prepared_path(digest, "html"), ContentFile(html.encode()))
    with transaction.atomic():
        queued = prepare_pdf.enqueue(list(owed))
        # They may be drafts, and are not part of the record.
        later = discard_prepared.enqueue(list(owed))
        Job.objects.filter(pk=later.pk).update(not_before=timezone.now() + KEPT_FOR)
    cache.set(key, queued.pk, KEPT_FOR.total_seconds())
    return queued


@job(slow=True)
def prepare_pdf(attempt: Attempt, digests: list[str]) -> None:
    for done, digest in enumerate(digests):
        attempt.progress(100 * done // len(digests), f"Preparing part {done + 1} of {len(digests)}")
        if not default_storage.exists(prepared_path(digest, "pdf")):
            with default_storage.open(prepared_path(digest, "html")) as file:
                pdf = render_pdf(file.read().decode())
            default_storage.save(prepared_path(digest, "pdf"), ContentFile(pdf))


@job()
def discard_prepared(attempt: Attempt, digests: list[str]) -> None:
    for digest in digests:
        for suffix in ("html", "pdf"):
            default_storage.delete(prepared_path(digest, suffix))


def _not_ready(request: HttpRequest, waiting: Job) -> HttpResponseBase:
    response: HttpResponseBase
    if request.path.startswith("/api/"):
        words = "The PDF could not be prepared." if waiting.failed else "The PDF is being prepared."
        body = {"code": STATUSES[503][0], "message": f"{words} Try again shortly.", "problems": []}
        response = JsonResponse(body, status=503)
    else:
        status = 503 if waiting.failed else 202
        response = render(request, "preparing.html", {"job": waiting}, status=status)
        if not waiting.failed:
            response["Refresh"] = _RETRY_SECONDS
    response["Retry-After"], response["Cache-Control"] = _RETRY_SECONDS, "no-store"
    return response
