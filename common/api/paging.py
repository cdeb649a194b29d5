"""Cursor paging, in which each page starts from the last row of the previous one."""

import json
from base64 import urlsafe_b64decode, urlsafe_b64encode
from collections.abc import Iterator, Sequence
from typing import Any

from django import forms
from django.conf import settings
from django.core.exceptions import ValidationError
from django.db.models import Q, QuerySet
from django.http import HttpRequest

from common.api.errors import Faults

# A sort field and then the id, or one unique field. Both run the same way.
Order = tuple[str] | tuple[str, str]
BY_CHANGE = ("updated_at", "pk")

PAGING = {
    "limit": forms.IntegerField(
        label="Number of results per page", min_value=1, max_value=500, initial=100
    ),
    "cursor": forms.CharField(
        label="The cursor from the previous page's `next`", required=False, max_length=300
    ),
}


def page(
    request: HttpRequest, rows: QuerySet, order: Order, limit: int, cursor: str = ""
) -> dict[str, Any]:
    """Return one page of rows, with the address of the next page if there is one."""
    rows = rows.order_by(*order)
    if cursor:
        try:
            given, place = json.loads(urlsafe_b64decode(cursor + "=="))
            if tuple(given) != order or not all(isinstance(value, str) for value in place):
                raise ValueError(cursor)
            rows = rows.filter(_after(order, place))
        except (ValueError, TypeError, OverflowError, ValidationError):
            raise Faults(
                404, [("cursor", "This cursor is not valid for this list. Follow `next`.")]
            ) from None
    found, following = list(rows[: limit + 1]), None
    if len(found) > limit:
        query, packed = request.GET.copy(), json.dumps([order, _place(found[limit - 1], order)])
        query["cursor"] = urlsafe_b64encode(packed.encode()).decode().rstrip("=")
        following = f"{settings.SITE_URL}{request.path}?{query.urlencode()}"
    return {"next": following, "results": found[:limit]}


def in_batches(rows: QuerySet, size: int = 1000) -> Iterator[Any]:
    """Yield every row, using short queries that hold neither a transaction nor much memory."""
    rows = rows.order_by("pk")
    batch = list(rows[:size])
    while batch:
        yield from batch
        batch = list(rows.filter(pk__gt=batch[-1].pk)[:size]) if len(batch) == size else []


def _place(row: Any, order: Order) -> list[str]:
    return [str(getattr(row, name.lstrip("-"))) for name in order]


def _after(order: Order, place: Sequence[str]) -> Q:
    beyond = "lt" if order[0].startswith("-") else "gt"
    pairs = [(name.lstrip("-"), value) for name, value in zip(order, place, strict=True)]
    past = [Q((f"{name}__{beyond}", value)) for name, value in pairs]
    if len(past) == 1:
        return past[0]
    # The plain bound is what lets the database seek in its index.
    name, value = pairs[0]
    return Q((f"{name}__{beyond}e", value)) & (past[0] | past[1])
