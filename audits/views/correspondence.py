"""An audit's ways into the pages of data requests, and notices of a quarter's interest rate."""

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from accounts.access import SignedInRequest, for_roles
from accounts.models import Commission, Role
from accounts.roles import AUDIT_STAFF
from audits.data_requests import AuditProcedure
from audits.forms import RateNoticeForm
from audits.links import is_party
from audits.models import Audit
from audits.rate_notices import notify_rate
from common.months import quarter_name
from common.web.forms import form_for, refusals_on
from dockets.discovery import views as discovery
from dockets.views.record import find_docket
from tariffs.interest.rates import known_quarters


@for_roles(*AUDIT_STAFF, Role.FILER)
def requests(request: SignedInRequest, commission: Commission, number: str) -> HttpResponse:
    find_as_party(request, commission, number)
    return discovery.requests(request, commission, number)


@for_roles(*AUDIT_STAFF)
def ask(request: SignedInRequest, commission: Commission, number: str) -> HttpResponse:
    procedure = AuditProcedure(find_as_party(request, commission, number))
    return discovery.ask(request, commission, number, procedure=procedure)


@for_roles(*AUDIT_STAFF, Role.FILER)
def data_request(
    request: SignedInRequest, commission: Commission, number: str, serial: int
) -> HttpResponse:
    return discovery.data_request(request, commission, number, serial)


@for_roles(*AUDIT_STAFF)
def withdraw(
    request: SignedInRequest, commission: Commission, number: str, serial: int
) -> HttpResponse:
    return discovery.withdraw(request, commission, number, serial)


@for_roles(*AUDIT_STAFF)
def rate_notices(request: SignedInRequest, commission: Commission) -> HttpResponse:
    quarters = known_quarters(commission)
    form = form_for(request, RateNoticeForm, quarters=quarters)
    if form.is_valid():
        with refusals_on(form):
            notice = notify_rate(commission, **form.cleaned_data, by=request.user)
            messages.success(request, f"The rate for {quarter_name(notice.quarter)} is being sent.")
            return redirect(request.path)
    present = {each.first_month: each.rate.value for each in quarters}
    notices = commission.rate_notices.select_related("sent_by").order_by("-pk")
    context = {
        "form": form,
        "quarters": quarters,
        "notices": [(each, present.get(each.quarter) != each.rate) for each in notices],
    }
    return render(request, "audits/rate_notices.html", context)


def find_as_party(request: SignedInRequest, commission: Commission, number: str) -> Audit:
    """For what passes between the audit staff and the company alone."""
    audit = get_object_or_404(Audit, docket=find_docket(commission, number))
    if not is_party(audit, request.user):
        raise Http404
    return audit
