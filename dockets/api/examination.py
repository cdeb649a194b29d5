"""The API shapes of the results of examining a file."""

from collections.abc import Callable
from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework.fields import Field

from accounts.models import Commission
from common.api.shapes import Flag, OneOf, Shape, Text, Texts
from common.documents.concerns import ConcernKind
from dockets.examination.reports import reports_on


class FileWarningShape(Shape):
    """Content in a public file that the filer may not intend to publish."""

    kind = OneOf([kind.value for kind in ConcernKind])
    message = Text()
    places = Texts(help_text="The pages or sheets on which it was found.")


class FileReportShape(Shape):
    """The results of examining one public file."""

    filename = Text(source="name")
    warnings = FileWarningShape(source="cautions", many=True)
    declaration = Text(
        source="declaration.reason",
        allow_null=True,
        help_text="The filer's reason why the covered text is not confidential.",
    )
    held = Flag(help_text="True if it was entered under seal for the clerk's review.")


@extend_schema_field(FileWarningShape(many=True))
class Warnings(Field):
    """The warnings about a draft's file, which is the row being written."""

    def __init__(self, commission_of: Callable[[Any], Commission]) -> None:
        super().__init__(source="*", help_text="Warnings about the file. A sealed file has none.")
        self.commission_of = commission_of

    def to_representation(self, value: Any) -> Any:
        reports = reports_on([value], self.commission_of(value))
        return FileWarningShape(reports[0].cautions if reports else [], many=True).data
