"""Loading URDB records, and downloading a class's rates as one."""

import json
from typing import Any

from django.contrib import messages
from django.http import FileResponse, HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import redirect, render
from django.utils.text import slugify

from accounts.access import SignedInRequest, for_roles, public
from accounts.models import Commission
from accounts.roles import STAFF
from common.web.downloads import download
from common.web.forms import form_for, refusals_on
from common.web.uploads import table_problems_on
from common.wording import counted
from tariffs.dated_rates import rate_periods
from tariffs.forms import UrdbExportForm, UrdbLoadForm
from tariffs.models import Revision
from tariffs.urdb import load_urdb, urdb_record
from tariffs.views.book import find_book


@for_roles(*STAFF)
def load(request: SignedInRequest, commission: Commission, slug: str) -> HttpResponse:
    utility, form = find_book(commission, slug).utility, form_for(request, UrdbLoadForm)
    if form.is_valid():
        with table_problems_on(form):
            details = dict(form.cleaned_data)
            source = load_urdb(utility, details.pop("file"), **details, by=request.user)
            sheets = Revision.objects.filter(amendment__source=source)
            last = max(each.effective_on for each in sheets if each.effective_on)
            words = "Each sheet lists any fields of its record that are not priced."
            messages.success(request, f"Loaded {counted(len(sheets), 'sheet')}. {words}")
            return redirect(f"{utility.url('tariff')}?on={last}")
    return render(request, "tariffs/load_urdb.html", {"form": form, "utility": utility})


@public
def export(request: HttpRequest, commission: Commission, slug: str) -> HttpResponseBase:
    utility = find_book(commission, slug).utility
    payers = [period.rate.payer for period in rate_periods(utility)]
    is_asked = "download" in request.GET
    initial = {"on": request.GET.get("on") or commission.today()}
    form = UrdbExportForm(request.GET if is_asked else None, initial=initial, payers=payers)
    if form.is_valid():
        with refusals_on(form):
            asked = dict(form.cleaned_data)
            return as_file(urdb_record(utility, asked.pop("on") or commission.today(), **asked))
    return render(request, "tariffs/export_urdb.html", {"form": form, "utility": utility})


def as_file(record: dict[str, Any]) -> FileResponse:
    """Return a record as a download, in the format of OpenEI's own API."""
    content = json.dumps({"items": [record]}).encode()
    name = slugify(f"{record['utility']} {record['name']}")[:100]
    return download(content, f"{name}.json", "application/json")
