"""The pages for one entry's service: its certificate, its labels and its pending copies."""

from django.contrib import messages
from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from accounts.access import SignedInRequest, for_roles, public
from accounts.models import Commission, Role
from common.pdf.rendering import PDF
from common.web.downloads import download
from common.web.forms import form_for, refusals_on
from dockets.forms import PostingForm, ReasonForm
from dockets.service import (
    record_all_posted,
    record_posting,
    record_return,
    send_again,
    serve_on_list,
)
from dockets.service_papers import address_labels, certificate_of_service
from dockets.views.record import find_entry

for_clerk = for_roles(Role.CLERK)


@public
def certificate(
    request: HttpRequest, commission: Commission, number: str, entry: int
) -> FileResponse:
    pdf = certificate_of_service(find_entry(commission, number, entry))
    return download(pdf, f"{number}-entry-{entry}-certificate.pdf", PDF)


@for_clerk
def labels(
    request: SignedInRequest, commission: Commission, number: str, entry: int
) -> FileResponse:
    pdf = address_labels(find_entry(commission, number, entry))
    return download(pdf, f"{number}-entry-{entry}-labels.pdf", PDF)


@for_clerk
@require_POST
def serve(
    request: SignedInRequest, commission: Commission, number: str, entry: int
) -> HttpResponse:
    found = find_entry(commission, number, entry)
    serve_on_list(found, by=request.user)
    messages.success(request, "The entry is being served on those not previously served.")
    return redirect(found)


@for_clerk
@require_POST
def all_posted(
    request: SignedInRequest, commission: Commission, number: str, entry: int
) -> HttpResponse:
    found = find_entry(commission, number, entry)
    record_all_posted(found, by=request.user)
    messages.success(request, "The paper copies are recorded as mailed today.")
    return redirect(found)


@for_clerk
def posted(
    request: SignedInRequest, commission: Commission, number: str, entry: int, pk: int
) -> HttpResponse:
    found = find_entry(commission, number, entry)
    delivery = get_object_or_404(found.deliveries, pk=pk)
    initial = {"address": delivery.address, "posted_on": commission.today()}
    form = form_for(request, PostingForm, initial=initial)
    if form.is_valid():
        with refusals_on(form):
            record_posting(delivery, **form.cleaned_data, by=request.user)
            messages.success(request, f"Paper service on {delivery} is recorded.")
            return redirect(found)
    context = {"form": form, "docket": found.docket, "entry": found, "delivery": delivery}
    return render(request, "dockets/clerk/posted.html", context)


@for_clerk
def returned(
    request: SignedInRequest, commission: Commission, number: str, entry: int, pk: int
) -> HttpResponse:
    found = find_entry(commission, number, entry)
    delivery = get_object_or_404(found.deliveries, pk=pk)
    form = form_for(request, ReasonForm)
    if form.is_valid():
        with refusals_on(form):
            record_return(delivery, **form.cleaned_data, by=request.user)
            messages.success(request, f"The e-mail to {delivery} is recorded as not delivered.")
            return redirect(found)
    context = {"form": form, "docket": found.docket, "entry": found, "delivery": delivery}
    return render(request, "dockets/clerk/returned.html", context)


@for_clerk
@require_POST
def retry(
    request: SignedInRequest, commission: Commission, number: str, entry: int, pk: int
) -> HttpResponse:
    found = find_entry(commission, number, entry)
    send_again(get_object_or_404(found.deliveries, pk=pk), by=request.user)
    return redirect(found)
