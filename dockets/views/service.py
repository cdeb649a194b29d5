"""Service lists, and the clerk's record of paper service."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from accounts.access import SignedInRequest, for_roles, public
from accounts.models import Commission, Role, Utility
from common.web.forms import form_for, refusals_on
from dockets.forms import ContactForm
from dockets.models import Contact, Docket
from dockets.service import record_posting
from dockets.service_lists import add_contact, recipients_of, remove_contact, require_keeper
from dockets.views.record import find_docket, find_entry


@public
def service_list(request: HttpRequest, commission: Commission, number: str) -> HttpResponse:
    docket = find_docket(commission, number)
    context = {"docket": docket, "recipients": recipients_of(docket)}
    return render(request, "dockets/service_list.html", context)


@for_roles(Role.CLERK)
def keep_docket_list(request: SignedInRequest, commission: Commission, number: str) -> HttpResponse:
    docket = find_docket(commission, number)
    return _keep(request, docket, {"docket": docket})


@for_roles(Role.CLERK, Role.FILER)
def keep_standing_list(request: SignedInRequest, commission: Commission, slug: str) -> HttpResponse:
    utility = get_object_or_404(commission.utilities, slug=slug)
    return _keep(request, utility, {"utility": utility})


@for_roles(Role.CLERK, Role.FILER)
@require_POST
def remove(request: SignedInRequest, commission: Commission, pk: int) -> HttpResponse:
    contact = get_object_or_404(Contact, pk=pk)
    owner = contact.docket or contact.utility
    assert owner
    remove_contact(owner, contact, by=request.user)
    messages.success(request, f"{contact} is off the list.")
    return redirect(owner.url("keep-service-list" if contact.docket else "standing-list"))


@for_roles(Role.CLERK)
@require_POST
def posted(
    request: SignedInRequest, commission: Commission, number: str, entry: int, pk: int
) -> HttpResponse:
    found = find_entry(commission, number, entry)
    delivery = get_object_or_404(found.deliveries, pk=pk)
    record_posting(delivery, by=request.user)
    messages.success(request, f"Recorded: the copy for {delivery} was posted today.")
    return redirect(found)


def _keep(
    request: SignedInRequest, owner: Docket | Utility, context: dict[str, object]
) -> HttpResponse:
    require_keeper(owner, request.user)
    form = form_for(request, ContactForm)
    if form.is_valid():
        with refusals_on(form):
            contact = add_contact(owner, form.save(commit=False), by=request.user)
            messages.success(request, f"{contact} is on the list.")
            return redirect(request.path)
    context |= {"form": form, "contacts": owner.contacts.all()}
    return render(request, "dockets/keep_service_list.html", context)
