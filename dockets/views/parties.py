"""A docket's parties and its service list."""

from django.contrib import messages
from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from accounts.access import SignedInRequest, for_roles, public
from accounts.models import Commission, Role, Utility
from common.spreadsheets import Remarks
from common.web.downloads import download
from common.web.forms import form_for, refusals_on
from common.web.uploads import table_problems_on
from common.wording import counted
from dockets.forms import ContactForm, PartyForm, RulingForm, ServiceTableForm
from dockets.models import Contact, Docket
from dockets.parties import add_party, rule_on_intervention
from dockets.representatives import parties_kept_by
from dockets.service_lists import add_contact, recipients_of, remove_contact, require_keeper
from dockets.service_tables import export_contacts, import_contacts
from dockets.views.record import find_docket

for_keepers = for_roles(Role.CLERK, Role.FILER)


@public
def service_list(request: HttpRequest, commission: Commission, number: str) -> HttpResponse:
    docket = find_docket(commission, number)
    parties = docket.parties.select_related("entry")
    context = {"docket": docket, "parties": parties, "recipients": recipients_of(docket)}
    if request.user.is_authenticated:
        context["kept"] = parties_kept_by(request.user, parties)
    return render(request, "dockets/service_list.html", context)


@public
def export_list(request: HttpRequest, commission: Commission, **address: str) -> FileResponse:
    owner = _owner(commission, **address)
    contacts = recipients_of(owner) if isinstance(owner, Docket) else owner.contacts.all()
    return download(export_contacts(contacts), "service-list.csv", "text/csv")


@for_keepers
def keep_list(request: SignedInRequest, commission: Commission, **address: str) -> HttpResponse:
    owner, form = _owner(commission, **address), form_for(request, ContactForm)
    require_keeper(owner, request.user)
    if form.is_valid():
        with refusals_on(form):
            contact = add_contact(owner, form.save(commit=False), by=request.user)
            messages.success(request, f"{contact} has been added to the list.")
            return redirect(request.path)
    context = _context(owner) | {"form": form, "contacts": owner.contacts.all()}
    return render(request, "dockets/keep_service_list.html", context)


@for_keepers
def import_list(request: SignedInRequest, commission: Commission, **address: str) -> HttpResponse:
    owner, form = _owner(commission, **address), form_for(request, ServiceTableForm)
    require_keeper(owner, request.user)
    if form.is_valid():
        with table_problems_on(form):
            upload, remarks = form.cleaned_data["file"], Remarks()
            count = import_contacts(
                owner, upload, by=request.user, answers=form.answers, remarks=remarks
            )
            news = f"Added {counted(count, 'new recipient')}."
            messages.success(request, " ".join([news, *remarks.notes]))
            return redirect(_editing_page(owner))
    return render(request, "dockets/import_service_list.html", _context(owner) | {"form": form})


@for_keepers
@require_POST
def remove(request: SignedInRequest, commission: Commission, pk: int) -> HttpResponse:
    contact = get_object_or_404(Contact, pk=pk)
    owner = contact.docket or contact.utility
    assert owner
    remove_contact(owner, contact, by=request.user)
    messages.success(request, f"{contact} has been removed from the list.")
    return redirect(_editing_page(owner))


@for_roles(Role.CLERK)
def new_party(request: SignedInRequest, commission: Commission, number: str) -> HttpResponse:
    docket, form = find_docket(commission, number), form_for(request, PartyForm)
    if form.is_valid():
        with refusals_on(form):
            add_party(docket, **form.cleaned_data, by=request.user)
            return redirect(docket.url("service-list"))
    return render(request, "dockets/clerk/new_party.html", {"form": form, "docket": docket})


@for_roles(Role.CLERK)
def rule(request: SignedInRequest, commission: Commission, number: str, pk: int) -> HttpResponse:
    docket, form = find_docket(commission, number), form_for(request, RulingForm)
    party = get_object_or_404(docket.parties, pk=pk)
    if form.is_valid():
        with refusals_on(form):
            rule_on_intervention(party, **form.cleaned_data, by=request.user)
            return redirect(docket.url("service-list"))
    context = {"form": form, "docket": docket, "party": party}
    return render(request, "dockets/clerk/rule.html", context)


def _owner(commission: Commission, number: str = "", slug: str = "") -> Docket | Utility:
    if number:
        return find_docket(commission, number)
    return get_object_or_404(commission.utilities, slug=slug)


def _editing_page(owner: Docket | Utility) -> str:
    return owner.url("keep-service-list" if isinstance(owner, Docket) else "standing-list")


def _context(owner: Docket | Utility) -> dict[str, object]:
    if isinstance(owner, Docket):
        return {"docket": owner, "layout": "dockets/page.html"}
    return {"utility": owner, "layout": "accounts/utility_page.html"}
