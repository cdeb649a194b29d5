from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest
from hypothesis import given as for_all
from hypothesis import settings
from hypothesis import strategies as st

from common.record.packing import pack, unpack
from ratemaking.aca.audit import audit
from ratemaking.aca.inputs import Adjustment, AuditInputs
from ratemaking.aca.results import AuditResult, Kind
from ratemaking.errors import CannotCalculate
from tests.ratemaking.books import Books, given
from tests.ratemaking.test_planted_errors import books_with_slips


def disallowed(month, cents, key="penalty"):
    return Adjustment(key, "Late payment penalty", "North", month, given(-cents))


def test_a_disallowed_cost_gives_the_books_that_never_held_it():
    books = Books()
    parts = (disallowed(date(2021, 3, 1), 70_000), disallowed(date(2021, 3, 1), 30_000))
    inputs = replace(books.inputs(), adjustments=parts)
    result = unpack(pack(audit(unpack(pack(inputs), AuditInputs))), AuditResult)

    *_, true = replace(books, invoiced=[500_000, 500_000, 400_000, *[500_000] * 9]).rows()
    assert result.figure("north.audited.ending").value == true.ending.value
    assert result.figure("combined.adjustment.penalty").value == Decimal("-1000.00")
    assert result.adjustments == {"penalty": "Late payment penalty"}
    assert result.kinds == [Kind.INTEREST]


def test_an_adjustment_outside_the_ledger_is_refused():
    with pytest.raises(CannotCalculate, match="March 2020 of North"):
        audit(replace(Books().inputs(), adjustments=(disallowed(date(2020, 3, 1), 1),)))


@settings(max_examples=60)
@for_all(books_with_slips(), st.sets(st.sampled_from(Kind)), st.integers(-500_000, 500_000))
def test_what_is_not_withdrawn_still_adds_up(books, withdrawn, cents):
    own = (disallowed(books.months[0], cents),) if cents else ()
    result = audit(replace(books.inputs(), withdrawn=tuple(withdrawn), adjustments=own))
    assert withdrawn.isdisjoint(result.kinds)
    assert result.figure("north.findings").value == result.figure("north.difference.ending").value


@settings(max_examples=20)
@for_all(books_with_slips(), st.integers(-900, 900))
def test_with_every_finding_withdrawn_each_month_stands_as_filed(books, carry):
    books.slips["carry"] = {0: carry}
    result = audit(replace(books.inputs(), withdrawn=tuple(Kind)))
    assert not any(result.figure("north", m, "difference.ending").value for m in books.months)


@pytest.mark.parametrize("kind", ["opening_balance", "invoice", "recovery", "arithmetic"])
def test_a_withdrawn_finding_takes_its_interest_with_it(kind):
    inputs = Books(slips={kind: {0: 90_000}}).inputs()
    assert audit(inputs).kinds == [Kind(kind), Kind.INTEREST]
    assert audit(replace(inputs, withdrawn=(Kind(kind),))).kinds == []
