"""The shapes of responses. Each lists its fields, so a new column is never sent by accident."""

from collections.abc import Callable
from decimal import Decimal
from functools import cache
from typing import Any

from django.conf import settings
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from common.jobs.models import Job

DECIMAL = {"type": "string", "format": "decimal", "pattern": r"^-?[0-9]+(\.[0-9]+)?$"}
MONTH = {"type": "string", "format": "month", "pattern": r"^[0-9]{4}-(0[1-9]|1[0-2])$"}

Text = serializers.CharField
Whole = serializers.IntegerField
Flag = serializers.BooleanField
Day = serializers.DateField
Instant = serializers.DateTimeField
OneOf = serializers.ChoiceField


class Shape(serializers.Serializer):
    """A serializer used only for responses. Requests are validated by forms."""


class Texts(serializers.ListField):
    child = Text()


@extend_schema_field(DECIMAL)
class Figure(serializers.Field):
    """Money, a rate or a volume: a string, which no client's parser will round."""

    def to_representation(self, value: Decimal | str) -> str:
        return f"{Decimal(value):f}"


@extend_schema_field(MONTH)
class Month(serializers.Field):
    def to_representation(self, value: Any) -> str:
        return f"{value:%Y-%m}"


@extend_schema_field({"type": "string", "format": "uri-reference"})
class Link(serializers.Field):
    """The full address of the object, or of what `source` names in it."""

    def __init__(self, path_of: Callable[[Any], str | None], **options: Any) -> None:
        super().__init__(**{"source": "*", **options})
        self.path_of = path_of

    def __deepcopy__(self, memo: Any) -> "Link":
        return Link(self.path_of, **self._kwargs)  # type: ignore[attr-defined]

    def bind(self, field_name: str, parent: Any) -> None:
        # The framework forbids a source that is the field's own name, which is its default.
        self.source = None if self.source == field_name else self.source
        super().bind(field_name, parent)

    def to_representation(self, value: Any) -> str | None:
        return settings.SITE_URL + path if (path := self.path_of(value)) else None


def page_link(**options: Any) -> Link:
    return Link(lambda row: row.get_absolute_url(), help_text="Its page on the site.", **options)


@cache
def page_of(shape: type[Shape]) -> type[Shape]:
    """Return the shape of one page of a list of `shape`."""
    fields = {
        "next": Text(allow_null=True, help_text="The address of the next page, if there is one."),
        "results": shape(many=True),
    }
    return type(f"{shape.__name__.removesuffix('Shape')}PageShape", (Shape,), fields)


class JobShape(Shape):
    """Background work that continues after a request has been answered."""

    id = serializers.UUIDField()
    url = Link(lambda job: f"/api/v1/jobs/{job.pk}/")
    state = OneOf(Job.State.values)
    percent = Whole()
    message = Text(help_text="Its current step, or the reason that it failed.")
    created_at = Instant()
    finished_at = Instant(allow_null=True)
