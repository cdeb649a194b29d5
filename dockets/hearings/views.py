"""A case's schedule and exhibit list, and the pages on which they are managed."""

from dataclasses import asdict

from django.contrib import messages
from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from accounts.access import SignedInRequest, for_roles, public
from accounts.models import Commission, Role
from accounts.roles import holders
from common.web.downloads import download
from common.web.forms import form_for, refusals_on
from dockets.forms import ReasonForm
from dockets.hearings import exhibits, forms, schedules
from dockets.hearings.lines import Line, in_order, milestones_of
from dockets.hearings.meeting import awaits_filing
from dockets.hearings.officers import (
    KEEPERS,
    assign_officer,
    keeps,
    officer_of,
    presides,
    require_keeper,
)
from dockets.hearings.schedule_form import ClerksScheduleForm
from dockets.models import Docket
from dockets.views.record import find_docket


@public
def schedule(request: HttpRequest, commission: Commission, number: str) -> HttpResponse:
    docket = find_docket(commission, number)
    milestones = milestones_of(docket)
    rows: dict[Line, dict[str, object]] = {
        Line.of(each): {"hearing": each} for each in docket.hearings.all()
    }
    for each in milestones:
        each.deadline.docket = docket
        rows[Line.of(each)] = {"milestone": each, "is_owed": awaits_filing(each)}
    context = {
        "docket": docket,
        "rows": [rows[line] for line in in_order(list(rows))],
        "has_schedule": bool(milestones),
        "officer": officer_of(docket),
        "presides": docket.takes_filings and presides(request.user, docket),
        "keeps": docket.takes_filings and keeps(request.user, docket),
        "versions": docket.schedule_versions.select_related("entry").order_by("-pk"),
    }
    return render(request, "dockets/hearings/schedule.html", context)


@for_roles(Role.CLERK)
def assign(request: SignedInRequest, commission: Commission, number: str) -> HttpResponse:
    docket = find_docket(commission, number)
    initial = {"officer": officer_of(docket)}
    form = form_for(request, forms.OfficerForm, docket=docket, initial=initial)
    if form.is_valid():
        with refusals_on(form):
            assign_officer(docket, **form.cleaned_data, by=request.user)
            return _noticed(request, docket)
    context = {"docket": docket, "form": form, "any": holders(commission, Role.HEARING_OFFICER)}
    return render(request, "dockets/hearings/assign.html", context)


@for_roles(Role.CLERK)
def enter_schedule(request: SignedInRequest, commission: Commission, number: str) -> HttpResponse:
    docket = find_docket(commission, number)
    form = form_for(request, ClerksScheduleForm, docket=docket)
    if form.is_valid():
        with refusals_on(form):
            under, by = form.cleaned_data["under"], request.user
            schedules.enter_schedule(
                docket, lines=form.lines, before=form.before, under=under, by=by
            )
            messages.success(request, "The schedule has been entered.")
            return redirect(docket.url("schedule"))
    return render(request, "dockets/hearings/enter.html", {"docket": docket, "form": form})


@for_roles(*KEEPERS)
def add_hearing(request: SignedInRequest, commission: Commission, number: str) -> HttpResponse:
    docket = _kept(request, commission, number)
    form = form_for(request, forms.HearingPageForm, docket=docket)
    if form.is_valid():
        with refusals_on(form):
            schedules.schedule_hearing(docket, **form.cleaned_data, by=request.user)
            return _noticed(request, docket)
    context = {"docket": docket, "form": form, "heading": "Set a hearing"}
    return render(request, "dockets/hearings/hearing.html", context)


@for_roles(*KEEPERS)
def reschedule(
    request: SignedInRequest, commission: Commission, number: str, pk: int
) -> HttpResponse:
    docket = _kept(request, commission, number)
    hearing = get_object_or_404(docket.hearings, pk=pk)
    initial = asdict(Line.of(hearing))
    form = form_for(request, forms.ReschedulingPageForm, docket=docket, initial=initial)
    if form.is_valid():
        with refusals_on(form):
            schedules.reschedule_hearing(hearing, **form.cleaned_data, by=request.user)
            return _noticed(request, docket)
    context = {
        "docket": docket,
        "form": form,
        "hearing": hearing,
        "heading": "Reschedule a hearing",
    }
    return render(request, "dockets/hearings/hearing.html", context)


@for_roles(*KEEPERS)
def cancel(request: SignedInRequest, commission: Commission, number: str, pk: int) -> HttpResponse:
    docket = _kept(request, commission, number)
    hearing, form = get_object_or_404(docket.hearings, pk=pk), form_for(request, ReasonForm)
    if form.is_valid():
        with refusals_on(form):
            schedules.cancel_hearing(hearing, **form.cleaned_data, by=request.user)
            return _noticed(request, docket)
    context = {"docket": docket, "form": form, "hearing": hearing, "heading": "Cancel a hearing"}
    return render(request, "dockets/hearings/hearing.html", context)


@public
def exhibit_list(request: HttpRequest, commission: Commission, number: str) -> HttpResponse:
    docket = find_docket(commission, number)
    context = {
        "docket": docket,
        "exhibits": exhibits.exhibits_of(docket),
        "keeps": docket.takes_filings and keeps(request.user, docket),
    }
    return render(request, "dockets/hearings/exhibits.html", context)


@public
def exhibit_table(request: HttpRequest, commission: Commission, number: str) -> FileResponse:
    table = exhibits.exhibit_table(find_docket(commission, number))
    return download(table, f"{number}-exhibits.csv", "text/csv")


@for_roles(*KEEPERS)
def offer(request: SignedInRequest, commission: Commission, number: str) -> HttpResponse:
    docket = _kept(request, commission, number)
    form = form_for(request, forms.ExhibitForm, docket=docket)
    if form.is_valid():
        with refusals_on(form):
            exhibit = exhibits.offer_exhibit(docket, **form.cleaned_data, by=request.user)
            messages.success(request, f"{exhibit} has been recorded as offered.")
            return redirect(docket.url("exhibits"))
    return render(request, "dockets/hearings/offer.html", {"docket": docket, "form": form})


@for_roles(*KEEPERS)
@require_POST
def rule(request: SignedInRequest, commission: Commission, number: str, pk: int) -> HttpResponse:
    docket = _kept(request, commission, number)
    exhibit = get_object_or_404(docket.exhibits, pk=pk)
    exhibits.rule_on_exhibit(exhibit, state=request.POST.get("state", ""), by=request.user)
    messages.success(request, f"{exhibit} is {exhibit.state}.")
    return redirect(docket.url("exhibits"))


def _kept(request: SignedInRequest, commission: Commission, number: str) -> Docket:
    docket = find_docket(commission, number)
    require_keeper(request.user, docket)
    return docket


def _noticed(request: HttpRequest, docket: Docket) -> HttpResponse:
    messages.success(request, "The notice has been entered and is being served.")
    return redirect(docket.url("schedule"))
