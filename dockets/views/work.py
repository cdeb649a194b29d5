"""A person's work queue and calendar, and the clerk's docket numbering."""

from uuid import UUID

from django.conf import settings
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse

from accounts.access import SignedInRequest, for_roles, public, signed_in
from accounts.models import Commission, Role, Utility
from accounts.roles import appointments, commissions_of, utilities_of
from common.web.forms import form_for, refusals_on
from common.web.paging import page_of
from dockets.calendars import as_day, calendar_response, deadlines_of
from dockets.forms import NumberingForm
from dockets.hearings.calendar import hearing_as_day, hearings_of
from dockets.models import CalendarKey, Docket, Submission
from dockets.models.service import parties_of
from dockets.numbering import continue_numbering, example_number, upcoming_serial
from dockets.queues import tasks_for

_LATEST = 20


@signed_in
def work(request: SignedInRequest) -> HttpResponse:
    user, utilities = request.user, Utility.objects.select_related("commission")
    administered = commissions_of(user, Role.ADMINISTRATOR)
    submissions = Submission.objects.owned_by(user).select_related("commission", "docket")
    context = {
        "appointments": appointments(user).select_related("commission", "utility"),
        "tasks": tasks_for(user),
        "awaited": tasks_for(user, awaited=True),
        "with_clerk": submissions.filter(state=Submission.State.SENT)[:_LATEST],
        "parties": parties_of(user, or_asking=True)
        .exclude(docket__status=Docket.Status.CLOSED)
        .filter(representatives__user=user)
        .select_related("docket__commission"),
        "submissions": page_of(request, submissions, 10),
        "administered": Commission.objects.filter(pk__in=administered),
        "commissions": Commission.objects.all(),
        "own_utilities": utilities.filter(pk__in=utilities_of(user)),
        "without_filer": utilities.filter(commission__in=administered, appointments=None),
    }
    return render(request, "dockets/work.html", context)


@signed_in
def calendar(request: SignedInRequest) -> HttpResponse:
    if request.method == "POST":
        CalendarKey.objects.filter(user=request.user).delete()
        messages.success(request, "Your feed has a new address. The old one no longer works.")
        return redirect(request.path)
    secret, _ = CalendarKey.objects.get_or_create(user=request.user)
    context = {
        "deadlines": page_of(request, deadlines_of(request.user)),
        "hearings": hearings_of(request.user)[:50],
        "feed": settings.SITE_URL + reverse("calendar-feed", args=[secret.key]),
    }
    return render(request, "dockets/calendar.html", context)


@public
def calendar_feed(request: HttpRequest, key: UUID) -> HttpResponse:
    """Serve a person's calendar. Calendar programs cannot sign in, so a key identifies them."""
    user = get_object_or_404(CalendarKey, key=key, user__is_active=True).user
    days = [*map(as_day, deadlines_of(user)), *map(hearing_as_day, hearings_of(user))]
    return calendar_response("Trueup deadlines", days)


@for_roles(Role.CLERK)
def numbering(request: SignedInRequest, commission: Commission) -> HttpResponse:
    year = commission.today().year
    serial = upcoming_serial(commission, year)
    form = form_for(
        request, NumberingForm, initial={"year": year, "serial": serial}, commission=commission
    )
    if form.is_valid():
        with refusals_on(form):
            continue_numbering(commission, **form.cleaned_data, by=request.user)
            messages.success(request, "The next docket number has been set.")
            return redirect(request.path)
    others = [
        (
            each,
            example_number(commission, year, upcoming_serial(commission, year, each.key), each.key),
        )
        for each in commission.profile.case_types
        if each.number
    ]
    context = {"form": form, "upcoming": example_number(commission, year, serial), "others": others}
    return render(request, "dockets/numbering.html", context)
