"""The report's two steps: recommend, then check and file."""

from django.contrib import messages
from django.http import FileResponse, HttpResponse
from django.shortcuts import redirect, render

from accounts.access import SignedInRequest, for_roles
from accounts.models import Commission
from accounts.roles import AUDIT_STAFF
from audits.forms import RecommendationsForm
from audits.progress import Progress
from audits.reports import file_report, obstacles, preview_report, recommend
from audits.summaries import Summary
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
        file_report(audit, by=request.user)
        messages.success(request, "The report is filed, and is being served.")
        return redirect(audit.docket)
    progress = Progress(audit)
    run = progress.finished_run()
    context = {
        "docket": audit.docket,
        "audit": audit,
        "run": run,
        "summary": Summary(run.result),
        "items": progress.items,
        "obstacles": obstacles(progress),
        "recipients": recipients_of(audit.docket),
    }
    return render(request, "audits/file_report.html", context)


@for_roles(*AUDIT_STAFF)
def preview(request: SignedInRequest, commission: Commission, number: str) -> FileResponse:
    pdf = preview_report(find_audit(request, commission, number), by=request.user)
    return download(pdf, f"{number}-draft-report.pdf", PDF)
