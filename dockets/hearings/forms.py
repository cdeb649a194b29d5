"""The forms for a case's hearing officer, hearings and exhibits."""

from collections.abc import Sequence
from typing import Any

from django import forms

from accounts.models import Role, User
from accounts.roles import holders
from common.web.forms import DayField, LineField, ProseField
from dockets.forms import DocketForm
from dockets.hearings.exhibits import RULINGS
from dockets.hearings.lines import Line, warnings_on
from dockets.hearings.models import Hearing
from dockets.models import Entry


def hour_field() -> forms.TimeField:
    widget = forms.TimeInput({"type": "time"}, format="%H:%M")
    return forms.TimeField(label="Time", widget=widget, help_text="Use the commission's time zone.")


def link_field() -> LineField:
    return LineField(
        label="Link",
        max_length=500,
        required=False,
        help_text="The public address for joining or watching online. It begins with https://.",
    )


class Warns(forms.Form):
    """A form that asks for confirmation of dates that are allowed but are probably errors."""

    keep = forms.BooleanField(
        label="Keep the dates as they are", required=False, widget=forms.HiddenInput
    )

    def warn(self, warnings: Sequence[str]) -> None:
        if not warnings:
            return
        self.fields["keep"].widget = forms.CheckboxInput()
        self.fields["keep"] = self.fields.pop("keep")  # It goes last, beside the button.
        if not self.cleaned_data.get("keep"):
            for warning in warnings:
                self.add_error(None, warning)
            self.add_error("keep", "Change the dates, or check this box to keep them.")


class OfficerForm(DocketForm):
    officer = forms.ModelChoiceField(
        User.objects.none(), label="Hearing officer", required=False, empty_label="No one"
    )

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        officers = holders(self.docket.commission, Role.HEARING_OFFICER)
        self.fields["officer"].queryset = officers  # type: ignore[attr-defined]


class SittingForm(forms.Form):
    on = DayField(label="Date")
    hour = hour_field()
    place = LineField(required=False, help_text="Enter a place, a link, or both.")
    link = link_field()


class HearingForm(SittingForm):
    kind = forms.ChoiceField(
        label="Type of hearing", choices=Hearing.Kind.choices, widget=forms.RadioSelect
    )
    field_order = ["kind"]


class ReschedulingForm(SittingForm):
    reason = ProseField(
        rows=3, max_length=2000, required=False, help_text="It appears in the notice."
    )


class _WarnsOfDay(Warns, DocketForm):
    def clean(self) -> dict[str, Any]:
        given = {**self.initial, **self.cleaned_data}
        on, commission = self.cleaned_data.get("on"), self.docket.commission
        # The act refuses a date that has passed.
        if on and given.get("kind") and commission.today() <= on != self.initial.get("on"):
            self.warn(warnings_on(commission, (), [Line(on, given["kind"])]))
        self.cleaned_data.pop("keep", None)
        return self.cleaned_data


class HearingPageForm(HearingForm, _WarnsOfDay):
    pass


class ReschedulingPageForm(ReschedulingForm, _WarnsOfDay):
    pass


class MarkingForm(forms.Form):
    number = LineField(
        label="Exhibit number",
        max_length=40,
        required=False,
        help_text="For example, 12 or Staff-3. Leave this blank to use the next number.",
    )
    sponsor = LineField(
        required=False,
        help_text="The party or witness offering the exhibit. Leave this blank for its filer.",
    )


class ExhibitForm(MarkingForm, DocketForm):
    entry = forms.ChoiceField(label="Entry or document offered")
    field_order = ["entry"]

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        entries = self.docket.entries.filter(struck=False).exclude(kind=Entry.Kind.COMMENT)
        self.papers: dict[str, tuple[Entry, int | None]] = {}
        choices = [("", "Choose one")]
        for entry in entries.prefetch_related("documents"):
            self.papers[str(entry.number)] = entry, None
            choices.append((str(entry.number), f"Entry {entry.number}: {entry.title}"))
            for each in entry.documents.all():
                key = f"{entry.number}.{each.number}"
                self.papers[key] = entry, each.number
                name = f"{each.title}{' (sealed)' * each.sealed}"
                choices.append((key, f"Entry {entry.number}, document {each.number}: {name}"))
        self.fields["entry"].choices = choices  # type: ignore[attr-defined]

    def clean(self) -> dict[str, Any]:
        entry, document = self.papers.get(self.cleaned_data.get("entry", ""), (None, None))
        return self.cleaned_data | {"entry": entry, "document": document}


class ExhibitRulingForm(forms.Form):
    state = forms.ChoiceField(label="Ruling", choices=[(e.value, e.label) for e in RULINGS])
