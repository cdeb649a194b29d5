"""The form on which staff edit a definition. Spare rows take the place of scripts."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from django import forms
from msgspec.structs import asdict

from audits.definitions.rows import account_fields, account_from, line_fields, line_from
from common.web.forms import LineField, MonthField, ProseField, VersionedForm
from ratemaking.aca.definitions import DatedRate, Definition, Factor, Interest, Words
from ratemaking.aca.definitions.account import MAX_ACCOUNTS, MAX_LINES, MAX_PLACES
from ratemaking.aca.definitions.words import fault_in
from tariffs.models import VolumeUnit

_SPARE_ROWS = 2
_MOST_ROWS = {"line": MAX_LINES, "account": MAX_ACCOUNTS}
_NOUNS = {
    "name": ("Name of the account", "Such as Actual Cost Adjustment."),
    "short": ("Initials of the account", "Such as ACA."),
    "cost_rate_name": (
        "Name of the rate for current cost",
        "Such as Purchased Gas Adjustment. The report names the rule after it.",
    ),
    "cost_rate": ("Initials of that rate", "Such as PGA."),
    "factor": ("Initials of the factor", "Such as ACA."),
    "refund_name": (
        "Name of the adjustment for suppliers' refunds",
        "Such as Refund Adjustment, if the rule has one. The report lists it as a subject of the "
        "audit.",
    ),
    "commodity": ("Commodity purchased", "Such as gas or fuel."),
    "product": ("Product sold", "Such as gas or electricity."),
    "business": (
        "Description of the business",
        "A phrase that follows “The Company,” such as “supplies electricity.”",
    ),
    "cost_component": (
        "Name of the current rate in the tariff",
        "Leave this blank if the tariff uses the rate's initials.",
    ),
    "factor_component": (
        "Name of the factor in the tariff",
        "Leave this blank if the tariff uses the factor's initials.",
    ),
}


class DatedRatesField(ProseField):
    """A month and an annual percentage on each line."""

    def prepare_value(self, value: Any) -> Any:
        if isinstance(value, tuple):
            return "\n".join(f"{each.since:%Y-%m} {each.rate}" for each in value)
        return value

    def clean(self, value: Any) -> tuple[DatedRate, ...]:
        lines = filter(None, map(str.strip, super().clean(value).splitlines()))
        return tuple(map(self._rate, lines))

    def _rate(self, line: str) -> DatedRate:
        month, _, rate = " ".join(line.split()).removesuffix("%").strip().rpartition(" ")
        try:
            return DatedRate(
                MonthField().clean(month.rstrip(",:")), forms.DecimalField().clean(rate)
            )
        except forms.ValidationError:
            reason = "Enter a month and a percentage, such as 2025-01 7.50."
        except ValueError as error:
            reason = str(error)
        raise forms.ValidationError(f"“{line}” cannot be read. {reason}")


class OccasionForm(forms.Form):
    """The effective month of a version, and the authority for it."""

    since = MonthField(
        label="Effective month",
        required=False,
        help_text="The version governs periods that begin in or after this month. If you leave "
        "this blank, it governs every period whose audit report has not been filed.",
    )
    reason = LineField(
        label="Authority or reason",
        max_length=300,
        help_text="Cite the rule or the order, for example. This text is public.",
    )


class DefinitionForm(VersionedForm, OccasionForm):
    compounding = forms.ChoiceField(
        label="Does the balance bear interest?",
        choices=[
            ("none", "No"),
            ("monthly", "Yes, compounded monthly"),
            ("quarterly", "Yes, compounded quarterly"),
            ("simple", "Yes, without compounding"),
        ],
        widget=forms.RadioSelect,
    )
    basis = forms.ChoiceField(
        label="If it does, at what rate?",
        choices=[
            (
                "quarterly_prime",
                "The mean prime rate of the 4th, 3rd and 2nd months before the quarter",
            ),
            ("monthly_prime", "The prime rate of each month"),
            ("fixed", "A fixed rate"),
            ("dated", "Rates that change on the dates listed below"),
        ],
        widget=forms.RadioSelect,
    )
    rate = forms.DecimalField(label="Fixed annual percentage", required=False, max_digits=12)
    rates = DatedRatesField(
        label="Dated annual percentages",
        required=False,
        rows=3,
        help_text="On each line, enter the effective month and the rate, such as 2025-01 7.50.",
    )
    divisor = forms.ChoiceField(
        label="The balance is divided by",
        choices=[
            ("sales", "The last twelve months' sales, unless staff enters a projection"),
            ("projection", "Projected sales, which staff enters in each audit"),
        ],
        widget=forms.RadioSelect,
    )
    unit = forms.ChoiceField(
        label="Unit of sales",
        choices=[("", "The commission's usual unit"), *VolumeUnit.choices],
        required=False,
    )
    places = forms.IntegerField(label="Decimal places", min_value=0, max_value=MAX_PLACES)
    rule = LineField(label="Citation of the rule", max_length=300, required=False)
    statutes = LineField(label="Statutory authority for the audit", max_length=300, required=False)
    jurisdiction = ProseField(label="Statement of jurisdiction", rows=7, required=False)
    rule_description = ProseField(label="Description of the rule", rows=7, required=False)
    formulas = ProseField(
        label="Appendix of formulas",
        rows=10,
        required=False,
        help_text="Begin a heading with “# ”. Write a formula with “ = ” in it, and explain a term "
        "as “- S: Projected sales”. Any other line is a paragraph.",
    )

    def __init__(self, *args: Any, start: Definition, **options: Any) -> None:
        super().__init__(*args, **options)
        for name, (label, hint) in _NOUNS.items():
            required = bool(fault_in(name, ""))
            self.fields[name] = LineField(label=label, help_text=hint, required=required)
        initial = asdict(start.interest) | asdict(start.factor) | asdict(start.words)
        self.row_names: dict[str, list[list[str]]] = {"line": [], "account": []}
        for kind, parts in (("line", start.lines), ("account", start.accounts)):
            for n, part in enumerate(parts, start=1):
                initial |= {f"{kind}-{n}-{name}": value for name, value in asdict(part).items()}
        self.initial = initial | dict(self.initial)
        known = self.data if self.is_bound else self.initial
        self._add_rows("line", "label", lambda n: line_fields(n, known.get(f"line-{n}-key", "")))
        self._add_rows("account", "name", account_fields)

    def _add_rows(
        self, kind: str, first: str, fields: Callable[[int], dict[str, forms.Field]]
    ) -> None:
        known, numbers = (
            self.data if self.is_bound else self.initial,
            range(1, _MOST_ROWS[kind] + 1),
        )
        shown = sum(f"{kind}-{n}-{first}" in known for n in numbers)
        for n in numbers[: shown if self.is_bound else shown + _SPARE_ROWS]:
            row = {f"{kind}-{n}-{name}": field for name, field in fields(n).items()}
            self.fields.update(row)
            self.row_names[kind].append(list(row))

    @property
    def rows(self) -> dict[str, list[list[forms.BoundField]]]:
        return {
            kind: [[self[name] for name in row] for row in rows]
            for kind, rows in self.row_names.items()
        }

    @property
    def nouns(self) -> list[forms.BoundField]:
        return [self[name] for name in _NOUNS]

    def clean(self) -> None:
        """Leave the definition in `cleaned_data`, or each fault beside the field that has it."""
        data = self.cleaned_data
        for name in _NOUNS:
            if name in data and (fault := fault_in(name, data[name])):
                self.add_error(name, fault)
        if self.errors:
            return
        lines: list[Any] = []
        rows = self._filled("line", "label")
        for field, row in rows.items():
            with self._faults_on(field):
                taken = [each["key"] for each in rows.values()] + [each.key for each in lines]
                lines.append(line_from(row, taken))
        accounts = []
        for field, row in self._filled("account", "name").items():
            with self._faults_on(field):
                accounts.append(account_from(row))
        with self._faults_on("basis"):
            interest = Interest(**self._picked(Interest))
        if not self.errors:
            with self._faults_on(None):
                factor, words = Factor(**self._picked(Factor)), Words(**self._picked(Words))
                data["definition"] = Definition(
                    tuple(lines), tuple(accounts), interest, factor, words
                )

    def _picked(self, part: type[Interest | Factor | Words]) -> dict[str, Any]:
        return {name: self.cleaned_data[name] for name in part.__struct_fields__}

    def _filled(self, kind: str, first: str) -> dict[str, dict[str, Any]]:
        """The rows that have a name, each by the field that holds it. The others are dropped."""
        rows = {
            f"{kind}-{n}-{first}": {name.split("-")[2]: self.cleaned_data[name] for name in names}
            for n, names in enumerate(self.row_names[kind], start=1)
        }
        return {field: row for field, row in rows.items() if row[first]}

    @contextmanager
    def _faults_on(self, field: str | None) -> Iterator[None]:
        try:
            yield
        except ValueError as error:
            self.add_error(field, str(error))
