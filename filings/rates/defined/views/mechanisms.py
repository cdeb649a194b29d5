"""The pages on which staff add, edit and retire a mechanism."""

from collections.abc import Callable

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST
from msgspec.structs import replace

from accounts.access import SignedInRequest, for_roles
from accounts.models import Commission, Industry
from accounts.profile.mechanisms import Mechanism
from common.spreadsheets.text import quoted
from common.web.forms import form_for, refusals_on
from common.wording import listed
from filings.rates.defined.choices import Choice, choices_for, grouped
from filings.rates.defined.mechanism_form import MechanismForm
from filings.rates.defined.mechanisms import (
    add_mechanism,
    retire_mechanism,
    revise_mechanism,
    suggested,
    version_of,
)
from filings.rates.defined.models import RATE_STAFF
from filings.rates.mechanisms import applies_to, method_of, unknown_classes, version_for
from filings.rates.views.finding import find_mechanism
from tariffs.dated_rates import rates_on


@for_roles(*RATE_STAFF)
def add(request: SignedInRequest, commission: Commission) -> HttpResponse:
    choices = choices_for(commission)
    if not (choice := choices.get(request.GET.get("method", ""))):
        form = forms.Form()
        form.fields["method"] = forms.ChoiceField(choices=grouped(choices))
        return render(request, "filings/rates/defined/choose_method.html", {"form": form})
    industry = _likely_industry(commission, choice)
    start = suggested(commission, choice.method, industry, defined=bool(choice.version))
    if choice.version:
        start = replace(start, authority=choice.version.authority)

    def save(mechanism: Mechanism, version: int) -> None:
        add_mechanism(commission, mechanism, by=request.user)

    return _form_page(request, commission, start, save, is_new=True)


@for_roles(*RATE_STAFF)
def edit(request: SignedInRequest, commission: Commission, key: str) -> HttpResponse:
    def save(mechanism: Mechanism, version: int) -> None:
        revise_mechanism(commission, mechanism, version=version, by=request.user)

    return _form_page(request, commission, find_mechanism(commission, key), save, is_new=False)


@for_roles(*RATE_STAFF)
@require_POST
def retire(request: SignedInRequest, commission: Commission, key: str) -> HttpResponse:
    mechanism = find_mechanism(commission, key)
    retire_mechanism(commission, key, by=request.user)
    messages.success(
        request,
        f"“{mechanism.title}” is retired. The rates that it set stay in effect until a tariff "
        "filing changes them.",
    )
    return redirect("methods", commission.slug)


def _form_page(
    request: SignedInRequest,
    commission: Commission,
    start: Mechanism,
    save: Callable[[Mechanism, int], None],
    *,
    is_new: bool,
) -> HttpResponse:
    # The form adds the typical customers itself, since they can be asked for or dropped in it.
    method = method_of(replace(start, class_impacts=False), version_for(commission, start))
    initial = {"version": version_of(start)}
    form = form_for(
        request, MechanismForm, commission=commission, method=method, start=start, initial=initial
    )
    if "more" in request.POST:
        form.errors.clear()  # Asking for another row is not yet an attempt to save.
    elif form.is_valid():
        with refusals_on(form):
            save(form.mechanism, form.cleaned_data["version"])
            messages.success(request, f"The mechanism “{form.mechanism.title}” is saved.")
            _warn_of_unknown_classes(request, commission, form.mechanism)
            return redirect("methods", commission.slug)
    context = {"form": form, "method": method, "mechanism": start, "is_new": is_new}
    return render(request, "filings/rates/defined/mechanism.html", context)


def _warn_of_unknown_classes(
    request: SignedInRequest, commission: Commission, mechanism: Mechanism
) -> None:
    """The mechanism is saved regardless, since a pending filing may be about to add the class."""
    utilities = (each for each in commission.utilities.all() if applies_to(mechanism, each))
    rates = (rate for each in utilities for rate in rates_on(each, commission.today()))
    if unknown := unknown_classes(mechanism, rates):
        messages.warning(
            request,
            f"The class {listed(map(quoted, unknown))} is not in the tariff of any utility that "
            "files under this mechanism, so no customer would pay its rate. Check the spelling.",
        )


def _likely_industry(commission: Commission, choice: Choice) -> Industry:
    """The method's own industry, or one that its units or the commission's utilities suggest."""
    regulated = commission.profile.industries
    named = choice.definition.industries if choice.definition else (Industry.GAS,)
    units = " ".join(str(getattr(each, "measure", "")) for each in choice.method.outputs)
    hinted = [Industry.ELECTRIC] * ("kW" in units) + [Industry.WATER] * ("gal" in units)
    present = commission.utilities.values_list("industry", flat=True)
    likely = (*named, *hinted, *present, *regulated)
    return Industry(next(each for each in likely if each in regulated))
