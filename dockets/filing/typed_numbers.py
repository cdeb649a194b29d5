"""Warning a member of the public who has typed what looks like a personal number."""

from typing import Any

from django import forms

from common.documents.personal_numbers import find_personal_numbers


class WarnsOfNumbers(forms.Form):
    """A form that warns once about a personal number, then offers to send the text as is."""

    def __init__(self, *args: Any, warns: bool = True, **options: Any) -> None:
        super().__init__(*args, **options)
        self._warns = warns

    def clean(self) -> dict[str, Any]:
        if not self._warns or self.data.get("send_numbers"):
            return self.cleaned_data
        for name in ("name", "organization", "text"):
            text = self.cleaned_data.get(name, "")
            if numbers := find_personal_numbers(text):
                found = (f"“{text[n.start : n.end]}” looks like a {n.kind}." for n in numbers[:5])
                self.add_error(
                    name,
                    f"{' '.join(found)} What you write becomes public. Remove the number, or check "
                    "the box below to send it anyway.",
                )
                self.fields["send_numbers"] = forms.BooleanField(
                    label="Send it as written. I understand that the number may be published.",
                    required=False,
                )
        return self.cleaned_data
