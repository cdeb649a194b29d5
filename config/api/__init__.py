"""Joins each package's part of the API, under /api/v1/."""

from django.urls import path

from accounts.access import declared, public
from common.api.operations import url_patterns
from config.api import about, exports, parts, reference

# The pages' access check lets everyone through. The token, the queryset and the act decide.
urlpatterns = declared(
    public,
    [
        path("docs/", reference.reference, name="api-reference"),
        path("docs/export/", exports.export_page, name="api-export"),
        path("docs/<slug:section>/", reference.reference, name="api-section"),
        *url_patterns([*about.operations, *parts.operations, *exports.operations]),
        path("<anything:rest>", about.nowhere),
    ],
)
