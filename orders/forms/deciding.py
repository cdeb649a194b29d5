"""The forms for conferences, panels and votes."""

from typing import Any

from django import forms

from accounts.models import Commission, Role, User
from accounts.roles import holders
from common.web.forms import DayField, LineField, ProseField, SeveralField
from common.wording import listed, long_date
from orders.models import Vote
from orders.tally import Tally

_NEXT_CONFERENCES = 4


class ConferenceForm(forms.Form):
    held_on = DayField(label="Date")
    starts_at = forms.TimeField(
        label="Time", required=False, widget=forms.TimeInput({"type": "time"}, format="%H:%M")
    )
    place = LineField(required=False)


class PanelForm(forms.Form):
    commissioners = SeveralField(User.objects.none(), label="Panel")
    conference_on = DayField(label="Conference date")

    def __init__(self, *args: Any, commission: Commission, **options: Any) -> None:
        super().__init__(*args, **options)
        self.fields[("commissioners")].queryset = holders(commission, Role.COMMISSIONER)  # type: ignore[attr-defined]
        ahead = commission.conferences.filter(cancelled=False, held_on__gte=commission.today())
        days = [conference.held_on for conference in ahead[:_NEXT_CONFERENCES]]
        scheduled = f"Scheduled: {listed(map(long_date, days))}. " if days else ""
        day = self.fields["conference_on"]
        day.initial = days[0] if days else commission.today()
        day.help_text = (
            f"{scheduled}Voting opens on this date. If no conference is scheduled for it, one is "
            "added."
        )


class VoteForm(forms.Form):
    version = forms.IntegerField(widget=forms.HiddenInput, required=False)
    choice = forms.TypedChoiceField(
        label="Your vote",
        choices=[each for each in Vote.Choice.choices if each[0] != Vote.Choice.ABSENT],
        coerce=Vote.Choice,
        widget=forms.RadioSelect,
        error_messages={"required": "Choose how you vote."},
    )
    opinion = ProseField(
        required=False,
        help_text="An opinion is required with a dissent. It is issued with the order.",
    )


class OpinionForm(forms.Form):
    opinion = ProseField(rows=12, help_text="It is issued with the order, under your name.")


class RollCallForm(forms.Form):
    """One choice for each commissioner whose vote the clerk may record or correct."""

    version = forms.IntegerField(widget=forms.HiddenInput)
    taken_on = DayField(label="Date of the vote")

    def __init__(self, *args: Any, tally: Tally, **options: Any) -> None:
        super().__init__(*args, **options)
        self.seats = {}
        for seat, vote in tally.lines:
            if seat in tally.open_to_clerk:
                self.seats[f"seat_{seat.pk}"] = seat.pk
                self.fields[f"seat_{seat.pk}"] = forms.ChoiceField(
                    label=str(seat),
                    choices=Vote.Choice.choices,
                    initial=vote and vote.choice,
                    required=False,
                    widget=forms.RadioSelect,
                )

    def clean(self) -> None:
        if not self.choices:
            raise forms.ValidationError("Choose how at least one commissioner voted.")

    @property
    def choices(self) -> dict[int, Vote.Choice]:
        given = {pk: self.cleaned_data.get(name) for name, pk in self.seats.items()}
        return {pk: Vote.Choice(choice) for pk, choice in given.items() if choice}
