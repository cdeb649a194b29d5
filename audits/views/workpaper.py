"""Reading an audit: its overview, its plots, and any figure down to its cells."""

from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render

from accounts.access import public
from accounts.models import Commission
from accounts.roles import AUDIT_STAFF, files_for, holds
from audits.links import may_open
from audits.models import Audit, Recalculation
from audits.progress import Progress
from audits.summaries import Summary
from common.plots.monthly import monthly_plot
from dockets.views.record import find_docket
from ratemaking.notation import worked
from ratemaking.steps import Step


def find_audit(request: HttpRequest, commission: Commission, number: str) -> Audit:
    """To those who may not see it, an audit's page does not exist."""
    audit = get_object_or_404(Audit, docket=find_docket(commission, number))
    if not may_open(audit, request.user):
        raise Http404
    return audit


@public
def overview(request: HttpRequest, commission: Commission, number: str) -> HttpResponse:
    audit = find_audit(request, commission, number)
    progress = Progress(audit)
    context: dict[str, Any] = {"docket": audit.docket, "audit": audit}
    if holds(request.user, commission, *AUDIT_STAFF) and not audit.is_reported:
        run, items = progress.run, progress.items
        context |= {"stage": progress.stage.name.lower(), "drafting": True}
    else:
        run = audit.runs.visible_to(request.user).latest("number")
        items = progress.items_as_sent(run)
        utility = audit.filing.upload.utility
        context["may_respond"] = files_for(request.user, utility) and not audit.is_reported
    if run:
        context |= {"run": run, "items": items, "summary": Summary(run.result)}
    return render(request, "audits/overview.html", context)


@public
def run_page(request: HttpRequest, commission: Commission, number: str, run: int) -> HttpResponse:
    found = _find_run(request, commission, number, run)
    context = {"docket": found.audit.docket, "run": found, "summary": Summary(found.result)}
    return render(request, "audits/run.html", context)


@public
def figure(
    request: HttpRequest, commission: Commission, number: str, run: int, key: str
) -> HttpResponse:
    found = _find_run(request, commission, number, run)
    paper, filing = found.result.workpaper, found.audit.filing
    if key not in paper:
        raise Http404
    step = paper[key]
    # A figure that merely carries another is explained by that other's formula.
    origin = step
    while origin.formula == "{0}":
        (origin,) = paper.inputs_of(origin)
    inputs = paper.inputs_of(origin)
    context = {
        "docket": found.audit.docket,
        "run": found,
        "step": step,
        "origin": origin,
        "notes": list(dict.fromkeys(filter(None, (step.note, origin.note)))),
        "formula": origin.formula.format(*map(_short_label, inputs)),
        "worked": worked(origin, paper),
        "inputs": inputs,
        "origins": [each for each in paper.origins_of(origin) if each not in inputs],
        "ledger_url": filing.document.get_absolute_url(),
    }
    return render(request, "audits/figure.html", context)


@public
def plot(
    request: HttpRequest, commission: Commission, number: str, run: int, division: str
) -> HttpResponse:
    result = _find_run(request, commission, number, run).result
    if not result.get(division, "factor"):
        raise Http404
    lines = {
        label: [result.figure(division, month, side, "ending").value for month in result.months]
        for side, label in (("filed", "As filed"), ("audited", "Audited"))
    }
    response = HttpResponse(monthly_plot(result.months, lines), content_type="image/svg+xml")
    # The drawing styles itself inline, and holds no text of any user's.
    response["Content-Security-Policy"] = "default-src 'none'; style-src 'unsafe-inline'"
    return response


def _find_run(request: HttpRequest, commission: Commission, number: str, run: int) -> Recalculation:
    runs = Recalculation.objects.visible_to(request.user)
    return get_object_or_404(runs, audit__docket=find_docket(commission, number), number=run)


def _short_label(step: Step) -> str:
    return (
        step.label.partition(": ")[0]
        .replace(", as filed", " as filed")
        .replace(", audited", " audited")
    )
