"""Putting an outline in its plain form, so that saving it untouched changes nothing."""

import re
from collections.abc import Callable, Iterable
from copy import deepcopy

from django.utils.text import slugify
from msgspec import Struct

from common.spreadsheets.text import one_line
from filings.rates.defined.outlines import ExampleRow, InputRow, Outline, StepRow, TableRow
from filings.rates.fields import plain_cell, plain_text
from ratemaking.methods.definitions.units import measure_of
from ratemaking.methods.inputs import Day, Figure, Input, Month, Name
from ratemaking.methods.measures import PERCENT

_SEVERAL_LINES = ("formula", "aliases", "exhibit_columns")
_KEYS = ("key", "output_key", "interest")
_KEY_LENGTH = 36


def tidied(outline: Outline) -> Outline:
    """Trim the text, make each missing key from its label, and write the figures plainly."""
    outline = deepcopy(outline)
    columns = [column for table in outline.tables for column in table.columns]
    for row in (outline, *outline.inputs, *outline.tables, *columns, *outline.steps):
        _trim(row)
    outline.key = outline.key or _key_from(outline.title)
    outline.industries = sorted({one_line(each) for each in outline.industries})
    _fill_keys([*outline.inputs, *outline.tables, *outline.steps])
    for table in outline.tables:
        _fill_keys(table.columns)
    for number, example in enumerate(outline.examples, 1):
        example.title = one_line(example.title) or f"Example {number}"
        _tidy_figures(example, outline)
    return outline


def _trim(row: Struct) -> None:
    for name in row.__struct_fields__:
        if isinstance(text := getattr(row, name), str):
            text = text.lower() if name in _KEYS else text  # A formula ignores case too.
            lines = text.splitlines() if name in _SEVERAL_LINES else [text]
            setattr(row, name, "\n".join(filter(None, map(one_line, lines))))


def _fill_keys(rows: Iterable[InputRow | TableRow | StepRow]) -> None:
    """Anything typed in a row gives it a key, so that the row is checked and not passed over."""
    for number, row in enumerate(rows, 1):
        columns = row.columns if isinstance(row, TableRow) else []
        typed = row.formula if isinstance(row, StepRow) else any(c.label or c.key for c in columns)
        if not row.key and (row.label or typed):
            row.key = _key_from(row.label) or f"figure_{number}"


def _key_from(label: str) -> str:
    return re.sub("^[^a-z]+", "", slugify(label).replace("-", "_"))[:_KEY_LENGTH].rstrip("_")


def _tidy_figures(example: ExampleRow, outline: Outline) -> None:
    example.figures = _plain(outline.inputs, example.figures, plain_text)
    for grid, table in zip(example.tables, outline.tables, strict=True):
        grid[:] = [
            plain for cells in grid if any(plain := _plain(table.columns, cells, plain_cell))
        ]
    figure = Figure("", "", PERCENT)
    expected = ((one_line(key), one_line(text)) for key, text in example.expected.items())
    example.expected = {key: plain_text(figure, text) for key, text in expected if text}


def _plain(
    rows: list[InputRow], values: list[str], plain: Callable[[Input, str], str]
) -> list[str]:
    return [plain(_item(row), one_line(text)) for row, text in zip(rows, values, strict=True)]


def _item(row: InputRow) -> Input:
    if row.type == "number":
        return Figure("", "", measure_of(row.unit))
    return {"month": Month, "date": Day}.get(row.type, Name)("", "")
