"""The public's forms for pricing a bill or an imbalance."""

from collections.abc import Sequence
from datetime import date, timedelta
from decimal import Decimal
from typing import Any

from django import forms

from accounts.models import Division
from accounts.profile.mechanisms import Imbalance
from common.months import month_name
from common.spreadsheets import MAX_BYTES
from common.web.forms import DayField, LineField
from common.web.uploads import TableField
from filings.rates.bills.customers import Customer, usage_units
from filings.rates.bills.monthly import Use
from filings.rates.fields import FigureField
from ratemaking.billing import Charge, readings
from ratemaking.billing.charges import A_DAY, KVA
from ratemaking.methods.inputs import Figure, Range
from ratemaking.methods.library import imbalance_charge, monthly_bill
from ratemaking.methods.measures import RATIO, plural
from tariffs.models import Basis, Rate

# The units in which a meter may read what a tariff prices in another of the same row.
_METERED = (("CCF", "Mcf", "therm", "Dth"), ("m³", "GJ"), ("kgal", "gallon"))
_UPLOAD_HELP = (
    "A Green Button XML file, or a table with the time and the use of each hour or quarter hour. "
    f"It may have up to {MAX_BYTES // 2**20} MB and {readings.MOST_DAYS:,} days. It is used for "
    "this calculation only, and is not stored."
)


def _figure(label: str, help_text: str = "") -> FigureField:
    return FigureField(Figure("", label, RATIO, Range.NOT_NEGATIVE, required=False, help=help_text))


class PeaksField(LineField):
    """Figures that are separated by spaces or semicolons, or by commas with a space."""

    def clean(self, value: Any) -> tuple[Decimal, ...]:
        texts = super().clean(value).replace(", ", " ").replace(";", " ").split()
        return tuple(_figure("Peak").clean(text) or Decimal(0) for text in texts)


class BillForm(forms.Form):
    """The form of Check my bill, with only the fields that the tariff's rates could need."""

    # Those that few customers need, which the page folds away.
    FURTHER = ("readings", "unit", "heat_factor", "whole_units", "earlier_peaks", "power_factor")

    division = forms.TypedChoiceField(label="Area", coerce=int)
    customer = forms.ChoiceField(label="Class of customer")
    start = DayField(
        label="Date of the previous reading",
        help_text="Leave both dates blank for a month at today's rates.",
        required=False,
    )
    end = DayField(label="Date of the current reading", required=False)
    on = DayField(
        label="Date",
        help_text="The bill is for a month at the rates in effect on this date.",
        required=False,
    )
    usage = FigureField(monthly_bill.METHOD["usage"])
    demand = FigureField(monthly_bill.METHOD["demand"])
    readings = TableField(label="Hourly use", help_text=_UPLOAD_HELP, required=False)
    unit = forms.ChoiceField(label="Unit of the usage that you entered", required=False)
    heat_factor = _figure(
        "Heat factor",
        "The therms in a CCF, or the GJ in 1,000 m³. A bill may call it the therm or BTU factor.",
    )
    whole_units = forms.BooleanField(
        label="My bill rounds the converted usage to a whole number", required=False
    )
    earlier_peaks = PeaksField(
        label="Highest demand in each earlier month",
        help_text="For a rate with a ratchet. Begin with the latest, such as 120; 135; 128.",
        required=False,
    )
    power_factor = _figure("Power factor", "For hourly use under a rate per kVA, such as 0.9.")

    def __init__(
        self,
        *args: Any,
        customers: Sequence[Customer],
        divisions: Sequence[Division],
        unit: str,
        has_demand: bool,
        rates: Sequence[Rate] = (),
        **options: Any,
    ) -> None:
        super().__init__(*args, **options)
        self.customers = {str(customer): customer for customer in customers}
        self.only_division = divisions[0].pk if divisions else None
        charges = [rate.charge for rate in rates]
        units = usage_units(charges) or [unit]
        metered = [each for row in _METERED if set(row) & set(units) for each in row]
        self._offer("division", [(each.pk, each.name) for each in divisions])
        self._offer(
            "customer", [(name, self._named(name, rates, units)) for name in self.customers]
        )
        self._offer("unit", [("", "As in the tariff"), *((u, plural(u)) for u in metered)])
        self._label(units, charges)
        needed = {
            "division": len(divisions) > 1,
            "demand": has_demand,
            "unit": metered,
            "heat_factor": {"therm", "GJ"} & set(metered),
            "whole_units": metered,
            "earlier_peaks": any(charge.ratchet for charge in charges),
            "power_factor": any(charge.unit.startswith(KVA) for charge in charges),
            **dict.fromkeys(("start", "end"), not self._is_for_one_day),
            "on": self._is_for_one_day,
        }
        for name in (name for name, is_needed in needed.items() if not is_needed):
            del self.fields[name]
        self.fields["usage"].required = "readings" not in self.files

    @property
    def _is_for_one_day(self) -> bool:
        return bool(self.data.get("on")) and not (self.data.get("start") or self.data.get("end"))

    def _offer(self, name: str, choices: Sequence[tuple[object, str]]) -> None:
        self.fields[name].choices = choices  # type: ignore[attr-defined]

    def _named(self, name: str, rates: Sequence[Rate], units: list[str]) -> str:
        """Where the tariff has several units, each class is offered with its own."""
        if len(units) == 1:
            return name
        pays = self.customers[name].pays
        own = usage_units(rate.charge for rate in rates if pays(rate))
        return f"{name} ({plural(own[0])})" if len(own) == 1 else name

    def _label(self, units: list[str], charges: Sequence[Charge]) -> None:
        usage, demand = self.fields["usage"], self.fields["demand"]
        usage.label = f"Usage ({plural(units[0])})" if len(units) == 1 else "Usage"
        usage.help_text = "In the unit shown beside your class." if len(units) > 1 else ""
        if self.data.get("unit"):
            usage.label, usage.help_text = "Usage", "In the unit that is chosen below."
        of_demand = {c.unit.removesuffix(A_DAY) for c in charges if c.basis.value == Basis.DEMAND}
        unit = f" ({plural(of_demand.pop())})" if len(of_demand) == 1 else ""
        demand.label = f"Billing demand{unit}"
        demand.help_text = "Only for a class whose rates depend on demand."

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        start, end = data.get("start"), data.get("end")
        if bool(start) != bool(end) and not {"start", "end"} & self.errors.keys():
            self.add_error("end" if start else "start", "Enter both dates, or neither.")
        elif start and end and end < start + timedelta(days=1):
            self.add_error("end", "This must be later than the previous reading.")
        return data

    @property
    def first_fields(self) -> list[forms.BoundField]:
        return [field for field in self if field.name not in self.FURTHER]

    @property
    def further_fields(self) -> list[forms.BoundField]:
        return [field for field in self if field.name in self.FURTHER]

    @property
    def uses_further_fields(self) -> bool:
        return any(field.errors or field.value() for field in self.further_fields)

    @property
    def chosen(self) -> Customer:
        data = self.cleaned_data
        chosen = self.customers[data["customer"]]
        division_id = data.get("division", self.only_division)
        return Customer(chosen.customer_class, chosen.service, division_id)

    @property
    def use(self) -> Use:
        return Use(self.chosen, self.cleaned_data["usage"], self.cleaned_data.get("demand"))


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
