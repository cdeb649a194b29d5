"""The lists in a mechanism's form: the rates that it sets, and each kind of check."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from django import forms
from msgspec.structs import asdict

from accounts.profile.mechanisms import Mechanism, Span
from common.web.forms import LineField
from filings.rates.fields import FigureField, label_with_unit
from filings.rates.fitting import CHARGED, charged_by, figures_of
from ratemaking.methods.inputs import Day, Figure, Input, Month, Rows
from ratemaking.methods.measures import RATIO
from ratemaking.methods.method import Method
from ratemaking.steps import Unit

MOST_ROWS = 40
Row = dict[str, Any]
Menu = list[tuple[str, str]]
Maker = Callable[[], forms.Field]

_SPANS: Menu = [
    (Span.FROM_EFFECTIVE, "Begin with the effective month"),
    (Span.UNTIL_EFFECTIVE, "End just before the effective month"),
    (Span.AFTER_LAST, "Continue from the last filing"),
]


@dataclass(frozen=True)
class RowList:
    # The mechanism's setting that it edits.
    name: str
    title: str
    help: str
    fields: dict[str, Maker]
    initial: Sequence[Row]
    # The fields that are required in addition to the first.
    needed: tuple[str, ...] = ()
    # Turns the rows into the setting's value.
    stored: Callable[[list[Row]], object] = list
    most: int = MOST_ROWS


def menu(items: Iterable[Input | Rows], method: Method | None = None) -> Menu:
    """List figures or tables as choices, each under its part's title if the method has parts."""

    def label(item: Input | Rows) -> str:
        words = label_with_unit(item) if isinstance(item, Input) else item.label
        part = method and method.part_of(item)
        each = " (one for each row)" * item.key.endswith("*")
        return f"{part.title}: {words}{each}" if part else words + each

    return [(item.key, label(item)) for item in items]


def row_lists(method: Method, mechanism: Mechanism, volume_unit: str) -> list[RowList]:
    """Give the list of rates, and then each list of checks that the method's inputs allow."""
    return [_rates(method, mechanism, volume_unit), *_checks(method, mechanism)]


def _choice(label: str, choices: Menu, kept: Iterable[str] = ()) -> Maker:
    """`kept` are the present values, which stay on the menu so that none is dropped unseen."""
    others = [(key, key) for key in dict.fromkeys(kept) if key not in dict(choices)]
    return partial(
        forms.ChoiceField, label=label, choices=[("", "None"), *choices, *others], required=False
    )


def _tick(label: str) -> Maker:
    return partial(forms.BooleanField, label=label, required=False)


def _number(label: str, most: int) -> Maker:
    return partial(forms.IntegerField, label=label, min_value=0, max_value=most, required=False)


def _rate_names() -> dict[str, Maker]:
    line = partial(LineField, max_length=100, required=False)
    return {
        "component": partial(line, label="Name of the rate"),
        "customer_class": partial(line, label="Class, or blank for all"),
        "service": partial(line, label="Service, or blank for all"),
        "rider": _tick("A rider on the base rate of that name"),
    }


def _rates(method: Method, mechanism: Mechanism, volume_unit: str) -> RowList:
    rows = [asdict(s) | {"charged": ":".join(charged_by(s, volume_unit))} for s in mechanism.sets]
    ways = [(":".join(way), words[0].upper() + words[1:]) for way, words in CHARGED.items()]
    outputs = menu((each for each in method.outputs if isinstance(each, Figure)), method)

    def stored(rows: list[Row]) -> list[Row]:
        for row in rows:
            row["basis"], row["unit"] = row.pop("charged").split(":")
        return rows

    fields = {
        "output": _choice("Result", outputs, (row["output"] for row in rows)),
        "charged": _choice("Charged", ways, (row["charged"] for row in rows)),
        **_rate_names(),
        "in_cents": _tick("Shown in cents on the sheet"),
    }
    words = (
        "The name of the rate appears on the tariff sheet and on bills. For a result that is "
        "computed for each row of a table, enter {name} as the class, and each row sets the rate "
        "of the class that it names."
    )
    return RowList(
        "sets", "Rates set by the mechanism", words, fields, rows, ("component", "charged"), stored
    )


def _checks(method: Method, mechanism: Mechanism) -> list[RowList]:
    figures = menu((each for each in method.inputs if isinstance(each, Figure)), method)
    singles = (f for f in figures_of(method) if isinstance(f, Figure) and "*" not in f.key)
    tables = [t for t in method.inputs if isinstance(t, Rows) and isinstance(t.columns[0], Month)]
    percents = [
        (f"{table.key}:{column.key}", f"{table.label}: {column.label}")
        for table in tables
        for column in table.columns
        if isinstance(column, Figure) and column.measure.unit is Unit.PERCENT
    ]
    days = menu((each for each in method.inputs if isinstance(each, Day)), method)
    dates = menu((each for each in method.outputs if isinstance(each, Day)), method)
    inputs = [*mechanism.fixed, *mechanism.audited]
    inputs += [each.input for each in mechanism.approved] + [e.input for e in mechanism.carried]
    an_input = _choice("Input", figures, inputs)
    interest = [{"column": f"{each.table}:{each.column}"} for each in mechanism.interest]
    offered = [
        (
            figures,
            RowList(
                "approved",
                "Inputs that must match a tariff rate",
                "A new filing starts with the tariff's rate, and is checked against it.",
                {"input": an_input, **_rate_names()},
                [*map(asdict, mechanism.approved)],
                ("component",),
            ),
        ),
        (
            figures,
            RowList(
                "carried",
                "Inputs that are carried forward from the last filing",
                "A new filing starts with the last filing's figure, and is checked against it.",
                {
                    "input": an_input,
                    "figure": _choice(
                        "Figure of the last filing",
                        menu(singles, method),
                        (e.figure for e in mechanism.carried),
                    ),
                },
                [*map(asdict, mechanism.carried)],
                ("figure",),
            ),
        ),
        (
            figures,
            RowList(
                "fixed",
                "Inputs with values fixed by the rule",
                "A new filing starts with this value, and is checked against it.",
                {
                    "input": an_input,
                    "value": partial(FigureField, Figure("", "Value", RATIO, required=False)),
                },
                [{"input": key, "value": f"{value:f}"} for key, value in mechanism.fixed.items()],
                ("value",),
                lambda rows: {row["input"]: row["value"] for row in rows},
            ),
        ),
        (
            tables,
            RowList(
                "covers",
                "Months that a table must cover",
                "Enter 0 as the number of months to allow any number.",
                {
                    "table": _choice(
                        "Table", menu(tables, method), (e.table for e in mechanism.covers)
                    ),
                    "span": _choice("Period", _SPANS),
                    "count": _number("Number of months", 120),
                },
                [*map(asdict, mechanism.covers)],
                ("span", "count"),
            ),
        ),
        (
            percents,
            RowList(
                "interest",
                "Columns that must match the commission's interest rates",
                "Each month is checked against the rate of its quarter.",
                {"column": _choice("Column", percents, (row["column"] for row in interest))},
                interest,
                stored=lambda rows: [
                    dict(zip(("table", "column"), row["column"].split(":"), strict=False))
                    for row in rows
                ],
            ),
        ),
        (
            figures if mechanism.by_division else [],
            RowList(
                "audited",
                "Inputs that add up to the last audited balance",
                "Unless all are zero, they are checked against the division's deferred account.",
                {"input": an_input},
                [{"input": key} for key in mechanism.audited],
                stored=lambda rows: [row["input"] for row in rows],
            ),
        ),
        (
            days and dates,
            RowList(
                "posting",
                "Day on which the rates must be posted",
                "The rates are posted after one date, and some days before another.",
                {
                    "after": _choice("After", dates),
                    "before": _choice("Before", days),
                    "days": _number("Days before", 366),
                },
                [asdict(mechanism.posting)] if mechanism.posting else [],
                ("before", "days"),
                lambda rows: rows[0] if rows else None,
                most=1,
            ),
        ),
    ]
    return [rows for choices, rows in offered if choices or rows.initial]
