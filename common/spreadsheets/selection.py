"""Chooses which of a workbook's sheets hold the table."""

from collections.abc import Callable

from common.spreadsheets.dates import looks_dated
from common.spreadsheets.figures import parse_figure
from common.spreadsheets.grid import Cell, Sheet, transposed
from common.spreadsheets.headings import LEAVE_OUT, Headings
from common.spreadsheets.layout import Block, find_blocks
from common.spreadsheets.problems import Place, Question
from common.spreadsheets.review import Review
from common.spreadsheets.text import quoted, words
from common.wording import listed

SUMMARY_WORDS = frozenset({"summary", "total", "totals", "combined", "consolidated", "recap"})


def choose_blocks(sheets: list[Sheet], headings: Headings, review: Review) -> list[Block]:
    """Return the blocks that hold the table, and note each sheet that is skipped."""
    spec = headings.spec
    found = {sheet.name: find_blocks(sheet, headings) for sheet in sheets}
    fit = {
        name: max((_fit(block, headings), bool(block.lines)) for block in blocks)
        for name, blocks in found.items()
    }

    def keep(wanted: list[Sheet], reason: str) -> list[Sheet]:
        """Narrow the choice, but never to nothing."""
        names = {sheet.name for sheet in wanted or sheets}
        for sheet in sheets:
            if sheet.name not in names:
                review.note(f"Skipped because {reason}.", Place(sheet.name))
        return wanted or sheets

    holding = [s for s in sheets if any(_holds_table(block, headings) for block in found[s.name])]
    if holding and spec.group:
        holding += [
            sheet
            for sheet in sheets
            if sheet not in holding and _is_wanted(sheet, holding, headings, review)
        ]
    closest = max(sheets, key=lambda sheet: (fit[sheet.name], len(sheet.rows)))
    sheets = keep(holding or [closest], f"no {spec.name} was found on it")
    sheets = keep([sheet for sheet in sheets if not sheet.hidden], "it is hidden")
    sheets = keep(
        [sheet for sheet in sheets if SUMMARY_WORDS.isdisjoint(words(sheet.name))],
        "its name indicates that it summarizes the other sheets",
    )
    if len(sheets) > 1 and spec.group is None:
        names = [sheet.name for sheet in sheets]
        question = Question(
            f"{spec.name}:sheet",
            f"Which sheet is the {spec.name}? There is one on {listed(map(quoted, names))}.",
            [(name, name) for name in names],
        )
        chosen = review.ask(question, "Delete the others.")
        review.stop_if_refused()
        sheets = keep([sheet for sheet in sheets if sheet.name == chosen], "another was chosen")
    return [block for sheet in sheets for block in found[sheet.name]]


def _is_wanted(sheet: Sheet, holding: list[Sheet], headings: Headings, review: Review) -> bool:
    """A sheet as full of figures as the table may be one more part of it, under other headings."""
    spec = headings.spec
    if sheet.hidden or not SUMMARY_WORDS.isdisjoint(words(sheet.name)):
        return False
    needed = sum(column.kind.is_figure for column in spec.required)
    figures = _count(sheet, _is_figure)
    if needed < 2 or figures < needed or figures < min(_count(s, _is_figure) for s in holding) / 3:
        return False
    if spec.dated_by and not _count(sheet, looks_dated):
        return False
    lines = (*sheet.rows.values(), *transposed(sheet.rows).values())
    dated = (line for line in lines if not spec.dated_by or any(map(looks_dated, line.values())))
    if not any(sum(map(_is_figure, line.values())) >= needed for line in dated):
        return False
    question = Question(
        f"{spec.name}:sheet:{' '.join(words(sheet.name))}",
        f"The sheet {quoted(sheet.name)} contains figures under headings that were not recognized. "
        f"Is it part of the {spec.name}?",
        [("read", "Yes: ask what its headings mean"), (LEAVE_OUT, "No: leave it out")],
    )
    fix = f"If so, give it the {spec.name}'s headings. If not, hide or delete it."
    return review.ask(question, fix, Place(sheet.name)) == "read"


def _count(sheet: Sheet, test: Callable[[Cell], bool]) -> int:
    return sum(test(cell) for row in sheet.rows.values() for cell in row.values())


def _is_figure(cell: Cell) -> bool:
    return bool(parse_figure(str(cell)).readings)


def _fit(block: Block, headings: Headings) -> int:
    """How many of the required columns a block has."""
    return len({headings.column_of(h) for h in block.headings.values()} & {*headings.spec.required})


def _holds_table(block: Block, headings: Headings) -> bool:
    """A sheet with a misspelled heading must count, or its rows would vanish unremarked."""
    spec = headings.spec
    required, fit = len(spec.required), _fit(block, headings)
    if fit == required:
        return bool(block.lines)
    if spec.dated_by is None:
        return headings.count(block.headings.values()) == len(block.headings) - 1 > 0
    dated = any(looks_dated(cell) for line in block.lines.values() for cell in line.values())
    return dated and fit > required / 2
