"""A form's fields as JSON Schema, and the few fields that only the API needs."""

import re
from collections.abc import Mapping
from datetime import UTC, datetime
from typing import Any

from django import forms
from django.conf import settings

from common.api.shapes import DECIMAL, MONTH
from common.web.forms import MonthField, YesNoField

Schema = dict[str, Any]

FILE = {"type": "string", "format": "binary"}
WITHOUT_NUL = r"^[^\u0000]*$"
_HOUR = {"type": "string", "format": "hour", "pattern": "^([01][0-9]|2[0-3]):[0-5][0-9]$"}
_INSTANT = re.compile(r"\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d+)?(Z|[+-]\d\d:[0-5]\d)", re.ASCII)


class Structured(forms.Field):
    """A list or an object, which its own schema checks. A multipart form sends it as JSON text."""

    def __init__(self, schema: Schema, **options: Any) -> None:
        super().__init__(**options)
        self.schema = schema


class Rows(Structured):
    """A list of objects, each cleaned by the fields of `form`."""

    def __init__(self, form: type[forms.Form], *, most: int = 100, **options: Any) -> None:
        items = object_schema(form.base_fields)
        super().__init__({"type": "array", "items": items, "maxItems": most}, **options)
        self.form = form

    def to_python(self, value: Any) -> list[dict[str, Any]]:
        rows = [self.form(as_posted(self.form.base_fields, row)) for row in value or ()]
        if errors := [
            f"Item {number}, {name}: {message}"
            for number, row in enumerate(rows, start=1)
            for name, messages in row.errors.items()
            for message in messages
        ]:
            raise forms.ValidationError(errors)
        return [row.cleaned_data for row in rows]


class InstantField(forms.Field):
    def to_python(self, value: Any) -> datetime | None:
        return read_instant(value) if value else None


def read_instant(text: str) -> datetime:
    """Parse a strict RFC 3339 time. Without its offset, a time would be ambiguous."""
    # In an address, an offset's unescaped plus sign arrives as a space.
    if not _INSTANT.fullmatch(text := re.sub(r" (?=\d\d:\d\d$)", "+", text.upper())):
        raise ValueError(text)
    instant = datetime.fromisoformat(text)
    earliest, latest = datetime(2, 1, 1, tzinfo=UTC), datetime(9998, 1, 1, tzinfo=UTC)
    return min(max(instant, earliest), latest).astimezone(UTC)


def object_schema(fields: Mapping[str, forms.Field]) -> Schema:
    """Build the JSON Schema of an object that has these form fields."""
    properties = {name: field_schema(field) for name, field in fields.items()}
    required = [n for n, f in fields.items() if f.required and "default" not in properties[n]]
    schema = {"type": "object", "properties": properties, "additionalProperties": False}
    return schema | ({"required": required} if required else {})


def field_schema(field: forms.Field) -> Schema:
    schema = dict(_kind(field))
    if field.required and schema["type"] == "array":
        schema["minItems"] = 1
    sentences = [str(each) for each in (field.label, field.help_text) if each]
    if words := " ".join(each if each[-1] in ".?" else f"{each}." for each in sentences):
        schema["description"] = words
    if isinstance(field.initial, bool | int | str):
        schema["default"] = field.initial
    return schema


def as_posted(fields: Mapping[str, forms.Field], values: Mapping[str, Any]) -> dict[str, Any]:
    """Convert JSON values to what a page would post, adding the defaults of omitted fields."""
    posted = {n: f.initial for n, f in fields.items() if isinstance(f.initial, bool | int | str)}
    for name, value in values.items():
        is_choice = isinstance(fields[name], YesNoField)
        posted[name] = ("yes" if value else "no") if is_choice else value
    return posted


def natural_key(field: forms.ModelChoiceField) -> str | None:
    """Return the field by which a request names one of these rows, or None for its id."""
    assert field.queryset is not None
    return settings.API_NATURAL_KEYS.get(field.queryset.model._meta.label)


def _kind(field: forms.Field) -> Schema:
    match field:
        case Structured():
            return field.schema
        case forms.FileField():
            several = getattr(field.widget, "allow_multiple_selected", False)
            return {"type": "array", "items": FILE} if several else FILE
        case forms.BooleanField() | YesNoField():
            return {"type": "boolean"}
        case forms.ModelChoiceField():
            one = {"type": "string" if natural_key(field) in ("slug", "name") else "integer"}
            several = isinstance(field, forms.ModelMultipleChoiceField)
            return {"type": "array", "items": one} if several else one
        case forms.ChoiceField():
            several = isinstance(field, forms.MultipleChoiceField)
            return {"type": "array", "items": _choice(field)} if several else _choice(field)
        case forms.DecimalField():
            return DECIMAL | {"maxLength": 40}
        case forms.IntegerField():
            return _given(type="integer", minimum=field.min_value, maximum=field.max_value)
        case MonthField():
            return MONTH
        case forms.DateField():
            return {"type": "string", "format": "date"}
        case forms.TimeField():
            return _HOUR
        case InstantField():
            return {"type": "string", "format": "date-time"}
        case forms.CharField():
            least = 1 if field.required else None
            email = "email" if isinstance(field, forms.EmailField) else None
            limits = _given(minLength=least, maxLength=field.max_length, format=email)
            return {"type": "string", "pattern": WITHOUT_NUL, **limits}
    raise TypeError(f"The API has no schema for a {type(field).__name__}.")


def _choice(field: forms.ChoiceField) -> Schema:
    """Choices that the form works out for each request are checked by the form alone."""
    values = [value for value, _ in field.choices if value != ""]  # type: ignore[misc, union-attr]
    if getattr(field, "coerce", None) is int:
        return _given(type="integer", enum=values or None)
    return _given(type="string", enum=[str(value) for value in values] or None)


def _given(**keywords: Any) -> Schema:
    return {name: value for name, value in keywords.items() if value is not None}
