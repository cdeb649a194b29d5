"""A long table: its labels in memory, and a query for its rows."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from decimal import Decimal
from pathlib import Path

from common.spreadsheets.completion import add_years
from common.spreadsheets.long.analysis import Analysis, Analyzed
from common.spreadsheets.long.database import literal
from common.spreadsheets.records import Record
from common.spreadsheets.review import Review
from common.spreadsheets.spec import Kind, TableSpec
from common.spreadsheets.table import Row, Table
from common.spreadsheets.values import Values

_LONGEST_ROW = 256 * 1024
# Small buffers are reused, where DuckDB's own would each be fresh memory.
_BUFFER = 2 * 1024 * 1024


@dataclass(frozen=True)
class LongTable:
    """A table whose labeling columns, such as division and month, have few combinations.

    `labels` has one typed row for each such combination. The other columns stay in the file.
    """

    labels: Table
    # For each row of `labels`: how many rows have it, and their text in the columns `joined_on`.
    counts: list[int]
    keys: list[tuple[str, ...]]
    joined_on: list[str]
    # A query for the rows. Each figure is text that casts to a decimal, or NULL where it is blank.
    query: str
    most_places: int
    # For each row of `labels`: the sum of each column of quantities.
    totals: list[dict[str, Decimal]]
    # The result of an analysis that shared the pass in which the cells were checked.
    analyzed: Analyzed | None = None


# It is given the labels that a sample of the file suggests, with low estimates of their counts.
Planner = Callable[[LongTable], Analysis | None]


def typed_labels(
    records: list[Record], spec: TableSpec, labels: list[str], review: Review
) -> tuple[Row, ...]:
    """Read the labeling columns of each record, and leave any problems in `review`."""
    if group := spec.group:
        # A record stands for many rows, so a blank cannot be taken to continue the row above.
        blank = [r for r in records if group.key in r.places and group.key not in r.cells]
        for record in blank if len(blank) < len(records) else []:
            message = f"The cell is blank. Enter the {group.heading.lower()}."
            review.refuse(message, record.places[group.key])
    if records:
        add_years(records[0].block, records, spec, review)
    records = [
        replace(record, places={k: place for k, place in record.places.items() if k in labels})
        for record in records
    ]
    values = Values(records, spec, review)
    return tuple(values.row(record) for record in records)


def quantities(spec: TableSpec) -> list[str]:
    """List the keys of the required columns of quantities, which are totaled by label."""
    return [column.key for column in spec.required if column.kind is Kind.NUMBER]


def select(spec: TableSpec, labels: list[str], columns: Mapping[str, str], source: str) -> str:
    """Write a query for `columns`, with NULL for each column of the spec that the file lacks."""
    absent = {column.key: "NULL::VARCHAR" for column in spec.columns if column.key not in labels}
    named = (f'{sql} AS "{key}"' for key, sql in {**absent, **columns}.items())
    return f"SELECT {', '.join(named)} FROM {source}"


def read_csv(path: Path, columns: list[str], separator: str, skip: int) -> str:
    """Write the SQL that reads every column of a file as text, with nothing guessed."""
    types = ", ".join(f"{literal(name)}: 'VARCHAR'" for name in columns)
    return (
        f"read_csv({literal(path)}, columns = {{{types}}}, delim = {literal(separator)}, "
        f"skip = {skip}, header = false, auto_detect = false, quote = '\"', escape = '\"', "
        "strict_mode = true, compression = 'none', "
        f"max_line_size = {_LONGEST_ROW}, buffer_size = {_BUFFER})"
    )
