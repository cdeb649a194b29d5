"""Staff's pages for recomputing a filing, ending its due dates and entering an earlier one."""

from uuid import UUID

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from accounts.access import SignedInRequest, for_roles
from accounts.models import Commission, Role
from accounts.roles import AUDIT_STAFF
from common.web.forms import form_for, refusals_on
from filings.rates.due_dates import expect_no_more
from filings.rates.fields import calculation_problems_on
from filings.rates.forms import PastFilingForm
from filings.rates.mechanisms import latest_method
from filings.rates.precedents import enter_past_filing, recalled_by
from filings.rates.recomputation import recompute_again
from filings.rates.views.finding import find_filing, find_mechanism


@for_roles(*AUDIT_STAFF)
@require_POST
def recompute(request: SignedInRequest, commission: Commission, pk: UUID) -> HttpResponse:
    filing = find_filing(request, commission, pk)
    recompute_again(filing, by=request.user)
    return redirect(f"{filing.get_absolute_url()}#checks")


@for_roles(Role.FILER, *AUDIT_STAFF)
@require_POST
def stop_expecting(request: SignedInRequest, commission: Commission, pk: UUID) -> HttpResponse:
    filing = find_filing(request, commission, pk)
    expect_no_more(filing, by=request.user)
    messages.success(request, f"No further “{filing.title}” is expected.")
    return redirect(filing.utility.url("rate-filings"))


@for_roles(*AUDIT_STAFF)
def past_filing(
    request: SignedInRequest, commission: Commission, slug: str, key: str
) -> HttpResponse:
    utility, mechanism = (
        get_object_or_404(commission.utilities, slug=slug),
        find_mechanism(commission, key),
    )
    declared = recalled_by(latest_method(commission, mechanism))
    form = form_for(
        request, PastFilingForm, utility=utility, mechanism=mechanism, declared=declared
    )
    if form.is_valid():
        details = {field.name: form.cleaned_data[field.name] for field in form.heading_fields}
        with refusals_on(form), calculation_problems_on(form):
            enter_past_filing(utility, key, form.inputs, by=request.user, **details)
            messages.success(
                request, "The figures are saved. Later filings will be compared with them."
            )
            return redirect(utility.url("rate-filings"))
    return render(
        request,
        "filings/rates/past.html",
        {"utility": utility, "mechanism": mechanism, "form": form},
    )
