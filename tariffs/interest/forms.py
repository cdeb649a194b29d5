"""Forms for entering interest rates."""

from django import forms

from common.web.forms import LineField, MonthField


class NotifiedRateForm(forms.Form):
    month = MonthField(label="Any month of the quarter")
    rate = forms.DecimalField(label="Annual rate (%)", min_value=0, max_value=50, decimal_places=2)
    citation = LineField(label="Notice", max_length=300, help_text="Such as its date and sender.")
