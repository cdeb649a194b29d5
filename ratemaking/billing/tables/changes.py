"""Checks for a later row that seems meant to replace an earlier one but would not."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import date, timedelta
from itertools import pairwise

from common.spreadsheets import Review
from common.spreadsheets.text import quoted
from common.wording import long_date
from ratemaking.billing.charges import Basis, Charge
from ratemaking.billing.gaps import Rated
from ratemaking.billing.names import family
from ratemaking.billing.succession import is_limited
from ratemaking.billing.tables.questions import confirm
from ratemaking.billing.tables.rows import StatedRate


def check_changes(rates: Iterable[Rated], review: Review) -> None:
    """Ask where a charge's name or basis changes a little, and note days on which it lapses.

    The charges have their last days, and each one's `reference` is its `StatedRate`.
    """
    alike: dict[object, list[Charge]] = defaultdict(list)
    for payer, charge in rates:
        if not is_limited(charge):
            basis = Basis.MONTHLY if charge.basis == Basis.DAILY else charge.basis
            alike[payer.folded, family(charge.name, basis)].append(charge)
    for charges in alike.values():
        charges.sort(key=lambda each: each.first_day or date.min)
        for one, later in pairwise(charges):
            _check(one, later, review)


def _check(one: Charge, later: Charge, review: Review) -> None:
    assert isinstance(later.reference, StatedRate) and later.first_day
    row, day = later.reference.row, long_date(later.first_day)
    if one.last_day and one.last_day + timedelta(days=1) < later.first_day:
        lapse = f"after {long_date(one.last_day)} until {day}"
        review.note(f"{quoted(one.name)} is not billed {lapse}.", row.place("effective"))
    elif not one.last_day and one.first_day != later.first_day:
        text = (
            f"From {day}, is the {later.basis} {quoted(later.name)} billed in addition to the "
            f"{one.basis} {quoted(one.name)}?"
        )
        confirm(review, row, later.name, text, "If not, give the earlier one a Last day.")
