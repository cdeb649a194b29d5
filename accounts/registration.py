"""The name field of the registration form. allauth supplies the other fields."""

from typing import Any

from django import forms
from django.http import HttpRequest

from common.web.forms import LineField


class NameForm(forms.Form):
    name = LineField(label="Full name")
    field_order = ["name", "email", "password1", "password2"]

    def signup(self, request: HttpRequest, user: Any) -> None:
        user.name = self.cleaned_data["name"]
        user.save(update_fields=["name"])
