"""Pages for sending an audit's data request and a notice of a quarter's interest rate."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render

from accounts.access import SignedInRequest, for_roles
from accounts.models import Commission
from accounts.roles import AUDIT_STAFF
from audits.data_requests import AuditProcedure
from audits.forms import RateNoticeForm
from audits.rate_notices import notify_rate
from audits.views.workpaper import find_audit
from common.months import quarter_name
from common.web.forms import form_for, refusals_on
from dockets.discovery import views as discovery
from tariffs.interest.rates import known_quarters


@for_roles(*AUDIT_STAFF)
def ask(request: SignedInRequest, commission: Commission, number: str) -> HttpResponse:
    """Send a request under the audit's procedure, with no party to choose."""
    procedure = AuditProcedure(find_audit(request, commission, number))
    return discovery.ask(request, commission, number, procedure=procedure)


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
