"""Reads one run: by its arithmetic where it has any, and otherwise by its headings."""

import re
from collections import Counter
from dataclasses import dataclass, replace

import numpy as np

from common.spreadsheets import Review
from common.spreadsheets.text import quoted
from common.wording import counted
from ratemaking.aca.definitions import Definition
from ratemaking.aca.tables.reader.answers import Asker
from ratemaking.aca.tables.reader.balances import Balance, Months
from ratemaking.aca.tables.reader.choosing import choose
from ratemaking.aca.tables.reader.entries import SheetEntries
from ratemaking.aca.tables.reader.footing import Budget, Footing, footings
from ratemaking.aca.tables.reader.headed import (
    as_headed,
    ask_about_the_rest,
    has_running_balance,
    require_lines,
)
from ratemaking.aca.tables.reader.interest import find_interest_rate
from ratemaking.aca.tables.reader.invoiced import find_invoiced
from ratemaking.aca.tables.reader.reading import Reading, Use
from ratemaking.aca.tables.reader.runs import Entry, Run
from ratemaking.aca.tables.reader.sales import find_sales
from ratemaking.aca.tables.reader.terms import INTEREST, signs_of

_OVER_IS_POSITIVE = re.compile(r"(?<!\()over\W*\(under|\(under\w*\)\W*over", re.IGNORECASE)


@dataclass(eq=False)
class Solved:
    """A run as it was read, with what was said of it. That counts only if the run is used."""

    found: SheetEntries
    reading: Reading
    asker: Asker
    # Whether it has a cost and recoveries.
    is_account: bool = False
    # The power of ten under which sales times rates are the recoveries, where they are.
    power: int | None = None

    @property
    def run(self) -> Run:
        return self.reading.run

    @property
    def unreadable(self) -> list[tuple[Entry, str]]:
        """The cells that hold no figure, in the columns that the reading needs."""
        reading = self.reading
        needed = [
            s for s in self.run.series if s.named or reading.role_of(s) or reading.total_of(s)
        ]
        lines = [line for entry in self.run.entries for line in (entry, *entry.added)]
        return [
            (line, each.key) for line in lines for each in needed if each.key in line.unreadable
        ]


def solve(
    run: Run, found: SheetEntries, definition: Definition, asker: Asker, budget: Budget
) -> Solved:
    """Assign roles to a run's columns, and collect any questions for the filer."""
    review = Review(asker.review.file, asker.review.answers)
    solved = Solved(found, Reading(run), Asker(review, asker.spec, asker.file_digest))
    asker = solved.asker
    if _is_a_journal(run):
        review.refuse(
            "The sheet lists each entry, as a general ledger does. Provide one row for each month, "
            "with its sales, its cost, its recoveries and its balance.",
            run.place,
        )
        return solved
    candidates = [] if asker.as_headed else footings(run, definition, budget)
    if not asker.as_headed and any(each.scale > 1 for each in run.series):
        candidates = _or_in_dollars(candidates, run, definition, budget)
    if candidates:
        reading = solved.reading = choose(candidates, definition, asker)
    else:
        reading = solved.reading = as_headed(run, definition, asker)
    solved.is_account = require_lines(reading, definition, asker)
    _refuse_coarse_amounts(reading, review)
    is_in_doubt = bool(not solved.is_account or review.problems or solved.unreadable)
    is_proven = reading.is_proven or asker.as_headed
    if not (is_in_doubt or is_proven) and has_running_balance(run):
        asker.confirm_headings(_misfooting(reading, definition), run.place)
        is_in_doubt = True
    if is_in_doubt:
        # The rest is read so that the sheet can be shown, but its questions would only distract.
        asker = replace(asker, review=Review(review.file, review.answers))
    solved.power = find_sales(reading, definition, asker)
    if reading.vector("sales_volume").any():
        find_invoiced(reading, definition, asker)
    find_interest_rate(reading, definition, asker)
    if not is_proven:
        ask_about_the_rest(reading, definition, asker)
        _ask_of_an_unproven_balance(reading, definition, asker)
    _add_what_was_given(reading, asker)
    return solved


def _add_what_was_given(reading: Reading, asker: Asker) -> None:
    """A role that the filer gave a column is never skipped in silence."""
    for series in reading.unused:
        if (role := series.heading.given_role) and series.filled and not asker.review.problems:
            if reading[role] and role in ("beginning", "ending", "interest_rate"):
                name = quoted(asker.spec[role].heading)
                asker.review.refuse(f"Only one column can be the {name}.", series.place)
            elif asker.spec[role].kind.is_figure:
                reading.add(role, Use(series, series.heading.given_sign or 1))


def _is_a_journal(run: Run) -> bool:
    rows = Counter((entry.row["month"], entry.row.text("class")) for entry in run.entries)
    return len(run.entries) >= 2.5 * len(rows) > 2.5


def _or_in_dollars(
    found: list[Footing], run: Run, definition: Definition, budget: Budget
) -> list[Footing]:
    """A heading may say thousands over figures that foot only as dollars."""
    if found and not found[0].doubts:
        return found
    scales = {each: each.scale for each in run.series}
    for each in run.series:
        each.scale = each.scale if each.heading.given_unit else 1
    others = footings(run, definition, budget)
    if others and (not found or others[0].doubts < found[0].doubts):
        return others
    for each, scale in scales.items():
        each.scale = scale
    return found


def _refuse_coarse_amounts(reading: Reading, review: Review) -> None:
    used = (use.series for uses in reading.uses.values() for use in uses)
    if coarse := [
        s for s in used if s.scale > 1 and s.active > 2 and s.decimals < 3 and s.is_dense
    ]:
        review.refuse(
            "The amounts are rounded to thousands of dollars, which is too coarse to audit. "
            "State them in dollars and cents.",
            coarse[0].place,
        )


def _misfooting(reading: Reading, definition: Definition) -> str:
    months = Months(reading.run, together=reading.run.by_class)
    beginning = next((use.series for use in reading["beginning"]), None)
    change = months.change(Balance(beginning, tuple(use.series for use in reading["ending"])))
    moved = sum(
        sign * use.sign * months.of(use.series)
        for line, sign in signs_of(definition).items()
        for use in reading[line]
    )
    fits = np.abs(change - moved) <= reading.tolerance
    for entry in months.entries(~fits & np.isfinite(change)):
        entry.outcome, entry.foots = "Does not foot", False
    fitting = int(fits.sum())
    if 2 * fitting > len(change):
        return "Most months do not begin at the balance with which the month before ended."
    return (
        "The ledger does not add up, however its columns are read. Under their headings, it foots "
        f"in {counted(fitting, 'month')} out of {len(change)}."
    )


def _ask_of_an_unproven_balance(reading: Reading, definition: Definition, asker: Asker) -> None:
    for series in (use.series for use in reading["beginning"]):
        if _OVER_IS_POSITIVE.search(series.words) and not series.heading.given_sign:
            asker.which_sign(series, "Its heading shows an over-recovery as positive.")
    if definition.interest.accrues and not reading[INTEREST]:
        asker.confirm(
            "ledger:no interest",
            "This account bears interest, but the ledger does not show any. Is it correct that "
            "none was recorded?",
            yes="None was recorded. The audit will compute it.",
            fix="If interest was recorded, add a column for it. If none is due, the account "
            "definition must say so.",
            at=reading.run.place,
        )
