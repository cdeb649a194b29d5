"""The page of interest rates, and staff's pages for entering them."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from accounts.access import SignedInRequest, for_roles, public
from accounts.models import Commission
from accounts.roles import AUDIT_STAFF
from common.web.forms import form_for
from common.web.uploads import table_problems_on
from common.wording import counted
from tariffs.interest.forms import NotifiedRateForm, PrimeRatesForm
from tariffs.interest.rates import enter_notified_rate, import_prime_rates, known_quarters


@public
def interest_rates(request: HttpRequest, commission: Commission) -> HttpResponse:
    return render(
        request, "tariffs/interest/interest_rates.html", {"quarters": known_quarters(commission)}
    )


@for_roles(*AUDIT_STAFF)
def load_prime_rates(request: SignedInRequest, commission: Commission) -> HttpResponse:
    form = form_for(request, PrimeRatesForm)
    if form.is_valid():
        with table_problems_on(form):
            upload, citation = form.cleaned_data["file"], form.cleaned_data["citation"]
            count = import_prime_rates(
                commission, upload, citation=citation, answers=form.answers, by=request.user
            )
            messages.success(request, f"The file had {counted(count, 'new or corrected month')}.")
            return redirect("interest-rates", commission.slug)
    return render(request, "tariffs/interest/load_prime_rates.html", {"form": form})


@for_roles(*AUDIT_STAFF)
def notified_rate(request: SignedInRequest, commission: Commission) -> HttpResponse:
    form = form_for(request, NotifiedRateForm)
    if form.is_valid():
        enter_notified_rate(commission, **form.cleaned_data, by=request.user)
        messages.success(request, "The notified rate has been entered.")
        return redirect("interest-rates", commission.slug)
    return render(request, "tariffs/interest/notified_rate.html", {"form": form})
