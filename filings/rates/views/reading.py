"""A utility's rate calculations, and each one's workpaper."""

from typing import Any
from uuid import UUID

from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render

from accounts.access import public
from accounts.models import Commission
from accounts.roles import AUDIT_STAFF, files_for, holds
from common.pdf.rendering import PDF
from common.web.downloads import download
from common.web.paging import page_of
from dockets.models import Deadline
from dockets.sealing import log_reading
from filings.rates.checks import against_the_record
from filings.rates.exhibits import Exhibits
from filings.rates.mechanisms import latest_method, offered_to
from filings.rates.models import SEE_CHECKS, RateFiling, Recomputation
from filings.rates.printing import live_workbook, workpaper_pdf
from filings.rates.proposals import is_drafted_as_it_stands, propose
from filings.rates.views.finding import find_filing
from filings.rates.warnings import notice_warnings, percent_warnings, unit_warnings
from ratemaking.aca.workbooks import XLSX
from ratemaking.errors import CannotCalculate


@public
def listing(request: HttpRequest, commission: Commission, slug: str) -> HttpResponse:
    utility = get_object_or_404(commission.utilities, slug=slug)
    filings = RateFiling.objects.visible_to(request.user).filter(utility=utility).placed()
    deadlines = Deadline.objects.visible_to(request.user).filter(met_on=None)
    due = filings.filter(next_deadline__in=deadlines).order_by("next_deadline__due")
    context = {
        "utility": utility,
        "page": page_of(request, filings.defer("packed_entries", "packed_proposal")),
        "due": due.select_related("next_deadline__docket__commission"),
        "recalling": [e for e in offered_to(utility) if latest_method(commission, e).recalled],
        "past": utility.past_filings.select_related("division").order_by("-effective_on", "-pk"),
        "files_for_it": files_for(request.user, utility),
        "is_auditor": holds(request.user, commission, *AUDIT_STAFF),
    }
    return render(request, "filings/rates/list.html", context)


@public
def workpaper(request: HttpRequest, commission: Commission, pk: UUID) -> HttpResponse:
    filing = find_filing(request, commission, pk)
    try:
        context = _as_filed(request, filing) if filing.filed else _as_drafted(filing)
    except CannotCalculate:
        return redirect(f"{filing.url('rate-filing-inputs')}?problems")
    context |= {
        "filing": filing,
        "utility": filing.utility,
        "proposal": context["exhibits"].proposal,
    }
    return render(request, "filings/rates/workpaper.html", context)


@public
def workpaper_as_pdf(request: HttpRequest, commission: Commission, pk: UUID) -> HttpResponseBase:
    filing = find_filing(request, commission, pk)
    name = f"workpaper-{filing.mechanism_key}-{filing.effective_on}.pdf"
    _log_sealed_reading(request, filing)
    if filing.workpaper and (filing.filed or is_drafted_as_it_stands(filing)):
        return download(filing.workpaper.open(), name, PDF)
    try:
        return download(workpaper_pdf(filing, propose(filing)), name, PDF)
    except CannotCalculate:
        return redirect(filing)


@public
def workbook(request: HttpRequest, commission: Commission, pk: UUID) -> HttpResponseBase:
    filing = find_filing(request, commission, pk)
    _log_sealed_reading(request, filing)
    try:
        proposal = filing.proposal if filing.filed else propose(filing)
    except CannotCalculate:
        return redirect(filing)
    return download(*live_workbook(filing, proposal), XLSX)


@public
def input_file(
    request: HttpRequest, commission: Commission, pk: UUID, number: int
) -> HttpResponseBase:
    kept = get_object_or_404(find_filing(request, commission, pk).files, pk=number)
    _log_sealed_reading(request, kept.filing)
    return download(kept.file.open(), kept.filename)


@transaction.atomic
def _log_sealed_reading(request: HttpRequest, filing: RateFiling) -> None:
    """These pages show what the letter's documents hold, so a visit counts as opening those."""
    if filing.letter and filing.letter.entry:
        for document in filing.letter.entry.documents.filter(sealed=True):
            log_reading(document, request.user)


def _as_drafted(filing: RateFiling) -> dict[str, Any]:
    proposal = propose(filing)
    tables = {item.key: f"Table “{item.label}”" for item in filing.method.inputs}
    return {
        "exhibits": Exhibits(filing, proposal),
        "is_drafted": is_drafted_as_it_stands(filing),
        "checks": against_the_record(filing, proposal.result),
        "warnings": [
            *notice_warnings(filing),
            *unit_warnings(filing, proposal.result),
            *percent_warnings(filing, proposal.result),
        ],
        "notes": [
            f"{tables.get(key, 'List of figures')}: {note}"
            for key, notes in filing.entered.notes.items()
            for note in notes
        ],
    }


def _as_filed(request: HttpRequest, filing: RateFiling) -> dict[str, Any]:
    viewer, commission = request.user, filing.utility.commission
    _log_sealed_reading(request, filing)
    run = Recomputation.seen.visible_to(viewer).filter(filing=filing).last()
    return {
        "exhibits": Exhibits.of(filing),
        "sees_checks": files_for(viewer, filing.utility) or holds(viewer, commission, *SEE_CHECKS),
        "is_auditor": holds(viewer, commission, *AUDIT_STAFF),
        "run": run,
        "checks": run.checks if run else [],
    }
