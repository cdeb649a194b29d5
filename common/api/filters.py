"""A list's filters: for each parameter, its field and the lookup that it narrows by."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any

from django import forms
from django.db.models import Model, Q, QuerySet

from common.api.errors import Faults
from common.api.fields import InstantField

Lookup = str | Callable[[Any], Q]


@dataclass(frozen=True)
class Filter:
    # A lookup, or what makes a condition of the value.
    lookup: Lookup
    field: forms.Field
    # The model whose slug it takes. An unknown slug is then an error.
    names: type[Model] | None = None


def text(lookup: Lookup, label: str) -> Filter:
    return Filter(lookup, forms.CharField(label=label, required=False, max_length=200))


def slug(lookup: Lookup, model: type[Model]) -> Filter:
    return replace(text(lookup, f"A {model._meta.verbose_name}'s slug"), names=model)


def one_of(lookup: Lookup, values: Iterable[str]) -> Filter:
    return Filter(lookup, forms.ChoiceField(choices=[(v, v) for v in values], required=False))


def days(lookup: str, name: str) -> dict[str, Filter]:
    """Make the filters `name_from` and `name_to`, both of which are inclusive."""
    return {
        f"{name}_{end}": Filter(f"{lookup}__{bound}", forms.DateField(label=label, required=False))
        for end, bound, label in (("from", "gte", "On or after"), ("to", "lte", "On or before"))
    }


UPDATED_SINCE = {
    "updated_since": Filter(
        "updated_at__gte",
        InstantField(
            label="Changed at or after this time. Results are sorted by oldest change first",
            required=False,
        ),
    )
}


def filtered(rows: QuerySet, filters: Mapping[str, Filter], query: Mapping[str, Any]) -> QuerySet:
    for name, each in filters.items():
        if (value := query[name]) not in ("", None):
            if each.names and not each.names._default_manager.filter(slug=value).exists():
                raise Faults(404, [(name, f"There is no such {each.names._meta.verbose_name}.")])
            lookup = each.lookup
            rows = rows.filter(Q((lookup, value)) if isinstance(lookup, str) else lookup(value))
    return rows
