"""A commission's whole public record as one download."""

import json
import re
from collections.abc import Iterator
from typing import Any

from django import forms
from django.conf import settings
from django.http import HttpRequest, HttpResponse, StreamingHttpResponse
from django.shortcuts import render
from django.utils import timezone

from accounts.api.shapes import COMMISSION
from accounts.models import Commission
from accounts.roles import Viewer
from common.api.export import export
from common.api.operations import Operation
from config.api.about import openapi
from config.api.parts import tables
from dockets.api.reading import public_files

SECTION = "Bulk export"
_SHARED = "#/components/schemas/"


class ExportForm(forms.Form):
    with_files = forms.BooleanField(label="Include each public document", required=False)


def export_record(commission: Commission, *, files: bool = False) -> Iterator[bytes]:
    """Stream a commission's public record as a ZIP. It is the same for every viewer."""
    about = {
        "commission": commission.slug,
        "site": settings.SITE_URL,
        "started_at": timezone.now().strftime("%Y-%m-%dT%H:%M:%SZ"),
    }
    held = public_files(commission) if files else ()
    return export(commission, tables, export_schema(), about, held)


def export_schema() -> dict[str, Any]:
    """Build the export's JSON Schema from the API shapes that its tables use."""
    shapes, needed = openapi()["components"]["schemas"], [table.shape_name for table in tables]
    for name in needed:
        used = re.findall(rf"{_SHARED}(\w+)", json.dumps(shapes[name]))
        needed += [each for each in dict.fromkeys(used) if each not in needed]
    definitions = json.dumps({name: shapes[name] for name in needed})
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": "The public record",
        "description": "Each file is read as an array, with an item on each line.",
        "type": "object",
        "properties": {
            table.filename: {"type": "array", "items": {"$ref": f"#/$defs/{table.shape_name}"}}
            for table in tables
        },
        "$defs": json.loads(definitions.replace(_SHARED, "#/$defs/")),
    }


def export_page(request: HttpRequest) -> HttpResponse:
    context = {
        "commissions": Commission.objects.all(),
        "tables": [(table, (table.shape.__doc__ or "").partition("\n")[0]) for table in tables],
    }
    return render(request, "api/export.html", context)


def _download(commission: Commission, viewer: Viewer, with_files: bool) -> StreamingHttpResponse:
    name = f"{commission.slug}-record-{commission.today()}.zip"
    return StreamingHttpResponse(
        export_record(commission, files=with_files),
        content_type="application/zip",
        headers={"Content-Disposition": f'attachment; filename="{name}"'},
    )


operations = [
    COMMISSION.download(
        "export/",
        "Download the public record",
        _download,
        query=ExportForm,
        media_type="application/zip",
        section=SECTION,
        throttle="export",
        note="A ZIP of JSON Lines files, with their schema and a manifest.",
    ),
    Operation(
        "GET", "exports/schema/", SECTION, "Read the export's schema", lambda _: export_schema()
    ),
]
