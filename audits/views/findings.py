"""Working on findings: staff add, edit, withdraw and send them, and the company responds."""

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from accounts.access import SignedInRequest, for_roles
from accounts.models import Commission, Role
from accounts.roles import AUDIT_STAFF, require_filer
from audits.dropping import drop_line, lines_of, restore_line
from audits.findings import (
    add_finding,
    edit_finding,
    restore_finding,
    send_findings,
    withdraw_finding,
)
from audits.forms import FindingForm, OwnFindingForm, ReplyForm, ResponseForm, WithdrawalForm
from audits.models import Audit, Correction, Drop
from audits.progress import Progress
from audits.responses import findings_to_answer, reply_to_response, respond
from audits.scope_forms import DropForm
from audits.summaries import Summary
from audits.views.workpaper import find_audit
from common.web.forms import form_for, refusals_on


@for_roles(*AUDIT_STAFF)
def add(request: SignedInRequest, commission: Commission, number: str) -> HttpResponse:
    audit = find_audit(request, commission, number)
    spread = _disallowing(audit, request.GET["untested"]) if "untested" in request.GET else []
    upload = audit.filing.upload
    form = form_for(request, OwnFindingForm, upload=upload, spread=spread, initial={"version": 0})
    if form.is_valid():
        with refusals_on(form):
            add_finding(audit, **form.finding(), by=request.user)
            messages.success(
                request, "The finding has been added, and the figures have been updated."
            )
            return redirect(audit)
    run = Progress(audit).finished_run()
    figures = Summary(run.result).headline_figures
    context = {"form": form, "docket": audit.docket, "run": run, "figures": figures}
    return render(request, "audits/add_finding.html", context)


@for_roles(*AUDIT_STAFF)
def edit(request: SignedInRequest, commission: Commission, number: str, pk: int) -> HttpResponse:
    audit = find_audit(request, commission, number)
    progress = Progress(audit)
    item = next((each for each in progress.items if each.finding.pk == pk), None)
    if not (item and progress.run):
        raise Http404
    finding = item.finding
    if finding.kind:
        form: FindingForm = form_for(request, FindingForm, initial=vars(finding))
    else:
        initial = OwnFindingForm.initial_for(finding)
        spread = corrections if len(corrections := finding.corrections) > 1 else []
        upload = audit.filing.upload
        form = form_for(request, OwnFindingForm, upload=upload, spread=spread, initial=initial)
    if form.is_valid():
        with refusals_on(form):
            version = form.cleaned_data["version"]
            edit_finding(finding, **form.finding(), version=version, by=request.user)
            messages.success(request, f"Finding {item.number} has been saved.")
            return redirect(audit)
    result = progress.run.result
    own_amount = filter(None, [result.get(item.statement.amount_key)])
    context = {
        "form": form,
        "docket": audit.docket,
        "item": item,
        "run": progress.run,
        "figures": [*own_amount, *Summary(result).headline_figures],
    }
    return render(request, "audits/edit_finding.html", context)


@for_roles(*AUDIT_STAFF)
def withdraw(
    request: SignedInRequest, commission: Commission, number: str, pk: int
) -> HttpResponse:
    audit = find_audit(request, commission, number)
    finding = get_object_or_404(audit.findings, pk=pk)
    form = form_for(request, WithdrawalForm, initial={"reason": finding.withdrawn_because})
    if form.is_valid():
        with refusals_on(form):
            withdraw_finding(finding, **form.cleaned_data, by=request.user)
            messages.success(
                request, "The finding has been withdrawn, and the figures have been updated."
            )
            return redirect(audit)
    context = {"form": form, "docket": audit.docket, "finding": finding}
    return render(request, "audits/withdraw_finding.html", context)


@for_roles(*AUDIT_STAFF)
@require_POST
def restore(request: SignedInRequest, commission: Commission, number: str, pk: int) -> HttpResponse:
    audit = find_audit(request, commission, number)
    restore_finding(get_object_or_404(audit.findings, pk=pk), by=request.user)
    messages.success(request, "The finding has been restored.")
    return redirect(audit)


@for_roles(*AUDIT_STAFF)
def drop(request: SignedInRequest, commission: Commission, number: str, pk: int) -> HttpResponse:
    audit = find_audit(request, commission, number)
    finding = get_object_or_404(audit.findings, pk=pk)
    if not (lines := lines_of(finding, Progress(audit).finished_run().result)):
        raise Http404
    form = form_for(request, DropForm, lines=lines)
    if form.is_valid():
        with refusals_on(form):
            drop_line(finding, **form.cleaned_data, by=request.user)
            messages.success(
                request, "The line has been excluded, and the figures have been updated."
            )
            return redirect(audit)
    context = {"form": form, "docket": audit.docket, "finding": finding}
    return render(request, "audits/drop_line.html", context)


@for_roles(*AUDIT_STAFF)
@require_POST
def undrop(request: SignedInRequest, commission: Commission, number: str, pk: int) -> HttpResponse:
    audit = find_audit(request, commission, number)
    restore_line(get_object_or_404(Drop, finding__audit=audit, pk=pk), by=request.user)
    messages.success(request, "The line has been restored.")
    return redirect(audit)


@for_roles(*AUDIT_STAFF)
@require_POST
def send(request: SignedInRequest, commission: Commission, number: str) -> HttpResponse:
    audit = find_audit(request, commission, number)
    send_findings(audit, by=request.user)
    messages.success(request, "The findings have been sent to the company.")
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
            messages.success(request, "Your response has been sent to staff.")
            return redirect(audit)
    run = audit.runs.visible_to(request.user).latest("number")
    context = {"form": form, "docket": audit.docket, "audit": audit, "run": run}
    return render(request, "audits/respond.html", context)


@for_roles(*AUDIT_STAFF)
def reply(request: SignedInRequest, commission: Commission, number: str, pk: int) -> HttpResponse:
    audit = find_audit(request, commission, number)
    item = next((each for each in Progress(audit).items if each.finding.pk == pk), None)
    if not item:
        raise Http404
    form = form_for(request, ReplyForm, initial={"text": item.reply_as_typed})
    if form.is_valid():
        with refusals_on(form):
            reply_to_response(item.finding, **form.cleaned_data, by=request.user)
            messages.success(request, f"The reply on finding {item.number} has been saved.")
            return redirect(audit)
    context = {"form": form, "docket": audit.docket, "item": item}
    return render(request, "audits/reply.html", context)


def _disallowing(audit: Audit, key: str) -> list[Correction]:
    """The corrections that would take the untested amount at `key` out of the account."""
    coverage = Summary(Progress(audit).finished_run().result).coverage
    divisions = {each.name: each for each in audit.filing.upload.utility.divisions.all()}
    return [
        Correction(divisions[m.division], m.month, -m.amount, m.account, each.entries.line)
        for each in (coverage.untested if coverage else [])
        if each.key == key and each.can_be_disallowed
        for m in each.by_month
    ]
