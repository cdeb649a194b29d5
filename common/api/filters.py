"""A list's filters: for each parameter, its field and the lookup that it narrows by."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from django import forms
from django.db.models import Q, QuerySet

from common.api.fields import InstantField

Lookup = str | Callable[[Any], Q]


@dataclass(frozen=True)
class Filter:
    # A lookup, or what makes a condition of the value.
    lookup: Lookup
    field: forms.Field


def text(lookup: Lookup, label: str) -> Filter:
    return Filter(lookup, forms.CharField(label=label, required=False, max_length=200))


def one_of(lookup: str, values: Iterable[str]) -> Filter:
    return Filter(lookup, forms.ChoiceField(choices=[(v, v) for v in values], required=False))


def days(lookup: str, name: str) -> dict[str, Filter]:
    """`name_from` and `name_to`, which include their own days."""
    return {
        f"{name}_{end}": Filter(f"{lookup}__{bound}", forms.DateField(label=label, required=False))
        for end, bound, label in (("from", "gte", "On or after"), ("to", "lte", "On or before"))
    }


UPDATED_SINCE = {
    "updated_since": Filter(
        "updated_at__gte",
        InstantField(label="Changed at or after this. The oldest change is first", required=False),
    )
}


def filtered(rows: QuerySet, filters: Mapping[str, Filter], query: Mapping[str, Any]) -> QuerySet:
    for name, each in filters.items():
        if (value := query[name]) not in ("", None):
            lookup = each.lookup
            rows = rows.filter(Q((lookup, value)) if isinstance(lookup, str) else lookup(value))
    return rows
