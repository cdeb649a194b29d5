"""Decides which column of the spec each of a block's headings is, and asks about the rest."""

from common.spreadsheets.dates import looks_dated
from common.spreadsheets.figures import parse_figure
from common.spreadsheets.grid import Cell, Line, transposed
from common.spreadsheets.headings import LEAVE_OUT, Headings
from common.spreadsheets.layout import Block
from common.spreadsheets.problems import Place, Question
from common.spreadsheets.review import Review
from common.spreadsheets.spec import Column
from common.spreadsheets.text import quoted, shortened, words
from common.wording import listed

_SAMPLE = 20


def map_columns(block: Block, headings: Headings, review: Review) -> dict[int, Column]:
    """Match each position in a block to a column of the spec, and report those that match none."""
    spec = headings.spec
    mapped = _recognized(block, headings, review)
    review.headings |= {(block.sheet.name, c.key): block.headings[n] for n, c in mapped.items()}
    absent = [column for column in spec.columns if column not in mapped.values()]
    missing = [column for column in absent if column.required]
    noun = "row" if block.across else "column"

    # Figures and dates are not headings: to take them as such would lose the first record.
    names = [h for h in block.headings.values() if not (_is_figure(h) or looks_dated(h))]
    if len(mapped) <= 1 and len(names) < len(spec.required) and (len(missing) > 1 or not mapped):
        review.refuse(
            f"No {spec.name} was found. It needs a row of headings with "
            f"{listed(quoted(column.heading) for column in spec.required)}.",
            block.place(None),
        )
        return mapped
    for column in missing:
        review.refuse(
            f"The {spec.name} has no {quoted(column.heading)} {noun} among "
            f"{listed(map(quoted, list(block.headings.values())[:_SAMPLE]))}. "
            f"Add it, or give that heading to the {noun} that contains it.",
            block.place(block.heading_line),
        )

    for position, cells in transposed(block.lines).items():
        if position in mapped:
            continue
        heading = block.headings.get(position, "")
        place = block.place(None, position, shortened(heading))
        if spec.asks_about_others and not missing:
            _ask_about(
                heading, [c for c in absent if _could_hold(cells, c)], place, headings, review
            )
            continue
        if not heading:
            review.note("Left out because it has no heading.", place)
            continue
        if words(heading) == ["year"] and spec.dated_by:
            continue  # It completes the months.
        review.note(f"{quoted(heading)} is not part of the {spec.name} and was left out.", place)
        candidates = [column for column in absent if _could_hold(cells, column)]
        question = headings.question(heading, candidates)
        if any(column.required for column in candidates):
            # An earlier "leave it out" is put again, since it may be why a column is missing.
            review.offer(question)
            either = " or ".join(quoted(c.heading) for c in candidates if c.required)
            review.refuse(f"{question.text} If it is {either}, rename it to that heading.", place)
        elif candidates and headings.answer(heading) != LEAVE_OUT:
            review.offer(question)
    return mapped


def _ask_about(
    heading: str, candidates: list[Column], place: Place, headings: Headings, review: Review
) -> None:
    """Refuse a column that is not understood, unless the sender has said to leave it out."""
    name = headings.spec.name
    if heading:
        question = headings.question(heading, candidates)
    else:
        text = f"Column {place.column} of the {name} has no heading. Should it be left out?"
        question = Question(f"{name}:column:{place.column}", text, [(LEAVE_OUT, "Leave it out")])
    if LEAVE_OUT in (headings.answer(heading), review.answer_to(question)):
        review.note("Left out at your request.", place)
        return
    review.offer(question)
    fix = (
        "The column was not recognized. Give it a standard heading, delete it, or choose to "
        "leave it out."
    )
    review.refuse(f"{question.text} {fix}", place)


def _recognized(block: Block, headings: Headings, review: Review) -> dict[int, Column]:
    filled = {position for line in block.lines.values() for position in line}
    claims: dict[Column, list[int]] = {}
    for position, heading in block.headings.items():
        if column := headings.column_of(heading):
            claims.setdefault(column, []).append(position)

    def rank(position: int) -> tuple[bool, bool, bool]:
        heading = block.headings[position]
        return position in filled, bool(headings.answer(heading)), headings.is_proper(heading)

    mapped = {}
    for column, positions in claims.items():
        best = max(map(rank, positions))
        first, *rivals = (position for position in positions if rank(position) == best)
        mapped[first] = column
        for rival in filled.intersection(rivals):
            one, other = block.headings[first], block.headings[rival]
            review.refuse(
                f"{quoted(one)} in {block.place(None, first)} and {quoted(other)} could both be "
                f"the {column.heading}. Remove or rename the one that is not.",
                block.place(block.heading_line, rival, shortened(other)),
            )
            questions = [headings.question(name, [column]) for name in (one, other)]
            if questions[0].key != questions[1].key:
                for question in questions:
                    review.offer(question)
    return mapped


def _could_hold(cells: Line, column: Column) -> bool:
    sample = list(cells.values())[:_SAMPLE]
    if column.kind.is_date or column.holds_dates:
        return any(map(looks_dated, sample))
    if column.kind.is_figure:
        return any(map(_is_figure, sample))
    return column.required or not all(map(_is_figure, sample))


def _is_figure(cell: Cell) -> bool:
    return bool(parse_figure(str(cell)).readings)
