"""The filer's three steps: upload, check, receipt."""

from uuid import UUID

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from accounts.access import SignedInRequest, for_roles
from accounts.models import Commission, Role
from accounts.roles import require_filer
from common.web.forms import form_for
from common.web.uploads import TableField, table_problems_on
from filings.aca.acts import aca_rules, discard_upload, submit_filing, upload_ledger
from filings.aca.as_read import cautions, tables_as_read
from filings.aca.models import AcaFiling, LedgerUpload
from ratemaking.aca.tables import LEDGER


class LedgerForm(forms.Form):
    file = TableField(label="Ledger")


@for_roles(Role.FILER)
def upload(request: SignedInRequest, commission: Commission, slug: str) -> HttpResponse:
    utility = get_object_or_404(commission.utilities, slug=slug)
    require_filer(request.user, utility)
    aca_rules(commission)
    form = form_for(request, LedgerForm)
    if form.is_valid():
        with table_problems_on(form):
            return redirect(upload_ledger(utility, form.cleaned_data["file"], by=request.user))
    context = {"form": form, "utility": utility, "columns": LEDGER.columns}
    return render(request, "filings/aca/upload.html", context)


@for_roles(Role.FILER)
def check(request: SignedInRequest, commission: Commission, pk: UUID) -> HttpResponse:
    draft = _find(request, commission, pk)
    if request.method == "POST":
        submit_filing(draft, by=request.user)
    if AcaFiling.objects.filter(upload=draft).exists():
        return redirect(draft.url("aca-receipt"))
    context = {
        "upload": draft,
        "utility": draft.utility,
        "tables": tables_as_read(draft.ledger),
        "cautions": cautions(draft),
    }
    return render(request, "filings/aca/check.html", context)


@for_roles(Role.FILER)
@require_POST
def discard(request: SignedInRequest, commission: Commission, pk: UUID) -> HttpResponse:
    draft = _find(request, commission, pk)
    discard_upload(draft, by=request.user)
    messages.success(request, f"{draft.filename} is discarded. Nothing was filed.")
    return redirect(draft.utility.url("upload-ledger"))


@for_roles(Role.FILER)
def receipt(request: SignedInRequest, commission: Commission, pk: UUID) -> HttpResponse:
    filing = get_object_or_404(AcaFiling, upload=_find(request, commission, pk))
    context = {"filing": filing, "docket": filing.entry.docket}
    return render(request, "filings/aca/receipt.html", context)


def _find(request: SignedInRequest, commission: Commission, pk: UUID) -> LedgerUpload:
    uploads = LedgerUpload.objects.visible_to(request.user)
    return get_object_or_404(uploads, utility__commission=commission, pk=pk)
