"""Redirecting the old URLs of a moved entry's documents."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.http import Http404, HttpRequest
from django.http.response import HttpResponseBase
from django.shortcuts import redirect

from accounts.models import Commission
from dockets.models import Entry

View = Callable[..., HttpResponseBase]


def follows_a_move(view: View) -> View:
    """Send a visitor on to the same document in its new entry, which decides who may read it."""

    @wraps(view)
    def following(
        request: HttpRequest, commission: Commission, number: str, entry: int, **rest: Any
    ) -> HttpResponseBase:
        try:
            return view(request, commission, number, entry, **rest)
        except Http404:
            entries = Entry.objects.filter(docket__commission=commission, docket__number=number)
            old = entries.filter(number=entry).first()
            if not (old and old.moved_to):
                raise
            tail = request.get_full_path().partition("/entries/")[2].partition("/")[2]
            return redirect(old.moved_to.get_absolute_url() + tail)

    return following
