"""Names each run's division and sub-account, where no column of the ledger does."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from common.spreadsheets import Question, Review
from common.spreadsheets.dates import is_month_name
from common.spreadsheets.text import quoted, words
from common.wording import listed
from ratemaking.aca.definitions import Definition
from ratemaking.aca.tables.divisions import folded
from ratemaking.aca.tables.reader.labels import USUAL_ACCOUNTS
from ratemaking.aca.tables.reader.runs import Run

_PERIOD = re.compile(r"\d+(?:st|nd|rd|th)?|[qh]\d|qtr|quarter|half|fy\d*|year|to", re.IGNORECASE)
_FILLER = re.compile(r"\b(?:sub-?)?accounts?\b|\bcosts?\b|\b[cd]aca\b", re.IGNORECASE)


@dataclass
class Names:
    # Blank where the division is left to the titles and the sheet's name.
    division: str
    account: str
    # What of the sheet's name may be the division's.
    sheet: str
    titles: tuple[str, ...]


def names_of(
    runs: list[Run], definition: Definition, known: Sequence[str], review: Review
) -> dict[Run, Names]:
    """Determine the division and the sub-account of each run."""
    names = {
        run: Names(run.division, run.account, run.sheet, run.entries[0].row.titles) for run in runs
    }
    _find_accounts(names, definition)
    _join_periods(names, review)
    for run, own in names.items():
        beside = [names[o] for o in runs if o is not run and o.sheet == run.sheet]
        if not own.division and any(other.account == own.account for other in beside):
            own.division = _own_title(own, beside, known)
        own.account = _known_account(run, own.account, definition, review)
    if not definition.accounts and len({own.account for own in names.values()}) == 1:
        # One name throughout is the account's number in the books, and no sub-account.
        for own in names.values():
            own.account = ""
    return names


def _find_accounts(names: dict[Run, Names], definition: Definition) -> None:
    """A sheet or a title may be named for a sub-account, with or without its division."""
    spellings = [
        " ".join(words(n)) for a in definition.accounts for n in (a.name, a.component) if n
    ]
    pattern = "|".join(s.replace(" ", r"\W*") for s in spellings) or USUAL_ACCOUNTS
    naming = re.compile(rf"\b(?:{pattern})\b", re.IGNORECASE)
    found = {}
    for run, own in names.items():
        texts = (own.division, *own.titles[:1], own.sheet, *own.titles[1:])
        matches = (naming.findall(text) for text in texts)
        found[run] = own.account or next((each[0] for each in matches if len(each) == 1), "")
    if not definition.accounts and not (
        all(found.values()) and len({*map(folded, found.values())}) > 1
    ):
        return

    def rest(text: str) -> str:
        return (
            _FILLER.sub("", naming.sub("", text)).strip(" -–_,:()") if naming.search(text) else text
        )

    for run, own in names.items():
        if not own.account and found[run]:
            own.account = found[run] if definition.accounts else found[run].capitalize()
            own.division, own.sheet = rest(own.division), rest(own.sheet)
            own.titles = tuple(filter(None, map(rest, own.titles)))


def _join_periods(names: dict[Run, Names], review: Review) -> None:
    """Sheets with names such as `Q1` and `Q2` hold one account, if no month is on two of them."""
    groups: dict[tuple[str, ...], list[Run]] = {}
    for run, own in names.items():
        parts = re.split(r"[\s_-]+", re.sub(r"\s*\(.*\)", "", own.sheet))
        stem = " ".join(p for p in parts if not (_PERIOD.fullmatch(p) or is_month_name(p)))
        groups.setdefault((stem, own.division, own.account), []).append(run)
    for (stem, *_), runs in groups.items():
        months = [month for run in runs for month in {entry.row["month"] for entry in run.entries}]
        if len({run.sheet for run in runs}) > 1 and len(set(months)) == len(months):
            review.note(
                f"The sheets {listed(quoted(r.sheet) for r in runs)} were read as one account."
            )
            for run in runs:
                names[run].sheet = stem


def _own_title(own: Names, beside: list[Names], known: Sequence[str]) -> str:
    """The title that tells a table from the others on its sheet."""
    others = {title for other in beside if other.account == own.account for title in other.titles}
    titles = [title for title in own.titles if title not in others]
    for title in titles:
        if named := [name for name in known if folded(name) in folded(title)]:
            return max(named, key=len)
    undated = [title for title in titles if not re.search(r"\d{4}|\bend(?:ed|ing)\b", title)]
    title = next((t for t in undated if words(t)[-1:] in (["division"], ["system"])), "")
    return re.sub(r"\s+system$", "", title or next(iter(undated), ""), flags=re.IGNORECASE)


def _known_account(run: Run, written: str, definition: Definition, review: Review) -> str:
    """The definition's name for a sub-account."""
    if not definition.accounts:
        return written
    own = set(words(written))
    matching = [
        each.name
        for each in definition.accounts
        if definition.account(written) is each
        or any(name and set(words(name)) <= own for name in (each.name, each.component))
    ]
    if exact := definition.account(written):
        return exact.name
    if len(matching) == 1:
        return matching[0]
    names = [each.name for each in definition.accounts]
    place = run.entries[0].row.places.get("account", run.place)
    if not written:
        review.refuse(
            f"This account has the sub-accounts {listed(names)}. Give each its own rows, and "
            "identify it in an “Account” column or in its sheet's name.",
            place,
        )
        return written
    question = Question(
        f"ledger:account:{folded(written)}",
        f"{quoted(written)} is not a known sub-account. Which is it?",
        [(name, name) for name in names],
    )
    return (
        review.ask(question, f"Use a known name: {listed(map(quoted, names))}.", place) or written
    )
