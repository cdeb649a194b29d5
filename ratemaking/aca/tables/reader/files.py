"""Reads one file of a ledger, from its sheets to its rows, one stage after another."""

from dataclasses import dataclass, field, replace

from common.spreadsheets import Place, Review, Table
from common.spreadsheets.files import open_sheets
from common.spreadsheets.grid import Sheet, column_letter
from common.spreadsheets.headings import LEAVE_OUT, Headings
from common.spreadsheets.layout import find_blocks
from common.spreadsheets.problems import Unreadable
from common.spreadsheets.text import quoted
from common.wording import listed
from ratemaking.aca.definitions import Definition
from ratemaking.aca.tables.reader.accounts import choose_accounts
from ratemaking.aca.tables.reader.answers import Asker, digest, sheet_key
from ratemaking.aca.tables.reader.entries import SheetEntries, entries_of
from ratemaking.aca.tables.reader.footing import Budget
from ratemaking.aca.tables.reader.grouping import runs_of
from ratemaking.aca.tables.reader.loose import settle_loose_lines
from ratemaking.aca.tables.reader.measures import account_unit, convert
from ratemaking.aca.tables.reader.naming import names_of
from ratemaking.aca.tables.reader.notes import note_other_columns, note_reading
from ratemaking.aca.tables.reader.rows import Rows
from ratemaking.aca.tables.reader.shown import ShownSheet, shown
from ratemaking.aca.tables.reader.solving import Solved, solve
from ratemaking.aca.tables.rows import LedgerRow
from ratemaking.aca.tables.specs import ledger_spec

MAX_ACCOUNTS = 100
_LEFT_OUT = "the filer chose to leave it out"
_NO_LEDGER = "no ledger was found on it"


@dataclass
class LedgerFile:
    """One file of a ledger. After `read`, even if it fails, `sheets` shows how it was read."""

    data: bytes
    review: Review
    definition: Definition
    known: list[str]
    unit: str = ""
    leads: list[str] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.spec = ledger_spec(self.definition)
        self._asker = Asker(self.review, self.spec, digest(self.data))
        self._found: list[SheetEntries] = []
        self._used: list[Solved] = []
        self._passed_over: dict[str, str] = {}

    def read(self) -> Table:
        """Read the ledger's rows, under the keys of its spec, or raise `TableError`."""
        review = self.review
        try:
            sheets = open_sheets(self.data, Headings(self.spec, review), review)
        except Unreadable as problem:
            review.refuse(str(problem), problem.place)
            raise review.refusal() from problem
        self._choose(self._solve(sheets))
        self._stop_if_refused()

        readings = [each.reading for each in self._used]
        self.unit = account_unit(readings, self.definition, self._asker)
        for each in self._used:
            convert(each.reading, each.power, self.unit, self.definition, each.asker)
        for found in self._found:
            self._settle(found)
        self._stop_if_refused()

        rows = self._rows()
        self._stop_if_refused()
        self._absorb()
        used = {each.run.sheet for each in self._used}
        unused = (sheet.name for sheet in sheets if sheet.name not in used)
        unasked = (name for name in unused if review.answers.get(sheet_key(name)) != LEAVE_OUT)
        return Table(review.file, tuple(rows), unused_sheets=tuple(unasked))

    @property
    def sheets(self) -> list[ShownSheet]:
        return [
            shown(
                found,
                [each.reading for each in self._used if each.found is found],
                self._passed_over.get(found.sheet.name, ""),
                self._asker.file_digest,
            )
            for found in self._found
        ]

    def _solve(self, sheets: list[Sheet]) -> list[Solved]:
        runs = []
        for sheet in sheets:
            if self.review.answers.get(sheet_key(sheet.name)) == LEAVE_OUT:
                self._found.append(SheetEntries(sheet, Review(self.review.file)))
                self._passed_over[sheet.name] = _LEFT_OUT
            else:
                self._found.append(found := entries_of(sheet, self.spec, self.review, self.known))
                runs += [
                    (run, found) for run in runs_of(found, self.definition, self.known, self._asker)
                ]
        if len(runs) > MAX_ACCOUNTS:
            self.review.refuse(
                f"The file has more than {MAX_ACCOUNTS} accounts. Split it into several files."
            )
            raise self.review.refusal()
        budget = Budget()
        return [solve(run, found, self.definition, self._asker, budget) for run, found in runs]

    def _choose(self, solved: list[Solved]) -> None:
        reasons = choose_accounts(solved, self.known, self.review, self.leads)
        self._used = [each for each, why in reasons.items() if not why]
        for found in sorted(
            self._found, key=lambda each: (bool(each.entries), not each.sheet.hidden)
        ):
            name = found.sheet.name
            own = {each: why for each, why in reasons.items() if each.found is found}
            if own and not all(own.values()):
                for each, why in own.items():
                    for entry in each.run.entries if why else ():
                        entry.outcome = "Skipped"
                        found.review.note(f"Skipped because {why}.", entry.place)
            elif not own and name not in self._passed_over and self._has_headings(found):
                self._refuse_without_months(found)
            else:
                why = self._passed_over.setdefault(name, next(iter(own.values()), _NO_LEDGER))
                self.review.note(f"Skipped because {why}.", Place(name))
        if not self._used and not self.review.problems:
            required = listed(quoted(column.heading) for column in self.spec.required)
            for found in self._found:
                self.review.absorb(found.review)
            self.review.refuse(f"No ledger was found. It needs a row of headings with {required}.")

    def _has_headings(self, found: SheetEntries) -> bool:
        """A sheet whose months cannot be read must be refused, or its rows would vanish."""
        headings = Headings(self.spec, Review(""))
        blocks = find_blocks(found.sheet, headings)
        is_idle = self._used and (found.sheet.hidden or not any(len(b.lines) > 1 for b in blocks))
        named = {headings.column_of(text) for block in blocks for text in block.headings.values()}
        is_dated = self.spec["month"] in named or not self._used
        return (
            not is_idle
            and is_dated
            and len(named & {*self.spec.required}) > len(self.spec.required) / 2
        )

    def _refuse_without_months(self, found: SheetEntries) -> None:
        self.review.absorb(found.review)
        [block, *_] = find_blocks(found.sheet, Headings(self.spec, Review("")))
        if not found.review.problems:
            message = "The ledger has headings but no rows. Fill it in."
            if block.lines:
                message = (
                    "No months were found under the headings. Write each month in a form such as "
                    "2017-01."
                )
            self.review.refuse(message, block.place(block.heading_line))

    def _settle(self, found: SheetEntries) -> None:
        own = [each.reading for each in self._used if each.found is found]
        if not own:
            return
        asker = replace(self._asker, review=found.review)
        readings = {entry: reading for reading in own for entry in reading.run.entries}
        self.leads += settle_loose_lines(found, readings, self.definition, asker)
        for reading in own:
            note_reading(reading, self.spec, found.review, self.unit)
            self.leads += dict.fromkeys(reading.leads)
        note_other_columns(found, own)

    def _rows(self) -> list[LedgerRow]:
        names = names_of(
            [each.run for each in self._used], self.definition, self.known, self.review
        )
        rows = []
        for each in self._used:
            own = names[each.run]
            labels = {"division": own.division, "account": own.account}
            for row in Rows(each.reading, self.unit, self.definition, each.asker):
                values = {k: v for k, v in (row.values | labels).items() if v != ""}
                rows.append(replace(row, sheet=own.sheet, values=values, titles=own.titles))
        for found in self._found:
            name = found.sheet.name
            for lead in () if self._passed_over.get(name) == _LEFT_OUT else found.sheet.leads:
                self.leads.append(
                    f"{Place(name, lead.row, column_letter(lead.column))}: {lead.text}"
                )
        return rows

    def _absorb(self) -> None:
        for found in self._found:
            if own := [each for each in self._used if each.found is found]:
                for review in (found.review, *(each.asker.review for each in own)):
                    self.review.absorb(review)

    def _stop_if_refused(self) -> None:
        for found in self._found:
            own = (each for each in self._used if each.found is found)
            found.refuse_unreadable(cell for each in own for cell in each.unreadable)
        reviews = [r for each in self._used for r in (each.found.review, each.asker.review)]
        if self.review.problems or any(review.problems for review in reviews):
            self._absorb()
            raise self.review.refusal()
