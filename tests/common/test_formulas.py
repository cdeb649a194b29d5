"""Text that looks like a formula stays text in what the product writes."""

import io
import re

import openpyxl
import pytest

from ratemaking.aca.workbooks import workpaper_workbook
from ratemaking.workbooks.book import Book
from tests.ratemaking.aca.test_workbooks import FORMULA, audited, blank
from tests.site import ROOT

WRITERS = {
    "common/spreadsheets/writing.py",
    "ratemaking/workbooks/book.py",
    "common/spreadsheets/long/opening.py",  # A scratch copy that only DuckDB reads.
}


def cells_of(data):
    book = openpyxl.load_workbook(io.BytesIO(data))
    return [cell for sheet in book for row in sheet.iter_rows() for cell in row if cell.value]


def test_every_table_goes_through_a_writer_that_guards_it():
    packages = (path.parent for path in ROOT.glob("*/__init__.py"))
    product = [path for path in packages if path.name not in ("tests", "benchmarks")]
    writes = re.compile(r"csv\.(writer|DictWriter)|xlsxwriter|openpyxl|\.(to|write)_csv\(")
    modules = (path for package in product for path in package.rglob("*.py"))
    assert {str(m.relative_to(ROOT)) for m in modules if writes.search(m.read_text())} == WRITERS


def test_a_title_a_heading_and_a_cell_stay_text():
    texts = ["=1+1", "{=1+1}", "+1", "-1", "@A1", "\t=1", "https://example.org/"]
    book = Book("=1")
    page = book.sheet("=1", [10])
    page.title(texts[0])
    page.headings(texts, range(0))
    page.write(texts)
    found = [(cell.value, cell.data_type, cell.hyperlink) for cell in cells_of(book.close())]
    assert found == [(text, "s", None) for text in (texts[0], *texts, *texts)]


@pytest.mark.parametrize("make", [blank, lambda: workpaper_workbook(audited(), title=FORMULA)])
def test_no_workbook_takes_a_users_words_into_a_formula(make):
    assert {cell.data_type for cell in cells_of(make()) if FORMULA in str(cell.value)} == {"s"}
