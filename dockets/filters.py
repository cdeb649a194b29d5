"""Forms that narrow a docket's entries, and the lists of dockets and of utilities."""

from collections.abc import Sequence
from typing import Any

from django import forms
from django.db.models import QuerySet

from accounts.models import Commission, Industry, Utility
from common.web.forms import DayField
from dockets.models import Docket, Entry

_ANY = ("", "Any")


class EntryFilterForm(forms.Form):
    """Offers the types and the filers that the docket has. Its template writes the fields."""

    kind = forms.ChoiceField(
        label="Type",
        required=False,
        error_messages={"invalid_choice": "This docket has no entry of that type."},
    )
    filed_by = forms.ChoiceField(
        label="Filed by",
        required=False,
        error_messages={"invalid_choice": "This docket has no entry by that party."},
    )
    filed_from = DayField(label="From", required=False)
    filed_to = DayField(label="To", required=False)

    def __init__(self, *args: Any, docket: Docket, outline: Sequence[Entry]) -> None:
        super().__init__(*args)
        name = docket.commission.profile.filing_name
        self.kinds = sorted({(e.kind, name(e.kind)) for e in outline}, key=lambda pair: pair[1])
        self.filers = sorted({each.filed_by for each in outline}, key=str.casefold)
        fields: dict[str, Any] = self.fields
        fields["kind"].choices = self.kinds
        fields["filed_by"].choices = [(each, each) for each in self.filers]
        self.is_used = any(self.data.get(each) for each in fields)

    def clean(self) -> dict[str, Any]:
        first, last = self.cleaned_data.get("filed_from"), self.cleaned_data.get("filed_to")
        if first and last and last < first:
            self.add_error("filed_to", "The end date cannot be before the start date.")
        return self.cleaned_data

    def narrowed(self, entries: QuerySet[Entry]) -> QuerySet[Entry]:
        if not self.is_used:
            return entries
        if not self.is_valid():
            return entries.none()
        lookups = {"filed_from": "filed_on__gte", "filed_to": "filed_on__lte"}
        asked = {lookups.get(name, name): value for name, value in self.cleaned_data.items()}
        return entries.filter(**{name: value for name, value in asked.items() if value})


class IndustryFilterForm(forms.Form):
    industry = forms.ChoiceField(choices=[_ANY, *Industry.choices], required=False)

    def __init__(self, *args: Any, commission: Commission | None = None, **options: Any) -> None:
        super().__init__(*args, **options)
        regulated = commission.profile.industries if commission else tuple(Industry)
        self.fields["industry"].widget.choices = [_ANY, *((i.value, i.label) for i in regulated)]
        self.has_choice = len(regulated) > 1

    def narrowed(self, rows: Any) -> Any:
        """Narrow some dockets or utilities. A filter that is not understood matches none."""
        if not self.is_valid():
            return rows.none()
        asked = {name: value for name, value in self.cleaned_data.items() if value}
        if industry := asked.pop("industry", ""):
            rows = rows.of_industry(industry)
        return rows.filter(**asked)


class DocketFilterForm(IndustryFilterForm):
    case_type = forms.ChoiceField(label="Type of case", required=False)
    status = forms.ChoiceField(choices=[_ANY, *Docket.Status.choices], required=False)
    utility = forms.ModelChoiceField(
        Utility.objects.none(), to_field_name="slug", required=False, empty_label="Any"
    )

    def __init__(
        self, *args: Any, utilities: Any, commission: Commission | None = None, **options: Any
    ) -> None:
        super().__init__(*args, commission=commission, **options)
        fields: dict[str, Any] = self.fields
        types = commission.profile.case_types if commission else ()
        fields["case_type"].choices = [_ANY, *((each.key, each.name) for each in types)]
        fields["utility"].queryset = utilities
        if not (self.has_choice or self.data.get("industry")):
            del fields["industry"]
