"""The definitions of rate methods, which anyone may read."""

from typing import Any

import msgspec
from rest_framework.fields import SerializerMethodField

from accounts.api.shapes import COMMISSION
from accounts.models import Commission
from accounts.roles import Viewer
from common.api import filters
from common.api.shapes import Day, Instant, Shape, Text, Whole, page_link
from filings.rates.api.declarations import schema_of
from filings.rates.api.shapes import METHOD_VERSION, SECTION
from filings.rates.defined.models import MethodVersion
from ratemaking.methods.library import definition_text, definitions, methods
from ratemaking.methods.method import Method


@METHOD_VERSION.shown_as
class MethodVersionShape(Shape):
    """An approved version of a rate method that a commission's staff defined."""

    url = METHOD_VERSION.link()
    page = page_link()
    commission = Text(source="commission.slug")
    key = Text()
    number = Whole()
    title = Text()
    effective_on = Day(help_text="It governs rates that take effect on or after this date.")
    authority = Text()
    approved_by = Text(source="approved_by.name")
    approved_at = Instant()
    text = Text(help_text="The definition as it was approved, in TOML, with its examples.")
    definition = SerializerMethodField(help_text="The same, as JSON.")
    inputs = SerializerMethodField(help_text="The JSON Schema of its inputs.")

    def get_definition(self, version: MethodVersion) -> dict[str, Any]:
        return dict(msgspec.to_builtins(version.definition))

    def get_inputs(self, version: MethodVersion) -> dict[str, Any]:
        return schema_of(version.method.inputs)


class LibraryMethodShape(Shape):
    """A rate method that comes with the site."""

    key = Text(source="name")
    title = Text()
    summary = Text(source="rule")
    text = SerializerMethodField(help_text="Its definition in TOML. Null for a built-in.")
    inputs = SerializerMethodField(help_text="The JSON Schema of its inputs.")

    def get_text(self, method: Method) -> str | None:
        return definition_text(method.name) if method.name in definitions() else None

    def get_inputs(self, method: Method) -> dict[str, Any]:
        return schema_of(method.inputs)


def _library(commission: Commission, viewer: Viewer) -> list[Method]:
    return list(methods().values())


operations = [
    METHOD_VERSION.listing(
        "methods/",
        "List the approved versions of staff's rate methods",
        {"key": filters.text("key", "A method's key")},
        ("pk",),
        within=METHOD_VERSION.parent,
    ),
    METHOD_VERSION.read("Read a version of a rate method"),
    COMMISSION.view(
        "library-methods/",
        "List the library's rate methods",
        LibraryMethodShape,
        _library,
        many=True,
        section=SECTION,
    ),
]

tables = [METHOD_VERSION.table("method_versions")]
