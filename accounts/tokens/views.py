"""The page on which a person makes and revokes tokens."""

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from accounts.access import SignedInRequest, signed_in
from accounts.tokens.acts import MOST_DAYS, make_token, revoke_token
from common.web.forms import LineField, YesNoField, form_for, refusals_on
from common.web.paging import page_of


class TokenForm(forms.Form):
    name = LineField(max_length=100, help_text="The name of the program that will use this token.")
    may_act = YesNoField(
        label="Permissions",
        yes="Read, and also file and act in my name",
        no="Only read what I can read",
        error_messages={"required": "Choose what the token may do."},
    )
    days = forms.IntegerField(
        label="Days until it expires", min_value=1, max_value=MOST_DAYS, initial=90
    )


@signed_in
def tokens(request: SignedInRequest) -> HttpResponse:
    form, secret = form_for(request, TokenForm), ""
    if form.is_valid():
        with refusals_on(form):
            # Shown in this answer, and not after a redirect, so that no session ever holds it.
            secret, form = make_token(**form.cleaned_data, by=request.user), TokenForm()
    context = {"form": form, "secret": secret, "page": page_of(request, request.user.tokens.all())}
    return render(request, "accounts/tokens/tokens.html", context)


@signed_in
@require_POST
def revoke(request: SignedInRequest, pk: int) -> HttpResponse:
    token = get_object_or_404(request.user.tokens, pk=pk)
    revoke_token(token, by=request.user)
    messages.success(request, f"“{token.name}” has been revoked.")
    return redirect("tokens")
