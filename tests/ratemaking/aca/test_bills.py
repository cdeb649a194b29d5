import random
from dataclasses import replace
from datetime import date
from decimal import Decimal
from fractions import Fraction

import duckdb
import pytest

from common.record.packing import pack, unpack
from common.spreadsheets import Remarks, TableError, limits
from common.spreadsheets.long import opening, private_database
from ratemaking.aca.audit import audit
from ratemaking.aca.bills.examination import examine_bills
from ratemaking.aca.inputs import AuditInputs, TariffRate
from ratemaking.aca.results import Kind
from ratemaking.aca.summary import as_data
from tests.ratemaking.books import Books, given, nearest
from tests.spreadsheets.samples import as_csv, as_xlsx

HEADINGS = ["Account", "Division", "Class", "Month", "Usage", "Gas charge"]
INPUTS = Books(pga=4550).inputs()  # $0.425 a unit, so that odd usages fall on half a cent.
SHORT, LONG = 60, 1500


def register(count):
    """The rows, and each bill's error in cents."""
    draw = random.Random(1)
    rows, errors = [], []
    for n in range(count):
        usage, error = draw.randint(-20, 4000), draw.choice([0, 0, 0, 0, 1, -1, 2, -2, 350])
        charge = Decimal(nearest(Fraction(usage * 425, 10)) + error).scaleb(-2)
        month = f"2021-{n * 12 // count + 1:02}"
        rows.append([f"A{n:05}", "North", ("Home", "Café")[n % 2], month, str(usage), str(charge)])
        errors.append(error)
    return rows, errors


@pytest.fixture
def examine(tmp_path):
    def run(data, tariff=INPUTS.tariff, **options):
        path = tmp_path / "it's [bills]*.csv"
        path.write_bytes(data)
        return examine_bills(path, INPUTS.ledger, tariff, filename="bills.csv", **options)

    return run


def changed(rows, **changes):
    columns = ["account", "division", "kind", "month", "usage", "charge"]
    return [[changes.get(c, str)(v) for c, v in zip(columns, r, strict=True)] for r in rows]


def in_dollars(text):
    return f"${Decimal(text):,}" if Decimal(text) >= 0 else f"(${-Decimal(text):,})"


def month_as(pattern):
    return lambda text: date.fromisoformat(f"{text}-01").strftime(pattern)


def as_page(rows):
    cells = ("".join(f"<td>{cell}</td>" for cell in row) for row in rows)
    return f"<html><table><tr>{'<tr>'.join(cells)}</table>".encode()


SAVED = {
    "titles": lambda r: as_csv([["North Gas"], [], ["Bills", ""], [], HEADINGS, *r]),
    "total": lambda r: as_csv([HEADINGS, *r, [], ["Total", "", "", "", "9", "9.00"]]),
    "subtotal": lambda r: as_csv([HEADINGS, *r, ["Total", *r[-1][1:]]]),
    "pages": lambda r: as_csv([HEADINGS, *r[:-9], ["Page 2"], HEADINGS, *r[-9:]]),
    "utf-16": lambda r: as_csv([HEADINGS, *r], "\t", "utf-16"),
    "utf-8-sig": lambda r: as_csv([HEADINGS, *r], "|", "utf-8-sig"),
    "cp1252": lambda r: as_csv([HEADINGS, *r], ",", "cp1252"),
    "declared": lambda r: b"sep=;\r\n" + as_csv([HEADINGS, *r], ";"),
    "commas": lambda r: as_csv([HEADINGS, *changed(r, charge=lambda t: t.replace(".", ","))], ";"),
    "dollars": lambda r: as_csv([HEADINGS, *changed(r, charge=in_dollars)]),
    "noise": lambda r: as_csv([HEADINGS, *changed(r, charge=lambda t: f"{t}000000000001")]),
    "names": lambda r: as_csv([HEADINGS, *changed(r, month=month_as("%b-%y"), division=str.upper)]),
    "dates": lambda r: as_csv([HEADINGS, *changed(r, month=month_as("%d/%m/%Y"))]),
    "titled year": lambda r: as_csv([["Bills, 2021"], HEADINGS, *changed(r, month=month_as("%B"))]),
    "year column": lambda r: as_csv(
        [[*HEADINGS, "Year"], *([*row, 2021] for row in changed(r, month=month_as("%B")))]
    ),
    "reversed": lambda r: as_csv(row[::-1] for row in [HEADINGS, *reversed(r)]),
    "html": lambda r: as_page([HEADINGS, *r]),
    "xlsx": lambda r: as_xlsx({"Bills": [HEADINGS, *changed(r, usage=int, charge=float)]}),
}


@pytest.mark.parametrize("count", [SHORT, LONG])
def test_every_bill_is_rerated_to_the_cent(examine, count):
    rows, errors = register(count)
    bills = examine(as_csv([HEADINGS, *rows]))
    totals = as_data(audit(replace(INPUTS, bills=bills)))["bills"]
    assert int(totals["tested"]) == count
    assert int(totals["wrong"]) == sum(abs(error) > 1 for error in errors)
    assert Decimal(totals["over_billed"]) * 100 == sum(e for e in errors if e > 1)
    assert Decimal(totals["under_billed"]) * 100 == -sum(e for e in errors if e < -1)
    assert len(bills.wrong_bills) == min(200, int(totals["wrong"]))
    assert bills.wrong_bills[0].difference == Decimal("3.50")


@pytest.mark.parametrize("way", SAVED)
def test_a_register_gives_the_same_result_however_it_is_saved(examine, way):
    rows, _ = register(SHORT if way in ("html", "xlsx") else LONG)
    assert examine(SAVED[way](rows)) == examine(as_csv([HEADINGS, *rows]))


@pytest.mark.parametrize("way", ["titles", "utf-8-sig", "declared", "commas", "names", "dollars"])
def test_a_plain_register_is_queried_where_it_lies(examine, monkeypatch, way):
    monkeypatch.delattr(opening, "Copier")
    assert sum(group.count for group in examine(SAVED[way](register(LONG)[0])).groups) == LONG


@pytest.mark.parametrize("count", [SHORT, LONG])
@pytest.mark.parametrize(
    ("column", "text", "words"),
    [
        (0, "", "column A (Account): The cell is blank"),
        (1, "", "column B (Division): The cell is blank"),
        (1, "South", "column B (Division): “South” is not a known division"),
        (3, "2021-13", "column D (Month): “2021-13” is not a month"),
        (4, "", "column E (Usage): The cell is blank"),
        (4, "1_0", "column E (Usage): “1_0” is not a number"),
        (5, "12,5", "column F (Gas charge): “12,5” does not match"),
    ],
)
def test_a_bad_row_is_refused_by_row_and_column(examine, count, column, text, words):
    rows, _ = register(count)
    rows[-2][column] = text
    with pytest.raises(TableError) as refusal:
        examine(as_csv([["Title"], [], HEADINGS, *rows]))
    assert f"bills.csv, row {count + 2}, {words}" in str(refusal.value)


@pytest.mark.parametrize(
    ("line", "words"),
    [
        (b"A1,North,Home,2021-01,1,234,5.00\r\n", "row 1502: The row has 7 values"),
        (b"A1,North,Home,2021-01,1\r\n", "row 1502, column F"),
        (b'A1,North,"Home,2021-01,1,1.00\r\nA2,North,Home,2021-01,1,1.00\r\n', "row 1502: A quot"),
    ],
)
def test_a_broken_row_is_refused(examine, line, words):
    with pytest.raises(TableError, match=words):
        examine(as_csv([HEADINGS, *register(LONG)[0]]) + line)


def test_a_register_past_the_limit_is_refused(examine, monkeypatch):
    monkeypatch.setattr(limits, "MAX_LONG_BYTES", 100)
    with pytest.raises(TableError, match="limit of 2 GB"):
        examine(as_csv([HEADINGS, *register(SHORT)[0]]))


def bills_of(*figures, month="2021-12", kind="Home"):
    return [[f"A{n}", "North", kind, month, *each] for n, each in enumerate(figures)]


def test_a_change_within_the_month_allows_any_rate_from_the_old_to_the_new(examine):
    change = TariffRate("North", date(2021, 12, 16), given(5300, 4), given(-300, 4))
    charges = [(100, c) for c in ("42.48", "42.49", "46.00", "50.01", "50.25")] + [(-100, "-46.00")]
    bills = examine(as_csv([HEADINGS, *bills_of(*charges)]), (*INPUTS.tariff, change))
    [group] = bills.groups
    assert (group.wrong, group.between_rates) == (2, 4)
    assert (group.over_billed, group.under_billed) == (Decimal("0.25"), Decimal("0.02"))


def test_a_class_with_rates_of_its_own_is_tested_against_them(examine):
    own = TariffRate("North", date(2021, 1, 1), given(3300, 4), given(-300, 4), "Non-firm")
    rows = bills_of((100, "30.00"), kind="NON FIRM") + bills_of((100, "30.00"))
    bills = examine(as_csv([HEADINGS, *rows]), (*INPUTS.tariff, own))
    assert {g.customer_class: g.wrong for g in bills.groups} == {"Home": 1, "NON FIRM": 0}


def test_figures_too_wide_for_the_quick_query_are_still_exact(examine):
    rows = bills_of(("900000000000.123456789", "382500000000.10"))
    assert examine(as_csv([HEADINGS, *rows])).groups[0].over_billed == Decimal("0.05")


def test_wrong_bills_are_a_finding_and_usage_is_tied_to_sales(examine):
    rows = bills_of((10_000, "4250.00"), month="2021-01") + bills_of((9_000, "1.00"))
    remarks = Remarks()
    bills = examine(
        as_csv([HEADINGS, *rows, *bills_of((1, "1.00"), month="2022-01")]), remarks=remarks
    )
    inputs = replace(INPUTS, bills=bills)
    result = audit(unpack(pack(inputs), AuditInputs))
    [division] = result.divisions
    assert [(f.kind, f.months) for f in division.findings] == [(Kind.BILLING, (date(2021, 12, 1),))]
    assert result.figure("north.2021-12.bills.usage_difference").value == -1000
    assert result.figure("north.bills.class.home.under_billed").value == Decimal("3824.00")
    assert division.notes == (
        "The usage in the bill register does not agree with the ledger's sales in December 2021.",
    )
    assert "January 2022 are outside the ledger's period (1 in all)" in remarks.notes[0]
    assert "A0" not in pack(result)


def test_another_states_bills_are_left_out_only_when_that_is_answered(examine):
    data = as_csv([HEADINGS, *bills_of((0, "0")), ["K1", "Kentucky", "Home", "2021-12", 1, "9.00"]])
    with pytest.raises(TableError) as refusal:
        examine(data)
    remarks, answers = Remarks(), {refusal.value.questions[0].key: "-"}
    assert [group.count for group in examine(data, answers=answers, remarks=remarks).groups] == [1]
    assert remarks.notes == ["Bills for Kentucky were excluded, as instructed (1 in all)."]


def test_bills_without_a_tariff_are_not_tested(examine):
    bills = examine(as_csv([HEADINGS, *register(SHORT)[0]]), ())
    data = as_data(audit(replace(INPUTS, bills=bills)))
    tests = {test["name"]: test["performed"] for test in data["divisions"][0]["tests"]}
    assert data["bills"]["tested"] == "0"
    assert not tests["Customers' bills agreed to the tariff"]


def test_the_sample_covers_every_stratum_and_follows_its_seed(examine):
    data = as_csv([HEADINGS, *register(4 * LONG)[0]])
    sample = examine(data, seed=7, sample_size=3).sample
    assert len(set(sample)) == 3 * len({(b.customer_class, b.month) for b in sample}) == 72
    assert sample == examine(data, seed=7, sample_size=3).sample
    assert len(set(sample) & set(examine(data, seed=8, sample_size=3).sample)) < 10


def test_the_database_reads_no_other_file_and_fetches_no_extension(tmp_path):
    for name in ("ours.csv", "other.csv"):
        (tmp_path / name).write_text("a\n1\n")
    with private_database(tmp_path / "ours.csv") as database:
        settings = dict(
            database.connection.execute("SELECT name, value FROM duckdb_settings()").fetchall()
        )
        with pytest.raises(duckdb.PermissionException):
            database.connection.execute(f"FROM '{tmp_path}/other.csv'")
    for name in (
        "autoinstall_known_extensions",
        "autoload_known_extensions",
        "enable_external_access",
    ):
        assert settings[name] == "false"
    assert not database.folder.exists()
