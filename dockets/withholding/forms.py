"""The form in which the clerk lists the words to withhold."""

from typing import Any

from django import forms

from common.web.forms import LineField, ProseField

MOST_PASSAGES = 50


class PassagesField(ProseField):
    """A text area that cleans to a list with one passage for each line."""

    def __init__(self, **options: Any) -> None:
        super().__init__(rows=3, max_length=5_000, required=False, **options)

    def clean(self, value: Any) -> list[str]:
        passages = [line.strip() for line in super().clean(value).splitlines() if line.strip()]
        if len(passages) > MOST_PASSAGES:
            raise forms.ValidationError(f"Enter at most {MOST_PASSAGES} passages at a time.")
        for passage in passages:
            if sum(map(str.isalnum, passage)) < 2:
                raise forms.ValidationError(f"“{passage}” is too short to redact.")
        return passages


class WithholdingForm(forms.Form):
    passages = PassagesField(
        label="Words to redact",
        help_text="Put each passage on a line of its own. A passage can be a number, a name, a "
        "sentence or a whole description. Capitalization, spacing and punctuation do not matter.",
    )
    whole_text = forms.BooleanField(label="Redact all of the typed text", required=False)
    reason = LineField(max_length=500, help_text="The reason is public.")
