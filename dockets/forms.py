"""The clerk's forms."""

from typing import Any

from django import forms

from accounts.models import Commission
from common.web.forms import DayField, LineField, ProseField, YesNoField
from common.web.uploads import TableField, TableForm
from dockets.examination.forms import ExaminesFiles
from dockets.filters import DocketFilterForm as DocketFilterForm
from dockets.intake import DocumentField
from dockets.models import Contact, Docket, Entry
from dockets.motions import RULING_KINDS
from dockets.search.terms import docket_terms
from ratemaking.days import Period


class ReasonForm(forms.Form):
    reason = ProseField(rows=3, max_length=2000)


class SealForm(ReasonForm, ExaminesFiles):
    published, publishes_at_once = ("redacted",), True

    redacted = DocumentField(label="Public, redacted version", required=False)


class CorrectionForm(ReasonForm):
    title = LineField(label="Description", max_length=500)
    field_order = ["title", "reason"]


class ContactForm(forms.ModelForm):
    class Meta:
        model = Contact
        fields = ["name", "organization", "method", "email", "address"]
        widgets = {"method": forms.RadioSelect, "address": forms.Textarea({"rows": 3})}


class RepresentativeForm(forms.Form):
    email = forms.EmailField(
        label="E-mail address", help_text="The address of the person's account on this site."
    )


class ServiceTableForm(TableForm):
    file = TableField(label="Service list")


class PostingForm(forms.Form):
    address = ProseField(label="Postal address", rows=3, max_length=500)
    posted_on = DayField(label="Date mailed")


class ExtensionForm(ReasonForm):
    due = DayField(label="New deadline")
    consent = forms.BooleanField(
        label="The parties have agreed to the new date",
        error_messages={
            "required": "Without an order, a deadline can be extended only by consent."
        },
    )
    field_order = ["due", "reason", "consent"]


class DeadlineForm(forms.Form):
    title = LineField(label="What is due")
    due = DayField(
        label="Due date",
        required=False,
        help_text="Leave this blank to calculate the date from a number of days.",
    )
    days = forms.IntegerField(label="Number of days", min_value=0, max_value=3650, required=False)
    start = DayField(label="Counted from", required=False)
    business = forms.BooleanField(label="Count business days only", required=False)
    moves = forms.BooleanField(
        label="If the last day is not a business day, use the next business day",
        required=False,
        initial=True,
    )

    def period(self) -> Period:
        return Period(*(self.cleaned_data[name] for name in ("days", "business", "moves")))

    def arguments(self) -> dict[str, Any]:
        given = {name: self.cleaned_data[name] for name in ("title", "start", "due")}
        return given | {"period": None if self.cleaned_data["days"] is None else self.period()}


class NumberingForm(forms.Form):
    case_type = forms.ChoiceField(
        label="Sequence",
        required=False,
        help_text="Case types with the same format share a sequence.",
    )
    year = forms.IntegerField(min_value=1900, max_value=2200)
    serial = forms.IntegerField(label="Next serial number", min_value=1, max_value=999_999_999)

    def __init__(self, *args: Any, commission: Commission | None = None, **options: Any) -> None:
        super().__init__(*args, **options)
        types = commission.profile.case_types if commission else ()
        own = [(each.key, f"{each.name} ({each.number})") for each in types if each.number]
        self.fields["case_type"].choices = [("", "General"), *own]  # type: ignore[attr-defined]
        if not own:
            del self.fields["case_type"]


class PartyForm(forms.Form):
    name = LineField(label="Name of the party")


class RulingForm(forms.Form):
    granted = YesNoField(label="Ruling", yes="Granted", no="Denied")
    ruling = ProseField(label="Basis", rows=3, max_length=2000, help_text="The basis is public.")


class DocketForm(forms.Form):
    def __init__(self, *args: Any, docket: Docket, **options: Any) -> None:
        super().__init__(*args, **options)
        self.docket = docket


class RelationForm(DocketForm):
    other = LineField(label="Number of the other docket", max_length=40)

    def clean_other(self) -> Docket:
        return docket_numbered(self.docket.commission, self.cleaned_data["other"])


def docket_numbered(commission: Commission, number: str) -> Docket:
    """Find a docket by any usual spelling of its number, or raise a `ValidationError`."""
    dockets = commission.dockets
    if found := dockets.filter(number__iexact=number).first():
        return found
    terms, numbers = set(docket_terms(number)), dockets.values_list("number", flat=True)
    if len(alike := [each for each in numbers if terms & set(docket_terms(each))]) == 1:
        return dockets.get(number=alike[0])
    raise forms.ValidationError(f"There is no docket {number}.")


class AdmissionForm(DocketForm):
    email = forms.EmailField(label="E-mail address of the person's account")
    order = forms.ModelChoiceField(Entry.objects.none(), label="Protective order", empty_label=None)

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        orders = self.docket.entries.filter(kind__in=RULING_KINDS, struck=False)
        self.fields["order"].queryset = orders  # type: ignore[attr-defined]
