"""The parts of the definition's form that repeat: its lines and its sub-accounts."""

import re
from collections.abc import Collection
from typing import Any

from django import forms
from django.utils.text import slugify

from common.web.forms import LineField
from ratemaking.aca.definitions import COST, RECOVERED, Line, SubAccount

_LONGEST_NAME = 80


class NamesField(LineField):
    """Several names on one line, between semicolons."""

    def __init__(self, **options: Any) -> None:
        super().__init__(max_length=1000, required=False, **options)

    def prepare_value(self, value: Any) -> Any:
        return "; ".join(value) if isinstance(value, tuple) else value

    def clean(self, value: Any) -> tuple[str, ...]:
        return tuple(filter(None, map(str.strip, super().clean(value).split(";"))))


def line_fields(number: int, key: str) -> dict[str, forms.Field]:
    """Make the fields of a line. The two lines that every account has cannot lose their sign."""
    essential = key in (COST, RECOVERED)
    fields = {
        "key": forms.CharField(widget=forms.HiddenInput, required=False),
        "label": LineField(label=f"Line {number}", max_length=_LONGEST_NAME, required=essential),
        "sign": forms.TypedChoiceField(
            label=f"Effect of line {number}",
            choices=[(1, "Raises the balance"), (-1, "Lowers the balance")],
            coerce=int,
            initial=1,
        ),
        "headings": NamesField(label=f"Other headings for line {number}"),
        "invoiced": forms.BooleanField(label=f"Invoices support line {number}", required=False),
    }
    if essential:
        sign = -1 if key == RECOVERED else 1
        choices: Any = fields["sign"].choices  # type: ignore[attr-defined]
        fields["sign"].choices = [each for each in choices if each[0] == sign]  # type: ignore[attr-defined]
    if key == RECOVERED:
        del fields["invoiced"]
    return fields


def line_from(row: dict[str, Any], taken: Collection[str]) -> Line:
    """Make a line. A new one gets a key from its name, and keeps that key when it is renamed."""
    if not row["key"]:
        stem = re.sub(r"^[^a-z]+", "", slugify(row["label"]).replace("-", "_"))[:30] or "line"
        keys = (f"{stem}_{n}" if n else stem for n in range(len(taken) + 2))
        row = row | {"key": next(key for key in keys if key not in taken and _is_free(key))}
    return Line(**row)


def account_fields(number: int) -> dict[str, forms.Field]:
    """Make the fields of a sub-account."""
    which = f"sub-account {number}"
    return {
        "name": LineField(label=which.capitalize(), max_length=_LONGEST_NAME, required=False),
        "classes": NamesField(label=f"Classes that pay {which}"),
        "component": LineField(
            label=f"Name of factor {number} in the tariff", max_length=60, required=False
        ),
        "invoice_kinds": NamesField(label=f"Invoice types for {which}"),
    }


def account_from(row: dict[str, Any]) -> SubAccount:
    return SubAccount(**row)


def _is_free(key: str) -> bool:
    try:
        Line(key, key)
    except ValueError:  # Another figure of every account has that key.
        return False
    return True
