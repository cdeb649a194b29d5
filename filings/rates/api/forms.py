"""The API's request forms for a calculation. The method itself validates the inputs."""

from typing import Any

from django import forms

from accounts.models import Division, Utility
from common.api.fields import Rows, Structured
from common.web.forms import DayField, LineField
from common.web.uploads import TableField
from filings.rates.api.declarations import ANY_INPUTS
from filings.rates.drafts import FIGURES

_INPUTS = "The inputs, as strings, following the mechanism's schema"


class SeriesForm(forms.Form):
    mechanism = LineField(label="A mechanism's key", max_length=30)
    division = forms.ModelChoiceField(Division.objects.none(), required=False)
    effective_on = DayField()

    def __init__(self, *args: Any, utility: Utility, **options: Any) -> None:
        super().__init__(*args, **options)
        self.fields["division"].queryset = utility.divisions.all()  # type: ignore[attr-defined]


class StartForm(SeriesForm):
    inputs = Structured(ANY_INPUTS, label=_INPUTS, required=False)


class PastForm(SeriesForm):
    citation = LineField(label="Order or letter that set these rates")
    figures = Structured(ANY_INPUTS, label="The figures, following the schema `past_figures`")


class InputsForm(forms.Form):
    inputs = Structured(ANY_INPUTS, label=f"{_INPUTS}. Any that are omitted are unchanged")
    effective_on = DayField(required=False)
    version = forms.IntegerField(label="The version that you last read", required=False)


class TableForm(forms.Form):
    key = LineField(label=f"A table's key, or “{FIGURES}” for a list of single figures")
    file = TableField()


class ClaimForm(forms.Form):
    output = LineField()
    rate = forms.DecimalField(label="In dollars", max_digits=15, decimal_places=8)


class ClaimsForm(forms.Form):
    claims = Rows(
        ClaimForm, label="If this is omitted, the computed rates are used", required=False
    )
