"""Turns a sheet's lines into entries: typed figures under their headings, with no roles yet."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from decimal import Decimal
from itertools import pairwise

from common.spreadsheets import Column, Kind, Place, Review, Row, TableSpec
from common.spreadsheets.completion import complete, repeat_group_names
from common.spreadsheets.grid import Cell, Line, Percentage, Sheet
from common.spreadsheets.headings import LEAVE_OUT, Headings, heading_key
from common.spreadsheets.monthly import (
    MonthlyBlock,
    as_month,
    find_monthly_blocks,
    is_figure,
    month_of,
    months_in,
)
from common.spreadsheets.records import NAMED_TOTAL, RULE, Record, Titles
from common.spreadsheets.text import quoted, shortened, words
from common.spreadsheets.values import Values
from ratemaking.aca.tables.reader.answers import (
    AS_WRITTEN,
    REVERSED,
    role_key,
    row_key,
    sign_key,
    unit_key,
)
from ratemaking.aca.tables.reader.labels import LABELS, label_of_repeats
from ratemaking.aca.tables.reader.runs import Entry, Heading

# The key of a figure that stands above the headings, under no column.
ABOVE = "above"
MAX_LINES = 5000
MAX_COLUMNS = 200


@dataclass
class SheetEntries:
    sheet: Sheet
    # All that is said of this sheet, which counts only if the sheet is used.
    review: Review
    blocks: list[MonthlyBlock] = field(default_factory=list)
    headings: dict[str, Heading] = field(default_factory=dict)
    # The role of each column of months or names, by its key.
    labels: dict[str, str] = field(default_factory=dict)
    # In the sheet's order. Those that the filer left out are among them, with that outcome.
    entries: list[Entry] = field(default_factory=list)
    spec: TableSpec = field(default_factory=lambda: TableSpec("ledger", ()))

    def refuse_unreadable(self, cells: Iterable[tuple[Entry, str]]) -> None:
        """Report cells that hold no figure, now that their columns are known to be needed."""
        values = Values([entry.record for entry in self.entries], self.spec, self.review)
        for entry, key in cells:
            values.cell(entry.record, key)


def entries_of(sheet: Sheet, spec: TableSpec, review: Review, known: list[str]) -> SheetEntries:
    """Read one sheet. `known` are the utility's divisions, which may tell what a column holds."""
    found = SheetEntries(sheet, Review(review.file, review.answers))
    found.blocks = find_monthly_blocks(sheet, Headings(spec, review))
    sizes = [(len(block.lines), len(block.headings)) for block in found.blocks]
    if sum(lines for lines, _ in sizes) > MAX_LINES or any(n > MAX_COLUMNS for _, n in sizes):
        found.review.refuse(
            f"A sheet of a ledger may have at most {MAX_LINES:,} lines of {MAX_COLUMNS} figures "
            "each. Enter each month's totals without the detail.",
            Place(sheet.name),
        )
        found.blocks = []
    if found.blocks:
        _Reader(found, spec, known).read()
    return found


class _Reader:
    def __init__(self, found: SheetEntries, spec: TableSpec, known: list[str]) -> None:
        self.found, self.spec, self.known, self.review = found, spec, known, found.review
        self.names = Headings(spec, Review(""))
        self.titles = Titles(self.names)
        self.section = 0
        self.sections: dict[int, int] = {}

    def read(self) -> None:
        found = self.found
        keyed = [(block, self._keys(block)) for block in found.blocks]
        self._choose_labels(keyed)
        figures = (
            Column(
                key, h.text, Kind.PERCENT if h.is_percent else Kind.NUMBER, False, credit_sign=-1
            )
            for key, h in found.headings.items()
        )
        above = Column(ABOVE, "", Kind.NUMBER, False, credit_sign=-1)
        labels = (self.spec[role] for role in ("month", *LABELS))
        found.spec = replace(self.spec, columns=(*labels, above, *figures))
        records = [record for block, keys in keyed for record in self._records(block, keys)]
        values = Values(records, found.spec, self.review)
        found.entries = [self._entry(record, values) for record in records]

    def _keys(self, block: MonthlyBlock) -> dict[int, str]:
        """Each position's key, which is the same in the next block and in next year's file."""
        filled = {at for line in block.lines.values() for at in line}
        keys, seen = {}, Counter[str]()
        for at in sorted(filled | block.headings.keys()):
            text = block.headings.get(at, "")
            place = block.place(None, at, shortened(text))
            stem = heading_key(text) or " ".join(words(str(replace(place, sheet=""))))
            seen[stem] += 1
            keys[at] = key = f"={stem}" if seen[stem] == 1 else f"={stem} {seen[stem]}"
            if key not in self.found.headings:
                self.found.headings[key] = self._heading(key, text, place, block, at)
        return keys

    def _heading(self, key: str, text: str, place: Place, block: MonthlyBlock, at: int) -> Heading:
        answers, column = self.review.answers, self.names.column_of(text)
        given = answers.get(role_key(key), "")
        cells = [line[at] for line in block.lines.values() if is_figure(line.get(at))]
        percents = sum(isinstance(cell, Percentage) or "%" in str(cell) for cell in cells)
        return Heading(
            key,
            text,
            block.context.get(at, ""),
            column.key if column else "",
            given if given in (LEAVE_OUT, *(each.key for each in self.spec.columns)) else "",
            {AS_WRITTEN: 1, REVERSED: -1}.get(answers.get(sign_key(key), ""), 0),
            answers.get(unit_key(key), ""),
            place,
            is_percent=percents > len(cells) / 2,
        )

    def _choose_labels(self, keyed: list[tuple[MonthlyBlock, dict[int, str]]]) -> None:
        found = self.found
        found.labels = {keys[block.month_position]: "month" for block, keys in keyed}
        months = [
            {keys[at]: cell for at, cell in line.items()}
            for block, keys in keyed
            for line in block.lines.values()
            if month_of(block, line)
        ]
        filled = [h for key, h in found.headings.items() if any(key in line for line in months)]
        for role in LABELS:
            given = [h for h in filled if h.given_role == role]
            named = given or [h for h in filled if h.named == role and not h.given_role]
            if named := sorted(named, key=lambda h: not self.names.is_proper(h.text)):
                found.labels[named[0].key] = role
        free = [h for h in filled if h.key not in found.labels and not h.given_role]
        while guess := label_of_repeats(months, found.labels, free, self.known):
            heading, role = guess
            found.labels[heading.key] = role
            free.remove(heading)
            message = f"Each month has several rows, and this column was read as their {role}."
            self.review.note(message, heading.place)

    def _records(self, block: MonthlyBlock, keys: dict[int, str]) -> Iterator[Record]:
        self.titles.close()
        self.section += 1
        for number, row in block.preamble.items():
            yield from self._above(block, number, row)
        roles = {at: self.found.labels.get(key, key) for at, key in keys.items()}
        records = list(self._lines(block, roles))
        months = [
            record for record in records if "month" in record.cells and not self._is_out(record)
        ]
        self._name_from_loose_lines(records)
        # Whether a row is too long depends on whether its last column may be blank.
        named = {at: self.found.headings[key].named for at, key in keys.items()}
        mapped = {at: self.spec[name] for at, name in named.items() if name}
        mapped = {at: each for at, each in mapped.items() if not each.kind.is_date}
        mapped[block.month_position] = self.spec["month"]
        complete(block, mapped, months, self.found.spec, self.review)
        repeat_group_names(months, self.spec["account"], self.review)
        self._ask_which_months(block, keys)
        yield from records

    def _above(self, block: MonthlyBlock, number: int, row: Line) -> Iterator[Record]:
        place = Place(block.sheet.name, number)
        figures = {at: cell for at, cell in row.items() if is_figure(cell)}
        if len(row) > 2 and len(figures) > 1:
            self.review.note("Skipped because it is above the headings.", place)
        elif len(figures) == 1 < len(row):
            [(at, cell)] = figures.items()
            upright = replace(block, across=False, lines={number: row})
            record = Record(upright, number, {ABOVE: cell}, {ABOVE: upright.place(number, at)})
            self.sections[id(record)] = self.section
            yield record
        self.titles.add(row, place)

    def _lines(self, block: MonthlyBlock, roles: dict[int, str]) -> Iterator[Record]:
        for number, line in block.lines.items():
            cells: dict[str, Cell] = {roles[at]: cell for at, cell in line.items()}
            place, month = block.place(number), month_of(block, line)
            if all(RULE.fullmatch(str(cell)) for cell in line.values()):
                continue
            has_figures = any(is_figure(cell) for key, cell in cells.items() if key[0] == "=")
            if not (month or has_figures) or self.titles.names_group(line):
                text = quoted(" ".join(map(str, line.values())))
                self.review.note(f"{text} was treated as a title or a remark.", place)
                self.titles.add(line, place)
                self.section += 1
            elif NAMED_TOTAL.fullmatch(str(cells.get("class"))):
                self.review.note("Skipped as a total.", place)
            else:
                cells.pop("month", None)
                places = {
                    role: block.place(number, at, self._name(role)) for at, role in roles.items()
                }
                if self.titles.group and "division" not in places:
                    cells["division"], places["division"] = self.titles.group
                self.titles.close()
                dated: dict[str, Cell] = {"month": month} if month else {}
                record = Record(block, number, cells | dated, places, self.titles.nearest)
                self.sections[id(record)] = self.section
                yield record

    def _name(self, key: str) -> str:
        return shortened(self.found.spec[key].heading)

    def _is_out(self, record: Record) -> bool:
        return self.review.answers.get(row_key(record.block.lines[record.line])) == LEAVE_OUT

    @staticmethod
    def _name_from_loose_lines(records: list[Record]) -> None:
        """A name that is written once may stand on the balance forward, and not on a month."""
        for earlier, record in pairwise(records):
            if "month" in record.cells and "month" not in earlier.cells:
                for role in ("division", "account"):
                    if role in earlier.cells and "total" not in words(str(earlier.cells[role])):
                        record.cells.setdefault(role, earlier.cells[role])

    def _ask_which_months(self, block: MonthlyBlock, keys: dict[int, str]) -> None:
        for rival in block.rivals:
            other = replace(block, month_position=rival)
            if any(
                month_of(block, line)
                and set(months_in(month_of(block, line))).isdisjoint(
                    months_in(month_of(other, line))
                )
                for line in block.lines.values()
            ):
                one, two = (self.found.headings[keys[at]] for at in (block.month_position, rival))
                for each in (one, two):
                    self.review.offer(self.names.question(each.text, [self.spec["month"]]))
                self.review.refuse(
                    f"{quoted(one.text)} and {quoted(two.text)} could both be the Month. "
                    "Remove or rename the one that is not.",
                    two.place,
                )

    def _entry(self, record: Record, values: Values) -> Entry:
        line, is_out = record.block.lines[record.line], self._is_out(record)
        roles = [] if is_out else [key for key in ("month", *LABELS) if key in record.cells]
        typed = {key: value for key in roles if (value := values.cell(record, key)) is not None}
        row = Row(record.block.sheet.name, typed, record.places, record.titles)
        figures: dict[str, Decimal] = {}
        unreadable: set[str] = set()
        for key in record.cells.keys() - {"month", *LABELS}:
            figure, is_sound = values.figure_or_fault(record, key)
            figures |= {} if figure is None else {key: figure}
            unreadable |= set() if is_sound else {key}
        said = (
            c for c in line.values() if not (is_figure(c) or ("month" in typed and as_month(c)))
        )
        label, outcome = " ".join(map(str, said)), "Left out by the filer" * is_out
        if is_out:
            self.review.note("Left out at the filer's request.", record.block.place(record.line))
        section = self.sections[id(record)]
        return Entry(record, row, figures, unreadable, label, row_key(line), section, outcome)
