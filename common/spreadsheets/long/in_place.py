"""The fast path, on which a file whose figures are all plain is queried without being copied."""

import re
from contextlib import suppress
from dataclasses import replace
from typing import Any, NamedTuple

import duckdb

from common.spreadsheets import limits
from common.spreadsheets.completion import year_position
from common.spreadsheets.conventions import Conventions
from common.spreadsheets.delimited import line_of
from common.spreadsheets.figures import COMMA, POINT
from common.spreadsheets.long.analysis import Analysis, Analyzed, Label
from common.spreadsheets.long.database import TOO_WIDE, Database
from common.spreadsheets.long.head import Head
from common.spreadsheets.long.sampling import likely_labels
from common.spreadsheets.long.table import (
    LongTable,
    Planner,
    quantities,
    read_csv,
    select,
    typed_labels,
)
from common.spreadsheets.records import Record
from common.spreadsheets.review import Review
from common.spreadsheets.spec import Column, Kind, TableSpec
from common.spreadsheets.table import Table

_PLAIN_PLACES = 6

# For each label: whether all its cells are plain, its count of rows, and its sums of quantities.
_Census = dict[Label, dict[str, Any]]


class _Reading(NamedTuple):
    """How DuckDB reads a column's cells, in SQL."""

    value: str
    # A cheap test, which most plain cells pass.
    is_usual: str
    # Whether DuckDB reads the cell exactly as the table reader would.
    is_plain: str


def in_place(
    database: Database,
    head: Head,
    spec: TableSpec,
    labels: list[str],
    review: Review,
    plan: Planner | None = None,
) -> LongTable | None:
    """Check every cell of the file in one query, or return None if it must be read row by row.

    The analysis that `plan` returns is run in the same pass over the file.
    """
    if not head.encoding.startswith("utf-8") or not head.records or year_position(head.block):
        return None
    file = _PlainFile(database, head, spec, labels, review)
    try:
        if not file.starts_at_first_record():
            return None
        census, analyzed = file.scan(plan)
    except duckdb.Error:
        return None
    if not 0 < len(census) <= limits.MAX_LABELS or not all(e["plain"] for e in census.values()):
        return None

    def order(label: Label) -> tuple[object, ...]:
        count, totals = census[label]["count"], census[label]["totals"].values()
        return count, *totals, *((not text, text) for text in label)

    keys = sorted(census, key=order)
    table = file.table({key: census[key]["count"] for key in keys})
    return table and replace(table, totals=[census[k]["totals"] for k in keys], analyzed=analyzed)


class _PlainFile:
    """The queries that read one file in place. Its column at position `n` is called `cn`."""

    def __init__(
        self, database: Database, head: Head, spec: TableSpec, labels: list[str], review: Review
    ) -> None:
        self.database, self.head, self.spec = database, head, spec
        self.labels, self.review = labels, review
        self.positions = {column.key: position for position, column in head.mapped.items()}
        self.joined_on = [key for key in labels if key in self.positions]
        self.source = read_csv(
            database.file,
            [f"c{position}" for position in range(1, head.width + 1)],
            head.separator,
            head.block.heading_line + head.declares_separator,
        )
        mark = Conventions(head.records, spec, review).decimal_mark
        fields = {key: f"c{position}" for key, position in self.positions.items()}
        self.readings = {
            key: _reading(spec[key], field, mark, head)
            for key, field in fields.items()
            if key not in labels
        }
        self.columns = {key: each.value for key, each in self.readings.items()}
        self.columns |= {key: f"coalesce({fields[key]}, '')" for key in self.joined_on}

    def starts_at_first_record(self) -> bool:
        """Tell whether DuckDB begins at the same row as the table reader."""
        run, head = self.database.connection.execute, self.head
        first = run(f"SELECT * FROM {self.source} LIMIT 1").fetchone() or ()
        return line_of([text or "" for text in first]) == head.block.lines[head.records[0].line]

    def table(self, counts: dict[Label, int]) -> LongTable | None:
        """Return a table with these labels and no totals, or None if a label has a problem."""
        texts = (dict(zip(self.joined_on, key, strict=True)) for key in counts)
        records = [_like(self.head.records[0], each) for each in texts]
        # These records have no true row numbers, so a problem must be found again row by row.
        trial = Review(self.review.file, self.review.answers)
        rows = typed_labels(records, self.spec, self.labels, trial)
        if trial.problems or any("total" in text.lower() for key in counts for text in key):
            return None
        labels, keys = Table(trial.file, rows, trial.notes), list(counts)
        query = select(self.spec, self.labels, self.columns, self.source)
        return LongTable(labels, [*counts.values()], keys, self.joined_on, query, _PLAIN_PLACES, [])

    def scan(self, plan: Planner | None) -> tuple[_Census, Analyzed | None]:
        """Take the census of the labels, and run the planned analysis along with it."""
        positions = [self.positions[key] for key in self.joined_on]
        likely = likely_labels(self.database.file, self.head, positions) if plan else {}
        expected = self.table(likely) if likely else None
        if plan and expected and (analysis := plan(expected)):
            # A figure that is too wide for the analysis is no fault of the file's.
            with suppress(*TOO_WIDE):
                return self._scan_with(analysis)
        query = f"WITH checked AS ({self._checked()}) {self._census_by_label('checked')}"
        found = self.database.connection.execute(query).fetchall()
        return {tuple(label): census for label, census in found}, None

    def _scan_with(self, analysis: Analysis) -> tuple[_Census, Analyzed]:
        """DuckDB streams `labeled` to its three readers together, and so reads the file once."""
        keys = ", ".join(f'"{key}"' for key in self.joined_on)
        found = self.database.connection.execute(f"""
            WITH facts AS MATERIALIZED ({analysis.facts_query(self.joined_on)}),
            labeled AS MATERIALIZED (FROM ({self._checked()}) LEFT JOIN facts USING ({keys}))
            SELECT position, NULL AS label, {self._census()} AS census, NULL AS result
            FROM labeled GROUP BY position
            UNION ALL BY NAME ({self._census_by_label("labeled WHERE position IS NULL")})
            UNION ALL BY NAME SELECT result FROM ({analysis.query}) AS result
        """).fetchall()
        expected, census = list(analysis.facts), {}
        for position, label, counted, _ in found:
            if position is not None or label:
                census[tuple(label or expected[position])] = counted
        return census, Analyzed(analysis, next(result for *_, result in found if result))

    def _checked(self) -> str:
        """Select the rows, with their required figures as decimals and whether they are plain."""
        values = {
            f"{each.key}_value": f"try_cast({self.columns[each.key]} AS {_decimal(each)})"
            for each in self.spec.required
            if each.kind.is_figure
        }
        usual = " AND ".join(each.is_usual for each in self.readings.values())
        plain = " AND ".join(each.is_plain for each in self.readings.values())
        values["plain"] = f"CASE WHEN {usual} THEN true ELSE coalesce({plain}, false) END"
        return select(self.spec, self.labels, self.columns | values, self.source)

    def _census(self) -> str:
        totals = ", ".join(f"'{key}': sum({key}_value)" for key in quantities(self.spec))
        return f"{{'plain': bool_and(plain), 'count': count(*), 'totals': {{{totals}}}}}"

    def _census_by_label(self, rows: str) -> str:
        keys = ", ".join(f'"{key}"' for key in self.joined_on)
        return (
            f"SELECT [{keys}] AS label, {self._census()} AS census FROM {rows} "
            f"GROUP BY {keys} LIMIT {limits.MAX_LABELS + 1}"
        )


def _like(record: Record, texts: dict[str, str]) -> Record:
    """Copy a record, with other texts in some columns and no row number."""
    cells = {key: cell for key, cell in record.cells.items() if key not in texts}
    cells |= {key: line[1] for key, text in texts.items() if (line := line_of([text]))}
    unnumbered = {key: replace(place, row=None) for key, place in record.places.items()}
    return replace(record, cells=cells, places=unnumbered)


def _decimal(column: Column) -> str:
    """Name a type that holds any plain figure of the column exactly."""
    return "DECIMAL(13, 2)" if column.kind is Kind.MONEY else f"DECIMAL(18, {_PLAIN_PLACES})"


def _reading(column: Column, field: str, mark: str | None, head: Head) -> _Reading:
    if column.kind.is_figure:
        pattern, value = _figure(column, field, mark, head)
        number = f"try_cast({field} AS INTEGER)"
        if column.kind is Kind.MONEY and mark == POINT:
            cast = f"try_cast({field} AS {_decimal(column)})"
            number = f"{column.key}_value" if column.required else cast
        usual = f"{number}::VARCHAR = {field}" if value == field else "false"
        other = f"regexp_full_match({field}, '{pattern}')"
    else:
        # A colon is the character after 9, so the usual text begins with a digit.
        value, usual = field, f"{field} >= '0' AND {field} < ':'"
        other = f"{field} >= 'A' AND NOT contains({field}, 'otal')"
        other += f" AND NOT contains({field}, 'OTAL')"
    if not column.required:
        usual = f"({field} IS NULL OR {usual})"
    return _Reading(value, usual, f"CASE WHEN {usual} THEN true ELSE {other} END")


def _figure(column: Column, field: str, mark: str | None, head: Head) -> tuple[str, str]:
    """Return the pattern of a plain figure, and the SQL that removes its notation.

    Accounting notation costs more to read, so it is expected only if the first rows use it.
    """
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
