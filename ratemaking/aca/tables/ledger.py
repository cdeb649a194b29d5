"""Reads a utility's deferred gas cost ledger and checks that it can be audited."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby, pairwise

from common.months import add_months, month_name, months_between
from common.spreadsheets import Answers, Problem, Review, Row, Table, TableError
from common.spreadsheets.grid import column_number
from common.wording import listed, listed_months
from ratemaking.aca.definitions import Definition
from ratemaking.aca.inputs import Account, Ledger, LedgerMonth
from ratemaking.aca.results import account_title
from ratemaking.aca.tables.class_accounts import class_accounts
from ratemaking.aca.tables.classes import ledger_month
from ratemaking.aca.tables.divisions import by_division, division_in_name, folded
from ratemaking.aca.tables.reader.files import LedgerFile
from ratemaking.aca.tables.reader.shown import ShownSheet
from ratemaking.aca.tables.rows import named, without_repeats
from ratemaking.aca.tables.specs import LEDGER

MAX_MONTHS = 36


@dataclass
class Examined:
    """The outcome of reading a ledger's files: the ledger or its refusal, and its sheets."""

    ledger: Ledger | None = None
    refusal: TableError | None = None
    sheets: list[ShownSheet] = field(default_factory=list)

    def require_ledger(self) -> Ledger:
        if not self.ledger:
            raise self.refusal or TableError([Problem("No ledger was given.")])
        return self.ledger


def read_ledger(
    data: bytes,
    filename: str,
    divisions: Sequence[str] = (),
    answers: Answers | None = None,
    *,
    definition: Definition | None = None,
) -> Ledger:
    """Read a ledger from one file, or raise a `TableError` that lists its problems.

    `divisions` are the utility's known names. Without them, the names in the file are used.
    """
    return read_ledgers([(data, filename)], divisions, answers, definition=definition)


def read_ledgers(
    files: Sequence[tuple[bytes, str]],
    divisions: Sequence[str] = (),
    answers: Answers | None = None,
    *,
    definition: Definition | None = None,
) -> Ledger:
    """Read one ledger from several files, each given as its content and its name.

    Among several files, one that names no division is taken for the division in its own name. A
    `TableError` lists the problems of them all.
    """
    return examine_ledgers(files, divisions, answers, definition=definition).require_ledger()


def examine_ledgers(
    files: Sequence[tuple[bytes, str]],
    divisions: Sequence[str] = (),
    answers: Answers | None = None,
    *,
    definition: Definition | None = None,
) -> Examined:
    """Read a ledger as `read_ledgers` does, and keep how each sheet was read, even if refused."""
    examined, whole, several = Examined(), Review(""), len(files) > 1
    accounts: list[Account] = []
    notes: list[str] = []
    leads: list[str] = []
    units: dict[str, str] = {}
    for data, filename in files:
        review = Review(filename, answers)
        file = LedgerFile(data, review, definition or Definition(), list(divisions))
        try:
            own = _accounts(file, division_in_name(filename, divisions) if several else "")
        except TableError as error:
            whole.problems += error.problems
        else:
            whole.problems += [Problem(text, filename) for text in _conflicts(own, accounts)]
            accounts += own
            notes += [f"{filename}: {note}" if several else note for note in review.notes]
            leads += [f"{review.file}, {lead}" for lead in file.leads]
            units[file.unit] = filename
        whole.questions |= review.questions
        examined.sheets += file.sheets
    if len(stated := [unit for unit in units if unit]) > 1:
        whole.refuse(f"The files' sales are in {listed(stated)}. Use the same unit in every file.")
    if whole.problems:
        examined.refusal = whole.refusal()
    elif accounts:
        notes += _absences(accounts, divisions, definition or Definition())
        questions, unit = tuple(whole.questions.values()), next(iter(stated), "")
        examined.ledger = Ledger(tuple(accounts), tuple(notes), questions, unit, tuple(leads))
    return examined


def _accounts(file: LedgerFile, division_of_file: str) -> list[Account]:
    table, review = file.read(), file.review
    rows_of: dict[tuple[str, str], list[Row]] = {}
    divisions = by_division(table, LEDGER, file.known, review, otherwise=division_of_file)
    for division, rows in divisions.items():
        for row in rows:
            rows_of.setdefault((division, row.text("account")), []).append(row)
    rows_of = {names: _in_order(names[0], rows, review) for names, rows in rows_of.items()}
    titled = {account_title(*names): rows for names, rows in rows_of.items()}
    for title, rows in titled.items():
        _check_months(title, rows, review)
        _check_volumes(title, rows, review)
    accounts = []
    for (division, name), rows in rows_of.items():
        if not (name or file.definition.accounts) and (classes := class_accounts(rows)):
            review.note(
                f"{listed(classes)} each carry a balance of their own, so each has its own factor.",
                rows[0].place("class"),
            )
            own = (_account(division, *each, table, file) for each in classes.items())
            accounts += [replace(each, is_class=True) for each in own]
        else:
            accounts.append(_account(division, name, rows, table, file))
    _check_periods(titled, review)
    review.stop_if_refused()
    return accounts


def _account(division: str, name: str, rows: list[Row], table: Table, file: LedgerFile) -> Account:
    months: list[LedgerMonth] = []
    for _, group in groupby(rows, key=lambda row: row.day("month")):
        previous = months[-1] if months else None
        month = ledger_month(
            table, list(group), file.review, previous=previous, definition=file.definition
        )
        if not (month or months):
            break
        months += filter(None, [month])
    stated = {
        key
        for row in rows
        if row["month"] != rows[0]["month"] or len(months) == 1
        for key in row.values
    }
    unstated = [key for key in ("beginning", "interest", "ending") if key not in stated]
    if "beginning" in stated and "ending" in unstated and len(months) > 1:
        unstated.remove("ending")  # Each month's is the balance at which the next begins.
    return Account(division, tuple(months), name, tuple(unstated))


def _absences(accounts: list[Account], known: Sequence[str], definition: Definition) -> list[str]:
    present = dict.fromkeys(account.division for account in accounts)
    titles = {account.title for account in accounts}
    expected = (account_title(name, each.name) for name in present for each in definition.accounts)
    absent = [name for name in known if name not in present]
    absent += [title for title in expected if title not in titles]
    return [f"The ledger has no rows for {listed(absent)}."] if absent else []


def _conflicts(accounts: Sequence[Account], earlier: Sequence[Account]) -> Iterator[str]:
    def period(account: Account) -> str:
        return listed_months(row.month for row in account.months)

    for account in accounts:
        if twin := next((a for a in earlier if folded(a.title) == folded(account.title)), None):
            file = twin.months[0].gas_cost.source.file
            yield f"{account.title} is also in {file}. Include each division in only one file."
        elif earlier and period(account) != period(earlier[0]):
            yield (
                f"{account.title} covers {period(account)}, but {earlier[0].title} covers "
                f"{period(earlier[0])}. Give every division the same months."
            )


def _in_order(division: str, rows: list[Row], review: Review) -> list[Row]:
    """One row for each month and class, oldest first."""
    rows = sorted(rows, key=lambda row: (row.day("month"), _place_in_sheet(row)))
    for earlier, row in pairwise(rows):
        if earlier["month"] == row["month"] and ("class" in earlier) != ("class" in row):
            review.refuse(
                f"{division} has several rows for {month_name(row.day('month'))}, and this one "
                "does not identify a class. Enter its class, or remove it if it is the month's "
                "total.",
                (earlier if "class" in row else row).place("class"),
            )
    return without_repeats(
        rows,
        LEDGER,
        "month",
        lambda row: f"{month_name(row.day('month'))} of {named(division, row)}",
        review,
    )


def _place_in_sheet(row: Row) -> tuple[int, int]:
    place = row.place("month")
    return place.row or 0, column_number(place.column)


def _check_months(division: str, rows: list[Row], review: Review) -> None:
    if len(months_between(rows[0].day("month"), rows[-1].day("month"))) > MAX_MONTHS:
        review.refuse(
            f"{division} runs from {_period(rows)}, and a ledger may cover at most {MAX_MONTHS} "
            "months. Check the years, and leave out months of other filings.",
            rows[-1].place("month"),
        )
        return
    for earlier, row in pairwise(rows):
        if gap := months_between(add_months(earlier.day("month"), 1), row.day("month"))[:-1]:
            review.refuse(
                f"{division} is missing {listed_months(gap)}. Add every month of the period, "
                "even one with no activity.",
                row.place("month"),
            )


def _check_volumes(division: str, rows: list[Row], review: Review) -> None:
    total = sum(row.number("sales_volume") for row in rows)
    if total <= 0:
        review.refuse(
            f"The sales volumes of {division} add up to {total:,}, so no factor can be computed. "
            "Enter the volume sold in each month.",
            rows[0].place("sales_volume"),
        )
    for row in rows:
        if not row.get("system_usage"):
            continue
        usage, sales = row.number("system_usage"), row.number("sales_volume")
        if usage < 0 or usage < sales:
            cause = "negative" if usage < 0 else f"less than the sales volume of {sales:,}"
            review.refuse(
                f"The system usage of {usage:,} is {cause}. Enter the whole system's usage, or "
                "leave it blank if the system serves one state.",
                row.place("system_usage"),
            )


def _check_periods(accounts: dict[str, list[Row]], review: Review) -> None:
    for (earlier, earlier_rows), (division, rows) in pairwise(accounts.items()):
        if _period(rows) != _period(earlier_rows):
            differing = rows[-1] if rows[0]["month"] == earlier_rows[0]["month"] else rows[0]
            review.refuse(
                f"{division} runs from {_period(rows)}, but {earlier} from "
                f"{_period(earlier_rows)}. Give every division the same months.",
                differing.place("month"),
            )


def _period(rows: list[Row]) -> str:
    return f"{month_name(rows[0].day('month'))} to {month_name(rows[-1].day('month'))}"
