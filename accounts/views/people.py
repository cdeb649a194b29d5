"""Inviting people and removing them."""

from django.conf import settings
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from accounts.access import SignedInRequest, for_roles
from accounts.forms import AppointmentForm, PersonForm
from accounts.models import Appointment, Commission, Role, User
from accounts.people import appoint, end_appointment, welcome_path
from accounts.roles import require_filer
from common.mail.folder import mail_stays_in_folder
from common.web.forms import form_for, refusals_on


@for_roles(Role.ADMINISTRATOR)
def invite(request: SignedInRequest, commission: Commission) -> HttpResponse:
    form = form_for(request, AppointmentForm, commission=commission)
    if form.is_valid():
        with refusals_on(form):
            known = _has_account(form.cleaned_data["email"])
            _announce(request, appoint(commission, **form.cleaned_data, by=request.user), known)
            return redirect("administration", commission.slug)
    return render(request, "accounts/invite.html", {"form": form})


@for_roles(Role.FILER, Role.ADMINISTRATOR)
def filers(request: SignedInRequest, commission: Commission, slug: str) -> HttpResponse:
    utility = get_object_or_404(commission.utilities, slug=slug)
    require_filer(request.user, utility, Role.ADMINISTRATOR)
    form = form_for(request, PersonForm)
    if form.is_valid():
        with refusals_on(form):
            appointment = appoint(
                commission, **form.cleaned_data, role=Role.FILER, utility=utility, by=request.user
            )
            messages.success(request, f"{appointment.user} is invited by e-mail.")
            return redirect(utility.url("utility-filers"))
    appointments = utility.appointments.select_related("user")
    context = {"form": form, "utility": utility, "appointments": appointments}
    return render(request, "accounts/filers.html", context)


@for_roles(Role.FILER, Role.ADMINISTRATOR)
@require_POST
def remove(request: SignedInRequest, commission: Commission, pk: int) -> HttpResponse:
    appointment = get_object_or_404(commission.appointments, pk=pk)
    end_appointment(appointment, by=request.user)
    messages.success(request, f"{appointment.user} no longer has that role.")
    if appointment.user == request.user:
        return redirect("work")
    if appointment.utility:
        return redirect(appointment.utility.url("utility-filers"))
    return redirect("administration", commission.slug)


def _has_account(email: str) -> bool:
    return User.objects.filter(email__iexact=email).exists()


def _announce(request: SignedInRequest, appointment: Appointment, had_account: bool) -> None:
    user = appointment.user
    # The address signs its holder in, so it is shown only for an account made this moment.
    if mail_stays_in_folder() and not had_account:
        address = settings.SITE_URL + welcome_path(user)
        news = f"No mail server is set, so pass this address to {user} yourself: {address}"
    else:
        news = f"{user} is invited by e-mail."
    messages.success(request, news)
