"""The filer's pages: upload, check and receipt; amendments; and quarterly reports."""

from uuid import UUID

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from accounts.access import SignedInRequest, for_roles, public
from accounts.definitions import definition_of
from accounts.models import Commission, Role, Utility
from accounts.roles import require_filer
from common.months import quarter_name
from common.refusals import Refused
from common.spreadsheets import MAX_CELLS, MAX_ROWS, Place, TableError
from common.web.forms import form_for, refusals_on
from common.web.uploads import table_problems_on
from dockets.sealing import require_sources
from dockets.views.record import find_docket
from filings.aca.acts import add_papers, discard_upload, remove_paper, submit_filing, upload_ledger
from filings.aca.amendments import changes, current_filing, require_amendable
from filings.aca.answers import forget_answers
from filings.aca.as_read import cautions, tables_as_read
from filings.aca.enclosures import Support
from filings.aca.forms import AmendmentForm, LedgerForm, PapersForm, QuarterlyForm
from filings.aca.mapping import sheet_views
from filings.aca.models import AcaFiling, LedgerUpload
from filings.aca.quarterly import duty_of, latest_reports, report_balances, reports_owed
from filings.aca.reading_views import Work
from filings.aca.rules import aca_rules
from filings.aca.sources import ledgers_shown_by
from ratemaking.aca.tables import BILLS, INVOICES, MAX_MONTHS
from ratemaking.aca.tables.specs import ledger_spec


@for_roles(Role.FILER)
def upload(request: SignedInRequest, commission: Commission, slug: str) -> HttpResponse:
    return _upload(request, own_utility(request, commission, slug), None)


@for_roles(Role.FILER)
def amend(request: SignedInRequest, commission: Commission, number: str) -> HttpResponse:
    if not (filing := current_filing(find_docket(commission, number))):
        raise Http404
    require_filer(request.user, filing.upload.utility)
    require_amendable(filing)
    return _upload(request, filing.upload.utility, filing)


def _may_be_mapped(refusal: TableError) -> bool:
    """A bad cell is corrected in the file itself, so such a file is not kept."""
    places = [problem.place for problem in refusal.problems if problem.place != Place()]
    return bool(places) and (bool(refusal.questions) or not all(each.cell for each in places))


def _upload(request: SignedInRequest, utility: Utility, amends: AcaFiling | None) -> HttpResponse:
    form = form_for(request, AmendmentForm if amends else LedgerForm)
    work = ""
    if form.is_valid():
        files, reason = form.cleaned_data["file"], form.cleaned_data.get("reason", "")
        replies = form.replies
        with table_problems_on(form):
            try:
                draft = upload_ledger(
                    utility, *files, replies=replies, amends=amends, reason=reason, by=request.user
                )
            except TableError as refusal:
                if _may_be_mapped(refusal):
                    amended = amends.pk if amends else None
                    work = Work.of(files, replies, amended, reason).signed(utility)
                raise
            return redirect(draft)
    definition = definition_of(utility, amends.upload.starts_on if amends else None)
    unused = () if definition.interest.accrues else ("interest", "interest_rate")
    context = {
        "form": form,
        "utility": utility,
        "amends": amends,
        "work": work,
        "definition": definition,
        "columns": [each for each in ledger_spec(definition).columns if each.key not in unused],
        "limits": {"rows": MAX_ROWS, "cells": MAX_CELLS, "months": MAX_MONTHS},
    }
    return render(request, "filings/aca/upload.html", context)


@for_roles(Role.FILER)
@require_POST
def forget(request: SignedInRequest, commission: Commission, slug: str) -> HttpResponse:
    utility = own_utility(request, commission, slug)
    forget_answers(utility, by=request.user)
    messages.success(
        request, "Your saved answers have been cleared. The next file will be read without them."
    )
    return redirect(utility.url("upload-ledger"))


@for_roles(Role.FILER)
def check(request: SignedInRequest, commission: Commission, pk: UUID) -> HttpResponse:
    draft = find_upload(request, commission, pk)
    if request.method == "POST":
        submit_filing(draft, by=request.user)
    if AcaFiling.objects.filter(upload=draft).exists():
        return redirect(draft.url("aca-receipt"))
    context = {
        "upload": draft,
        "utility": draft.utility,
        "tables": tables_as_read(draft.ledger, draft.definition),
        "sheets": sheet_views(draft.sheets, draft.definition),
        "cautions": cautions(draft),
        "changes": changes(draft),
        "support": Support(draft),
    }
    return render(request, "filings/aca/check.html", context)


@for_roles(Role.FILER)
def papers(request: SignedInRequest, commission: Commission, pk: UUID) -> HttpResponse:
    draft = find_upload(request, commission, pk)
    if AcaFiling.objects.filter(upload=draft).exists():
        return redirect(draft.url("aca-receipt"))
    form = form_for(request, PapersForm)
    if form.is_valid():
        with table_problems_on(form, None):
            if not form.papers():
                raise Refused("Choose at least one file.")
            add_papers(draft, form.papers(), by=request.user)
            messages.success(request, "The files have been added to the draft.")
            return redirect(draft)
    context = {"form": form, "upload": draft, "utility": draft.utility, "specs": (INVOICES, BILLS)}
    return render(request, "filings/aca/papers.html", context)


@for_roles(Role.FILER)
@require_POST
def remove(request: SignedInRequest, commission: Commission, pk: UUID, paper: int) -> HttpResponse:
    draft = find_upload(request, commission, pk)
    remove_paper(get_object_or_404(draft.enclosures, pk=paper), by=request.user)
    return redirect(draft)


@for_roles(Role.FILER)
@require_POST
def discard(request: SignedInRequest, commission: Commission, pk: UUID) -> HttpResponse:
    draft = find_upload(request, commission, pk)
    discard_upload(draft, by=request.user)
    messages.success(request, "The draft has been discarded. Nothing was filed.")
    return redirect(
        draft.amends.entry.docket if draft.amends else draft.utility.url("upload-ledger")
    )


@for_roles(Role.FILER)
def receipt(request: SignedInRequest, commission: Commission, pk: UUID) -> HttpResponse:
    filing = get_object_or_404(AcaFiling, upload=find_upload(request, commission, pk))
    files = filing.upload.enclosures.filter(document__entry=filing.entry)
    context = {"filing": filing, "docket": filing.entry.docket, "files": files}
    return render(request, "filings/aca/receipt.html", context)


@public
def changed(request: HttpRequest, commission: Commission, number: str, entry: int) -> HttpResponse:
    docket, amendments = find_docket(commission, number), AcaFiling.objects.exclude(supersedes=None)
    filing = get_object_or_404(amendments, entry__docket=docket, entry__number=entry)
    require_sources(ledgers_shown_by(filing), request.user)
    context = {"docket": docket, "filing": filing, "changes": changes(filing.upload)}
    return render(request, "filings/aca/changes.html", context)


@for_roles(Role.FILER)
def quarterly(request: SignedInRequest, commission: Commission, slug: str) -> HttpResponse:
    utility = own_utility(request, commission, slug)
    form = form_for(request, QuarterlyForm, utility=utility)
    if form.is_valid():
        with refusals_on(form):
            quarter, remarks = form.cleaned_data["quarter"], form.cleaned_data["remarks"]
            report_balances(
                utility, quarter=quarter, balances=form.balances(), remarks=remarks, by=request.user
            )
            messages.success(
                request, f"Your balances for {quarter_name(quarter)} have been sent to staff."
            )
            return redirect(request.path)
    context = {
        "form": form,
        "utility": utility,
        "duty": duty_of(utility),
        "owed": reports_owed(utility),
        "reports": latest_reports(utility),
    }
    return render(request, "filings/aca/quarterly.html", context)


def own_utility(request: SignedInRequest, commission: Commission, slug: str) -> Utility:
    utility = get_object_or_404(commission.utilities, slug=slug)
    require_filer(request.user, utility)
    aca_rules(commission)
    return utility


def find_upload(request: SignedInRequest, commission: Commission, pk: UUID) -> LedgerUpload:
    uploads = LedgerUpload.objects.visible_to(request.user)
    return get_object_or_404(uploads, utility__commission=commission, pk=pk)
