"""The base form that examines files to be published and accepts a declaration about them."""

from dataclasses import replace
from typing import Any

from django import forms

from common.web.forms import ProseField
from dockets.examination.reports import Report, examination_of
from dockets.intake import Received


class ExaminesFiles(forms.Form):
    """A form that refuses a failed redaction, shows an image of it and offers a declaration.

    The declaration is attached to each `Received` file, and is not among the cleaned data.
    """

    template_name = "dockets/examination/form.html"
    # The fields whose files are to be published.
    published: tuple[str, ...] = ()
    # True if the form has no draft. Its page then pauses once to show a warning; the API does not.
    publishes_at_once = False

    declaration = ProseField(
        label="Declaration that the covered text is not confidential",
        help_text="If a file was refused but its covered text may be published, explain why and "
        "upload the file again. The clerk sees your declaration.",
        rows=3,
        max_length=2000,
        required=False,
    )

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.reports: list[Report] = []

    @property
    def offers_declaration(self) -> bool:
        return bool(self.data.get("declaration")) or any(each.is_refused for each in self.reports)

    def is_public(self) -> bool:
        return True

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        declaration = data.pop("declaration", "")
        for field in self.published if self.is_public() else ():
            files: Received | list[Received] | None = data.get(field)
            if isinstance(files, list):
                data[field] = [replace(each, declaration=declaration) for each in files]
            elif files:
                data[field] = replace(files, declaration=declaration)
            for file in files if isinstance(files, list) else filter(None, [files]):
                self._examine(field, file, is_declared=bool(declaration))
        return data

    def _examine(self, field: str, file: Received, *, is_declared: bool) -> None:
        examination = examination_of(file.sha256, file.read)
        report = Report(file.name, examination, is_redacted=field == "redacted")
        if report.is_refused and not is_declared:
            self.add_error(field, report.refusal)
        elif self.data.get("warn_first") and not report.is_routine:
            self.add_error(
                field,
                f"Nothing has been filed yet. Read the warning about {file.name}. Then choose a "
                "corrected file, or choose the same file again to publish it as it is.",
            )
        if report.cautions:
            self.reports.append(report)
