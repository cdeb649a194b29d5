"""Pages on which staff record additional procedures, and edit the scope and the opinion."""

from django.contrib import messages
from django.http import FileResponse, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from accounts.access import SignedInRequest, for_roles
from accounts.models import Commission
from accounts.roles import AUDIT_STAFF
from audits.hand_work import record_work, remove_work, reword_scope
from audits.models import EvidenceFile, HandWork
from audits.progress import Progress
from audits.scope import STANDARD_SCOPE
from audits.scope_forms import HandWorkForm, OpinionForm
from audits.summaries import Summary
from audits.views.workpaper import find_audit
from common.web.downloads import download
from common.web.forms import form_for, refusals_on


@for_roles(*AUDIT_STAFF)
def record(request: SignedInRequest, commission: Commission, number: str) -> HttpResponse:
    audit = find_audit(request, commission, number)
    progress = Progress(audit)
    run, coverage = progress.finished_run(), progress.scope.coverage
    untested = coverage.untested if coverage else []
    initial: dict[str, object] = {"done_on": commission.today()}
    if chosen := [each for each in untested if each.key == request.GET.get("untested")]:
        initial |= {"kind": HandWork.Kind.VOUCHING, "supports": [chosen[0].choice]}
    form = form_for(
        request, HandWorkForm, untested=untested, months=run.result.months, initial=initial
    )
    if form.is_valid():
        with refusals_on(form):
            record_work(audit, **form.cleaned_data, by=request.user)
            messages.success(
                request, "The procedure has been recorded, and the report will describe it."
            )
            return redirect(audit)
    return render(request, "audits/record_work.html", {"form": form, "docket": audit.docket})


@for_roles(*AUDIT_STAFF)
@require_POST
def remove(request: SignedInRequest, commission: Commission, number: str, pk: int) -> HttpResponse:
    audit = find_audit(request, commission, number)
    remove_work(get_object_or_404(audit.hand_work, pk=pk), by=request.user)
    messages.success(request, "The procedure has been removed from the report.")
    return redirect(audit)


@for_roles(*AUDIT_STAFF)
def evidence(
    request: SignedInRequest, commission: Commission, number: str, pk: int
) -> FileResponse:
    audit = find_audit(request, commission, number)
    found = get_object_or_404(EvidenceFile, work__audit=audit, pk=pk)
    return download(found.file.open(), found.filename, found.media_type)


@for_roles(*AUDIT_STAFF)
def opinion(request: SignedInRequest, commission: Commission, number: str) -> HttpResponse:
    audit = find_audit(request, commission, number)
    progress = Progress(audit)
    run, scope = progress.finished_run(), progress.scope
    own = scope.own_wording
    initial = {
        "scope": own.scope or STANDARD_SCOPE,
        "opinion": own.opinion or scope.standard_opinion,
        "version": own.version,
    }
    form = form_for(request, OpinionForm, initial=initial)
    if form.is_valid():
        with refusals_on(form):
            reword_scope(audit, **form.cleaned_data, by=request.user)
            messages.success(request, "The scope and the opinion have been saved.")
            return redirect(audit)
    context = {"form": form, "docket": audit.docket, "run": run, "scope": scope}
    figures = Summary(run.result).headline_figures
    return render(request, "audits/edit_opinion.html", context | {"figures": figures})
