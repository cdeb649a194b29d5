"""Forms for entering rates."""

from django import forms

from common.web.forms import LineField
from common.web.uploads import TableField


class RateTableForm(forms.Form):
    file = TableField(label="Table of rates")
    citation = LineField(
        label="Source", max_length=300, help_text="Shown beside every figure that uses these rates."
    )
