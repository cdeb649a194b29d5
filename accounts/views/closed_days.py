"""The page on which the clerk maintains the office's closed days."""

from datetime import date

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from accounts.access import SignedInRequest, for_roles
from accounts.closed_days import KEEPERS, adopt_holidays, close_office, offered_profile, open_office
from accounts.models import Commission
from accounts.profile import parse_profile
from common.refusals import Refused
from common.web.forms import DayField, LineField, form_for, refusals_on
from common.wording import long_date


class DayForm(forms.Form):
    day = DayField(label="Date")


class ClosingForm(DayForm):
    reason = LineField(required=False, help_text="This is recorded in the log.")


@for_roles(*KEEPERS)
def closed_days(request: SignedInRequest, commission: Commission) -> HttpResponse:
    form = form_for(request, ClosingForm)
    if form.is_valid():
        with refusals_on(form):
            close_office(commission, **form.cleaned_data, by=request.user)
            return _changed(request, commission, form.cleaned_data["day"], "a closed day")
    days, year = commission.profile.days, commission.today().year
    years = (year, year + 1)
    context = {
        "form": form,
        "days": days,
        "years": {
            year: [each for each in days.closures(year).items() if each[0].weekday() < 5]
            for year in years
        },
        "opened": [day for day in days.open if day.year in years],
    }
    if text := offered_profile(commission):
        offered = parse_profile(text)
        now, then = days.holidays_in(year + 1), offered.days.holidays_in(year + 1)
        context |= {
            "offered": offered,
            "next_year": year + 1,
            "gained": [then[day].name for day in sorted(then) if day not in now],
            "lost": [now[day].name for day in sorted(now) if day.weekday() < 5 and day not in then],
        }
    return render(request, "accounts/closed_days.html", context)


@for_roles(*KEEPERS)
@require_POST
def reopen(request: SignedInRequest, commission: Commission) -> HttpResponse:
    form = DayForm(request.POST)
    if not form.is_valid():
        raise Refused("Choose one of the closed days.")
    open_office(commission, form.cleaned_data["day"], by=request.user)
    return _changed(request, commission, form.cleaned_data["day"], "a business day")


@for_roles(*KEEPERS)
@require_POST
def adopt(request: SignedInRequest, commission: Commission) -> HttpResponse:
    adopt_holidays(commission, by=request.user)
    messages.success(request, "The list has been adopted. Existing deadlines have not changed.")
    return redirect("closed-days", commission.slug)


def _changed(request: SignedInRequest, commission: Commission, day: date, now: str) -> HttpResponse:
    news = f"{long_date(day)} is now {now}. Existing deadlines have not changed."
    messages.success(request, news)
    return redirect("closed-days", commission.slug)
