"""Forms for a draft sheet's text, rates and margin."""

from collections.abc import Sequence
from copy import deepcopy
from dataclasses import dataclass, replace
from decimal import Decimal
from html import unescape
from typing import Any

from django import forms
from django.utils.html import strip_tags
from django.utils.text import Truncator

from common.months import add_months, month_name
from common.spreadsheets.figures import POINT, parse_figure
from common.web.forms import LineField, MonthField, ProseField, VersionedForm
from tariffs.drafts import with_rate
from tariffs.layout import Layout, row_label
from tariffs.models import Basis, Rate, Revision
from tariffs.pricing import NewRate
from tariffs.prose import MAX_CHARACTERS
from tariffs.rate_forms import UNITS, TermsForm, with_terms

_TERMS = ("block", "season", "hours", "ratchet", "charged_on", "last_day")


class FigureField(LineField):
    """A field for a figure as a sheet prints it, in which `(0.033)` is negative."""

    def __init__(self, **options: Any) -> None:
        super().__init__(max_length=30, **options)

    def clean(self, value: Any) -> Decimal | None:
        if not (text := super().clean(value)):
            return None
        figure = parse_figure(text)
        if figure.is_percent or POINT not in figure.readings:
            raise forms.ValidationError("Enter only a number, such as 0.4525 or -0.033.")
        return figure.readings[POINT]


@dataclass(frozen=True)
class RateInput:
    heading: str
    label: str
    money: str
    figure: forms.BoundField
    remove: forms.BoundField | None
    # Its block, its season and the like, if it has any.
    terms: Sequence[forms.BoundField] = ()


class SheetForm(VersionedForm):
    text = ProseField(
        label="Text",
        rows=14,
        max_length=MAX_CHARACTERS,
        required=False,
        help_text="Paragraph numbers print as you type them, and leading spaces indent a line. "
        "Start a heading with #, and put **bold** text between double asterisks. The rates "
        "follow the text, unless you place them with a paragraph that reads {rates}. For one "
        "table with a row for each class, write {grid}. Each line beneath it may name a column, "
        "as in “Delivery = Sales: Customer charge; Delivery charge”, which gives its heading, "
        "its service and its components.",
    )
    new_component = LineField(
        label="Component", max_length=100, required=False, help_text="Such as Customer charge."
    )
    new_figure = FigureField(
        label="Rate", required=False, help_text="For a percentage, enter 3.5 for 3.5%."
    )
    new_in_cents = forms.BooleanField(label="The rate is stated in cents", required=False)
    new_basis = forms.ChoiceField(label="Basis", choices=Basis, required=False)
    new_unit = forms.ChoiceField(
        label="Unit",
        choices=UNITS,
        required=False,
        help_text="A monthly or daily charge does not need a unit.",
    )
    new_rider = forms.BooleanField(label="The rate is a rider on the component", required=False)
    new_customer_class = LineField(label="Class", max_length=100, required=False)
    new_service = LineField(label="Service", max_length=100, required=False)
    new_flow_month = MonthField(label="Flow month", required=False)

    def __init__(self, *args: Any, revision: Revision, **options: Any) -> None:
        self.book, self.shown = revision.amendment.book, revision.rates
        utility = self.book.utility
        initial = {"text": revision.text, "version": revision.version}
        initial["new_unit"] = utility.sales_unit
        super().__init__(*args, **options)
        self.initial = initial
        self.fields["new_division"] = forms.ModelChoiceField(
            utility.divisions.all(), label="Division", required=False, empty_label="All"
        )
        for name, field in TermsForm().fields.items():
            self.fields[f"term_{name}"] = field
        self.rate_inputs: list[RateInput] = []
        # By each rolling table, its latest month.
        self.latest = {rate.series: rate for rate in self.shown if rate.flow_month}
        for rate in self.shown:
            self._add_inputs(rate)

    @property
    def new_rate_fields(self) -> list[forms.BoundField]:
        return [field for field in self if field.name.startswith("new_")]

    @property
    def new_term_fields(self) -> list[forms.BoundField]:
        return [field for field in self if field.name.startswith("term_")]

    @property
    def is_adding(self) -> bool:
        fields = (*self.new_rate_fields, *self.new_term_fields)
        return any(field.errors for field in fields) or bool(self["new_component"].data)

    def clean(self) -> None:
        data = self.cleaned_data
        has_terms = any(data.get(field.name) for field in self.new_term_fields)
        is_begun = has_terms or data.get("new_figure") is not None
        if data.get("new_component") and data.get("new_figure", 0) is None:
            self.add_error("new_figure", "Enter the new rate.")
        elif is_begun and data.get("new_component") == "":
            self.add_error("new_component", "Enter the component of the new rate.")

    def rates(self) -> list[Rate]:
        """List every rate that the sheet is to show. Newly typed rates are unsaved."""
        data, utility, months = self.cleaned_data, self.book.utility, self.book.rules.months_shown
        rates: list[Rate] = []
        for rate in self.shown:
            if not data[f"remove_{rate.pk}"]:
                rates.append(self._edited(rate, rates))
        for rate in self.latest.values():
            if (figure := data[f"next_{rate.pk}"]) is not None:
                rates = with_rate(rates, _restated(rate, figure, 1).row(utility), months)
        if data["new_component"]:
            typed = {field.name[4:]: data[field.name] for field in self.new_rate_fields}
            typed["value"] = typed.pop("figure").scaleb(-2 if typed["in_cents"] else 0)
            typed["basis"] = typed["basis"] or Basis.VOLUMETRIC
            terms = {field.name[5:]: data[field.name] for field in self.new_term_fields}
            rates = with_rate(rates, with_terms(NewRate(**typed), terms, utility, rates), months)
        return rates

    def _edited(self, rate: Rate, above: Sequence[Rate]) -> Rate:
        figure, utility = self.cleaned_data[f"rate_{rate.pk}"], self.book.utility
        stated = _restated(rate, rate.stated if figure is None else figure)
        terms = {
            name: self.cleaned_data[key]
            for name in _TERMS
            if (key := f"{name}_{rate.pk}") in self.fields and key in self.data
            if self.data[key].strip() != str(self[key].initial)
        }
        if terms:
            return with_terms(stated, terms, utility, above)
        return rate if figure in (None, rate.stated) else stated.row(utility)

    def _add_inputs(self, rate: Rate) -> None:
        heading, label = row_label(rate, self.shown)
        money, name = "cents" if rate.in_cents else "dollars", f"{heading} {label}".strip()
        money = "percent" if rate.basis == Basis.PERCENT else money
        figure, remove, following = (f"{part}_{rate.pk}" for part in ("rate", "remove", "next"))
        self.fields[figure] = FigureField(label=name, initial=f"{rate.stated:f}", required=False)
        self.fields[remove] = forms.BooleanField(label="Remove", required=False)
        terms = [self._add_term(rate, term) for term in _TERMS if getattr(rate, term)]
        self.rate_inputs.append(RateInput(heading, label, money, self[figure], self[remove], terms))
        if rate.flow_month and self.latest[rate.series] is rate:
            label = f"Add {month_name(add_months(rate.flow_month, 1))}"
            self.fields[following] = FigureField(label=f"{heading} {label}", required=False)
            self.rate_inputs.append(RateInput(heading, label, money, self[following], None))

    def _add_term(self, rate: Rate, term: str) -> forms.BoundField:
        field = self.fields[f"{term}_{rate.pk}"] = deepcopy(TermsForm.base_fields[term])
        stated = getattr(rate, term)
        field.initial = "; ".join(stated.splitlines()) if term == "charged_on" else stated
        field.help_text = ""
        return self[f"{term}_{rate.pk}"]


class MarksForm(forms.Form):
    def __init__(self, *args: Any, sheet: Layout, **options: Any) -> None:
        super().__init__(*args, **options)
        self.initial = sheet.revision.marks
        legend = sheet.book.rules.symbols.legend.items()
        choices = [*((symbol, f"{symbol}: {meaning}") for symbol, meaning in legend), ("", "None")]
        labels = {row.key: f"{b.heading} {row.label}" for b in sheet.blocks for row in b.rows}
        labels |= {block.key: strip_tags(block.html) for block in sheet.blocks}
        for key in sheet.revision.marks:
            label = Truncator(unescape(labels.get(key) or "Deleted text or rate")).words(14)
            self.fields[key] = forms.ChoiceField(label=label, choices=choices, required=False)


def _restated(rate: Rate, figure: Decimal, months_on: int = 0) -> NewRate:
    # Adding a zero with the old rate's places keeps a column of figures even.
    zero = Decimal(0).scaleb(-rate.places)
    stated = NewRate.restating(rate, figure.scaleb(-2 if rate.in_cents else 0) + zero)
    return replace(stated, flow_month=rate.flow_month and add_months(rate.flow_month, months_on))
