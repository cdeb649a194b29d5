"""The forms for editing a draft order and the boilerplate that all orders share."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from django import forms

from accounts.profile.decisions import Boilerplate
from common.pdf.rendering import PDF
from common.web.forms import LineField, ProseField, VersionedForm
from dockets.examination.forms import ExaminesFiles
from dockets.intake import MAX_MEGABYTES, DocumentField, Received
from orders.models import Draft
from orders.words import Owner, Paragraph, Words

_SPARE_PARAGRAPHS = 2
_MOST_PARAGRAPHS = 100


def vouching_field() -> forms.BooleanField:
    """Return the checkbox by which a drafter confirms figures that match no computed figure."""
    return forms.BooleanField(
        label="The typed figures are correct",
        required=False,
        help_text=(
            "The panel will be told that they were typed by hand and do not match any computed "
            "figure."
        ),
    )


class DraftForm(VersionedForm):
    """The draft's text and ordering paragraphs, as of the version that the editor opened."""

    began_from = forms.IntegerField(widget=forms.HiddenInput)
    title = LineField(max_length=300)
    body = ProseField(label="Text", rows=22, max_length=200_000, required=False)

    def __init__(self, *args: Any, draft: Draft, **options: Any) -> None:
        words, version = draft.words, draft.version
        super().__init__(*args, **options)
        self.initial = {"title": words.title, "body": words.body}
        self.initial |= {"version": version, "began_from": version}
        spare = min(_SPARE_PARAGRAPHS, _MOST_PARAGRAPHS - len(words.paragraphs))
        self.paragraphs = [*words.paragraphs, *[Paragraph("")] * spare]
        for number, paragraph in enumerate(self.paragraphs, start=1):
            self._add_row(number, paragraph)
        self.fields["vouched"] = vouching_field()

    def rows(self) -> Iterator[dict[str, Any]]:
        for n, paragraph in enumerate(self.paragraphs, start=1):
            yield {part: self[f"{part}_{n}"] for part in ("text", "owner", "days")} | {
                "paragraph": paragraph
            }

    @property
    def words(self) -> Words:
        data = self.cleaned_data
        paragraphs = (
            replace(each, text=data[f"text_{n}"], owner=data[f"owner_{n}"], days=data[f"days_{n}"])
            for n, each in enumerate(self.paragraphs, start=1)
            if data[f"text_{n}"]
        )
        return Words(data["title"], data["body"], tuple(paragraphs))

    def _add_row(self, number: int, paragraph: Paragraph) -> None:
        self.fields[f"text_{number}"] = ProseField(
            label=f"Paragraph {number}",
            rows=3,
            max_length=10_000,
            required=paragraph.essential,
            initial=paragraph.text,
            error_messages={"required": "This paragraph is required and cannot be deleted."},
        )
        self.fields[f"owner_{number}"] = forms.ChoiceField(
            label=f"Responsible for paragraph {number}",
            choices=[("", "No one (no action is required)"), *Owner.choices],
            required=False,
            initial=paragraph.owner,
            disabled=paragraph.essential,
        )
        self.fields[f"days_{number}"] = forms.IntegerField(
            label=f"Days allowed for paragraph {number}",
            min_value=1,
            max_value=3660,
            required=False,
            initial=paragraph.days,
        )


class AttachmentForm(ExaminesFiles):
    published = ("file",)

    title = LineField(help_text="It appears on the slip page.")
    file = DocumentField(label="File", help_text=f"A PDF, up to {MAX_MEGABYTES} MB.")

    def clean_file(self) -> Received:
        received: Received = self.cleaned_data["file"]
        if received.media_type != PDF:
            raise forms.ValidationError(
                f"{received.name} is not a PDF. Convert it to PDF and upload it again."
            )
        return received


class StationeryForm(VersionedForm):
    layout = forms.ChoiceField(
        label="First page",
        choices=[
            ("caption", "A caption, with the text below it"),
            ("cover", "A cover that names the panel, then a table of contents"),
        ],
        widget=forms.RadioSelect,
    )
    letterhead = ProseField(
        rows=3,
        max_length=400,
        required=False,
        help_text="Appears at the top of orders, customer notices, agendas and minutes.",
    )
    opening = ProseField(
        rows=3, max_length=2000, required=False, help_text="The first paragraph under a caption."
    )
    rights = ProseField(
        label="Rights of review and appeal",
        rows=4,
        max_length=5000,
        required=False,
        help_text="Appears before the ordering paragraphs.",
    )
    certification = ProseField(
        rows=2, max_length=1000, required=False, help_text="Appears above the clerk's signature."
    )
    service = ProseField(label="Statement of service", rows=3, max_length=2000)
    notice = ProseField(
        label="Closing of a customer notice", rows=3, max_length=2000, required=False
    )

    @property
    def text(self) -> Boilerplate:
        return Boilerplate(
            **{name: self.cleaned_data[name] for name in Boilerplate.__struct_fields__}
        )
