"""The filer's forms."""

import re
from datetime import date
from decimal import Decimal
from typing import Any

from django import forms

from accounts.definitions import DivisionAccount, accounts_of, definition_of
from accounts.models import Utility
from common.months import add_months, quarter_name, quarter_of
from common.web.forms import ProseField
from common.web.uploads import TableField, TableForm, TablesField
from dockets.examination.forms import ExaminesFiles
from dockets.intake import MAX_MEGABYTES, DocumentField, DocumentsField
from filings.aca.enclosures import Papers
from filings.aca.quarterly import reports_owed

_QUARTERS_OFFERED = 8
_THOUSANDS = re.compile(r"-?[1-9]\d{0,2}(,\d{3})+(\.\d*)?")


class AmountField(forms.DecimalField):
    """Takes dollars as this site prints them, so that a figure can be pasted: ($1,250.00)."""

    widget = forms.TextInput
    default_error_messages = {"invalid": "Enter an amount, such as 1,250.00."}

    def __init__(self, **options: Any) -> None:
        super().__init__(decimal_places=2, **options)

    # Django's DecimalField descends from IntegerField, whose values are whole.
    def to_python(self, value: Any) -> Decimal | None:  # type: ignore[override]
        text = "" if value is None else str(value).replace("$", "").replace("−", "-").strip()
        if text.startswith("(") and text.endswith(")"):
            text = f"-{text[1:-1].strip()}"
        return super().to_python(text.replace(",", "") if _THOUSANDS.fullmatch(text) else text)


class LedgerForm(TableForm):
    file = TablesField(label="Ledger")


class AmendmentForm(LedgerForm):
    reason = ProseField(
        label="Reason for the amendment", rows=3, max_length=5000, help_text="The reason is public."
    )


class PapersForm(TableForm, ExaminesFiles):
    published = ("invoices", "attachments")

    invoice_list = TableField(label="Invoice list", required=False)
    invoices = DocumentsField(
        label="Copies of the invoices",
        required=False,
        help_text="Include the invoice number in each file name, such as INV-0117.pdf, or "
        "identify the file in the list's File column. You can upload up to 90 files at a time, "
        f"of up to {MAX_MEGABYTES} MB each.",
    )
    register = DocumentField(
        label="Bill register",
        required=False,
        help_text=f"The register has a row for each bill and may be up to {MAX_MEGABYTES} MB. It "
        "is always filed under seal.",
    )
    public = forms.BooleanField(
        label="Make these files public, except the register. Otherwise they are sealed.",
        required=False,
    )

    def is_public(self) -> bool:
        return bool(self.cleaned_data.get("public"))

    def papers(self) -> Papers:
        data = self.cleaned_data
        return Papers(
            invoice_list=data["invoice_list"],
            invoices=data["invoices"],
            register=data["register"],
            attachments=data.get("attachments", ()),
            sealed=not data["public"],
            replies=self.replies,
        )


class QuarterlyForm(forms.Form):
    quarter = forms.TypedChoiceField(coerce=date.fromisoformat)

    def __init__(self, *args: Any, utility: Utility, **options: Any) -> None:
        super().__init__(*args, **options)
        present, owed = quarter_of(utility.commission.today()), reports_owed(utility)
        quarters = {add_months(present, -3 * back) for back in range(1, _QUARTERS_OFFERED + 1)}
        self.fields["quarter"].choices = [  # type: ignore[attr-defined]
            (quarter.isoformat(), quarter_name(quarter))
            for quarter in sorted(quarters | {each.quarter for each in owed}, reverse=True)
        ]
        self.fields["quarter"].initial = owed[0].quarter.isoformat() if owed else None
        self.accounts = {
            "-".join(
                filter(None, ("balance", str(each.division.pk), each.name.replace(" ", "_")))
            ): each
            for each in accounts_of(utility, definition_of(utility))
        }
        for name, account in self.accounts.items():
            self.fields[name] = AmountField(
                label=f"Balance of {account} at the quarter's end ($)",
                max_digits=15,
                help_text="Use parentheses or a minus sign if the balance is owed to customers.",
            )
        self.fields["remarks"] = ProseField(required=False, rows=3, max_length=5000)

    def balances(self) -> dict[DivisionAccount, Decimal]:
        return {account: self.cleaned_data[name] for name, account in self.accounts.items()}
