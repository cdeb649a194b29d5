"""The form of a mechanism, whose menus come from its method."""

import calendar
from collections.abc import Iterable, Iterator
from typing import Any

import msgspec
from django import forms

from accounts.models import Commission, Industry
from accounts.profile.mechanisms import EFFECTIVE, Mechanism
from common.web.forms import LineField, ProseField, VersionedForm
from filings.rates.defined.mechanism_rows import MOST_ROWS, RowList, menu, row_lists
from filings.rates.fields import FigureField
from filings.rates.fitting import LETTER_FIELDS, figures_of, misfits
from filings.rates.mechanisms import with_customers
from ratemaking.methods.inputs import Figure, Month
from ratemaking.methods.method import Method
from tariffs.books import tariff_rules

_PLACEMENT = {"code": "code", "schedule_title": "title"} | {
    name: name for name in ("statement", "text", "exhibit")
}
_PLAIN = (
    *("title", "authority", "industries", "utilities", "tier", "every", "lead_days", "day"),
    *("months", "by_division", "flow_month", "subject", "purpose", "note", "class_impacts"),
)


def _several(label: str, **options: Any) -> forms.TypedMultipleChoiceField:
    return forms.TypedMultipleChoiceField(
        label=label, widget=forms.CheckboxSelectMultiple, **options
    )


class MechanismForm(VersionedForm):
    title = LineField(max_length=100, help_text="Utilities choose the filing by this name.")
    authority = LineField(
        required=False, help_text="The rule, order or tariff sheet that the letter cites."
    )
    industries = _several("Industries")
    utilities = _several(
        "Utilities",
        required=False,
        help_text="Select none to open it to every utility of those industries.",
    )
    tier = forms.ChoiceField(label="Kind of tariff filing")
    every = forms.IntegerField(
        label="Months between filings",
        min_value=0,
        max_value=60,
        help_text="Enter 3 for a quarterly filing, or 0 if it does not recur.",
    )
    lead_days = forms.IntegerField(
        label="Days before the effective date that a filing is due", min_value=0, max_value=366
    )
    day = forms.ChoiceField(
        label="Day on which rates may take effect",
        choices=[("any", "Any day"), ("first", "First of a month"), ("last", "Last of a month")],
    )
    months = _several(
        "Months in which rates may take effect",
        choices=list(enumerate(calendar.month_name))[1:],
        coerce=int,
        required=False,
        help_text="Select none to allow every month.",
    )
    by_division = forms.BooleanField(label="Each division files separately", required=False)
    flow_month = forms.ChoiceField(label="Flow month to which the rates belong", required=False)
    class_impacts = forms.BooleanField(
        label="The utility states typical customers, and the filing shows the impact on each class",
        required=False,
    )
    subject = LineField(label="Subject of the letter")
    purpose = ProseField(label="Opening of the letter", rows=4, max_length=4000)
    note = ProseField(label="Note for the workpaper", rows=2, max_length=2000, required=False)
    code = LineField(
        label="Schedule code",
        max_length=30,
        help_text="A rate that is not yet on any sheet is placed on this schedule.",
    )
    schedule_title = LineField(label="Schedule title")
    statement = forms.BooleanField(
        label="Each filing is a numbered statement that replaces the last one", required=False
    )
    text = ProseField(label="Text of the statement", rows=3, max_length=4000, required=False)
    exhibit = LineField(label="Title of the workpaper table to include", required=False)
    retired = forms.BooleanField(label="Keep it retired", required=False)

    def __init__(
        self, *args: Any, commission: Commission, method: Method, start: Mechanism, **options: Any
    ) -> None:
        super().__init__(*args, **options)
        self.commission, self.method, self.start = commission, method, start
        self.initial.update({name: getattr(start, name) for name in (*_PLAIN, "retired")})
        self.initial.update(
            {name: getattr(start.schedule, key) for name, key in _PLACEMENT.items()}
        )
        self._fill_menus()
        self.lists = row_lists(method, start, commission.profile.volume_unit)
        self._counts = {each.name: self._add_rows(each) for each in self.lists}
        self._fit_fixed_values()

    @property
    def letter_fields(self) -> list[str]:
        keys = (each.key for each in figures_of(self.method) if not each.key.endswith("*"))
        return [f"{{{name}}}" for name in (*LETTER_FIELDS, *keys)]

    @property
    def row_groups(self) -> list[tuple[RowList, list[list[forms.BoundField]]]]:
        return [
            (each, [[*map(self.__getitem__, row.values())] for row in self._names(each)])
            for each in self.lists
        ]

    def clean(self) -> None:
        filled = {each.name: dict(self._filled_rows(each)) for each in self.lists}
        if not filled["sets"] and not self.errors:
            self.add_error("sets-0-output", "Choose the result that sets a rate.")
        for utility in self.commission.utilities.filter(
            slug__in=self.cleaned_data.get("utilities", ())
        ):
            if not any(map(utility.provides, self.cleaned_data.get("industries", Industry))):
                self.add_error("utilities", f"{utility} is not in any of the industries selected.")
        if self.errors:
            return
        settings = {name: self.cleaned_data[name] for name in (*_PLAIN, "retired")}
        settings["schedule"] = {own: self.cleaned_data[name] for name, own in _PLACEMENT.items()}
        settings |= {each.name: each.stored([*filled[each.name].values()]) for each in self.lists}
        self.mechanism = msgspec.convert(msgspec.to_builtins(self.start) | settings, Mechanism)
        unit = self.commission.profile.volume_unit
        method = with_customers(self.mechanism, self.method)
        for misfit in () if self.mechanism.retired else misfits(self.mechanism, method, unit):
            field = misfit.setting
            if misfit.row is not None:
                first = next(iter(next(e for e in self.lists if e.name == field).fields))
                field = f"{field}-{list(filled[field])[misfit.row]}-{first}"
            self.add_error(field if field in self.fields else None, misfit.words)

    def _fill_menus(self) -> None:
        commission, start = self.commission, self.start
        industries = dict.fromkeys((*commission.profile.industries, *start.industries))
        months = menu(item for item in self.method.inputs if isinstance(item, Month))
        choices: dict[str, Iterable[tuple[str, str]]] = {
            "industries": ((each, Industry(each).label) for each in industries),
            "utilities": commission.utilities.values_list("slug", "name"),
            "tier": ((t.key, f"{t.name}: {t.explanation}") for t in tariff_rules(commission).tiers),
            "flow_month": [("", "None"), (EFFECTIVE, "The month of the effective date"), *months],
        }
        for name, each in choices.items():
            self.fields[name].choices = list(each)  # type: ignore[attr-defined]

    def _add_rows(self, rows: RowList) -> int:
        """There is always a blank row to fill in, and a button asks for another."""
        first = next(iter(rows.fields))
        posted = sum(f"{rows.name}-{n}-{first}" in self.data for n in range(MOST_ROWS))
        wanted = posted + (self.data.get("more") == rows.name) if posted else len(rows.initial) + 1
        count = min(wanted, rows.most)
        for n in range(count):
            for key, make in rows.fields.items():
                self.fields[name := f"{rows.name}-{n}-{key}"] = make()
                self.initial[name] = rows.initial[n].get(key) if n < len(rows.initial) else None
        return count

    def _fit_fixed_values(self) -> None:
        """Read each fixed value as its input is read, so that 7.25% suits one that is in %."""
        inputs = {item.key: item for item in self.method.inputs}
        for n in range(self._counts.get("fixed", 0)):
            name = f"fixed-{n}-input"
            item = inputs.get((self.data if self.is_bound else self.initial).get(name) or "")
            if isinstance(item, Figure):
                value = Figure("", "Value", item.measure, item.range, required=False)
                self.fields[f"fixed-{n}-value"] = FigureField(value)

    def _names(self, rows: RowList) -> list[dict[str, str]]:
        count = self._counts[rows.name]
        return [{key: f"{rows.name}-{n}-{key}" for key in rows.fields} for n in range(count)]

    def _filled_rows(self, rows: RowList) -> Iterator[tuple[int, dict[str, Any]]]:
        """A row counts if its first menu has a choice."""
        for number, names in enumerate(self._names(rows)):
            row = {key: self.cleaned_data.get(name) for key, name in names.items()}
            if not next(iter(row.values())):
                continue
            for key in rows.needed:
                if row[key] in (None, "") and names[key] not in self.errors:
                    self.add_error(names[key], "This field is required.")
            yield number, row
