"""The audit staff's acts, from a recalculation to the filed report."""

from dataclasses import replace
from datetime import date
from decimal import Decimal
from typing import Any

from django import forms
from django.http import FileResponse

from accounts.api.resources import MANAGER
from accounts.api.shapes import COMMISSION, UTILITY
from accounts.models import Commission, Division, User, Utility
from accounts.roles import AUDIT_STAFF as STAFF
from audits import approval, findings, reports
from audits import forms as pages
from audits.api import scope
from audits.api.shapes import DRAFT, FINDING, REQUEST, STAFF_SECTION
from audits.balances import enter_audited_balance
from audits.data_requests import request_data
from audits.models import Audit, Finding
from audits.rate_notices import notify_rate
from audits.recalculation import project_sales, recalculate_again
from audits.reopening import reopen_audit
from audits.time_limit import give_notice
from audits.work import assign
from common.api.fields import Structured
from common.api.inputs import Input
from common.months import quarter_of
from common.pdf.rendering import PDF
from common.web.downloads import download
from common.web.forms import LineField, MonthField
from filings.aca.quarterly import end_quarterly_reports, start_quarterly_reports


class FindingForm(pages.FindingForm):
    """The API's form for a finding. It takes a signed amount in place of a direction."""

    title = LineField(
        label="The title, for an auditor's own finding", max_length=100, required=False
    )
    amount = forms.DecimalField(
        label="The effect of an auditor's own finding on the balance. It is negative for a "
        "disallowed cost",
        required=False,
        max_digits=13,
        decimal_places=2,
    )
    division = forms.ModelChoiceField(Division.objects.none(), required=False)
    account = pages.SubAccountField()
    month = MonthField(required=False)

    def __init__(self, *args: Any, subject: Audit | Finding, **options: Any) -> None:
        super().__init__(*args, **options)
        audit = subject if isinstance(subject, Audit) else subject.audit
        self.fields["division"].queryset = audit.filing.upload.utility.divisions.all()  # type: ignore[attr-defined]
        self.fields["title"].required = True
        self._held = subject.corrections if isinstance(subject, Finding) else []
        if isinstance(subject, Finding) and subject.kind:
            for name in ("title", "amount", "division", "account", "month"):
                del self.fields[name]

    def clean(self) -> None:
        parts = [self.cleaned_data.get(name) for name in ("amount", "division", "month")]
        if any(parts) and not all(parts) and not self.errors:
            raise forms.ValidationError(
                "Provide amount, division and month together, or omit all three."
            )

    def finding(self) -> dict[str, Any]:
        data = dict(self.cleaned_data)
        parts: list[Any] = [data.pop(name, None) for name in ("division", "month", "amount")]
        parts.append(data.pop("account", ""))
        if not all(parts[:3]):
            return data
        # The line, and the amounts in further months and divisions, are set on the finding's page.
        parts += [each.line for each in self._held[:1]]
        return data | {"correction": findings.Correction(*parts), "further": self._held[1:]}


class SeenForm(forms.Form):
    seen = forms.CharField(
        label="The `fingerprint` of the draft that you reviewed. The request is refused if the "
        "draft has changed",
        required=False,
        empty_value=None,
    )


class TypedForm(forms.Form):
    typed = Structured(
        {"type": "array", "items": {"type": "string"}, "maxItems": 200},
        label="The `typed` value of each item in `doubts` that is correct as typed",
    )


class QuarterForm(forms.Form):
    quarter = MonthField(label="Any month of the quarter")


def _enter_balance(utility: Utility, division: Division, balance: Decimal, **more: Any) -> None:
    enter_audited_balance(division, balance=balance, **more)


def _notify(commission: Commission, quarter: date, by: User) -> None:
    notify_rate(commission, quarter=quarter_of(quarter), by=by)


def _preview(audit: Audit, user: User) -> FileResponse:
    pdf = reports.preview_report(audit, by=user)
    return download(pdf, f"{audit.docket.number}-draft-report.pdf", PDF)


_EDIT = Input(FindingForm, lambda subject, user: {"subject": subject}, FindingForm.finding)
_PROJECTION = Input(pages.ProjectionForm, lambda audit, user: {"utility": audit.docket.utility})
_ASSIGNMENT = Input(pages.AssignmentForm, lambda audit, _: {"commission": audit.docket.commission})
_BALANCE = Input(pages.BalanceForm, lambda utility, user: {"utility": utility})

_operations = [
    DRAFT.read("Read an audit as staff have it", note="Only the audit staff can read it."),
    DRAFT.act("assign/", "Assign an audit", MANAGER, assign, _ASSIGNMENT),
    DRAFT.act("recalculate/", "Recalculate", STAFF, recalculate_again),
    DRAFT.act("projection/", "Project a division's sales", STAFF, project_sales, _PROJECTION),
    DRAFT.act(
        "data-requests/",
        "Ask for data",
        STAFF,
        request_data,
        pages.DataRequestForm,
        gives=REQUEST,
    ),
    DRAFT.act(
        "findings/",
        "Add a finding",
        STAFF,
        findings.add_finding,
        replace(_EDIT, without=("version",)),
        gives=FINDING,
    ),
    FINDING.read("Read a draft finding"),
    FINDING.act("", "Edit a finding", STAFF, findings.edit_finding, _EDIT),
    FINDING.act(
        "withdraw/", "Withdraw a finding", STAFF, findings.withdraw_finding, pages.WithdrawalForm
    ),
    FINDING.act("restore/", "Restore a finding", STAFF, findings.restore_finding),
    FINDING.act("confirm/", "Confirm a finding after review", STAFF, findings.confirm_finding),
    DRAFT.act(
        "reopen/",
        "Withdraw the report and reopen the audit",
        MANAGER,
        reopen_audit,
        pages.NoticeForm,
    ),
    DRAFT.act("send/", "Send findings to the company", STAFF, findings.send_findings),
    DRAFT.act(
        "notice/",
        "Give notice within the period",
        MANAGER,
        give_notice,
        pages.NoticeForm,
    ),
    DRAFT.act(
        "recommendations/",
        "Recommend",
        STAFF,
        reports.recommend,
        pages.RecommendationsForm,
    ),
    DRAFT.act("figures/", "Confirm typed figures", STAFF, approval.confirm_figures, TypedForm),
    DRAFT.download("preview/", "Preview the report", _preview, roles=STAFF, throttle="act"),
    DRAFT.act("ask/", "Ask for approval of the report", STAFF, approval.ask_approval),
    DRAFT.act("approve/", "Approve the report", MANAGER, approval.approve_report, SeenForm),
    DRAFT.act("return/", "Return the report", MANAGER, approval.return_report, pages.ReturnForm),
    DRAFT.act("file/", "File the report", STAFF, reports.file_report, SeenForm),
    UTILITY.act(
        "audited-balances/",
        "Enter an earlier audited balance",
        STAFF,
        _enter_balance,
        _BALANCE,
        gives="nothing",
    ),
    UTILITY.act(
        "reporting-duty/",
        "Require quarterly reports",
        STAFF,
        start_quarterly_reports,
        pages.DutyForm,
        gives="nothing",
    ),
    UTILITY.act(
        "reporting-duty/",
        "End quarterly reports",
        MANAGER,
        end_quarterly_reports,
        gives="nothing",
        method="DELETE",
    ),
    COMMISSION.act(
        "rate-notices/",
        "Notify a quarter's rate",
        STAFF,
        _notify,
        QuarterForm,
        gives="nothing",
    ),
]
operations = [replace(each, section=STAFF_SECTION) for each in _operations] + scope.operations
