"""Joins each package's part of the API, under /api/v1/."""

import json
from dataclasses import replace
from pathlib import Path

from django.urls import path

from accounts.access import declared, public
from common.api.operations import url_patterns
from config.api import about, exports, parts, reference

# Generated clients name their functions by `operationId`, so a released one outlives its summary.
RELEASED_IDS = json.loads(Path(__file__).with_name("released_ids.json").read_text())
_operations = [
    replace(each, released_as=RELEASED_IDS.get(f"{each.method} {each.route}", ""))
    for each in (*about.operations, *parts.operations, *exports.operations)
]

# The pages' access check lets everyone through. The token, the queryset and the act decide.
urlpatterns = declared(
    public,
    [
        path("docs/", reference.reference, name="api-reference"),
        path("docs/export/", exports.export_page, name="api-export"),
        path("docs/<slug:section>/", reference.reference, name="api-section"),
        *url_patterns(_operations),
        path("<anything:rest>", about.nowhere),
    ],
)
