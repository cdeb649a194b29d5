"""The filer's steps: start, enter the inputs, and draft the letter."""

from urllib.parse import quote, urlencode
from uuid import UUID

from django.contrib import messages
from django.http import FileResponse, Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from accounts.access import SignedInRequest, for_roles
from accounts.models import Commission, Role
from accounts.roles import require_filer
from common.web.downloads import download
from common.web.forms import form_for, refusals_on
from common.web.uploads import table_problems_on
from filings.rates.drafts import (
    FIGURES,
    claim_rates,
    discard_filing,
    enter_inputs,
    start_filing,
    take_governing_version,
    upload_table,
)
from filings.rates.due_dates import suggested_day
from filings.rates.fields import calculation_problems_on
from filings.rates.forms import ClaimsForm, InputsForm, SeriesForm
from filings.rates.letters import draft_its_letter
from filings.rates.mechanisms import latest_method, require_offered
from filings.rates.models import RateFiling
from filings.rates.proposals import propose
from filings.rates.views.finding import find_filing, find_mechanism
from ratemaking.errors import CannotCalculate
from ratemaking.methods.inputs import Rows
from ratemaking.methods.tables import figures_csv, rows_csv


@for_roles(Role.FILER)
def start(request: SignedInRequest, commission: Commission, slug: str, key: str) -> HttpResponse:
    utility, mechanism = (
        get_object_or_404(commission.utilities, slug=slug),
        find_mechanism(commission, key),
    )
    require_filer(request.user, utility)
    require_offered(mechanism, utility)
    named = (
        each for each in utility.divisions.all() if str(each.pk) == request.GET.get("division")
    )
    division = next(named, None)
    initial = {"division": division, "effective_on": suggested_day(utility, mechanism, division)}
    form = form_for(request, SeriesForm, utility=utility, mechanism=mechanism, initial=initial)
    if form.is_valid():
        with refusals_on(form):
            filing = start_filing(utility, key, by=request.user, **form.cleaned_data)
            return redirect(filing.url("rate-filing-inputs"))
    context = {
        "utility": utility,
        "mechanism": mechanism,
        "method": latest_method(commission, mechanism),
        "form": form,
    }
    return render(request, "filings/rates/start.html", context)


@for_roles(Role.FILER)
def inputs(request: SignedInRequest, commission: Commission, pk: UUID) -> HttpResponse:
    filing = _own(request, commission, pk)
    if filing.filed:
        return redirect(filing)
    form = _inputs_form(filing, more_in=request.GET.get("more", ""))
    if request.method == "POST":
        form = InputsForm(request.POST, request.FILES, method=filing.method, entered=filing.entered)
        if not (form := _save(request, filing, form)).errors:
            if more_in := request.POST.get("more"):
                return redirect(f"{request.path}?{urlencode({'more': more_in})}#{quote(more_in)}")
            return redirect(filing)
    elif "problems" in request.GET and not filing.superseded_by:
        form = _inputs_form(filing, bound=True)
        form.is_valid()
        with calculation_problems_on(form):
            propose(filing)
    context = {"filing": filing, "utility": filing.utility, "form": form}
    return render(request, "filings/rates/inputs.html", context)


@for_roles(Role.FILER)
def table(request: SignedInRequest, commission: Commission, pk: UUID, key: str) -> FileResponse:
    """Download the entries so far, in the layout that an upload accepts."""
    filing = _own(request, commission, pk)
    tables = {item.key: item for item in filing.method.inputs if isinstance(item, Rows)}
    if key == FIGURES:
        content = figures_csv(filing.method, filing.entered.inputs)
    elif key in tables:
        content = rows_csv(tables[key], filing.entered.rows(key))
    else:
        raise Http404
    return download(content, f"{key.replace('.', '-')}.csv", "text/csv")


@for_roles(Role.FILER)
def claims(request: SignedInRequest, commission: Commission, pk: UUID) -> HttpResponse:
    filing = _own(request, commission, pk)
    if filing.filed:
        return redirect(filing)
    try:
        form = form_for(request, ClaimsForm, rates=propose(filing).rates)
    except CannotCalculate:
        return redirect(filing)
    if form.is_valid():
        with refusals_on(form):
            claim_rates(filing, form.cleaned_data, by=request.user)
            return redirect(filing)
    context = {"filing": filing, "utility": filing.utility, "form": form}
    return render(request, "filings/rates/claims.html", context)


@for_roles(Role.FILER)
@require_POST
def draft(request: SignedInRequest, commission: Commission, pk: UUID) -> HttpResponse:
    filing = _own(request, commission, pk)
    try:
        return redirect(draft_its_letter(filing, by=request.user))
    except CannotCalculate:
        return redirect(filing)


@for_roles(Role.FILER)
@require_POST
def new_version(request: SignedInRequest, commission: Commission, pk: UUID) -> HttpResponse:
    filing = _own(request, commission, pk)
    take_governing_version(filing, by=request.user)
    messages.success(
        request,
        f"The draft now follows {filing.method_version or filing.method.title}. Check the inputs: "
        "any that is new, or whose unit has changed, must be entered.",
    )
    return redirect(filing.url("rate-filing-inputs"))


@for_roles(Role.FILER)
@require_POST
def discard(request: SignedInRequest, commission: Commission, pk: UUID) -> HttpResponse:
    filing = _own(request, commission, pk)
    discard_filing(filing, by=request.user)
    messages.success(request, "The calculation has been discarded. Nothing was filed.")
    return redirect(filing.utility.url("rate-filings"))


def _own(request: SignedInRequest, commission: Commission, pk: UUID) -> RateFiling:
    filing = find_filing(request, commission, pk)
    require_filer(request.user, filing.utility)
    return filing


def _inputs_form(filing: RateFiling, *, bound: bool = False, more_in: str = "") -> InputsForm:
    """Build the form from the saved inputs. It must be bound in order to show errors."""
    initial = {"effective_on": filing.effective_on, "version": filing.version}
    form = InputsForm(
        method=filing.method, entered=filing.entered, initial=initial, more_in=more_in
    )
    return InputsForm(form.initial, method=filing.method, entered=filing.entered) if bound else form


def _save(request: SignedInRequest, filing: RateFiling, posted: InputsForm) -> InputsForm:
    """Save what was typed and each valid upload, and return the form with any errors."""
    if posted.is_valid():
        day, version = posted.cleaned_data["effective_on"], posted.cleaned_data["version"]
        with refusals_on(posted):
            enter_inputs(filing, posted.inputs, effective_on=day, version=version, by=request.user)
    if posted.errors:
        return posted
    for key, upload in posted.uploads.items():
        with table_problems_on(posted, key):
            upload_table(filing, key, upload, by=request.user)
    saved = _inputs_form(filing, bound=True)
    saved.errors.update(posted.errors)
    return saved
