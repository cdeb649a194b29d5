"""The report's steps: recommend, check, have it approved, and file."""

from django.contrib import messages
from django.http import FileResponse, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from accounts.access import SignedInRequest, for_roles
from accounts.models import Commission, Role
from accounts.roles import AUDIT_STAFF
from audits.approval import (
    approve_report,
    ask_approval,
    confirm_figures,
    doubts,
    obstacles,
    return_report,
)
from audits.balances import superseded_by
from audits.completion import completed_on
from audits.forms import RecommendationsForm, ReturnForm
from audits.periods import breaks_of
from audits.progress import Progress
from audits.reports import file_report, preview_report, recommend
from audits.summaries import Summary
from audits.time_limit import TimeLimit
from audits.views.workpaper import find_audit
from common.pdf.rendering import PDF
from common.web.downloads import download
from common.web.forms import form_for, refusals_on
from dockets.service_lists import recipients_of


@for_roles(*AUDIT_STAFF)
def recommendations(request: SignedInRequest, commission: Commission, number: str) -> HttpResponse:
    audit = find_audit(request, commission, number)
    form = form_for(request, RecommendationsForm, initial=vars(audit))
    if form.is_valid():
        with refusals_on(form):
            recommend(audit, **form.cleaned_data, by=request.user)
            return redirect(audit.docket.url("file-report"))
    run = Progress(audit).finished_run()
    figures = Summary(run.result).headline_figures
    context = {"form": form, "docket": audit.docket, "run": run, "figures": figures}
    return render(request, "audits/recommendations.html", context)


@for_roles(*AUDIT_STAFF)
def file(request: SignedInRequest, commission: Commission, number: str) -> HttpResponse:
    audit = find_audit(request, commission, number)
    if audit.is_reported:
        return redirect(audit.docket)
    if request.method == "POST":
        file_report(audit, seen=request.POST.get("seen"), by=request.user)
        messages.success(request, "The report has been filed and is being served.")
        return redirect(audit.docket)
    progress = Progress(audit)
    run = progress.finished_run()
    context = {
        "docket": audit.docket,
        "audit": audit,
        "run": run,
        "summary": Summary(run.result),
        "completed_on": completed_on(progress),
        "breaks": breaks_of(audit),
        "superseded": superseded_by(audit),
        "items": progress.items,
        "progress": progress,
        "obstacles": obstacles(progress),
        "doubts": doubts(progress),
        "limit": TimeLimit(audit),
        "recipients": recipients_of(audit.docket),
    }
    return render(request, "audits/file_report.html", context)


@for_roles(*AUDIT_STAFF)
def preview(request: SignedInRequest, commission: Commission, number: str) -> FileResponse:
    pdf = preview_report(find_audit(request, commission, number), by=request.user)
    return download(pdf, f"{number}-draft-report.pdf", PDF)


@for_roles(*AUDIT_STAFF)
@require_POST
def confirm(request: SignedInRequest, commission: Commission, number: str) -> HttpResponse:
    audit = find_audit(request, commission, number)
    confirm_figures(audit, request.POST.getlist("typed"), by=request.user)
    return redirect(audit.docket.url("file-report"))


@for_roles(*AUDIT_STAFF)
@require_POST
def ask(request: SignedInRequest, commission: Commission, number: str) -> HttpResponse:
    audit = find_audit(request, commission, number)
    ask_approval(audit, by=request.user)
    messages.success(request, "The report has been sent to the audit managers for approval.")
    return redirect(audit.docket.url("file-report"))


@for_roles(Role.AUDIT_MANAGER)
@require_POST
def approve(request: SignedInRequest, commission: Commission, number: str) -> HttpResponse:
    audit = find_audit(request, commission, number)
    approve_report(audit, seen=request.POST.get("seen"), by=request.user)
    messages.success(
        request, "The report has been approved. Any member of the audit staff can now file it."
    )
    return redirect(audit.docket.url("file-report"))


@for_roles(Role.AUDIT_MANAGER)
def send_back(request: SignedInRequest, commission: Commission, number: str) -> HttpResponse:
    audit = find_audit(request, commission, number)
    form = form_for(request, ReturnForm)
    if form.is_valid():
        with refusals_on(form):
            return_report(audit, **form.cleaned_data, by=request.user)
            messages.success(request, "The report has been returned with your note.")
            return redirect(audit)
    return render(request, "audits/return_report.html", {"form": form, "docket": audit.docket})
