"""Reading an audit: its overview, its runs, and any figure down to its cells."""

from typing import Any

from django.http import FileResponse, Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render

from accounts.access import public
from accounts.models import Commission
from accounts.roles import AUDIT_STAFF, Viewer, files_for, holds
from audits.approval import doubts
from audits.balances import superseded_by
from audits.bill_tables import whole_bill_totals
from audits.links import is_party, may_open
from audits.models import Audit, Recalculation
from audits.periods import breaks_of
from audits.preliminary import recital, resolved_findings
from audits.progress import Progress
from audits.provenance import RunInputs
from audits.scope import AuditScope
from audits.summaries import Summary
from audits.time_limit import TimeLimit
from audits.views.figures import balance_plot, explain
from common.documents.kinds import XLSX
from common.web.downloads import download
from common.web.paging import page_of
from dockets.models import Document
from dockets.sealing import log_reading
from dockets.views.record import find_docket
from filings.aca.enclosures import Support
from filings.aca.sources import is_ledger
from ratemaking.aca.workbooks import workpaper_workbook
from tariffs.lags import lags_between


def find_audit(request: HttpRequest, commission: Commission, number: str) -> Audit:
    """Find a docket's audit, or raise a 404 if the viewer may not see it."""
    # Its job is read before its run. One that ends in between is then still shown as running.
    audits = Audit.objects.select_related("job")
    audit = get_object_or_404(audits, docket=find_docket(commission, number))
    if not may_open(audit, request.user):
        raise Http404
    return audit


@public
def overview(request: HttpRequest, commission: Commission, number: str) -> HttpResponse:
    audit = find_audit(request, commission, number)
    progress, reported = Progress(audit), audit.is_reported
    context: dict[str, Any] = {
        "docket": audit.docket,
        "audit": audit,
        "limit": TimeLimit(audit),
        "breaks": breaks_of(audit),
        "superseded": superseded_by(audit),
    }
    if reported:
        run: Recalculation | None = audit.report.run
        items, withdrawals = (
            progress.items_as_sent(audit.report.run),
            progress.withdrawals_to_report,
        )
        adopted = audit.runs.filter(is_variation=True, fixed_balances__isnull=False)
        context["adopted"] = adopted.first()
    elif holds(request.user, commission, *AUDIT_STAFF):
        run, items, withdrawals = progress.run, progress.items, progress.withdrawals
        context |= {"stage": progress.stage.name.lower(), "drafting": True}
        context["to_review"] = progress.to_review
        context |= {"doubts": doubts(progress), "review": progress.review}
        context["lacks_tariff"] = run and not RunInputs(run).tariff
    elif not is_party(audit, request.user):
        # The audit is reopened, and its new findings are not public yet.
        withdrawn = audit.reports.latest("pk")
        run, items, withdrawals = withdrawn.run, progress.items_of(withdrawn), []
        context["as_withdrawn"] = True
    else:
        run = audit.runs.visible_to(request.user).latest("number")
        items, withdrawals = progress.items_as_sent(run), progress.withdrawals_sent
        context["may_respond"] = items and files_for(request.user, audit.filing.upload.utility)
    if holds(request.user, commission, *AUDIT_STAFF):
        upload = audit.filing.upload
        context["what_changed"] = progress.what_changed
        context["lags"] = lags_between(upload.utility, upload.starts_on, upload.ends_on)
    if run:
        _log_sealed_ledger(run, request.user)
        context |= _run_context(run, request.user) | {"items": items, "withdrawals": withdrawals}
        if reported or "drafting" in context:
            context["scope"] = AuditScope(run, [item.statement for item in items])
            context["resolved"] = recital(resolved_findings(run))
    return render(request, "audits/overview.html", context)


@public
def runs(request: HttpRequest, commission: Commission, number: str) -> HttpResponse:
    audit = find_audit(request, commission, number)
    visible = audit.runs.visible_to(request.user).select_related("report", "filing__entry")
    page = page_of(request, visible.defer("packed_inputs").order_by("-number"), 20)
    rows = [(run, Summary(run.result)) for run in page]
    return render(request, "audits/runs.html", {"docket": audit.docket, "page": page, "rows": rows})


@public
def run_page(request: HttpRequest, commission: Commission, number: str, run: int) -> HttpResponse:
    found = find_run(request, commission, number, run)
    context = _run_context(found, request.user) | {"inputs": RunInputs(found)}
    return render(request, "audits/run.html", context)


@public
def figure(
    request: HttpRequest, commission: Commission, number: str, run: int, key: str
) -> HttpResponse:
    found = find_run(request, commission, number, run)
    ledgers = found.filing.upload.ledger_files
    urls = {each.filename: each.document.get_absolute_url() for each in ledgers if each.document}
    readable = {each.filename for each in ledgers if _may_read(each.document, request.user)}
    sheets = [each for each in found.filing.upload.sheets if each.file in readable]
    context = explain(found.result.workpaper, key, urls, sheets) | {
        "docket": found.audit.docket,
        "run": found,
        "invoice_lines": ".invoices" in key and _may_read(found.invoice_list, request.user),
    }
    return render(request, "audits/figure.html", context)


@public
def plot(
    request: HttpRequest, commission: Commission, number: str, run: int, division: str
) -> HttpResponse:
    return balance_plot(
        find_run(request, commission, number, run).result, division, request.GET.get("of", "")
    )


@public
def workbook(request: HttpRequest, commission: Commission, number: str, run: int) -> FileResponse:
    """Download the workpaper. It includes invoice lines if the viewer may read the invoice list."""
    found = find_run(request, commission, number, run)
    result, upload = found.result, found.filing.upload
    if found.invoice_list and _may_read(found.invoice_list, request.user):
        log_reading(found.invoice_list, request.user)
        result = found.sealed_result
    title = f"{upload.utility}, {upload.period}: docket {number}, recalculation {run}"
    return download(workpaper_workbook(result, title=title), f"{number}-workpaper-{run}.xlsx", XLSX)


@public
def invoices(request: HttpRequest, commission: Commission, number: str, run: int) -> HttpResponse:
    found = find_run(request, commission, number, run)
    _read(found.invoice_list, request.user)
    readable = Document.objects.visible_to(request.user).filter(entry__docket=found.audit.docket)
    support, allowed = Support(found.filing.upload), set(readable.values_list("pk", flat=True))
    support.enclosures = [each for each in support.enclosures if each.document_id in allowed]
    page = page_of(request, support.tie(found.sealed_inputs.invoices), 200)
    context = {"docket": found.audit.docket, "run": found, "page": page}
    return render(request, "audits/invoices.html", context)


@public
def bills(request: HttpRequest, commission: Commission, number: str, run: int) -> HttpResponse:
    found = find_run(request, commission, number, run)
    _read(found.register, request.user)
    context = {"docket": found.audit.docket, "run": found, "summary": Summary(found.result)}
    context |= {"bills": found.sealed_inputs.bills, "whole": whole_bill_totals(found.result)}
    return render(request, "audits/bills.html", context)


def _run_context(run: Recalculation, viewer: Viewer) -> dict[str, Any]:
    return {
        "docket": run.audit.docket,
        "run": run,
        "summary": Summary(run.result),
        "may_read_invoices": _may_read(run.invoice_list, viewer),
        "may_read_bills": _may_read(run.register, viewer),
    }


def find_run(request: HttpRequest, commission: Commission, number: str, run: int) -> Recalculation:
    """Find a run that the viewer may see, and log the access if its ledger is sealed."""
    visible = Recalculation.objects.visible_to(request.user)
    found = get_object_or_404(visible, audit__docket=find_docket(commission, number), number=run)
    _log_sealed_ledger(found, request.user)
    return found


def _log_sealed_ledger(run: Recalculation, viewer: Viewer) -> None:
    for ledger in Document.objects.filter(
        is_ledger(), entry__aca_filing=run.filing_id, sealed=True
    ):
        log_reading(ledger, viewer)


def _may_read(document: Document | None, viewer: Viewer) -> bool:
    return bool(document and Document.objects.visible_to(viewer).filter(pk=document.pk).exists())


def _read(document: Document | None, viewer: Viewer) -> None:
    """Log access to a document, or raise a 404 if the viewer may not read it."""
    if not (document and _may_read(document, viewer)):
        raise Http404
    log_reading(document, viewer)
