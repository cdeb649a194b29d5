"""Setting, extending and meeting a docket's deadlines."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from accounts.access import SignedInRequest, for_roles, public
from accounts.models import Commission, Role
from common.web.forms import form_for, refusals_on
from common.wording import long_date
from dockets.calendars import as_day, calendar_response
from dockets.deadlines import MAY_EXTEND, add_deadline, extend_deadline, mark_met
from dockets.forms import DeadlineForm, ExtensionForm
from dockets.views.record import find_docket


@for_roles(Role.CLERK)
def add(request: SignedInRequest, commission: Commission, number: str) -> HttpResponse:
    docket = find_docket(commission, number)
    form = form_for(request, DeadlineForm, initial={"start": commission.today()})
    if form.is_valid():
        title, start = form.cleaned_data["title"], form.cleaned_data["start"]
        due = add_deadline(docket, title=title, period=form.period(), start=start, by=request.user)
        messages.success(request, due.counted)
        return redirect(docket)
    return render(request, "dockets/clerk/deadline.html", {"form": form, "docket": docket})


@for_roles(*MAY_EXTEND)
def extend(request: SignedInRequest, commission: Commission, number: str, pk: int) -> HttpResponse:
    docket = find_docket(commission, number)
    deadline = get_object_or_404(docket.deadlines.visible_to(request.user), pk=pk)
    form = form_for(request, ExtensionForm)
    if form.is_valid():
        with refusals_on(form):
            due, reason = form.cleaned_data["due"], form.cleaned_data["reason"]
            extend_deadline(deadline, due=due, reason=reason, by=request.user)
            messages.success(request, f"The deadline is now {long_date(due)}.")
            return redirect(docket)
    context = {"form": form, "docket": docket, "deadline": deadline}
    return render(request, "dockets/extend.html", context)


@for_roles(Role.CLERK)
@require_POST
def met(request: SignedInRequest, commission: Commission, number: str, pk: int) -> HttpResponse:
    docket = find_docket(commission, number)
    mark_met(get_object_or_404(docket.deadlines.visible_to(request.user), pk=pk), by=request.user)
    return redirect(docket)


@public
def calendar(request: HttpRequest, commission: Commission, number: str) -> HttpResponse:
    docket = find_docket(commission, number)
    return calendar_response(str(docket), map(as_day, docket.deadlines.visible_to(request.user)))
