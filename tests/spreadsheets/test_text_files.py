import pickle
import unicodedata
from contextlib import suppress
from datetime import date
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from common.spreadsheets import (
    MAX_BYTES,
    MAX_ROWS,
    Column,
    Kind,
    TableError,
    TableSpec,
    read_table,
    write_csv,
)
from ratemaking.aca.tables import read_ledger
from tests.spreadsheets.samples import CLEAN, as_csv, ledger_rows, refusal, values

seeded = settings(derandomize=True, max_examples=40, deadline=None, database=None)
PEOPLE = TableSpec(
    "service list",
    (
        Column("name", "Name", Kind.TEXT),
        Column("email", "E-mail", Kind.EMAIL),
        Column("added", "Added", Kind.DATE, required=False),
    ),
)


def names(data):
    return [row.text("name") for row in read_table(data, "upload", PEOPLE).rows]


@pytest.mark.parametrize("separator", ",;\t|")
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
def test_separators_and_encodings(separator, encoding):
    rows = [["Gas, Inc. – account; 2017"], [], *ledger_rows()]
    assert values(as_csv(rows, separator, encoding)) == values(CLEAN)


@pytest.mark.parametrize("encoding", ["cp1252", "mac_roman", "cp850"])
def test_accents_in_a_code_page(encoding):
    people = ["José Peña", "Renée Müller"]
    data = as_csv([["Name", "Email"], *([n, "a@example.org"] for n in people)], encoding=encoding)
    assert names(data) == people


def test_a_stray_byte_does_not_spoil_utf8():
    data = "Name,Email\nRenée Müller Peña,a@example.org\n".encode() + b"Zo\xeb,b@example.org"
    assert names(data) == ["Renée Müller Peña", "Zoë"]


def test_rows_are_numbered_as_a_spreadsheet_shows_them():
    data = b'sep=;\nName;Email\n\n"Ann\nLee";a@example.org\nBo;none\n'
    [problem] = refusal(read_table, data, PEOPLE).problems
    assert (problem.row, problem.column, problem.heading) == (4, "B", "E-mail")


def test_control_characters_are_dropped():
    assert names(b"Name,Email\nA\0n\x07n\tLee,a@example.org\n\x1a") == ["Ann Lee"]


def test_a_name_alone_is_a_record_and_no_total():
    assert "row 2, column B" in str(refusal(read_table, b"Name,Email\nTotal Gas\n", PEOPLE))


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "empty"),
        (b"\xef\xbb\xbf\r\n,,\r\n", "empty"),
        (b"%PDF-1.7\n", "a PDF"),
        (b"\x89PNG\r\n", "an image"),
        (b"<html><p>Sign in", "web page"),
        (bytes(range(256)), "binary"),
        (bytes(100), "binary"),
        (b"x" * (MAX_BYTES + 1), "10 MB"),
        (b"1\n" * (MAX_ROWS + 1), "50,000 rows"),
        (b"Division\n" + "Ближний".encode("cp1251"), "row 2: The text is in neither UTF-8"),
        (CLEAN.partition(b"\n")[2], "No ledger was found"),
        (b"Dear Sir,\nhere is our filing.\n", "No ledger was found"),
        (CLEAN.replace(b"Jellico,2017-03", b'"Jellico,2017-03'), "row 4: A quotation mark"),
        (CLEAN.replace(b"-33486.14,22043.47", b"-33,486.14,22043.47"), "row 3: The row has 14"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refused_by_name(data, cause):
    assert cause in str(refusal(read_ledger, data))


def test_a_refusal_can_cross_processes():
    error = refusal(read_ledger, b"")
    assert pickle.loads(pickle.dumps(error)).problems == error.problems


def test_written_text_is_no_formula_and_written_numbers_are_numbers():
    row = ["=1+1", "-5", Decimal("-5.00"), Decimal("1E+3"), 7, date(2017, 1, 31), None]
    assert write_csv(["@A"], [row]).decode() == (
        '\ufeff"\'@A"\r\n"\'=1+1","\'-5",-5.00,1000,7,"2017-01-31",""\r\n'
    )


@seeded
@given(st.text("=+-@'\",;|a1é", min_size=1))
def test_written_text_is_read_back(text):
    assert names(write_csv(["Name", "E-mail"], [[text, "a@example.org"]])) == [text]


@seeded
@given(st.integers(0, len(CLEAN)), st.integers(0, 200), st.binary(max_size=8))
def test_any_damage_gives_a_ledger_or_a_refusal(at, cut, insert):
    with suppress(TableError):
        for account in read_ledger(CLEAN[:at] + insert + CLEAN[at + cut :], "f").accounts:
            assert all(unicodedata.category(c) != "Cc" for c in account.division)
