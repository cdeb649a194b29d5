"""The clerk's forms."""

from django import forms

from common.web.forms import DayField, ProseField
from dockets.models import Contact


class ContactForm(forms.ModelForm):
    class Meta:
        model = Contact
        fields = ["name", "organization", "method", "email", "address"]
        widgets = {"method": forms.RadioSelect, "address": forms.Textarea({"rows": 3})}


class ExtensionForm(forms.Form):
    due = DayField(label="New deadline")
    reason = ProseField(rows=3, help_text="The memorandum in the docket quotes this.")
    consent = forms.BooleanField(
        label="The utility has agreed to the new day",
        error_messages={"required": "A deadline moves only with the utility's consent."},
    )


class NumberingForm(forms.Form):
    year = forms.IntegerField(min_value=1900, max_value=2200)
    serial = forms.IntegerField(label="Next serial number", min_value=1, max_value=999_999_999)
