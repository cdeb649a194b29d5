"""The forms of a rate filing, made from its method's declaration."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

from django import forms
from django.forms import BoundField

from accounts.models import Division, Utility
from accounts.profile.mechanisms import Mechanism
from common.web.forms import DayField, LineField, VersionedForm
from common.web.uploads import TableField, Upload
from filings.rates.drafts import FIGURES
from filings.rates.entered import Entered
from filings.rates.fields import CellField, FigureField, InputField, label_with_unit
from filings.rates.outcomes import ProposedRate
from ratemaking.methods.inputs import Figure, Input, Rows
from ratemaking.methods.measures import PRICE
from ratemaking.methods.method import Method
from ratemaking.methods.reading import Declared

# A longer table is replaced by uploading it again, so that the form stays within a request's limit.
MOST_ROWS_TO_TYPE = 80
_FEWEST_ROWS, _SPARE_ROWS, _MORE_ROWS = 4, 1, 12


class SeriesForm(forms.Form):
    """Which filing: its division, where the mechanism has them, and its effective date."""

    division = forms.ModelChoiceField(Division.objects.none(), empty_label=None)
    effective_on = DayField(label="Effective date")

    def __init__(self, *args: Any, utility: Utility, mechanism: Mechanism, **options: Any) -> None:
        super().__init__(*args, **options)
        self.fields["division"].queryset = utility.divisions.all()  # type: ignore[attr-defined]
        if not mechanism.by_division or utility.divisions.count() < 2:
            del self.fields["division"]


@dataclass(frozen=True)
class TableEntry:
    table: Rows
    headings: list[str]
    rows: list[list[BoundField]]
    upload: BoundField | None
    # How many rows it has, where that is too many to show.
    kept: int


class DeclaredForm(forms.Form):
    """A field for each input, and a grid for each table. A field's name is its value's path."""

    def declare(self, declared: Declared, entered: Entered, *, more_in: str = "") -> None:
        self.declared, self.entered = declared, entered
        self.row_counts: dict[str, int] = {}
        for item in declared:
            if isinstance(item, Rows):
                self._add_grid(item, _MORE_ROWS if item.key == more_in else _SPARE_ROWS)
            else:
                self.fields[item.key] = InputField(item)
                self.initial[item.key] = entered.text(item.key)

    @property
    def inputs(self) -> dict[str, object]:
        """What was posted, as a case file has it."""
        data: dict[str, object] = {
            item.key: self.cleaned_data[item.key]
            for item in self.declared
            if isinstance(item, Input)
        }
        for table in self.declared:
            if isinstance(table, Rows) and table.key in self.row_counts:
                data[table.key] = [
                    {c.key: self.cleaned_data[_path(table, n, c)] for c in table.columns}
                    for n in range(self.row_counts[table.key])
                ]
        return data

    def entries(self, items: Declared) -> Iterator[BoundField | TableEntry]:
        for item in items:
            if not isinstance(item, Rows):
                yield self[item.key]
                continue
            count = self.row_counts.get(item.key, 0)
            yield TableEntry(
                item,
                [label_with_unit(column) for column in item.columns],
                [[self[_path(item, n, column)] for column in item.columns] for n in range(count)],
                self[item.key] if item.key in self.fields else None,
                0 if count else len(self.entered.rows(item.key)),
            )

    def _add_grid(self, table: Rows, spare: int) -> None:
        rows, first = self.entered.rows(table.key), table.columns[0]
        count = min(max(len(rows) + spare, _FEWEST_ROWS), MOST_ROWS_TO_TYPE)
        if self.is_bound and (
            posted := sum(_path(table, n, first) in self.data for n in range(MOST_ROWS_TO_TYPE))
        ):
            count = posted
        elif len(rows) > MOST_ROWS_TO_TYPE:
            return
        self.row_counts[table.key] = count
        for n in range(count):
            for column in table.columns:
                label = f"{table.label}, row {n + 1}, {column.label.lower()}"
                field = self.fields[_path(table, n, column)] = CellField(column, label=label)
                field.widget.attrs["aria-label"], field.help_text = label, ""
                field.required = False
                self.initial[_path(table, n, column)] = (
                    rows[n].get(column.key) if n < len(rows) else ""
                )


class InputsForm(DeclaredForm, VersionedForm):
    effective_on = DayField(label="Effective date")

    def __init__(
        self, *args: Any, method: Method, entered: Entered, more_in: str = "", **options: Any
    ) -> None:
        super().__init__(*args, **options)
        self.method = method
        self.declare(method.inputs, entered, more_in=more_in)
        for item in method.inputs:
            if isinstance(item, Rows):
                self.fields[item.key] = TableField(
                    label=f"Upload the table “{item.label}”", required=False
                )
            else:
                named = replace(item, label=method.full_label(item))
                self.fields[item.key] = InputField(item, label=label_with_unit(named))
        if any(isinstance(item, Figure) for item in method.inputs):
            self.fields[FIGURES] = TableField(label="Upload a list of figures", required=False)

    @property
    def sections(self) -> list[tuple[str, str, list[BoundField | TableEntry]]]:
        """Each part's title and rule, with its entries."""
        grouped: dict[tuple[str, str], list[Input | Rows]] = {}
        for item in self.method.inputs:
            part = self.method.part_of(item)
            grouped.setdefault((part.title, part.method.rule) if part else ("", ""), []).append(
                item
            )
        return [(*heading, list(self.entries(items))) for heading, items in grouped.items()]

    @property
    def uploads(self) -> dict[str, Upload]:
        return {key: file for key, file in self.cleaned_data.items() if isinstance(file, Upload)}


class PastFilingForm(DeclaredForm, SeriesForm):
    citation = LineField(
        label="Order or letter that set these rates", help_text="Such as Order 57/16."
    )

    def __init__(self, *args: Any, declared: Declared, **options: Any) -> None:
        super().__init__(*args, **options)
        self.heading_fields = list(self)
        self.declare(
            declared, Entered(), more_in=next((i.key for i in declared if isinstance(i, Rows)), "")
        )

    @property
    def figure_entries(self) -> list[BoundField | TableEntry]:
        return list(self.entries(self.declared))


class ClaimsForm(forms.Form):
    def __init__(self, *args: Any, rates: Sequence[ProposedRate], **options: Any) -> None:
        super().__init__(*args, **options)
        for rate in rates:
            field = FigureField(Figure(rate.output, rate.name, PRICE, required=False))
            field.label = f"{rate.name}, in $ {rate.per}"
            field.help_text = f"The method produces {PRICE.written(rate.computed)}."
            self.fields[rate.output] = field
            self.initial[rate.output] = f"{rate.asked:f}" if rate.asked != rate.computed else ""


def _path(table: Rows, row: int, column: Input) -> str:
    return f"{table.key}[{row}].{column.key}"
