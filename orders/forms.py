"""The clerk's and the commissioners' forms."""

from typing import Any

from django import forms

from accounts.models import Commission, Role, User
from accounts.roles import holders
from common.web.forms import DayField, ProseField
from orders.models import Vote


class PanelForm(forms.Form):
    commissioners = forms.ModelMultipleChoiceField(
        User.objects.none(), label="Panel", widget=forms.CheckboxSelectMultiple
    )
    conference_on = DayField(label="Day of the conference", help_text="Voting opens on this day.")

    def __init__(self, *args: Any, commission: Commission, **options: Any) -> None:
        super().__init__(*args, **options)
        self.fields["commissioners"].queryset = holders(commission, Role.COMMISSIONER)  # type: ignore[attr-defined]


class VoteForm(forms.Form):
    choice = forms.TypedChoiceField(
        label="Your vote on adopting the report",
        choices=Vote.Choice.choices,
        coerce=Vote.Choice,
        widget=forms.RadioSelect,
        error_messages={"required": "Choose how you vote."},
    )
    opinion = ProseField(
        required=False, help_text="Needed for a dissent. It issues with the order."
    )
