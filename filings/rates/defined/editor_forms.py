"""The forms that draw each kind of row in the editor. `posted.py` reads what is submitted."""

from typing import Any

from django import forms

from accounts.models import Industry


def _line(label: str, help_text: str = "", **attributes: str) -> forms.CharField:
    widget = forms.TextInput({"autocomplete": "off", **attributes})
    return forms.CharField(label=label, help_text=help_text, widget=widget)


def _lines(label: str, help_text: str = "", **attributes: str) -> forms.CharField:
    widget = forms.Textarea({"rows": 2, **attributes})
    return forms.CharField(label=label, help_text=help_text, widget=widget)


def _key(label: str = "Key in formulas") -> forms.CharField:
    return _line(label, **{"class": "code", "autocapitalize": "none", "spellcheck": "false"})


class RowForm(forms.Form):
    """Its first fields are always shown, and the rest are under “More settings”."""

    shown = 0

    def __init__(self, prefix: str, row: Any) -> None:
        initial = {name: getattr(row, name) for name in self.base_fields}
        super().__init__(prefix=prefix, initial=initial, use_required_attribute=False)

    @property
    def main(self) -> list[forms.BoundField]:
        return list(self)[: self.shown]

    @property
    def more(self) -> list[forms.BoundField]:
        return list(self)[self.shown :]


class HeadForm(RowForm):
    title = _line("Title")
    summary = _lines(
        "Summary", "State the rule in a sentence or two. It heads the form and the workpaper."
    )
    key = _line(
        "Key",
        "It identifies the method in web addresses. If left blank, it is made from the title.",
    )
    industries = forms.MultipleChoiceField(
        label="Industries for which it is written",
        choices=Industry.choices,
        widget=forms.CheckboxSelectMultiple,
    )
    shown = 2


class InputForm(RowForm):
    label = _line("Label")
    key = _key()
    unit = _line("Unit", list="units")
    type = forms.ChoiceField(
        choices=[
            (name, name.capitalize()) for name in ("number", "month", "date", "quarter", "text")
        ]
    )
    range = forms.ChoiceField(
        label="Values allowed",
        choices=[
            ("any", "Any"),
            ("not_negative", "Zero or more"),
            ("positive", "More than zero"),
            ("share", "From 0 to 1"),
        ],
    )
    default = _line("Value if it is left blank")
    usual = _line("Initial value on a new form")
    help = _line("Guidance for the filer")
    aliases = _lines("Other headings in an upload, one on each line")
    standing = forms.BooleanField(label="Start with the last filing's value")
    shown = 4


class TableForm(RowForm):
    label = _line("Label")
    key = _key()
    help = _line("Guidance for the filer")
    exhibit_title = _line("Title in the workpaper")
    exhibit_columns = _lines("Columns in the workpaper, each on a line as key = heading")
    required = forms.BooleanField(label="It must have at least one row")
    consecutive = forms.BooleanField(label="No month may be skipped")
    standing = forms.BooleanField(label="Start with the last filing's rows")
    shown = 2


class StepForm(RowForm):
    label = _line("Label")
    key = _key()
    unit = _line("Unit", list="units")
    places = _line("Decimals, if rounded", inputmode="numeric")
    formula = _lines(
        "Formula", **{"class": "code", "autocapitalize": "none", "spellcheck": "false"}
    )
    each = forms.ChoiceField(label="Computed")
    output = forms.BooleanField(label="This is a result of the method")
    note = _line("Note for the workpaper")
    show_places = _line("Fewest decimals shown, if not rounded", inputmode="numeric")
    output_key = _key("Alternate key for the result")
    interest = _key("For ROLLFORWARD, the key of its interest")
    compounding = forms.ChoiceField(
        label="For ROLLFORWARD, interest compounds",
        choices=[
            ("monthly", "Monthly"),
            ("quarterly", "Quarterly"),
            ("simple", "Never (simple interest)"),
            ("none", "No interest"),
        ],
    )
    shown = 7

    def __init__(self, prefix: str, row: Any, tables: dict[str, str]) -> None:
        """`tables` are labels by key. A table that has gone stays on the menu, as an error."""
        super().__init__(prefix, row)
        named = {row.each: row.each} | tables if row.each else tables
        rows = [(key, f"For each row of “{label}”") for key, label in named.items()]
        self.fields["each"].choices = [("", "Once"), *rows]  # type: ignore[attr-defined]
