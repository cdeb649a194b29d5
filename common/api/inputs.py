"""The validation of a request: first against the published schema, then by the page's form."""

import copy
import json
import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django import forms
from django.core.exceptions import NON_FIELD_ERRORS
from django.http import HttpRequest
from django.utils.datastructures import MultiValueDict
from jsonschema import Draft202012Validator, FormatChecker  # type: ignore[import-untyped]

from common.api.errors import Faults
from common.api.fields import (
    FILE,
    WITHOUT_NUL,
    Schema,
    as_posted,
    natural_key,
    object_schema,
    read_instant,
)
from common.wording import listed

JSON, MULTIPART = "application/json", "multipart/form-data"
_URLENCODED = "application/x-www-form-urlencoded"
_MOST_FAULTS = 50

_formats = FormatChecker(["date"])
_formats.checks("date-time", ValueError)(lambda v: not isinstance(v, str) or read_instant(v))

_EXPECTED = {
    "binary": "a file, in a multipart form",
    "date": "a date, such as 2018-10-31",
    "date-time": "a date and time with its offset, such as 2018-10-31T14:00:00Z",
    "decimal": 'a figure as a string, such as "-1234.50"',
    "hour": "a time, such as 13:30",
    "month": "a month, such as 2018-10",
    "array": "a list",
    "boolean": "true or false",
    "integer": "a whole number",
    "object": "an object",
    "string": "a string",
}
_LIMITS = {
    "maxItems": "Send at most {:,} items.",
    "maxLength": "Send at most {:,} characters.",
    "maxProperties": "Send at most {:,} items.",
    "maximum": "Send at most {:,}.",
    "minItems": "This cannot be empty.",
    "minLength": "This cannot be empty.",
    "minimum": "Send at least {:,}.",
}


@dataclass(frozen=True)
class Input:
    """The input of an operation: a form, and how the API's use of it differs from the page's."""

    form: type[forms.BaseForm] = forms.Form
    # The form's own arguments, from the subject of the act and the user.
    setting: Callable[[Any, Any], dict[str, Any]] | None = None
    # The act's arguments, where they are not simply the form's cleaned data.
    arguments: Callable[[Any], dict[str, Any]] = lambda form: dict(form.cleaned_data)
    optional: tuple[str, ...] = ()
    without: tuple[str, ...] = ()
    extra: Mapping[str, forms.Field] | None = None

    @cached_property
    def fields(self) -> dict[str, forms.Field]:
        return self._adapted(copy.deepcopy(self.form.base_fields))  # type: ignore[attr-defined]

    @cached_property
    def schema(self) -> Schema:
        return object_schema(self.fields)

    @property
    def media_types(self) -> list[str]:
        files = [each for each in self.fields.values() if isinstance(each, forms.FileField)]
        needs_file = any(each.required for each in files)
        return [MULTIPART] if needs_file else [JSON, MULTIPART] if files else [JSON]

    def read_query(self, request: HttpRequest) -> dict[str, Any]:
        return self._clean(self._checked(self._typed(request.GET), "parameter"), MultiValueDict())

    def read_body(self, request: HttpRequest, subject: Any, user: Any) -> dict[str, Any]:
        files: MultiValueDict = MultiValueDict()
        # curl labels whatever `-d` sends as a form.
        is_mislabelled = request.content_type == _URLENCODED and request.body.startswith(b"{")
        if request.content_type in (MULTIPART, _URLENCODED) and not is_mislabelled:
            values, files = self._typed(request.POST), request.FILES
        else:
            values = _json_of(request)
        values = self._checked(values, "field", files)
        return self._clean(values, files, **(self.setting(subject, user) if self.setting else {}))

    def _adapted(self, fields: dict[str, forms.Field]) -> dict[str, forms.Field]:
        fields = {name: field for name, field in fields.items() if name not in self.without}
        for name, field in fields.items():
            field.required = field.required and name not in self.optional
            if isinstance(field, forms.ModelChoiceField):
                field.to_field_name = natural_key(field)
        return fields | copy.deepcopy(dict(self.extra or {}))

    def _typed(self, texts: MultiValueDict) -> dict[str, Any]:
        """A query or a form holds only text. What does not convert is left for the schema."""
        values = {}
        for name, given in texts.lists():
            schema = self.schema["properties"].get(name, {})
            if schema.get("type") == "array" and not given[0].startswith("["):
                values[name] = [_converted(text, schema["items"]) for text in given]
            elif len(given) > 1:
                raise Faults(400, [(name, "Send this only once.")])
            else:
                values[name] = _converted(given[0], schema)
        return values

    def _checked(self, values: Any, noun: str, files: MultiValueDict | None = None) -> Any:
        whole = copy.copy(values)
        faults: list[tuple[str | None, str]] = []
        for name, field in self.fields.items() if isinstance(values, dict) else ():
            if isinstance(field, forms.FileField) and name in values:
                faults.append((name, f"Send {_EXPECTED['binary']}."))
        for name, sent in files.lists() if files else ():
            schema = self.schema["properties"].get(name, FILE)
            if not isinstance(self.fields.get(name, forms.FileField()), forms.FileField):
                faults.append((name, "This field does not accept a file."))
            elif len(sent) > 1 and schema["type"] != "array":
                faults.append((name, "Send one file."))
            whole[name] = ["a file"] if schema["type"] == "array" else "a file"
        errors = Draft202012Validator(self.schema, format_checker=_formats).iter_errors(whole)
        if faults := faults or [fault for error in errors for fault in _explained(error, noun)]:
            raise Faults(400, list(dict.fromkeys(faults))[:_MOST_FAULTS])
        return values

    def _clean(self, values: dict[str, Any], files: Any, **setting: Any) -> dict[str, Any]:
        posted = MultiValueDict({n: [v] for n, v in as_posted(self.fields, values).items()})
        for name, field in self.fields.items():
            if getattr(field.widget, "allow_multiple_selected", False) and name in values:
                posted.setlist(name, values[name])
        form = self.form(posted, files, **setting)
        form.fields = self._adapted(form.fields)
        if unused := [name for name in (*values, *files) if name not in form.fields]:
            raise Faults(422, [(name, "This does not apply here.") for name in unused])
        if not form.is_valid():
            raise Faults(422, _errors_of(form))
        return self.arguments(form)


def _errors_of(form: forms.BaseForm) -> Iterator[tuple[str | None, str]]:
    for name, errors in form.errors.as_data().items():
        for error in errors:
            more = _offered(form.fields[name]) if error.code == "invalid_choice" else ""
            for message in error.messages:
                yield None if name == NON_FIELD_ERRORS else name, message + more


def _offered(field: Any) -> str:
    """A page would have shown the choices that the schema cannot know."""
    choices = [f"{value} ({words})" for value, words in field.choices if value != ""]
    return (
        f" Choose from: {'; '.join(choices[:_MOST_FAULTS])}."
        if choices
        else " There are no valid choices."
    )


def _json_of(request: HttpRequest) -> Any:
    if not request.body:
        return {}
    if request.content_type != JSON:
        raise Faults(415, [(None, f"Send the body with the Content-Type {JSON} or {MULTIPART}.")])
    try:
        return _parsed(request.body)
    except (ValueError, RecursionError) as error:
        raise Faults(400, [(None, f"The body is not JSON: {error}")]) from None


def _parsed(text: str | bytes) -> Any:
    value = json.loads(text)
    # Half a surrogate pair and NaN both parse, and no database can store them.
    json.dumps(value, ensure_ascii=False, allow_nan=False).encode()
    return value


def _converted(text: str, schema: Schema) -> Any:
    match schema.get("type"):
        case "integer" if re.fullmatch(r"-?[0-9]{1,100}", text):
            return int(text)
        case "boolean":
            return {"true": True, "false": False}.get(text, text)
        case "array" | "object":
            with suppress(ValueError, RecursionError):
                return _parsed(text)
    return text


def _explained(error: Any, noun: str) -> Iterator[tuple[str | None, str]]:
    def place(*more: str) -> str | None:
        return ".".join(str(part)[:100] for part in (*error.absolute_path, *more)) or None

    schema, keyword = error.schema, error.validator
    if keyword == "additionalProperties":
        known = schema["properties"]
        takes = (
            f"This operation accepts {listed(known)}." if known else "This operation accepts none."
        )
        for name in (name for name in error.instance if name not in known):
            yield place(name), f"There is no such {noun}. {takes}"
    elif keyword == "required":
        for name in (name for name in schema["required"] if name not in error.instance):
            yield place(name), "This is required."
    elif keyword == "enum":
        yield place(), f"Send one of: {', '.join(map(str, schema['enum']))}."
    elif error.validator_value == WITHOUT_NUL:
        yield place(), "This cannot contain a null character."
    elif keyword in _LIMITS:
        yield place(), _LIMITS[keyword].format(error.validator_value)
    else:
        kinds = schema["type"] if isinstance(schema["type"], list) else [schema["type"]]
        usual = " or ".join(_EXPECTED[kind] for kind in kinds)
        yield place(), f"Send {_EXPECTED.get(schema.get('format'), usual)}."
