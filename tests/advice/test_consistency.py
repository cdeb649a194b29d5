"""Whatever is filed and decided, in whatever order, the book is one book on every day."""

from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal

from django.db import transaction
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from filings.advice.deciding import approve_letter, reject_letter, withdraw_letter
from filings.advice.filing import file_letter
from filings.advice.models import Letter
from tariffs.contents import bring_contents_to
from tariffs.dated_rates import rate_periods
from tariffs.models import Revision, Tenure
from tariffs.tenures import sheets_on

START = date(2007, 6, 4)
_FILINGS = st.tuples(st.sampled_from(["1", "2"]), st.integers(-6, 6), st.booleans())
_ENDINGS = st.tuples(
    st.sampled_from(["approve", "approve", "reject", "withdraw"]), st.integers(0, 5)
)
_ACTS = st.lists(st.tuples(st.integers(0, 3), _FILINGS | _ENDINGS), min_size=6, max_size=10)


@dataclass
class Expected:
    """What the rules say of one letter, kept apart from the code under test."""

    letter: Letter
    price: Decimal
    requested: date
    starts: date | None
    void: date = date.max
    is_open: bool = True


@settings(max_examples=6, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(acts=_ACTS)
def test_the_book_is_consistent_on_every_date(ca, acts):
    with transaction.atomic():
        today, letters = START, []
        for wait, act in acts:
            today = ca.commission.profile.calendar.business_day_from(today + timedelta(wait))
            with ca.on(today):
                _file(ca, letters, today, *act) if len(act) == 3 else _end(ca, letters, today, *act)
        _check(ca, letters, today)
        transaction.set_rollback(True)


def _file(ca, letters, today, tier, offset, with_rule):
    requested, price = today + timedelta(offset), Decimal(len(letters) + 1)
    letter = ca.draft(requested, tier, waiver="Urgent.")
    ca.price(letter, price)
    if with_rule:
        ca.write(letter, f"Term {price}.", "Rule 12")
    file_letter(letter, accept_losses=True, by=ca.filer)
    letters.append(
        Expected(letter, price, requested, requested if tier == "1" and offset >= 0 else None)
    )


def _end(ca, letters, today, ending, which):
    if not (waiting := [each for each in letters if each.is_open]):
        return
    expected = waiting[which % len(waiting)]
    expected.is_open = False
    if ending == "approve":
        approve_letter(expected.letter, accept_losses=True, by=ca.staff)
        expected.starts = expected.requested
    else:
        act, by = (reject_letter, ca.staff) if ending == "reject" else (withdraw_letter, ca.filer)
        act(expected.letter, reason="No.", by=by)
        expected.void = today


def _check(ca, letters, today):
    numbers = list(Revision.objects.values_list("number", flat=True))
    assert len(set(numbers)) == len(numbers)
    tenures, periods = list(Tenure.objects.all()), rate_periods(ca.utility, ["Transmission charge"])
    sheets = sorted({tenure.sheet_id for tenure in tenures})
    shown = {each.pk: each for each in Revision.objects.whole()}
    for day in (START + timedelta(n) for n in range(-8, (today - START).days + 8)):
        covering = [tenure for tenure in tenures if tenure.covers(day)]
        assert sorted(tenure.sheet_id for tenure in covering) == sheets

        alive = [each for each in letters if each.starts and each.starts <= day < each.void]
        winner = max(reversed(alive), key=lambda each: each.starts, default=None)
        (period,) = (period for period in periods if period.covers(day))
        assert period.rate.value == (winner.price if winner else Decimal("0.3125"))
        assert any(period.rate in shown[tenure.revision_id].rates for tenure in covering)

    book = sheets_on(ca.utility.book, today)
    bring_contents_to(book, book)
    listed = " ".join(each.text for each in book if each.sheet.is_contents)
    assert {n for n in numbers if n in listed} == {each.number for each in book}
