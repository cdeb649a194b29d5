"""The search form, which is also how a saved search is read back."""

from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.choices import CallableChoiceIterator

from accounts.models import Commission, Utility
from common.web.forms import DayField, LineField
from dockets.models import Docket
from dockets.search.finding import KINDS, Search


class SearchForm(forms.Form):
    q = LineField(label="Docket number, company or words", max_length=300, required=False)
    commission = forms.ModelChoiceField(
        Commission.objects.all(), to_field_name="slug", required=False, empty_label="Any"
    )
    utility = forms.ModelChoiceField(Utility.objects.all(), required=False, empty_label="Any")
    kind = forms.ChoiceField(label="Type", choices={"": "Any", **KINDS}, required=False)
    status = forms.ChoiceField(
        label="Docket's status", choices=[("", "Any"), *Docket.Status.choices], required=False
    )
    since = DayField(label="From", required=False)
    until = DayField(label="To", required=False)
    newest_first = forms.BooleanField(label="Sort by date alone", required=False)

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        # Names alone: making a model of each utility would take as long as the search.
        self.fields["utility"].widget.choices = CallableChoiceIterator(
            lambda: [("", "Any"), *Utility.objects.values_list("pk", "name")]
        )

    def clean(self) -> dict[str, Any]:
        since, until = self.cleaned_data.get("since"), self.cleaned_data.get("until")
        if since and until and until < since:
            self.add_error("until", "Enter a day that is not before the first.")
        return self.cleaned_data

    def filters(self) -> list[forms.BoundField]:
        return [field for field in self if field.name != "q"]

    def search(self) -> Search:
        return Search(**self.cleaned_data)

    def query_string(self) -> str:
        """The search without its page, and without what was left blank."""
        chosen = QueryDict(mutable=True)
        chosen.update({name: self.data[name] for name in self.fields if self.data.get(name)})
        return chosen.urlencode()


def saved_search(query_string: str) -> Search | None:
    form = SearchForm(QueryDict(query_string))
    return form.search() if form.is_valid() else None
