"""Idempotency keys, with which a repeated request acts once and gets the same response."""

import json
import re
from collections.abc import Callable
from datetime import timedelta
from hashlib import sha256
from typing import Any

from django.http import HttpRequest
from django.utils import timezone
from rest_framework.response import Response

from common.api.errors import Faults
from common.api.inputs import MULTIPART
from common.api.models import Replay
from common.pdf.unlocked import atomic_with_papers

HEADER = "Idempotency-Key"
KEY = "^[!-~]{1,200}$"
KEPT_FOR = timedelta(days=7)


def once(request: HttpRequest, user: Any, act: Callable[[], Response]) -> Response:
    """Run an act, or replay its response if the request's key was already used.

    The key is saved in the act's own transaction, so a refusal or a crash leaves it unused.
    """
    if (key := request.headers.get(HEADER)) is None:
        return act()
    if not re.fullmatch(KEY, key):
        raise Faults(400, [(HEADER, "Send 1 to 200 visible ASCII characters, such as a UUID.")])
    fingerprint = _fingerprint(request)
    Replay.objects.filter(created_at__lt=timezone.now() - KEPT_FOR).delete()
    return _act_or_replay(request, user, key, fingerprint, act)


@atomic_with_papers
def _act_or_replay(
    request: HttpRequest, user: Any, key: str, fingerprint: str, act: Callable[[], Response]
) -> Response:
    # A request that races this one waits here, on the unique constraint, for its outcome.
    replay, is_new = Replay.objects.get_or_create(
        user=user, key=key, defaults={"fingerprint": fingerprint}
    )
    if is_new:
        for name in request.FILES:  # An act that makes a PDF runs more than once.
            for file in request.FILES.getlist(name):
                file.seek(0)
        response = act()
        replay.status, replay.body = response.status_code, json.dumps(response.data)
        replay.save()
        return response
    if replay.fingerprint != fingerprint:
        raise Faults(409, [(HEADER, "This key was used for a different request.")])
    return Response(json.loads(replay.body), replay.status, headers={"Idempotent-Replay": "true"})


def _fingerprint(request: HttpRequest) -> str:
    """Hash a request. A multipart body's boundary varies, so its parts are hashed instead."""
    parts: list[object] = [request.method, request.path]
    if request.content_type == MULTIPART:
        parts.append(sorted(request.POST.lists()))
        for name in sorted(request.FILES):
            for file in request.FILES.getlist(name):
                digest = sha256()
                for chunk in file.chunks():
                    digest.update(chunk)
                file.seek(0)
                parts.append([name, file.name, digest.hexdigest()])
    else:
        parts.append(sha256(request.body).hexdigest())
    return sha256(json.dumps(parts).encode()).hexdigest()
