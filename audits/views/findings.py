"""Working on findings: staff edit and send them, and the company responds."""

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from accounts.access import SignedInRequest, for_roles
from accounts.models import Commission, Role
from accounts.roles import AUDIT_STAFF, require_filer
from audits.findings import edit_finding, send_findings
from audits.forms import FindingForm, ResponseForm
from audits.progress import Progress
from audits.responses import findings_to_answer, respond
from audits.summaries import Summary
from audits.views.workpaper import find_audit
from common.web.forms import form_for, refusals_on


@for_roles(*AUDIT_STAFF)
def edit(request: SignedInRequest, commission: Commission, number: str, pk: int) -> HttpResponse:
    audit = find_audit(request, commission, number)
    progress = Progress(audit)
    item = next((each for each in progress.items if each.finding.pk == pk), None)
    if not (item and progress.run):
        raise Http404
    form = form_for(request, FindingForm, initial=vars(item.finding))
    if form.is_valid():
        with refusals_on(form):
            edit_finding(item.finding, **form.cleaned_data, by=request.user)
            messages.success(request, f"Finding {item.number} is saved.")
            return redirect(audit)
    result = progress.run.result
    context = {
        "form": form,
        "docket": audit.docket,
        "item": item,
        "run": progress.run,
        "figures": [result.figure(item.statement.amount_key), *Summary(result).headline_figures],
    }
    return render(request, "audits/edit_finding.html", context)


@for_roles(*AUDIT_STAFF)
@require_POST
def send(request: SignedInRequest, commission: Commission, number: str) -> HttpResponse:
    audit = find_audit(request, commission, number)
    send_findings(audit, by=request.user)
    messages.success(request, "The findings are sent to the company.")
    return redirect(audit)


@for_roles(Role.FILER)
def response(request: SignedInRequest, commission: Commission, number: str) -> HttpResponse:
    audit = find_audit(request, commission, number)
    require_filer(request.user, audit.filing.upload.utility)
    if request.method == "GET" and audit.is_reported:
        return redirect(audit)
    form = form_for(request, ResponseForm, items=findings_to_answer(Progress(audit)))
    if form.is_valid():
        with refusals_on(form):
            respond(audit, form.answers(), by=request.user)
            messages.success(request, "Staff have your response.")
            return redirect(audit)
    run = audit.runs.visible_to(request.user).latest("number")
    context = {"form": form, "docket": audit.docket, "audit": audit, "run": run}
    return render(request, "audits/respond.html", context)
