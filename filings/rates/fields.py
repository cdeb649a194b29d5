"""Form fields made from a method's declared inputs."""

from collections.abc import Iterator
from contextlib import contextmanager
from decimal import Decimal
from typing import Any

from django import forms

from common.spreadsheets.dates import date_readings
from common.spreadsheets.figures import POINT, is_dash, parse_figure
from common.web.forms import LineField
from ratemaking.errors import CannotCalculate
from ratemaking.methods.inputs import LONGEST_NAME, Day, Figure, Input, Month, Rows, Unusable
from ratemaking.methods.reading import BadInputs
from ratemaking.steps import Unit


def label_with_unit(item: Input) -> str:
    unit = str(item.measure) if isinstance(item, Figure) else ""
    return (
        f"{item.label}, in {unit}"
        if unit and unit not in item.label.lower().split()
        else item.label
    )


def plain_text(item: Input, text: str) -> str:
    """Write a typed value such as `$1,200` as a case file would. Anything unclear is kept."""
    if len(text) > LONGEST_NAME:
        return text
    if isinstance(item, Figure):
        figure = parse_figure(text)
        fits = not figure.is_percent or item.measure.unit is Unit.PERCENT
        if POINT in figure.readings and fits and any(c.isdigit() for c in text):
            return item.plain(figure.readings[POINT])
    elif isinstance(item, Day | Month):
        days = set(date_readings(text, month_alone=isinstance(item, Month)).values())
        if len(days) == 1:
            return item.plain(days.pop())
    return text


def plain_cell(column: Input, text: str) -> str:
    """Write a table's typed cell plainly. As in an upload, a dash is zero or an optional blank."""
    text = plain_text(column, text)
    if isinstance(column, Figure) and is_dash(text):
        return "0" if column.required else ""
    return text


class InputField(LineField):
    """A field for one input. It accepts any text, which the method later validates."""

    def __init__(self, item: Input, *, label: str = "") -> None:
        self.item = item
        attributes = {"class": "figure-input" if isinstance(item, Figure) else "name-input"}
        if isinstance(item, Day | Month):
            attributes["placeholder"] = "YYYY-MM-DD" if isinstance(item, Day) else "YYYY-MM"
        default = f"If it is left blank, {item.default} is used." if item.default else ""
        super().__init__(
            label=label or label_with_unit(item),
            help_text=f"{item.help} {default}".strip(),
            required=item.required and not item.default,
            max_length=LONGEST_NAME,
            widget=forms.TextInput(attributes),
        )

    def validate(self, value: str) -> None:
        """A draft may be saved with blanks."""

    def to_python(self, value: Any) -> str:
        return plain_text(self.item, super().to_python(value))


class CellField(InputField):
    """A field for one cell of a table."""

    def to_python(self, value: Any) -> str:
        return plain_cell(self.item, super().to_python(value))


class FigureField(InputField):
    """A field that requires a valid number, for a form that is not saved as a draft."""

    def __init__(self, item: Input | Rows) -> None:
        assert isinstance(item, Figure)
        super().__init__(item)
        self.figure = item

    def clean(self, value: Any) -> Decimal | None:
        if not (text := super().clean(value)):
            if self.required:
                raise forms.ValidationError("Enter a number.")
            return None
        try:
            return self.figure.read(text)
        except Unusable as fault:
            raise forms.ValidationError(f"This {fault}") from None


@contextmanager
def calculation_problems_on(form: forms.BaseForm) -> Iterator[None]:
    """Turn a method's refusal into errors on the fields that are named as its inputs."""
    try:
        yield
    except BadInputs as error:
        for problem in error.problems:
            field = next(
                (name for name in (problem.path, problem.key) if name in form.fields), None
            )
            item = getattr(form.fields.get(field or ""), "item", None)
            # The summary of errors puts the field's label before its message.
            words = problem.message.replace(f"{item.label} is ", "This is ", 1) if item else ""
            form.add_error(field, words or problem.message)
    except CannotCalculate as error:
        form.add_error(None, str(error))
