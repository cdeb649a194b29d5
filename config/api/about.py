"""The API's index, its schema, and its response to an unknown address."""

from functools import cache
from typing import Any

from django.conf import settings
from django.http import HttpRequest, HttpResponse, HttpResponsePermanentRedirect, JsonResponse
from django.views.decorators.csrf import csrf_exempt
from drf_spectacular.generators import SchemaGenerator

from common.api.operations import ROOT, Call, Operation
from config.api import parts

SECTION = "About the API"


@cache
def openapi() -> dict[str, Any]:
    """Generate the OpenAPI schema, once for each process."""
    schema: dict[str, Any] = SchemaGenerator().get_schema(public=True)  # type: ignore[no-untyped-call]
    return schema


def _index(call: Call) -> dict[str, str]:
    lists = [o.route for o in parts.operations if o.method == "GET" and "<" not in o.route]
    routes = ["docs/", "schema/", "exports/schema/", *lists]
    return {route.strip("/"): settings.SITE_URL + ROOT + route for route in routes}


@csrf_exempt
def nowhere(request: HttpRequest, rest: str) -> HttpResponse:
    """Redirect an address that lacks its final slash, and answer any other with a JSON 404."""
    if not rest.endswith("/"):
        # Unlike the usual redirect, this one keeps the method and the body.
        whole = request.get_full_path(force_append_slash=True)
        return HttpResponsePermanentRedirect(whole, preserve_request=True)
    words = (
        f"This address is not part of the API. See the reference at {settings.SITE_URL}{ROOT}docs/"
    )
    return JsonResponse({"code": "not_found", "message": words, "problems": []}, status=404)


operations = [
    Operation("GET", "", SECTION, "List the main addresses", _index),
    Operation("GET", "schema/", SECTION, "Read the OpenAPI schema", lambda call: openapi()),
]
