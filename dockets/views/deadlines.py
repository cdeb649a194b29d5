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
from dockets.hearings.calendar import hearing_as_day
from dockets.hearings.lines import Line, warnings_on
from dockets.hearings.officers import KEEPERS
from dockets.views.record import find_docket


@for_roles(Role.CLERK)
def add(request: SignedInRequest, commission: Commission, number: str) -> HttpResponse:
    docket = find_docket(commission, number)
    form = form_for(request, DeadlineForm, initial={"start": commission.today()})
    if form.is_valid():
        with refusals_on(form):
            added = add_deadline(docket, **form.arguments(), by=request.user)
            messages.success(request, added.counted or f"The deadline is {long_date(added.due)}.")
            if not added.counted:
                for warning in warnings_on(commission, (), [Line(added.due, title=added.title)]):
                    messages.warning(request, warning)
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


@for_roles(*KEEPERS)
@require_POST
def met(request: SignedInRequest, commission: Commission, number: str, pk: int) -> HttpResponse:
    docket = find_docket(commission, number)
    deadline = get_object_or_404(docket.deadlines.visible_to(request.user), pk=pk)
    mark_met(deadline, by=request.user)
    return redirect(docket.url("schedule") if hasattr(deadline, "milestone") else docket)


@public
def calendar(request: HttpRequest, commission: Commission, number: str) -> HttpResponse:
    docket = find_docket(commission, number)
    deadlines = map(as_day, docket.deadlines.visible_to(request.user))
    return calendar_response(str(docket), [*deadlines, *map(hearing_as_day, docket.hearings.all())])
