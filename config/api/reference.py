"""The API reference, rendered on the server from the schema so that it needs no script."""

from collections import defaultdict
from dataclasses import dataclass
from typing import Any

from django.conf import settings
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.text import slugify

from common.api.errors import STATUSES
from common.api.operations import ROOT
from config.api.about import openapi

Schema = dict[str, Any]

_FORMATS = {
    "binary": "file",
    "date": "date (2018-10-31)",
    "date-time": "date and time (2018-10-31T14:00:00Z)",
    "decimal": "figure, as a string",
    "email": "e-mail address",
    "hour": "time (13:30)",
    "month": "month (2018-10)",
    "uri-reference": "URL",
    "uuid": "UUID",
}
_TYPES = {"string": "text", "integer": "whole number", "boolean": "true or false"}


@dataclass(frozen=True)
class Field:
    name: str
    kind: str
    # The named shape that it holds, if any.
    shape: str
    required: bool
    description: str


def reference(request: HttpRequest, section: str = "") -> HttpResponse:
    """Show the reference's index, or one of its sections."""
    sections: dict[str, list[dict[str, Any]]] = defaultdict(list)
    for path, methods in openapi()["paths"].items():
        for method, operation in methods.items():
            sections[operation["tags"][0]].append(_described(method, path, operation))
    context: dict[str, Any] = {"sections": dict(sections), "root": settings.SITE_URL + ROOT}
    if not section:
        rates = settings.REST_FRAMEWORK["DEFAULT_THROTTLE_RATES"]
        assert isinstance(rates, dict)
        limits = {scope: rate.replace("/", " per ") for scope, rate in rates.items()}
        return render(request, "api/index.html", context | {"statuses": STATUSES, "limits": limits})
    if not (title := next((each for each in sections if slugify(each) == section), None)):
        raise Http404
    shapes = _shapes([each["shape"] for each in sections[title]])
    context |= {"title": title, "operations": sections[title], "shapes": shapes}
    return render(request, "api/section.html", context)


def _described(method: str, path: str, operation: Schema) -> dict[str, Any]:
    query = [each for each in operation.get("parameters", ()) if each["in"] == "query"]
    bodies = operation.get("requestBody", {}).get("content", {})
    status, answer = next(iter(operation["responses"].items()))
    media_type, content = next(iter(answer.get("content", {"": {}}).items()))
    is_open = "{" not in path and method == "get" and {} in operation["security"]
    return operation | {
        "method": method.upper(),
        "path": path,
        "can_try": is_open,
        "query": [
            _field(p["name"], p["schema"] | {"description": p.get("description")}, "required" in p)
            for p in query
        ],
        "media_types": list(bodies),
        "body": _fields(list(bodies.values())[-1]["schema"]) if bodies else [],
        "status": status,
        "is_json": media_type == "application/json",
        "shape": _shape_of(content.get("schema", {})),
    }


def _shapes(names: list[str]) -> list[tuple[str, str, list[Field]]]:
    """List the named shapes and every shape that they contain."""
    known, found = openapi()["components"]["schemas"], {}
    for name in names:
        if name and name not in found:
            found[name] = _fields(known[name])
            names += [field.shape for field in found[name]]
    return [(name, known[name].get("description", ""), found[name]) for name in sorted(found)]


def _fields(schema: Schema, prefix: str = "") -> list[Field]:
    fields = []
    for name, each in schema.get("properties", {}).items():
        fields.append(_field(prefix + name, each, name in schema.get("required", ())))
        fields += _fields(each["items"], f"{prefix}{name}[].") if "items" in each else []
        fields += _fields(each, f"{prefix}{name}.")
    return fields


def _field(name: str, schema: Schema, required: bool) -> Field:
    words = schema.get("description") or ""
    if "default" in schema:
        words += f" By default, {str(schema['default']).lower()}."
    return Field(name, _kind(schema), _shape_of(schema), required, words.replace("`", ""))


def _kind(schema: Schema) -> str:
    given = schema.get("type", [])
    types = {given} if isinstance(given, str) else set(given)
    if "array" in types:
        item = _kind(schema.get("items", {}))
        return f"list, each {item}" if item else "list of"
    if "enum" in schema:
        return "one of: " + ", ".join(str(each) for each in schema["enum"])
    plain = next((_TYPES.get(each, each) for each in types - {"null"}), "")
    may_be_null = "null" in types or {"type": "null"} in schema.get("oneOf", ())
    kind = _FORMATS.get(schema.get("format", ""), plain)
    return f"null or {kind}" if may_be_null else kind


def _shape_of(schema: Schema) -> str:
    inner = [schema.get("items"), *schema.get("allOf", ()), *schema.get("oneOf", ())]
    own: str = schema.get("$ref", "").rpartition("/")[2]
    return own or next((name for each in inner if each and (name := _shape_of(each))), "")
