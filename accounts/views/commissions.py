"""The first-run page, and the administration, profile and log pages."""

from django.contrib import messages
from django.contrib.auth import login
from django.http import FileResponse, Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.crypto import constant_time_compare

from accounts.access import SignedInRequest, for_roles, public
from accounts.commissions import revise_profile
from accounts.first_run import create_first_operator, first_run_key, site_is_empty
from accounts.forms import FirstOperatorForm
from accounts.models import Commission, Role
from accounts.profile.forms import ProfileForm
from accounts.readiness import needs_of
from accounts.setup import views as setup
from common.record.log import mask_withheld
from common.record.models import Event
from common.web.downloads import download
from common.web.forms import form_for, refusals_on
from common.web.paging import page_of

new_commission = setup.new_commission


@public
def first_run(request: HttpRequest, key: str) -> HttpResponse:
    if not (site_is_empty() and constant_time_compare(key, first_run_key())):
        raise Http404
    form = form_for(request, FirstOperatorForm)
    if form.is_valid():
        with refusals_on(form):
            operator = create_first_operator(**form.cleaned_data)
            login(request, operator, "allauth.account.auth_backends.AuthenticationBackend")
            return redirect("new-commission")
    return render(request, "accounts/first_run.html", {"form": form})


@for_roles(Role.ADMINISTRATOR)
def administration(request: SignedInRequest, commission: Commission) -> HttpResponse:
    appointments = commission.appointments.select_related("user", "utility")
    context = {
        "appointments": appointments,
        "utilities": commission.utilities.all(),
        "needs": list(needs_of(commission)),
    }
    return render(request, "accounts/administration.html", context)


@for_roles(Role.ADMINISTRATOR)
def profile(request: SignedInRequest, commission: Commission) -> HttpResponse:
    form = form_for(request, ProfileForm, text=commission.profile_text)
    if form.is_valid():
        with form.showing_faults():
            revise_profile(commission, form.cleaned_data["profile"], by=request.user)
            messages.success(request, "The profile has been saved.")
            return redirect("administration", commission.slug)
    return render(request, "accounts/profile.html", {"form": form})


@for_roles(Role.ADMINISTRATOR)
def profile_file(request: SignedInRequest, commission: Commission) -> FileResponse:
    name = f"{commission.slug}-profile.toml"
    return download(commission.profile_text.encode(), name, "application/toml")


@for_roles(Role.ADMINISTRATOR)
def log(request: SignedInRequest, commission: Commission) -> HttpResponse:
    events = Event.objects.filter(stream=commission.log_stream).order_by("-number")
    mask_withheld(commission.log_stream, page := page_of(request, events))
    return render(request, "accounts/log.html", {"events": page})
