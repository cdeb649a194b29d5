"""Steps that are shared by the readers of all the audit's tables."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

from common.spreadsheets import Answers, Remarks, Review, Row, Table, TableSpec, read_table
from ratemaking.aca.results import account_title
from ratemaking.aca.tables.reader.runs import Entry
from ratemaking.steps import Given, Source


@dataclass(frozen=True)
class LedgerRow(Row):
    """A row whose figures may each come from several cells, or with a sign or a unit changed."""

    givens: dict[str, Given] = field(default_factory=dict)
    # The figures that its month must have, in this row or in another class's.
    required: frozenset[str] = frozenset()
    entry: Entry | None = None


def begin(
    data: bytes, filename: str, spec: TableSpec, answers: Answers | None
) -> tuple[Table, Review]:
    """Read a table, and start a review that keeps its open questions for any later refusal."""
    table = read_table(data, filename, spec, answers)
    review = Review(filename, answers)
    for question in table.questions:
        review.offer(question)
    return table, review


def finish(table: Table, review: Review, remarks: Remarks | None) -> None:
    """Refuse the table, or pass on what else there is to say of it."""
    review.stop_if_refused()
    if remarks is not None:
        remarks.notes += table.notes + review.notes
        remarks.questions += [q for q in review.questions.values() if q not in remarks.questions]


def given(table: Table, row: Row, key: str) -> Given:
    """Return a row's figure together with its source cell."""
    if isinstance(row, LedgerRow):
        return row.givens[key]
    place = row.place(key)
    return Given(row.number(key), Source(table.file, place.sheet, place.cell))


def named(division: str, row: Row) -> str:
    """Name the division, with the row's sub-account and class if it has them."""
    title = account_title(division, row.text("account"))
    return f"{title} ({row.text('class').lower()})" if "class" in row else title


def without_repeats(
    rows: Iterable[Row], spec: TableSpec, key: str, subject: Callable[[Row], str], review: Review
) -> list[Row]:
    """Keep the first row about each subject, and refuse any repeat at its cell in column `key`."""
    first: dict[str, Row] = {}
    for row in rows:
        earlier = first.setdefault(subject(row), row)
        if earlier is not row:
            unnamed = spec.group and spec.group.key not in row
            fix = ", or name each one's division in a “Division” column" if unnamed else ""
            review.refuse(
                f"{subject(row)} appears twice, first in {earlier.place(key)}. Keep one{fix}.",
                row.place(key),
            )
    return list(first.values())
