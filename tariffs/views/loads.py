"""The list of sheets and rates that staff have loaded, and the page for voiding a load."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from accounts.access import SignedInRequest, for_roles, public
from accounts.models import Commission
from accounts.roles import STAFF
from common.web.forms import form_for, refusals_on
from common.web.paging import page_of
from tariffs.forms import VoidLoadForm
from tariffs.voiding import loads_of, void_load


@public
def loads(request: HttpRequest, commission: Commission, slug: str) -> HttpResponse:
    utility = get_object_or_404(commission.utilities, slug=slug)
    context = {"utility": utility, "page": page_of(request, loads_of(utility), 50)}
    return render(request, "tariffs/loads.html", context)


@for_roles(*STAFF)
def void(request: SignedInRequest, commission: Commission, slug: str, pk: int) -> HttpResponse:
    utility = get_object_or_404(commission.utilities, slug=slug)
    load, form = get_object_or_404(loads_of(utility), pk=pk), form_for(request, VoidLoadForm)
    if form.is_valid():
        with refusals_on(form):
            void_load(load, **form.cleaned_data, by=request.user)
            messages.success(request, f"The load of {load} has been voided.")
            return redirect(utility.url("tariff-loads"))
    context = {"form": form, "utility": utility, "load": load}
    return render(request, "tariffs/void_load.html", context)
