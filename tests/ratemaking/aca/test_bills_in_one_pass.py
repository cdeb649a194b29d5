"""A register gives the same result in one pass, in two passes and row by row."""

import random
from datetime import date

import pytest

from common.spreadsheets import Remarks, TableError
from common.spreadsheets.long import in_place, opening
from ratemaking.aca.bills import rerating
from ratemaking.aca.bills.examination import examine_bills
from ratemaking.aca.inputs import TariffRate
from tests.ratemaking.aca.test_bills import HEADINGS, INPUTS, changed, in_dollars, register
from tests.ratemaking.books import given
from tests.spreadsheets.samples import as_csv

TARIFF = (
    *INPUTS.tariff,
    TariffRate("North", date(2021, 12, 16), given(5300, 4), given(-300, 4)),
    TariffRate("North", date(2021, 3, 1), given(3300, 4), given(-300, 4), "Non-firm"),
)
ROWS = register(1500)[0]


def with_cell(column, text, every=97):
    return [
        [*row[:column], text, *row[column + 1 :]] if n % every == 50 else row
        for n, row in enumerate(ROWS)
    ]


ONE_PASS = {
    "clean": ROWS,
    "shuffled": random.Random(1).sample(ROWS, len(ROWS)),
    "accounting notation": changed(ROWS, charge=in_dollars),
    "every bill wrong": changed(ROWS, charge=lambda text: "1.00"),
    "repeated accounts": changed(ROWS, account=lambda text: text[:-2]),
    "two spellings": with_cell(2, "HOME", 60),
    "blank class": with_cell(2, "", 60),
    "class with its own rates": with_cell(2, "Non-firm", 60),
    "outside the period": with_cell(3, "2022-01"),
    "fractional usage": with_cell(4, "0012.345678"),
    "whole dollars": with_cell(5, "7"),
}
OTHERS = {
    "wide usage": with_cell(4, "99999999999"),
    "rounded charge": with_cell(5, "1.005"),
    "exponent": with_cell(4, "1e2"),
    "underscore": with_cell(5, "1_0.00"),
    "blank charge": with_cell(5, ""),
    "blank account": with_cell(0, ""),
    "total row": with_cell(0, "Total"),
    "unknown division": with_cell(1, "South"),
    "bad month": with_cell(3, "2021-13"),
}


@pytest.fixture
def outcome(tmp_path):
    def run(rows):
        path, remarks = tmp_path / "bills.csv", Remarks()
        path.write_bytes(as_csv([HEADINGS, *rows]))
        try:
            bills = examine_bills(path, INPUTS.ledger, TARIFF, seed=3, remarks=remarks)
        except TableError as refusal:
            return str(refusal)
        return bills, remarks

    return run


@pytest.mark.parametrize("case", ONE_PASS | OTHERS)
def test_every_path_gives_the_same_result(outcome, monkeypatch, case):
    rows = (ONE_PASS | OTHERS)[case]
    with monkeypatch.context() as patch:
        if case in ONE_PASS:
            patch.delattr(rerating, "_run")
            patch.delattr(opening, "Copier")
        first = outcome(rows)
    monkeypatch.setattr(in_place, "likely_labels", lambda *_: {})
    assert outcome(rows) == first
    monkeypatch.setattr(opening, "in_place", lambda *_: None)
    assert outcome(rows) == first


MISTAKES = {
    "a class is missed": lambda found: {k: n for k, n in found.items() if k[1] != "Home"},
    "a month is missed": lambda found: {k: n for k, n in found.items() if k[2] != "2021-01"},
    "a class is imagined": lambda found: found | {("North", "Aaa", "2021-01"): 5},
    "a spelling is imagined": lambda found: found | {("North", "HoME", "2021-01"): 5},
    "counts are too high": lambda found: dict.fromkeys(found, 10**9),
}


@pytest.mark.parametrize("mistake", MISTAKES)
def test_a_wrong_prediction_of_the_labels_changes_nothing(outcome, monkeypatch, mistake):
    expected, predict = outcome(ROWS), in_place.likely_labels
    monkeypatch.setattr(in_place, "likely_labels", lambda *a: MISTAKES[mistake](predict(*a)))
    assert outcome(ROWS) == expected
