"""Pages for audited balances, projected sales and a new recalculation."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from accounts.access import SignedInRequest, for_roles, public
from accounts.models import Commission
from accounts.roles import AUDIT_STAFF
from audits.balances import balances_visible_to, enter_audited_balance
from audits.forms import BalanceForm, ProjectionForm
from audits.recalculation import project_sales, recalculate_again
from audits.views.workpaper import find_audit
from common.web.forms import form_for, refusals_on


@for_roles(*AUDIT_STAFF)
@require_POST
def rerun(request: SignedInRequest, commission: Commission, number: str) -> HttpResponse:
    audit = find_audit(request, commission, number)
    recalculate_again(audit, by=request.user)
    return redirect(audit)


@for_roles(*AUDIT_STAFF)
def projection(request: SignedInRequest, commission: Commission, number: str) -> HttpResponse:
    audit = find_audit(request, commission, number)
    upload = audit.filing.upload
    form = form_for(request, ProjectionForm, utility=upload.utility)
    form.fields["volume"].help_text = f"Enter the volume in {upload.definition.factor.unit}."
    if form.is_valid():
        with refusals_on(form):
            project_sales(audit, **form.cleaned_data, by=request.user)
            return redirect(audit)
    context = {"form": form, "docket": audit.docket, "definition": upload.definition}
    return render(request, "audits/projection.html", context)


@public
def balances(request: HttpRequest, commission: Commission, slug: str) -> HttpResponse:
    utility = get_object_or_404(commission.utilities, slug=slug)
    context = {"utility": utility, "balances": balances_visible_to(utility, request.user)}
    return render(request, "audits/balances.html", context)


@for_roles(*AUDIT_STAFF)
def enter_balance(request: SignedInRequest, commission: Commission, slug: str) -> HttpResponse:
    utility = get_object_or_404(commission.utilities, slug=slug)
    form = form_for(request, BalanceForm, utility=utility)
    if form.is_valid():
        with refusals_on(form):
            enter_audited_balance(**form.cleaned_data, by=request.user)
            messages.success(request, "The balance has been entered.")
            return redirect(utility.url("audited-balances"))
    return render(request, "audits/enter_balance.html", {"form": form, "utility": utility})
