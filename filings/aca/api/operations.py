"""API operations for uploading and filing a ledger, and for quarterly reports."""

from dataclasses import replace
from datetime import date
from typing import Any

from django import forms
from django.http import Http404

from accounts.api.resources import FILER
from accounts.api.shapes import UTILITY, of_utility
from accounts.definitions import accounts_of, definition_of
from accounts.models import User, Utility
from accounts.roles import AUDIT_STAFF, require_filer
from common.api.fields import Rows
from common.api.inputs import Input
from common.api.tables import answering, with_answers
from common.months import quarter_of
from common.refusals import Refused
from common.web.forms import LineField, MonthField, ProseField
from common.web.uploads import Upload
from common.wording import listed
from dockets.api.resources import DOCKET
from dockets.models import Docket
from filings.aca import acts
from filings.aca.amendments import current_filing
from filings.aca.answers import forget_answers
from filings.aca.api.shapes import (
    ACA_FILING,
    ENCLOSURE,
    LEDGER,
    SECTION,
    ListedLedgerShape,
    QuarterlyReportShape,
)
from filings.aca.enclosures import Papers
from filings.aca.forms import AmendmentForm, LedgerForm, PapersForm
from filings.aca.models import LedgerUpload
from filings.aca.quarterly import latest_reports, report_balances


class BalanceForm(forms.Form):
    division = LineField(label="The division's name", max_length=100)
    account = LineField(label="The sub-account, if there are any", max_length=100, required=False)
    balance = forms.DecimalField(
        label="The balance, which is negative if it is owed to customers",
        max_digits=15,
        decimal_places=2,
    )


class QuarterForm(forms.Form):
    quarter = MonthField(label="Any month of the quarter")
    balances = Rows(BalanceForm, label="One for each division, or for each of its sub-accounts")
    remarks = ProseField(required=False, max_length=5000)


def _upload(utility: Utility, file: list[Upload], answers: Any, **more: Any) -> Any:
    return answering(answers, lambda said: acts.upload_ledger(utility, *file, replies=said, **more))


def _amend(docket: Docket, **given: Any) -> Any:
    if not (filing := current_filing(docket)):
        raise Http404
    return _upload(filing.upload.utility, amends=filing, **given)


def _add_papers(upload: LedgerUpload, papers: Papers, answers: Any, by: User) -> None:
    if not papers:
        raise Refused("Send at least one file.")
    answering(answers, lambda said: acts.add_papers(upload, replace(papers, replies=said), by=by))


def _reports(utility: Utility, viewer: User) -> Any:
    require_filer(viewer, utility, *AUDIT_STAFF)
    return latest_reports(utility)


def _report(
    utility: Utility, quarter: date, balances: list[dict[str, Any]], remarks: str, by: User
) -> None:
    expected = accounts_of(utility, definition_of(utility))
    accounts = {(each.division.name, each.name): each for each in expected}
    if sorted((row["division"], row["account"]) for row in balances) != sorted(accounts):
        raise Refused(f"Provide one balance for each of {listed(expected)}.", field="balances")
    figures = {accounts[row["division"], row["account"]]: row["balance"] for row in balances}
    report_balances(utility, quarter=quarter_of(quarter), balances=figures, remarks=remarks, by=by)


_LEDGER, _AMENDMENT = with_answers(Input(LedgerForm)), with_answers(Input(AmendmentForm))
_PAPERS = with_answers(Input(PapersForm, arguments=lambda form: {"papers": form.papers()}))

_operations = [
    UTILITY.act(
        "ledgers/",
        "Upload a ledger",
        FILER,
        _upload,
        _LEDGER,
        gives=LEDGER,
        note="The ledger is saved as a draft, which only the utility can see.",
    ),
    DOCKET.act("ledgers/", "Upload an amended ledger", FILER, _amend, _AMENDMENT, gives=LEDGER),
    LEDGER.listing(
        "ledgers/", "List ledgers", of_utility(), ("-uploaded_at", "-pk"), shape=ListedLedgerShape
    ),
    LEDGER.read("Read a ledger"),
    LEDGER.act("files/", "Add invoices or a bill register", FILER, _add_papers, _PAPERS),
    ENCLOSURE.remove("Remove a file from a draft ledger", FILER, acts.remove_paper),
    LEDGER.act(
        "submit/",
        "Submit a ledger",
        FILER,
        acts.submit_filing,
        gives=ACA_FILING,
        note="This opens a docket or amends the filing in an existing one. The response is the "
        "receipt.",
    ),
    LEDGER.remove("Discard a draft ledger", FILER, acts.discard_upload),
    ACA_FILING.listing("aca-filings/", "List ACA filings", of_utility("upload__utility")),
    ACA_FILING.read("Read an ACA filing"),
    UTILITY.act(
        "answers/",
        "Forget answers about a utility's files",
        FILER,
        forget_answers,
        gives="nothing",
        method="DELETE",
    ),
    UTILITY.view(
        "quarterly-reports/",
        "List quarterly reports",
        QuarterlyReportShape,
        _reports,
        roles=(*FILER, *AUDIT_STAFF),
        many=True,
    ),
    UTILITY.act(
        "quarterly-reports/",
        "Report a quarter's balances",
        FILER,
        _report,
        QuarterForm,
        gives="nothing",
    ),
]
operations = [replace(each, section=SECTION) for each in _operations]

tables = [ACA_FILING.table("aca_filings")]
