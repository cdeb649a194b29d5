"""The search form, which also parses saved searches."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any, NamedTuple
from urllib.parse import urlencode

from django import forms
from django.http import QueryDict

from accounts.models import Commission, Utility
from common.web.forms import DayField, LineField
from dockets.models import Docket
from dockets.search.finding import ALL, BEST, KINDS, Search
from dockets.search.hits import kinds_of
from dockets.search.query import parse

_FILTERS = ("commission", "utility", "kind", "status", "since", "until")
_STATUSES = Docket.Status.choices


class Filter(NamedTuple):
    """A filter as the page shows it. One with no options is a date."""

    name: str
    label: str
    value: str
    errors: Sequence[object]
    options: Iterable[tuple[str, str]] | None


class _KindField(forms.ChoiceField):
    """A choice among the standard filing types and those that commissions have added."""

    def valid_value(self, value: str) -> bool:
        return value in KINDS or value in kinds_of(list(Commission.objects.all()))


class SearchForm(forms.Form):
    q = LineField(label="Docket number, company or words", max_length=1000, required=False)
    commission = forms.ModelChoiceField(
        Commission.objects.all(), to_field_name="slug", required=False, empty_label="Any"
    )
    utility = forms.ModelChoiceField(Utility.objects.all(), required=False)
    # Choices that come from a function are not copied for each form.
    kind = _KindField(label="Type", choices=lambda: {"": "Any", **KINDS}, required=False)
    status = forms.ChoiceField(
        label="Docket status", choices=lambda: [("", "Any"), *_STATUSES], required=False
    )
    since = DayField(label="From", required=False)
    until = DayField(label="To", required=False)
    docket = LineField(label="Only in the docket with this number", max_length=60, required=False)
    newest_first = forms.BooleanField(label="Newest first", required=False)
    match = forms.ChoiceField(
        label="Whether to require all the words (the default) or to rank the best matches",
        choices={ALL: "All the words", BEST: "The best matches"},
        required=False,
    )

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self._typed: dict[str, Any] = {name: self.data.get(name) for name in self.fields}

    def clean_docket(self) -> Docket | None:
        if not (number := self.cleaned_data["docket"]):
            return None
        dockets = dockets_numbered(number, self.cleaned_data.get("commission"))
        if len(dockets) == 1:
            return dockets[0]
        if dockets:
            raise forms.ValidationError(f"Several commissions have a docket {number}. Choose one.")
        raise forms.ValidationError(f"There is no docket {number}.")

    def clean(self) -> dict[str, Any]:
        since, until = self.cleaned_data.get("since"), self.cleaned_data.get("until")
        if since and until and until < since:
            self.add_error("until", "Enter an end date on or after the start date.")
        return self.cleaned_data

    def filters(self) -> list[forms.BoundField]:
        return [self[name] for name in _FILTERS]

    def shown_filters(self) -> list[Filter]:
        options = {
            "commission": [(each.slug, str(each)) for each in self._search.commissions],
            "utility": [(str(each.pk), each.name) for each in self._search.utilities],
            "kind": self._search.kind_names.items(),
            "status": _STATUSES,
        }
        return [
            Filter(
                each.name,
                str(each.label),
                self._typed[each.name] or "",
                self.errors.get(each.name, ()),
                options.get(each.name),
            )
            for each in self.filters()
        ]

    def allow_for_a_question(self) -> None:
        """Switch to best-match ranking if the query is a question and no mode was chosen."""
        if not self.cleaned_data["match"] and parse(self.cleaned_data["q"]).is_question:
            self.cleaned_data["match"] = BEST

    def search(self) -> Search:
        return self._search

    def query_string(self, **changes: object) -> str:
        """Encode the search as a query string, without the page number or blank fields."""
        values = self._typed | changes
        return urlencode({name: value for name, value in values.items() if value})

    @cached_property
    def _search(self) -> Search:
        return Search(**self.cleaned_data) if self.is_valid() else Search()


def dockets_numbered(number: str, commission: Commission | None) -> list[Docket]:
    """Return at most two dockets with this number, which is enough to detect ambiguity."""
    dockets = commission.dockets if commission else Docket.objects.select_related("commission")
    return list(dockets.filter(number=number)[:2])


def saved_search(query_string: str) -> Search | None:
    """Parse a saved query string, or return None if it is no longer valid."""
    form = SearchForm(QueryDict(query_string))
    return form.search() if form.is_valid() else None
