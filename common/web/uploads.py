"""Taking a table from a form, and showing everything that is wrong with it."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from django import forms

from common.record.files import plain_filename
from common.spreadsheets import MAX_BYTES, TableError
from common.web.forms import refusals_on

_LIMIT = f"{MAX_BYTES // 2**20} MB"


@dataclass(frozen=True)
class Upload:
    name: str
    data: bytes


class TableField(forms.FileField):
    default_error_messages = {"required": "Choose a file."}

    def __init__(self, **options: Any) -> None:
        options.setdefault("help_text", f"CSV, TSV, xlsx, xls or ods, up to {_LIMIT}.")
        super().__init__(**options)

    def clean(self, data: Any, initial: Any = None) -> Upload | None:
        if not (file := super().clean(data, initial)):
            return None
        if file.size > MAX_BYTES:
            raise forms.ValidationError(f"{file.name} is larger than the limit of {_LIMIT}.")
        return Upload(plain_filename(file.name), file.read())


@contextmanager
def table_problems_on(form: forms.BaseForm, field: str = "file") -> Iterator[None]:
    """Like `refusals_on`, with one error for each problem in the table."""
    try:
        with refusals_on(form):
            yield
    except TableError as error:
        form.add_error(field, forms.ValidationError([str(each) for each in error.problems]))
