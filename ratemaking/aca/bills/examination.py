"""Tests every bill of a register against the tariff, and draws a sample for the auditor."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from decimal import Decimal
from pathlib import Path

from common.spreadsheets import Answers, Place, Remarks, Review
from common.spreadsheets.headings import LEAVE_OUT
from common.spreadsheets.long import LongTable, open_long_table, private_database
from common.spreadsheets.long.analysis import Analysis
from common.spreadsheets.text import quoted
from common.wording import listed, listed_months
from ratemaking.aca.billing import class_key
from ratemaking.aca.bills.prices import unit_prices
from ratemaking.aca.bills.rerating import Stratum, rerate, rerating
from ratemaking.aca.bills.results import BillResults
from ratemaking.aca.bills.whole import COLUMNS, ChargesOf, Measure, examine_whole_bills
from ratemaking.aca.definitions import Definition
from ratemaking.aca.inputs import Ledger, Rules, TariffRate
from ratemaking.aca.results import TENNESSEE
from ratemaking.aca.tables.conversions import size_in
from ratemaking.aca.tables.divisions import by_division
from ratemaking.aca.tables.rows import finish
from ratemaking.aca.tables.specs import BILLS
from ratemaking.errors import CannotCalculate
from ratemaking.units import UNITS

MAX_CLASSES = 50
MAX_SAMPLE = 100

_LABELS = ["division", "class", "month"]


def examine_bills(
    path: Path,
    ledger: Ledger,
    tariff: Sequence[TariffRate],
    *,
    filename: str = "",
    seed: int = 0,
    sample_size: int = 2,
    tolerance: Decimal = Rules.bill_tolerance,
    answers: Answers | None = None,
    remarks: Remarks | None = None,
    definition: Definition | None = None,
    whole_tariff: ChargesOf | None = None,
) -> BillResults:
    """Test every bill in the register at `path` against the tariff.

    For example, at $0.425 per unit, a bill that charges $43.00 for 100 units is over-billed by
    $0.50. The result is what `AuditInputs.bills` takes.

    The sample takes `sample_size` bills from each division, class and month; the same register
    and seed give the same sample. `filename` names the file in messages and sources. Raises
    `TableError`. The result holds account numbers, which the audit's own result never does.
    It depends on `tariff`, so repeat the test when the tariff changes. `definition` says which
    classes pay the rates of each sub-account. With `whole_tariff`, the total of each bill that
    has both reading dates is also tested.
    """
    if not 0 <= sample_size <= MAX_SAMPLE:
        raise CannotCalculate(
            f"The sample size must be from 0 to {MAX_SAMPLE} bills for each division, class "
            "and month."
        )
    rules = definition or TENNESSEE

    def plan(expected: LongTable) -> Analysis | None:
        """Prepare to recalculate the bills in the same pass that checks their cells."""
        trial = Review(review.file, answers)
        trial.headings = review.headings
        strata = _strata(expected, ledger, tariff, rules, trial)
        strata = _priced_per(_size_of_usage(ledger, trial), strata)
        if trial.problems or not strata:
            return None
        return rerating(expected, strata, seed, sample_size, tolerance)

    with private_database(path) as database:
        for by_row in (False, True):
            review = Review(filename or path.name, answers)
            table = open_long_table(database, BILLS, _LABELS, review, by_row=by_row, plan=plan)
            strata = _strata(table, ledger, tariff, rules, review)
            # Only the row-by-row reading can give the row number of an unknown division.
            if not any(
                problem.heading == "Division" and not problem.row for problem in review.problems
            ):
                break
        size = _size_of_usage(ledger, review)
        has_totals = {key for _, key in review.headings} >= set(COLUMNS)
        if whole_tariff is None and has_totals:
            review.note("Bill totals were not tested, because the full tariff was not provided.")
        finish(table.labels, review, remarks)
        strata = _priced_per(size, strata)
        groups, sample, wrong = rerate(database, table, strata, seed, sample_size, tolerance)
        whole = None
        if whole_tariff and has_totals:
            measure = Measure(ledger.unit if ledger.unit in UNITS else "", size)
            whole = examine_whole_bills(database, table, strata, whole_tariff, measure, tolerance)
    if size != 1:
        groups = tuple(replace(each, usage=each.usage * size) for each in groups)
    return BillResults(review.file, groups, seed, sample, wrong, whole=whole)


def _priced_per(size: Decimal, strata: list[Stratum]) -> list[Stratum]:
    """Restate the prices for a unit of usage that is `size` of the ledger's unit."""
    return [replace(each, prices=[price * size for price in each.prices]) for each in strata]


def _size_of_usage(ledger: Ledger, review: Review) -> Decimal:
    """Return the size of the register's unit of usage, measured in the ledger's unit."""
    headings = {sheet: text for (sheet, key), text in review.headings.items() if key == "usage"}
    sizes = {size_in(ledger.unit, text, Place(sheet), review) for sheet, text in headings.items()}
    if len(sizes) > 1:
        review.refuse("The sheets report usage in different units. Use one unit on every sheet.")
    elif sizes - {1}:
        columns = listed(map(quoted, headings.values()))
        review.note(f"The usage under {columns} was converted to the ledger's unit.")
    return next(iter(sizes), Decimal(1))


def _strata(
    table: LongTable,
    ledger: Ledger,
    tariff: Sequence[TariffRate],
    definition: Definition,
    review: Review,
) -> list[Stratum]:
    """Group the table's labels by division, class and month, however each is spelled."""
    divisions = list(dict.fromkeys(account.division for account in ledger.accounts))
    number_of = {id(row): number for number, row in enumerate(table.labels.rows)}
    # The spelling chosen for a class must not depend on the order of the rows.
    names = sorted({row.text("class") for row in table.labels.rows}, key=_spelling, reverse=True)
    classes = {class_key(name): name for name in names}
    if len(classes) > MAX_CLASSES:
        review.refuse(
            f"The register has {len(classes):,} classes, but the limit is {MAX_CLASSES}. "
            "Check that this column contains the customer class.",
            replace(table.labels.rows[0].place("class"), row=None),
        )
        return []

    labels: dict[tuple[int, date, str], list[int]] = {}
    outside: Counter[date] = Counter()
    months = set(ledger.months)
    groups = by_division(table.labels, BILLS, divisions, review, may_leave_out=True)
    if others := groups.pop(LEAVE_OUT, None):
        count = sum(table.counts[number_of[id(row)]] for row in others)
        places = listed(dict.fromkeys(row.text("division") or row.sheet for row in others))
        review.note(f"Bills for {places} were excluded, as instructed ({count:,} in all).")
        if not groups and not review.problems:
            review.refuse(f"The register has no bills for {listed(divisions)}.")
    for division, rows in groups.items():
        for row in rows:
            month, number = row.day("month"), number_of[id(row)]
            if month in months:
                key = divisions.index(division), month, classes[class_key(row.text("class"))]
                labels.setdefault(key, []).append(number)
            else:
                outside[month] += table.counts[number]
    if outside:
        message = (
            f"Bills for {listed_months(outside)} are outside the ledger's period "
            f"({outside.total():,} in all)."
        )
        if labels:
            review.note(f"{message} They were not tested.")
        else:
            review.refuse(f"{message} Provide the register for {listed_months(months)}.")

    strata = []
    for (place, month, name), numbers in sorted(labels.items()):
        accounts = [each for each in ledger.accounts if each.division == divisions[place]]
        prices = unit_prices(tariff, accounts, month, name, definition)
        strata.append(Stratum(divisions[place], name, month, numbers, prices))
    return strata


def _spelling(name: str) -> tuple[bool, str]:
    return name.isupper() or name.islower(), name
