"""Decides which of a file's runs are accounts, and which only repeat or support the others."""

from datetime import date
from itertools import combinations

import numpy as np

from common.spreadsheets import Place, Question, Review
from common.spreadsheets.headings import LEAVE_OUT
from common.spreadsheets.selection import SUMMARY_WORDS
from common.spreadsheets.text import quoted, words
from common.wording import listed, listed_months
from ratemaking.aca.definitions import COST, RECOVERED
from ratemaking.aca.tables.divisions import folded
from ratemaking.aca.tables.reader.answers import PERIOD, READ, digest, sheet_key
from ratemaking.aca.tables.reader.solving import Solved
from ratemaking.aca.tables.reader.sums import Floats, is_most

_MOST_COMBINED = 10
_FEWEST_COLUMNS = 4
_A_YEAR = 12


def choose_accounts(
    solved: list[Solved], known: list[str], review: Review, leads: list[str]
) -> dict[Solved, str]:
    """Return the reason for skipping each run, or "" for a run that is an account of the filing."""
    reasons = dict.fromkeys(solved, "")

    def is_wanted(each: Solved) -> bool:
        is_known = folded(each.run.division or each.run.sheet) in map(folded, known)
        return is_known or review.answers.get(sheet_key(each.run.sheet)) == READ

    def narrow(reason: str, *dropped: Solved) -> None:
        """Pass these over, unless they are all that there is."""
        if any(
            not why and each.is_account and each not in dropped for each, why in reasons.items()
        ):
            reasons.update({each: reasons[each] or reason for each in dropped})

    read = [each for each in solved if review.answers.get(sheet_key(each.run.sheet)) == READ]
    narrow("it is hidden", *(s for s in solved if s.found.sheet.hidden and s not in read))
    for each in sorted(solved, key=lambda each: -_size(each)):
        others = [o for o, why in reasons.items() if not why and o is not each and o.is_account]
        if not (reasons[each] or is_wanted(each)) and (parts := _rolled_up(each, others)):
            narrow(f"its figures are the sums of those of {listed(map(_name, parts))}", each)
            leads += _where_it_differs(each, parts)
    summaries = [s for s in solved if _is_named_a_summary(s) and not (reasons[s] or is_wanted(s))]
    narrow("its name indicates that it summarizes the other sheets", *summaries)
    kept = tuple(each for each, why in reasons.items() if not why and each.is_account)
    for each in summaries:
        leads += _where_it_differs(each, kept) if reasons[each] and each.is_account else []
    narrow("it is for another period", *_of_other_periods(kept, review))

    accounts = [each for each, why in reasons.items() if not why and each.is_account]
    accounts = [each for each in accounts if each.reading.is_proven] or accounts
    for each in solved:
        if accounts and not (reasons[each] or each in accounts or is_wanted(each)):
            reasons[each] = _why_no_account(each, accounts, review)
    return reasons


def _why_no_account(table: Solved, accounts: list[Solved], review: Review) -> str:
    """Why a table that does not foot is skipped. Where it is not, its faults are reported."""
    shares_a_sheet = any(each.found is table.found for each in accounts)
    if shares_a_sheet and (table.is_account or table.run.division):
        return ""
    is_narrow = sum(each.active > 0 for each in table.run.series) < _FEWEST_COLUMNS
    if is_narrow or _supports(table, accounts):
        return "it does not contain a separate account"
    if table.is_account or shares_a_sheet or _ask(table, review) == READ:
        return ""
    return "no ledger was found on it"


def _name(solved: Solved) -> str:
    run = solved.run
    is_alone = sum(entry.is_month for entry in solved.found.entries) == len(run.entries)
    name = run.division or (run.sheet if is_alone or not run.titles else run.titles[0])
    names = ", ".join(filter(None, (name, run.account)))
    return quoted(names or run.titles[0]) if names or run.titles else f"the table at {run.place}"


def _size(solved: Solved) -> float:
    return float(np.abs(solved.reading.vector(COST)).sum())


def _by_month(solved: Solved, values: Floats) -> dict[date, float]:
    totals: dict[date, float] = {}
    for entry, value in zip(solved.run.entries, values, strict=True):
        totals[entry.row.day("month")] = totals.get(entry.row.day("month"), 0.0) + float(value)
    return totals


def _aligned(solved: Solved, values: Floats, like: Solved) -> Floats:
    """A run's figures in the months of another."""
    own = _by_month(solved, values)
    return np.array([own.get(month, 0.0) for month in _by_month(like, like.reading.vector(""))])


def _rolled_up(whole: Solved, others: list[Solved]) -> tuple[Solved, ...]:
    """Two or more accounts whose cost, recoveries and balances add up to this one's."""
    roles = [role for role in (COST, RECOVERED, "ending") if whole.reading[role]]
    if not whole.is_account or len(others) < 2:
        return ()

    def figures(each: Solved) -> Floats:
        return np.array([_aligned(each, each.reading.vector(role), whole) for role in roles])

    target, parts = figures(whole), {each: figures(each) for each in others}
    sizes = range(2, len(others)) if len(others) <= _MOST_COMBINED else ()
    for chosen in (tuple(others), *(c for size in sizes for c in combinations(others, size))):
        misses = np.abs(sum(parts[each] for each in chosen) - target)
        if target.any() and is_most(misses.max(axis=0) <= whole.reading.tolerance * len(chosen)):
            return chosen
    return ()


def _where_it_differs(whole: Solved, parts: tuple[Solved, ...]) -> list[str]:
    """A lead for the auditor, if a roll-up's balance is not that of its parts in every month."""
    if not all(each.reading["ending"] for each in (whole, *parts)):
        return []
    own, *others = (_aligned(s, s.reading.vector("ending"), whole) for s in (whole, *parts))
    differs = np.abs(own - sum(others)) > whole.reading.tolerance * len(parts)
    months = [
        month
        for month, is_so in zip(_by_month(whole, whole.reading.vector("")), differs, strict=True)
        if is_so
    ]
    text = f"The balance of {_name(whole)} is not the sum of the others in {listed_months(months)}."
    return [f"{whole.run.place}: {text}"] if months else []


def _of_other_periods(accounts: tuple[Solved, ...], review: Review) -> list[Solved]:
    """A workbook may keep earlier years on other sheets. The filer says which is being filed."""
    months = {each: {entry.row.day("month") for entry in each.run.entries} for each in accounts}
    periods = {f"{min(own):%Y-%m}/{max(own):%Y-%m}": own for own in months.values()}
    every = set().union(*periods.values())
    is_apart = sum(map(len, periods.values())) == len(every) > _A_YEAR
    if len(periods) < 2 or not is_apart or len({each.run.sheet for each in accounts}) < 2:
        return []
    question = Question(
        PERIOD,
        "The sheets are for different periods. Which is being filed?",
        [
            *((key, listed_months(own)) for key, own in sorted(periods.items())),
            (digest(str(sorted(periods)).encode()), "All of them, as one period"),
        ],
    )
    chosen = periods.get(review.ask(question, "Hide or delete the others.") or "")
    return [each for each in accounts if chosen and months[each] != chosen]


def _is_named_a_summary(solved: Solved) -> bool:
    return not SUMMARY_WORDS.isdisjoint(words(solved.run.division or solved.run.sheet))


def _supports(schedule: Solved, accounts: list[Solved]) -> bool:
    """Whether one of its columns is a figure of an account, or of all of them together."""
    known = [
        np.abs(each)
        for role in (COST, RECOVERED, "sales_volume", "interest", "ending")
        for own in [[_aligned(a, a.reading.vector(role), schedule) for a in accounts]]
        for each in (*own, sum(own))
    ]
    columns = (np.abs(_aligned(schedule, s.vector, schedule)) for s in schedule.run.series)
    return any(
        len(set(column)) > 1 and is_most((np.abs(column - figure) < 1) & (column > 1))
        for column in columns
        for figure in known
    )


def _ask(solved: Solved, review: Review) -> str | None:
    name = solved.run.sheet
    question = Question(
        sheet_key(name),
        f"The sheet {quoted(name)} has figures under headings that were not recognized. "
        "Is it part of the ledger?",
        [(READ, "Yes: ask what its headings mean"), (LEAVE_OUT, "No: leave it out")],
    )
    fix = "If so, give it the ledger's headings. If not, hide or delete it."
    return review.ask(question, fix, Place(name))
