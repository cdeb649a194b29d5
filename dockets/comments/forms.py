"""The forms for searching comments and for deciding several together."""

from typing import Any

from django import forms

from common.web.forms import LineField, ProseField
from dockets.comments.published import ORIGINAL


class CommentSearchForm(forms.Form):
    q = LineField(label="Search the comments", max_length=300, required=False)
    letter = forms.RegexField(
        rf"^(?:{ORIGINAL}|[0-9]{{1,9}})$",
        label=f"A form letter's number, or “{ORIGINAL}”",
        required=False,
        widget=forms.HiddenInput,
    )


class ReceiptsField(forms.Field):
    """A field whose value is a list of receipt numbers."""

    widget = forms.MultipleHiddenInput
    default_error_messages = {"required": "Check at least one comment."}

    def to_python(self, value: Any) -> list[int]:
        return [forms.IntegerField(min_value=1, max_value=2**31 - 1).clean(n) for n in value or ()]


class ChoiceForm(forms.Form):
    receipts = ReceiptsField(label="Comments", help_text="Their receipt numbers.")


class RejectionForm(ChoiceForm):
    reason = ProseField(
        label="Reason for rejecting them",
        rows=2,
        max_length=2_000,
        help_text="This is e-mailed to each commenter.",
    )
