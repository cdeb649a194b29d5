"""The pages for issued orders: the register, verification of a copy, numbering and boilerplate."""

import hashlib

from django.contrib import messages
from django.db.models import Prefetch
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.views.decorators.csrf import csrf_exempt
from msgspec.structs import asdict

from accounts.access import SignedInRequest, for_roles, public
from accounts.models import Commission, Role
from common.pdf.rendering import PDF
from common.web.downloads import download
from common.web.forms import form_for, refusals_on
from common.web.paging import page_of
from dockets.models import Entry
from dockets.motions import RULING_KINDS
from orders import stationery
from orders.forms.drafting import StationeryForm
from orders.forms.following import CheckForm, NumberForm
from orders.models import Order, Reference
from orders.numbering import ORDER, RESOLUTION, Series, continue_order_numbers
from orders.order_text import sample_order


@public
def register(request: HttpRequest, commission: Commission) -> HttpResponse:
    """List every order and ruling, whether it issued here, came on paper or was imported."""
    sequels = Reference.objects.select_related("order__entry__docket__commission")
    entries = (
        Entry.objects.filter(docket__commission=commission, kind__in=RULING_KINDS)
        .select_related("docket__commission", "docket__utility", "order")
        .prefetch_related(Prefetch("order__sequels", sequels))
        .order_by("-filed_on", "-pk")
    )
    unconfirmed = entries.filter(order__in=Order.objects.unconfirmed())
    context = {"entries": page_of(request, entries), "unconfirmed": unconfirmed}
    return render(request, "orders/register.html", context)


@public
@csrf_exempt  # It changes nothing, and so a script can ask as well.
def check_copy(request: HttpRequest, commission: Commission) -> HttpResponse:
    form = form_for(request, CheckForm)
    context: dict[str, object] = {"form": form}
    if form.is_valid():
        digest = hashlib.sha256()
        for chunk in form.cleaned_data["file"].chunks():
            digest.update(chunk)
        context |= {
            "name": form.cleaned_data["file"].name,
            "sha256": digest.hexdigest(),
            "order": Order.objects.filter(commission=commission, file=digest.hexdigest()).first(),
        }
    return render(request, "orders/check_copy.html", context)


@for_roles(Role.CLERK)
def numbering(request: SignedInRequest, commission: Commission) -> HttpResponse:
    nouns = [ORDER, RESOLUTION] if commission.profile.panel.orders.resolution_number else [ORDER]
    form = form_for(request, NumberForm, initial={"noun": ORDER})
    form.fields["noun"].choices = [  # type: ignore[attr-defined]
        (
            noun,
            f"{noun}s: the next number is {Series(commission, noun, commission.today()).upcoming}",
        )
        for noun in nouns
    ]
    if form.is_valid():
        with refusals_on(form):
            continue_order_numbers(commission, **form.cleaned_data, by=request.user)
            messages.success(request, "The next number is set.")
            return redirect(request.path)
    return render(request, "orders/numbering.html", {"form": form})


@for_roles(*stationery.MAY_EDIT)
def edit_stationery(request: SignedInRequest, commission: Commission) -> HttpResponseBase:
    version, text = stationery.current_stationery(commission)
    form = form_for(request, StationeryForm, initial=asdict(text) | {"version": version})
    overtaken = form.is_valid() and form.cleaned_data["version"] != version
    if form.is_valid():
        with refusals_on(form):
            if "preview" in request.POST:
                stationery.check_stationery(form.text)
                pdf = sample_order(commission, form.text, request.user)
                return download(pdf, "sample-order.pdf", PDF)
            began_from, by = form.cleaned_data["version"], request.user
            stationery.revise_stationery(commission, form.text, version=began_from, by=by)
            messages.success(
                request, "The boilerplate is saved. It applies to orders issued from now on."
            )
            return redirect(request.path)
    context = {"form": form, "fields": stationery.FIELDS, "saved": overtaken and asdict(text)}
    return render(request, "orders/stationery.html", context)
