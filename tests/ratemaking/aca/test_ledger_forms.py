"""Ledgers by class, in several files, and as accounting systems export them."""

from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest

from common.spreadsheets import Remarks, TableError
from ratemaking.aca.audit import audit
from ratemaking.aca.inputs import AuditInputs
from ratemaking.aca.results import Kind
from ratemaking.aca.tables import read_invoices, read_ledger, read_ledgers, read_tariff
from tests.ratemaking.books import Books
from tests.spreadsheets.samples import (
    CLEAN,
    DIVISIONS,
    as_csv,
    as_xlsx,
    ledger_rows,
    refusal,
    values,
)

HEADINGS, *ROWS = ledger_rows()
BY_CLASS = (
    "Division,Month,Class,Sales volume,PGA rate,ACA rate,Gas cost recovered,"
    "Beginning balance,Gas cost,Interest,Ending balance\n"
    "North,2021-01,Firm,1000,0.60,0.01,610.00,{}\nNorth,2021-01,Non-firm,500,0.40,0.01,205.00,{}\n"
)
TARIFF = b"Effective,Class,PGA,ACA\n2021-01-01,,0.60,0.01\n2021-01-01,Non firm,0.40,0.01\n"


def audit_by_class(ledger, tariff=TARIFF):
    rates = read_tariff(tariff, "tariff", ["North"])
    ledger = read_ledger(ledger.encode(), "ledger")
    return audit(AuditInputs(ledger, Books().inputs().prime, tariff=rates))


@pytest.mark.parametrize(
    "balances",
    [
        ("2000,610,6.67,2006.67", "1000,205,3.33,1003.33"),
        ("3000,815,10.00,3010.00", ",,,"),
        ("3000,815,10.00,3010.00", "3000,815,10.00,3010.00"),
        ("3000,615,0,3005.00", "3005.00,200,10.00,3010.00"),
    ],
    ids=["an account each", "on one row", "repeated", "running"],
)
def test_a_ledger_by_class_is_one_account(balances):
    result = audit_by_class(BY_CLASS.format(*balances))
    assert result.kinds == []
    assert result.figure("north.filed.beginning").value == 3000
    assert result.figure("north.audited.ending").value == 3010
    assert result.figure("north.sales_volume").value == 1500
    assert result.figure("north.2021-01.class.non-firm.filed.sales_volume").source.cell == "D3"


def test_classes_with_equal_accounts_of_their_own_are_added_up():
    ledger = BY_CLASS.replace("500,0.40,0.01,205.00", "1000,0.60,0.01,610.00")
    result = audit_by_class(ledger.format(*["1500,610,5.00,1505.00"] * 2))
    assert result.figure("north.audited.ending").value == 3010


def test_each_class_is_tested_at_its_own_rates():
    ledger = BY_CLASS.format("3000,815,10.00,3010.00", ",,,").replace("0.40", "0.50")
    result = audit_by_class(ledger)
    assert result.figure("north.finding.recovery").value == -50
    assert Kind.BILLING in result.kinds
    assert result.figure("north.2021-01.tariff.pga_rate").value == Decimal("0.40")


def test_a_figure_that_no_class_gives_is_refused():
    data = BY_CLASS.format("3000,,10.00,3010.00", ",,,").encode()
    assert "row 2, column I (Gas cost): No class has" in str(refusal(read_ledger, data))


def unnamed(rows):
    return as_csv(row[1:] for row in [HEADINGS, *rows])


@pytest.mark.parametrize("known", [DIVISIONS, []])
def test_a_file_for_each_division(known):
    files = [(unnamed(ROWS[:12]), "jellico_2017.csv"), (as_csv([HEADINGS, *ROWS[12:]]), "b.csv")]
    ledger = read_ledgers(files, known)
    assert [account.division for account in ledger.accounts] == DIVISIONS
    assert ledger.accounts[1].months[0].ending.source.file == "b.csv"
    assert ledger.notes == ()


def test_the_problems_of_all_files_are_listed_together():
    files = [ROWS[:12], ROWS[:12], ROWS[13:], ROWS[12:14] + ROWS[15:]]
    with pytest.raises(TableError) as refused:
        read_ledgers([(as_csv([HEADINGS, *rows]), f"{n}.csv") for n, rows in enumerate(files)])
    twice, shorter, gap = map(str, refused.value.problems)
    assert twice.startswith("1.csv: Jellico is also in 0.csv")
    assert "Give every division the same months" in shorter
    assert "missing March 2017" in gap


def test_invoices_have_a_kind_and_a_file_and_their_remarks_reach_the_caller():
    data = b"Month,Supplier,Invoice,Amount,Kind,Scan\n2021-01,Acme,7,5.00 CR,demand,7.pdf\n"
    remarks = Remarks()
    [invoice] = read_invoices(data, "list", ["North"], remarks=remarks)
    assert (invoice.kind, invoice.file, invoice.amount.value) == ("demand", "", -5)
    assert any("Scan" in note for note in remarks.notes)
    answers = {remarks.questions[0].key: "file"}
    assert read_invoices(data, "list", ["North"], answers)[0].file == "7.pdf"


def test_months_beyond_the_invoice_list_go_untested_but_a_gap_in_it_is_a_finding():
    inputs = Books().inputs()
    [north] = audit(replace(inputs, invoices=inputs.invoices[0:3:2])).divisions
    assert north.finding(Kind.INVOICE).months == (date(2021, 2, 1),)
    assert "except April 2021 through December 2021" in north.checks[1].remark


def test_equal_lines_of_different_kinds_are_not_one_invoice_twice():
    inputs = Books(slips={"invoice": {0: 500_000}}).inputs()
    line = replace(inputs.invoices[0], kind="demand")
    assert audit(replace(inputs, invoices=(*inputs.invoices, line))).kinds == []


def test_credits_and_debits_follow_the_account():
    def marked(heading, text):
        if heading == "Gas cost recovered":
            return f"{text} CR"
        if heading.endswith(("balance", "cost", "Interest")):
            return f"{text[1:]} Cr." if text.startswith("-") else f"{text}DR"
        return text

    rows = [[marked(*cell) for cell in zip(HEADINGS, row, strict=True)] for row in ROWS]
    assert values(as_csv([HEADINGS, *rows])) == values(CLEAN)


def with_month_names(title, rows):
    named = ([row[0], f"{date.fromisoformat(row[1] + '-01'):%b}", *row[2:]] for row in rows)
    return as_csv([[title], ["Printed March 2018"], HEADINGS, *named])


@pytest.mark.parametrize(
    ("title", "start", "first"),
    [
        ("ACA account, 2017", 0, date(2017, 1, 1)),
        ("Twelve months ended June 30, 2017", 6, date(2016, 7, 1)),
        ("July 2016 - June 2017", 6, date(2016, 7, 1)),
        ("Year ending 12/31/2017", 0, date(2017, 1, 1)),
    ],
)
def test_months_take_their_year_from_the_title(title, start, first):
    ledger = read_ledger(with_month_names(title, ROWS[start:12] + ROWS[:start]), "ledger")
    assert ledger.months[0] == first
    assert any(title in note for note in ledger.notes)


@pytest.mark.parametrize(("title", "start"), [("ACA 2017", 6), ("FY 2017", 0), ("ACA", 0)])
def test_a_title_that_leaves_the_year_in_doubt_is_not_used(title, start):
    data = with_month_names(title, ROWS[start:12] + ROWS[:start])
    assert "has no year" in str(refusal(read_ledger, data))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_web_page_saved_as_xls_is_read(encoding):
    def cells(row):
        return "".join(f"<td><b>{cell or '&nbsp;'}</b></td>" for cell in row)

    body = [cells(HEADINGS)]
    for rows in (ROWS[:12], ROWS[12:]):
        body += [f"<td rowspan=12>{rows[0][0]}</td>{cells(rows[0][1:])}"]
        body += [cells(row[1:]) for row in rows[1:]]
    page = f"<html><style>td {{}}</style><h1>ACA</h1><table><tr>{'<tr>'.join(body)}</table>"
    assert values(page.encode(encoding)) == values(CLEAN)


def test_a_sheet_under_strange_headings_is_asked_about_unless_it_adds_up():
    strange = ["Division", *(f"Field {letter}" for letter in "abcdefghijkl")]
    data = as_xlsx({"One": [HEADINGS, *ROWS[:12]], "Two": [strange, *ROWS[12:]]})
    assert values(data) == values(CLEAN)

    unrelated = [
        [*row[:2], *(n**power for power in range(11))] for n, row in enumerate(ROWS[12:], 2)
    ]
    data = as_xlsx({"One": [HEADINGS, *ROWS[:12]], "Two": [strange, *unrelated]})
    [question] = refusal(read_ledger, data).questions
    assert "“Two” has figures" in question.text
    assert len(read_ledger(data, "ledger", (), {question.key: "-"}).accounts) == 1
    assert "Field b" in str(refusal(read_ledger, data, (), {question.key: "read"}))
