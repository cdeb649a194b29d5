"""Inviting people and removing them."""

from collections import defaultdict

from django.conf import settings
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST

from accounts.access import SignedInRequest, for_roles
from accounts.forms import AppointmentForm, PersonForm, RemovalForm
from accounts.models import Appointment, Commission, Role, User
from accounts.people import appoint, end_appointment, invite_again, require_say_over, welcome_path
from accounts.removal import holdings_of, require_removable
from accounts.roles import holds, require_filer
from common.mail.folder import mail_stays_in_folder
from common.refusals import Refused
from common.web.forms import form_for, refusals_on


@for_roles(Role.ADMINISTRATOR)
def invite(request: SignedInRequest, commission: Commission) -> HttpResponse:
    initial = {"role": request.GET.get("role")}
    form = form_for(request, AppointmentForm, commission=commission, initial=initial)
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
            known = _has_account(form.cleaned_data["email"])
            appointment = appoint(
                commission, **form.cleaned_data, role=Role.FILER, utility=utility, by=request.user
            )
            _announce(request, appointment, known)
            return redirect(utility.url("utility-filers"))
    appointments = utility.appointments.select_related("user")
    context = {"form": form, "utility": utility, "appointments": appointments}
    return render(request, "accounts/filers.html", context)


@for_roles(Role.FILER, Role.ADMINISTRATOR)
@require_POST
def reinvite(request: SignedInRequest, commission: Commission, pk: int) -> HttpResponse:
    appointment = get_object_or_404(commission.appointments, pk=pk)
    invite_again(appointment, by=request.user)
    _announce(request, appointment, had_account=True)
    return redirect(_list_of(appointment))


@for_roles(Role.FILER, Role.ADMINISTRATOR)
def remove(request: SignedInRequest, commission: Commission, pk: int) -> HttpResponse:
    appointment = get_object_or_404(commission.appointments, pk=pk)
    require_say_over(commission, appointment.utility, request.user)
    user, holdings = appointment.user, defaultdict(list)
    for each in (held := holdings_of(appointment, request.user)):
        holdings[each.kind].append(each)
    needs_successor = any(each.hand_on and each.passes for each in held)
    form = form_for(request, RemovalForm, appointment=appointment, needs_successor=needs_successor)
    context = {"appointment": appointment, "holdings": dict(holdings), "form": form}
    if form.is_valid():
        successor = form.cleaned_data.get("successor")
        end_appointment(appointment, successor=successor, by=request.user)
        handed = f" Their work has been reassigned to {successor}." if successor else ""
        messages.success(request, f"{user} no longer has that role.{handed}")
        return redirect("work" if user == request.user else _list_of(appointment))
    try:
        require_removable(appointment)
    except Refused as refusal:
        context["obstacle"] = str(refusal)
    if holds(request.user, commission, Role.ADMINISTRATOR):
        others = commission.appointments.filter(user=user).exclude(pk=pk)
        context["other_roles"] = others.select_related("utility")
    return render(request, "accounts/remove.html", context | {"cancel": _list_of(appointment)})


def _list_of(appointment: Appointment) -> str:
    if appointment.utility:
        return appointment.utility.url("utility-filers")
    return reverse("administration", args=[appointment.commission.slug])


def _has_account(email: str) -> bool:
    return User.objects.filter(email__iexact=email).exists()


def _announce(request: SignedInRequest, appointment: Appointment, had_account: bool) -> None:
    user, viewer = appointment.user, request.user
    welcome = "" if user.last_login else welcome_path(user)
    # The address signs its holder in. An administrator gets it only for an account made this
    # moment, which has no role elsewhere. The operator could read it in the mail folder.
    made_it = not had_account and holds(viewer, appointment.commission, Role.ADMINISTRATOR)
    if not mail_stays_in_folder():
        news = f"{user} has been invited by e-mail."
    elif not welcome:
        news = f"No mail server is set, so tell {user} of the new role yourself."
    elif made_it or viewer.is_operator:
        address = settings.SITE_URL + welcome
        news = f"No mail server is set, so send this link to {user} yourself: {address}"
    else:
        news = f"No mail server is set. The site's operator can give {user} a link to sign in."
    messages.success(request, news)
