"""Reads a file as the table that a spec describes."""

import csv
import io
from datetime import date
from decimal import Decimal

from common.spreadsheets.problems import Answers, Place
from common.spreadsheets.review import Review
from common.spreadsheets.spec import TableSpec
from common.spreadsheets.table import Row, Table, Value
from common.spreadsheets.text import words


def read_table(
    data: bytes, filename: str, spec: TableSpec, answers: Answers | None = None
) -> Table:
    review = Review(filename, answers)
    known = {tuple(words(h)): c for c in spec.columns for h in (c.heading, *c.aliases)}
    head, *lines = list(csv.reader(io.StringIO(data.decode("utf-8-sig", "replace")))) or [[]]
    columns = {n: known[k] for n, h in enumerate(head) if (k := tuple(words(h))) in known}
    for column in spec.required:
        if column not in columns.values():
            review.refuse(f"There is no “{column.heading}” column.")
    rows = []
    for number, line in enumerate(lines, 2):
        values: dict[str, Value] = {}
        places = {c.key: Place("", number, chr(65 + n), c.heading) for n, c in columns.items()}
        for n, column in columns.items():
            text = line[n] if n < len(line) else ""
            try:
                if text or column.required:
                    values[column.key] = (
                        Decimal(text)
                        if column.kind.is_figure
                        else date.fromisoformat(f"{text}-01"[:10])
                        if column.kind.is_date
                        else text
                    )
            except (ArithmeticError, ValueError):
                review.refuse(f"“{text}” is not a {column.kind}.", places[column.key])
        rows.append(Row("", values, places))
    review.stop_if_refused()
    return Table(review.file, tuple(rows))
