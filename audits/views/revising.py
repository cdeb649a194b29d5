"""Pages for reviewing a finding or reopening an audit after an input has changed."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from accounts.access import SignedInRequest, for_roles
from accounts.models import Commission, Role
from accounts.roles import AUDIT_STAFF
from audits.findings import confirm_finding
from audits.forms import NoticeForm
from audits.progress import Progress
from audits.reopening import reopen_audit, require_reopenable
from audits.views.workpaper import find_audit
from common.web.forms import form_for, refusals_on


@for_roles(*AUDIT_STAFF)
@require_POST
def confirm(request: SignedInRequest, commission: Commission, number: str, pk: int) -> HttpResponse:
    audit = find_audit(request, commission, number)
    confirm_finding(get_object_or_404(audit.findings, pk=pk), by=request.user)
    messages.success(request, "Your review has been recorded.")
    return redirect(audit)


@for_roles(Role.AUDIT_MANAGER)
def reopen(request: SignedInRequest, commission: Commission, number: str) -> HttpResponse:
    audit = find_audit(request, commission, number)
    form, progress = form_for(request, NoticeForm), Progress(audit)
    require_reopenable(progress)
    if form.is_valid():
        with refusals_on(form):
            reopen_audit(audit, **form.cleaned_data, by=request.user)
            messages.success(
                request, "The report has been withdrawn, and the audit has been reopened."
            )
            return redirect(audit)
    context = {"form": form, "docket": audit.docket, "audit": audit, "progress": progress}
    return render(request, "audits/reopen.html", context)
