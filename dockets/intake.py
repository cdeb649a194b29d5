"""Checking the size and type of uploaded documents, and the form fields that accept them."""

import hashlib
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django import forms
from django.core.files.base import File

from common.documents.kinds import Unusable, media_type_of
from common.record.files import plain_filename, store
from common.record.models import StoredFile
from common.refusals import Refused

MAX_MEGABYTES = 100


@dataclass(frozen=True)
class Received:
    """A file that has passed the checks of size and kind. `dockets.door` enters it."""

    content: File
    name: str
    media_type: str
    # The sender's reason why the text covered in it is not confidential.
    declaration: str = ""

    @cached_property
    def file(self) -> StoredFile:
        """The stored file. It is stored on first use, so a failed form leaves nothing behind."""
        return store(self.content)

    @property
    def sha256(self) -> str:
        return hashlib.sha256(self.read()).hexdigest()

    def read(self) -> bytes:
        return b"".join(self.content.chunks())


def receive(content: File) -> Received:
    """Check an upload's size and type, and refuse one that cannot become a document."""
    name = plain_filename(content.name or "")
    if content.size > MAX_MEGABYTES * 2**20:
        raise Refused(
            f"{name} is larger than the limit of {MAX_MEGABYTES} MB. Split it into smaller files."
        )
    try:
        assert content.file
        return Received(content, name, media_type_of(content.file, name))
    except Unusable as reason:
        raise Refused(f"{name} {reason}") from None


class DocumentField(forms.FileField):
    """A file field that cleans to a `Received` or None. Its form shows upload progress."""

    default_error_messages = {"required": "Choose a file."}

    def __init__(self, **options: Any) -> None:
        options.setdefault("help_text", f"PDF, Word or a spreadsheet, up to {MAX_MEGABYTES} MB.")
        super().__init__(allow_empty_file=True, **options)

    def widget_attrs(self, widget: forms.Widget) -> dict[str, Any]:
        return {"data-megabytes": MAX_MEGABYTES}

    def clean(self, data: Any, initial: Any = None) -> Any:
        file = super().clean(data, initial)
        try:
            return receive(file) if file is not None else None
        except Refused as refusal:
            raise forms.ValidationError(str(refusal)) from None


class _SeveralFiles(forms.ClearableFileInput):
    allow_multiple_selected = True


class DocumentsField(DocumentField):
    """A field that cleans to a list of `Received`, and reports every refused file."""

    widget = _SeveralFiles

    def clean(self, data: Any, initial: Any = None) -> list[Received]:
        received, errors = [], []
        for file in data or [None]:
            try:
                received.append(super().clean(file))
            except forms.ValidationError as error:
                errors.append(error)
        if errors:
            raise forms.ValidationError(errors)
        return [each for each in received if each]
