"""Reading a whole table of rates, and giving one customer's charges from it."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from itertools import islice, pairwise

from common.spreadsheets import Answers, Review, Row, read_table
from common.spreadsheets.text import quoted
from ratemaking.billing.charges import A_DAY, KW, Basis, Charge
from ratemaking.billing.gaps import Rated, faults_over_time
from ratemaking.billing.names import family, is_named
from ratemaking.billing.succession import customer_among, in_succession, paid_by
from ratemaking.billing.tables.changes import check_changes
from ratemaking.billing.tables.columns import RATES, BadCell
from ratemaking.billing.tables.ladders import Ladders
from ratemaking.billing.tables.payers import with_payers
from ratemaking.billing.tables.questions import is_confirmed
from ratemaking.billing.tables.rows import StatedRate, ratchet_of, read_row
from ratemaking.billing.tables.rungs import Rung
from ratemaking.billing.tables.times import (
    other_hours,
    other_months,
    takes_other_hours,
    takes_other_months,
)
from ratemaking.errors import BadNotation

MAX_RATES = 5_000
MAX_ON_A_DAY = 500

_Draft = tuple[StatedRate, Rung | None]


@dataclass(frozen=True)
class RateTable:
    rates: tuple[StatedRate, ...]
    # What was passed over or interpreted.
    notes: tuple[str, ...]

    @property
    def classes(self) -> list[str]:
        names = {
            rate.payer.customer_class.casefold(): rate.payer.customer_class for rate in self.rates
        }
        return [name for name in names.values() if name]

    def charges(
        self, customer_class: str = "", service: str = "", division: str = ""
    ) -> list[Charge]:
        """List a customer's charges, each with its first and last day.

        A name may be left out where the table has only one. Raises `CannotCalculate`.
        """
        rates = dated(self.rates)
        customer = customer_among([payer for payer, _ in rates], customer_class, service, division)
        # A refund adjustment is stated as a positive figure, and credited.
        return [
            replace(each, price=-each.price) if each.name.upper() == "RA" else each
            for each in paid_by(customer, rates)
        ]


def read_rates(content: bytes, filename: str, answers: Answers | None = None) -> RateTable:
    """Read a table that is a whole tariff. Raises `TableError` with every problem in it."""
    review = Review(filename, answers)
    table = read_rows(content, review)
    review.stop_if_refused()
    check_sets(table, review)
    return table


def check_sets(table: RateTable, review: Review, loaded: Sequence[Rated] = ()) -> None:
    """Refuse blocks, seasons or periods that overlap or leave a gap, with those `loaded` before."""
    for fault in faults_over_time(loaded, dated(table.rates)):
        rate = fault.charge.reference
        assert isinstance(rate, StatedRate)
        review.refuse(fault.message, rate.row.place("component"))
    review.stop_if_refused()


def read_rows(content: bytes, review: Review, others: Iterable[str] = ()) -> RateTable:
    """Read the rows that can be understood, and put the problems of the rest in `review`.

    `others` are the names of charges outside the table to which a percentage may apply.
    """
    table = read_table(content, review.file, RATES, review.answers)
    rows = list(islice(with_payers(table.rows, review), MAX_RATES + 1))
    if len(rows) > MAX_RATES:
        review.refuse(
            f"A table may have at most {MAX_RATES:,} rates. Divide it into smaller files."
        )
        review.stop_if_refused()
    # Rows bear on one another only if they are for the same customers and the same day.
    groups: dict[object, list[_Draft]] = defaultdict(list)
    for row, payer in rows:
        with _refusing(row, review):
            rate, rung = read_row(row, payer, review)
            groups[rate.payer.folded, rate.charge.first_day].append((rate, rung))
    if any(len(group) > MAX_ON_A_DAY for group in groups.values()):
        review.refuse(f"At most {MAX_ON_A_DAY:,} rates of one class may take effect on one day.")
        review.stop_if_refused()
    stated = [rate for group in groups.values() for rate, _ in group]
    names = {*others, *(row.text("component") for row in table.rows)}
    names |= {rate.charge.name for rate in stated}
    electric = {rate.payer.folded for rate in stated if rate.charge.unit in ("kWh", "MWh")}
    rates = [
        rate
        for group in groups.values()
        for rate in _completed(group, names, group[0][0].payer.folded in electric, review)
    ]
    check_changes(dated(rates), review)
    order = {id(row): n for n, row in enumerate(table.rows)}
    return RateTable(
        tuple(sorted(rates, key=lambda rate: order[id(rate.row)])), (*table.notes, *review.notes)
    )


def dated(rates: Iterable[StatedRate]) -> list[Rated]:
    """Give each billed rate its last day. Its charge's `reference` is the `StatedRate`."""
    groups = defaultdict(list)
    for rate in rates:
        if not rate.flow_month:
            groups[rate.payer.folded].append(rate)
    return [
        (group[0].payer, charge)
        for group in groups.values()
        for charge in in_succession([replace(each.charge, reference=each) for each in group])
    ]


def _completed(
    group: list[_Draft], names: set[str], is_electric: bool, review: Review
) -> Iterator[StatedRate]:
    drafts = []
    for rate, rung in group:
        with _refusing(rate.row, review):
            charge = rate.charge
            if is_electric and charge.basis == Basis.DEMAND and charge.unit in ("", A_DAY, "kWh"):
                charge = replace(charge, unit=KW + A_DAY * (charge.unit == A_DAY))
            if takes_other_months(rate.row):
                kin = (each.charge for each, _ in group if _kin(each.charge, charge))
                charge = replace(charge, season=other_months([c.season for c in kin if c.season]))
            if takes_other_hours(rate.row):
                charge = _in_other_hours(charge, [each.charge for each, _ in group])
            drafts.append((replace(rate, charge=_applied(charge, names)), rung))
    if len(drafts) < len(group):
        return
    has_ceilings = any("to" in rate.row.places for rate, _ in drafts)
    drafts = _with_tails(drafts)
    ladders = Ladders([(rate.charge, rung) for rate, rung in drafts], has_ceilings=has_ceilings)
    for rate, rung in drafts:
        with _refusing(rate.row, review, rung.key if rung else "component"):
            charge = replace(ladders.place(rate.charge, rung), ratchet=ratchet_of(rate.row))
            confirmed = is_confirmed(rate.row, charge, review, [each.charge for each, _ in drafts])
            yield replace(rate, charge=charge, is_confirmed=confirmed)


def _with_tails(drafts: list[_Draft]) -> list[_Draft]:
    """Where blocks are given only by their ends or sizes, a blank after the last is the rest."""
    found = drafts[:1]
    for (before, ceiling), (rate, rung) in pairwise(drafts):
        follows = ceiling and ceiling.key in ("to", "size") and _kin(before.charge, rate.charge)
        found.append((rate, rung or (ceiling and follows and Rung("to", per=ceiling.per)) or None))
    return found


def _in_other_hours(charge: Charge, charges: Sequence[Charge]) -> Charge:
    periods = [
        each.hours
        for each in charges
        if each.hours and _kin(each, charge)
        if not (each.season and charge.season and each.season.days.isdisjoint(charge.season.days))
    ]
    return replace(charge, hours=other_hours(periods))


def _applied(charge: Charge, names: set[str]) -> Charge:
    """Replace what a percentage says that it applies to with the names of those charges."""
    if not charge.applies_to:
        return charge
    [text] = charge.applies_to
    for separator in (";", "[;+]", "[;+,]", r"[;+,&]|\band\b"):
        parts = [part.strip() for part in re.split(separator, text) if part.strip()]
        if parts and all(any(is_named(part, name) for name in names) for part in parts):
            return replace(charge, applies_to=tuple(parts))
    raise BadCell(
        f"{quoted(text)} does not name charges of this tariff. Separate their names with "
        "semicolons, or leave the cell blank for all the other charges.",
        "of",
    )


def _kin(one: Charge, other: Charge) -> bool:
    return family(one.name, one.basis) == family(other.name, other.basis)


@contextmanager
def _refusing(row: Row, review: Review, key: str = "component") -> Iterator[None]:
    try:
        yield
    except (BadCell, BadNotation) as fault:
        key = fault.key if isinstance(fault, BadCell) else key
        review.refuse(str(fault), row.place(key if key in row.places else "rate"))
