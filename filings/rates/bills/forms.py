"""What the public enters to price a bill or an imbalance."""

from collections.abc import Sequence
from datetime import date
from typing import Any

from django import forms

from accounts.models import Division
from accounts.profile.mechanisms import Imbalance
from common.months import month_name
from common.web.forms import DayField
from filings.rates.bills.customers import Customer
from filings.rates.bills.monthly import Use
from filings.rates.fields import FigureField
from ratemaking.methods.library import imbalance_charge, monthly_bill
from ratemaking.methods.measures import plural


class BillForm(forms.Form):
    division = forms.TypedChoiceField(label="Area", coerce=int)
    customer = forms.ChoiceField(label="Class of customer")
    usage = FigureField(monthly_bill.METHOD["usage"])
    demand = FigureField(monthly_bill.METHOD["demand"])
    on = DayField(label="Date", help_text="The bill uses the rates in effect on this day.")

    def __init__(
        self,
        *args: Any,
        customers: Sequence[Customer],
        divisions: Sequence[Division],
        unit: str,
        has_demand: bool,
        **options: Any,
    ) -> None:
        super().__init__(*args, **options)
        self.customers = {str(customer): customer for customer in customers}
        self.only_division = divisions[0].pk if divisions else None
        self.fields["customer"].choices = [(name, name) for name in self.customers]  # type: ignore[attr-defined]
        self.fields["division"].choices = [(each.pk, each.name) for each in divisions]  # type: ignore[attr-defined]
        self.fields["usage"].label = f"Gas used in the month ({plural(unit)})"
        self.fields["demand"].label = f"Billing demand ({plural(unit)})"
        self.fields["demand"].help_text = "Only for a class that pays a demand charge."
        if len(divisions) < 2:
            del self.fields["division"]
        if not has_demand:
            del self.fields["demand"]

    @property
    def use(self) -> Use:
        data = self.cleaned_data
        chosen = self.customers[data["customer"]]
        division_id = data.get("division", self.only_division)
        customer = Customer(chosen.customer_class, chosen.service, division_id)
        return Use(customer, data["usage"], data.get("demand"))


class ImbalanceForm(forms.Form):
    month = forms.TypedChoiceField(
        label="Flow month",
        coerce=date.fromisoformat,
        help_text="The month in which the gas flowed.",
    )
    service = forms.ChoiceField()
    deliveries = FigureField(imbalance_charge.METHOD["deliveries"])
    usage = FigureField(imbalance_charge.METHOD["usage"])
    carried = FigureField(imbalance_charge.METHOD["carried"])

    def __init__(
        self, *args: Any, rules: Imbalance, months: Sequence[date], **options: Any
    ) -> None:
        super().__init__(*args, **options)
        self.fields["month"].choices = [(str(month), month_name(month)) for month in months]  # type: ignore[attr-defined]
        self.fields["service"].choices = [(each.name, each.name) for each in rules.services]  # type: ignore[attr-defined]
