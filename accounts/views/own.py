"""A person's own account."""

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render

from accounts.access import SignedInRequest, signed_in
from common.web.forms import LineField, form_for


class OwnNameForm(forms.Form):
    name = LineField(label="Your name", help_text="Signed documents will keep your old name.")


@signed_in
def account(request: SignedInRequest) -> HttpResponse:
    form = form_for(request, OwnNameForm, initial={"name": request.user.name})
    if form.is_valid():
        request.user.name = form.cleaned_data["name"]
        request.user.save(update_fields=["name"])
        messages.success(request, "Your name has been saved.")
        return redirect(request.path)
    return render(request, "accounts/account.html", {"form": form})
