"""Pages for managing audits: assignments, deadlines, and balances between audits."""

from typing import Any

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from accounts.access import SignedInRequest, for_roles
from accounts.definitions import definition_of, find_definition
from accounts.models import Commission, Role, Utility
from accounts.profile.aca import USUAL_RULES
from accounts.roles import AUDIT_STAFF, files_for, holds, require_filer
from audits.forms import AssignmentForm, DutyForm, NoticeForm
from audits.models import Audit
from audits.monitoring import Watch, watch
from audits.time_limit import TimeLimit, give_notice
from audits.views.workpaper import find_audit
from audits.work import assign, next_steps
from common.plots.drawing import plot_response
from common.plots.monthly import monthly_plot
from common.web.forms import form_for, refusals_on
from dockets.models import Docket
from filings.aca.quarterly import end_quarterly_reports, latest_reports, start_quarterly_reports

_READ_HISTORY = (*AUDIT_STAFF, Role.CLERK, Role.COMMISSIONER)


@for_roles(*AUDIT_STAFF)
def board(request: SignedInRequest, commission: Commission) -> HttpResponse:
    audits = list(
        Audit.objects.filter(docket__commission=commission, docket__status=Docket.Status.OPEN)
        .select_related("assignee", "docket__commission", "docket__utility")
        .select_related("filing__deadline__docket__commission")
        .order_by("filing__deadline__due", "pk")
    )
    steps = next_steps(audits)
    definition = find_definition(commission)
    watches = watch(commission.utilities.all())
    breaks = {
        period.audit.pk: list(dict.fromkeys(found.kind for found in each.periods.breaks(period)))
        for each in watches
        for period in each.periods.filed
    }
    context = {
        "audits": [(audit, steps.get(audit.docket_id), breaks.get(audit.pk)) for audit in audits],
        "watches": watches,
        "percent": (commission.profile.aca or USUAL_RULES).pga_filing_share * 100,
        "definition": definition,
    }
    return render(request, "audits/board.html", context)


@for_roles(Role.AUDIT_MANAGER)
def assignment(request: SignedInRequest, commission: Commission, number: str) -> HttpResponse:
    audit = find_audit(request, commission, number)
    initial = {"assignee": audit.assignee_id}
    form = form_for(request, AssignmentForm, commission=commission, initial=initial)
    if form.is_valid():
        with refusals_on(form):
            assign(audit, **form.cleaned_data, by=request.user)
            messages.success(request, f"The audit is assigned to {audit.assignee or 'no one'}.")
            return redirect(audit)
    return render(request, "audits/assign.html", {"form": form, "docket": audit.docket})


@for_roles(Role.AUDIT_MANAGER)
def time_limit(request: SignedInRequest, commission: Commission, number: str) -> HttpResponse:
    audit = find_audit(request, commission, number)
    form = form_for(request, NoticeForm)
    if form.is_valid():
        with refusals_on(form):
            give_notice(audit, **form.cleaned_data, by=request.user)
            messages.success(
                request, "The notice has been entered in the docket and is being served."
            )
            return redirect(audit.docket)
    context = {
        "form": form,
        "docket": audit.docket,
        "deadline": audit.filing.deadline,
        "limit": TimeLimit(audit),
    }
    return render(request, "audits/time_limit.html", context)


@for_roles(*_READ_HISTORY, Role.FILER)
def history(request: SignedInRequest, commission: Commission, slug: str) -> HttpResponse:
    watched = _watched(request, commission, slug)
    utility, form = watched.utility, form_for(request, DutyForm)
    if form.is_valid():
        with refusals_on(form):
            start_quarterly_reports(utility, **form.cleaned_data, by=request.user)
            messages.success(request, f"{utility.short_name} must now report each quarter.")
            return redirect(request.path)
    context: dict[str, Any] = {"utility": utility, "watch": watched, "form": form}
    if _sees_reports(request, utility):
        context |= {"sees_reports": True, "reports": latest_reports(utility)}
    return render(request, "audits/history.html", context)


@for_roles(*_READ_HISTORY, Role.FILER)
def history_plot(
    request: SignedInRequest, commission: Commission, slug: str, division: int, account: int = 0
) -> HttpResponse:
    for each in _watched(request, commission, slug).histories:
        if (each.division.pk, each.place) == (division, account) and each.months:
            return plot_response(monthly_plot(*each.plotted(), each.shaded()))
    raise Http404


@for_roles(Role.AUDIT_MANAGER)
@require_POST
def release(request: SignedInRequest, commission: Commission, slug: str) -> HttpResponse:
    utility = get_object_or_404(commission.utilities, slug=slug)
    end_quarterly_reports(utility, by=request.user)
    messages.success(request, f"{utility.short_name} is no longer required to report each quarter.")
    return redirect(utility.url("balance-history"))


def _watched(request: SignedInRequest, commission: Commission, slug: str) -> Watch:
    utility = get_object_or_404(commission.utilities, slug=slug)
    require_filer(request.user, utility, *_READ_HISTORY)
    definition_of(utility)
    own = commission.utilities.filter(pk=utility.pk)
    return watch(own, with_reports=_sees_reports(request, utility))[0]


def _sees_reports(request: SignedInRequest, utility: Utility) -> bool:
    return files_for(request.user, utility) or holds(request.user, utility.commission, *AUDIT_STAFF)
