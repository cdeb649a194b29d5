"""Decides which division each row of a table belongs to."""

import re
from collections.abc import Sequence
from difflib import get_close_matches
from hashlib import sha256
from pathlib import PurePath

from common.spreadsheets import Place, Question, Review, Row, Table, TableSpec
from common.spreadsheets.headings import LEAVE_OUT
from common.spreadsheets.text import quoted, words
from common.wording import listed

ALL_CUSTOMERS = "All customers"

# A lone sheet with one of these words in its name is named for its contents, not its division.
_SHEET_WORDS = re.compile(
    r"\d|sheet|table|data|export|report|ledger|account|filing|schedule|exhibit|workpaper|tariff"
    r"|balance|invoice|\b(?:aca|pga|rates?|opening)\b",
    re.IGNORECASE,
)


def by_division(
    table: Table,
    spec: TableSpec,
    known: Sequence[str],
    review: Review,
    skip_unknown: bool = False,
    *,
    otherwise: str = "",
    may_leave_out: bool = False,
) -> dict[str, list[Row]]:
    """Group rows under each division's known spelling, in order of first appearance.

    `otherwise` is the division of rows for which the table names none. With `may_leave_out`, an
    unknown division may be answered to be none of these, and its rows come under `LEAVE_OUT`.
    """
    spellings = {folded(name): name for name in known}
    several_sheets = len({row.sheet for row in table.rows}) > 1
    written: dict[str, list[Row]] = {}
    for row in table.rows:
        name = row.text("division") or _implied(row, spellings, several_sheets, table.file)
        written.setdefault(name or otherwise, []).append(row)

    if list(known) == [ALL_CUSTOMERS] and len({folded(name) for name in written}) == 1:
        return {ALL_CUSTOMERS: list(table.rows)}

    groups: dict[str, list[Row]] = {}
    skipped: dict[str, Place] = {}
    for name, rows in written.items():
        place = rows[0].place("division")
        division: str | None
        if not known:
            division = spellings.setdefault(folded(name), name or ALL_CUSTOMERS)
        elif not name:
            division = known[0] if len(known) == 1 else _ask_unnamed(spec, rows, known, review)
        elif folded(name) in spellings:
            division = name if name in known else spellings[folded(name)]
        elif skip_unknown and not _resembles(name, known):
            skipped[name] = place
            continue
        else:
            division = _ask_unknown(name, place, known, review, may_leave_out)
        if division:
            groups.setdefault(division, []).extend(rows)

    # A name that looks like no other may still be an abbreviation of a division left without rows.
    if any(name not in groups for name in known):
        for name, place in skipped.items():
            if division := _ask_unknown(name, place, known, review):
                groups.setdefault(division, []).extend(written[name])
    for sheet in table.unused_sheets:
        if (division := spellings.get(folded(sheet))) and division not in groups:
            review.refuse(
                f"The sheet is named for {division}, but no {spec.name} was read from it. "
                "Check its headings and that it is not hidden, or delete it.",
                Place(sheet),
            )
    return groups


def division_in_name(filename: str, known: Sequence[str]) -> str:
    """Find the division in a name such as `Jellico ledger 2017.csv`, or return ""."""
    stem = PurePath(filename).stem
    if known:
        named = [name for name in known if folded(name) in folded(stem)]
        longest = max(named, key=len, default="")
        return longest if all(folded(name) in folded(longest) for name in named) else ""
    parts = [part for part in re.split(r"[\s_.-]+", stem) if not _SHEET_WORDS.search(part)]
    name = " ".join(parts).strip()
    return name.title() if name.islower() else name


def folded(name: str) -> str:
    """Normalize a division's name, so that `Jellico Division` and `JELLICO` are the same."""
    parts = [word for word in words(name) if word != "and"]
    return (
        "".join([word for word in parts if word not in ("division", "div", "system")] or parts)
        or name
    )


def _implied(row: Row, spellings: dict[str, str], several_sheets: bool, file: str) -> str:
    """The division that a title or the sheet's name gives a row, or "" if neither does."""
    for name in (*row.titles, row.sheet):
        if folded(name) in spellings or (not spellings and words(name)[-1:] == ["division"]):
            return name
    if several_sheets:
        return row.sheet
    generic = _SHEET_WORDS.search(row.sheet) or PurePath(file).stem.startswith(row.sheet)
    return "" if spellings or generic else row.sheet


def _resembles(name: str, known: Sequence[str]) -> bool:
    own, others = folded(name), [folded(other) for other in known]
    overlaps = any(own in other or other in own for other in others)
    return overlaps or bool(get_close_matches(own, others, cutoff=0.76))


def _ask_unknown(
    name: str, place: Place, known: Sequence[str], review: Review, may_leave_out: bool = False
) -> str | None:
    question = Question(
        f"division:{folded(name)}",
        f"{quoted(name)} is not a known division. Which is it?",
        [(division, division) for division in known]
        + ([(LEAVE_OUT, "None of these: leave its rows out")] if may_leave_out else []),
    )
    return review.ask(question, f"Use a known name: {listed(map(quoted, known))}.", place)


def _ask_unnamed(
    spec: TableSpec, rows: list[Row], known: Sequence[str], review: Review
) -> str | None:
    # The next file may be another division's, so the answer holds for these figures alone.
    digest = sha256(repr([row.values for row in rows]).encode()).hexdigest()[:16]
    question = Question(
        f"{spec.name}:division of:{digest}",
        f"The {spec.name} does not identify a division. Which division is it for?",
        [(division, division) for division in known],
    )
    return review.ask(question, f"Add a “Division” column for {listed(map(quoted, known))}.")
