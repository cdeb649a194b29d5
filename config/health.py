"""The `/healthz` check of the database, the mail and the background workers."""

from django.db import DatabaseError
from django.http import HttpRequest, JsonResponse

from accounts.access import public
from common.jobs.health import mail_trouble, queue_trouble, sweep_trouble
from common.jobs.queue import QUICK, SLOW


@public
def health(request: HttpRequest) -> JsonResponse:
    """Answer 503 if pages cannot be served, or with `?all`, if background work is failing too.

    A load balancer must not take the site away because mail waits: filings would miss deadlines.
    """
    strict = "all" in request.GET
    try:
        troubles = [mail_trouble()]
        if strict:
            troubles += [queue_trouble(QUICK), queue_trouble(SLOW), sweep_trouble()]
    except DatabaseError:
        return JsonResponse({"status": "the database does not answer"}, status=503)
    if found := list(filter(None, troubles)):
        return JsonResponse({"status": "failing", "troubles": found}, status=503 if strict else 200)
    return JsonResponse({"status": "ok"})
