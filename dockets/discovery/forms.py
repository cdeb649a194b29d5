"""The forms by which data requests are sent, answered and filed."""

from collections.abc import Sequence
from typing import Any

from django import forms

from common.refusals import Refused
from common.web.forms import DayField, ProseField
from dockets.discovery.numbering import split_set
from dockets.discovery.procedure import Response
from dockets.intake import DocumentsField
from dockets.participants import Participant


class _ChoosesParties(forms.Form):
    def offer(self, name: str, participants: Sequence[Participant]) -> None:
        """Ask which of them is meant, unless there is only one."""
        self.fields[name].choices = [(each.key, each.name) for each in participants]  # type: ignore[attr-defined]
        if len(participants) == 1:
            self.fields[name].required, self.fields[name].widget = False, forms.HiddenInput()


class AddressedForm(_ChoosesParties):
    acting_for = forms.ChoiceField(label="From", widget=forms.RadioSelect)
    to = forms.ChoiceField(widget=forms.RadioSelect)
    due = DayField(
        label="Response due date",
        required=False,
        help_text="Leave this blank to allow the usual time.",
    )

    def __init__(
        self,
        *args: Any,
        senders: Sequence[Participant],
        recipients: Sequence[Participant],
        **options: Any,
    ) -> None:
        super().__init__(*args, **options)
        self.recipients = [each for each in recipients if [each] != list(senders)]
        self.offer("acting_for", senders)
        self.offer("to", self.recipients)
        self.fields["due"] = self.fields.pop("due")

    def clean_to(self) -> str:
        only = self.recipients[0].key if len(self.recipients) == 1 else ""
        return self.cleaned_data["to"] or only


class RequestForm(AddressedForm):
    question = ProseField(label="Request", rows=8)

    def clean(self) -> dict[str, Any]:
        self.cleaned_data["questions"] = [self.cleaned_data.pop("question", "")]
        return self.cleaned_data


class SetForm(AddressedForm):
    questions = ProseField(
        rows=16,
        max_length=200_000,
        help_text="Begin each question on a new line with its number: 1., 2., 3. "
        "Letter or indent the parts of a question.",
    )

    def clean_questions(self) -> list[str]:
        try:
            return split_set(self.cleaned_data["questions"])
        except Refused as refusal:
            raise forms.ValidationError(str(refusal)) from None


class ResponseForm(forms.Form):
    text = ProseField(label="Answer", rows=8, required=False)
    attachments = DocumentsField(required=False)
    confidential = forms.BooleanField(
        label="This answer and its files are confidential",
        required=False,
        help_text="A confidential answer can be read only by your own party, staff, and persons "
        "authorized under a protective order.",
    )
    objection = ProseField(
        label="Grounds for objection",
        rows=3,
        required=False,
        help_text="You may object instead of answering, or answer subject to an objection. "
        "The grounds are never confidential.",
    )

    def response(self) -> Response:
        data = self.cleaned_data
        return Response(data["text"], data["objection"], data["confidential"], data["attachments"])


class MoreTimeForm(forms.Form):
    due = DayField(label="New due date")
    reason = ProseField(rows=3, max_length=2000)


class RecordForm(_ChoosesParties):
    acting_for = forms.ChoiceField(label="Filed by", widget=forms.RadioSelect)
    under_seal = forms.BooleanField(
        label="Include the confidential answers and their files, under seal", required=False
    )

    def __init__(self, *args: Any, filers: Sequence[Participant], **options: Any) -> None:
        super().__init__(*args, **options)
        self.offer("acting_for", filers)


class CompelForm(forms.Form):
    argument = ProseField(
        rows=10,
        help_text="Explain why the request should be answered, and how you have tried to resolve "
        "the dispute. The motion is public, so do not quote a confidential answer.",
    )


class TermsForm(forms.Form):
    days = forms.IntegerField(label="Days to respond", min_value=1, max_value=180)
    business_days = forms.BooleanField(label="Count business days only", required=False)
