"""The short forms around a method: starting it, importing it, and reviewing it."""

from typing import Any

from django import forms

from common.refusals import Refused
from common.web.forms import DayField, LineField, ProseField
from filings.rates.defined.choices import Choice, grouped
from filings.rates.defined.outlines import Outline
from ratemaking.errors import CannotCalculate
from ratemaking.methods.definitions import LARGEST_DEFINITION, read_definition


class DefinitionField(forms.FileField):
    """Gives the outline of a TOML file, whose formulas may still have errors."""

    default_error_messages = {"required": "Choose a file."}

    def clean(self, data: Any, initial: Any = None) -> Outline | None:
        if not (file := super().clean(data, initial)):
            return None
        if file.size > LARGEST_DEFINITION:
            raise forms.ValidationError(f"The file is larger than {LARGEST_DEFINITION // 1000} kB.")
        try:
            return Outline.of(read_definition(file.read().decode("utf-8-sig")))
        except UnicodeDecodeError:
            raise forms.ValidationError("The file is not TOML text in UTF-8.") from None
        except (CannotCalculate, Refused) as error:
            raise forms.ValidationError(str(error).splitlines()) from None


class StartForm(forms.Form):
    copy = forms.ChoiceField(label="Method to copy", required=False)
    file = DefinitionField(
        label="Definition to import",
        required=False,
        help_text="A TOML file, such as one exported from another commission's site.",
    )

    def __init__(self, *args: Any, choices: dict[str, Choice], **options: Any) -> None:
        super().__init__(*args, **options)
        self.choices = {key: each for key, each in choices.items() if each.definition}
        menu = [("", "None: start with a blank method"), *grouped(self.choices)]
        self.fields["copy"].choices = menu  # type: ignore[attr-defined]

    def clean(self) -> None:
        if self.cleaned_data.get("copy") and self.cleaned_data.get("file"):
            raise forms.ValidationError("Choose a method to copy or a file to import, not both.")

    @property
    def outline(self) -> Outline:
        choice = self.choices.get(self.cleaned_data["copy"])
        if choice and choice.definition:
            return Outline.of(choice.definition)
        return self.cleaned_data["file"] or Outline.blank()


class ImportForm(forms.Form):
    file = DefinitionField(label="Definition to import", help_text="A TOML file.")


class ApprovalForm(forms.Form):
    digest = forms.CharField(widget=forms.HiddenInput)
    authority = LineField(
        label="Order or tariff sheet that authorizes it",
        help_text="Such as the order of May 4, 2026, in Docket 26-00012.",
    )
    effective_on = DayField(
        label="Date from which it applies",
        help_text="It governs each filing whose rates take effect on or after this date.",
    )


class ReturnForm(forms.Form):
    digest = forms.CharField(widget=forms.HiddenInput)
    reason = ProseField(label="Changes required", rows=3, max_length=2000)
