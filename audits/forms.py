"""The forms that audit staff and the company use in an audit."""

from collections.abc import Iterable, Sequence
from datetime import date
from decimal import Decimal
from typing import Any

from django import forms

from accounts.definitions import definitions_of
from accounts.models import Commission, Division, User, Utility
from accounts.roles import AUDIT_STAFF, holders
from audits.amount_grid import AmountGrid
from audits.data_answers import DataAnswerForm as DataAnswerForm
from audits.models import Correction, Finding
from audits.progress import Item
from audits.responses import Answer
from common.months import month_name, quarter_name
from common.web.forms import DayField, LineField, MonthField, ProseField, VersionedForm, YesNoField
from filings.aca.fitting import class_accounts
from filings.aca.forms import AmountField
from filings.aca.models import LedgerUpload
from ratemaking.aca.definitions import COST, Definition
from ratemaking.notation import shown
from tariffs.interest.rates import Quarter

_QUARTERS_OFFERED = 12


class SubAccountField(LineField):
    """Its choices depend on the utility, so the act checks the name."""

    def __init__(self) -> None:
        super().__init__(label="Sub-account", max_length=100, required=False)


def offer_sub_accounts(
    form: forms.BaseForm, definitions: Iterable[Definition], blank: str, kept: Iterable[str] = ()
) -> None:
    """Fill in the choices of the form's `account`, or hide it if there are no sub-accounts.

    `kept` are the names of a ledger's accounts, which may be those of its classes.
    """
    defined = (each.name for definition in definitions for each in definition.accounts)
    if names := {name: name for name in (*defined, *kept) if name}:
        form.fields["account"].widget = forms.Select(choices=[("", blank), *names.items()])
    else:
        form.fields["account"].widget = forms.HiddenInput()


class FindingForm(VersionedForm):
    exception = ProseField(
        rows=2, max_length=1000, help_text="State the exception in one sentence."
    )
    discussion = ProseField(rows=10)

    def finding(self) -> dict[str, Any]:
        return {name: self.cleaned_data[name] for name in ("exception", "discussion")}


class OwnFindingForm(FindingForm):
    """An auditor's own finding. Its direction is chosen in words, to prevent sign errors."""

    title = LineField(max_length=100, help_text="A few words, such as “Late charge disallowed”.")
    effect = forms.TypedChoiceField(
        label="Effect on the account",
        choices=[
            (0, "None"),
            (-1, "It lowers the balance, in customers' favor (such as a cost disallowed)"),
            (1, "It raises the balance, in the company's favor"),
        ],
        coerce=int,
        widget=forms.RadioSelect,
    )
    amount = AmountField(
        label="Amount ($)",
        required=False,
        min_value=Decimal("0.01"),
        max_digits=13,
        help_text="Enter the amount without a sign.",
    )
    division = forms.ModelChoiceField(Division.objects.none(), required=False, empty_label="None")
    account = SubAccountField()
    month = forms.TypedChoiceField(coerce=date.fromisoformat, required=False, empty_value=None)
    line = forms.ChoiceField(label="Line of the account", initial=COST, required=False)
    field_order = ["title", "effect", "line", "amount", "division", "account", "month"]
    template_name = "audits/parts/own_finding_form.html"

    def __init__(
        self, *args: Any, upload: LedgerUpload, spread: Sequence[Correction] = (), **options: Any
    ) -> None:
        """`spread` are the amounts with which the table of months begins."""
        super().__init__(*args, **options)
        names = [account.division for account in upload.ledger.accounts]
        months = [(month.isoformat(), month_name(month)) for month in upload.ledger.months]
        self.fields["division"].queryset = upload.utility.divisions.filter(name__in=names)  # type: ignore[attr-defined]
        self.fields["month"].choices = [("", "None"), *months]  # type: ignore[attr-defined]
        self.fields["discussion"].help_text = (
            "Type {amount} for the amount of this finding, and a field such as "
            "{amount lowers/raises} for its direction."
        )
        if upload.definition.interest.accrues:
            hint = (
                "Enter the amount without a sign. Do not include interest, which the audit "
                "calculates."
            )
            self.fields["amount"].help_text = hint
        kept = [account.name for account in upload.ledger.accounts]
        offer_sub_accounts(self, [upload.definition], "None", kept)
        self.fields["line"].choices = [(e.key, e.label) for e in upload.definition.lines]  # type: ignore[attr-defined]
        self.grid = AmountGrid(self, upload)
        self.grid_columns = "accounts" if any(kept) else "divisions"
        if spread:
            sign = 1 if sum(each.amount for each in spread) > 0 else -1
            self.initial.update(dict.fromkeys(("amount", "division", "account", "month")))
            self.initial.update(effect=sign, line=spread[0].line)
            self.grid.fill(spread, sign)

    @staticmethod
    def initial_for(finding: Finding) -> dict[str, Any]:
        amount = finding.amount or Decimal(0)
        return vars(finding) | {
            "effect": int(amount.compare(0)),
            "amount": abs(amount) or None,
            "division": finding.division_id,
            "month": finding.month and finding.month.isoformat(),
        }

    def clean(self) -> None:
        data = self.cleaned_data
        is_spread = bool(self.grid.corrections(1, COST))
        if is_spread and data.get("amount"):
            self.add_error("amount", "Enter one amount here, or several in the table, not both.")
        elif data.get("effect") and not is_spread:
            for name in ("amount", "division", "month"):
                if name in data and not data[name]:
                    self.add_error(name, "This is required for a finding that changes the balance.")
        elif data.get("effect") == 0 and (is_spread or data.get("amount")):
            self.add_error(
                "effect",
                "Choose whether the amount raises or lowers the balance, or clear the amount.",
            )

    def finding(self) -> dict[str, Any]:
        data = self.cleaned_data
        words = super().finding() | {"title": data["title"]}
        if not data["effect"]:
            return words
        sign, line = data["effect"], data["line"] or COST
        first, *further = self.grid.corrections(sign, line) or [
            Correction(
                data["division"], data["month"], sign * data["amount"], data["account"], line
            )
        ]
        return words | {"correction": first, "further": further}


class WithdrawalForm(forms.Form):
    reason = ProseField(rows=4, max_length=5000)


class ReplyForm(forms.Form):
    text = ProseField(
        label="Staff's reply",
        required=False,
        max_length=10_000,
        help_text="The reply appears in the report after the company's response. Leave it blank "
        "to make no reply.",
    )


class ResponseForm(forms.Form):
    """A choice and the company's own words, for each finding."""

    def __init__(self, *args: Any, items: list[Item], **options: Any) -> None:
        super().__init__(*args, **options)
        self.items = {item.sent.pk: item for item in items if item.sent}
        for pk, item in self.items.items():
            earlier = item.response
            self.fields[f"agrees-{pk}"] = YesNoField(
                label=f"Does the company agree with finding {item.number}?",
                yes="It agrees",
                no="It disagrees",
                initial=earlier and ("yes" if earlier.agrees else "no"),
                error_messages={"required": "Choose whether the company agrees."},
            )
            self.fields[f"text-{pk}"] = ProseField(
                label=f"Response to finding {item.number}",
                help_text="A response is required if the company disagrees. The report quotes it "
                "verbatim.",
                required=False,
                initial=earlier and earlier.text,
            )

    def sections(self) -> list[tuple[Item, list[forms.BoundField]]]:
        return [
            (item, [self[f"agrees-{pk}"], self[f"text-{pk}"]]) for pk, item in self.items.items()
        ]

    def answers(self) -> dict[int, Answer]:
        data = self.cleaned_data
        return {pk: Answer(data[f"agrees-{pk}"], data[f"text-{pk}"]) for pk in self.items}


class RecommendationsForm(forms.Form):
    billing_month = MonthField(
        label="First billing month of the new factors",
        help_text="Leave time for the panel to vote.",
    )
    monthly_monitoring = forms.BooleanField(
        label="Recommend that the company monitor its balances monthly", required=False
    )
    quarterly_reports = forms.BooleanField(
        label="Recommend that the company report its balances to staff each quarter", required=False
    )
    further_recommendations = ProseField(required=False)
    completed_on = DayField(
        label="Date on which the audit was completed",
        required=False,
        help_text="If this is blank, the report uses the date on which the findings were last "
        "sent, or its own date if there are no findings.",
    )


class DivisionFigureForm(forms.Form):
    division = forms.ModelChoiceField(Division.objects.none(), empty_label=None)
    account = SubAccountField()
    no_sub_account = "None"

    def __init__(self, *args: Any, utility: Utility, **options: Any) -> None:
        super().__init__(*args, **options)
        self.fields["division"].queryset = utility.divisions.all()  # type: ignore[attr-defined]
        offer_sub_accounts(
            self, definitions_of(utility), self.no_sub_account, class_accounts(utility)
        )


class BalanceForm(DivisionFigureForm):
    no_sub_account = "The whole account"
    month = MonthField(label="Last month of the audited period")
    balance = AmountField(
        label="Audited balance ($)",
        max_digits=15,
        help_text="Use parentheses or a minus sign if the balance was owed to customers.",
    )
    citation = LineField(
        max_length=300, help_text="Cite the order or report that established the balance."
    )


class ProjectionForm(DivisionFigureForm):
    volume = forms.DecimalField(
        label="Projected sales for twelve months", min_value=1, max_digits=13, decimal_places=0
    )
    citation = LineField(
        label="Basis", max_length=300, help_text="The basis appears in the report."
    )


class AssignmentForm(forms.Form):
    assignee = forms.ModelChoiceField(
        User.objects.none(),
        label="Auditor",
        required=False,
        empty_label="Unassigned (all audit staff)",
    )

    def __init__(self, *args: Any, commission: Commission, **options: Any) -> None:
        super().__init__(*args, **options)
        self.fields["assignee"].queryset = holders(commission, *AUDIT_STAFF)  # type: ignore[attr-defined]


class ReturnForm(forms.Form):
    note = ProseField(label="Changes required", rows=4, max_length=5000)


class NoticeForm(forms.Form):
    reason = ProseField(
        rows=4, max_length=5000, help_text="The reason appears in the notice, which is public."
    )


class DataRequestForm(forms.Form):
    question = ProseField(label="Information requested", rows=8)
    due = DayField(label="Answer due on")


class RateNoticeForm(forms.Form):
    quarter = forms.TypedChoiceField(coerce=date.fromisoformat)

    def __init__(self, *args: Any, quarters: list[Quarter], **options: Any) -> None:
        super().__init__(*args, **options)
        self.fields["quarter"].choices = [  # type: ignore[attr-defined]
            (each.first_month.isoformat(), f"{quarter_name(each.first_month)}: {shown(each.rate)}")
            for each in quarters[:_QUARTERS_OFFERED]
        ]


class DutyForm(forms.Form):
    first_quarter = MonthField(label="Any month of the first quarter to report")
    citation = LineField(
        label="Authority",
        max_length=300,
        help_text="Cite the order or letter that requires the reports.",
    )


class BlankWorkbookForm(forms.Form):
    first_month = MonthField(label="First month of the period")
