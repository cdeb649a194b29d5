"""The fast path: a file whose every figure is plain is queried where it lies."""

import re
from dataclasses import replace

import duckdb

from common.spreadsheets import limits
from common.spreadsheets.completion import year_position
from common.spreadsheets.conventions import Conventions
from common.spreadsheets.delimited import line_of
from common.spreadsheets.figures import COMMA, POINT
from common.spreadsheets.long.database import Database
from common.spreadsheets.long.head import Head
from common.spreadsheets.long.table import LongTable, quantities, read_csv, select, typed_labels
from common.spreadsheets.records import Record
from common.spreadsheets.review import Review
from common.spreadsheets.spec import Column, Kind, TableSpec
from common.spreadsheets.table import Table

_PLAIN_PLACES = 6


def in_place(
    database: Database, head: Head, spec: TableSpec, labels: list[str], review: Review
) -> LongTable | None:
    """The file as it lies, or None if any of it needs the reader's attention."""
    if not head.encoding.startswith("utf-8") or not head.records or year_position(head.block):
        return None
    fields = {column.key: f"c{position}" for position, column in head.mapped.items()}
    source = read_csv(
        database.file,
        [f"c{position}" for position in range(1, head.width + 1)],
        head.separator,
        head.block.heading_line + head.declares_separator,
    )
    mark = Conventions(head.records, spec, review).decimal_mark
    joined_on = [key for key in labels if key in fields]
    readings = {k: _reading(spec[k], f, mark, head) for k, f in fields.items() if k not in labels}
    plain = [condition for condition, _ in readings.values()]
    sums = ", ".join(
        f"'{key}': sum(try_cast({readings[key][1]} AS DECIMAL(18, {_PLAIN_PLACES})))"
        for key in quantities(spec)
    )
    try:
        # DuckDB must begin at the very row at which the reader does.
        first = database.connection.execute(f"SELECT * FROM {source} LIMIT 1").fetchone() or ()
        if line_of([text or "" for text in first]) != head.block.lines[head.records[0].line]:
            return None
        found = database.connection.execute(
            f"SELECT bool_and(coalesce({' AND '.join(plain)}, false)), count(*), {{{sums}}}, "
            f"{', '.join(fields[key] for key in joined_on)} FROM {source} "
            f"GROUP BY ALL ORDER BY ALL LIMIT {limits.MAX_LABELS + 1}"
        ).fetchall()
    except duckdb.Error:
        return None
    if not 0 < len(found) <= limits.MAX_LABELS or not all(is_plain for is_plain, *_ in found):
        return None

    keys = [tuple(text or "" for text in texts) for _, _, _, *texts in found]
    records = [_like(head.records[0], dict(zip(joined_on, key, strict=True))) for key in keys]
    # These records have no true row numbers, so a problem must be found again row by row.
    trial = Review(review.file, review.answers)
    rows = typed_labels(records, spec, labels, trial)
    if trial.problems or any("total" in text.lower() for key in keys for text in key):
        return None

    columns = {key: value for key, (_, value) in readings.items()}
    columns |= {key: f"coalesce({fields[key]}, '')" for key in joined_on}
    query = select(spec, labels, columns, source)
    table = Table(review.file, rows, trial.notes)
    counts, totals = ([row[n] for row in found] for n in (1, 2))
    return LongTable(table, counts, keys, joined_on, query, _PLAIN_PLACES, totals)


def _like(record: Record, texts: dict[str, str]) -> Record:
    """A record in the place of `record`, with other texts in some columns and no row number."""
    cells = {key: cell for key, cell in record.cells.items() if key not in texts}
    cells |= {key: line[1] for key, text in texts.items() if (line := line_of([text]))}
    unnumbered = {key: replace(place, row=None) for key, place in record.places.items()}
    return replace(record, cells=cells, places=unnumbered)


def _reading(column: Column, field: str, mark: str | None, head: Head) -> tuple[str, str]:
    """The condition under which DuckDB reads a cell as the reader would, and how it reads it."""
    if column.kind.is_figure:
        pattern, value = _figure(column, field, mark, head)
        usual = "DECIMAL(13, 2)" if column.kind is Kind.MONEY and mark == POINT else "INTEGER"
        quick = f"try_cast({field} AS {usual})::VARCHAR = {field}" if value == field else "false"
        full = f"regexp_full_match({field}, '{pattern}')"
    else:
        value, quick = field, f"ascii({field}) BETWEEN ascii('0') AND ascii('9')"
        full = f"{field} >= 'A' AND NOT contains({field}, 'otal') AND NOT contains({field}, 'OTAL')"
    condition = f"CASE WHEN {quick} THEN true ELSE {full} END"
    return condition if column.required else f"({field} IS NULL OR {condition})", value


def _figure(column: Column, field: str, mark: str | None, head: Head) -> tuple[str, str]:
    """Accountants' notation costs more to read, so it is expected only if the first rows use it."""
    most = 2 if column.kind is Kind.MONEY else _PLAIN_PLACES
    fraction = f"(?:[{mark}][0-9]{{1,{most}}})?" if mark else ""
    bare = f"-?[0-9]{{1,11}}{fraction}"
    cells = (str(record.cells.get(column.key, 0)) for record in head.records)
    if mark is None or all(re.fullmatch(bare, cell) for cell in cells):
        return bare, f"replace({field}, ',', '.')" if mark == COMMA else field
    group = POINT if mark == COMMA else COMMA
    digits = f"(?:[0-9]{{1,11}}|[1-9][0-9]{{0,2}}(?:[{group}][0-9]{{3}}){{1,2}}){fraction}"
    signed = f"(?:-?[$]? *|[$] *-){digits}|(?:[$] *[(]|[(][$]?){digits}[)]"
    return f" *(?:{signed}) *", f"translate({field}, '({mark}){group}$ ', '-.')"
