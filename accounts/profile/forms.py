"""The form that takes a whole profile, typed or uploaded."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any
from zlib import crc32

from django import forms

from accounts.profile.faults import BadProfile
from accounts.profile.syntax import MOST_CHARACTERS
from common.web.forms import ProseField, refusals_on

_QUOTED = 80


class ProfileForm(forms.Form):
    file = forms.FileField(
        label="Upload a profile", required=False, help_text="The file replaces the text below."
    )
    profile = ProseField(
        label="Profile (TOML)", rows=32, max_length=MOST_CHARACTERS, required=False, strip=False
    )
    # Other pages change the same text, so a box that was opened before them must not undo them.
    version = forms.IntegerField(widget=forms.HiddenInput, required=False)

    def __init__(self, *args: Any, text: str = "", **options: Any) -> None:
        super().__init__(*args, **options)
        self.fields["profile"].widget.attrs |= {"class": "code", "spellcheck": "false"}
        self.initial = {"profile": text, "version": crc32(text.encode())} | dict(self.initial)

    def clean_file(self) -> str:
        if not (file := self.cleaned_data["file"]):
            return ""
        if file.size > MOST_CHARACTERS:
            raise forms.ValidationError(f"A profile can be at most {MOST_CHARACTERS // 1000} KB.")
        data = file.read()
        try:
            return str(data.decode("utf-8-sig").replace("\r\n", "\n"))
        except UnicodeDecodeError as error:
            line = data.count(b"\n", 0, error.start) + 1
            words = f"Error on line {line}: The file is not plain text. Save it as UTF-8."
            raise forms.ValidationError(words) from None

    def clean(self) -> None:
        answers, present = self.cleaned_data, self.initial["version"]
        # The box comes back with the file's text, so that its errors can be corrected there.
        self.data = self.data.copy()  # type: ignore[attr-defined]
        self.data["version"] = present
        if answers.get("file"):
            self.data["profile"] = answers["profile"] = answers["file"]
        elif self.errors:
            return
        elif not answers["profile"].strip():
            self.add_error("profile", "Enter a profile, or upload one.")
        elif answers["version"] not in (None, present):
            raise forms.ValidationError(
                "The profile changed while you were editing. Download it to see the current "
                "version, "
                "or save again to replace it with your text."
            )

    @contextmanager
    def showing_faults(self) -> Iterator[None]:
        """List each fault by itself, and quote its line, because the box does not number them."""
        lines = ["", *self.cleaned_data["profile"].split("\n")]
        with refusals_on(self):
            try:
                yield
            except BadProfile as error:
                for fault in error.faults:
                    line = lines[fault.line].strip()[:_QUOTED]
                    self.add_error(None, f"{fault} The line reads: {line}" if line else str(fault))
