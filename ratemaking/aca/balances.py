"""Rolls an account's audited balance forward, month by month."""

from collections.abc import Collection
from datetime import date
from functools import partial

from ratemaking.aca.interest_rates import rate_in
from ratemaking.aca.monthly import activity
from ratemaking.aca.results import Kind
from ratemaking.aca.sheet import Sheet, found
from ratemaking.rollforward import INTEREST_NOTE, Figure, RollForward
from ratemaking.steps import Step, Workpaper
from ratemaking.terms import ZERO, Term, total

_LABELS: dict[Figure, str] = {
    "before_interest": "Balance before interest",
    "idle_interest": "Earlier interest that is not yet compounded",
    "interest": "Interest, audited",
    "ending": "Ending balance, audited",
}


def roll_forward(
    paper: Workpaper,
    months: dict[date, Sheet],
    balance: Step,
    rates: dict[date, Step],
    withdrawn: Collection[Kind],
) -> list[Step]:
    """Write the audited balances on `paper`, and return each month's interest, if it has any.

    An arithmetic error whose finding was withdrawn stays in the balance, in the month it was made.
    """
    account = RollForward(next(iter(months.values())).definition.interest.compounding)
    earned = []
    for month, sheet in months.items():
        beginning = paper.total(
            *sheet.at("audited.beginning", "Beginning balance, audited"),
            [balance, *found([sheet], "standing.beginning")],
        )
        plus, minus = ([*map(Term.of, steps)] for steps in activity(sheet, "audited"))
        rate = rate_in(rates, month)
        interest, note = _interest_in_place(sheet, rate, withdrawn)
        rolled = account.month(
            month,
            Term.of(beginning),
            plus,
            minus,
            rate=Term.of(rate) if rate else None,
            keep=partial(_keep, paper, sheet, note),
            interest=interest,
        )
        balance = rolled.ending.step
        if rolled.interest:
            earned.append(rolled.interest.step)
    return earned


def _interest_in_place(
    sheet: Sheet, rate: Step | None, withdrawn: Collection[Kind]
) -> tuple[Term | None, str]:
    """What is booked in place of computed interest, if anything, and the note on the interest."""
    filed = sheet.get("filed.interest")
    if filed and Kind.INTEREST in withdrawn:
        return Term.of(filed), "Accepted as filed: the finding on interest was withdrawn."
    if filed and not rate:
        return ZERO, "The account bears no interest."
    return None, f"{INTEREST_NOTE} Rounded to the cent."


def _keep(paper: Workpaper, sheet: Sheet, interest_note: str, figure: Figure, term: Term) -> Term:
    place = sheet.at(f"audited.{figure}", _LABELS[figure])
    if figure == "interest":
        # Interest that stands as filed keeps its places.
        places = None if term.formula == "{0}" else 2
        return Term.of(paper.compute(*place, term, places=places, note=interest_note))
    if figure == "ending":
        term = total([term, *map(Term.of, found([sheet], "standing.ending"))])
    return Term.of(paper.compute(*place, term))
