"""A floor under billing demand, from earlier months' peaks: `80%`, `90% of Jun-Sep; 6 months`."""

import re
from dataclasses import dataclass
from decimal import Decimal
from typing import Self

from ratemaking.billing.seasons import Season
from ratemaking.errors import BadNotation

USUAL_MONTHS = 11
MOST_MONTHS = 60

_PERCENT = re.compile(r"(\d{1,3}(?:\.\d{1,12})?) ?%(?: of (.+))?")
_WINDOW = re.compile(r"(?:the )?(?:last |previous |preceding )?(\d{1,3}) months?")


@dataclass(frozen=True)
class Ratchet:
    # The percentage that counts of a peak set in each month, January to December.
    percents: tuple[Decimal, ...]
    # How many months before the bill's own are looked at.
    months: int = USUAL_MONTHS

    def __post_init__(self) -> None:
        if not any(self.percents) or not all(0 <= each <= 100 for each in self.percents):
            raise BadNotation("A ratchet must be more than 0% and at most 100% of an earlier peak.")
        if not 1 <= self.months <= MOST_MONTHS:
            raise BadNotation(f"A ratchet must look back from 1 to {MOST_MONTHS} months.")

    @classmethod
    def parse(cls, text: str) -> Self:
        """Read a ratchet as `str` writes it. Raises `BadNotation`."""
        percents, months = [Decimal(0)] * 12, USUAL_MONTHS
        for clause in (" ".join(part.split()) for part in text.casefold().split(";")):
            found = _PERCENT.fullmatch(clause)
            whose = (found[2] or "") if found else clause
            if window := _WINDOW.fullmatch(whose):
                months, whose = int(window[1]), ""
            counted = Season.parse(whose).months if found and whose else range(1, 13)
            if not (found or window) or not counted:
                raise BadNotation(
                    f"“{text}” is not a ratchet. Write it like “80%”, “80% of 6 months” or "
                    "“90% of Jun-Sep; 50% of Oct-May”."
                )
            for month in counted if found else ():
                percents[month - 1] = Decimal(found[1] if found else 0)
        return cls(tuple(percents), months)

    def __str__(self) -> str:
        clauses = []
        for percent in filter(None, dict.fromkeys(self.percents)):
            months = [month for month, each in enumerate(self.percents, 1) if each == percent]
            whose = f" of {Season.of_months(months)}" if len(months) < 12 else ""
            clauses.append(f"{percent.normalize():f}%{whose}")
        if self.months != USUAL_MONTHS:
            clauses.append(f"{self.months} month{'s' * (self.months > 1)}")
        return "; ".join(clauses)
