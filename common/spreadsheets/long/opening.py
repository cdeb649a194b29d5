"""Opens a table of any length for querying."""

import csv
from collections.abc import Iterable
from decimal import Decimal

from common.spreadsheets import limits
from common.spreadsheets.figures import places
from common.spreadsheets.files import is_delimited
from common.spreadsheets.headings import Headings
from common.spreadsheets.long.copying import Copier
from common.spreadsheets.long.database import Database
from common.spreadsheets.long.head import Head, read_head
from common.spreadsheets.long.in_place import in_place
from common.spreadsheets.long.table import (
    LongTable,
    Planner,
    quantities,
    read_csv,
    select,
    typed_labels,
)
from common.spreadsheets.problems import Unreadable
from common.spreadsheets.reading import read_table
from common.spreadsheets.review import Review
from common.spreadsheets.spec import TableSpec
from common.spreadsheets.table import Row, Table


def open_long_table(
    database: Database,
    spec: TableSpec,
    labels: list[str],
    review: Review,
    *,
    by_row: bool = False,
    plan: Planner | None = None,
) -> LongTable:
    """Check a table's cells and open it for querying, or raise `TableError`.

    Notes and open questions are left in `review`. The labels of a file that is queried in place
    have no row numbers, so pass `by_row` if they are needed. If the file is queried in place, the
    analysis that `plan` returns runs in the same pass.
    """
    try:
        if database.file.stat().st_size > limits.MAX_LONG_BYTES:
            raise Unreadable(limits.LONG_FILE_TOO_LARGE)
        with database.file.open("rb") as file:
            data = file.read(limits.HEAD_BYTES)
            if len(data) < limits.HEAD_BYTES or not is_delimited(data):
                return _read_whole(
                    database, data + file.read(limits.MAX_BYTES), spec, labels, review
                )
        headings = Headings(spec, review)
        head = read_head(database.file, data, headings, review)
        table = None if by_row else in_place(database, head, spec, labels, review, plan)
        return table or _copied(database, head, headings, labels, review)
    except Unreadable as problem:
        review.refuse(str(problem), problem.place)
        raise review.refusal() from problem


def _read_whole(
    database: Database, data: bytes, spec: TableSpec, labels: list[str], review: Review
) -> LongTable:
    table = read_table(data, review.file, spec, review.answers)
    review.headings |= table.headings
    for question in table.questions:
        review.offer(question)
    others = [column.key for column in spec.columns if column.key not in labels]
    firsts: dict[object, tuple[int, Row]] = {}
    rows, most_places = [], 0
    for row in table.rows:
        label = (row.sheet, row.titles, *map(row.get, labels))
        number, _ = firsts.setdefault(label, (len(firsts), row))
        values = [row.get(key) for key in others]
        most_places = max([most_places, *(places(v) for v in values if isinstance(v, Decimal))])
        texts = (f"{v:f}" if isinstance(v, Decimal) else str(v or "") for v in values)
        rows.append([str(number), *texts])
    query = _write(database, spec, labels, ["label", *others], rows)
    firsts_only = tuple(row for _, row in firsts.values())
    labelled = Table(table.file, firsts_only, table.notes, unused_sheets=table.unused_sheets)
    return _numbered(database, spec, labelled, query, most_places)


def _copied(
    database: Database, head: Head, headings: Headings, labels: list[str], review: Review
) -> LongTable:
    spec, copier = headings.spec, Copier(head, labels, headings, review)
    query = _write(database, spec, labels, copier.columns, copier.rows(database.file))
    rows = typed_labels(copier.labelled, spec, labels, review)
    if not rows and not review.problems:
        review.refuse(f"The {spec.name} has headings but no rows. Add at least one row.")
    review.stop_if_refused()
    return _numbered(database, spec, Table(review.file, rows), query, copier.most_places)


def _write(
    database: Database,
    spec: TableSpec,
    labels: list[str],
    columns: list[str],
    rows: Iterable[list[str]],
) -> str:
    """Write a plain copy, and return its query."""
    source = scratch_table(database, "plain", columns, rows)
    return select(spec, labels, {name: f'"{name}"' for name in columns}, source)


def scratch_table(
    database: Database, name: str, columns: list[str], rows: Iterable[Iterable[object]]
) -> str:
    """Write rows to a file that only DuckDB reads, and return the SQL that reads them as text."""
    path = database.folder / f"{name}.csv"
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows(rows)
    return read_csv(path, columns, ",", 0)


def _numbered(
    database: Database, spec: TableSpec, labels: Table, query: str, most_places: int
) -> LongTable:
    sums = ", ".join(
        f"""'{key}': sum("{key}"::DECIMAL(38, {most_places}))""" for key in quantities(spec)
    )
    found = database.connection.execute(
        f"SELECT label, count(*), {{{sums}}} FROM ({query}) GROUP BY label ORDER BY label::INTEGER"
    ).fetchall()
    names, counts, totals = map(list, zip(*found, strict=True))
    keys: list[tuple[str, ...]] = [(name,) for name in names]
    return LongTable(labels, counts, keys, ["label"], query, most_places, totals)
