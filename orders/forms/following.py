"""The forms used after an order issues: compliance, verification of a copy and numbering."""

from typing import Any

from django import forms

from common.web.forms import ProseField, YesNoField
from dockets.examination.forms import ExaminesFiles
from dockets.intake import DocumentsField


class ComplianceForm(ExaminesFiles):
    published, publishes_at_once = ("papers",), True

    statement = ProseField(label="Statement of compliance", help_text="This will be public.")
    papers = DocumentsField(label="Supporting documents", required=False)


class RulingForm(forms.Form):
    complies = YesNoField(
        label="Does the filing comply with this paragraph?",
        yes="Yes, close the directive",
        no="No, return the filing",
    )
    note = ProseField(label="Basis for the determination", rows=3, help_text="This will be public.")

    def __init__(self, *args: Any, filed: bool = True, **options: Any) -> None:
        super().__init__(*args, **options)
        if not filed:  # There is nothing to send back, so staff can only close it.
            self.fields["complies"].widget = forms.HiddenInput()
            self.initial["complies"] = "yes"


class CheckForm(forms.Form):
    file = forms.FileField(
        label="Your copy",
        help_text="The file is compared with the issued orders and is not stored.",
        error_messages={"required": "Choose a file."},
    )


class NumberForm(forms.Form):
    noun = forms.ChoiceField(label="Series", widget=forms.RadioSelect)
    serial = forms.IntegerField(label="Next serial number", min_value=1, max_value=999_999)
