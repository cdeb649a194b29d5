"""The URL converters that the site adds to Django's."""

from django.urls import register_converter
from django.urls.converters import StringConverter

from accounts.commissions import RESERVED, SLUG


class CommissionSlug(StringConverter):
    regex = SLUG

    def to_python(self, value: str) -> str:
        if value in RESERVED:
            raise ValueError(value)
        return value


class DocketNumber(StringConverter):
    regex = r"[A-Za-z0-9][A-Za-z0-9._-]*"


class Anything(StringConverter):
    regex = r"[\s\S]+"  # Django's `path` stops at a line break.


register_converter(Anything, "anything")
register_converter(CommissionSlug, "commission")
register_converter(DocketNumber, "docket")
