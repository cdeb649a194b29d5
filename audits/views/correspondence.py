"""Data requests, and notices of a quarter's interest rate."""

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from accounts.access import SignedInRequest, for_roles
from accounts.models import Commission, Role
from accounts.roles import AUDIT_STAFF, files_for, holds
from audits.data_requests import answer_request, request_data, withdraw_request
from audits.forms import DataAnswerForm, DataRequestForm, RateNoticeForm
from audits.links import is_party
from audits.models import Audit
from audits.rate_notices import notify_rate
from common.months import quarter_name
from common.web.forms import form_for, refusals_on
from common.web.uploads import table_problems_on
from dockets.views.record import find_docket
from filings.aca.rules import aca_rules
from ratemaking.aca.tables import BILLS, INVOICES
from tariffs.interest.rates import known_quarters


@for_roles(*AUDIT_STAFF, Role.FILER)
def requests(request: SignedInRequest, commission: Commission, number: str) -> HttpResponse:
    audit = find_as_party(request, commission, number)
    context = {
        "docket": audit.docket,
        "audit": audit,
        "requests": audit.data_requests.select_related("deadline__docket__commission"),
    }
    return render(request, "audits/data_requests.html", context)


@for_roles(*AUDIT_STAFF)
def ask(request: SignedInRequest, commission: Commission, number: str) -> HttpResponse:
    audit, period = find_as_party(request, commission, number), aca_rules(commission).periods
    usual = commission.profile.calendar.count(period.data_request, commission.today()).due
    form = form_for(request, DataRequestForm, initial={"due": usual})
    if form.is_valid():
        with refusals_on(form):
            asked = request_data(audit, **form.cleaned_data, by=request.user)
            messages.success(request, "The request is sent to the company.")
            return redirect(asked)
    return render(request, "audits/ask_data.html", {"form": form, "docket": audit.docket})


@for_roles(*AUDIT_STAFF, Role.FILER)
def data_request(
    request: SignedInRequest, commission: Commission, number: str, serial: int
) -> HttpResponse:
    audit = find_as_party(request, commission, number)
    asked = get_object_or_404(audit.data_requests, number=serial)
    form = form_for(request, DataAnswerForm)
    if form.is_valid():
        with table_problems_on(form, None):
            text = form.cleaned_data["text"]
            answer_request(asked, text=text, papers=form.papers(), by=request.user)
            messages.success(request, "Staff have your answer.")
            return redirect(asked)
    closed = audit.is_reported or asked.deadline.withdrawn
    answers = asked.answers.select_related("given_by")
    context = {
        "docket": audit.docket,
        "asked": asked,
        "answers": answers.prefetch_related("entry__documents__entry__docket__commission"),
        "form": form,
        "specs": (INVOICES, BILLS),
        "may_answer": files_for(request.user, audit.filing.upload.utility) and not closed,
        "may_withdraw": holds(request.user, commission, *AUDIT_STAFF) and asked.is_open,
    }
    return render(request, "audits/data_request.html", context)


@for_roles(*AUDIT_STAFF)
@require_POST
def withdraw(
    request: SignedInRequest, commission: Commission, number: str, serial: int
) -> HttpResponse:
    audit = find_as_party(request, commission, number)
    asked = get_object_or_404(audit.data_requests, number=serial)
    withdraw_request(asked, by=request.user)
    return redirect(asked)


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
