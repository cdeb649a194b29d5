"""The pages of a definition: for the commission, for a utility, for a version and for a run."""

from datetime import date
from typing import Any

from django.contrib import messages
from django.http import FileResponse, Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from accounts.access import SignedInRequest, for_roles, public
from accounts.definitions import (
    find_definition,
    fits,
    governing_version,
    industry_of,
    latest_version,
    profile_definition,
    with_unit,
)
from accounts.models import Commission, Utility
from accounts.roles import AUDIT_STAFF
from audits.definitions.acts import define_account, end_variation
from audits.definitions.forms import DefinitionForm, OccasionForm
from audits.definitions.reading import Stated
from audits.definitions.starting_points import starting_points
from audits.views.workpaper import find_run
from common.web.addresses import address
from common.web.downloads import download
from common.web.forms import form_for, refusals_on
from ratemaking.aca.definitions import (
    Definition,
    definition_as_toml,
)

Page = HttpResponse | FileResponse


@public
def current(
    request: HttpRequest, commission: Commission, slug: str = "", as_file: bool = False
) -> Page:
    """Show the definition for a period that begins today, with its versions."""
    utility = _utility(commission, slug)
    versions = commission.definitions.select_related("utility", "saved_by").reverse()
    context: dict[str, Any] = {
        "utility": utility,
        "governing": governing_version(commission, utility),
        "versions": [v for v in versions if not utility or v.utility_id in (None, utility.pk)],
        "varied": utility and (own := latest_version(commission, utility)) and own.text,
    }
    definition = find_definition(commission, utility)
    context["industry"] = definition and industry_of(definition, commission).value
    return _show(request, commission, definition, as_file, "current", context)


@public
def version(
    request: HttpRequest, commission: Commission, serial: int, as_file: bool = False
) -> Page:
    found = get_object_or_404(commission.definitions, number=serial)
    context = {"version": found, "utility": found.utility}
    return _show(request, commission, found.definition, as_file, "version", context)


@public
def of_run(
    request: HttpRequest, commission: Commission, number: str, run: int, as_file: bool = False
) -> Page:
    found = find_run(request, commission, number, run)
    context = {"run": found, "docket": found.audit.docket}
    definition = found.sealed_inputs.effective_definition
    return _show(request, commission, definition, as_file, "run", context)


@for_roles(*AUDIT_STAFF)
def edit(request: SignedInRequest, commission: Commission, slug: str = "") -> HttpResponse:
    utility, shipped = _utility(commission, slug), starting_points(commission)
    last, chosen = latest_version(commission, utility), request.GET.get("from", "")
    back = utility.url("utility-definition") if utility else address("definition", commission.slug)
    fitting = [each for each in shipped.values() if fits(each.definition, commission, utility)]
    context: dict[str, Any] = {
        "utility": utility,
        "back": back,
        "shipped": {each.name: each.title for each in fitting or shipped.values()},
    }
    picked = (each.definition for name, each in shipped.items() if chosen in (name, each.name))
    start = next(picked, None) or _latest(commission, utility)
    if start:
        initial = {"version": last.number if last else 0, "since": last and last.since}
        context["form"] = form = form_for(request, DefinitionForm, start=start, initial=initial)
        if last and last.definition and str(form["version"].value()) != str(last.number):
            saved_meanwhile = with_unit(last.definition, commission)
            context["stated"] = Stated(saved_meanwhile, commission, commission.today())
        if form.is_valid():
            with refusals_on(form):
                names = ("definition", "since", "reason", "version")
                given = {name: form.cleaned_data[name] for name in names}
                saved = define_account(commission, **given, utility=utility, by=request.user)
                messages.success(request, f"Version {saved.number} has been saved.")
                return redirect(back)
    return render(request, "audits/definitions/edit.html", context)


@for_roles(*AUDIT_STAFF)
def end(request: SignedInRequest, commission: Commission, slug: str) -> HttpResponse:
    utility = get_object_or_404(commission.utilities, slug=slug)
    form = form_for(request, OccasionForm)
    if form.is_valid():
        with refusals_on(form):
            saved = end_variation(utility, **form.cleaned_data, by=request.user)
            messages.success(request, f"Version {saved.number} ends the variation.")
            return redirect(utility.url("utility-definition"))
    return render(request, "audits/definitions/end.html", {"form": form, "utility": utility})


def _utility(commission: Commission, slug: str) -> Utility | None:
    return get_object_or_404(commission.utilities, slug=slug) if slug else None


def _latest(commission: Commission, utility: Utility | None) -> Definition | None:
    """Find the version to edit: the last one saved, even if it governs only later periods."""
    saved = governing_version(commission, utility, date.max)
    return saved.definition if saved else profile_definition(commission, utility)


def _show(
    request: HttpRequest,
    commission: Commission,
    definition: Definition | None,
    as_file: bool,
    page: str,
    context: dict[str, Any],
) -> Page:
    definition = definition and with_unit(definition, commission)
    if as_file:
        if not definition:
            raise Http404
        return download(definition_as_toml(definition).encode(), "definition.toml")
    stated = definition and Stated(definition, commission, commission.today())
    return render(request, f"audits/definitions/{page}.html", context | {"stated": stated})
