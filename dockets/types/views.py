"""The lists of case types and filing types, and the page that edits one."""

from dataclasses import asdict
from typing import Any

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from msgspec import structs

from accounts.access import SignedInRequest, for_roles
from accounts.models import Commission, Role
from accounts.profile.cases import Step
from common.web.forms import form_for, refusals_on
from dockets.numbering import example_number, upcoming_serial
from dockets.types import forms
from dockets.types.acts import save_case_type, save_filing_type
from ratemaking.days import Period


@for_roles(Role.ADMINISTRATOR)
def case_types(request: SignedInRequest, commission: Commission) -> HttpResponse:
    year, profile = commission.today().year, commission.profile
    by_format = {profile.number_format(each.key): each.key for each in profile.case_types}
    upcoming = {
        number: example_number(commission, year, upcoming_serial(commission, year, key), key)
        for number, key in by_format.items()
    }
    rows = [
        (each, forms.OPENERS[each.opened_by], upcoming[profile.number_format(each.key)])
        for each in profile.case_types
    ]
    return render(request, "dockets/types/case_types.html", {"rows": rows})


@for_roles(Role.ADMINISTRATOR)
def case_type(request: SignedInRequest, commission: Commission, key: str = "") -> HttpResponse:
    profile = commission.profile
    if not (current := profile.case_type(key)) and key:
        raise Http404
    form = form_for(request, forms.CaseTypeForm, profile=profile, current=current)
    saved = [structs.asdict(each) for each in current.schedule] if current else []
    blank = 0 if form.fixed else 3 if saved else 6
    rows = forms.rows_for(request, forms.StepRow, saved, blank, profile=profile)
    steps = [Step(**each) for each in forms.filled(form, rows)]
    if form.is_valid():
        with refusals_on(form):
            schedule = tuple(sorted(steps, key=lambda step: step.days))
            settings = form.cleaned_data | form.fixed | {"schedule": schedule}
            save_case_type(commission, settings, key=key, by=request.user)
            messages.success(request, f"The case type “{settings['name']}” has been saved.")
            return redirect("case-types", commission.slug)
    context = {"form": form, "rows": rows, "current": current}
    return render(request, "dockets/types/case_type.html", context)


@for_roles(Role.ADMINISTRATOR)
def filing_types(request: SignedInRequest, commission: Commission) -> HttpResponse:
    profile = commission.profile
    rows = [
        (each, forms.FILERS[each.filed_by], [d for d in profile.deadlines if d.after == each.key])
        for each in profile.filing_types
    ]
    return render(request, "dockets/types/filing_types.html", {"rows": rows})


@for_roles(Role.ADMINISTRATOR)
def filing_type(request: SignedInRequest, commission: Commission, key: str = "") -> HttpResponse:
    profile = commission.profile
    if not (current := profile.filing_type(key)) and key:
        raise Http404
    form = form_for(request, forms.FilingTypeForm, current=current)
    saved = [
        {"title": each.title} | asdict(each.period)
        for each in profile.deadlines
        if each.after == key
    ]
    blank = 0 if current and current.filed_by == "site" else 1
    rows = forms.rows_for(request, forms.DeadlineRow, saved, blank)
    deadlines = [_deadline(**each) for each in forms.filled(form, rows)]
    if form.is_valid():
        with refusals_on(form):
            settings = form.cleaned_data | form.fixed
            save_filing_type(commission, settings, key=key, deadlines=deadlines, by=request.user)
            messages.success(request, f"The filing type “{settings['name']}” has been saved.")
            return redirect("filing-types", commission.slug)
    context = {"form": form, "rows": rows, "current": current}
    return render(request, "dockets/types/filing_type.html", context)


def _deadline(title: str, **period: Any) -> dict[str, Any]:
    return {"title": title, "period": Period(**period)}
