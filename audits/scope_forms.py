"""Forms for additional procedures, for the scope and the opinion, and for excluding a line."""

from collections.abc import Sequence
from datetime import date
from typing import Any

from django import forms

from audits.coverage_tables import UntestedAmount
from audits.models import HandWork
from common.months import month_name
from common.web.forms import DayField, ProseField, VersionedForm
from dockets.intake import DocumentsField
from ratemaking.aca.results import DroppedLine
from ratemaking.notation import shown


class HandWorkForm(forms.Form):
    kind = forms.ChoiceField(
        label="Type of procedure", choices=HandWork.Kind.choices, widget=forms.RadioSelect
    )
    description = ProseField(
        label="Procedure performed and results",
        max_length=5000,
        help_text="This text appears in the report, so do not identify a customer or a sealed "
        "document.",
    )
    done_on = DayField(label="Date completed")
    supports = forms.MultipleChoiceField(
        label="Untested amounts that this procedure supports, if any",
        required=False,
        widget=forms.CheckboxSelectMultiple,
    )
    first_month = forms.TypedChoiceField(
        label="First month supported", coerce=date.fromisoformat, required=False, empty_value=None
    )
    last_month = forms.TypedChoiceField(
        label="Last month supported", coerce=date.fromisoformat, required=False, empty_value=None
    )
    evidence = ProseField(
        rows=3,
        max_length=5000,
        required=False,
        help_text="Describe the evidence and where it is kept, or attach it below. Only the audit "
        "staff can see it.",
    )
    attachments = DocumentsField(label="Evidence files", required=False)

    def __init__(
        self, *args: Any, untested: Sequence[UntestedAmount], months: Sequence[date], **options: Any
    ) -> None:
        super().__init__(*args, **options)
        self._untested = {each.choice: each for each in untested}
        self.fields["supports"].choices = [  # type: ignore[attr-defined]
            (choice, f"{each.name}, {each.when}: {shown(each.amount)}")
            for choice, each in self._untested.items()
        ]
        self.fields["supports"].error_messages["invalid_choice"] = (
            "An amount has changed since you opened the page. Select the amounts again."
        )
        for name, blank in (
            ("first_month", "The first month of the period"),
            ("last_month", "The last month of the period"),
        ):
            choices = [("", blank), *((each.isoformat(), month_name(each)) for each in months)]
            self.fields[name].choices = choices  # type: ignore[attr-defined]
        if not untested:
            for name in ("supports", "first_month", "last_month"):
                self.fields[name].widget = self.fields[name].hidden_widget()

    def clean(self) -> None:
        data = self.cleaned_data
        first, last = data.pop("first_month", None), data.pop("last_month", None)
        supported = []
        for chosen in (self._untested[each] for each in data.get("supports", ())):
            own = [
                m for m in chosen.by_month if (first or date.min) <= m.month <= (last or date.max)
            ]
            if not own:
                self.add_error("supports", f"“{chosen.name}” has no amount in those months.")
            supported += own
        data["supports"], data["files"] = supported, data.pop("attachments", [])


class OpinionForm(VersionedForm):
    scope = ProseField(
        label="Introduction to the scope section",
        required=False,
        max_length=10_000,
        help_text="In the report, this text is followed by the tests, the additional procedures "
        "and the untested amounts.",
    )
    opinion = ProseField(
        required=False,
        max_length=10_000,
        help_text="In the report, the opinion follows the number of findings and any scope "
        "limitation.",
    )


class DropForm(forms.Form):
    line = forms.ChoiceField(label="Line to exclude", widget=forms.RadioSelect)
    reason = ProseField(rows=4, max_length=5000, help_text="The reason appears in the report.")

    def __init__(self, *args: Any, lines: dict[DroppedLine, str], **options: Any) -> None:
        super().__init__(*args, **options)
        self._lines = {name: line for line, name in lines.items()}
        self.fields["line"].choices = [(name, name) for name in self._lines]  # type: ignore[attr-defined]

    def clean_line(self) -> DroppedLine:
        return self._lines[self.cleaned_data["line"]]
