"""A person's work queue, and the acts that keep a docket's calendar."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from accounts.access import SignedInRequest, for_roles, signed_in
from accounts.models import Commission, Role, Utility
from accounts.roles import appointments, commissions_of, utilities_of
from common.web.forms import form_for, refusals_on
from common.wording import long_date
from dockets.deadlines import MAY_EXTEND, extend_deadline
from dockets.forms import ExtensionForm, NumberingForm
from dockets.numbering import continue_numbering, upcoming_serial
from dockets.queues import tasks_for
from dockets.views.record import find_docket


@signed_in
def work(request: SignedInRequest) -> HttpResponse:
    user, utilities = request.user, Utility.objects.select_related("commission")
    administered = commissions_of(user, Role.ADMINISTRATOR)
    context = {
        "appointments": appointments(user).select_related("commission", "utility"),
        "tasks": tasks_for(user),
        "own_utilities": utilities.filter(pk__in=utilities_of(user)),
        "without_filer": utilities.filter(commission__in=administered, appointments=None),
    }
    return render(request, "dockets/work.html", context)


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
def numbering(request: SignedInRequest, commission: Commission) -> HttpResponse:
    year = commission.today().year
    serial = upcoming_serial(commission, year)
    form = form_for(request, NumberingForm, initial={"year": year, "serial": serial})
    if form.is_valid():
        with refusals_on(form):
            continue_numbering(commission, **form.cleaned_data, by=request.user)
            messages.success(request, "The numbering is set.")
            return redirect(request.path)
    context = {"form": form, "upcoming": commission.profile.number_docket(year, serial)}
    return render(request, "dockets/numbering.html", context)
