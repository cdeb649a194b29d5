"""Forms for a case type with its standard schedule, and a filing type with its deadlines."""

from collections.abc import Sequence
from typing import Any

from django import forms
from django.http import HttpRequest

from accounts.profile import Profile
from accounts.profile.cases import MOST_DAYS, MOST_STEPS, CaseType, number_fault
from accounts.profile.filings import DECISIONS, FilingType
from common.web.forms import LineField

OPENERS = {
    "anyone": "Anyone",
    "utility": "A utility",
    "commission": "The commission",
    "site": "A utility, from its own page",
}
FILERS = {
    "anyone": "Anyone",
    "parties": "The parties to the case, and staff",
    "commission": "The commission",
    "site": "A utility, from its own page",
}
STEP_KINDS = {
    "deadline": "Deadline",
    "comments": "Close of public comment",
    "prehearing": "Prehearing conference",
    "hearing": "Evidentiary hearing",
    "public_hearing": "Public comment hearing",
}
_DUE_FROM = {"anyone": "Anyone", "applicant": "The initiating party", "others": "Other parties"}


def _but_the_site(choices: dict[str, str]) -> dict[str, str]:
    return {key: words for key, words in choices.items() if key != "site"}


def _filing_choices(profile: Profile) -> list[tuple[str, str]]:
    types = (each for each in profile.filing_types if each.filed_by != "site")
    return sorted(((each.key, each.name) for each in types), key=lambda pair: pair[1])


class CaseTypeForm(forms.Form):
    name = LineField(max_length=60)
    opened_by = forms.ChoiceField(
        label="Who may open it",
        choices=_but_the_site(OPENERS),
        widget=forms.RadioSelect,
        initial="anyone",
        help_text="The clerk can always open one from a paper filing.",
    )
    opens_with = forms.ChoiceField(label="Type of its first filing", initial="application")
    respondent = forms.BooleanField(
        label="It is brought against a utility, which becomes the respondent", required=False
    )
    number = LineField(label="Number format", max_length=30, required=False)
    offered = forms.BooleanField(label="Offer it on the filing form", required=False, initial=True)

    def __init__(
        self, *args: Any, profile: Profile, current: CaseType | None, **options: Any
    ) -> None:
        super().__init__(*args, **options)
        if current:
            self.initial = {name: getattr(current, name) for name in self.fields}
        fields: dict[str, Any] = self.fields
        fields["opens_with"].choices = _filing_choices(profile)
        fields["number"].help_text = (
            f"Leave it blank to use the general format, {profile.docket_number}. A format must "
            "include {serial} and may include {yy}, {year} and {industry}, as in "
            "R-{industry}-{year}-{serial}. Each format has its own sequence, which starts again "
            "each January if it includes the year."
        )
        self.fixed: dict[str, Any] = {}
        if current and current.opened_by == "site":
            for name in ("opened_by", "opens_with", "respondent", "offered"):
                self.fixed[name] = getattr(current, name)
                del fields[name]

    def clean_number(self) -> str:
        number: str = self.cleaned_data["number"]
        if number and (fault := number_fault(number)):
            raise forms.ValidationError(f"The format {fault}.")
        return number


class FilingTypeForm(forms.Form):
    name = LineField(max_length=60)
    filed_by = forms.ChoiceField(
        label="Who may file it",
        choices=_but_the_site(FILERS),
        widget=forms.RadioSelect,
        initial="anyone",
        help_text="The clerk can always enter one as a paper filing.",
    )
    awaits_ruling = forms.BooleanField(
        label="List it in the docket as awaiting a ruling, like a motion", required=False
    )
    joins_service_list = forms.BooleanField(
        label="Add the filer to the service list", required=False
    )
    offered = forms.BooleanField(label="Offer it on the filing form", required=False, initial=True)

    def __init__(self, *args: Any, current: FilingType | None, **options: Any) -> None:
        super().__init__(*args, **options)
        if current:
            self.initial = {name: getattr(current, name) for name in self.fields}
        self.fixed: dict[str, Any] = {}
        if current and (current.key in DECISIONS or current.filed_by == "site"):
            for name in ("filed_by", "awaits_ruling", "joins_service_list"):
                self.fixed[name] = getattr(current, name)
                del self.fields[name]


class Row(forms.Form):
    """One of several dated rows. A row whose title and days are both blank is left out."""

    title = LineField(label="Description", required=False)
    days = forms.IntegerField(min_value=0, max_value=MOST_DAYS, required=False)

    def clean(self) -> dict[str, Any]:
        title, days = self.cleaned_data.get("title"), self.cleaned_data.get("days")
        if title and days is None and "days" not in self.errors:
            self.add_error("days", "Enter the number of days.")
        if days is not None and title == "":
            self.add_error("title", "Enter a description, or clear the days to remove this row.")
        return self.cleaned_data


class StepRow(Row):
    kind = forms.ChoiceField(choices=STEP_KINDS, initial="deadline")
    met_by = forms.ChoiceField(label="Filing that is due", required=False)
    due_from = forms.ChoiceField(choices=_DUE_FROM, initial="anyone")

    def __init__(self, *args: Any, profile: Profile, **options: Any) -> None:
        super().__init__(*args, **options)
        fields: dict[str, Any] = self.fields
        fields["days"].label = "Days after opening"
        fields["met_by"].choices = [("", "None"), *_filing_choices(profile)]


class DeadlineRow(Row):
    citation = LineField(label="Authority", max_length=300, required=False)
    business = forms.BooleanField(label="Count only business days", required=False)
    moves = forms.BooleanField(
        label="If the last day is not a business day, use the next business day",
        required=False,
        initial=True,
    )

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.fields["days"].label = "Days after filing"


def rows_for(
    request: HttpRequest,
    kind: type[Row],
    saved: Sequence[dict[str, Any]],
    blank: int,
    **options: Any,
) -> list[Row]:
    """Give a row for each that is saved and some blank ones, or else those that were posted."""
    if request.method == "POST":
        posted = [n for n in range(MOST_STEPS) if f"row{n}-title" in request.POST]
        return [kind(request.POST, prefix=f"row{n}", **options) for n in posted]
    initials = [*saved, *[{}] * blank][:MOST_STEPS]
    return [kind(initial=each, prefix=f"row{n}", **options) for n, each in enumerate(initials)]


def filled(form: forms.Form, rows: Sequence[Row]) -> list[dict[str, Any]]:
    """Give the rows that are not blank. A row's errors are repeated at the top of `form`."""
    for number, row in enumerate(rows, start=1):
        for name, errors in row.errors.items():
            form.add_error(None, f"Row {number}, {row[name].label.lower()}: {errors[0]}")
    return [row.cleaned_data for row in rows if row.is_valid() and row.cleaned_data["title"]]
