"""Forms for entering interest rates."""

from django import forms

from common.web.forms import LineField, MonthField
from common.web.uploads import TableField, TableForm


class PrimeRatesForm(TableForm):
    file = TableField(label="Table of rates")
    citation = LineField(
        label="Source", max_length=300, help_text="Shown beside every figure that uses these rates."
    )


class NotifiedRateForm(forms.Form):
    month = MonthField(label="Any month of the quarter")
    rate = forms.DecimalField(label="Annual rate (%)", min_value=0, max_value=50, decimal_places=2)
    citation = LineField(
        label="Notice",
        max_length=300,
        help_text="Identify the notice, for example by its date and sender.",
    )
