"""The one reader of tables, for files as people save them. See docs/file-formats.md."""

from common.spreadsheets.limits import MAX_BYTES, MAX_CELLS, MAX_LONG_BYTES, MAX_PROBLEMS, MAX_ROWS
from common.spreadsheets.problems import Answers, Place, Problem, Question, TableError
from common.spreadsheets.reading import read_table
from common.spreadsheets.review import Remarks, Review
from common.spreadsheets.spec import Column, Kind, TableSpec
from common.spreadsheets.table import Row, Table, Value
from common.spreadsheets.writing import write_csv

__all__ = [
    "MAX_BYTES",
    "MAX_CELLS",
    "MAX_LONG_BYTES",
    "MAX_PROBLEMS",
    "MAX_ROWS",
    "Answers",
    "Column",
    "Kind",
    "Place",
    "Problem",
    "Question",
    "Remarks",
    "Review",
    "Row",
    "Table",
    "TableError",
    "TableSpec",
    "Value",
    "read_table",
    "write_csv",
]
