"""The form for proposing a ruling on each question that an order must decide."""

from typing import Any

from django import forms

from common.web.forms import ProseField, VersionedForm
from orders.forms.drafting import vouching_field
from orders.kinds.base import Kind
from orders.questions import Disposition, Ruling

LONGEST_REASON = 10_000


class _ReasonField(ProseField):
    """The reason for a ruling. It is required with a ruling, so it is not labeled as optional."""

    def validate(self, value: str) -> None:
        """Accept a blank. The act refuses a ruling that has no reason."""


class RulingsForm(VersionedForm):
    """A ruling and a reason for each question. A question left blank can be decided later."""

    def __init__(self, *args: Any, draft: Kind[Any], **options: Any) -> None:
        super().__init__(*args, **options)
        self.questions = [each for each in draft.questions if each.sentences]
        for question in self.questions:
            ruling, subject = draft.ruling_on(question), question.subject
            self.fields[f"ruling-{question.key}"] = forms.ChoiceField(
                label=f"Ruling on {subject}",
                help_text=question.detail,
                choices=[(each.value, each.label) for each in question.sentences],
                initial=ruling and ruling.disposition,
                required=False,
                widget=forms.RadioSelect,
            )
            self.fields[f"reason-{question.key}"] = _ReasonField(
                label="Reason, as the order will state it",
                initial=ruling and ruling.reason,
                rows=3,
                max_length=LONGEST_REASON,
            )
        self.fields["vouched"] = vouching_field()
        if not self.is_bound:  # There is nothing to vouch for until a figure has been questioned.
            self.fields["vouched"].widget = forms.HiddenInput()

    def clean(self) -> None:
        for key in (question.key for question in self.questions):
            choice = f"ruling-{key}"
            if self.cleaned_data.get(f"reason-{key}") and self.cleaned_data.get(choice) == "":
                self.add_error(choice, "Choose the ruling that this reason supports.")

    @property
    def rulings(self) -> list[Ruling]:
        return [
            Ruling(key, Disposition(choice), self.cleaned_data[f"reason-{key}"])
            for key in (question.key for question in self.questions)
            if (choice := self.cleaned_data[f"ruling-{key}"])
        ]
