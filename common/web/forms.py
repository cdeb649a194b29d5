"""Forms that sum up their errors, and take an act's refusal as one of them."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date
from typing import Any, TypeVar

from django import forms
from django.forms.renderers import TemplatesSetting
from django.http import HttpRequest

from common.refusals import EditedMeanwhile, Refused

F = TypeVar("F", bound=forms.BaseForm)


class Renderer(TemplatesSetting):
    form_template_name = "forms/form.html"
    field_template_name = "forms/field.html"


def form_for(request: HttpRequest, kind: type[F], **options: Any) -> F:
    """Return the form bound to the posted data, or unbound for any other request."""
    if request.method == "POST":
        return kind(request.POST, request.FILES, **options)
    return kind(**options)


@contextmanager
def refusals_on(form: forms.BaseForm) -> Iterator[None]:
    """Turn a refusal into an error on the form, which keeps what was typed."""
    try:
        yield
    except Refused as refusal:
        if isinstance(refusal, EditedMeanwhile):
            form.data = form.data.copy()  # type: ignore[attr-defined]
            form.data["version"] = refusal.version
        form.add_error(refusal.field if refusal.field in form.fields else None, str(refusal))


class VersionedForm(forms.Form):
    """Carries the version that the editor began from, so that no one's edit is lost unseen."""

    version = forms.IntegerField(widget=forms.HiddenInput)


class ProseField(forms.CharField):
    """Paragraphs of plain text."""

    def __init__(self, *, rows: int = 5, max_length: int = 50_000, **options: Any) -> None:
        super().__init__(widget=forms.Textarea({"rows": rows}), max_length=max_length, **options)

    def to_python(self, value: Any) -> str:
        return (super().to_python(value) or "").replace("\r\n", "\n")


class LineField(forms.CharField):
    """One line of text. A pasted line break becomes a space."""

    def __init__(self, *, max_length: int = 200, **options: Any) -> None:
        super().__init__(max_length=max_length, **options)

    def to_python(self, value: Any) -> str:
        return " ".join((super().to_python(value) or "").split())


class DayField(forms.DateField):
    widget = forms.DateInput({"type": "date"}, format="%Y-%m-%d")

    def validate(self, value: date | None) -> None:
        super().validate(value)
        if value and not 1900 <= value.year <= 2200:
            raise forms.ValidationError("Enter a date with a year from 1900 to 2200.")


class MonthField(DayField):
    """A month, cleaned to its first day."""

    widget = forms.DateInput({"type": "month", "placeholder": "YYYY-MM"}, format="%Y-%m")
    input_formats = ["%Y-%m", "%B %Y", "%b %Y", "%m/%Y"]
    default_error_messages = {"invalid": "Enter a month, such as 2018-10."}


class SeveralField(forms.ModelMultipleChoiceField):
    widget = forms.CheckboxSelectMultiple

    def clean(self, value: Any) -> Any:
        try:
            return super().clean(value)
        except OverflowError:  # SQLite raises it for a key of more than 64 bits.
            raise forms.ValidationError(
                "Select only from the choices shown.", "invalid_choice"
            ) from None


class YesNoField(forms.TypedChoiceField):
    def __init__(self, *, yes: str, no: str, **options: Any) -> None:
        super().__init__(
            choices=[("yes", yes), ("no", no)],
            coerce=lambda choice: choice == "yes",
            widget=forms.RadioSelect,
            **options,
        )
