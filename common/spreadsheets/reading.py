"""Reads a file as the table that a spec describes, one stage after another."""

from common.spreadsheets.completion import complete
from common.spreadsheets.files import open_sheets
from common.spreadsheets.headings import Headings
from common.spreadsheets.mapping import map_columns
from common.spreadsheets.problems import Answers, Unreadable
from common.spreadsheets.records import Record, find_records
from common.spreadsheets.review import Review
from common.spreadsheets.selection import choose_blocks
from common.spreadsheets.spec import TableSpec
from common.spreadsheets.table import Table
from common.spreadsheets.values import Values
from common.spreadsheets.worded import part_words


def read_table(
    data: bytes, filename: str, spec: TableSpec, answers: Answers | None = None
) -> Table:
    """Read a table with at least one row, or raise a `TableError` that lists every problem.

    The file's name is used only in messages. `answers` are to the questions of earlier readings.
    """
    review = Review(filename, answers)
    headings = Headings(spec, review)
    try:
        sheets = open_sheets(data, headings, review)
    except Unreadable as problem:
        review.refuse(str(problem), problem.place)
        raise review.refusal() from problem

    blocks = choose_blocks(sheets, headings, review)
    records: list[Record] = []
    for block in blocks:
        mapped = map_columns(block, headings, review)
        missing = [column for column in spec.required if column not in mapped.values()]
        # Without its dates or most of its columns, a record cannot be told from a remark.
        if spec.dated_by not in missing and len(missing) <= len(spec.required) // 2:
            found = list(find_records(block, mapped, headings, review))
            complete(block, mapped, found, spec, review)
            records += found

    part_words(records, spec)
    values = Values(records, spec, review)
    rows = tuple(values.row(record) for record in records)
    if not rows and not review.problems:
        review.refuse(
            f"The {spec.name} has headings but no rows. Add at least one row.",
            blocks[0].place(blocks[0].heading_line),
        )
    review.stop_if_refused()
    used = {row.sheet for row in rows}
    unused = tuple(sheet.name for sheet in sheets if sheet.name not in used)
    questions = tuple(review.questions.values())
    return Table(review.file, rows, review.notes, questions, unused, review.headings)
